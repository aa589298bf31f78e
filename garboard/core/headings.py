"""Find a table's header in a sheet, and say which key and unit each column stands for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations, zip_longest
from typing import NamedTuple

from garboard.core.grids import Cell, Sheet
from garboard.core.quantities import (
    SPELLINGS,
    Unit,
    as_key,
    quantity_of,
    question_about,
    unit_spelt,
)
from garboard.errors import SheetError, suggest

_SEARCHED_ROWS = 200
_MOST_WORDS = 12  # a longer cell is a sentence, not a heading
_NO_UNIT = ("", "unit", "units", "no", "nr", "pcs", "ea", "each", "text", "name")


class Column(NamedTuple):
    """One column: its `heading` as typed, and the `key` that it stands for.

    `unit` is that of its figures, if the key has one and the heading states it. `known` says that
    the key is one of those asked for.
    """

    heading: str
    key: str
    unit: Unit | None = None
    known: bool = False

    @property
    def lacks_unit(self) -> bool:
        """Whether a bare figure under it could be in any unit."""
        return self.known and self.unit is None and quantity_of(self.key) is not None


class Header(NamedTuple):
    """A table's columns. Its headings are on `line`, and its rows start after `last_line`."""

    columns: list[Column]
    line: int
    last_line: int


def header_key(cell: Cell) -> str:
    """A heading as a key: "Mass (kg)" gives `mass_kg`."""
    return as_key(str(cell))


