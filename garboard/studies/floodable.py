"""Floodable-length curves."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

import numpy as np

from garboard.boat.assumptions import assume_permeabilities, assume_verdict
from garboard.boat.boat import Boat
from garboard.boat.openings import watertight
from garboard.boat.registry import lacks_load, study
from garboard.boat.stability import impossible_load
from garboard.core import progress
from garboard.core.checks import Check
from garboard.core.results import Figure, Result, Table
from garboard.errors import assume, warn
from garboard.hydro.criteria.wanted import earned
from garboard.hydro.damage.floodable import FloodableLength
from garboard.hydro.spec import FloodableLengthSpec
from garboard.studies import afloat

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_CENTRES = 15
_GAP = 0.03  # of the length: a shorter stretch between compartments is a bulkhead or a stem


def _lacks(boat: Boat) -> str | None:
    asked = boat.spec.floodable_length
    return lacks_load(boat) if asked else "it is not asked for. Add a [floodable_length] table."


@study(
    "Floodable length",
    order=270,
    lacks=_lacks,
    required=lambda boat: bool(boat.spec.floodable_length),
)
def floodable(boat: Boat, *, condition: str | None = None) -> Result:
    """The longest space, at each place, that can flood with the margin line and openings dry.

    Parameters
    ----------
    condition
        Default: that of [floodable_length], or else the heaviest.
    """
    spec, hull = boat.spec.floodable_length or FloodableLengthSpec.model_validate({}), boat.hull
    intact = boat.flotation(condition or spec.condition)
    intact.settled()  # a boat that cannot float even intact is bad input
    assume_verdict(boat)
    assume_permeabilities(boat)
    if not (condition or spec.condition):
        assume(
            f'The heaviest condition, "{intact.load.name}", governs (floodable_length.condition).'
        )
    # An opening under the margin line lets the sea in first.
    lengths = FloodableLength(intact, np.vstack([afloat.margin(boat), afloat.openings(boat).at_m]))
    x = np.linspace(hull.mesh.bounds[0, 0], hull.mesh.bounds[1, 0], _CENTRES + 2)[1:-1]
    curves = {
        f"At {permeability:.0%} (m)": lengths.curve(x, permeability)
        for permeability in progress.track(spec.permeabilities, "Floodable length")
    }
    spans = {
        name: compartment.mesh.bounds[:, 0].tolist()
        for name, compartment in boat.compartments.items()
    }
    checks = [
        Check.at_most(
            f"Length of {name}",
            fwd - aft,
            lengths.at((aft + fwd) / 2, boat.compartments[name].permeability),
            unit="m",
            advice="Divide it with a bulkhead, or raise the deck.",
        )
        for name, (aft, fwd) in spans.items()
    ]
    wanted = *watertight(boat).unknown, *impossible_load(boat, intact.load)
    checks = [earned(check, wanted) for check in checks]
    _warn_of_gaps(spans.values(), *hull.parts.box_m[:, 0].tolist())

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        for name, curve in curves.items():
            axes.plot(x, curve, label=name[3:-4] + " permeability")
        for aft, fwd in spans.values():
            axes.plot([aft, (aft + fwd) / 2, fwd], [0, fwd - aft, 0], color="#555555", lw=0.8)
        if spans:
            axes.plot([], [], color="#555555", lw=0.8, label="compartments")
        axes.set(xlabel="Centre of the space, x (m)", ylabel="Length (m)", ylim=(0, hull.length_m))
        axes.legend()

    failing = sum(check.status == "fail" for check in checks)
    summary = f"The shortest floodable length is {min(map(min, curves.values())):.2f} m."
    if checks:
        summary = f"Compartments longer than the floodable length: {failing} of {len(checks)}."
    if waiting := sum(check.status == "not_assessed" for check in checks):
        summary += f" Not assessed: {waiting}."
    return Result(
        summary=summary,
        values={"x_m": x, "permeabilities": spec.permeabilities, "length_m": list(curves.values())},
        tables=[Table("lengths", f"Floodable length: {intact.load.name}", {"x_m": x, **curves})],
        figures=[Figure("curves", "Floodable length, with each compartment's triangle", draw)],
        checks=checks,
        notes=[
            "Each compartment is taken at full depth and breadth, with its own permeability. The "
            "boat is held upright, so this says nothing of its stability. A space that reaches "
            "past an end of the hull floods only up to that end."
        ],
    )


def _warn_of_gaps(spans: Collection[Sequence[float]], aft_m: float, fwd_m: float) -> None:
    reached = aft_m
    for start, stop in [*sorted(map(tuple, spans)), (fwd_m, fwd_m)] if spans else ():
        if start - reached > _GAP * (fwd_m - aft_m):
            warn(
                f"No compartment covers x = {reached:.2f} to {start:.2f} m, so that stretch is not "
                "checked. Add one to [[compartments]]."
            )
        reached = max(reached, stop)
