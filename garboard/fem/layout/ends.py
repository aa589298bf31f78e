"""Plating that faces fore or aft, which stations do not cut: transoms, pram bows, bulkheads."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.core.libraries import scipy, shapely
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh

RAKED = 0.6  # of the normal along x: up to 53 degrees from upright, if a fold bounds the face
UPRIGHT = 0.95
SQUARE = 0.3  # of the normal along y; beyond it, a raked face is part of the bow
FOLD_COSINE = np.cos(np.radians(25))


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
    """The hull's end faces at least `least_m` wide and high, and a mask of their triangles."""
    mesh = hull.mesh
    normals = mesh.area_vectors / np.maximum(mesh.areas, 1e-30)[:, None]
    facing = hull.is_skin & (np.abs(normals[:, 0]) > RAKED) & (mesh.areas > 1e-12)
    pairs, lengths = _neighbours(mesh, facing)
    smooth = np.einsum("ij,ij->i", *normals[pairs.T]) > FOLD_COSINE
    joined = pairs[facing[pairs].all(axis=1) & smooth]
    links = scipy.sparse.coo_array(
        (np.ones(len(joined)), tuple(joined.T)), shape=(len(facing),) * 2
    )
    patch = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    areas = np.bincount(patch, mesh.areas * facing)
    faces, taken = [], np.zeros_like(facing)
    for index in np.flatnonzero(areas > least_m**2):
        mine = patch == index
        rim = mine[pairs].sum(axis=1) == 1
        along_x, along_y, _ = mesh.area_vectors[mine].sum(axis=0) / areas[index]
        folded = lengths[rim & ~smooth].sum() > 0.7 * lengths[rim].sum()
        if abs(along_x) < UPRIGHT and not (folded and abs(along_y) < SQUARE):
            continue
        corners = mesh.vertices[mesh.triangles[mine]]
        shadow = shapely.union_all(shapely.polygons(corners[:, :, 1:]))
        outline = max(shapely.get_parts(shadow), key=lambda part: part.area)
        if 4 * outline.area / outline.length < least_m:  # a step, or a fin's blunt edge
            continue
        zone = _zone(hull, corners, along_x)
        faces.append(EndFace(zone, outline, corners, float(areas[index]), bool(along_x < 0)))
        taken |= mine
    return faces, taken


def _zone(hull: Hull, corners: np.ndarray, along_x: float) -> str:
    """An aft face in the after quarter is a transom. The rest are loaded like the sides."""
    aft_quarter = corners[:, :, 0].mean() < hull.mesh.bounds[0, 0] + hull.length_m / 4
    return "transom" if along_x < 0 and aft_quarter else "side"


def _neighbours(mesh: Mesh, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of triangles that share an edge, near the chosen ones, and each edge's length."""
    touched = np.zeros(len(mesh.vertices), dtype=bool)
    touched[mesh.triangles[chosen]] = True
    near = np.flatnonzero(touched[mesh.triangles].sum(axis=1) > 1)
    edges = np.sort(mesh.triangles[near][:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    keys = edges[:, 0] * len(mesh.vertices) + edges[:, 1]
    order = np.argsort(keys)
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    start, end = mesh.vertices[edges[order[shared]].T]
    pairs = near[np.stack([order[shared], order[shared + 1]], axis=1) // 3]
    return pairs, np.linalg.norm(end - start, axis=1)
