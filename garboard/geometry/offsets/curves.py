"""Fair curves through offsets: quintics whose slope and curvature are continuous.

A plain spline rings beside a hard bend, and bulges past a flat. So the batten here is stiff where
the offsets run straight and supple where they bend, as a loftsman's tapered one is: the weighted
spline of Salkauskas (1984). Its slopes and curvatures at the offsets are then held to what cannot
overshoot, after Dougherty, Edelman and Hyman (1989). Only a crown that the offsets on both sides
lead up to may rise between two of them, as the greatest beam does between two stations.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from garboard.core.libraries import scipy

DEGREE = 5
_NOISE = 1e-9  # of the largest figure: less is the arithmetic's own rounding
_STIFFEST = 1e-6  # a straight run's bend, against the line's hardest
_SLIGHT = 0.05  # of the hardest bend: lesser ones are as much the rounding's as the designer's
_GENTLE = 4  # a bend that changes by a lesser factor from span to span sets off no ringing
_STEEPEST = 2.5  # times a span's own slope: with more at its end, it could overshoot
_FEWEST_FOR_CROWN = 7  # offsets: fewer tell too little of it to put it beyond the figures given
_ANY_CROWN = 0.03  # one end's bend against the other's: with less, the span is a flat's first
_EVEN_CROWN = 0.2  # the least of the bends round a crown, against the greatest


class Curves(NamedTuple):
    """Curves through offsets `at` the same places.

    Span i has the Bézier `points` 5 i to 5 i + 5, along the first axis. `corners` marks the
    offsets at which any curve goes from one straight run to another.
    """

    at: np.ndarray
    points: np.ndarray
    corners: np.ndarray

    def between(self, first: int, last: int) -> Curves:
        """The stretch from one offset to another."""
        own = slice(first, last + 1)
        return Curves(
            self.at[own], self.points[DEGREE * first : DEGREE * last + 1], self.corners[own]
        )

    def spline(self) -> tuple[np.ndarray, np.ndarray]:
        """Control points and knots, with no more knots than tell other programs that it is fair."""
        smooth = np.flatnonzero(~self.corners[1:-1]) + 1
        steps, points, joints = np.diff(self.at), self.points.copy(), DEGREE * smooth
        onward = (steps[smooth] / steps[smooth - 1]).reshape(-1, *[1] * (points.ndim - 1))
        points[joints] = points[joints - 1] + onward * (points[joints - 1] - points[joints - 2])
        counts = np.full(len(self.at), DEGREE)
        counts[smooth], counts[[0, -1]] = DEGREE - 2, DEGREE + 1
        return np.delete(points, np.r_[joints - 1, joints + 1], axis=0), np.repeat(self.at, counts)


def bezier_points(points: np.ndarray, knots: np.ndarray) -> np.ndarray:
    """The reverse of `Curves.spline`: each span's own control points, along the first axis."""
    spline = scipy.interpolate.BSpline(knots, np.eye(len(points)), DEGREE)
    for knot, count in zip(*np.unique(knots, return_counts=True), strict=True):
        if count < DEGREE:
            spline = spline.insert_knot(knot, DEGREE - count)
    return np.tensordot(spline.c[: len(spline.t) - DEGREE - 1], points, 1)


def fair_curves(at: np.ndarray, offsets: np.ndarray) -> Curves:
    """Curves through `offsets`, whose first axis goes with the rising places `at`."""
    values, steps = offsets.reshape(len(at), -1), np.diff(at)[:, None]
    noise = _NOISE * np.abs(values).max(axis=0)
    rises = np.diff(values, axis=0)
    chords = np.where(np.abs(rises) > noise, rises, 0) / steps
    ends = np.stack([values[:-1], values[1:]])
    slopes, curvatures = np.stack([chords, chords]), np.zeros_like(ends, dtype=float)
    corners = np.zeros(values.shape, dtype=bool)
    if len(at) > 2:
        turns = np.diff(chords, axis=0)
        turns *= np.abs(turns) * np.minimum(steps[1:], steps[:-1]) > noise
        bends = 2 * turns / (steps[1:] + steps[:-1])
        suppleness = _suppleness(bends)
        straight = suppleness == 0
        corners[1:-1] = straight[1:] & straight[:-1] & (turns != 0)
        held = ~_is_crown(values, chords, bends)
        slope = _batten_slopes(steps, chords, _tapered(suppleness), corners)
        for side in _SIDES:
            slope[side] = np.where(straight, chords, slope[side])
        slope = _within(slope, held, *[np.sort([0 * chords, _STEEPEST * chords], axis=0)] * 2)
        slopes = np.stack([np.where(corners[side], chords, slope[side]) for side in _SIDES])
        curvatures = _curvatures(steps, chords, slopes, held)
    inward = np.array([1, -1])[:, None, None] * steps * slopes / DEGREE
    near, far = ends + inward, ends + 2 * inward + steps**2 * curvatures / (DEGREE * (DEGREE - 1))
    spans = np.stack([ends[0], near[0], far[0], far[1], near[1]], axis=1)
    points = np.vstack([spans.reshape(-1, values.shape[1]), values[-1:]])
    return Curves(at, points.reshape(-1, *offsets.shape[1:]), corners.sum(axis=1) > 0)


