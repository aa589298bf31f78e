"""The loadings that the tests derive from the boat's own, and how each floats when heeled."""

from pathlib import Path

import numpy as np

from garboard.errors import ConvergenceError
from garboard.geometry.hull import Hull
from garboard.hydro.criteria.heeling import Heeling
from garboard.hydro.criteria.spec import RecessSpec
from garboard.hydro.flotation import Flotation
from garboard.hydro.loads import Item, Loading
from garboard.hydro.spec import CrewSpec

_ABOVE_SHEER_M = 0.1
_GREATEST_LIST_DEG = 45


def with_crew(hull: Hull, crew: CrewSpec | None, load: Loading, mass_kg: float) -> Loading:
    """The load with more crew: at the crew's centre, or else sitting on deck over the
    boat's own.
    """
    if not mass_kg:
        return load
    if crew and crew.at_m:
        return load.plus(Item("crew", mass_kg, crew.at_m))
    parts, (x, y, z) = hull.parts, load.cog_m
    height = parts.sheer_z_m(float(parts.box_m[:, 0].mean())) + _ABOVE_SHEER_M
    return load.plus(Item("crew", mass_kg, (x, y, max(z, height))))


def with_water(
    hull: Hull, load: Loading, recess: RecessSpec, filling: float, density_kg_m3: float
) -> Loading:
    """The load with a share of a recess full of water, which has a free surface."""
    (sole, top), density = recess.z_m, density_kg_m3
    centre = (sum(recess.x_m) / 2, hull.centreline_y_m, sole + filling * (top - sole) / 2)
    mass, moment = density * filling * recess.capacity_m3, density * recess.inertia_m4
    return load.plus(Item(recess.name, mass, centre, free_surface_kg_m=moment if mass else 0))


def heeling(flotation: Flotation, heels_deg: np.ndarray) -> Heeling:
    """GZ and the waterplane at each heel, with free trim."""
    curve = flotation.curve(heels_deg)
    return Heeling(curve.heel_deg, curve.gz_m, curve.normal, curve.offset_m)


def at_rest(afloat: Flotation, source: Path) -> tuple[np.ndarray, float]:
    """The waterplane, with any list or loll. A boat that capsizes is held upright."""
    state = afloat.at_rest
    if state is None or abs(state.heel_deg) > _GREATEST_LIST_DEG:
        state = afloat.upright
    if state is None:
        raise ConvergenceError(
            f'{source}: in "{afloat.load.name}" the boat stands on end. '
            "Check its centre of gravity."
        )
    return state.normal, state.offset_m
