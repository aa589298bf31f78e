"""A high-speed craft as the HSC Code's criteria take it, and the Code's recalled values."""

from dataclasses import dataclass

from garboard.core.checks import UnconfirmedValue, UnconfirmedValues
from garboard.core.units import GRAVITY_M_S2
from garboard.hydro.conditions import PERSON_KG
from garboard.hydro.criteria.formulas.weather import RollingForm
from garboard.hydro.criteria.wanted import WINDAGE
from garboard.hydro.spec import HscSpec

_FEWEST_PASSENGERS_KG, _LEAST_OFFSET = 13 * PERSON_KG, 0.05  # the offset is a share of the beam
_TEXT_1994, _IS_CODE = "The Code's 1994 text", "The IMO weather criterion"
_PROGRAM = "Second-hand: a public program's annex 8"
UNCONFIRMED = {
    "intact_wind_pa": UnconfirmedValue(500, "Wind pressure at 26 m/s, intact, in Pa", _TEXT_1994),
    "damaged_wind_pa": UnconfirmedValue(120, "Wind pressure at 26 m/s, damaged, in Pa"),
    "gust_factor": UnconfirmedValue(1.5, "Gust lever over steady lever", _IS_CODE),
    "area_to_peak_m_rad": UnconfirmedValue(0.055, "Area up to a peak at 30°", _PROGRAM),
    "area_30_to_40_m_rad": UnconfirmedValue(0.03, "Area from 30° to 40°", _PROGRAM),
    "gz_m": UnconfirmedValue(0.2, "GZ at 30° or more", _PROGRAM),
    "peak_deg": UnconfirmedValue(15, "Least heel of the peak", _PROGRAM),
    "gm_m": UnconfirmedValue(0.15, "Least GM", _PROGRAM),
    "steady_heel_deg": UnconfirmedValue(16, "Greatest heel in steady wind", _IS_CODE),
    "crowding_heel_deg": UnconfirmedValue(10, "Greatest heel with passengers crowded", _TEXT_1994),
    "multihull_heel_deg": UnconfirmedValue(10, "Greatest heel in a gust"),
    "multihull_area_m_rad": UnconfirmedValue(0.028, "Residual area"),
    "multihull_roll_deg": UnconfirmedValue(15, "Roll over which it is taken"),
    "passenger_inclination_deg": UnconfirmedValue(10, "Greatest inclination of a passenger craft"),
    "damaged_area_end_deg": UnconfirmedValue(27, "End of the residual area"),
    "damaged_passenger_wind_heel_deg": UnconfirmedValue(15, "Greatest heel in wind, damaged"),
    "damaged_cargo_wind_heel_deg": UnconfirmedValue(20, "Greatest heel in wind, damaged"),
    "short_range_area_m_rad": UnconfirmedValue(
        0.015, "Residual area that, times 15° over the range, allows a range down to 10°"
    ),
}


@dataclass(frozen=True, kw_only=True)
class Craft:
    """A craft in one condition.

    `windage_m3` is the side area times its lever over half the draught: without `has_windage`, of
    the hull alone. `unknown_openings` names the inputs that criteria ended by downflooding wait
    for, and `unknown` those that all wait for.
    """

    spec: HscSpec
    mass_kg: float
    multihull: bool
    windage_m3: float
    turning_lever_m: float | None
    has_speed: bool
    has_windage: bool
    form: RollingForm
    unknown_openings: tuple[str, ...]
    unknown: tuple[str, ...]

    @property
    def values(self) -> UnconfirmedValues:
        """The Code's recalled values, with the user's overrides."""
        return UnconfirmedValues(UNCONFIRMED, self.spec.overrides, "hsc.overrides")

    def wind_lever_m(self, pressure_key: str) -> float:
        """The wind's heeling lever, by the pressure of this key."""
        pressure = self.values[pressure_key] * (self.spec.wind_m_s / 26) ** 2
        return pressure * self.windage_m3 / (GRAVITY_M_S2 * self.mass_kg)

    @property
    def crowding_lever_m(self) -> float:
        """The lever of passengers crowded on one side; zero if it is not given."""
        return (self.spec.crowding_kg_m or 0.0) / self.mass_kg

    def lacking(
        self, wind: bool = True, crowding: bool = False, turning: bool = False
    ) -> list[str]:
        """The inputs that these heeling levers wait for.

        A crowding moment that no passenger craft could have, as one in t·m, does not count.
        """
        least_kg_m = _FEWEST_PASSENGERS_KG * _LEAST_OFFSET * self.form.beam_m
        wanted = {
            WINDAGE: wind and not self.has_windage,
            "hsc.crowding_kg_m": crowding
            and self.spec.passenger_craft
            and (self.spec.crowding_kg_m or 0) < least_kg_m,
            "hsc.turning_radius_m": turning and not self.spec.turning_radius_m,
            "speed_kn": turning and not self.has_speed,
        }
        return [key for key, is_missing in wanted.items() if is_missing]
