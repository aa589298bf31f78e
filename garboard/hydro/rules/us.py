"""The US rules for inspected vessels: 46 CFR 170.170, 170.173, 171.057 and 178.330."""

import math
from collections.abc import Iterator, Sequence

from garboard.core.checks import Check
from garboard.core.quantities import UNITS
from garboard.errors import assume
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.vessel import Vessel
from garboard.hydro.criteria.wanted import CREW, CREW_AREAS, DECK, WATERS, earned
from garboard.hydro.rules import gz_criteria as gz
from garboard.hydro.rules.rule_set import RuleSet, recalled, second_hand

_WEATHER_T_M2 = {"exposed": 0.055, "partly protected": 0.036, "protected": 0.028}
_PROOF_TEST_KG_M2 = {"exposed": 73.3, "partly protected": 48.8, "protected": 36.6}
_UNDER_SAIL_KG_M2 = 4.9
# By waters: the least range and downflooding angle in degrees, and the least area in ft·deg.
_SHELTERED = {"partly protected": (35, 20, 15), "protected": (25, 15, 10)}
_MOST_HEEL_DEG = 14.0
_LONGEST_PROOF_TESTED_M = 19.8
_PERSON_KG = 83.9  # 185 lb


def _waters(vessel: Vessel) -> tuple[str, list[str]]:
    """The waters, at worst exposed; and the key, if it is missing."""
    return vessel.spec.waters or "exposed", [] if vessel.spec.waters else [WATERS]


def weather_gm(condition: Condition) -> Check:
    """170.170: GM ≥ P A H / (W tan T)."""
    vessel, length = condition.vessel, condition.length_waterline_m
    name, (waters, unsure) = "GM for the weather criterion", _waters(vessel)
    if condition.windage_m3 is None or length is None or condition.waterplane is None:
        return Check.not_assessed(name, "Needs a hull.", clause="170.170")
    heel = min(_MOST_HEEL_DEG, condition.heel_that_takes(1.0 if vessel.sailing else 0.5))
    pressure = _WEATHER_T_M2[waters] + (length / 1309) ** 2
    righting = condition.mass_kg / 1000 * math.tan(math.radians(heel))
    least = pressure * condition.windage_m3 / righting if righting > 0 else math.inf
    note = f"On {waters} waters, with T = {heel:.1f}°."
    check = gz.gm(condition, least, name, clause="170.170", note=note)
    return earned(check, vessel.unknown_windage, unsure)


def unusual_form(condition: Condition) -> Sequence[Check]:
    """170.173, for a motor vessel: paragraph (b), or (c) if it peaks early, or (e) in shelter."""
    if condition.vessel.sailing:
        return []
    waters, unsure = _waters(condition.vessel)
    shared = [
        gz.gm(condition, 0.15),
        gz.area(condition, 0, 40, math.radians(5.15)),
        gz.area(condition, 30, 40, math.radians(1.72)),
    ]
    usual = [
        gz.gz_from_30(condition, 0.2),
        gz.peak(condition, 25),
        gz.area(condition, 0, 30, math.radians(3.15)),
    ]
    ways = [gz.citing(shared + usual, "170.173(b)")]
    if condition.peak_deg <= 30:
        area = gz.area_to_peak(condition, math.radians(3.15), math.radians(0.057))
        ways.append(gz.citing([*shared, gz.peak(condition, 15), area], "170.173(c)"))
    if waters in _SHELTERED:
        flags = recalled(f"The limits for {waters} waters")
        ways.append(gz.citing(_in_shelter(condition, waters), "170.173(e)", flags))
    return [earned(check, (), unsure) for check in gz.either(*ways)]


def _in_shelter(condition: Condition, waters: str) -> Iterator[Check]:
    least_range, least_flooding, area_ft_deg = _SHELTERED[waters]
    area = condition.area_m_rad(0, min(condition.peak_deg, 40))
    for name, actual, least, unit in (
        ("Range of stability", condition.curve.range_deg, least_range, "°"),
        ("Downflooding angle", min(condition.downflooding_deg, 180), least_flooding, "°"),
        ("Area to the peak", area, math.radians(area_ft_deg * UNITS["ft"].size), "m·rad"),
    ):
        check = Check.at_least(name, actual, least, unit=unit, advice=gz.LOWER_G)
        yield earned(check, condition.unknown_openings)


def _sail_area_m2(vessel: Vessel) -> float:
    rig = vessel.rig
    if rig and not rig.profile_area_m2:
        assume("The sails' profile is their nominal area (rig.profile_area_m2).")
    return rig.greatest_area_m2 if rig else math.nan


def _lacks_for_sails(condition: Condition) -> list[str]:
    wanted = {
        "rig.sail_area_m2": condition.vessel.rig is None,
        "rig.centre_z_m": condition.sail_height_m is None,
        "a hull": condition.waterplane is None,
    }
    return [key for key, is_missing in wanted.items() if is_missing]


