"""When openings reach the water, from their heights along a curve."""

import math
from typing import NamedTuple

import numpy as np


class FloodingAngles(NamedTuple):
    """φD, φDA, and the lesser of φDC and φDH. Each is inf if it is not reached."""

    downflooding_deg: float
    downflooding_area_deg: float
    hatch_deg: float


def immersion_deg(heel_deg: np.ndarray, heights_m: np.ndarray) -> np.ndarray:
    """For each column of heights, the first heel from upright at which it is under water."""
    leeward = heel_deg >= 0
    heels, heights = heel_deg[leeward], heights_m[leeward]
    wet, columns = heights <= 0, np.arange(heights.shape[1])
    if not np.count_nonzero(wet):
        return np.full(len(columns), np.inf)
    after = wet.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    dry, fall = heights[before, columns], heights[before, columns] - heights[after, columns]
    share = np.divide(dry, fall, out=np.zeros_like(dry), where=after > 0)
    return np.where(wet.any(axis=0), heels[before] + share * (heels[after] - heels[before]), np.inf)


def flooding_angles(
    immersed_deg: np.ndarray, areas_cm2: np.ndarray, is_hatch: np.ndarray, limit_cm2: float
) -> FloodingAngles:
    """The standard's angles, from the heel at which each opening is immersed.

    Where no opening is marked as the main hatch or cockpit, any may be.
    """
    if np.isinf(immersed_deg).all():  # as on most curves of the offset-load test
        return FloodingAngles(math.inf, math.inf, math.inf)
    order = immersed_deg.argsort()
    enough = immersed_deg[order][areas_cm2[order].cumsum() >= limit_cm2]
    hatches = immersed_deg[is_hatch] if is_hatch.any() else immersed_deg
    return FloodingAngles(
        *(float(a.min(initial=math.inf)) for a in (immersed_deg, enough, hatches))
    )
