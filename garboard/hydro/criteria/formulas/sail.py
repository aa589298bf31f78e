"""ISO 12217-2: sailing monohulls."""

import math
from dataclasses import dataclass

import numpy as np

from garboard.hydro.criteria.curve import RightingCurve
from garboard.hydro.criteria.formulas.common import GRAVITY_M_S2, Category, Edition, clamp

DOWNFLOODING_DEG = {"A": 40.0, "B": 40.0, "C": 35.0, "D": 30.0}
RIGHTING_ENERGY_KG_M_DEG = {"A": 172_000.0, "B": 57_000.0}
STIX_LIMIT = {"A": 32.0, "B": 23.0, "C": 14.0, "D": 5.0}
STIFFNESS_WIND_M_S = {5: {"C": 13.0, "D": 8.0}, 6: {"C": 11.0, "D": 6.0}}
STIFFNESS_HEEL_DEG = 45.0
SAIL_COSINE_POWER = 1.3


def required_vanishing_deg(category: Category, mass_kg: float, buoyant: bool = False) -> float:
    """The least angle of vanishing stability.

    A `buoyant` boat, which floats when flooded, has the lower floor in category B.
    """
    if category == "A":
        return max(130 - mass_kg / 500, 100)
    if category == "B":
        return max(130 - mass_kg / 200, 75 if buoyant else 95)
    return 90 if category == "C" else 75


@dataclass(frozen=True, kw_only=True)
class Stix:
    """The stability index of one condition, with each factor as a property.

    `flooding_deg` is the least of φDC, φDH and φDA, and `hatch_deg` the lesser of the first two.
    `buoyant` boats float when flooded, with a positive GZ at 90°.
    """

    length_hull_m: float
    beam_hull_m: float
    length_waterline_m: float
    beam_waterline_m: float
    mass_kg: float
    sail_area_m2: float
    sail_height_m: float
    lateral_depth_m: float
    area_m_deg: float
    vanishing_deg: float
    gz_90_m: float
    flooding_deg: float
    hatch_deg: float
    gz_hatch_m: float
    buoyant: bool = False
    edition: Edition = 2015

    @property
    def base_length_m(self) -> float:
        """The base size, LBS: a weighted mean of the waterline's length and the hull's."""
        return (2 * self.length_waterline_m + self.length_hull_m) / 3

    @property
    def fds(self) -> float:
        """The dynamic stability factor, FDS."""
        return clamp(self.area_m_deg / (15.81 * math.sqrt(self.length_hull_m)), 0.5, 1.5)

    @property
    def fir(self) -> float:
        """The inversion recovery factor, FIR."""
        return clamp(self.vanishing_deg / max(125 - self.mass_kg / 1600, 100), 0.4, 1.5)

    @property
    def knockdown_ratio(self) -> float:
        """FR: the righting moment at 90° against the sails' area and height."""
        return self.gz_90_m * self.mass_kg / (2 * self.sail_area_m2 * self.sail_height_m)

    @property
    def fkr(self) -> float:
        """The knockdown recovery factor, FKR."""
        if self.vanishing_deg < 90:
            return 0.5
        ratio = self.knockdown_ratio
        return clamp(0.875 + 0.0833 * ratio if ratio >= 1.5 else 0.5 + 0.333 * ratio, 0.5, 1.5)

    @property
    def length_ratio(self) -> float:
        """FL: the base size against 11 m."""
        return (self.base_length_m / 11) ** 0.2

    @property
    def fdl(self) -> float:
        """The displacement-length factor, FDL."""
        length = self.base_length_m
        heaviness = 15 * self.mass_kg * self.length_ratio / (length**3 * (333 - 8 * length))
        return math.sqrt(clamp(0.6 + heaviness, 0.75**2, 1.25**2))

    @property
    def beam_ratio(self) -> float:
        """FB: the beam against the displacement."""
        return 3.3 * self.beam_hull_m / (0.03 * self.mass_kg) ** (1 / 3)

    @property
    def fbd(self) -> float:
        """The beam-displacement factor, FBD."""
        ratio, flare = self.beam_ratio, self.beam_waterline_m / self.beam_hull_m
        if ratio > 2.2:
            return clamp(math.sqrt(13.31 * flare / ratio**3), 0.75, 1.25)
        if ratio < 1.45:
            return clamp(math.sqrt(flare * ratio**2 / 1.682), 0.75, 1.25)
        return clamp(1.118 * math.sqrt(flare), 0.75, 1.25)

    @property
    def flooding_wind_m_s(self) -> float:
        """The steady wind that heels the boat under full sail until water enters."""
        if self.hatch_deg >= 90:
            return math.inf
        lever = self.sail_height_m + self.lateral_depth_m
        sail = self.sail_area_m2 * lever * _cos(self.hatch_deg) ** SAIL_COSINE_POWER
        return math.sqrt(13 * self.mass_kg * max(self.gz_hatch_m, 0) / sail)

    @property
    def fwm(self) -> float:
        """The wind moment factor, FWM."""
        return clamp(self.flooding_wind_m_s / 17, 0.5, 1.0)

    @property
    def fdf(self) -> float:
        """The downflooding factor, FDF."""
        factor = clamp(min(self.flooding_deg, self.vanishing_deg) / 90, 0.5, 1.25)
        return 1.2 * factor if self.buoyant and self.edition == 2015 else factor

    @property
    def factors(self) -> dict[str, float]:
        """The seven factors, by name."""
        names = ("fds", "fir", "fkr", "fdl", "fbd", "fwm", "fdf")
        return {name.upper(): getattr(self, name) for name in names}

    @property
    def value(self) -> float:
        """The stability index, STIX."""
        bonus = 5 if self.buoyant and self.edition == 2002 else 0
        return (7 + 2.25 * self.base_length_m) * math.sqrt(math.prod(self.factors.values())) + bonus


