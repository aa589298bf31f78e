"""A table of offsets found in a sheet, whichever way its stations run."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Literal, NamedTuple

import numpy as np

from garboard.core.grids import Cell, Sheet
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import HullError, SheetError
from garboard.geometry.offsets.cells import is_comment, is_eighths, is_length, length, unit_in

Kind = Literal["height", "breadth"]
_POSITION = r"\b(x|distances?|dist|positions?|pos|length|from)\b"
_STATION = r"\b(stations?|stn|sta|st|frames?|sections?)\b"
_KINDS: dict[Kind, str] = {
    "breadth": r"\b(half ?)?(breadths?|widths?|beams?)\b|\b(hb|y)\b",
    "height": r"\bheights?\b|\b(ht|z)\b",
}
_FILLER = (
    r"\b(above|below|from|base(line)?|centre ?line|center ?line|cl|bl|of|the|at|in|m|mm|cm|ft)\b"
)
_NUMBER = r"(?<![\d.,])(?:\d+-\d+-\d[+-]?|-?\d+(?:[.,]\d+)?)"
_NO_FIGURE = r"(?i)n/?a|nan|-?inf(inity)?|none|null|[-–—?]+|#.*"
_STATION_NAME = (
    r"(?i)transom|trans\.?|stem|bow|stern|[fa]\.?p\.?|midships?|[a-w]"
    r"|(sta|stn|station|fr|frame)\.? ?\w{1,3}"
)
_NAMED_LINE_AND_OFFSET = r"(keel|rabbet|bottom|chine|sheer) +\d+[.,]\d+"  # not "chine 2"
_LEVEL_TO_OFFSET = 3.0  # no waterline or buttock lies so many times beyond the greatest offset
_HOW = (
    "Put the stations' x in a row or column headed x, as plain figures in order with no gaps, "
    "beside their half-breadths and heights."
)


class Line(NamedTuple):
    """One row of offsets. A waterline or buttock has a `level`; any other line has a name."""

    kind: Kind
    name: str
    level: float | None
    values: np.ndarray


@dataclass
class OffsetTable:
    """The stations' x, and each line's offsets at them.

    `in_eighths` says that the offsets are feet-inches-eighths, and `x_stated` that x has a unit.
    """

    x: np.ndarray
    lines: list[Line]
    units: str | None = None
    warnings: list[str] = field(default_factory=list)
    in_eighths: bool = False
    x_stated: bool = True


class _Cell(NamedTuple):
    value: Cell
    line: int


Row = list[_Cell]


def _words(row: Row) -> str:
    texts = (c.value if isinstance(c.value, str) else f"{c.value:.12g}" for c in row)
    text = unicodedata.normalize("NFKC", " ".join(texts)).lower()
    text = re.sub('["′”]', " ", text)
    return re.sub(r"[_()\[\]:=\\/]|(?<=[a-z])-(?=[a-z])", " ", text).strip()


def read_table(sheet: Sheet) -> OffsetTable:
    """Find the table of offsets in a sheet, with its stations across or down."""
    rows = [[_Cell(cell, line) for cell in row] for line, row in enumerate(sheet.rows, 1)]
    rows = [row for row in rows if any(cell.value != "" for cell in row)]
    if _has_zero_corner(sheet, rows):
        rows[0][0] = rows[0][0]._replace(value="")
    prose = [row for row in rows if _is_prose(row)]
    titles = " ; ".join(str(cell.value) for row in prose for cell in row)
    # A comment may say anything, but a heading such as "Heights" holds for the rows under it.
    across = [row for row in rows if not is_comment(row[0].value)]
    down = _turned([row for row in rows if not _is_prose(row)], across)
    found = [_Reader(sheet, grid, titles) for grid in (across, down)]
    if not (found := [reader for reader in found if reader.columns]):
        raise HullError(f"no table of offsets was found. {_HOW}")
    return max(found, key=lambda reader: reader.merit).table()


def _has_zero_corner(sheet: Sheet, rows: list[Row]) -> bool:
    """Whether it is a bare grid, with its stations and waterlines along two edges and 0 between."""
    if len(rows) < 3 or not all(
        is_length(sheet, c.value) for c in [*rows[0], *(r[0] for r in rows)]
    ):
        return False
    across, down = (
        [length(sheet, c.value, sheet.place) for c in edge]
        for edge in (rows[0], [r[0] for r in rows])
    )
    steps = [np.sign(np.diff(edge[1:])) for edge in (across, down)]
    return across[0] == 0 and all(len(each) and abs(each.sum()) == len(each) for each in steps)


def _is_prose(row: Row) -> bool:
    return is_comment(row[0].value) or sum(cell.value != "" for cell in row) < 3


def _turned(rows: list[Row], with_headings: list[Row]) -> list[Row]:
    """Columns as rows. Tables that stand one under another, each with its header, are joined."""

    def is_header(row: Row) -> bool:
        first = next(cell for cell in row if cell.value != "")
        return isinstance(first.value, str) and bool(
            re.fullmatch(f"({_STATION}|{_POSITION})[^\\d]*", _words([first]))
        )

    blocks: list[list[Row]] = [[]]
    for row in rows:
        if is_header(row) and any(map(is_header, blocks[-1][:-1])):
            blocks.append([])
        if not blocks[-1]:
            above = with_headings[: with_headings.index(row)][-1:]
            if above and _is_prose(above[0]) and not re.search(r"\d", _words(above[0])):
                blocks[-1].append(above[0][:1] if above[0][0].value != "" else above[0])
        blocks[-1].append(row)
    blank = _Cell("", 0)
    height = max(map(len, blocks))
    padded: list[list[Row]] = [[[]] * (height - len(block)) + block for block in blocks]
    return [list(column) for block in padded for column in zip_longest(*block, fillvalue=blank)]


class _Reader:
    """Takes the stations to run across `rows`."""

    def __init__(self, sheet: Sheet, rows: list[Row], titles: str) -> None:
        self._sheet, self._rows, self._titles = sheet, rows, titles
        self.columns: list[int] = []
        self.merit, self._warnings = (False, 0.0), list[str]()
        for pattern in (_POSITION, _STATION, "^$"):
            for index, row in enumerate(rows if pattern != "^$" else rows[:4]):
                columns = self._trailing_lengths(row)
                label = row[: columns[0]] if columns else []
                words = _words([c for c in label if not str(c.value).startswith("#")])  # as #DIV/0!
                if len(columns) > 1 and re.search(pattern, words) and not re.search(r"\d", words):
                    self._x = np.array([self._value(row[column]) for column in columns])
                    if np.all(np.diff(self._x) > 0) or np.all(np.diff(self._x) < 0):
                        self.columns, self._at, self._numbered = columns, index, pattern == _STATION
                        self.merit = len(columns) > 2, float(np.ptp(self._x))
                        return

    def _trailing_lengths(self, row: Row) -> list[int]:
        """The last unbroken run of figures, before any remarks."""
        columns = [i for i, cell in enumerate(row) if is_length(self._sheet, cell.value)]
        breaks = np.flatnonzero(np.diff(columns) > 1)
        return columns[breaks[-1] + 1 :] if len(breaks) else columns

    def _value(self, cell: _Cell) -> float:
        return length(self._sheet, cell.value, f"{self._sheet.place}, line {cell.line}")

    def table(self) -> OffsetTable:
        first, position = self.columns[0], self._rows[self._at]
        eighths = any(is_eighths(cell.value) for row in self._rows for cell in row)
        self._units = "ft" if eighths else self._unit(position) or unit_in(self._titles)
        self._units = self._units or next(filter(None, map(self._unit, self._rows)), None)
        x = self._x * self._factor(position)
        x_stated = bool(self._unit(position)) or any(is_eighths(cell.value) for cell in position)
        titled = re.search(
            r"(?i)\bstations?\b[^;,]*?\b(?:in|are) ([a-z]+)(?![a-z]|[-, ]+(and )?inch)",
            self._titles,
        )
        if not x_stated and self._units and titled and (own := unit_in(titled[1])):
            x, x_stated = x * METRES_PER_UNIT[own] / METRES_PER_UNIT[self._units], True
        if self._numbered:
            numbers, x = x, self._spaced(x, "station|frame", "Stations")
            x_stated |= x is not numbers
        kind: Kind = "breadth"
        lines = []
        for row in self._rows:
            words = _words(row[:first])
            said = [key for key, pattern in _KINDS.items() if re.search(pattern, words)]
            is_level = re.match(r"z\b.*\d", words) or (row is position and "z" in words.split())
            kind = said[0] if said and not is_level else kind
            cells = [row[column] if column < len(row) else _Cell("", 0) for column in self.columns]
            if row is position or re.search(f"{_STATION}|^(x|distance|position)\\b", words):
                self._check_repeat(words, cells)
            elif self._names_stations(row, cells):
                continue
            elif any(is_length(self._sheet, cell.value) for cell in cells):
                self._check_ends(row)
                values = np.array([self._value(cell) for cell in cells]) * self._factor(row)
                if words or row is not self._rows[0]:
                    lines += self._line(kind, words, values, row)
        lines = self._levelled(lines)
        lines = self._levels_in_feet(lines) if eighths else lines
        return OffsetTable(x, lines, self._units, self._warnings, eighths, x_stated)

    def _names_stations(self, row: Row, cells: Row) -> bool:
        """Whether a row gives the stations' names, as in "Transom, 1, 2, Stem"."""
        named = (re.fullmatch(_STATION_NAME, str(cell.value)) for cell in cells)
        return any(named) and (
            self._rows.index(row) < self._at or not any(is_eighths(c.value) for c in cells)
        )

    def _levels_in_feet(self, lines: list[Line]) -> list[Line]:
        """Books label waterlines and buttocks in plain inches, beside offsets in feet."""
        levels = [abs(line.level) for line in lines if line.level is not None]
        greatest = np.nanmax(np.abs([line.values for line in lines]), initial=0)
        if max(levels, default=0) <= _LEVEL_TO_OFFSET * greatest:
            return lines
        return [line._replace(level=line.level and line.level / 12) for line in lines]

    def _check_ends(self, row: Row) -> None:
        """Offsets beside the stations that have an x would be lost, or taken for a label."""
        before, beside = self.columns[0] - 1, row[self.columns[-1] + 1 :][:1]
        # "WL 2" may be followed by its height, but not under a failed x; "WL 0.4" never is.
        if before > 0 and (
            re.fullmatch(_NO_FIGURE, str(self._rows[self._at][before].value))
            or re.search(r"[a-z].*\d[.,]\d", _words(row[:before]))
            or re.fullmatch(_NAMED_LINE_AND_OFFSET, _words(row[: before + 1]))
        ):
            beside.append(row[before])
        for cell in beside:
            if is_length(self._sheet, cell.value):
                raise SheetError(
                    f"{self._sheet.place}, line {cell.line}: the offset {cell.value} belongs to a "
                    "station with no x. Give its position as a figure, or delete it."
                )

    def _check_repeat(self, words: str, cells: Row) -> None:
        """A second table must be on the same stations."""
        if re.match(r"(x|distance|position)\b", words) and not self._numbered:
            again = [self._value(cell) for cell in cells]
            if not np.allclose(again, self._x):
                raise HullError("its tables have different stations. Use the same in each.")

    def _unit(self, row: Row) -> str | None:
        return unit_in(" ".join(str(cell.value) for cell in row[: self.columns[0]]))

    def _factor(self, row: Row) -> float:
        """For a line that is in a unit of its own."""
        own = None if any(is_eighths(cell.value) for cell in row) else self._unit(row)
        return METRES_PER_UNIT[own] / METRES_PER_UNIT[self._units] if own and self._units else 1.0

    def _line(self, kind: Kind, words: str, values: np.ndarray, row: Row) -> list[Line]:
        name = re.sub("|".join([*_KINDS.values(), _FILLER, _NUMBER]), " ", words).strip(" .,")
        numbers = re.findall(_NUMBER, words)
        if plane := re.fullmatch(r"(d?wl|w\.l|lwl|water ?lines?|w)|(b|butt(ock)?s?|btk)|", name):
            if not numbers and self._rows.index(row) < self._at:
                return []  # the stations' numbers, over their positions
            if not numbers:
                raise SheetError(
                    f'{self._sheet.place}, line {row[self.columns[0]].line}: "{words}" does not '
                    'say where the line lies. Label it with its height or breadth, as in "WL 0.4".'
                )
            kind = "breadth" if plane[1] else "height" if plane[2] else kind
            level = self._value(_Cell(numbers[-1], row[0].line)) * self._factor(row)
            return [Line(kind, name, level, values)]
        if self._rows.index(row) < self._at and not any(
            re.search(p, words) for p in _KINDS.values()
        ):
            return []
        return [Line(kind, " ".join([*name.split(), *numbers]), None, values)]

    def _levelled(self, lines: list[Line]) -> list[Line]:
        for kind, what, title in (
            ("breadth", "waterline|wl", "Waterlines"),
            ("height", "buttock", "Buttocks"),
        ):
            planes = [
                i for i, line in enumerate(lines) if line.kind == kind and line.level is not None
            ]
            if planes and all(lines[i].name for i in planes):
                levels = self._spaced(np.array([lines[i].level for i in planes]), what, title)
                for index, level in zip(planes, levels.tolist(), strict=True):
                    lines[index] = lines[index]._replace(level=level)
        return lines

    def _spaced(self, figures: np.ndarray, what: str, title: str) -> np.ndarray:
        """Figures that count 0, 1, 2 may be the lines' numbers, and not where they lie."""
        steps = np.abs(np.diff(figures))
        if not (len(steps) and np.isin(steps, (0.25, 0.5, 1)).all() and (steps == 1).any()):
            return figures
        pattern = (
            rf"(?i)(?:{what})s?\W+(?:spacing|spaced|interval|every)\D{{0,12}}({_NUMBER})( ?[a-z]*)"
        )
        if stated := re.search(pattern, self._titles):
            own, spacing = unit_in(stated[2]), self._value(_Cell(stated[1], 1))
            ratio = (
                METRES_PER_UNIT[own] / METRES_PER_UNIT[self._units] if own and self._units else 1
            )
            return figures * spacing * ratio
        self._warnings.append(
            f"{title} {figures[0]:g} to {figures[-1]:g} were taken to lie at those figures. If "
            f'they are only numbers, add a title row such as "{title[:-1]} spacing 0.5".'
        )
        return figures
