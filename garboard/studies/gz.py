"""Righting levers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_load, study
from garboard.core.results import Figure, Result, Table
from garboard.errors import warn
from garboard.hydro.angles import USUAL_HEELS_DEG, characteristic_angles
from garboard.hydro.curves import warn_where_invalid
from garboard.hydro.flotation import GzCurve
from garboard.studies import afloat

_SELF_RIGHTING_DEG = 179.9  # upside down GZ is zero, whatever the boat
_LISTS = ("heel_deg", "gz_m", "trim_deg", "converged", "volume_residual", "lever_residual_m")


@study("Righting levers", order=220, lacks=lacks_load)
def gz(
    boat: Boat,
    *,
    mass: float | None = None,
    cog: afloat.Cog | None = None,
    condition: str | None = None,
    damage: str | None = None,
    heels: Sequence[float] | None = None,
    trim: float | None = None,
) -> Result:
    """GZ against heel, with the angles of downflooding, deck edge and vanishing stability.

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
    heels
        In degrees, negative to port. Default: 0 to 180.
    trim
        Hold the trim at this many degrees by the stern. Default: free.
    """
    angles = np.array(heels or USUAL_HEELS_DEG, dtype=float)
    side = -1 if angles.max() <= 0 and angles.min() < 0 else 1
    curves, rows = {}, []
    for flotation in afloat.chosen_loads(boat, mass, cog, condition):
        name, words = flotation.load.name, afloat.load_words(flotation.load)
        if damage is not None:
            flotation.settled()  # a boat that cannot float even intact is bad input
            flotation = afloat.damaged(boat, flotation, damage).final
            if flotation.sinks:
                warn(f'With the {words} and damage "{damage}", the boat sinks: it has no GZ.')
                curves[name] = _no_curve(angles)
                rows.append({"condition": name, "outcome": "sinks"})
                continue
        curves[name] = flotation.curve(angles, trim)
        if not rows or not curves[name].converged.all():
            warn_where_invalid(flotation, curves[name], trim, boat.spec.stability.deck)
        if flotation.upright:
            afloat.warn_if_swamped(boat, words, flotation.upright)
        found = characteristic_angles(flotation, afloat.openings(boat), side, trim)
        rows.append({"condition": name, **found})
    first, lead = next(iter(curves.values())), rows[0]
    order = angles.argsort()
    plotted = {name: (angles[order], curve.gz_m[order]) for name, curve in curves.items()}
    levers = {f"{name}: GZ (m)": curve.gz_m for name, curve in curves.items()}
    levers = levers if len(curves) > 1 else {"gz_m": first.gz_m}
    title = f"Heeling to {'starboard' if side > 0 else 'port'}"
    why_no_angle = partial(_why_no_angle, rows, bool(afloat.openings(boat).names))
    every_heel = Table("curves", "GZ", {"heel_deg": angles, **levers, "trim_deg": first.trim_deg})
    if len(rows) > 1:
        every_heel = replace(every_heel, note=f'The trim is for "{lead["condition"]}".')
    return Result(
        summary=_summary(lead, named=len(rows) > 1),
        values={key: getattr(first, key) for key in _LISTS} | lead | {"conditions": rows},
        tables=[
            Table.from_rows("angles", title, rows).explained(why_no_angle),
            every_heel.explained(partial(_why_no_lever, rows)),
        ],
        figures=[
            Figure.curves(
                "curves", f"Righting levers, {title.lower()}", "heel_deg", "gz_m", plotted
            )
        ],
        notes=[
            f"Trim is {'free' if trim is None else f'held at {trim:g}°'}; that tabulated is for "
            "the first condition. GZ is positive when it turns the boat to port, and counts the "
            "whole hull as watertight, past downflooding too."
        ],
    )


def _no_curve(angles: np.ndarray) -> GzCurve:
    blank = np.full(len(angles), np.nan)
    normal = np.full((len(angles), 3), np.nan)
    return GzCurve(angles, blank, blank, normal, blank, blank, blank, np.zeros(len(angles), bool))


def _why_no_angle(rows: list[dict[str, Any]], has_openings: bool, key: str, row: int) -> str:
    if "outcome" in rows[row]:
        return "boat sinks"
    if key.startswith("downflooding"):
        return "stays dry" if has_openings else "none listed"
    return {"deck_edge_deg": "stays dry", "outcome": "floats"}.get(key, "no stable trim")


def _why_no_lever(rows: list[dict[str, Any]], key: str, _: int) -> str:
    own = next((row for row in rows if key == f"{row['condition']}: GZ (m)"), rows[0])
    return "boat sinks" if "outcome" in own else "no stable trim"


def _summary(row: dict[str, Any], named: bool) -> str:
    if "outcome" in row:
        return "The boat sinks."
    if math.isnan(row["vanishing_deg"]):
        return "The curve could not be followed to its end."
    if not row["vanishing_deg"]:
        return "GZ is nowhere positive: the boat capsizes."
    end = f"vanishes at {row['vanishing_deg']:.0f}°"
    if row["vanishing_deg"] > _SELF_RIGHTING_DEG:
        end = "never vanishes: the boat rights herself from any heel short of 180°"
    whose = f'In the condition "{row["condition"]}", ' * named
    return f"{whose}GZ peaks at {row['gz_max_m']:.3f} m at {row['gz_max_at_deg']:.0f}°, and {end}."
