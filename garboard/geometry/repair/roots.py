"""Cut a part off a closed body, and carry the body's own surface across the root that is left."""

import math
from dataclasses import replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import bounds_of, dot, expand_counts, running_windows, unit
from garboard.geometry.polygons import flat_cover, polygon_area_vector
from garboard.geometry.repair.lids import fold_place
from garboard.geometry.repair.sheets import open_loops, unpinned
from garboard.geometry.repair.splitting import insert_vertices
from garboard.geometry.repair.triangle_set import TriangleSet

_FLAT = 0.9999  # cosine: the surface all round a root lies in one plane
_ROOT_EDGES = 120  # round a root, at least
_NARROW = 0.02  # of their length: two loops so close are the two edges of a rail round the boat
_LEANS = 0.3  # cosine: a surface that turns further from the root's own is not carried across it
_SHARP_V = 0.985  # cosine: sides that differ by over 10° meet in a ridge, and others in an arc
_RIDGE_RUNGS, _SPIKE = 15, 1.5  # a rise so many times the median of so many rungs is a spike
_HIGHEST_RIDGE = 0.75  # of the root's width: that of a V with 56° of deadrise


def cut_off(body: TriangleSet, gone: np.ndarray) -> TriangleSet:
    """The body without these triangles, closed again. Those that stay come first, in order."""
    if not gone.any():
        return body
    rest = body.take(~gone)
    rest = _with_short_edges(unpinned(rest, rest.paired_edges))
    loops = [loop[::-1] for loop in open_loops(rest)]
    covers, faces, points = [], [], [rest.vertices]
    while loops:
        loop = loops.pop()
        ring, start = rest.tails[loop], sum(map(len, points))
        if (mate := _mate(rest, loop, loops)) is not None:
            rungs = _rungs_between(rest, loop, loops.pop(mate))
        elif _is_flat(rest, loop):
            covers.append(flat_cover(rest.vertices, [ring]))
            faces.append(np.full(len(covers[-1]), np.bincount(rest.face[loop // 3]).argmax()))
            continue
        else:
            rungs = _rungs_across(rest, loop)
        spine, cover, beside = _laced(rest, rungs, start, closed=mate is not None)
        points.append(spine)
        covers.append(cover)
        faces.append(rest.face[beside // 3])
    if not covers:
        return rest
    added = np.vstack(points)[len(rest.vertices) :]
    return rest.extended(np.vstack(covers), np.concatenate(faces), added)


def _with_short_edges(rest: TriangleSet) -> TriangleSet:
    """Divide the long edges of each root that is not flat, so that no rung cuts a corner."""
    for _ in range(3):  # one edge of a triangle is divided at a time
        found = []
        for loop in (loop for loop in open_loops(rest) if not _is_flat(rest, loop[::-1])):
            tail, head = rest.vertices[rest.ends(loop).T]
            lengths = np.linalg.norm(head - tail, axis=1)
            counts = (lengths * _ROOT_EDGES / (lengths.sum() + 1e-300) - 0.01).astype(int)
            edge, step = expand_counts(counts)
            shares = (step + 1) / (counts[edge] + 1)
            found.append((loop[edge], shares, tail[edge] + shares[:, None] * (head - tail)[edge]))
        if not any(len(edges) for edges, _, _ in found):
            break
        edges, shares, points = map(np.concatenate, zip(*found, strict=True))
        vertices = len(rest.vertices) + np.arange(len(points))
        rest = replace(rest, vertices=np.vstack([rest.vertices, points]))
        rest = insert_vertices(rest, edges, vertices, shares)
        rest = rest.take(np.arange(len(rest)))
    return rest


def _is_flat(rest: TriangleSet, loop: np.ndarray) -> bool:
    plane = unit(polygon_area_vector(rest.vertices[rest.tails[loop]]))
    return len(loop) <= 3 or bool((rest.normals[loop // 3] @ plane > _FLAT).all())


def _mate(rest: TriangleSet, loop: np.ndarray, others: list[np.ndarray]) -> int | None:
    """Which other loop runs beside this one all the way round, if any does."""
    points = rest.vertices[rest.tails[loop]]
    reach, box = _NARROW * rest.edge_lengths(loop).sum(), bounds_of(points)
    for number, other in enumerate(others):
        beside = rest.vertices[rest.tails[other]]
        if np.abs(box - bounds_of(beside)).max() < reach:
            # The two ends of a hole through a thin wall are alike too, but face apart.
            facing = dot(*(rest.normals[each // 3] for each in _nearest(rest, loop, other)))
            if np.median(facing) > 0 > polygon_area_vector(points) @ polygon_area_vector(beside):
                return number
    return None


def _nearest(rest: TriangleSet, loop: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, ...]:
    """Each half-edge of one loop and the nearest of the other, the closest pair first."""
    tree = scipy.spatial.KDTree(rest.vertices[rest.tails[other]])
    apart, index = tree.query(rest.vertices[rest.tails[loop]])
    order = np.argsort(apart)
    return loop[order], other[index[order]]


def _rungs_between(rest: TriangleSet, loop: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Rungs between two loops, all the way round to the first again."""
    one, two = (each[0] for each in _nearest(rest, loop, other))
    ahead = np.roll(loop, -int(np.flatnonzero(loop == one)[0]))
    behind = np.roll(other[::-1], -int(np.flatnonzero(other[::-1] == two)[0]))
    steps = len(ahead) + len(behind)
    return _rungs(rest, np.r_[ahead, ahead[0]], np.r_[behind, behind[0]], steps)[0]


def _rungs_across(rest: TriangleSet, loop: np.ndarray) -> np.ndarray:
    """Rungs across one long loop. Of the likely ends to start from, the best gives the shortest."""
    points = rest.vertices[rest.tails[loop]]
    far = int(np.square(points - points.mean(axis=0)).sum(axis=1).argmax())
    starts = {far, int(np.square(points - points[far]).sum(axis=1).argmax())}
    starts |= {int(np.abs(fold_place(points, (0, 1, 2))).argmin()), int(points[:, 0].argmin())}
    rings = (np.roll(loop, -start) for start in sorted(starts))
    tries = (_rungs(rest, ring[1:], np.roll(ring[::-1], 1), len(loop) - 2) for ring in rings)
    return min(tries, key=lambda found: found[1])[0]


def _rungs(
    rest: TriangleSet, ahead: np.ndarray, behind: np.ndarray, steps: int
) -> tuple[np.ndarray, float]:
    """(n, 2): a half-edge from each side, each the shorter step on; and their summed length."""
    left, right = (rest.vertices[rest.tails[side]].tolist() for side in (ahead, behind))
    rungs, i, j, total = [(ahead[0], behind[0])], 0, 0, 0.0
    for _ in range(steps):
        on_left = math.inf if i + 1 == len(left) else math.dist(left[i + 1], right[j])
        on_right = math.inf if j + 1 == len(right) else math.dist(left[i], right[j + 1])
        i, j = (i + 1, j) if on_left <= on_right else (i, j + 1)
        total += min(on_left, on_right)
        rungs.append((ahead[i], behind[j]))
    return np.array(rungs), total


def _laced(
    rest: TriangleSet, rungs: np.ndarray, first_vertex: int, closed: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A new point on each rung, the triangles round them, and a half-edge beside each triangle."""
    left, right = rest.tails[rungs.T]
    spine = first_vertex + np.arange(len(rungs))
    spine[-1] = spine[0] if closed else spine[-1]
    rows = [
        (np.c_[left[:-1], left[1:], spine[1:]], rungs[1:, 0]),
        (np.c_[left[:-1], spine[1:], spine[:-1]], rungs[1:, 0]),
        (np.c_[right[1:], right[:-1], spine[1:]], rungs[:-1, 1]),
        (np.c_[right[:-1], spine[:-1], spine[1:]], rungs[:-1, 1]),
    ]
    if not closed:
        rows.append((np.array([[right[0], left[0], spine[0]]]), rungs[:1, 0]))
        rows.append((np.array([[left[-1], right[-1], spine[-1]]]), rungs[-1:, 1]))
    triangles, beside = (np.concatenate(each) for each in zip(*rows, strict=True))
    whole = triangles[:, 0] != triangles[:, 1]
    return _ridge(rest, rungs)[: len(rungs) - closed], triangles[whole], beside[whole]


def _ridge(rest: TriangleSet, rungs: np.ndarray) -> np.ndarray:
    """Over the middle of each rung, where the surfaces at its two ends would meet."""
    edges = rest.open_edges
    arriving = np.zeros(len(rest.vertices), dtype=np.int64)
    arriving[rest.ends(edges)[:, 1]] = edges
    corners = rest.tails[rungs]
    ends, edges = rest.vertices[np.tile(corners, 2)], np.c_[rungs, arriving[corners]]
    normals, middles = rest.normals[edges // 3], ends.mean(axis=1)
    # By length, so that the short end of a root, on the transom, does not set the direction.
    lengths = rest.edge_lengths(edges.ravel()).reshape(-1, 2, 2)
    weights = (lengths / (lengths.sum(axis=1, keepdims=True) + 1e-300)).reshape(-1, 4, 1)
    outward = unit((normals * weights).sum(axis=1))
    leans = dot(normals, outward[:, None])
    rises = dot(normals, ends - middles[:, None]) / np.maximum(leans, _LEANS)
    used = leans > _LEANS
    lowest = np.where(used, rises, np.inf).min(axis=1)
    highest = np.where(used, rises, -np.inf).max(axis=1)
    # The nearest of the planes, and none if they lie on both sides of the rung.
    rise = np.select([~used.any(axis=1), lowest > 0, highest < 0], [0.0, lowest, highest], 0.0)
    rise /= np.where(dot(normals[:, 0], normals[:, 1]) > _SHARP_V, 2, 1)
    # One steep facet at the root must not raise a spike.
    usual = np.median(running_windows(rise, _RIDGE_RUNGS), axis=1)
    rise = np.where(np.abs(rise) > _SPIKE * np.abs(usual), usual, rise)
    most = _HIGHEST_RIDGE * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    points = middles + np.clip(rise, -most, most)[:, None] * outward
    points[:, 0] = points[:, 0].clip(*rest.bounds[:, 0])  # no ridge lengthens the hull
    return np.asarray(points)
