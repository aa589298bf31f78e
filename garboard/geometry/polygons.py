"""Polygons: their area in space, the triangles that cover them, and the loops round flat ones."""

from typing import Any

import numpy as np

from garboard.core.libraries import manifold3d, shapely
from garboard.geometry.arrays import unit


def polygon_area_vector(points: np.ndarray) -> np.ndarray:
    """The normal of a closed polygon (n, 3), times its area."""
    points = points - points.mean(axis=0)
    return np.cross(points, np.roll(points, -1, axis=0)).sum(axis=0) / 2


def flat_cover(vertices: np.ndarray, rings: list[np.ndarray]) -> np.ndarray:
    """Triangles over rings that lie near one plane. Rings that run the other way are holes."""
    normal = unit(sum((polygon_area_vector(vertices[ring]) for ring in rings), np.full(3, 1e-100)))
    u = unit(np.cross(normal, np.eye(3)[np.abs(normal).argmin()]))
    plane = np.array([u, np.cross(normal, u)]).T
    triangles = manifold3d.triangulate([vertices[ring] @ plane for ring in rings], -1, False)
    return np.concatenate(rings)[triangles]


def loops_of(area: Any) -> list[np.ndarray]:
    """The closed loops (n, 2) round the polygons in any shapely shape. Holes run clockwise."""
    parts = shapely.get_parts(shapely.get_parts(shapely.orient_polygons(area)))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)]
