"""Close bad seams and take out bumps, by moving the control points near them and no others."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from garboard.core.libraries import shapely
from garboard.errors import HullError
from garboard.geometry.arrays import dot
from garboard.geometry.child_process import run_in_child
from garboard.geometry.fairness.mending import editing
from garboard.geometry.fairness.mending.bridging import bridge_bumps, moves_to_bridge
from garboard.geometry.fairness.mending.closing import Closings
from garboard.geometry.fairness.mending.nets import Nets, basis_of, edge_points
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.fairness.survey import FairnessSurvey, patches_of, survey_patches
from garboard.geometry.hull import Hull

VOLUME_LIMIT_PCT = 0.1
# A bump reaches a little past the span that measured it. Near an edge, less leaves more flank.
_MARGINS = (1.15, 0.85, 0.6)
_STILL_OPEN = 0.95  # of the faulty seams' length: a move that closes next to none is not made


@dataclass(frozen=True, eq=False)
class Smoothed:
    """A hull's faces after smoothing, stored as `Hull.brep` is.

    `volume_change_pct` is the greatest at any draught. `held_back` tells that a limit stopped a
    move. `after` surveys the new faces.
    """

    brep: bytes
    greatest_move_mm: float
    edge_move_mm: float
    volume_change_pct: float
    held_back: bool
    after: FairnessSurvey


def smooth_hull(hull: Hull, survey: FairnessSurvey) -> Smoothed:
    """Mend seams and then bumps, within the survey's `max_move_mm` and 0.1 % of displacement.

    A step that would leave the hull less fair is not taken.
    """
    if survey.seams is None or hull.brep is None:
        raise HullError(
            f"{hull.name}: a mesh has no surface to smooth. Export it as STEP, IGES or .3dm."
        )
    start, closings = (
        Smoothed(hull.brep, 0.0, 0.0, 0.0, False, survey),
        Closings.of(survey, survey.seams),
    )
    if closings.reach_m.any():
        solve = partial(closings.moves, limits=survey.limits)
        tried = _moved(hull, start, closings.knots(survey.patches), solve, 0.0)
        if _open_m(tried.after) < _STILL_OPEN * _open_m(survey):
            # A seam that is closed may show a step in curvature, which its kink had hidden.
            start = _fairer(start, tried, but="curvature_break")
        start = replace(start, held_back=tried.held_back)
    best, found = start, start.after
    for margin in _MARGINS:
        if not any(best.after.unfair) or found.seams is None:
            break
        bridges = bridge_bumps(found, margin, hull.centreline_y_m)
        patches = found.patches
        touched = np.unique(np.concatenate([own.battens.patch[own.unfair] for own in bridges]))
        knots = {patches[index].face: [np.empty(0)] * 2 for index in touched}
        solve = partial(moves_to_bridge, bridges=bridges, survey=found, seams=found.seams)
        # Where a bump lies by a seam that was closed, the two moves may add up.
        unfair = np.vstack([own.battens.points[own.unfair] for own in bridges])
        adds_up = start.greatest_move_mm > 0 and closings.reach_at(unfair).any()
        if knots:
            best = _fairer(
                best, _moved(hull, start, knots, solve, adds_up * start.greatest_move_mm)
            )
    too_far = any(
        defect.kind != "curvature_break" and not closings.reach_m[run].any()
        for defect, run in survey.faults
    )
    return replace(best, held_back=best.held_back or too_far)


def _moved(
    hull: Hull,
    start: Smoothed,
    knots: Mapping[int, Sequence[np.ndarray]],
    solve: Callable[[Nets], dict[int, np.ndarray]],
    used_mm: float,
) -> Smoothed:
    """One step from `start`, on the faces in `knots`. `used_mm` of the allowed move is spent."""
    limits = start.after.limits
    brep, splines = run_in_child(hull.name, editing.refined, start.brep, knots)
    moves = solve(Nets(start.after.patches, splines))
    patches = [
        replace(patch, spline=splines[patch.face])
        for patch in start.after.patches
        if patch.face in moves
    ]
    greatest, at_edges, volume_pct = _effects(hull, patches, moves)
    excess = max(
        1,
        1000 * greatest / (limits.max_move_mm - used_mm + 1e-9),
        volume_pct / (VOLUME_LIMIT_PCT - start.volume_change_pct + 1e-9),
    )
    share = 1.0 if excess == 1 else 0.99 / excess
    moves = {face: share * each for face, each in moves.items()}
    brep = run_in_child(hull.name, editing.with_poles_moved, brep, moves, limits.gap_mm / 1000)
    return Smoothed(
        brep,
        max(start.greatest_move_mm, used_mm + 1000 * share * greatest),
        max(start.edge_move_mm, 1000 * share * at_edges),
        start.volume_change_pct + share * volume_pct,
        start.held_back or share < 1,
        survey_patches(*patches_of(replace(hull, brep=brep), limits), hull, limits),
    )


def _open_m(survey: FairnessSurvey) -> float:
    """The length of seam that has a gap or a tangent break."""
    return sum(defect.length_m for defect, _ in survey.faults if defect.kind != "curvature_break")


def _fairer(kept: Smoothed, tried: Smoothed, but: str = "") -> Smoothed:
    """The fairer by all kinds of defect `but` one.

    A try that has lost a face, or folded a fault into a new crease, is never the fairer.
    """

    def creases(each: Smoothed) -> int:
        return sum(crease.kind == "crease" for crease in each.after.creases)

    def unfairness(each: Smoothed) -> float:
        counted = (defect for defect in each.after.defects if defect.kind != but)
        return sum(defect.utilisation**2 * (1 + defect.mirrored) for defect in counted)

    if tried.after.assessed < kept.after.assessed or creases(tried) > creases(kept):
        return kept
    return min(kept, tried, key=unfairness)


def _effects(
    hull: Hull, patches: Sequence[Patch], moves: dict[int, np.ndarray]
) -> tuple[float, float, float]:
    """The greatest move, the greatest at an edge, and the change in displacement in per cent."""
    low, high = hull.mesh.bounds[:, 2]
    levels = low + (high - low) * np.linspace(0.1, 1.001, 10)
    greatest, at_edges, added = 0.0, 0.0, np.zeros(len(levels))
    for patch in patches:
        poles, grid = moves[patch.face].reshape(-1, 3), patch.grid
        middles = ((grid[1:, 1:] + grid[:-1, :-1]) / 2).reshape(-1, 2)
        cells = (grid[1:, 1:] - grid[:-1, :-1]).prod(axis=2).ravel()
        cells *= shapely.contains_xy(patch.region, *middles.T)
        forms, moved = patch.forms(middles), basis_of(patch.spline, middles) @ poles
        swept = cells * patch.sense * dot(np.cross(forms.su, forms.sv), moved)
        added += (patch.points(middles)[:, 2] < levels[:, None]) @ swept
        greatest = max(greatest, np.linalg.norm(moved[cells > 0], axis=1).max(initial=0))
        rim = basis_of(patch.spline, edge_points(patch)) @ poles
        at_edges = max(at_edges, np.linalg.norm(rim, axis=1).max())
    volumes = np.array([hull.tree.cut((0, 0, 1), level).volume for level in levels])
    # A draught at which only a keel is wet is none that the boat floats at.
    change = np.abs(added) / np.maximum(volumes, 0.05 * hull.volume_m3)
    return float(greatest), float(at_edges), float(100 * change.max())
