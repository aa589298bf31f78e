"""Where single battens show a bump, a hollow or a stray inflection.

Standing off a batten is no fault by itself, since every bilge does. A bump leaves a fair line and
comes back to it. So the slope along each span is fitted, by least squares, as that of a fair line,
whose curvature changes evenly, plus that of a raised cosine. The cosine's height is the size. What
the fit leaves over is the misfit, which is small for a bump, and large for a bilge or an S.
The doubt in a bump is that misfit, and more where the line itself bends hard or soon ends.

The thresholds were set on the first half of the hulls in benchmarks/dents.py.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from garboard.geometry.arrays import unit
from garboard.geometry.fairness.battens import Battens
from garboard.geometry.fairness.findings import Limits

_HALF_SPANS = (4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 19, 22, 26, 30, 35, 41, 48)  # in samples
LEAST_MEASURED = 0.25  # of the limit: a lesser size is not measured
_WINDOW = 1.5  # half-spans to each side: the bump, and a flank of fair line beyond it
_CELLS = 24  # in a window
_LEAST_SIDE = 0.7  # half-spans, on a side that an edge cuts short
_LEAST_WINDOW = 2.0  # half-spans in all
_OFF_CENTRE = 0.2  # half-spans: a bump further from the middle belongs to another window
# A dent in open plating has 0.1 to 0.2; the stern of Sysser 1, which is fair, 0.35.
MOST_DOUBT = 0.32
_CAMBER = 0.02  # the doubt for each time that the line's own camber holds the bump's height
_TWIST = 0.1  # the same for the change in that camber, as where a line runs into a bilge or stem
_EDGE = 0.25  # for each half-span of the window that an edge cuts off
_GIRTHWISE_DOUBT = 3  # sections are drawn with fuller and slacker parts, so these count for more
_GIRTHWISE = 0.5  # cosine: a batten over 60° from the x axis runs round the hull
END_ON = 0.85  # of the normal: a surface that faces so far fore or aft is a transom
BOLD = 0.025  # height over width: a bolder ridge that only sections feel is a rail or a tunnel
_LONGEST_REVERSAL = 1 / 6  # of the hull's length
_GENTLE_RAD = 0.15  # a reversal between sharper bends than this is a drawn feature


class Deviations(NamedTuple):
    """Samples that stand off a batten by `size_m`, outward positive, over `span_m`.

    The `misfit` is that part of the `doubt` which the fit leaves over.
    """

    sample: np.ndarray
    size_m: np.ndarray
    span_m: np.ndarray
    doubt: np.ndarray
    misfit: np.ndarray

    def where(self, chosen: np.ndarray) -> Deviations:
        """Those that a mask or a list of indices chooses."""
        return Deviations(*(each[chosen] for each in self))


def crowns(battens: Battens, limits: Limits) -> Deviations:
    """The top of every bump and the bottom of every hollow, over every span."""
    found = possible_crowns(battens, limits)
    return found.where(found.doubt < MOST_DOUBT)


def possible_crowns(battens: Battens, limits: Limits) -> Deviations:
    """The same, however doubtful."""
    depths = battens.depths
    first, end = (np.searchsorted(battens.run, battens.run, side) for side in ("left", "right"))
    samples = np.arange(len(depths))
    room = np.array([samples - first, end - 1 - samples])
    found = []
    for half in _HALF_SPANS:
        at = _peaks(battens, depths, room, half, limits)
        found.append(_fitted(battens, depths, at, room[:, at], half, limits))
    return Deviations(*map(np.concatenate, zip(*found, strict=True)))


def _peaks(
    battens: Battens, depths: np.ndarray, room: np.ndarray, half: int, limits: Limits
) -> np.ndarray:
    """Samples worth a fit: where the line is furthest from a batten pinned at the span's ends."""
    least = room.min(axis=0)
    at = np.flatnonzero((least >= _LEAST_SIDE * half) & (room.sum(axis=0) >= _LEAST_WINDOW * half))
    reach = np.minimum(least[at], half)
    before, after = at - reach, at + reach
    off = (depths[before] + depths[after]) / 2 - depths[at]
    off -= reach * battens.step_m * (battens.turning[after] - battens.turning[before]) / 4
    off = np.abs(off)
    peak = (off >= np.roll(off, 1)) & (off >= np.roll(off, -1))
    return at[peak & (off > 0.7 * LEAST_MEASURED * limits.allowed_m(2 * half * battens.step_m))]


