"""Take out bumps and hollows by moving the control points near them, and no others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from garboard.core.libraries import scipy, shapely
from garboard.errors import HullError
from garboard.geometry.arrays import dot
from garboard.geometry.fairness import battens as tracing
from garboard.geometry.fairness.battens import Battens
from garboard.geometry.fairness.faces import movable_faces, with_poles_moved
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.fairness.seams import Seams
from garboard.geometry.fairness.survey import FairnessSurvey, survey_shape
from garboard.geometry.hull import Hull

VOLUME_LIMIT_PCT = 0.1
# A bump reaches a little past the span that measured it. Near an edge, less leaves more flank.
_MARGINS = (1.15, 0.85, 0.6)
_HELD = 1e4  # the weight of an edge against a batten's
_STIFFNESS = 0.01
_NOISE = 0.02  # of the limit: a batten surer than this counts in full
_LEAST_INFLUENCE = 0.05  # a control point that weighs less at the defect would have to move too far


@dataclass(frozen=True, eq=False)
class Smoothed:
    """A hull after smoothing.

    `volume_change_pct` is the greatest at any draught; `after` surveys the new `shape`.
    """

    shape: Any
    greatest_move_mm: float
    edge_move_mm: float
    volume_change_pct: float
    held_back: bool
    after: FairnessSurvey


@dataclass(frozen=True, eq=False)
class _Targets:
    """How far outward each sample of the battens should move, and how sure that is."""

    battens: Battens
    unfair: np.ndarray
    moves_m: np.ndarray
    weights: np.ndarray


def smooth_hull(hull: Hull, survey: FairnessSurvey) -> Smoothed:
    """Smooth within the survey's `max_move_mm` and 0.1 % of displacement. Every edge is held.

    Where smoothing would leave the hull less fair, nothing is moved.
    """
    if survey.seams is None:
        raise HullError(
            f"{hull.name}: a mesh has no surface to smooth. Export it as STEP, IGES or .3dm."
        )
    best = Smoothed(hull.shape, 0.0, 0.0, 0.0, False, survey)
    for margin in _MARGINS:
        if not len(best.after.unfair_m):
            break
        tried = _smooth(hull, survey, survey.seams, _targets(survey, margin))
        best = min(tried, best, key=lambda each: _unfairness(each.after))
    return best


def _smooth(hull: Hull, survey: FairnessSurvey, seams: Seams, targets: _Targets) -> Smoothed:
    touched = {survey.patches[i].face for i in np.unique(targets.battens.patch[targets.unfair])}
    moves = {
        face: _fit_face(face, survey.patches, seams, targets)
        for face in sorted(touched & movable_faces(hull.shape))
    }
    greatest, at_edges, volume_pct = _effects(hull, survey.patches, moves)
    excess = max(1, 1000 * greatest / survey.limits.max_move_mm, volume_pct / VOLUME_LIMIT_PCT)
    share = 1.0 if excess == 1 else 0.99 / excess
    shape = with_poles_moved(hull.shape, {face: share * each for face, each in moves.items()})
    sizes = 1000 * share * greatest, 1000 * share * at_edges, share * volume_pct
    return Smoothed(shape, *sizes, share < 1, survey_shape(shape, hull, survey.limits))


def _unfairness(survey: FairnessSurvey) -> float:
    return sum((defect.size_mm / defect.limit_mm) ** 2 for defect in survey.defects)


def _targets(survey: FairnessSurvey, margin: float) -> _Targets:
    """Close battens are laid over the unfair places, and each is bridged from its fair flanks."""
    size, step = survey.limits.size_m, survey.battens.step_m
    centres, radii = survey.unfair_m[:, :3], margin * survey.unfair_m[:, 3]
    traces = []
    for axis, along in enumerate(centres.T):
        levels = np.arange(min(along - 2 * radii), max(along + 2 * radii), step)
        near = scipy.spatial.KDTree(along[:, None]).query(levels[:, None])[0] < 2 * radii.max()
        traces.append(tracing.trace_patches(survey.patches, axis, levels[near], size))
    battens = tracing.lay_battens(traces, size)
    unfair = np.zeros(len(battens.run), dtype=bool)
    for inside in scipy.spatial.KDTree(battens.points).query_ball_point(centres, radii):
        unfair[inside] = True
    moves, weights, depths = np.zeros(len(unfair)), 1.0 * ~unfair, battens.depths
    noise = survey.limits.batten_mm / 1000 * _NOISE
    for first, end in np.flatnonzero(np.diff(np.r_[False, unfair, False])).reshape(-1, 2):
        flank = max(4, (end - first) // 3)
        span = np.arange(max(first - flank, 0), min(end + flank, len(unfair)))
        span = span[battens.run[span] == battens.run[first]]
        fair = span[~unfair[span]]
        if min((fair < first).sum(), (fair >= end).sum()) >= 3:
            moves[first:end], uncertainty = _bridge(depths, fair, np.arange(first, end))
            weights[first:end] = noise / (noise + uncertainty)
    return _Targets(battens, unfair, moves, weights)


def _bridge(depths: np.ndarray, fair: np.ndarray, gap: np.ndarray) -> tuple[np.ndarray, float]:
    """The moves that bring a gap to the batten through its flanks, and the doubt in them.

    The doubt is how far a stiffer and a suppler batten differ, as they do round a bilge.
    """
    stiff, supple = (np.polynomial.Polynomial.fit(fair, depths[fair], n)(gap) for n in (3, 5))
    return depths[gap] - supple, float(np.abs(stiff - supple).max())


def _fit_face(face: int, patches: Sequence[Patch], seams: Seams, targets: _Targets) -> np.ndarray:
    """The move (n, m, 3) of each control point, along the normal nearest to it."""
    own = [index for index, patch in enumerate(patches) if patch.face == face]
    rows = np.flatnonzero(np.isin(targets.battens.patch, own))
    spline, normals = patches[own[0]].spline, targets.battens.normals[rows]
    counts = spline.c.shape[:2]
    basis = _basis(spline, targets.battens.uv[rows])
    free = np.flatnonzero(
        basis[targets.unfair[rows]].max(axis=0).toarray().ravel() > _LEAST_INFLUENCE
    )
    basis = basis[:, free]
    directions = basis.T @ normals
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    outward = sum(basis * normals[:, [k]] * directions[:, k] for k in range(3))
    edges = _basis(spline, np.vstack([_held_points(patches[index], seams) for index in own]))
    equations = scipy.sparse.vstack(
        [
            outward * targets.weights[rows, None],
            *(_HELD * edges[:, free] * directions[:, k] for k in range(3)),
            _STIFFNESS * _bending(counts)[:, free],
        ]
    ).tocsr()
    wanted = (targets.weights * targets.moves_m)[rows]
    solved = scipy.sparse.linalg.spsolve(
        (equations.T @ equations).tocsc(), equations[: len(rows)].T @ wanted
    )
    moves = np.zeros((counts[0] * counts[1], 3))
    moves[free] = solved[:, None] * directions
    return moves.reshape(*counts, 3)


def _basis(spline: Any, uv: np.ndarray) -> Any:
    """Sparse (points, control points): each control point's share in each point."""
    along_u, along_v = (
        scipy.interpolate.BSpline.design_matrix(
            uv[:, axis], spline.t[axis], spline.k[axis], extrapolate=True
        )
        for axis in (0, 1)
    )
    count, width = len(uv), spline.c.shape[1]
    columns = along_u.indices.reshape(count, -1, 1) * width + along_v.indices.reshape(count, 1, -1)
    shares = along_u.data.reshape(count, -1, 1) * along_v.data.reshape(count, 1, -1)
    shares = shares * spline.c[..., 3].ravel()[columns]
    shares /= shares.sum(axis=(1, 2), keepdims=True)
    starts = np.arange(count + 1) * shares[0].size
    return scipy.sparse.csr_array(
        (shares.ravel(), columns.ravel(), starts), (count, spline.c.size // 4)
    )


def _bending(counts: tuple[int, int]) -> Any:
    """Second differences over the control net, both ways."""

    def second(count: int) -> Any:
        return scipy.sparse.csr_array(np.diff(np.eye(count), 2, axis=0))

    n, m = counts
    ways = [
        scipy.sparse.kron(second(n), scipy.sparse.eye_array(m)),
        scipy.sparse.kron(scipy.sparse.eye_array(n), second(m)),
    ]
    return scipy.sparse.vstack(ways).tocsr()


def _edge_points(patch: Patch) -> np.ndarray:
    start, end = patch.rim[:, 0], patch.rim[:, 1]
    return np.vstack([start + share * (end - start) for share in (0, 0.25, 0.5, 0.75)])


def _held_points(patch: Patch, seams: Seams) -> np.ndarray:
    """The edges; and just inside a smooth seam as well, so that it stays smooth."""
    middles = patch.rim.mean(axis=1)
    nearest = scipy.spatial.KDTree(seams.points).query(patch.points(middles))[1]
    smooth = np.isfinite(seams.gap_m[nearest]) & (seams.angle_deg[nearest] < 1)
    inward = 0.1 * patch.sense * (patch.rim[:, 1] - patch.rim[:, 0])[:, ::-1] * [-1, 1]
    beside = np.clip(middles + inward, *patch.bounds)
    return np.vstack([_edge_points(patch), beside[smooth]])


def _effects(
    hull: Hull, patches: Sequence[Patch], moves: dict[int, np.ndarray]
) -> tuple[float, float, float]:
    """The greatest move, the greatest at an edge, and the change in displacement in per cent."""
    low, high = hull.mesh.bounds[:, 2]
    levels = low + (high - low) * np.linspace(0.1, 1.001, 10)
    greatest, at_edges, added = 0.0, 0.0, np.zeros(len(levels))
    for patch in (patch for patch in patches if patch.face in moves):
        poles, grid = moves[patch.face].reshape(-1, 3), patch.grid
        middles = ((grid[1:, 1:] + grid[:-1, :-1]) / 2).reshape(-1, 2)
        cells = (grid[1:, 1:] - grid[:-1, :-1]).prod(axis=2).ravel()
        cells *= shapely.contains_xy(patch.region, *middles.T)
        forms, moved = patch.forms(middles), _basis(patch.spline, middles) @ poles
        swept = cells * patch.sense * dot(np.cross(forms.su, forms.sv), moved)
        added += (patch.points(middles)[:, 2] < levels[:, None]) @ swept
        greatest = max(greatest, np.linalg.norm(moved[cells > 0], axis=1).max(initial=0))
        rim = _basis(patch.spline, _edge_points(patch)) @ poles
        at_edges = max(at_edges, np.linalg.norm(rim, axis=1).max())
    volumes = np.array([hull.tree.cut((0, 0, 1), level).volume for level in levels])
    # A draught at which only a keel is wet is none that the boat floats at.
    change = np.abs(added) / np.maximum(volumes, 0.05 * hull.volume_m3)
    return float(greatest), float(at_edges), float(100 * change.max())
