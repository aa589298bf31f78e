"""Divide triangles, so that a line across them becomes edges of the mesh.

The shape is unchanged.
"""

from dataclasses import replace

import numpy as np

from garboard.geometry.repair.triangle_set import TriangleSet, following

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


def split_where_zero(
    facets: TriangleSet, values_m: np.ndarray, ball: tuple[np.ndarray, float] | None = None
) -> TriangleSet:
    """Put edges along the line on which a distance, given at each vertex, changes sign.

    The new vertices come after the old. With a `ball` (centre, radius), only edges in it are split.
    """
    signs = np.sign(values_m) * (np.abs(values_m) > _ON_THE_LINE * facets.extent.max())
    corners = signs[facets.triangles.T]
    crossed = np.flatnonzero((corners.min(axis=0) < 0) & (corners.max(axis=0) > 0))
    ends = facets.ends((3 * crossed[:, None] + np.arange(3)).ravel())
    ends = np.unique(np.sort(ends[signs[ends].prod(axis=1) < 0]), axis=0)
    (tail, head), (before, after) = facets.vertices[ends.T], values_m[ends.T]
    points = tail + (before / (before - after))[:, None] * (head - tail)
    if ball is not None:
        near = np.linalg.norm(points - ball[0], axis=1) < ball[1]
        ends, points = ends[near], points[near]
    if not len(points):
        return facets
    first, size = len(facets.vertices), len(facets.vertices) + len(points)
    keys, count = ends[:, 0] * size + ends[:, 1], len(facets)
    facets = replace(facets, vertices=np.vstack([facets.vertices, points]))
    for _ in range(2):  # a triangle has two edges at most that cross the line
        edges = (3 * np.r_[crossed, count : len(facets)][:, None] + np.arange(3)).ravel()
        own = np.sort(facets.ends(edges)) @ [size, 1]
        found = np.isin(own, keys)
        vertices = first + np.searchsorted(keys, own[found])
        facets = insert_vertices(facets, edges[found], vertices, np.zeros(len(vertices)))
    return facets
