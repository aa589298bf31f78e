"""A four-node laminated shell, for many elements at once.

Transverse shear is that of MITC4 (Dvorkin and Bathe 1984). The membrane has the incompatible modes
of Taylor, Beresford and Wilson (1976), so that a web bends in its plane without locking, and the
drilling rotation of Hughes and Brezzi (1989). A warped element is tied rigidly to its mean plane.
Each node has three displacements and three rotations, in the model's axes.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.core.lazy import LazyModule
from garboard.geometry.arrays import cross, unit

kernels = LazyModule("garboard.fem.shell.kernels")

XI, ETA = np.array([[-1.0, 1, 1, -1], [-1, -1, 1, 1]])
PLACES = np.vstack([np.column_stack([XI, ETA]) / np.sqrt(3), (0, 0)])
GAUSS, CENTRE = slice(0, 4), slice(4, 5)
_ALONG, _ACROSS = 1 + PLACES[:, :1] * XI, 1 + PLACES[:, 1:] * ETA
SHAPES = _ALONG * _ACROSS / 4  # (places, nodes)
SLOPES = np.stack([XI * _ACROSS, ETA * _ALONG], axis=1) / 4  # (places, 2, nodes)
# Of the membrane's shear stiffness. The first holds the mean drilling rotation; the second only
# stops its hourglass modes.
DRILLING, DRILLING_HOURGLASS = 0.1, 1e-3


@dataclass(frozen=True, eq=False)
class Quads:
    """The geometry of many four-node elements.

    Each element's `frames` (n, 3, 3) have rows x, y and the normal. `local` (n, 4, 3) are its
    corners in them, so z is the warp. The Jacobian is given at the Gauss points and the centre,
    by its `determinants` (n, 5) and `adjugates` (n, 5, 2, 2).
    """

    frames: np.ndarray
    local: np.ndarray
    determinants: np.ndarray
    adjugates: np.ndarray

    @classmethod
    def of(cls, corners: np.ndarray, axes: np.ndarray) -> Quads:
        """`corners` (n, 4, 3) run anticlockwise from outside. x is `axes` (n, 3), laid on each."""
        normal = cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        across = cross(normal, np.broadcast_to(axes, normal.shape))
        frames = unit(np.stack([cross(across, normal), across, normal], axis=1))
        local = (corners - corners.mean(axis=1, keepdims=True)) @ frames.transpose(0, 2, 1)
        (a, c), (b, d) = np.tensordot(local[:, :, :2], SLOPES, (1, 2)).transpose(1, 3, 0, 2)
        adjugates = np.stack([d, -b, -c, a], axis=-1).reshape(-1, 5, 2, 2)
        return cls(frames, local, a * d - b * c, adjugates)

    def __getitem__(self, chosen: slice | np.ndarray) -> Quads:
        arrays = self.frames, self.local, self.determinants, self.adjugates
        return Quads(*(array[chosen] for array in arrays))

    @property
    def weights(self) -> np.ndarray:
        """(n, 4): the area that each Gauss point stands for. Not positive if folded over."""
        return self.determinants[:, GAUSS]

    def pressure_forces(self, pressures: np.ndarray) -> np.ndarray:
        """The nodal forces (n, 4, 3) from pressure on the outside."""
        shares = self.weights @ SHAPES[GAUSS]
        return -(pressures[:, None] * shares)[..., None] * self.frames[:, None, 2]

    def _strain_rows(self, places: slice, freedoms: int = 24) -> np.ndarray:
        """(n, 9, places, freedoms): the eight strains and the drilling gap, from each freedom."""
        inverses = self.adjugates[:, places] / self.determinants[:, places, None, None]
        rows = np.zeros((len(inverses), 9, inverses.shape[1], freedoms))
        given = self.frames, self.local, inverses, SHAPES[places], SLOPES[places]
        kernels.fill_strain_rows(*map(np.ascontiguousarray, given), rows)
        return rows

    def stiffness(self, sections: np.ndarray) -> np.ndarray:
        """The stiffness matrices (n, 24, 24), from each element's `Layup.stiffness` (n, 8, 8)."""
        count = len(self.local)
        rows = self._strain_rows(GAUSS, 28)  # the last four are the incompatible modes
        bubbles = self.adjugates[:, CENTRE] * PLACES[GAUSS, None] / self.weights[..., None, None]
        dx, dy = bubbles[:, :, 0], bubbles[:, :, 1]
        rows[:, 0, :, 24:26] = rows[:, 2, :, 26:] = dx
        rows[:, 1, :, 26:] = rows[:, 2, :, 24:26] = dy
        rows[:, 8, :, 24:26], rows[:, 8, :, 26:] = dy / 2, -dx / 2
        mean_gap = (self.weights / self.weights.sum(axis=1, keepdims=True))[:, None] @ rows[:, 8]
        rows[:, 8] = mean_gap + np.sqrt(DRILLING_HOURGLASS / DRILLING) * (rows[:, 8] - mean_gap)
        moduli = np.zeros((count, 9, 9))
        moduli[:, :8, :8], moduli[:, 8, 8] = sections, DRILLING * sections[:, 2, 2]
        forces = moduli @ rows.reshape(count, 9, 4 * 28)
        forces *= np.repeat(self.weights, 28, axis=1)[:, None]
        whole = rows.reshape(count, 36, 28).transpose(0, 2, 1) @ forces.reshape(count, 36, 28)
        inner = np.linalg.inv(whole[:, 24:, 24:]) @ whole[:, 24:, :24]
        return whole[:, :24, :24] - whole[:, :24, 24:] @ inner

    def centre_rows(self) -> np.ndarray:
        """The matrices (n, 8, 24) that give the strains at the centres, where they are best."""
        return self._strain_rows(CENTRE)[:, :8, 0]

    def strains(self, displacements: np.ndarray) -> np.ndarray:
        """The strains (n, 8) at the centres, from displacements (n, 4, 6)."""
        return (self.centre_rows() @ displacements.reshape(-1, 24, 1))[..., 0]

    def geometric_stiffness(self, forces: np.ndarray) -> np.ndarray:
        """The stress stiffness (n, 4, 4) of each displacement, from membrane forces (n, 3)."""
        slopes = self.adjugates[:, GAUSS] @ SLOPES[GAUSS]
        tensor = forces[:, None, [[0, 2], [2, 1]]] / self.weights[..., None, None]
        return slopes.reshape(-1, 8, 4).transpose(0, 2, 1) @ (tensor @ slopes).reshape(-1, 8, 4)
