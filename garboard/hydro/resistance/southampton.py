"""The Southampton series: slender round-bilge hulls with a transom, alone and in pairs.

It takes one hull's slenderness and the spacing, and gives resistance with the interference between
the hulls. The fits are those of Molland, Turnock and Hudson, Ship Resistance and Propulsion (2011),
equations 10.58 to 10.64 [confirmed against the measurements of Molland, Wellicome and Couser 1994].
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.libraries import scipy
from garboard.core.units import KNOT_M_S
from garboard.hydro.resistance.curve import (
    Limits,
    ResistanceCurve,
    checked_speeds,
    froude_number,
    outside,
    outside_form,
)
from garboard.hydro.resistance.displacement import DisplacementHull
from garboard.hydro.resistance.water import SEA, FrictionLine, Water

FORM_FACTOR_ONE, FORM_FACTOR_TWO = 2.76, 3.03
SLENDERNESS_RANGE = 6.3, 9.5
BEAM_TO_DRAFT_RANGE = 1.5, 2.5
SPACINGS = 0.2, 0.3, 0.4, 0.5  # between centrelines, over the length
# The series has one block coefficient, 0.40. A hull within 0.05 of it is taken as kin [derived].
_BLOCK_RANGE = 0.35, 0.45
# The widest pair tested still interferes. By this spacing none is taken to be left [derived].
_FREE_SPACING = 1.0
_MODEL_LENGTH_M, _MODEL_WATER = 1.6, Water(999.1, 1.1386e-6)
# Fn; then a and n of a M^n for 1000 CR, and for τ at each of SPACINGS. The rows from Fn 0.4 are
# published. Those below are the same law fitted to seven of the hulls, and are model-computed.
_FITS = np.array([
    (0.2, 20.82, -1.134, 0.1873, 0.963, 0.8401, 0.217, 0.1127, 1.188, 0.1655, 1.005),
    (0.25, 15.72, -0.875, 1.119, 0.082, 0.4099, 0.558, 0.556, 0.403, 0.7479, 0.232),
    (0.3, 26.12, -1.052, 0.8684, 0.227, 1.02, 0.12, 0.8112, 0.23, 0.6254, 0.314),
    (0.35, 82.3, -1.561, 1.356, 0.029, 0.9496, 0.155, 0.4386, 0.503, 0.3525, 0.589),
    (0.4, 152, -1.76, 1.862, -0.15, 0.941, 0.17, 0.73, 0.28, 0.645, 0.32),
    (0.5, 2225, -3, 1.489, 0.04, 1.598, -0.05, 0.856, 0.2, 0.485, 0.45),
    (0.6, 1702, -2.96, 2.987, -0.34, 1.042, 0.09, 0.599, 0.34, 0.555, 0.36),
    (0.7, 896, -2.76, 0.559, 0.4, 0.545, 0.39, 0.456, 0.47, 0.518, 0.41),
    (0.8, 533, -2.58, 0.244, 0.76, 0.338, 0.61, 0.368, 0.57, 0.426, 0.51),
    (0.9, 273, -2.31, 0.183, 0.89, 0.3, 0.67, 0.352, 0.6, 0.414, 0.52),
    (1, 122, -1.96, 0.18, 0.9, 0.393, 0.55, 0.541, 0.4, 0.533, 0.39),
])  # fmt: skip


def form_factor(slenderness: float, constant: float) -> float:
    """1 + k of a transom hull, from its length over the cube root of its volume."""
    return max(constant * slenderness**-0.4, 1.0)


def interference_factor(slenderness: float, spacing_ratio: float, froude: np.ndarray) -> np.ndarray:
    """τ: the residuary resistance of a hull in a pair, over that of the hull alone.

    `spacing_ratio` is between centrelines, over the length. Beyond the series' slenderness, speeds
    or closest spacing, the value at its edge is held.
    """
    held = np.clip(slenderness, *SLENDERNESS_RANGE)
    at_rows = [
        np.interp(spacing_ratio, [*SPACINGS, _FREE_SPACING], [*(row[3::2] * held ** row[4::2]), 1])
        for row in _FITS
    ]
    return _between_rows(np.array(at_rows), froude)


def _between_rows(values: np.ndarray, froude: np.ndarray) -> np.ndarray:
    """A monotone cubic, since straight lines cut off the hump. It is level beyond the table."""
    rows = _FITS[:, 0]
    return scipy.interpolate.PchipInterpolator(rows, values)(np.clip(froude, rows[0], rows[-1]))


def spacing_limits(spacing_ratio: float) -> Limits:
    """A flag for hulls that lie closer than any pair that was tested."""
    return outside_form("spacing/L", spacing_ratio, SPACINGS[0], math.inf)


def southampton(
    hull: DisplacementHull,
    speeds_kn: ArrayLike,
    *,
    spacing_m: float | None = None,
    water: Water = SEA,
    roughness_allowance: float = 0.0,
    friction_line: FrictionLine = "ittc-57",
) -> ResistanceCurve:
    """The resistance of one `hull`, or of a pair with their centrelines `spacing_m` apart.

    Beyond the series' speeds, the coefficient at its end is held, and flagged.
    """
    speeds, length, slenderness = checked_speeds(speeds_kn), hull.length_m, hull.slenderness
    speed, froude = speeds * KNOT_M_S, froude_number(speeds, length)
    count = 2 if spacing_m else 1
    cr = _between_rows(_FITS[:, 1] * slenderness ** _FITS[:, 2], froude) / 1000
    cf = water.friction(speed, length, friction_line)
    # CR was found on the model with no form factor, so it holds form drag at the model's scale.
    model_speed = speed * math.sqrt(_MODEL_LENGTH_M / length)
    model_cf = _MODEL_WATER.friction(model_speed, _MODEL_LENGTH_M, friction_line)
    k = form_factor(slenderness, FORM_FACTOR_TWO if spacing_m else FORM_FACTOR_ONE) - 1
    force = water.pressure_pa(speed) * count * hull.area_m2
    parts = {
        "residuary_n": force * (cr - k * (model_cf - cf)),
        "friction_n": force * (cf + roughness_allowance),
    }
    details = {"froude_number": froude, "residuary_coefficient": cr}
    limits = {
        **outside("Fn", froude, _FITS[0, 0], _FITS[-1, 0]),
        **outside_form("L/∇^⅓", slenderness, *SLENDERNESS_RANGE),
        **outside_form("L/B", length / hull.beam_m, 7, 15),
        **outside_form("B/T", hull.beam_to_draft, *BEAM_TO_DRAFT_RANGE),
        **outside("Cb", hull.cb, *_BLOCK_RANGE),
        "no immersed transom": hull.transom_area_m2 == 0,
    }
    if spacing_m:
        details["interference_factor"] = interference_factor(
            slenderness, spacing_m / length, froude
        )
        parts["interference_n"] = force * cr * (details["interference_factor"] - 1)
        limits |= spacing_limits(spacing_m / length)
    curve = ResistanceCurve(speeds, parts, details, limits)
    return curve.without_negative(parts["residuary_n"] + parts.get("interference_n", 0))
