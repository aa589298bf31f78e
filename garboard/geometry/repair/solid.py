"""An OpenCascade solid from the hull's faces, for exact booleans."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry import kernel, occ, splines
from garboard.geometry.arrays import mirrored
from garboard.geometry.mesh import Mesh

_AGREEMENT = 1e-3  # of the mesh's volume: a solid that differs by more was sewn or lidded wrongly


def close_solid(shape: Any, mesh: Mesh, centre_y: float) -> Any:
    """None unless the result is valid and has the mesh's volume."""
    tolerance = kernel.SEWING * float(np.ptp(mesh.bounds[:, 0]))
    try:
        solids = [_closed(shell, centre_y, tolerance) for shell in kernel.explore(shape, "Shell")]
        if not solids or None in solids:
            return None
        whole = solids[0]
        for solid in solids[1:]:
            whole = occ.BRepAlgoAPI_Fuse(whole, solid).Shape()
        if not occ.BRepCheck_Analyzer(whole).IsValid():
            fix = occ.ShapeFix_Shape(whole)
            fix.Perform()
            if not occ.BRepCheck_Analyzer(whole := fix.Shape()).IsValid():
                return None
        if abs(_volume(whole) / mesh.volume - 1) > _AGREEMENT:
            return None
    except Exception:  # OpenCascade's failures share no base class in Python
        return None
    found = kernel.explore(whole, "Solid")
    return found[0] if len(found) == 1 else whole


def _volume(shape: Any) -> float:
    return float(kernel.volume_properties(shape, 1e-5).Mass())


def _closed(shell: Any, centre_y: float, tolerance: float) -> Any:
    if not occ.BRep_Tool.IsClosed_s(shell):
        shells = kernel.sewn_shells([shell, *_lids(shell, centre_y, tolerance)], tolerance)
        if len(shells) != 1 or not occ.BRep_Tool.IsClosed_s(shell := shells[0]):
            return None
    shell.Closed(True)
    solid = kernel.gather([shell], "Solid")
    return solid if _volume(solid) > 0 else kernel.gather([shell.Reversed()], "Solid")


def _lids(shell: Any, centre_y: float, tolerance: float) -> Iterator[Any]:
    """A plane over each flat opening. Any other is ruled across the beam, as the mesh's lid is."""
    openings = occ.ShapeAnalysis_FreeBounds(shell, False, False, False).GetClosedWires()
    for wire in kernel.explore(openings, "Wire"):
        flat = occ.BRepBuilderAPI_MakeFace(wire, True)
        if flat.IsDone():
            yield flat.Face()
            continue
        for edge in kernel.explore(wire, "Edge"):
            if curve := _port_part(edge, centre_y, tolerance):
                yield occ.BRepBuilderAPI_MakeFace(_ruled(curve, centre_y), tolerance / 10).Face()


def _port_part(edge: Any, centre_y: float, tolerance: float) -> Any:
    """The edge to port of the centreplane, as a B-spline; None if it spans no area from there."""
    if occ.BRep_Tool.Degenerated_s(edge):
        return None
    path = occ.BRepAdaptor_Curve(edge)
    steps = np.linspace(path.FirstParameter(), path.LastParameter(), 17)
    points = np.array([path.Value(step).Coord() for step in steps]) - [0, centre_y, 0]
    if points[:, 1].max() < tolerance or np.ptp(points[:, ::2], axis=0).max() < tolerance:
        return None
    start, end = steps[0], steps[-1]
    if min(points[[0, -1], 1]) < -tolerance:
        crossing = scipy.optimize.brentq(lambda step: path.Value(step).Y() - centre_y, start, end)
        start, end = (start, crossing) if points[0, 1] > 0 else (crossing, end)
    curve = occ.Geom_TrimmedCurve(occ.BRep_Tool.Curve_s(edge, 0.0, 0.0), start, end)
    return occ.GeomConvert.CurveToBSplineCurve_s(curve)


def _ruled(curve: Any, centre_y: float) -> Any:
    """The surface of straight lines from a curve to its mirror image."""
    rows = range(1, curve.NbPoles() + 1)
    poles = np.array([curve.Pole(row).Coord() for row in rows])
    weights = [curve.Weight(row) for row in rows]
    sides = [np.c_[side, weights] for side in (poles, mirrored(poles, centre_y))]
    return splines.surface(np.stack(sides, axis=1), np.array(list(curve.KnotSequence())))
