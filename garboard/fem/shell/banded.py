"""Cholesky factors of a narrow band, which suit a single panel better than fronts do."""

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

    def __init__(self, quads: np.ndarray, stiffness: Callable[[np.ndarray], np.ndarray]) -> None:
        width = 6 * (int(np.ptp(quads, axis=1).max()) + 1)
        band = np.zeros(6 * (quads.max() + 1) * width)
        for start in range(0, len(quads), BATCH):
            elements = np.arange(start, min(start + BATCH, len(quads)))
            freedoms = (6 * quads[elements, :, None] + np.arange(6)).reshape(-1, 24)
            rows, columns = freedoms[:, ROWS], freedoms[:, COLUMNS]
            places = np.minimum(rows, columns) * width + np.abs(rows - columns)
            np.add.at(band, places.ravel(), stiffness(elements)[:, ROWS, COLUMNS].ravel())
        self._band, fault = lapack.dpbtrf(band.reshape(-1, width).T, lower=True, overwrite_ab=True)
        if fault:
            raise np.linalg.LinAlgError((fault - 1) // 6)

    def forward(self, vector: np.ndarray) -> np.ndarray:
        """Forward substitution: L⁻¹ v."""
        return blas.dtbsv(len(self._band) - 1, self._band, vector, lower=True)

    def backward(self, vector: np.ndarray) -> np.ndarray:
        """Back substitution: L⁻ᵀ v."""
        return blas.dtbsv(len(self._band) - 1, self._band, vector, lower=True, trans=1)
