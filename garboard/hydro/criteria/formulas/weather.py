"""The severe wind and rolling criterion of the IMO Intact Stability Code 2008, part A, 2.3.

The formulas and tables are second-hand: several public programs agree on them, and the Code prints
them as pictures that were not seen.
"""

import math
from typing import NamedTuple

import numpy as np

from garboard.errors import warn

_X1 = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5),
    (1.0, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.82, 0.80),
)
_X2 = (0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.0)
_K = (0, 1, 1.5, 2, 2.5, 3, 3.5, 4), (1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)
_S = (6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)
_SHARP_BILGE_K = 0.7
# The ships from which the tables were drawn.
_MOST_BEAM_RATIO, _HEIGHT_RATIOS, _LONGEST_PERIOD_S = 3.5, (-0.3, 0.5), 20.0
STEADY_HEEL_DEG, DECK_EDGE_SHARE, GUST_FACTOR, LAST_HEEL_DEG = 16.0, 0.8, 1.5, 50.0


class RollingForm(NamedTuple):
    """What sets the roll. `draft_m` is the mean moulded draught, and `g_above_water_m` is OG."""

    length_waterline_m: float
    beam_m: float
    draft_m: float
    block_coefficient: float
    g_above_water_m: float
    sharp_bilge: bool
    keel_area_m2: float


class Roll(NamedTuple):
    """The roll to windward, φ1, and the Code's factors in it."""

    roll_deg: float
    roll_period_s: float
    x1: float
    x2: float
    k: float
    r: float
    s: float


def roll_to_windward(form: RollingForm, gm_m: float) -> Roll:
    """φ1 = 109 k X1 X2 √(r s). It warns of a boat outside the range of the tables."""
    beam_ratio, height_ratio = form.beam_m / form.draft_m, form.g_above_water_m / form.draft_m
    c = 0.373 + 0.023 * beam_ratio - 0.043 * form.length_waterline_m / 100
    period = 2 * c * form.beam_m / math.sqrt(gm_m) if gm_m > 0 else math.inf
    keels = 100 * form.keel_area_m2 / (form.length_waterline_m * form.beam_m)
    k = _SHARP_BILGE_K if form.sharp_bilge else float(np.interp(keels, *_K))
    x1, x2 = float(np.interp(beam_ratio, *_X1)), float(np.interp(form.block_coefficient, *_X2))
    # A G far under the water would make r vanish, so it stops at the end of the Code's range.
    r, s = 0.73 + 0.6 * max(height_ratio, _HEIGHT_RATIOS[0]), float(np.interp(period, *_S))
    outside = {
        "B/d is 3.5 or more": beam_ratio >= _MOST_BEAM_RATIO,
        "KG/d − 1 is outside −0.3 to 0.5": not _HEIGHT_RATIOS[0]
        <= height_ratio
        <= _HEIGHT_RATIOS[1],
        "the roll period is 20 s or more": period >= _LONGEST_PERIOD_S,
    }
    if reasons := [reason for reason, holds in outside.items() if holds]:
        warn(
            "The boat lies outside the tables of the IMO weather criterion, as "
            f"{' and '.join(reasons)}. Confirm its roll by model test, or with the authority."
        )
    return Roll(109 * k * x1 * x2 * math.sqrt(r * s), period, x1, x2, k, r, s)


def steady_heel_limit_deg(deck_edge_deg: float, most_deg: float = STEADY_HEEL_DEG) -> float:
    """The lesser of 16° and 80 % of the heel that immerses the deck edge."""
    return min(most_deg, DECK_EDGE_SHARE * deck_edge_deg)
