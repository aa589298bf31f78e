"""A designer's weight sheet, in CSV or xlsx, as the items of a loading.

Every row with a mass is counted or named as left out, and every column of figures is used or
named. `weight_columns` reads a row, `weight_totals` tells the totals from the items, and
`weight_doubts` warns of what may be meant otherwise than it is read.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from pathlib import Path
from typing import get_args

import numpy as np

from garboard.core.grids import Sheet
from garboard.core.phrases import listed
from garboard.core.sheets import Record, SheetTable, is_clerical, read_tables
from garboard.errors import SheetError, collect_warnings, suggest, warn
from garboard.hydro import weight_columns as columns
from garboard.hydro.loads import Item
from garboard.hydro.spec import Tag
from garboard.hydro.weight_doubts import question_sheet, question_summaries
from garboard.hydro.weight_totals import Row, centre_of, mark_totals, question_totals

_MARGIN = re.compile(r"(?i)\b(margins?|contingency|allowance|growth|marge|zuschlag)\b")
_WITH_MARGIN = re.compile(r"(?i)(\b(with|incl|including|plus)\b|\+).*\b(margins?|contingency)\b")
_LARGEST = 1e12


@dataclass
class WeightSheet:
    """A sheet's `items`, the `totals` that are left out, and `notes` on all else that is."""

    items: list[Item] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_items(path: Path) -> list[Item]:
    """The items of a weight sheet."""
    return read_weight_sheet(path).items


def read_weight_sheet(path: Path) -> WeightSheet:
    """The items on every visible worksheet that has the headings, and what was left out."""
    tables, others = read_tables(path, columns.HEADINGS)
    found, shown = WeightSheet(), [table for table in tables if not table.sheet.hidden]
    _name_worksheets(tables, others, found.notes)
    worksheets = [_rows(table, len(shown) > 1, found.notes) for table in shown]
    mark_totals([list(rows) for rows in worksheets])
    question_summaries([list(rows) for rows in worksheets])
    for rows in worksheets:
        question_totals(list(rows))
    _refuse_repeats(worksheets)
    for table, rows in zip(shown, worksheets, strict=True):
        _place_margins(list(rows), found.notes)
        found.totals += [row for row in rows if row.is_total]
        _group_by_totals(list(rows))
        found.items += [_item(row, record) for row, record in rows.items() if not row.is_total]
        question_sheet(table, list(rows))
    if not found.items:
        raise SheetError(f"{path}: no row under the header has a mass. Add the items.")
    return found


def _name_worksheets(tables: list[SheetTable], others: list[Sheet], notes: list[str]) -> None:
    names = {columns.name_of(r) for t in tables if not t.sheet.hidden for r in t.records}
    for table in (table for table in tables if table.sheet.hidden):
        message = f"{table.sheet.place}: it is hidden, so its rows are left out."
        if 2 * sum(columns.name_of(r) in names for r in table.records) >= len(table.records):
            notes.append(message)  # another issue of the same list
        else:
            warn(f"{message} Show it if they count, or else delete it.")
    for sheet in others:
        header = columns.HEADINGS.find(sheet)
        lacks = " or ".join(columns.HEADINGS.missing(header))
        message = f"{sheet.place}: it has no column for {lacks}, and is left out."
        if not sheet.hidden and any(column.key in columns.MASSES for column in header.columns):
            warn(f"{message} If its masses count, add that; if not, hide the worksheet.")
        else:
            notes.append(message)


