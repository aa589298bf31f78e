"""Part 2: sailing monohulls."""

import math
from collections.abc import Iterator
from functools import lru_cache

from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas import sail
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.requirements import downflooding, recesses
from garboard.hydro.criteria.requirements.flotation import floats_when_flooded
from garboard.hydro.criteria.requirements.general import lower_g
from garboard.hydro.criteria.worksheet import (
    Diagram,
    Finding,
    Worksheet,
    best,
    longer_curve,
    on_worse_side,
)

_FACTOR_CURES = {
    "FDS": "the area under GZ: lower the centre of gravity",
    "FIR": "the vanishing angle: lower the centre of gravity",
    "FKR": "recovery from a knockdown: lower the centre of gravity, or carry less sail",
    "FDL": "displacement for the length: add ballast",
    "FBD": "beam for the displacement: bring the hull's beam nearer the waterline's",
    "FWM": "the wind that floods the boat: raise the main hatch, or carry less sail",
    "FDF": "the downflooding angle: raise the openings, or move them inboard",
}


def _range_deg(sheet: Worksheet, side: Condition) -> float:
    """A curve that ends while still positive gives figures that are too small."""
    if math.isnan(side.curve.vanishing_deg):
        sheet.withhold_fail([longer_curve(side)])
    return side.curve.range_deg


def downflooding_angle(design: Design, category: Category) -> Iterator[Finding]:
    """The downflooding angle, in each operating condition."""

    def of(side: Condition) -> Finding:
        sheet = Worksheet(design, "Downflooding angle", "6.2.3", side)
        required = sail.DOWNFLOODING_DEG[category]
        return downflooding.angle(sheet, side, side.downflooding_deg, required)

    yield from on_worse_side(design.operating, of)


def righting_energy(design: Design, category: Category) -> Iterator[Finding]:
    """Mass times the area under the GZ curve, in the lightest condition."""

    def of(side: Condition) -> Finding:
        sheet = Worksheet(design, "Righting energy", "6.4", side)
        _range_deg(sheet, side)
        energy = side.mass_kg * side.curve.positive_area_m_deg
        required = sail.RIGHTING_ENERGY_KG_M_DEG[category]
        return sheet.at_least(energy, required, "kg·m·deg", advice="Add ballast, low down.")

    yield from on_worse_side(design.lightest, of)


def vanishing_angle(design: Design, category: Category) -> Iterator[Finding]:
    """The angle of vanishing stability.

    In category B, a boat that floats when flooded needs less.
    """

    def of(side: Condition, buoyant: bool) -> Finding:
        sheet = Worksheet(design, "Vanishing angle", "6.5", side)
        required = sail.required_vanishing_deg(category, side.mass_kg, buoyant)
        angle = _range_deg(sheet, side)
        marks = {"required": required, "vanishing": angle, "downflooding": side.downflooding_deg}
        areas = {"AGZ": (0.0, min(angle, side.curve.end_deg))}
        sheet.diagram = Diagram(side.mass_kg, side.curve, areas_deg=areas, marks_deg=marks)
        return sheet.at_least(
            angle,
            required,
            "°",
            note="For a boat that floats when flooded." if buoyant else "",
            advice=f"{lower_g(-side.curve.at(required), required)}.",
        )

    found = on_worse_side(design.operating, lambda side: of(side, False))
    failed = any(finding.check.status == "fail" for finding in found)
    if not (category == "B" and failed and floats_when_flooded(design)):
        yield from found
        return
    yield from on_worse_side(design.operating, lambda side: of(side, True))
    yield Worksheet(design, "Access and warnings", "6.5").declared(
        "watertight_access",
        "warning_signs",
        note="As declared.",
        advice="Make the access to buoyant compartments watertight, and fit the warnings.",
    )
    if any(side.curve.range_deg < 90 for side in design.operating):
        yield from recesses.size(design, category)


