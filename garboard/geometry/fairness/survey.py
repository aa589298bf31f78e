"""A hull's fairness: its defects, its creases, and what could be assessed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.spec import validate
from garboard.errors import warn
from garboard.geometry.child_process import run_in_child
from garboard.geometry.fairness import battens as tracing
from garboard.geometry.fairness.battens import Battens, Trace
from garboard.geometry.fairness.bumps import UnfairPlace, find_bumps, within_balls
from garboard.geometry.fairness.curvature import CurvatureMap, map_curvature
from garboard.geometry.fairness.curves import find_unfair_lines
from garboard.geometry.fairness.deviations import END_ON
from garboard.geometry.fairness.faces import read_patches
from garboard.geometry.fairness.facets import Facets
from garboard.geometry.fairness.findings import Crease, Defect, Limits
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.fairness.seams import Fault, Seams, judge_seams, match_seams
from garboard.geometry.fairness.spec import FairnessSpec
from garboard.geometry.fairness.surfaces import (
    FAIRED,
    GRID,
    FairedSurface,
    hull_box_m,
    role_at,
    sort_patches,
    triangle_roles,
)
from garboard.geometry.fairness.symmetry import listed_once
from garboard.geometry.fairness.wrong_offsets import judge_offsets
from garboard.geometry.hull import Hull
from garboard.geometry.parts.roles import FOILS

_FLAT_ACROSS = 0.06  # the slope athwartships: a dent makes less, and a V-shaped transom has more


@dataclass(frozen=True, eq=False)
class FairnessSurvey:
    """What was found of a hull's fairness.

    `defects` come worst first. `measured` has, for each of "skin", "foils", "lines", "seams" and
    "offsets" that the hull has, all that was found there, within its limit or not, worst first.

    `assessed` is the share of the skin that battens could be laid on: 1 unless faces could not be
    read, or a mesh is too coarse. A mesh has only the fields up to that one.

    `unfair` holds the bumps that are over their limit on each of `surfaces`, and `unfair_lines`
    those in the `lines` that were checked. `faults` index `seams`, which index `patches`.
    """

    limits: Limits
    defects: list[Defect]
    measured: dict[str, list[Defect]]
    creases: list[Crease]
    assessed: float
    surfaces: Sequence[FairedSurface] = ()
    unfair: Sequence[Sequence[UnfairPlace]] = ()
    lines: Sequence[str] = ()
    unfair_lines: Sequence[UnfairPlace] = ()
    seams: Seams | None = None
    faults: Sequence[Fault] = field(default=(), repr=False)

    @property
    def patches(self) -> list[Patch]:
        """The patches of the skin and the foils."""
        return [patch for surface in self.surfaces for patch in surface.patches]

    @cached_property
    def curvature(self) -> CurvatureMap | None:
        """The curvature map; None for a mesh."""
        return map_curvature(self.patches) if self.surfaces else None


def find_defects(hull: Hull, **limits: Any) -> list[Defect]:
    """The unfair places, worst first. One that both sides have is listed once.

    Parameters
    ----------
    hull
        The hull.
    limits
        Keys of the boat file's [fairness], such as `batten_mm`.
    """
    found = survey_hull(hull, validate(FairnessSpec, limits, "fairness"))
    if found.assessed < 1:
        warn(f"{hull.name}: fairness was assessed on only {int(100 * found.assessed)} % of it.")
    return found.defects


def survey_hull(hull: Hull, spec: FairnessSpec | None = None) -> FairnessSurvey:
    """Look for defects: on the NURBS if the hull has them, or else on its mesh."""
    limits = Limits.of(spec or FairnessSpec(), float(np.ptp(hull_box_m(hull), axis=0).max()))
    return survey_patches(*patches_of(hull, limits), hull, limits)


def patches_of(hull: Hull, limits: Limits) -> tuple[list[Patch], int]:
    """The smooth pieces of a hull's faces, and how many faces could not be read."""
    if hull.brep is None:
        return [], 0
    return run_in_child(hull.name, read_patches, hull.brep, GRID * limits.size_m)


