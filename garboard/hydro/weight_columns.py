"""The columns of a weight sheet: their usual headings, and one row's mass and centre."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from garboard.core.headings import Column, Headings, header_key
from garboard.core.quantities import UNITS
from garboard.core.sheets import Record, SheetTable
from garboard.errors import SheetError, collect_warnings, warn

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
    "side": "p_s port_stbd port_starboard",
    "include": "included incl aboard on_board onboard include_y_n included_y_n",
    "group": "weight_group system gruppe groupe",
    "count": "quantity qty no_off number_off nr_off off pcs pieces qty_pcs quantity_pcs qty_ea "
    "qty_off no_of no_of_items number_of_items anzahl menge stück aantal quantité qté cantidad",
}
MASSES = ("mass_kg", "unit_mass_kg", "total_mass_kg")
_NUMBER_OR_COUNT = ("no", "nr", "n", "num", "number", "nº")
_NO = ("n", "no", "false", "off", "0", "nein", "non", "nee")
_YES = ("", "y", "yes", "true", "on", "1", "x", "✓", "✔", "j", "ja", "oui")
_SIDES = {"p": 1, "ps": 1, "port": 1, "s": -1, "sb": -1, "stb": -1, "stbd": -1, "starboard": -1}
_BOTH_SIDES = ("both", "p_s", "port_stbd", "port_and_stbd", "port_and_starboard")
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
            for side in ("stbd", "starboard", "sb", "stb")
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


def is_switched_off(record: Record) -> bool:
    """Whether a column such as "Include?" says that the row does not count."""
    word = record.text("include")
    if word.casefold() not in (*_NO, *_YES):
        raise SheetError(
            f'{record.place}: "{word[:40]}" under "{record.columns["include"].heading}" does not '
            "say whether the row counts. Write yes or no, or rename the column."
        )
    return word.casefold() in _NO


def repeats_moments(table: SheetTable, column: Column) -> bool:
    """Whether a column headed only "Moment" is, in every row, the mass times one of the arms."""
    if "mom" not in column.heading.casefold():
        return False
    rows = [r for r in table.records if r.sheet.is_number(r.cells.get(column.key, ""))]
    with collect_warnings():
        masses = [mass_of(record, "count") for record in rows]
    sizes = [unit.size for unit in UNITS.values() if unit.kind == "mass moment"]
    for axis, size in product("xz", sizes):
        agreeing = [
            _is_moment(record.number(column.key) * size, mass, arm)
            for record, mass in zip(rows, masses, strict=True)
            if mass and (arm := record.optional(f"{axis}_m")) is not None
        ]
        if agreeing and all(agreeing):
            return True
    return False


def find_count_column(table: SheetTable) -> tuple[str, list[Column]]:
    """The key of the quantities, and the other columns that only number the rows.

    An unfamiliar heading is known by arithmetic, where the sheet has both each and line masses.
    """
    count = "count" if any("count" in record.columns for record in table.records) else ""
    numbering = []
    for column in table.other_columns():
        rows = [r for r in table.records if r.sheet.is_number(r.cells.get(column.key, ""))]
        if not rows:
            continue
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
        arm, side = _transverse_arm(record) if axis == "y" else (record.optional(f"{axis}_m"), 0)
        moment = record.optional(f"{axis}_moment_kg_m")
        if moment and side:
            moment = side * abs(moment)
        elif moment and axis == "y" and "starboard_m" in record.columns:
            moment = -moment
        if arm is None and moment is not None and masses_kg[0]:
            arm = moment / masses_kg[0]
        elif arm is not None and moment is not None and masses_kg[0]:
            agrees = _is_moment(moment, masses_kg, arm)
            if not agrees:
                warn(
                    f'{record.place}: the {axis} moment of "{name_of(record)}" is not its mass '
                    "times its arm. The arm is used. Correct one of them."
                )
        at[index] = np.nan if arm is None else arm
    return at


def _is_moment(moment_kg_m: float, masses_kg: Sequence[float], arm_m: float) -> bool:
    """To 1 %, a centimetre, and the last digit of a moment in whole numbers."""
    slack = 0.01 * abs(moment_kg_m) + 0.5
    return any(abs(m * arm_m - moment_kg_m) <= slack + 0.01 * abs(m) for m in masses_kg)


def _transverse_arm(record: Record) -> tuple[float | None, int]:
    """The arm to port, and the sign that its figures are given by a word or a heading, or 0.

    The side may follow the figure, as in "0.5 S", or stand in a column of its own.
    """
    word = header_key(record.text("side"))
    side = _SIDES.get(word, 0)
    if word in _BOTH_SIDES:
        return 0.0, 0
    for key, sign in (("y_m", 1), ("starboard_m", -1)):
        if header_key(record.text(key)) in ("cl", "c_l", "c"):
            return 0.0, 0
        worded = re.fullmatch(r"(.*?[^a-z])([a-z]+)\.?", record.text(key).casefold())
        if worded and worded[2] in _SIDES:
            side = _SIDES[worded[2]]
            record = replace(record, cells={**record.cells, key: worded[1].strip()})
        if (arm := record.optional(key)) is not None:
            if arm and word and not side:
                raise SheetError(
                    f'{record.place}: the side "{record.text("side")[:40]}" does not go with an '
                    "arm off the centreline. Write P, S or both, or leave it empty."
                )
            side = side or (int(np.sign(-arm)) if sign < 0 else 0)
            return (side * abs(arm) if side else arm), side
    return None, side
