"""From a sized brief to a hull form and the tables of a boat file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from garboard.boat.boat import Boat
from garboard.boat.registry import run_study
from garboard.concept.spec import dotted
from garboard.core.quantities import in_other_unit
from garboard.core.spec import validate
from garboard.errors import HullError, MissingDataError, warn
from garboard.geometry.build.spec import FormTable
from garboard.geometry.build.targets import design
from garboard.hydro.conditions import PERSON_KG
from garboard.studies.fastcraft import settled

_GUESSED = "Centres of gravity are only placed by proportion. Replace them before trusting GZ."
_SAME_MASS = 0.005  # a smaller share is only the rounding of the items
_WISH_MET = 0.02  # a hull within this share of the brief's figure is no cause for a warning
_TAGS = {"fuel": "fuel", "oil": "oil", "people": "crew", "gear": "effects", "payload": "cargo"}


class Concept(NamedTuple):
    """`form` is a [hull.form], and `tables` are what the boat file gains."""

    form: dict[str, Any]
    tables: dict[str, Any]
    summary: str


def concept_of(brief: Boat) -> Concept:
    """Size the boat that a [fastcraft] or [catamaran] brief asks for."""
    if bool(brief.spec.fastcraft) == bool(brief.spec.catamaran):
        raise MissingDataError(
            f"{brief.source}: a brief has one [fastcraft] or one [catamaran] table. Give one."
        )
    if brief.spec.hull:
        warn("The brief's own [hull] is replaced by the new one.")
    return _fast_craft(brief) if brief.spec.fastcraft else _catamaran(brief)


def warn_of_other_mass(boat: Boat, made: Concept) -> None:
    """Warn if the brief's own masses differ from what the hull was drawn to displace."""
    drawn, weighed = made.form["displacement_kg"], boat.condition().mass_kg
    if abs(weighed / drawn - 1) > _SAME_MASS:
        warn(
            f"The hull is drawn for {drawn:,.0f} kg, but with the brief's own masses, tanks or "
            f"crew the boat weighs {weighed:,.0f} kg. Correct those, or the brief."
        )


def _lacking(offered: Mapping[str, Any], typed: Mapping[str, Any]) -> dict[str, Any]:
    """What is offered under keys that are not typed, in any unit."""
    return {
        key: value
        for key, value in offered.items()
        if key not in typed and not any(in_other_unit(each, [key]) for each in typed)
    }


def boat_data(brief: Mapping[str, Any], made: Concept, hull_file: str) -> dict[str, Any]:
    """The brief, with what it lacks filled in from the concept."""
    data, gains = {"format": 1, **brief}, dict(made.tables)
    if brief.get("masses") or brief.get("conditions"):
        del gains["masses"]
        gains.pop("crew", None)
    else:
        warn(_GUESSED)
        # The report shows this, and a warning on the terminal is soon gone.
        data["description"] = f"{brief.get('description', '')} {_GUESSED}".strip()
        # A [crew] that has a place adds its own mass.
        if any(in_other_unit(key, ["at_m"]) for key in brief.get("crew", {})):
            items = [item for item in gains["masses"]["items"] if item["tag"] != "crew"]
            gains["masses"] = {"items": items}
    data |= _lacking(gains, data)
    for key, value in gains.items():
        if isinstance(value, dict):
            data[key] = _lacking(value, data[key]) | data[key]
    data["hull"] = {"file": hull_file, "up": "+z", "bow": "+x"}
    for variant in brief.get("variants", ()):
        if any(key.startswith("hull.form.") for key, _ in dotted(variant.get("set", {}))):
            warn(f'The variant "{variant["name"]}" is left out: it alters the replaced hull.')
            data["variants"] = [other for other in data["variants"] if other is not variant]
    return data


def _nearest(
    form: dict[str, Any], wishes: dict[str, float]
) -> tuple[dict[str, Any], dict[str, float]]:
    """The form that meets as many wishes as a fair hull can, and its figures.

    The last wish is given up first.
    """
    kept = dict(wishes)
    while True:
        spec = validate(FormTable, {"form": form | kept}, "The hull for this brief").form
        try:
            figures = design(spec).figures
            break
        except HullError:
            if not kept:
                raise
            kept.popitem()
    for key in wishes.keys() - kept.keys():
        if abs(figures[key] / wishes[key] - 1) > _WISH_MET:
            got, wished = figures[key], wishes[key]
            warn(f"The fair hull has {key} = {got:.3g}, where the brief has {wished:.3g}.")
    return form | kept, figures


