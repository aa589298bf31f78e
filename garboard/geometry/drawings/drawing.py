"""A 2D drawing in metres, for any subject: one description gives DXF, and SVG or PDF by plot."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.files import atomic, safe_name
from garboard.core.libraries import ezdxf, matplotlib
from garboard.core.units import METRES_PER_UNIT

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_SMALLEST_TEXT_PT = 2.5  # a picture leaves out smaller labels, which no one could read


class Pen(NamedTuple):
    """How the lines of one layer are drawn. If `closed`, its loops are closed polylines in DXF."""

    colour: str = "#1c2733"
    width_pt: float = 0.6
    fill: bool = False
    closed: bool = False


class Label(NamedTuple):
    """A line of text, with its height to the drawing's scale. `angle_deg` is anticlockwise."""

    text: str
    at: tuple[float, float]
    height_m: float
    centred: bool
    angle_deg: float = 0.0
    layer: str = "0"


@dataclass
class Drawing:
    """Polylines on layers, and labels. `pens` styles the layers that it names."""

    pens: Mapping[str, Pen] = field(default_factory=dict)
    lines: list[tuple[str, np.ndarray]] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(self, layer: str, points: ArrayLike) -> None:
        """Add a polyline of (n, 2) points to a layer."""
        self.lines.append((layer, np.asarray(points, dtype=float)))

    def label(
        self,
        text: str,
        at: tuple[float, float],
        height_m: float,
        centred: bool = False,
        angle_deg: float = 0.0,
        layer: str = "0",
    ) -> None:
        """Add text, starting or centred at a point."""
        self.labels.append(Label(text, at, height_m, centred, angle_deg, layer))

    @property
    def bounds(self) -> np.ndarray:
        """The least and greatest x and y, as (2, 2)."""
        corners = [np.add(label.at, [(0, 0), (0, label.height_m)]) for label in self.labels]
        points = np.vstack([points for _, points in self.lines] + corners)
        return np.array([points.min(axis=0), points.max(axis=0)])

    def size_in(self, width_in: float = 10.0) -> tuple[float, float]:
        """The size of a page with the drawing's own proportions."""
        width, height = np.ptp(self.bounds, axis=0)
        return width_in, float(np.clip(width_in * height / width + 0.2, 2, 1.4 * width_in))

    def draw(self, canvas: Canvas) -> None:
        """Fill a matplotlib figure, to one scale both ways."""
        axes = canvas.add_axes((0.01, 0.01, 0.98, 0.98), aspect="equal")
        canvas.set_layout_engine(None)  # with one, even "none", everything is drawn twice
        axes.set_axis_off()
        for layer in dict.fromkeys(layer for layer, _ in self.lines):
            pen = self.pens.get(layer, Pen())
            lines = [points for name, points in self.lines if name == layer]
            if pen.fill:
                axes.add_collection(
                    matplotlib.collections.PolyCollection(lines, color=pen.colour, alpha=0.3, lw=0)
                )
            axes.add_collection(
                matplotlib.collections.LineCollection(lines, colors=pen.colour, lw=pen.width_pt)
            )
        low, high = self.bounds
        margin = 0.01 * (high - low).max()
        axes.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin))
        points_per_m = 72 * (canvas.get_size_inches() / (high - low + 2 * margin)).min()
        for label in self.labels:
            size, align = 1.3 * label.height_m * points_per_m, "center" if label.centred else "left"
            if size < _SMALLEST_TEXT_PT:
                continue
            turned: dict[str, Any] = {"rotation": label.angle_deg, "rotation_mode": "anchor"}
            axes.text(*label.at, label.text, size=size, ha=align, parse_math=False, **turned)

    def write_dxf(self, path: Path, unit: Literal["m", "mm"] = "m") -> None:
        """Write the drawing as DXF, full size, in this `unit`."""
        document = ezdxf.new("R2010", units=getattr(ezdxf.units, unit.upper()))
        space, scale = document.modelspace(), 1 / METRES_PER_UNIT[unit]

        @cache
        def on(layer: str) -> dict[str, str]:
            if (name := safe_name(layer)) not in document.layers:
                colour = int(self.pens.get(layer, Pen()).colour[1:], 16)
                document.layers.add(name, true_color=None if layer not in self.pens else colour)
            return {"layer": name}

        for layer, points in self.lines:
            # A cutter takes only a closed polyline for a part.
            closed = self.pens.get(layer, Pen()).closed and bool((points[0] == points[-1]).all())
            corners = scale * points[: -1 if closed else None]
            # All at once, each with no width or bulge: ezdxf copies the line for each point added.
            line = space.add_lwpolyline([], close=closed, dxfattribs=on(layer))
            line.lwpoints.set(np.c_[corners, np.zeros((len(corners), 3))])
        for label in self.labels:
            text = space.add_text(
                dxf_text(label.text),
                height=scale * label.height_m,
                rotation=label.angle_deg,
                dxfattribs=on(label.layer),
            )
            text.set_placement(
                (scale * label.at[0], scale * label.at[1]),
                align=ezdxf.enums.TextEntityAlignment.CENTER
                if label.centred
                else ezdxf.enums.TextEntityAlignment.LEFT,
            )
        with atomic(path) as scratch:
            document.saveas(scratch)


def dxf_text(text: str) -> str:
    """The user's text on one line, with what CAD takes for a code (%%d, \\U+, ^) made literal."""
    text = re.sub(r"[\x00-\x1f\x7f]+", " ", text)
    text = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text).replace("^", "^ ")
    return re.sub(r"%(?=[%<])|(?<=%)%", "%%%", text)
