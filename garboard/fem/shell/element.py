"""A four-node laminated shell, for many elements at once.

Transverse shear is that of MITC4 (Dvorkin and Bathe 1984). The membrane has the incompatible modes
of Taylor, Beresford and Wilson (1976), so that a web bends in its plane without locking, and the
drilling rotation of Hughes and Brezzi (1989). A warped element is tied rigidly to its mean plane.
Each node has three displacements and three rotations, in the model's axes.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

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
        normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        across = np.cross(normal, axes)
        frames = np.stack([np.cross(across, normal), across, normal], axis=1)
        frames /= np.maximum(np.linalg.norm(frames, axis=2, keepdims=True), 1e-300)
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

    def _strain_rows(self, places: slice) -> np.ndarray:
        """(n, places, 9, 4, 6): the eight strains and the drilling gap, from local freedoms."""
        shapes, derivatives = SHAPES[places], SLOPES[places]
        inverse = self.adjugates[:, places] / self.determinants[:, places, None, None]
        dx, dy = (inverse @ derivatives).transpose(2, 0, 1, 3)
        rows = np.zeros((*inverse.shape[:2], 9, 4, 6))
        rows[:, :, 0, :, 0] = rows[:, :, 2, :, 1] = rows[:, :, 3, :, 4] = dx
        rows[:, :, 1, :, 1] = rows[:, :, 2, :, 0] = rows[:, :, 5, :, 4] = dy
        rows[:, :, 4, :, 3], rows[:, :, 5, :, 3] = -dy, -dx
        rows[:, :, 8, :, 0], rows[:, :, 8, :, 1], rows[:, :, 8, :, 5] = dy / 2, -dx / 2, shapes
        # Shear along each side is taken at its middle, and varies linearly between opposite sides.
        sides = np.abs(derivatives)
        half_x, half_y = (
            (self.local[:, ends, :2] - self.local[:, starts, :2]).transpose(2, 0, 1) / 2
            for starts, ends in (([0, 0, 3, 3], [1, 1, 2, 2]), ([0, 1, 1, 0], [3, 2, 2, 3]))
        )
        along_x, along_y = np.stack([half_x, half_y], axis=2)[:, :, None]
        rows[:, :, 6, :, 2], rows[:, :, 7, :, 2] = dx, dy
        rows[:, :, 6:8, :, 3] = -inverse @ (sides * along_y)
        rows[:, :, 6:8, :, 4] = inverse @ (sides * along_x)
        return rows

    @cached_property
    def _to_local(self) -> np.ndarray:
        """(n, 24, 24): from the nodes' freedoms to those on the mean plane, in its axes."""
        turn = np.zeros((len(self.local), 4, 6, 4, 6))
        x_axis, y_axis = self.frames[:, 0], self.frames[:, 1]
        for node in range(4):
            warp = self.local[:, node, 2:]
            turn[:, node, :3, node, :3] = turn[:, node, 3:, node, 3:] = self.frames
            turn[:, node, 0, node, 3:], turn[:, node, 1, node, 3:] = -warp * y_axis, warp * x_axis
        return turn.reshape(-1, 24, 24)

    def stiffness(self, sections: np.ndarray) -> np.ndarray:
        """The stiffness matrices (n, 24, 24), from each element's `Layup.stiffness` (n, 8, 8)."""
        count = len(self.local)
        rows = np.zeros((count, 4, 9, 28))
        rows[..., :24] = self._strain_rows(GAUSS).reshape(count, 4, 9, 24)
        bubbles = self.adjugates[:, CENTRE] * PLACES[GAUSS, None] / self.weights[..., None, None]
        dx, dy = bubbles[:, :, 0], bubbles[:, :, 1]
        rows[:, :, 0, 24:26] = rows[:, :, 2, 26:] = dx
        rows[:, :, 1, 26:] = rows[:, :, 2, 24:26] = dy
        rows[:, :, 8, 24:26], rows[:, :, 8, 26:] = dy / 2, -dx / 2
        mean_gap = np.einsum("ng,ngd->nd", self.weights, rows[:, :, 8])
        mean_gap /= self.weights.sum(axis=1, keepdims=True)
        rows[:, :, 8] = mean_gap[:, None] + np.sqrt(DRILLING_HOURGLASS / DRILLING) * (
            rows[:, :, 8] - mean_gap[:, None]
        )
        moduli = np.zeros((count, 9, 9))
        moduli[:, :8, :8], moduli[:, 8, 8] = sections, DRILLING * sections[:, 2, 2]
        forces = (moduli[:, None] * self.weights[..., None, None]) @ rows
        whole = rows.reshape(count, 36, 28).transpose(0, 2, 1) @ forces.reshape(count, 36, 28)
        inner = np.linalg.inv(whole[:, 24:, 24:]) @ whole[:, 24:, :24]
        condensed = whole[:, :24, :24] - whole[:, :24, 24:] @ inner
        return self._to_local.transpose(0, 2, 1) @ condensed @ self._to_local

    def strains(self, displacements: np.ndarray) -> np.ndarray:
        """The strains (n, 8) at the centres, where they are best, from displacements (n, 4, 6)."""
        rows = self._strain_rows(CENTRE)[:, 0, :8].reshape(-1, 8, 24)
        moved = (displacements.reshape(-1, 8, 3) @ self.frames.transpose(0, 2, 1)).reshape(-1, 4, 6)
        moved[..., :2] += self.local[..., 2:] * moved[..., [4, 3]] * (-1, 1)
        return (rows @ moved.reshape(-1, 24, 1))[..., 0]

    def centre_rows(self) -> np.ndarray:
        """The matrices (n, 8, 24) that give the same strains, where they are needed many times."""
        return self._strain_rows(CENTRE)[:, 0, :8].reshape(-1, 8, 24) @ self._to_local

    def geometric_stiffness(self, forces: np.ndarray) -> np.ndarray:
        """The stress stiffness (n, 4, 4) of each displacement, from membrane forces (n, 3)."""
        slopes = self.adjugates[:, GAUSS] @ SLOPES[GAUSS]
        tensor = forces[:, None, [[0, 2], [2, 1]]] / self.weights[..., None, None]
        return slopes.reshape(-1, 8, 4).transpose(0, 2, 1) @ (tensor @ slopes).reshape(-1, 8, 4)
