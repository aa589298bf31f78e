"""Takes triangles and a line across them, and gives the same surface with edges on that line."""

from __future__ import annotations

import numpy as np

from garboard.geometry.repair.triangle_set import TriangleSet

_ON_SEAM_M = 2e-5  # a vertex so near a seam is on it: cutting beside it would only leave a sliver


def split_triangles(
    skin: TriangleSet, height: np.ndarray, among: np.ndarray | None = None
) -> TriangleSet:
    """Split where the vertices' `height` is zero: all, or those `among` and their neighbours."""
    height = np.where(np.abs(height) < _ON_SEAM_M, 0.0, height)
    count, tails, heads = len(height), skin.tails, skin.heads
    crossed = height[tails] * height[heads] < 0
    keys = np.minimum(tails, heads) * count + np.maximum(tails, heads)
    if among is not None:
        crossed[crossed] = np.isin(keys[crossed], keys[crossed & np.repeat(among, 3)])
    keys, new = np.unique(keys[crossed], return_inverse=True)
    low, high = np.divmod(keys, count)
    share = (height[low] / (height[low] - height[high]))[:, None]
    vertices = np.r_[skin.vertices, (1 - share) * skin.vertices[low] + share * skin.vertices[high]]
    crossed = crossed.reshape(-1, 3)
    middles = np.full(crossed.shape, -1)
    middles[crossed] = count + new
    # Each triangle is turned so that its first edge is crossed, and its last is not.
    turn = ((crossed & ~np.roll(crossed, 1, axis=1)).argmax(axis=1)[:, None] + np.arange(3)) % 3
    a, b, c = np.take_along_axis(skin.triangles, turn, axis=1).T
    ab, bc, _ = np.take_along_axis(middles, turn, axis=1).T
    cuts = crossed.sum(axis=1)
    pieces = [
        (cuts == 0, (a, b, c)),
        (cuts > 0, (a, ab, c)),
        (cuts == 1, (ab, b, c)),
        (cuts == 2, (ab, b, bc)),
        (cuts == 2, (ab, bc, c)),
    ]
    triangles = np.vstack([np.transpose(corners)[which] for which, corners in pieces])
    return TriangleSet.of(vertices, triangles, np.concatenate([skin.face[w] for w, _ in pieces]))
