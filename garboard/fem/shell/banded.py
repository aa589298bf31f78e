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

    def __init__(self, band: np.ndarray) -> None:
        """`band` (freedoms, width) holds each column from the diagonal down. It is overwritten."""
        self._band, fault = lapack.dpbtrf(band.T, lower=True, overwrite_ab=True)
        if fault:
            raise np.linalg.LinAlgError((fault - 1) // 6)

    @classmethod
    def of(cls, quads: np.ndarray, stiffness: Callable[[np.ndarray], np.ndarray]) -> BandFactors:
        """From the elements' nodes, and a function that gives the matrices of some elements."""
        width = 6 * (int(np.ptp(quads, axis=1).max()) + 1)
        band = np.zeros(6 * (quads.max() + 1) * width)
        for start in range(0, len(quads), BATCH):
            elements = np.arange(start, min(start + BATCH, len(quads)))
            freedoms = (6 * quads[elements, :, None] + np.arange(6)).reshape(-1, 24)
            rows, columns = freedoms.take(ROWS, axis=1), freedoms.take(COLUMNS, axis=1)
            places = np.minimum(rows, columns) * width + np.abs(rows - columns)
            terms = stiffness(elements).reshape(-1, 24 * 24).take(24 * ROWS + COLUMNS, axis=1)
            np.add.at(band, places.ravel(), terms.ravel())
        return cls(band.reshape(-1, width))

    def solve(self, vector: np.ndarray) -> np.ndarray:
        """K⁻¹ v."""
        return self.backward(self.forward(vector))

    def forward(self, vector: np.ndarray) -> np.ndarray:
        """Forward substitution: L⁻¹ v."""
        return blas.dtbsv(len(self._band) - 1, self._band, vector, lower=True)

    def backward(self, vector: np.ndarray) -> np.ndarray:
        """Back substitution: L⁻ᵀ v."""
        return blas.dtbsv(len(self._band) - 1, self._band, vector, lower=True, trans=1)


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
