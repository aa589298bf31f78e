"""Areas of each surface, and the true silhouette that wind and water see from abeam."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.libraries import manifold3d, shapely
from garboard.errors import InputError
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.parts.model import Parts
from garboard.geometry.polygons import loops_of

_WIDEST_SPAR = 0.05  # of the length: rig that is wider in profile is sail
Outlines = tuple[tuple[tuple[float, ...], ...], ...]


class ProfileArea(NamedTuple):
    """Part of a silhouette. `height_m` is its centroid's above the water, negative below."""

    area_m2: float
    centroid_xz_m: tuple[float, float]
    height_m: float


class SideProfile(NamedTuple):
    """The silhouette from abeam: the windage `above` the water, and the lateral plane `below`."""

    above: ProfileArea
    below: ProfileArea


@dataclass(frozen=True)
class SurfaceAreas:
    """A surface's true area and its projections. These count every layer, so the sides add up."""

    true_m2: float
    side_m2: float
    front_m2: float
    plan_m2: float


def side_profile(
    mesh: Mesh, normal: ArrayLike, offset_m: float, extra_polygons_xz: Iterable[ArrayLike] = ()
) -> SideProfile:
    """The silhouette along y, parted by the waterplane.

    Parameters
    ----------
    mesh
        A closed mesh, such as `hull.mesh`.
    normal, offset_m
        The water lies where `normal · p < offset_m`. A heeled waterplane is taken where it crosses
        the middle of the beam.
    extra_polygons_xz
        Outlines of (x, z) points, such as a cabin or a keel, to join to the hull's own. What
        overlaps counts once.
    """
    return _profile(mesh, None, normal, offset_m, extra_polygons_xz)


def boat_profile(
    hull: Hull, normal: ArrayLike, offset_m: float, extra_polygons_xz: Iterable[ArrayLike] = ()
) -> SideProfile:
    """As `side_profile`, with all else that catches the wind: bulwarks, fittings and spars."""
    return _profile(hull.mesh, hull.parts, normal, offset_m, extra_polygons_xz)


def _profile(
    mesh: Mesh,
    parts: Parts | None,
    normal: ArrayLike,
    offset_m: float,
    extra_polygons_xz: Iterable[ArrayLike],
) -> SideProfile:
    nx, ny, nz = np.asarray(normal, dtype=float)
    if (size := np.hypot(nx, nz)) < 1e-6:
        raise InputError("A boat on its beam ends has no side profile. Use a smaller heel.")
    up = np.array([nx, nz]) / size
    axes = np.array([(up[1], -up[0]), up])
    level = (offset_m - ny * mesh.bounds[:, 1].mean()) / size
    centre = mesh.bounds.mean(axis=0)[::2]
    origin = centre + (level - up @ centre) * up
    edges = (_edges(mesh, parts, _hashable(extra_polygons_xz)) - origin) @ axes.T

    def patch(side: float) -> ProfileArea:
        area, centroid = _part_above(side * edges)
        x, z = (origin + side * centroid @ axes).tolist()
        return ProfileArea(area, (x, z), float(side * centroid[1]))

    return SideProfile(patch(1), patch(-1))


def side_outline(hull: Hull, extra_polygons_xz: Iterable[ArrayLike] = ()) -> list[np.ndarray]:
    """The closed loops of (x, z) round `boat_profile`. Holes run clockwise."""
    return loops_of(_with_extras(hull.mesh, hull.parts, _hashable(extra_polygons_xz)))


def outline(mesh: Mesh, axis: int) -> list[np.ndarray]:
    """The silhouette's closed loops seen along an axis, in the other two axes."""
    return loops_of(_silhouette(mesh, axis))


def _hashable(polygons: Iterable[ArrayLike]) -> Outlines:
    return tuple(tuple(map(tuple, np.asarray(each, dtype=float).tolist())) for each in polygons)


@lru_cache(maxsize=4)
def _silhouette(mesh: Mesh, axis: int) -> Any:
    turn = np.eye(3, 4)[[*(other for other in range(3) if other != axis), axis]]
    loops = mesh.to_manifold().transform(turn).project().to_polygons()
    return shapely.make_valid(shapely.MultiPolygon([shapely.Polygon(loop) for loop in loops]))


