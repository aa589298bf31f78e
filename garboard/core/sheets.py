"""Tables in CSV and xlsx files, as rows of figures by key.

`grids` gives the cells and `headings` the columns. Here every row, column and worksheet is either
handed on or named as left out.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from garboard.core.grids import Cell, Sheet, read_sheets
from garboard.core.headings import Column, Header, Headings, header_key, is_units_row
from garboard.core.phrases import listed
from garboard.core.quantities import SPELLINGS, convert, parse_figure, quantity_of, question_about
from garboard.errors import InputError, SheetError, assume, warn

# "# 2 battery" is a name, and #REF! a spreadsheet's error; any other # starts a comment.
_COMMENT = re.compile(r"#(?! ?\d|[A-Z/0]+[!?]$|N/A$)")
_DASHES = ("-", "\N{EN DASH}", "\N{EM DASH}")
_WITH_UNIT = re.compile(r"([-+−]?[\d.,\s]*\d)\s*([^\d\s.,].*)")
_PIECES = frozenset({"x", "pc", "pcs", "ea", "each", "off", "no", "nr", "set", "sets", "st", "stk"})
# Columns of figures that say nothing of the boat: numbering, prices, dates and remarks.
_CLERICAL = re.compile(
    r"(^|_)(cost|price|eur|usd|gbp|id|ref|code|swbs|pos|rev|revision|date|year|dwg|drawing|serial"
    r"|notes?|comments?|remarks?)(_|$)|^((item|line|row|part)_(no|nr|number)|line|row|index)$"
)


@dataclass(frozen=True)
class Record:
    """One row under a header, by column key. `after_gap` says that an empty row is above it."""

    sheet: Sheet
    line: int
    cells: Mapping[str, Cell]
    columns: Mapping[str, Column] = field(default_factory=dict)
    after_gap: bool = False

    @property
    def place(self) -> str:
        """The file and line, for a message."""
        return f"{self.sheet.place}, line {self.line}"

    def text(self, key: str) -> str:
        """The cell in this column as text; "" if it is empty or the column is absent."""
        cell = self.cells.get(key, "")
        return cell if isinstance(cell, str) else f"{cell:.15g}"

    def has_figure(self, key: str) -> bool:
        """Whether the cell holds a figure, with or without a unit."""
        cell = self.cells.get(key, "")
        return self.sheet.is_number(cell) or bool(re.fullmatch(r"[-+]?[\d.,]+ ?\S{1,4}", str(cell)))

    def is_measure(self, key: str) -> bool:
        """Whether the cell holds a bare figure, or one with a known unit, as "50%" or "20 kg"."""
        cell = self.cells.get(key, "")
        typed = _WITH_UNIT.fullmatch(str(cell))
        return self.sheet.is_number(cell) or bool(
            typed and header_key(typed[2]) in SPELLINGS | _PIECES
        )

    def optional(self, key: str) -> float | None:
        """The cell's number in the key's unit; None if it is empty, a dash, or not there."""
        cell, place = self.cells.get(key, ""), f"{self.place}, {key}"
        if cell == "" or cell in _DASHES:
            return None
        own, column = quantity_of(key), self.columns.get(key)
        if not self.sheet.is_number(cell) and (typed := _WITH_UNIT.fullmatch(str(cell))):
            figure = self.sheet.number(typed[1], place)
            if own:
                try:
                    return parse_figure(f"{figure!r} {typed[2]}", own[1], place)
                except InputError as error:
                    raise SheetError(str(error)) from None
            if typed[2] == "%":
                return figure / 100
            if key == "count" and header_key(typed[2]) in _PIECES:
                return figure
        figure = self.sheet.number(cell, place)
        if figure and own and column and column.lacks_unit:
            asks = (question_about(word) for word in header_key(column.heading).split("_"))
            cure = next(filter(None, asks), f'Add it, as in "{column.heading} ({own[1].symbol})".')
            raise SheetError(f'{self.place}: the column "{column.heading}" needs a unit. {cure}')
        return convert(figure, column.unit, own[1]) if own and column and column.unit else figure

    def number(self, key: str) -> float:
        """The number in this column. An empty cell is an error."""
        value = self.optional(key)
        if value is None:
            raise SheetError(f"{self.place}: {key} is empty. Fill it in, or delete the row.")
        return value


@dataclass(frozen=True)
class SheetTable:
    """The table of one sheet: the `records` under its header, and the rows `above` that."""

    sheet: Sheet
    records: list[Record]
    above: list[Record]

    def other_columns(self) -> list[Column]:
        """The columns of figures whose headings were not asked for."""
        found = {
            column.key: column
            for record in self.records
            for column in record.columns.values()
            if not column.known and record.is_measure(column.key)
        }
        return list(found.values())

    def warn_of_unused(self, columns: Sequence[Column]) -> None:
        """Name these columns as not used, but for clerical ones."""
        if names := [f'"{column.heading}"' for column in columns if not is_clerical(column)]:
            warn(
                f"{self.sheet.place}: the figures under {listed(names, 30)} are not used. If they "
                "should count, head them as the manual does; if not, delete them."
            )


def is_clerical(column: Column) -> bool:
    """Whether a column is one of numbering, prices, dates or remarks."""
    return column.heading == "#" or bool(_CLERICAL.search(header_key(column.heading)))


def read_tables(path: Path, headings: Headings) -> tuple[list[SheetTable], list[Sheet]]:
    """The table of each worksheet that has the required columns, and the other worksheets."""
    found = [(sheet, headings.find(sheet)) for sheet in read_sheets(path)]
    nearest = min(found, key=lambda pair: (pair[0].hidden, len(headings.missing(pair[1]))))
    headings.check(*nearest)
    tables = [_table(*pair, headings) for pair in found if not headings.missing(pair[1])]
    if not (tables := [table for table in tables if table.records]) or tables[0].sheet.hidden:
        raise SheetError(f"{path}: there are no rows under the header. Add at least one.")
    return tables, [sheet for sheet, header in found if headings.missing(header)]


def _table(sheet: Sheet, header: Header, headings: Headings) -> SheetTable:
    if not sheet.hidden:
        sheet.require_values()
        headings.check(sheet, header)
    titles = enumerate(sheet.rows[: header.line - 1], 1)
    table = SheetTable(sheet, [], [_record(sheet, line, row, header) for line, row in titles])
    gap = False
    for line, row in enumerate(sheet.rows, 1):
        if line <= header.last_line:
            continue
        if all(cell == "" for cell in row):
            gap = True
            continue
        if not any(map(sheet.is_number, row)):
            again = headings.at(sheet, line - 1)
            same = row == sheet.rows[header.line - 1]
            is_header = sum(c.known for c in again.columns) > 1 and not headings.missing(again)
            # A group's heading right under the header would pass for that header's second row.
            if same or (is_header and line > header.last_line + 1):
                # A header that is repeated may have other units, or its columns in another order.
                if not same or again.last_line > again.line:
                    headings.check(sheet, header := again)
                gap = True
                continue
            if is_units_row(row) and sum(cell != "" for cell in row) > 1:
                raise SheetError(
                    f"{sheet.place}, line {line}: this row of units is not right under a header. "
                    "Move it there, or repeat the header above it."
                )
        record = _record(sheet, line, row, header, gap)
        if _COMMENT.match(str(row[0])):
            if sum(record.has_figure(c.key) for c in header.columns if c.known) and len(row) > 1:
                warn(
                    f'{record.place}: "{str(row[0])[:60]}" starts with #, so its figures are left '
                    "out. Remove the # if they count, or else delete the row."
                )
            continue
        if sheet.delimiter and any(cell != "" for cell in row[len(header.columns) :]):
            raise SheetError(
                f"{record.place}: the row has more cells than the header. "
                f'Put quotation marks round any cell that holds a "{sheet.delimiter}".'
            )
        if line in sheet.struck_lines and not sheet.hidden:
            warn(
                f"{record.place}: a figure is struck through, but is read like any other. Delete "
                "it if it does not count."
            )
        table.records.append(record)
        gap = False
    return table


def _record(
    sheet: Sheet, line: int, row: Sequence[Cell], header: Header, after_gap: bool = False
) -> Record:
    columns: dict[str, Column] = {}
    for index in range(max(len(row), len(header.columns))):
        column = header.columns[index] if index < len(header.columns) else Column("", "")
        if not column.known and (not column.key or column.key in columns):
            name = f"column {index + 1}"
            column = Column(column.heading or name, header_key(name))
        columns.setdefault(column.key, column)
        if len(columns) <= index:  # a hidden worksheet's header is not checked for repeats
            columns[f"column_{index + 1}"] = Column(column.heading, f"column_{index + 1}")
    return Record(sheet, line, dict(zip(columns, row, strict=False)), columns, after_gap)


def read_records(
    path: Path,
    required: Sequence[str],
    aliases: Mapping[str, str] | None = None,
    optional: Sequence[str] = (),
    *,
    every_worksheet: bool = False,
    any_column: bool = False,
) -> list[Record]:
    """The rows under the first header that has every `required` key.

    A column may be in any unit of its key's kind. Titles, empty rows, headings of groups, repeated
    headers and comments are passed over. A warning names whatever figures are left out.

    Parameters
    ----------
    path
        A CSV or xlsx file.
    required, optional
        The keys of the columns that are read.
    aliases
        Maps other spellings, as `header_key` gives them, to keys.
    every_worksheet
        The table is a list, which may go on over several worksheets.
    any_column
        The caller chooses among all the columns, so none is named as unused.
    """
    tables, _ = read_tables(path, Headings(required, aliases, optional, any_column))
    if not required:  # any worksheet has all of none
        tables = [
            t for t in tables if any(c.known for c in t.records[0].columns.values())
        ] or tables
    records: list[Record] = []
    for table in tables:
        if table.sheet.hidden or (records and not every_worksheet):
            warn(
                f"{table.sheet.place}: it has the same headings as the worksheet that was read, "
                "and is left out. Keep one table in the file."
            )
            continue
        rows = [record for record in table.records if not _is_heading(record, required)]
        if lines := sorted({r.line for r in table.records} - {r.line for r in rows}):
            assume(
                f"{table.sheet.place}: rows with no figures are headings, and are left out: "
                f"line {listed([str(line) for line in lines], 30)}."
            )
        records += rows
        if not any_column:
            table.warn_of_unused(table.other_columns())
    if not records:
        raise SheetError(f"{path}: there are no figures under the header. Add at least one row.")
    return records


def _is_heading(record: Record, required: Sequence[str]) -> bool:
    """Whether a row has only words, in one cell, as the heading of a group or a footnote has."""
    filled = [key for key in record.cells if record.text(key)]
    return len(required) > 1 and len(filled) == 1 and not record.has_figure(filled[0])
