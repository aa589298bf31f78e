"""Still-water shear force and bending moment."""

from dataclasses import dataclass

import numpy as np

from garboard.core.units import GRAVITY_M_S2
from garboard.geometry.mesh import Mesh
from garboard.hydro.flotation import Equilibrium, Flotation
from garboard.hydro.loads import Item
from garboard.hydro.waterplane import level_holding

_CUTS = 101


@dataclass(frozen=True, eq=False)
class StillWaterLoads:
    """Shear force and bending moment along the hull.

    Shear is weight less buoyancy aft of each x. A positive moment hogs the hull.
    """

    x_m: np.ndarray
    shear_n: np.ndarray
    moment_nm: np.ndarray


def still_water_loads(flotation: Flotation, state: Equilibrium) -> StillWaterLoads:
    """The hull girder's loads for an intact boat. An item with no `x_m` is a point load."""
    hull, load, up = flotation.hull, flotation.load, state.normal
    (aft, _, bottom), (fwd, _, top) = hull.mesh.bounds
    ends = [aft, fwd, *(x for item in load.items for x in item.x_m or item.at_m[:1])]
    hair = 1e-9 * hull.length_m
    points = [item.at_m[0] + side for item in load.items if not item.x_m for side in (-hair, hair)]
    x = np.unique(np.r_[np.linspace(min(ends) - hair, max(ends) + hair, _CUTS), points[:400]])
    sums = -flotation.density_kg_m3 * _below(hull.mesh, up, state.offset_m, x)
    for item in load.items:
        sums += _of_item(item, x)
    for liquid in load.liquids:
        mesh = liquid.tank.compartment.mesh
        angles = (state.heel_deg, state.trim_deg) if load.free_surface == "shift" else (0, 0)
        level = level_holding(mesh, liquid.fill * mesh.volume, *angles)
        density = liquid.mass_kg / (liquid.fill * mesh.volume)
        sums += density * _below(mesh, up if any(angles) else np.eye(3)[2], level, x)
    # Levers are horizontal, from each section at half depth, so that a trimmed hull closes too.
    ahead = np.eye(3)[0] - up[0] * up
    ahead /= np.linalg.norm(ahead)
    section = np.c_[x, np.full((len(x), 2), (hull.centreline_y_m, (bottom + top) / 2))]
    moment = sums[:, 0] * (section @ ahead) - sums[:, 1:] @ ahead
    return StillWaterLoads(x, GRAVITY_M_S2 * sums[:, 0], GRAVITY_M_S2 * moment)


def _below(mesh: Mesh, up: np.ndarray, level: float, x: np.ndarray) -> np.ndarray:
    """(x, 4): the volume under a plane and aft of each x, and its three moments."""
    tree = Mesh.from_manifold(mesh.to_manifold().trim_by_plane(-up, -level)).tree
    cuts = (tree.cut((1, 0, 0), at) for at in x)
    return np.array([cut.volume * np.r_[1, cut.centroid] for cut in cuts])


def _of_item(item: Item, x: np.ndarray) -> np.ndarray:
    """A spread item is a trapezium with the item's centre, or a triangle if that is near an end."""
    centre, y, z = item.at_m
    if item.x_m is None or not item.x_m[0] < centre < item.x_m[1]:
        return item.mass_kg * np.outer(x > centre, (1, centre, y, z))
    aft, fwd = item.x_m
    aft, fwd = max(aft, fwd - 3 * (fwd - centre)), min(fwd, aft + 3 * (centre - aft))
    t, lean = ((x - aft) / (fwd - aft)).clip(0, 1), 12 * ((centre - aft) / (fwd - aft) - 0.5)
    share = t + lean * (t * t - t) / 2
    moment = aft * share + (fwd - aft) * (t * t / 2 + lean * (t**3 / 3 - t * t / 4))
    return item.mass_kg * np.c_[share, moment, share * y, share * z]
