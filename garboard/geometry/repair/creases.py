"""Hollow creases, which mark where a keel, rail or spar grows out of a hull.

`fold_angles_deg` measures every edge. `crease_patches` parts a surface along its hollow ones, and
`close_roots` first joins up a crease that stops short, as where a skeg ends flush with the transom.
"""

from dataclasses import replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import connected_groups, dot, least_of_each, unit
from garboard.geometry.repair.splitting import split_where_zero
from garboard.geometry.repair.triangle_set import TriangleSet

# A spray rail's level underside meets a shallow V at little more than this. The facets of a fair
# hollow turn by less.
HOLLOW_DEG = 12.0
_SLIVER = 1e-6  # of the length: a narrower triangle faces nowhere in particular
_SHORTEST_ROOT = 0.02  # of the length: a shorter crease is a flaw of the mesh
_WIDEST_NECK = 0.15  # of the beam: the widest root that may end flush with the transom or deck
_ROOT_TO_NECK = 2.0  # a root is this many times as long, at least, as the gap between its ends
_MOST_NECKS = 32  # the longest creases are closed; a scan has thousands of short ones
_LONGEST_DETOUR = 2.0  # of the straight way across a neck


def fold_angles_deg(facets: TriangleSet) -> np.ndarray:
    """How far the surface turns at each of `facets.paired_edges`: negative where it is hollow."""
    pairs = facets.paired_edges
    first, second = _sound_normals(facets)[pairs.T // 3]
    cosines = dot(first, second)
    angles = np.degrees(np.arccos(np.clip(cosines, -1, 1)))
    turned = np.flatnonzero(angles > 1)
    tail, head = facets.vertices[facets.ends(pairs[turned, 0]).T]
    sines = dot(np.cross(first[turned], second[turned]), head - tail)
    # A knife edge doubles back, and rounding may show it as hollow.
    angles[turned[(sines <= 0) & (cosines[turned] > -0.999)]] *= -1
    return angles


def _sound_normals(facets: TriangleSet) -> np.ndarray:
    """Each triangle's normal. A sliver takes that of the triangle along its longest edge."""
    size = facets.extent.max()
    a, b, c = (facets.vertices[corner] for corner in facets.triangles.T)
    longer = np.sqrt(np.maximum(dot(b - a, b - a), dot(c - a, c - a)))
    unsound = 2 * facets.areas <= _SLIVER * size * longer
    if not unsound.any():
        return facets.normals
    pairs = facets.paired_edges
    pairs = pairs[unsound[pairs // 3].any(axis=1)]
    pairs = np.vstack([pairs, pairs[:, ::-1]])
    lengths = np.linalg.norm(np.diff(facets.vertices[facets.ends(pairs[:, 0])], axis=1), axis=2)
    own, other = pairs.T // 3
    normals = facets.normals.copy()
    while len(ready := np.flatnonzero(unsound[own] & ~unsound[other])):
        ready = ready[least_of_each(own[ready], -lengths[ready, 0])]
        normals[own[ready]], unsound[own[ready]] = normals[other[ready]], False
    return normals


def crease_patches(facets: TriangleSet, parted: np.ndarray) -> np.ndarray:
    """For each triangle, the number of its patch. `parted` marks the paired edges between them."""
    return connected_groups(len(facets), *(facets.paired_edges[~parted].T // 3))


def close_roots(facets: TriangleSet, beam_m: float) -> tuple[TriangleSet, np.ndarray]:
    """The set, and which of its paired edges are hollow, or close a short gap in a hollow line."""
    hollow = fold_angles_deg(facets) < -HOLLOW_DEG
    creases = facets.ends(facets.paired_edges[hollow, 0])
    necks = _necks(facets, creases, _WIDEST_NECK * beam_m)
    if not necks:
        return facets, hollow
    # Only the triangles near a neck are divided and searched, as a fine mesh has very many.
    balls = [
        ((a + b) / 2, float(np.linalg.norm(b - a)))
        for a, b in (facets.vertices[e] for e, _ in necks)
    ]
    near = _near_balls(facets, balls)
    local = replace(
        facets, triangles=facets.triangles[near], face=facets.face[near], turned=facets.turned[near]
    )
    for (ends, onward), ball in zip(necks, balls, strict=True):
        a, b = local.vertices[ends]
        local = split_where_zero(local, (local.vertices - a) @ unit(np.cross(b - a, onward)), ball)
    edges = np.sort(local.ends(local.paired_edges[:, 0]))
    ways = np.vstack([edges[_shortest_way(local.vertices, edges, ends)] for ends, _ in necks])
    facets = TriangleSet(
        local.vertices,
        np.vstack([facets.triangles[~near], local.triangles]),
        np.r_[facets.face[~near], local.face],
        np.r_[facets.turned[~near], local.turned],
    )
    keys = [len(facets.vertices), 1]
    parted = np.isin(np.sort(facets.ends(facets.paired_edges[:, 0])) @ keys, ways @ keys)
    return facets, parted | (fold_angles_deg(facets) < -HOLLOW_DEG)


def _near_balls(facets: TriangleSet, balls: list[tuple[np.ndarray, float]]) -> np.ndarray:
    """Whether each triangle's box comes within a detour of any (centre, radius)."""
    a, b, c = (facets.vertices.T[:, corner] for corner in facets.triangles.T)
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    near = np.zeros(len(facets), dtype=bool)
    for centre, radius in balls:
        start, end = centre - _LONGEST_DETOUR * radius, centre + _LONGEST_DETOUR * radius
        rows = np.flatnonzero((low[0] < end[0]) & (high[0] > start[0]))
        near[rows] |= ((end > low[:, rows].T) & (start < high[:, rows].T)).all(axis=1)
    return near


def _necks(
    facets: TriangleSet, creases: np.ndarray, widest_m: float
) -> list[tuple[np.ndarray, np.ndarray]]:
    """Pairs of vertices at which creases stop close together, with the way that they were going."""
    vertices, ends = np.unique(creases, return_inverse=True)
    ends, points = ends.reshape(-1, 2), facets.vertices[vertices]
    if not len(ends):
        return []
    chain = connected_groups(len(vertices), *ends.T)
    steps = points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(steps, axis=1)
    chain_m = np.bincount(chain[ends[:, 0]], lengths)[chain]
    onward = np.zeros_like(points)
    onward[ends[:, 1]], onward[ends[:, 0]] = unit(steps), -unit(steps)
    stops = np.flatnonzero(
        (np.bincount(ends.ravel()) == 1) & (chain_m > _SHORTEST_ROOT * facets.extent.max())
    )
    stops = stops[np.argsort(-chain_m[stops])[: 2 * _MOST_NECKS]]
    first, second = stops[np.array(np.triu_indices(len(stops), 1))]
    gaps = np.linalg.norm(points[first] - points[second], axis=1)
    limits = np.minimum(np.minimum(chain_m[first], chain_m[second]) / _ROOT_TO_NECK, widest_m)
    pairs, taken = [], set[int]()
    for index in sorted(np.flatnonzero(gaps < limits), key=gaps.__getitem__):
        pair = [first[index], second[index]]
        if taken.isdisjoint(pair):
            taken.update(pair)
            pairs.append(pair)
    return [(vertices[pair], onward[pair].sum(axis=0)) for pair in pairs]


def _shortest_way(points: np.ndarray, edges: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The rows of `edges` that lead from one vertex to the other; none if the way is far round."""
    a, b = points[ends]
    reach = _LONGEST_DETOUR * np.linalg.norm(b - a)
    near = np.abs(points[:, 0] - a[0]) <= reach
    near[near] = np.linalg.norm(points[near] - a, axis=1) <= reach
    rows = np.flatnonzero(near[edges[:, 0]] & near[edges[:, 1]])
    vertices, local = np.unique(np.r_[ends, edges[rows].ravel()], return_inverse=True)
    (start, stop), links = local[:2], local[2:].reshape(-1, 2)
    lengths = np.linalg.norm(np.diff(points[edges[rows]], axis=1)[:, 0], axis=1) + 1e-12
    graph = scipy.sparse.coo_matrix((lengths, tuple(links.T)), shape=(len(vertices),) * 2)
    far, before = scipy.sparse.csgraph.dijkstra(graph, False, start, return_predecessors=True)
    way = []
    while far[stop] <= reach and stop != start:
        way.append(min(stop, before[stop]) * len(vertices) + max(stop, before[stop]))
        stop = before[stop]
    return rows[np.isin(links @ [len(vertices), 1], way)]
