"""Typed loads and dimensions, set against each other and against the hull.

Each function gives the inputs that are wanted in place of what does not count, and warns of why.
"""

from collections.abc import Iterable, Iterator, Mapping

from garboard.errors import warn
from garboard.geometry.hull import Hull
from garboard.hydro.conditions import PERSON_KG, minimum_crew_kg
from garboard.hydro.criteria.inputs import CategoryInputs
from garboard.hydro.criteria.spec import RigSpec
from garboard.hydro.criteria.wanted import CREW
from garboard.hydro.loads import Loading

_ROUNDING = 0.002  # of a condition's mass: weight sheets are rounded to about this
# A typed LH or BH may differ from the measured by a platform or bulwark, but not by more.
_SIZE_TOLERANCE = 0.15
# Nominal and true sail areas differ by roach and overlap, but not by more than this.
_LEAST_SAIL_SHARE = 0.65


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


def crew_unknown(inputs: CategoryInputs, hull: Hull, maximum: Loading) -> Iterator[str]:
    """There must be a crew, and their centre must be on the boat."""
    if inputs.crew is None and not any(i.tag == "crew" and i.mass_kg for i in maximum.items):
        yield CREW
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


def g_under_the_hull(inputs: CategoryInputs, hull: Hull, loads: Iterable[Loading]) -> Iterator[str]:
    """G cannot be below the boat, unless she is a sailing boat whose keel was not drawn."""
    if inputs.craft != "motor" and not any(foil.role == "keel" for foil in hull.parts.foils):
        return
    bottom = float(hull.mesh.bounds[0, 2])
    if lowest := next((load for load in loads if load.cog_m[2] < bottom), None):
        warn(
            f'In "{lowest.name}", G is at z = {lowest.cog_m[2]:.2f} m, under the whole boat. Give '
            "the centres in the hull's own axes, with z up."
        )
        yield "a centre of gravity within the boat"
