"""One panel, clamped all round."""

from itertools import pairwise

import numpy as np

from garboard.fem.materials.laminate import Laminate
from garboard.fem.members import Panel
from garboard.fem.mesh.lines import GRADING, graded, onto_creases, pairs_in, require_size
from garboard.fem.mesh.surface import Surface, panel_surface
from garboard.fem.shell.model import Model, Patch

PAIRS_ACROSS = 12
LEAST_PAIRS = 3


def panel_model(
    panel: Panel,
    laminate: Laminate,
    pressure_kpa: float,
    size_mm: float | None = None,
    coarse: bool = False,
    surface: Surface | None = None,
) -> Model:
    """The model of one clamped panel.

    `size_mm` is the mean side of an element; the default gives 24 across the width. A `coarse` mesh
    is half as fine.
    """
    surface = surface or panel_surface(panel)
    girths = np.array(surface.girths_mm())
    if size_mm is None:
        # Along a long panel little changes, except near its ends.
        pairs = np.round(PAIRS_ACROSS * np.minimum(np.sqrt(girths / girths.min()), 3)).astype(int)
    else:
        require_size(panel.name, girths.prod() / size_mm**2, size_mm)
        pairs = np.array([pairs_in(girth, size_mm, LEAST_PAIRS) for girth in girths])
    sizes = girths / pairs
    gradings = np.minimum(1 - (1 - GRADING) * sizes.min() / sizes, 0.85)
    (u, rows), (v, columns) = (
        onto_creases(graded(count, grading), creases, 0, count)
        for count, grading, creases in zip(
            pairs * (1 if coarse else 2), gradings, surface.creases, strict=True
        )
    )
    points = surface.at(u, v)
    nodes = np.arange(len(u) * len(v)).reshape(len(u), len(v))
    held = np.ones((*nodes.shape, 6), dtype=bool)
    held[1:-1, 1:-1] = False
    axis = grid_axis(points if panel.length_angle_deg == 0 else points.transpose(1, 0, 2))
    patches = tuple(
        Patch(
            member=panel.name,
            laminate=laminate,
            nodes=nodes[top : bottom + 1, left : right + 1],
            axis=axis,
            pressure_kpa=pressure_kpa,
        )
        for top, bottom in pairwise(rows)
        for left, right in pairwise(columns)
    )
    return Model(panel.name, points.reshape(-1, 3), patches, held.reshape(-1, 6))


def grid_axis(points: np.ndarray) -> np.ndarray:
    """The mean direction of a grid's first axis."""
    chord = (points[-1] - points[0]).mean(axis=0)
    return chord / np.linalg.norm(chord)
