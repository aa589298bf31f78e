"""The wind, roll and turning that the HSC Code sets against a craft's righting levers."""

from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.hydro.criteria import contradictions, shape
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.criteria.openings import Openings
from garboard.hydro.damage.craft import Craft
from garboard.hydro.flotation import Flotation
from garboard.hydro.spec import HscSpec


def measure_craft(
    intact: Flotation,
    lightest: Flotation,
    spec: HscSpec,
    inputs: CategoryInputs,
    openings: Openings,
) -> Craft:
    """The craft as the criteria take it, upright in the condition `intact`.

    Levers are taken about half the draught. A multihull's windage is that of the `lightest`
    service condition (annex 7, 1.3). Without a speed and a radius, the turning lever is not known.
    """
    hull, (plane, draft) = intact.hull, _upright(intact)
    multihull = shape.hull_spacing_m(hull, hull.baseline_z_m + draft) > 0
    exposed, least_draft = _upright(lightest) if multihull else (plane, draft)
    area, height, _ = shape.windage(hull, exposed, inputs.windage)
    turning_m = None
    if spec.turning_radius_m and inputs.speed_kn:
        lever = intact.load.cog_m[2] - hull.baseline_z_m - draft / 2
        speed = inputs.speed_kn * KNOT_M_S
        turning_m = speed**2 * lever / (GRAVITY_M_S2 * spec.turning_radius_m)
    return Craft(
        spec=spec,
        mass_kg=intact.load.mass_kg,
        multihull=multihull,
        windage_m3=area * (height + least_draft / 2),
        turning_lever_m=turning_m,
        has_speed=inputs.speed_kn is not None,
        has_windage=inputs.windage is not None,
        form=shape.rolling_form(hull, plane, intact.load.cog_m[2], inputs.stability),
        unknown_openings=openings.unknown,
        unknown=(
            *openings.deckhouse,
            *contradictions.impossible_loads(inputs, hull, [intact.load]),
        ),
    )


def _upright(afloat: Flotation) -> tuple[shape.Plane, float]:
    state = afloat.upright or afloat.settled()
    return (state.normal, state.offset_m), sum(state.drafts_m(afloat.hull)) / 2
