"""Part 2, option 8: sailing multihulls."""

import math
from collections.abc import Iterator

from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas import multihull
from garboard.hydro.criteria.formulas.common import Category
from garboard.hydro.criteria.requirements.general import survives_inversion
from garboard.hydro.criteria.worksheet import Finding, Worksheet

_UNKNOWN_TESTS = ("Bare-poles wind speed", "Wind speed limits", "Multihull stability requirements")


def tests(design: Design, category: Category) -> Iterator[Finding]:
    """The size factor and survival of inversion.

    The other tests are not known, and not assessed.
    """
    if category in "AB":
        sheet = Worksheet(design, "Multihull size factor", "7", edition=2002)
        side = design.lightest[0]
        yield sheet.at_least(
            multihull.size_factor(side.mass_kg, design.length_m, design.hull_spacing_m),
            sheet.unconfirmed(f"size_factor_{category.lower()}"),
            note="Later editions have other tests in its place.",
            advice="Only a longer, wider or heavier boat has a greater one.",
        )
    for name in _UNKNOWN_TESTS:
        yield Worksheet(design, name, "7").not_assessed(
            "Its formulas and limits are not known to Garboard. Take it from the standard."
        )
    if design.spec.habitable is not False:
        sheet = Worksheet(design, "Inverted buoyancy and escape", "7.12, 7.13")
        sheet.withhold_fail([] if design.spec.habitable else ["stability.habitable"])
        yield survives_inversion(sheet, "As declared.")


def limits(design: Design) -> dict[str, float]:
    """The 2002 edition's figures for the lightest condition. What lacks an input is left out."""
    side, spacing = design.lightest[0], design.hull_spacing_m
    mass, length, beam = side.mass_kg, side.length_waterline_m, side.beam_waterline_m
    found = {"size_factor": multihull.size_factor(mass, design.length_m, spacing)}
    if not (length and beam and side.waterplane_area_m2 and side.vcg_m is not None):
        return found
    peak = multihull.peak_heel_deg(mass, length, beam, spacing)
    roll = multihull.limiting_roll_moment_nm(mass, spacing, side.vcg_m, peak)
    pitch = multihull.limiting_pitch_moment_nm(mass, side.waterplane_area_m2, beam)
    moment = multihull.limiting_moment_nm(roll, pitch, design.length_m, length, spacing)
    found |= {
        "estimated_peak_heel_deg": peak,
        "limiting_roll_moment_nm": roll,
        "limiting_pitch_moment_nm": pitch,
        "limiting_moment_nm": moment,
    }
    lever = (side.sail_height_m or math.nan) + (side.lateral_depth_m or math.nan)
    if design.rig and lever > 0:
        area = design.rig.greatest_area_m2
        found["reefing_wind_kn"] = multihull.reefing_wind_kn(moment, area, lever)
    return found