class Headings:
    """The keys that a table needs and may have, and the other names that they go by."""

    def __init__(
        self,
        required: Sequence[str],
        aliases: Mapping[str, str] | None = None,
        optional: Sequence[str] = (),
        any_column: bool = False,
    ) -> None:
        """An entry of `required` such as "x_m|moment_kg_m" asks for either key.

        `aliases` maps other spellings, as `header_key` gives them, to keys. One with no unit is
        taken to be in its key's. With `any_column`, a column that cannot serve as an optional
        key, for want of a unit or as the second of its kind, keeps its own heading as its key.
        """
        self._any_column = any_column
        self._required = [each.split("|") for each in required]
        keys = [*(key for either in self._required for key in either), *optional]
        self._names = {key: key for key in [*keys, *(aliases or {}).values()]} | dict(aliases or {})
        self._bare_units = sorted(SPELLINGS.intersection(self._names))
        self._stems: dict[str, list[str]] = {}
        for name, key in self._names.items():
            if own := quantity_of(key):
                stem = name.removesuffix(key.removeprefix(own[0]))
                self._stems.setdefault(stem, []).append(key)

    def column(self, heading: str) -> Column:
        """What a heading stands for. Its unit may be anywhere after its first word."""
        name = header_key(heading)
        if key := self._names.get(name):
            own = quantity_of(key)
            return Column(heading, key, own[1] if own else None, True)
        words = name.split("_")[: _MOST_WORDS + 1]
        for first, last in combinations(range(1, len(words) + 1), 2):
            spelling = re.sub("^in_(?!lb)", "", "_".join(words[first:last]))  # "Mass in kg"
            for key in self._stems.get("_".join(words[:first] + words[last:]), ()):
                own = quantity_of(key)
                if unit := own and unit_spelt(spelling, own[1].kind):
                    return Column(heading, key, unit, True)
                if question_about(spelling):
                    return Column(heading, key, None, True)
        for alias in self._bare_units:  # "hp", where "kW" would do
            own = quantity_of(self._names[alias])
            if unit := own and unit_spelt(name, own[1].kind):
                return Column(heading, self._names[alias], unit, True)
        if keys := self._stems.get(name):
            return Column(heading, keys[0], None, True)
        return Column(heading, name)

    def at(self, sheet: Sheet, index: int) -> Header:
        """The row at `index` read as a header, with any row of units under it."""
        above, row, below = (
            [str(cell) for cell in sheet.rows[at]] if 0 <= at < len(sheet.rows) else []
            for at in (index - 1, index, index + 1)
        )
        units = below if is_units_row(below) else []
        columns = []
        for upper, heading, unit in zip_longest(above[: len(row)], row, units, fillvalue=""):
            # A heading may be split over two rows, or merged over both and held by the upper.
            ways = [heading, f"{upper} {heading}".strip()]
            if header_key(unit) not in _NO_UNIT:
                ways = [way for w in ways for way in self._with_unit(w, unit, sheet, index)]
            found = [self.column(way) for way in ways]
            known = [each for each in reversed(found) if each.known]
            columns.append(min(known, key=lambda each: each.lacks_unit, default=found[0]))
        if self._any_column:
            columns = [self._or_own(column, columns) for column in columns]
        return Header(columns, index + 1, index + 1 + bool(units))

    def _or_own(self, column: Column, columns: list[Column]) -> Column:
        own = header_key(column.heading)
        rivals = [each for each in columns if each.key == column.key and not each.lacks_unit]
        best = min(rivals, key=lambda each: header_key(each.heading) != each.key, default=None)
        if column == best or (not best and any(column.key in each for each in self._required)):
            return column
        return Column(column.heading, own)

    def _with_unit(self, heading: str, unit: str, sheet: Sheet, index: int) -> list[str]:
        alone = self.column(heading)
        if alone.unit and header_key(heading) not in self._stems:
            if unit_spelt(header_key(unit), alone.unit.kind) not in (None, alone.unit):
                raise SheetError(
                    f'{sheet.place}, line {index + 2}: "{unit}" stands under "{heading}". '
                    "Give the column one unit."
                )
            return [heading]
        both = f"{heading} {unit}"
        return [heading, both] if alone.known and not quantity_of(alone.key) else [both]

    def missing(self, header: Header) -> list[str]:
        """The required keys that the header lacks."""
        keys = {column.key for column in header.columns}
        return [either[0] for either in self._required if not keys.intersection(either)]

    def find(self, sheet: Sheet) -> Header:
        """The first header that has all that is required; or else the likeliest row."""
        headers = []
        for index, row in enumerate(sheet.rows[:_SEARCHED_ROWS]):
            if any(cell != "" for cell in row):
                headers.append(header := self.at(sheet, index))
                if self._required and not self.missing(header):
                    lower = self.at(sheet, index + 1)
                    two_rows = not self.missing(lower) and _merit(lower) > _merit(header)
                    return lower if two_rows else header
        return max(headers, key=_merit, default=Header([], 1, 1))

    def check(self, sheet: Sheet, header: Header) -> None:
        """Refuse a header that lacks a required key, or has one twice."""
        place = f"{sheet.place}, line {header.line}"
        if missing := self.missing(header):
            nearest = suggest(missing[0], [c.key for c in header.columns if c.key and not c.known])
            hint = f" The nearest is {nearest[13:-1]}." if nearest.startswith("Did") else ""
            needs = ", ".join(either[0] for either in self._required)
            for column in (column for column in header.columns if not column.known):
                keys = {k for word in column.key.split("_") for k in self._stems.get(word, ())}
                if missing[0] in keys:
                    hint = (
                        f' "{column.heading}" has a unit, datum or other word that is not known, '
                        "and may change its meaning. Put its figures in the hull's own axes and "
                        "a known unit, under a plain heading."
                    )
                    break
            raise SheetError(
                f'{place}: no column is headed "{missing[0]}".{hint} The header needs: {needs}.'
            )
        for key, count in Counter(c.key for c in header.columns if c.known).items():
            if count > 1:
                typed = " and ".join(f'"{c.heading}"' for c in header.columns if c.key == key)
                raise SheetError(
                    f'{place}: {count} columns are headed "{key}": {typed}. Rename all but one.'
                )


def _merit(header: Header) -> tuple[int, bool]:
    known = {column.key: 2 - column.lacks_unit for column in header.columns if column.known}
    return sum(known.values()), sum(bool(column.key) for column in header.columns) > 1


def is_units_row(row: Sequence[Cell]) -> bool:
    """Whether a row holds units and no figures, as ",kg,m,m" does."""
    keys = [key for key in map(header_key, row) if key not in _NO_UNIT]
    units = sum(key in SPELLINGS or bool(question_about(key)) for key in keys)
    return 2 * units > len(keys) and not any(key[0].isdigit() for key in keys)
