"""What Savitsky's bare, calm-water hull leaves out. Each `with_` function adds to a curve."""

import math

import numpy as np

from garboard.core.quantities import UNITS
from garboard.core.units import GRAVITY_M_S2
from garboard.hydro.resistance.curve import ResistanceCurve, froude_number, outside
from garboard.hydro.resistance.planing import PlaningHull
from garboard.hydro.resistance.water import SEA, Water

AIR_KG_M3 = 1.225
AIR_DRAG_COEFFICIENT = 0.7
APPENDAGE_SHARE, APPENDAGE_GROWTH = 0.05, 0.005
WAVE_TRIM_FACTOR = 0.0043
PORPOISING_RANGE = 0.13, 0.30
PORPOISING_DEADRISE_DEG = 20.0
_FOOT_M, _LONG_TON_KG = UNITS["ft"].size, UNITS["long ton"].size
# At 0, 10 and 20° of deadrise: cubics in the root of half the lift coefficient.
_PORPOISING = (
    (-376.37, 329.74, -38.485, 1.3415),
    (-356.05, 314.36, -41.674, 3.5786),
    (-254.51, 239.65, -23.936, 3.0195),
)


def volume_froude_number(speed_kn: np.ndarray, mass_kg: float, water: Water = SEA) -> np.ndarray:
    """Fn∇: the Froude number on the cube root of the displaced volume."""
    return froude_number(speed_kn, (mass_kg / water.density_kg_m3) ** (1 / 3))


def with_spray(curve: ResistanceCurve, hull: PlaningHull, water: Water = SEA) -> ResistanceCurve:
    """Add whisker spray (Savitsky, DeLorme and Datla 2007). Spray thrown forward has no drag."""
    speed, beam = curve.speed_m_s, hull.chine_beam_m
    alpha = np.arctan2(np.pi * np.tan(np.radians(curve["trim_deg"])), 2 * hull.tan_deadrise)
    theta = 2 * alpha / hull.cos_deadrise
    length = beam / (4 * np.sin(2 * alpha) * hull.cos_deadrise)
    ratio = np.where(theta >= np.pi / 2, 0.0, np.cos(theta) * length / beam)
    reynolds = speed * length / water.viscosity_m2_s
    laminar, mixed = 1.328 / np.sqrt(reynolds), 0.074 / reynolds**0.2 - 4800 / reynolds
    cf = np.where(reynolds < 1.5e6, laminar, mixed)
    drag = water.pressure_pa(speed) * beam**2 * ratio * cf
    return curve.plus({"spray_n": drag}, {"spray_length_ratio": ratio})


def with_air(
    curve: ResistanceCurve, area_m2: float, drag_coefficient: float = AIR_DRAG_COEFFICIENT
) -> ResistanceCurve:
    """Add the drag of still air on the frontal area."""
    pressure = 0.5 * AIR_KG_M3 * curve.speed_m_s**2
    return curve.plus({"air_n": pressure * drag_coefficient * area_m2})


def with_hump(curve: ResistanceCurve, hull: PlaningHull, water: Water = SEA) -> ResistanceCurve:
    """Apply Blount and Fox's (1976) factor to the bare hull. It is level below Fn∇ = 1."""
    froude = volume_froude_number(curve.speed_kn, hull.mass_kg, water)
    r, past = hull.lcg_m / hull.chine_beam_m, np.maximum(froude, 1) - 0.85
    factor = 0.98 + 2 * r**1.45 * np.exp(-2 * past) - 3 * r * np.exp(-3 * past)
    share = hull.lcg_m / (hull.length_m or math.inf)
    return curve.plus(
        {"hump_n": (factor - 1) * (curve["pressure_n"] + curve["friction_n"])},
        {"hump_factor": factor},
        {
            **outside("hump factor: Fn∇", froude, 1, math.inf),
            **outside("hump factor: LCG/L", share, -math.inf, 0.46),
        },
    )


