"""The chine of one section, or what stands in for it on a round bilge."""

import math
from dataclasses import dataclass

import numpy as np

_TANGENT_DEG = 50
_KNUCKLE_DEG = 25


@dataclass(frozen=True)
class Chine:
    """The beam over the chines, their height above the water, and the deadrise of the bottom.

    `is_knuckle` is False where the turn of a round bilge stands in for a chine.
    """

    beam_m: float
    z_m: float
    deadrise_deg: float
    is_knuckle: bool


def find_chine(segments: np.ndarray, bottom_m: float, root_m: float) -> Chine | None:
    """The chine of one section.

    `segments` are (y0, z0, y1, z1) rows, with y from the hull's centreline and water at z = 0.

    The chine is where a line at 50° to the horizontal touches the section from outside. That is
    the knuckle of a hard chine, and the turn of a round bilge. What is below `root_m` is a keel.
    """
    side = segments[(segments[:, ::2].max(axis=1) > 0) & (segments[:, 1::2].max(axis=1) > root_m)]
    points = side.reshape(-1, 2)
    points = points[(points[:, 1] >= root_m) & (points[:, 0] > 0)]
    y0, z0, y1, z1 = side[(side[:, 1] < 0) & (side[:, 3] >= 0)].T
    if not len(points) or not len(y0):
        return None
    waterline_y = float((y0 - z0 * (y1 - y0) / (z1 - z0)).max())
    slope = math.radians(_TANGENT_DEG)
    corner = points[(points @ [math.sin(slope), -math.cos(slope)]).argmax()]
    if corner[0] < 0.25 * waterline_y:  # a V steeper than the tangent
        return Chine(2 * waterline_y, 0.0, _slope_deg(waterline_y, -bottom_m), False)
    y, z = corner.tolist()
    reach = 0.01 * y
    bottom, topside = (_walk(side, corner, reach, way) for way in (-1, 1))
    turn = _slope_deg(*(topside - corner)) - _slope_deg(*(corner - bottom))
    is_knuckle = turn > _KNUCKLE_DEG
    inner_y, inner_z = _inside_flat(side, corner, bottom_m) if is_knuckle else corner
    return Chine(2 * y, z, max(_slope_deg(inner_y, inner_z - bottom_m), 0.0), is_knuckle)


def _slope_deg(run: float, rise: float) -> float:
    return math.degrees(math.atan2(rise, run))


def _step(side: np.ndarray, point: np.ndarray, way: int) -> np.ndarray:
    """The next vertex up the section (`way` 1) or down it (-1)."""
    near, far = (side[:, :2], side[:, 2:])[::way]
    apart = np.hypot(*(near - point).T)
    apart[np.hypot(*(far - point).T) < 1e-9] = np.inf
    return far[apart.argmin()]


def _walk(side: np.ndarray, start: np.ndarray, reach_m: float, way: int) -> np.ndarray:
    """The first vertex beyond `reach_m`, so that a tight fillet counts as a knuckle."""
    point = start
    for _ in side:
        point = _step(side, point, way)
        if math.dist(point, start) >= reach_m:
            break
    return point


def _inside_flat(side: np.ndarray, corner: np.ndarray, bottom_m: float) -> np.ndarray:
    """The inner edge of a chine flat, which takes no part in the deadrise."""
    flat_deg = min(5.0, _slope_deg(corner[0], corner[1] - bottom_m) / 2)
    point = corner
    for _ in side:
        inner = _step(side, point, -1)
        if inner[0] < 0.75 * corner[0] or _slope_deg(*(point - inner)) >= flat_deg:
            break
        point = inner
    return point
