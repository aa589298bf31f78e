"""The design part of the technical file that Directive 2013/53/EU, annex IX, asks for."""

import re
from dataclasses import replace

from garboard.boat import registry
from garboard.boat.principal import principal_particulars
from garboard.core.results import Result, Table
from garboard.output.documents.sections import Findings, Section, with_columns, with_rows
from garboard.output.documents.verdicts import what_it_rests_on

# Their tables and figures are the workings. Any other study of ours gives only its checks.
_STABILITY = ("inclining", "rules", "hsc", "damage", "floodable")
_STRUCTURE = ("fem",)
_SET_OUT_HERE = ("stability", "scantlings", *_STABILITY, *_STRUCTURE)
_SCHEDULES = ("laminates", "sections", "materials")
_EVERY_MEMBER = ("panels", "stiffeners")
_MEMBER_COLUMNS = (
    "name", "laminate", "section", "length_mm", "width_mm", "span_mm", "spacing_mm",
    "pressure_kpa", "utilisation", "governing", "status",
)  # fmt: skip
_FROM_THE_BUILDER = (
    "Manufacturing drawings, and the drawings of systems: fuel, gas, electrics, steering, bilge "
    "pumping and fire protection.",
    "Reports of any test of the boat herself: stability, buoyancy, watertightness and handling.",
    "Reports on exhaust and noise emissions.",
    "The owner's manual and the declaration of conformity.",
)


def technical_file_sections(found: Findings) -> list[Section]:
    """The technical file's sections, after the first page's title block and verdicts."""
    description = Result(
        summary=found.boat.spec.description,
        figures=found.figures("inspect", "parts"),
        tables=[principal_particulars(found.boat)],
    )
    drawings = Result(
        figures=[*found.figures("lines", "plan"), *found.figures("compartments", "plan")],
        tables=found.tables("inspect", "parts", "steps"),
    )
    loading = found.result("loading")
    loads = replace(loading, figures=(), tables=[*loading.tables, *_states(found)])
    return [
        Section("General description", description, starts_page=True),
        found.section("Drawings", "lines", drawings, level=2),
        _standards(found),
        _builders_plate(found),
        found.section("Loading conditions", "loading", loads, starts_page=True),
        found.section(
            "Stability and buoyancy", "stability", found.result("stability"), starts_page=True
        ),
        *_in_full(found, _STABILITY),
        *_structure(found),
        *_in_full(found, _STRUCTURE),
        *_others(found),
        Section("What the builder must add", items=_FROM_THE_BUILDER),
        *what_it_rests_on(found.assessment),
    ]


def _states(found: Findings) -> list[Table]:
    return [*found.tables("equilibrium", "states"), *found.tables("gz", "angles")]


def _in_full(found: Findings, studies: tuple[str, ...]) -> list[Section]:
    results = [found.result(study) for study in studies if study in found.assessment.results]
    return [Section(result.title, result, level=2) for result in results]


def _standards(found: Findings) -> Section:
    """The editions that the checks cite, and what was checked under none."""
    subjects: dict[str, dict[str, None]] = {}
    for study, check in found.assessment.checks:
        edition = check.edition or "No standard: see the method's notes"
        subjects.setdefault(edition, {})[found.result(study).title] = None
    rows = [{"standard": name, "applied_to": ", ".join(used)} for name, used in subjects.items()]
    note = "Only the clauses that the checks cite are applied, and not the whole of any standard."
    content = Result(tables=[Table.from_rows("standards", "", rows, note)])
    return Section(
        "Standards and methods applied", content, lacks="" if rows else "No check could be made."
    )


def _builders_plate(found: Findings) -> Section:
    crew, loading = found.boat.spec.crew, found.result("loading")
    plate = {
        "Design category": found.result("stability").values.get("category"),
        "Maximum recommended load (kg)": loading.values.get("builders_plate_kg"),
        "Persons, at most": crew.limit if crew else None,
    }
    reasons = (
        "No design category is earned.",
        "The load is not known. Add a [masses] table.",
        "The number of persons is not known. Add a [crew] table.",
    )
    lacks = [why for why, value in zip(reasons, plate.values(), strict=True) if value is None]
    values = ["not known" if value is None else value for value in plate.values()]
    note = "The plate also bears the builder's name and address, and the CE mark."
    table = Table("plate", "", {"quantity": list(plate), "value": values}, note)
    return Section("Builder's plate", Result(tables=[table]), lacks=" ".join(lacks))


def _structure(found: Findings) -> list[Section]:
    """Schedules and drawings, checks, the workings of the members that govern, and all members."""
    result = found.result("scantlings")
    overview = Result(
        summary=result.summary,
        figures=result.figures,
        tables=found.tables("scantlings", "zones", *_SCHEDULES),
    )
    chapter = found.section("Structure", "scantlings", overview, starts_page=True)
    if chapter.lacks:
        return [chapter]
    members = found.tables("scantlings", *_EVERY_MEMBER)
    names = {name for table in members for name in table.columns.get("name", ())}
    cited = " ".join(check.note for check in result.checks)
    governing = {
        name for name in names if re.search(rf"(?<![\w.]){re.escape(name)}(?!\.?\w)", cited)
    }
    told = {table.name for table in overview.tables}
    workings = [
        with_rows(table, lambda row: row.get("name") not in names - governing)
        for table in result.tables
        if table.name not in told
    ]
    listed = [with_columns(table, _MEMBER_COLUMNS) for table in members]
    of_whom = (
        "These are for the members that the checks name. The report has those of every member."
    )
    return [
        chapter,
        Section("Checks", Result(checks=result.checks, notes=result.notes), level=2),
        Section("Workings", Result(summary=of_whom, tables=workings), level=2),
        Section("Every panel and stiffener", Result(tables=listed), level=2),
    ]


def _others(found: Findings) -> list[Section]:
    """The checks of our other studies, and the whole of each outside study."""
    sections = []
    for study, result in found.assessment.results.items():
        if not registry.find_study(study).function.__module__.startswith("garboard."):
            sections.append(Section(result.title, result, level=2))
        elif result.checks and study not in _SET_OUT_HERE:
            sections.append(Section(result.title, replace(result, tables=(), figures=()), level=2))
    return [Section("Other checks", starts_page=True), *sections] if sections else []
