"""The booklet's standard conditions: an overview, and then one spread for each."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.core.checks import Check, Status, overall
from garboard.core.results import Result, Table
from garboard.geometry.slices import slice_segments
from garboard.hydro.edges import deck_edge
from garboard.hydro.loads import Item, Loading
from garboard.output import afloat
from garboard.output.documents.sections import Findings, Section, with_columns, with_rows

_MOST_ITEMS = 20  # a longer list of weights is summed by group, to keep to its page
_ROWS_ON_ONE_PAGE = 17  # of weights and criteria, beside both drawings
_ROWS_OF_CAUTION = 6  # its box, and the advice that comes with a failure
_ROWS_UNDER_THE_CURVE = 36  # of criteria, on a page that they share with the GZ curve alone
_TABULATED_HEELS_DEG = np.arange(10, 91, 10)
_PAST_FLOODING = "Beyond the downflooding angle, the figures hold only if no water gets in."
_WHOLE_BOAT_FAILS = (
    "The boat fails tests that stand for every loading, so no condition is shown to be safe. The "
    "first page names them."
)
_WHOLE_BOAT_OPEN = "Some tests of the boat as a whole are not assessed: see the first page."
# For a condition whose own criteria are met, what stands in place of "pass".
_WITHHELD = {"fail": "boat fails", "not_assessed": "own criteria met"}


def draught_marks_x_m(boat: Boat) -> tuple[float, float]:
    """Where the booklet reads every draught: at the perpendiculars, or else at the ends of the
    heaviest condition's waterline. A skipper needs marks that do not move with the load.
    """
    hull = boat.hull
    if hull.perpendiculars_x_m:
        aft, forward = hull.perpendiculars_x_m
        return aft, forward
    state = boat.floating()
    x = slice_segments(hull.canoe_body.mesh, state.normal, state.offset_m)[0][..., 0]
    x = x if x.size and not state.capsized else hull.mesh.bounds[:, 0]
    return float(x.min()), float(x.max())


def where_draughts_are_read(boat: Boat) -> str:
    """That, as a sentence."""
    aft, forward = draught_marks_x_m(boat)
    return (
        f"Draughts are above the baseline, on the centreline. They are read aft at x = {aft:.3f} "
        f"m, and forward at x = {forward:.3f} m."
    )


def condition_of(check: Check, boat: Boat) -> str | None:
    """The condition that a check's name ends in; the longest, as a name may hold a comma."""
    name = check.name.removesuffix(", to port").removesuffix(", to starboard")
    return max(
        (each for each in boat.conditions if name.endswith(f", {each}")), key=len, default=None
    )


def condition_sections(found: Findings) -> list[Section]:
    """The chapter of standard conditions."""
    if found.lacks("loading"):
        return [found.section("Standard conditions", "loading", Result())]
    loads = list(found.boat.conditions.values())
    weights = {load.name: weights_table(load) for load in loads}
    criteria = {load.name: _criteria(found, load.name) for load in loads}
    whole = _whole_boat_status(found)
    caution = _WHOLE_BOAT_FAILS if whole == "fail" else ""
    # Where one condition needs two pages, each has a facing pair.
    room = _ROWS_ON_ONE_PAGE - _ROWS_OF_CAUTION * bool(caution)
    facing = any(len(weights[name].rows) + _rows(own) > room for name, own in criteria.items())
    sections = [Section("Standard conditions", _overview(found, criteria, whole), caution=caution)]
    for name, own in criteria.items():
        words = _verdict(own) + f" {_WHOLE_BOAT_OPEN}" * (whole == "not_assessed")
        weighed = Result(summary=words, tables=[weights[name]])
        heading = f"Condition: {name}"
        sections.append(
            Section(heading, weighed, 2, True, starts_left_page=facing, caution=caution)
        )
        drawings = _afloat(found, name)
        on_left = 1 if facing and _rows(own) <= _ROWS_UNDER_THE_CURVE else len(drawings)
        sections += [Section(content=each) for each in drawings[:on_left]]
        if facing:
            sections.append(Section(f"Stability: {name}", level=3, starts_page=True))
        sections += [Section(content=each) for each in (*drawings[on_left:], own)]
    return sections


