"""Part 1: the crew on one side, and the downflooding angle that follows from it."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from garboard.errors import warn
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas import common, motor
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.from_hull import HALF_FULL
from garboard.hydro.criteria.requirements import downflooding
from garboard.hydro.criteria.requirements.general import lower_g
from garboard.hydro.criteria.spec import CrewAreaSpec, OffsetLoadTest
from garboard.hydro.criteria.wanted import CREW, CREW_AREAS
from garboard.hydro.criteria.worksheet import Diagram, Finding, Worksheet, on_worse_side, worst

# Real people heel a boat less than the simplified method's, but not under this share of it.
_LEAST_SHARE_BY_TEST = 1 / 3


def crew_moment_nm(sheet: Worksheet) -> float:
    """The crew's heeling moment when upright.

    With no crew area given, it is as wide as the hull.
    """
    design = sheet.design
    sheet.withhold_fail([] if design.spec.crew_areas else [CREW_AREAS])
    crew = sheet.need(design.crew_limit, CREW)
    return math.nan if math.isnan(crew) else _moment_nm(design, int(crew))


@lru_cache(maxsize=2)
def _moment_nm(design: Design, crew: int) -> float:
    """The same for every category, option and side."""
    spec = design.spec

    def on(area: CrewAreaSpec) -> float:
        persons = crew if area.persons is None else area.persons
        if spec.edition == 2002:
            return motor.crew_moment_2002_nm(persons, area.breadth_m, area.area_m2 or math.inf)
        if spec.offset_load_method == "full" and area.length_m:
            return motor.crew_moment_in_rows_nm(persons, area.breadth_m, area.length_m)
        return motor.crew_moment_nm(persons, area.breadth_m, area.narrow_side_decks)

    areas = spec.crew_areas or (
        CrewAreaSpec.model_construct(breadth_m=design.beam_m, narrow_side_decks=True),
    )
    return max(map(on, areas)) if areas[0].persons is None else sum(map(on, areas))


def _sheet(design: Design, name: str, side: Condition | None = None) -> Worksheet:
    sheet = Worksheet(design, name, "6.2", side, design.spec.edition)
    sheet.withhold_pass(design.missing.offset_loads if side else ())
    if side and side.name == HALF_FULL:
        sheet.unconfirmed("wide_tank_share")
    return sheet


def _heel_deg(sheet: Worksheet, side: Condition, moment_nm: float) -> float:
    """The heel under the crew's moment; inf if they capsize the boat."""
    if math.isnan(moment_nm):
        return math.nan
    heel = side.curve.crossings(common.arm_m(side.mass_kg, moment_nm), 1)[0]
    return sheet.reaches(side, math.nan) if math.isinf(heel) and side.curve.end_deg < 25 else heel


def _limit_deg(design: Design) -> float:
    return motor.offset_heel_limit_deg(design.length_m, design.spec.edition)


def _heel(design: Design, side: Condition) -> Finding:
    sheet, limit = _sheet(design, "Offset-load heel", side), _limit_deg(design)
    moment = crew_moment_nm(sheet)
    heel = _heel_deg(sheet, side, moment)
    if math.isfinite(moment):
        sheet.workings = {"mass_kg": side.mass_kg, "crew_moment_nm": moment}
        marks = {"heel": heel, "limit": limit, "downflooding": side.downflooding_area_deg}
        sheet.diagram = Diagram(side.mass_kg, side.curve, moment, 1, marks_deg=marks)
    advice = ""
    if heel > limit:
        cosine, lever = math.cos(math.radians(limit)), side.curve.at(limit)
        share = max(common.moment_nm(side.mass_kg, lever), 0) / (moment * cosine or math.inf)
        advice = (
            f"{lower_g(common.arm_m(side.mass_kg, moment) * cosine - lever, limit)}, narrow the "
            f"crew area, or lower the crew limit to about {int(share * (design.crew_limit or 0))}."
        )
    note = "" if design.spec.crew_areas else "The crew area is taken as wide as the hull."
    return sheet.at_most(heel, limit, "°", note=note, advice=advice)


def _reserve(design: Design, side: Condition) -> Finding:
    sheet = _sheet(design, "Offset-load reserve", side)
    sheet.withhold_pass(side.unknown_openings)
    moment = crew_moment_nm(sheet)
    heel = _heel_deg(sheet, side, moment)
    heeling = moment * (math.cos(math.radians(heel)) if heel < 90 else 1)
    righting = common.moment_nm(side.mass_kg, side.curve.peak(side.downflooding_area_deg)[1])
    advice = "Water enters before the boat holds its crew. Raise the openings, or carry fewer."
    return sheet.at_least(righting / 1000, heeling / 1000, "kN·m", advice=advice)


