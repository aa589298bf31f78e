"""Plane sections of NURBS faces, by OpenCascade."""

from __future__ import annotations

from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from garboard.geometry import kernel, occ

_TOLERANCE_M = 1e-7


class Sectioner:
    """Cuts one shape many times, by planes square to an axis."""

    def __init__(self, shape: Any, deflection_m: float) -> None:
        """The polylines stray from the true curves by `deflection_m` at most."""
        faces = kernel.explore(shape, "Face")
        self._faces = [_Face(face, deflection_m) for face in faces]
        padding = np.array([[-_TOLERANCE_M], [_TOLERANCE_M]])
        self._boxes = np.reshape([kernel.box_of(face) for face in faces], (-1, 2, 3)) + padding

    def cut(self, axis: int, offset_m: float, thorough: bool = False) -> list[np.ndarray]:
        """One polyline (n, 3) for each piece of the section, in no order or direction.

        The quick way intersects the bare surfaces and trims the curves. The `thorough` boolean
        section is up to a hundred times slower, but also finds a curve that runs along an edge.
        """
        normal = np.eye(3)[axis]
        plane = occ.gp_Pln(occ.gp_Pnt(*(offset_m * normal)), occ.gp_Dir(*normal))
        low, high = self._boxes[:, :, axis].T
        pieces = []
        for index in np.flatnonzero((low <= offset_m) & (offset_m <= high)):
            face = self._faces[index]
            found = None if thorough else face.intersect(plane)
            pieces += face.section(plane) if found is None else found
        return [piece for piece in pieces if len(piece) > 1]


class _Face:
    def __init__(self, face: Any, deflection_m: float) -> None:
        self.face, self._deflection_m = face, deflection_m

    @cached_property
    def _surface(self) -> Any:
        """The B-spline surface, cut down to the face; None for any other kind."""
        if (surface := kernel.bspline_of(self.face)) is None:
            return None
        whole = np.reshape(surface.Bounds(), (2, 2))
        used = np.reshape(occ.BRepTools.UVBounds_s(self.face), (2, 2))
        used = np.clip(used + np.outer(np.diff(used), [-0.02, 0.02]), whole[:, :1], whole[:, 1:])
        periodic = surface.IsUPeriodic() or surface.IsVPeriodic()
        if not periodic and 0 < np.prod(np.diff(used) / np.diff(whole)) < 0.8:
            surface = surface.Copy()
            surface.Segment(*used.ravel())
        return surface

    @cached_property
    def _trim(self) -> Any:
        return occ.BRepTopAdaptor_FClass2d(self.face, _TOLERANCE_M)

    def intersect(self, plane: Any) -> list[np.ndarray] | None:
        """None where this way does not apply, or fails."""
        try:
            if self._surface is None:
                return None
            found = occ.GeomInt_IntSS(
                self._surface, occ.Geom_Plane(plane), _TOLERANCE_M, True, True, False
            )
        except Exception:  # OpenCascade's failures share no base class in Python
            return None
        lines = range(1, found.NbLines() + 1) if found.IsDone() else None
        if lines is None or not all(found.HasLineOnS1(line) for line in lines):
            return None
        return [piece for i in lines for piece in self._trimmed(found.Line(i), found.LineOnS1(i))]

    def _trimmed(self, curve: Any, on_surface: Any) -> list[np.ndarray]:
        def inside(t: float) -> bool:
            return self._trim.Perform(on_surface.Value(t)) != occ.TopAbs_OUT

        def border(kept: float, lost: float) -> float:
            for _ in range(18):
                middle = (kept + lost) / 2
                kept, lost = (middle, lost) if inside(middle) else (kept, middle)
            return kept

        steps, pieces = self._steps(occ.GeomAdaptor_Curve(curve), least=17), []
        probes = [*steps[: -1 : 1 + len(steps) // 32], steps[-1]]
        for kept, group in groupby(range(len(probes)), lambda index: inside(probes[index])):
            if kept:
                run = list(group)
                start, end = probes[run[0]], probes[run[-1]]
                if run[0] > 0:
                    start = border(start, probes[run[0] - 1])
                if run[-1] + 1 < len(probes):
                    end = border(end, probes[run[-1] + 1])
                between = [t for t in steps if start < t < end]
                pieces.append(np.array([curve.Value(t).Coord() for t in [start, *between, end]]))
        return pieces

    def section(self, plane: Any) -> list[np.ndarray]:
        section = occ.BRepAlgoAPI_Section(self.face, plane, False)
        section.Approximation(True)
        section.SetNonDestructive(True)
        section.Build()
        edges = kernel.explore(section.Shape(), "Edge") if section.IsDone() else []
        curves = [
            occ.BRepAdaptor_Curve(edge) for edge in edges if not occ.BRep_Tool.Degenerated_s(edge)
        ]
        return [np.array([c.Value(t).Coord() for t in self._steps(c, least=2)]) for c in curves]

    def _steps(self, curve: Any, least: int) -> list[float]:
        points = occ.GCPnts_TangentialDeflection(curve, 0.2, self._deflection_m, least)
        return [points.Parameter(index + 1) for index in range(points.NbPoints())]
