"""Takes a hull and the user's seams, and gives its skin divided into plates, still in the round."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.core.phrases import place
from garboard.errors import HullError, assume, warn
from garboard.geometry.arrays import connected_groups
from garboard.geometry.hull import Hull
from garboard.geometry.parts.roles import PLATED
from garboard.geometry.plates.closures import Closure, closed_skin
from garboard.geometry.plates.creases import smooth_regions
from garboard.geometry.plates.spec import SHELL_ZONES, SeamSpec
from garboard.geometry.plates.split import split_triangles
from garboard.geometry.repair.triangle_set import TriangleSet

_SEAM_CHORDS = 48  # along a curved seam
_MOST_STRAKES = 14  # round one hull amidships: a mesh with more is a round bilge, coarsely faceted
_FACETED_CREASE_DEG = 50.0  # on such a mesh, only this sharp a fold is a true corner
_OFFCUT = 1e-4  # of the skin's area: 3 cm square on a dinghy, and 20 cm on the largest hull
_ONE_ZONE = 0.7  # of a plate's area must face down, or aside, for it to be bottom, or side


@dataclass(frozen=True, eq=False)
class Plating:
    """The skin's triangles, of which `skin.face` numbers each one's plate.

    For each plate, `zones` has its zone, and `assumed` whether it closes what was not drawn.
    """

    skin: TriangleSet
    zones: tuple[str, ...]
    assumed: np.ndarray
    centreline_y_m: float

    def cut(self, height: Callable[[np.ndarray], np.ndarray], which: np.ndarray) -> Plating:
        """With the plates of the mask `which` parted where `height(points)` changes sign."""
        skin = split_triangles(self.skin, height(self.skin.vertices))
        # A facet that lies in the cut itself goes to the side that it faces.
        above = height(skin.vertices)[skin.triangles].mean(axis=1)
        above = above + height(skin.centres + 1e-9 * skin.normals) - height(skin.centres) > 0
        label = 2 * skin.face + (above & which[skin.face])
        first, second = (skin.paired_edges // 3).T
        same = label[first] == label[second]
        plate = connected_groups(len(skin), first[same], second[same])
        parents = skin.face[np.unique(plate, return_index=True)[1]]
        zones = tuple(self.zones[parent] for parent in parents)
        return Plating(skin.on_faces(plate), zones, self.assumed[parents], self.centreline_y_m)

    def names(self) -> dict[int, str]:
        """Each plate's name by its number, in the order of a list of parts: "side 2 port"."""
        skin, groups = self.skin, defaultdict(list)
        for number, zone in enumerate(self.zones):
            own = skin.face == number
            x, y, z = np.average(skin.centres[own], axis=0, weights=skin.areas[own] + 1e-30)
            aside = y - self.centreline_y_m
            across = abs(aside) < 0.1 * np.ptp(skin.vertices[skin.triangles[own], 1]) + 1e-4
            side = "" if across else "port" if aside > 0 else "starboard"
            groups[zone, side].append((round(z + abs(aside), 2), x, number))
        order = ("bottom", "shell", "side", "transom", "deck", "superstructure", "recess")
        return {
            number: " ".join(filter(None, [zone, str(rank) * (len(groups[zone, side]) > 1), side]))
            for zone, side in sorted(groups, key=lambda key: (order.index(key[0]), key[1]))
            for rank, (*_, number) in enumerate(sorted(groups[zone, side]), start=1)
        }


