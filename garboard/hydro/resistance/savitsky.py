"""Savitsky's (1964) planing equations, with Savitsky and Brown's (1976) trim flaps.

Range: 0.6 <= Cv <= 13 (bottom velocity from Cv = 1), trim 2 to 15°, wetted length up to 4 beams,
and a prismatic bottom with wet chines. Trim and deadrise are in degrees in the power laws.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import KNOT_M_S
from garboard.hydro.resistance.curve import (
    PLANING_BEAM_FROUDE,
    Limits,
    ResistanceCurve,
    checked_speeds,
    froude_number,
    outside,
)
from garboard.hydro.resistance.planing import ROUGHNESS_ALLOWANCE, PlaningHull
from garboard.hydro.resistance.roots import find_roots
from garboard.hydro.resistance.water import SEA, FrictionLine, Water

BottomVelocity = Literal["deadrise", "flat-plate", "boat"]
_GREATEST_TRIM_DEG = 30.0


@dataclass(frozen=True)
class Flaps:
    """Trim flaps (Savitsky and Brown 1976). `span_ratio` is the span of all over the chine beam."""

    chord_m: float
    span_ratio: float
    angle_deg: float

    def lift_n(self, beam_m: float, pressure_pa: np.ndarray) -> np.ndarray:
        """The lift that the flaps add, at this dynamic pressure."""
        return 0.046 * self.chord_m * self.angle_deg * self.span_ratio * beam_m * pressure_pa

    def drag_n(self, lift_n: np.ndarray, trim_deg: np.ndarray) -> np.ndarray:
        """The drag that goes with that lift."""
        return 0.0052 * lift_n * (trim_deg + self.angle_deg)

    def centre_m(self, beam_m: float) -> float:
        """Where the lift acts, forward of the transom. Most is on the hull ahead of the flap."""
        return 0.6 * beam_m + self.chord_m * (1 - self.span_ratio)


_NO_FLAPS = Flaps(0.0, 0.0, 0.0)


def flat_plate_lift(lift_coefficient: np.ndarray, deadrise_deg: float) -> np.ndarray:
    """CL0 from CLβ = CL0 - 0.0065 β CL0^0.6. Newton's method descends a convex curve to it."""
    k = 0.0065 * deadrise_deg
    cl0 = 2 * lift_coefficient + (2 * k) ** 2.5
    for _ in range(7):
        loss = k * cl0**0.6
        cl0 = cl0 - (cl0 - loss - lift_coefficient) / (1 - 0.6 * loss / cl0)
    return cl0


def trim_for_lift(cl0: np.ndarray, ratio: np.ndarray, cv: np.ndarray) -> np.ndarray:
    """The trim in degrees that gives the lift CL0. `ratio` is the mean wetted length in beams."""
    return (cl0 / (np.sqrt(ratio) * (0.012 + 0.0055 * (ratio / cv) ** 2))) ** (1 / 1.1)


def pressure_centre(ratio: np.ndarray, cv: np.ndarray) -> np.ndarray:
    """The centre of pressure, in beams forward of the transom."""
    return ratio * (0.75 - 1 / (5.21 * (cv / ratio) ** 2 + 2.39))


def savitsky(
    hull: PlaningHull,
    speeds_kn: ArrayLike,
    *,
    short: bool = False,
    water: Water = SEA,
    roughness_allowance: float = ROUGHNESS_ALLOWANCE,
    friction_line: FrictionLine = "ittc-57",
    bottom_velocity: BottomVelocity = "deadrise",
    spray_length_ratio: float = 0.0,
    flaps: Flaps | None = None,
    thrust_lift: bool = False,
) -> ResistanceCurve:
    """Trim and bare-hull resistance. In the `short` form, all forces pass through G.

    `spray_length_ratio` is added to the wetted length in beams, for friction only. The textbook
    gives the bottom the whole weight. With `thrust_lift`, the vertical parts of thrust and friction
    count too, and the resistance is the level part of the thrust.
    """
    speeds = checked_speeds(speeds_kn)
    run = _Run(
        hull,
        speeds,
        water,
        roughness_allowance,
        friction_line,
        bottom_velocity,
        spray_length_ratio,
        flaps or _NO_FLAPS,
    )
    with np.errstate(invalid="ignore", divide="ignore"):
        lift = run.load_n
        state = run.settle(lift, short)
        for _ in range(6 if thrust_lift else 0):
            lift = run.lift_with_thrust(state)
            state = run.settle(lift, short)
        return run.curve(state, lift, thrust_lift)


@dataclass(frozen=True)
class _State:
    cl0: np.ndarray
    ratio: np.ndarray
    trim_deg: np.ndarray
    velocity_m_s: np.ndarray
    cf: np.ndarray
    area_m2: np.ndarray
    friction_n: np.ndarray