@lru_cache(maxsize=4)
def _outfit_silhouettes(parts: Parts | None) -> list[Any]:
    """Of all that floats nothing but for sails, which the criteria take from [rig]."""
    if parts is None or parts.outfit is None:
        return []
    mesh, part = parts.outfit.mesh, parts.outfit.part
    corners = mesh.corners[:, :, ::2]
    corners = np.where(mesh.area_vectors[:, 1, None, None] > 0, corners[:, ::-1], corners)
    seen = ~parts.with_role(["ignored", "recess"])[part] & (mesh.area_vectors[:, 1] != 0)
    is_rig = parts.with_role(["rig"])[part]
    loops = manifold3d.CrossSection(list(corners[seen & ~is_rig])).to_polygons()
    rig = manifold3d.CrossSection(list(corners[seen & is_rig])).to_polygons()
    fixed, aloft = (
        shapely.make_valid(shapely.MultiPolygon(list(map(shapely.Polygon, each))))
        for each in (loops, rig)
    )
    reach = _WIDEST_SPAR * float(np.ptp(parts.box_m[:, 0])) / 2
    sails = aloft.buffer(-reach).buffer(2 * reach, join_style="mitre")
    return [fixed, aloft.difference(sails)]


def _with_extras(mesh: Mesh, parts: Parts | None, extras: Outlines) -> Any:
    if any(len(points) < 3 for points in extras):
        raise InputError("A profile outline has fewer than three points. Add the rest.")
    drawn = [shapely.make_valid(shapely.Polygon(points)) for points in extras]
    return shapely.union_all([_silhouette(mesh, 1), *_outfit_silhouettes(parts), *drawn])


@lru_cache(maxsize=16)
def _edges(mesh: Mesh, parts: Parts | None, extras: Outlines) -> np.ndarray:
    loops = loops_of(_with_extras(mesh, parts, extras))
    return np.vstack([np.stack([loop[:-1], loop[1:]], axis=1) for loop in loops])


def _part_above(edges: np.ndarray) -> tuple[float, np.ndarray]:
    """Area and centroid where the second coordinate is positive, by Green's theorem."""
    (s0, s1), (h0, h1) = edges.transpose(2, 1, 0)
    slope = np.divide(s1 - s0, h1 - h0, out=np.zeros_like(s0), where=h1 != h0)
    ha, hb = np.maximum(h0, 0), np.maximum(h1, 0)
    sa, sb = s0 + slope * (ha - h0), s1 + slope * (hb - h1)
    rise = hb - ha
    area = float(rise @ (sa + sb) / 2)
    if area <= 1e-12:
        return 0.0, np.zeros(2)
    moments = [rise @ (sa**2 + sa * sb + sb**2), rise @ (sa * (2 * ha + hb) + sb * (ha + 2 * hb))]
    return area, np.array(moments) / 6 / area


def surface_areas(
    hull: Hull, normal: ArrayLike, offset_m: float
) -> list[tuple[SurfaceAreas, SurfaceAreas]]:
    """For each of `hull.surfaces`: its areas above and below the waterplane."""
    mesh = hull.mesh
    wet = wet_share((mesh.vertices @ np.asarray(normal, dtype=float) - offset_m)[mesh.triangles])
    front, side, plan = np.abs(mesh.area_vectors).T

    def totals(share: np.ndarray) -> list[SurfaceAreas]:
        columns = [
            np.bincount(hull.surface_index, share * areas, len(hull.surfaces))
            for areas in (mesh.areas, side, front, plan)
        ]
        return [SurfaceAreas(*row) for row in np.transpose(columns).tolist()]

    return list(zip(totals(1 - wet), totals(wet), strict=True))


def wet_share(heights: np.ndarray) -> np.ndarray:
    """The part of each triangle's area that lies below zero, from its corners' heights."""
    low, middle, high = np.sort(heights, axis=1).T
    with np.errstate(divide="ignore", invalid="ignore"):
        wet_tip = low**2 / ((middle - low) * (high - low))
        dry_tip = high**2 / ((high - middle) * (high - low))
    return np.select([low >= 0, high <= 0, middle >= 0], [0.0, 1.0, wet_tip], 1 - dry_tip)


def role_areas(hull: Hull, normal: ArrayLike, offset_m: float) -> dict[str, np.ndarray]:
    """For each role that floats the boat: its true, side, front and plan areas below the water."""
    found = {}
    for role in dict.fromkeys(part.role for part in hull.parts.listed):
        if len(corners := hull.surface_of(role)):
            wet = wet_share(corners @ np.asarray(normal, dtype=float) - offset_m)
            vectors = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
            found[role] = (
                wet @ np.c_[np.linalg.norm(vectors, axis=1), np.abs(vectors[:, [1, 0, 2]])]
            )
    return found
