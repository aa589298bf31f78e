"""What was read, guessed and repaired."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.boat.assumptions import assume_hull
from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.libraries import matplotlib
from garboard.core.phrases import listed
from garboard.core.results import Field, Figure, Result, Table
from garboard.errors import GarboardError, collect_warnings
from garboard.geometry.areas import outline
from garboard.geometry.hull import Hull
from garboard.output.parts_picture import parts_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


_LEAST_LISTED = 1e-6  # of the length squared: less is a sliver
_MOST_NAMES = 4  # in a row of the table; the JSON has them all
_FOIL_KEYS = (
    "role",
    "span_m",
    "root_chord_m",
    "tip_chord_m",
    "thickness_m",
    "area_m2",
    "volume_m3",
)
_HOW_TO_CHANGE = "To change a role, name the layer, object or box under [hull.parts]."


@study("Hull", order=100, lacks=lacks_hull)
def inspect(boat: Boat) -> Result:
    """What was read, guessed and repaired. With -o, pictures of the parts and the open edges."""
    hull = boat.hull
    assume_hull(boat)
    record, edges = hull.record, hull.open_edges
    figures = {
        "units": record.units,
        "up": record.up,
        "bow": record.bow,
        "length_hull_m": hull.length_hull_m,
        "beam_hull_m": hull.beam_hull_m,
        "hulls": len(hull.parts.demihulls),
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
    parts: list[dict[str, Any]] = [
        {
            "role": p.role,
            "names": p.names,
            "area_m2": p.area_m2,
            "found_by": p.found_by,
            "floats": p.floats,
        }
        for p in hull.parts.listed
        if not p.lid and p.area_m2 > _LEAST_LISTED * hull.length_m**2
    ]
    foils = [{key: getattr(foil, key) for key in _FOIL_KEYS} for foil in hull.parts.foils]
    sills = [
        dict(zip(("name", "x_m", "y_m", "z_m"), (s.name, *s.at_m), strict=True))
        for s in hull.parts.sills
    ]
    rows = [row | {"names": listed(row["names"], _MOST_NAMES)} for row in parts]
    sills_title = "Where water first enters"
    if boat.spec.stability.deck == "enclosed":
        sills_title = "Drawn open, but declared watertight"
    more = [("foils", "Keels and rudders", foils), ("sills", sills_title, sills)]
    pictures = [parts_figure(hull, partial(_waterplane, boat))]
    if len(edges):
        pictures.append(
            Figure("open_edges", "Open edges, in red, that were closed", partial(_draw, hull))
        )
    return Result(
        summary=f"{hull.length_m:.3f} by {hull.beam_m:.3f} by {hull.depth_m:.3f} m, enclosing "
        f"{hull.volume_m3:.5g} m³. Read in {record.units}, with {record.up} up and the bow at "
        f"{record.bow}.",
        values=figures
        | {"read": record.read, "guesses": record.guesses, "repairs": record.repairs}
        | {"parts": parts, "foils": foils, "sills": sills},
        tables=[
            Table.from_values("hull", "The closed hull", figures),
            Table.from_rows("parts", "Parts", rows, _HOW_TO_CHANGE),
            *(Table.from_rows(*table) for table in more if table[2]),
            Table.from_rows("steps", "Read, guessed and repaired", log),
        ],
        figures=pictures,
        fields=[Field("open_edges", "Open edges", edges.reshape(-1, 3), pairs, view="above")],
    )


def _waterplane(boat: Boat) -> tuple[np.ndarray, float] | None:
    """That of the heaviest condition. The other studies tell of any trouble in finding it."""
    with collect_warnings(), suppress(GarboardError):
        if floating := boat.particulars.floating:
            return floating.normal, floating.offset_m
    return None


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
