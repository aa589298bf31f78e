"""Hollow creases, which mark where a keel, rail or spar grows out of a hull.

`hollow_edges` finds them. `crease_patches` parts a surface along them, and
`close_roots` first joins up a crease that stops short, as where a skeg ends flush with the transom.
"""

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import connected_groups, dot, least_of_each, lengths_of, unit
from garboard.geometry.repair.splitting import sides_of_line, split_where_zero
from garboard.geometry.repair.triangle_set import TriangleSet, half_edges_of

# A spray rail's level underside meets a shallow V at little more than this. The facets of a fair
# hollow turn by less.
HOLLOW_DEG = 12.0
_SLIVER = 1e-6  # of the length: a narrower triangle faces nowhere in particular
_SHORTEST_ROOT = 0.02  # of the length: a shorter crease is a flaw of the mesh
_WIDEST_NECK = 0.15  # of the beam: the widest root that may end flush with the transom or deck
_ROOT_TO_NECK = 2.0  # a root is this many times as long, at least, as the gap between its ends
_MOST_NECKS = 32  # the longest creases are closed; a scan has thousands of short ones
_LONGEST_DETOUR = 2.0  # of the straight way across a neck


def hollow_edges(facets: TriangleSet) -> np.ndarray:
    """Whether the surface is hollow at each of `facets.paired_edges`."""
    first, second = facets.paired_edges.T // 3
    cosines = dot(facets.normals.take(first, axis=0), facets.normals.take(second, axis=0))
    # Few edges turn much, so only those are measured. A sliver may share a turn between two edges.
    turns = cosines < np.cos(np.radians(HOLLOW_DEG / 2))
    is_bent = np.zeros(len(facets), dtype=bool)
    is_bent[first[turns]] = is_bent[second[turns]] = True
    hollow = is_bent[first] | is_bent[second]
    hollow[hollow] = fold_angles_deg(facets, facets.paired_edges[hollow]) < -HOLLOW_DEG
    return hollow


