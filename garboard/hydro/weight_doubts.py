"""Warnings for a weight sheet that can be read, but may be meant otherwise.

Each is a way in which a designer's sheet would give a wrong mass or centre with nothing to show it.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from garboard.core.sheets import SheetTable
from garboard.errors import warn
from garboard.hydro import weight_columns as columns
from garboard.hydro.weight_totals import Row, is_outdated_sum

_LEAST_MARGIN_PCT = 0.5  # a column of smaller margins is more likely one of fractions
_SUMMARY = re.compile(r"(?i)summary|overview|recap|totals?\b|übersicht|zusammenfassung|résumé")
_TAKEN_OFF = re.compile(r"(?i)\W*(less|minus|deduct|subtract|remove|removed)\b")
_GROUP_TAKEN_OFF = re.compile(
    r"(?i)\b(deductions?|removals?|(to (be )?|s )(removed?|deduct(ed)?))\b"
)
# A note of where centres are measured from, if that is seldom the origin of a hull file.
_OTHER_DATUM = re.compile(
    r"(?i)\b([lvt]cgs?|arms?|levers?|cent(re|er)s|measured|datum|origin|positive|[xyz])\b.*"
    r"\b(aft of|abaft|(from|of|above|at|is) (the )?(a?midships?|stem|bow|fp|dwl|lwl|waterline))\b"
    r"|(positive|\+ve|\+) ?(is |to )?(aft|down|stbd|starboard)"
    r"|(aft|stbd|starboard) (is )?(positive|\+)"
)


def question_summaries(worksheets: Sequence[Sequence[Row]]) -> None:
    """A summary that is out of date no longer has its groups' sums, and would double the boat."""
    items = [row for rows in worksheets for row in rows if not row.is_total]
    groups: dict[str, list[Row]] = {}
    for row in items:
        groups.setdefault(row.group, []).append(row)
    for name, members in groups.items():
        inside, mass = set(members), sum(row.mass_kg for row in members)
        for row in items if name and not _SUMMARY.search(name) else ():
            if row in inside or row.is_total or row.is_margin:
                continue
            in_summary = bool(_SUMMARY.search(row.group))
            if not (in_summary or len(members) > 1):
                continue
            named = row.name.casefold() == name.casefold()
            near = (named or in_summary) and is_outdated_sum(row, members)
            said = f'{row.place}: "{row.name}" is {row.mass_kg:,.6g} kg, and "{name}" comes to'
            if named and in_summary and near:
                row.is_total = True
                warn(
                    f"{said} {mass:,.6g} kg. It is left out, and that group's rows are counted. "
                    "Check the sheet's sum."
                )
            elif (named and in_summary) or (near and row.has_centre):
                warn(
                    f"{said} {mass:,.6g} kg. Both are counted. If it is that group's total, "
                    "correct it; if not, rename it."
                )


def question_sheet(table: SheetTable, rows: Sequence[Row]) -> None:
    """Warn of what is doubtful on one worksheet, once its totals are known."""
    items = [row for row in rows if not row.is_total]
    _question_titles(table, sum(row.mass_kg for row in items))
    _question_datums(table)
    _question_tons(table)
    _question_shares(table)
    _question_conditions(rows)
    summed = {each for row in rows if row.is_total for each in row.sums}
    for row in items:
        worded = _TAKEN_OFF.match(row.name) or _GROUP_TAKEN_OFF.search(row.group)
        if worded and row.mass_kg > 0 and row not in summed:
            warn(
                f'{row.place}: "{row.name}" is added, as its mass is positive. If it is to be '
                "taken off, make its mass negative; if not, rename it or its group."
            )


def _question_titles(table: SheetTable, whole_kg: float) -> None:
    """A row above the header is a title, unless it has figures where an item has."""
    for record in table.above:
        key = next((key for key in columns.MASSES[::-1] if record.has_figure(key)), "")
        if key and record.has_figure("x_m") and abs(record.number(key) - whole_kg) > whole_kg / 1e3:
            warn(
                f'{record.place}: "{columns.name_of(record)}" is above the header, and is left '
                f"out. The rows below come to {whole_kg:,.6g} kg. Move it down if it is an item."
            )


def _question_datums(table: SheetTable) -> None:
    to_starboard = "starboard_m" in table.records[0].columns
    for key in {"f_a", "a_f", "fwd_aft", "aft_fwd"} & set(table.records[0].columns):
        warn(
            f'{table.sheet.place}: "{table.records[0].columns[key].heading}" is not used: each '
            "arm is taken forward of the hull file's origin. Convert them, and delete it."
        )
    footnotes = [r for r in table.records if not any(map(r.has_figure, columns.MASSES))]
    for record in (*table.above, *footnotes):
        text = " ".join(filter(None, map(record.text, record.cells)))[:500]
        if _OTHER_DATUM.search(re.sub("(?i)stbd|starboard", "", text) if to_starboard else text):
            warn(
                f'{record.place}: the sheet says "{text[:80]}", but centres are taken from the '
                "hull file's origin: x forward, y to port and z up. Convert them if they differ; "
                "if not, delete the remark."
            )


def _question_tons(table: SheetTable) -> None:
    """Beside feet, a bare T is as likely a long or a short ton as a tonne."""
    found = table.records[0].columns
    if "x_m" in found and (unit := found["x_m"].unit) and unit.symbol in ("ft", "in"):
        for column in (found[key] for key in columns.MASSES if key in found):
            if column.unit and column.unit.symbol == "t" and "tonne" not in column.heading.lower():
                warn(
                    f'{table.sheet.place}: "{column.heading}" is taken in tonnes of 1,000 kg, '
                    "though lengths are not metric. Head it tonnes, long tons or short tons."
                )


def _question_shares(table: SheetTable) -> None:
    bare = [r for r in table.records if r.sheet.is_number(r.cells.get("margin_pct", ""))]
    if 0 < (most := max((r.number("margin_pct") for r in bare), default=0)) < _LEAST_MARGIN_PCT:
        warn(
            f"{table.sheet.place}: the greatest margin is taken as {most:g} %. "
            f"If {100 * most:g} % is meant, type that; if not, put % in the cells."
        )


def _question_conditions(rows: Sequence[Row]) -> None:
    """Loading conditions, one under another, each repeat the rows that are most of the boat."""
    copies: dict[tuple[str, float, bytes], list[Row]] = {}
    for _, (first, *rest) in groupby(rows, key=lambda row: row.block):
        # A total that opens a block of items is the lightship, brought forward.
        counted = [row for row in rest if not row.is_total]
        for row in [first, *counted] if counted else ():
            copies.setdefault((row.name, row.mass_kg, row.at_m.tobytes()), []).append(row)
    repeated = [same for same in copies.values() if len({row.block for row in same}) > 1]
    whole = sum(row.mass_kg for row in rows if not row.is_total)
    if 2 * sum(row.mass_kg for same in repeated for row in same) > whole > 0:
        again = max(repeated, key=lambda same: same[0].mass_kg)[-1]
        warn(
            f'{again.place}: "{again.name}" is in more than one group, and the groups are added '
            "together. If they are loading conditions, give each its own file; if not, name the "
            "rows apart."
        )
