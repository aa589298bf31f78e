"""Where the boat floats."""

from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_load, study
from garboard.core.checks import Check
from garboard.core.results import Result, Table
from garboard.errors import warn
from garboard.hydro.criteria.worksheet import severity
from garboard.hydro.flotation import Equilibrium, Flotation
from garboard.output.afloat import afloat_figure
from garboard.studies import afloat

_LOLL_DEG = 0.01


@study("Equilibrium", order=210, lacks=lacks_load)
def equilibrium(
    boat: Boat,
    *,
    mass: float | None = None,
    cog: afloat.Cog | None = None,
    condition: str | None = None,
    damage: str | None = None,
) -> Result:
    """Heel, trim and draughts at rest.

    Parameters
    ----------
    mass
        In kg, with --cog.
    cog
        x, y and z of the centre of gravity, in m.
    condition
        In place of --mass. Default: all, with the heaviest in the top-level keys.
    damage
        One of the boat file's damages.
    """
    rows, checks, drawings = [], [], []
    for intact in afloat.chosen_loads(boat, mass, cog, condition):
        words, state = afloat.load_words(intact.load), intact.settled()
        flotation, outcome = intact, "capsizes" if state.capsized else "floats"
        found: Equilibrium | None = state
        if damage is None:
            drafts = state.drafts_m(boat.hull)
        else:
            case = afloat.damaged(boat, intact, damage)
            flotation, outcome, words = case.final, case.outcome, f'{words} and damage "{damage}"'
            found, drafts = case.state, case.drafts_m
        name, figures = intact.load.name, afloat.state_figures(found, drafts)
        rows.append(
            {"condition": name, "outcome": outcome, "mass_kg": flotation.load.mass_kg} | figures
        )
        if found:
            title = f"At rest with the {words}, in the boat's axes"
            drawings.append(afloat_figure(boat.hull, found, flotation.load.cog_m, title))
        if outcome != "floats":
            warn(f"With the {words}, the boat {outcome}.")
        elif found:
            afloat.warn_if_swamped(boat, words, found)
        checks.append(_stays_upright(boat, flotation, outcome, words))
    first = rows[0]
    summary = f"Weighing {first['mass_kg']:,.0f} kg, the boat {first['outcome']}"
    if first["outcome"] == "floats":
        summary += (
            f" at {first['draft_aft_m']:.3f} m aft and {first['draft_fwd_m']:.3f} m forward, with "
            f"{first['heel_deg']:z.1f}° of heel and a GM of {first['gmt_m']:.2f} m"
        )
    shown = [{key: value for key, value in row.items() if "residual" not in key} for row in rows]
    return Result(
        summary=f"{summary}.",
        values={**first, "conditions": rows},
        tables=[Table.from_rows("states", "At rest", shown).explained(afloat.why_no_state(shown))],
        figures=drawings[:1],
        checks=[min(checks, key=severity)],
        notes=[
            "Heel is positive to starboard and trim by the stern. Draughts are above the baseline, "
            "at the perpendiculars, or else at the ends of the intact waterline. GM includes free "
            "surface."
        ],
    )


def _stays_upright(boat: Boat, flotation: Flotation, outcome: str, words: str) -> Check:
    state = flotation.at_rest if outcome == "floats" else None
    lowest = state and afloat.lowest_opening(afloat.openings(boat), state)
    fault, advice = "", ""
    if state is None:
        fault, advice = f"the boat {outcome}", "Lower G, or make the flooded space smaller."
    elif lowest and lowest[1] < 0:
        fault, advice = f'"{lowest[0]}" is under water', "Raise or close it, or lighten the boat."
    elif flotation.upright and flotation.upright.gmt_m < 0 and abs(state.heel_deg) > _LOLL_DEG:
        fault = f"GM is negative, and the boat lolls to {abs(state.heel_deg):.1f}°"
        advice = f"Lower G by more than {-flotation.upright.gmt_m:.3f} m."
        warn(f"With the {words}, {fault}. It could lie to either side.")
    note = f"With the {words}, {fault}." if fault else ""
    check = Check.holds("Floats stably, with its openings dry", not fault, note=note, advice=advice)
    return afloat.if_deck_is_tight(boat, state, check)
