"""Drawings of the boat on her waterline, of her openings, and of one condition's GZ."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.core.results import Figure
from garboard.geometry.areas import outline
from garboard.geometry.hull import Hull
from garboard.hydro.flotation import Equilibrium
from garboard.output.plots import COLOURS

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_HULL, _EDGE, _WATER, _DANGER = "#dfe5eb", "#3b4754", "#0066d6", "#b3332f"
_WIDTH_IN = 8.0
_MARGIN = 0.04  # of the length, round the boat
_PAST_VANISHING_DEG = 15
_ON_BEAM_ENDS = 0.05  # cosine of the heel beyond which a profile has no waterline


def afloat_figure(hull: Hull, state: Equilibrium, cog: Sequence[float], title: str) -> Figure:
    """The profile and the view from astern, with the waterline and the centre of gravity."""
    margin = 2 * _MARGIN * hull.length_m
    widths = hull.length_m + margin, hull.beam_m + margin

    def draw(canvas: Canvas) -> None:
        panes = canvas.subplots(1, 2, width_ratios=widths, sharey=True)
        for axes, across in zip(panes, (0, 1), strict=True):
            _draw_silhouette(axes, hull, across, 2)
            _draw_water(axes, hull, state, across)
            axes.plot(cog[across], cog[2], "o", color=_DANGER, ms=4)
            axes.annotate("G", (cog[across], cog[2]), (4, 2), textcoords="offset points")
        panes[1].invert_xaxis()  # y is to port, which is on the left from astern
        panes[1].set(ylabel="", xlabel="y (m), from astern")

    height_in = _WIDTH_IN * (hull.depth_m + margin) / sum(widths) + 0.6
    return Figure("afloat", title, draw, (_WIDTH_IN, min(height_in, 3.2)))


def openings_figure(boat: Boat) -> Figure:
    """Profile and plan, with each opening marked by its number in the boat file."""
    hull = boat.hull
    heights = [*hull.mesh.bounds[:, 2], *(opening.at_m[2] for opening in boat.spec.openings)]
    margin = 2 * _MARGIN * hull.length_m
    sizes = max(heights) - min(heights) + margin, hull.beam_m + margin

    def draw(canvas: Canvas) -> None:
        panes = canvas.subplots(2, 1, sharex=True, height_ratios=sizes)
        for axes, up in zip(panes, (2, 1), strict=True):
            _draw_silhouette(axes, hull, 0, up)
            for number, opening in enumerate(boat.spec.openings, 1):
                x, y, z = opening.at_m
                twin = [2 * hull.centreline_y_m - y] * opening.mirrored
                for place in [z] if up == 2 else [y, *twin]:
                    axes.plot(x, place, "s", color=_EDGE if opening.closed else _DANGER, ms=4)
                    axes.annotate(str(number), (x, place), (4, 2), textcoords="offset points")
        panes[0].set(xlabel="", ylim=(min(heights) - margin / 2, max(heights) + margin / 2))

    height_in = 0.9 * _WIDTH_IN * sum(sizes) / (hull.length_m + margin) + 0.6
    title = "Openings: red can flood the boat, and black is kept closed at sea"
    return Figure("openings", title, draw, (_WIDTH_IN, min(height_in, 7)))


def gz_figure(heel_deg: np.ndarray, gz_m: np.ndarray, angles: Mapping[str, Any]) -> Figure:
    """One GZ curve, dashed past downflooding. `angles` is that condition's row from `gz`."""
    floods = angles.get("downflooding_deg")
    floods = math.inf if floods is None or math.isnan(floods) else floods
    # Where she no longer rights herself is shown, but not the whole of her stability upside down.
    vanishing = angles["vanishing_deg"]
    last = min(max(vanishing + _PAST_VANISHING_DEG, 60), 180) if vanishing > 0 else 180
    heel_deg, gz_m = heel_deg[heel_deg <= last], gz_m[heel_deg <= last]
    marks = {"deck edge": angles.get("deck_edge_deg"), "downflooding": floods}

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        heels = np.union1d(heel_deg, [floods] * bool(floods < heel_deg.max()))
        levers = np.interp(heels, heel_deg, gz_m)
        axes.axhline(0, color=_EDGE, lw=0.7)
        axes.plot(heels[heels <= floods], levers[heels <= floods], color=COLOURS[0], label="GZ")
        if (heels > floods).any():
            wet = heels >= floods
            axes.plot(heels[wet], levers[wet], "--", color=COLOURS[0], lw=1, label="if watertight")
        for (name, angle), colour in zip(marks.items(), (COLOURS[5], _DANGER), strict=True):
            if angle is not None and angle <= last:
                axes.axvline(angle, color=colour, lw=1, label=f"{name}, {angle:.0f}°")
        axes.set(xlabel="Heel (°)", ylabel="GZ (m)", xlim=(0, heel_deg.max()))
        axes.legend()

    return Figure("gz", "Righting levers, heeling to starboard", draw, (_WIDTH_IN, 3.0))


def _draw_silhouette(axes: Any, hull: Hull, across: int, up: int) -> None:
    for loop in outline(hull.mesh, 3 - across - up):
        axes.fill(*loop.T, facecolor=_HULL, edgecolor=_EDGE, lw=0.7)
    low, high = hull.mesh.bounds + _MARGIN * hull.length_m * np.array([[-1], [1]])
    axes.set(xlim=(low[across], high[across]), ylim=(low[up], high[up]), aspect="equal")
    axes.set(xlabel=f"{'xyz'[across]} (m)", ylabel=f"{'xyz'[up]} (m)")


def _draw_water(axes: Any, hull: Hull, state: Equilibrium, across: int) -> None:
    """The waterline on the centreplane, or at mid-length."""
    if state.normal[2] < _ON_BEAM_ENDS:
        return
    ends = np.tile([hull.mesh.bounds[:, 0].mean(), hull.centreline_y_m, 0.0], (2, 1))
    ends[:, across] = axes.get_xlim()
    level = -state.heights_m(ends) / state.normal[2]
    axes.plot(ends[:, across], level, color=_WATER, lw=1)
    axes.fill_between(ends[:, across], axes.get_ylim()[0], level, color=_WATER, alpha=0.12, lw=0)
