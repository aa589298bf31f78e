"""Where a longitudinal ends, divides the wider plates beyond it so that their meshes line up.

A seam is only a line of the mesh. It supports nothing, and its plates are still one panel.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from garboard.core.libraries import shapely
from garboard.fem.layout.builder import Plate

JOIN_M = 0.002
_SAG = 0.01  # of the width: how far the hull may stand off the chords between a grid's points
_NARROWEST = 0.05  # of the width: a narrower strip would be a row of slivers
_LEAST_COLUMNS = 5  # for a cubic to be fitted to them
_MOST_SEAMS = 400


def with_seams(plates: list[Plate]) -> list[Plate]:
    """The plates, divided until none has another's corner in the middle of its edge on a frame."""
    plates = list(plates)
    for _ in range(_MOST_SEAMS):
        ends = np.array([plate.grid_m[[0, -1]][:, [0, -1]] for plate in plates])
        bays = np.array([plate.bay for plate in plates])
        for index, plate in enumerate(plates):
            beyond = ends[bays == plate.bay - 1, 1], ends[bays == plate.bay + 1, 0]
            if halves := next(_divisions(plate, beyond), None):
                plates[index : index + 1] = halves
                break
        else:
            break
    return plates


def _divisions(plate: Plate, beyond: tuple[np.ndarray, np.ndarray]) -> Iterator[list[Plate]]:
    """Its two halves, for each corner from the bays aft and forward that lies within its edge."""
    for end, corners in zip((0, -1), beyond, strict=True):
        row, corners = plate.grid_m[end], corners.reshape(-1, 3)
        edge, points = shapely.LineString(row[:, 1:]), shapely.points(corners[:, 1:])
        girths = np.r_[0, np.linalg.norm(np.diff(row[:, 1:], axis=0), axis=1).cumsum()]
        along = shapely.line_locate_point(edge, points)
        within = np.minimum(along, girths[-1] - along) > max(_NARROWEST * girths[-1], JOIN_M)
        within &= shapely.distance(edge, points) < JOIN_M + _SAG * girths[-1]
        for corner, girth in zip(corners[within], along[within], strict=True):
            cut = float(np.interp(girth, girths, np.arange(len(row))))
            first, last = _columns(plate.grid_m, 0, cut), _columns(plate.grid_m, cut, len(row) - 1)
            first[end, -1] = last[end, 0] = corner
            (low, high), (low_seam, high_seam) = plate.edges, plate.seams
            yield [
                replace(plate, grid_m=first, edges=(low, None), seams=(low_seam, True)),
                replace(plate, grid_m=last, edges=(None, high), seams=(True, high_seam)),
            ]


def _columns(grid: np.ndarray, start: float, end: float) -> np.ndarray:
    """The part of a grid between two columns, which need not be whole numbers."""
    own = np.arange(grid.shape[1])
    places = np.r_[start, own[(own > start + 0.3) & (own < end - 0.3)], end]
    if len(places) < _LEAST_COLUMNS:
        places = np.linspace(start, end, _LEAST_COLUMNS)
    return np.maximum(1 - np.abs(places[:, None] - own), 0) @ grid
