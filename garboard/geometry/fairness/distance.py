"""The distance between two hulls: two revisions of one, or a design and a scan of the boat.

Each is taken as its NURBS faces if it has them, and else as its mesh. Distances are measured from
each to the other, so that what only one of them has is seen too.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.libraries import pyvista, scipy, trimesh
from garboard.geometry.arrays import dot, unit
from garboard.geometry.fairness.curvature import map_curvature, vertex_areas
from garboard.geometry.fairness.findings import Limits
from garboard.geometry.fairness.surfaces import FAIRED, GRID, sort_patches, triangle_roles
from garboard.geometry.fairness.survey import patches_of
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.parts.roles import FOILS

_LONGEST_EDGE = 1 / 60  # of the hull's length: a coarser facet is divided, to be sampled inside
_UP, _AFT = (0, 0, 1), (-1, 0, 0)
_NEARER_LID = 0.5  # a point that is this much nearer to a lid than to the skin faces an opening
_ALIGN_POINTS, _ALIGN_STEPS = 2000, 40
_SETTLED = 0.02  # of the median distance: a lesser step only follows a scan's noise
_ASTRAY = 2  # times the least mean distance so far: the steps lead away, as the shapes differ
_OUTLIER = 4  # times the median distance: a true difference that large does not pull the fit


@dataclass(frozen=True, eq=False)
class Skin:
    """The drawn surface of a hull as triangles, and the `lids` that close it.

    `normals` are those of the NURBS at the vertices, or None for a mesh. `step_m` is about how
    far apart a NURBS skin's vertices are.
    """

    mesh: Mesh
    normals: np.ndarray | None
    lids: Mesh
    step_m: float

    @classmethod
    def of(cls, hull: Hull, limits: Limits) -> Skin:
        """A hull's skin and foils, without its rails, rig and fittings."""
        lids, step = (
            Mesh(hull.mesh.vertices, hull.mesh.triangles[~hull.is_skin]),
            GRID * limits.size_m,
        )
        if patches := patches_of(hull, limits)[0]:
            surfaces = sort_patches(hull, patches, limits)
            found = map_curvature([patch for each in surfaces for patch in each.patches])
            return cls(found.mesh, found.normals, lids, step)
        drawn = hull.is_skin & np.isin(triangle_roles(hull), (*FAIRED, *FOILS))
        used, triangles = np.unique(hull.mesh.triangles[drawn], return_inverse=True)
        return cls(Mesh(hull.mesh.vertices[used], triangles), None, lids, step)

    def moved(self, turn: np.ndarray, shift_m: np.ndarray) -> Skin:
        """The skin turned by a 3 × 3 matrix, and then shifted."""
        mesh, lids = (
            Mesh(each.vertices @ turn.T + shift_m, each.triangles)
            for each in (self.mesh, self.lids)
        )
        normals = None if self.normals is None else self.normals @ turn.T
        return replace(self, mesh=mesh, normals=normals, lids=lids)

    @cached_property
    def samples(self) -> Mesh:
        """The mesh at whose vertices distances are measured."""
        if self.normals is not None:
            return self.mesh
        longest = self.step_m / GRID * _LONGEST_EDGE
        fine = trimesh.remesh.subdivide_to_size(self.mesh.vertices, self.mesh.triangles, longest)
        vertices, index = np.unique(fine[0][fine[1]].reshape(-1, 3), axis=0, return_inverse=True)
        return Mesh(vertices, index)

    @cached_property
    def _surface(self) -> Any:
        return _locatable(self.mesh)

    def offsets(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """How far each point lies outside the skin, and the skin's normal there.

        The distance is NaN for a point that faces an opening, such as an open deck.
        """
        cells, feet = self._surface[0].find_closest_cell(points, return_closest_point=True)
        cells, away = self._surface[1][cells], points - feet
        normals, apart = unit(self.mesh.area_vectors[cells]), np.linalg.norm(away, axis=1)
        found = np.copysign(apart, dot(away, normals))
        if self.normals is not None:
            corners = self.mesh.vertices[self.mesh.triangles[cells]]
            shares = trimesh.triangles.points_to_barycentric(corners, feet).clip(0, 1)
            at_corners = self.normals[self.mesh.triangles[cells]]
            normals = unit(np.einsum("ni,nij->nj", shares, at_corners))
            # The surface bulges from each facet, by half of what its corners' tangent planes do.
            bulge = dot(shares, dot(corners - feet[:, None], at_corners)) / 2
            square = dot(away, normals)
            # A facet also cuts across the corners of a trim, by up to a step.
            beside = apart**2 - square**2 > self.step_m**2
            found = np.where(beside, found, square - bulge)
        if len(self.lids.triangles) and (far := np.flatnonzero(apart > self.step_m / 10)).size:
            lids = _locatable(self.lids)[0]
            on_lid = lids.find_closest_cell(points[far], return_closest_point=True)[1]
            to_lid = np.linalg.norm(points[far] - on_lid, axis=1)
            found[far[to_lid < _NEARER_LID * apart[far]]] = np.nan
        return found, normals


@dataclass(frozen=True, eq=False)
class Distances:
    """How far the new hull lies outside the old at the vertices of `mesh`, which is the new one's.

    It is NaN where the old hull has an opening. `greatest_m`, with its sign, and `at_m` are over
    both hulls. `compared` is the lesser share of either's area, bar decks, that faces the other.
    """

    mesh: Mesh
    outside_m: np.ndarray
    greatest_m: float
    at_m: np.ndarray
    compared: float

    @property
    def weights(self) -> np.ndarray:
        """The area that each vertex stands for; 0 where there is no distance."""
        return vertex_areas(self.mesh) * np.isfinite(self.outside_m)


def distances(new: Skin, old: Skin) -> Distances:
    """Measure from each skin to the other."""
    measured, shares = [], []
    for own, other, sign in progress.track([(new, old, 1), (old, new, -1)], "Measuring distances"):
        outside = sign * other.offsets(own.samples.vertices)[0]
        measured.append(outside)
        # A design often leaves out its deck and transom. A hole anywhere else in a scan counts.
        areas = vertex_areas(own.samples, [_UP] if other.normals is None else [_UP, _AFT])
        shares.append(float(areas @ np.isfinite(outside) / max(areas.sum(), 1e-300)))
    both = np.nan_to_num(np.concatenate(measured))
    worst = int(np.abs(both).argmax())
    at = np.vstack([new.samples.vertices, old.samples.vertices])[worst]
    return Distances(new.samples, measured[0], float(both[worst]), at, min(shares))


def best_fit(new: Skin, old: Skin) -> tuple[np.ndarray, np.ndarray]:
    """The turn and shift that lay the old skin on the new, which must already face the same way.

    The method is that of iterated closest points, from point to plane (Chen and Medioni, 1992).
    """
    areas = vertex_areas(old.samples)
    spread = np.searchsorted(np.cumsum(areas), np.linspace(0, areas.sum(), _ALIGN_POINTS, False))
    points, middle = old.samples.vertices[spread], new.mesh.bounds.mean(axis=0)
    turn, shift = np.eye(3), middle - old.mesh.bounds.mean(axis=0)
    least_m, closest = np.inf, (turn, shift)
    for _ in progress.track(range(_ALIGN_STEPS), "Aligning the hulls"):
        placed = points @ turn.T + shift
        outside, normals = new.offsets(placed)
        apart = np.abs(outside[np.isfinite(outside)])
        if not apart.size or apart.mean() > _ASTRAY * least_m + new.step_m:
            return closest
        if apart.mean() < least_m:
            least_m, closest = apart.mean(), (turn, shift)
        kept = np.abs(outside) <= _OUTLIER * np.median(apart) + new.step_m / 1000
        rows = np.c_[np.cross(placed - middle, normals), normals][kept]
        step = np.linalg.lstsq(rows, -outside[kept], rcond=1e-6)[0]
        more = scipy.spatial.transform.Rotation.from_rotvec(step[:3]).as_matrix()
        turn, shift = more @ turn, more @ (shift - middle) + middle + step[3:]
        if np.abs(rows @ step).max() < max(new.step_m / 1e4, _SETTLED * np.median(apart)):
            break
    return turn, shift


def _locatable(mesh: Mesh) -> tuple[Any, np.ndarray]:
    """The triangles that have an area, for VTK to search, and their numbers in the mesh."""
    real = np.flatnonzero(mesh.areas > 1e-8 * mesh.areas.mean())
    return pyvista.PolyData.from_regular_faces(mesh.vertices.copy(), mesh.triangles[real]), real
