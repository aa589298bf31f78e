"""Holtrop and Mennen's (1982) regression for displacement hulls, and Holtrop's (1984) revision.

It takes a hull's proportions, transom and bulb, and gives each component of its resistance. The
symbols are the papers' [confirmed: each paper's example, within 0.1 %].
"""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.errors import InputError
from garboard.hydro.resistance.curve import (
    ResistanceCurve,
    checked_speeds,
    froude_number,
    outside,
    outside_form,
)
from garboard.hydro.resistance.displacement import DisplacementHull
from garboard.hydro.resistance.water import SEA, FrictionLine, Water

Edition = Literal[1982, 1984]
APPENDAGE_FACTOR = 1.5  # 1 + k2, the papers' figure for a skeg or a rudder
LEAST_BEAM_TO_DRAFT = 2.1
HUMP_FROUDE = 0.40, 0.55  # the 1984 method has a straight line between these
_HIGHEST_BULB = 0.6  # of the forward draught: the bulb's term has a pole at two thirds


def form_factor(hull: DisplacementHull, edition: Edition = 1984) -> float:
    """1 + k1: the viscous resistance of the bare hull, over a flat plate's."""
    _refuse_undefined(hull)
    length, cp, depth = hull.length_m, hull.cp, hull.draft_m / hull.length_m
    if edition == 1984:
        shape = (hull.beam_m / length) ** 1.06806 * depth**0.46106 * (1 - cp) ** -0.604247
        shape *= (length / hull.run_m) ** 0.121563 * hull.slenderness ** (3 * 0.36486)
        return 0.93 + 0.487118 * (1 + 0.011 * hull.stern_shape) * shape
    c12 = depth**0.2228446 if depth > 0.05 else 48.2 * max(depth - 0.02, 0) ** 2.078 + 0.479948
    shape = (hull.beam_m / hull.run_m) ** 0.92497 * (0.95 - cp) ** -0.521448
    shape *= max(1 - cp + 0.0225 * hull.lcb_pct, 0) ** 0.6906
    return max((1 + 0.003 * hull.stern_shape) * (0.93 + c12 * shape), 1.0)


def correlation_allowance(hull: DisplacementHull) -> float:
    """CA, which takes a model's resistance to a new ship's on trial."""
    length = hull.length_m
    shallow = 0.04 - min(_forward_draft_m(hull) / length, 0.04)
    ballast = 0.003 * math.sqrt(length / 7.5) * hull.cb**4 * _bulb_factor(hull) * shallow
    return 0.006 * (length + 100) ** -0.16 - 0.00205 + ballast


def wave_ratio(hull: DisplacementHull, froude: np.ndarray, edition: Edition) -> np.ndarray:
    """Wave resistance over weight."""
    length, beam, draft, cp = hull.length_m, hull.beam_m, hull.draft_m, hull.cp
    breadth, slenderness = beam / length, hull.slenderness
    c7 = breadth if breadth <= 0.25 else 0.5 - 0.0625 / breadth
    c7 = 0.229577 * breadth**0.33333 if breadth < 0.11 else c7
    c1 = 2223105 * c7**3.78613 * (draft / beam) ** 1.07961 * (90 - hull.entrance_deg) ** -1.37565
    c5 = 1 - 0.8 * min((hull.transom_area_m2 or 0) / (beam * draft * hull.cm), 1)
    c15 = min(0, -1.69385 + max(slenderness - 8, 0) / 2.36)
    c16 = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3 if cp < 0.8 else 1.73014 - 0.7067 * cp
    m1 = 0.0140407 * length / draft - 1.75254 / slenderness - 4.79323 * breadth - c16
    if m1 >= 0:
        raise InputError(
            f"Holtrop's wave resistance grows without limit at a length of {length / draft:.0f} "
            "draughts. Check particulars.draft_m, or set another resistance.method."
        )
    wavelength = 1.446 * cp - 0.03 * min(1 / breadth, 12)

    def ratio(scale: float, decay: float, fn: np.ndarray | float) -> np.ndarray:
        if edition == 1982:
            humps = c15 * cp**2 * np.exp(-0.1 / fn**2)
        else:
            humps = 0.4 * c15 * np.exp(-0.034 * fn**-3.29)
        exponent = decay * fn**-0.9 + humps * np.cos(wavelength / fn**2)
        return scale * _bulb_factor(hull) * c5 * np.exp(exponent)

    if edition == 1982:
        return ratio(c1, m1, froude)
    c17 = 6919.3 * hull.cm**-1.3346 * slenderness ** (-3 * 2.00977) * (1 / breadth - 2) ** 1.40692
    m3 = -7.2035 * breadth**0.326869 * (draft / beam) ** 0.605375
    low, high = HUMP_FROUDE
    slow, fast = ratio(c1, m1, np.minimum(froude, low)), ratio(c17, m3, np.maximum(froude, high))
    return slow + np.clip((froude - low) / (high - low), 0, 1) * (fast - slow)


