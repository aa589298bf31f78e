"""Water, and the friction of a flat plate in it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import SEA_WATER_KG_M3
from garboard.errors import InputError

FrictionLine = Literal["ittc-57", "schoenherr"]
STANDARD_TEMPERATURE_DEGC = 15.0
STANDARD_SALINITY_PCT = 3.5
# Both lines are for turbulent flow, and ITTC-57 has a pole at a Reynolds number of 100.
_LEAST_REYNOLDS = 1e4


@dataclass(frozen=True)
class Water:
    """The density and kinematic viscosity of water. By default, the sea at 15 °C."""

    density_kg_m3: float = SEA_WATER_KG_M3
    viscosity_m2_s: float = 1.19e-6

    @classmethod
    def at(cls, temperature_degc: float, salinity_pct: float = STANDARD_SALINITY_PCT) -> Water:
        """Sharqawy, Lienhard and Zubair's (2010) fits. Salinity is by mass: the ocean has 3.5 %."""
        t, s = temperature_degc, salinity_pct / 100
        if not (-2 <= t <= 50 and 0 <= s <= 0.15):
            raise InputError(
                f"Water at {t:g} °C and {salinity_pct:g} % salt is out of range. "
                "Give -2 to 50 °C, and 0 to 15 %."
            )
        fresh = 999.9 + 2.034e-2 * t - 6.162e-3 * t**2 + 2.261e-5 * t**3 - 4.657e-8 * t**4
        salt = 802.0 - 2.001 * t + 1.677e-2 * t**2 - 3.06e-5 * t**3 - 1.613e-5 * s * t**2
        pure = 4.2844e-5 + 1 / (0.157 * (t + 64.993) ** 2 - 91.296)
        a = 1.541 + 1.998e-2 * t - 9.52e-5 * t**2
        b = 7.974 - 7.561e-2 * t + 4.724e-4 * t**2
        density = fresh + s * salt
        return cls(density, pure * (1 + a * s + b * s**2) / density)

    def pressure_pa(self, speed_m_s: np.ndarray) -> np.ndarray:
        """Dynamic pressure."""
        return 0.5 * self.density_kg_m3 * speed_m_s**2

    def friction(
        self, speed_m_s: np.ndarray, length_m: float | np.ndarray, line: FrictionLine = "ittc-57"
    ) -> np.ndarray:
        """The friction coefficient of a flat plate of this length."""
        return friction_coefficient(speed_m_s * length_m / self.viscosity_m2_s, line)


SEA = Water()


def friction_coefficient(reynolds: ArrayLike, line: FrictionLine = "ittc-57") -> np.ndarray:
    """Cf of a smooth plate in turbulent flow, by the ITTC-57 or the Schoenherr line."""
    reynolds = np.maximum(reynolds, _LEAST_REYNOLDS)
    cf = 0.075 / (np.log10(reynolds) - 2) ** 2
    if line == "schoenherr":
        for _ in range(8):  # each pass gains most of a digit
            cf = (0.242 / np.log10(reynolds * cf)) ** 2
    return cf
