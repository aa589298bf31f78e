"""From OpenCascade's faces to patches. It runs in the child process."""

from __future__ import annotations

from functools import partial
from itertools import pairwise, product
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.libraries import shapely
from garboard.errors import warn
from garboard.geometry import occ
from garboard.geometry.fairness.patches import Patch, Spline
from garboard.geometry.kernel import bspline_of, explore, from_bytes
from garboard.geometry.trims import trimmed_region

_MOST_PIECES = 400  # of one face: past that it is a mesh in all but name, and is left whole
_KINK_RAD = 1e-3  # a lesser turn of the control net is only rounding


def read_patches(brep: bytes, step_m: float) -> tuple[list[Patch], int]:
    """The smooth pieces of every face, and the number of faces that could not be read."""
    patches, lost = [], 0
    for index, face in enumerate(
        progress.track(explore(from_bytes(brep), "Face"), "Reading faces")
    ):
        try:
            patches += _patches(face, index, step_m)
        except Exception:  # OpenCascade's failures share no base class in Python
            lost += 1
    if lost:
        warn(f"{lost} of the faces cannot be evaluated. Rebuild them as plain NURBS surfaces.")
    return patches, lost


def unwrap(surface: Any, face: Any) -> None:
    """Cut a periodic surface open, over the face's own range."""
    periodic = np.repeat([surface.IsUPeriodic(), surface.IsVPeriodic()], 2)
    if periodic.any():
        surface.Segment(*np.where(periodic, occ.BRepTools.UVBounds_s(face), surface.Bounds()))


def _patches(face: Any, index: int, step_m: float) -> list[Patch]:
    if bspline_of(face) is None:
        (face,) = explore(occ.BRepBuilderAPI_NurbsConvert(face, True).Shape(), "Face")
    surface = bspline_of(face).Copy()
    unwrap(surface, face)
    spline = spline_of(surface)
    sense = -1 if face.Orientation() == occ.TopAbs_REVERSED else 1
    whole = Patch(spline, shapely.box(*np.array(surface.Bounds())[[0, 2, 1, 3]]), sense, index, 0)
    region = trimmed_region(face, partial(_steps_along, surface, whole, step_m))
    region = whole.region if region is None else region
    spans = [list(pairwise(_kinks(spline, axis, whole.bounds[:, axis]))) for axis in (0, 1)]
    cells = [shapely.box(u0, v0, u1, v1) for (u0, u1), (v0, v1) in product(*spans)]
    pieces = shapely.intersection(region, cells if len(cells) <= _MOST_PIECES else [whole.region])
    return [
        Patch(spline, piece, sense, index, step_m)
        for piece in shapely.get_parts(shapely.get_parts(pieces))
        if piece.area > 1e-7 * region.area
    ]


def spline_of(surface: Any) -> Spline:
    """The knots and poles of one of OpenCascade's B-spline surfaces."""
    counts = surface.NbUPoles(), surface.NbVPoles()
    indices = list(product(*(range(1, count + 1) for count in counts)))
    poles = np.array([(*surface.Pole(i, j).Coord(), 1.0) for i, j in indices])
    if surface.IsURational() or surface.IsVRational():
        poles *= np.array([[surface.Weight(i, j)] for i, j in indices])
    knots = tuple(
        np.array([sequence.Value(k) for k in range(sequence.Lower(), sequence.Upper() + 1)])
        for sequence in (surface.UKnotSequence(), surface.VKnotSequence())
    )
    return Spline(knots, poles.reshape(*counts, 4), (surface.UDegree(), surface.VDegree()))


def _kinks(spline: Spline, axis: int, ends: np.ndarray) -> list[float]:
    """The ends, and the knots between them at which the control net turns a corner."""
    knots, degree = spline.knots[axis], spline.degrees[axis]
    net = np.moveaxis(spline.poles[..., :3] / spline.poles[..., 3:], axis, 0)
    values, firsts, counts = np.unique(knots, return_index=True, return_counts=True)
    kinks = []
    for knot, first, count in zip(values, firsts, counts, strict=True):
        if count >= degree and ends[0] < knot < ends[1]:
            before, after = np.diff(net[first - 2 : first + 1], axis=0)
            turn = np.linalg.norm(np.cross(before, after), axis=1)
            if (turn >= _KINK_RAD * np.einsum("ij,ij->i", before, after)).any():
                kinks.append(float(knot))
    return [ends[0], *kinks, ends[1]]


def _steps_along(surface: Any, whole: Patch, step_m: float, curve: Any) -> list[float]:
    """Parameters of an edge, half a step apart on the surface. An isocurve needs only its ends."""
    steps = np.linspace(curve.FirstParameter(), curve.LastParameter(), 17)
    probes = [curve.Value(step).Coord() for step in steps.tolist()]
    if (np.ptp(probes, axis=0) < 1e-9 * np.ptp(whole.bounds, axis=0)).any():
        return steps[[0, -1]].tolist()
    along = [surface.Value(u, v).Coord() for u, v in probes]
    run = np.r_[0, np.cumsum(np.linalg.norm(np.diff(along, axis=0), axis=1) + 1e-12)]
    count = int(np.clip(2 * run[-1] / step_m, 9, 2000))
    return np.interp(np.linspace(0, run[-1], count), run, steps).tolist()
