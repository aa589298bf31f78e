"""Any file of offsets or sections, as a model."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal

import numpy as np

from garboard.core.files import read_text
from garboard.core.grids import Cell, Sheet, read_sheets
from garboard.core.headings import header_key, is_units_row
from garboard.core.libraries import shapely
from garboard.core.phrases import listed
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import HullError
from garboard.geometry import splines
from garboard.geometry.model import CadModel, CadObject
from garboard.geometry.offsets import loft
from garboard.geometry.offsets.books import in_plain_form, split_at_spaces
from garboard.geometry.offsets.cells import is_comment, is_eighths, is_length, length, unit_in
from garboard.geometry.offsets.ghs import ghs_patches, half_section
from garboard.geometry.offsets.shaping import patches_of
from garboard.geometry.offsets.tables import Line, OffsetTable, read_table

_AXES = {
    "x": r"distance|position|(station|stn)_x",
    "y": r"half_?(breadth|beam|width)(_y)?|y_half_?breadth",
    "z": r"(height|waterline)(_z)?",
}
_LABELS = r"$|knuckle|st(a|n|$)|frame|section|point|no$|nr$|id$|index|wl|line|name|label"
_FEWEST = 8  # figures: two stations of two points
_SORTED = (
    "Some stations' points were out of order, and were sorted by height. List each from the keel "
    'to the sheer, or add a "knuckle" column to keep your order.'
)
Eighths = Literal["x in feet", "x plain"]  # how the stations are given beside feet-inches-eighths
_SLENDEREST = 18  # length over beam: a pram with its stations in inches has more, and a kayak less
_SLENDEREST_SHELL = 33  # length over beam of a racing eight
_DEEPEST, _FLATTEST = 3, 10  # depth over beam of a demihull, and beam over depth of a scow
_JSON_FORM = 'Give "stations", "waterlines" and "half_breadths", with one list for each station.'


def read_offsets(path: Path, units: str | None = None) -> CadModel:
    """The hull lofted from a file of offsets. `units` overrides what the file says.

    Feet-inches-eighths always mean that. Beside them, `units` is that of plain stations.
    """
    model, ending = CadModel([], up="+z", names_are_parts=False), path.suffix.lower()
    eighths = None
    if ending.startswith(".gf"):
        model.units, model.bow = "ft", "-x"
        patches = ghs_patches(read_text(path), model)
    else:
        if ending == ".json":
            half = _from_json(path, model)
        else:
            half, eighths = _from_workbook(read_sheets(path), model)
        patches = [p._replace(net=p.net * side) for p in half for side in (1, splines.MIRROR)]
        model.repairs.append("Mirrored the offsets about the centreline.")
    if not patches or not all(np.abs(patch.net).max() < 1e9 for patch in patches):
        raise HullError("the offsets enclose nothing, or are absurdly large. Check the figures.")
    if eighths:
        patches = _in_given_units(patches, units, eighths, model)
    _check_proportions(_size(patches), model)
    model.parts = [CadObject(p.name, shape=splines.face(splines.surface(*p[1:]))) for p in patches]
    model.units = units or model.units
    model.repairs.insert(0, f"Lofted the offsets to {len(patches)} NURBS faces.")
    return model


def _size(patches: list[loft.Patch]) -> np.ndarray:
    return np.ptp(np.vstack([patch.net.reshape(-1, 3) for patch in patches]), axis=0)


def _in_given_units(
    patches: list[loft.Patch], units: str | None, eighths: Eighths, model: CadModel
) -> list[loft.Patch]:
    """Offsets that were read in feet, with their stations put right, in `units` if it is given."""
    long, wide, _ = _size(patches)
    along = "ft" if eighths == "x in feet" else units or "ft"
    if eighths == "x plain" and not units and long > _SLENDEREST * wide:
        along = "in"
        model.warnings.append(
            f"the stations state no unit. In feet the hull would be {long / wide:.0f} times as "
            'long as it is wide, so they were taken as inches. Head them "x (in)" or "x (ft)" to '
            "settle it."
        )
    metres = np.array([METRES_PER_UNIT[unit] for unit in (along, "ft", "ft")])
    return [p._replace(net=p.net * metres / METRES_PER_UNIT[units or "ft"]) for p in patches]


def _check_proportions(size: np.ndarray, model: CadModel) -> None:
    """Refuse a table whose units must be mixed, and question one that is no boat's."""
    long, wide, deep = size.tolist()
    cure = 'Put the unit in each heading, as in "x (m)" and "WL 300 mm".'
    if not long / 200 < deep < 2 * long:
        raise HullError(
            f"the table is {long:g} long and {deep:g} deep, so its units seem to be mixed. {cure}"
        )
    if not (wide < long < _SLENDEREST_SHELL * wide and deep / _DEEPEST < wide < _FLATTEST * deep):
        model.warnings.append(
            f"the table is {long:g} long, {wide:g} wide and {deep:g} deep, which are not the "
            f"proportions of a boat. Are its units mixed? {cure}"
        )


