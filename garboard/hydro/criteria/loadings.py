"""The loadings that the tests derive from the boat's own, and how each floats when heeled."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from garboard.errors import BoatFileError, ConvergenceError, suggest
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.hydro.criteria.heeling import Heeling
from garboard.hydro.criteria.shape import sheer_amidships_z_m
from garboard.hydro.criteria.spec import RecessSpec
from garboard.hydro.flotation import Flotation
from garboard.hydro.loads import Item, Loading, Tank
from garboard.hydro.spec import CrewSpec

FULL = 0.95  # the filling of a tank at the maximum load
_ABOVE_SHEER_M = 0.1
_GREATEST_LIST_DEG = 45


def with_crew(hull: Hull, crew: CrewSpec | None, load: Loading, mass_kg: float) -> Loading:
    """The load with more crew: at the crew's centre, or else sitting on deck over G."""
    if not mass_kg:
        return load
    if crew and crew.at_m:
        return load.plus(Item("crew", mass_kg, crew.at_m))
    (x, y, z), height = load.cog_m, sheer_amidships_z_m(hull) + _ABOVE_SHEER_M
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


def with_tanks_full(load: Loading, tanks: Mapping[str, Tank]) -> Loading:
    """The load with every tank but ballast as full as the maximum load asks; itself if they are."""
    liquids = {liquid.name: liquid for liquid in load.liquids}
    short = [
        name
        for name, tank in tanks.items()
        if tank.tag != "ballast" and (name not in liquids or liquids[name].fill < FULL - 1e-6)
    ]
    if not short:
        return load
    return load.holding((liquids | {name: tanks[name].filled(FULL) for name in short}).values())


def with_tanks_at(load: Loading, tanks: Iterable[Tank], fill: float) -> Loading:
    """The load with every tank at one filling."""
    return load.holding(tank.filled(fill) for tank in tanks)


def linked(tanks: Mapping[str, Tank], links: Iterable[Sequence[str]], source: Path) -> list[Tank]:
    """The tanks, with each group that is cross-connected joined into one."""
    left, joined = dict(tanks), []
    for names in links:
        group = []
        for name in names:
            if name not in left:
                cure = "List it once." if name in tanks else suggest(name, tanks)
                raise BoatFileError(
                    f'{source}: stability.linked_tanks: there is no tank "{name}" to link. {cure}'
                )
            group.append(left.pop(name))
        solids = [tank.compartment.mesh.to_manifold() for tank in group]
        whole = replace(group[0].compartment, mesh=Mesh.from_manifold(sum(solids[1:], solids[0])))
        joined.append(Tank(whole, group[0].density_kg_m3, group[0].tag))
    return [*left.values(), *joined]
