"""Power, engines, top speed, fuel and range."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.resistance import lacks_particulars, methods_of, usual_speeds
from garboard.core.checks import Check
from garboard.core.results import Figure, Result, Table
from garboard.errors import MissingDataError, warn
from garboard.hydro.resistance.curve import ResistanceCurve
from garboard.hydro.resistance.machinery import catalogue, drive_of
from garboard.hydro.resistance.propulsion import fuel_for_range_kg, smallest_rated, top_speed_kn
from garboard.hydro.resistance.spec import MachineSpec, PoweringSpec
from garboard.studies import resistance

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def _lacks(boat: Boat) -> str | None:
    if boat.spec.powering is None or boat.spec.speed_kn is None:
        return "there is no drive or no speed. Add a [powering] table, and speed_kn."
    return lacks_particulars(boat)


@study("Powering", order=310, lacks=_lacks)
def powering(boat: Boat) -> Result:
    """Brake power, the smallest engine and jet, top speed, fuel and range."""
    spec, speed = boat.spec.powering, boat.spec.speed_kn
    if spec is None or speed is None:
        raise MissingDataError(f"{boat.source}: {_lacks(boat)}")
    methods, drive = methods_of(boat), drive_of(spec)
    methods = methods.with_spec(methods.spec.upright())
    curve_at = partial(methods.curve, methods.spec.method)

    def brake_kw(curve: ResistanceCurve) -> np.ndarray:
        return drive.brake_power_kw(curve.effective_power_kw, curve.speed_kn)

    cruise = spec.cruise_speed_kn or speed
    design, curve = curve_at([speed, cruise]), curve_at(usual_speeds(boat, methods))
    resistance.warn_of_flags(design if cruise != speed else curve_at([speed]))
    if drive.is_beyond_curve(design.speed_kn).any():
        warn("The design or cruising speed is beyond the efficiency curve, whose end was used.")
    needed, cruising = brake_kw(design).tolist()
    each = needed / spec.shafts
    on_the_way = curve_at(np.maximum(speed * np.linspace(0.2, 1, 32, endpoint=False), 0.01))
    hump_kw = np.nan_to_num(brake_kw(on_the_way)) / spec.shafts
    hump = int(hump_kw.argmax())
    engines, jets = (catalogue(entries, boat.path) for entries in (spec.engines, spec.jets))
    engine, jet = smallest_rated(engines, each), smallest_rated(jets, each)
    rating = spec.installed_kw or (engine and engine.power_kw)
    caveat = resistance.range_note(design, 0)
    name = f"power for {speed:g} kn"
    checks = [_enough(f"Engine {name}", spec.installed_kw, engines, engine, each, caveat)]
    checks += [_enough(f"Waterjet {name}", None, jets, jet, each, caveat)] if jets else []
    if rating and hump_kw[hump] > each:
        name = f"Engine power for the hump at {on_the_way.speed_kn[hump]:.3g} kn"
        caveat = resistance.range_note(on_the_way, hump)
        checks.append(_enough(name, rating, [], None, hump_kw[hump], caveat))
    top = None
    if rating:
        # A jet that is rated below its engine limits the power.
        usable = spec.shafts * min(rating, jet.power_kw if jet else rating)
        reach = np.minimum(speed * np.linspace(0.1, 2.5, 49), 299)
        if (top := top_speed_kn(lambda at: brake_kw(curve_at(at)), usable, reach)) is None:
            warn("No top speed was found within the method's reach.")
        elif not curve_at([top]).in_range[0]:
            warn(f"The top speed of {top:.1f} kn is outside the resistance method's range.")
    fuel, fuel_checks = _fuel(spec, engine, cruising, cruise, resistance.range_note(design, 1))
    if rating and cruising > spec.shafts * rating and cruise != speed:
        warn(f"The engines cannot reach the cruising speed of {cruise:g} kn, so the range is void.")
    unconfirmed = methods.unconfirmed()
    if spec.efficiency is None:
        unconfirmed += ("A typical efficiency (set powering.efficiency to override)",)
    used = [methods.spec.method] if methods.spec.method else methods.choose(design.speed_kn)[0]
    values = {
        "effective_power_kw": float(design.effective_power_kw[0]),
        "brake_power_kw": needed,
        "brake_power_each_kw": each,
        "engine": None if spec.installed_kw or not engine else engine.name,
        "jet": jet and jet.name,
        "installed_each_kw": rating,
        "top_speed_kn": top,
        "cruise_speed_kn": cruise,
        "cruise_power_kw": cruising,
        **fuel,
    }
    columns = {
        "speed_kn": curve.speed_kn,
        "effective_power_kw": curve.effective_power_kw,
        "efficiency": drive.efficiency_at(curve.speed_kn),
        "brake_power_kw": brake_kw(curve),
        "in_range": curve.in_range,
    }

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        resistance.plot_flagged(axes, curve, brake_kw(curve), "brake")
        resistance.plot_flagged(axes, curve, curve.effective_power_kw, "effective")
        if rating:
            axes.axhline(rating * spec.shafts, color="#555555", lw=1, label="installed")
        axes.set(ylabel="Power (kW)", ylim=(0, None))
        axes.legend()

    summary = f"{speed:g} kn takes {spec.shafts} × {each:.4g} kW at the engines"
    summary += "." if design.in_range[0] else ", by a method outside its range."
    if np.isnan(each):
        summary = f"The resistance has no solution at {speed:g} kn."
    return Result(
        summary=summary
        + (f" With {rating:g} kW each, the top speed is {top:.1f} kn." if top else ""),
        values=values,
        tables=[Table.from_values("design", "Powering", values), Table("curve", "Power", columns)],
        figures=[Figure("power", "Power", draw)],
        checks=[replace(check, unconfirmed=unconfirmed) for check in checks + fuel_checks],
        notes=[
            f"With a margin of {spec.margin:.0%}, and only the drag that [resistance] adds. The "
            "mass stays as loaded, and one fuel consumption serves at any power.",
            *resistance.method_notes(used),
        ],
    )


def _enough(
    name: str,
    installed_kw: float | None,
    choices: list[MachineSpec],
    chosen: MachineSpec | None,
    needed_kw: float,
    caveat: str,
) -> Check:
    largest = max((each.power_kw for each in choices), default=None)
    rating = installed_kw or (chosen.power_kw if chosen else largest)
    note = caveat if rating else "Give powering.installed_kw, or a catalogue of engines."
    advice = "Fit more power or more shafts, or ask for less speed."
    return Check.at_least(name, rating, needed_kw, unit="kW", note=note, advice=advice)


def _fuel(
    spec: PoweringSpec, engine: MachineSpec | None, power_kw: float, speed_kn: float, caveat: str
) -> tuple[dict[str, Any], list[Check]]:
    sfc = spec.sfc_g_kwh or (engine.sfc_g_kwh if engine and not spec.installed_kw else None)
    name = f"Range at {speed_kn:g} kn"
    if sfc is None:
        asked = spec.range_nmi or spec.fuel_kg
        return {}, [Check.not_assessed(name, "Give powering.sfc_g_kwh.")] if asked else []
    per_nmi = fuel_for_range_kg(power_kw, speed_kn, 1, sfc, spec.reserve)
    reach = spec.fuel_kg and spec.fuel_kg / per_nmi
    figures = {
        "fuel_kg_per_h": power_kw * sfc / 1000,
        "fuel_for_range_kg": spec.range_nmi and spec.range_nmi * per_nmi,
        "range_nmi": reach,
    }
    if not (reach and spec.range_nmi):
        return figures, []
    advice = f"Carry {spec.range_nmi * per_nmi:,.0f} kg of fuel, or cruise more slowly."
    return figures, [
        Check.at_least(name, reach, spec.range_nmi, unit="nmi", note=caveat, advice=advice)
    ]
