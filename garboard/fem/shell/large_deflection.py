"""The forces and tangent stiffness of a clamped panel that has deflected by a thickness or more.

The membrane strain is Green's, and the curvature stays linear: the moderate-rotation theory of von
Kármán and Marguerre. The quadratic part of the strain is taken at each element's centre, so that
it cannot lock. The pressure follows the surface. Materials stay elastic.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.fem.shell.banded import BandFactors, BandLayout
from garboard.fem.shell.element import CENTRE, GAUSS, SHAPES, SLOPES
from garboard.fem.shell.model import Model
from garboard.fem.shell.solve import section_stiffnesses
from garboard.geometry.arrays import cross

# The pressure's force on node a is -p Σ _AREA[a, b, c] (x_b × x_c), exactly, for a four-node face.
_AREA = np.einsum("ga,gb,gc->abc", SHAPES[GAUSS], SLOPES[GAUSS, 0], SLOPES[GAUSS, 1])
_SKEW = _AREA - _AREA.transpose(0, 2, 1)
_PAIRS = [1, 1, 2], [2, 3, 3]  # of b < c; the first corner is the origin, and adds nothing
_CROSS = np.cross(np.eye(3)[:, None], np.eye(3))  # the permutation symbol
# Its derivative, made symmetric: with every edge held, the rest cancels between elements.
_FOLLOWER = np.einsum("abc,ijk->ckaibj", (_SKEW - _SKEW.transpose(1, 0, 2)) / 2, _CROSS).reshape(
    12, -1
)
_MOVES = (6 * np.arange(4)[:, None] + np.arange(3)).ravel()  # the displacements among 24 freedoms


@dataclass(frozen=True, eq=False)
class DeflectedState:
    """A model with these `displacements` (nodes, 6), whether or not they are in equilibrium.

    `strains` (elements, 8) are at the centres. `internal` and `load` are forces on the free
    freedoms, the second at the design pressure. `gradients` (elements, 2, 3) are those of the
    displacement, along each element's x and y.
    """

    model: Model
    displacements: np.ndarray
    strains: np.ndarray
    internal: np.ndarray
    load: np.ndarray
    gradients: np.ndarray

    @property
    def deflection_mm(self) -> float:
        """The greatest displacement."""
        return float(np.linalg.norm(self.displacements[:, :3], axis=1).max())


class NonlinearShell:
    """A model under pressure, with all its edges held. Its node numbers must make a narrow band."""

    def __init__(self, model: Model) -> None:
        self.model, quads = model, model.elements
        sections = section_stiffnesses(model)[model.patch_index]
        self._linear = quads.stiffness(sections)
        self._rows = quads.centre_rows()
        self._areas = quads.weights.sum(axis=1)
        self._membrane = sections[:, :3] * self._areas[:, None, None]
        self._coupling = self._membrane @ self._rows
        self._slopes = (
            quads.adjugates[:, 4] @ SLOPES[CENTRE][0] / quads.determinants[:, 4, None, None]
        )
        self._freedoms = (6 * model.quads[:, :, None] + np.arange(6)).reshape(-1, 24)
        self._free = ~model.held.ravel()
        self._band = BandLayout(model.quads, self._free)
        self._linear_band = self._band.assembled(self._linear)

    def state(self, displacements: np.ndarray) -> DeflectedState:
        """The strains and forces at these displacements, given for every freedom."""
        moved = displacements.ravel()[self._freedoms]
        shifts = moved[:, _MOVES].reshape(-1, 4, 3)
        gradients = self._slopes @ shifts
        stretch = (gradients @ gradients.transpose(0, 2, 1))[:, [0, 1, 0], [0, 1, 1]] * (
            0.5,
            0.5,
            1,
        )
        strains = (self._rows @ moved[..., None])[..., 0]
        strains[:, :3] += stretch
        forces = (self._linear @ moved[..., None])[..., 0] + (stretch[:, None] @ self._coupling)[
            :, 0
        ]
        pull = self._slopes.transpose(0, 2, 1) @ self._tension(strains) @ gradients
        forces[:, _MOVES] += pull.reshape(-1, 12)
        corners = self._corners(shifts)
        areas = _SKEW[:, *_PAIRS] @ cross(corners[:, _PAIRS[0]], corners[:, _PAIRS[1]])
        load = -self.model.pressures_mpa[:, None, None] * areas
        return DeflectedState(
            self.model,
            displacements.reshape(-1, 6),
            strains,
            self._gathered(self._freedoms, forces),
            self._gathered(self._freedoms[:, _MOVES], load),
            gradients,
        )

    def factors(
        self, state: DeflectedState, level: float, damping: float = 0.0
    ) -> BandFactors | None:
        """The factors of the tangent stiffness at `level` times the design pressure.

        None if it is not positive definite, which is to say that the state is unstable. `damping`
        adds so many times the linear stiffness.
        """
        products = self._slopes[:, :, None, :, None] * state.gradients[:, None, :, None, :]
        rates = np.stack(
            [products[:, 0, 0], products[:, 1, 1], products[:, 0, 1] + products[:, 1, 0]], axis=1
        ).reshape(-1, 3, 12)
        across = rates.transpose(0, 2, 1)
        inner = across @ self._membrane[:, :, :3] @ rates
        stress = self._slopes.transpose(0, 2, 1) @ self._tension(state.strains) @ self._slopes
        for axis in range(3):
            inner[:, axis::3, axis::3] += stress
        corners = self._corners(state.displacements[self.model.quads, :3]).reshape(-1, 12)
        pressures = level * self.model.pressures_mpa[:, None]
        inner += (pressures * corners @ _FOLLOWER).reshape(-1, 12, 12)
        half = across @ self._coupling
        half[:, :, _MOVES] += inner / 2
        extra = np.zeros_like(self._linear)
        extra[:, _MOVES] = half
        band = self._band.assembled(extra + extra.transpose(0, 2, 1))
        band += (1 + damping) * self._linear_band
        try:
            return BandFactors(band)
        except np.linalg.LinAlgError:
            return None

    def _tension(self, strains: np.ndarray) -> np.ndarray:
        """The membrane force as a tensor (elements, 2, 2), times each element's area."""
        return (self._membrane @ strains[..., None])[:, [[0, 2], [2, 1]], 0]

    def _corners(self, shifts: np.ndarray) -> np.ndarray:
        """Each element's displaced corners, from its first."""
        corners = self.model.nodes_mm[self.model.quads] + shifts
        return corners - corners[:, :1]

    def _gathered(self, freedoms: np.ndarray, forces: np.ndarray) -> np.ndarray:
        return np.bincount(freedoms.ravel(), forces.ravel(), len(self._free))[self._free]

    def moved(self, state: DeflectedState, step: np.ndarray) -> DeflectedState:
        """The state after a `step` in the free freedoms."""
        return self.state(state.displacements + self._spread(step))

    def free(self, state: DeflectedState) -> np.ndarray:
        """A state's displacements in the free freedoms."""
        return state.displacements.ravel()[self._free]

    def size_mm(self, step: np.ndarray) -> float:
        """The furthest that a `step` in the free freedoms moves any node, along any axis."""
        return float(np.abs(self._spread(step)[:, :3]).max())

    def _spread(self, step: np.ndarray) -> np.ndarray:
        whole = np.zeros(len(self._free))
        whole[self._free] = step
        return whole.reshape(-1, 6)
