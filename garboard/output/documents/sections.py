"""A document's sections, and how they are picked from the studies' results."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from garboard.boat import registry
from garboard.boat.assessment import Assessment
from garboard.boat.boat import Boat
from garboard.core.results import Figure, Result, Table


@dataclass(frozen=True)
class Section:
    """A heading, and a `Result` that is set under it: summary, figures, tables, checks and notes.

    Parameters
    ----------
    heading
        Empty, it goes on under the last heading.
    content
        In metric units. It is converted for display as any result is.
    level
        1 for a chapter, and 2 for a part of one.
    starts_page
        Whether it begins on a new page.
    items
        A list under the summary.
    numbered
        Whether those are steps, to be taken in order.
    lacks
        What belongs here and is missing. It is also named on the first page.
    """

    heading: str = ""
    content: Result = field(default_factory=Result)
    level: int = 1
    starts_page: bool = False
    items: Sequence[str] = ()
    numbered: bool = False
    lacks: str = ""


@dataclass(frozen=True)
class Findings:
    """A boat, and the `assessment` that a document is drawn from."""

    boat: Boat
    assessment: Assessment

    def result(self, study: str) -> Result:
        """The study's result, or an empty one if it was not run."""
        return self.assessment.results.get(study, Result())

    def tables(self, study: str, *names: str) -> list[Table]:
        """Those of the named tables that the study gave. A name may end in * for any ending."""
        tables = self.result(study).tables
        return [table for name in names for table in tables if _matches(table.name, name)]

    def figures(self, study: str, *names: str) -> list[Figure]:
        """Those of the named figures that the study gave. A name may end in * for any ending."""
        figures = self.result(study).figures
        return [figure for name in names for figure in figures if _matches(figure.name, name)]

    def lacks(self, study: str) -> str:
        """Why the study gave no figures, with what to add; or nothing, if it did."""
        if study in self.assessment.results:
            result = self.assessment[study]
            return "" if result.values or not result.checks else result.checks[0].note
        reason = registry.find_study(study).lacks(self.boat) or "it was not run."
        return reason[:1].upper() + reason[1:]

    def section(self, heading: str, study: str, content: Result, **more: Any) -> Section:
        """A section that rests on a study. If that gave nothing, it says why."""
        if reason := self.lacks(study):
            return Section(heading, lacks=reason, level=more.get("level", 1))
        return Section(heading, content, **more)


def _matches(name: str, pattern: str) -> bool:
    return name.startswith(pattern[:-1]) if pattern.endswith("*") else name == pattern


def with_columns(table: Table, keys: Collection[str]) -> Table:
    """The table with only those of these columns that it has."""
    return replace(table, columns={k: column for k, column in table.columns.items() if k in keys})


def with_rows(table: Table, wanted: Callable[[Mapping[str, Any]], bool]) -> Table:
    """The table with only the rows, as mappings by column, that are `wanted`."""
    rows = (dict(zip(table.columns, row, strict=True)) for row in table.rows)
    return Table.from_rows(table.name, table.title, filter(wanted, rows), table.note)
