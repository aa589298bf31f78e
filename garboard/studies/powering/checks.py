"""Whether the engines reach the design speed, and the fuel the range."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from garboard.core.checks import Check, Status
from garboard.hydro.propeller.matching import PropellerDrive
from garboard.hydro.resistance.curve import ResistanceCurve
from garboard.hydro.resistance.under_power import UnderPower
from garboard.studies.powering.plant import Plant
from garboard.studies.resistance import range_note

_MORE_POWER = "Fit more power or more shafts, or ask for less speed."
GIVE_THE_FORM = (
    "For speeds below planing, give a hull, or type length_waterline_m, beam_waterline_m, draft_m, "
    "cp, cwp and transom_area_m2 under [particulars], and name no resistance.method."
)
_BREAKDOWN = (
    "The propeller cavitates so heavily here that its series overstates the thrust. Give it more "
    "blade area or diameter."
)


def _if_methods_hold(check: Check, plant: Plant, at: ResistanceCurve) -> Check:
    """The check, with no pass if the methods do not hold at the one speed of `at`.

    A planing method below planing gives no failure either.
    """
    doubt = range_note(at, 0)
    if isinstance(drive := plant.drive, PropellerDrive):
        running = drive.driving(at.effective_power_kw, at.speed_kn)
        doubt = f"{doubt} {_BREAKDOWN * bool(drive.thrust_breaks_down(running)[0])}".strip()
    if not doubt:
        return check
    check = replace(check, note=f"{doubt} {check.note}".strip())
    if at.below_planing[0]:
        return replace(check, status="not_assessed", margin=None, advice=GIVE_THE_FORM)
    if check.status == "pass":  # its advice is for a shortfall, and there is none
        return replace(check, status="not_assessed", margin=None, advice="")
    return check


def engine_checks(plant: Plant, boat: UnderPower, design: ResistanceCurve) -> list[Check]:
    """At the design speed, and at the hump if a lower speed is harder on the engines."""
    speed = boat.speed_kn
    checks = [_engine_power(f"Engine power for {speed:g} kn", plant, plant.rating_kw, design)]
    hump_kn, hump_load = boat.hardest_below(speed)
    hump = boat.curve_at(np.array([hump_kn]))
    if hump_load > 1 and checks[0].status != "fail":
        verb = "may" if hump.below_planing[0] else "does"
        note = f"The boat {verb} not get there: the engines fall short at {hump_kn:.3g} kn."
        status: Status = "fail" if hump.in_range[0] else "not_assessed"
        note = f"{note} {range_note(hump, 0)}".strip()
        advice = GIVE_THE_FORM if hump.below_planing[0] else _MORE_POWER
        checks[0] = replace(checks[0], status=status, margin=None, note=note, advice=advice)
    if plant.largest_jet_kw:
        rating = plant.jet.power_kw if plant.jet else plant.largest_jet_kw
        each = plant.brake_kw(design)[0] / plant.shafts
        name = f"Waterjet power for {speed:g} kn"
        check = Check.at_least(name, rating, each, unit="kW", advice=_MORE_POWER)
        checks.append(_if_methods_hold(check, plant, design))
    if hump_load > plant.engine_load(design.effective_power_kw, design.speed_kn)[0]:
        name = f"Engine power for the hump at {hump_kn:.3g} kn"
        checks.append(_engine_power(name, plant, plant.usable_kw, hump))
    if isinstance(drive := plant.drive, PropellerDrive):
        way = boat.on_the_way
        lost = drive.thrust_breaks_down(drive.driving(way.effective_power_kw, way.speed_kn))
        if lost.any() and not any(_BREAKDOWN in check.note for check in checks):
            name = f"Thrust on the way up, at {way.speed_kn[lost][0]:.3g} kn"
            checks.append(Check.not_assessed(name, _BREAKDOWN))
    return checks


def _engine_power(name: str, plant: Plant, rating_kw: float | None, at: ResistanceCurve) -> Check:
    """What one engine has, against what it must give. It passes only at a load of 1 or less."""
    needed, most = (kw[0] / plant.shafts for kw in (plant.brake_kw(at), plant.brake_band_kw(at)[1]))
    available, advice = rating_kw or plant.largest_kw, _MORE_POWER
    if available is None:
        note = "Give powering.installed_kw, or a catalogue of engines."
        return Check.at_least(name, None, needed, unit="kW", note=note)
    note = f"At the top of the error band it takes {most:.4g} kW." * bool(
        needed <= available < most
    )
    if isinstance(drive := plant.drive, PropellerDrive) and not np.isnan(needed):
        rpm = drive.driving(at.effective_power_kw, at.speed_kn).engine_rpm[0]
        if rpm <= drive.installation.rated_rpm:
            advice = "Fit less pitch, a deeper gear ratio or more power, or ask for less speed."
            available *= rpm / drive.installation.rated_rpm
            note = f"The engine has this much at {rpm:,.0f} rpm, with its rated torque. {note}"
        else:
            advice = "Fit more pitch or more power, or ask for less speed."
            available = drive.at_full_throttle(at.speed_kn).brake_power_kw[0]
            note = f"It takes {rpm:,.0f} rpm, and this is all that the engine gives within its own."
    check = Check.at_least(name, available, needed, unit="kW", note=note.strip(), advice=advice)
    return _if_methods_hold(check, plant, at)


def range_check(
    plant: Plant,
    boat: UnderPower,
    cruise: ResistanceCurve,
    range_nmi: float,
    wanted_nmi: float,
    fuel_needed_kg: float,
) -> Check:
    """The range at the cruising speed, which the engines must be able to reach."""
    speed = float(cruise.speed_kn[0])
    name = f"Range at {speed:g} kn"
    advice = f"Carry {fuel_needed_kg:,.0f} kg of fuel, or cruise more slowly."
    check = Check.at_least(name, range_nmi, wanted_nmi, unit="nmi", advice=advice)
    if check.status == "pass" and not reaches(plant, boat, cruise):
        reason = f"The engines do not reach {speed:g} kn. Set a lower powering.cruise_speed_kn."
        return replace(check, status="not_assessed", margin=None, note=reason, advice="")
    return _if_methods_hold(check, plant, cruise)


def reaches(plant: Plant, boat: UnderPower, at: ResistanceCurve) -> bool:
    """Whether nothing is known to stop the boat short of the one speed of `at`."""
    if plant.rating_kw is None:
        return plant.largest_kw is None or plant.brake_kw(at)[0] <= plant.shafts * plant.largest_kw
    load = plant.engine_load(at.effective_power_kw, at.speed_kn)[0]
    return not (load > 1 or boat.hardest_below(float(at.speed_kn[0]))[1] > 1)
