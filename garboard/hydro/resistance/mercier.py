"""Mercier and Savitsky's (1973) regression for transom-stern craft below planing, Fn∇ 1 to 2."""

import math
from dataclasses import asdict, dataclass

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.hydro.resistance.additions import volume_froude_number
from garboard.hydro.resistance.curve import (
    ResistanceCurve,
    checked_speeds,
    outside,
    outside_form,
    require_positive,
)
from garboard.hydro.resistance.planing import ROUGHNESS_ALLOWANCE
from garboard.hydro.resistance.water import SEA, FrictionLine, Water

FROUDE_NUMBERS = np.linspace(1, 2, 11)
_REFERENCE_VOLUME_M3 = 45359.237 / SEA.density_kg_m3  # 100,000 lb
# A row for each Fn∇. One of two listings has +0.20152 in the last row, against all its
# neighbours; the other bears out the sign here.
_COEFFICIENTS = np.array([
    (0.06473, -0.4868, -0.0103, -0.0649, 0, 0.10628, 0.9731,
     -0.00272, 0.01089, 0, -1.40962, 0.29136, 0.02971, -0.0015),
    (0.10776, -0.88787, -0.01634, -0.13444, 0, 0.18186, 1.8308,
     -0.00389, 0.01467, 0, -2.46696, 0.47305, 0.05877, -0.00356),
    (0.09483, -0.6372, -0.0154, -0.1358, -0.16046, 0.16803, 1.55972,
     -0.00309, 0.03481, 0, -2.15556, 1.02992, 0.05198, -0.00303),
    (0.03475, 0, -0.00978, -0.05097, -0.2188, 0.10434, 0.4351,
     -0.00198, 0.04113, 0, -0.92663, 1.06392, 0.02209, -0.00105),
    (0.03031, 0, -0.00664, -0.0554, -0.19359, 0.09612, 0.5182,
     -0.00215, 0.03901, 0, -0.95276, 0.97757, 0.02413, -0.0014),
    (0.03163, 0, 0, -0.10543, -0.2054, 0.06007, 0.5823,
     -0.00372, 0.04794, 0.08317, -0.70895, 1.19737, 0, 0),
    (0.03194, 0, 0, -0.08599, -0.19442, 0.06191, 0.52049,
     -0.0036, 0.04436, 0.07366, -0.72057, 1.18119, 0, 0),
    (0.04343, 0, 0, -0.13289, -0.18062, 0.05487, 0.78195,
     -0.00332, 0.04187, 0.12147, -0.95929, 1.01562, 0, 0),
    (0.05036, 0, 0, -0.15597, -0.17813, 0.05099, 0.92859,
     -0.00308, 0.04111, 0.14928, -1.12178, 0.93144, 0, 0),
    (0.05612, 0, 0, -0.18661, -0.18288, 0.04744, 1.18569,
     -0.00244, 0.04124, 0.1809, -1.38644, 0.78414, 0, 0),
    (0.05967, 0, 0, -0.19758, -0.20152, 0.04645, 1.30026,
     -0.00212, 0.04343, 0.19769, -1.55127, 0.78282, 0, 0),
])  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class TransomHull:
    """A hull as the regression takes it.

    `transom_ratio` is the immersed transom's area over that of the largest section.

    With no `wetted_area_m2`, the method's own estimate is made from `draft_m`.
    """

    mass_kg: float
    length_waterline_m: float
    beam_m: float
    draft_m: float
    half_entrance_deg: float
    transom_ratio: float
    wetted_area_m2: float | None = None

    def __post_init__(self) -> None:
        require_positive(**{k: v for k, v in asdict(self).items() if k != "transom_ratio"})


def reference_resistance_ratios(hull: TransomHull, volume_m3: float) -> np.ndarray:
    """Resistance over weight for a craft of 100,000 lb, at each of `FROUDE_NUMBERS`."""
    x, z = volume_m3 ** (1 / 3) / hull.length_waterline_m, volume_m3 / hull.beam_m**3
    u, w = math.sqrt(2 * hull.half_entrance_deg), hull.transom_ratio
    terms = [1, x, u, w, x * z, x * u, x * w, z * u, z * w, w**2]
    return _COEFFICIENTS @ [*terms, x * w**2, z * x**2, u * w**2, w * u**2]


def mercier_savitsky(
    hull: TransomHull,
    speeds_kn: ArrayLike,
    *,
    water: Water = SEA,
    roughness_allowance: float = ROUGHNESS_ALLOWANCE,
    friction_line: FrictionLine = "schoenherr",
) -> ResistanceCurve:
    """Bare-hull resistance. The table is not extrapolated: beyond it there is no solution."""
    speeds = checked_speeds(speeds_kn)
    speed, length = speeds * KNOT_M_S, hull.length_waterline_m
    volume = hull.mass_kg / water.density_kg_m3
    froude = volume_froude_number(speeds, hull.mass_kg, water)
    ratio = np.interp(froude, FROUDE_NUMBERS, reference_resistance_ratios(hull, volume))
    # Half a step of the table beyond each end is allowed, flagged, at the end's own value.
    ratio[(np.abs(froude - 1.5) > 0.55) | (ratio <= 0)] = np.nan
    flatness = hull.beam_m / hull.draft_m
    estimate = 2.262 * math.sqrt(length * volume) * (1 + 0.046 * flatness + 0.00287 * flatness**2)
    force = water.pressure_pa(speed) * (hull.wetted_area_m2 or estimate)
    scale = (_REFERENCE_VOLUME_M3 / volume) ** (1 / 3)
    reference_cf = SEA.friction(speed * math.sqrt(scale), length * scale, friction_line)
    residuary = ratio * hull.mass_kg * GRAVITY_M_S2 - force * reference_cf
    friction = force * (water.friction(speed, length, friction_line) + roughness_allowance)
    curve = ResistanceCurve(
        speeds,
        {"residuary_n": residuary, "friction_n": friction},
        {"volume_froude_number": froude},
        {
            **outside("Fn∇", froude, 1, 2),
            "no immersed transom": not hull.transom_ratio,
            # The span of the 118 models, from Series 64 to Series 62 [recalled, unconfirmed].
            **outside_form("L/∇^⅓", length / volume ** (1 / 3), 3.07, 12.4),
            **outside_form("L/B", length / hull.beam_m, 2, 18.3),
            **outside_form("B/T", flatness, 1.7, 9.8),
            **outside_form("half entrance", hull.half_entrance_deg, 3.7, 59, "°"),
        },
    )
    return curve.without_negative(residuary)
