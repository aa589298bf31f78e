"""Colour maps, zebra stripes and curvature combs, drawn with no OpenGL."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.core.libraries import matplotlib
from garboard.geometry.arrays import unit
from garboard.geometry.fairness.battens import Trace, trace_patches
from garboard.geometry.fairness.findings import Defect
from garboard.geometry.fairness.survey import FairnessSurvey
from garboard.geometry.mesh import Mesh
from garboard.geometry.pixels import Pixels

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_PIXELS = 1000
_STRIPE_DEG = 3.0
_LIGHT = unit(np.array([0.35, 0, 1]))
_MOST_MARKS = 30


@dataclass(frozen=True, eq=False)
class View:
    """The mesh as pixels that know their triangles, with x to the right and `up` upward."""

    title: str
    up: int
    side: int
    pixels: Pixels

    @classmethod
    def of(cls, mesh: Mesh, title: str, up: int, side: int) -> View:
        """Seen from the `side` (1 or -1) of the third axis."""
        pixel_m = np.ptp(mesh.bounds[:, [0, up]], axis=0).max() / _PIXELS
        facing = mesh.triangles[side * mesh.area_vectors[:, 3 - up] > 1e-6 * mesh.areas]
        seen = mesh.vertices[:, [0, up, 3 - up]] * (1, 1, side)
        return cls(title, up, side, Pixels.of(seen, facing, pixel_m))


@dataclass(frozen=True, eq=False)
class Pictures:
    """The pictures of a survey. Each method fills a matplotlib figure.

    The defects in `marked` are ringed. The profile shows the side with the first of them, or
    else the side that `side_y_m` is on.
    """

    survey: FairnessSurvey
    mesh: Mesh
    marked: Sequence[Defect] = ()
    side_y_m: float = -np.inf

    @property
    def size_in(self) -> tuple[float, float]:
        """A figure size that suits the hull's proportions."""
        length, beam, depth = np.ptp(self.mesh.bounds, axis=0)
        return 9.0, float(min(7.4 * (beam + depth) / length + 1.3, 10))

    @cached_property
    def _views(self) -> list[View]:
        middle = self.mesh.bounds[:, 1].mean()
        port = (self.marked[0].at_m[1] if self.marked else self.side_y_m) > middle
        side = View.of(self.mesh, "Port side" if port else "Starboard side", 2, 1 if port else -1)
        return [side, View.of(self.mesh, "Bottom", 1, -1)]

    def _panes(self, canvas: Canvas) -> list[tuple[Any, View]]:
        heights = [view.pixels.extent[3] - view.pixels.extent[2] for view in self._views]
        panes = canvas.subplots(2, sharex=True, height_ratios=heights)
        for axes, view in zip(panes, self._views, strict=True):
            axes.set(title=view.title, ylabel=f"{'xyz'[view.up]} (m)", aspect="equal")
            axes.grid(False)
        panes[-1].set_xlabel("x (m)")
        return list(zip(panes, self._views, strict=True))

    def colour_map(
        self,
        canvas: Canvas,
        values: np.ndarray,
        label: str,
        limits: tuple[float, float],
        usual: float | None = None,
    ) -> None:
        """A range about zero is blue where hollow and red where convex; else green turns red.

        The scale is even up to a `usual` size, and logarithmic beyond it. So the plating's slight
        curvature can be read in the same picture as the bilge's.
        """
        colours, extend = ("RdYlBu_r", "both") if limits[0] < 0 else ("RdYlGn_r", "max")
        scale, ticks = matplotlib.colors.Normalize(*limits), None
        if usual:
            scale = matplotlib.colors.AsinhNorm(usual, *limits)
            ticks = [float(f"{tick:.1g}") for tick in scale.inverse(np.linspace(0.56, 0.96, 4))]
            ticks = sorted({0, *ticks, *(-tick for tick in ticks)})
        for axes, view in self._panes(canvas):
            shown = view.pixels.show(axes, view.pixels.blended(values), colours, scale)
            self._mark(axes, view, "#111111")
        canvas.colorbar(
            shown,
            ax=canvas.axes,
            label=label,
            extend=extend,
            shrink=0.8,
            pad=0.02,
            ticks=ticks,
            format="%g",
        ).minorticks_off()

    def _mark(self, axes: Any, view: View, colour: str) -> None:
        """Ring and number the defects as in their table. One on the far side has a broken ring."""
        middle = self.mesh.bounds[:, 1].mean()
        for number, defect in enumerate(self.marked[:_MOST_MARKS], 1):
            x, y, z = defect.at_m
            hidden = view.up == 2 and (y - middle) * view.side < 0 and not defect.mirrored
            ring = {"s": 150, "fc": "none", "ec": colour, "ls": ":" if hidden else "-"}
            for up in [z] if view.up == 2 else [y, 2 * middle - y][: 1 + defect.mirrored]:
                axes.scatter(x, up, **ring, lw=1.3, clip_on=False, zorder=3)
                axes.annotate(number, (x, up), (7, 4), textcoords="offset points", color=colour)

    def zebra(self, canvas: Canvas, normals: np.ndarray) -> None:
        """Bands of equal slope to one light. They wobble at a bump and step at a kink."""
        angles = np.degrees(np.arccos(np.clip(normals @ _LIGHT, -1, 1)))
        for axes, view in self._panes(canvas):
            stripes = np.tanh(4 * np.sin(np.pi * view.pixels.blended(angles) / _STRIPE_DEG))
            view.pixels.show(axes, stripes, "gray", matplotlib.colors.Normalize(-1.2, 1.15))

    def findings(self, canvas: Canvas) -> None:
        """Creases as lines, and defects ringed and numbered as in their table."""
        for axes, view in self._panes(canvas):
            outline = view.pixels.blended(np.zeros(len(self.mesh.vertices)))
            view.pixels.show(axes, outline, "Blues", matplotlib.colors.Normalize(-1, 6))
            for crease in self.survey.creases:
                axes.plot(*crease.points_m[:, [0, view.up]].T, ".", color="#14578c", ms=1)
            self._mark(axes, view, "#b3332f")

    def combs(self, canvas: Canvas) -> None:
        """A few lines of each family, to port, with teeth as long as the curvature."""
        (aft, starboard, keel), (fore, port, top) = self.mesh.bounds
        middle = (starboard + port) / 2
        heights = [1.3 * (top - keel), 1.3 * (port - middle), 0.3 * (fore - aft)]
        panes = canvas.subplots(3, height_ratios=heights)
        families = (
            ("Buttocks", 1, middle + (port - middle) * np.array([0.15, 0.4, 0.65])),
            ("Waterlines", 2, keel + (top - keel) * np.array([0.3, 0.52, 0.75])),
            ("Sections: aft to the left", 0, aft + (fore - aft) * np.linspace(0.08, 0.9, 6)),
        )
        for axes, (title, axis, levels) in zip(panes, families, strict=True):
            lines = [
                trace_patches(self.survey.patches, axis, level, self.survey.limits.size_m)
                for level in levels[:, None]
            ]
            teeth = [_teeth(line, axis, middle, self.survey.limits.size_m) for line in lines]
            if axis == 0:
                for tooth in teeth[:3]:
                    tooth[:, 0, 0], tooth[:, 1, 0] = 2 * middle - tooth[:, 0, 0], -tooth[:, 1, 0]
            _draw_combs(axes, teeth, (fore - aft) / (50 if axis == 0 else 25))
            across, up = (f"{name} (m)" for name in "xyz".replace("xyz"[axis], ""))
            axes.set(title=title, xlabel=across, ylabel=up, aspect="equal")


