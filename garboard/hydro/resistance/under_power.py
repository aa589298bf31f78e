"""A boat accelerating from rest: the hardest speed on its way, and its top speed with its band.

It takes the resistance curve and how hard any speed loads the engines, whatever the drive.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from garboard.hydro.resistance.curve import SPEED_LIMITS_KN, ResistanceCurve
from garboard.hydro.resistance.propulsion import top_speed_kn

# From effective power in kW and speed in knots to the share of the engines' capacity that it takes.
EngineLoad = Callable[[np.ndarray, np.ndarray], np.ndarray]
# The speeds searched, as shares of the design speed. Steps of 2.5 % of it find any hump.
_SHARES = np.r_[np.linspace(0.1, 1, 37), np.linspace(1.05, 2.5, 30)]


class Band(NamedTuple):
    """A figure, and its least and greatest within the resistance's error band."""

    value: float | None
    low: float | None
    high: float | None


class Hump(NamedTuple):
    """A peak of resistance below the design speed."""

    speed_kn: float
    resistance_n: float


def speeds_below(speed_kn: float) -> np.ndarray:
    """The speeds at which a boat is tried on its way up to this one."""
    return np.clip(speed_kn * _SHARES[_SHARES < 1 - 1e-6], *SPEED_LIMITS_KN)


def hump_of(on_the_way: ResistanceCurve) -> Hump | None:
    """The greatest resistance that is in range, at `speeds_below`; None if that is the last."""
    force = np.where(on_the_way.in_range, on_the_way.resistance_n, 0)
    if (peak := int(force.argmax())) == len(force) - 1 or not force[peak]:
        return None
    return Hump(float(on_the_way.speed_kn[peak]), float(force[peak]))


@dataclass(frozen=True)
class UnderPower:
    """A boat with its engines, about its design `speed_kn`."""

    curve_at: Callable[[np.ndarray], ResistanceCurve]
    engine_load: EngineLoad
    speed_kn: float

    @cached_property
    def _searched(self) -> ResistanceCurve:
        return self.curve_at(np.clip(self.speed_kn * _SHARES, *SPEED_LIMITS_KN))

    @property
    def on_the_way(self) -> ResistanceCurve:
        """The resistance at the speeds below the design speed."""
        return self.curve_at(speeds_below(self.speed_kn))

    def hardest_below(self, speed_kn: float) -> tuple[float, float]:
        """The slower speed that loads the engines most, and that load; 0 if there is none.

        A planing method's figure from below planing never hides an overload at a higher speed.
        """
        speeds = self._searched.speed_kn
        load = np.nan_to_num(self.engine_load(self._searched.effective_power_kw, speeds))
        load[speeds > speed_kn * (1 - 1e-6)] = 0
        if (planing := np.where(self._searched.below_planing, 0, load)).max() > 1:
            load = planing
        return float(speeds[load.argmax()]), float(load.max())

    @property
    def first_short(self) -> ResistanceCurve | None:
        """The resistance at the lowest speed searched that overloads the engines, if any does."""
        speeds = self._searched.speed_kn
        short = speeds[self.engine_load(self._searched.effective_power_kw, speeds) > 1]
        return self.curve_at(short[:1]) if len(short) else None

    @cached_property
    def top_speed_kn(self) -> Band:
        """The lowest speed that takes all the engines have.

        None where the search finds none, or finds it by a planing method below planing.
        """

        def found(power_of: Callable[[ResistanceCurve], np.ndarray]) -> float | None:
            def load(speeds: np.ndarray) -> np.ndarray:
                known = np.array_equal(speeds, self._searched.speed_kn)
                curve = self._searched if known else self.curve_at(speeds)
                return self.engine_load(power_of(curve), speeds)

            top = top_speed_kn(load, 1.0, self._searched.speed_kn)
            return None if top and self.curve_at(np.array([top])).below_planing[0] else top

        return Band(
            found(lambda curve: curve.effective_power_kw),
            found(lambda curve: curve.power_band_kw[1]),
            found(lambda curve: curve.power_band_kw[0]),
        )
