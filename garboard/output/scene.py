"""What the 3D pictures, the report's 3D view and the pyvista window have in common."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.core.results import Field
from garboard.geometry.hull import Hull

HULL_COLOUR = "#c9d3dc"
# Azimuth from the bow towards port, and elevation, in degrees.
VIEWS = {"below": (-65, -32), "above": (-60, 26), "side": (-90, 0), "bow": (-25, 10)}


@dataclass(frozen=True, eq=False)
class Colouring:
    """One scalar array of a field, and how to colour it."""

    values: np.ndarray
    on_points: bool
    limits: tuple[float, float]
    colour_map: str


def scalar_names(field: Field) -> list[str]:
    """The names of a field's arrays, with those that it asks to be pictured first."""
    arrays = {**field.point_data, **field.cell_data}
    return [name for name in dict.fromkeys([*field.pictures, *arrays]) if name in arrays]


def colouring(field: Field, name: str) -> Colouring:
    """The values and colour range of one array. A vector is shown by its size."""
    on_points = name in field.point_data
    values = np.asarray((field.point_data if on_points else field.cell_data)[name], dtype=float)
    if values.ndim > 1:
        values = np.linalg.norm(values, axis=1)
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    if low < 0 < high:
        low, high = -max(-low, high), max(-low, high)
    low, high = field.limits.get(name, (low, high))
    colour_map = "RdBu_r" if low < 0 < high else "turbo"
    return Colouring(values, on_points, (low, high if high > low else low + 1), colour_map)


def hull_field(hull: Hull, most_triangles: int = 60_000) -> Field:
    """The hull as a field: the skin alone, so that an open boat looks open, and thinned if fine."""
    points, cells = hull.mesh.vertices, hull.mesh.triangles[hull.is_skin]
    cell_m = float(np.sqrt(hull.mesh.areas.sum() / most_triangles))
    while len(cells) > most_triangles:
        cell_m *= 1.4
        _, first, index = np.unique(
            np.round(points / cell_m), axis=0, return_index=True, return_inverse=True
        )
        points, cells = points[first], index.ravel()[cells]
        cells = cells[(cells != np.roll(cells, 1, axis=1)).all(axis=1)]
    return Field("hull", "Hull", points, cells, layer="hull", view="bow")


def triangles_of(field: Field) -> tuple[np.ndarray, np.ndarray]:
    """The field's triangles, and the cell that each came from."""
    cells, index = np.asarray(field.cells), np.arange(len(field.cells))
    if cells.shape[1] == 3:
        return cells, index
    return np.vstack([cells[:, [0, 1, 2]], cells[:, [0, 2, 3]]]), np.tile(index, 2)


def camera_axes(view: str) -> np.ndarray:
    """The axes of one of `VIEWS`, as rows: right, up, and towards the eye."""
    return axes_towards(*VIEWS.get(view, VIEWS["below"]))


def axes_towards(azimuth_deg: float, elevation_deg: float) -> np.ndarray:
    """The same for an eye in any direction."""
    azimuth, elevation = np.radians([azimuth_deg, elevation_deg])
    level = np.cos(elevation)
    eye = np.array([level * np.cos(azimuth), level * np.sin(azimuth), np.sin(elevation)])
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
    return np.array([right, np.cross(eye, right), eye])
