"""The immersed body of an upright hull. Each measurement is made when first asked for."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from garboard.errors import InputError
from garboard.geometry.breadths import Sections, cell_centres
from garboard.geometry.girths.flanks import hull_numbers
from garboard.geometry.hull import Hull
from garboard.hydro.form.appendages import WetFoil, keel_and_rudder
from garboard.hydro.form.chine import Chine, measure_chine

_STATIONS = 80
_CHINE_STATION = 0.4  # of the waterline, from aft
_ENTRANCE_STATION = 0.95
_LEAST_TRANSOM = 0.01  # of the mean section: less is a stern post, or a transom that is just awash
# A sonar dome lies ahead of these, and the heel of a raked keel astern.
_MIDSHIP_STATIONS = np.linspace(0.4, 0.75, 8)
_LEAST_BULB = 0.01  # of the greatest section: less is a stem that is raked aft


@dataclass(frozen=True)
class BowBulb:
    """A bulb's section at the forward end of the waterline, for all hulls together.

    `height_m` is that of its centre above the keel, which lies `draft_m` under the water.
    """

    area_m2: float
    height_m: float
    draft_m: float


@dataclass(frozen=True)
class WetHull:
    """One of the hulls that lie apart under water. `y_range_m` reaches halfway to the next.

    `number` is the hull's in the lines of `Hull.parts`.
    """

    number: int
    y_m: float
    beam_m: float
    y_range_m: tuple[float, float]


class ImmersedBody:
    """The part of an upright hull's canoe body that is under water.

    In water axes: x along the water, y from the centreline, z up from the surface.
    """

    def __init__(self, hull: Hull, trim_deg: float, offset_m: float) -> None:
        """The water lies at `offset_m` along the true vertical."""
        sin, cos = math.sin(math.radians(trim_deg)), math.cos(math.radians(trim_deg))
        self.hull, self.canoe = hull, hull.canoe_body
        self._axes = np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])
        # A hair lower, so that a deck or chine that is exactly awash has one answer.
        self._origin = np.array([0, hull.centreline_y_m, offset_m - 1e-9 * hull.depth_m])
        self.cut = self.canoe.tree.cut(self._axes[2], self._origin[2])
        if not min(self.cut.volume, self.cut.area) > 0:
            raise InputError(
                f"{hull.name}: the waterline misses the hull, which is {hull.depth_m:.3g} m deep. "
                "Check the draught, the load and the hull's units."
            )
        self.aft_m, self.fwd_m = self.cut.u_range
        self.length_m = self.fwd_m - self.aft_m
        self.beam_m = self.cut.v_range[1] - self.cut.v_range[0]

    def to_water(self, points_m: np.ndarray) -> np.ndarray:
        """Points in the hull's axes, in the water's."""
        return points_m @ self._axes.T - self._origin

    def to_hull(self, x_m: float, z_m: float) -> np.ndarray:
        """A point on the centreplane, in the hull's axes."""
        return (self._origin + np.array([x_m, 0, z_m])) @ self._axes

    @cached_property
    def _vertices(self) -> np.ndarray:
        return self.to_water(self.canoe.mesh.vertices)

    @cached_property
    def corners(self) -> np.ndarray:
        """The canoe body's triangles (n, 3, 3), in water axes."""
        return self._vertices[self.canoe.mesh.triangles]

    @cached_property
    def x_range_m(self) -> tuple[float, float]:
        """The ends of all that is immersed. A bulbous bow may reach beyond the waterline."""
        wet = self._vertices[self._vertices[:, 2] < 0, 0]
        return min(self.aft_m, float(wet.min())), max(self.fwd_m, float(wet.max()))

    def station(self, share: float) -> Sections:
        """The section at a share of the waterline, from aft."""
        return Sections.cut(self.corners, np.array([self.aft_m + share * self.length_m]))

    @cached_property
    def sections(self) -> Sections:
        """Even stations over the immersed length."""
        return Sections.cut(self.corners, cell_centres(*self.x_range_m, _STATIONS))

    @cached_property
    def depth_m(self) -> float:
        """The draught of the canoe body."""
        return -float(self._vertices[:, 2].min())

    @cached_property
    def midship_depth_m(self) -> float:
        """The draught of the canoe body amidships, as the ship methods mean it."""
        middle = Sections.cut(self.corners, self.aft_m + _MIDSHIP_STATIONS * self.length_m)
        return -float(middle.segments[:, 1::2].min(initial=0)) or self.depth_m

    @cached_property
    def bow_bulb(self) -> BowBulb | None:
        """What is immersed at the forward end of the waterline; None if the stem ends there."""
        # A hair ahead, so that a flat bow's own face is not taken for a bulb.
        section = self.station(1.001).below(0.0)
        area = float(section.areas_m2[0])
        if area < _LEAST_BULB * self.max_section_area_m2:
            return None
        bottom = float(section.segments[:, 1::2].min())
        levels = cell_centres(bottom, 0, _STATIONS)
        centre = float(np.average(levels, weights=section.breadths(levels)[0]))
        draft = max(self.midship_depth_m, -bottom)
        return BowBulb(area, draft + centre, draft)

    @cached_property
    def total_depth_m(self) -> float:
        """The depth of the lowest point, keel included."""
        return -float(self.to_water(self.hull.mesh.vertices)[:, 2].min())

    @cached_property
    def hulls(self) -> list[WetHull]:
        """The hulls that are wet, from starboard to port. A drowned tunnel makes them one."""
        demihulls, middle = self.hull.parts.demihulls, (self.aft_m + self.fwd_m) / 2
        level, hulls = self.to_hull(middle, 0)[2], []
        apart = all(each.roof_z_m is None or each.roof_z_m > level for each in demihulls)
        for number, each in zip(hull_numbers(len(demihulls)), demihulls, strict=True):
            low, high = (each.y_range_m - self.hull.centreline_y_m).tolist()
            if len(demihulls) > 1 and apart:
                wet = self.sections.below(0.0).between((low - 1e-6, high + 1e-6))
                if len(across := wet.segments[:, ::2]):
                    beam = float(wet.breadths(np.zeros(1)).max())
                    y_m = float(across.min() + across.max()) / 2
                    hulls.append(WetHull(number, y_m, beam, (low - 1e-6, high + 1e-6)))
        if len(hulls) > 1:
            return hulls
        number = hulls[0].number if hulls else hull_numbers(len(demihulls))[-1]
        return [WetHull(number, 0.0, self.beam_m, (-math.inf, math.inf))]

    @property
    def main_hull(self) -> WetHull:
        """The widest hull, or the port one of a pair."""
        return max(self.hulls, key=lambda hull: hull.beam_m * (1.01 if hull.y_m > 0 else 1))

    @cached_property
    def summed_beam_m(self) -> float:
        """The waterline beams of all hulls, added."""
        return sum(hull.beam_m for hull in self.hulls)

    @cached_property
    def keel_and_rudder(self) -> tuple[WetFoil | None, WetFoil | None]:
        """What is wet of each; None if the hull has none."""
        return keel_and_rudder(self.hull, self.to_water)

    @cached_property
    def max_section_area_m2(self) -> float:
        """The greatest immersed section."""
        return max(float(self.sections.below(0.0).areas_m2.max()), self.transom[0])

    @cached_property
    def _chine_section(self) -> Sections:
        return self.station(_CHINE_STATION)

    @cached_property
    def keel_z_m(self) -> float:
        """The canoe body's bottom at 0.4 LWL, in the hull's axes."""
        section = self._chine_section
        return float(self.to_hull(section.x_m[0], section.segments[:, 1::2].min(initial=0))[2])

    @cached_property
    def chine(self) -> Chine | None:
        """The chine at 0.4 LWL, on the port side of the main hull."""
        section, hull = self._chine_section, self.main_hull
        segments = section.between(hull.y_range_m).segments - [hull.y_m, 0, hull.y_m, 0]
        if (line := self.hull.parts.line("chine", hull.number, 1)) is None:
            return measure_chine(segments, None)
        x, y, z = self.to_water(line.points_m).T
        at = np.array([np.interp(section.x_m[0], x, each) for each in (y - hull.y_m, z)])
        return measure_chine(segments, at)

    @cached_property
    def half_entrance_deg(self) -> float:
        """The half angle of entrance: from the stem to the waterline 5 % of its length aft."""
        section = self.station(_ENTRANCE_STATION).between(self.main_hull.y_range_m)
        half = float(section.breadths(np.zeros(1))[0, 0]) / 2
        return math.degrees(math.atan2(half, (1 - _ENTRANCE_STATION) * self.length_m))

    @cached_property
    def transom(self) -> tuple[float, np.ndarray]:
        """The immersed area of the transom, seen from astern, and its foot (x, z) in water axes."""
        corners = self.corners[self.canoe.has_role("transom")]
        corners = corners[corners[:, :, 2].min(axis=1) < 0]
        following = np.roll(corners, -1, axis=1)
        edges = np.concatenate([following[:, :, 1:], corners[:, :, 1:]], axis=2).reshape(-1, 4)
        outline = Sections(np.zeros(1), edges, np.zeros(len(edges), dtype=int))
        area = float(outline.below(0.0).areas_m2[0])
        if area < _LEAST_TRANSOM * self.cut.volume / self.length_m:
            return 0.0, np.array([self.aft_m, 0.0])
        points = corners.reshape(-1, 3)
        return area, points[points[:, 2].argmin(), ::2]
