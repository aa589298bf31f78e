"""A Royce-type planing method, reconstructed: Royce's (1994) charts were not available.

Dynamic lift follows Vorus's (1996) impact theory, through model-computed section constants, and
hydrostatic lift is that of the prism under still water. The frame is from Lukacic (2023).
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import KNOT_M_S
from garboard.hydro.resistance.curve import ResistanceCurve, checked_speeds, froude_number, outside
from garboard.hydro.resistance.planing import ROUGHNESS_ALLOWANCE, PlaningHull
from garboard.hydro.resistance.roots import find_roots
from garboard.hydro.resistance.water import SEA, FrictionLine, Water

_TRIMS_DEG = 0.3, 15.0
_DRAFTS = 1e-4, 3.0  # of the keel at the transom, in beams
_FLATTEST_DEG = 0.5  # a flat section has no dry-chine phase
# Deadrise, wetting factor, K, and the chines-wet power law's A and p.
_SECTIONS = np.array([
    (5, 1.5125, 6.473, 1.185, 0.578),
    (10, 1.4599, 5.605, 1.077, 0.592),
    (15, 1.4134, 4.949, 0.970, 0.608),
    (20, 1.3730, 4.446, 0.873, 0.623),
    (25, 1.3381, 4.062, 0.784, 0.638),
    (30, 1.3082, 3.773, 0.705, 0.653),
    (35, 1.2825, 3.563, 0.636, 0.667),
    (40, 1.2603, 3.420, 0.576, 0.681),
])  # fmt: skip


class Wedge:
    """A prism's lift and moment about the transom, over q B² and q B³. Draught is in beams."""

    def __init__(self, deadrise_deg: float) -> None:
        deadrise, *columns = _SECTIONS.T
        self.wetting, k, self._a, self._p = (np.interp(deadrise_deg, deadrise, c) for c in columns)
        self._tan = math.tan(math.radians(max(deadrise_deg, _FLATTEST_DEG)))
        self._slam = k / self._tan**2
        self.chine_wets = self._tan / self.wetting  # at this depth, in half beams

    def _phases(self, draft: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Depth with dry chines and with wet, in half beams, and the chine's own draught."""
        dry = np.minimum(2 * draft, self.chine_wets)
        return dry, 2 * draft - dry, np.maximum(draft - self._tan / 2, 0)

    def lifts(
        self, draft: np.ndarray, tan_trim: np.ndarray, cv: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The dynamic and the hydrostatic lift. `cv` is the Froude number on the beam."""
        dry, wet, sunk = self._phases(draft)
        dynamic = (self._slam * dry**2 / 2 + self._a * wet**self._p) * tan_trim / 2
        return dynamic, 2 * (draft**3 - sunk**3) / (3 * self._tan * tan_trim * cv**2)

    def moment(self, draft: np.ndarray, tan_trim: np.ndarray, cv: np.ndarray) -> np.ndarray:
        """The moment of both lifts about the transom."""
        (dry, wet, sunk), power = self._phases(draft), self._p + 1
        dynamic = self._slam * dry**2 * (dry / 6 + wet / 2) + self._a * wet**power / power
        return dynamic / 4 + (draft**4 - sunk**4) / (6 * self._tan * (tan_trim * cv) ** 2)

    def wetted(self, draft: np.ndarray, tan_trim: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Mean wetted length and greatest wetted breadth, in beams."""
        dry, wet, _ = self._phases(draft)
        return (dry + 2 * wet) / (4 * tan_trim), dry / self.chine_wets


def required_coefficients(
    hull: PlaningHull, trim_rad: np.ndarray, friction_n: np.ndarray, force_n: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The lift and moment that balance weight, thrust and friction. `force_n` is q B²."""
    weight, beam, vcg = hull.weight_n, hull.chine_beam_m, hull.height_of_cg_m()
    shaft, sin, cos = math.radians(hull.thrust_angle_deg), np.sin(trim_rad), np.cos(trim_rad)
    below_keel = hull.lcg_m * math.tan(shaft) + hull.thrust_below_cg_m / math.cos(shaft) - vcg
    push = friction_n + weight * sin
    lift = weight - push * np.sin(trim_rad + shaft) / math.cos(shaft) + friction_n * sin
    moment = (
        weight * (cos * hull.lcg_m - sin * vcg)
        - push * below_keel
        - friction_n * beam / 4 * hull.tan_deadrise
    )
    return lift / force_n, moment * cos / (force_n * beam)


def royce(
    hull: PlaningHull,
    speeds_kn: ArrayLike,
    *,
    water: Water = SEA,
    roughness_allowance: float = ROUGHNESS_ALLOWANCE,
    friction_line: FrictionLine = "schoenherr",
) -> ResistanceCurve:
    """Trim, draught and bare-hull resistance, with chines dry or wet."""
    speeds = checked_speeds(speeds_kn)
    wedge, beam, speed = Wedge(hull.deadrise_deg), hull.chine_beam_m, speeds * KNOT_M_S
    cv, force = froude_number(speeds, beam), water.pressure_pa(speed) * beam**2
    ones = np.ones_like(speeds)

    def friction(draft: np.ndarray, trim: np.ndarray) -> np.ndarray:
        length, breadth = wedge.wetted(draft, np.tan(trim))
        cf = water.friction(speed, length * beam, friction_line) + roughness_allowance
        return cf * force * length * breadth / hull.cos_deadrise

    def draft_at(trim: np.ndarray) -> np.ndarray:
        def excess_lift(draft: np.ndarray) -> np.ndarray:
            needed = required_coefficients(hull, trim, friction(draft, trim), force)[0]
            return np.add(*wedge.lifts(draft, np.tan(trim), cv)) - needed

        return find_roots(excess_lift, _DRAFTS[0] * ones, _DRAFTS[1] * ones, 1e-11)

    def excess_moment(trim: np.ndarray) -> np.ndarray:
        draft = draft_at(trim)
        needed = required_coefficients(hull, trim, friction(draft, trim), force)[1]
        return wedge.moment(draft, np.tan(trim), cv) - needed

    low, high = (math.radians(end) * ones for end in _TRIMS_DEG)
    trim = find_roots(excess_moment, low, high, 1e-7)
    draft, tan = draft_at(trim), np.tan(trim)
    dynamic, static = wedge.lifts(draft, tan, cv)
    share, keel = 100 * static / (dynamic + static), draft * beam / tan
    return ResistanceCurve(
        speeds,
        {"pressure_n": hull.weight_n * tan, "friction_n": friction(draft, trim) / np.cos(trim)},
        {
            "trim_deg": np.degrees(trim),
            "beam_froude_number": cv,
            "chines_wet": np.where(np.isnan(draft), np.nan, 2 * draft > wedge.chine_wets),
            "transom_draft_m": draft * beam,
            "wetted_length_ratio": wedge.wetted(draft, tan)[0],
            "wetted_keel_m": keel,
            "hydrostatic_lift_pct": share,
        },
        {
            **outside("hydrostatic lift", share, -math.inf, 30, " %"),
            **outside("deadrise", hull.deadrise_deg, 5, 40, "°"),
            **hull.keel_limit(keel),
        },
    )