def with_appendages(
    curve: ResistanceCurve,
    mass_kg: float,
    water: Water = SEA,
    share: float = APPENDAGE_SHARE,
    growth: float = APPENDAGE_GROWTH,
) -> ResistanceCurve:
    """Add shafts, struts and rudders, as a share of the resistance so far. Unconfirmed."""
    froude = volume_froude_number(curve.speed_kn, mass_kg, water)
    return curve.plus({"appendages_n": curve.resistance_n * (share + growth * froude**2)})


def porpoising_trim_deg(lift_coefficient: np.ndarray, deadrise_deg: float) -> np.ndarray:
    """A fit to Savitsky's (1964) chart: the boat porpoises at any higher trim. NaN off the chart.

    The limit rises with deadrise, so a hull deeper than 20° is given the limit for 20°.
    """
    x = np.sqrt(lift_coefficient / 2)
    trims = [np.polyval(cubic, x) for cubic in _PORPOISING]
    limit = _quadratic(trims, min(deadrise_deg, PORPOISING_DEADRISE_DEG) / 10)
    return np.where((x >= PORPOISING_RANGE[0]) & (x <= PORPOISING_RANGE[1]), limit, np.nan)


def with_porpoising_limit(
    curve: ResistanceCurve, hull: PlaningHull, water: Water = SEA
) -> ResistanceCurve:
    """Add the trim above which the boat porpoises, as a detail."""
    lift = hull.weight_n / (water.pressure_pa(curve.speed_m_s) * hull.chine_beam_m**2)
    return curve.plus(details={"porpoising_trim_deg": porpoising_trim_deg(lift, hull.deadrise_deg)})


def with_waves(
    curve: ResistanceCurve,
    hull: PlaningHull,
    length_m: float,
    height_m: float,
    water: Water = SEA,
    trim_factor: float = WAVE_TRIM_FACTOR,
) -> ResistanceCurve:
    """Added resistance and mean impact acceleration in head seas (Savitsky and Brown 1976).

    `height_m` is the significant height. Outside 2 to 6 kn/√ft, the added resistance is held.
    """
    beam, beta, trim = hull.chine_beam_m, hull.deadrise_deg, curve["trim_deg"]
    h, slender, feet = height_m / beam, length_m / beam, length_m / _FOOT_M
    load, s = hull.mass_kg / (water.density_kg_m3 * beam**3), curve.speed_kn / math.sqrt(feet)
    cube_n = water.density_kg_m3 * GRAVITY_M_S2 * beam**3
    divisor = 1 + h * (0.12 * beta - 21 * load * (5.6 - slender) + 7.5 * (6 - slender))
    at_2_4_6 = [
        cube_n * (66e-6 * (h + 0.5) * slender**3 / load + trim_factor * (trim - 4)),
        hull.weight_n * 0.3 * h / (1 + 2 * h) * (1.76 - trim / 6 - 2 * hull.tan_deadrise**3),
        np.full(len(s), cube_n * 0.158 * h / divisor if divisor > 0 else np.nan),
    ]
    added = np.maximum(_quadratic(at_2_4_6, np.clip(s, 2, 6) / 2 - 1), 0)
    at_cg = 0.0104 * (h + 0.084) * trim / 4 * max(5 / 3 - beta / 30, 0) * s**2 * slender / load
    fullness = hull.mass_kg / _LONG_TON_KG / (0.01 * feet) ** 3
    return curve.plus(
        {"added_in_waves_n": added},
        {"impact_cg_g": at_cg, "impact_bow_g": at_cg * (1 + 3.8 * (slender - 2.25) / s)},
        {
            **outside("waves: speed", s, 2, 6, " kn/√ft"),
            **outside("waves: trim", trim, 3, 7, "°"),
            **outside("waves: deadrise", beta, 10, 30, "°"),
            **outside("waves: height", h, 0.2, 0.7, " beams"),
            **outside("waves: length", slender, 3, 5, " beams"),
            **outside("waves: displacement-length ratio", fullness, 100, 250),
        },
    )


def _quadratic(values: list[np.ndarray], at: float | np.ndarray) -> np.ndarray:
    """Through values at 0, 1 and 2."""
    a, b, c = values
    return a + at * (b - a) + at * (at - 1) / 2 * (a - 2 * b + c)
