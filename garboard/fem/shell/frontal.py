"""Cholesky factors by nested dissection, straight from the element matrices.

The elements are halved again and again. Going back up, each group eliminates the nodes that no
other group touches, so all the arithmetic is dense and no global matrix is ever formed.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from garboard.fem.shell.model import BATCH

LEAF_ELEMENTS = 20
FREEDOMS = np.arange(6)


class Front(NamedTuple):
    """The freedoms eliminated here, those that they touch, and the factor's columns for them."""

    own: np.ndarray
    border: np.ndarray
    pivots: np.ndarray
    coupling: np.ndarray


def _freedoms(nodes: np.ndarray) -> np.ndarray:
    return (6 * nodes[..., None] + FREEDOMS).reshape(*nodes.shape[:-1], -1)


class FrontFactors:
    """The Cholesky factors of a stiffness matrix, as a sequence of fronts.

    K = L Lᵀ. Raises `numpy.linalg.LinAlgError`, with a node, if K is not positive definite.
    """

    def __init__(
        self,
        quads: np.ndarray,
        centres: np.ndarray,
        stiffness: Callable[[np.ndarray], np.ndarray],
    ) -> None:
        """`stiffness(elements)` gives their matrices (n, 24, 24)."""
        self._quads, self._centres, self._stiffness = quads, centres, stiffness
        self._sharing = np.bincount(quads.ravel())
        self._slot = np.zeros(len(self._sharing), dtype=np.intp)
        self.fronts: list[Front] = []
        self._condense(np.arange(len(quads)), None)

    def _condense(
        self, elements: np.ndarray, matrices: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The border nodes of these elements, and their stiffness with the rest eliminated."""
        if matrices is None and len(elements) <= BATCH:
            matrices = self._stiffness(elements)
        parts = []
        if len(elements) > LEAF_ELEMENTS:
            parts = [
                self._condense(elements[half], None if matrices is None else matrices[half])
                for half in self._halves(elements)
            ]
        nodes, uses = np.unique(self._quads[elements], return_counts=True)
        if parts:
            live = np.searchsorted(nodes, np.union1d(parts[0][0], parts[1][0]))
            nodes, uses = nodes[live], uses[live]
        own, border = nodes[uses == self._sharing[nodes]], nodes[uses < self._sharing[nodes]]
        self._slot[np.concatenate([own, border])] = np.arange(len(nodes))
        size = 6 * len(nodes)
        if matrices is not None and not parts:
            rows = _freedoms(self._slot[self._quads[elements]])
            places = (rows[:, :, None] * size + rows[:, None]).ravel()
            front: np.ndarray = np.bincount(places, matrices.ravel(), size**2).reshape(size, size)
        else:
            front = np.zeros((size, size))
        for part_nodes, part in parts:
            _add_blocks(front, self._slot[part_nodes], part)
        return border, self._eliminate(front, own, border)

    def _halves(self, elements: np.ndarray) -> list[np.ndarray]:
        """Cut near the middle. A large group is cut where it shares the fewest nodes."""
        centres, count = self._centres[elements], len(elements)
        if count <= BATCH:
            order = centres[:, centres.var(axis=0).argmax()].argsort(kind="stable")
            return np.split(order, [count // 2])
        nodes, local = np.unique(self._quads[elements], return_inverse=True)
        orders, ranks = centres.T.argsort(kind="stable"), np.repeat(np.arange(count), 4)
        shared = np.empty((3, count))
        for axis, order in enumerate(orders):
            first, last = np.full(len(nodes), count), np.zeros(len(nodes), dtype=int)
            np.minimum.at(first, local[order].ravel(), ranks)
            np.maximum.at(last, local[order].ravel(), ranks)
            shared[axis] = np.bincount(first, minlength=count) - np.bincount(last, minlength=count)
        cuts = np.arange(count // 3, 2 * count // 3)
        costs = shared.cumsum(axis=1)[:, cuts] / (cuts * (count - cuts))
        best, cut = np.unravel_index(costs.argmin(), costs.shape)
        return np.split(orders[best], [cuts[cut] + 1])

    def _eliminate(self, front: np.ndarray, own: np.ndarray, border: np.ndarray) -> np.ndarray:
        count = 6 * len(own)
        if not count:
            return front
        pivots, fault = lapack.dpotrf(front[:count, :count], lower=True, clean=False)
        if fault:
            raise np.linalg.LinAlgError(int(own[(fault - 1) // 6]))
        coupling = blas.dtrsm(1.0, pivots, front[:count, count:].T, side=1, lower=True, trans_a=1)
        self.fronts.append(Front(_freedoms(own), _freedoms(border), pivots, coupling))
        update = coupling @ coupling.T
        return np.subtract(front[count:, count:], update, out=update)

    def forward(self, vector: np.ndarray) -> np.ndarray:
        """Forward substitution: L⁻¹ v."""
        vector = vector.copy()
        for own, border, pivots, coupling in self.fronts:
            vector[own] = solved = blas.dtrsv(pivots, vector[own], lower=True)
            vector[border] -= coupling @ solved
        return vector

    def backward(self, vector: np.ndarray) -> np.ndarray:
        """Back substitution: L⁻ᵀ v."""
        vector = vector.copy()
        for own, border, pivots, coupling in reversed(self.fronts):
            rest = vector[own] - vector[border] @ coupling
            vector[own] = blas.dtrsv(pivots, rest, lower=True, trans=1)
        return vector


def _add_blocks(front: np.ndarray, slots: np.ndarray, part: np.ndarray) -> None:
    """Scatter-add, moving a node's six columns at a time."""
    whole = front.reshape(-1, 6)
    places = (_freedoms(slots)[:, None] * (len(front) // 6) + slots).ravel()
    rows = whole.view("V48")[:, 0]
    summed = whole.take(places, axis=0)
    summed += part.reshape(-1, 6)
    rows.put(places, summed.view("V48")[:, 0])