def sail_heights_m(sheet: Worksheet, side: Condition) -> tuple[float, float]:
    """The height of the sails' centre, hCE, and the depth of the underwater profile's, hLP."""
    height = sheet.need(side.sail_height_m, "rig.centre_z_m")
    return height, sheet.need(side.lateral_depth_m, "rig.lateral_depth_m")


@lru_cache(maxsize=4)
def _stix(design: Design, side: Condition) -> tuple[Worksheet, float]:
    """The same for every category."""
    sheet = Worksheet(design, "STIX", "6.6", side, design.spec.edition)
    sheet.withhold_pass(side.unknown_openings)
    curve, vanishing = side.curve, _range_deg(sheet, side)
    height, depth = sail_heights_m(sheet, side)
    floods_early = side.hatch_deg < min(vanishing, curve.end_deg)
    index = sail.Stix(
        length_hull_m=design.length_m,
        beam_hull_m=design.beam_m,
        length_waterline_m=sheet.measured(side, "length_waterline_m"),
        beam_waterline_m=sheet.measured(side, "beam_waterline_m"),
        mass_kg=side.mass_kg,
        sail_area_m2=sheet.need(
            design.rig.sail_area_m2 if design.rig else None, "rig.sail_area_m2"
        ),
        sail_height_m=height,
        lateral_depth_m=depth,
        area_m_deg=curve.positive_area_m_deg,
        vanishing_deg=vanishing,
        gz_90_m=curve.at(90) if curve.end_deg >= 90 else 0.0,
        flooding_deg=min(side.hatch_deg, side.downflooding_area_deg),
        hatch_deg=side.hatch_deg,
        gz_hatch_m=curve.at(side.hatch_deg) if floods_early else 0.0,
        buoyant=bool(design.spec.declared.upright_at_90_flooded) and floats_when_flooded(design),
        edition=design.spec.edition,
    )
    sheet.workings = {"base_length_m": index.base_length_m, "area_m_deg": index.area_m_deg}
    sheet.workings |= index.factors
    return sheet, index.value if design.rig and not math.isnan(height + depth) else math.nan


def stix(design: Design, category: Category) -> Iterator[Finding]:
    """The stability index, in each operating condition."""

    def of(side: Condition) -> Finding:
        sheet, value = _stix(design, side)
        weakest = min(_FACTOR_CURES, key=sheet.workings.__getitem__)
        advice = f"The weakest factor is {weakest}, for {_FACTOR_CURES[weakest]}."
        # The index must exceed its limit.
        return sheet.at_least(math.nextafter(value, 0), sail.STIX_LIMIT[category], advice=advice)

    yield from on_worse_side(design.operating, of)


def knockdown(design: Design, category: Category) -> Iterator[Finding]:
    """Knockdown recovery: by test, or from the curve if no water enters first.

    A pass in C is a pass in D.
    """
    tests = design.spec.tests
    key = "knockdown_masthead_in_water" if category == "C" else "knockdown_mast_level"
    tested = getattr(tests, key)
    if tested is None and (
        tests.knockdown_masthead_in_water or tests.knockdown_mast_level is False
    ):
        tested = tests.knockdown_mast_level is not False
    if tested is not None:
        advice = "Add ballast, or buoyancy high up."
        yield Worksheet(design, "Knockdown recovery", "6.7").holds(
            tested, note="By test.", advice=advice
        )
        return

    def of(side: Condition) -> Finding:
        sheet = Worksheet(design, "Knockdown recovery", "6.7", side)
        sheet.withhold_pass(side.unknown_openings)
        heel = 90.0
        if category == "C" and side.masthead_deg is None:
            # The masthead of a boat on its side is above the water, so this is the lesser heel.
            by_hull = side.clearance_m is not None
            sheet.withhold_pass(["rig.masthead_z_m" if by_hull else f"stability.tests.{key}"])
        elif category == "C":
            heel = min(side.masthead_deg or 0, 179)
        if side.downflooding_deg < heel:
            sheet.withhold_pass([f"stability.tests.{key}"])
        gz = sheet.reaches(side, side.curve.at(heel))
        if heel > side.curve.range_deg:
            gz = min(gz, 0)
        note, advice = f"GZ at {heel:.0f}°.", f"{lower_g(-gz, heel)}."
        return sheet.at_least(gz, 1e-3, "m", note=note, advice=advice)

    yield from on_worse_side(design.operating, of)


