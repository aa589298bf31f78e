"""A grid of parallel rays through triangles. It needs neither normals nor a closed surface."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.arrays import dot, expand_counts
from garboard.geometry.repair.triangle_set import TriangleSet

# Irregular, so that no ray runs along a centreline or the diagonal of a box.
_OFFSET = np.array([0.5137, 0.4719])
_POINTS_AT_ONCE = 20_000  # to bound memory


@dataclass(frozen=True, eq=False)
class RayHits:
    """Every crossing, in order of ray and then of depth. `at` is its point."""

    ray: np.ndarray
    at: np.ndarray
    triangle: np.ndarray
    cell_area: float
    shape: tuple[int, int]

    def grid(self, hits: np.ndarray, values: np.ndarray) -> np.ndarray:
        """In rows and columns: a value for each of these hits, and NaN for the other rays.

        For rays along z the rows run in x; along y, in z; and along x, in y.
        """
        found = np.full(self.shape[0] * self.shape[1], np.nan)
        found[self.ray[hits]] = values
        return found.reshape(self.shape)

    @property
    def first(self) -> np.ndarray:
        """For each ray that hits, the index of its hit at the least depth."""
        return np.flatnonzero(np.diff(self.ray, prepend=-1))

    @property
    def last(self) -> np.ndarray:
        """For each ray that hits, the index of its hit at the greatest depth."""
        return np.flatnonzero(np.diff(self.ray, append=-1))


def cast_rays(
    facets: TriangleSet,
    axis: int,
    count: int | tuple[int, int] = 160,
    bounds: np.ndarray | None = None,
) -> RayHits:
    """Shoot rows and columns of rays along an axis, spread over `bounds` or all the triangles."""
    shape = (count, count) if isinstance(count, int) else count
    across = [(axis + 1) % 3, (axis + 2) % 3]
    low, high = (facets.bounds if bounds is None else bounds)[:, across]
    cell = np.maximum(high - low, 1e-12 * facets.extent.max()) / shape
    points = np.c_[(facets.vertices[:, across] - low) / cell - _OFFSET, facets.vertices[:, axis]]
    # Most triangles of a fine mesh lie between the rays, which their corners' cells show cheaply.
    u, v = (np.clip(np.ceil(points[:, k]), 0, shape[k]).astype(np.int32) for k in (0, 1))
    (u0, u1, u2), (v0, v1, v2) = (each[facets.triangles].T for each in (u, v))
    start = np.minimum(np.minimum(u0, u1), u2)
    rows = (np.maximum(np.maximum(u0, u1), u2) - start) * ((v0 != v1) | (v1 != v2))
    triangle, step = expand_counts(rows)
    row = start[triangle] + step
    a, b, c = _in_order(points[:, 0], *facets.triangles.take(triangle, axis=0).T)
    early = row < points[b, 0]
    one, other = (
        _on_row(points.take(start, axis=0), points.take(end, axis=0), row)
        for start, end in ((a, c), (np.where(early, a, b), np.where(early, b, c)))
    )
    left, right = np.minimum(one[:, 1], other[:, 1]), np.maximum(one[:, 1], other[:, 1])
    start, columns = _steps(left, right, shape[1])
    span, step = expand_counts(columns)
    column = start[span] + step
    # There are many hits, so each coordinate is worked out in an array of its own.
    origin, run = one.T.take(span, axis=1), (other - one).T.take(span, axis=1)
    found = origin + (column - origin[1]) / run[1] * run
    ray = row[span] * shape[1] + column
    order = np.argsort(ray + 1j * found[2], kind="stable")  # as lexsort, in a third of the time
    at = np.empty((len(order), 3))
    at[:, axis] = found[2][order]
    for k in (0, 1):
        at[:, across[k]] = low[k] + (found[k][order] + _OFFSET[k]) * cell[k]
    return RayHits(ray[order], at, triangle[span[order]], float(cell.prod()), shape)


def _in_order(
    place: np.ndarray, a: np.ndarray, b: np.ndarray, c: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The three vertices of each triangle, in order of their `place`."""

    def ordered(one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        swap = place[other] < place[one]
        return np.where(swap, other, one), np.where(swap, one, other)

    a, b = ordered(a, b)
    b, c = ordered(b, c)
    return *ordered(a, b), c


def ray_places(ends: Any, count: int, axis_of_grid: int) -> np.ndarray:
    """Where the rows (0) or columns (1) of a grid of rays lie, between these two `ends`."""
    return ends[0] + (ends[1] - ends[0]) * (np.arange(count) + _OFFSET[axis_of_grid]) / count


def _steps(low: np.ndarray, high: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The first grid line in each range, and how many there are."""
    start, stop = (np.clip(np.ceil(end), 0, count).astype(np.int64) for end in (low, high))
    return start, stop - start


def _on_row(start: np.ndarray, end: np.ndarray, row: np.ndarray) -> np.ndarray:
    """Where each edge crosses its row of rays."""
    share = (row - start[:, 0]) / (end[:, 0] - start[:, 0])
    return start + share[:, None] * (end - start)


def free_distances(facets: TriangleSet, axis: int, points: np.ndarray) -> np.ndarray:
    """(2, n): how far each point can go back, and on, along an axis; inf if it meets nothing."""
    across = [(axis + 1) % 3, (axis + 2) % 3]
    seen = np.abs(facets.area_vectors[:, axis]) > 1e-9 * facets.areas
    corners = facets.vertices[facets.triangles[seen]]
    flat = corners[:, :, across]
    tree = shapely.STRtree(shapely.box(*flat.min(axis=1).T, *flat.max(axis=1).T))
    found = np.full((2, len(points)), np.inf)
    for start in range(0, len(points), _POINTS_AT_ONCE):
        some = points[start : start + _POINTS_AT_ONCE]
        point, triangle = tree.query(shapely.points(some[:, across]))
        u, v = (flat[triangle] - some[point, None][:, :, across]).transpose(2, 0, 1)
        shares = u[:, [1, 2, 0]] * v[:, [2, 0, 1]] - v[:, [1, 2, 0]] * u[:, [2, 0, 1]]
        shares /= shares.sum(axis=1, keepdims=True)
        hit = shares.min(axis=1) >= -1e-9
        ahead = dot(shares[hit], corners[triangle[hit], :, axis]) - some[point[hit], axis]
        np.minimum.at(found, ((ahead > 0).astype(int), start + point[hit]), np.abs(ahead))
    return found


def doubly_counted_volume(facets: TriangleSet) -> float:
    """The volume that a closed surface wraps twice or inside out, where it crosses itself."""
    hits = cast_rays(facets, 1)
    steps = -np.sign(facets.area_vectors[hits.triangle, 1])
    total = np.cumsum(steps)
    before = (total - steps)[hits.first]
    winding = (total - np.repeat(before, hits.last - hits.first + 1))[:-1]
    lengths = np.diff(hits.at[:, 1]) * (np.diff(hits.ray) == 0)
    return float(np.abs(winding - (winding != 0)) @ lengths * hits.cell_area)
