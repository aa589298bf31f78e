"""The angles that describe a GZ curve: peak, vanishing stability, deck edge and downflooding."""

import math
from typing import Any

import numpy as np

from garboard.hydro.criteria.curve import RightingCurve
from garboard.hydro.curves import first_immersion
from garboard.hydro.edges import NamedPoints, deck_edge
from garboard.hydro.flotation import Flotation

USUAL_HEELS_DEG = np.r_[0:30:2.5, 30:181:5]


def characteristic_angles(
    flotation: Flotation, openings: NamedPoints, side: int, trim: float | None
) -> dict[str, Any]:
    """The peak, range, area and immersion angles towards starboard (1) or port (-1), by key.

    They come from a curve of their own, so that they do not depend on the heels that were asked
    for. `trim` is in degrees; None is free.
    """

    def through(heels: np.ndarray) -> RightingCurve:
        return RightingCurve.through(heels, side * flotation.curve(side * heels, trim).gz_m)

    rough = through(USUAL_HEELS_DEG)
    near = np.add.outer([rough.peak(rough.range_deg)[0], rough.range_deg], np.r_[-4:4.1:0.5])
    curve = through(np.unique(np.r_[USUAL_HEELS_DEG, near.clip(0, 180).ravel()]))
    peak_deg, peak_m = curve.peak(curve.range_deg)
    flooding, index = math.inf, 0
    if openings.names:
        flooding, index = first_immersion(flotation, openings.at_m, side, trim)
    return {
        "gz_max_m": peak_m,
        "gz_max_at_deg": peak_deg,
        "vanishing_deg": curve.vanishing_deg,
        "area_m_deg": curve.positive_area_m_deg,
        "deck_edge_deg": first_immersion(flotation, deck_edge(flotation.hull), side, trim)[0],
        "downflooding_deg": flooding,
        "downflooding_through": openings.names[index] if math.isfinite(flooding) else None,
    }
