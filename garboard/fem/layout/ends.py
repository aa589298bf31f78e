"""Plating that faces fore or aft, which stations do not cut: transoms, pram bows, bulkheads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from garboard.core.libraries import shapely
from garboard.fem.layout.lids import Lid
from garboard.fem.layout.spec import PartialBulkhead
from garboard.geometry.hull import Hull
from garboard.geometry.parts.ends import end_patches
from garboard.geometry.repair.triangle_set import TriangleSet

_EDGE_ON = 0.3  # of the normal along x: a lid's triangle with less is a sliver along its edge
_BEYOND_M = 1e3  # further than any hull reaches


@dataclass(frozen=True, eq=False)
class EndFace:
    """A surface x(y, z) over `outline`. `corners` (n, 3, 3) are its triangles.

    A lid is crowned outward by `camber_m`. A `wing` lies to one side of the boat.
    """

    zone: str
    outline: shapely.Polygon
    corners: np.ndarray
    area_m2: float
    faces_aft: bool
    camber_m: float = 0.0
    wing: bool = False

    @property
    def x_range_m(self) -> tuple[float, float]:
        """How far aft and forward it reaches."""
        return float(self.corners[..., 0].min()), float(self.corners[..., 0].max())

    def distances_m(self, points: np.ndarray) -> np.ndarray:
        """From each (y, z) point to the face's edge, as seen from ahead."""
        return shapely.distance(self.outline.exterior, shapely.points(points))

    def x_beside(self, points: np.ndarray) -> np.ndarray:
        """The x of the face where it is nearest to each (y, z) point."""
        links = shapely.shortest_line(self.outline, shapely.points(points))
        return self._x_at(shapely.get_coordinates(links)[::2])

    def grid(self, y_m: np.ndarray, rows: int) -> np.ndarray:
        """(len(y_m), rows, 3): upright lines across the face, each from its foot to its top."""
        left, low, right, high = self.outline.bounds
        uprights = shapely.linestrings([[(y, low - 1), (y, high + 1)] for y in y_m])
        extents = shapely.bounds(shapely.intersection(self.outline, uprights))
        z_m = np.linspace(extents[:, 1], extents[:, 3], rows, axis=1)
        points = np.stack(np.broadcast_arrays(y_m[:, None], z_m), axis=-1)
        x_m = self._x_at(points.reshape(-1, 2)).reshape(*z_m.shape, 1)
        crown = self.camber_m * 4 * (y_m - left) * (right - y_m) / (right - left) ** 2
        x_m += (-1 if self.faces_aft else 1) * crown[:, None, None]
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


def bulkhead_faces(
    loops: Sequence[np.ndarray], x_m: float, centreline_y_m: float, part: PartialBulkhead | None
) -> Iterator[EndFace]:
    """The flat bulkheads within these (y, z) loops: the whole of each, or only a `part`."""
    plane = np.array([[[x_m, 0, 0], [x_m, 1, 0], [x_m, 0, 1]]], dtype=float)
    near, far = (part and part.y_m) or (0, _BEYOND_M)
    low, high = (part and part.z_m) or (-_BEYOND_M, _BEYOND_M)
    for left, right in [(near, far), (-far, -near)] if near > 0 else [(-far, far)]:
        box = shapely.box(centreline_y_m + left, low, centreline_y_m + right, high)
        for loop in loops:
            for outline in shapely.get_parts(shapely.Polygon(loop).buffer(0) & box):
                if outline.area > 0:
                    yield EndFace("bulkhead", outline, plane, outline.area, False, wing=near > 0)


def end_faces(
    hull: Hull, surface: TriangleSet, lids: Sequence[Lid], camber_m: float, least_m: float
) -> tuple[list[EndFace], np.ndarray]:
    """The hull's end faces at least `least_m` wide and high, and a mask of their triangles.

    `lids` are those to be plated, and a transom's gets `camber_m`. Faces that are not the transom
    are loaded like the sides.
    """
    mesh, is_transom, among = hull.mesh, hull.has_role("transom"), hull.is_skin.copy()
    patches = [lid.triangles for lid in lids if lid.zone != "deck"]
    for lid in lids:
        among[lid.triangles] = lid.zone == "deck"  # for the break of a raised deck
    faces, taken = [], np.zeros(len(mesh.triangles), dtype=bool)
    for whole in [*patches, *end_patches(surface, among, least_m**2)]:
        own = whole[np.abs(mesh.area_vectors[whole, 0]) > _EDGE_ON * mesh.areas[whole] + 1e-13]
        if not len(own):
            continue
        corners = mesh.vertices[mesh.triangles[own]]
        shadow = shapely.union_all(shapely.polygons(corners[:, :, 1:]))
        outline = max(shapely.get_parts(shadow), key=lambda part: part.area)
        if 4 * outline.area / outline.length >= least_m:  # and not a step in the bottom
            zone = "transom" if is_transom[own].any() else "side"
            faces_aft = bool(mesh.area_vectors[own, 0].sum() < 0)
            crown = camber_m if zone == "transom" and not hull.is_skin[own].any() else 0.0
            area = float(mesh.areas[own].sum())
            faces.append(EndFace(zone, outline, corners, area, faces_aft, crown))
            taken[whole] = True
    return faces, taken
