"""A document's sections, and how they are picked from the studies' results."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from garboard.boat import registry
from garboard.boat.assessment import Assessment
from garboard.boat.boat import Boat
from garboard.core.results import Figure, Result, Table
from garboard.core.spec import Spec

# What each design category is for: Directive 2013/53/EU, annex I, A.1.
_CATEGORY_LIMITS = {
    "A": "winds over force 8 and significant waves over 4 m, but not storms or abnormal seas",
    "B": "winds up to force 8 and significant waves up to 4 m",
    "C": "winds up to force 6 and significant waves up to 2 m",
    "D": "winds up to force 4 and significant waves up to 0.3 m",
}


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
        1 for a chapter, 2 for a part of one, and 3 for a heading that is not in the contents.
    starts_page
        Whether it begins on a new page.
    items
        A list under the summary.
    numbered
        Whether those are steps, to be taken in order.
    lacks
        What belongs here and is missing. It is also named on the first page.
    starts_left_page
        Whether that new page is an even one, which faces the next.
    metric
        Whether it stays in metric units, as workings must whose formulas take them.
    two_up
        Whether its tables, which are long and narrow, are set in two columns.
    caution
        Why its figures must not be acted on. It stands in a red box above them.
    """

    heading: str = ""
    content: Result = field(default_factory=Result)
    level: int = 1
    starts_page: bool = False
    items: Sequence[str] = ()
    numbered: bool = False
    lacks: str = ""
    starts_left_page: bool = False
    metric: bool = False
    two_up: bool = False
    caution: str = ""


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

    def portrait(self) -> list[Figure]:
        """The boat's picture, if she has a hull."""
        pictures = self.figures("inspect", "parts")
        return [replace(each, title="The hull, from below and from above") for each in pictures]

    @property
    def plate_category(self) -> str | None:
        """The category that her stability earns, but none higher than she is designed for.

        Her structure is sized for that one, however stable she is.
        """
        earned = self.result("stability").values.get("category")
        return max(earned, self.boat.spec.category or "A") if earned else None

    def category(self) -> str:
        """The design category, and the weather that it is for; or else why there is none.

        What bars a higher category than the one asked for is the designer's affair.
        """
        result = self.result("stability")
        if not (category := self.plate_category):
            return self._short_of_target() or result.summary
        meaning = f"Category {category} is for {_CATEGORY_LIMITS[category]}."
        if any(check.status != "pass" for check in result.checks):
            return f"{self._short_of_target() or result.summary} {meaning}"
        words = f"Her stability earns category {category}, by option {result['option']} of"
        if category != result["category"]:
            words = f"She is designed for category {category}, and her stability meets it by"
        doubt = " The verdict rests on unconfirmed values."
        doubt *= any(check.unconfirmed for check in result.checks)
        return f"{words} {result['standard']}. {meaning}{doubt}"

    def _short_of_target(self) -> str:
        """What bars the category that she is designed for; or nothing, if none was tried."""
        result, target = self.result("stability"), self.boat.spec.category
        asked = [each for each in result.checks if each.name == f"Design category {target}"]
        if not asked or asked[0].status == "pass" or not result.values.get("checked_category"):
            return ""
        verdict = "does not meet it" if asked[0].status == "fail" else "is not yet shown to meet it"
        words = f"She is designed for category {target}, but her stability {verdict}."
        return f"{words} {asked[0].note} {asked[0].advice}".strip()

    def in_metric(self) -> str:
        """For a document in feet and pounds, why a section is not."""
        words = "The workings are in metric units, as the formulas are."
        return words if self.boat.spec.display_units == "us" else ""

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
    rows = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
    kept = [index for index, row in enumerate(rows) if wanted(row)]
    chosen = Table.from_rows(table.name, table.title, (rows[index] for index in kept), table.note)
    return chosen.explained(lambda key, row: table.reason(key, kept[row]))


def typed_inputs(title: str, spec: Spec | None) -> Table:
    """The figures and answers of one table of the boat file, with its defaults."""

    def is_plain(value: Any) -> bool:
        parts = value if isinstance(value, list) else [value]
        return bool(parts) and not any(isinstance(part, dict) for part in parts)

    typed = spec.model_dump(mode="json", exclude_none=True) if spec else {}
    return Table.from_values("typed", title, {k: v for k, v in typed.items() if is_plain(v)})
