"""What the tests of ISO 12217 were given, and their formulas: enough to follow them by hand."""

from collections.abc import Sequence

import numpy as np

from garboard.core.formula_sheets import formula_table
from garboard.core.results import Table
from garboard.hydro import criteria
from garboard.hydro.criteria.category import OptionResult
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.design import Design

_TO_WINDWARD_DEG = -35  # as far as the waves and wind test rolls any but the lightest boat


def input_tables(design: Design) -> list[Table]:
    """The boat's own figures, her openings, her crew areas and her recesses."""
    known = {
        "length_hull_m": design.length_m,
        "beam_hull_m": design.beam_m,
        "loaded_mass_kg": design.loaded_mass_kg,
        "freeboard_amidships_m": design.freeboard_m,
        "crew_limit": design.crew_limit,
        "sail_area_m2": design.rig and design.rig.sail_area_m2,
    }
    keys = ("height_m", "from_bow_m", "inboard_m", "area_mm2")
    openings = (
        {"opening": each.name} | {key: getattr(each, key) for key in keys}
        for each in {
            (each.name, round(each.height_m, 4)): each for each in design.openings
        }.values()
    )
    areas = (
        {"crew_area": number} | area.model_dump(exclude_none=True)
        for number, area in enumerate(design.spec.crew_areas or (), 1)
    )
    keys_of_recess = ("name", "length_m", "breadth_m", "capacity_m3", "inertia_m4", "drain_area_m2")
    recesses = ({key: getattr(r.spec, key) for key in keys_of_recess} for r in design.recesses)
    return [
        Table.from_values("boat", "The boat", {k: v for k, v in known.items() if v is not None}),
        Table.from_rows("openings", "Openings, at the greatest load", openings).explained(
            "not given"
        ),
        Table.from_rows("crew_areas", "Crew areas", areas).explained("not given"),
        Table.from_rows("recesses", "Recesses", recesses),
    ]


def lever_table(design: Design, sides: Sequence[tuple[Condition, str]]) -> Table:
    """Each condition's GZ at the points that the tests read. `sides` has what it is loaded for."""
    heels = np.unique(np.concatenate([[], *(side.curve.heel_deg for side, _ in sides)]).round(6))
    is_even = design.sailing or not any(side.side for side, _ in sides)
    heels = heels[heels >= (0 if is_even else _TO_WINDWARD_DEG)]
    columns = {
        f"{side.title}, for {use}: GZ (m)": [side.curve.at(heel) for heel in heels]
        for side, use in sides
    }
    note = "The tests read each curve as straight between its points."
    note += " To windward, GZ(−φ) is −GZ(φ)." * (is_even and not design.sailing)
    return Table("levers", "Righting levers", {"heel_deg": heels, **columns}, note, "not needed")


def formulas(design: Design, shown: OptionResult | None) -> Table:
    """The formulas of the tests behind the checks. One that was done on the boat has none."""
    findings = [each for each in shown.findings if each.check.note != "By test."] if shown else []
    steps = {key for each in findings for key in each.workings}
    circumstances = {
        *(each.check.name.split(",")[0] for each in findings if each.check.sense),
        shown.category if shown else "",
        str(design.spec.edition),
        "sail" if design.sailing else "motor",
        design.spec.offset_load_method,
        "Annex A" if "F1" in steps else "simple",
        "by loss of GM" * ("loss_by_gm_pct" in steps),
    }
    return formula_table(criteria.__name__, circumstances, design.unconfirmed)
