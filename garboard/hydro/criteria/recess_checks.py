"""Typed cockpits and wells, set against the hull and its waterline.

A declaration that these contradict does not count, and is a warning.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from garboard.errors import warn
from garboard.geometry.hull import Hull
from garboard.hydro.criteria import shape
from garboard.hydro.criteria.shape import Plane
from garboard.hydro.criteria.spec import RecessSpec, StabilitySpec
from garboard.hydro.criteria.unconfirmed import UNCONFIRMED
from garboard.hydro.criteria.wanted import RECESSES
from garboard.hydro.edges import NamedPoints

# A box is a rough model of a cockpit with seats, so only a shortfall beyond this contradicts it.
_LEAST_SHARE_OF_DRAWN = 0.6
# The deepest recess that each exemption covers: over its own breadth, and over the hull's beam.
_SHALLOW, _LOW_BULWARK = 0.03, 1 / 8


class Recesses(NamedTuple):
    """The recesses as they count.

    `undrained` are those that hold their water, and `too_large` says that together they exceed
    what a fully enclosed boat may have. `unknown` names the input if the list is absent or short.
    """

    listed: tuple[RecessSpec, ...]
    undrained: tuple[RecessSpec, ...]
    too_large: bool
    unknown: tuple[str, ...]


def undrained(spec: StabilitySpec, recesses: Sequence[RecessSpec]) -> tuple[RecessSpec, ...]:
    """Those that are not quick-draining, nor exempt, nor have the drains that exempt a recess."""

    def drains(recess: RecessSpec) -> bool:
        least = spec.overrides.get(recess.drains_key, UNCONFIRMED[recess.drains_key].value)
        return recess.drain_area_m2 >= least * recess.capacity_m3

    return tuple(r for r in recesses if not (r.quick_draining or r.exempt or drains(r)))


def allowed_undrained_m3(
    spec: StabilitySpec, length_m: float, beam_m: float, freeboard_m: float
) -> float:
    """The volume of undrained recesses that a fully enclosed boat may have: LH BH FM / 40."""
    key = "undrained_recess_divisor"
    return length_m * beam_m * freeboard_m / spec.overrides.get(key, UNCONFIRMED[key].value)


def credible_recesses(
    spec: StabilitySpec, hull: Hull, loaded: Callable[[], Plane | None]
) -> Recesses:
    """The typed recesses, less the claims that the hull and the `loaded` waterplane refute."""
    plane = loaded() if spec.recesses else None
    listed = tuple(_credible(recess, hull, plane) for recess in spec.recesses or ())
    holding, allowed = undrained(spec, listed), math.inf
    if plane:
        freeboard = min(shape.freeboard_m(hull, plane), spec.freeboard_m or math.inf)
        allowed = allowed_undrained_m3(spec, hull.length_hull_m, hull.beam_hull_m, freeboard)
    whole = spec.recesses is not None and _covers_what_is_drawn(listed, spec, hull)
    too_large = sum(recess.capacity_m3 for recess in holding) > allowed
    return Recesses(listed, holding, too_large, () if whole else (RECESSES,))


def _credible(recess: RecessSpec, hull: Hull, plane: Plane | None) -> RecessSpec:
    sole, rim = recess.z_m
    deepest = {
        "shallow": _SHALLOW * recess.breadth_m,
        "low bulwark": _LOW_BULWARK * hull.beam_hull_m,
    }
    if recess.exempt and rim - sole > deepest[recess.exempt] + 1e-6:
        warn(
            f'The recess "{recess.name}" is {rim - sole:.2f} m deep, and exempt = '
            f'"{recess.exempt}" covers {deepest[recess.exempt]:.2f} m, so that does not count. '
            "Correct z_m, or take out exempt."
        )
        recess = recess.model_copy(update={"exempt": None})
    if plane and (recess.quick_draining or recess.drain_area_m2):
        water = shape.water_z_m(hull, plane, sum(recess.x_m) / 2)
        if sole < water:
            warn(
                f'The sole of the recess "{recess.name}" is {water - sole:.2f} m below the loaded '
                "waterline, so it is not counted as draining. Raise it, or correct z_m."
            )
            recess = recess.model_copy(update={"quick_draining": False, "drain_area_m2": 0.0})
    return recess


def _covers_what_is_drawn(listed: Sequence[RecessSpec], spec: StabilitySpec, hull: Hull) -> bool:
    # In an open boat, what was drawn as a recess is the inside of the boat.
    if spec.deck in ("open", "partial") or not any(p.role == "recess" for p in hull.parts.listed):
        return True
    typed, drawn = sum(recess.capacity_m3 for recess in listed), shape.covered_recess_m3(hull)
    if listed and typed >= _LEAST_SHARE_OF_DRAWN * drawn:
        return True
    size = f" of {drawn:.2f} m³" if drawn else ""
    warn(
        f"The hull is drawn with a cockpit or well{size}, but stability.recesses lists "
        f"{f'{typed:.2f} m³' if listed else 'none'}, so the list does not count. Complete it."
    )
    return False


def coamings(recesses: Sequence[RecessSpec], hull: Hull) -> NamedPoints:
    """The four corners of each recess's rim."""
    corners = [
        (recess.name, (x, hull.centreline_y_m + side * recess.breadth_m / 2, recess.z_m[1]))
        for recess in recesses
        for x in recess.x_m
        for side in (1, -1)
    ]
    return NamedPoints([name for name, _ in corners], np.reshape([p for _, p in corners], (-1, 3)))
