"""A grid of parallel rays through triangles. It needs neither normals nor a closed surface."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.geometry.arrays import expand_counts
from garboard.geometry.repair.triangle_set import TriangleSet

# Irregular, so that no ray runs along a centreline or the diagonal of a box.
_OFFSET = np.array([0.5137, 0.4719])


@dataclass(frozen=True, eq=False)
class RayHits:
    """Every crossing, in order of ray and then of depth. `at` is its point."""

    ray: np.ndarray
    at: np.ndarray
    triangle: np.ndarray
    cell_area: float

    @property
    def first(self) -> np.ndarray:
        """For each ray that hits, the index of its hit at the least depth."""
        return np.flatnonzero(np.diff(self.ray, prepend=-1))

    @property
    def last(self) -> np.ndarray:
        """For each ray that hits, the index of its hit at the greatest depth."""
        return np.flatnonzero(np.diff(self.ray, append=-1))


def cast_rays(
    facets: TriangleSet, axis: int, count: int = 160, bounds: np.ndarray | None = None
) -> RayHits:
    """Shoot count × count rays along an axis, spread over `bounds` or all the triangles."""
    across = [(axis + 1) % 3, (axis + 2) % 3]
    low, high = (facets.bounds if bounds is None else bounds)[:, across]
    cell = np.maximum(high - low, 1e-12 * facets.extent.max()) / count
    points = np.c_[(facets.vertices[:, across] - low) / cell - _OFFSET, facets.vertices[:, axis]]
    u, v = points[:, 0][facets.triangles.T], points[:, 1][facets.triangles.T]
    start, rows = _steps(u.min(axis=0), u.max(axis=0), count)
    rows[_steps(v.min(axis=0), v.max(axis=0), count)[1] == 0] = 0
    triangle, step = expand_counts(rows)
    row = start[triangle] + step
    corners = points[facets.triangles[triangle]]
    order = np.argsort(corners[:, :, 0], axis=1)[:, :, None]
    a, b, c = np.take_along_axis(corners, order, axis=1).transpose(1, 0, 2)
    early = (row < b[:, 0])[:, None]
    one = _along(a, c, 0, row)
    other = _along(np.where(early, a, b), np.where(early, b, c), 0, row)
    left, right = np.sort([one[:, 1], other[:, 1]], axis=0)
    start, columns = _steps(left, right, count)
    span, step = expand_counts(columns)
    column = start[span] + step
    found = _along(one[span], other[span], 1, column)
    at = np.empty_like(found)
    at[:, across], at[:, axis] = low + (found[:, :2] + _OFFSET) * cell, found[:, 2]
    ray = row[span] * count + column
    order = np.lexsort((found[:, 2], ray))
    return RayHits(ray[order], at[order], triangle[span][order], float(cell.prod()))


def _steps(low: np.ndarray, high: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The first grid line in each range, and how many there are."""
    start, stop = (np.clip(np.ceil(end), 0, count).astype(np.int64) for end in (low, high))
    return start, stop - start


def _along(start: np.ndarray, end: np.ndarray, axis: int, value: np.ndarray) -> np.ndarray:
    share = (value - start[:, axis]) / (end[:, axis] - start[:, axis])
    return start + share[:, None] * (end - start)


def doubly_counted_volume(facets: TriangleSet) -> float:
    """The volume that a closed surface wraps twice or inside out, where it crosses itself."""
    hits = cast_rays(facets, 1)
    steps = -np.sign(facets.area_vectors[hits.triangle, 1])
    total = np.cumsum(steps)
    before = (total - steps)[hits.first]
    winding = (total - np.repeat(before, hits.last - hits.first + 1))[:-1]
    lengths = np.diff(hits.at[:, 1]) * (np.diff(hits.ray) == 0)
    return float(np.abs(winding - (winding != 0)) @ lengths * hits.cell_area)
