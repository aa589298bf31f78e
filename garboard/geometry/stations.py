"""Stations, and upright hydrostatics by integrating along them: the exact path."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.libraries import shapely
from garboard.errors import warn
from garboard.geometry.breadths import clipped_below
from garboard.geometry.mesh import Mesh
from garboard.geometry.polygons import loops_of
from garboard.geometry.sections import Sectioner
from garboard.geometry.slices import END_INSET, slice_segments

_FIRST_PANELS = 20
_MOST_PANELS = 36
_MOST_RECUTS = 6
_LEVELS = (0.15, 0.25, 0.35, 0.45, 0.55, 0.7, 1.0)  # of the depth: the draughts that are checked
_MISMATCH = 0.005  # of the greatest section: the mesh itself is within a tenth of this
_WORTH_A_RECUT = 4  # times the mismatch: the thorough cut is slow, and mends only a lost curve
_LEAST_SECTION = 0.2  # of the whole section: below it a fin alone is wet, and no test of the cut
_TOLERANCE = 1e-4  # of the volume, for Simpson's rule over one panel


@dataclass(frozen=True)
class StationHydrostatics:
    """Hydrostatics from the stations, upright and level. Centres are in the boat's axes."""

    volume_m3: float
    lcb_m: float
    vcb_m: float
    waterplane_area_m2: float
    lcf_m: float
    bmt_m: float


@dataclass(frozen=True, eq=False)
class Stations:
    """Closed sections, in plain arrays so that they can be cached.

    Row i of `segments` is (y0, z0, y1, z1), anticlockwise seen from ahead, on station `owner[i]`.
    `weights_m` integrate a quantity known at `x_m` along the hull.
    """

    x_m: np.ndarray
    weights_m: np.ndarray
    segments: np.ndarray
    owner: np.ndarray

    def areas_m2(self, waterline_z_m: float) -> np.ndarray:
        """The immersed area of each station."""
        return self._sum(_area_and_moment(self.segments, waterline_z_m)[0])

    def hydrostatics(self, waterline_z_m: float) -> StationHydrostatics:
        """Integrate the sections below a level waterline, by Simpson's rule."""
        area, moment = map(self._sum, _area_and_moment(self.segments, waterline_z_m))
        breadth, first, second = map(self._sum, self._waterline_moments(waterline_z_m))
        along = self.weights_m
        volume, waterplane = along @ area, along @ breadth
        with np.errstate(divide="ignore", invalid="ignore"):
            return StationHydrostatics(
                volume_m3=float(volume),
                lcb_m=float(along @ (area * self.x_m) / volume),
                vcb_m=float(along @ moment / volume),
                waterplane_area_m2=float(waterplane),
                lcf_m=float(along @ (breadth * self.x_m) / waterplane),
                bmt_m=float((along @ second - (along @ first) ** 2 / waterplane) / volume),
            )

    def _waterline_moments(self, waterline_z_m: float) -> list[np.ndarray]:
        y0, z0, y1, z1 = self.segments.T
        # A hair lower, as a section may stop short of its sheer by the kernel's tolerance.
        level = waterline_z_m - 1e-6 * np.ptp(z0)
        side = (z0 < level).astype(float) - (z1 < level)
        y = y0 + (y1 - y0) * np.divide(level - z0, z1 - z0, out=np.zeros_like(y0), where=side != 0)
        return [side * y**power / power for power in (1, 2, 3)]

    def _sum(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.owner, values, len(self.x_m))


def _area_and_moment(segments: np.ndarray, level: Any) -> tuple[np.ndarray, np.ndarray]:
    """Each segment's share of the integrals of y dz and y z dz below `level`."""
    ya, za, yb, zb = clipped_below(segments, level)
    rise = zb - za
    return rise * (ya + yb) / 2, rise * (ya * (2 * za + zb) + yb * (za + 2 * zb)) / 6


