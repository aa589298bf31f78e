"""The sheer, chines, knuckles and keel line, each checked as a curve in plan and in profile.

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
from garboard.geometry.fairness.deviations import crowns
from garboard.geometry.fairness.findings import Limits
from garboard.geometry.fairness.seams import Seams
from garboard.geometry.parts.model import Line

NAMES = {"sheer": "sheer", "chine": "chine", "knuckle": "knuckle", "fairbody": "keel line"}
_NEAR = 1 / 100  # of the hull's length: an edge this near to a line is that line
_FORE_AND_AFT = 0.6  # cosine: where a line turns further from the x axis, it is a stem or transom
_SMOOTH_TURN = 0.95  # cosine, from one sample to the next


def find_unfair_lines(
    seams: Seams, lines: Sequence[Line], limits: Limits, middle_y_m: float
) -> tuple[list[UnfairPlace], list[str]]:
    """The bumps and hollows in the hull's lines, and the names of the lines that were checked."""
    is_edge = np.isinf(seams.gap_m) | (seams.angle_deg > limits.tangent_deg)
    traces, names = [], []
    for kind, name in NAMES.items():
        own = [_closely(line.points_m, seams.step_m) for line in lines if line.kind == kind]
        if not own:
            continue
        near = scipy.spatial.KDTree(np.vstack(own)).query(seams.points)[0] < _NEAR * limits.size_m
        near &= (is_edge | (kind == "fairbody")) & (np.abs(seams.tangents[:, 0]) > _FORE_AND_AFT)
        if near.any():
            views = _views(_along(seams, near), kind, middle_y_m)
            traces += [tracing.broken_at_kinks(view, limits.size_m) for view in views]
            names += [name] * len(views)
    if not traces:
        return [], []
    battens = tracing.sample_evenly(traces, limits.size_m)
    found = gather_crowns(crowns(battens, limits), battens, limits, names)
    return distinct(found), list(dict.fromkeys(names))


def _closely(points: np.ndarray, step_m: float) -> np.ndarray:
    """A polyline's points, no more than a step apart."""
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))]
    wanted = np.arange(0, along[-1] + step_m, step_m)
    return np.column_stack([np.interp(wanted, along, each) for each in points.T])


def _along(seams: Seams, chosen: np.ndarray) -> tracing.Trace:
    """The chosen samples of the edges in order, and from one face on to the next."""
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
    return tracing.Trace(points, points, tangents, joined, seams.patch[order], points[:, :2])


def _views(line: tracing.Trace, kind: str, middle_y_m: float) -> list[tracing.Trace]:
    """The line with its normal in profile, and in plan. A keel line has only a profile."""
    forward = line.tangents * np.sign(line.tangents[:, :1])
    up = unit(np.cross(forward, (0, 1, 0))) * (1 if kind == "sheer" else -1)
    out = unit(np.cross((0, 0, 1), forward)) * np.where(line.points[:, 1:2] < middle_y_m, -1, 1)
    normals = [up] if kind == "fairbody" else [up, out]
    return [line._replace(normals=each, joined=line.joined.copy()) for each in normals]
