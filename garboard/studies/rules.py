"""The stability rules that small commercial craft are approved under, with the limiting KG."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from garboard.boat import rules as boat_rules
from garboard.boat.assumptions import (
    assume_crew_areas,
    assume_permeabilities,
    assume_verdict,
    assume_windage,
)
from garboard.boat.boat import Boat
from garboard.boat.criteria import criterion_names, find_criterion
from garboard.boat.registry import lacks_load, study
from garboard.boat.stability import vessel
from garboard.core import progress
from garboard.core.checks import Check, count_statuses, overall
from garboard.core.formula_sheets import formula_table
from garboard.core.results import Figure, Result, Table
from garboard.errors import InputError, LimitError, MissingDataError, assume, suggest, warn
from garboard.hydro.criteria.condition import Condition, Sides
from garboard.hydro.criteria.wanted import earned
from garboard.hydro.rules import plate
from garboard.hydro.rules.catalogue import CAPACITY_PLATE, RULE_SETS
from garboard.hydro.rules.plate import Swamped
from garboard.hydro.rules.rule_set import RuleSet
from garboard.studies.cases import worst_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MAX_MASSES = 200
_NAMES = [*RULE_SETS, CAPACITY_PLATE]
_NOTES = [
    "Design guidance, not approval. The rules were seen only in part, so passing these checks "
    "does not show that the boat meets them: see what is not covered.",
    "Curves have free trim, are taken to the worse side, and end at downflooding.",
]
_LIMITING = (
    "KG is above the baseline, and is to be compared with KG plus the free-surface correction. It "
    "is for the intact boat with no list. Criteria that are not assessed might lower it."
)


@dataclass
class _Findings:
    """What one rule set says of the boat."""

    name: str
    title: str
    not_covered: Sequence[str]
    checks: list[Check] = field(default_factory=list)
    conditions: list[dict[str, Any]] = field(default_factory=list)
    limiting: list[dict[str, Any]] = field(default_factory=list)
    levers: dict[str, tuple[Any, Any]] = field(default_factory=dict)
    plate: dict[str, Any] | None = None
    swamped: Swamped | None = None


def _lacks_boat(boat: Boat) -> str | None:
    return None if boat.spec.stability.curves else lacks_load(boat)


def _lacks(boat: Boat) -> str | None:
    if boat.spec.stability.rule_sets:
        return _lacks_boat(boat)
    return (
        'no rule set is named. Add rule_sets = ["is-code-2008"] under [stability], or pass --set, '
        f"with any of: {', '.join(_NAMES)}."
    )


@study(
    "Stability rules",
    order=245,
    lacks=_lacks,
    required=lambda boat: bool(boat.spec.stability.rule_sets),
)
def rules(
    boat: Boat, *, set: list[str] | None = None, masses: Sequence[float] | None = None
) -> Result:
    """The checks of each rule set in each condition, and the limiting KG.

    Parameters
    ----------
    set
        is-code-2008, uk-workboat, mgn280, 46cfr170, 46cfr171, 46cfr178, 33cfr183, or a criterion of
        your own; repeatable. Default: the boat file's rule_sets.
    masses
        For the limiting KG, in kg. Default: ten, about those of the conditions.
    """
    if reason := _lacks_boat(boat) if set else _lacks(boat):
        raise MissingDataError(f"{boat.source}: {reason}")
    if masses and len(masses) > MAX_MASSES:
        raise LimitError(f"--masses: the limiting KG takes {MAX_MASSES} at most. Use fewer.")
    names = dict.fromkeys([set] if isinstance(set, str) else set or boat.spec.stability.rule_sets)
    _assume(boat)
    found = [_apply(boat, name, masses) for name in progress.track(list(names), "Rule sets")]
    checks = [
        check.amended(
            name=f"{each.name}: {check.name}" if len(found) > 1 else check.name,
            edition=check.edition or each.title,
            advice="" if check.status == "pass" else check.advice,
        )
        for each in found
        for check in each.checks
    ]
    limiting = [row for each in found for row in each.limiting]
    left_out = [
        {"set": each.name, "not_covered": text} for each in found for text in each.not_covered
    ]
    states = [row for each in found for row in each.conditions]
    levers = {name: points for each in found for name, points in each.levers.items()}
    marked = next((each.plate for each in found if each.plate), None)
    tables = [
        Table.from_rows("sets", "Rule sets", map(_tally, found)),
        Table.from_rows("plate", "Capacity plate", _plate_rows(marked)).explained("not rated")
        if marked
        else None,
        *(_flotation_table(each.swamped) for each in found if each.swamped),
        Table.from_rows("conditions", "Conditions", states).explained(
            lambda key, row: "not known" if states[row][key] is None else "not reached"
        ),
        Table.from_rows("limiting", "Limiting KG", limiting, _LIMITING).explained(
            lambda key, _: "none will do" if key == "limiting_kg_m" else "none"
        ),
        Table.from_rows("not_covered", "Not covered", left_out),
        _formulas(boat, found),
    ]
    curves = [each for each in found if any(r["limiting_kg_m"] is not None for r in each.limiting)]
    return Result(
        summary=" ".join(map(_sentence, found)),
        values={
            "sets": [_tally(each) for each in found],
            "not_covered": [f"{e.title}: {text}" for e in found for text in e.not_covered],
            "limiting": limiting,
            "capacity_plate": marked,
        },
        tables=[table for table in tables if table and table.columns],
        figures=[
            Figure(f"limiting_{each.name}", f"Limiting KG: {each.title}", partial(_plot, each))
            for each in curves
        ]
        or [Figure.curves("gz", "Righting levers", "heel_deg", "gz_m", levers)] * bool(levers),
        checks=checks,
        notes=_NOTES,
    )


def _assume(boat: Boat) -> None:
    spec = boat.spec
    if not spec.stability.curves:
        assume_verdict(boat)
    assume_windage(boat)
    assume_crew_areas(boat, vessel(boat).beam_m)
    assume(
        "The conditions are all that the boat sails in, with her persons aboard ([[conditions]])."
    )
    if spec.craft is None:
        assume(f"It is a {'sailing' if vessel(boat).sailing else 'motor'} boat (craft).")


def _rule_set(name: str) -> RuleSet:
    if name in RULE_SETS:
        return RULE_SETS[name]
    if name not in criterion_names():
        raise InputError(f'--set: there is no rule set "{name}". {suggest(name, _NAMES)}')
    return RuleSet(title=name, criteria=[find_criterion(name).function])


def _apply(boat: Boat, name: str, masses: Sequence[float] | None) -> _Findings:
    if name == CAPACITY_PLATE:
        return _capacity_plate(boat)
    rule_set = _rule_set(name)
    found = _Findings(name, rule_set.title, rule_set.not_covered)
    if reason := rule_set.out_of_scope(vessel(boat)):
        found.checks = [Check.not_assessed("Scope", reason)]
        return found
    conditions = boat_rules.service_conditions(boat, rule_set)
    found.checks = boat_rules.intact_checks(boat, rule_set, conditions)
    found.conditions = [{"set": name, **_figures(sides)} for sides in conditions]
    found.levers = {s.title: s.curve.between(0, s.end_deg) for sides in conditions for s in sides}
    if rule_set.must_survive_damage(vessel(boat)):
        assume_permeabilities(boat)
        assume("The compartments listed are all that can flood ([[compartments]], [[damages]]).")
        no_cases = Check.not_assessed(
            "Stability after damage", "Needs a hull with [[compartments]]."
        )
        found.checks += worst_of(boat_rules.damage_cases(boat, rule_set)) or [
            earned(no_cases, rule_set.damage_turns_on(vessel(boat)))
        ]
    if rule_set.depends_on_kg and not boat.spec.stability.curves:
        masses = masses or boat_rules.usual_masses_kg(boat)
        found.limiting = [
            {
                "set": name,
                "mass_kg": mass,
                "limiting_kg_m": None if math.isnan(limit.kg_m) else limit.kg_m,
                "set_by": limit.set_by,
                "not_assessed": ", ".join(limit.not_assessed),
            }
            for mass, limit in zip(masses, boat_rules.limits(boat, rule_set, masses), strict=True)
        ]
    if any(row["not_assessed"] for row in found.limiting):
        warn(
            f"The limiting KG by {found.title} is provisional, as some criteria lack an input. Add "
            "what the checks ask for."
        )
    return found


def _capacity_plate(boat: Boat) -> _Findings:
    found = _Findings(CAPACITY_PLATE, plate.TITLE, plate.NOT_COVERED)
    if reason := plate.out_of_scope(vessel(boat)) or lacks_load(boat):
        found.checks = [Check.not_assessed("Scope", reason[0].upper() + reason[1:])]
        return found
    small = boat_rules.small_boat(boat)
    marked, found.checks = small.assess()
    found.swamped = small.swamped(marked)
    found.plate = marked._asdict()
    # What is marked may not exceed the rule's figure, so it is rounded down.
    found.plate |= {key: math.floor(found.plate[key]) for key in ("persons_lb", "weight_lb")}
    return found


def _formulas(boat: Boat, found: Sequence[_Findings]) -> Table:
    applied = [each for each in found if each.conditions or each.plate]
    circumstances = {
        *("UK codes" if each.name in ("mgn280", "uk-workboat") else each.name for each in applied),
        *(check.name.split(",")[0] for each in applied for check in each.checks),
        boat.spec.stability.capacity.propulsion,
    }
    return formula_table("garboard.hydro.rules", circumstances)


def _plate_rows(marked: dict[str, Any]) -> list[dict[str, Any]]:
    """In the rule's own units, whatever the boat's are."""
    words = {
        "persons": "Most persons",
        "persons_lb": "Their weight, lb",
        "weight_lb": "Persons, motor and gear, lb",
        "power_hp": "Most power, hp",
        "displacement_lb": "Displacement as water enters, lb",
        "boat_lb": "Boat weight, lb",
        "motor_lb": "Motor and its gear, lb",
    }
    return [{"quantity": words[key], "value": value} for key, value in marked.items()]


def _flotation_table(swamped: Swamped) -> Table:
    """In the rule's own units, as the plate is."""
    figures = {
        "Boat without fuel, lb": swamped.boat_lb,
        "Gear, lb": swamped.gear_lb,
        "Persons and gear in water, lb": swamped.load_lb,
        "Motor in water, lb": swamped.motor_lb,
        "Volume of the listed buoyancy, cubic feet": swamped.volume_m3 / plate.FOOT_M**3,
        "Two largest air chambers, cubic feet": swamped.lost_m3 / plate.FOOT_M**3,
    }
    rows = ({"quantity": words, "value": round(value, 2)} for words, value in figures.items())
    return Table.from_rows("flotation", "Swamped", rows)


