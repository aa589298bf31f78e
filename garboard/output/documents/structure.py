"""The technical file's chapter on structure: schedules, drawings, checks and their workings."""

import re

from garboard.core.results import Result, Table
from garboard.output.documents.sections import (
    Findings,
    Section,
    typed_inputs,
    with_columns,
    with_rows,
)
from garboard.output.documents.worksheets import formulas_of

_SCHEDULES = ("laminates", "sections", "zones")
# The tables that each subject's formulas lead to, in the order in which they are worked out.
_WORKINGS = {
    "Pressures": ("craft", "pressures"),
    "Panels": ("materials", "panel_factors", "panels", "plies", "panel_criteria"),
    "Stiffeners": ("stiffener_factors", "stiffeners", "stiffener_criteria"),
}
_NOT_WORKINGS = (*_SCHEDULES, "mass", "bill", "formulas")
# The tables of [structure] whose keys are inputs to each subject.
_TYPED = {
    "Pressures": {"lloyds": "Service", "bureau_veritas": "Service"},
    "Whole boat": {
        "hull_girder": "Hull girder",
        "keel": "Keel",
        "rudder": "Rudder",
        "details": "Details",
    },
}
_MEMBER_COLUMNS = (
    "name", "laminate", "section", "length_mm", "width_mm", "span_mm", "spacing_mm",
    "pressure_kpa", "utilisation", "status",
)  # fmt: skip
_SHORT_HEADINGS = {"pressure_kpa": "P (kPa)", "spacing_mm": "s (mm)", "span_mm": "lu (mm)"}
_SHORT_HEADINGS |= {"length_mm": "l (mm)", "width_mm": "b (mm)", "utilisation": "Used"}


def structure_sections(found: Findings) -> list[Section]:
    """The chapter, with the workings of the members that govern and the result of every one."""
    result = found.result("scantlings")
    overview = Result(summary=result.summary, tables=found.tables("scantlings", *_SCHEDULES))
    chapter = found.section("Structure", "scantlings", overview)
    if chapter.lacks:
        return [chapter]
    members = found.tables("scantlings", "panels", "stiffeners")
    key = (
        "l and b are a panel's length and width, lu and s a stiffener's span and spacing, and P "
        "the pressure. Used is the utilisation: demand over capacity."
    )
    listed = Result(summary=key, tables=[_in_brief(table) for table in members])
    return [
        chapter,
        *[Section("Structural drawings", Result(figures=result.figures), 2)] * bool(result.figures),
        Section("Checks", Result(checks=result.checks, notes=result.notes), level=2),
        *_workings(found, members),
        Section("Every panel and stiffener", listed, level=2, two_up=True),
    ]


def _in_brief(table: Table) -> Table:
    kept = with_columns(table, _MEMBER_COLUMNS).columns
    columns = {_SHORT_HEADINGS.get(key, key): column for key, column in kept.items()}
    if "Used" in columns:
        columns["Used"] = [used and round(used, 3) for used in columns["Used"]]
    return Table(table.name, table.title, columns, why_empty="not known")


def _workings(found: Findings, members: list[Table]) -> list[Section]:
    result = found.result("scantlings")
    names = {name for table in members for name in table.columns.get("name", ())}
    cited = " ".join(check.note for check in result.checks)
    passed_over = {
        name
        for name in names
        if name not in cited or not re.search(rf"(?<![\w.]){re.escape(name)}(?!\.?\w)", cited)
    }
    told = {*_NOT_WORKINGS, *(name for own in _WORKINGS.values() for name in own)}
    subjects = _WORKINGS | {
        "Whole boat": tuple(t.name for t in result.tables if t.name not in told)
    }
    how = [
        "These are for the members that the checks name. The report has those of every member.",
        *(table.note for table in found.tables("scantlings", "formulas")),
        found.in_metric(),
    ]
    sections = [Section("Workings", Result(summary=" ".join(how).strip()), level=2)]
    for subject, own in subjects.items():
        typed = [
            typed_inputs(f"{title}, as designed", getattr(found.boat.spec.structure, key, None))
            for key, title in _TYPED.get(subject, {}).items()
        ]
        tables = [
            _without_empty_columns(with_rows(table, lambda row: row.get("name") not in passed_over))
            for table in found.tables("scantlings", *own)
        ]
        tables = [*formulas_of(found, "scantlings", subject), *typed, *tables]
        if any(table.rows for table in tables):
            sections.append(Section(subject, Result(tables=tables), level=3, metric=True))
    return sections


def _without_empty_columns(table: Table) -> Table:
    filled = [key for key, column in table.columns.items() if any(v is not None for v in column)]
    return with_columns(table, filled)
