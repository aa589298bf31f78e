"""What the criteria measure from a hull's shape. The slow parts are kept for each mesh."""

from functools import lru_cache

import numpy as np

from garboard.geometry.areas import outline
from garboard.geometry.breadths import Sections, cell_centres
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.slices import slice_segments

_STATIONS = 40


def hull_spacing_m(hull: Hull, waterline_z_m: float) -> float:
    """Between the centres of buoyancy of the outer hulls; zero for a monohull.

    A trimaran's float that is clear of the water counts at its own centreline.
    """
    demihulls = hull.parts.demihulls
    if len(demihulls) < 2 or any(
        d.roof_z_m is not None and d.roof_z_m < waterline_z_m for d in demihulls
    ):
        return 0.0
    wet, centres = _sections(hull.canoe_body.mesh).below(waterline_z_m), []
    for outer in (demihulls[0], demihulls[-1]):
        y0, z0, y1, z1 = wet.between(
            (outer.y_range_m[0] - 1e-6, outer.y_range_m[1] + 1e-6)
        ).segments.T
        area, moment = (z1 - z0) @ (y0 + y1) / 2, (z1 - z0) @ (y0**2 + y0 * y1 + y1**2) / 6
        centres.append(moment / area if area > 1e-9 else outer.y_m)
    return float(centres[1] - centres[0])


@lru_cache(maxsize=8)
def _sections(mesh: Mesh) -> Sections:
    return Sections.cut(mesh.corners, cell_centres(mesh.bounds[0, 0], mesh.bounds[1, 0], _STATIONS))


def added_waterline_beams_m(mesh: Mesh, normal: np.ndarray, offset_m: float) -> float:
    """The greatest waterline beams of all hulls, added."""
    spans = np.sort(slice_segments(mesh, normal, offset_m)[0][:, :, 1], axis=1)
    starts, stops = spans[spans[:, 0].argsort()].T
    reached = np.maximum.accumulate(stops)
    return float(reached[-1] - starts[0] - np.maximum(starts[1:] - reached[:-1], 0).sum())


@lru_cache(maxsize=8)
def _outline_edges(mesh: Mesh, axis: int) -> np.ndarray:
    return np.vstack([np.hstack([loop[:-1], loop[1:]]) for loop in outline(mesh, axis)]).T


def extent_at(mesh: Mesh, axis: int, x_m: float) -> tuple[float, float]:
    """The least and greatest y (seen along axis 2) or z (along axis 1) of the hull at one x."""
    x0, v0, x1, v1 = _outline_edges(mesh, axis)
    margin = 1e-6 * (x0.max() - x0.min())
    x_m = min(max(x_m, x0.min() + margin), x0.max() - margin)
    hit = (x0 <= x_m) != (x1 <= x_m)
    values = v0[hit] + (x_m - x0[hit]) / (x1[hit] - x0[hit]) * (v1[hit] - v0[hit])
    return (float(values.min()), float(values.max())) if hit.any() else (np.nan, np.nan)
