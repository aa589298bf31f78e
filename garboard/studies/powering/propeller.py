"""The propeller's figures, its cavitation checks and its columns in the table of speeds."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from garboard.core.checks import Check
from garboard.hydro.propeller.matching import BOLLARD_THRUST_DEDUCTION, PropellerDrive
from garboard.hydro.resistance.curve import ResistanceCurve
from garboard.hydro.resistance.spec import PropellerSpec

NOTE = (
    "The propeller's chosen figures let it take the rated power at the rated revolutions, at the "
    "design speed. The engine has its rated torque at any lower revolutions, which flatters a "
    "turbocharged one. The wake and thrust deduction are held at every speed. The shaft is level."
)
_SIZES = "blades", "diameter_m", "pitch_ratio", "area_ratio", "gear_ratio"


def figures(drive: PropellerDrive, typed: PropellerSpec, design: ResistanceCurve) -> dict[str, Any]:
    """The propeller, how it runs at the design speed, and its pull at the bollard."""
    propeller, fitted = drive.propeller, drive.installation
    running = drive.driving(design.effective_power_kw, design.speed_kn)
    full, bollard = drive.at_full_throttle(design.speed_kn), drive.at_full_throttle(0.0)
    pull = fitted.shafts * bollard.thrust_n * (1 - BOLLARD_THRUST_DEDUCTION)
    at_speed = {
        "advance_ratio": running.advance_ratio,
        "open_water_efficiency": propeller.efficiency(running.advance_ratio),
        "shaft_rpm": running.shaft_rpm,
        "engine_rpm": running.engine_rpm,
        "thrust_n": running.thrust_n,
        "full_throttle_thrust_n": full.thrust_n,
        "full_throttle_engine_rpm": full.engine_rpm,
        "bollard_engine_rpm": bollard.engine_rpm,
        "bollard_thrust_n": bollard.thrust_n,
        "bollard_pull_n": pull,
    }
    return {
        "series": propeller.series.name,
        "blades": propeller.blades,
        "diameter_m": propeller.diameter_m,
        "pitch_ratio": propeller.pitch_ratio,
        "pitch_m": propeller.pitch_ratio * propeller.diameter_m,
        "area_ratio": propeller.area_ratio,
        "gear_ratio": drive.gear_ratio,
        "chosen": [key for key in _SIZES if getattr(typed, key) is None],
        "wake": fitted.wake,
        "thrust_deduction": fitted.thrust_deduction,
        **{key: float(value[0]) for key, value in at_speed.items()},
        "cavitates_at_bollard": bool(drive.thrust_breaks_down(bollard)[0]),
    }


def cavitation_checks(drive: PropellerDrive, speed_kn: float) -> list[Check]:
    """The blade area against what full throttle asks for at the design speed."""
    running, line = drive.at_full_throttle(speed_kn), drive.installation.burrill_line
    needed = {
        "Keller": drive.keller_area_ratio(running),
        f'Burrill\'s "{line}" line': drive.burrill_area_ratio(running),
    }
    more: dict[str, Any] = {
        "note": f"At full throttle and {speed_kn:g} kn.",
        "advice": "Give it more blade area or diameter, a deeper gear ratio, or a deeper shaft.",
    }
    area = float(drive.propeller.area_ratio)
    checks = [
        Check.at_least(f"Blade area against cavitation, by {name}", area, least[0], **more)
        for name, least in needed.items()
    ]
    if running.thrust_n[0] > 0:
        return checks
    idle = "The propeller gives no thrust at this speed. Fit more pitch, or a shallower gear ratio."
    return [replace(check, status="not_assessed", margin=None, note=idle) for check in checks]


def columns(drive: PropellerDrive, curve: ResistanceCurve) -> dict[str, np.ndarray]:
    """The match to the engine at each speed of a curve."""
    running = drive.driving(curve.effective_power_kw, curve.speed_kn)
    return {
        "shaft_rpm": running.shaft_rpm,
        "engine_rpm": running.engine_rpm,
        "torque_pct": 100 * running.torque_share,
        "open_water_efficiency": drive.propeller.efficiency(running.advance_ratio),
        "resistance_n": curve.resistance_n * (1 + drive.installation.margin),
        "net_thrust_n": drive.net_thrust_n(curve.speed_kn),
        "thrust_breaks_down": drive.thrust_breaks_down(running),
    }
