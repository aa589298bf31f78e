"""Part triangles into sheets: surfaces that face one way, with two at most on an edge."""

from dataclasses import replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.core.phrases import place
from garboard.errors import HullError
from garboard.geometry.arrays import connected_groups, dot, expand_counts
from garboard.geometry.repair.rays import cast_rays
from garboard.geometry.repair.triangle_set import TriangleSet, following

# How much a view along x, y and z, from below and from above, says that a surface is outer skin.
# Inner parts show through an open deck or transom, but never from abeam.
_VIEWS = ((0.1, 0.1), (1.0, 1.0), (1.0, 0.2))
_SAME_SURFACE = 0.87  # cosine: triangles that turn by under 30° are of one surface
_SEEN_ALIKE = 0.6  # surfaces that show more than this are all skin, and the larger are joined
_ROUNDS = 4
_SLIVERS = 1e-3  # of the area
_LONGEST_TEAR = 0.2  # of the length: a twist that needs a longer cut is no stray sliver


def separate(facets: TriangleSet) -> TriangleSet:
    """The triangles, rejoined so that each piece is one sheet.

    Where more than two meet on an edge, the outer two stay joined.
    """
    for _ in range(_ROUNDS):
        facets = _parted(facets)
        # Where trims overlap, a sliver can fold back on to its own sheet. A patch replaces it.
        folded = np.unique(facets.crowded_edges // 3)
        if not len(folded) or facets.areas[folded].sum() > _SLIVERS * facets.areas.sum():
            return facets
        facets = facets.take(np.delete(np.arange(len(facets)), folded))
    return _parted(facets)


def smooth_surfaces(facets: TriangleSet) -> np.ndarray:
    """For each triangle, the number of its surface: each ends at a sharp edge, or another face."""
    a, b = facets.paired_edges.T // 3
    smooth = np.abs(dot(facets.normals[a], facets.normals[b])) > _SAME_SURFACE
    smooth &= facets.face[a] == facets.face[b]
    return connected_groups(len(facets), a[smooth], b[smooth])


def facing_alike(facets: TriangleSet) -> TriangleSet:
    """The triangles, with neighbours turned to face the same way wherever that can be done."""
    try:
        flips = _flips(facets, facets.paired_edges)
    except HullError:  # `separate` reports a twist, once the axes give it a place
        return facets
    return facets.flipped(flips)


def _parted(facets: TriangleSet) -> TriangleSet:
    pairs = facets.paired_edges
    if len(crowded := facets.crowded_edges):
        pairs = np.vstack([pairs, _outermost_pairs(facets, crowded)])
    flip = _flips(facets, pairs)
    if not (len(crowded) or flip.any()) and _agree(facets, pairs).all():
        parted = unpinned(facets, pairs)
        # A sound mesh has no pinned vertex, and so keeps all that is known of it.
        return facets if len(parted.vertices) == len(facets.vertices) else parted
    pairs = pairs[_agree(facets, pairs) == (flip[pairs[:, 0] // 3] == flip[pairs[:, 1] // 3])]
    return unpinned(facets, pairs).flipped(flip)


def _agree(facets: TriangleSet, pairs: np.ndarray) -> np.ndarray:
    return facets.tails[pairs[:, 0]] != facets.tails[pairs[:, 1]]


def _flips(facets: TriangleSet, pairs: np.ndarray) -> np.ndarray:
    """The triangles to reverse so that neighbours face the same way."""
    count, agree = len(facets), _agree(facets, pairs)
    if agree.all():
        return np.zeros(count, dtype=bool)
    # Each triangle has a front and a back; a sheet with two sides makes two groups of them.
    a, b = pairs.T // 3
    side = connected_groups(
        2 * count, np.r_[a, a + count], np.r_[b + count * ~agree, b + count * agree]
    )
    front, back = side.reshape(2, -1)
    twisted = front == back
    if twisted.any():
        return np.where(twisted, _flips_by_spreading(facets, pairs, agree), front > back)
    return front > back


def _flips_by_spreading(facets: TriangleSet, pairs: np.ndarray, agree: np.ndarray) -> np.ndarray:
    """For a sheet with a twist: follow the longest edges, so that it parts at the shortest."""
    count = len(facets)
    lengths = facets.edge_lengths(pairs[:, 0])
    a, b = np.sort(pairs // 3, axis=1).T
    strength = lengths * np.minimum(facets.areas[a], facets.areas[b])
    once = np.unique(a * count + b, return_index=True)[1]
    once = once[np.argsort(-strength[once])]
    ranks = scipy.sparse.coo_matrix(
        (np.arange(1.0, len(once) + 1), (a[once], b[once])), shape=(count, count)
    )
    flip = _flips(
        facets, pairs[once[scipy.sparse.csgraph.minimum_spanning_tree(ranks).data.astype(int) - 1]]
    )
    torn = agree != (flip[a] == flip[b])
    if lengths[torn].sum() > _LONGEST_TEAR * facets.extent.max():
        twist = facets.vertices[facets.tails[pairs[torn][0, 0]]]
        raise HullError(
            f"the surface has no inside and outside: it twists near {place(twist)}. "
            "Remove doubled or crossing faces there."
        )
    return flip


def _outermost_pairs(facets: TriangleSet, crowded: np.ndarray) -> np.ndarray:
    """For each crowded edge, the two half-edges on it that are most like the outer skin."""
    pairs = facets.paired_edges
    patches, flip = connected_groups(len(facets), *(pairs.T // 3)), _flips(facets, pairs)
    patch, ends = patches[crowded // 3], facets.ends(crowded)
    exposure = np.minimum(_exposure(facets, patches, flip)[patch], _SEEN_ALIKE)
    edge = np.cumsum(np.r_[0, np.diff(np.sort(ends), axis=0).any(axis=1)])
    size = np.bincount(patches, facets.areas)[patch]
    place = expand_counts(np.bincount(edge))[1]
    best = np.lexsort((-size, -exposure, edge))[place == 0][edge]
    # Where a patch touches itself, two of its half-edges that run one way would join in a twist.
    way = (ends[:, 0] < ends[:, 1]) ^ flip[crowded // 3]
    twists = (patch == patch[best]) & (way == way[best]) & (np.arange(len(edge)) != best)
    return crowded[np.lexsort((-size, -exposure, twists, edge))[place < 2]].reshape(-1, 2)


def _exposure(facets: TriangleSet, patch: np.ndarray, flip: np.ndarray) -> np.ndarray:
    """How much more each patch is seen from one side than the other. A fin shows both."""
    seen, crossed = np.zeros((2, patch.max() + 1))
    for axis, weights in enumerate(_VIEWS):
        hits = cast_rays(facets, axis)
        facing = np.sign(facets.area_vectors[:, axis]) * np.where(flip, -1, 1)
        crossed += hits.cell_area * np.bincount(patch[hits.triangle], minlength=len(seen))
        for ends, weight in ((hits.first, -weights[0]), (hits.last, weights[1])):
            triangle = hits.triangle[ends]
            seen += (
                weight * hits.cell_area * np.bincount(patch[triangle], facing[triangle], len(seen))
            )
    # A patch too small for any ray ranks above those known to be hidden.
    return np.divide(np.abs(seen), crossed, out=np.full_like(seen, 0.1), where=crossed > 0)


def unpinned(facets: TriangleSet, pairs: np.ndarray) -> TriangleSet:
    """With a vertex of its own for each fan of triangles that these pairs join."""
    a, b = pairs.T
    agree = _agree(facets, pairs)
    same, other = np.where(agree, following(b), b), np.where(agree, b, following(b))
    fan = connected_groups(3 * len(facets), np.r_[a, following(a)], np.r_[same, other])
    source = np.empty(fan.max() + 1, dtype=np.int64)
    source[fan] = facets.tails
    return replace(facets, vertices=facets.vertices[source], triangles=fan.reshape(-1, 3))


def open_loops(sheet: TriangleSet) -> list[np.ndarray]:
    """The half-edges round each opening, in order."""
    tails, heads = sheet.tails, sheet.heads
    edges = sheet.open_edges
    leaving: dict[int, list[int]] = {}
    for edge, tail in zip(edges.tolist(), tails[edges].tolist(), strict=True):
        leaving.setdefault(tail, []).append(edge)
    loops = []
    for start in list(leaving):
        while leaving[start]:
            loop, vertex = list[int](), start
            while leaving.get(vertex) and (vertex != start or not loop):
                loop.append(leaving[vertex].pop())
                vertex = int(heads[loop[-1]])
            loops.append(np.array(loop))
    return loops
