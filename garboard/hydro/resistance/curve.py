"""What every method gives: resistance against speed, with each speed's flags."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.errors import InputError

NO_SOLUTION = "no solution"
NEGATIVE_RESIDUARY = "negative residuary resistance"
# A hull as drawn and loaded measures a little off its nominal form: the Delft parent's Cm is 0.646
# on paper and 0.638 at another trim, against a limit that is printed as 0.65.
_FORM_TOLERANCE = 0.02
SPEED_LIMITS_KN = 0.01, 300.0
PLANING_BEAM_FROUDE = 0.6  # the least Cv of Savitsky's (1964) lift equation
# A reason, and the speeds that it applies to.
Limits = Mapping[str, np.ndarray | bool]


@dataclass(frozen=True, eq=False)
class ResistanceCurve:
    """Resistance against speed, with the `limits` of the method's range that each speed breaks.

    `resistance_n` is NaN at a speed with no solution.

    `parts` add up to the resistance. `details` are the method's other figures.
    """

    speed_kn: np.ndarray
    parts: Mapping[str, np.ndarray]
    details: Mapping[str, np.ndarray] = field(default_factory=dict)
    limits: Limits = field(default_factory=dict)

    @property
    def speed_m_s(self) -> np.ndarray:
        """The speeds, in metres a second."""
        return self.speed_kn * KNOT_M_S

    @property
    def resistance_n(self) -> np.ndarray:
        """The total resistance at each speed."""
        return np.sum(list(self.parts.values()), axis=0)

    @property
    def band_n(self) -> tuple[np.ndarray, np.ndarray]:
        """The least and greatest resistance, on a curve from `ResistanceMethods`."""
        return self.details["resistance_low_n"], self.details["resistance_high_n"]

    @property
    def effective_power_kw(self) -> np.ndarray:
        """Resistance times speed."""
        return self.resistance_n * self.speed_m_s / 1000

    @property
    def power_band_kw(self) -> tuple[np.ndarray, np.ndarray]:
        """The least and greatest effective power."""
        low, high = (force * self.speed_m_s / 1000 for force in self.band_n)
        return low, high

    @property
    def flags(self) -> list[list[str]]:
        """For each speed, why the method is out of its range there."""
        flags: list[list[str]] = [[] for _ in self.speed_kn]
        unsolved = np.isnan(self.resistance_n)
        for reason, applies in {NO_SOLUTION: unsolved, **self.limits}.items():
            for index in np.flatnonzero(np.broadcast_to(applies, unsolved.shape)):
                flags[index].append(reason)
        return flags

    @property
    def in_range(self) -> np.ndarray:
        """Whether the method holds at each speed."""
        return np.array([not flags for flags in self.flags])

    @property
    def below_planing(self) -> np.ndarray:
        """Whether each speed has a planing method's figure for a boat that is too slow to plane.

        Such a figure rests on a trim that the boat never takes, and may be wrong many times over.
        """
        beam_froude = self.details.get("beam_froude_number", np.nan)
        return np.broadcast_to(beam_froude, self.speed_kn.shape) < PLANING_BEAM_FROUDE

    def __getitem__(self, key: str) -> np.ndarray:
        return self.parts[key] if key in self.parts else self.details[key]

    def plus(
        self,
        parts: Mapping[str, np.ndarray] | None = None,
        details: Mapping[str, np.ndarray] | None = None,
        limits: Limits | None = None,
    ) -> ResistanceCurve:
        """This curve with more components, details or limits."""
        return ResistanceCurve(
            self.speed_kn,
            {**self.parts, **(parts or {})},
            {**self.details, **(details or {})},
            {**self.limits, **(limits or {})},
        )

    def without_negative(self, residuary_n: np.ndarray) -> ResistanceCurve:
        """This curve with no solution where `residuary_n` is negative, as no hull's can be."""
        negative = residuary_n < 0
        parts = {key: np.where(negative, np.nan, part) for key, part in self.parts.items()}
        return self.plus(parts, limits={NEGATIVE_RESIDUARY: negative})


def join(pieces: Sequence[tuple[np.ndarray, ResistanceCurve]]) -> ResistanceCurve:
    """One curve from several, each with the mask of the speeds that it covers."""
    size = len(pieces[0][0])

    def gather(name: str, blank: float | bool) -> dict[str, np.ndarray]:
        columns: dict[str, np.ndarray] = {}
        for mask, curve in pieces:
            for key, values in getattr(curve, name).items():
                columns.setdefault(key, np.full(size, blank))[mask] = values
        return columns

    speeds = np.empty(size)
    for mask, curve in pieces:
        speeds[mask] = curve.speed_kn
    return ResistanceCurve(
        speeds, gather("parts", 0.0), gather("details", np.nan), gather("limits", False)
    )


def outside(
    name: str, value: ArrayLike, low: float, high: float, unit: str = "", tolerance: float = 1e-6
) -> Limits:
    """Flags for where `value` is below `low` or above `high`, by more than a share of either."""
    value = np.asarray(value)
    limits = {}
    if math.isfinite(low):
        limits[f"{name} below {low:g}{unit}"] = value < low - tolerance * abs(low)
    if math.isfinite(high):
        limits[f"{name} above {high:g}{unit}"] = value > high + tolerance * abs(high)
    return limits


def outside_form(name: str, value: float, low: float, high: float, unit: str = "") -> Limits:
    """As `outside`, for a ratio of the hull's form that was measured from its drawing."""
    return outside(name, value, low, high, unit, _FORM_TOLERANCE)


def checked_speeds(speeds_kn: ArrayLike) -> np.ndarray:
    """The speeds as an array, or one message if any cannot be used."""
    speeds = np.atleast_1d(np.asarray(speeds_kn, dtype=float)).ravel()
    low, high = SPEED_LIMITS_KN
    wrong = speeds[~((speeds >= low) & (speeds <= high))]
    if len(wrong) or not len(speeds):
        cause = f"a speed of {wrong[0]:g} kn cannot be used" if len(wrong) else "there are none"
        raise InputError(
            f"speeds: {cause}. Give positive speeds, from {low:g} to {high:g} kn, as in 5:40:5."
        )
    return speeds


def require_positive(**values: float | None) -> None:
    """Refuse any of these values that is given and is not positive."""
    for key, value in values.items():
        if value is not None and not 1e-9 < value < 1e12:
            raise InputError(f"{key}: {value:g} cannot be used. Give a positive value.")


def froude_number(speed_kn: ArrayLike, length_m: float) -> np.ndarray:
    """Speed over the root of gravity times this length."""
    return np.asarray(speed_kn) * KNOT_M_S / math.sqrt(GRAVITY_M_S2 * length_m)


def speed_at_froude(froude: ArrayLike, length_m: float) -> np.ndarray:
    """The speed in knots at this Froude number."""
    return np.asarray(froude) * math.sqrt(GRAVITY_M_S2 * length_m) / KNOT_M_S
