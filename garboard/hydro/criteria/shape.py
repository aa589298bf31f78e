"""What the criteria measure from a hull's shape. The slow parts are kept for each mesh."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from garboard.core.libraries import scipy
from garboard.errors import assume, warn
from garboard.geometry.areas import boat_profile, outline
from garboard.geometry.breadths import Sections, cell_centres
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.repair.recesses import COCKPIT_LID
from garboard.geometry.slices import slice_segments
from garboard.hydro.criteria.formulas.weather import RollingForm
from garboard.hydro.criteria.spec import StabilitySpec, WindageSpec
from garboard.hydro.criteria.spec_types import Outline

Plane = tuple[np.ndarray, float]  # the water lies where normal · p < offset

_STATIONS = 40
_SHARP_SHARE = 0.5  # of LH: a shorter chine leaves most of the bilge round
# One typed windage serves every condition, so it may fall this far short of the lightest's.
_WINDAGE_SHARE = 0.75
# As shares of LH, how far an outline may reach past the hull's box: a bowsprit, and a mast.
_PAST_THE_ENDS, _ALOFT = 0.5, 2.0


def amidships_m(hull: Hull) -> float:
    """The x of the middle of the hull's length."""
    aft, fwd = hull.parts.box_m[:, 0].tolist()
    return (aft + fwd) / 2


@lru_cache(maxsize=8)
def sheer_amidships_z_m(hull: Hull) -> float:
    """The z of the sheer amidships."""
    return hull.parts.sheer_z_m(amidships_m(hull))


def water_z_m(hull: Hull, plane: Plane, x_m: float) -> float:
    """The z of the waterplane on the centreline, at this x."""
    (nx, ny, nz), offset = plane
    return float((offset - nx * x_m - ny * hull.centreline_y_m) / nz)


def mid_waterline_x_m(plane: Plane, aft_m: float, fwd_m: float) -> float:
    """The hull's x midway between a waterline's ends, which are along the trimmed waterplane."""
    (nx, _, nz), offset = plane
    return float((aft_m + fwd_m) / 2 * nz + offset * nx)


def freeboard_m(hull: Hull, plane: Plane) -> float:
    """FM, the height of the sheer above the water amidships. It is never quite zero."""
    return max(sheer_amidships_z_m(hull) - water_z_m(hull, plane, amidships_m(hull)), 1e-3)


class Windage(NamedTuple):
    """The side area above the water, its centre's height, and the underwater profile's depth."""

    area_m2: float
    height_m: float
    lateral_depth_m: float


def windage(hull: Hull, plane: Plane, typed: WindageSpec | None) -> Windage:
    """The boat from abeam. Its underwater profile is the hull's own, whatever is typed.

    Typed figures replace the measured, but never give less area or moment than what is drawn.
    """
    outlines = _outlines(hull, typed.profiles_m) if typed else []
    above, below = boat_profile(hull, *plane, outlines)
    if any(z < water_z_m(hull, plane, x) for points in outlines for x, z in points.tolist()):
        below = boat_profile(hull, *plane).below
    if not (typed and (typed.area_m2 or typed.height_m)):
        return Windage(above.area_m2, above.height_m, -below.height_m)
    drawn = boat_profile(hull, *plane).above
    area, height = typed.area_m2 or above.area_m2, typed.height_m or above.height_m
    moment = drawn.area_m2 * drawn.height_m
    if area < _WINDAGE_SHARE * drawn.area_m2 or area * height < _WINDAGE_SHARE**2 * moment:
        warn(
            "windage.area_m2 or windage.height_m is less than the hull alone shows to the wind, "
            "so the hull's is taken. Give the whole side area, and its centre above the water."
        )
    area = max(area, drawn.area_m2)
    return Windage(area, max(height, moment / area), -below.height_m)