def _areas_below(outline: np.ndarray, levels: np.ndarray) -> np.ndarray:
    return np.asarray(_area_and_moment(outline, levels[:, None])[0].sum(axis=1))


def cut_stations(shape: Any, mesh: Mesh, x_m: Sequence[float] | None = None) -> Stations:
    """Section the NURBS `shape`, or the mesh if that is None.

    With no `x_m`, there are 41 even stations and more where the sections change fast. Beyond
    placing and checking them, the mesh only tells a tunnel through the hull from a space inside it.
    """
    low, high = mesh.bounds
    inset = END_INSET * (high[0] - low[0])
    corners_x = mesh.vertices[:, 0][mesh.triangles.T]
    aft, fwd = corners_x.min(axis=0), corners_x.max(axis=0)

    def inside(x: float) -> float:
        at_an_end = low[0] - inset <= x <= high[0] + inset
        return float(np.clip(x, low[0] + inset, high[0] - inset)) if at_an_end else x

    @cache
    def of_mesh(x: float) -> np.ndarray:
        x = inside(x)
        corners = mesh.vertices.take(mesh.triangles[np.flatnonzero((aft < x) & (x <= fwd))], axis=0)
        points = slice_segments(Mesh(corners, np.arange(corners.size // 3)), (1, 0, 0), x)[0]
        return points[:, :, 1:].reshape(-1, 4)

    if x_m is None:
        places, weights = _place_stations(of_mesh, mesh)
    else:
        places = np.array(x_m, dtype=float)
        weights = np.convolve(np.diff(places), [0.5, 0.5]) if len(places) > 1 else np.zeros(1)
    outlines = [of_mesh(x) for x in places]
    if shape is not None:
        outlines = _cut_surfaces(shape, mesh, [inside(x) for x in places], outlines)
    owner = np.repeat(np.arange(len(places)), [len(outline) for outline in outlines])
    return Stations(places, weights, np.vstack(outlines), owner)


def _cut_surfaces(
    shape: Any, mesh: Mesh, x_m: list[float], of_mesh: list[np.ndarray]
) -> list[np.ndarray]:
    """Each station from the NURBS. One that disagrees with the mesh is cut again, or replaced."""
    sectioner = Sectioner(shape, 2e-5 * np.ptp(mesh.bounds, axis=0).min())
    levels = mesh.bounds[0, 2] + np.ptp(mesh.bounds[:, 2]) * np.array(_LEVELS)

    def areas(outline: np.ndarray) -> np.ndarray:
        return _areas_below(outline, levels)

    meshed = np.array([areas(outline) for outline in of_mesh])
    allowed = _MISMATCH * np.maximum(meshed.max(axis=0), _LEAST_SECTION * meshed.max())

    def cut(index: int, thorough: bool) -> tuple[np.ndarray, float]:
        try:
            outline = _envelope(sectioner.cut(0, x_m[index], thorough), of_mesh[index])
        except Exception:  # the failures of OpenCascade and GEOS share no base class
            return of_mesh[index], np.inf
        return outline, float((np.abs(areas(outline) - meshed[index]) / allowed).max())

    found = [cut(index, False) for index in progress.track(range(len(x_m)), "Cutting stations")]
    # The quick cut can miss a curve, so the few that look least like the mesh are cut again.
    for index in np.argsort([-mismatch for _, mismatch in found])[:_MOST_RECUTS]:
        if found[index][1] > _WORTH_A_RECUT:
            found[index] = cut(index, True)
    if bad := [x for x, (_, mismatch) in zip(x_m, found, strict=True) if mismatch > 1]:
        where = f"{bad[0]:.4g}" if len(bad) == 1 else f"{bad[0]:.4g} to {bad[-1]:.4g}"
        warn(
            f"Took {len(bad)} of {len(x_m)} stations from the mesh, at x = {where} m, as "
            "OpenCascade's sections there did not match it."
        )
    return [
        own if mismatch <= 1 else other
        for (own, mismatch), other in zip(found, of_mesh, strict=True)
    ]


def _place_stations(outline_at: Any, mesh: Mesh) -> tuple[np.ndarray, np.ndarray]:
    """Simpson panels, halved where the rule is worst at any of several draughts."""
    low, high = mesh.bounds
    levels = low[2] + (high[2] - low[2]) * np.array(_LEVELS)

    @cache
    def areas(x: float) -> np.ndarray:
        return _areas_below(outline_at(x), levels)

    def simpson(aft: float, fwd: float) -> np.ndarray:
        return (fwd - aft) * (areas(aft) + 4 * areas((aft + fwd) / 2) + areas(fwd)) / 6

    edges = np.linspace(low[0], high[0], _FIRST_PANELS + 1).tolist()
    first = list(pairwise(edges))
    # A fin alone must not draw all the stations, so a small volume counts as a larger one.
    volumes = np.maximum(sum(simpson(*panel) for panel in first), 0.03 * abs(mesh.volume) + 1e-300)

    def ranked(aft: float, fwd: float) -> tuple[float, float, float]:
        middle = (aft + fwd) / 2
        error = simpson(aft, fwd) - simpson(aft, middle) - simpson(middle, fwd)
        return -float(np.abs(error / volumes).max()), aft, fwd

    panels = sorted(ranked(*panel) for panel in first)
    while len(panels) < _MOST_PANELS and -panels[0][0] > _TOLERANCE:
        _, aft, fwd = heapq.heappop(panels)
        heapq.heappush(panels, ranked(aft, (aft + fwd) / 2))
        heapq.heappush(panels, ranked((aft + fwd) / 2, fwd))
    points = np.array([(aft, (aft + fwd) / 2, fwd) for _, aft, fwd in panels])
    shares = np.outer(points[:, 2] - points[:, 0], [1, 4, 1]) / 6
    places, index = np.unique(points.ravel(), return_inverse=True)
    return places, np.bincount(index, shares.ravel())


def _envelope(pieces: list[np.ndarray], of_mesh: np.ndarray) -> np.ndarray:
    """The outline of all that the pieces enclose. Face normals and overlaps do not matter."""
    lines = [piece[:, 1:] for piece in pieces]
    if not lines:
        return np.empty((0, 4))
    network = shapely.union_all([shapely.LineString(line) for line in lines + _bridges(lines)])
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(network)))
    solid = shapely.union_all(cells)
    enclosed = cells[~shapely.intersects(cells, solid.boundary)] if len(cells) > 1 else []
    for cell in enclosed:
        if not _encloses(of_mesh, *cell.representative_point().coords[0]):
            solid = solid.difference(cell)
    loops = loops_of(solid)
    return np.vstack([np.empty((0, 4)), *(np.hstack([loop[:-1], loop[1:]]) for loop in loops)])


def _bridges(lines: list[np.ndarray]) -> list[np.ndarray]:
    """Join loose ends in pairs, nearest first. An open deck or transom closes athwartships."""
    ends = np.array([line[index] for line in lines for index in (0, -1)])
    first, second = np.triu_indices(len(ends), 1)
    cost = np.abs(ends[first] - ends[second]) @ [1, 10]
    loose, bridges = set(range(len(ends))), []
    for pair in np.argsort(cost, kind="stable"):
        a, b = first[pair], second[pair]
        if a in loose and b in loose:
            loose -= {a, b}
            if cost[pair] > 0:
                bridges.append(ends[[a, b]])
            if not loose:
                break
    return bridges


def _encloses(segments: np.ndarray, y: float, z: float) -> bool:
    y0, z0, y1, z1 = segments[(segments[:, 1] < z) != (segments[:, 3] < z)].T
    return bool(np.count_nonzero(y0 + (y1 - y0) * (z - z0) / (z1 - z0) > y) % 2)
