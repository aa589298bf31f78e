"""Curvature over the whole skin, from the NURBS derivatives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from garboard.core.libraries import scipy, shapely
from garboard.geometry.arrays import unit
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.mesh import Mesh

_DECK_NORMAL_Z = 0.7  # a surface within 45° of facing the sky is deck, and hardly counts
_FLAT = 1e-4  # of the greatest curvature: less is a flat


@dataclass(frozen=True, eq=False)
class CurvatureMap:
    """Values at the vertices of an open mesh. Convex is positive.

    Transverse is the normal curvature along the section, and longitudinal that square to it.
    """

    mesh: Mesh
    normals: np.ndarray
    longitudinal_per_m: np.ndarray
    transverse_per_m: np.ndarray
    gaussian_per_m2: np.ndarray

    @cached_property
    def areas_m2(self) -> np.ndarray:
        """The skin that each vertex stands for."""
        return vertex_areas(self.mesh)

    def usual_size(self, values: np.ndarray) -> tuple[float, float]:
        """The size of the values on ordinary plating, and that which nearly all stay under.

        They are the quantiles of 40 % and 99 % by area. Flats and decks hardly count.
        """
        order = np.argsort(np.abs(values))
        sizes = np.abs(values)[order]
        weights = (self.areas_m2 * np.where(self.normals[:, 2] > _DECK_NORMAL_Z, 0.01, 1))[order]

        def quantile(share: float, weights: np.ndarray) -> float:
            return float(sizes[np.searchsorted(np.cumsum(weights), share * weights.sum())])

        most = quantile(0.99, weights)
        return quantile(0.4, weights * np.where(sizes > _FLAT * most, 1, 0.01)), most

    def plate_strain_pct(self, width_m: float) -> np.ndarray:
        """The stretch between a strip's middle and its edges that lays it on the skin: K b² / 8."""
        return 100 * np.abs(self.gaussian_per_m2) * width_m**2 / 8


def vertex_areas(mesh: Mesh, without: Sequence[Sequence[float]] = ()) -> np.ndarray:
    """The area that each vertex stands for, `without` what faces within 45° of these directions."""
    facing = mesh.area_vectors @ np.reshape(without, (-1, 3)).T
    shares = np.repeat(mesh.areas * (_DECK_NORMAL_Z * mesh.areas >= facing.T).all(axis=0) / 3, 3)
    return np.bincount(mesh.triangles.ravel(), shares, len(mesh.vertices))


def map_curvature(patches: Sequence[Patch]) -> CurvatureMap:
    """The curvature at a grid of points on every patch."""
    cells, values, start = [], [], 0
    for patch in patches:
        uv, triangles = _triangles(patch)
        cells.append(start + triangles)
        start += len(uv)
        forms = patch.forms(uv)
        # An upright transom has no one section, so athwartships stands in.
        girthwise = np.cross(forms.normals, (1, 0, 0))
        square = np.linalg.norm(girthwise, axis=1, keepdims=True) < 1e-6
        girthwise = unit(np.where(square, (0, 1, 0), girthwise))
        curvatures = map(forms.curvature, (np.cross(girthwise, forms.normals), girthwise))
        values.append((patch.points(uv), forms.normals, *curvatures, forms.gaussian))
    points, *rest = map(np.concatenate, zip(*values, strict=True))
    return CurvatureMap(Mesh(points, np.vstack(cells)), *rest)


def _triangles(patch: Patch) -> tuple[np.ndarray, np.ndarray]:
    """The (u, v) and triangles of a patch's grid. Points just beyond a trim are drawn in to it."""
    uv = patch.grid.reshape(-1, 2).copy()
    index = np.arange(len(uv)).reshape(patch.grid.shape[:2])
    a, b, c, d = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)[:, :: patch.sense]
    if not patch.is_trimmed:
        return uv, triangles
    inside = shapely.intersects_xy(patch.region, *uv.T)
    kept = inside[triangles].any(axis=1)
    kept |= shapely.contains_xy(patch.region, *uv[triangles].mean(axis=1).T)
    used, triangles = np.unique(triangles[kept], return_inverse=True)
    uv, beyond, rim = uv[used], ~inside[used], patch.rim[:, 0]
    nearest = scipy.spatial.KDTree(patch.points(rim)).query(patch.points(uv[beyond]))[1]
    uv[beyond] = rim[nearest]
    return uv, triangles.reshape(-1, 3)
