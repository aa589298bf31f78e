"""Typed loads and dimensions, set against each other and against the hull.

Each function gives the inputs that are wanted in place of what does not count, and warns of why.
"""

import math
from collections.abc import Iterable, Iterator, Mapping

from garboard.errors import assume, warn
from garboard.geometry.hull import Hull
from garboard.hydro.conditions import PERSON_KG, minimum_crew_kg
from garboard.hydro.criteria.inputs import CategoryInputs, is_sailing
from garboard.hydro.criteria.shape import sheer_amidships_z_m
from garboard.hydro.criteria.spec import RigSpec, StabilitySpec
from garboard.hydro.criteria.wanted import CREW
from garboard.hydro.loads import Loading

_ROUNDING = 0.002  # of a condition's mass: weight sheets are rounded to about this
# A typed LH or BH may differ from the measured by a platform or bulwark, but not by more.
_SIZE_TOLERANCE = 0.15
# Nominal and true sail areas differ by roach and overlap, but not by more than this.
_LEAST_SAIL_SHARE = 0.65
# Of the depth from keel to sheer. Even a bulb of four fifths of the mass leaves G higher, so a G
# this low is a height that was left at zero, or one measured from the waterline.
_LOWEST_G = 0.1
_LIGHTEST_LIQUID_KG_M3 = 70  # hydrogen; water in lb/ft³, and any specific gravity, is less
_PERSON_BREADTH_M = 0.5
_HIGHEST_OPENING = 0.5  # of LH, for the lowest opening above the water


def heavier_than_maximum(masses_kg: Mapping[str, float], maximum: str) -> Iterator[str]:
    """No condition may outweigh the one that stands for the maximum load."""
    for name, mass in masses_kg.items():
        if mass > masses_kg[maximum] * (1 + _ROUNDING):
            warn(
                f'The condition "{name}" is {mass - masses_kg[maximum]:,.0f} kg heavier than '
                f'"{maximum}", so that is not the maximum load. Set stability.conditions.maximum '
                f'= "{name}", or take that condition out.'
            )
            yield f'a maximum load as heavy as "{name}"'


def crew_not_aboard(
    inputs: CategoryInputs,
    masses_kg: Mapping[str, float],
    least: str,
    crewed: str,
    length_m: float,
) -> Iterator[str]:
    """A condition with the whole crew must outweigh the `least` by the rest of the crew."""
    if (crew := inputs.crew) is None or crewed == least:
        return
    minimum = minimum_crew_kg(length_m) if crew.minimum_kg is None else crew.minimum_kg
    rest, found = PERSON_KG * crew.limit - minimum, masses_kg[crewed] - masses_kg[least]
    if found < rest - _ROUNDING * masses_kg[crewed]:
        warn(
            f'"{crewed}" weighs {found:,.0f} kg more than "{least}", but the rest of a crew of '
            f'{crew.limit} weighs {rest:,.0f} kg. Add them to the items of "{crewed}".'
        )
        yield f'the whole crew in "{crewed}"'


def nobody_aboard(inputs: CategoryInputs) -> Iterator[str]:
    """A crew limit of zero would pass every test of the crew's weight."""
    if inputs.crew and not inputs.crew.limit:
        warn("crew.limit is 0, so no one is aboard. Give the most people that the boat may carry.")
        yield "a crew.limit of one or more"


def crew_unknown(inputs: CategoryInputs, hull: Hull, maximum: Loading) -> Iterator[str]:
    """There must be a crew, and their centre must be on the boat."""
    if inputs.crew is None and not any(i.tag == "crew" and i.mass_kg for i in maximum.items):
        yield CREW
    yield from nobody_aboard(inputs)
    if inputs.crew and inputs.crew.at_m:
        (x, _, z), ((aft, _, bottom), (fwd, _, _)) = inputs.crew.at_m, hull.parts.box_m
        if not (aft <= x <= fwd and z > bottom):
            warn(
                f"crew.at_m = {list(inputs.crew.at_m)} is not in the boat. Give it in metres, in "
                "the hull's own axes."
            )
            yield "crew.at_m within the boat"


