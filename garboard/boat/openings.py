"""Where water can enter a `Boat`, and the tables of its file that say so."""

from garboard.boat.boat import Boat
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.criteria.openings import Openings
from garboard.hydro.criteria.shape import Plane


def category_inputs(boat: Boat) -> CategoryInputs:
    """The tables of the boat file that the criteria read."""
    spec = boat.spec
    return CategoryInputs(
        source=boat.source,
        craft=spec.craft,
        stability=spec.stability,
        rig=spec.rig,
        windage=spec.windage,
        crew=spec.crew,
        openings=spec.openings,
        particulars=spec.particulars,
        water_density_kg_m3=spec.water_density_kg_m3,
        openings_typed="openings" in spec.model_fields_set,
        speed_kn=spec.speed_kn,
    )


def watertight(boat: Boat) -> Openings:
    """Where water can enter the hull, and what is not known of that."""
    return boat.once("openings", lambda: openings_with(boat, category_inputs(boat)))


def openings_with(boat: Boat, inputs: CategoryInputs) -> Openings:
    """The same, if the boat file's tables were these `inputs`."""

    def loaded() -> Plane | None:
        afloat = boat.flotation() if boat.conditions else None
        state = None if afloat is None or afloat.sinks else afloat.upright
        return (state.normal, state.offset_m) if state else None

    return Openings(inputs, boat.hull, loaded)
