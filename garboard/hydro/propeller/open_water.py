"""A series propeller in open water: thrust and torque from its rate of turn and speed of advance.

    J = Va / (n D)      T = KT ρ n² D⁴      Q = KQ ρ n² D⁵      η0 = J KT / (2π KQ)

No scale effect is added: a small propeller's roughness takes back what its Reynolds number gains.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyval, polyvander2d
from numpy.typing import ArrayLike

from garboard.hydro.propeller import series_tables as tables
from garboard.hydro.resistance.roots import find_roots

Terms = tuple[tuple[float, int, int, int, int], ...]
Values = float | np.ndarray
_DEGREES = 3, 6, 2  # of J, P/D and AE/A0


@dataclass(frozen=True)
class Series:
    """A family of propellers, with the least and greatest of each figure that was tested."""

    name: str
    title: str
    thrust_terms: Terms
    torque_terms: Terms
    blades: tuple[int, int]
    pitch_ratio: tuple[float, float]
    area_ratio: tuple[float, float]


WAGENINGEN = Series(
    "wageningen-b",
    "the Wageningen B-series",
    tables.WAGENINGEN_KT,
    tables.WAGENINGEN_KQ,
    blades=(2, 7),
    pitch_ratio=(0.5, 1.4),
    area_ratio=(0.3, 1.05),
)
GAWN = Series(
    "gawn",
    "Gawn's series",
    tables.GAWN_KT,
    tables.GAWN_KQ,
    blades=(3, 3),
    pitch_ratio=(0.8, 1.4),
    area_ratio=(0.2, 1.1),
)
SERIES = {series.name: series for series in (WAGENINGEN, GAWN)}


@dataclass(frozen=True, eq=False)
class Propeller:
    """One propeller, or many of the same series and number of blades if its sizes are arrays.

    `pitch_ratio` is P/D, and `area_ratio` the expanded blade area over the disc's.
    """

    series: Series
    blades: int
    diameter_m: Values
    pitch_ratio: Values
    area_ratio: Values

    def _cubic(self, terms: Terms) -> np.ndarray:
        """The coefficients of J⁰ to J³, along the first axis."""
        table = np.zeros([degree + 1 for degree in _DEGREES])
        for coefficient, of_j, of_pitch, of_area, of_blades in terms:
            table[of_j, of_pitch, of_area] += coefficient * self.blades**of_blades
        pitch, area = np.broadcast_arrays(np.atleast_1d(self.pitch_ratio), self.area_ratio)
        return table.reshape(len(table), -1) @ polyvander2d(pitch, area, _DEGREES[1:]).T

    @cached_property
    def _thrust_cubic(self) -> np.ndarray:
        return self._cubic(self.series.thrust_terms)

    @cached_property
    def _torque_cubic(self) -> np.ndarray:
        return self._cubic(self.series.torque_terms)

    @property
    def _idle_advance_ratio(self) -> np.ndarray:
        """A J just past that of no thrust, for every propeller of both series.

        Much beyond it, the polynomials turn up again.
        """
        return 1.1 * np.atleast_1d(self.pitch_ratio) + 0.15

    def kt(self, advance_ratio: ArrayLike) -> np.ndarray:
        """The thrust coefficient. It is negative once the water drives the propeller."""
        held = np.minimum(advance_ratio, self._idle_advance_ratio)
        return polyval(held, self._thrust_cubic, tensor=False)

    def kq(self, advance_ratio: ArrayLike) -> np.ndarray:
        """The torque coefficient."""
        held = np.minimum(advance_ratio, self._idle_advance_ratio)
        return polyval(held, self._torque_cubic, tensor=False)

    def efficiency(self, advance_ratio: np.ndarray) -> np.ndarray:
        """η0, the open-water efficiency."""
        return advance_ratio * self.kt(advance_ratio) / (2 * np.pi * self.kq(advance_ratio))

    def advance_ratio_for_thrust(self, kt_over_j2: np.ndarray) -> np.ndarray:
        """The J at which KT/J², which is T / (ρ Va² D²), has this value."""
        idle = self._idle_advance_ratio + np.zeros_like(kt_over_j2)
        return find_roots(lambda j: self.kt(j) - kt_over_j2 * j**2, 0 * idle, idle)

    def advance_ratio_for_torque(self, kq_over_j2: np.ndarray) -> np.ndarray:
        """The J at which KQ/J², which is Q / (ρ Va² D³), has this value; NaN if it is past idle."""
        idle = self._idle_advance_ratio + np.zeros_like(kq_over_j2)
        return find_roots(lambda j: self.kq(j) - kq_over_j2 * j**2, 0 * idle, idle)
