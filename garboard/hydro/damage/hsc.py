"""Stability criteria of the High-Speed Craft Code 2000: annex 8 for monohulls, 7 for multihulls.

The Code was seen only in part. Values not among those of `craft` are from Chrysaidos (2011) or from
public quotations.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal

import numpy as np

from garboard.core.checks import Check
from garboard.core.formula_sheets import formula_table
from garboard.core.results import Table
from garboard.errors import assume, collect_warnings, warn
from garboard.hydro.criteria.formulas import weather
from garboard.hydro.criteria.wanted import earned
from garboard.hydro.criteria.worksheet import severity
from garboard.hydro.damage.craft import Craft
from garboard.hydro.damage.righting import StabilityReserve
from garboard.hydro.flotation import Equilibrium

EDITION = "HSC Code 2000"
_CARGO_INCLINATION_DEG = 15.0
_RANGE_DEG, _SHORTEST_RANGE_DEG, _DAMAGED_AREA_M_RAD = 15.0, 10.0, 0.015
_TURNING_DEG, _TURNING_IN_WIND_DEG = 8.0, 12.0
_LEAST_ROLL_SHARE = 0.5  # of the formula's: no model test takes this much off the roll
_LOWER_G = "Lower G, or widen the waterline."
_SMALLER = "Add a bulkhead to make the flooded space smaller, or lower G."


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
        lacks: Sequence[str] = (),
        clause: str = "",
        note: str = "",
        needs_openings: bool = False,
    ) -> None:
        more: dict[str, Any] = {
            "unit": unit,
            "edition": EDITION,
            "clause": clause or ("annex 7" if self.craft.multihull else "annex 8"),
            "note": note,
            "advice": self.advice,
            "unconfirmed": self.craft.values.notes(*unconfirmed),
        }
        checks = [compare(name, *figures(side), **more) for side in self.sides]
        worst = min(checks, key=severity)
        openings = self.craft.unknown_openings if needs_openings else ()
        self.found.append(earned(worst, [*lacks, *openings, *self.craft.unknown]))

    def at_least(self, *what: Any, **more: Any) -> None:
        self.add(Check.at_least, *what, **more)

    def at_most(self, *what: Any, **more: Any) -> None:
        self.add(Check.at_most, *what, **more)


def _heel_under(side: StabilityReserve, lever_m: float, cosine_power: float = 0) -> float:
    """Where a heeling lever is balanced; 180 if it never is."""
    heel = side.curve.crossings(lever_m, cosine_power)[0] if lever_m > 0 else max(side.rest_deg, 0)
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
    if craft.spec.passenger_craft:
        _passengers(checks)
    return checks.found


def _passengers(checks: _Checks) -> None:
    """Clause 2.11 at rest; and clause 2.12, at speed, as far as the curve at rest can tell."""
    craft, most_deg = checks.craft, checks.craft.values["crowding_heel_deg"]
    crowding, wind = craft.crowding_lever_m, craft.wind_lever_m("intact_wind_pa")
    checks.advice = "Lower G, widen the waterline, or keep the passengers nearer the centreline."
    checks.at_most(
        "Heel with passengers crowded",
        # People who stand still have a lever that falls with the cosine of the heel.
        lambda side: (_heel_under(side, crowding, cosine_power=1), most_deg),
        "°",
        lacks=craft.lacking(wind=False, crowding=True),
        clause="2.11",
    )

    def at_speed(name: str, lever_m: float, limit_deg: float, lacks: Sequence[str]) -> None:
        checks.at_most(
            name,
            lambda side: (_heel_under(side, lever_m, cosine_power=1), limit_deg),
            "°",
            lacks=lacks,
            clause="2.12",
            note="By the curve at rest. Trials at speed decide.",
        )

    if craft.has_speed:
        at_speed(
            "Heel with crowding and wind", crowding + wind, most_deg, craft.lacking(crowding=True)
        )
    if (turning := craft.turning_lever_m) is None:
        assume("Heel in a turn (2.12) is left to trials (speed_kn, hsc.turning_radius_m).")
        return
    checks.advice = "Lower G, or turn wider or slower."
    at_speed("Heel in a turn", turning, _TURNING_DEG, ())
    at_speed("Heel in a turn with wind", turning + wind, _TURNING_IN_WIND_DEG, craft.lacking())


def formulas(craft: Craft, subject: Literal["Intact", "Damaged"]) -> Table:
    """The formulas behind this craft's intact or damaged criteria."""
    kind = "multihull" if craft.multihull else "monohull"
    circumstances = {subject, kind, *["passengers"] * craft.spec.passenger_craft}
    return formula_table("garboard.hydro.damage", circumstances, craft.values)