@dataclass
class _Run:
    hull: PlaningHull
    speeds_kn: np.ndarray
    water: Water
    roughness: float
    line: FrictionLine
    bottom_velocity: BottomVelocity
    spray_ratio: float
    flaps: Flaps

    def __post_init__(self) -> None:
        self.beam = self.hull.chine_beam_m
        self.speed = self.speeds_kn * KNOT_M_S
        self.cv = froude_number(self.speeds_kn, self.beam)
        self.pressure = self.water.pressure_pa(self.speed)
        self.flap_lift_n = self.flaps.lift_n(self.beam, self.pressure)
        self.flap_moment = self.flap_lift_n * (self.hull.lcg_m - self.flaps.centre_m(self.beam))
        self.load_n = self.hull.weight_n - self.flap_lift_n

    def settle(self, lift_n: np.ndarray, short: bool) -> _State:
        """At a given lift the wetted length fixes the trim, so it is the only unknown."""
        lift = np.where(lift_n > 0, lift_n, np.nan)
        cl0 = flat_plate_lift(lift / (self.pressure * self.beam**2), self.hull.deadrise_deg)
        centre = (self.hull.lcg_m + self.flap_moment / self.load_n) / self.beam
        centre = np.where(centre > 0, centre, np.nan)
        ratio = find_roots(lambda r: pressure_centre(r, self.cv) - centre, centre, 3.1 * centre)
        if not short:
            ratio = find_roots(lambda r: self._moment(self._state(cl0, r)), ratio / 4, ratio * 3)
        upright = trim_for_lift(cl0, ratio, self.cv) < _GREATEST_TRIM_DEG
        return self._state(cl0, np.where(upright, ratio, np.nan))

    def _state(self, cl0: np.ndarray, ratio: np.ndarray) -> _State:
        trim = np.minimum(trim_for_lift(cl0, ratio, self.cv), _GREATEST_TRIM_DEG)
        velocity = self.speed
        if self.bottom_velocity != "boat":
            dynamic = 0.012 * np.sqrt(ratio) * trim**1.1
            if self.bottom_velocity == "deadrise":
                dynamic = dynamic - 0.0065 * self.hull.deadrise_deg * dynamic**0.6
            slowed = 1 - dynamic / (ratio * np.cos(np.radians(trim)))
            velocity = self.speed * np.sqrt(np.maximum(slowed, 0))
        length = (ratio + self.spray_ratio) * self.beam
        area = length * self.beam / self.hull.cos_deadrise
        cf = self.water.friction(velocity, length, self.line)
        friction = self.water.pressure_pa(velocity) * area * (cf + self.roughness)
        return _State(cl0, ratio, trim, velocity, cf, area, friction)

    def _moment(self, state: _State) -> np.ndarray:
        """Bow down, about G."""
        hull, trim = self.hull, np.radians(state.trim_deg)
        sin, f = np.sin(trim), hull.thrust_below_cg_m
        a = hull.height_of_cg_m() - self.beam / 4 * hull.tan_deadrise
        c = hull.lcg_m - self.beam * pressure_centre(state.ratio, self.cv)
        normal = (1 - sin * np.sin(trim + math.radians(hull.thrust_angle_deg))) / np.cos(trim)
        return self.load_n * (normal * c - f * sin) + state.friction_n * (a - f) + self.flap_moment

    def lift_with_thrust(self, state: _State) -> np.ndarray:
        trim = np.radians(state.trim_deg)
        slope = np.tan(trim + math.radians(self.hull.thrust_angle_deg))
        drag = state.friction_n * np.cos(trim) + self.flaps.drag_n(self.flap_lift_n, state.trim_deg)
        carried = self.load_n + state.friction_n * np.sin(trim) - drag * slope
        return carried / (1 + np.tan(trim) * slope)

    def curve(self, state: _State, lift_n: np.ndarray, thrust_lift: bool) -> ResistanceCurve:
        trim, mean = np.radians(state.trim_deg), state.ratio * self.beam
        spread = self.beam * self.hull.tan_deadrise / (2 * np.pi * np.tan(trim))
        level = np.cos(trim) if thrust_lift else 1 / np.cos(trim)
        parts = {"pressure_n": lift_n * np.tan(trim), "friction_n": state.friction_n * level}
        details = {
            "trim_deg": state.trim_deg,
            "beam_froude_number": self.cv,
            "lift_coefficient": lift_n / (self.pressure * self.beam**2),
            "flat_plate_lift_coefficient": state.cl0,
            "wetted_length_ratio": state.ratio,
            "wetted_keel_m": mean + spread,
            "wetted_chine_m": np.maximum(mean - spread, 0),
            "transom_draft_m": (mean + spread) * np.sin(trim),
            "wetted_bottom_m2": state.area_m2,
            "bottom_velocity_m_s": state.velocity_m_s,
            "friction_coefficient": state.cf,
        }
        limits: Limits = {
            **outside(
                "Cv", self.cv, PLANING_BEAM_FROUDE if self.bottom_velocity == "boat" else 1, 13
            ),
            **outside("trim", state.trim_deg, 2, 15, "°"),
            **outside("wetted length", state.ratio, -math.inf, 4, " beams"),
            **outside("deadrise", self.hull.deadrise_deg, -math.inf, 30, "°"),
            **self.hull.keel_limit(mean + spread),
            "chines dry": mean < spread,
        }
        curve = ResistanceCurve(self.speeds_kn, parts, details, limits)
        if self.flaps is _NO_FLAPS:
            return curve
        return curve.plus(
            {"flap_drag_n": self.flaps.drag_n(self.flap_lift_n, state.trim_deg)},
            {"flap_lift_n": self.flap_lift_n},
            {
                "flap chord above 10 % of the wetted length": self.flaps.chord_m > 0.1 * mean,
                **outside("flap angle", self.flaps.angle_deg, -math.inf, 15, "°"),
                **outside("flaps: Cv", self.cv, 2, 7),
            },
        )
