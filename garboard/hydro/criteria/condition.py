"""One loading, heeled towards one side: what every criterion is given, ours or a user's."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from garboard.hydro.criteria.curve import RightingCurve
from garboard.hydro.criteria.formulas.weather import RollingForm
from garboard.hydro.criteria.immersion import immersion_deg
from garboard.hydro.criteria.spec import SailPlanSpec
from garboard.hydro.criteria.vessel import Vessel

CAPSIZED_DEG = 180.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Condition:
    """One loading, heeled towards one side. Heights and depths are from its waterline.

    `side` is "starboard", "port", or "" when both are alike. `downflooding_deg` is φD,
    `downflooding_area_deg` φDA, and `hatch_deg` the lesser of φDC and φDH; each is inf where the
    curve ends with no such opening immersed. `unknown_openings` names the inputs for want of which
    they may be too large. `clearance_m` is the lowest opening's height at each heel of the curve.
    `waterline_z_m` is in the hull's axes, and `vcg_m` is above the baseline. `gm_m` allows for
    free surfaces. The waterline's sizes are those of the upright boat. `windage_height_m`,
    `sail_height_m` and `lateral_depth_m` are of the centres of the side area, the sails and the
    underwater profile. `curve` is at free trim, and goes to 180°.

    The fields from `described` on are for criteria other than those of ISO 12217.
    `fully_loaded` marks the heaviest condition. `form` has the moulded draught, block coefficient,
    bilge and keel area that set the roll.
    `deck_clearance_m` is the deck edge's least height at each heel of the curve. `opening_deg` is
    the heel that wets each opening, with a row for each side that this condition stands for.
    `waterplane` is (a, c, d), the upright one being a x + c z = d, and `free_surface_m` the virtual
    rise of G. A figure that only a hull can give is None or NaN for a GZ table.
    """

    name: str
    mass_kg: float
    curve: RightingCurve
    gm_m: float
    downflooding_deg: float
    downflooding_area_deg: float
    hatch_deg: float
    side: str = ""
    clearance_m: np.ndarray | None = None
    masthead_deg: float | None = None
    waterline_z_m: float | None = None
    vcg_m: float | None = None
    length_waterline_m: float | None = None
    beam_waterline_m: float | None = None
    mid_draft_m: float | None = None
    waterplane_area_m2: float | None = None
    waterplane_inertia_m4: float | None = None
    windage_m2: float | None = None
    windage_height_m: float | None = None
    sail_height_m: float | None = None
    lateral_depth_m: float | None = None
    unknown_openings: tuple[str, ...] = ()
    described: Vessel | None = None
    fully_loaded: bool = False
    free_surface_m: float = 0.0
    form: RollingForm | None = None
    waterplane: tuple[float, float, float] | None = None
    mean_freeboard_m: float = math.nan
    deck_clearance_m: np.ndarray | None = None
    opening_deg: np.ndarray | None = None
    opening_areas_m2: np.ndarray | None = None

    @property
    def title(self) -> str:
        """The condition's name, with its side where the two differ."""
        return f"{self.name}, to {self.side}" if self.side else self.name

    def height_of(self, plan: SailPlanSpec | None) -> float | None:
        """The height of a sail plan's centre above the water."""
        if plan and plan.centre_z_m is not None and self.waterline_z_m is not None:
            return plan.centre_z_m - self.waterline_z_m
        return plan.centre_height_m if plan else None

    @property
    def vessel(self) -> Vessel:
        """The boat as a whole: its size, kind, crew limit and [stability] table."""
        if self.described is None:
            raise AttributeError("this condition was made for ISO 12217, and has no vessel")
        return self.described

    @property
    def windage_m3(self) -> float | None:
        """The side area times its lever about the underwater profile's centre, or half draught."""
        depth = self.lateral_depth_m or (self.mid_draft_m and self.mid_draft_m / 2)
        if self.windage_m2 is None or self.windage_height_m is None or depth is None:
            return None
        return self.windage_m2 * (self.windage_height_m + depth)

    @property
    def end_deg(self) -> float:
        """Where the useful curve ends: at downflooding, or where stability vanishes."""
        return min(self.downflooding_deg, self.curve.range_deg, self.curve.end_deg)

    @property
    def peak_deg(self) -> float:
        """The heel of the greatest GZ before `end_deg`."""
        return self.curve.peak(self.end_deg)[0]

    @cached_property
    def deck_edge_deg(self) -> float | None:
        """The heel that first wets the deck edge."""
        return None if self.deck_clearance_m is None else self.heel_that_takes(1.0)

    def area_m_rad(self, start_deg: float, stop_deg: float) -> float:
        """The area under GZ between two heels, or up to downflooding if that is sooner."""
        return math.radians(self.curve.area_m_deg(start_deg, min(stop_deg, self.downflooding_deg)))

    def heel_under(self, moment_kg_m: float, cosine_power: float = 1.0) -> float:
        """The heel under a moment that falls with a power of its cosine; 180 if she capsizes."""
        if math.isnan(moment_kg_m):
            return math.nan
        heel = self.curve.crossings(moment_kg_m / self.mass_kg, cosine_power)[0]
        if math.isinf(heel) and math.isnan(self.curve.vanishing_deg):
            return math.nan  # the curve ends too soon to tell
        return heel if heel <= self.curve.range_deg else CAPSIZED_DEG

    def freeboard_at(self, heel_deg: float) -> float:
        """The deck edge's least height above the water at this heel, in m."""
        if self.deck_clearance_m is None:
            return math.nan
        return float(np.interp(heel_deg, self.curve.heel_deg, self.deck_clearance_m))

    def heel_that_takes(self, share: float) -> float:
        """The heel at which this share of the least upright freeboard is lost."""
        if self.deck_clearance_m is None:
            return math.nan
        # Freeboard is measured down the boat's side, which leans with her.
        upright = self.freeboard_at(0) * np.cos(np.radians(self.curve.heel_deg))
        left = self.deck_clearance_m - (1 - share) * upright
        return float(immersion_deg(self.curve.heel_deg, left[:, None])[0])

    def height_m(self, x_m: float, z_m: float) -> float:
        """The height above the water of a point on the centreline, with the boat upright."""
        along, up, offset = self.waterplane or (math.nan,) * 3
        return along * x_m + up * z_m - offset

    def flooding_deg(self, area_m2: float) -> float:
        """The heel at which openings of more than this area in all are wet."""
        if self.opening_deg is None or self.opening_areas_m2 is None:
            return self.downflooding_deg
        orders = self.opening_deg.argsort(axis=1)
        enough = self.opening_areas_m2[orders].cumsum(axis=1) > area_m2
        return float(np.sort(self.opening_deg, axis=1)[enough].min(initial=math.inf))

    def raised(self, rise_m: float) -> Condition:
        """The same boat with G higher by this much, at the same trims."""
        heels, form = self.curve.heel_deg, self.form
        return replace(
            self,
            curve=RightingCurve(heels, self.curve.gz_m - rise_m * np.sin(np.radians(heels))),
            gm_m=self.gm_m - rise_m,
            vcg_m=None if self.vcg_m is None else self.vcg_m + rise_m,
            form=form and form._replace(g_above_water_m=form.g_above_water_m + rise_m),
        )


Sides = Sequence[Condition]
