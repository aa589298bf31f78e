"""The part of its surface that a face uses, as a polygon of (u, v)."""

from collections.abc import Callable
from typing import Any

from garboard.core.libraries import shapely
from garboard.geometry import kernel, occ


def trimmed_region(face: Any, steps_along: Callable[[Any], list[float]]) -> Any:
    """What the face's wires enclose; None if it has none.

    `steps_along` gives the parameters at which to take points of an edge's curve in (u, v).
    """
    loops = []
    for wire in kernel.explore(face, "Wire"):
        edges, points = occ.BRepTools_WireExplorer(wire, face), []
        while edges.More():
            curve = occ.BRepAdaptor_Curve2d(edges.Current(), face)
            own = [curve.Value(step).Coord() for step in steps_along(curve)]
            points += own[::-1] if edges.Current().Orientation() == occ.TopAbs_REVERSED else own
            edges.Next()
        if len(points) > 3:
            loops.append(shapely.Polygon(points))
    return shapely.make_valid(shapely.MultiPolygon(loops)) if loops else None