def _figures(sides: Sides) -> dict[str, Any]:
    first, edges = sides[0], [s.deck_edge_deg for s in sides if s.deck_edge_deg is not None]
    return {
        "condition": first.name,
        "mass_kg": first.mass_kg,
        "fluid_kg_m": None if first.vcg_m is None else first.vcg_m + first.free_surface_m,
        "gm_m": min(side.gm_m for side in sides),
        "deck_edge_deg": min(edges, default=None),
        "downflooding_deg": min(side.downflooding_deg for side in sides),
        "length_waterline_m": first.length_waterline_m,
        "mean_freeboard_m": None if first.waterplane is None else first.mean_freeboard_m,
        "windage_m2": first.windage_m2,
        "windage_height_m": first.windage_height_m,
        "windage_lever_m": first.windage_m2
        and first.windage_m3
        and first.windage_m3 / first.windage_m2,
    } | _under_sail(first)


def _under_sail(condition: Condition) -> dict[str, float | None]:
    vessel = condition.vessel
    if not (rig := vessel.rig):
        return {}
    return {
        "sails_profile_m2": rig.greatest_area_m2,
        "sail_height_m": condition.sail_height_m,
        **({"hull_spacing_m": vessel.hull_spacing_m} if vessel.hull_spacing_m else {}),
    }


