"""The powering study: a boat in, and its power, top speed, fuel and range out."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.resistance import lacks_particulars, methods_of, usual_speeds
from garboard.core.checks import Check
from garboard.core.defaults import assume_defaults
from garboard.core.results import Figure, Result, Table
from garboard.errors import MissingDataError, assume, collect_assumptions, collect_warnings, warn
from garboard.hydro.propeller.matching import PropellerDrive
from garboard.hydro.resistance.curve import SPEED_LIMITS_KN, ResistanceCurve
from garboard.hydro.resistance.propulsion import Drive, fuel_for_range_kg
from garboard.hydro.resistance.spec import PoweringSpec
from garboard.hydro.resistance.under_power import Band, UnderPower
from garboard.studies import resistance
from garboard.studies.powering import checks, plots, propeller
from garboard.studies.powering.plant import Plant, plant_of

_WELL_LOADED = 0.9  # of the rated torque; a few per cent are commonly left in hand


@dataclass
class _Section:
    """What the propeller or the fuel adds to the result."""

    values: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, np.ndarray] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)


def _lacks(boat: Boat) -> str | None:
    if boat.spec.powering is None or boat.spec.speed_kn is None:
        return "there is no drive or no speed. Add a [powering] table, and speed_kn."
    return lacks_particulars(boat)


@study("Powering", order=310, lacks=_lacks, required=lambda boat: bool(boat.spec.powering))
def powering(boat: Boat) -> Result:
    """Brake power, the engine and its propeller or jet, top speed, fuel and range."""
    spec, speed = boat.spec.powering, boat.spec.speed_kn
    if spec is None or speed is None:
        raise MissingDataError(f"{boat.source}: {_lacks(boat)}")
    methods = methods_of(boat)
    methods = methods.with_spec(methods.spec.upright())
    curve_at = partial(methods.curve, methods.spec.method)

    def searched(speeds_kn: np.ndarray) -> ResistanceCurve:
        """A search tries speeds that the boat never makes, and their warnings are not its own."""
        with collect_warnings(), collect_assumptions():
            return curve_at(speeds_kn)

    cruise_kn = spec.cruise_speed_kn or speed
    design, cruise = curve_at([speed]), curve_at([cruise_kn])
    reported = np.unique([speed, cruise_kn])
    resistance.warn_of_flags(curve_at(reported))
    used = [methods.spec.method] if methods.spec.method else methods.choose(reported)[0]
    methods.account_for_options(used)
    assume_defaults(spec, "powering", "gear_efficiency", "margin", "shafts")
    plant = plant_of(boat, spec, design, searched)
    if isinstance(plant.drive, Drive) and plant.drive.is_beyond_curve(reported).any():
        warn("The design or cruising speed is beyond the efficiency curve, whose end was used.")
    under_way = UnderPower(searched, plant.engine_load, speed)
    top = _top_speed(plant, under_way)
    curve = searched(usual_speeds(boat, methods, top.value))
    screw = _propeller(spec, plant, design, curve)
    fuel = _fuel(spec, plant, under_way, cruise, curve, top)
    needed, (low, high) = float(plant.brake_kw(design)[0]), plant.brake_band_kw(design)
    values = {
        "effective_power_kw": float(design.effective_power_kw[0]),
        "brake_power_kw": needed,
        "brake_power_low_kw": float(low[0]),
        "brake_power_high_kw": float(high[0]),
        "brake_power_each_kw": needed / spec.shafts,
        "engine": plant.engine and plant.engine.name,
        "jet": plant.jet and plant.jet.name,
        "installed_each_kw": plant.rating_kw,
        "top_speed_kn": top.value,
        "top_speed_low_kn": top.low,
        "top_speed_high_kn": top.high,
        "cruise_speed_kn": cruise_kn,
        "cruise_power_kw": float(plant.brake_kw(cruise)[0]),
        **fuel.values,
    }
    columns = {
        "speed_kn": curve.speed_kn,
        "effective_power_kw": curve.effective_power_kw,
        "efficiency": plant.efficiency(curve),
        "brake_power_kw": plant.brake_kw(curve),
        **fuel.columns,
        "in_range": curve.in_range,
    }
    tables = [
        Table.from_values("design", "Powering", values).explained(
            lambda _, row: _why_no_figure(list(values)[row], plant)
        ),
        Table("curve", "Power", columns, why_empty="no solution"),
    ]
    if screw.values:
        shown = screw.values | {"chosen": ", ".join(screw.values["chosen"]) or "nothing"}
        tables[1:1] = [
            Table.from_values("propeller", f"Propeller at {speed:g} kn", shown).explained(
                "not known"
            )
        ]
        matched = {"speed_kn": curve.speed_kn, **screw.columns}
        tables.append(Table("match", "Propeller and engine", matched, why_empty="no solution"))
    unconfirmed = methods.unconfirmed() + _typical(spec)
    verdicts = checks.engine_checks(plant, under_way, design) + screw.checks + fuel.checks
    return Result(
        summary=_summary(plant, under_way, design, top, screw.values),
        values=values | ({"propeller": screw.values} if screw.values else {}),
        tables=tables,
        figures=[
            Figure("power", "Power against speed", partial(plots.power, plant, curve)),
            *screw.figures,
            *fuel.figures,
        ],
        checks=[replace(check, unconfirmed=unconfirmed) for check in verdicts],
        notes=[
            f"With a margin of {spec.margin:.0%}, and only the drag that [resistance] adds. The "
            "mass stays as loaded, and one fuel consumption serves at any power. The low and high "
            "figures carry the resistance's error band, and not the drive's.",
            *[propeller.NOTE] * bool(screw.values),
            *resistance.method_notes(used),
        ],
    )


def _why_no_figure(key: str, plant: Plant) -> str:
    if key in ("engine", "jet"):
        return "none from a catalogue"
    if plant.rating_kw is None and key.startswith(("installed", "top_speed")):
        return "no engine power is given"
    return "no solution"


def _typical(spec: PoweringSpec) -> tuple[str, ...]:
    """The typical figures that stand in for the drive's own."""
    keys = {"efficiency": spec.efficiency}
    if typed := spec.propeller:
        keys = {"propeller.wake": typed.wake, "propeller.thrust_deduction": typed.thrust_deduction}
    return tuple(
        f"A typical {key.split('.')[-1].replace('_', ' ')} (set powering.{key} to override)"
        for key, value in keys.items()
        if value is None
    )


