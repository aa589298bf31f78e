"""Weld vertices, and zip the cracks and T-junctions between open edges."""

from collections.abc import Callable

import numpy as np

from garboard.core.libraries import scipy, shapely
from garboard.errors import HullError
from garboard.geometry.arrays import connected_groups, dot, expand_counts, least_of_each, unit
from garboard.geometry.repair.splitting import insert_vertices
from garboard.geometry.repair.triangle_set import TriangleSet, following

MAX_OPEN_EDGES = 400_000
_ROUNDS = 5
_MOST_SAG = 3.0  # of the gap: how much further a coarse edge may cut the corner of a curve
_CORNER_RAD = 0.5  # a sharper turn is a corner, and no sign of a curve
_ALONGSIDE = 0.98  # cosine: an open edge that lies on a seam runs within 11° of it
_MOST_SAMPLES = 200_000  # along the open edges, to bound memory
_SQUARE = 0.5  # cosine: a vertex across a crack lies within 30° of square to the edge
_CLOSE = 0.4  # of the shortest edge there: nearer than this, a vertex need not lie square


def weld_equal(facets: TriangleSet) -> TriangleSet:
    """Join vertices with the same coordinates."""
    return facets.merged(_first_equal(facets.vertices + 0.0))


def drop_repeats(facets: TriangleSet) -> TriangleSet:
    """Keep one of each set of triangles on the same three vertices."""
    if facets.is_closed and np.bincount(facets.piece).min() > 2:
        return facets
    first = _first_equal(np.sort(facets.triangles, axis=1)) == np.arange(len(facets))
    return facets if first.all() else facets.take(first)


def _first_equal(rows: np.ndarray) -> np.ndarray:
    """For each row of three 8-byte numbers, the index of one row that stands for all its equals."""
    key = np.zeros(len(rows), dtype=np.uint64)
    for column in np.ascontiguousarray(rows).view(np.uint64).T:
        key = (key ^ column) * np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(29)
    order = np.argsort(key)
    new = np.r_[True, np.diff(key[order]) != 0]
    first = np.empty(len(rows), dtype=np.int64)
    first[order] = np.minimum.reduceat(order, np.flatnonzero(new))[np.cumsum(new) - 1]
    a, b, c = (rows.take(first, axis=0) == rows).T
    return np.where(a & b & c, first, np.arange(len(rows)))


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


def _merge(facets: TriangleSet, first: np.ndarray, second: np.ndarray) -> TriangleSet:
    if not len(first):
        return facets
    group = connected_groups(len(facets.vertices), first, second)
    leader = np.empty(group.max() + 1, dtype=np.int64)
    leader[group] = np.arange(len(group))
    return facets.merged(leader[group])


