"""Displacements, reactions and buckling loads of a shell model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from garboard.core import phrases
from garboard.errors import ConvergenceError, InputError
from garboard.fem.shell.banded import BandFactors, is_narrow
from garboard.fem.shell.frontal import FrontFactors
from garboard.fem.shell.layup import layup_of
from garboard.fem.shell.model import BATCH, Model
from garboard.fem.shell.threads import one_thread

WORST_IMBALANCE = 1e-4
LANCZOS_STEPS = 120
_FEWEST_STEPS = 7  # of Lanczos: with fewer, a lesser mode may pass for the greatest
_SETTLED = 0.02  # of the eigenvalue: the bound on its error, which is itself far less
HIGHEST_BUCKLING_FACTOR = 1000.0


class MeshError(InputError):
    """A structure that cannot be meshed, or a model that cannot stand."""


@dataclass(frozen=True, eq=False)
class Solution:
    """A solved model. Arrays are (nodes, 6): mm and radians, or N and N·mm."""

    model: Model
    displacements: np.ndarray
    loads: np.ndarray
    reactions: np.ndarray
    factors: BandFactors | FrontFactors

    @cached_property
    def strains(self) -> np.ndarray:
        """The strains (elements, 8) at the elements' centres."""
        moved, elements = self.displacements[self.model.quads], self.model.elements
        batches = (slice(start, start + 8 * BATCH) for start in range(0, len(moved), 8 * BATCH))
        return np.vstack([elements[batch].strains(moved[batch]) for batch in batches])

    @property
    def imbalance(self) -> float:
        """What is left of force and moment when reactions are added to loads, over the loads."""
        arms = self.model.nodes_mm - self.model.nodes_mm.mean(axis=0)
        size, total = np.abs(arms).max(), self.loads + self.reactions
        moment = (np.cross(arms, total[:, :3]) + total[:, 3:]).sum(axis=0) / size
        applied = np.abs(self.loads[:, :3]).sum() + np.abs(self.loads[:, 3:]).sum() / size
        return float(np.linalg.norm([*total[:, :3].sum(axis=0), *moment]) / (applied or 1))

    @property
    def membrane_forces(self) -> np.ndarray:
        """The in-plane forces (elements, 3), in N/mm."""
        rows = section_stiffnesses(self.model)[:, :3][self.model.patch_index]
        return np.einsum("nij,nj->ni", rows, self.strains)

    @one_thread()
    def buckling_factor(
        self, forces: np.ndarray | None = None, highest: float = HIGHEST_BUCKLING_FACTOR
    ) -> float | None:
        """The least multiple of the membrane forces that buckles the model, if below `highest`.

        The forces are those of the load, unless others (elements, 3) are given.
        """
        model = self.model
        forces = self.membrane_forces if forces is None else forces
        blocks = -model.elements.geometric_stiffness(forces)
        places = np.repeat(model.quads, 4, axis=1).ravel(), np.tile(model.quads, 4).ravel()
        softening = coo_array((blocks.ravel(), places), shape=(len(model.nodes_mm),) * 2).tocsr()
        free = ~model.held[:, :3]

        def apply(vector: np.ndarray) -> np.ndarray:
            shape = self.factors.backward(vector).reshape(-1, 6)
            pushed = np.zeros_like(shape)
            pushed[:, :3] = free * (softening @ (free * shape[:, :3]))
            return self.factors.forward(pushed.ravel())

        inverse = _greatest_eigenvalue(apply, model.held.size, 1 / highest)
        return 1 / inverse if inverse > 1 / highest else None


@one_thread()
def solve(model: Model) -> Solution:
    """Solve a model under its loads. One that cannot stand raises `MeshError`."""
    _require_sound_elements(model)
    _require_support(model)
    sections = section_stiffnesses(model)
    held = model.held[model.quads].reshape(-1, 24)
    kept: list[tuple[np.ndarray, np.ndarray]] = []

    def stiffness(elements: np.ndarray) -> np.ndarray:
        matrices = model.elements[elements].stiffness(sections[model.patch_index[elements]])
        at_supports = np.flatnonzero(held[elements].any(axis=1))
        kept.append((elements[at_supports], matrices[at_supports]))
        fixed = held[elements[at_supports]]
        is_fixed = fixed[:, :, None] | fixed[:, None]
        matrices[at_supports] = np.where(is_fixed, np.eye(24), kept[-1][1])
        return matrices

    try:
        factors = (
            BandFactors.of(model.quads, stiffness, np.asarray(model.held.all(axis=1)))
            if is_narrow(model.quads)
            else FrontFactors(model.quads, model.nodes_mm[model.quads].mean(axis=1), stiffness)
        )
    except np.linalg.LinAlgError as error:
        raise MeshError(
            f"{model.name}: the structure has no stiffness near {_place(model, error.args[0])}. "
            "Support it there, or check the laminate's moduli and thickness."
        ) from None
    loads = _loads(model)
    displacements = factors.backward(factors.forward((loads * ~model.held).ravel())).reshape(-1, 6)
    internal = np.zeros_like(loads)
    for elements, matrices in kept:
        nodes = model.quads[elements]
        forces = matrices @ displacements[nodes].reshape(-1, 24, 1)
        np.add.at(internal, nodes, forces.reshape(-1, 4, 6))
    solution = Solution(model, displacements, loads, (internal - loads) * model.held, factors)
    if not solution.imbalance < WORST_IMBALANCE:
        raise ConvergenceError(
            f"{model.name}: the reactions miss the load by {solution.imbalance:.2%}, so the "
            "solution cannot be trusted. Check the laminate's moduli and thickness."
        )
    return solution