def holtrop(
    hull: DisplacementHull,
    speeds_kn: ArrayLike,
    *,
    edition: Edition = 1984,
    appendage_area_m2: float = 0.0,
    appendage_factor: float = APPENDAGE_FACTOR,
    least_beam_to_draft: float = LEAST_BEAM_TO_DRAFT,
    water: Water = SEA,
    roughness_allowance: float | None = None,
    friction_line: FrictionLine = "ittc-57",
) -> ResistanceCurve:
    """Every component of one hull's resistance.

    `appendage_factor` is 1 + k2 on `appendage_area_m2`. A `roughness_allowance` replaces the
    method's own correlation allowance: give 0 to compare with a towing tank. A hull with a B/T
    under `least_beam_to_draft` is flagged.
    """
    speeds, length = checked_speeds(speeds_kn), hull.length_m
    speed, froude = speeds * KNOT_M_S, froude_number(speeds, length)
    pressure, cf = water.pressure_pa(speed), water.friction(speed, length, friction_line)
    factor, weight_n_m3 = form_factor(hull, edition), water.density_kg_m3 * GRAVITY_M_S2
    allowance = correlation_allowance(hull) if roughness_allowance is None else roughness_allowance
    parts = {
        "wave_resistance_n": wave_ratio(hull, froude, edition) * weight_n_m3 * hull.volume_m3,
        "friction_n": pressure * hull.area_m2 * cf,
        "form_n": pressure * hull.area_m2 * cf * (factor - 1),
        "correlation_n": pressure * (hull.area_m2 + appendage_area_m2) * allowance,
    }
    if appendage_area_m2:
        parts["appendage_friction_n"] = pressure * appendage_area_m2 * cf * appendage_factor
    if area := hull.transom_area_m2:
        depth = area / (hull.beam_m * (1 + hull.waterplane_coefficient()))
        wet = np.maximum(1 - 0.2 * speed / math.sqrt(2 * GRAVITY_M_S2 * depth), 0)
        parts["transom_n"] = 0.2 * pressure * area * wet
    if hull.bulb_area_m2:
        parts["bulb_n"] = weight_n_m3 * _bulb_drag_m3(hull, speed)
    # Molland, Turnock and Hudson (2011), table 10.2, give Fn 0.45 for the data of 1982. The rest
    # are a commercial manual's limits, quoted second-hand.
    limits = {
        **outside("Fn", froude, -math.inf, 0.8 if edition == 1984 else 0.45),
        **outside_form("Cp", hull.cp, 0.55, 0.85),
        **outside_form("L/B", length / hull.beam_m, 3.9, 15),
        **outside_form("B/T", hull.beam_to_draft, least_beam_to_draft, 4),
    }
    # It reads up to 63 % under the Delft yachts there: its fast hulls all had transoms [derived].
    limits["no immersed transom above Fn 0.4"] = (froude > HUMP_FROUDE[0] + 1e-9) & (not area)
    if edition == 1984:
        on_line = (froude > HUMP_FROUDE[0] + 1e-9) & (froude < HUMP_FROUDE[1] - 1e-9)
        limits["a straight line cuts off the hump from Fn 0.4 to 0.55"] = on_line
    details = {"froude_number": froude, "form_factor": np.full(len(speeds), factor)}
    return ResistanceCurve(speeds, parts, details, limits)


def _refuse_undefined(hull: DisplacementHull) -> None:
    fineness = hull.length_m / hull.beam_m
    if not (fineness > 2 and 0.3 < hull.cp < 0.95 and hull.entrance_deg < 90):
        raise InputError(
            f"Holtrop's formulas fail at L/B = {fineness:.3g} and Cp = {hull.cp:.3g}: they need "
            "L/B above 2, Cp from 0.3 to 0.95 and a pointed bow. Check [particulars], or set "
            "another resistance.method."
        )


def _forward_draft_m(hull: DisplacementHull) -> float:
    return hull.forward_draft_m or hull.draft_m


def _bulb_depth_m(hull: DisplacementHull) -> float:
    """Of the bulb's centre, below the water."""
    draft = _forward_draft_m(hull)
    return draft - min(hull.bulb_height_m, _HIGHEST_BULB * draft)


def _bulb_factor(hull: DisplacementHull) -> float:
    """c2: the share of the wave resistance that a bulb leaves."""
    area = hull.bulb_area_m2
    reach = 0.31 * math.sqrt(area) + _bulb_depth_m(hull)
    return math.exp(-1.89 * math.sqrt(0.56 * area**1.5 / (hull.beam_m * hull.draft_m * reach)))


def _bulb_drag_m3(hull: DisplacementHull, speed_m_s: np.ndarray) -> np.ndarray:
    """The drag of a bulb near the surface, over the water's weight density."""
    size, depth = math.sqrt(hull.bulb_area_m2), _bulb_depth_m(hull)
    emergence = 0.56 * size / (1.5 * depth - 0.5 * _forward_draft_m(hull))
    cover = max(depth - 0.25 * size, 0)
    froude = speed_m_s / np.sqrt(GRAVITY_M_S2 * cover + 0.15 * speed_m_s**2)
    return 0.11 * math.exp(-3 / emergence**2) * froude**3 * size**3 / (1 + froude**2)
