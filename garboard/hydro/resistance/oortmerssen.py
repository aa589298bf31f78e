"""Van Oortmerssen's (1971) regression for tugs, trawlers and pilot boats.

It takes a heavy displacement hull's proportions, and gives its resistance up to Fn 0.5. The
coefficients are the same in three listings, with the sign that Molland, Turnock and Hudson (2011)
correct. No printed example was found.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.hydro.resistance.curve import (
    ResistanceCurve,
    checked_speeds,
    froude_number,
    outside,
    outside_form,
)
from garboard.hydro.resistance.displacement import DisplacementHull
from garboard.hydro.resistance.water import SEA, FrictionLine, Water

GREATEST_FROUDE = 0.5
TRIAL_ALLOWANCE = 0.00051  # the paper's, for roughness, steering, bilge keels and air together
# A row for each of c1 to c4, by the terms in `residuary_ratio`.
_COEFFICIENTS = np.array([
    (79.32134, -0.09287, -0.00209, -246.45896, 187.13664, -1.42893,
     0.11898, 0.15727, -0.00064, -2.52862, 0.50619, 1.62851),
    (6714.88397, 19.83, 2.66997, -19662.024, 14099.904, 137.33613,
     -13.36938, -4.49852, 0.021, 216.44923, -35.07602, -128.72535),
    (-908.44371, 2.52704, -0.35794, 755.1866, -48.93952, 9.86873,
     -0.77652, 3.7902, -0.01879, -9.24399, 1.28571, 250.6491),
    (3012.14549, 2.71437, 0.25521, -9198.8084, 6886.60416, -159.92694,
     16.23621, -0.82014, 0.00225, 236.3797, -44.1782, 207.2558),
])  # fmt: skip


def residuary_ratio(hull: DisplacementHull, froude: np.ndarray) -> np.ndarray:
    """Residuary resistance over weight. It can come out negative."""
    fineness = hull.length_m / hull.beam_m
    ratios = hull.lcb_pct, hull.cp, fineness, hull.entrance_deg * fineness, hull.beam_to_draft
    terms = [1, *(ratio**power for ratio in ratios for power in (1, 2)), hull.cm]
    c1, c2, c3, c4 = _COEFFICIENTS @ terms / 1000
    f, m = froude**-2.0, 0.14347 * hull.cp**-2.1976
    return c1 * np.exp(-m * f / 9) + np.exp(-m * f) * (c2 + c3 * np.sin(f) + c4 * np.cos(f))


def oortmerssen(
    hull: DisplacementHull,
    speeds_kn: ArrayLike,
    *,
    water: Water = SEA,
    roughness_allowance: float = TRIAL_ALLOWANCE,
    friction_line: FrictionLine = "ittc-57",
) -> ResistanceCurve:
    """Bare-hull resistance, with no form factor. `roughness_allowance` is listed as a part."""
    speeds, length = checked_speeds(speeds_kn), hull.length_m
    speed, froude = speeds * KNOT_M_S, froude_number(speeds, length)
    force = water.pressure_pa(speed) * hull.area_m2
    residuary = residuary_ratio(hull, froude) * water.density_kg_m3 * GRAVITY_M_S2 * hull.volume_m3
    parts = {
        "residuary_n": residuary,
        "friction_n": force * water.friction(speed, length, friction_line),
        "correlation_n": force * roughness_allowance,
    }
    limits = {
        **outside("Fn", froude, -math.inf, GREATEST_FROUDE),
        **outside_form("L/B", length / hull.beam_m, 3, 6.2),
        **outside_form("B/T", hull.beam_to_draft, 1.9, 4),
        **outside_form("Cp", hull.cp, 0.5, 0.725),
        **outside_form("Cm", hull.cm, 0.73, 0.97),
        **outside("LCB", hull.lcb_pct, -8, 2.8, " % of L forward of amidships"),
        **outside_form("half entrance", hull.entrance_deg, 10, 46, "°"),
    }
    curve = ResistanceCurve(speeds, parts, {"froude_number": froude}, limits)
    return curve.without_negative(residuary)
