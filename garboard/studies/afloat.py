"""What the loading, stability and damage studies share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from garboard.boat.assumptions import assume_afloat, assume_loads, assume_openings
from garboard.boat.boat import Boat
from garboard.boat.openings import watertight
from garboard.core.checks import Check
from garboard.errors import InputError, MissingDataError, assume, suggest, warn
from garboard.hydro.criteria.wanted import earned
from garboard.hydro.damage.flooding import DamagedBoat
from garboard.hydro.edges import NamedPoints, deck_edge, margin_line
from garboard.hydro.flotation import Equilibrium, Flotation
from garboard.hydro.loads import Loading, heaviest_first

Cog = tuple[float, float, float]


def chosen_loads(
    boat: Boat, mass: float | None, cog: Cog | None, condition: str | None
) -> list[Flotation]:
    """The boat under the load that the options give; or else in each condition, heaviest first."""
    if (mass is None) != (cog is None) or (mass is not None and condition is not None):
        raise InputError("A load is --mass KG with --cog X Y Z, or else --condition NAME.")
    assume_afloat(boat)
    assume_openings(boat)
    if mass is not None and cog is not None:
        return [boat.flotation(Loading.point(mass, cog))]
    if not boat.conditions:
        raise MissingDataError(
            f"{boat.source}: there is no load. Pass --mass KG --cog X Y Z, or add [[conditions]]."
        )
    assume_loads(boat)
    names = [load.name for load in heaviest_first(boat.conditions.values())]
    return [boat.flotation(name) for name in ([condition] if condition else names)]


def damaged(boat: Boat, intact: Flotation, name: str) -> DamagedBoat:
    """The boat with the compartments of the damage `name` open to the sea."""
    damages = {damage.name: damage.compartments for damage in boat.spec.damages}
    if name not in damages:
        raise InputError(f'{boat.source}: there is no damage "{name}". {suggest(name, damages)}')
    return DamagedBoat(intact, boat.compartments, boat.tanks, damages[name])


def openings(boat: Boat) -> NamedPoints:
    """Where water can enter: openings, undrained wells, and the sheer of an undecked boat."""
    found = watertight(boat)
    return NamedPoints(found.names, found.points_m)


def if_deck_is_tight(boat: Boat, state: Equilibrium | None, check: Check) -> Check:
    """A check that the boat floats. With the deck under water, a pass needs the openings."""
    awash = state is not None and state.heights_m(deck_edge(boat.hull)).min() < 0
    return earned(check, watertight(boat).unknown if awash else ())


def margin(boat: Boat) -> np.ndarray:
    """The points of the margin line. One that is typed above the deck stops at the deck."""
    level, lowest = boat.spec.margin_line_z_m, float(deck_edge(boat.hull)[:, 2].min())
    if level is None:
        assume("The margin line is 76 mm under the deck edge. Set margin_line_z_m to move it.")
    elif level > lowest + 1e-3:
        warn(
            f"margin_line_z_m = {level:g} is above the deck edge, whose lowest z is "
            f"{lowest:.3f} m, so the deck edge is taken there. Lower it, or take it out."
        )
    return margin_line(boat.hull, level)


def lowest_opening(points: NamedPoints, state: Equilibrium) -> tuple[str, float] | None:
    """The name of the opening nearest the water, and its height above it; None if there is none."""
    if not points.names:
        return None
    heights = state.heights_m(points.at_m)
    return points.names[heights.argmin()], float(heights.min())


def warn_if_swamped(boat: Boat, load: str, state: Equilibrium) -> None:
    """Warn if an opening is under water at rest. `load` is from `load_words`."""
    lowest = lowest_opening(openings(boat), state)
    if lowest and lowest[1] < 0:
        what = "open sheer" if lowest[0] == "open sheer" else f'opening "{lowest[0]}"'
        warn(
            f"With the {load}, the {what} is under water by {-lowest[1]:.3f} m, so the boat would "
            "flood. Raise or close it, or lighten the boat."
        )


def load_words(load: Loading) -> str:
    """A load as a message names it."""
    return "load given" if load.name == "load" else f'condition "{load.name}"'


def why_no_state(rows: Sequence[Mapping[str, Any]]) -> Callable[[str, int], str]:
    """The reason for an empty cell in a table of floating states, each with its `outcome`."""

    def reason(key: str, row: int) -> str:
        if rows[row]["outcome"] != "floats":
            return "boat lost"
        if key == "lowest_opening_m":
            return "no opening"
        return "on her side" if key.startswith("draft") else "not found"

    return reason


def state_figures(state: Equilibrium | None, drafts_m: tuple[float, float]) -> dict[str, float]:
    """Heel, trim, draughts and GM as JSON values: NaN throughout for a boat that is lost."""
    if state is None:
        lost = Equilibrium(np.nan, np.nan, np.zeros(3), np.nan)
        state = replace(lost, volume_residual=np.nan, lever_residual_m=np.nan)
    aft, fwd = drafts_m
    return {
        "heel_deg": round(state.heel_deg, 6) + 0.0,
        "trim_deg": round(state.trim_deg, 6) + 0.0,
        "draft_aft_m": aft,
        "draft_fwd_m": fwd,
        "gmt_m": state.gmt_m,
        "gml_m": state.gml_m,
        "volume_residual": state.volume_residual,
        "lever_residual_m": state.lever_residual_m,
    }
