"""Triangles on one NURBS face, refined so that they enclose the face's own volume.

Chords lie inside a convex surface. Each triangle is split in four, and each new vertex goes 4/3 of
the way from its chord's midpoint to the surface, which cancels the leading error.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from garboard.core.libraries import scipy, shapely
from garboard.geometry import occ
from garboard.geometry.arrays import dot, split_in_four, unit
from garboard.geometry.repair.triangle_set import TriangleSet

_BEYOND = 4 / 3
_MOST_TORN = 0.02  # of the face's size: more open edge inside it means that triangles are missing
_MOST_SAG = 0.25  # of the chord


@dataclass(frozen=True, eq=False)
class Patch:
    """The triangles of one face.

    Nodes in space and on the surface. `rim` gives the true middle of each chord on an edge.
    """

    points: np.ndarray
    uv: np.ndarray
    triangles: np.ndarray
    rim: dict[tuple[int, int], tuple[float, float, float]]


def kernel_patch(face: Any) -> Patch | None:
    """The triangles that OpenCascade left on the face; None if they do not cover it."""
    location = occ.TopLoc_Location()
    mesh = occ.BRep_Tool.Triangulation_s(face, location)
    if mesh is None or not mesh.NbTriangles() or not mesh.HasUVNodes():
        return None
    nodes, move = range(1, mesh.NbNodes() + 1), location.Transformation()
    points = np.array([mesh.Node(node).Transformed(move).Coord() for node in nodes])
    uv = np.array([mesh.UVNode(node).Coord() for node in nodes])
    triangles = np.array([mesh.Triangle(t + 1).Get() for t in range(mesh.NbTriangles())]) - 1
    rim = {}
    for edge in _edges(face):
        chords = occ.BRep_Tool.PolygonOnTriangulation_s(edge, mesh, location)
        if chords is None or not chords.HasParameters():
            return None
        curve = None if occ.BRep_Tool.Degenerated_s(edge) else occ.BRepAdaptor_Curve(edge)
        steps = [(chords.Node(n + 1) - 1, chords.Parameter(n + 1)) for n in range(chords.NbNodes())]
        for (a, start), (b, end) in pairwise(steps):
            middle = curve.Value((start + end) / 2).Coord() if curve else tuple(points[a])
            rim[min(a, b), max(a, b)] = middle
    facets = TriangleSet.of(points, triangles)
    torn = [e for e in np.sort(facets.ends(facets.open_edges)).tolist() if tuple(e) not in rim]
    if (
        torn
        and np.linalg.norm(np.diff(points[torn], axis=1), axis=2).sum()
        > _MOST_TORN * facets.extent.max()
    ):
        return None
    return Patch(points, uv, triangles, rim)


def _edges(face: Any) -> list[Any]:
    """With a seam twice, once for each side."""
    explorer, edges = occ.TopExp_Explorer(face, occ.TopAbs_EDGE), []
    while explorer.More():
        edges.append(occ.TopoDS.Edge(explorer.Current()))
        explorer.Next()
    return edges


def own_patch(face: Any, spacing: float) -> Patch | None:
    """Mesh a face that OpenCascade will not, by a grid within its trims, however untidy."""
    surface = occ.BRepAdaptor_Surface(face, False)
    borders = []
    for edge in _edges(face):
        trim = occ.BRepAdaptor_Curve2d(edge, face)

        def along(count: int, trim: Any = trim) -> np.ndarray:
            steps = np.linspace(trim.FirstParameter(), trim.LastParameter(), count)
            return np.array([trim.Value(step).Coord() for step in steps])

        length = np.linalg.norm(np.diff(_evaluate(surface, along(9))[0], axis=0), axis=1).sum()
        borders.append(along(int(np.clip(2 * length / spacing, 1, 400)) + 2))
    low, high = np.vstack(borders).min(axis=0), np.vstack(borders).max(axis=0)
    if not (high > low).all():
        return None
    borders = [(border - low) / (high - low) for border in borders]
    ends = np.array([border[index] for border in borders for index in (0, -1)])
    links = [shapely.LineString(ends[[a, b]]) for a, b in _nearest_pairs(ends)]
    lines = shapely.union_all([*map(shapely.LineString, borders), *links])
    region = shapely.build_area(lines)
    if region.is_empty:
        return None
    cells = 48
    grid = (np.mgrid[:cells, :cells].reshape(2, -1).T + 0.5) / cells
    grid = grid[shapely.contains_xy(region.buffer(-0.4 / cells), *grid.T)]
    outline = shapely.get_coordinates(shapely.segmentize(region, 0.5 / cells))
    flat = np.vstack([np.unique(outline, axis=0), grid])
    triangles = scipy.spatial.Delaunay(flat).simplices
    triangles = triangles[shapely.contains_xy(region, *flat[triangles].mean(axis=1).T)]
    uv = low + flat * (high - low)
    return Patch(_evaluate(surface, uv)[0], uv, triangles.astype(np.int64), {})


def _nearest_pairs(ends: np.ndarray) -> list[tuple[int, int]]:
    """Each end of a trim with the nearest other end, where the two do not meet."""
    distance, nearest = scipy.spatial.KDTree(ends).query(ends, 2)
    return [(a, int(nearest[a, 1])) for a in np.flatnonzero(distance[:, 1] > 0).tolist()]


def refine(face: Any, patch: Patch, number: int) -> TriangleSet:
    """Split each triangle in four, facing as the face does. `number` is the face's in the log."""
    ends, triangles = split_in_four(patch.triangles, len(patch.points))
    tail, head = patch.points[ends.T]
    chords = (tail + head) / 2
    on_rim = np.array([(a, b) in patch.rim for a, b in ends.tolist()])
    sag = np.zeros_like(chords)
    surface = occ.BRepAdaptor_Surface(face, False)
    if surface.GetType() != occ.GeomAbs_Plane:
        sag[~on_rim] = _sag(surface, patch.uv[ends[~on_rim]].mean(axis=1), chords[~on_rim])
    if on_rim.any():
        offset = np.array([patch.rim[a, b] for a, b in ends[on_rim].tolist()]) - chords[on_rim]
        along = unit((head - tail)[on_rim])
        sag[on_rim] = offset - dot(offset, along)[:, None] * along
    # No chord of a fair mesh sags so far: the surface has a pole or a fold there.
    sag[~(np.linalg.norm(sag, axis=1) <= _MOST_SAG * np.linalg.norm(head - tail, axis=1))] = 0
    if face.Orientation() == occ.TopAbs_REVERSED:
        triangles = triangles[:, ::-1]
    return TriangleSet.of(np.vstack([patch.points, chords + _BEYOND * sag]), triangles, number)


