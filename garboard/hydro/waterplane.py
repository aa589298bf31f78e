"""True up in a heeled boat, and the level at which a closed mesh holds a volume."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.lazy import LazyModule
from garboard.geometry.mesh import Mesh

if TYPE_CHECKING:
    from garboard.hydro import solver
else:  # numba is slow to load, and `inspect` never floats the boat
    solver = LazyModule("garboard.hydro.solver")

NO_SPACES = (np.empty((0, 10)), np.empty((0, 23)), np.empty((0, 3), int), np.empty(0, int))


def vertical(heel_rad: ArrayLike, trim_rad: ArrayLike) -> np.ndarray:
    """True up in the boat's axes, for heel to starboard and trim by the stern."""
    level = np.cos(trim_rad)
    return np.array([np.sin(trim_rad), level * np.sin(heel_rad), level * np.cos(heel_rad)]).T


def level_holding(mesh: Mesh, volume_m3: float, heel_deg: float = 0, trim_deg: float = 0) -> float:
    """The offset of the plane below which a closed mesh holds this volume."""
    tree, angles = mesh.tree, np.radians([heel_deg, trim_deg])
    arrays, solid = (tree.triangles, tree.nodes, tree.links), np.array([0, 0, 0, volume_m3], float)
    empty = (*NO_SPACES, np.empty((0, 6)))
    row = solver.solve_heels(arrays, empty, solid, angles[:1], angles[1], np.zeros(2))[0]
    return float(row[solver.LEVEL] + vertical(*angles) @ tree.centre)