def _cos(angle_deg: float) -> float:
    return math.cos(math.radians(angle_deg))


def sail_moment_nm(wind_m_s: float, area_m2: float, lever_m: float, heel_deg: float = 0) -> float:
    """The sails' heeling moment, up to 90°.

    The lever runs from the sails' centre to that of the underwater profile.
    """
    return 0.75 * wind_m_s**2 * area_m2 * lever_m * _cos(heel_deg) ** SAIL_COSINE_POWER


def with_crew_to_windward(curve: RightingCurve, mass_kg: float, beam_m: float) -> RightingCurve:
    """The curve of the wind stiffness test, in which one person sits out."""
    arm = 294 * beam_m / (GRAVITY_M_S2 * mass_kg)
    return RightingCurve(curve.heel_deg, curve.gz_m + arm * np.cos(np.radians(curve.heel_deg)))


def wind_stood_m_s(
    curve: RightingCurve, mass_kg: float, area_m2: float, lever_m: float, downflooding_deg: float
) -> float:
    """The strongest wind whose moment meets the curve below 45° and the downflooding angle."""
    heels, levers = curve.between(0, min(STIFFNESS_HEEL_DEG, downflooding_deg))
    upright = levers / np.cos(np.radians(heels)) ** SAIL_COSINE_POWER
    moment = GRAVITY_M_S2 * mass_kg * max(float(upright.max()), 0)
    return math.sqrt(moment / sail_moment_nm(1, area_m2, lever_m))


def wind_by_test_m_s(
    pull_kg: float,
    pull_lever_m: float,
    heel_deg: float,
    beam_m: float,
    area_m2: float,
    lever_m: float,
) -> float:
    """The wind that equals a measured pull on the mast."""
    sail = area_m2 * lever_m * _cos(heel_deg) ** SAIL_COSINE_POWER
    return math.sqrt((13 * pull_lever_m * pull_kg + 390 * beam_m) / sail)