def _rows(table: SheetTable, one_of_several: bool, notes: list[str]) -> dict[Row, Record]:
    records = []
    for record in table.records:
        if not columns.is_switched_off(record):
            records.append(_with_share_in_name(record))
        else:
            notes.append(
                f'{record.place}: "{columns.name_of(record)}" is left out, as the column '
                f'"{record.columns["include"].heading}" says.'
            )
    if not (table := replace(table, records=records)).records:
        return {}
    if columns.has_running_total(table):
        notes.append(
            f"{table.sheet.place}: the column of totals is a running sum, and is not used."
        )
        table = replace(table, records=[_without(r, "total_mass_kg") for r in table.records])
    count, numbering = columns.find_count_column(table)
    unused = [column for column in table.other_columns() if column.key != count]
    for column in unused:
        # A column that is not understood must not pass for an absent one, which counts as zero.
        if re.match(r"(y|tcg|fsm|free_surface)_", column.key):
            raise SheetError(
                f'{table.sheet.place}: the column "{column.heading}" has a unit or a datum that is '
                "not known. Head it y_m, positive to port, or free_surface_kg_m."
            )
    harmless = [c for c in unused if c in numbering or columns.repeats_moments(table, c)]
    table.warn_of_unused([column for column in unused if column not in harmless])
    if names := [f'"{c.heading}"' for c in unused if c in harmless or is_clerical(c)]:
        notes.append(f"{table.sheet.place}: the figures under {listed(names, 30)} are not used.")
    title = table.sheet.title if one_of_several else ""
    if count and _is_multiplied_already(table, count):
        warn(
            f"{table.sheet.place}: by the sheet's own sums, each mass is that of the whole row, so "
            'it is not multiplied by the quantity. Head it "Total mass" or "Unit mass" to be sure.'
        )
        count = ""
    return _read(table, count, title, notes)


def _with_share_in_name(record: Record) -> Record:
    """A margin with "10%" for its mass, as the row "Margin 10%" with none."""
    name = columns.name_of(record)
    for key in columns.MASSES:
        if record.text(key).endswith("%") and _MARGIN.search(name):
            held = next(each for each in record.cells if record.text(each) == name)
            share = f"{name} {record.sheet.number(record.text(key)[:-1], record.place):g}%"
            return replace(record, cells={**record.cells, key: "", held: share})
    return record


def _without(record: Record, key: str) -> Record:
    return replace(record, cells={**record.cells, key: ""})


def _is_multiplied_already(table: SheetTable, count: str) -> bool:
    """Whether more totals and moments agree if a lone column of mass is that of whole rows."""
    if set(columns.MASSES) & set(table.records[0].columns) != {"mass_kg"}:
        return False

    def agreeing(key: str) -> int:
        with collect_warnings():
            rows = _read(table, key, "", [])
        mark_totals([list(rows)])
        implied = ((row, m) for row, record in rows.items() for m in columns.moment_masses(record))
        moments = sum(abs(mass - row.mass_kg) < 0.02 * abs(mass) for row, mass in implied)
        return moments + sum(r.is_total and (r.may_be_total or not r.has_centre) for r in rows)

    return agreeing("") > agreeing(count)


def _read(table: SheetTable, count: str, title: str, notes: list[str]) -> dict[Row, Record]:
    """The rows that have a mass. One with only a name heads a group."""
    rows: dict[Row, Record] = {}
    group, block, headings = title, 0, list[str]()
    for record in table.records:
        name, stated = columns.name_of(record), record.text("group")
        block += record.after_gap or bool(stated and stated != group)
        with collect_warnings() as slips:
            group, masses = stated or group, columns.mass_of(record, count)
            at = columns.centre_in(record, masses or (0,))
        is_margin = bool(_MARGIN.search(name))
        share = re.search(r"(\d+(?:[.,]\d+)?) ?%", name) if is_margin and not masses else None
        if not masses and not share:
            if np.nan_to_num(at).any() or record.optional(count):
                raise SheetError(
                    f"{record.place}: mass_kg is empty. Fill it in, or delete the row."
                )
            name = name or next(filter(None, map(record.text, record.cells)), "")
            group, block = name, block + 1
            headings.append(f'"{name}"')
            continue
        mass, step = (masses[0], columns.step_of(record)) if masses else (0.0, 0.0)
        row = Row(name or stated, record.place, mass, at, step, group, block, slips)
        if (row.may_be_total or is_margin) and not np.nan_to_num(at).any():
            at[:] = np.nan  # a formula shows an empty centre as zeros
        row.is_margin = is_margin and not row.named_total and bool(share or not row.has_centre)
        if max(abs(mass), *np.abs(np.nan_to_num(at))) > _LARGEST:
            raise SheetError(f"{record.place}: a figure is absurdly large. Correct it.")
        if share:
            mark_totals([list(rows)])
            of = sum(each.mass_kg for each in _under_margin([*rows, row], len(rows)))
            row.mass_kg = float(share[1].replace(",", ".")) / 100 * of
        elif rows and _WITH_MARGIN.search(name):
            mark_totals([list(rows)])
            _reduce_to_margin(row, next(reversed(rows)))
        if row.mass_kg or row.has_centre or share:
            rows[row] = record
    if headings:
        notes.append(
            f"{table.sheet.place}: rows with no mass are headings: {listed(headings, 30)}."
        )
    return rows