def fold_angles_deg(facets: TriangleSet, pairs: np.ndarray) -> np.ndarray:
    """How far the surface turns at some of its paired edges: negative where it is hollow."""
    first, second = facets.normals.take(_sound_triangles(facets, pairs.T // 3), axis=0)
    cosines = dot(first, second)
    angles = np.degrees(np.arccos(np.clip(cosines, -1, 1)))
    turned = np.flatnonzero(angles > 1)
    tail, head = facets.vertices[facets.ends(pairs[turned, 0]).T]
    sines = dot(np.cross(first[turned], second[turned]), head - tail)
    # A knife edge doubles back, and rounding may show it as hollow.
    angles[turned[(sines <= 0) & (cosines[turned] > -0.999)]] *= -1
    return angles


def _sound_triangles(facets: TriangleSet, triangles: np.ndarray) -> np.ndarray:
    """These triangles, but for each sliver the sound one along its longest edge."""
    unsound, is_seen = np.zeros((2, len(facets)), dtype=bool)
    is_seen[triangles] = True
    new = np.flatnonzero(is_seen)
    while len(new):  # slivers may lie side by side
        a, b, c = facets.vertices.take(facets.triangles.take(new, axis=0).T, axis=0)
        longer = np.sqrt(np.maximum(dot(b - a, b - a), dot(c - a, c - a)))
        unsound[new] = 2 * facets.areas[new] <= _SLIVER * facets.extent.max() * longer
        beside = facets.mates[half_edges_of(new[unsound[new]])]
        beside = np.unique(beside[beside >= 0] // 3)
        new = beside[~is_seen[beside]]
        is_seen[new] = True
    if not unsound.any():
        return triangles
    edges = half_edges_of(np.flatnonzero(unsound))
    edges = edges[facets.mates[edges] >= 0]
    lengths = facets.edge_lengths(edges)
    own, other, sound = edges // 3, facets.mates[edges] // 3, np.arange(len(facets))
    while len(ready := np.flatnonzero(unsound[own] & ~unsound[other])):
        ready = ready[least_of_each(own[ready], -lengths[ready])]
        sound[own[ready]], unsound[own[ready]] = sound[other[ready]], False
    return sound[triangles]


def crease_patches(facets: TriangleSet, parted: np.ndarray) -> np.ndarray:
    """For each triangle, the number of its patch. `parted` marks the paired edges between them."""
    return connected_groups(len(facets), *(each[~parted] // 3 for each in facets.paired_edges.T))


def close_roots(facets: TriangleSet, beam_m: float) -> tuple[TriangleSet, np.ndarray]:
    """The set, and which of its paired edges are hollow, or close a short gap in a hollow line."""
    hollow = hollow_edges(facets)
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
    used, corners = np.unique(facets.triangles[near], return_inverse=True)
    local = TriangleSet.of(facets.vertices[used], corners, near)
    stops = np.searchsorted(used, [ends for ends, _ in necks])
    for (a, b), (_, onward), ball in zip(local.vertices[stops], necks, balls, strict=True):
        values_m = (local.vertices - a) @ unit(np.cross(b - a, onward))
        local = split_where_zero(local, sides_of_line(facets, values_m), ball)
    edges = local.ends(local.paired_edges[:, 0])
    ways = np.concatenate([_shortest_way(local.vertices, edges, ends) for ends in stops])

    vertices = np.vstack([facets.vertices, local.vertices[len(used) :]])
    numbers = np.r_[used, len(facets.vertices) : len(vertices)]
    rows = np.r_[near, len(facets) : len(facets) + len(local) - len(near)]
    if (cut := np.isin(local.face, local.face[len(near) :])).any():
        pieces = TriangleSet.of(vertices, numbers[local.triangles[cut]], local.face[cut])
        was_hollow = facets.paired_edges[hollow, 0]
        facets = facets.divided(near[cut[: len(near)]], pieces)
        hollow = _still_hollow(facets, was_hollow, rows[cut])
    on_a_way = np.zeros(3 * len(facets), dtype=bool)
    on_a_way[half_edges_of(rows)[local.paired_edges[ways]]] = True
    return facets, on_a_way[facets.paired_edges[:, 0]] | hollow


def _still_hollow(facets: TriangleSet, was_hollow: np.ndarray, changed: np.ndarray) -> np.ndarray:
    """As `hollow_edges`, from the half-edges that were so before a few triangles were `changed`."""
    is_hollow, is_changed = np.zeros(3 * len(facets), dtype=bool), np.zeros(len(facets), dtype=bool)
    is_hollow[was_hollow] = is_changed[changed] = True
    first, second = facets.paired_edges.T
    hollow, again = is_hollow[first], is_changed[first // 3] | is_changed[second // 3]
    hollow[again] = fold_angles_deg(facets, facets.paired_edges[again]) < -HOLLOW_DEG
    return np.asarray(hollow)


def _near_balls(facets: TriangleSet, balls: list[tuple[np.ndarray, float]]) -> np.ndarray:
    """The triangles whose boxes come within a detour of any (centre, radius)."""
    centres, radii = map(np.array, zip(*balls, strict=True))
    starts, ends = (centres + way * _LONGEST_DETOUR * radii[:, None] for way in (-1, 1))
    rows = np.arange(len(facets))
    touched = np.full(len(rows), 2 ** len(balls) - 1, dtype=np.uint64)  # a bit for each ball
    for axis in range(3):
        a, b, c = facets.vertices[:, axis][facets.triangles.take(rows, axis=0)].T
        touched &= _passed(np.maximum(np.maximum(a, b), c), starts[:, axis])
        touched &= _passed(-np.minimum(np.minimum(a, b), c), -ends[:, axis])
        rows, touched = rows[touched > 0], touched[touched > 0]
    return rows


def _passed(values: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """For each value, a bit for each of the limits that it reaches.

    To touch is enough: where two creases stop at the same place, their ball has no size.
    """
    order = np.argsort(limits)
    bits = np.r_[0, np.cumsum(2**order)].astype(np.uint64)
    return np.asarray(bits[np.searchsorted(limits[order], values, "right")])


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
    near[near] = lengths_of(points[near] - a) <= reach
    rows = np.flatnonzero(near[edges[:, 0]] & near[edges[:, 1]])
    numbers, count = np.cumsum(near) - 1, np.count_nonzero(near)
    (start, stop), links = numbers[ends], np.sort(numbers[edges[rows]])
    tail, head = points.take(edges[rows].T, axis=0)
    lengths = lengths_of(head - tail) + 1e-12
    graph = scipy.sparse.coo_matrix((lengths, tuple(links.T)), shape=(count, count))
    far, before = scipy.sparse.csgraph.dijkstra(graph, False, start, return_predecessors=True)
    way = []
    while far[stop] <= reach and stop != start:
        way.append(min(stop, before[stop]) * count + max(stop, before[stop]))
        stop = before[stop]
    return rows[np.isin(links[:, 0] * count + links[:, 1], way)]
