"""The sheer, chines, knuckles, keel line and stem, each checked as a curve in plan and in profile.

The hull's parts say where these lines are, but only as closely as its mesh. So the battens are laid
on the faces' own edges that run along them.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import dot, unit
from garboard.geometry.fairness import battens as tracing
from garboard.geometry.fairness.bumps import UnfairPlace, distinct, gather_crowns
from garboard.geometry.fairness.deviations import BOLD, Deviations, crowns
from garboard.geometry.fairness.findings import Limits
from garboard.geometry.fairness.seams import Seams
from garboard.geometry.parts.model import Line

NAMES = {
    "sheer": "sheer",
    "chine": "chine",
    "knuckle": "knuckle",
    "fairbody": "keel line",
    "stem": "stem",
}
_IN_PROFILE = ("fairbody", "stem")  # these lie on the centreplane, where the skin may have no fold
_NEAR = 1 / 100  # of the hull's length: an edge this near to a line is that line
_FORE_AND_AFT = 0.6  # cosine: where a line turns further from the x axis, it is a stem or transom
_ALONG = 0.9  # cosine: an edge that meets the stem at more of an angle only ends on it
_SMOOTH_TURN = 0.95  # cosine, from one sample to the next
_STANDS_OUT = 3  # times the turn at the samples beside it: a greater turn is a knuckle
_FOREFOOT_RAD = 0.25  # a profile that turns so far in one span is rounding a corner
_FOREFOOT = 1 / 15  # of the hull's length: a shorter corner is drawn only if it is bold


def find_unfair_lines(
    seams: Seams, lines: Sequence[Line], limits: Limits, middle_y_m: float
) -> tuple[list[UnfairPlace], list[str]]:
    """The bumps and hollows in the hull's lines, and the names of the lines that were checked."""
    is_edge = np.isinf(seams.gap_m) | (seams.angle_deg > limits.tangent_deg)
    is_lengthwise = np.abs(seams.tangents[:, 0]) > _FORE_AND_AFT
    traces, kinds = [], []
    for kind in NAMES:
        near, onward = _beside(seams.points, lines, kind, limits)
        if kind == "stem":
            near &= np.abs(dot(seams.tangents, onward)) > _ALONG
        else:
            near &= is_lengthwise & (is_edge | (kind in _IN_PROFILE))
        if not near.any():
            continue
        onward[~near | (kind != "stem")] = (1, 0, 0)
        if kind == "stem":  # its batten runs on along the keel, so that it spans the forefoot
            near |= is_lengthwise & _beside(seams.points, lines, "fairbody", limits)[0]
        trace, order = _along(seams, near)
        if kind == "stem":
            trace = _broken_at_knuckles(trace, limits)
        views = _views(trace, onward[order], kind, middle_y_m)
        traces += [tracing.broken_at_kinks(view, limits.size_m) for view in views]
        kinds += [kind] * len(views)
    if not traces:
        return [], []
    battens, names = tracing.sample_evenly(traces, limits.size_m), [NAMES[kind] for kind in kinds]
    hits = crowns(battens, limits)
    of = np.array(kinds)[battens.family[hits.sample]]
    counts = (of != "stem") | _beside(battens.points[hits.sample], lines, "stem", limits)[0]
    counts &= ~(np.isin(of, _IN_PROFILE) & _is_forefoot(hits, battens, limits))
    found = gather_crowns(hits.where(counts), battens, limits, names)
    return distinct(found), list(dict.fromkeys(names))


def _beside(
    points: np.ndarray, lines: Sequence[Line], kind: str, limits: Limits
) -> tuple[np.ndarray, np.ndarray]:
    """Which points lie near the lines of one kind, and the way that those run there."""
    reach_m = _NEAR * limits.size_m
    own = [_closely(line.points_m, reach_m / 3) for line in lines if line.kind == kind]
    if not (own := [each for each in own if len(each) > 1]):
        return np.zeros(len(points), dtype=bool), np.zeros_like(points)
    apart, nearest = scipy.spatial.KDTree(np.vstack(own)).query(points)
    return apart < reach_m, unit(np.vstack([np.gradient(each, axis=0) for each in own])[nearest])


