"""Stability criteria of the High-Speed Craft Code 2000: annex 8 for monohulls, 7 for multihulls.

The Code's text was not available. Values not in `UNCONFIRMED` are from Chrysaidos (2011) or from
public quotations.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from garboard.core.checks import Check, UnconfirmedValue, UnconfirmedValues
from garboard.core.units import GRAVITY_M_S2
from garboard.hydro.damage.righting import StabilityReserve
from garboard.hydro.flotation import Equilibrium
from garboard.hydro.spec import HscSpec

EDITION = "HSC Code 2000"
UNCONFIRMED = {
    "intact_wind_pa": UnconfirmedValue(500, "Wind pressure at 26 m/s, intact, in Pa"),
    "damaged_wind_pa": UnconfirmedValue(120, "Wind pressure at 26 m/s, damaged, in Pa"),
    "gust_factor": UnconfirmedValue(1.5, "Gust lever over steady lever"),
    "area_to_peak_m_rad": UnconfirmedValue(0.055, "Area up to a peak at 30°"),
    "area_30_to_40_m_rad": UnconfirmedValue(0.03, "Area from 30° to 40°"),
    "gz_m": UnconfirmedValue(0.2, "GZ at 30° or more"),
    "peak_deg": UnconfirmedValue(15, "Least heel of the peak"),
    "gm_m": UnconfirmedValue(0.15, "Least GM"),
    "steady_heel_deg": UnconfirmedValue(16, "Greatest heel in steady wind"),
    "multihull_heel_deg": UnconfirmedValue(10, "Greatest heel in a gust"),
    "multihull_area_m_rad": UnconfirmedValue(0.028, "Residual area"),
    "multihull_roll_deg": UnconfirmedValue(15, "Roll over which it is taken"),
    "passenger_inclination_deg": UnconfirmedValue(10, "Greatest inclination of a passenger craft"),
    "damaged_area_end_deg": UnconfirmedValue(27, "End of the residual area"),
}
_CARGO_INCLINATION_DEG = 15.0
_LOWER_G = "Lower G, or widen the waterline."
_SMALLER = "Add a bulkhead to make the flooded space smaller, or lower G."


@dataclass(frozen=True)
class Craft:
    """A craft in one condition, as the Code's criteria take it.

    `windage_m3` is the side area times its lever over half the draught; None if not known.
    """

    spec: HscSpec
    mass_kg: float
    multihull: bool
    windage_m3: float | None
    turning_lever_m: float | None
    openings_known: bool

    @property
    def values(self) -> UnconfirmedValues:
        """The Code's unconfirmed values, with the user's overrides."""
        return UnconfirmedValues(UNCONFIRMED, self.spec.overrides, "hsc.overrides")

    def wind_lever_m(self, pressure_key: str) -> float | None:
        """The wind's heeling lever, by the pressure of this key; None if the windage is not
        known.
        """
        if self.windage_m3 is None:
            return None
        pressure = self.values[pressure_key] * (self.spec.wind_m_s / 26) ** 2
        return pressure * self.windage_m3 / (GRAVITY_M_S2 * self.mass_kg)

    @property
    def crowding_lever_m(self) -> float | None:
        """The lever of passengers crowded on one side; None if it applies and is not known."""
        moment = self.spec.crowding_kg_m
        if moment is None:
            return None if self.spec.passenger_craft else 0.0
        return moment / self.mass_kg


class _Checks:
    """Each criterion is taken on the worse side."""

    def __init__(self, craft: Craft, sides: Sequence[StabilityReserve], advice: str) -> None:
        self.craft, self.sides, self.advice, self.found = craft, sides, advice, list[Check]()

    def add(
        self,
        compare: Callable[..., Check],
        name: str,
        figures: Callable[[StabilityReserve], tuple[float | None, float | None]],
        unit: str,
        *unconfirmed: str,
        lacks: str = "",
        needs_openings: bool = False,
    ) -> None:
        more: dict[str, Any] = {
            "unit": unit,
            "edition": EDITION,
            "clause": "annex 7" if self.craft.multihull else "annex 8",
            "advice": self.advice,
            "unconfirmed": self.craft.values.notes(*unconfirmed),
        }
        checks = [compare(name, *figures(side), **more) for side in self.sides]
        worst = min(checks, key=lambda c: (c.status != "fail", c.status == "pass", c.margin or 0))
        if worst.status == "pass" and needs_openings and not self.craft.openings_known:
            lacks = "No [[openings]] are listed, and flooding through one would end the curve."
        if lacks and worst.status != "fail":
            worst = Check.not_assessed(name, lacks, actual=worst.actual, **more | {"advice": ""})
        self.found.append(worst)

    def at_least(self, *what: Any, **more: Any) -> None:
        self.add(Check.at_least, *what, **more)

    def at_most(self, *what: Any, **more: Any) -> None:
        self.add(Check.at_most, *what, **more)


def _lacking(craft: Craft, wind: bool = True, crowding: bool = False, turning: bool = False) -> str:
    wanted = {
        "[windage]": wind and craft.windage_m3 is None,
        "hsc.crowding_kg_m": crowding and craft.crowding_lever_m is None,
        "hsc.turning_radius_m and speed_kn": turning and craft.turning_lever_m is None,
    }
    missing = [key for key, is_missing in wanted.items() if is_missing]
    return f"Give {' and '.join(missing)}." if missing else ""


def _heel_under(side: StabilityReserve, lever_m: float) -> float:
    """Where a constant lever is balanced; 180 if it never is."""
    heel = side.curve.crossings(lever_m)[0] if lever_m > 0 else max(side.rest_deg, 0)
    return heel if heel <= side.vanishing_deg else 180.0


def _spare_area_m_rad(side: StabilityReserve, lever_m: float, roll_deg: float) -> float:
    """Between GZ and a constant lever, from where they cross and over the roll."""
    start = _heel_under(side, lever_m)
    stop = min(start + roll_deg, side.end_deg, side.curve.crossings(lever_m)[1])
    return side.area_m_rad(start, stop) - lever_m * math.radians(max(stop - start, 0))


def intact_checks(
    craft: Craft, gm_m: float | None, sides: Sequence[StabilityReserve]
) -> list[Check]:
    """The intact criteria, for a monohull or a multihull.

    `gm_m` is that of the upright boat: at an angle of loll it would be positive again.
    """
    checks = _Checks(craft, sides, _LOWER_G)
    (_intact_multihull if craft.multihull else partial(_intact_monohull, gm_m))(checks)
    return checks.found


def _intact_monohull(gm_m: float | None, checks: _Checks) -> None:
    craft, value = checks.craft, checks.craft.values

    def area_to_peak(side: StabilityReserve) -> tuple[float, float]:
        peak = float(np.clip(side.curve.peak(side.vanishing_deg)[0], 15, 30))
        required = value["area_to_peak_m_rad"] + 0.001 * (30 - peak)
        return side.area_m_rad(max(side.rest_deg, 0), peak), required

    def gz_past_30(side: StabilityReserve) -> tuple[float, float]:
        levers = side.curve.between(30, side.end_deg)[1] if side.end_deg >= 30 else np.zeros(1)
        return float(levers.max()), value["gz_m"]

    ended = partial(checks.at_least, needs_openings=True)
    ended("Area up to the peak", area_to_peak, "m·rad", "area_to_peak_m_rad")
    key = "area_30_to_40_m_rad"
    ended("Area from 30° to 40°", lambda s: (s.area_m_rad(30, 40), value[key]), "m·rad", key)
    ended("GZ at 30° or more", gz_past_30, "m", "gz_m")
    checks.at_least(
        "Heel of the peak",
        lambda side: (side.curve.peak(side.vanishing_deg)[0], value["peak_deg"]),
        "°",
        "peak_deg",
    )
    checks.at_least("GM", lambda _: (gm_m, value["gm_m"]), "m", "gm_m")
    steady = craft.wind_lever_m("intact_wind_pa") or 0.0
    checks.at_most(
        "Heel in steady wind",
        lambda side: (_heel_under(side, steady), value["steady_heel_deg"]),
        "°",
        "intact_wind_pa",
        "steady_heel_deg",
        lacks=_lacking(craft),
    )
    roll, gust = craft.spec.roll_deg, value["gust_factor"] * steady

    def weather(side: StabilityReserve) -> tuple[float | None, float | None]:
        if roll is None:
            return None, None
        if (balanced := _heel_under(side, gust)) >= 180:
            return 0.0, math.radians(roll) * gust
        start = _heel_under(side, steady) - roll
        energy = gust * (balanced - start) - side.curve.area_m_deg(start, balanced)
        return _spare_area_m_rad(side, gust, 50 - balanced), math.radians(energy)

    lacks = (
        "Give hsc.roll_deg, from the IMO weather criterion." if roll is None else _lacking(craft)
    )
    ended("Wind and rolling", weather, "m·rad", "intact_wind_pa", "gust_factor", lacks=lacks)


def _intact_multihull(checks: _Checks) -> None:
    craft, value = checks.craft, checks.craft.values

    def area(side: StabilityReserve) -> tuple[float, float]:
        end = min(side.flooding_deg, side.curve.peak(side.vanishing_deg)[0], 30)
        return side.area_m_rad(max(side.rest_deg, 0), end), 0.055 * 30 / max(end, 0.1)

    checks.at_least("Area up to the peak", area, "m·rad", needs_openings=True)
    checks.at_least("Heel of the peak", lambda s: (s.curve.peak(s.vanishing_deg)[0], 10), "°")
    gust = value["gust_factor"] * (craft.wind_lever_m("intact_wind_pa") or 0.0)
    wind = "intact_wind_pa", "gust_factor"
    checks.at_most(
        "Heel in a gust",
        lambda side: (_heel_under(side, gust), value["multihull_heel_deg"]),
        "°",
        *wind,
        "multihull_heel_deg",
        lacks=_lacking(craft),
    )
    lever = gust + max(craft.crowding_lever_m or 0.0, craft.turning_lever_m or 0.0)
    _residual_area(checks, lever, wind, _lacking(craft, crowding=True, turning=True))


def _residual_area(checks: _Checks, lever_m: float, unconfirmed: Sequence[str], lacks: str) -> None:
    value, keys = checks.craft.values, ("multihull_roll_deg", "multihull_area_m_rad")
    checks.at_least(
        "Residual area",
        lambda side: (_spare_area_m_rad(side, lever_m, value[keys[0]]), value[keys[1]]),
        "m·rad",
        *unconfirmed,
        *keys,
        lacks=lacks,
        needs_openings=True,
    )


def damaged_checks(
    craft: Craft,
    state: Equilibrium,
    sides: Sequence[StabilityReserve],
    stages: Sequence[StabilityReserve],
    opening_height_m: float | None,
) -> list[Check]:
    """The criteria after damage.

    `stages` are the intermediate ones, and `opening_height_m` that of the lowest opening.
    """
    checks, spec, value = _Checks(craft, sides, _SMALLER), craft.spec, craft.values
    keys = ["passenger_inclination_deg"] if spec.passenger_craft else []
    limit = value[keys[0]] if keys else _CARGO_INCLINATION_DEG
    inclination = math.degrees(math.acos(min(1.0, state.normal[2])))
    checks.at_most("Inclination", lambda _: (inclination, limit), "°", *keys)
    checks.at_least(
        "Height of openings",
        lambda _: (opening_height_m, (spec.wave_height_m or 0) / 2),
        "m",
        lacks="Give hsc.wave_height_m." if spec.wave_height_m is None else "",
    )
    if spec.stations_m:
        lowest = float(state.heights_m(spec.stations_m).min())
        checks.at_least("Freeboard at survival craft", lambda _: (lowest, 0), "m")
    wind, lacks = craft.wind_lever_m("damaged_wind_pa") or 0.0, _lacking(craft, crowding=True)
    crowding = craft.crowding_lever_m or 0.0
    if craft.multihull:
        _residual_area(checks, wind + crowding, ["damaged_wind_pa"], lacks)
    else:
        ended, end = partial(checks.at_least, needs_openings=True), "damaged_area_end_deg"
        ended("Range", lambda side: (side.range_deg, 15), "°")
        ended("Area", lambda s: (s.area_m_rad(s.rest_deg, value[end]), 0.015), "m·rad", end)
        needed = max(0.1, max(wind, crowding, spec.launching_kg_m / craft.mass_kg) + 0.04)
        ended("Greatest GZ", lambda s: (s.gz_max_m, needed), "m", "damaged_wind_pa", lacks=lacks)
    if stages:
        checks.sides = stages
        checks.at_least("GZ while flooding", lambda s: (s.gz_max_m, 0.05), "m", needs_openings=True)
        checks.at_least(
            "Range while flooding", lambda s: (s.range_deg, 7), "°", needs_openings=True
        )
    return checks.found