def _from_table(table: OffsetTable, model: CadModel) -> list[loft.Patch]:
    patches, downwards = patches_of(table, model.repairs)
    model.units = table.units
    model.warnings += table.warnings
    if downwards:
        model.up = "-z"
        model.repairs.append("Took the heights as measured down, since the widest line is lowest.")
    return patches


def _axis_of(heading: Cell) -> str:
    key = re.sub(r"_(m|mm|cm|ft|in)$", "", header_key(heading))
    return next((axis for axis, names in _AXES.items() if re.fullmatch(names, key)), key)


def _from_workbook(sheets: list[Sheet], model: CadModel) -> tuple[list[loft.Patch], Eighths | None]:
    """The first worksheet with figures enough for a hull. Any other such is named."""
    tables = [s for s in sheets if sum(is_length(s, c) for row in s.rows for c in row) >= _FEWEST]
    first, *others = [sheet for sheet in tables if not sheet.hidden] or sheets[:1]
    first.require_values()
    if others:
        model.warnings.append(
            f'only the worksheet "{first.title}" was read, and not '
            f'"{listed([sheet.title for sheet in others])}". Put all the offsets on one '
            "worksheet, and hide the others."
        )
    return _from_sheet(first, model)


def _with_units_in_headings(sheet: Sheet) -> Sheet:
    """A row of units is joined to the headings above it."""
    rows = [list(row) for row in sheet.rows]
    for above, row in pairwise(rows):
        if is_units_row(row) and sum(cell != "" for cell in row) > 1 and len(above) > 1:
            for column, unit in enumerate(row[: len(above)]):
                if unit_in(f"({unit})") and not is_length(sheet, above[column]):
                    stated = unit_in(str(above[column]))
                    if stated not in (None, unit_in(f"({unit})")):
                        raise HullError(f'"{unit}" stands under "{above[column]}". Give one unit.')
                    if not stated:
                        above[column] = f"{above[column]} ({str(unit).strip('()[]')})"
                    row[column] = ""
            if not any(unit_in(f"({unit})") for unit in row):
                row.clear()
    return replace(sheet, rows=rows)


def _from_sheet(sheet: Sheet, model: CadModel) -> tuple[list[loft.Patch], Eighths | None]:
    sheet = _with_units_in_headings(split_at_spaces(sheet))
    for start, row in enumerate(sheet.rows[:50]):
        keys = [_axis_of(cell) for cell in row]
        if {"x", "y", "z"} <= set(keys):
            return _from_points(sheet, start, keys, model)
    rows = [row for row in sheet.rows if any(row)]
    if len(rows) > 3 and all(len(row) == 3 and all(map(sheet.is_number, row)) for row in rows):
        model.warnings.append(
            "The columns have no headings, and were taken as x, half-breadth and height. "
            'Add a first row such as "x_m,y_m,z_m".'
        )
        return _from_points(sheet, -1, ["x", "y", "z"], model)
    table = read_table(in_plain_form(sheet, model.warnings))
    eighths: Eighths = "x in feet" if table.x_stated else "x plain"
    return _from_table(table, model), eighths if table.in_eighths else None


def _from_points(
    sheet: Sheet, start: int, keys: list[str], model: CadModel
) -> tuple[list[loft.Patch], Eighths | None]:
    """One point a row. `start` is the header's row, or -1 where there is none."""
    columns = [keys.index(axis) for axis in "xyz"]
    titles = " ".join(str(cell) for row in sheet.rows[: max(start, 0)] for cell in row)
    units = [unit_in(str(sheet.rows[start][column])) or unit_in(titles) for column in columns]
    stations: dict[float, list[list[float]]] = {}
    in_eighths = np.zeros(3, dtype=bool)
    for line, row in enumerate(sheet.rows[start + 1 :], start + 2):
        cells = [*row, *[""] * len(keys)]
        if any(cells[column] != "" for column in columns) and not is_comment(cells[0]):
            for axis, column in enumerate(columns):
                typed = re.fullmatch(r"([-+\d.,]+) ?(mm|cm|m|ft|in)", str(cells[column]))
                # The column's first figure may give it its unit. Any other unit is refused below.
                if typed and typed[2] == (units[axis] or (not stations and typed[2])):
                    cells[column], units[axis] = typed[1], typed[2]
            x, y, z = (length(sheet, cells[c], f"{sheet.place}, line {line}") for c in columns)
            if np.isnan([x, y, z]).any():
                raise HullError(f"line {line} lacks x, y or z. Fill it in, or delete the line.")
            mark = str(cells[keys.index("knuckle")]).lower() if "knuckle" in keys else ""
            stations.setdefault(x, []).append([y, z, mark not in ("", "0", "0.0", "no", "false")])
            in_eighths |= [is_eighths(cells[column]) for column in columns]
    if unused := [
        f'"{sheet.rows[start][column]}"'
        for column, key in enumerate(keys)
        if column not in columns
        and not re.match(_LABELS, key)
        and any(
            is_length(sheet, c) for r in sheet.rows[start + 1 :] for c in r[column : column + 1]
        )
    ]:
        model.warnings.append(
            f"the figures under {listed(unused)} are not used. Give each point a row of its own."
        )
    eighths: Eighths | None = None
    if in_eighths[1:].any():
        along = "ft" if in_eighths[0] else unit_in(str(sheet.rows[start][columns[0]]))
        eighths, units = "x in feet" if along else "x plain", [along, "ft", "ft"]
    model.units = "ft" if eighths else next(filter(None, units), None)
    factors = [
        METRES_PER_UNIT[u] / METRES_PER_UNIT[model.units] if u and model.units else 1 for u in units
    ]
    scaled = {x * factors[0]: np.array(rows) * (*factors[1:], 1) for x, rows in stations.items()}
    return _through(scaled, "knuckle" in keys, model), eighths


