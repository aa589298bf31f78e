"""The limits of fairness for one hull, and what can be found against them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from garboard.geometry.arrays import connected_groups
from garboard.geometry.fairness.spec import FairnessSpec

Kind = Literal["bump", "hollow", "inflection", "gap", "tangent_break", "curvature_break"]
# A foil is surveyed as a hull this many chords long: battens span 7 to 85 % of one.
_FOIL_CHORDS = 4


@dataclass(frozen=True)
class Limits:
    """`FairnessSpec` with its defaults filled in for a hull of `size_m`."""

    size_m: float
    batten_mm: float
    gap_mm: float
    tangent_deg: float
    crease_deg: float
    curvature_per_m: float
    max_move_mm: float
    plate_width_m: float
    plate_strain_pct: float
    against_mm: float
    foil_mm: float | None = None

    @classmethod
    def of(cls, spec: FairnessSpec, size_m: float) -> Limits:
        """The limits for a hull of this length."""
        defaults = {
            "batten_mm": size_m / 6,
            "gap_mm": size_m / 9,
            "curvature_per_m": 1 / size_m,
            "max_move_mm": size_m,
            "against_mm": size_m,
            "plate_width_m": size_m / 9,
        }
        return cls(size_m, **(defaults | spec.model_dump(exclude_none=True)))

    @property
    def batten_m(self) -> float:
        """The length that `batten_mm` applies to. Past it, the limit grows as the square."""
        return self.size_m / 10

    def allowed_m(self, span_m: np.ndarray | float) -> np.ndarray:
        """The greatest bump or hollow over a span."""
        return self.batten_mm / 1000 * np.maximum(1, span_m / self.batten_m) ** 2

    def for_foil(self, chord_m: float, span_m: float) -> Limits:
        """The limits on a foil, whose battens are cut to its chord and not to the hull."""
        size_m = min(max(_FOIL_CHORDS * chord_m, span_m), self.size_m)
        batten_mm = self.foil_mm or min(chord_m, self.batten_mm)  # chord / 1000
        return replace(self, size_m=size_m, batten_mm=batten_mm)


@dataclass(frozen=True)
class Defect:
    """One unfair place.

    Parameters
    ----------
    kind
        A bump, hollow, inflection, gap, tangent break or curvature break.
    at_m
        Its worst point, in the boat's axes.
    size_mm, limit_mm
        How large it is, and how large it may be.
    length_m
        A bump's width along the batten, or the length of seam at fault.
    found_on
        The lines that show it, such as "waterlines" or "sheer"; or "seam".
    surface
        The role of the surface that it lies on, such as "shell" or "rudder".
    mirrored
        Whether the boat's other side has it too. It is then listed once, to port.
    """

    kind: Kind
    at_m: tuple[float, float, float]
    size_mm: float
    limit_mm: float
    length_m: float
    found_on: str
    surface: str = "shell"
    mirrored: bool = False

    @property
    def utilisation(self) -> float:
        """Its size over its limit."""
        return self.size_mm / self.limit_mm


@dataclass(frozen=True, eq=False)
class Crease:
    """An edge that is taken as designed: a chine, knuckle or keel line, or a radius's edge."""

    kind: Literal["crease", "radius"]
    points_m: np.ndarray
    length_m: float
    angle_deg: float

    @property
    def ends_m(self) -> tuple[np.ndarray, np.ndarray]:
        """Its two ends."""
        along = self.points_m[:, np.ptp(self.points_m, axis=0).argmax()]
        return self.points_m[along.argmin()], self.points_m[along.argmax()]


def place(point: np.ndarray) -> tuple[float, float, float]:
    """A point to a tenth of a millimetre, as it is reported."""
    x, y, z = (np.round(point, 4) + 0.0).tolist()
    return x, y, z


def groups(count: int, pairs: np.ndarray) -> list[np.ndarray]:
    """The indices below `count`, gathered where `pairs` (n, 2) link them."""
    if count == 0:
        return []
    labels = connected_groups(count, *pairs.T)
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
