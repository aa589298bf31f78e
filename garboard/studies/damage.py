"""What happens when compartments flood."""

from __future__ import annotations

import math
from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, Any

from garboard.boat.assumptions import assume_permeabilities, assume_verdict
from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_load, study
from garboard.boat.stability import (
    assume_for_hsc,
    hsc_craft,
    hsc_loads,
    impossible_load,
    watertight,
)
from garboard.core import progress
from garboard.core.checks import Check, overall
from garboard.core.results import Figure, Result, Table
from garboard.errors import LimitError, MissingDataError, assume, warn
from garboard.geometry.compartments.compartment import joint_volume_m3
from garboard.hydro.criteria.wanted import earned
from garboard.hydro.damage.extents import RAKING_DRAFT_SHARE, Extents, generate_cases
from garboard.hydro.damage.flooding import DamagedBoat
from garboard.hydro.damage.hsc import damaged_checks, formulas
from garboard.hydro.damage.righting import StabilityReserve, reserves, stage_reserves
from garboard.hydro.flotation import Flotation
from garboard.studies import afloat
from garboard.studies.cases import every_check, worst_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MAX_CASES = 2000
_GENERATED = (
    "The length of raking damage away from the bow is unconfirmed, and the Code's other bottom "
    "damage is not generated. Type any further case under [[damages]]."
)
_SMALLER = "Add a bulkhead to make the flooded space smaller."


def _has_damages(boat: Boat) -> bool:
    return bool(boat.spec.damages or (boat.spec.hsc and boat.spec.hsc.generate))


def _lacks(boat: Boat) -> str | None:
    if _has_damages(boat):
        return lacks_load(boat)
    return "there is no damage. Add [[damages]], or generate cases under [hsc]."


@study("Damage", order=260, lacks=_lacks, required=_has_damages)
def damage(boat: Boat, *, condition: str | None = None) -> Result:
    """Each damage in each condition, by lost buoyancy.

    Parameters
    ----------
    condition
        Only this one.
    """
    if reason := _lacks(boat):
        raise MissingDataError(f"{boat.source}: {reason}")
    _assume(boat)
    generated, extents = _generated(boat)
    damages = {each.name: each.compartments for each in boat.spec.damages} | generated
    loads = [boat.flotation(condition)] if condition else hsc_loads(boat)
    if len(damages) * len(loads) > MAX_CASES:
        raise LimitError(
            f"{boat.source}: that makes {len(damages) * len(loads):,} cases, and the limit is "
            f"{MAX_CASES:,}. Name fewer in hsc.conditions, or merge small compartments."
        )
    rows, checks, curves = [], {}, {}
    for name, intact in progress.track([(n, i) for n in damages for i in loads], "Flooding"):
        intact.settled()  # a boat that cannot float even intact is bad input
        case, label = (
            DamagedBoat(intact, boat.compartments, boat.tanks, damages[name]),
            f"{name} ({intact.load.name})",
        )
        figures, found, side = _assess(boat, case)
        wanted = impossible_load(boat, intact.load)
        checks[label] = [earned(check, wanted) for check in found]
        status = overall(checks[label])
        rows.append({"name": name, "condition": intact.load.name, "status": status, **figures})
        if side:
            curves[label] = side
    lost = sum(row["outcome"] != "floats" for row in rows)
    failing = sum(row["status"] == "fail" for row in rows)
    waiting = sum(row["status"] == "not_assessed" for row in rows)
    weakest = sorted(curves, key=lambda label: curves[label].gz_max_m)[:6]
    plotted = {label[:60]: curves[label] for label in weakest}
    return Result(
        summary=f"Cases that fail: {failing} of {len(rows)}."
        + (f" In {lost} the boat is lost." if lost else "")
        + (f" Not fully assessed: {waiting}." if waiting else ""),
        values={"cases": rows, "failing": failing, "lost": lost, **extents},
        tables=[
            Table.from_rows("cases", "After flooding", rows).explained(afloat.why_no_state(rows)),
            *([Table.from_values("extents", "Extents of damage", extents)] if extents else []),
            every_check(checks),
            *(_workings(boat, loads) if boat.spec.hsc else ()),
        ],
        figures=[Figure("gz", "The weakest cases afloat", partial(_plot, plotted), (7, 4.6))]
        if plotted
        else [],
        checks=worst_of(checks),
        notes=[
            "Lost buoyancy. A breached tank loses its contents; any other stays whole. Range and "
            "GZ are towards the list, and end at downflooding. Water that would spread through "
            "openings, pipes or cross-flooding ducts is not followed.",
            *([_GENERATED] if extents else []),
        ],
    )


