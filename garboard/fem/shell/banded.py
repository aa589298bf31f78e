"""Cholesky factors of a narrow band, which suit a single panel better than fronts do."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.linalg import blas, lapack

from garboard.fem.shell.model import BATCH

WIDEST_NODES = 50
ROWS, COLUMNS = np.tril_indices(24)


def is_narrow(quads: np.ndarray) -> bool:
    """Whether the mesh's node numbers make a band narrow enough for this solver."""
    return bool(np.ptp(quads, axis=1).max() < WIDEST_NODES)


class BandFactors:
    """The Cholesky factors of a banded stiffness matrix.

    K = L Lᵀ. Raises `numpy.linalg.LinAlgError`, with a node, if K is not positive definite.
    """

    def __init__(self, band: np.ndarray, freedoms: np.ndarray | slice = slice(None)) -> None:
        """`band` (freedoms, width) holds each column from the diagonal down. It is overwritten.

        It may be of only some `freedoms`. For each of the rest, K has 1 on its diagonal alone.
        """
        self._freedoms = freedoms
        self._band, fault = lapack.dpbtrf(band.T, lower=True, overwrite_ab=True)
        if fault:
            freedom = fault - 1 if isinstance(freedoms, slice) else freedoms[fault - 1]
            raise np.linalg.LinAlgError(int(freedom) // 6)

    @classmethod
    def of(
        cls, quads: np.ndarray, stiffness: Callable[[np.ndarray], np.ndarray], clamped: np.ndarray
    ) -> BandFactors:
        """From the elements' nodes, and a function that gives the matrices of some elements.

        The nodes that are `clamped` are left out, which makes the band both shorter and narrower.
        """
        clamped = clamped & ~clamped.all()
        numbers = np.where(clamped, -1, np.cumsum(~clamped) - 1)[quads]
        lowest = np.where(numbers < 0, len(clamped), numbers).min(axis=1)
        width = 6 * (int((numbers.max(axis=1) - lowest).max(initial=0)) + 1)
        size = 6 * np.count_nonzero(~clamped) * width
        band = np.zeros(size + 1)  # the last place takes the terms of the clamped nodes
        for start in range(0, len(quads), BATCH):
            elements = np.arange(start, min(start + BATCH, len(quads)))
            freedoms = (6 * numbers[elements, :, None] + np.arange(6)).reshape(-1, 24)
            rows, columns = freedoms.take(ROWS, axis=1), freedoms.take(COLUMNS, axis=1)
            first = np.minimum(rows, columns)
            places = np.where(first < 0, size, first * width + np.abs(rows - columns))
            terms = stiffness(elements).reshape(-1, 24 * 24).take(24 * ROWS + COLUMNS, axis=1)
            np.add.at(band, places.ravel(), terms.ravel())
        return cls(band[:size].reshape(-1, width), np.flatnonzero(np.repeat(~clamped, 6)))

    def solve(self, vector: np.ndarray) -> np.ndarray:
        """K⁻¹ v."""
        return self.backward(self.forward(vector))

    def forward(self, vector: np.ndarray) -> np.ndarray:
        """Forward substitution: L⁻¹ v."""
        return self._substituted(vector, transposed=False)

    def backward(self, vector: np.ndarray) -> np.ndarray:
        """Back substitution: L⁻ᵀ v."""
        return self._substituted(vector, transposed=True)

    def _substituted(self, vector: np.ndarray, transposed: bool) -> np.ndarray:
        found, own = np.array(vector, dtype=float), vector[self._freedoms]
        found[self._freedoms] = blas.dtbsv(
            len(self._band) - 1, self._band, own, lower=True, trans=int(transposed)
        )
        return found


class BandLayout:
    """Where each term of each element goes in the band, for a matrix that is built many times.

    Only the `free` freedoms are kept.
    """

    def __init__(self, quads: np.ndarray, free: np.ndarray) -> None:
        freedoms = (6 * quads[:, :, None] + np.arange(6)).reshape(-1, 24)
        numbers = np.where(free, free.cumsum() - 1, -1)[freedoms]
        rows, columns = numbers[:, :, None], numbers[:, None]
        kept = (rows >= columns) & (columns >= 0)
        self._shape = int(free.sum()), int((rows - columns)[kept].max()) + 1
        self._terms = np.flatnonzero(kept)
        self._places = (columns * self._shape[1] + rows - columns)[kept]

    def assembled(self, matrices: np.ndarray) -> np.ndarray:
        """The band, as `BandFactors` takes it, of the elements' matrices (n, 24, 24)."""
        terms = matrices.ravel().take(self._terms)
        return np.bincount(self._places, terms, np.prod(self._shape)).reshape(self._shape)
