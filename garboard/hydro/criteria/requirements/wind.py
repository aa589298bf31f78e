"""Part 1: wind and waves, motor sailers and habitable multihulls."""

import math
from collections.abc import Iterator

from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas import common, motor
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.requirements.general import lower_g, survives_inversion
from garboard.hydro.criteria.requirements.offset_load import crew_moment_nm
from garboard.hydro.criteria.worksheet import Diagram, Finding, Worksheet, on_worse_side

_WIND_M_S = {"A": 28.0, "B": 21.0}


def _windage_m2(sheet: Worksheet, side: Condition) -> float:
    sheet.withhold_pass(sheet.design.missing.windage)
    return sheet.measured(side, "windage_m2")


def wind_moment_nm(sheet: Worksheet, side: Condition, category: Category) -> float:
    """The wind's heeling moment, by either formula. The 2002 edition has only that by draught."""
    design, spec = sheet.design, sheet.design.spec
    wind = _WIND_M_S.get(category) or sheet.unconfirmed(f"wind_{category.lower()}_m_s")
    area = _windage_m2(sheet, side)
    if category in "AB":
        area = max(area, motor.least_windage_m2(design.length_m, design.beam_m, spec.edition))
    choice = "draft" if spec.edition == 2002 else spec.wind_moment
    has_centroids = None not in (side.windage_height_m, side.lateral_depth_m)
    has_draft = None not in (side.length_waterline_m, side.mid_draft_m)
    moments = {}
    if choice == "centroids" or (choice == "lesser" and has_centroids):
        lever = sheet.measured(side, "windage_height_m") + sheet.measured(side, "lateral_depth_m")
        moments["wind_by_centroids_nm"] = motor.wind_moment_by_centroids_nm(area, lever, wind)
    if not moments or (choice == "lesser" and has_draft):
        length, draft = (sheet.measured(side, key) for key in ("length_waterline_m", "mid_draft_m"))
        moments["wind_by_draft_nm"] = motor.wind_moment_by_draft_nm(area, length, draft, wind)
    sheet.workings |= {"wind_m_s": wind, "windage_used_m2": area, **moments}
    return min(moments.values())


def upsetting_moment_nm(sheet: Worksheet, side: Condition, category: Category) -> float:
    """The heeling moments of wind and crew together, which a swamped boat must stand."""
    return wind_moment_nm(sheet, side, category) + crew_moment_nm(sheet)


def waves_and_wind(design: Design, category: Category) -> Iterator[Finding]:
    """Categories A and B: rolling in beam waves and wind, and the righting moment and lever."""
    edition = design.spec.edition

    def rolling(side: Condition) -> Finding:
        sheet = Worksheet(design, "Waves and wind (A2/A1)", "6.3.2", side, edition)
        moment = wind_moment_nm(sheet, side, category)
        if math.isnan(moment):
            return sheet.at_least(math.nan, 1)
        arm, roll = common.arm_m(side.mass_kg, moment), motor.roll_angle_deg(category, side.mass_kg)
        energy = motor.roll_energy(side.curve, arm, roll, side.downflooding_area_deg)
        sheet.withhold_pass(side.unknown_openings)
        sheet.workings |= {"roll_deg": roll, **energy._asdict()}
        heel, start, stop = energy[:3]
        areas = {"A1": (start, heel), "A2": (heel, stop)} if math.isfinite(heel) else {}
        marks = {"wind heel": heel, "downflooding": side.downflooding_area_deg}
        sheet.diagram = Diagram(side.mass_kg, side.curve, moment, 0, areas, marks)
        advice = "Lower the centre of gravity, or cut the windage."
        if stop == side.downflooding_area_deg:
            advice += f" Or raise the opening that ends A2 at {stop:.0f}°."
        note = "" if math.isfinite(heel) else "The wind alone capsizes the boat."
        return sheet.at_least(sheet.reaches(side, energy.ratio), 1, note=note, advice=advice)

    def righting(side: Condition, as_moment: bool) -> Finding:
        name = "Righting moment in waves" if as_moment else "Righting lever in waves"
        sheet = Worksheet(design, name, "6.3.3", side, edition)
        peak = side.curve.peak(side.curve.range_deg)[0]
        heel, moment_knm, lever = motor.required_righting(category, peak)
        too_short = side.curve.end_deg < 30 and peak == side.curve.end_deg
        gz = sheet.reaches(side, math.nan if too_short else side.curve.at(heel))
        per_metre = common.moment_nm(side.mass_kg, 1) / 1000 if as_moment else 1
        required = moment_knm if as_moment else lever
        return sheet.at_least(
            gz * per_metre,
            required,
            "kN·m" if as_moment else "m",
            note="At 30°." if heel == 30 else f"At the curve's peak, {heel:.1f}°.",
            advice=f"{lower_g(required / per_metre - gz, heel)}, or widen the hull.",
        )

    yield from on_worse_side(design.operating, rolling)
    yield from on_worse_side(design.operating, lambda side: righting(side, True))
    yield from on_worse_side(design.operating, lambda side: righting(side, False))


