"""The columns of a weight sheet: their usual headings, and one row's mass and centre."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from garboard.core.headings import Column, Headings
from garboard.core.sheets import Record, SheetTable
from garboard.errors import SheetError, warn

_MASS = ("mass", "weight", "wt", "gewicht", "masse", "poids", "peso", "massa", "masa", "vikt")
_CENTRES = {
    "x": (["x", "lcg", "xg", "xcg", "long", "longl", "longitudinal"], "from fwd_of forward_of"),
    "y": (["y", "tcg", "yg", "ycg", "trans", "transv", "transverse"], "from off"),
    "z": (["z", "vcg", "zg", "zcg", "vert", "vertical"], "from above"),
}
# Only datums that are the hull's own as a rule. "From midships" or "above DWL" would not be.
_DATUMS = {
    "x": ("origin", "datum", "ap", "transom"),
    "y": ("cl", "centreline", "centerline"),
    "z": ("origin", "datum", "bl", "base", "baseline"),
}
_FORMS = ("{}", "{}_arm", "{}_lever", "{}_cg", "cg_{}", "cog_{}", "{}_centre", "{}_center")
_MOMENTS = ("{}_moment", "{}_mom", "moment_{}", "m{}", "{}mom", "mass_{}", "weight_{}")
_PLAIN = {
    "name": "item item_name designation component part bezeichnung omschrijving",
    "description": "",
    "group": "weight_group system gruppe groupe",
    "count": "quantity qty no_off number_off nr_off off pcs pieces qty_pcs quantity_pcs qty_ea "
    "qty_off no_of no_of_items number_of_items anzahl menge stück aantal quantité qté cantidad",
}
MASSES = ("mass_kg", "unit_mass_kg", "total_mass_kg")
_NUMBER_OR_COUNT = ("no", "nr", "n", "num", "number", "nº")
_AGREES = 0.005  # two figures for one mass may differ by this share, for their rounding


def _aliases() -> dict[str, str]:
    stems = {
        "mass_kg": _MASS,
        "unit_mass_kg": [f.format(m) for m in _MASS for f in ("unit_{}", "{}_each", "{}_per_unit")],
        "total_mass_kg": [
            "total",
            *(f.format(m) for m in _MASS for f in ("total_{}", "{}_total", "line_{}")),
            *(f"{m}_{word}_margin" for m in _MASS[:3] for word in ("with", "incl")),
        ],
        "margin_pct": ("margin", "allowance", "contingency"),
        "margin_kg": ("margin", "allowance", "contingency"),
        "free_surface_kg_m": ("fsm", "total_fsm", "free_surface_moment", "fs_moment"),
        "starboard_m": [
            f"{y}_{to}{side}"
            for y in _CENTRES["y"][0]
            for to in ("", "to_")
            for side in ("stbd", "starboard")
        ],
    }
    for axis, (names, words) in _CENTRES.items():
        ways = [f"_{word}_{datum}" for word in words.split() for datum in _DATUMS[axis]]
        ways += ["", *{"x": ["_fwd"], "y": ["_port", "_to_port"], "z": ["_up"]}[axis]]
        stems[f"{axis}_m"] = [f.format(n) + way for n in names for f in _FORMS for way in ways]
        names = [*names, names[1][0]]  # "L mom"
        stems[f"{axis}_moment_kg_m"] = [form.format(name) for name in names for form in _MOMENTS]
    aliases = {name: key for key, names in _PLAIN.items() for name in names.split()}
    for key, spelt in stems.items():
        ending = re.sub(r".*?(_kg_m|_kg|_m|_pct)$", r"\1", key)
        aliases |= {stem + ending: key for stem in spelt}
    return aliases


HEADINGS = Headings(
    ["|".join(MASSES), "x_m|x_moment_kg_m", "z_m|z_moment_kg_m"],
    _aliases(),
    [*_PLAIN, "tag", "aft_m", "fwd_m"],
)


def name_of(record: Record) -> str:
    """The row's name. Where "Item" holds its number, that is in "Description"."""
    texts = [record.text(key) for key in ("name", "description")]
    if not {"name", "description"} & set(record.columns):
        texts = [record.text(key) for key, column in record.columns.items() if not column.known]
    worded = (text for text in texts if text and not record.sheet.is_number(text))
    return next(worded, next(filter(None, texts), ""))


