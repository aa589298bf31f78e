"""The IMO Intact Stability Code 2008: general, weather, passenger and fishing criteria."""

import math
from collections.abc import Iterator

from garboard.core.checks import Check
from garboard.core.units import KNOT_M_S
from garboard.errors import assume
from garboard.hydro.conditions import PERSON_KG
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.formulas import weather
from garboard.hydro.criteria.wanted import earned
from garboard.hydro.rules import gz_criteria as gz
from garboard.hydro.rules.rule_set import RuleSet, recalled, second_hand

_GRAVITY_M_S2, _WIND_PA = 9.81, 504.0  # as the Code has them
_PASSENGER_HEEL_DEG = 10.0
_NEEDS_HULL = "a hull, or each curve's waterline, draught, vcg_m and windage"


def general(condition: Condition) -> list[Check]:
    """Part A, 2.2: the shape of the GZ curve, and GM."""
    return [
        gz.area(condition, 0, 30, 0.055, clause="A 2.2.1"),
        gz.area(condition, 0, 40, 0.09, clause="A 2.2.1"),
        gz.area(condition, 30, 40, 0.03, clause="A 2.2.1"),
        gz.gz_from_30(condition, 0.2, clause="A 2.2.2"),
        gz.peak(condition, 25, clause="A 2.2.3"),
        gz.gm(condition, 0.15, clause="A 2.2.4"),
    ]


def severe_wind_and_rolling(condition: Condition) -> Iterator[Check]:
    """Part A, 2.3: a steady wind, then a roll to windward, then a gust."""
    vessel, curve, form = condition.vessel, condition.curve, condition.form
    if form is None or condition.windage_m3 is None:
        yield Check.not_assessed("Wind and rolling", f"Needs {_NEEDS_HULL}.", clause="A 2.3")
        return
    steady = _WIND_PA * condition.windage_m3 / (_GRAVITY_M_S2 * condition.mass_kg)
    heel = condition.heel_under(steady * condition.mass_kg, cosine_power=0)
    edge, advice = condition.deck_edge_deg, "Lower G, or cut the windage."
    check = Check.at_most(
        "Heel in steady wind",
        heel,
        weather.steady_heel_limit_deg(math.inf if edge is None else edge),
        unit="°",
        clause="A 2.3.1",
        note=f"The wind's lever is {steady:.4f} m.",
        advice=advice,
        unconfirmed=second_hand("16°, and 80 % of the deck-edge angle"),
    )
    yield earned(check, [*vessel.unknown_windage, *(["a hull"] if edge is None else [])])

    roll, gust = weather.roll_to_windward(form, condition.gm_m), weather.GUST_FACTOR * steady
    first, second = curve.crossings(gust)
    area_a, area_b = math.radians(gust * roll.roll_deg), 0.0  # if the gust capsizes the boat
    if first <= curve.range_deg:
        start = heel - roll.roll_deg
        stop = max(first, min(condition.downflooding_deg, weather.LAST_HEEL_DEG, second))
        area_a = math.radians(gust * (first - start) - curve.area_m_deg(start, first))
        area_b = math.radians(curve.area_m_deg(first, stop) - gust * (stop - first))
    check = Check.at_least(
        "Wind and rolling",
        area_b,
        area_a,
        unit="m·rad",
        clause="A 2.3.1",
        note=f"Area b against area a. The roll is {roll.roll_deg:.1f}°, with k = {roll.k:.2f} and "
        f"a period of {roll.roll_period_s:.1f} s.",
        advice=f"{advice} Bilge keels, or higher openings, may also help.",
        unconfirmed=second_hand("The formula and tables for the roll"),
    )
    yield earned(check, [*vessel.unknown_windage, *condition.unknown_openings])


def passenger_ship(condition: Condition) -> Iterator[Check]:
    """Part A, 3.1: the heel with the passengers crowded, and in a turn."""
    vessel, form = condition.vessel, condition.form
    if not vessel.is_passenger_ship:
        if vessel.spec.service is None:
            assume(
                "The boat is neither a passenger ship nor a fishing vessel (stability.service, "
                "stability.passengers, crew.limit)."
            )
        return
    moment, for_pass, for_fail = vessel.crowding_kg_m or 0.0, list[str](), list[str]()
    if not moment or vessel.spec.passenger_offset_m:
        if vessel.spec.passengers is None:
            assume("Everyone aboard is a passenger (stability.passengers).")
        moment = max(moment, PERSON_KG * (vessel.passengers or 0) * vessel.crowding_offset_m)
        for_pass, for_fail = gz.crowding_inputs(condition, vessel.passengers)
    check = Check.at_most(
        "Heel with passengers crowded",
        condition.heel_under(moment) if moment or not for_pass else None,
        _PASSENGER_HEEL_DEG,
        unit="°",
        clause="A 3.1.1",
        note=f"Under {moment:,.0f} kg·m.",
        advice="Lower G, or carry fewer passengers, or keep them nearer the centreline.",
    )
    yield earned(check, for_pass, for_fail)

    heel, lacks = (
        None,
        [*([] if vessel.speed_kn else ["speed_kn"]), *([] if form else [_NEEDS_HULL])],
    )
    if vessel.speed_kn and form:
        above_half_draft = abs(form.g_above_water_m + form.draft_m / 2)
        lever = 0.2 * (vessel.speed_kn * KNOT_M_S) ** 2 / form.length_waterline_m * above_half_draft
        heel = condition.heel_under(lever / _GRAVITY_M_S2 * condition.mass_kg)
    check = Check.at_most(
        "Heel in a turn",
        heel,
        _PASSENGER_HEEL_DEG,
        unit="°",
        clause="A 3.1.2",
        advice="Lower G, or the service speed.",
        unconfirmed=second_hand("The turning moment"),
    )
    yield earned(check, lacks)


def fishing_vessel(condition: Condition) -> Check | None:
    """Part B, 2.1: the greater GM of a single-deck fishing vessel."""
    if condition.vessel.spec.service != "fishing":
        return None
    name = "GM of a fishing vessel"
    return gz.gm(condition, 0.35, name, clause="B 2.1.3", unconfirmed=recalled("0.35 m"))


IS_CODE = RuleSet(
    title="IS Code 2008",
    criteria=(general, severe_wind_and_rolling, passenger_ship, fishing_vessel),
    not_covered=(
        "The Code is for ships of 24 m and more. An authority decides how far it applies.",
        "Icing, water on deck, towing, lifting, deck cargo and the pull of fishing gear.",
        "The equivalent criteria for a peak under 25°, and model tests of the weather criterion.",
        "The reduced wind for fishing vessels, and their GM formula for boats with no GZ curve.",
        "Whether the conditions are the Code's standard ones.",
        "Sails.",
    ),
)