def sailing_catamaran(condition: Condition) -> Check:
    """171.057: 0.1 W B / (As Hc), the wind pressure that she stands."""
    vessel = condition.vessel
    waters, unsure = _waters(vessel)
    above_deck = (condition.sail_height_m or math.nan) - condition.mean_freeboard_m
    moment = _sail_area_m2(vessel) * (above_deck if above_deck > 0 else math.nan)
    check = Check.at_least(
        "Stability under sail",
        0.1 * condition.mass_kg * vessel.hull_spacing_m / moment,
        4.88 if waters == "protected" else 7.32,
        unit="kg/m²",
        clause="171.057",
        note=f"On {waters} waters.",
        advice="Carry less sail, or lower it, or set the hulls further apart.",
        unconfirmed=recalled("The formula for protected waters") if waters == "protected" else (),
    )
    return earned(check, _lacks_for_sails(condition), unsure)


def _freeboard_share(vessel: Vessel, waters: str) -> float:
    """The share of the freeboard that the proof test may immerse."""
    share = 1 / 2 if vessel.decked else 1 / 4
    if vessel.decked and vessel.recesses:
        cockpit = sum(recess.length_m for recess in vessel.recesses) / vessel.length_m
        share = max(2 - (1.5 if waters == "exposed" else 1) * cockpit, 0) / 4
    return min(share, 1 / 3) if vessel.hulls > 1 else share


def proof_test(condition: Condition) -> Iterator[Check]:
    """178.330: the heel and the freeboard lost under the greater of passengers and wind."""
    vessel, form = condition.vessel, condition.form
    waters, unsure = _waters(vessel)
    area, height = condition.windage_m2 or math.nan, condition.windage_height_m or math.nan
    moments = {
        "wind": _PROOF_TEST_KG_M2[waters] * area * height,
        "passengers": _PERSON_KG * (vessel.passengers or 0) * vessel.deck_breadth_m / 6,
    }
    lacks = [*vessel.unknown_windage, *([CREW] if vessel.passengers is None else [])]
    lacks += ["a hull"] if condition.waterplane is None else []
    if vessel.sailing:
        sails = _sail_area_m2(vessel) * (condition.sail_height_m or math.nan)
        lacks += _lacks_for_sails(condition)
        if not math.isnan(sails):
            moments["sails"] = _UNDER_SAIL_KG_M2 * (area * height + sails)
    cause = max(moments, key=moments.__getitem__)
    if cause == "passengers" and not vessel.spec.crew_areas:
        unsure = [*unsure, CREW_AREAS]
    heel, upright = condition.heel_under(moments[cause]), condition.freeboard_at(0)
    allowed = _freeboard_share(vessel, waters) * upright
    if vessel.hulls > 1 and form:
        allowed = min(allowed, form.draft_m / 3)
    left = condition.freeboard_at(heel) / math.cos(math.radians(min(heel, 60)))  # down her side
    checks = [
        Check.at_most("Heel in the proof test", heel, _MOST_HEEL_DEG, unit="°"),
        Check.at_most(
            "Freeboard lost in the proof test",
            upright - left,
            allowed,
            unit="m",
        ),
    ]
    flags = second_hand("The limits") + recalled("The wind pressures, and 185 lb a person")
    for check in gz.citing(checks, "178.330", flags):
        note = f"Under {moments[cause]:,.0f} kg·m from the {cause}, on {waters} waters."
        told = check.amended(note=note, advice="Lower G, or carry fewer, or cut the windage.")
        # A cockpit cuts the freeboard that may be lost: at worst, to an eighth.
        cockpits = vessel.unknown_recesses if vessel.decked and check.unit == "m" else ()
        needs_less = check.actual is not None and check.actual > upright / 8
        yield earned(
            told,
            [*lacks, *(cockpits if needs_less else ())],
            [*unsure, *([DECK] if vessel.decked is None else [])],
        )


def _not_a_sailing_catamaran(vessel: Vessel) -> str | None:
    if vessel.sailing and vessel.hulls == 2:
        return None
    return "Of part 171, Garboard has only 171.057, which is for sailing catamarans."


def _not_proof_tested(vessel: Vessel) -> str | None:
    if vessel.length_m > _LONGEST_PROOF_TESTED_M:
        return f"The proof test is for boats of up to 19.8 m, and LH is {vessel.length_m:.1f} m."
    if vessel.sailing and (vessel.hulls > 1 or _waters(vessel)[0] == "exposed"):
        return (
            "Of sailing boats, the proof test takes only monohulls on protected or partly "
            "protected waters (stability.waters)."
        )
    return None


PART_170 = RuleSet(
    title="46 CFR 170",
    criteria=(weather_gm, unusual_form),
    not_covered=(
        "Whether the Coast Guard asks for 170.173, and whether 170.170 suits the form.",
        "Storm sails. A sailing boat is taken under bare poles.",
        "The free-surface rules of subpart I, passenger heel, towing and lifting.",
    ),
)
PART_171 = RuleSet(
    title="46 CFR 171",
    criteria=(sailing_catamaran,),
    out_of_scope=_not_a_sailing_catamaran,
    depends_on_kg=False,
    not_covered=("Passenger heel (171.050), sailing monohulls (171.055), subdivision and damage.",),
)
PART_178 = RuleSet(
    title="46 CFR 178",
    criteria=(proof_test,),
    out_of_scope=_not_proof_tested,
    person_kg=_PERSON_KG,
    test_fill=0.75,
    not_covered=(
        "The test itself, which is made on the real boat before an inspector.",
        "The extra weight of passengers on an upper deck, diving gear, and pontoon boats.",
        "The limits on passengers, decks and voyages within which the test may be used.",
        "The freeboard of a well-deck boat to its gunwale. The deck edge is taken.",
    ),
)
