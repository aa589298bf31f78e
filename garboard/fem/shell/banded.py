"""Cholesky factors of a narrow band, which suit a single panel better than fronts do."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.linalg import blas, lapack

from garboard.fem.shell.element import kernels
from garboard.fem.shell.model import BATCH

WIDEST_NODES = 50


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
        free = np.repeat(~clamped | clamped.all(), 6)
        layout = BandLayout(quads, free)
        band = np.zeros(layout.shape)
        for start in range(0, len(quads), BATCH):
            elements = np.arange(start, min(start + BATCH, len(quads)))
            kernels.add_to_band(band, layout.numbers[elements], stiffness(elements))
        return cls(band, np.flatnonzero(free))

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
    """The `shape` of a band of the `free` freedoms, and each element's `numbers` (n, 24) in it.

    A freedom that is held has the number -1.
    """

    def __init__(self, quads: np.ndarray, free: np.ndarray) -> None:
        numbers = np.where(free, free.cumsum() - 1, -1).reshape(-1, 6)[quads].reshape(-1, 24)
        lowest = np.where(numbers < 0, len(free), numbers).min(axis=1)
        self.numbers = numbers
        self.shape = int(free.sum()), int((numbers.max(axis=1) - lowest).max(initial=0)) + 1

    def assembled(self, matrices: np.ndarray) -> np.ndarray:
        """The band, as `BandFactors` takes it, of the elements' matrices (n, 24, 24)."""
        kernels.add_to_band(band := np.zeros(self.shape), self.numbers, matrices)
        return band