def divide_skin(
    hull: Hull, seams: Sequence[SeamSpec], crease_deg: float, closures: Sequence[Closure] = ()
) -> Plating:
    """The canoe body's skin and `closures`, parted at folds of `crease_deg` and at the `seams`."""
    body = hull.canoe_body
    if not (body.has_role(*PLATED) & body.is_skin).any():
        raise HullError(f"{hull.name} has no shell to plate. Check it with `garboard inspect`.")
    skin = closed_skin(body, closures)
    roles = np.array([part.role for part in body.parts.listed])[body.parts.of_triangle][skin.face]
    role = np.unique(roles, return_inverse=True)[1]
    # A canoe body that was closed at its keel no longer knows the designer's surfaces.
    drawn = skin.face
    if body is not hull:
        centres = body.mesh.corners.mean(axis=1)[drawn]
        drawn = scipy.spatial.KDTree(hull.mesh.corners.mean(axis=1)).query(centres)[1]
    surface = hull.surface_index[drawn]
    region = smooth_regions(skin, role, surface, crease_deg, shallow=True)
    x, amidships = skin.vertices[skin.triangles, 0], body.parts.box_m[:, 0].mean()
    crossed = (x.min(axis=1) < amidships) & (x.max(axis=1) >= amidships) & (roles == "shell")
    strakes = len(np.unique(region[crossed])) / len(body.parts.demihulls)
    if hull.brep is None and strakes > _MOST_STRAKES:
        assume(
            f"The mesh has {strakes:.0f} facets round its midship section, and is taken as a round "
            "bilge. If they are chines, give the hull as surfaces or as a table of offsets."
        )
        region = smooth_regions(skin, role, 0 * surface, _FACETED_CREASE_DEG, shallow=False)
    kept = ~_offcuts(skin, region)
    skin, roles = skin.take(kept), roles[kept]
    region = np.unique(region[kept], return_inverse=True)[1]
    zones = tuple(_zone(skin, roles, region == number) for number in range(region.max() + 1))
    assumed = np.bincount(region, skin.areas * (0.5 - body.is_skin[skin.face])) > 0
    plating = Plating(skin.on_faces(region), zones, assumed, hull.centreline_y_m)
    for seam in seams:
        before, plating = len(plating.zones), _with_seam(plating, seam)
        if len(plating.zones) == before:
            key, value = next(iter(seam.model_dump(exclude_none=True, mode="json").items()))
            warn(
                f"The seam at {key} = {value} parts no plate. Check that it crosses the "
                f"{seam.on or 'hull'}, in metres and in the hull's own axes."
            )
    return plating


def _offcuts(skin: TriangleSet, region: np.ndarray) -> np.ndarray:
    """The triangles of regions that are too small to be plates, such as the foot of a fitting."""
    areas = np.bincount(region, skin.areas)
    small = areas < _OFFCUT * areas.sum()
    if small.any():
        largest = np.where(small, areas, -1).argmax()
        warn(
            f"Pieces of skin that are too small to be plates are left out: {small.sum()}, of "
            f"{1e4 * areas[small].sum():.0f} cm² in all. The largest is "
            f"near {place(skin.centres[region == largest].mean(axis=0))}. Fit them on the boat."
        )
    return small[region]


def _zone(skin: TriangleSet, roles: np.ndarray, own: np.ndarray) -> str:
    areas = skin.areas[own]
    role = str(max(np.unique(roles[own]), key=lambda each: areas @ (roles[own] == each)))
    if role != "shell":
        return role
    normals = skin.normals[own]
    down = areas @ (-normals[:, 2] > np.abs(normals[:, 1]) + 1e-6) / max(areas.sum(), 1e-30)
    return "bottom" if down > _ONE_ZONE else "side" if down < 1 - _ONE_ZONE else "shell"


def _with_seam(plating: Plating, seam: SeamSpec) -> Plating:
    wanted = SHELL_ZONES if seam.on == "shell" else (seam.on or "",)

    def cut(height: Callable[[np.ndarray], np.ndarray]) -> Plating:
        return plating.cut(height, np.isin(plating.zones, wanted) | (seam.on is None))

    if seam.x_m is not None:
        return cut(lambda points: points[:, 0] - seam.x_m)
    x, offsets = np.array([0.0]), np.array([seam.z_m if seam.y_m is None else seam.y_m])
    if curve := seam.profile_m or seam.plan_m:
        x, offsets = np.transpose(curve)
        if len(x) > 2:
            batten = scipy.interpolate.CubicSpline(x, offsets, bc_type="natural")
            x = np.linspace(x[0], x[-1], _SEAM_CHORDS + 1)
            offsets = batten(x)
        skin = plating.skin
        for station in x:  # a seam is straight within a triangle, so it needs vertices to turn at
            skin = split_triangles(skin, skin.vertices[:, 0] - station)
        plating = replace(plating, skin=skin)
    if seam.z_m is not None or seam.profile_m:
        return cut(lambda points: points[:, 2] - np.interp(points[:, 0], x, offsets))
    centre = plating.centreline_y_m
    plating = cut(lambda points: points[:, 1] - centre - np.interp(points[:, 0], x, offsets))
    return cut(lambda points: centre - points[:, 1] - np.interp(points[:, 0], x, offsets))
