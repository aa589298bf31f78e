"""Curvature over the whole skin, from the NURBS derivatives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.arrays import unit
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.mesh import Mesh

_DECK_NORMAL_Z = 0.7  # a surface within 45° of facing the sky is deck, and hardly counts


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

    @property
    def areas_m2(self) -> np.ndarray:
        """The skin that each vertex stands for."""
        shares = np.repeat(self.mesh.areas / 3, 3)
        return np.bincount(self.mesh.triangles.ravel(), shares, len(self.normals))

    def usual_size(self, values: np.ndarray) -> float:
        """What |values| stay under on most of the shell, so that no fillet or deck sets a scale."""
        weights = self.areas_m2 * np.where(self.normals[:, 2] > _DECK_NORMAL_Z, 0.01, 1)
        return float(np.quantile(np.abs(values), 0.95, weights=weights, method="inverted_cdf"))

    def plate_strain_pct(self, width_m: float) -> np.ndarray:
        """The stretch between a strip's middle and its edges that lays it on the skin: K b² / 8."""
        return 100 * np.abs(self.gaussian_per_m2) * width_m**2 / 8


def map_curvature(patches: Sequence[Patch]) -> CurvatureMap:
    """The curvature at a grid of points on every patch."""
    cells, values, start = [], [], 0
    for patch in patches:
        used, triangles = np.unique(_triangles(patch), return_inverse=True)
        cells.append(start + triangles.reshape(-1, 3))
        start += len(used)
        forms = patch.forms(patch.grid.reshape(-1, 2)[used])
        # An upright transom has no one section, so athwartships stands in.
        girthwise = np.cross(forms.normals, (1, 0, 0))
        square = np.linalg.norm(girthwise, axis=1, keepdims=True) < 1e-6
        girthwise = unit(np.where(square, (0, 1, 0), girthwise))
        curvatures = map(forms.curvature, (np.cross(girthwise, forms.normals), girthwise))
        points = patch.grid_points.reshape(-1, 3)[used]
        values.append((points, forms.normals, *curvatures, forms.gaussian))
    points, *rest = map(np.concatenate, zip(*values, strict=True))
    return CurvatureMap(Mesh(points, np.vstack(cells)), *rest)


def _triangles(patch: Patch) -> np.ndarray:
    index = np.arange(patch.grid.size // 2).reshape(patch.grid.shape[:2])
    a, b, c, d = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)[:, :: patch.sense]
    if not patch.is_trimmed:
        return triangles
    middles = patch.grid.reshape(-1, 2)[triangles].mean(axis=1)
    return triangles[shapely.contains_xy(patch.region, *middles.T)]
