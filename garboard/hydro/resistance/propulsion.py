"""From effective power to engines, top speed, fuel and range."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

# Knots and overall efficiency. The jet's is one maker's chart, as read by Chrysaidos (2011).
JET_EFFICIENCY = ((30.0, 0.62), (40.0, 0.67), (60.0, 0.72))
PROPELLER_EFFICIENCY = 0.55
GEAR_EFFICIENCY = 0.97
FUEL_RESERVE = 0.10


@dataclass(frozen=True)
class Drive:
    """The losses between the engines and the water.

    `efficiency` is effective over delivered power: one figure, or (knots, figure) points.

    A curve is straight between its points and level beyond. `margin` is added to the power.
    """

    efficiency: float | Sequence[tuple[float, float]] = PROPELLER_EFFICIENCY
    gear_efficiency: float = GEAR_EFFICIENCY
    margin: float = 0.0

    def efficiency_at(self, speed_kn: ArrayLike) -> np.ndarray:
        """Effective over delivered power, at each speed."""
        points = (
            self.efficiency if isinstance(self.efficiency, Sequence) else [(0, self.efficiency)]
        )
        speeds, values = np.array(points, dtype=float).T
        return np.interp(np.asarray(speed_kn, dtype=float), speeds, values)

    def is_beyond_curve(self, speed_kn: np.ndarray) -> np.ndarray:
        """Whether each speed lies outside the typed points."""
        if not isinstance(self.efficiency, Sequence):
            return np.zeros(len(speed_kn), dtype=bool)
        return (speed_kn < self.efficiency[0][0]) | (speed_kn > self.efficiency[-1][0])

    def brake_power_kw(self, effective_power_kw: ArrayLike, speed_kn: ArrayLike) -> np.ndarray:
        """The power of all engines together."""
        overall = self.efficiency_at(speed_kn) * self.gear_efficiency
        return np.asarray(effective_power_kw) * (1 + self.margin) / overall


class Rated(Protocol):
    """An engine or jet in a catalogue."""

    @property
    def power_kw(self) -> float:
        """Its rating."""


R = TypeVar("R", bound=Rated)


def smallest_rated(catalogue: Iterable[R], power_kw: float) -> R | None:
    """The engine or jet of least rating that takes `power_kw`."""
    enough = (entry for entry in catalogue if entry.power_kw >= power_kw)
    return min(enough, key=lambda entry: entry.power_kw, default=None)


def top_speed_kn(
    brake_power_kw: Callable[[np.ndarray], np.ndarray], installed_kw: float, speeds_kn: ArrayLike
) -> float | None:
    """Where the power needed first passes that installed, among ascending `speeds_kn`.

    None if it does not, or does so across a speed with no solution.
    """
    speeds = np.asarray(speeds_kn, dtype=float)
    for _ in range(3):
        excess = brake_power_kw(speeds) - installed_kw
        first = int((excess > 0).argmax())
        if first == 0 or np.isnan(excess[first - 1]):
            return None
        step = slice(first - 1, first + 1)
        found = float(np.interp(0, excess[step], speeds[step]))
        speeds = np.linspace(speeds[first - 1], speeds[first], 6)
    return found


def fuel_for_range_kg(
    brake_power_kw: float,
    speed_kn: float,
    range_nmi: float,
    sfc_g_kwh: float,
    reserve: float = FUEL_RESERVE,
) -> float:
    """The fuel to run this far at one power and speed, with a share in reserve."""
    return brake_power_kw * sfc_g_kwh / 1000 * range_nmi / speed_kn * (1 + reserve)
