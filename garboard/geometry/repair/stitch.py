"""Weld vertices, and zip the cracks and T-junctions between open edges."""

from itertools import chain

import numpy as np

from garboard.core.libraries import scipy
from garboard.errors import HullError
from garboard.geometry.arrays import connected_groups, dot, least_of_each, unit
from garboard.geometry.repair.triangle_set import TriangleSet, following

MAX_OPEN_EDGES = 400_000
_ROUNDS = 5
_SQUARE = 0.5  # cosine: a vertex across a crack lies within 30° of square to the edge
_CLOSE = 0.4  # of the shortest edge there: nearer than this, a vertex need not lie square


def weld_equal(facets: TriangleSet) -> TriangleSet:
    """Join vertices with the same coordinates."""
    return facets.merged(_first_equal(facets.vertices + 0.0))


def drop_repeats(facets: TriangleSet) -> TriangleSet:
    """Keep one of each set of triangles on the same three vertices."""
    if (facets.edges[1] == 2).all() and np.bincount(facets.piece).min() > 2:
        return facets
    first = _first_equal(np.sort(facets.triangles, axis=1)) == np.arange(len(facets))
    return facets if first.all() else facets.take(first)


def _first_equal(rows: np.ndarray) -> np.ndarray:
    """For each row of three 8-byte numbers, the index of one row that stands for all its equals."""
    key = np.zeros(len(rows), dtype=np.uint64)
    for column in np.ascontiguousarray(rows).view(np.uint64).T:
        key = (key ^ column) * np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(29)
    order = np.argsort(key, kind="stable")
    new = np.r_[True, np.diff(key[order]) != 0]
    first = np.empty(len(rows), dtype=np.int64)
    first[order] = order[new][np.cumsum(new) - 1]
    return np.where((rows[first] == rows).all(axis=1), first, np.arange(len(rows)))


def weld_near(facets: TriangleSet, tolerance: float) -> TriangleSet:
    """Join the vertices of open edges that lie within `tolerance` of each other."""
    if not len(facets.open_edges):
        return facets
    on_edge = np.zeros(len(facets.vertices), dtype=bool)
    on_edge[facets.ends(facets.open_edges)] = True
    loose = np.flatnonzero(on_edge)
    tree = scipy.spatial.KDTree(facets.vertices[loose], balanced_tree=False, compact_nodes=False)
    pairs = loose[tree.query_pairs(tolerance, output_type="ndarray")]
    return _merge(facets, *pairs.T)


def stitch(facets: TriangleSet, gap: float) -> tuple[TriangleSet, float]:
    """Close cracks of up to `gap`, finest first. Also gives the widest that was closed."""
    widest = 0.0
    for tolerance in (gap / 100, gap / 10, gap / 3, gap):
        for _ in range(_ROUNDS):
            before = facets
            for mend in (_merge_ends, _split_edges):
                if len(facets.open_edges):
                    facets, width = mend(facets, tolerance)
                    widest = max(widest, width)
            if facets is before:
                break
    return facets, widest


def _merge(facets: TriangleSet, first: np.ndarray, second: np.ndarray) -> TriangleSet:
    if not len(first):
        return facets
    group = connected_groups(len(facets.vertices), first, second)
    leader = np.empty(group.max() + 1, dtype=np.int64)
    leader[group] = np.arange(len(group))
    return facets.merged(leader[group])


def _merge_ends(facets: TriangleSet, tolerance: float) -> tuple[TriangleSet, float]:
    vertex, edge, share, distance = _nearest_edges(facets, tolerance)
    at_end = np.abs(share - 0.5) >= 0.5
    end = facets.ends(edge)[np.arange(len(edge)), (share > 0.5).astype(int)]
    return _merge(facets, vertex[at_end], end[at_end]), distance[at_end].max(initial=0)


def _split_edges(facets: TriangleSet, tolerance: float) -> tuple[TriangleSet, float]:
    vertex, edge, share, distance = _nearest_edges(facets, tolerance)
    inside = np.abs(share - 0.5) < 0.5
    if not inside.any():
        return facets, 0.0
    split = insert_vertices(facets, edge[inside], vertex[inside], share[inside])
    return split, distance[inside].max()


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


def _nearest_edges(facets: TriangleSet, tolerance: float) -> tuple[np.ndarray, ...]:
    """Open vertices near another open edge: vertex, half-edge, share along it, and distance.

    The share is exactly 0 or 1 where the vertex belongs with an end of that edge.
    """
    edges = facets.open_edges
    if len(edges) > MAX_OPEN_EDGES:
        raise HullError(
            f"{len(edges):,} edges join nothing, and the limit is {MAX_OPEN_EDGES:,}. "
            "Weld the mesh, and export it again."
        )
    ends = facets.ends(edges)
    tail, head = facets.vertices[ends.T]
    lengths = np.maximum(np.linalg.norm(head - tail, axis=1), 1e-300)
    loose = np.unique(ends)
    near = scipy.spatial.KDTree(facets.vertices[loose]).query_ball_point(
        (tail + head) / 2, lengths / 2 + tolerance
    )
    edge = np.repeat(np.arange(len(edges)), [len(found) for found in near])
    vertex = loose[np.fromiter(chain.from_iterable(near), dtype=np.int64)]
    along, offset = (head - tail)[edge], facets.vertices[vertex] - tail[edge]
    share = dot(offset, along / lengths[edge, None]) / lengths[edge]
    offset -= np.clip(share, 0, 1)[:, None] * along
    distance = np.linalg.norm(offset, axis=1)
    foreign = (ends[edge] != vertex[:, None]).all(axis=1)
    # The apex of a sliver may lie on its own long edge; so may the next vertices of a fine border.
    foreign &= facets.tails[following(following(edges))][edge] != vertex
    shortest = np.full(len(facets.vertices), np.inf)
    np.minimum.at(shortest, ends, lengths[:, None])
    across = np.abs(dot(unit(offset), unit(along))) < _SQUARE
    close = distance < _CLOSE * np.minimum(shortest[vertex], lengths[edge])
    found = np.flatnonzero(foreign & (distance <= tolerance) & (across | close))
    found = found[least_of_each(vertex[found], distance[found])]
    vertex, edge, share, distance = vertex[found], edge[found], share[found], distance[found]
    reach = np.minimum(np.minimum(tolerance, 0.3 * shortest[vertex]) / lengths[edge], 0.3)
    share = np.where(share < reach, 0, np.where(share > 1 - reach, 1, share))
    return vertex, edges[edge], share, distance
