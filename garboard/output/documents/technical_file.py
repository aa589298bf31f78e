"""The design part of the technical file that Directive 2013/53/EU, annex IX, asks for."""

from dataclasses import replace

from garboard.boat import registry
from garboard.boat.principal import principal_particulars
from garboard.core.checks import overall
from garboard.core.results import Result, Table
from garboard.core.spec import Spec
from garboard.output.documents.conditions import weights_table
from garboard.output.documents.sections import Findings, Section, typed_inputs, with_rows
from garboard.output.documents.structure import structure_sections
from garboard.output.documents.verdicts import what_it_rests_on
from garboard.output.documents.worksheets import worksheet_sections

# Their tables and figures are the workings. Any other study of ours gives only its checks.
_STABILITY = ("inclining", "rules", "hsc", "damage", "floodable")
_STRUCTURE = ("fem",)
_SET_OUT_HERE = ("stability", "scantlings", *_STABILITY, *_STRUCTURE)
# By study, the tables and figures that repeat others or only vouch for the solver.
_LEFT_TO_THE_REPORT = {
    "rules": ("sets", "gz"),
    "hsc": ("gz",),
    "damage": ("criteria",),
    "fem": ("models", "bottom"),
}
# A failure in any of these takes away the ground for the plate's category, load or persons.
_BEHIND_THE_PLATE = ("equilibrium", "stability", "rules", "hsc", "scantlings", "fem")
_OWN_MARKS = (
    "Draughts are above the baseline, at the perpendiculars, or else at the ends of each "
    "condition's own waterline. The booklet reads them at fixed marks."
)
_MOST_FE_PANELS = 12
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
        figures=found.portrait(),
        tables=[principal_particulars(found.boat)],
    )
    drawings = Result(
        figures=[*found.figures("lines", "plan"), *found.figures("compartments", "plan")]
    )
    sections = [
        Section("General description", description, starts_page=True),
        found.section("Drawings", "lines", drawings, level=2),
        _standards(found),
        _builders_plate(found),
        found.section("Loading conditions", "loading", _loads(found)),
        *worksheet_sections(found),
        *_in_full(found, _STABILITY),
        *structure_sections(found),
        *_in_full(found, _STRUCTURE),
        *_others(found),
        Section("What the builder must add", items=_FROM_THE_BUILDER),
    ]
    return [*sections, *what_it_rests_on(found.assessment, sections)]


def _loads(found: Findings) -> Result:
    """Each condition's weights, how she floats in it, and her righting levers."""
    loading = found.result("loading")
    tables = [
        *found.tables("loading", "conditions"),
        *map(weights_table, found.boat.conditions.values()),
        *(replace(each, note=_OWN_MARKS) for each in found.tables("equilibrium", "states")),
        *found.tables("gz", "angles"),
    ]
    if any(study in found.assessment.results for study in ("rules", "hsc")):
        # Their criteria are read from these curves, none of them beyond the beam ends.
        curves = found.tables("gz", "curves")
        tables += [with_rows(each, lambda row: row["heel_deg"] <= 90) for each in curves]
    return replace(loading, figures=(), tables=tables)


def _in_full(found: Findings, studies: tuple[str, ...]) -> list[Section]:
    spec, sections = found.boat.spec, []
    typed: dict[str, Spec | None] = {"hsc": spec.hsc}
    if found.tables("rules", "plate"):
        typed["rules"] = spec.stability.capacity
    for study in (each for each in studies if each in found.assessment.results):
        result, left = found.result(study), _LEFT_TO_THE_REPORT.get(study, ())
        tables = [table for table in result.tables if table.name not in left]
        if study == "fem":
            tables = [_of_busiest_panels(table, result) for table in tables]
        figures = [figure for figure in result.figures if figure.name not in left]
        inputs = typed_inputs("As designed", typed.get(study))
        content = replace(result, tables=[inputs, *tables], figures=figures)
        metric = study == "rules" and bool(found.tables(study, "conditions"))  # as its formulas
        sections.append(Section(result.title, content, level=2, metric=metric))
    return sections


def _of_busiest_panels(table: Table, fem: Result) -> Table:
    panels = sorted(fem.values["panels"], key=lambda panel: -(panel["utilisation"] or 0))
    rest = {panel["name"] for panel in panels[_MOST_FE_PANELS:]}
    kept = with_rows(table, lambda row: row.get("name") not in rest)
    if len(kept.rows) == len(table.rows):
        return table
    more = f"Only the {_MOST_FE_PANELS} panels of highest utilisation are listed: see the report."
    return replace(kept, note=f"{table.note} {more}")


def _standards(found: Findings) -> Section:
    """The editions that the checks cite, and what was checked under none."""
    subjects: dict[str, dict[str, None]] = {}
    made = {c.edition for _, c in found.assessment.checks if c.status != "not_assessed"}
    for study, check in found.assessment.checks:
        edition = check.edition or "No standard: see the method's notes"
        if check.edition and check.edition not in made:
            edition += ", none of whose checks could be made"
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
        "Design category": found.plate_category,
        "Maximum recommended load (kg)": loading.values.get("builders_plate_kg"),
        "Persons, at most": crew.limit if crew else None,
    }
    reasons = (
        "No design category is earned.",
        "The load is not known. Add a [masses] table.",
        "The number of persons is not known. Add a [crew] table.",
    )
    lacks = [why for why, value in zip(reasons, plate.values(), strict=True) if value is None]
    note = "The plate also bears the builder's name and address, and the CE mark."
    statuses = {study: overall(found.result(study).checks) for study in _BEHIND_THE_PLATE}
    failing = [found.result(study).title for study, status in statuses.items() if status == "fail"]
    if statuses["stability"] == "fail" and not found.plate_category:
        lacks.remove(reasons[0])  # for no want of data
    if found.plate_category and statuses["scantlings"] == "not_assessed":
        lacks.append("The category is by stability alone: the structure is not shown to meet it.")
    caution = f"Do not mark these figures. With this load, checks fail under: {'; '.join(failing)}."
    column = "As designed, and not shown to be safe" if failing or lacks else "value"
    table = Table("plate", "", {"quantity": list(plate), column: list(plate.values())}, note)
    table = table.explained(lambda _, row: "not known" if row else "none earned")
    return Section(
        "Builder's plate",
        Result(tables=[table]),
        lacks=" ".join(lacks),
        caution=caution if failing else "",
    )


def _others(found: Findings) -> list[Section]:
    """The checks of our other studies, and the whole of each outside study."""
    sections = []
    for study, result in found.assessment.results.items():
        if not registry.find_study(study).function.__module__.startswith("garboard."):
            sections.append(Section(result.title, result, level=2))
        elif result.checks and study not in _SET_OUT_HERE:
            sections.append(Section(result.title, replace(result, tables=(), figures=()), level=2))
    return [Section("Other checks"), *sections] if sections else []