def _sag(surface: Any, uv: np.ndarray, chords: np.ndarray) -> np.ndarray:
    """From each chord's midpoint to the surface, along the normal; `uv` is a first guess."""
    low = [surface.FirstUParameter(), surface.FirstVParameter()]
    high = [surface.LastUParameter(), surface.LastVParameter()]
    if surface.IsUPeriodic():
        low[0], high[0] = -np.inf, np.inf
    if surface.IsVPeriodic():
        low[1], high[1] = -np.inf, np.inf
    points, du, dv = _evaluate(surface, uv)
    for _ in range(2):
        normal, offset = np.cross(du, dv), chords - points
        step = np.c_[dot(np.cross(offset, dv), normal), dot(np.cross(du, offset), normal)]
        step /= np.maximum(dot(normal, normal), 1e-300)[:, None]
        astray = np.flatnonzero(dot(offset, offset) > 3 * dot(offset, unit(normal)) ** 2 + 1e-20)
        trial = np.clip(uv[astray] + step[astray], low, high)
        found = _evaluate(surface, trial)
        nearer = np.linalg.norm(found[0] - chords[astray], axis=1) < np.linalg.norm(
            offset[astray], axis=1
        )
        for old, new in zip((uv, points, du, dv), (trial, *found), strict=True):
            old[astray[nearer]] = new[nearer]
    normal = unit(np.cross(du, dv))
    return dot(points - chords, normal)[:, None] * normal


def _evaluate(surface: Any, uv: np.ndarray) -> np.ndarray:
    """(3, n, 3): points, and derivatives by u and by v."""
    point, du, dv = occ.gp_Pnt(), occ.gp_Vec(), occ.gp_Vec()
    found: list[float] = []
    for u, v in uv.tolist():
        surface.D1(u, v, point, du, dv)
        found += point.Coord() + du.Coord() + dv.Coord()
    return np.reshape(found, (-1, 3, 3)).transpose(1, 0, 2)