def find_count_column(table: SheetTable) -> tuple[str, list[Column]]:
    """The key of the quantities, and the other columns that only number the rows.

    An unfamiliar heading is known by arithmetic, where the sheet has both each and line masses.
    """
    count = "count" if any("count" in record.columns for record in table.records) else ""
    numbering = []
    for column in table.other_columns():
        rows = [r for r in table.records if r.sheet.is_number(r.cells.get(column.key, ""))]
        figures = [record.number(column.key) for record in rows]
        masses = [_each_and_line(record) for record in rows]
        both = [(n, a, b) for n, (a, b) in zip(figures, masses, strict=True) if a and b]
        multiplies = all(_agree(n * each, line) for n, each, line in both)
        if not count and both and multiplies and any(n != 1 for n, _, _ in both):
            count = column.key
        elif column.key in _NUMBER_OR_COUNT or column.key == "column_1":
            keys = list(rows[0].columns)
            leads = keys.index(column.key) == 0
            steps = [after - before for before, after in pairwise(figures)]
            in_order = all(step == 1 for step in steps) or (min(figures) >= 10 and min(steps) > 0)
            if in_order and (leads or len(steps) > 2):
                numbering.append(column)
            elif not count and not leads and multiplies:
                count = column.key
    return count, numbering


def has_running_total(table: SheetTable) -> bool:
    """Whether each row's "total" is its own mass added to the total of the row above."""
    rows = [(*_each_and_line(record), record.optional("count") or 1) for record in table.records]
    both = [(each * count, line) for each, line, count in rows if each and line]
    steps = [(each, line - last) for (_, last), (each, line) in pairwise(both)]
    return len(steps) > 1 and all(_agree(*step) for step in steps)


def _each_and_line(record: Record) -> tuple[float | None, float | None]:
    """Of two columns of mass, the first is of one piece and the last of the whole row."""
    keys = [key for key in ("unit_mass_kg", "mass_kg", "total_mass_kg") if key in record.columns]
    if len(keys) > 1:
        lines = (record.optional(key) for key in keys[:0:-1])
        return record.optional(keys[0]), next((mass for mass in lines if mass is not None), None)
    mass = record.optional(keys[0])
    return (None, mass) if keys == ["total_mass_kg"] else (mass, None)


def _agree(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_AGREES, abs_tol=0.05)


def mass_of(record: Record, count_key: str) -> tuple[float, float] | None:
    """The row's whole mass with its margin, and without; None if it gives no mass."""
    each, line = _each_and_line(record)
    count = record.optional(count_key)
    if count is not None and count < 0:
        raise SheetError(f"{record.place}: the quantity is negative. Make the mass negative.")
    bare = line if each is None else each * (1 if count is None else count)
    if bare is None:
        return None
    margin = bare * (record.optional("margin_pct") or 0) / 100 or record.optional("margin_kg") or 0
    if line is None or each is None:
        return bare + margin, bare
    if margin and abs(line - bare) < abs(line - bare - margin) and _agree(line, bare):
        return line + margin, line
    if not (_agree(line, bare + margin) or abs(line - bare - margin) <= step_of(record) / 2):
        warn(
            f'{record.place}: "{name_of(record)}" comes to {bare + margin:,.6g} kg, but the sheet '
            f"gives {line:,.6g} kg for the row, and that is used. Correct one of them."
        )
    return line, bare


def step_of(record: Record) -> float:
    """What the last digit of the row's mass stands for, in kg."""
    key = next(key for key in ("total_mass_kg", *MASSES) if record.optional(key) is not None)
    decimals = re.search(r"[.,](\d+)\D*$", record.text(key))
    unit = record.columns[key].unit
    return (unit.size if unit else 1.0) * 10.0 ** -min(len(decimals[1]) if decimals else 0, 12)


def moment_masses(record: Record) -> list[float]:
    """The mass that each of the row's moments implies, where it gives that arm too."""
    pairs = ((record.optional(f"{a}_moment_kg_m"), record.optional(f"{a}_m")) for a in "xz")
    return [moment / arm for moment, arm in pairs if moment and arm]


def centre_in(record: Record, masses_kg: Sequence[float]) -> np.ndarray:
    """The row's centre, from its arms or else its moments; NaN where it gives neither.

    The moments may be of any of `masses_kg`, the first being the row's own.
    """
    at = np.full(3, np.nan)
    for index, axis in enumerate("xyz"):
        arm, moment = record.optional(f"{axis}_m"), record.optional(f"{axis}_moment_kg_m")
        if arm is None and moment is not None and masses_kg[0]:
            arm = moment / masses_kg[0]
        elif arm is not None and moment is not None and masses_kg[0]:
            # To 1 %, a centimetre, and the last digit of a moment in whole numbers.
            slack = [0.01 * abs(moment) + 0.01 * abs(mass) + 0.5 for mass in masses_kg]
            if all(abs(m * arm - moment) > s for m, s in zip(masses_kg, slack, strict=True)):
                warn(
                    f'{record.place}: the {axis} moment of "{name_of(record)}" is not its mass '
                    "times its arm. The arm is used. Correct one of them."
                )
        at[index] = np.nan if arm is None else arm
    if (starboard := record.optional("starboard_m")) is not None and np.isnan(at[1]):
        at[1] = -starboard
    return at
