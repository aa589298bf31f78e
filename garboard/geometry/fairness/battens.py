"""Lines traced over the skin, with the surface's normal along them, and laid out as battens.

They are sections, buttocks, waterlines, diagonals, and each face's own isoparametric curves. A
diagonal runs along a bilge that the other planes cross, and an isocurve runs beside an edge.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from garboard.core.libraries import contourpy, scipy, shapely
from garboard.geometry.arrays import dot, expand_counts, unit
from garboard.geometry.fairness.patches import Patch

LINE_NAMES = ("sections", "buttocks", "waterlines", "diagonals", "diagonals", "isocurves")
PLANE_NORMALS = np.vstack([np.eye(3), unit(np.array([[0.0, 1, 1], [0, -1, 1]]))])
ISOCURVES = len(PLANE_NORMALS)  # the family that follows those of the planes
SPACING = 1 / 150  # of the hull's length, between lines
STEP = 1 / 450  # along a line
# A plane this near to tangent wanders over the surface, and another family serves. A diagonal
# adds something only where it is nearly square to the skin.
_GLANCING = (0.85, 0.85, 0.85, 0.5, 0.5)
_KINK_RAD = 0.03
_TIGHT = 60  # curvature times length: no batten bends round more, so it is a feature by design


class Trace(NamedTuple):
    """Points along lines, one line after another. `joined[i]` links point i to the next."""

    points: np.ndarray
    normals: np.ndarray
    tangents: np.ndarray
    joined: np.ndarray
    patch: np.ndarray
    uv: np.ndarray


@dataclass(frozen=True, eq=False)
class Battens:
    """Unbroken runs of lines, sampled `step_m` apart. `family` indexes `LINE_NAMES`.

    `turning` sums the normal curvature along the run. That lays the line out flat as a batten
    lying on the skin would feel it, whatever the angle between the plane and the skin.
    """

    step_m: float
    points: np.ndarray
    normals: np.ndarray
    turning: np.ndarray
    run: np.ndarray
    family: np.ndarray
    patch: np.ndarray
    uv: np.ndarray

    @property
    def depths(self) -> np.ndarray:
        """The laid-out line: how far it has curved inward from a straight one."""
        return (np.cumsum(self.turning) - self.turning / 2) * self.step_m


def planes(points: np.ndarray, family: int, origin: np.ndarray, size_m: float) -> np.ndarray:
    """The levels of even planes through these points, alike on both sides of `origin`."""
    heights = (points - origin) @ PLANE_NORMALS[family]
    spacing = SPACING * size_m
    offsets = np.arange(0.487 * spacing, np.abs(heights).max(), spacing)
    levels = np.r_[-offsets[::-1], offsets]
    inside = (heights.min() < levels) & (levels < heights.max())
    return levels[inside] + origin @ PLANE_NORMALS[family]


def trace_patches(
    patches: Sequence[Patch], family: int, levels: np.ndarray, size_m: float
) -> Trace:
    """The lines of a family of planes. They run from face to face, and break at creases."""
    across = PLANE_NORMALS[family]
    pieces = [
        piece for index, patch in enumerate(patches) for piece in _cut(patch, index, across, levels)
    ]
    if not pieces:
        return empty_trace()
    starts, stops = (np.array([piece.points[end] for piece in pieces]) for end in (0, -1))
    chains = follow(successors(starts, stops, 0.2 * SPACING * size_m))
    trace = joined_up([pieces[index] for chain in chains for index in chain])
    ends = np.cumsum([sum(len(pieces[index].points) for index in chain) for chain in chains])
    trace.joined[ends - 1] = False
    return broken_at_kinks(trace, size_m)


def trace_isocurves(patches: Sequence[Patch], size_m: float) -> Trace:
    """Lines of constant u and of constant v, each within its own patch."""
    pieces = []
    for index, patch in enumerate(patches):
        normals = patch.normals(patch.grid)
        inside = shapely.intersects_xy(patch.region, *patch.grid.T).T | (not patch.is_trimmed)
        for way in (0, 1):
            uv, points, facing, joined = (
                np.swapaxes(each, 0, way)
                for each in (patch.grid, patch.grid_points, normals, inside)
            )
            apart = np.linalg.norm(np.diff(points, axis=0), axis=2).mean(axis=1)
            stride = max(1, int(SPACING * size_m / max(apart.mean(), 1e-12)))
            # Counted from both edges, so that a face and its mirror image get the same lines.
            rows = np.arange(0, (len(points) + 1) // 2, stride)
            rows = np.union1d(rows, len(points) - 1 - rows)
            joined = joined[rows] & np.roll(joined[rows], -1, axis=1)
            joined[:, -1] = False
            along = unit(np.gradient(points[rows], axis=1))
            vectors = (each.reshape(-1, 3) for each in (points[rows], facing[rows], along))
            at, normal, tangent = vectors
            owner = np.full(joined.size, index)
            pieces.append(
                Trace(at, normal, tangent, joined.ravel(), owner, uv[rows].reshape(-1, 2))
            )
    return broken_at_kinks(joined_up(pieces), size_m)


def broken_at_kinks(trace: Trace, size_m: float) -> Trace:
    """The trace, unlinked at creases and round radii that are too tight for a batten."""
    lengths, turns = (np.linalg.norm(np.diff(each, axis=0), axis=1) for each in trace[:2])
    trace.joined[:-1] &= turns < _KINK_RAD + lengths * _TIGHT / size_m
    return trace


def empty_trace() -> Trace:
    """A trace with no points."""
    none = np.empty((0, 3))
    return Trace(none, none, none, np.empty(0, bool), np.empty(0, int), np.empty((0, 2)))


def joined_up(traces: Sequence[Trace]) -> Trace:
    """Several traces as one."""
    return Trace(*map(np.concatenate, zip(empty_trace(), *traces, strict=True)))


def _cut(patch: Patch, index: int, across: np.ndarray, levels: np.ndarray) -> Iterator[Trace]:
    heights = patch.grid_points @ across
    levels = levels[(heights.min() < levels) & (levels < heights.max())]
    if not len(levels):
        return
    u, v = np.moveaxis(patch.grid, 2, 0)
    contours = contourpy.contour_generator(u, v, heights, line_type="Separate")
    lines = [np.asarray(line) for level in levels for line in contours.lines(level)]
    if patch.is_trimmed and lines:
        inside = shapely.intersection([shapely.LineString(line) for line in lines], patch.region)
        lines = [shapely.get_coordinates(part) for part in shapely.get_parts(inside)]
    if not (lines := [line for line in lines if len(line) > 1]):
        return
    uv, cuts = np.vstack(lines), np.cumsum([len(line) for line in lines])[:-1]
    points, normals = patch.points(uv), patch.normals(uv)
    ahead = unit(np.cross(across, normals))
    split = (np.split(values, cuts) for values in (points, normals, ahead, uv))
    for at, normal, tangent, where in zip(*split, strict=True):
        way = slice(None, None, 1 if np.vdot(at[1:] - at[:-1], tangent[1:]) > 0 else -1)
        joined, owner = np.ones(len(at), bool), np.full(len(at), index)
        yield Trace(at[way], normal[way], tangent[way], joined, owner, where[way])


def successors(starts: np.ndarray, ends: np.ndarray, reach_m: float) -> np.ndarray:
    """For each piece of line, the one that starts where it ends, or -1."""
    distances, following = scipy.spatial.KDTree(starts).query(ends)
    mutual = scipy.spatial.KDTree(ends).query(starts)[1][following] == np.arange(len(ends))
    return np.where(mutual & (distances < reach_m), following, -1)


def follow(following: np.ndarray) -> list[list[int]]:
    """Chains of indices: open ones from their heads, then loops."""
    has_before = np.isin(np.arange(len(following)), following)
    after, unused, chains = following.tolist(), set(range(len(following))), []
    for index in np.argsort(has_before, kind="stable").tolist():
        chain = []
        while index in unused:
            unused.remove(index)
            chain.append(index)
            index = after[index]
        if chain:
            chains.append(chain)
    return chains


def lay_battens(traces: Sequence[Trace], size_m: float) -> Battens:
    """Sample the traces of each family of planes, and then any isocurves, as battens."""
    for trace, across, glancing in zip(traces, PLANE_NORMALS, _GLANCING, strict=False):
        usable = np.abs(trace.normals @ across) < glancing
        trace.joined[:] &= usable & np.roll(usable, -1)
    return sample_evenly(traces, size_m)


def sample_evenly(traces: Sequence[Trace], size_m: float) -> Battens:
    """Traces as battens. Each trace is a family of its own."""
    step = STEP * size_m
    families = np.repeat(np.arange(len(traces)), [len(trace.points) for trace in traces])
    points, normals, tangents, joined, patch, uv = joined_up(traces)
    bends = dot(np.diff(normals, axis=0), unit(tangents[1:] + tangents[:-1])) * joined[:-1]
    turning = np.r_[0, np.cumsum(bends)]
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1) * joined[:-1] + 1e-9 * step
    along = np.r_[0, np.cumsum(lengths)]
    lasts = np.flatnonzero(~joined)
    firsts = np.r_[0, lasts + 1][:-1]
    spans = along[lasts] - along[firsts]
    counts = (spans / step + 0.5).astype(int)
    run, rank = expand_counts(counts)
    # Centred in each run, so that port and starboard are sampled alike.
    wanted = (along[firsts] + (spans - (counts - 1) * step) / 2)[run] + rank * step
    before = np.searchsorted(along, wanted) - 1
    share = ((wanted - along[before]) / lengths[before])[:, None]
    same_patch = (patch[before] == patch[before + 1])[:, None]

    def between(values: np.ndarray, share: np.ndarray) -> np.ndarray:
        return values[before] + share * (values[before + 1] - values[before])

    return Battens(
        step,
        between(points, share),
        between(normals, share),
        between(turning, share[:, 0]),
        run,
        families[before],
        patch[before],
        between(uv, share * same_patch),
    )
