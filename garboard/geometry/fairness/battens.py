"""Sections, buttocks and waterlines traced over the skin, with the surface's normal along them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from garboard.core.libraries import contourpy, scipy, shapely
from garboard.geometry.arrays import dot, expand_counts, unit
from garboard.geometry.fairness.patches import Patch

LINE_NAMES = ("sections", "buttocks", "waterlines")
SPACING = 1 / 150  # of the hull's length, between lines
_STEP = 1 / 450  # along a line
_GLANCING = 0.85  # a plane this near to tangent wanders over the surface: another family serves
_KINK_RAD = 0.03
_TIGHT = 60  # curvature times length: no batten bends round more, so it is a feature by design


class Trace(NamedTuple):
    """Points along lines, one line after another. `joined[i]` links point i to the next."""

    points: np.ndarray
    normals: np.ndarray
    joined: np.ndarray
    patch: np.ndarray
    uv: np.ndarray


@dataclass(frozen=True, eq=False)
class Battens:
    """Unbroken runs of lines, sampled `step_m` apart. `axis` is square to each sample's plane.

    `turning` sums the normal curvature along the run. That lays the line out flat as a batten
    lying on the skin would feel it, whatever the angle between the plane and the skin.
    """

    step_m: float
    points: np.ndarray
    normals: np.ndarray
    turning: np.ndarray
    run: np.ndarray
    axis: np.ndarray
    patch: np.ndarray
    uv: np.ndarray

    @property
    def depths(self) -> np.ndarray:
        """The laid-out line: how far it has curved inward from a straight one."""
        return (np.cumsum(self.turning) - self.turning / 2) * self.step_m


def planes(bounds: np.ndarray, axis: int, spacing_m: float) -> np.ndarray:
    """Even planes, alike on both sides of the middle and clear of it."""
    middle, half = bounds[:, axis].mean(), np.ptp(bounds[:, axis]) / 2
    offsets = np.arange(0.487 * spacing_m, half, spacing_m)
    return middle + np.r_[-offsets[::-1], offsets]


def trace_patches(patches: Sequence[Patch], axis: int, levels: np.ndarray, size_m: float) -> Trace:
    """The lines at these `levels` of an axis. They run from face to face, and break at creases."""
    pieces = [
        piece for index, patch in enumerate(patches) for piece in _cut(patch, index, axis, levels)
    ]
    if not pieces:
        return empty_trace()
    chains = follow(_successors(pieces, 0.2 * SPACING * size_m))
    ordered = [pieces[index] for chain in chains for index in chain]
    trace = Trace(*map(np.concatenate, zip(*ordered, strict=True)))
    ends = np.cumsum([sum(len(pieces[index].points) for index in chain) for chain in chains])
    trace.joined[ends - 1] = False
    lengths, turns = (np.linalg.norm(np.diff(each, axis=0), axis=1) for each in trace[:2])
    trace.joined[:-1] &= turns < _KINK_RAD + lengths * _TIGHT / size_m
    return trace


def empty_trace() -> Trace:
    """A trace with no points."""
    none = np.empty((0, 3))
    return Trace(none, none, np.empty(0, bool), np.empty(0, int), np.empty((0, 2)))


def _cut(patch: Patch, index: int, axis: int, levels: np.ndarray) -> Iterator[Trace]:
    heights = patch.grid_points[..., axis]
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
    ahead = np.cross(np.eye(3)[axis], normals)
    split = (np.split(values, cuts) for values in (points, normals, ahead, uv))
    for at, normal, tangent, where in zip(*split, strict=True):
        way = slice(None, None, 1 if np.vdot(at[1:] - at[:-1], tangent[1:]) > 0 else -1)
        yield Trace(
            at[way], normal[way], np.ones(len(at), bool), np.full(len(at), index), where[way]
        )


def _successors(pieces: Sequence[Trace], reach_m: float) -> np.ndarray:
    """For each piece, the one that starts where it ends, or -1."""
    starts, ends = (np.array([piece.points[end] for piece in pieces]) for end in (0, -1))
    distances, following = scipy.spatial.KDTree(starts).query(ends)
    mutual = scipy.spatial.KDTree(ends).query(starts)[1][following] == np.arange(len(pieces))
    return np.where(mutual & (distances < reach_m), following, -1)


def follow(successors: np.ndarray) -> list[list[int]]:
    """Chains of indices: open ones from their heads, then loops."""
    has_before = np.isin(np.arange(len(successors)), successors)
    after, unused, chains = successors.tolist(), set(range(len(successors))), []
    for index in np.argsort(has_before, kind="stable").tolist():
        chain = []
        while index in unused:
            unused.remove(index)
            chain.append(index)
            index = after[index]
        if chain:
            chains.append(chain)
    return chains


def turns(trace: Trace, axis: int) -> np.ndarray:
    """The normal curvature summed from each point to the next, with convex positive."""
    tangents = unit(np.cross(np.eye(3)[axis], trace.normals[1:] + trace.normals[:-1]))
    return dot(np.diff(trace.normals, axis=0), tangents) * trace.joined[:-1]


def lay_battens(traces: Sequence[Trace], size_m: float) -> Battens:
    """Sample the traces square to x, y and z evenly, as battens."""
    step = _STEP * size_m
    square = [np.abs(trace.normals[:, axis]) < _GLANCING for axis, trace in enumerate(traces)]
    turning = np.cumsum(np.concatenate([_leading(t, axis) for axis, t in enumerate(traces)]))
    axes = np.repeat(np.arange(3), [len(trace.points) for trace in traces])
    points, normals, joined, patch, uv = map(np.concatenate, zip(*traces, strict=True))
    usable = np.concatenate(square)
    joined = joined & usable & np.roll(usable, -1)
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
        axes[before],
        patch[before],
        between(uv, share * same_patch),
    )


def _leading(trace: Trace, axis: int) -> np.ndarray:
    return np.r_[0, turns(trace, axis)][: len(trace.points)]
