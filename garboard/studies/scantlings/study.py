"""Every panel and stiffener against the scantling rule, and the structure's mass."""

from collections import Counter

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.structure import boat_scantlings, lacks_structure
from garboard.core.results import Result
from garboard.studies.scantlings import checks, tables
from garboard.studies.scantlings.mass import mass_result


@study("Scantlings", order=400, lacks=lacks_structure)
def scantlings(boat: Boat) -> Result:
    """Check every panel and stiffener against the scantling rule, and weigh the structure."""
    found = boat_scantlings(boat)
    structure, rule = found.structure, found.rule
    global_tables, global_checks = rule.global_strength(structure.catalogue)
    mass = mass_result(structure)
    checks.warn_of_advice(found)
    statuses = Counter(outcome.status for outcome in found.outcomes)
    return Result(
        summary=f"{checks.summary(found)} {mass.summary}".strip(),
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
            "panels": [tables.panel_values(outcome) for outcome in found.panels.values()],
            "stiffeners": [tables.stiffener_values(o) for o in found.stiffeners.values()],
        },
        tables=[
            tables.zone_table(found),
            *mass.tables,
            *global_tables,
            *tables.member_tables(found),
            *tables.working_tables(found),
        ],
        figures=mass.figures,
        fields=tables.utilisation_fields(found),
        documents=mass.documents,
        checks=[*checks.governing_checks(found), *global_checks],
        notes=[*rule.notes, *(structure.layout.notes if structure.layout else ()), *mass.notes],
    )