def _whole_boat_status(found: Findings) -> Status:
    """The verdict of the tests that no one condition answers for.

    ISO 12217 tries each test in the condition that it names, and all of them stand for every
    loading. A condition's own share may be no more than a positive GM.
    """
    unplaced = [c for c in found.result("rules").checks if condition_of(c, found.boat) is None]
    checks = [*found.result("stability").checks, *unplaced]
    return overall(checks) if checks else "pass"


def _rows(criteria: Result) -> int:
    """The room that they take. A check has two lines."""
    return 2 * len(criteria.checks) + sum(len(table.rows) for table in criteria.tables)


def weights_table(load: Loading) -> Table:
    """The condition's weights, moments and totals, laid out as the form for a new one is."""
    items: list[Any] = list(load.items)
    note = ""
    if len(items) > _MOST_ITEMS:
        groups: dict[str, list[Item]] = defaultdict(list)
        for item in load.items:
            groups[item.group or item.tag].append(item)
        largest = sorted(groups, key=lambda name: -len(groups[name]))[: _MOST_ITEMS - 1]
        rest = [item for name, own in groups.items() if name not in largest for item in own]
        items = [_summed(name, own) for name, own in groups.items() if name in largest]
        items += [_summed("other groups", rest)] if rest else []
        note = "Items are summed by group, or else by tag. The report lists each one."
    lines = [(item.name, item.mass_kg, item.at_m, item.free_surface_kg_m) for item in items]
    lines += [
        (f"{each.name}, {each.fill:.0%} full", each.mass_kg, each.at_m, each.free_surface_kg_m)
        for each in load.liquids
    ]
    lines.append(("Total", load.mass_kg, load.cog_m, load.free_surface_kg_m))
    rows = (
        {"item": name, "mass_kg": float(mass), "x_m": x, "x moment (kg·m)": float(mass * x)}
        | {"y_m": y, "z_m": z, "z moment (kg·m)": float(mass * z), "free_surface_kg_m": float(free)}
        for name, mass, (x, y, z), free in lines
    )
    return Table.from_rows("weights", f"Weights: {load.name}", rows, note)


def _summed(name: str, items: list[Item]) -> Item:
    if len(items) == 1:
        return items[0]
    masses = [item.mass_kg for item in items]
    x, y, z = np.average([item.at_m for item in items], 0, masses if sum(masses) else None).tolist()
    free_surface = sum(item.free_surface_kg_m for item in items)
    return Item(
        f"{name}, {len(items)} items", sum(masses), (x, y, z), free_surface_kg_m=free_surface
    )


def _criteria(found: Findings, name: str) -> Result:
    """The intact criteria that are applied to this condition."""
    checks = [
        check.amended(name="".join(check.name.rsplit(f", {name}", 1)))
        for _, check in found.assessment.checks
        if condition_of(check, found.boat) == name
    ]
    cases = [
        with_rows(each, lambda row: row["case"] == name) for each in found.tables("hsc", "criteria")
    ]
    tables = [
        replace(with_columns(table, set(table.columns) - {"case"}), title="HSC Code")
        for table in cases
        if table.rows
    ]
    return Result(checks=checks, tables=tables)


def _statuses(criteria: Result) -> list[Status]:
    tabulated = (status for table in criteria.tables for status in table.columns["status"])
    return [*(check.status for check in criteria.checks), *tabulated]


def _overall(criteria: Result) -> str:
    statuses = _statuses(criteria)
    return next((each for each in ("fail", "not_assessed", "pass") if each in statuses), "")


def _verdict(criteria: Result) -> str:
    if not (statuses := _statuses(criteria)):
        return "No criterion is applied to this condition on its own."
    counts = {"met": "pass", "NOT MET": "fail", "not assessed": "not_assessed"}
    told = [f"{statuses.count(key)} {words}" for words, key in counts.items() if key in statuses]
    return f"Intact criteria in this condition: {', '.join(told)}."


