"""What was read, guessed and repaired."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.libraries import matplotlib
from garboard.core.results import Field, Figure, Result, Table
from garboard.geometry.areas import outline
from garboard.geometry.hull import Hull

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@study("Hull", order=100, lacks=lacks_hull)
def inspect(boat: Boat) -> Result:
    """What was read, guessed and repaired. With -o, a picture of the open edges."""
    hull = boat.hull
    record, edges = hull.record, hull.open_edges
    figures = {
        "units": record.units,
        "up": record.up,
        "bow": record.bow,
        "length_m": hull.length_m,
        "beam_m": hull.beam_m,
        "depth_m": hull.depth_m,
        "volume_m3": hull.volume_m3,
        "baseline_z_m": hull.baseline_z_m,
        "centreline_y_m": hull.centreline_y_m,
        "triangles": len(hull.mesh.triangles),
        "open_edges_m": float(np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1).sum()),
    }
    steps = {"read": record.read, "guessed": record.guesses, "repaired": record.repairs}
    log = [{"step": step, "what": line} for step, lines in steps.items() for line in lines]
    pairs = np.arange(2 * len(edges)).reshape(-1, 2)
    return Result(
        summary=f"{hull.length_m:.3f} by {hull.beam_m:.3f} by {hull.depth_m:.3f} m, enclosing "
        f"{hull.volume_m3:.5g} m³. Read in {record.units}, with {record.up} up and the bow at "
        f"{record.bow}.",
        values=figures
        | {"read": record.read, "guesses": record.guesses, "repairs": record.repairs},
        tables=[
            Table.from_values("hull", "The closed hull", figures),
            Table.from_rows("steps", "Read, guessed and repaired", log),
        ],
        figures=[Figure("open_edges", "Open edges, in red, that were closed", partial(_draw, hull))]
        if len(edges)
        else [],
        fields=[Field("open_edges", "Open edges", edges.reshape(-1, 3), pairs, view="above")],
    )


def _draw(hull: Hull, canvas: Canvas) -> None:
    panes = canvas.subplots(2, 1, sharex=True)
    for axes, along, up, name in zip(panes, (1, 2), (2, 1), "zy", strict=True):
        for loop in outline(hull.mesh, along):
            axes.fill(*loop.T, color="#dfe5eb")
        axes.add_collection(
            matplotlib.collections.LineCollection(
                list(hull.open_edges[..., [0, up]]), colors="#b3332f"
            )
        )
        axes.set(ylabel=f"{name} (m)", aspect="equal")
    panes[1].set_xlabel("x (m)")
