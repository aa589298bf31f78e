"""The wind and turning levers that the HSC Code sets against a craft's righting levers."""

from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.geometry.areas import boat_profile
from garboard.hydro.criteria.shape import hull_spacing_m
from garboard.hydro.criteria.spec import WindageSpec
from garboard.hydro.damage.hsc import Craft
from garboard.hydro.flotation import Flotation
from garboard.hydro.spec import HscSpec


def measure_craft(
    intact: Flotation,
    spec: HscSpec,
    windage: WindageSpec | None,
    speed_kn: float | None,
    openings_known: bool,
) -> Craft:
    """The craft as the criteria take it, upright in one loading condition.

    Both levers are taken about half the draught. Without `windage`, or without a speed and a
    turning radius, that lever is not known.
    """
    hull, state = intact.hull, intact.upright or intact.settled()
    draft = sum(state.drafts_m(hull)) / 2
    windage_m3 = turning_m = None
    if windage:
        above = boat_profile(hull, state.normal, state.offset_m, windage.profiles_m).above
        height = windage.height_m or above.height_m
        windage_m3 = (windage.area_m2 or above.area_m2) * (height + draft / 2)
    if spec.turning_radius_m and speed_kn:
        lever = intact.load.cog_m[2] - hull.baseline_z_m - draft / 2
        turning_m = (speed_kn * KNOT_M_S) ** 2 * lever / (GRAVITY_M_S2 * spec.turning_radius_m)
    multihull = hull_spacing_m(hull, hull.baseline_z_m + draft) > 0
    return Craft(spec, intact.load.mass_kg, multihull, windage_m3, turning_m, openings_known)