def _top_speed(plant: Plant, under_way: UnderPower) -> Band:
    if plant.rating_kw is None:
        return Band(None, None, None)
    top = under_way.top_speed_kn
    if top.value is None:
        warn(f"No top speed was found within the method's reach. {_why_no_top_speed(under_way)}")
    elif flags := under_way.curve_at(np.array([top.value])).flags[0]:
        warn(
            f"The top speed of {top.value:.1f} kn is outside the resistance method's range: "
            f"{'; '.join(flags)}."
        )
    elif isinstance(drive := plant.drive, PropellerDrive) and drive.thrust_breaks_down(
        drive.at_full_throttle(top.value)
    ):
        warn(
            f"At the top speed of {top.value:.1f} kn the propeller cavitates so heavily that the "
            "boat will be slower. Give it more blade area or diameter."
        )
    return top


def _why_no_top_speed(under_way: UnderPower) -> str:
    short = under_way.first_short
    if short is None:
        return (
            "The engines have power to spare at every speed tried that has a solution. Check "
            "their power, or raise speed_kn."
        )
    slower = under_way.curve_at(np.maximum(0.9 * short.speed_kn, SPEED_LIMITS_KN[0]))
    if "beam_froude_number" in slower.details and not slower.in_range[0]:  # a planing method
        return (
            "The engines seem to fall short before the boat planes, where a planing method is no "
            f"guide. Check their power, and that G is not too far aft. {checks.GIVE_THE_FORM}"
        )
    return f"The engines already fall short at {short.speed_kn[0]:.3g} kn. Check their power."


def _propeller(
    spec: PoweringSpec, plant: Plant, design: ResistanceCurve, curve: ResistanceCurve
) -> _Section:
    if not (isinstance(drive := plant.drive, PropellerDrive) and spec.propeller):
        return _Section()
    return _Section(
        propeller.figures(drive, spec.propeller.by_pitch_ratio(), design),
        propeller.columns(drive, curve),
        propeller.cavitation_checks(drive, float(design.speed_kn[0])),
        [Figure("thrust", "Thrust and resistance", partial(plots.thrust, drive, curve))],
    )


