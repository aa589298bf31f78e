"""Downflooding height and angle."""

import math
from collections.abc import Iterable, Iterator

from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.design import Design, Opening
from garboard.hydro.criteria.formulas import common
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.worksheet import Finding, Worksheet, best, longer_curve, worst

_FLOTATION_OPTIONS = {1: (3, 4), 2: (4, 6)}
_OPEN_OPTIONS = (3, 4, 6)
_LEAST_HEIGHT_2002_M = 0.2


def height(design: Design, category: Category, option: int) -> Iterator[Finding]:
    """Downflooding height, for the opening that has least to spare."""

    def blank(name: str = "") -> Worksheet:
        title = f"Downflooding height, {name}" if name else "Downflooding height"
        return Worksheet(design, title, "6.2.2" if design.sailing else "6.1.2")

    def of(opening: Opening) -> Finding:
        sheet = blank(opening.name)
        sheet.withhold_pass(design.missing.openings)
        required = required_height_m(sheet, opening, category, option)
        advice = f"Raise it by {required - opening.height_m:.2f} m, close it, or carry less."
        return sheet.at_least(opening.height_m, required, "m", advice=advice)

    if design.openings:
        found = worst(map(of, dict.fromkeys(design.openings)))  # a mirrored pair is often alike
    elif design.missing.openings:
        found = of(Opening("", math.nan, from_bow_m=design.length_m))
    else:
        found = blank().holds(True, note="The boat has no downflooding openings.")
    tests = design.spec.tests
    if (design.part, option) == (1, 4) and (tests.swamped_with_crew or tests.dry_on_beam_ends):
        found = best([found, blank().holds(True, note="Waived by physical test.")])
    yield found


def required_height_m(sheet: Worksheet, opening: Opening, category: Category, option: int) -> float:
    """The height that one opening needs, by the simple method or by Annex A."""
    design, key = sheet.design, category.lower()
    motor_key = key + str(option)
    limits = motor_key if not design.sailing and option == 6 else key
    full = design.spec.downflooding_method == "full" or limits == "d6"
    if full:
        basic = _by_annex_a(sheet, opening, option)
    elif design.sailing:
        divisor = 17 if category == "C" else sheet.unconfirmed(f"sail_height_divisor_{key}")
        basic = design.length_m / divisor
    else:
        divisor = 17 if category in "AB" else sheet.unconfirmed(f"motor_height_divisor_{motor_key}")
        basic = design.length_m / divisor
    low, high = f"least_height_{limits}_m", f"greatest_height_{limits}_m"
    sheet.workings |= {"least_m": design.unconfirmed[low], "greatest_m": design.unconfirmed[high]}
    if basic < design.unconfirmed[low]:
        basic = sheet.unconfirmed(low)
    elif basic > design.unconfirmed[high]:
        basic = sheet.unconfirmed(high)
    required = basic
    if not full:
        factor = _multiplier(sheet, opening, option)
        sheet.workings |= {"divisor": divisor, "basic_height_m": basic, "factor": factor}
        required *= factor
    return max(required, _LEAST_HEIGHT_2002_M) if design.spec.edition == 2002 else required


def _total_area_mm2(openings: Iterable[Opening]) -> float:
    """An opening of unknown size counts as large."""
    return sum(math.inf if each.area_mm2 is None else each.area_mm2 for each in openings)


def _multiplier(sheet: Worksheet, opening: Opening, option: int) -> float:
    design = sheet.design
    length, small = design.length_m, common.small_opening_area_mm2(design.length_m)
    aft_from = length * (1 - design.unconfirmed["small_opening_reach"])

    def is_small_and_aft(each: Opening) -> bool:
        return each.area_mm2 is not None and each.area_mm2 <= small and each.from_bow_m >= aft_from

    small_aft = filter(is_small_and_aft, design.openings)
    if is_small_and_aft(opening) and _total_area_mm2(small_aft) <= small:
        sheet.unconfirmed("small_opening_reach")
        return common.SMALL_OPENING_FACTOR
    if design.sailing or option not in _OPEN_OPTIONS:
        return 1.0
    if opening.at_outboard:
        return common.OUTBOARD_FACTOR
    return common.bow_factor(opening.from_bow_m, length * sheet.unconfirmed("bow_reach"))


def _by_annex_a(sheet: Worksheet, opening: Opening, option: int) -> float:
    design, recess = sheet.design, opening.recess
    length, beam = design.length_m, design.beam_m
    from_end = max(min(opening.from_bow_m, length - opening.from_bow_m), 0)
    in_recess = 1.0
    if recess:
        volume = 0 if recess.quick_draining else recess.capacity_m3
        freeboard = sheet.need(design.freeboard_m, "stability.freeboard_m")
        in_recess = common.recess_factor(volume, length, beam, freeboard)
    breadth = beam
    if design.hull_spacing_m:
        breadth = sheet.need(design.loaded_beam_waterline_m, "stability.curves.beam_waterline_m")
    area = _total_area_mm2(design.openings or [opening])
    factors = {
        "F1": common.position_factor(from_end, opening.inboard_m, length, beam),
        "F2": common.size_factor(area, opening.from_bow_m, length),
        "F3": in_recess,
        "F4": common.displacement_factor(design.loaded_mass_kg, length, breadth),
        "F5": 0.8 if option in _FLOTATION_OPTIONS[design.part] else 1.0,
    }
    sheet.workings |= factors
    return common.annex_a_height_m(length, *factors.values())


def angle(sheet: Worksheet, side: Condition, actual_deg: float, required_deg: float) -> Finding:
    """A downflooding angle against its limit.

    If no opening is wet, the curve's end stands for it.
    """
    sheet.withhold_pass(side.unknown_openings)
    note = ""
    if math.isinf(actual_deg) and side.unknown_openings:
        actual_deg = math.nan
    elif math.isinf(actual_deg):
        sheet.withhold_fail([longer_curve(side)])
        actual_deg, note = side.curve.end_deg, "No opening is immersed up to this heel."
    advice = "Raise the first opening to be immersed, move it inboard, or close it."
    return sheet.at_least(actual_deg, required_deg, "°", note=note, advice=advice)
