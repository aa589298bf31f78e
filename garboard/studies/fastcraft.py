"""A fast craft's weight from its brief."""

from __future__ import annotations

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.boat.resistance import water_of
from garboard.concept import grubisic
from garboard.concept.fastcraft import Iteration, WeightLoop
from garboard.core.defaults import assume_defaults
from garboard.core.results import Figure, Result, Table
from garboard.errors import MissingDataError, warn
from garboard.hydro.resistance.machinery import catalogue, drive_of
from garboard.hydro.resistance.spec import PoweringSpec
from garboard.studies.resistance import warn_of_flags

_LACKS = "there is no brief. Add a [fastcraft] table, and speed_kn."


def _lacks(boat: Boat) -> str | None:
    return None if boat.spec.fastcraft and boat.spec.speed_kn else _LACKS


def settled(boat: Boat) -> tuple[WeightLoop, list[Iteration]]:
    """The brief's weight loop, and its iterations. The last is the boat."""
    brief, speed = boat.spec.fastcraft, boat.spec.speed_kn
    if brief is None or speed is None:
        raise MissingDataError(f"{boat.source}: {_LACKS}")
    assume_defaults(brief, "fastcraft")
    spec = boat.spec.powering or PoweringSpec.model_validate({})
    if "drive" not in spec.model_fields_set:
        spec = spec.model_copy(update={"drive": "jet"})
    engines, jets = (catalogue(entries, boat.path) for entries in (spec.engines, spec.jets))
    loop = WeightLoop(
        brief, speed, drive_of(spec), water_of(boat), engines, jets, spec.sfc_g_kwh, spec.reserve
    )
    passes = loop.settle()
    low, high = grubisic.VALID_LENGTH_M
    if not low <= brief.length_waterline_m <= high:
        warn(f"Grubisic's weights are for waterlines of about {low:g} to {high:g} m.")
    if not (brief.parent or brief.calibration):
        warn("The weights are not calibrated, and may be 13 % out. Add [fastcraft.parent].")
    if not (passes[-1].engine and passes[-1].engine.mass_kg):
        warn(
            "No engine's mass is known, so propulsion is from a formula that has been twice too "
            "high. Give a catalogue under [powering] engines."
        )
    warn_of_flags(passes[-1].curve)
    return loop, passes


@study("Fast-craft weights", order=510, lacks=_lacks)
def fastcraft(boat: Boat) -> Result:
    """Weight groups, power, engines and fuel, repeated until displacement and weight agree."""
    loop, passes = settled(boat)
    last = passes[-1]
    groups = last.lightship_kg | last.deadweight_kg
    values = {
        "displacement_kg": last.weight_kg,
        "lightship_kg": sum(last.lightship_kg.values()),
        "deadweight_kg": sum(last.deadweight_kg.values()),
        "fuel_kg": groups["fuel"],
        "draft_m": last.draft_m,
        "brake_power_kw": last.brake_power_kw,
        "engine": last.engine and last.engine.name,
        "jet": last.jet and last.jet.name,
        "calibration": loop.calibration,
        "passes": len(passes),
    }
    history = {
        "pass": range(1, len(passes) + 1),
        "displacement_kg": [each.displacement_kg for each in passes],
        "weight_kg": [each.weight_kg for each in passes],
        "brake_power_kw": [each.brake_power_kw for each in passes],
        "engine": [each.engine and each.engine.name for each in passes],
    }
    curves = {key[:-3]: (history["pass"], history[key]) for key in ("displacement_kg", "weight_kg")}
    return Result(
        summary=f"Displacement and weight agree at {last.weight_kg:,.0f} kg, with "
        f"{last.brake_power_kw:,.0f} kW for {loop.speed_kn:g} kn.",
        values=values | {"groups_kg": groups},
        tables=[
            Table.from_values("design", "The design", values),
            Table(
                "groups", "Weight groups", {"group": list(groups), "mass_kg": [*groups.values()]}
            ),
            Table("passes", "Each pass", history),
        ],
        figures=[
            Figure.curves(
                "loop", "Displacement and weight, pass by pass", "pass", "mass_kg", curves
            )
        ],
        notes=[
            "Grubisic's regression, as given by Chrysaidos (2011), has a mean error of 13 %. Power "
            "is by Savitsky's short form, bare. These are concept figures: they do not come from "
            "the hull or the loading conditions."
        ],
    )
