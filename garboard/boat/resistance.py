"""From a `Boat` to what the resistance methods of `hydro` take: particulars, water and speeds."""

import numpy as np

from garboard.boat.boat import Boat
from garboard.hydro.particulars import Particulars
from garboard.hydro.resistance.curve import SPEED_LIMITS_KN, speed_at_froude
from garboard.hydro.resistance.methods import ResistanceMethods
from garboard.hydro.resistance.spec import ResistanceSpec
from garboard.hydro.resistance.water import Water


def lacks_particulars(boat: Boat) -> str | None:
    """What to add if the boat has no load or no speed to find a resistance for, or else None."""
    spec, typed = boat.spec, boat.spec.particulars
    if not (boat.conditions or (typed and (typed.mass_kg or typed.draft_m))):
        return "there is no load. Add a [[conditions]] table, or [particulars] mass_kg."
    if not (spec.resistance or spec.speed_kn or spec.craft == "sail"):
        return 'there is no speed. Add speed_kn, craft = "sail" or a [resistance] table.'
    return None


def water_of(boat: Boat) -> Water:
    """The density and viscosity of the water that the boat floats in."""
    return Water(boat.spec.water_density_kg_m3, boat.spec.water_viscosity_m2_s)


def methods_of(boat: Boat, particulars: Particulars | None = None) -> ResistanceMethods:
    """The resistance methods, fed from these `particulars` or else from the boat's own."""
    spec = boat.spec.resistance or ResistanceSpec.model_validate({})
    return ResistanceMethods(
        particulars or boat.particulars, spec, water_of(boat), boat.spec.craft == "sail"
    )


def usual_speeds(
    boat: Boat, methods: ResistanceMethods, reach_kn: float | None = None
) -> np.ndarray:
    """The speeds of a curve, in knots.

    They are those typed, or else round ones up to a little past the boat's speed and `reach_kn`.
    A sailing boat's, and those of a boat with no speed, go at least to Fn 0.6.
    """
    if methods.spec.speeds_kn:
        return np.array(methods.spec.speeds_kn)
    speed = max(boat.spec.speed_kn or 0.0, reach_kn or 0.0)
    top = 1.1 * speed
    if not top or methods.sail:
        top = max(top, float(speed_at_froude(0.6, methods.particulars["length_waterline_m"])))
    top = min(top, SPEED_LIMITS_KN[1])
    step = next(step for step in (0.1, 0.25, 0.5, 1, 2, 2.5, 5, 10, 20) if top / step <= 30)
    last = max(top / step, np.ceil(speed / step))
    return step * np.arange(
        np.ceil(min(0.25 * top, boat.spec.speed_kn or top) / step - 1e-9), last + 1e-9
    )
