"""A propeller on an engine, behind a hull: how hard each works at any speed.

It takes the boat's effective power, and gives revolutions, torque and brake power. The engine gives
its rated torque at any revolutions up to its rated ones [derived].
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import KNOT_M_S, SEA_WATER_KG_M3
from garboard.hydro.propeller import cavitation
from garboard.hydro.propeller.open_water import Propeller, Values
from garboard.hydro.resistance.propulsion import GEAR_EFFICIENCY

# The higher end of the range for tugs in Molland, Turnock and Hudson (2011), table 8.2.
BOLLARD_THRUST_DEDUCTION = 0.07
_LEAST_ADVANCE_M_S = 1e-4  # stands for the bollard, where J is 0 whatever the revolutions


@dataclass(frozen=True, kw_only=True)
class Installation:
    """All that a propeller is fitted to. `rated_kw` is one engine's, on one of `shafts`.

    `margin` is added to the resistance. With no `shaft_depth_m`, the tips just touch the surface.
    """

    rated_kw: float
    rated_rpm: float
    wake: float
    thrust_deduction: float
    shafts: int = 1
    shaft_depth_m: float | None = None
    gear_efficiency: float = GEAR_EFFICIENCY
    rotative_efficiency: float = 1.0
    margin: float = 0.0
    keller_constant: float = cavitation.KELLER_SINGLE
    burrill_line: cavitation.BurrillLine = "merchant"
    density_kg_m3: float = SEA_WATER_KG_M3


@dataclass(frozen=True, eq=False)
class Running:
    """One shaft at each of some speeds. `torque_share` is of the engine's rated torque."""

    advance_m_s: np.ndarray
    advance_ratio: np.ndarray
    shaft_rpm: np.ndarray
    engine_rpm: np.ndarray
    thrust_n: np.ndarray
    torque_share: np.ndarray
    brake_power_kw: np.ndarray


@dataclass(frozen=True, eq=False)
class PropellerDrive:
    """A propeller, its `installation`, and the engine's revolutions over the shaft's."""

    propeller: Propeller
    gear_ratio: Values
    installation: Installation

    def _advance_m_s(self, speed_kn: ArrayLike) -> np.ndarray:
        speed = np.atleast_1d(speed_kn) * KNOT_M_S
        return np.maximum(speed * (1 - self.installation.wake), _LEAST_ADVANCE_M_S)

    @property
    def _rated_hz(self) -> Values:
        return self.installation.rated_rpm / 60 / self.gear_ratio

    @property
    def _rated_torque_nm(self) -> Values:
        """The open-water torque that takes all that the engine has."""
        fitted = self.installation
        power_w = 1000 * fitted.rated_kw * fitted.gear_efficiency * fitted.rotative_efficiency
        return power_w / (2 * np.pi * self._rated_hz)

    def _running(self, advance_m_s: np.ndarray, rate_hz: Values) -> Running:
        propeller, fitted, diameter = self.propeller, self.installation, self.propeller.diameter_m
        ratio = advance_m_s / (rate_hz * diameter)
        force_n = fitted.density_kg_m3 * rate_hz**2 * diameter**4
        share = propeller.kq(ratio) * force_n * diameter / self._rated_torque_nm
        rpm = 60 * rate_hz + np.zeros_like(share)
        return Running(
            advance_m_s=advance_m_s,
            advance_ratio=ratio,
            shaft_rpm=rpm,
            engine_rpm=rpm * self.gear_ratio,
            thrust_n=np.maximum(propeller.kt(ratio), 0) * force_n,
            torque_share=share,
            brake_power_kw=fitted.rated_kw * share * rate_hz / self._rated_hz,
        )

    def at_rated_rpm(self, speed_kn: ArrayLike) -> Running:
        """At the engine's rated revolutions, whether or not it has the torque for them."""
        return self._running(self._advance_m_s(speed_kn), self._rated_hz)

    def at_full_throttle(self, speed_kn: ArrayLike) -> Running:
        """At the rated torque or the rated revolutions, whichever comes first."""
        advance, diameter = self._advance_m_s(speed_kn), self.propeller.diameter_m
        loading = self._rated_torque_nm / (
            self.installation.density_kg_m3 * advance**2 * diameter**3
        )
        ratio = self.propeller.advance_ratio_for_torque(loading)
        return self._running(advance, np.fmin(advance / (ratio * diameter), self._rated_hz))

    def driving(self, effective_power_kw: ArrayLike, speed_kn: ArrayLike) -> Running:
        """What it takes to hold each speed, whether or not the engine has it."""
        fitted, diameter = self.installation, self.propeller.diameter_m
        advance = self._advance_m_s(speed_kn)
        resistance_n = 1000 * np.asarray(effective_power_kw) / (np.asarray(speed_kn) * KNOT_M_S)
        thrust = resistance_n * (1 + fitted.margin) / fitted.shafts / (1 - fitted.thrust_deduction)
        loading = thrust / (fitted.density_kg_m3 * advance**2 * diameter**2)
        ratio = self.propeller.advance_ratio_for_thrust(loading)
        return self._running(advance, advance / (ratio * diameter))

    def brake_power_kw(self, effective_power_kw: ArrayLike, speed_kn: ArrayLike) -> np.ndarray:
        """The power of all engines together."""
        return self.installation.shafts * self.driving(effective_power_kw, speed_kn).brake_power_kw

    def engine_load(self, effective_power_kw: ArrayLike, speed_kn: ArrayLike) -> np.ndarray:
        """The torque or revolutions needed over the rated ones, whichever is more."""
        running = self.driving(effective_power_kw, speed_kn)
        return np.maximum(running.torque_share, running.engine_rpm / self.installation.rated_rpm)

    def net_thrust_n(self, speed_kn: ArrayLike) -> np.ndarray:
        """What all shafts give at full throttle, less the thrust deduction."""
        fitted = self.installation
        thrust = self.at_full_throttle(speed_kn).thrust_n
        return fitted.shafts * thrust * (1 - fitted.thrust_deduction)

    @property
    def _depth_m(self) -> Values:
        return self.installation.shaft_depth_m or self.propeller.diameter_m / 2

    def keller_area_ratio(self, running: Running) -> np.ndarray:
        """The least blade area ratio, by Keller."""
        fitted = self.installation
        return np.asarray(
            cavitation.keller_area_ratio(
                self.propeller,
                running.thrust_n,
                self._depth_m,
                fitted.keller_constant,
                fitted.density_kg_m3,
            )
        )

    def burrill_area_ratio(
        self, running: Running, line: cavitation.BurrillLine | None = None
    ) -> np.ndarray:
        """The least blade area ratio by Burrill's `line`, or else by the installation's."""
        return cavitation.burrill_area_ratio(
            self.propeller,
            running.thrust_n,
            running.shaft_rpm / 60,
            running.advance_m_s,
            self._depth_m,
            line or self.installation.burrill_line,
            self.installation.density_kg_m3,
        )

    def thrust_breaks_down(self, running: Running) -> np.ndarray:
        """Whether cavitation is so heavy that the series overstates the thrust."""
        return self.burrill_area_ratio(running, "fast") > self.propeller.area_ratio