_SIDES = (slice(None, -1), slice(1, None))  # the offsets that start the spans, and those that end


def _suppleness(bends: np.ndarray) -> np.ndarray:
    """For each span, from 0 to 1: about the lesser of the bends at its two ends."""
    sizes, beside = np.abs(bends), np.pad(bends, ((1, 1), (0, 0)))
    # An offset at an inflection has no bend of its own, and is still no straight run.
    inflects = beside[:-2] * beside[2:] < 0
    sizes = np.maximum(sizes, inflects * np.minimum(np.abs(beside[:-2]), np.abs(beside[2:])))
    sizes = np.pad(sizes / (sizes.max(axis=0) + 1e-300), ((1, 1), (0, 0)), "edge")
    return 2 * sizes[1:] * sizes[:-1] / (sizes[1:] + sizes[:-1] + 1e-300)


def _tapered(suppleness: np.ndarray) -> np.ndarray:
    """Evened out where it changes gently, since there a plain spline is the fairest curve."""
    changes = np.diff(np.log(np.where(suppleness > 0, suppleness + _SLIGHT, _STIFFEST)), axis=0)
    changes -= np.clip(changes, -np.log(_GENTLE), np.log(_GENTLE))
    return np.exp(np.pad(changes, ((1, 0), (0, 0))).cumsum(axis=0).clip(-50, 50))


def _is_crown(values: np.ndarray, chords: np.ndarray, bends: np.ndarray) -> np.ndarray:
    """The spans beside a greatest or least offset that the line comes round to.

    Nought is never passed, since that is the centreline or the base.
    """
    if len(values) < _FEWEST_FOR_CROWN:
        return np.zeros(chords.shape, dtype=bool)
    around = np.lib.stride_tricks.sliding_window_view(np.pad(bends, ((2, 2), (0, 0)), "edge"), 4, 0)
    low, high = np.abs(around).min(axis=2), np.abs(around).max(axis=2)
    even = (np.abs(np.sign(around).sum(axis=2)) == 4) & (low > _EVEN_CROWN * high)
    # That much is asked of an end span, and of two equal offsets, which may be a flat.
    greater = np.maximum(np.abs(bends[1:]), np.abs(bends[:-1]))
    even[1:-1] |= (bends[1:] * bends[:-1] > _ANY_CROWN * greater**2) & (chords[1:-1] != 0)
    turns_back = np.pad(chords[1:] * chords[:-1] < 0, ((1, 1), (0, 0)))
    return (
        even & (turns_back[1:] | turns_back[:-1] | (chords == 0)) & (values[1:] * values[:-1] > 0)
    )


def _batten_slopes(
    steps: np.ndarray, chords: np.ndarray, suppleness: np.ndarray, corners: np.ndarray
) -> np.ndarray:
    """The slopes at which the bending moments balance. The end spans are arcs of parabolas."""
    stiffness = 1 / (suppleness * steps)
    # A span that ends at a corner is straight, so it holds no neighbour to any other slope.
    starts, stops = (stiffness * ~corners[side] for side in _SIDES)
    bands, moments = np.zeros((3, *corners.shape)), np.zeros(corners.shape)
    bands[0, 1:], bands[2, :-1] = starts * ~corners[1:], stops * ~corners[:-1]
    for side, own, coupled in zip(
        _SIDES, (starts, stops), (bands[0, 1:], bands[2, :-1]), strict=True
    ):
        bands[1, side] += 3 * own - coupled
        moments[side] += 3 * own * chords
    for end in (0, -1):
        bands[1, end] -= stiffness[end]
        moments[end] -= stiffness[end] * chords[end]
    bands[1] += corners
    # The curves are solved end to end as one, since nothing couples them.
    solved = scipy.linalg.solve_banded(
        (1, 1), bands.swapaxes(1, 2).reshape(3, -1), moments.T.ravel()
    )
    return solved.reshape(corners.shape[::-1]).T


def _within(values: np.ndarray, held: np.ndarray, *limits: np.ndarray) -> np.ndarray:
    """Values at the offsets, within the (least, greatest) at the start and end of `held` spans."""
    values = values.copy()
    for side, (least, greatest) in zip(_SIDES, limits, strict=True):
        values[side] = np.where(held, np.clip(values[side], least, greatest), values[side])
    return values


def _curvatures(
    steps: np.ndarray, chords: np.ndarray, slopes: np.ndarray, held: np.ndarray
) -> np.ndarray:
    """At the start and end of each span: between those of the cubics that meet there."""
    start, end = slopes - chords
    after, before = -(4 * start + 2 * end) / steps, (2 * start + 4 * end) / steps
    after, before = np.vstack([after, before[-1:]]), np.vstack([after[:1], before])
    # The harmonic mean leans to the lesser, so that a straight run stays straight to its end.
    agree = after * before > 0
    mean = 2 * after * before * agree / np.where(agree, after + before, 1)
    limits = [
        np.sort([-way * 8 * slope, way * (20 * chords - 8 * slope)], axis=0) / steps
        for way, slope in zip((1, -1), slopes, strict=True)
    ]
    mean = _within(mean, held, *limits)
    return np.stack([mean[side] for side in _SIDES])
