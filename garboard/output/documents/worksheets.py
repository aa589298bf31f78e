"""The technical file's ISO 12217 worksheets: each test's formulas, workings, diagram and checks."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from garboard.core.checks import Check
from garboard.core.results import Result, Table
from garboard.output.documents.sections import Findings, Section, with_columns, with_rows

_INPUTS = ("boat", "conditions", "profiles", "openings", "crew_areas", "recesses", "multihull")
_DIAGRAM_IN = (7.0, 2.6)


def worksheet_sections(found: Findings) -> list[Section]:
    """The chapter on stability and buoyancy, as far as ISO 12217 goes."""
    result, heading = found.result("stability"), "Stability and buoyancy"
    verdict = Result(summary=found.category(), tables=found.tables("stability", "missing"))
    chapter = found.section(heading, "stability", verdict)
    if chapter.lacks:
        return [chapter]
    by_test: dict[str, list[Check]] = defaultdict(list)
    for check in result.checks:
        by_test[check.name.split(",")[0]].append(check)
    sheets = {test: _worksheet(found, test, checks) for test, checks in by_test.items()}
    worked = {test: sheet for test, sheet in sheets.items() if sheet.tables or sheet.figures}
    plain = [check for test, own in by_test.items() if test not in worked for check in own]
    sections = [replace(chapter, content=replace(verdict, checks=plain, notes=result.notes))]
    if not result.values.get("checked_category"):
        return sections
    inputs = Result(summary=found.in_metric(), tables=found.tables("stability", *_INPUTS, "levers"))
    how = " ".join(table.note for table in found.tables("stability", "formulas"))
    how += (
        " LH and BH are the hull's length and beam, m is the condition's mass, and GZ(φ) its lever."
    )
    return [
        *sections,
        Section("Inputs to ISO 12217", inputs, level=2, metric=True),
        Section(f"Worksheets, category {result['checked_category']}", Result(summary=how), level=2),
        *(Section(test, sheet, level=3, metric=True) for test, sheet in worked.items()),
    ]


def formulas_of(found: Findings, study: str, subject: str) -> list[Table]:
    """The study's formulas on one subject, if it has any."""
    own = (
        with_rows(t, lambda row: row["subject"] == subject) for t in found.tables(study, "formulas")
    )
    keys = ("step", "formula", "remark")
    return [replace(with_columns(table, keys), title="", note="") for table in own if table.rows]


def _worksheet(found: Findings, test: str, checks: list[Check]) -> Result:
    category = found.result("stability").values.get("checked_category")
    names = [check.name for check in checks]
    columns: dict[str, dict[str, Any]] = defaultdict(dict)
    for table in found.tables("stability", "workings"):
        for of_category, name, quantity, value in table.rows:
            if of_category == category and name in names:
                columns[name.partition(", ")[2] or "value"][quantity] = value
    steps = list(dict.fromkeys(quantity for own in columns.values() for quantity in own))
    side_by_side = {f"{name} ": [own.get(step) for step in steps] for name, own in columns.items()}
    workings = Table("workings", "", {"quantity": steps, **side_by_side}, why_empty="not reached")
    titles = [f"{name}, category {category}" for name in names]
    diagrams = [each for each in found.result("stability").figures if each.title in titles]
    return Result(
        tables=[*formulas_of(found, "stability", test), *[workings] * bool(steps)],
        figures=[replace(each, size_in=_DIAGRAM_IN) for each in diagrams],
        checks=checks,
    )