def wind_stiffness(design: Design, category: Category, option: int) -> Iterator[Finding]:
    """The wind that the boat stands: under full sail, or else reefed, with warning signs."""
    required = sail.STIFFNESS_WIND_M_S[option][category]
    full = on_worse_side(design.with_one_person, lambda s: _stiffness(design, s, required, False))
    if not (design.rig and design.rig.reefed) or full[0].check.status == "pass":
        yield from full
        return
    reefed = on_worse_side(design.with_one_person, lambda s: _stiffness(design, s, required, True))
    yield (found := best([*reefed, *full]))
    if found in reefed:
        sheet = Worksheet(design, "Reefed sail area", "6.8")
        least = sheet.unconfirmed("reefed_share") * design.rig.sail_area_m2
        area = sheet.need(design.rig.reefed.profile_area_m2, "rig.reefed.profile_area_m2")
        yield sheet.at_least(area, least, "m²", advice="Give the boat a smaller full rig.")
        yield Worksheet(design, "Reefing signs", "6.8").declared(
            "warning_signs", note="As declared.", advice="Fit signs that say when to reef."
        )


def _sail_plan(sheet: Worksheet, side: Condition, reefed: bool) -> tuple[float, float]:
    """Its profile area, and its lever about the underwater profile."""
    rig, (height, depth) = sheet.design.rig, sail_heights_m(sheet, side)
    if rig and rig.reefed and reefed:
        area = sheet.need(rig.reefed.profile_area_m2, "rig.reefed.profile_area_m2")
        return area, (side.height_of(rig.reefed) or height) + depth
    sheet.withhold_pass([] if rig and rig.profile_area_m2 else ["rig.profile_area_m2"])
    area = sheet.need(
        (rig.profile_area_m2 or rig.sail_area_m2) if rig else None, "rig.sail_area_m2"
    )
    return area, height + depth


def _stiffness(design: Design, side: Condition, required_m_s: float, reefed: bool) -> Finding:
    test = design.spec.tests.wind_stiffness
    name = "Wind stiffness when reefed" if reefed else "Wind stiffness"
    sheet = Worksheet(design, name, "6.8", None if test else side)
    area, lever = _sail_plan(sheet, side, reefed)
    limit = min(sail.STIFFNESS_HEEL_DEG, side.downflooding_deg)
    if test:
        if test.heel_deg > side.downflooding_deg:  # she would have filled before that heel
            angle = f"the downflooding angle, {side.downflooding_deg:.0f}°"
            sheet.withhold_pass(
                [f"a stability.tests.wind_stiffness whose heel_deg is within {angle}"]
            )
        wind = sail.wind_by_test_m_s(
            test.pull_kg, test.lever_m, test.heel_deg, design.beam_m, area, lever
        )
    else:
        sheet.withhold_pass([*side.unknown_openings, *design.missing.one_person])
        if side.curve.end_deg < limit:
            sheet.withhold_fail([longer_curve(side)])
        curve = sail.with_crew_to_windward(side.curve, side.mass_kg, design.beam_m)
        wind = sail.wind_stood_m_s(curve, side.mass_kg, area, lever, min(limit, curve.end_deg))
        moment = sail.sail_moment_nm(required_m_s, area, lever)
        sheet.diagram = Diagram(
            side.mass_kg, curve, moment, sail.SAIL_COSINE_POWER, marks_deg={"limit": limit}
        )
    sheet.workings = {"mass_kg": side.mass_kg, "profile_area_m2": area, "lever_m": lever}
    return sheet.at_least(
        wind,
        required_m_s,
        "m/s",
        note="By test." if test else f"The wind that it stands within {limit:.0f}° of heel.",
        advice=f"Cut the sails to {area * (wind / required_m_s) ** 2:.1f} m² at the same height, "
        "or add ballast.",
    )
