"""A righting curve as the criteria read it: straight between points, unknown beyond them."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

# Less than this is the solver's rounding, not stability.
_NOISE_M = 1e-6
# Two sides whose levers differ by no more than this are taken as alike, and tested once.
ALIKE_M = 0.0005
Pair = tuple[float, float]


@dataclass(frozen=True, eq=False)
class RightingCurve:
    """GZ against heel towards one side. Negative heels are to the other side, to windward.

    What the points do not reach is NaN, which no check passes.
    """

    heel_deg: np.ndarray
    gz_m: np.ndarray
    # Every category asks the same of one curve.
    _peaks: dict[float, Pair] = field(default_factory=dict, init=False, repr=False)
    _crossings: dict[Pair, Pair] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def through(cls, heel_deg: ArrayLike, gz_m: ArrayLike) -> RightingCurve:
        """A curve through points at ascending heels. Each side ends before its first NaN."""
        heels, levers = np.asarray(heel_deg, dtype=float), np.asarray(gz_m, dtype=float)
        gaps = heels[np.isnan(levers)]
        if len(heels) and not len(gaps):
            return cls(heels, levers)
        low, high = gaps[gaps <= 0].max(initial=-np.inf), gaps[gaps >= 0].min(initial=np.inf)
        kept = (heels > low) & (heels < high)
        return (
            cls(heels[kept], levers[kept]) if kept.any() else cls(np.zeros(1), np.full(1, np.nan))
        )

    def to_other_side(self) -> RightingCurve:
        """The same boat, with heel counted towards its other side."""
        return RightingCurve(-self.heel_deg[::-1], -self.gz_m[::-1])

    def completed(self) -> RightingCurve:
        """The shorter side filled in from the longer, for a symmetric hull with G anywhere."""
        mirror = self.to_other_side()
        levers = mirror.gz_m + 2 * self.at(0) * np.cos(np.radians(mirror.heel_deg))
        before, after = mirror.heel_deg < self.heel_deg[0], mirror.heel_deg > self.heel_deg[-1]
        return RightingCurve(
            np.concatenate([mirror.heel_deg[before], self.heel_deg, mirror.heel_deg[after]]),
            np.concatenate([levers[before], self.gz_m, levers[after]]),
        )

    @property
    def end_deg(self) -> float:
        """The greatest heel that the curve reaches."""
        return float(self.heel_deg[-1])

    def at(self, heel_deg: float) -> float:
        """GZ at this heel, in metres; NaN beyond the curve."""
        return float(np.interp(heel_deg, self.heel_deg, self.gz_m, left=np.nan, right=np.nan))

    def between(self, start_deg: float, stop_deg: float) -> tuple[np.ndarray, np.ndarray]:
        """The heels and levers from one angle to another, both included."""
        inner = self.heel_deg[(self.heel_deg > start_deg) & (self.heel_deg < stop_deg)]
        heels = np.concatenate([[start_deg], inner, [stop_deg]])
        return heels, np.interp(heels, self.heel_deg, self.gz_m, left=np.nan, right=np.nan)

    def area_m_deg(self, start_deg: float, stop_deg: float) -> float:
        """The signed area under the curve. It is zero if the range is empty."""
        if stop_deg <= start_deg:
            return 0.0
        heels, levers = self.between(start_deg, stop_deg)
        return float((heels[1:] - heels[:-1]) @ (levers[1:] + levers[:-1]) / 2)

    def peak(self, up_to_deg: float = 180.0) -> tuple[float, float]:
        """The heel and size of the greatest known GZ from upright to an angle."""
        if up_to_deg not in self._peaks:
            heels, levers = self.between(0, min(up_to_deg, self.end_deg))
            index = levers.argmax()
            self._peaks[up_to_deg] = float(heels[index]), float(levers[index])
        return self._peaks[up_to_deg]

    def crossings(self, arm_m: float = 0.0, cosine_power: float = 0.0) -> tuple[float, float]:
        """The heels at which GZ first overcomes a heeling arm, and then gives way to it.

        The arm falls with a power of the cosine. A crossing that the points do not reach is inf.
        """
        if (key := (arm_m, cosine_power)) not in self._crossings:
            self._crossings[key] = self._cross(*key)
        return self._crossings[key]

    def _cross(self, arm_m: float, cosine_power: float) -> Pair:
        heels, levers = self._to_leeward
        spare = levers - arm_m * np.abs(np.cos(np.radians(heels))) ** cosine_power
        above = spare > _NOISE_M
        if not above.any():
            return math.inf, math.inf

        def root(index: int) -> float:
            share = spare[index - 1] / (spare[index - 1] - spare[index])
            return float(
                heels[index - 1] + min(max(share, 0), 1) * (heels[index] - heels[index - 1])
            )

        rise = int(above.argmax())
        fall = rise + int(above[rise:].argmin())
        return root(rise) if rise else 0.0, math.inf if above[fall] else root(fall)

    @cached_property
    def _to_leeward(self) -> tuple[np.ndarray, np.ndarray]:
        return self.between(0, self.end_deg)

    @cached_property
    def vanishing_deg(self) -> float:
        """The angle of vanishing stability.

        It is zero if GZ is never positive, and NaN if the points end too soon to tell. A falling
        curve that would reach zero within one more step is carried on to it.
        """
        rise, fall = self.crossings()
        if math.isinf(rise):
            return 0.0 if self.end_deg >= 90 else math.nan
        if math.isfinite(fall) or self.end_deg >= 180:
            return min(fall, 180.0)
        (before, last), (higher, lower) = self.heel_deg[-2:].tolist(), self.gz_m[-2:].tolist()
        if higher >= 2 * lower:
            return min(last + (last - before) * lower / (higher - lower), 180.0)
        return math.nan

    @property
    def range_deg(self) -> float:
        """The vanishing angle, or the last heel where that is not reached: never too much."""
        return self.end_deg if math.isnan(self.vanishing_deg) else self.vanishing_deg

    @cached_property
    def positive_area_m_deg(self) -> float:
        """The area from upright to `range_deg`.

        The hollow before a list or loll counts against it.
        """
        known = min(self.range_deg, self.end_deg)
        tail = (self.range_deg - known) * float(self.gz_m[-1]) / 2
        return self.area_m_deg(0, known) + tail

    @property
    def gm_m(self) -> float:
        """GM from the slope at upright, which is all that a table can tell."""
        heels, levers = self._to_leeward
        if heels[1] == 0:
            return math.nan
        first = math.radians(heels[1])
        return float(levers[1] - levers[0] * math.cos(first)) / math.sin(first)
