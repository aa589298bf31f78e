"""Every panel and stiffener against the scantling rule, and the structure's mass."""

from collections import Counter

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.structure import boat_scantlings, lacks_structure, whole_boat_findings
from garboard.core.results import Result
from garboard.fem import editions
from garboard.studies.scantlings import checks, tables
from garboard.studies.scantlings.formulas import formulas
from garboard.studies.scantlings.mass import mass_result
from garboard.studies.scantlings.panel_plans import panel_plans


def _has_members(boat: Boat) -> bool:
    spec = boat.spec
    return bool(spec.structure or spec.panels or spec.stiffeners)


@study("Scantlings", order=400, lacks=lacks_structure, required=_has_members)
def scantlings(boat: Boat) -> Result:
    """Check every panel and stiffener against the scantling rule, and weigh the structure."""
    found = boat_scantlings(boat)
    structure, rule = found.structure, found.rule
    global_tables, global_checks = rule.global_strength(structure.catalogue)
    mass = mass_result(structure)
    whole = whole_boat_findings(boat)
    whole_checks = [*global_checks, *(check for each in whole for check in each.checks)]
    whole_tables = [*global_tables, *(table for each in whole for table in each.tables)]
    older = editions.by_2008(found)
    editions.warn_of_disagreement(found, older)
    checks.warn_of_advice(found)
    statuses = Counter(outcome.status for outcome in found.outcomes)
    return Result(
        summary=f"{checks.summary(found, whole_checks)} {mass.summary}".strip(),
        values={
            "rule": structure.spec.rule,
            "greatest_utilisation": max(
                filter(None, (o.utilisation for o in found.outcomes)), default=None
            ),
            "greatest_pressure_kpa": max(
                filter(None, (o.pressure_kpa for o in found.outcomes)), default=None
            ),
            "members_failing": statuses["fail"],
            "members_not_assessed": statuses["not_assessed"],
            **mass.values,
            **{key: value for each in whole for key, value in each.values.items()},
            "panels": [tables.panel_values(o, older) for o in found.panels.values()],
            "stiffeners": [tables.stiffener_values(o, older) for o in found.stiffeners.values()],
        },
        tables=[
            tables.zone_table(found),
            *mass.tables,
            *whole_tables,
            *tables.member_tables(found, older),
            *tables.working_tables(found),
            formulas(found, whole_tables, whole_checks),
        ],
        figures=[*panel_plans(found), *mass.figures],
        fields=tables.utilisation_fields(found),
        documents=mass.documents,
        checks=[*checks.governing_checks(found, older), *whole_checks],
        notes=[
            *rule.notes,
            *(structure.layout.notes if structure.layout else ()),
            *(note for each in whole for note in each.notes),
            *mass.notes,
        ],
    )