def _item(name: str, mass_kg: float, x_m: float, z_m: float, tag: str) -> dict[str, Any]:
    return {
        "name": name,
        "mass_kg": round(mass_kg, 1),
        "at_m": [round(x_m, 3), 0, round(z_m, 3)],
        "tag": tag,
    }


def _fast_craft(boat: Boat) -> Concept:
    loop, passes = settled(boat)
    brief, last = loop.brief, passes[-1]
    form, figures = _nearest(
        {
            "kind": "planing",
            "length_m": brief.length_overall_m,
            "beam_m": brief.beam_m,
            "depth_m": brief.depth_m,
            "deadrise_deg": brief.deadrise_deg,
            "chine_beam_m": brief.chine_beam_m,
            "displacement_kg": last.weight_kg,
        },
        {
            "lcb_m": brief.lcg_share * brief.length_waterline_m,
            "length_waterline_m": brief.length_waterline_m,
            "draft_m": last.draft_m,
        },
    )
    centre = figures["lcb_m"], brief.vcg_share * brief.depth_m
    groups = last.lightship_kg | last.deadweight_kg
    items = [_item(n, kg, *centre, _TAGS.get(n, "craft")) for n, kg in groups.items() if kg]
    for item in items:
        item["x_m"] = [0, brief.length_overall_m]
    powering = {"drive": "jet", "shafts": brief.engines, "range_nmi": brief.range_nmi}
    powering |= {"cruise_speed_kn": brief.cruise_speed_kn or loop.speed_kn}
    tables = {
        "craft": "motor",
        "masses": {"items": items},
        "resistance": {"method": "savitsky-short"},
        "powering": powering,
    }
    if people := brief.crew + brief.passengers:
        tables["crew"] = {"limit": people}
    return Concept(form, tables, run_study("fastcraft", boat).summary)


def _catamaran(boat: Boat) -> Concept:
    brief, sized = boat.spec.catamaran, run_study("catamaran", boat)
    assert brief is not None
    for message in sized.warnings:
        warn(message)
    draft, beam, loaded = (
        sized["canoe_draft_m"],
        sized["hull_beam_waterline_m"],
        sized["loaded_mass_kg"],
    )
    depth = draft + sized["freeboard_m"]
    form, figures = _nearest(
        {
            "kind": "catamaran",
            "length_m": brief.length_hull_m,
            "beam_m": sized["beam_overall_m"],
            "depth_m": depth,
            "hull_beam_m": brief.hull_beam_ratio * beam,
            "wet_deck_m": min(max(draft + sized["wet_deck_clearance_m"], 0.4 * depth), 0.9 * depth),
            "displacement_kg": loaded,
        },
        {
            "draft_m": draft,
            "length_waterline_m": brief.length_waterline_m,
            "beam_waterline_m": beam,
        },
    )
    empty, least = sized["empty_mass_kg"], sized["minimum_operating_mass_kg"]
    crew = PERSON_KG * boat.spec.crew.limit if boat.spec.crew else 0.0
    # The crew may eat into the stores, but never add to what the hulls carry.
    stores = max(min(least - empty, loaded - empty - crew), 0)
    spare = max(loaded - empty - stores - crew, 0)
    fuel = min(sized["fuel_kg"], spare)
    groups = (
        ("empty boat", empty, "craft"),
        ("stores", stores, "stores"),
        ("people", crew, "crew"),
        ("fuel", fuel, "fuel"),
        ("other load", spare - fuel, "cargo"),
    )
    items = [
        _item(name, kg, figures["lcb_m"], 0.9 * depth, tag) | {"x_m": [0, brief.length_hull_m]}
        for name, kg, tag in groups
        if kg > 0.05
    ]
    rig = {"sail_area_m2": sized["sail_area_m2"], "centre_height_m": sized["sail_centre_height_m"]}
    tables = {
        "craft": "sail",
        "speed_kn": round(sized["motoring_speed_kn"], 1),
        "masses": {"items": items},
        "rig": {key: round(value, 2) for key, value in rig.items()},
        "powering": {"shafts": 2, "installed_kw": round(sized["power_kw"] / 2, 1)},
    }
    return Concept(form, tables, sized.summary)
