"""Tables of offsets taken from a hull."""

from collections.abc import Sequence

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.drawings.lines import Lines
from garboard.geometry.hull import Hull
from garboard.geometry.slices import END_INSET, slice_mesh

_KNUCKLE_DEG = 15.0


def half_breadths(hull: Hull, lines: Lines) -> np.ndarray:
    """(station, waterline): the outermost distance from the centreline, or NaN off the hull."""
    table = np.full((len(lines.stations), len(lines.waterlines)), np.nan)
    for row, curves in enumerate(lines.stations.values()):
        for column, z in enumerate(lines.waterlines):
            if len(found := _crossings(curves, 2, z)):
                table[row, column] = found[:, 1].max() - hull.centreline_y_m
    return table


def heights(hull: Hull, lines: Lines) -> np.ndarray:
    """(station, buttock): the lowest height above the baseline, or NaN off the hull."""
    table = np.full((len(lines.stations), len(lines.buttocks)), np.nan)
    for row, curves in enumerate(lines.stations.values()):
        for column, y in enumerate(lines.buttocks):
            if len(found := _crossings(curves, 1, y)):
                table[row, column] = found[:, 2].min() - hull.baseline_z_m
    return table


def _crossings(curves: list[np.ndarray], axis: int, level: float) -> np.ndarray:
    found = [np.empty((0, 3))]
    for curve in curves:
        height = curve[:, axis] - level
        at = np.flatnonzero((height[:-1] < 0) != (height[1:] < 0))
        share = (height[at] / (height[at] - height[at + 1]))[:, None]
        found.append(curve[at] + share * (curve[at + 1] - curve[at]))
    return np.vstack(found)


def offset_points(hull: Hull, stations_x_m: Sequence[float]) -> dict[str, list[float]]:
    """Each station's port half, from the keel up, one point a row: the layout that reads back."""
    low, high = hull.mesh.bounds
    inset = END_INSET * hull.length_m
    rows = []
    for number, x in enumerate(stations_x_m):
        at = float(np.clip(x, low[0] + inset, high[0] - inset))
        section = _half_section(hull, slice_mesh(hull.mesh, (1, 0, 0), at))
        rows += [
            (number, round(x, 5), round(y, 5), round(z, 5), int(knuckle))
            for (y, z), knuckle in zip(section.tolist(), _knuckles(section), strict=True)
        ]
    keys = ("station", "x_m", "y_m", "z_m", "knuckle")
    return {key: [row[index] for row in rows] for index, key in enumerate(keys)}


def _half_section(hull: Hull, loops: list[np.ndarray]) -> np.ndarray:
    """(y, z) from the centreline. Separate lobes, such as a bulb, join along the centreline."""
    port = shapely.box(0, -1e9, 1e9, 1e9)
    rings = [loop[:, 1:] - (hull.centreline_y_m, 0) for loop in loops if len(loop) > 3]
    solid = shapely.union_all([shapely.make_valid(shapely.Polygon(ring)) for ring in rings])
    lobes = [part for part in shapely.get_parts(solid & port) if part.area > 0]
    outline = [np.empty((0, 2))]
    for lobe in sorted(lobes, key=lambda part: part.bounds[1]):
        tolerance = 1e-4 * np.sqrt(lobe.area)
        ring = shapely.get_coordinates(shapely.orient_polygons(lobe.simplify(tolerance)).exterior)
        ring = ring[:-1]
        on_centreline = np.abs(ring[:, 0]) < 1e-9
        start = np.lexsort((ring[:, 1], ~on_centreline))[0]
        ring = np.roll(ring, -start, axis=0)
        outline.append(ring if on_centreline.any() else np.vstack([ring, ring[0]]))
    return np.vstack(outline)


def _knuckles(section: np.ndarray) -> list[bool]:
    if len(section) < 3:
        return [False] * len(section)
    steps = np.diff(section, axis=0)
    turns = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0]))))
    return [False, *(turns > np.radians(_KNUCKLE_DEG)).tolist(), False]
