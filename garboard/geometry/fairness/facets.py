"""What a mesh can tell of fairness: its sharp edges, and battens where its facets are fine."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.geometry.arrays import dot, unit
from garboard.geometry.fairness.battens import PLANE_NORMALS, Trace, follow, joined_up
from garboard.geometry.fairness.findings import Crease, Limits
from garboard.geometry.fairness.seams import lines_of
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.repair.triangle_set import edge_keys
from garboard.geometry.slices import slice_segments

SHARP_DEG = 25.0  # a smaller angle may be only the facets of a curve
_SAG = 1 / 3  # of the limit: how far a facet may lie from the surface that it stands for
_KINK_RAD = 0.1
_CREASES_IN_LENGTH = 20  # a sharp edge under this fraction of the length is a corner, not a crease


@dataclass(frozen=True, eq=False)
class Facets:
    """A mesh hull's triangles, for fairness.

    `fine` marks the skin's triangles that a batten can be laid on.
    """

    mesh: Mesh
    normals: np.ndarray
    fine: np.ndarray
    creases: list[Crease]

    @classmethod
    def of(cls, hull: Hull, judged: np.ndarray, limits: Limits) -> Facets:
        """Find a mesh's creases, and which of the `judged` triangles are fine enough."""
        mesh, normals = hull.mesh, unit(hull.mesh.area_vectors)
        tails, heads = mesh.triangles.ravel(), np.roll(mesh.triangles, -1, axis=1).ravel()
        keys = edge_keys(tails, heads, len(mesh.vertices))
        sides = np.argsort(keys, kind="stable").reshape(-1, 2)
        sides = sides[(judged & (mesh.areas > 1e-14 * limits.size_m**2))[sides // 3].all(1)]
        pairs, ends = sides // 3, mesh.vertices[np.c_[tails, heads][sides[:, 0]]]
        angles = np.arccos(np.clip(dot(*normals[pairs.T]), -1, 1))
        sharp = angles > np.radians(max(SHARP_DEG, limits.crease_deg))
        heights = 2 * mesh.areas[pairs] / np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)[:, None]
        coarse = (angles * ~sharp)[:, None] * heights / 8 > _SAG * limits.batten_mm / 1000
        fine = judged.copy()
        fine[pairs[coarse]] = False
        return cls(mesh, normals, fine, _creases(ends[sharp], angles[sharp], limits.size_m))

    def trace(self, family: int, levels: np.ndarray) -> Trace:
        """The lines of a family of planes at these `levels`, over the fine triangles."""
        across = PLANE_NORMALS[family]
        heights = (self.mesh.vertices @ across)[self.mesh.triangles.T]
        low, high = heights.min(axis=0), heights.max(axis=0)
        return joined_up(
            [self._line(across, at, self.fine & (low < at) & (at <= high)) for at in levels]
        )

    def _line(self, across: np.ndarray, level: float, among: np.ndarray) -> Trace:
        segments, triangles, keys = slice_segments(self.mesh, across, level, among)
        leaving = {key: index for index, key in enumerate(keys[:, 0].tolist())}
        successors = np.array([leaving.get(key, -1) for key in keys[:, 1].tolist()], dtype=int)
        order = np.array([index for chain in follow(successors) for index in chain], dtype=int)
        normals = self.normals[triangles[order]]
        onward = successors[order] == np.r_[order[1:], -2][: len(order)]
        onward &= np.linalg.norm(np.roll(normals, -1, axis=0) - normals, axis=1) < _KINK_RAD
        count = 2 * len(order)
        return Trace(
            segments[order].reshape(-1, 3),
            np.repeat(normals, 2, axis=0),
            np.repeat(unit(np.cross(across, normals)), 2, axis=0),
            np.c_[np.ones_like(onward), onward].ravel(),
            np.full(count, -1),
            np.zeros((count, 2)),
        )


def _creases(ends: np.ndarray, angles: np.ndarray, size_m: float) -> list[Crease]:
    """Each edge stands twice, once at either end, so that edges link where they share a vertex."""
    spans = ends[:, 1] - ends[:, 0]
    lengths = np.linalg.norm(spans, axis=1)
    points, tangents = ends.reshape(-1, 3), np.repeat(unit(spans), 2, axis=0)
    own = np.arange(len(points)).reshape(-1, 2)
    creases = []
    for line in lines_of(points, tangents, 1e-9 * size_m, own):
        edges = np.unique(line // 2)
        if (length := float(lengths[edges].sum())) > size_m / _CREASES_IN_LENGTH:
            angle = float(np.degrees(np.quantile(angles[edges], 0.95)))
            creases.append(Crease("crease", points[line], length, angle))
    return creases
