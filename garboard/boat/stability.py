"""From a `Boat` to what the stability criteria of `hydro` take: ISO 12217 and the HSC Code."""

from garboard.boat.boat import Boat
from garboard.errors import MissingDataError
from garboard.hydro.criteria import measure
from garboard.hydro.criteria.design import Design, Sides
from garboard.hydro.criteria.from_hull import HullConditions
from garboard.hydro.criteria.from_tables import TabulatedConditions
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.damage.heeling_levers import measure_craft
from garboard.hydro.damage.hsc import Craft
from garboard.hydro.flotation import Flotation

LACKS_HSC = "the HSC Code is not asked for. Add an [hsc] table."


def iso_design(boat: Boat) -> Design:
    """The boat's figures for ISO 12217, from its hull or else from its GZ tables."""
    return measure.measure_design(_inputs(boat), _conditions(boat))


def every_condition(boat: Boat) -> list[Sides]:
    """Each loading condition, heeled to 180° towards both sides."""
    return measure.every_condition(_conditions(boat))


def _inputs(boat: Boat) -> CategoryInputs:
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
    )


def _conditions(boat: Boat) -> HullConditions | TabulatedConditions:
    def find() -> HullConditions | TabulatedConditions:
        if boat.spec.stability.curves:
            return TabulatedConditions(_inputs(boat), boat.particulars, boat.path)
        return HullConditions(_inputs(boat), boat.hull, boat.conditions, boat.flotation)

    return boat.once("iso conditions", find)


def unconfirmed_loads(boat: Boat) -> dict[str, str]:
    """By the name of a derived condition, the unconfirmed default that it rests on."""
    masses, crew = boat.spec.masses, boat.spec.crew
    if masses is None or boat.spec.stability.curves:
        return {}
    found = {}
    if crew is None or crew.minimum_kg is None:
        found["minimum operating"] = "The minimum crew's mass (set crew.minimum_kg to override)"
    has_provisions = any(item.tag == "provisions" for item in boat.condition("maximum").items)
    if has_provisions and "arrival_provisions" not in masses.model_fields_set:
        found["loaded arrival"] = (
            f"Provisions left on arrival = {masses.arrival_provisions:g} "
            "(set masses.arrival_provisions to override)"
        )
    return found


def hsc_loads(boat: Boat) -> list[Flotation]:
    """The boat afloat in each condition that [hsc] names, or else in all."""
    names = (boat.spec.hsc and boat.spec.hsc.conditions) or boat.conditions
    return [boat.flotation(name) for name in names]


def hsc_craft(boat: Boat, intact: Flotation) -> Craft:
    """What the HSC Code's criteria need to know of the boat, in one intact condition."""
    if (spec := boat.spec.hsc) is None:
        raise MissingDataError(f"{boat.source}: {LACKS_HSC}")
    known = bool(boat.spec.openings or boat.spec.stability.declared.openings_identified)
    return measure_craft(intact, spec, boat.spec.windage, boat.spec.speed_kn, known)