def _is_whole(rows: np.ndarray) -> bool:
    return bool((rows[:, 0] < 0).any() and (rows[:, 0] > 0).any())


def _upwards(rows: np.ndarray) -> np.ndarray:
    return np.c_[np.abs(rows[:, 0]), rows[:, 1:]][:: -1 if rows[0, 1] > rows[-1, 1] else 1]


def _is_jumbled(rows: np.ndarray) -> bool:
    """A section starts on the centreline or at its lowest point, and never crosses itself."""
    points = rows[:, :2]
    if len(points) < 3 or (points[0] == points[-1]).all() or not points[:, 0].any():
        return False
    starts_low = points[0, 1] == points[:, 1].min() or points[0, 0] == points[:, 0].min()
    # It ends at the sheer, or runs on across the deck to the centreline.
    ends_high = points[-1, 1] == points[:, 1].max() or points[-1, 0] == 0
    return not (starts_low and ends_high and shapely.LineString(points).is_simple)


def _through(
    stations: Mapping[float, np.ndarray], marked: bool, model: CadModel
) -> list[loft.Patch]:
    halves = (_upwards(rows) for rows in stations.values() if not _is_whole(rows))
    if jumbled := not marked and any(map(_is_jumbled, halves)):
        model.warnings.append(_SORTED)
    sections = []
    for x, rows in stations.items():
        if _is_whole(rows):
            sections.append(loft.Section(x, half_section(rows[:, :2])))
            continue
        rows = _upwards(rows)
        if jumbled:
            rows = rows[np.lexsort((rows[:, 0], rows[:, 1]))]
        if rows[0, 0] > 0 and (len(rows) < 3 or (rows[0] != rows[-1])[:2].any()):
            rows = np.vstack([rows[0] * (0, 1, 1)[: rows.shape[1]], rows])
        sections.append(loft.Section(x, rows[:, :2], rows[:, 2] if marked else None))
    if len({bool(section.points[0, 0] > 0) for section in sections}) > 1:
        raise HullError(
            "some sections start on the centreline and others do not, as a catamaran's with a "
            "bridge deck do, and those cannot be lofted. Export the hull as STEP or IGES."
        )
    return loft.loft_sections(sections)


def _from_json(path: Path, model: CadModel) -> list[loft.Patch]:
    text = read_text(path)
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise HullError(f"this is not whole JSON ({error}). Export it again.") from None
    try:
        vessel = data.get("structure", data).get("hull", data)
        if isinstance(vessel.get("halfBreadths"), dict):
            return _from_vessel_js(vessel, model)
        return _from_own_json(data, model)
    except (KeyError, TypeError, AttributeError, IndexError, ValueError) as error:
        if isinstance(error, HullError):
            raise
        raise HullError(f"it holds no table of offsets that can be read. {_JSON_FORM}") from None


def _finite(values: Any) -> np.ndarray:
    array = np.array(values, dtype=float)
    if not np.isfinite(array).all():
        raise ValueError
    return array


def _from_vessel_js(hull: Mapping[str, Any], model: CadModel) -> list[loft.Patch]:
    """Shares of the length, half-beam and depth. A null is no breadth."""
    table, size = hull["halfBreadths"], hull["attributes"]
    x, z = _finite(table["stations"]) * size["LOA"], _finite(table["waterlines"]) * size["Depth"]
    breadths = np.nan_to_num(np.array(table["table"], dtype=float)) * size["BOA"] / 2
    model.units, model.bow = "m", "+x"
    return loft.loft_waterlines(x, z, breadths.T.clip(0))


def _from_own_json(data: Mapping[str, Any], model: CadModel) -> list[loft.Patch]:
    keys = {re.sub(r"_m+$|_", "", key).lower(): key for key in data}
    stations = data[keys.get("stations") or keys["sections"]]
    model.units = unit_in(f"({data.get('units', '')}) {' '.join(data)}")
    if isinstance(stations[0], dict):
        points = {float(_finite(s["x"])): _finite(s["points"])[:, :2] for s in stations}
        return _through(points, False, model)
    x, z = _finite(stations), _finite(data[keys["waterlines"]])
    grid = np.array(data[keys.get("halfbreadths") or keys["offsets"]], dtype=float)
    grid = grid.T if grid.shape == (len(x), len(z)) else grid
    if grid.shape != (len(z), len(x)) or np.isinf(grid).any():
        raise ValueError
    lines = [Line("breadth", "WL", *line) for line in zip(z.tolist(), grid, strict=True)]
    return _from_table(OffsetTable(x, lines, model.units), model)
