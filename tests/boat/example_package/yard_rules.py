"""One yard's own study and stability criterion."""

import garboard
from garboard import Boat, Check, Result, Table
from garboard.boat.registry import lacks_load

COVERAGE_M2_PER_L = 10.0


@garboard.study("Antifouling", lacks=lacks_load)
def antifouling(boat: Boat, *, coats: int = 2) -> Result:
    """Paint for the bottom, in the heaviest condition.

    Parameters
    ----------
    coats
        How many coats go on.
    """
    afloat = boat.floating()
    area_m2 = boat.hull.tree.cut(afloat.normal, afloat.offset_m).wetted_area
    paint_l = coats * area_m2 / COVERAGE_M2_PER_L
    values = {"wetted_area_m2": area_m2, "paint_l": paint_l}
    return Result(
        summary=f"{coats} coats take {paint_l:.1f} L.",
        values=values,
        tables=[Table.from_values("paint", "Paint", values)],
        checks=[Check.at_most("Paint from one drum", paint_l, 20, unit="L")],
    )


@garboard.criterion
def stiff_enough(condition) -> Check:
    return Check.at_least("Yard's least GM", condition.gm_m, 1.0, unit="m", advice="Lower G.")
