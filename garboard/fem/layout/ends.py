"""Plating that faces fore or aft, which stations do not cut: transoms, pram bows, bulkheads."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.hull import Hull
from garboard.geometry.parts.ends import end_patches
from garboard.geometry.repair.triangle_set import TriangleSet


@dataclass(frozen=True, eq=False)
class EndFace:
    """A surface x(y, z) over `outline`. `corners` (n, 3, 3) are its triangles."""

    zone: str
    outline: shapely.Polygon
    corners: np.ndarray
    area_m2: float
    faces_aft: bool

    def grid(self, y_m: np.ndarray, rows: int) -> np.ndarray:
        """(len(y_m), rows, 3): upright lines across the face, each from its foot to its top."""
        _, low, _, high = self.outline.bounds
        uprights = shapely.linestrings([[(y, low - 1), (y, high + 1)] for y in y_m])
        extents = shapely.bounds(shapely.intersection(self.outline, uprights))
        z_m = np.linspace(extents[:, 1], extents[:, 3], rows, axis=1)
        points = np.stack(np.broadcast_arrays(y_m[:, None], z_m), axis=-1)
        x_m = self._x_at(points.reshape(-1, 2)).reshape(*z_m.shape, 1)
        return np.concatenate([x_m, points], axis=-1)

    def _x_at(self, points: np.ndarray) -> np.ndarray:
        """On the plane of the triangle that each point is least outside."""
        origin, sides = self.corners[:, 0], self.corners[:, 1:] - self.corners[:, :1]
        shares = np.einsum(
            "ptj,tjk->ptk", points[:, None] - origin[:, 1:], np.linalg.inv(sides[:, :, 1:])
        )
        best = np.minimum(shares.min(axis=2), 1 - shares.sum(axis=2)).argmax(axis=1)
        along = shares[np.arange(len(points)), best]
        return origin[best, 0] + (along * sides[best, :, 0]).sum(axis=1)


def bulkhead_face(outline: shapely.Polygon, x_m: float) -> EndFace:
    """A flat bulkhead over this (y, z) outline."""
    plane = np.array([[[x_m, 0, 0], [x_m, 1, 0], [x_m, 0, 1]]], dtype=float)
    return EndFace("bulkhead", outline, plane, outline.area, faces_aft=False)


def end_faces(hull: Hull, least_m: float) -> tuple[list[EndFace], np.ndarray]:
    """The hull's end faces at least `least_m` wide and high, and a mask of their triangles.

    Those that are not its transom are loaded like the sides.
    """
    mesh, is_transom = hull.mesh, hull.has_role("transom")
    faces, taken = [], np.zeros(len(mesh.triangles), dtype=bool)
    for own in end_patches(TriangleSet.of(mesh.vertices, mesh.triangles), hull.is_skin, least_m**2):
        corners = mesh.vertices[mesh.triangles[own]]
        shadow = shapely.union_all(shapely.polygons(corners[:, :, 1:]))
        outline = max(shapely.get_parts(shadow), key=lambda part: part.area)
        if 4 * outline.area / outline.length >= least_m:  # and not a step in the bottom
            zone = "transom" if is_transom[own].any() else "side"
            faces_aft = bool(mesh.area_vectors[own, 0].sum() < 0)
            faces.append(EndFace(zone, outline, corners, float(mesh.areas[own].sum()), faces_aft))
            taken[own] = True
    return faces, taken