def _workings(boat: Boat, loads: list[Flotation]) -> list[Table]:
    """The heeling levers that the HSC Code's limits follow from, and their formulas."""
    crafts = {each.load.name: hsc_craft(boat, each) for each in loads}
    rows = (
        {
            "condition": name,
            "mass_kg": craft.mass_kg,
            "Windage times its lever (m³)": craft.windage_m3,
            "wind_lever_m": craft.wind_lever_m("damaged_wind_pa"),
            "crowding_lever_m": craft.crowding_lever_m,
            "launching_lever_m": craft.spec.launching_kg_m / craft.mass_kg,
        }
        for name, craft in crafts.items()
    )
    levers = Table.from_rows("levers", "Heeling levers after damage", rows)
    return [levers, formulas(next(iter(crafts.values())), "Damaged")]


def _assume(boat: Boat) -> None:
    assume_verdict(boat)
    assume_permeabilities(boat)
    assume_for_hsc(boat, "launching_kg_m")
    hsc = boat.spec.hsc
    if left_out := [kind for kind in ("side", "raking") if not (hsc and kind in hsc.generate)]:
        assume(f"No {' or '.join(left_out)} damage is worse than these cases (hsc.generate).")
    if not boat.spec.damages:
        assume("No damage is worse than those generated ([[damages]]).")
    if hsc and not hsc.stations_m:
        assume("Survival craft can be boarded in every case (hsc.stations_m).")


def _plot(sides: dict[str, StabilityReserve], canvas: Canvas) -> None:
    axes, lines = canvas.subplots(), []
    for side in sides.values():
        (whole,) = axes.plot(*side.curve.between(0, 90), "--", lw=0.9)
        counted = side.curve.between(side.rest_deg, max(side.rest_deg, min(side.end_deg, 90)))
        lines += axes.plot(*counted, c=whole.get_color())
    axes.set(xlabel="Heel towards the list (°); dashed outside the range", ylabel="GZ (m)")
    axes.legend(lines, list(sides), loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)


def _generated(boat: Boat) -> tuple[dict[str, tuple[str, ...]], dict[str, float]]:
    if not (boat.spec.hsc and boat.spec.hsc.generate):
        return {}, {}
    hull, particulars = boat.hull, boat.particulars
    compartments = {
        **boat.compartments,
        **{name: tank.compartment for name, tank in boat.tanks.items()},
    }
    if not compartments:
        raise MissingDataError(
            f"{boat.source}: hsc.generate needs compartments. Add [[compartments]]."
        )
    if (share := joint_volume_m3(list(compartments.values())) / hull.volume_m3) < 0.99:
        warn(
            f"The compartments fill {share:.0%} of the hull. Generated damage never floods the "
            "rest, and is too kind if that is hollow: add compartments for it."
        )
    length = particulars["length_waterline_m"]
    extents = Extents.of(particulars["mass_kg"] / boat.spec.water_density_kg_m3, length)
    top = particulars["keel_z_m"] + RAKING_DRAFT_SHARE * particulars["draft_m"]
    bow = particulars["waterline_aft_x_m"] + length
    return generate_cases(hull, compartments, extents, boat.spec.hsc.generate, top, bow), asdict(
        extents
    )


def _assess(
    boat: Boat, case: DamagedBoat
) -> tuple[dict[str, Any], list[Check], StabilityReserve | None]:
    state, floats = case.state, case.outcome == "floats"
    note = "" if floats else f"The boat {case.outcome}."
    stays = Check.holds("Stays afloat and upright", floats, note=note, advice=_SMALLER)
    checks = [afloat.if_deck_is_tight(boat, state, stays)]
    figures: dict[str, Any] = {
        "outcome": case.outcome,
        **afloat.state_figures(state, case.drafts_m),
    }
    figures = {key: value for key, value in figures.items() if key[:3] not in ("gml", "vol", "lev")}
    if state is None or not floats:
        return figures, checks, None
    openings = afloat.openings(boat)
    lowest = afloat.lowest_opening(openings, state)
    sides = reserves(case.final, state, openings.at_m)
    figures |= {
        "margin_line_m": state.heights_m(afloat.margin(boat)).min(),
        "lowest_opening_m": lowest and lowest[1],
        "range_deg": min(side.range_deg for side in sides),
        "gz_max_m": min(side.gz_max_m for side in sides),
        "area_to_27_m_rad": min(side.area_m_rad(side.rest_deg, 27) for side in sides),
    }
    if boat.spec.hsc:
        craft = hsc_craft(boat, case.intact)
        checks += damaged_checks(
            craft, state, sides, stage_reserves(case, openings.at_m), figures["lowest_opening_m"]
        )
    else:
        more = {"unit": "m", "advice": _SMALLER}
        checks.append(Check.at_least("Margin line stays dry", figures["margin_line_m"], 0, **more))
        dry = Check.at_least("Openings stay dry", lowest[1] if lowest else math.inf, 0, **more)
        checks.append(earned(dry, watertight(boat).unknown))
        checks.append(Check.not_assessed("Residual stability", "No rule is named. Add [hsc]."))
    return figures, checks, min(sides, key=lambda side: side.gz_max_m)
