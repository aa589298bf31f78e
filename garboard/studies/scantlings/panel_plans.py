"""The shell expansion, deck plan and end faces, with each panel named and coloured by utilisation.

Lengths are along x, and breadths are girths, so that upright plating shows at its true width.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.core.libraries import matplotlib, shapely
from garboard.core.results import Figure
from garboard.fem.layout.cut import Layout
from garboard.fem.rules.outcome import PanelOutcome
from garboard.fem.scantlings import Scantlings

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

FAILS, NOT_ASSESSED = "#d7301f", "#c8c8c8"
_BAY_IN, _STRAKE_IN = 0.42, 0.19  # the room that a name needs
_NAME_IN = 0.25  # in a bay narrower than this, a name is turned upright
_LARGEST_IN = 24.0
_FACES_A_ROW = 3

Outlines = list[tuple[PanelOutcome, np.ndarray]]


def panel_plans(found: Scantlings) -> Iterator[Figure]:
    """The drawings of the panels that were cut from the hull."""
    if (layout := found.structure.layout) is None:
        return
    shell: dict[str, Outlines] = defaultdict(list)
    decks: dict[str, Outlines] = defaultdict(list)
    for plate in layout.plates:
        outcome, (zone, hull, side) = found.panels[plate.panel.name], plate.region
        if side:
            view = f"{'Port' if hull > 0 else 'Starboard'} hull" if hull else "Shell"
            shell[view].append((outcome, plate.expanded_m))
            continue
        copies = (plate.expanded_m, _mirrored(plate.expanded_m, 1, layout))[: plate.panel.count]
        decks[zone.replace("_", " ").capitalize()] += [(outcome, copy) for copy in copies]
    for name, title, views, label in (
        ("shell_expansion", "Shell expansion", shell, "Girth from the keel, to port (m)"),
        ("deck_plan", "Deck plan, laid flat", decks, "Breadth by girth, to port (m)"),
    ):
        if views:
            draw = partial(_draw, views, ("x (m)", label), 1)
            yield Figure(name, f"{title}: each panel's utilisation", draw, _size_in(layout, views))
    if faces := _end_faces(found, layout):
        columns = min(len(faces), _FACES_A_ROW)
        draw = partial(_draw, faces, ("y (m)", "z (m)"), columns)
        size = max(7.0, 3.3 * columns), min(1.0 + 2.4 * -(-len(faces) // columns), _LARGEST_IN)
        yield Figure("end_faces", "Transom, bulkheads and other end faces", draw, size)


def _mirrored(rim: np.ndarray, y_axis: int, layout: Layout) -> np.ndarray:
    return np.where(np.arange(2) == y_axis, 2 * layout.centreline_y_m - rim, rim)


def _end_faces(found: Scantlings, layout: Layout) -> dict[str, Outlines]:
    faces: dict[str, Outlines] = defaultdict(list)
    on_shell = {plate.panel.name for plate in layout.plates}
    for panel in layout.panels:
        if panel.name not in on_shell and (grid := panel.grid_m) is not None:
            rim = np.vstack([grid[0], grid[:, -1], grid[-1, ::-1], grid[::-1, 0]])[:, 1:]
            copies = (rim, _mirrored(rim, 0, layout))[: panel.count]
            faces[panel.name.partition(".")[0]] += [(found.panels[panel.name], c) for c in copies]
    return faces


def _size_in(layout: Layout, views: Mapping[str, Outlines]) -> tuple[float, float]:
    height = 1.0
    for outlines in views.values():
        bays = Counter(outcome.name[1:].partition(".")[0] for outcome, _ in outlines)
        height += 0.7 + max(1.8, _STRAKE_IN * max(bays.values()))
    width = max(7.0, 1 + _BAY_IN * len(layout.stations_x_m))
    return min(width, _LARGEST_IN), min(height, _LARGEST_IN)


def _draw(
    views: Mapping[str, Outlines], labels: Sequence[str], columns: int, canvas: Canvas
) -> None:
    colours = matplotlib.colormaps["YlGnBu"]
    scale = matplotlib.cm.ScalarMappable(matplotlib.colors.Normalize(0, 1), colours)
    for index, (title, outlines) in enumerate(views.items(), start=1):
        axes = canvas.add_subplot(-(-len(views) // columns), columns, index)
        fills = [_fill(outcome, colours) for outcome, _ in outlines]
        panels = matplotlib.collections.PolyCollection(
            [rim for _, rim in outlines], facecolors=fills, edgecolors="#333333", linewidths=0.4
        )
        axes.add_collection(panels)
        breadth = np.ptp(np.concatenate([rim[:, 0] for _, rim in outlines]))
        narrow = _NAME_IN * breadth / canvas.get_figwidth()
        for (outcome, rim), fill in zip(outlines, fills, strict=True):
            upright = labels[0].startswith("y") or bool(np.ptp(rim[:, 0]) < narrow)
            _name(axes, outcome.name, rim, fill, upright)
        axes.autoscale_view()
        axes.margins(0.01, 0.02)
        axes.set(xlabel=labels[0], ylabel=labels[1], title=title if len(views) > 1 else "")
        axes.grid(False)
    key = "Utilisation. Red fails, and grey is not assessed"
    canvas.colorbar(scale, ax=canvas.axes, label=key, location="bottom", shrink=0.5, aspect=40)


def _fill(outcome: PanelOutcome, colours: Any) -> tuple[float, float, float]:
    if outcome.status == "pass" and outcome.utilisation is not None:
        return colours(float(outcome.utilisation))[:3]
    return matplotlib.colors.to_rgb(FAILS if outcome.status == "fail" else NOT_ASSESSED)


def _name(axes: Any, name: str, rim: np.ndarray, fill: Sequence[float], upright: bool) -> None:
    middle = shapely.Polygon(rim).centroid
    is_dark = np.dot(fill, (0.3, 0.59, 0.11)) < 0.5
    style = {"ha": "center", "va": "center", "fontsize": 5.5, "in_layout": False}
    axes.text(
        middle.x, middle.y, name, color="w" if is_dark else "k", rotation=90 * upright, **style
    )
