"""The span, chords and thickness of a keel, skeg, board or rudder."""

import numpy as np

from garboard.geometry.parts.model import Foil
from garboard.geometry.repair.rays import cast_rays, ray_places
from garboard.geometry.repair.triangle_set import TriangleSet

_RAYS = 160
_LONG_KEEL = 3.0  # length over span
_CANTED = 0.996  # cosine: a foil that leans by over 5° is measured in its own plane


def measure_foil(role: str, surface: TriangleSet) -> Foil | None:
    """Measure what shows of one foil, by rays through its thickness; None if they all miss."""
    normals = surface.normals[:, 1:]
    across = np.linalg.eigh((normals.T * surface.areas) @ normals)[1][:, -1]
    is_canted = role != "bulb" and 0.5 < abs(across[0]) < _CANTED
    cos, sin = across * np.sign(across[0]) if is_canted else (1.0, 0.0)
    turn = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
    flat = surface.moved(surface.vertices @ turn.T)
    hits = cast_rays(flat, 1, _RAYS)
    if not len(hits.ray):
        return None
    thickness = hits.grid(hits.first, hits.at[hits.last, 1] - hits.at[hits.first, 1])
    solid, thickness = ~np.isnan(thickness), np.nan_to_num(thickness)
    z, x = (ray_places(flat.bounds[:, axis], _RAYS, k) for k, axis in enumerate((2, 0)))
    dx, dz = flat.extent[[0, 2]] / _RAYS
    chords, span = solid.sum(axis=1) * dx, float(solid.sum(axis=0).max() * dz)
    # A long keel's root slopes, so its chords are taken at a depth below that.
    if flat.extent[0] > _LONG_KEEL * span:
        depths = solid.sum(axis=0)
        chords = (depths >= np.arange(depths.max(), 0, -1)[:, None]).sum(axis=1) * dx
    levels = np.flatnonzero(chords)
    low, middle, high = (levels[int(share * len(levels))] for share in (0.25, 0.5, 0.75))
    # The chords at a quarter and three quarters of the span, carried on to tip and root.
    tip, root = 1.5 * chords[low] - 0.5 * chords[high], 1.5 * chords[high] - 0.5 * chords[low]
    weights = thickness + 1e-12 * solid
    y = float(flat.middle[1])
    centre = [weights.sum(axis=0) @ x / weights.sum(), y, weights.sum(axis=1) @ z / weights.sum()]
    rim = surface.vertices[surface.ends(surface.open_edges)].reshape(-1, 3)
    rim = (
        rim[rim[:, 2] >= min(surface.middle[2], rim[:, 2].max())]
        if len(rim)
        else surface.bounds[1:]
    )
    return Foil(
        role=role,
        span_m=span,
        root_chord_m=float(np.clip(root, dx, flat.extent[0])),
        tip_chord_m=float(np.clip(tip, 0, flat.extent[0])),
        mean_chord_m=float(solid.sum() * dx * dz / span),
        thickness_m=float(thickness.max()),
        thickness_ratio=float(
            thickness[int(np.median(np.nonzero(solid)[0]))].max() / chords[middle]
        ),
        area_m2=float(solid.sum() * dx * dz),
        volume_m3=float(thickness.sum() * dx * dz),
        root_m=(rim.min(axis=0) + rim.max(axis=0)) / 2,
        centre_m=centre @ turn,
        tip_z_m=float(surface.bounds[0, 2]),
    )
