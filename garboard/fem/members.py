"""Panels and stiffeners as the rules see them, whether typed or cut from the hull."""

from dataclasses import dataclass

import numpy as np

UPRIGHT_ZONES = ("transom", "bulkhead")  # they face fore or aft, so their stiffeners stand upright


@dataclass(frozen=True, kw_only=True, eq=False)
class Member:
    """What panels and stiffeners share: their zone, laminate and place.

    `x_m` is from the aft end of the waterline; heights are above the waterline.

    `count` is 2 for one that stands for both sides. `centre_m` is in the boat's axes, and None
    for a typed member. `pressure_kpa` replaces the rule's pressure. `foot_height_m` and
    `top_height_m` are of its lowest and highest points, `wet_share` is the part below the
    waterline, and `head_m` is the water's head on a bulkhead. An `inner` side faces another hull.
    """

    name: str
    zone: str
    laminate: str
    x_m: float | None = None
    height_m: float | None = None
    deck_height_m: float | None = None
    chine_height_m: float | None = None
    deadrise_deg: float | None = None
    walking: bool = False
    pressure_kpa: float | None = None
    count: int = 1
    centre_m: tuple[float, float, float] | None = None
    foot_height_m: float | None = None
    top_height_m: float | None = None
    wet_share: float | None = None
    head_m: float | None = None
    inner: bool = False

    @property
    def longest_mm(self) -> float:
        """Its length or span."""
        raise NotImplementedError

    @property
    def loaded_area_m2(self) -> float:
        """The area of the rectangle that the rules load."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True, eq=False)
class Panel(Member):
    """Plating between supports.

    `width_mm` is the short span. Cambers are crown heights over each span's chord.

    `grid_m` (i, j, 3) samples the real surface, i along the length and j across the width.
    `length_angle_deg` is 0 if its length runs along the laminate's 0° direction, and 90 if across.
    """

    length_mm: float
    width_mm: float
    camber_length_mm: float = 0.0
    camber_width_mm: float = 0.0
    area_m2: float | None = None
    grid_m: np.ndarray | None = None
    curvature_factor: float | None = None
    length_angle_deg: float = 0.0

    @property
    def longest_mm(self) -> float:
        """The long span."""
        return self.length_mm

    @property
    def loaded_area_m2(self) -> float:
        """Length times width."""
        return self.length_mm * self.width_mm / 1e6


@dataclass(frozen=True, kw_only=True, eq=False)
class Stiffener(Member):
    """A frame, beam or longitudinal over one span.

    `laminate` is the plating that it stands on; `line_m` (n, 3) is its root on the hull.
    `span_note` says why `span_mm` is longer than that, if it is. A `level` one runs across a
    transom, and not up it.
    """

    section: str | None
    span_mm: float
    spacing_mm: float
    camber_mm: float = 0.0
    transverse: bool = False
    line_m: np.ndarray | None = None
    primary: bool | None = None
    ends: str | None = None
    attached: bool = True
    span_note: str = ""
    level: bool = False

    @property
    def longest_mm(self) -> float:
        """The span."""
        return self.span_mm

    @property
    def loaded_area_m2(self) -> float:
        """Span times spacing."""
        return self.span_mm * self.spacing_mm / 1e6

    @property
    def plating_angle_deg(self) -> float:
        """Its direction on the plating's laminate. On a transom or bulkhead it stands upright."""
        turned = self.transverse or self.zone in UPRIGHT_ZONES
        return 90.0 if turned and not self.level else 0.0

    @property
    def is_primary(self) -> bool:
        """Whether the class rules count it as a primary member. By default, frames are."""
        return self.transverse if self.primary is None else self.primary