def _tally(found: _Findings) -> dict[str, Any]:
    counts = count_statuses(found.checks)
    return {
        "name": found.name,
        "status": overall(found.checks),
        "passed": counts["pass"],
        "failed": counts["fail"],
        "not_assessed": counts["not_assessed"],
    }


def _sentence(found: _Findings) -> str:
    tally = _tally(found)
    if [check.name for check in found.checks] == ["Scope"]:
        return f"{found.title} is not applied. {found.checks[0].note}"
    words = (
        f"{found.title}, in part: of {len(found.checks)} checks, {tally['passed']} pass, "
        f"{tally['failed']} fail and {tally['not_assessed']} are not assessed."
    )
    if tally["status"] == "pass":
        words = f"{found.title}, in part: every check that is made passes."
    if marked := found.plate:
        power = f", {marked['power_hp']:.3g} hp" if marked["power_hp"] else ""
        words += (
            f" The plate may show {marked['persons']} persons or {marked['persons_lb']} lb, "
            f"{marked['weight_lb']} lb in all{power}."
        )
    return words


def _plot(found: _Findings, canvas: Canvas) -> None:
    axes = canvas.subplots()
    rows = sorted(
        (row for row in found.limiting if row["limiting_kg_m"] is not None),
        key=lambda row: row["mass_kg"],
    )

    def points(chosen: Sequence[dict[str, Any]], key: str) -> tuple[list[float], list[float]]:
        return [row["mass_kg"] for row in chosen], [row[key] for row in chosen]

    axes.plot(*points(rows, "limiting_kg_m"), color="0.4")
    for criterion in dict.fromkeys(row["set_by"] for row in rows):
        own = [row for row in rows if row["set_by"] == criterion]
        axes.plot(*points(own, "limiting_kg_m"), "o", label=f"Limit: {criterion}")
    axes.plot(*points(found.conditions, "fluid_kg_m"), "kx", label="The boat's conditions")
    axes.set(xlabel="Mass (kg)", ylabel="KG with free surface (m)")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)  # clear of the conditions