def section_stiffnesses(model: Model) -> np.ndarray:
    """The `Layup.stiffness` (patches, 8, 8) of each patch."""
    return np.array([layup_of(patch.laminate).stiffness for patch in model.patches])


def _loads(model: Model) -> np.ndarray:
    loads = np.zeros(model.held.shape) if model.forces is None else model.forces.astype(float)
    np.add.at(loads[:, :3], model.quads, model.elements.pressure_forces(model.pressures_mpa))
    return loads


def _place(model: Model, node: int) -> str:
    return phrases.place(model.nodes_mm[node] / 1000)


def _require_sound_elements(model: Model) -> None:
    folded = np.flatnonzero(~(model.elements.weights.min(axis=1) > 0))
    if len(folded):
        member = model.patches[model.patch_index[folded[0]]].member
        raise MeshError(
            f"{model.name}: the mesh of {member} folds over near "
            f"{_place(model, model.quads[folded[0], 0])}, where the shape is too tight for it. "
            "Analyse another part, or use shallower stiffeners there."
        )


def _require_support(model: Model) -> None:
    """Every connected piece must be held against all six rigid motions."""
    links = model.quads[:, :3].ravel(), model.quads[:, 1:].ravel()
    graph = coo_array((np.ones(len(links[0])), links), shape=(len(model.nodes_mm),) * 2)
    count, piece = connected_components(graph, directed=False)
    for index in range(count):
        nodes = np.flatnonzero(piece == index)
        if model.held[nodes].all(axis=1).any():  # one clamped node is enough
            continue
        arms = model.nodes_mm[nodes] - model.nodes_mm[nodes].mean(axis=0)
        supports = model.held[nodes].any(axis=1)
        motions = np.tile(np.eye(6), (int(supports.sum()), 1, 1))
        motions[:, :3, 3:] = np.cross(arms[supports, None] / (np.abs(arms).max() or 1), np.eye(3))
        stopped = motions[model.held[nodes[supports]]]
        if loose := 6 - np.linalg.matrix_rank(stopped.T @ stopped, rtol=1e-12):
            raise MeshError(
                f"{model.name}: the model is not supported. The part near "
                f"{_place(model, nodes[0])} can move freely in {loose} of 6 ways. "
                "Clamp an edge of it, or hold three points that are not in line."
            )


def _greatest_eigenvalue(
    apply: Callable[[np.ndarray], np.ndarray], size: int, floor: float
) -> float:
    """By Lanczos. ARPACK waits for the vector too, which is slow when many modes lie close."""
    basis = np.empty((LANCZOS_STEPS + 1, size))
    start = apply(np.random.default_rng(0).standard_normal(size))
    if not np.linalg.norm(start) > 1e-9 * floor:
        return 0.0
    basis[0] = start / np.linalg.norm(start)
    diagonal: list[float] = []
    beside: list[float] = []
    for step in range(LANCZOS_STEPS):
        vector = apply(basis[step])
        diagonal.append(vector @ basis[step])
        vector -= (basis[: step + 1] @ vector) @ basis[: step + 1]
        beside.append(float(np.linalg.norm(vector)))
        is_exact = beside[-1] < 1e-12 * max(map(abs, diagonal))
        if step >= _FEWEST_STEPS or is_exact:
            values, shapes = eigh_tridiagonal(diagonal, beside[:-1], check_finite=False)
            value, uncertainty = float(values[-1]), beside[-1] * abs(shapes[-1, -1])
            if is_exact or uncertainty < _SETTLED * max(value, floor):
                break
        basis[step + 1] = vector / beside[-1]
    return value + uncertainty / 2  # the estimate rises towards the true value
