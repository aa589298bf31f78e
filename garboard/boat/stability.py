"""From a `Boat` to what the stability criteria of `hydro` take: ISO 12217 and the HSC Code."""

from dataclasses import replace

from garboard.boat.assumptions import (
    assume_crew_areas,
    assume_overrides,
    assume_verdict,
    assume_windage,
)
from garboard.boat.boat import Boat
from garboard.boat.openings import category_inputs, openings_with, watertight
from garboard.core.defaults import assume_defaults
from garboard.core.phrases import listed
from garboard.errors import MissingDataError, assume, collect_assumptions, collect_warnings
from garboard.hydro.criteria import contradictions, measure
from garboard.hydro.criteria.condition import Sides
from garboard.hydro.criteria.curve import RightingCurve
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.from_hull import HullConditions
from garboard.hydro.criteria.from_tables import TabulatedConditions
from garboard.hydro.criteria.inputs import CategoryInputs, is_sailing
from garboard.hydro.criteria.openings import Openings
from garboard.hydro.criteria.unconfirmed import UNCONFIRMED as ISO_VALUES
from garboard.hydro.criteria.vessel import Vessel
from garboard.hydro.criteria.wanted import DECK, RECESSES, WINDAGE
from garboard.hydro.damage.craft import UNCONFIRMED as HSC_VALUES
from garboard.hydro.damage.craft import Craft
from garboard.hydro.damage.heeling_levers import measure_craft
from garboard.hydro.flotation import Flotation
from garboard.hydro.loads import Loading

LACKS_HSC = "the HSC Code is not asked for. Add an [hsc] table."


def iso_design(boat: Boat) -> Design:
    """The boat's figures for ISO 12217, from its hull or else from its GZ tables."""
    design = measure.measure_design(category_inputs(boat), _conditions(boat))
    _assume_for_iso(boat, design)
    if boat.spec.stability.deck or boat.spec.stability.curves:
        return design
    # A closed solid does not show that the boat is decked, so the worst is that it is open.
    with collect_warnings(), collect_assumptions():
        undecked = boat.spec.stability.model_copy(update={"deck": "open"})
        inputs = replace(category_inputs(boat), stability=undecked)
        worst = measure.measure_design(
            inputs, _from_hull(boat, inputs, openings_with(boat, inputs))
        )
    return replace(design, worst_cases={DECK: worst})


def _assume_for_iso(boat: Boat, design: Design) -> None:
    spec = boat.spec
    if not spec.stability.curves:
        assume_verdict(boat)
        if spec.crew and spec.masses and spec.crew.helm_m is None:
            assume("The minimum crew is where the whole crew is (crew.helm_m).")
        if spec.crew and spec.crew.minimum_kg is None:
            assume("The minimum crew is one, two or three persons, by length (crew.minimum_kg).")
    if not spec.conditions and not spec.stability.curves:
        assume("The boat is loaded only as [masses] says ([[conditions]]).")
    methods = ["edition", "downflooding_method"]
    if not design.sailing:
        methods += ["offset_load_method", "wind_moment"]
        assume_windage(boat)
        assume_crew_areas(boat, design.beam_m)
        if spec.rig is None:
            assume("The boat sets no sail ([rig]).")
        if any("narrow_side_decks" not in a.model_fields_set for a in spec.stability.crew_areas):
            assume("No crew area has side decks under 0.4 m wide (narrow_side_decks).")
    assume_defaults(spec.stability, "stability", *methods)
    assume_overrides(spec.stability.overrides, ISO_VALUES, "stability.overrides")
    for key, name in spec.stability.conditions:
        if isinstance(name, str) and name.lower() != (role := key.replace("_", " ")):
            assume(f'"{name}" is the standard\'s {role} condition (stability.conditions.{key}).')
    if spec.stability.option is None:
        assume("Each category is tried by every option (stability.option).")
    if "tests" not in spec.stability.model_fields_set:
        assume("No physical test replaces a calculation ([stability.tests]).")


def impossible_load(boat: Boat, load: Loading) -> tuple[str, ...]:
    """The inputs wanted before a pass may rest on this load."""
    return tuple(contradictions.impossible_loads(category_inputs(boat), boat.hull, [load]))