def windward_roll_deg(craft: Craft, gm_m: float | None) -> float:
    """The typed roll, or else that of the IMO weather criterion."""
    if (typed := craft.spec.roll_deg) is None:
        assume("The roll to windward is by the IMO formula, second-hand (hsc.roll_deg).")
        return weather.roll_to_windward(craft.form, gm_m or 0.0).roll_deg
    with collect_warnings():  # the formula's range does not matter to a typed roll
        computed = weather.roll_to_windward(craft.form, gm_m or 0.0).roll_deg
    if typed >= _LEAST_ROLL_SHARE * computed:
        return typed
    warn(
        f"hsc.roll_deg = {typed:g} is under half of what the IMO formula gives, so the formula's "
        "is taken. Give it in degrees, or take it out."
    )
    return computed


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
    steady = craft.wind_lever_m("intact_wind_pa")
    checks.at_most(
        "Heel in steady wind",
        lambda side: (
            _heel_under(side, steady),
            weather.steady_heel_limit_deg(side.deck_edge_deg, value["steady_heel_deg"]),
        ),
        "°",
        "intact_wind_pa",
        "steady_heel_deg",
        lacks=craft.lacking(),
    )
    roll, gust = windward_roll_deg(craft, gm_m), value["gust_factor"] * steady

    def rolling(side: StabilityReserve) -> tuple[float, float]:
        if (balanced := _heel_under(side, gust)) >= 180:
            return 0.0, math.radians(roll) * gust
        start = _heel_under(side, steady) - roll
        energy = gust * (balanced - start) - side.curve.area_m_deg(start, balanced)
        return _spare_area_m_rad(side, gust, weather.LAST_HEEL_DEG - balanced), math.radians(energy)

    lacks = craft.lacking()
    ended("Wind and rolling", rolling, "m·rad", "intact_wind_pa", "gust_factor", lacks=lacks)


def _intact_multihull(checks: _Checks) -> None:
    craft, value = checks.craft, checks.craft.values

    def area(side: StabilityReserve) -> tuple[float, float]:
        end = min(side.flooding_deg, side.curve.peak(side.vanishing_deg)[0], 30)
        return side.area_m_rad(max(side.rest_deg, 0), end), 0.055 * 30 / max(end, 0.1)

    checks.at_least("Area up to the peak", area, "m·rad", needs_openings=True)
    checks.at_least("Heel of the peak", lambda s: (s.curve.peak(s.vanishing_deg)[0], 10), "°")
    gust = value["gust_factor"] * (craft.wind_lever_m("intact_wind_pa"))
    wind = "intact_wind_pa", "gust_factor"
    checks.at_most(
        "Heel in a gust",
        lambda side: (_heel_under(side, gust), value["multihull_heel_deg"]),
        "°",
        *wind,
        "multihull_heel_deg",
        lacks=craft.lacking(),
    )
    lever = gust + max(craft.crowding_lever_m, craft.turning_lever_m or 0.0)
    _residual_area(checks, lever, wind, craft.lacking(crowding=True, turning=True))


def _residual_area(
    checks: _Checks, lever_m: float, unconfirmed: Sequence[str], lacks: Sequence[str]
) -> None:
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
        lambda _: (
            math.inf if opening_height_m is None else opening_height_m,
            (spec.wave_height_m or 0) / 2,
        ),
        "m",
        lacks=["hsc.wave_height_m"] if spec.wave_height_m is None else [],
        needs_openings=True,
    )
    if spec.stations_m:
        lowest = float(state.heights_m(spec.stations_m).min())
        checks.at_least("Freeboard at survival craft", lambda _: (lowest, 0), "m")
    wind, lacks = craft.wind_lever_m("damaged_wind_pa"), craft.lacking(crowding=True)
    crowding = craft.crowding_lever_m
    if craft.multihull:
        _residual_area(checks, wind + crowding, ["damaged_wind_pa"], lacks)
        key = f"damaged_{'passenger' if spec.passenger_craft else 'cargo'}_wind_heel_deg"
        checks.at_most(
            "Heel in wind",
            lambda side: (_heel_under(side, wind), value[key]),
            "°",
            "damaged_wind_pa",
            key,
            lacks=craft.lacking(),
        )
    else:
        ended, end = partial(checks.at_least, needs_openings=True), "damaged_area_end_deg"

        def area(side: StabilityReserve) -> float:
            return side.area_m_rad(side.rest_deg, value[end])

        def least_range_deg(side: StabilityReserve) -> float:
            """A shorter range will do with a larger area (annex 8, 2.1.1)."""
            short = _SHORTEST_RANGE_DEG <= side.range_deg < _RANGE_DEG
            if short and area(side) * side.range_deg >= value[larger] * _RANGE_DEG:
                return _SHORTEST_RANGE_DEG
            return _RANGE_DEG

        larger = "short_range_area_m_rad"
        eased = [larger] if any(least_range_deg(side) < _RANGE_DEG for side in sides) else []
        ended("Range", lambda side: (side.range_deg, least_range_deg(side)), "°", *eased)
        ended("Area", lambda side: (area(side), _DAMAGED_AREA_M_RAD), "m·rad", end)
        needed = max(0.1, max(wind, crowding, spec.launching_kg_m / craft.mass_kg) + 0.04)
        ended("Greatest GZ", lambda s: (s.gz_max_m, needed), "m", "damaged_wind_pa", lacks=lacks)
    if stages:
        checks.sides = stages
        checks.at_least("GZ while flooding", lambda s: (s.gz_max_m, 0.05), "m", needs_openings=True)
        checks.at_least(
            "Range while flooding", lambda s: (s.range_deg, 7), "°", needs_openings=True
        )
    return checks.found
