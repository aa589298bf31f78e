"""Divide triangles, so that a line across them becomes edges of the mesh.

The shape is unchanged.
"""

import numpy as np

from garboard.geometry.repair.triangle_set import TriangleSet, edge_keys, following, half_edges_of

_ON_THE_LINE = 1e-7  # of the length: a vertex so near is not worth a sliver


def insert_vertices(
    facets: TriangleSet, edge: np.ndarray, vertex: np.ndarray, share: np.ndarray
) -> TriangleSet:
    """Put each vertex into its half-edge, in order of `share`. One edge a triangle is split."""
    chosen = np.zeros(len(facets), dtype=np.int64)
    chosen[edge // 3] = edge
    order = np.lexsort((share, edge))
    order = order[chosen[edge[order] // 3] == edge[order]]
    edge, vertex = edge[order], vertex[order]
    first, last = np.diff(edge, prepend=-1) != 0, np.diff(edge, append=-1) != 0
    tail, head = facets.ends(edge).T
    apex = facets.tails[following(following(edge))]
    fan = np.c_[np.where(first, tail, np.roll(vertex, 1)), vertex, apex]
    triangles = facets.triangles.copy()
    triangles[edge[last] // 3] = np.c_[vertex, head, apex][last]
    parent = np.r_[np.arange(len(facets)), edge // 3]
    return TriangleSet(
        facets.vertices, np.vstack([triangles, fan]), facets.face[parent], facets.turned[parent]
    )


def sides_of_line(facets: TriangleSet, values_m: np.ndarray) -> np.ndarray:
    """Distances from a line across these triangles, with those that are all but nought made so."""
    return np.asarray(values_m * (np.abs(values_m) > _ON_THE_LINE * facets.extent.max()))


def split_where_zero(
    facets: TriangleSet,
    values_m: np.ndarray,
    ball: tuple[np.ndarray, float] | None = None,
    among: np.ndarray | None = None,
) -> TriangleSet:
    """Put edges along the line on which a distance, given at each vertex, changes sign.

    The new vertices come after the old. With a `ball` (centre, radius), only edges in it are split;
    and with a mask `among` the triangles, only their edges.
    """
    signs = np.sign(sides_of_line(facets, values_m)).astype(np.int8)
    a, b, c = signs[facets.triangles].T
    crossed = np.flatnonzero((a * b < 0) | (b * c < 0) | (c * a < 0))
    ends = facets.ends(half_edges_of(crossed if among is None else crossed[among[crossed]]))
    first = len(facets.vertices)
    keys = np.unique(np.sort(ends[signs[ends].prod(axis=1) < 0]) @ [first, 1])
    ends = np.column_stack(np.divmod(keys, first))
    (tail, head), (before, after) = facets.vertices[ends.T], values_m[ends.T]
    points = tail + (before / (before - after))[:, None] * (head - tail)
    if ball is not None:
        near = np.linalg.norm(points - ball[0], axis=1) < ball[1]
        ends, points = ends[near], points[near]
    if not len(points):
        return facets
    size = first + len(points)
    keys, vertices = ends @ [size, 1], np.vstack([facets.vertices, points])
    pieces = TriangleSet.of(vertices, facets.triangles[crossed], crossed)
    for _ in range(2):  # a triangle has two edges at most that cross the line
        own = edge_keys(pieces.tails, pieces.heads, size)
        edges = np.flatnonzero(np.isin(own, keys))
        on_edges = first + np.searchsorted(keys, own[edges])
        pieces = insert_vertices(pieces, edges, on_edges, np.zeros(len(edges)))
    return facets.divided(crossed, pieces)