def wrong_size(inputs: CategoryInputs, hull: Hull) -> Iterator[str]:
    """A typed length or beam must be near the hull's."""
    for key in ("length_hull_m", "beam_hull_m"):
        typed, measured = getattr(inputs.particulars, key, None), getattr(hull, key)
        if typed and abs(typed / measured - 1) > _SIZE_TOLERANCE:
            warn(
                f"particulars.{key} is {typed:g}, but the hull measures {measured:.2f} m. Correct "
                "it, or the hull's units, or name what is not hull under [hull.parts]."
            )
            yield f"a particulars.{key} that agrees with the hull"


def wrong_sails(rig: RigSpec | None) -> Iterator[str]:
    """Areas that describe the same sails must be near each other."""
    if rig is None:
        return
    whole = max(rig.sail_area_m2, (rig.main_m2 or 0) + (rig.jib_m2 or 0))
    for key in ("sail_area_m2", "profile_area_m2"):
        if (typed := getattr(rig, key)) and typed < _LEAST_SAIL_SHARE * whole:
            warn(
                f"rig.{key} is {typed:g}, but the sails come to {whole:g} m². Correct one of them."
            )
            yield f"a rig.{key} that agrees with the sails"


def lowest_g_z_m(hull: Hull, sailing: bool) -> float:
    """The lowest z at which a boat's G can be; -inf for a sailing boat with no keel drawn."""
    if sailing and not any(foil.role == "keel" for foil in hull.parts.foils):
        return -math.inf
    bottom = float(hull.mesh.bounds[0, 2])
    return bottom + _LOWEST_G * (sheer_amidships_z_m(hull) - bottom)


def impossible_loads(inputs: CategoryInputs, hull: Hull, loads: Iterable[Loading]) -> Iterator[str]:
    """G cannot be under the boat or in her very bottom, and a tank cannot hold a gas."""
    loads = list(loads)
    lowest, bottom = min(loads, key=lambda load: load.cog_m[2]), float(hull.mesh.bounds[0, 2])
    where = f'In "{lowest.name}", G is at z = {lowest.cog_m[2]:.2f} m'
    if lowest.cog_m[2] < lowest_g_z_m(hull, is_sailing(inputs.craft, inputs.rig)):
        place = "under the whole boat" if lowest.cog_m[2] < bottom else "in the very bottom"
        warn(
            f"{where}, {place}. Give the centres in the hull's own axes, with z up."
            + ("" if inputs.craft else ' If her ballast keel is not drawn, set craft = "sail".')
        )
        yield "a centre of gravity within the boat"
    elif lowest.cog_m[2] < bottom:
        assume("G is under the hull, so the boat has a ballast keel that is not drawn (craft).")
    densities = {q.name: q.tank.density_kg_m3 for load in loads for q in load.liquids}
    for name, density in densities.items():
        if density < _LIGHTEST_LIQUID_KG_M3:
            warn(
                f'The tank "{name}" has density_kg_m3 = {density:g}, which is lighter than any '
                "liquid. Give it in kg/m³: diesel is 840."
            )
            yield f'the density of a liquid in the tank "{name}"'


def impossible_places(spec: StabilitySpec, length_m: float) -> Iterator[str]:
    """The crew must have room to stand, and a typed height must fit on the boat."""
    widest = max((area.breadth_m for area in spec.crew_areas), default=math.inf)
    if widest < _PERSON_BREADTH_M:
        warn(
            f"The widest of stability.crew_areas is {widest:g} m, too narrow for one person. Give "
            "breadth_m across the boat, between the outermost places where people may be."
        )
        yield "a stability.crew_areas that people can stand in"
    test = spec.tests.offset_load
    heights = {
        "downflooding_height_m": spec.downflooding_height_m,
        "tests.offset_load.freeboard_m": test.freeboard_m if test else None,
    }
    for key, height in heights.items():
        if height and height > _HIGHEST_OPENING * length_m:
            warn(
                f"stability.{key} is {height:g}, on a boat {length_m:.1f} m long. Give it in "
                "metres, from the water."
            )
            yield f"a stability.{key} that fits the boat"