def stitch(facets: TriangleSet, gap: float) -> tuple[TriangleSet, float]:
    """Close cracks of up to `gap`, finest first. Also gives the widest that was closed.

    Where three surfaces meet on a line, as side, deck and bulwark do, all three are joined.
    """
    if not len(facets.open_edges):
        return facets, 0.0
    # Each triangle's first sheet is carried through the splits in the place of its face.
    count, widest = int(facets.face.max()) + 1, 0.0
    sheet = connected_groups(len(facets), *(facets.paired_edges.T // 3))
    start = work = facets.on_faces(sheet * count + facets.face)
    stages = [(gap / 100, 0), (gap / 10, 0), (gap / 3, 0), (gap, 0), (gap, _MOST_SAG * gap)]
    for tolerance, most_sag in stages:
        work, width = _zipped(work, lambda each: each.open_edges, tolerance, most_sag)
        widest = max(widest, width)
    if sheet.any():
        reach = (1 + _MOST_SAG) * gap
        work, _ = _zipped(
            work, lambda each: _junctions(each, each.face // count, reach), *stages[-1]
        )
    return (facets, 0.0) if work is start else (work.on_faces(work.face % count), widest)


def _zipped(
    facets: TriangleSet,
    edges_of: Callable[[TriangleSet], np.ndarray],
    tolerance: float,
    most_sag: float,
) -> tuple[TriangleSet, float]:
    """Merge the ends of some half-edges, and split them at each other's ends, till none is left."""
    widest, searched = 0.0, None
    for _ in range(_ROUNDS):
        before = facets
        for merging in (True, False):
            if facets is not searched:  # a step that changed nothing leaves the last search true
                if not len(edges := edges_of(facets)):
                    return facets, widest
                nearest, searched = _nearest_edges(facets, edges, tolerance, most_sag), facets
            vertex, edge, share, distance = nearest
            chosen = ((share == 0) | (share == 1)) == merging
            vertex, edge, share = vertex[chosen], edge[chosen], share[chosen]
            widest = max(widest, distance[chosen].max(initial=0))
            if merging:
                ends = facets.ends(edge)[np.arange(len(edge)), share.astype(int)]
                facets = _merge(facets, vertex, ends)
            elif len(edge):
                facets = insert_vertices(facets, edge, vertex, share)
        if facets is before:
            break
    return facets, widest


def _junctions(facets: TriangleSet, sheet: np.ndarray, reach: float) -> np.ndarray:
    """The seams that the open edge of another sheet runs along, and those open edges."""
    edges = facets.open_edges
    if not len(edges):
        return edges
    tail, head = facets.vertices[facets.ends(edges).T]
    lengths = np.linalg.norm(head - tail, axis=1)
    counts = np.ceil(lengths / max(reach / 2, lengths.sum() / _MOST_SAMPLES)).astype(int)
    owner, step = expand_counts(counts)
    samples = tail[owner] + ((step + 0.5) / counts[owner])[:, None] * (head - tail)[owner]
    tree = scipy.spatial.KDTree(samples)
    near = np.isfinite(tree.query(facets.vertices, distance_upper_bound=reach)[0])
    seams = facets.paired_edges
    seams = seams[near[facets.ends(seams[:, 0])].all(axis=1)]
    start, end = facets.vertices[facets.ends(seams[:, 0]).T]
    apart, sample = tree.query((start + end) / 2)
    beside = owner[sample]
    found = (apart < reach) & (sheet[seams // 3] != sheet[edges[beside] // 3, None]).any(axis=1)
    found &= np.abs(dot(unit(end - start), unit(head - tail)[beside])) > _ALONGSIDE
    # A split in one side of a seam leaves open edges there, which the next round closes.
    return np.r_[seams[found].ravel(), edges]


def _sags(facets: TriangleSet, edges: np.ndarray) -> np.ndarray:
    """How far each half-edge lies inside the curve that it stands for, by the turns at its ends."""
    ends = facets.ends(edges)
    along = np.diff(facets.vertices[ends], axis=1)[:, 0]
    turns = np.zeros_like(facets.vertices)
    np.add.at(turns, ends[:, 0], unit(along))
    np.add.at(turns, ends[:, 1], -unit(along))
    gentlest = np.linalg.norm(turns[ends], axis=2).min(axis=1)
    return np.linalg.norm(along, axis=1) * gentlest * (gentlest < _CORNER_RAD) / 8


def _candidates(
    tail: np.ndarray, head: np.ndarray, allowed: np.ndarray, points: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of an edge and a point that lies in the edge's box, widened by `allowed`."""
    low, high = np.minimum(tail, head) - allowed[:, None], np.maximum(tail, head) + allowed[:, None]
    thinnest, *plane = np.argsort(np.ptp(points, axis=0))
    edge, point = shapely.STRtree(shapely.points(points[:, plane])).query(
        shapely.box(*low[:, plane].T, *high[:, plane].T)
    )
    third = points[point, thinnest]
    inside = (low[edge, thinnest] <= third) & (third <= high[edge, thinnest])
    return edge[inside], point[inside]


def _nearest_edges(
    facets: TriangleSet, edges: np.ndarray, tolerance: float, most_sag: float
) -> tuple[np.ndarray, ...]:
    """The ends of `edges` that are near another: vertex, half-edge, share along it, and distance.

    The share is exactly 0 or 1 where the vertex belongs with an end of that edge.
    """
    if len(edges) > MAX_OPEN_EDGES:
        raise HullError(
            f"{len(edges):,} edges join nothing, and the limit is {MAX_OPEN_EDGES:,}. "
            "Weld the mesh, and export it again."
        )
    ends = facets.ends(edges)
    tail, head = facets.vertices[ends.T]
    lengths = np.maximum(np.linalg.norm(head - tail, axis=1), 1e-300)
    allowed = np.full(len(edges), tolerance)
    if most_sag:
        allowed += np.minimum(_sags(facets, edges), most_sag)
    loose = np.unique(ends)
    edge, vertex = _candidates(tail, head, allowed, facets.vertices[loose])
    vertex = loose[vertex]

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
    found = np.flatnonzero(foreign & (distance <= allowed[edge]) & (across | close))
    found = found[least_of_each(vertex[found], distance[found])]

    vertex, edge, share, distance = vertex[found], edge[found], share[found], distance[found]
    reach = np.minimum(np.minimum(tolerance, 0.3 * shortest[vertex]) / lengths[edge], 0.3)
    share = np.where(share < reach, 0, np.where(share > 1 - reach, 1, share))
    return vertex, edges[edge], share, distance
