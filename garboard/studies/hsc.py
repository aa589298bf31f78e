"""Intact stability to the High-Speed Craft Code."""

from __future__ import annotations

from garboard.boat.assumptions import assume_verdict
from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_load, study
from garboard.boat.stability import LACKS_HSC, assume_for_hsc, hsc_craft, hsc_loads
from garboard.core.checks import Check, overall
from garboard.core.results import Figure, Result, Table
from garboard.hydro.damage.hsc import EDITION, formulas, intact_checks, windward_roll_deg
from garboard.hydro.damage.righting import StabilityReserve, reserves
from garboard.studies import afloat
from garboard.studies.cases import every_check, worst_of

_PLOTTED = "Righting levers to the weaker side, as far as they count"


@study(
    "HSC Code, intact",
    order=250,
    lacks=lambda boat: lacks_load(boat) if boat.spec.hsc else LACKS_HSC,
    required=lambda boat: bool(boat.spec.hsc),
)
def hsc(boat: Boat) -> Result:
    """The intact criteria of the High-Speed Craft Code, for a monohull or a multihull."""
    assume_verdict(boat)
    assume_for_hsc(boat)
    cases, curves, levers, angles = {}, {}, [], []
    for intact in hsc_loads(boat):
        craft, state = hsc_craft(boat, intact), intact.settled()
        levers.append(
            {
                "condition": intact.load.name,
                "mass_kg": craft.mass_kg,
                "Windage times its lever (m³)": craft.windage_m3,
                "Wind pressure (Pa)": craft.values["intact_wind_pa"],
                "wind_lever_m": craft.wind_lever_m("intact_wind_pa"),
                "crowding_lever_m": craft.crowding_lever_m,
                "turning_lever_m": craft.turning_lever_m,
            }
        )
        checks = [
            Check.holds("Floats upright", not state.capsized, edition=EDITION, advice="Lower G.")
        ]
        if not state.capsized:
            # The wind may come from either side, and the lowest opening be on the high one.
            sides = reserves(intact, state, afloat.openings(boat).at_m, both_sides=True)
            weaker = min(sides, key=lambda side: side.gz_max_m)
            curves[intact.load.name] = weaker.curve.between(0, min(weaker.end_deg, 90))
            gm_m = intact.upright.gmt_m if intact.upright else None
            checks += intact_checks(craft, gm_m, sides)
            roll = {} if craft.multihull else {"roll_deg": windward_roll_deg(craft, gm_m)}
            angles += [{"condition": intact.load.name, **_angles(side), **roll} for side in sides]
        cases[intact.load.name] = checks
    checks = worst_of(cases)
    verdict = {"pass": "are met", "fail": "are not met", "not_assessed": "are not all assessed"}
    return Result(
        summary=f"The intact criteria {verdict[overall(checks)]}.",
        values={"status": overall(checks)},
        tables=[
            every_check(cases),
            Table.from_rows("levers", "Heeling levers", levers).explained("no radius"),
            Table.from_rows("angles", "Angles that set the limits", angles).explained("stays dry"),
            formulas(craft, "Intact"),
        ],
        figures=[Figure.curves("gz", _PLOTTED, "heel_deg", "gz_m", curves)] if curves else [],
        checks=checks,
        notes=[
            "The curves are those at rest. The lift of a hull at speed, and icing, are left out."
        ],
    )


def _angles(side: StabilityReserve) -> dict[str, str | float]:
    return {
        "side": side.side,
        "peak_deg": side.curve.peak(side.vanishing_deg)[0],
        "deck_edge_deg": side.deck_edge_deg,
        "downflooding_deg": side.flooding_deg,
    }
