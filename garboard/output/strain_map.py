"""Takes flat plates, and shows the strain that fits them: as a flat map, and on the hull."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from garboard.core.results import Field, Figure
from garboard.geometry.drawings.plates import stacked
from garboard.geometry.plates.develop import DEVELOPABLE_STRAIN, Plate
from garboard.geometry.plates.outlines import rings_of
from garboard.geometry.repair.triangle_set import TriangleSet

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LEAST_NAMED = 0.005  # of all the area: a smaller plate has no room for its name


def _colour_range(flat: Sequence[Plate]) -> tuple[float, float]:
    """Never so fine that a developable plate shows any colour to speak of."""
    most = 100 * max(3 * DEVELOPABLE_STRAIN, *(plate.strain for plate in flat))
    return -most, most


def strain_map(flat: Sequence[Plate]) -> Figure:
    """The plates laid out flat, coloured by their strain."""

    def draw(canvas: Canvas) -> None:
        canvas.set_layout_engine(None)  # with one, the whole map is drawn twice
        axes, (low, high) = canvas.add_axes((0.07, 0.07, 0.92, 0.91)), _colour_range(flat)
        for plate, shift in zip(flat, stacked(flat), strict=True):
            at, triangles = plate.flat_m + shift, plate.surface.triangles
            style = {"cmap": "RdBu_r", "vmin": low, "vmax": high, "shading": "gouraud"}
            colours = axes.tripcolor(at.real, at.imag, triangles, 100 * plate.strains, **style)  # type: ignore[call-overload]
            for ring in rings_of(plate.outline):
                axes.plot(*(ring + np.array([shift.real, shift.imag])).T, color="#1c2733", lw=0.5)
            if plate.area_m2 > _LEAST_NAMED * sum(each.area_m2 for each in flat):
                x, y = plate.outline.representative_point().coords[0]
                axes.text(x + shift.real, y + shift.imag, plate.name, size=7, ha="center")
        axes.set(aspect="equal", xlabel="m", ylabel="m")
        axes.grid(False)
        canvas.colorbar(
            colours, ax=axes, shrink=0.6, label="Strain (%): red must stretch, blue shrink"
        )

    return Figure("strain", "The strain that fits each flat plate to the hull", draw, (9, 8))


def strain_field(flat: Sequence[Plate]) -> Field:
    """The same strain, on the hull as it was drawn."""
    skin = TriangleSet.join([TriangleSet.of(p.drawn_m, p.surface.triangles) for p in flat])
    return Field(
        "strain",
        "Strain of the plates",
        skin.vertices,
        skin.triangles,
        point_data={"strain_pct": 100 * np.concatenate([plate.strains for plate in flat])},
        pictures=["strain_pct"],
        limits={"strain_pct": _colour_range(flat)},
    )
