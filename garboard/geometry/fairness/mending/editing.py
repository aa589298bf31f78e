"""Changes to a hull's faces, in OpenCascade. Each takes and gives bytes, for the child process."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.geometry import kernel, occ
from garboard.geometry.fairness.faces import spline_of, unwrap
from garboard.geometry.fairness.patches import Spline
from garboard.geometry.write import write_shape

_CUBIC = 3  # the least degree that can bend without a step in curvature
_EDGE_TOLERANCE_M = 1e-6


def refined(
    brep: bytes, knots: Mapping[int, Sequence[np.ndarray]]
) -> tuple[bytes, dict[int, Spline]]:
    """The same shape, with each numbered face a B-spline that has these `knots` in u and v too.

    Also gives those faces' splines. Their (u, v) are as before.
    """
    progress.report("Refining faces")
    shape, splines = kernel.from_bytes(brep), {}
    faces = kernel.explore(shape, "Face")
    for index, (in_u, in_v) in knots.items():
        face = faces[index]
        if kernel.bspline_of(face) is None:
            face = occ.BRepBuilderAPI_NurbsConvert(face, True).Shape()
        (face,) = kernel.explore(occ.BRepBuilderAPI_Copy(face, True, False).Shape(), "Face")
        surface = kernel.untrimmed(occ.BRep_Tool.Surface_s(face, occ.TopLoc_Location()))
        unwrap(surface, face)
        if len(in_u) + len(in_v):
            surface.IncreaseDegree(max(surface.UDegree(), _CUBIC), max(surface.VDegree(), _CUBIC))
        for values, insert in ((in_u, surface.InsertUKnot), (in_v, surface.InsertVKnot)):
            for knot in values.tolist():
                insert(knot, 1, 1e-9, False)
        faces[index], splines[index] = face, spline_of(kernel.bspline_of(face))
    shells = (kernel.gather(own, "Shell") for own in _by_shell(shape, faces))
    return kernel.to_bytes(kernel.gather(shells)), splines


def with_poles_moved(brep: bytes, moves_m: Mapping[int, np.ndarray], sewing_m: float) -> bytes:
    """The shape that `refined` gave, with (n, m, 3) added to each numbered face's control points.

    Its faces are sewn again where they are within `sewing_m`.
    """
    progress.report("Moving control points")
    shape = kernel.from_bytes(brep)
    faces = kernel.explore(shape, "Face")
    for index, moves in moves_m.items():
        location = occ.TopLoc_Location()
        surface = kernel.untrimmed(occ.BRep_Tool.Surface_s(faces[index], location))
        to_surface = location.Transformation().Inverted()
        for i, j in np.argwhere(moves.any(axis=2)).tolist():
            move = occ.gp_Vec(*moves[i, j]).Transformed(to_surface)
            surface.SetPole(i + 1, j + 1, surface.Pole(i + 1, j + 1).Translated(move))
        _rebuild_edges(faces[index])
    shells = (kernel.gather(kernel.sew(own, sewing_m), "Shell") for own in _by_shell(shape, faces))
    return kernel.to_bytes(kernel.gather(shells))


def write_brep(brep: bytes, path: Path) -> None:
    """Write a stored shape as STEP or IGES."""
    progress.report("Writing the hull")
    write_shape(kernel.from_bytes(brep), path)


def _rebuild_edges(face: Any) -> None:
    """A face's edges and corners keep curves and points of their own, which must follow it."""
    for edge in kernel.explore(face, "Edge"):
        if occ.BRep_Tool.Degenerated_s(edge):
            continue
        on_face = occ.BRepAdaptor_Curve(edge, face)
        ends = {
            occ.TopExp.FirstVertex_s(edge): on_face.Value(on_face.FirstParameter()),
            occ.TopExp.LastVertex_s(edge): on_face.Value(on_face.LastParameter()),
        }
        occ.ShapeBuild_Edge().RemoveCurve3d(edge)
        occ.BRepLib.BuildCurve3d_s(edge, _EDGE_TOLERANCE_M, occ.GeomAbs_C1, 14, 200)
        for vertex, point in ends.items():
            occ.BRep_Builder().UpdateVertex(vertex, point, _EDGE_TOLERANCE_M)


def _by_shell(shape: Any, faces: list[Any]) -> list[list[Any]]:
    """The faces that replace a shape's own, in the same order and the same shells."""
    counts = [len(kernel.explore(shell, "Face")) for shell in kernel.explore(shape, "Shell")]
    if sum(counts) != len(faces):
        return [faces]
    return [faces[first:end] for first, end in pairwise(np.cumsum([0, *counts]))]
