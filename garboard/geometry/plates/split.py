"""Takes triangles and a line across them, and gives the same surface with edges on that line."""

from __future__ import annotations

import numpy as np

from garboard.geometry.repair.splitting import split_where_zero
from garboard.geometry.repair.triangle_set import TriangleSet

_ON_SEAM_M = 2e-5  # a vertex so near a seam is on it: cutting beside it would only leave a sliver


def split_triangles(
    skin: TriangleSet, height: np.ndarray, among: np.ndarray | None = None
) -> TriangleSet:
    """Split where the vertices' `height` is zero: all, or those `among` and their neighbours."""
    return split_where_zero(skin, np.where(np.abs(height) < _ON_SEAM_M, 0.0, height), among=among)
