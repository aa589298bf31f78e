"""The immersed body of an upright hull. Each measurement is made when first asked for."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from garboard.errors import InputError
from garboard.geometry.hull import Hull
from garboard.hydro.form.chine import Chine, find_chine
from garboard.hydro.form.foils import Foil, Profile, find_foils, find_profile
from garboard.hydro.form.sections import Sections, cell_centres

_STATIONS = 80
_CHINE_STATION = 0.4  # of the waterline, from aft
_ENTRANCE_STATION = 0.95


@dataclass(frozen=True)
class Demihull:
    """One of the hulls that lie apart under water. `y_range_m` reaches halfway to the next."""

    y_m: float
    beam_m: float
    y_range_m: tuple[float, float]


class ImmersedBody:
    """The part of an upright hull that is under water.

    In water axes: x along the water, y from the centreline, z up from the surface.
    """

    def __init__(self, hull: Hull, trim_deg: float, offset_m: float) -> None:
        """The water lies at `offset_m` along the true vertical."""
        sin, cos = math.sin(math.radians(trim_deg)), math.cos(math.radians(trim_deg))
        self.hull = hull
        self._axes = np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])
        # A hair lower, so that a deck or chine that is exactly awash has one answer.
        self._origin = np.array([0, hull.centreline_y_m, offset_m - 1e-9 * hull.depth_m])
        self.cut = hull.tree.cut(self._axes[2], self._origin[2])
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
        return self.to_water(self.hull.mesh.vertices)

    @cached_property
    def corners(self) -> np.ndarray:
        """The hull's triangles (n, 3, 3), in water axes."""
        return self._vertices[self.hull.mesh.triangles]

    @cached_property
    def depth_m(self) -> float:
        """The depth of the lowest point, keel included."""
        return -float(self._vertices[:, 2].min())

    @cached_property
    def x_range_m(self) -> tuple[float, float]:
        """The ends of all that is immersed. A bulb or rudder may reach beyond the waterline."""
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
    def hulls(self) -> list[Demihull]:
        """The hulls from starboard to port. A blade that pierces the surface alone is no hull."""
        wet = self.sections.below(0.0)
        spans = np.sort(wet.segments[:, ::2], axis=1)
        spans = spans[spans[:, 0].argsort()]
        reach = np.maximum.accumulate(spans[:, 1])
        gaps = np.flatnonzero(spans[1:, 0] > reach[:-1] + 1e-6 * self.beam_m)
        parts = zip(spans[np.r_[0, gaps + 1], 0], reach[np.r_[gaps, -1]], strict=True)
        least = 0.02 * wet.areas_m2.sum()
        large = np.array([part for part in parts if wet.between(part).areas_m2.sum() > least])
        if len(large) < 2:
            return [Demihull(0.0, self.beam_m, (-math.inf, math.inf))]
        borders = [-math.inf, *((large[1:, 0] + large[:-1, 1]) / 2).tolist(), math.inf]
        hulls = []
        for index, part in enumerate(large):
            y_range = borders[index], borders[index + 1]
            beam = wet.between(y_range).breadths(np.zeros(1)).max()
            hulls.append(Demihull(float(part.mean()), float(beam), y_range))
        return hulls

    @property
    def main_hull(self) -> Demihull:
        """The widest hull, or the port one of a pair."""
        return max(self.hulls, key=lambda hull: hull.beam_m * (1.01 if hull.y_m > 0 else 1))

    @cached_property
    def summed_beam_m(self) -> float:
        """The waterline beams of all hulls, added."""
        return sum(hull.beam_m for hull in self.hulls)

    @cached_property
    def profile(self) -> Profile:
        """Where the canoe body ends at each station."""
        return find_profile(self.sections, self.depth_m, self.summed_beam_m)

    @cached_property
    def canoe_draft_m(self) -> float:
        """The draught without keel, skeg or rudder."""
        profile = self.profile
        if not profile.has_foil.any():
            return self.depth_m
        widest = profile.breadths_m.max(axis=1)
        draft = -float(profile.bottom_m[widest > 0.3 * widest.max()].min())
        return draft if draft > 0 else self.depth_m

    @cached_property
    def foils(self) -> list[Foil]:
        """The keels, skegs and rudders, from aft forward."""
        return find_foils(self.corners, self.profile, self.depth_m, self.summed_beam_m)

    @cached_property
    def keel_and_rudder(self) -> tuple[Foil | None, Foil | None]:
        """The largest foil forward of the aft fifth of the waterline, and the largest within it."""
        border = self.aft_m + 0.2 * self.length_m
        by_size = sorted(self.foils, key=lambda foil: -foil.wetted_area_m2)
        return (
            next((foil for foil in by_size if foil.x_m >= border), None),
            next((foil for foil in by_size if foil.x_m < border), None),
        )

    @cached_property
    def max_section_area_m2(self) -> float:
        """The greatest immersed section of the canoe body."""
        foils = self.sections.below(self.profile.root_m).areas_m2
        return max(float((self.sections.below(0.0).areas_m2 - foils).max()), self.transom[0])

    @cached_property
    def _chine_profile(self) -> Profile:
        section = self.station(_CHINE_STATION)
        return find_profile(section, self.depth_m, self.summed_beam_m)

    @cached_property
    def keel_z_m(self) -> float:
        """The canoe body's bottom at 0.4 LWL, in the hull's axes."""
        profile = self._chine_profile
        return float(self.to_hull(profile.sections.x_m[0], min(profile.bottom_m[0], 0))[2])

    @cached_property
    def chine(self) -> Chine | None:
        """The chine at 0.4 LWL, on the outer side of the main hull."""
        profile, hull = self._chine_profile, self.main_hull
        segments = profile.sections.between(hull.y_range_m).segments - [hull.y_m, 0, hull.y_m, 0]
        return find_chine(segments, float(profile.bottom_m[0]), float(profile.root_m[0]))

    @cached_property
    def half_entrance_deg(self) -> float:
        """The half angle of entrance: from the stem to the waterline 5 % of its length aft."""
        section = self.station(_ENTRANCE_STATION).between(self.main_hull.y_range_m)
        half = float(section.breadths(np.zeros(1))[0, 0]) / 2
        return math.degrees(math.atan2(half, (1 - _ENTRANCE_STATION) * self.length_m))

    @cached_property
    def transom(self) -> tuple[float, np.ndarray]:
        """The immersed area that faces aft at the stern, and its foot (x, z) in water axes."""
        vectors = self.hull.mesh.area_vectors @ self._axes[0]
        facing = np.flatnonzero(vectors < -0.7 * self.hull.mesh.areas)
        corners = self.corners[facing]
        at_stern = corners[:, :, 0].max(axis=1) < self.aft_m + 0.08 * self.length_m
        corners = corners[at_stern & (corners[:, :, 2].min(axis=1) < 0)]
        following = np.roll(corners, -1, axis=1)
        edges = np.concatenate([following[:, :, 1:], corners[:, :, 1:]], axis=2).reshape(-1, 4)
        outline = Sections(np.zeros(1), edges, np.zeros(len(edges), dtype=int))
        area = float(outline.below(0.0).areas_m2[0])
        if area < 0.01 * self.cut.volume / self.length_m:
            return 0.0, np.array([self.aft_m, 0.0])
        points = corners.reshape(-1, 3)
        return area, points[points[:, 2].argmin(), ::2]
