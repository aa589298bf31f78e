"""Bumps, hollows and stray inflections along battens.

A batten is pinned to the line at both ends of a span and springs freely between. The line's
distance from it is the size. That alone would condemn every bilge, so the shape must fit too: a
bump leaves the fair line and comes back to it, which takes a bend one way at its crown and a bend
the other way at both shoulders. A bilge bends one way only, and an S once each way.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.fairness.battens import LINE_NAMES, SPACING, Battens
from garboard.geometry.fairness.findings import Defect, Kind, Limits, groups, place

_HALF_SPANS = (4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 19, 22, 26, 30, 35, 41, 48)  # in samples
_ONE_FLANK = 19  # the longest half-span that may end at an edge
_ONE_FLANK_FACTOR = 1.5  # of the limit: there, a line that tightens to the stem looks like a bump
_CROWN, _FLANK = 0.45, 0.4  # of the half-span
_SHOULDER = (0.25, 0.9)  # of the crown's bend; each is a half on a true bump
# Sections are drawn with fuller and slacker parts, so a wave in one must about reverse its curve.
_OF_CAMBER = (0.4, 0.15)  # the least size, against the line's own camber: sections, and the rest
_RAIL = 0.025  # height over width: a bolder ridge that only sections feel is a rail or a tunnel
_CREST = 0.6  # of a bump's size
_LONGEST_REVERSAL = 1 / 6  # of the hull's length
_GENTLE_RAD = 0.15  # a reversal between sharper bends than this is a drawn feature
_SHOULDER_REACH = 0.8  # of the wider span: within it, a lesser defect is the worse one's shoulder
_CROWN_SHARE = 0.6  # of the size, that the bend at the crown must account for


class Deviations(NamedTuple):
    """Samples that stand off a batten by `size_m`, outward positive, over `span_m`."""

    sample: np.ndarray
    size_m: np.ndarray
    span_m: np.ndarray


def find_bumps(battens: Battens, limits: Limits) -> tuple[list[Defect], np.ndarray]:
    """One defect for each unfair place, and balls (x, y, z, radius) that cover them all."""
    depths = battens.depths
    found = [_standing_off(battens, depths, half, limits) for half in _HALF_SPANS]
    hits = Deviations(*map(np.concatenate, zip(*found, strict=True)))
    kinds: list[tuple[Kind, Deviations]] = [
        ("bump", Deviations(*(each[hits.size_m > 0] for each in hits))),
        ("hollow", Deviations(*(each[hits.size_m < 0] for each in hits))),
        ("inflection", _reversals(battens, depths, limits)),
    ]
    places = [each for kind, hits in kinds for each in _gather(kind, hits, battens, limits)]
    places.sort(
        key=lambda each: (each[0].kind == "inflection", -each[0].size_mm / each[0].limit_mm)
    )
    kept: list[tuple[Defect, np.ndarray]] = []
    for defect, where in places:
        if not any(_belongs(defect, where[0], *worse) for worse in kept):
            kept.append((defect, where))
    balls = [np.c_[where[:, :3], np.full(len(where), each.length_m / 2)] for each, where in kept]
    return [defect for defect, _ in kept], np.vstack([np.empty((0, 4)), *balls])


def _belongs(defect: Defect, at: np.ndarray, worse: Defect, crest: np.ndarray) -> bool:
    """A dent's shoulders are not further bumps, nor is a long span that leans on it.

    `at` and each row of `crest` are a point and its normal: the boat's other side is another place.
    """
    near = np.linalg.norm(crest[:, :3] - at[:3], axis=1) < _SHOULDER_REACH * max(
        worse.length_m, defect.length_m
    )
    return bool((near & (crest[:, 3:] @ at[3:] > 0)).any())


def _allowed_m(span_m: np.ndarray | float, limits: Limits) -> np.ndarray:
    return limits.batten_mm / 1000 * np.maximum(1, span_m / limits.batten_m) ** 2


def _standing_off(battens: Battens, depths: np.ndarray, half: int, limits: Limits) -> Deviations:
    turning, span_m = battens.turning, 2 * half * battens.step_m
    at = half + np.flatnonzero(battens.run[: -2 * half] == battens.run[2 * half :])
    sizes = (depths[at - half] + depths[at + half]) / 2 - depths[at]
    sizes -= span_m * (turning[at + half] - turning[at - half]) / 8
    large = np.abs(sizes) > _allowed_m(span_m, limits)
    at, sizes = at[large], sizes[large]
    bends, flanked = _bends(battens, at, half)
    left, top, right, own_bend = bends * np.sign(sizes)
    fits = np.minimum(-left, -right) > _SHOULDER[0] * top
    fits &= np.maximum(-left, -right) < _SHOULDER[1] * top
    fits &= top * span_m / 8 > _CROWN_SHARE * np.abs(sizes)  # the crown accounts for the size
    camber = np.abs(own_bend) * span_m / 8
    fits &= np.abs(sizes) > camber * np.where(battens.axis[at] == 0, *_OF_CAMBER)
    fits &= flanked | (np.abs(sizes) > _ONE_FLANK_FACTOR * _allowed_m(span_m, limits))
    fits &= (battens.axis[at] != 0) | (np.abs(sizes) < _RAIL * span_m)
    return Deviations(at[fits], sizes[fits], np.full(fits.sum(), span_m))


def _bends(battens: Battens, at: np.ndarray, half: int) -> tuple[np.ndarray, np.ndarray]:
    """How much more than the fair line each shoulder and the crown turn; and that line's own turn.

    The flanks give the fair line's curvature. Where an edge cuts one off, the other serves alone,
    but only for short spans of the long lines, whose curvature changes slowly. The second
    array tells where there were both.
    """
    crown, flank = round(_CROWN * half), round(_FLANK * half)
    first, end = (np.searchsorted(battens.run, battens.run[at], side) for side in ("left", "right"))
    marks = np.array([-half - flank, -half, -crown, crown, half, half + flank])
    reached = np.clip(at + marks[:, None], first, end - 1)
    bends, widths = np.diff(battens.turning[reached], axis=0), np.diff(reached, axis=0)
    whole = widths[[0, -1]] == flank
    alone = whole[::-1] & (battens.axis[at] != 0) & (half <= _ONE_FLANK)
    flanks = np.where(whole, bends[[0, -1]], np.where(alone, bends[[-1, 0]], np.nan)) / flank
    share = 0.5 + np.array([[-1], [0], [1]]) * (half + crown) / (4 * half + 2 * flank)
    fair = (flanks[0] * (1 - share) + flanks[1] * share) * widths[1:4]
    own = np.maximum(np.abs(flanks).max(axis=0) * 2 * half, np.abs(bends[1:4].sum(axis=0)))
    return np.vstack([bends[1:4] - fair, own]), whole.all(axis=0)


def _reversals(battens: Battens, depths: np.ndarray, limits: Limits) -> Deviations:
    """Short stretches that curve against both their neighbours, sized under a straight edge."""
    step, turning, run = battens.step_m, battens.turning, battens.run
    signs = np.sign(np.round(np.diff(turning) / step * limits.size_m, 2)) * (np.diff(run) == 0)
    curved = np.flatnonzero(signs)
    changes = np.flatnonzero((np.diff(signs[curved]) != 0) & (np.diff(run[curved]) == 0))
    inflections = (curved[changes] + curved[changes + 1] + 1) // 2
    first, last = inflections[:-1], inflections[1:]
    spans = (last - first) * step
    bends = np.abs(turning[last] - turning[first])
    likely = (run[first] == run[last]) & (spans < _LONGEST_REVERSAL * limits.size_m)
    likely &= (bends * spans > _allowed_m(spans, limits)) & (bends < _GENTLE_RAD)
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
        if gaps.max() > _allowed_m((b - a) * step, limits):
            rows.append((a + gaps.argmax(), gaps.max(), (b - a) * step))
    index, sizes, spans = np.reshape(rows, (-1, 3)).T
    return Deviations(index.astype(int), sizes, spans)


def _gather(
    kind: Kind, hits: Deviations, battens: Battens, limits: Limits
) -> list[tuple[Defect, np.ndarray]]:
    """Each group of neighbouring hits as a defect, with the points of its crest, worst first."""
    worst_first = np.argsort(-np.abs(hits.size_m) / _allowed_m(hits.span_m, limits))
    once = worst_first[np.sort(np.unique(hits.sample[worst_first], return_index=True)[1])]
    index, sizes, spans = hits.sample[once], np.abs(hits.size_m[once]), hits.span_m[once]
    link = 2 * SPACING * limits.size_m
    # With the normal as three more coordinates, the two faces of a thin keel stay apart.
    where = np.hstack([battens.points[index], 4 * link * battens.normals[index] / 3])
    found = []
    for group in groups(
        len(index), scipy.spatial.KDTree(where).query_pairs(link, output_type="ndarray")
    ):
        worst = group[0]
        lines = " and ".join(LINE_NAMES[axis] for axis in np.unique(battens.axis[index[group]]))
        defect = Defect(
            kind,
            place(battens.points[index[worst]]),
            float(1000 * sizes[worst]),
            float(1000 * _allowed_m(spans[worst], limits)),
            float(spans[worst]),
            lines.replace(" and", ",", lines.count(" and") - 1),
        )
        crest = group[sizes[group] > _CREST * sizes[worst]]
        found.append((defect, where[crest]))
    return found