def _outlines(hull: Hull, typed: Sequence[Outline]) -> list[np.ndarray]:
    """The typed outlines. One that crosses itself would lose area, so its convex hull is taken."""
    (low, high), length = hull.mesh.bounds[:, ::2], hull.length_hull_m
    low, high = low - _PAST_THE_ENDS * length, high + length * np.array([_PAST_THE_ENDS, _ALOFT])
    found = []
    for number, corners in enumerate(typed):
        points, key = np.array(corners), f"windage.profiles_m[{number}]"
        if (points < low).any() or (points > high).any():
            warn(f"{key} is not on the boat. Give each [x, z] in metres, in the hull's own axes.")
        if _crosses_itself(corners):
            warn(
                f"{key} crosses itself, so the least convex outline round it is taken. Give its "
                "corners in order round the edge."
            )
            points = points[scipy.spatial.ConvexHull(points, qhull_options="QJ").vertices]
        found.append(points)
    return found


@lru_cache(maxsize=256)
def _crosses_itself(corners: Outline) -> bool:
    starts = np.array(corners) @ (1, 1j)
    edges = np.roll(starts, -1) - starts
    # Which side of edge i the corner j lies on; then whether edge j has an end on each side.
    side = (edges.conj()[:, None] * (starts - starts[:, None])).imag
    straddles = side * np.roll(side, -1, axis=1) < -1e-12
    return bool((straddles & straddles.T).any())


def rolling_form(hull: Hull, plane: Plane, cog_z_m: float, spec: StabilitySpec) -> RollingForm:
    """The canoe body at this waterline, with the bilge and keels that damp its roll.

    `spec` may name the bilge, and add keels that are not drawn.
    """
    canoe, parts = hull.canoe_body, hull.parts
    cut = canoe.tree.cut(*plane)
    (aft, fwd), (starboard, port) = cut.u_range, cut.v_range
    middle = mid_waterline_x_m(plane, aft, fwd)
    level = water_z_m(hull, plane, middle)
    draft = max(level - extent_at(canoe.mesh, 1, middle)[0], 1e-3)
    chines = [line.sharp_x_m for line in parts.lines if line.kind == "chine"]
    sharp = any(x is not None and np.ptp(x) >= _SHARP_SHARE * hull.length_hull_m for x in chines)
    if spec.bilge is None:
        assume(f"The bilge is {'sharp' if sharp else 'round'}, as drawn (stability.bilge).")
    return RollingForm(
        length_waterline_m=fwd - aft,
        beam_m=hull.beam_hull_m,
        draft_m=draft,
        block_coefficient=cut.volume / max((fwd - aft) * (port - starboard) * draft, 1e-9),
        g_above_water_m=cog_z_m - level,
        sharp_bilge=spec.bilge == "sharp" if spec.bilge else sharp,
        keel_area_m2=spec.bilge_keel_area_m2
        + sum(f.area_m2 for f in parts.foils if f.role in ("keel", "skeg")),
    )


def covered_recess_m3(hull: Hull) -> float:
    """The volume of the drawn recesses that were given a lid."""
    outfit, mesh = hull.parts.outfit, hull.mesh
    lids = np.array([each.name == COCKPIT_LID for each in hull.surfaces])[hull.surface_index]
    if outfit is None or not lids.any():
        return 0.0

    def under(surface: Mesh, chosen: np.ndarray) -> float:
        heights = surface.corners[chosen, :, 2].mean(axis=1) - mesh.bounds[0, 2]
        return abs(float(heights @ surface.area_vectors[chosen, 2]))

    soles = hull.parts.with_role(["recess"])[outfit.part]
    return max(under(mesh, lids) - under(outfit.mesh, soles), 0.0)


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
    aft, fwd = float(x0.min()), float(x0.max())
    margin = 1e-6 * (fwd - aft)
    x_m = min(max(x_m, aft + margin), fwd - margin)
    hit = (x0 <= x_m) != (x1 <= x_m)
    values = v0[hit] + (x_m - x0[hit]) / (x1[hit] - x0[hit]) * (v1[hit] - v0[hit])
    return (float(values.min()), float(values.max())) if hit.any() else (np.nan, np.nan)