def survey_patches(
    patches: Sequence[Patch], lost: int, hull: Hull, limits: Limits
) -> FairnessSurvey:
    """Look for defects on the hull's `patches`, of which `lost` faces could not be read."""
    surfaces = sort_patches(hull, patches, limits) if patches else []
    if not surfaces:
        return _survey_mesh(hull, limits)
    battens = [_lay_on_patches(surface, hull) for surface in surfaces]
    seams = match_seams([patch for each in surfaces for patch in each.patches], limits.size_m)
    ends = np.cumsum([len(each.patches) for each in surfaces])
    panels = np.split(seams.panels(ends[-1], limits.crease_deg), ends[:-1])
    places = [
        find_bumps(own, panel[own.patch], each.limits)
        for own, panel, each in zip(battens, panels, surfaces, strict=True)
    ]
    is_foil = np.array([each.is_foil for each in surfaces for _ in each.patches])
    on_foil = is_foil[seams.patch] | is_foil[seams.mate_patch]
    balls_m = [each.balls_m for own in places for each in _over_limit(own)]
    dented = within_balls(seams.points, np.vstack([np.empty((0, 4)), *balls_m]))
    at_seams = judge_seams(seams, on_foil, dented, limits, hull.centreline_y_m)
    lines = hull.known_parts.lines if hull.known_parts else ()
    in_lines, checked = find_unfair_lines(seams, lines, limits, hull.centreline_y_m)
    faults = [defect for defect, _ in at_seams.faults]
    if offsets := judge_offsets(hull, patches, limits):
        *places, in_lines = (
            [each for each in own if not offsets.is_unstated(each.defect)]
            for own in (*places, in_lines)
        )
    measured = {"seams": [*faults, *at_seams.passing], "skin": []}
    for surface, own in zip(surfaces, places, strict=True):
        measured.setdefault("foils" if surface.is_foil else "skin", []).extend(_defects(own))
    if checked:
        measured["lines"] = _defects(in_lines)
    unfair, unfair_lines = [_over_limit(own) for own in places], _over_limit(in_lines)
    bumps = [each for own in unfair for each in own]
    # A dent that reaches a chine is one defect, though the line shows it too.
    bumps += [line for line in unfair_lines if not any(each.reaches(line.defect) for each in bumps)]
    # So is one that kinks the seam that it lies across.
    faults = [
        fault
        for fault in faults
        if fault.kind == "gap"
        or not any(each.reaches(fault) and fault.length_m < each.defect.length_m for each in bumps)
    ]
    defects = [*_defects(bumps), *faults]
    if offsets:
        defects = [*offsets.wrong, *(each for each in defects if not offsets.explains(each))]
        measured = {
            key: [each for each in own if not offsets.explains(each)]
            for key, own in measured.items()
        } | {"offsets": offsets.measured}
    faces = len({patch.face for patch in patches})
    return FairnessSurvey(
        limits,
        _listed(defects, battens, hull),
        {key: _worst_first(found) for key, found in measured.items()},
        at_seams.creases,
        faces / (faces + lost),
        surfaces,
        unfair,
        checked,
        unfair_lines,
        seams,
        at_seams.faults,
    )


def _survey_mesh(hull: Hull, limits: Limits) -> FairnessSurvey:
    """A mesh's foils are seldom fine enough for battens of their own, and go with the skin."""
    judged = hull.is_skin & np.isin(triangle_roles(hull), (*FAIRED, *FOILS))
    facets, areas = Facets.of(hull, judged, limits), hull.mesh.areas
    traces = _trace_planes(facets.trace, hull.mesh.vertices, hull, limits)
    battens = tracing.lay_battens(traces, limits.size_m)
    places = find_bumps(battens, np.zeros_like(battens.run), limits)
    return FairnessSurvey(
        limits,
        _listed(_defects(_over_limit(places)), [battens], hull),
        {"skin": _worst_first(_defects(places))},
        facets.creases,
        float(areas[facets.fine].sum() / areas[judged].sum()),
    )


def _lay_on_patches(surface: FairedSurface, hull: Hull) -> Battens:
    size_m = surface.limits.size_m
    points = np.vstack([patch.grid_points.reshape(-1, 3) for patch in surface.patches])
    trace = partial(tracing.trace_patches, surface.patches, size_m=size_m)
    traces = _trace_planes(trace, points, hull, surface.limits)
    isocurves = _ended_at_centreline(tracing.trace_isocurves(surface.patches, size_m), hull)
    return tracing.lay_battens([*traces, isocurves], size_m)


def _trace_planes(
    trace: Callable[[int, np.ndarray], Trace], points: np.ndarray, hull: Hull, limits: Limits
) -> list[Trace]:
    origin = hull_box_m(hull).mean(axis=0)
    origin[1] = hull.centreline_y_m
    return [
        _ended_at_centreline(trace(k, tracing.planes(points, k, origin, limits.size_m)), hull)
        for k in progress.track(range(len(tracing.PLANE_NORMALS)), "Laying battens")
    ]


def _ended_at_centreline(trace: Trace, hull: Hull) -> Trace:
    """There a line meets its own mirror image, and any slope would look like a bump.

    A flat transom has no slope there, and is often too shallow for any batten but one right across.
    """
    to_port = trace.points[:, 1] > hull.centreline_y_m
    is_flat = (trace.normals[:, 0] < -END_ON) & (np.abs(trace.normals[:, 1]) < _FLAT_ACROSS)
    trace.joined[:-1] &= (to_port[1:] == to_port[:-1]) | (is_flat[1:] & is_flat[:-1])
    return trace


def _over_limit(places: Sequence[UnfairPlace]) -> list[UnfairPlace]:
    return [each for each in places if each.defect.utilisation > 1]


def _defects(places: Sequence[UnfairPlace]) -> list[Defect]:
    return [each.defect for each in places]


def _listed(defects: list[Defect], battens: Sequence[Battens], hull: Hull) -> list[Defect]:
    once = listed_once(_worst_first(defects), battens, hull.centreline_y_m)
    return [replace(defect, surface=role_at(hull, defect.at_m)) for defect in once]


def _worst_first(defects: list[Defect]) -> list[Defect]:
    return sorted(defects, key=lambda each: (-round(each.utilisation, 6), each.at_m))
