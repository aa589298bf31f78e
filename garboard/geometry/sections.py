"""Plane sections of NURBS faces, by OpenCascade."""

from __future__ import annotations

from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry import kernel, occ
from garboard.geometry.arrays import lengths_of, mirrored, unit
from garboard.geometry.trims import trimmed_region

_TOLERANCE_M = 1e-7
_SLANT = np.array([0.4571, 0.6733, 0.5811])  # seen along this, two sets of points differ if at all
_WALKING_STEPS = 0.005, 0.001  # of a surface's parameters: the second where the first is coarse
_FEWEST_POINTS = 4  # of a walk: fewer do not show how it curves
_BORDER_PRECISION = 4  # a trim is placed to the deflection over this
_TURN_RAD = 0.2  # from one chord of a curve to the next, at most
_PROBES = 32  # along a curve, to find where the face's trims cross it


class Sectioner:
    """Cuts one shape many times, by planes square to an axis."""

    def __init__(self, shape: Any, deflection_m: float) -> None:
        """The polylines stray from the true curves by `deflection_m` at most."""
        faces = kernel.explore(shape, "Face")
        self._faces = [_Face(face, deflection_m) for face in faces]
        self._same_m = deflection_m / 2
        padding = np.array([[-_TOLERANCE_M], [_TOLERANCE_M]])
        self._boxes = np.reshape([kernel.box_of(face) for face in faces], (-1, 2, 3)) + padding
        self._centre_y_m = (
            (self._boxes[:, 0, 1].min() + self._boxes[:, 1, 1].max()) / 2 if faces else 0
        )

    @cached_property
    def _twins(self) -> dict[int, int]:
        """For a face that is the mirror image of an earlier one, that face: it is cut only once."""
        twins: dict[int, int] = {}
        for index, image in enumerate(np.sort(mirrored(self._boxes, self._centre_y_m), axis=1)):
            apart_m = np.abs(self._boxes[:index] - image).max(axis=(1, 2))
            for other in np.flatnonzero(apart_m < self._same_m).tolist():
                own, theirs = self._faces[index].marks, self._faces[other].marks
                if len(own) == len(theirs) > 0 and other not in twins:
                    theirs = mirrored(theirs, self._centre_y_m)
                    apart_m = np.sort(own @ _SLANT) - np.sort(theirs @ _SLANT)
                    if np.abs(apart_m).max() < self._same_m:
                        twins[index] = other
        return twins

    def cut(self, axis: int, offset_m: float, thorough: bool = False) -> list[np.ndarray]:
        """One polyline (n, 3) for each piece of the section, in no order or direction.

        The quick way intersects the bare surfaces and trims the curves. The `thorough` boolean
        section is up to a hundred times slower, but also finds a curve that runs along an edge.
        """
        normal = np.eye(3)[axis]
        plane = occ.gp_Pln(occ.gp_Pnt(*(offset_m * normal)), occ.gp_Dir(*normal))
        low, high = self._boxes[:, :, axis].T
        pieces: dict[int, list[np.ndarray]] = {}
        for index in np.flatnonzero((low <= offset_m) & (offset_m <= high)).tolist():
            face, twin = self._faces[index], self._twins.get(index, -1)
            if axis != 1 and not thorough and twin in pieces:
                pieces[index] = [mirrored(line, self._centre_y_m) for line in pieces[twin]]
            else:
                found = None if thorough else face.intersect(plane)
                pieces[index] = face.section(plane) if found is None else found
        return [self._thinned(p, axis) for own in pieces.values() for p in own if len(p) > 1]

    def _thinned(self, line: np.ndarray, axis: int) -> np.ndarray:
        """Without the points that add nothing to its shape. Shapely keeps a third coordinate."""
        flat = shapely.linestrings(np.roll(line, 2 - axis, axis=1))
        thin = shapely.simplify(flat, self._same_m, preserve_topology=False)
        return np.roll(shapely.get_coordinates(thin, include_z=True), axis - 2, axis=1)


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
    def _region(self) -> Any:
        """The (u, v) within the face's trims. OpenCascade's own test is slow near them."""
        within_m = self._deflection_m / _BORDER_PRECISION
        sag = min(self._domain[0].UResolution(within_m), self._domain[0].VResolution(within_m))
        sag = max(sag, _TOLERANCE_M)  # OpenCascade refuses less
        # A line that ends on an edge must not be cut short by rounding.
        region = trimmed_region(self.face, lambda curve: _steps(curve, sag))
        region = region.buffer(sag, join_style="bevel")
        shapely.prepare(region)
        return region

    def _holds(self, u: Any, v: Any) -> Any:
        """Whether the face uses these parameters of its surface."""
        surface = self._surface
        if surface.IsUPeriodic():
            u = (u - self._region.bounds[0]) % surface.UPeriod() + self._region.bounds[0]
        if surface.IsVPeriodic():
            v = (v - self._region.bounds[1]) % surface.VPeriod() + self._region.bounds[1]
        return shapely.intersects_xy(self._region, u, v)

    @cached_property
    def marks(self) -> np.ndarray:
        """Points that settle a B-spline face: its poles, and the centroid of its edges."""
        if (surface := kernel.bspline_of(self.face)) is None:
            return np.empty((0, 3))
        edges = occ.GProp_GProps()
        occ.BRepGProp.LinearProperties_s(self.face, edges)
        return np.vstack([kernel.poles_of(surface).reshape(-1, 3), edges.CentreOfMass().Coord()])

    @cached_property
    def _is_flat(self) -> bool:
        """Whether it is one parallelogram, across which a line is straight in u and v too."""
        net = kernel.poles_of(self._surface)
        if net.shape[:2] != (2, 2) or self._surface.IsURational() or self._surface.IsVRational():
            return False
        return bool(np.abs(net[0, 0] + net[1, 1] - net[0, 1] - net[1, 0]).max() < _TOLERANCE_M)

    @cached_property
    def _domain(self) -> tuple[Any, Any]:
        adaptor = occ.GeomAdaptor_Surface(self._surface)
        return adaptor, occ.Adaptor3d_TopolTool(adaptor)

    def intersect(self, plane: Any) -> list[np.ndarray] | None:
        """None where this way does not apply, or fails."""
        try:
            if self._surface is None:
                return None
            lines = self._walked(plane)
            lines = self._fitted(plane) if lines is None else lines
            return lines and [piece for line in lines for piece in self._trimmed(line)]
        except Exception:  # OpenCascade's failures share no base class in Python
            return None

    def _walked(self, plane: Any) -> list[np.ndarray] | None:
        """Where the bare surface meets the plane: for each line, rows of x, y, z, u and v.

        These are the points by which OpenCascade walks along it. None if they are too far apart.
        """
        if self._surface.IsUPeriodic() or self._surface.IsVPeriodic():
            return None
        flat = occ.GeomAdaptor_Surface(occ.Geom_Plane(plane))
        for step in _WALKING_STEPS:
            walk = occ.IntPatch_Intersection()
            walk.SetTolerances(_TOLERANCE_M, _TOLERANCE_M, step, self._deflection_m)
            walk.Perform(*self._domain, flat, occ.Adaptor3d_TopolTool(flat), *[_TOLERANCE_M] * 2)
            if not walk.IsDone():
                return None
            found = [walk.Line(n + 1) for n in range(walk.NbLines())]
            if not all(isinstance(line, occ.IntPatch_WLine) for line in found):
                return None
            points = [[line.Point(n + 1) for n in range(line.NbPnts())] for line in found]
            lines = [
                np.array([p.Value().Coord() + p.ParametersOnS1() for p in own]) for own in points
            ]
            if self._is_flat or all(_greatest_sag_m(each) <= self._deflection_m for each in lines):
                return lines
        return None

    def _fitted(self, plane: Any) -> list[np.ndarray] | None:
        """The same, from curves that OpenCascade fits to its walk. That takes far longer."""
        found = occ.GeomInt_IntSS(
            self._surface, occ.Geom_Plane(plane), _TOLERANCE_M, True, True, False
        )
        numbers = range(1, found.NbLines() + 1) if found.IsDone() else None
        if numbers is None or not all(map(found.HasLineOnS1, numbers)):
            return None
        lines = []
        for curve, on_surface in ((found.Line(n), found.LineOnS1(n)) for n in numbers):
            steps = _steps(occ.GeomAdaptor_Curve(curve), self._deflection_m, least=_PROBES)
            lines.append(
                np.array([curve.Value(t).Coord() + on_surface.Value(t).Coord() for t in steps])
            )
        return lines

    def _trimmed(self, line: np.ndarray) -> list[np.ndarray]:
        """The stretches of a line on the bare surface that are within the face's trims."""

        def at(place: float) -> np.ndarray:
            row = min(int(place), len(line) - 2)
            return line[row] + (place - row) * (line[row + 1] - line[row])

        def inside(places: np.ndarray) -> np.ndarray:
            return self._holds(*(np.interp(places, np.arange(len(line)), uv) for uv in line.T[3:]))

        def border(kept: float, lost: float) -> float:
            apart_m = np.linalg.norm(at(kept)[:3] - at(lost)[:3])
            while apart_m > self._deflection_m / _BORDER_PRECISION:
                places = np.linspace(kept, lost, _PROBES)
                last_in = int(np.argmin([*inside(places[1:-1]), False]))
                kept, lost, apart_m = places[last_in], places[last_in + 1], apart_m / (_PROBES - 1)
            return kept

        if len(line) < 2:
            return []
        probes, pieces = np.linspace(0, len(line) - 1, _PROBES), []
        for kept, group in groupby(range(_PROBES), inside(probes).__getitem__):
            if kept:
                run = list(group)
                start, end = probes[run[0]], probes[run[-1]]
                if run[0] > 0:
                    start = border(start, probes[run[0] - 1])
                if run[-1] + 1 < _PROBES:
                    end = border(end, probes[run[-1] + 1])
                between = line[int(start) + 1 : int(np.ceil(end))]
                pieces.append(np.vstack([at(start), between, at(end)])[:, :3])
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
        return [
            np.array([c.Value(t).Coord() for t in _steps(c, self._deflection_m)]) for c in curves
        ]


def _steps(curve: Any, sag: float, least: int = 2) -> list[float]:
    """The parameters of points whose chords stray from a curve by `sag` at most."""
    points = occ.GCPnts_TangentialDeflection(curve, _TURN_RAD, sag, least)
    return [points.Parameter(index + 1) for index in range(points.NbPoints())]


def _greatest_sag_m(line: np.ndarray) -> float:
    """How far a curve strays from its chords: an eighth of a chord's length by its turn."""
    if len(line) < _FEWEST_POINTS:
        return np.inf
    chords = np.diff(line[:, :3], axis=0)
    turns = np.pad(lengths_of(np.diff(unit(chords), axis=0)), 1, "edge")
    return float((np.minimum(turns[1:], turns[:-1]) * lengths_of(chords)).max() / 8)
