"""The UK codes for small commercial vessels: MGN 280, and edition 3 of the Workboat Code.

They share their limits, but not their clauses or the mass of a person. The Workboat Code was seen
only as quoted by others, and its sailing boats are judged by MGN 280's clauses.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from garboard.core.checks import Check
from garboard.errors import assume
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.vessel import Vessel
from garboard.hydro.criteria.wanted import AREA_CATEGORY, DECK, earned
from garboard.hydro.criteria.worksheet import longer_curve
from garboard.hydro.rules import gz_criteria as gz
from garboard.hydro.rules.rule_set import Flooded, RuleSet, recalled, second_hand

_BOOKLET_PERSONS, _BOOKLET_CARGO_KG, _BOOKLET_AREAS = 16, 1000.0, (0, 1)
_LEAST_DECK_FREEBOARD_M = 0.075
_FREEBOARDS_M = {"flush": (0.3, 0.75), "stepped": (0.2, 0.4), "open": (0.4, 0.8)}
_BROAD_RATIO = 2.5  # beam over depth, at which the IMO's notes to its Code count a boat as broad
_SAIL_COSINE_POWER = 1.3


def required_freeboard_m(deck: str, length_m: float) -> float:
    """Of a "flush", "stepped" or "open" motor boat: straight between 7 and 18 m, level beyond."""
    return float(np.interp(length_m, (7, 18), _FREEBOARDS_M[deck]))


def _carries_many_or_far(vessel: Vessel) -> bool:
    return (vessel.persons or 0) >= _BOOKLET_PERSONS or vessel.spec.area_category in _BOOKLET_AREAS


def needs_booklet(vessel: Vessel) -> bool:
    """Whether the boat is known to need a stability booklet, and so a GZ curve."""
    return (
        vessel.spec.booklet or vessel.cargo_kg > _BOOKLET_CARGO_KG or _carries_many_or_far(vessel)
    )


def _unknown_area(vessel: Vessel) -> list[str]:
    """The key, if it is missing. The boat is then taken to work in area 0."""
    return [AREA_CATEGORY] if vessel.spec.area_category is None else []


def _departs_with_slack_tanks(vessel: Vessel) -> bool:
    return vessel.sailing or needs_booklet(vessel) or bool(_unknown_area(vessel))


def _must_survive_damage(vessel: Vessel) -> bool:
    return not vessel.sailing and (_carries_many_or_far(vessel) or bool(_unknown_area(vessel)))


def _deck(vessel: Vessel) -> str:
    return "open" if not vessel.decked else "stepped" if vessel.spec.stepped_deck else "flush"


@dataclass(frozen=True)
class _Code:
    """One code's mass of a person and its clauses. `flags` go on every motor boat's check."""

    person_kg: float
    heel_clause: str
    curve_clause: str
    broad_clause: str
    freeboard_clause: str
    flags: tuple[str, ...] = ()

    def heel_test(self, condition: Condition) -> Sequence[Check]:
        """A motor boat with no booklet: everyone along one side, at full load."""
        vessel = condition.vessel
        if vessel.sailing or needs_booklet(vessel) or not condition.fully_loaded:
            return []
        assume("The boat lifts nothing and is no seagoing pilot boat (stability.booklet).")
        for_pass, for_fail = gz.crowding_inputs(condition, vessel.persons)
        for_fail += _unknown_area(vessel)  # in area 0 or 1 the curve's criteria stand instead
        moment = self.person_kg * (vessel.persons or 0) * vessel.crowding_offset_m
        heel = condition.heel_under(moment) if vessel.persons else math.nan
        freeboard = condition.freeboard_at(heel)
        keeps_freeboard = freeboard >= required_freeboard_m(_deck(vessel), vessel.length_m)
        advice = "Carry fewer persons, lower G, or take out a booklet (stability.booklet)."
        checks = [
            Check.at_most(
                "Heel with everyone on one side",
                heel,
                10.0 if heel > 7 and keeps_freeboard else 7.0,
                unit="°",
                note=f"Under {moment:,.0f} kg·m. Up to 10° will do if the freeboard left is that "
                "which is asked upright.",
                advice=advice,
            ),
            Check.at_least(
                "Freeboard with everyone on one side",
                freeboard,
                _LEAST_DECK_FREEBOARD_M if vessel.decked else 0.0,
                unit="m",
                advice=advice,
            ),
        ]
        if vessel.length_m > 15:
            gm = 57.3 * moment / (max(heel, 1e-6) * condition.mass_kg)
            least = 0.35 if vessel.spec.displacement_verified else 0.5
            checks.append(
                Check.at_least("GM from the heel test", gm, least, unit="m", advice=gz.LOWER_G)
            )
        return gz.citing(
            (earned(c, for_pass, for_fail) for c in checks), self.heel_clause, self.flags
        )

    def curve(self, condition: Condition) -> Sequence[Check]:
        """A motor boat with a booklet, or one that may need it: the shape of the GZ curve."""
        vessel, form = condition.vessel, condition.form
        exempt = vessel.persons is not None and not needs_booklet(vessel)
        if vessel.sailing or (exempt and vessel.spec.area_category is not None):
            return []
        shared = [gz.area(condition, 30, 40, 0.03), gz.gm(condition, 0.35)]
        usual = [
            gz.area(condition, 0, 30, 0.055),
            gz.area(condition, 0, 40, 0.09),
            gz.gz_from_30(condition, 0.2),
            gz.peak(condition, 25),
        ]
        ways = [gz.citing(usual + shared, self.curve_clause, self.flags)]
        depth = form.draft_m + condition.mean_freeboard_m if form else math.nan
        if vessel.hulls > 1 or vessel.beam_m >= _BROAD_RATIO * depth:
            broad = [
                gz.area_to_peak(condition, 0.055, 0.002),
                gz.gz_at_30(condition, 0.2),
                gz.peak(condition, 15),
            ]
            flags = second_hand("The limits for a broad boat")
            flags += recalled("Broad is a beam of 2.5 depths") if vessel.hulls == 1 else ()
            ways.append(gz.citing(broad + shared, self.broad_clause, flags))
        return [earned(check, (), [AREA_CATEGORY] if exempt else ()) for check in gz.either(*ways)]

    def freeboard(self, condition: Condition) -> Sequence[Check]:
        """A motor boat's least freeboard at full load, and that of its deck's lower parts."""
        vessel, length = condition.vessel, condition.vessel.length_m
        if vessel.sailing or not condition.fully_loaded:
            return []
        deck = _deck(vessel)
        heights = {"Freeboard": (condition.freeboard_at(0), deck)}
        if deck == "stepped":
            heights["Mean freeboard"] = condition.mean_freeboard_m, "flush"
        for recess in vessel.recesses if vessel.decked else ():
            sole = min(condition.height_m(x, recess.z_m[0]) for x in recess.x_m)
            heights[f"Freeboard to the sole of {recess.name}"] = sole, "stepped"
        checks = [
            Check.at_least(
                name,
                height,
                required_freeboard_m(kind, length),
                unit="m",
                note=f"For a boat that is {'open' if kind == 'open' else f'{kind}-decked'}.",
                advice="Carry less, or raise the deck.",
            )
            for name, (height, kind) in heights.items()
        ]
        lacks = ["a hull"] if condition.waterplane is None else []
        unsure = [DECK] if vessel.decked is None else []
        checks = [earned(check, lacks, unsure) for check in checks]
        if vessel.decked and vessel.unknown_recesses:
            soles = Check.holds("Freeboard to the soles of recesses", True)
            checks.append(earned(soles, vessel.unknown_recesses))
        return gz.citing(checks, self.freeboard_clause, self.flags)


def sailing_monohull(condition: Condition) -> Iterator[Check]:
    """MGN 280, 11.8: the range of stability, and the heel at which a gust would not flood her."""
    vessel, curve, spec = condition.vessel, condition.curve, condition.vessel.spec
    if not vessel.sailing:
        return
    short = [longer_curve(condition)] if math.isnan(curve.vanishing_deg) else []

    def in_range(name: str, least_deg: float, flags: tuple[str, ...] = ()) -> Check:
        return Check.at_least(
            name,
            curve.range_deg,
            least_deg,
            unit="°",
            clause="MGN 280, 11.8.2",
            advice="Lower G, or add ballast.",
            unconfirmed=flags,
        )

    # An open boat fills long before her range is used.
    undecked = [] if vessel.decked else [DECK if vessel.decked is None else "a watertight deck"]
    yield earned(in_range("Range of stability", 90), undecked, short)
    name = "Range for the area category"
    if spec.required_range_deg:
        yield earned(in_range(name, spec.required_range_deg), undecked, short)
    else:
        divisor = {2: 20, 3: 20, 4: 25, 5: 25, 6: 25}.get(spec.area_category or 0, 17)
        least = max(90, 90 + 60 * (24 - vessel.length_m) / divisor)
        flags = recalled(f"90 + 60 (24 − L) / {divisor} (set stability.required_range_deg)")
        yield earned(in_range(name, least, flags), undecked, [*short, *_unknown_area(vessel)])

    flooding = min(60.0, condition.flooding_deg(condition.mass_kg / 1000 / 1500))
    gust_lever = curve.at(flooding) / math.cos(math.radians(flooding)) ** _SAIL_COSINE_POWER
    heel = math.nan if math.isnan(gust_lever) else 0.0
    if gust_lever > 0:
        heel = condition.heel_under(0.5 * gust_lever * condition.mass_kg, _SAIL_COSINE_POWER)
    check = Check.at_least(
        "Steady heel",
        math.nextafter(heel, 0),  # it must exceed the limit
        15,
        unit="°",
        clause="MGN 280, 11.8.3",
        note=f"Under half the lever that would heel her to {flooding:.0f}°.",
        advice="Raise the openings, or move them inboard.",
    )
    yield earned(check, condition.unknown_openings)


def one_compartment(flooded: Flooded) -> list[Check]:
    """What a motor boat must keep with any one compartment flooded."""
    advice = "Add a bulkhead to make the flooded space smaller, or lower G."
    least = {
        "Range after damage": (flooded.range_deg, 15, "°"),
        "GZ after damage": (flooded.gz_max_m, 0.1, "m"),
        "Area after damage": (flooded.area_m_rad, 0.015, "m·rad"),
        "Freeboard after damage": (flooded.freeboard_m, _LEAST_DECK_FREEBOARD_M, "m"),
    }
    checks = [
        Check.at_most("Heel after damage", flooded.heel_deg, 7, unit="°", advice=advice),
        *(Check.at_least(n, a, r, unit=unit, advice=advice) for n, (a, r, unit) in least.items()),
    ]
    return gz.citing(checks, "damage", second_hand("The limits after damage"))


def _out_of_scope(vessel: Vessel) -> str | None:
    if vessel.sailing and vessel.hulls > 1:
        return "The criteria for sailing multihulls are not known to Garboard."
    if vessel.length_m > 24:
        return f"The code ends at a load-line length of 24 m, and LH is {vessel.length_m:.1f} m."
    return None


def _rule_set(title: str, code: _Code) -> RuleSet:
    return RuleSet(
        title=title,
        criteria=(code.heel_test, code.curve, code.freeboard, sailing_monohull),
        out_of_scope=_out_of_scope,
        person_kg=code.person_kg,
        greatest_free_surface=_departs_with_slack_tanks,
        must_survive_damage=_must_survive_damage,
        damaged=one_compartment,
        damage_turns_on=lambda vessel: (
            [] if _carries_many_or_far(vessel) else _unknown_area(vessel)
        ),
        not_covered=(
            "The heel test and the inclining experiment themselves, which need the real boat.",
            "Approval by ISO 12217-1, where B serves areas 2 and 3, and C areas 4 to 6: run "
            "`garboard stability`.",
            "Lifting, towing, pontoons, inflatable boats and boats with a buoyant collar.",
            "Sailing multihulls, STOPS numerals, and the freeboard of sailing boats.",
            "Load lines for over 1000 kg of cargo, and the areas that an open boat may work in.",
            "The extent of damage, and the other way of meeting the damage criteria.",
            "Whether the conditions include a departure with full consumables and an arrival "
            "with 10 %.",
        ),
    )


MGN_280 = _rule_set("MGN 280", _Code(75.0, "11.4", "11.3.6", "11.3", "12.2.2"))
WORKBOAT_CODE = _rule_set(
    "UK Workboat Code, edition 3",
    _Code(82.5, "12A.2", "12B.3.8", "12B.3.9", "13.1.2", second_hand("The Workboat Code's limits")),
)
