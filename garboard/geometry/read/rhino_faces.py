"""A Rhino face in OpenCascade. rhino3dm gives no 2D trims, so its 3D edges are projected."""

from typing import Any

import numpy as np

from garboard.core.libraries import rhino3dm
from garboard.geometry import kernel, occ, splines


def trimmed_face(brep: Any, index: int, place: np.ndarray, tolerance: float) -> Any:
    """One face of a Rhino Brep as an OpenCascade face; None if it cannot be rebuilt.

    The matrix `place` moves its control points: openNURBS cannot stretch a sphere or an arc.
    """
    source = brep.Faces[index]
    try:
        surface = _surface(source.UnderlyingSurface().ToNurbsSurface(), place)
        if source.DuplicateFace(False).IsSurface:
            face = splines.face(surface)
        else:
            face = _within_loops(brep, source, surface, place, tolerance)
    except Exception:  # OpenCascade's failures share no base class in Python
        return None
    if face is not None and source.OrientationIsReversed != (np.linalg.det(place) < 0):
        face.Reverse()
    return face


def _weighted(points: list[Any], place: np.ndarray) -> np.ndarray:
    """Rhino keeps each control point multiplied by its weight."""
    moved = np.array([(p.X, p.Y, p.Z, p.W) for p in points]) @ place.T
    return np.c_[moved[:, :3] / moved[:, 3:], moved[:, 3]]


def _full(knots: Any) -> np.ndarray:
    """Rhino leaves out the first and last knot, which have no effect."""
    inner = np.array([knots[index] for index in range(len(knots))])
    return np.r_[inner[0], inner, inner[-1]]


def _surface(nurbs: Any, place: np.ndarray) -> Any:
    shape = nurbs.Points.CountU, nurbs.Points.CountV
    net = _weighted([nurbs.Points.GetControlPoint(u, v) for u, v in np.ndindex(shape)], place)
    return splines.surface(net.reshape(*shape, 4), _full(nurbs.KnotsU), _full(nurbs.KnotsV))


def _edge(edge: Any, place: np.ndarray) -> Any:
    nurbs = edge.ToNurbsCurve()
    points = _weighted([nurbs.Points[index] for index in range(len(nurbs.Points))], place)
    return occ.BRepBuilderAPI_MakeEdge(splines.curve(points, _full(nurbs.Knots))).Edge()


def _within_loops(brep: Any, source: Any, surface: Any, place: np.ndarray, tolerance: float) -> Any:
    builder, face, edges = occ.BRep_Builder(), occ.TopoDS_Face(), {}
    builder.MakeFace(face, surface, splines.TOLERANCE)
    borders = rhino3dm.BrepLoopType.Outer, rhino3dm.BrepLoopType.Inner
    for loop in (loop for loop in source.Loops if loop.LoopType in borders):
        builder.MakeWire(wire := occ.TopoDS_Wire())
        for trim in loop.Trims:
            if trim.EdgeIndex >= 0:  # a trim at a pole has no edge
                if trim.EdgeIndex not in edges:
                    edges[trim.EdgeIndex] = _edge(brep.Edges[trim.EdgeIndex], place)
                edge = edges[trim.EdgeIndex]
                builder.Add(wire, edge.Reversed() if trim.IsReversed else edge)
        builder.Add(face, wire)
    fix = occ.ShapeFix_Shape(face)
    fix.SetPrecision(tolerance)
    fix.SetMaxTolerance(100 * tolerance)
    fix.FixFaceTool().FixAddNaturalBoundMode = 0
    fix.Perform()
    faces = kernel.explore(fix.Shape(), "Face")
    return faces[0] if len(faces) == 1 and 0 < _area(faces[0]) < np.inf else None


def _area(face: Any) -> float:
    occ.BRepGProp.SurfaceProperties_s(face, found := occ.GProp_GProps())
    return float(found.Mass())