def _overview(found: Findings, criteria: dict[str, Result], whole: Status) -> Result:
    boat = found.boat
    keys = ("name", "mass_kg", "lcg_m", "tcg_m", "vcg_m", "free_surface_kg_m", "fluid_vcg_m")
    totals = [with_columns(table, keys) for table in found.tables("loading", "conditions")]
    rows: list[dict[str, Any]] = [
        {"condition": name, **state, "result": _overall(own)}
        for name, own in criteria.items()
        if (state := at_rest(found, name))
    ]
    for row in rows:
        if row["result"] == "pass":
            row["result"] = _WITHHELD.get(whole, "pass")
    note = f"{where_draughts_are_read(boat)} The result is of the intact criteria." if rows else ""
    note += f" {_WHOLE_BOAT_OPEN}" * (whole == "not_assessed")
    states = Table.from_rows("states", "At rest", rows, note)
    return Result(
        tables=[
            *totals,
            states.explained(lambda key, _: "no criteria" if key == "result" else "boat lost"),
        ]
    )


def at_rest(found: Findings, name: str) -> dict[str, float]:
    """How she floats in this condition, by heading; or nothing, if she was not floated."""
    if not _row(found, "equilibrium", name):
        return {}
    boat = found.boat
    state, load, hull = boat.floating(name), boat.condition(name), boat.hull
    aft, forward = state.drafts_m(hull, boat.floating())
    fluid_vcg = load.cog_m[2] + load.free_surface_kg_m / load.mass_kg
    figures = {
        "Draught aft (m)": aft,
        "Draught forward (m)": forward,
        "Least freeboard (m)": float(state.heights_m(deck_edge(hull)).min()),
        "Heel to starboard (°)": round(state.heel_deg, 2),
        "Trim by the stern (°)": round(state.trim_deg, 2),
        "Fluid KG (m)": fluid_vcg - hull.baseline_z_m,
        "GM (m)": state.gmt_m,
    }
    return dict.fromkeys(figures, math.nan) if state.capsized else figures


def _afloat(found: Findings, name: str) -> list[Result]:
    """The boat afloat with her draughts, and her GZ curve with its figures."""
    boat, parts = found.boat, []
    if figures := at_rest(found, name):
        state, cog = boat.floating(name), boat.condition(name).cog_m
        table = Table.from_rows("state", "", [figures], where_draughts_are_read(boat))
        parts.append(
            Result(
                summary="The boat capsizes." * state.capsized,
                figures=[afloat.afloat_figure(boat.hull, state, cog, "Afloat, in the boat's axes")],
                tables=[table.explained("boat lost")],
            )
        )
    if angles := _row(found, "gz", name):
        curves = found.tables("gz", "curves")[0].columns
        heels = np.asarray(curves["heel_deg"])
        levers = np.asarray(curves.get(f"{name}: GZ (m)", curves.get("gz_m")))
        at_heels = zip(
            _TABULATED_HEELS_DEG, np.interp(_TABULATED_HEELS_DEG, heels, levers), strict=True
        )
        points = {f"GZ at {heel}° (m)": [round(lever, 3)] for heel, lever in at_heels}
        own = with_rows(found.tables("gz", "angles")[0], lambda row: row["condition"] == name)
        own = with_columns(own, set(own.columns) - {"condition", "area_m_deg"})
        floods = angles["downflooding_deg"] < angles["vanishing_deg"]
        tables = [
            Table("levers", "", points, why_empty="no stable trim"),
            replace(own, title="", note=_PAST_FLOODING if floods else ""),
        ]
        parts.append(Result(figures=[afloat.gz_figure(heels, levers, angles)], tables=tables))
    return parts


def _row(found: Findings, study: str, condition: str) -> dict[str, Any]:
    rows = found.result(study).values.get("conditions", [])
    return next((row for row in rows if row["condition"] == condition), {})
