"""The beam and deadrise at one section's chine, or at what stands in for it on a round bilge."""

import math
from dataclasses import dataclass

import numpy as np

_TANGENT_DEG = 50  # a line at this slope touches a round bilge about where water would leave it
_STEEP_V = 0.25  # of the waterline's half-breadth: if it touches further in, that is the keel
_FLAT_DEG = 5.0  # a chine flat rises by less
_WIDEST_FLAT = 0.25  # of the half-breadth


@dataclass(frozen=True)
class Chine:
    """The beam over the chines, their height above the water, and the deadrise of the bottom.

    `is_knuckle` is False where the turn of a round bilge stands in for a chine.
    """

    beam_m: float
    z_m: float
    deadrise_deg: float
    is_knuckle: bool


def measure_chine(segments: np.ndarray, line_yz: np.ndarray | None) -> Chine | None:
    """The chine of one section of a canoe body; None if the section is dry.

    `segments` are (y0, z0, y1, z1) rows, with y from the hull's centreline and water at z = 0.
    `line_yz` is where the hull's chine crosses the section, if it has one.
    """
    side = segments[segments[:, ::2].max(axis=1) > 0]
    points = side.reshape(-1, 2)
    y0, z0, y1, z1 = side[(side[:, 1] < 0) & (side[:, 3] >= 0)].T
    if not len(y0):
        return None
    bottom_m, points = float(points[:, 1].min()), points[points[:, 0] > 0]
    if line_yz is not None:
        corner = points[np.hypot(*(points - line_yz).T).argmin()]
        inner_y, inner_z = _inside_flat(side, corner, bottom_m)
    else:
        waterline_y = float((y0 - z0 * (y1 - y0) / (z1 - z0)).max())
        slope = math.radians(_TANGENT_DEG)
        corner = points[(points @ [math.sin(slope), -math.cos(slope)]).argmax()]
        if corner[0] < _STEEP_V * waterline_y:
            corner = np.array([waterline_y, 0.0])
        inner_y, inner_z = corner
    deadrise = max(_slope_deg(inner_y, inner_z - bottom_m), 0.0)
    return Chine(2 * float(corner[0]), float(corner[1]), deadrise, line_yz is not None)


def _slope_deg(run: float, rise: float) -> float:
    return math.degrees(math.atan2(rise, run))


def _step_down(side: np.ndarray, point: np.ndarray) -> np.ndarray:
    """The next vertex towards the keel."""
    near, far = side[:, 2:], side[:, :2]
    apart = np.hypot(*(near - point).T)
    apart[np.hypot(*(far - point).T) < 1e-9] = np.inf
    return far[apart.argmin()]


def _inside_flat(side: np.ndarray, corner: np.ndarray, bottom_m: float) -> np.ndarray:
    """The inner edge of a chine flat, which takes no part in the deadrise."""
    flat_deg = min(_FLAT_DEG, _slope_deg(corner[0], corner[1] - bottom_m) / 2)
    point = corner
    for _ in side:
        inner = _step_down(side, point)
        if inner[0] < (1 - _WIDEST_FLAT) * corner[0] or _slope_deg(*(point - inner)) >= flat_deg:
            break
        point = inner
    return point
