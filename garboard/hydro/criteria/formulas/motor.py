"""ISO 12217-1: boats that are not sailing boats."""

import math
from typing import NamedTuple

from garboard.hydro.criteria.curve import RightingCurve
from garboard.hydro.criteria.formulas.common import (
    GRAVITY_M_S2,
    TEST_PERSON_KG,
    WATER_KG_M3,
    Category,
    Edition,
)

MOTOR_SAILER_WIND_M_S = {"A": 18.0, "B": 14.0}
SWAMPED_HEEL_LIMIT_DEG = 45.0
_ANGLE_RESERVE_DEG = {"A": (25, 30), "B": (15, 25), "C": (5, 20), "D": (0, 0)}


def offset_heel_limit_deg(length_m: float, edition: Edition = 2015) -> float:
    """The greatest heel with the crew on one side, φO(R), for hulls of up to 24 m."""
    if edition == 2002:
        return 10 + (24 - length_m) ** 3 / 600
    return 11.5 + (24 - length_m) ** 3 / 520


def crew_moment_nm(persons: int, breadth_m: float, narrow_side_decks: bool = False) -> float:
    """The crew's heeling moment when upright, by the simplified method.

    Side decks under 0.4 m wide are narrow.
    """
    if narrow_side_decks:
        return 480 * persons * breadth_m
    return 961 * persons * max(breadth_m / 2 - 0.2, 0)


def crew_moment_in_rows_nm(persons: int, breadth_m: float, length_m: float) -> float:
    """The crew's heeling moment when upright, by the full method.

    Persons of 85 kg stand 0.5 m apart, from 0.2 m inside the edge.
    """
    in_a_row = max(math.floor((length_m - 0.4) / 0.5 + 1e-9), 0) + 1
    levers = (breadth_m / 2 - 0.2 - 0.5 * (person // in_a_row) for person in range(persons))
    return GRAVITY_M_S2 * TEST_PERSON_KG * sum(lever for lever in levers if lever > 0)


def crew_density(persons: int, area_m2: float) -> float:
    """How crowded a deck is: CD of the 2002 edition."""
    return min(persons / (4 * area_m2), 0.5)


def crew_moment_2002_nm(persons: int, breadth_m: float, area_m2: float = math.inf) -> float:
    """The crew's heeling moment on one deck when upright, by the 2002 edition."""
    return 314 * persons * breadth_m * (1 - crew_density(persons, area_m2))


def required_downflooding_deg(category: Category, offset_heel_deg: float) -> float:
    """The least downflooding angle. Only the 2002 edition asks it of categories C and D."""
    reserve, least = _ANGLE_RESERVE_DEG[category]
    return max(offset_heel_deg + reserve, least)


def least_windage_m2(length_m: float, beam_m: float, edition: Edition = 2015) -> float:
    """The least windage area that the waves and wind test takes."""
    return (0.55 if edition == 2002 else 0.5) * length_m * beam_m


def wind_moment_by_centroids_nm(area_m2: float, lever_m: float, wind_m_s: float) -> float:
    """The wind's heeling moment, on the lever between the profiles above and below water."""
    return 0.53 * area_m2 * lever_m * wind_m_s**2


def wind_moment_by_draft_nm(
    area_m2: float, length_waterline_m: float, mid_draft_m: float, wind_m_s: float
) -> float:
    """The wind's heeling moment, on a lever estimated from the windage and the draught."""
    return 0.3 * area_m2 * (area_m2 / length_waterline_m + mid_draft_m) * wind_m_s**2


def roll_angle_deg(category: Category, mass_kg: float) -> float:
    """The roll to windward that the waves and wind test assumes."""
    return (25 if category == "A" else 20) + 20 * WATER_KG_M3 / mass_kg


class RollEnergy(NamedTuple):
    """A roll to windward from `start_deg` stores A1, and the boat absorbs A2 by `stop_deg`."""

    wind_heel_deg: float
    start_deg: float
    stop_deg: float
    a1_m_deg: float
    a2_m_deg: float

    @property
    def ratio(self) -> float:
        """A2 / A1. A boat that stores nothing has lost its stability to windward, and gets 0."""
        return 0.0 if self.a1_m_deg <= 0 else self.a2_m_deg / self.a1_m_deg


def roll_energy(
    curve: RightingCurve, wind_arm_m: float, roll_deg: float, downflooding_deg: float = math.inf
) -> RollEnergy:
    """The areas of the waves and wind test. Each is NaN where the curve is too short for it."""
    heel, second = curve.crossings(wind_arm_m)
    stop = min(downflooding_deg, 50, second)
    if math.isinf(heel):
        none = 0.0 if curve.end_deg >= stop else math.nan
        return RollEnergy(heel, math.nan, stop, none, none)
    start, stop = heel - roll_deg, max(stop, heel)
    stored = wind_arm_m * roll_deg - curve.area_m_deg(start, heel)
    reserve = curve.area_m_deg(heel, stop) - wind_arm_m * (stop - heel)
    return RollEnergy(heel, start, stop, stored, reserve)


def required_righting(category: Category, peak_deg: float) -> tuple[float, float, float]:
    """Resistance to waves: the heel at which to read the curve, its moment in kN·m, its GZ."""
    heel = min(peak_deg, 30.0)
    if heel <= 0:
        return 0.0, math.inf, math.inf
    return heel, (750 if category == "A" else 210) / heel, 6 / heel


def wind_heel_limit_deg(length_m: float, downflooding_deg: float, edition: Edition = 2015) -> float:
    """The greatest heel due to wind, in categories C and D."""
    limit = min(offset_heel_limit_deg(length_m, edition), downflooding_deg)
    return (0.5 if edition == 2002 else 0.7) * limit


def windage_ratio(area_m2: float, length_m: float, beam_m: float) -> float:
    """The windage area over hull length times beam."""
    return area_m2 / (length_m * beam_m)


def wind_heel_threshold(edition: Edition = 2015) -> float:
    """The windage ratio from which heel due to wind is tested."""
    return 1.0 if edition == 2002 else 0.5


def inversion_limit(minimum_operating_kg: float) -> float:
    """A multihull is susceptible if its windage centre's height over its beam is greater."""
    return min(0.22 * (minimum_operating_kg / WATER_KG_M3) ** (1 / 3), 0.572)


def swamped_test_load_kg(crew_limit: int) -> float:
    """The weight in water that is hung from each of four points of the gunwale in turn."""
    return max(6.0 * crew_limit, 15.0)


def category_b_buoyancy_m3(loaded_mass_kg: float) -> float:
    """The buoyant volume that a swamped boat needs in category B."""
    return 1.33 * loaded_mass_kg / 1000
