"""B-splines from control nets in numpy arrays."""

from typing import Any

import numpy as np

from garboard.geometry import occ

TOLERANCE = 1e-7
MIRROR = np.array([1, -1, 1])


def bezier_knots(points: int) -> np.ndarray:
    """The knots of a single Bézier span with so many control points."""
    return np.repeat([0.0, 1], points)


def surface(net: np.ndarray, u_knots: np.ndarray, v_knots: np.ndarray | None = None) -> Any:
    """An OpenCascade B-spline surface.

    `net` is (u, v, 3), or (u, v, 4) with weights. With no `v_knots` it is one Bézier span.
    """
    size = 1, net.shape[0], 1, net.shape[1]
    poles, weights = occ.TColgp_Array2OfPnt(*size), occ.TColStd_Array2OfReal(*size)
    for i, row in enumerate(net.tolist(), 1):
        for j, (x, y, z, *weight) in enumerate(row, 1):
            poles.SetValue(i, j, occ.gp_Pnt(x, y, z))
            weights.SetValue(i, j, weight[0] if weight else 1.0)
    u = _knots(u_knots, len(net))
    v = _knots(bezier_knots(net.shape[1]) if v_knots is None else v_knots, net.shape[1])
    return occ.Geom_BSplineSurface(poles, weights, u[0], v[0], u[1], v[1], u[2], v[2])


def curve(points: np.ndarray, knots: np.ndarray) -> Any:
    """An OpenCascade B-spline curve. `points` is (n, 4), with weights."""
    poles = _filled(
        occ.TColgp_Array1OfPnt, [occ.gp_Pnt(*point) for point in points[:, :3].tolist()]
    )
    weights = _filled(occ.TColStd_Array1OfReal, points[:, 3].tolist())
    return occ.Geom_BSplineCurve(poles, weights, *_knots(knots, len(points)))


def _knots(knots: np.ndarray, points: int) -> tuple[Any, Any, int]:
    """A full knot vector as OpenCascade takes it: values, their counts, and the degree."""
    first = np.flatnonzero(np.diff(knots, prepend=-np.inf) > 1e-12 * np.ptp(knots))
    values, counts = knots[first].tolist(), np.diff(first, append=len(knots)).tolist()
    degree = len(knots) - points - 1
    return (
        _filled(occ.TColStd_Array1OfReal, values),
        _filled(occ.TColStd_Array1OfInteger, counts),
        degree,
    )


def face(of: Any) -> Any:
    """The untrimmed face of a surface."""
    return occ.BRepBuilderAPI_MakeFace(of, TOLERANCE).Face()


def _filled(kind: Any, values: list[Any]) -> Any:
    array = kind(1, len(values))
    for index, value in enumerate(values):
        array.SetValue(index + 1, value)
    return array