def _teeth(line: Trace, axis: int, middle_y_m: float, size_m: float) -> np.ndarray:
    """(n, 2, 2): points of a plane curve, and its curvature as a vector away from the centre."""
    points, normals = np.delete(line.points, axis, 1), unit(np.delete(line.normals, axis, 1))
    chords = np.diff(points, axis=0)
    lengths = np.linalg.norm(chords, axis=1)
    kept = line.joined[:-1] & (lengths > 1e-4 * size_m) & (line.points[1:, 1] > middle_y_m)
    curvatures = (np.diff(normals, axis=0) * chords).sum(axis=1)[kept] / lengths[kept] ** 2
    middles = (points[1:] + points[:-1])[kept] / 2
    return np.stack([middles, curvatures[:, None] * normals[1:][kept]], axis=1)


def _draw_combs(axes: Any, teeth: list[np.ndarray], usual_length_m: float) -> None:
    sizes = np.linalg.norm(np.vstack(teeth)[:, 1], axis=1)
    usual = max(np.quantile(sizes, 0.85) if len(sizes) else 0, 1e-4 / usual_length_m)
    for number, (roots, vectors) in enumerate(tooth.transpose(1, 0, 2) for tooth in teeth):
        longest = np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True) / 2.5, usual)
        tips = roots + usual_length_m * vectors / longest
        lines = np.stack([roots, tips, np.full_like(tips, np.nan)], axis=1).reshape(-1, 2)
        axes.plot(*lines.T, color=f"C{number}", lw=0.3)
        axes.plot(*tips.T, ".", color=f"C{number}", ms=1)
        axes.plot(*roots.T, ".", color="#1c2733", ms=1.2)
    for line in axes.lines:
        line.set_rasterized(True)
