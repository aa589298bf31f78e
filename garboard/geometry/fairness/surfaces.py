"""Which of a hull's faces are judged as its skin, which as foils, and what role a place has."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from garboard.core.libraries import scipy, trimesh
from garboard.geometry.fairness.findings import Limits
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.hull import Hull
from garboard.geometry.parts.roles import FOILS, PLATED, ROLES
from garboard.geometry.surface_names import areas_by_role

GRID = 1 / 300  # of the length of a hull, or of what `Limits.for_foil` makes of a foil
FAIRED = (*PLATED, "bulwark")  # rails, beams, rig and fittings are not


@dataclass(frozen=True, eq=False)
class FairedSurface:
    """The skin, or one foil: patches that one set of battens is laid over, within `limits`."""

    patches: Sequence[Patch]
    limits: Limits
    is_foil: bool = False


def hull_box_m(hull: Hull) -> np.ndarray:
    """(2, 3): the bounds of the hull without its appendages, so that they change no limit."""
    return hull.mesh.bounds if hull.known_parts is None else hull.known_parts.box_m


def triangle_roles(hull: Hull) -> np.ndarray:
    """The role of each triangle of the mesh. A bare mesh is all shell."""
    count, parts = len(hull.mesh.triangles), hull.known_parts
    if parts is None:
        return np.full(count, "shell")
    return np.array([part.role for part in parts.listed])[parts.of_triangle[:count]]


def role_at(hull: Hull, point: Sequence[float]) -> str:
    """The role of the drawn surface that is nearest to a point."""
    corners, roles = hull.mesh.corners[hull.is_skin], triangle_roles(hull)[hull.is_skin]
    if len(set(roles)) == 1:
        return str(roles[0])
    outside = np.maximum(corners.min(axis=1) - point, point - corners.max(axis=1)).max(axis=1)
    near = np.argsort(outside)[:200]
    feet = trimesh.triangles.closest_point(corners[near], np.tile(point, (len(near), 1)))
    return str(roles[near[np.nanargmin(np.linalg.norm(feet - point, axis=1))]])


def sort_patches(hull: Hull, patches: Sequence[Patch], limits: Limits) -> list[FairedSurface]:
    """The skin, and then each foil. A face goes by the role that most of its area has."""
    roles = _face_roles(hull, patches)
    found = [FairedSurface([patch for patch in patches if roles[patch.face] in FAIRED], limits)]
    foils = hull.known_parts.foils if hull.known_parts else ()
    blades: dict[int, list[Patch]] = {}
    for patch in (patch for patch in patches if roles[patch.face] in FOILS and foils):
        middle = patch.grid_points.mean(axis=(0, 1))
        apart = [(f.role != roles[patch.face], np.linalg.norm(f.centre_m - middle)) for f in foils]
        blades.setdefault(apart.index(min(apart)), []).append(patch)
    for index, own in blades.items():
        on_foil = limits.for_foil(foils[index].mean_chord_m, foils[index].span_m)
        finer = [replace(patch, step_m=GRID * on_foil.size_m) for patch in own]
        found.append(FairedSurface(finer, on_foil, is_foil=True))
    if not foils:  # a blade of no thickness has no chord to be judged by, and goes with the skin
        skin = [patch for patch in patches if roles[patch.face] in (*FAIRED, *FOILS)]
        return [FairedSurface(skin or patches, limits)]
    return [surface for surface in found if surface.patches]


def _face_roles(hull: Hull, patches: Sequence[Patch]) -> dict[int, str]:
    """A face that floats nothing has no triangles, and takes the role of the nearest outfit."""
    parts, roles = hull.known_parts, {patch.face: "shell" for patch in patches}
    if parts is None:
        return roles
    numbers = np.array([ROLES.index(part.role) for part in parts.listed])
    areas = areas_by_role(hull, parts)
    outfit = parts.outfit and scipy.spatial.KDTree(parts.outfit.mesh.corners.mean(axis=1))
    for patch in patches:
        if areas[patch.face].any():
            roles[patch.face] = ROLES[areas[patch.face].argmax()]
        elif parts.outfit and outfit:
            nearest = outfit.query(patch.grid_points[::4, ::4].reshape(-1, 3))[1]
            roles[patch.face] = ROLES[np.bincount(numbers[parts.outfit.part[nearest]]).argmax()]
    return roles
