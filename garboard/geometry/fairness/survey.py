"""A hull's fairness: its defects, its creases, and what could be assessed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.spec import validate
from garboard.errors import warn
from garboard.geometry.fairness import battens as tracing
from garboard.geometry.fairness.battens import Battens, Trace
from garboard.geometry.fairness.bumps import find_bumps
from garboard.geometry.fairness.curvature import CurvatureMap, map_curvature
from garboard.geometry.fairness.faces import read_patches
from garboard.geometry.fairness.facets import Facets
from garboard.geometry.fairness.findings import Crease, Defect, Limits
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.fairness.seams import Seams, judge_seams, match_seams
from garboard.geometry.fairness.spec import FairnessSpec
from garboard.geometry.hull import Hull

_GRID = 1 / 300  # of the hull's length


@dataclass(frozen=True, eq=False)
class FairnessSurvey:
    """What was found of a hull's fairness.

    Defects come worst first. A mesh has no `patches` and no `seams`.

    `assessed` is the share of the skin that battens could be laid on: 1 unless faces could not be
    read, or a mesh is too coarse. `unfair_m` holds balls (x, y, z, radius) that cover the bumps.
    """

    limits: Limits
    defects: list[Defect]
    creases: list[Crease]
    assessed: float
    battens: Battens
    unfair_m: np.ndarray
    patches: Sequence[Patch] = ()
    seams: Seams | None = None

    @cached_property
    def curvature(self) -> CurvatureMap | None:
        """The curvature map; None for a mesh."""
        return map_curvature(self.patches) if self.patches else None


def find_defects(hull: Hull, **limits: Any) -> list[Defect]:
    """The unfair places, worst first.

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
    limits = Limits.of(spec or FairnessSpec(), float(np.ptp(hull.mesh.bounds, axis=0).max()))
    if hull.shape is not None:
        return survey_shape(hull.shape, hull, limits)
    return _survey_mesh(hull, limits)


def survey_shape(shape: Any, hull: Hull, limits: Limits) -> FairnessSurvey:
    """Look for defects on a `shape` that is the hull's own, or differs little from it."""
    patches, lost = read_patches(shape, _GRID * limits.size_m)
    if not patches:
        return _survey_mesh(hull, limits)
    traces = [
        tracing.trace_patches(patches, axis, _planes(hull, axis, limits), limits.size_m)
        for axis in progress.track(range(3), "Laying battens")
    ]
    battens = _lay(traces, hull, limits)
    seams = match_seams(patches, limits.size_m)
    at_seams, creases = judge_seams(seams, limits, hull.centreline_y_m)
    bumps, unfair = find_bumps(battens, limits)
    faces = len({patch.face for patch in patches})
    defects, assessed = _worst_first([*bumps, *at_seams]), faces / (faces + lost)
    return FairnessSurvey(limits, defects, creases, assessed, battens, unfair, patches, seams)


def _survey_mesh(hull: Hull, limits: Limits) -> FairnessSurvey:
    facets, areas = Facets.of(hull, limits), hull.mesh.areas
    traces: list[Trace] = [
        facets.trace(axis, _planes(hull, axis, limits))
        for axis in progress.track(range(3), "Laying battens")
    ]
    battens = _lay(traces, hull, limits)
    assessed = float(areas[facets.fine].sum() / areas[hull.is_skin].sum())
    bumps, unfair = find_bumps(battens, limits)
    return FairnessSurvey(limits, _worst_first(bumps), facets.creases, assessed, battens, unfair)


def _lay(traces: list[Trace], hull: Hull, limits: Limits) -> Battens:
    """A line ends at the centreline, where it meets its own mirror image."""
    for trace in traces:
        to_port = trace.points[:, 1] > hull.centreline_y_m
        trace.joined[:-1] &= to_port[1:] == to_port[:-1]
    return tracing.lay_battens(traces, limits.size_m)


def _planes(hull: Hull, axis: int, limits: Limits) -> np.ndarray:
    return tracing.planes(hull.mesh.bounds, axis, tracing.SPACING * limits.size_m)


def _worst_first(defects: list[Defect]) -> list[Defect]:
    return sorted(defects, key=lambda each: (-round(each.size_mm / each.limit_mm, 2), each.at_m))