def _reduce_to_margin(row: Row, above: Row) -> None:
    """A row "With 10% margin" holds the total above it too. Keep only what it adds to that."""
    added = row.mass_kg - above.mass_kg
    if above.is_total and above.sums and 0 < added < above.mass_kg / 2:
        row.at_m = (row.mass_kg * row.at_m - above.mass_kg * centre_of(above.sums)) / added
        row.name, row.mass_kg, row.is_margin = "Margin", added, True


def _under_margin(rows: Sequence[Row], index: int) -> list[Row]:
    """What a margin is for: the total just above it, or else its own group, or else everything."""
    above = rows[:index]
    if above and above[-1].sums and above[-1].is_total:
        return above[-1].sums
    items = [row for row in above if not row.is_total]
    return [row for row in items if row.block == rows[index].block] or items


def _place_margins(rows: Sequence[Row], notes: list[str]) -> None:
    for index, row in enumerate(rows):
        if row.is_margin and not row.is_total:
            members = _under_margin(rows, index)
            row.at_m = np.where(np.isnan(row.at_m), centre_of(members), row.at_m)
            notes.append(
                f'{row.place}: "{row.name}" is {row.mass_kg:,.6g} kg, for the {len(members)} items '
                "above it. Where it gives no centre, it has theirs."
            )


def _group_by_totals(rows: Sequence[Row]) -> None:
    """Where no heading names a group, its subtotal does."""
    closed = None
    for row in rows:
        if row.is_total and {each.block for each in row.sums} - {row.block}:
            closed = row.block  # it sums more than its own group, so what follows is outside that
        elif row.block == closed:
            row.group = ""
    items = sum(not row.is_total for row in rows)
    for total in sorted((row for row in rows if row.is_total), key=lambda row: len(row.sums)):
        for row in total.sums if len(total.sums) < items else ():
            row.group = row.group or total.name


def _refuse_repeats(worksheets: Sequence[dict[Row, Record]]) -> None:
    """Two issues of one list, or two loading conditions, must not be added together."""
    for pair in combinations(worksheets, 2):
        first, second = (
            Counter(r.name.casefold() for r in rows if not r.is_total) for rows in pair
        )
        shared = first & second
        # Loading conditions may share only the lightship, but that is most of the mass of each.
        masses = [[(r.name.casefold(), r.mass_kg) for r in rows if not r.is_total] for rows in pair]
        heavy = all(sum(m if name in shared else -m for name, m in each) > 0 for each in masses)
        if shared and (heavy or 2 * shared.total() >= min(first.total(), second.total())):
            one, other = (next(iter(rows.values())).sheet for rows in pair)
            raise SheetError(
                f'{other.place}: it lists the same items as "{one.title}", so the two cannot be '
                "added. Hide the worksheet that does not count, or give the items their own names."
            )


def _item(row: Row, record: Record) -> Item:
    for slip in row.slips:
        warn(slip)
    if not row.has_centre:
        raise SheetError(
            f'{row.place}: {"x_m" if np.isnan(row.at_m[0]) else "z_m"} is empty, and "{row.name}" '
            "is not the sum of other rows. Give its centre, or delete the row."
        )
    tag = record.text("tag").lower().replace("_", " ") or "craft"
    moment = record.optional("free_surface_kg_m") or 0.0
    if not 0 <= moment <= _LARGEST:
        raise SheetError(f"{row.place}: the free surface is negative or absurd. Correct it.")
    if tag not in get_args(Tag):
        raise SheetError(f'{row.place}: unknown tag "{tag}". {suggest(tag, get_args(Tag))}')
    aft, fwd = record.optional("aft_m"), record.optional("fwd_m")
    if (aft is None) != (fwd is None) or (aft is not None and fwd is not None and aft >= fwd):
        raise SheetError(f"{row.place}: aft_m must be less than fwd_m. Give both or neither.")
    span = None if aft is None or fwd is None else (aft, fwd)
    x, y, z = np.nan_to_num(row.at_m).tolist()
    return Item(row.name or "unnamed", row.mass_kg, (x, y, z), tag, span, moment, row.group)