def _closely(points: np.ndarray, step_m: float) -> np.ndarray:
    """A polyline's points, no more than a step apart."""
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))]
    wanted = np.arange(0, along[-1] + step_m, step_m)
    return np.column_stack([np.interp(wanted, along, each) for each in points.T])


def _along(seams: Seams, chosen: np.ndarray) -> tuple[tracing.Trace, np.ndarray]:
    """The chosen samples of the edges in order, from one face on to the next; and that order."""
    index = np.flatnonzero(chosen)
    breaks = (np.diff(index) > 1) | (np.diff(seams.patch[index]) != 0)
    breaks |= np.linalg.norm(np.diff(seams.points[index], axis=0), axis=1) > 2 * seams.step_m
    breaks |= dot(seams.tangents[index[1:]], seams.tangents[index[:-1]]) < _SMOOTH_TURN
    pieces = np.split(index, np.flatnonzero(breaks) + 1)
    # With the direction as more coordinates, an edge does not turn back along its own mate.
    keys = np.c_[seams.points, 3 * seams.step_m * seams.tangents]
    starts, ends = (keys[[piece[end] for piece in pieces]] for end in (0, -1))
    chains = tracing.follow(tracing.successors(starts, ends, 1.5 * seams.step_m))
    runs = [np.concatenate([pieces[k] for k in chain]) for chain in chains]
    order = np.concatenate(runs)
    joined = np.ones(len(order), bool)
    joined[np.cumsum([len(run) for run in runs]) - 1] = False
    points, tangents = seams.points[order], seams.tangents[order]
    return tracing.Trace(points, points, tangents, joined, seams.patch[order], points[:, :2]), order


def _broken_at_knuckles(stem: tracing.Trace, limits: Limits) -> tracing.Trace:
    """Where a chine or a knuckle ends on the stem, that may turn by a few degrees."""
    turns = np.linalg.norm(np.diff(stem.tangents, axis=0), axis=1) * stem.joined[:-1]
    beside = np.maximum(np.roll(turns, 1), np.roll(turns, -1))
    is_knuckle = turns > np.radians(limits.tangent_deg) + _STANDS_OUT * beside
    stem.joined[:-1] &= ~is_knuckle | (np.diff(stem.patch) == 0)
    return stem


def _is_forefoot(hits: Deviations, battens: tracing.Battens, limits: Limits) -> np.ndarray:
    """A forefoot or a bulb stands proud of any batten from keel to stem, and is meant to."""
    half, run = np.round(hits.span_m / 2 / battens.step_m).astype(int), battens.run[hits.sample]
    first = np.maximum(hits.sample - half, np.searchsorted(battens.run, run))
    last = np.minimum(hits.sample + half, np.searchsorted(battens.run, run, "right") - 1)
    turn = (battens.turning[last] - battens.turning[first]) * np.sign(hits.size_m)
    is_bold = np.abs(hits.size_m) > BOLD * hits.span_m
    return (turn > _FOREFOOT_RAD) & (is_bold | (hits.span_m > _FOREFOOT * limits.size_m))


def _views(
    line: tracing.Trace, onward: np.ndarray, kind: str, middle_y_m: float
) -> list[tracing.Trace]:
    """The line with its normal in profile, and in plan. `onward` is forward, or up the stem."""
    forward = line.tangents * np.sign(dot(line.tangents, onward))[:, None]
    up = unit(np.cross(forward, (0, 1, 0))) * (1 if kind == "sheer" else -1)
    out = unit(np.cross((0, 0, 1), forward)) * np.where(line.points[:, 1:2] < middle_y_m, -1, 1)
    normals = [up] if kind in _IN_PROFILE else [up, out]
    return [line._replace(normals=each, joined=line.joined.copy()) for each in normals]
