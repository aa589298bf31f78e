"""A sailing catamaran sized from its brief."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from garboard.boat.boat import Boat
from garboard.boat.registry import study
from garboard.concept import halme
from garboard.core.defaults import assume_defaults
from garboard.core.results import Figure, Result, Table
from garboard.errors import InputError, MissingDataError, warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LACKS = "there is no brief. Add a [catamaran] table."


@study("Catamaran sizing", order=520, lacks=lambda boat: None if boat.spec.catamaran else _LACKS)
def catamaran(boat: Boat) -> Result:
    """Dimensions, masses, power, sail plan, moments, foils and speed, by Halme's method."""
    if (brief := boat.spec.catamaran) is None:
        raise MissingDataError(f"{boat.source}: {_LACKS}")
    assume_defaults(brief, "catamaran")
    for key, (low, high) in halme.ADVISED.items():
        if not low <= (value := getattr(brief, key)) <= high:
            warn(f"catamaran.{key} = {value:g} is outside Halme's range of {low:g} to {high:g}.")
    hulls = halme.hulls(brief)
    if hulls.fuel_kg > (spare := hulls.loaded_mass_kg - hulls.minimum_operating_mass_kg):
        warn(
            f"The fuel for {brief.range_nmi:g} nmi weighs {hulls.fuel_kg:,.0f} kg, and the hulls "
            f"carry only {spare:,.0f} kg of load. Lower catamaran.range_nmi."
        )
    sails = halme.sails(brief, hulls)
    moments = halme.moments(brief, hulls, sails)
    if moments.limiting_moment_nm <= 0:
        raise InputError(
            f"{boat.source}: catamaran: the boat has no righting moment left at "
            f"{moments.peak_heel_deg:.0f}° of heel. Raise hull_spacing_m."
        )
    foils = halme.foils(brief, hulls, sails, moments)
    parts: dict[str, tuple[str, Any]] = {
        "hulls": ("Hulls, masses and power", hulls),
        "sails": ("Sail plan", sails),
        "moments": ("Moments and reefing wind", moments),
        "foils": ("Boards and rudders, each side", foils),
        "speed": ("Speed and ratios", halme.performance(brief, hulls, sails, moments, foils)),
    }
    return Result(
        summary=f"{hulls.loaded_mass_kg:,.0f} kg loaded, {hulls.beam_overall_m:.2f} m wide, with "
        f"{sails.sail_area_m2:.0f} m² of sail and {hulls.power_kw:.0f} kW. Reef at "
        f"{moments.reefing_wind_kn:.1f} kn of apparent wind.",
        values={key: value for _, part in parts.values() for key, value in asdict(part).items()},
        tables=[Table.from_values(name, title, asdict(p)) for name, (title, p) in parts.items()],
        figures=[
            Figure(
                "sail_plan",
                "Sail plan, in outline",
                lambda canvas: _sail_plan(canvas, brief.length_hull_m, hulls, sails),
                (4.5, 5.5),
            )
        ],
        notes=[
            "Halme (2008), as given by Romic (2017). These are concept figures from ratios: they "
            "do not come from the hull or its loads, and the masses are what the hulls "
            "carry, not what the boat will weigh. The reefing wind follows ISO 12217-2:2002, "
            "unconfirmed. The speeds are rating figures, and cannot rank hull forms. The mast "
            "moment sizes neither mast nor shrouds."
        ],
    )


def _sail_plan(canvas: Canvas, length_m: float, hulls: halme.Hulls, sails: halme.Sails) -> None:
    axes = canvas.subplots()
    mast, foot = length_m - sails.foretriangle_base_m, sails.mast_foot_height_m
    boom = sails.air_draft_m - 1.01 * sails.main_luff_m
    head, deck, keel = boom + sails.main_luff_m, hulls.freeboard_m, -hulls.canoe_draft_m
    leech = [(mast - sails.main_foot_m, boom), (mast - 0.4 * sails.main_foot_m, head)]
    outlines = {
        "hull": [(0, keel), (length_m, keel), (length_m, deck), (0, deck)],
        "main": [(mast, boom), *leech, (mast, head)],
        "foretriangle": [
            (mast, foot),
            (length_m, foot),
            (mast, foot + sails.foretriangle_height_m),
        ],
    }
    for name, points in outlines.items():
        axes.fill(*zip(*points, strict=True), alpha=0.5, label=name)
    axes.plot([mast, mast], [deck, sails.air_draft_m], color="#1c2733")
    axes.axhline(sails.sail_centre_height_m, ls="--", lw=0.8, color="#555555", label="sail centre")
    axes.set(xlabel="x (m)", ylabel="Height above the water (m)", aspect="equal")
    axes.legend(loc="upper right")