def _fitted(
    battens: Battens,
    depths: np.ndarray,
    at: np.ndarray,
    room: np.ndarray,
    half: int,
    limits: Limits,
) -> Deviations:
    """Those of the samples `at` that are the crown of a bump with this half-span."""
    marks = np.unique(np.round(np.linspace(-_WINDOW, _WINDOW, _CELLS + 1) * half)).astype(int)
    along, widths = marks / half, np.diff(marks) / half
    phase = np.pi * np.clip(along, -1, 1)
    # A cubic, the cosine, and the change in the cosine as it shifts along the line.
    shapes = [along, along**2, along**3, (1 + np.cos(phase)) / 2, np.pi / 2 * np.sin(phase)]
    terms = np.diff(shapes) / widths
    weights = widths * ((marks[:-1] >= -room[0, :, None]) & (marks[1:] <= room[1, :, None]))
    slopes = -np.diff(depths[np.clip(at[:, None] + marks, 0, len(depths) - 1)]) / widths
    slopes -= slopes[:, [len(widths) // 2]]
    normal = (weights @ (terms[:, None] * terms).reshape(25, -1).T).reshape(-1, 5, 5)
    inverse = np.linalg.inv(normal + 1e-9 * np.eye(5))
    fit = np.einsum("nij,nj->ni", inverse, (weights * slopes) @ terms.T)
    left_over = (weights * (slopes - fit @ terms) ** 2).sum(axis=1)
    sizes, span_m = fit[:, 3], 2 * half * battens.step_m
    height = np.maximum(np.abs(sizes), 1e-12)
    misfit = np.sqrt(left_over * inverse[:, 3, 3]) / height
    one_sided = _WINDOW - np.minimum(room.min(axis=0) / half, _WINDOW)
    own_shape = (_CAMBER * np.abs(fit[:, 1]) + _TWIST * np.abs(fit[:, 2])) / height
    girthwise = _is_girthwise(battens, at)
    doubt = misfit + np.where(girthwise, _GIRTHWISE_DOUBT, 1) * (own_shape + _EDGE * one_sided)
    doubt[girthwise & (height >= BOLD * span_m)] = np.inf
    fits = (height > LEAST_MEASURED * limits.allowed_m(span_m)) & (
        np.abs(fit[:, 4]) < _OFF_CENTRE * height
    )
    return Deviations(at, sizes, np.full(len(at), span_m), doubt, misfit).where(fits)


def _is_girthwise(battens: Battens, at: np.ndarray) -> np.ndarray:
    """Whether each batten runs round the hull. On a transom, none does."""
    ahead = unit(battens.points[at + 1] - battens.points[at - 1])
    return (np.abs(ahead[:, 0]) < _GIRTHWISE) & (np.abs(battens.normals[at, 0]) < END_ON)


def reversals(battens: Battens, limits: Limits) -> Deviations:
    """Short stretches that curve against both their neighbours, sized under a straight edge."""
    step, turning, run, depths = battens.step_m, battens.turning, battens.run, battens.depths
    signs = np.sign(np.round(np.diff(turning) / step * limits.size_m, 2)) * (np.diff(run) == 0)
    curved = np.flatnonzero(signs)
    changes = np.flatnonzero((np.diff(signs[curved]) != 0) & (np.diff(run[curved]) == 0))
    inflections = (curved[changes] + curved[changes + 1] + 1) // 2
    first, last = inflections[:-1], inflections[1:]
    spans = (last - first) * step
    bends = np.abs(turning[last] - turning[first])
    likely = (run[first] == run[last]) & (spans < _LONGEST_REVERSAL * limits.size_m)
    likely &= (bends * spans > LEAST_MEASURED * limits.allowed_m(spans)) & (bends < _GENTLE_RAD)
    likely &= battens.family[first] < 3  # the lines of a lines plan
    rows = []
    for a, b in zip(first[likely].tolist(), last[likely].tolist(), strict=True):
        low, high = 2 * a - b, 2 * b - a
        if low < 0 or high >= len(run) or run[low] != run[high]:
            continue
        sign = np.sign(turning[b] - turning[a])
        sides = sign * (turning[[low, b]] - turning[[a, high]])
        if sides.max() > _GENTLE_RAD or sides.min() < 0.5 * abs(turning[b] - turning[a]):
            continue
        line = depths[a : b + 1]
        gaps = sign * (np.linspace(line[0], line[-1], len(line)) - line)
        if gaps.max() > LEAST_MEASURED * limits.allowed_m((b - a) * step):
            rows.append((a + gaps.argmax(), gaps.max(), (b - a) * step))
    index, sizes, spans = np.reshape(rows, (-1, 3)).T
    return Deviations(index.astype(int), sizes, spans, *np.zeros((2, len(sizes))))