def _heel_by_test(design: Design, test: OffsetLoadTest) -> Finding:
    sheet = _sheet(design, "Offset-load heel")
    if test.persons < (crew := sheet.need(design.crew_limit, CREW)):
        sheet.withhold_pass([f"stability.tests.offset_load with {crew} persons"])
    elif design.spec.crew_areas and not math.isnan(crew):
        arms = (
            (s, common.arm_m(s.mass_kg, _moment_nm(design, int(crew)))) for s in design.offset_loads
        )
        heel = max((side.curve.crossings(arm, 1)[0] for side, arm in arms), default=0.0)
        if test.heel_deg < _LEAST_SHARE_BY_TEST * min(heel, _limit_deg(design)):
            calculated = f"{heel:.1f}°" if math.isfinite(heel) else "a capsize"
            warn(
                f"stability.tests.offset_load.heel_deg is {test.heel_deg:g}, but the calculation "
                f"gives {calculated}. Give it in degrees, and check the masses and crew areas."
            )
            sheet.withhold_pass(["an offset-load test that agrees with the masses"])
    advice = "Lower the crew limit, or narrow the crew area."
    return sheet.at_most(test.heel_deg, _limit_deg(design), "°", note="By test.", advice=advice)


@lru_cache(maxsize=1)
def _heels(design: Design) -> list[Finding]:
    """The same for every category."""
    if test := design.spec.tests.offset_load:
        return [_heel_by_test(design, test)]
    return on_worse_side(design.offset_loads, lambda side: _heel(design, side))


@lru_cache(maxsize=1)
def _reserves(design: Design) -> list[Finding]:
    if design.spec.tests.offset_load or design.spec.edition == 2002:
        return []
    return [worst(_reserve(design, side) for side in design.offset_loads)]


def heel(design: Design, category: Category) -> Iterator[Finding]:
    """The offset-load test: the heel with the crew on one side, and the righting moment left."""
    yield from _heels(design)
    yield from _reserves(design)


def heeled_freeboard(design: Design, category: Category, open_boat: bool) -> Iterator[Finding]:
    """The height of the lowest opening with the crew on one side.

    Options 5 and 6 are for an `open_boat`.
    """

    def of(side: Condition | None) -> Finding:
        sheet = _sheet(design, "Offset-load freeboard", side)
        sheet.edition = "ISO 12217-1:2015"
        if side is None or side.clearance_m is None:
            typed = test.freeboard_m if test else None
            actual = sheet.need(typed, "stability.tests.offset_load.freeboard_m")
        elif np.isposinf(side.clearance_m).all():
            sheet.withhold_pass(side.unknown_openings)
            return sheet.holds(True, note="The boat has no downflooding openings.")
        else:
            sheet.withhold_pass(side.unknown_openings)
            heel = _heel_deg(sheet, side, crew_moment_nm(sheet))
            actual = float(np.interp(heel, side.curve.heel_deg, side.clearance_m))
        required = _freeboard_margin_m(sheet, category, open_boat)
        advice = f"Raise the lowest opening by {required - actual:.2f} m, or lower the crew limit."
        return sheet.at_least(actual, required, "m", advice=advice)

    test = design.spec.tests.offset_load
    yield of(None) if test else worst(map(of, design.offset_loads))


def _freeboard_margin_m(sheet: Worksheet, category: Category, open_boat: bool) -> float:
    length, key = sheet.design.length_m, f"heeled_margin_{category.lower()}"
    if open_boat:
        return sheet.unconfirmed(f"{key}_root") * math.sqrt(length)
    least = sheet.unconfirmed(f"{key}_m")
    return max(sheet.unconfirmed(f"{key}_share") * length, least) if category == "C" else least


def downflooding_angle(design: Design, category: Category) -> Iterator[Finding]:
    """The downflooding angle, which must exceed the offset-load heel by a reserve.

    An offset-load heel that is not known lies between zero and its limit.
    """
    edition, heels = design.spec.edition, _heels(design)
    if category in "CD" and edition != 2002:
        return
    missing = [key for finding in heels for key in finding.missing]
    if not (design.spec.crew_areas or design.spec.tests.offset_load):
        missing.append(CREW_AREAS)
    found = [math.inf if each.check.actual is None else each.check.actual for each in heels]
    greatest = min(max(found), _limit_deg(design) if missing else 90)
    required = motor.required_downflooding_deg(category, greatest)

    def of(side: Condition) -> Finding:
        sheet = Worksheet(design, "Downflooding angle", "6.1.3", side, edition)
        if side.downflooding_area_deg >= motor.required_downflooding_deg(category, 0):
            sheet.withhold_fail(missing)
        return downflooding.angle(sheet, side, side.downflooding_area_deg, required)

    yield from on_worse_side(design.operating, of)
