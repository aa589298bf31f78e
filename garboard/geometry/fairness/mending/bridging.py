"""What takes out a bump: battens are sprung across it from the fair surface on either side."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import mirrored
from garboard.geometry.fairness import battens as tracing
from garboard.geometry.fairness.battens import Battens
from garboard.geometry.fairness.bumps import within_balls
from garboard.geometry.fairness.mending.nets import Nets
from garboard.geometry.fairness.seams import RADIUS, Seams
from garboard.geometry.fairness.surfaces import FairedSurface
from garboard.geometry.fairness.survey import FairnessSurvey

_STIFFNESS = 0.01
_SLIDING = 0.05  # the weight against a move along the surface, which changes no shape
_NOISE = 0.02  # of the limit: a batten surer than this counts in full
_ON_CREASE = 0.6  # of its radius: a bump whose crown is so near to a crease has moved that too


@dataclass(frozen=True, eq=False)
class Bridges:
    """How far outward each sample of close battens should move, and how sure that is.

    The `unfair` samples lie within `balls_m`, which are rows of (x, y, z, radius).
    """

    battens: Battens
    balls_m: np.ndarray
    unfair: np.ndarray
    moves_m: np.ndarray
    weights: np.ndarray


def bridge_bumps(survey: FairnessSurvey, margin: float, centreline_y_m: float) -> list[Bridges]:
    """The bridges over each surface that has bumps, `margin` times as wide as they are."""
    found, first_patch = [], 0
    on_both_sides = {defect.size_mm for defect in survey.defects if defect.mirrored}
    for surface, places in zip(survey.surfaces, survey.unfair, strict=True):
        if places:
            balls = [each.balls_m for each in places]
            balls += [
                np.c_[mirrored(each.balls_m[:, :3], centreline_y_m), each.balls_m[:, 3]]
                for each in places
                if each.defect.size_mm in on_both_sides
            ]
            own = _bridges(surface, np.vstack(balls) * (1, 1, 1, margin))
            battens = replace(own.battens, patch=own.battens.patch + first_patch)
            found.append(replace(own, battens=battens))
        first_patch += len(surface.patches)
    return found


def moves_to_bridge(
    nets: Nets, bridges: list[Bridges], survey: FairnessSurvey, seams: Seams
) -> dict[int, np.ndarray]:
    """The control points' moves that bring the faces to the bridges.

    A smooth seam within a bump moves with it. Another edge does so only if the bump is on it.
    """
    for own in bridges:
        blend, normals = nets.blend(own.battens.patch, own.battens.uv), own.battens.normals
        nets.want_along(blend, normals, own.moves_m, own.weights)
        nets.want(blend, own.moves_m[:, None] * normals, _SLIDING * own.weights)
        nets.free(blend[own.unfair])
    nets.stiffen(_STIFFNESS)
    balls, met = np.vstack([own.balls_m for own in bridges]), np.isfinite(seams.gap_m)
    smooth = met & (seams.angle_deg <= survey.limits.tangent_deg)
    lines = np.vstack([np.empty((0, 4)), *(each.balls_m for each in survey.unfair_lines)])
    crowns = np.array(
        [[*each.defect.at_m, each.defect.length_m / 2] for own in survey.unfair for each in own]
    )
    crossed = crowns[
        [
            within_balls(seams.points[met & ~smooth], each[None] * (1, 1, 1, _ON_CREASE)).any()
            for each in crowns
        ]
    ]
    on_edge = within_balls(seams.points, lines) | (
        met & within_balls(seams.points, crossed * (1, 1, 1, 1.2))
    )
    nets.hold_edges(
        seams, within_balls(seams.points, balls) & (smooth | on_edge), survey.limits.size_m
    )
    nets.tie_seams(seams, smooth, np.zeros_like(met), survey.limits.size_m)
    # Left free, each face would end with a bend of its own. The edge of a radius is meant to.
    is_gentle = np.abs(seams.curvatures).max(axis=1) * RADIUS * survey.limits.size_m < 1
    nets.match_curvatures(
        seams, within_balls(seams.points, balls) & smooth & is_gentle, survey.limits.size_m
    )
    return nets.solve()


def _bridges(surface: FairedSurface, balls_m: np.ndarray) -> Bridges:
    """Close battens are laid over the unfair places, and each is bridged from its fair flanks."""
    size, centres, radii = surface.limits.size_m, balls_m[:, :3], balls_m[:, 3]
    traces = []
    for family, along in enumerate(tracing.PLANE_NORMALS @ centres.T):
        levels = np.arange(min(along - 2 * radii), max(along + 2 * radii), tracing.STEP * size)
        near = scipy.spatial.KDTree(along[:, None]).query(levels[:, None])[0] < 2 * radii.max()
        traces.append(tracing.trace_patches(surface.patches, family, levels[near], size))
    battens = tracing.lay_battens(traces, size)
    unfair = within_balls(battens.points, balls_m)
    moves, weights, depths = np.zeros(len(unfair)), 1.0 * ~unfair, battens.depths
    noise = surface.limits.batten_mm / 1000 * _NOISE
    for first, end in np.flatnonzero(np.diff(np.r_[False, unfair, False])).reshape(-1, 2):
        flank = max(4, (end - first) // 3)
        span = np.arange(max(first - flank, 0), min(end + flank, len(unfair)))
        span = span[battens.run[span] == battens.run[first]]
        fair = span[~unfair[span]]
        if min((fair < first).sum(), (fair >= end).sum()) >= 3:
            moves[first:end], uncertainty = _bridge(depths, fair, np.arange(first, end))
            weights[first:end] = noise / (noise + uncertainty)
    return Bridges(battens, balls_m, unfair, moves, weights)


def _bridge(depths: np.ndarray, fair: np.ndarray, gap: np.ndarray) -> tuple[np.ndarray, float]:
    """The moves that bring a gap to the batten through its flanks, and the doubt in them.

    The doubt is how far a stiffer and a suppler batten differ, as they do round a bilge.
    """
    stiff, supple = (np.polynomial.Polynomial.fit(fair, depths[fair], n)(gap) for n in (3, 5))
    return depths[gap] - supple, float(np.abs(stiff - supple).max())