def _fuel(
    spec: PoweringSpec,
    plant: Plant,
    under_way: UnderPower,
    cruise: ResistanceCurve,
    curve: ResistanceCurve,
    top: Band,
) -> _Section:
    speed = float(cruise.speed_kn[0])
    if speed != under_way.speed_kn and not checks.reaches(plant, under_way, cruise):
        warn(f"The engines cannot reach the cruising speed of {speed:g} kn, so the range is void.")
    sfc = spec.sfc_g_kwh or (plant.engine.sfc_g_kwh if plant.engine else None)
    if sfc is None:
        unknown = Check.not_assessed(f"Range at {speed:g} kn", "Give powering.sfc_g_kwh.")
        return _Section(checks=[unknown] if spec.range_nmi or spec.fuel_kg else [])
    assume_defaults(spec, "powering", "reserve")
    if plant.is_idling(cruise)[0]:
        warn(
            f"At {speed:g} kn the engines all but idle, and burn far more for their power than "
            "when loaded. Check that powering.sfc_g_kwh is for so light a load."
        )
    if spec.cruise_speed_kn is None:
        assume("The boat cruises at its design speed (powering.cruise_speed_kn).")

    def powers_kw(at: ResistanceCurve) -> np.ndarray:
        """The estimate, the least and the greatest, as (3, speeds)."""
        return np.array([plant.brake_kw(at), *plant.brake_band_kw(at)])

    def kg_per_nmi(at: ResistanceCurve) -> np.ndarray:
        return fuel_for_range_kg(1, 1, 1, sfc, spec.reserve) * powers_kw(at) / at.speed_kn

    per_nmi, rates = kg_per_nmi(cruise)[:, 0].tolist(), powers_kw(curve) * sfc / 1000
    reach, longest, shortest = (spec.fuel_kg and spec.fuel_kg / each for each in per_nmi)
    section = _Section(
        values={
            "fuel_kg_per_h": float(plant.brake_kw(cruise)[0]) * sfc / 1000,
            "fuel_for_range_kg": spec.range_nmi and spec.range_nmi * per_nmi[0],
            "range_nmi": reach,
            "range_low_nmi": shortest,
            "range_high_nmi": longest,
        },
        columns={"fuel_kg_per_h": rates[0]},
    )
    panels = {"Fuel (kg/h)": list(rates)}
    if spec.fuel_kg:
        ranges = spec.fuel_kg / kg_per_nmi(curve)
        panels["Range (nmi)"] = list(np.where(plant.is_idling(curve), np.nan, ranges))
        section.columns["range_nmi"] = panels["Range (nmi)"][0]
    draw = partial(plots.fuel, curve, panels, top.value)
    section.figures.append(Figure("fuel", "Fuel and range", draw, (8.5, 3.8)))
    if reach and spec.range_nmi:
        wanted = spec.range_nmi, spec.range_nmi * per_nmi[0]
        section.checks.append(checks.range_check(plant, under_way, cruise, reach, *wanted))
    return section


def _unused_power(plant: Plant, top_kn: float) -> str:
    """A sentence, if it is the propeller and not the engine's power that limits the speed."""
    if not isinstance(drive := plant.drive, PropellerDrive):
        return ""
    share = float(drive.at_full_throttle(top_kn).torque_share[0])
    if not share < _WELL_LOADED:
        return ""
    return (
        f" There the engine is at its rated revolutions, with only {100 * share:.0f} % of its "
        "power in use: for more speed, raise speed_kn or the pitch."
    )


def _summary(
    plant: Plant, under_way: UnderPower, design: ResistanceCurve, top: Band, screw: dict[str, Any]
) -> str:
    speed, each = design.speed_kn[0], plant.brake_kw(design)[0] / plant.shafts
    words, per_engine = f"{speed:g} kn takes {each:.4g} kW at the engine", ""
    if plant.shafts > 1:
        words = f"{speed:g} kn takes {plant.shafts} × {each:.4g} kW at the engines"
        per_engine = " each"
    words += "." if design.in_range[0] else ", by a method outside its range."
    if np.isnan(each):
        words = f"The resistance has no solution at {speed:g} kn."
    if top.value:
        band = f" ({top.low:.1f} to {top.high:.1f} kn)" if top.low and top.high else ""
        words += f" With {plant.rating_kw:.4g} kW{per_engine}, the top speed is "
        words += f"{top.value:.1f} kn{band}"
        in_range = under_way.curve_at(np.array([top.value])).in_range[0]
        words += "." if in_range else ", outside the method's range."
        words += _unused_power(plant, top.value)
    if screw:
        words += (
            f" The propeller has {screw['blades']} blades, a diameter of {screw['diameter_m']:.3g} "
            f"m and a pitch of {screw['pitch_m']:.3g} m, geared {screw['gear_ratio']:.3g} to 1."
        )
    return words