def every_condition(boat: Boat) -> list[Sides]:
    """Each loading condition, heeled to 180° towards both sides."""

    def find() -> list[Sides]:
        source = _conditions(boat)
        heaviest = max(source.masses_kg, key=source.masses_kg.__getitem__)
        if isinstance(source, TabulatedConditions):
            return [source.in_full(n, vessel(boat), n == heaviest) for n in source.masses_kg]
        return [heeled(boat, load, name == heaviest) for name, load in boat.conditions.items()]

    return boat.once("every condition", find)


def heeled(boat: Boat, load: Loading, fully_loaded: bool) -> Sides:
    """The hull under any load, as a criterion is given it."""
    source = _from_hull(boat, category_inputs(boat), watertight(boat))
    return source.in_full(load, vessel(boat), fully_loaded)


def vessel(boat: Boat) -> Vessel:
    """The boat's size, kind and service."""
    return boat.once("vessel", lambda: _vessel(boat))


def _vessel(boat: Boat) -> Vessel:
    spec, source = boat.spec, _conditions(boat)
    own, heaviest = spec.stability, max(source.masses_kg, key=source.masses_kg.__getitem__)
    (length, beam), spacing = source.size_m(), source.hull_spacing_m(heaviest)
    decked, cargo_kg = None if own.deck is None else own.deck == "enclosed", 0.0
    recesses, unknown_recesses = own.recesses or (), (RECESSES,) * (own.recesses is None)
    hulls, deckhouse = (spec.particulars and spec.particulars.hulls) or 2, tuple[str, ...]()
    if isinstance(source, HullConditions):
        found, hulls = source.watertight, len(boat.hull.parts.demihulls)
        recesses, unknown_recesses = found.recesses.listed, found.recesses.unknown
        decked = not len(boat.hull.open_sheer) if decked is None else decked
        decked, deckhouse = decked and not found.recesses.too_large, found.deckhouse
        cargo_kg = max(
            sum(item.mass_kg for item in load.items if item.tag == "cargo")
            for load in boat.conditions.values()
        )
    return Vessel(
        spec=own,
        rig=spec.rig,
        sailing=is_sailing(spec.craft, spec.rig),
        length_m=length,
        beam_m=beam,
        hulls=hulls if spacing else 1,
        hull_spacing_m=spacing,
        decked=decked,
        recesses=recesses,
        speed_kn=spec.speed_kn,
        persons=spec.crew.limit if spec.crew else None,
        cargo_kg=max(cargo_kg, own.cargo_kg or 0),
        crowding_kg_m=spec.hsc.crowding_kg_m if spec.hsc and spec.hsc.passenger_craft else None,
        unknown_windage=(WINDAGE,) if spec.windage is None and not own.curves else (),
        unknown_recesses=unknown_recesses,
        unknown_deckhouse=deckhouse,
    )


def _from_hull(boat: Boat, inputs: CategoryInputs, openings: Openings) -> HullConditions:
    return HullConditions(inputs, boat.hull, boat.conditions, boat.flotation, boat.tanks, openings)


def tabulated_curves(boat: Boat, name: str) -> list[RightingCurve]:
    """The GZ table of this `name` in [[stability.curves]], towards each side that differs."""
    return [side.curve for side in _conditions(boat).sides(name, 180.0)]


def _conditions(boat: Boat) -> HullConditions | TabulatedConditions:
    def find() -> HullConditions | TabulatedConditions:
        if boat.spec.stability.curves:
            return TabulatedConditions(category_inputs(boat), boat.particulars, boat.path)
        return _from_hull(boat, category_inputs(boat), watertight(boat))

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

    def find() -> Craft:
        in_service = [each for each in hsc_loads(boat) if each.load.name != "light"]
        lightest = min([intact, *in_service], key=lambda each: each.load.mass_kg)
        return measure_craft(intact, lightest, spec, category_inputs(boat), watertight(boat))

    return boat.once(f"hsc craft {intact.load.name}", find)


def assume_for_hsc(boat: Boat, *keys: str) -> None:
    """The defaults of [hsc] that both intact and damaged criteria rest on, and these `keys`."""
    if spec := boat.spec.hsc:
        assume_windage(boat)
        assume_defaults(spec, "hsc", "passenger_craft", "wind_m_s", *keys)
        assume_overrides(spec.overrides, HSC_VALUES, "hsc.overrides")
        if left_out := [n for n in boat.conditions if spec.conditions and n not in spec.conditions]:
            assume(f"The craft is never in service as {listed(left_out)} (hsc.conditions).")