def heel_due_to_wind(design: Design, category: Category) -> Iterator[Finding]:
    """Categories C and D: the heel in a steady wind, for a boat with much windage."""
    edition = design.spec.edition
    sheet = Worksheet(design, "Windage too small to heel the boat", "6.4", edition=edition)
    windage = _windage_m2(sheet, design.lightest[0])
    ratio = motor.windage_ratio(windage, design.length_m, design.beam_m)
    if not ratio >= (threshold := motor.wind_heel_threshold(edition)):
        yield sheet.at_most(ratio, threshold, note="Windage over hull length times beam.")
        return

    def of(side: Condition) -> Finding:
        sheet = Worksheet(design, "Heel due to wind", "6.4", side, edition)
        sheet.withhold_pass(side.unknown_openings)
        limit = motor.wind_heel_limit_deg(design.length_m, side.downflooding_area_deg, edition)
        moment = wind_moment_nm(sheet, side, category)
        arm = common.arm_m(side.mass_kg, moment)
        shortfall = arm - sheet.reaches(side, side.curve.at(limit))
        heel = math.nan if math.isnan(shortfall) else side.curve.crossings(arm)[0]
        sheet.diagram = Diagram(
            side.mass_kg, side.curve, moment, marks_deg={"wind heel": heel, "limit": limit}
        )
        advice = f"{lower_g(shortfall, limit)}, or cut the windage."
        return sheet.at_most(heel, limit, "°", advice=advice)

    yield from on_worse_side(design.operating, of)


def motor_sailer(design: Design, category: Category) -> Iterator[Finding]:
    """The heeling moment of a non-sailing boat's sails, against its greatest righting moment."""
    rig = design.rig
    if rig is None or category in "CD":
        return

    def of(side: Condition) -> Finding:
        sheet = Worksheet(design, "Motor sailer", "6.7", side)
        sheet.withhold_pass(side.unknown_openings)
        sheet.withhold_pass([] if rig.profile_area_m2 else ["rig.profile_area_m2"])
        hull, sails = _windage_m2(sheet, side), rig.profile_area_m2 or rig.sail_area_m2
        first_moment = hull * sheet.measured(side, "windage_height_m")
        first_moment += sails * sheet.need(side.sail_height_m, "rig.centre_z_m")
        lever = first_moment / (hull + sails) + sheet.measured(side, "lateral_depth_m")
        wind = motor.MOTOR_SAILER_WIND_M_S[category]
        moment = motor.wind_moment_by_centroids_nm(hull + sails, lever, wind)
        righting = common.moment_nm(side.mass_kg, side.curve.peak(side.downflooding_area_deg)[1])
        allowed = sheet.unconfirmed("motor_sailer_share") * righting
        advice = "Carry less sail, or lower the centre of gravity."
        return sheet.at_most(moment / 1000, allowed / 1000, "kN·m", advice=advice)

    yield from on_worse_side(design.arrival, of)


def habitable_multihull(design: Design, category: Category) -> Iterator[Finding]:
    """Category C: a multihull that is susceptible to inversion must survive it."""
    if category != "C" or not design.is_multihull or design.spec.habitable is False:
        return
    side = design.lightest[0]
    sheet = Worksheet(design, "Susceptibility to inversion", "6.6")
    sheet.withhold_pass(design.missing.windage)
    ratio = sheet.measured(side, "windage_height_m") / design.beam_m
    limit = motor.inversion_limit(side.mass_kg)
    if not ratio > limit:
        yield sheet.at_most(ratio, limit, note="Height of the windage's centre over the beam.")
        return
    sheet = Worksheet(design, "Inverted buoyancy and escape", "6.6")
    sheet.withhold_fail([] if design.spec.habitable else ["stability.habitable"])
    yield survives_inversion(sheet, f"Susceptible to inversion: {ratio:.2f} exceeds {limit:.2f}.")
