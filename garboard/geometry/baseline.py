"""The lowest point of a hull's NURBS faces, which the vertices of its mesh straddle."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from garboard.geometry import kernel
from garboard.geometry.repair.axes import direction
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet

_STRADDLE = 2e-3  # of the beam or depth: the mesh lies within this of the surfaces
_MOST_FACES = 8

# Faces are known by their places among the stored ones.
Faces = frozenset[int]


def lowest_faces(facets: TriangleSet, up: str, kept: Collection[int], log: RepairLog) -> Faces:
    """The few of the `kept` faces of the log that come nearest to the bottom of the mesh."""
    if not kept:
        return frozenset()
    heights = (facets.vertices @ direction(up))[facets.triangles].min(axis=1)
    low = np.flatnonzero(heights < heights.min() + _STRADDLE * facets.extent.min())
    numbers = dict.fromkeys(facets.face[low[np.argsort(heights[low])]].tolist())
    stored = dict.fromkeys(log.faces[number].shape for number in numbers if number in kept)
    return frozenset(list(stored)[:_MOST_FACES])


def lowest_point(stored_faces: bytes, faces: Faces, up: str) -> tuple[float, int]:
    """The least height of these faces, in the file's unit, and the face that has it."""
    shapes = kernel.members(kernel.from_bytes(stored_faces)) if faces else []

    def bottom(face: Any, tight: bool = False) -> float:
        return float((kernel.box_of(face, tight) @ direction(up)).min())

    lowest = np.inf, -1
    for number in sorted(faces, key=lambda number: (bottom(shapes[number]), number)):
        # The tight box is slow to find, and reaches no lower than the poles.
        if bottom(shapes[number]) < lowest[0] - 1e-7:
            lowest = min(lowest, (bottom(shapes[number], tight=True), number))
    return lowest


def baseline_z_m(
    hull: TriangleSet, faces: Faces, lowest_of: Callable[[Faces], tuple[float, int]], unit_m: float
) -> float:
    """The height of a closed hull's lowest point. `lowest_of` faces is their `lowest_point`."""
    meshed_m, slack_m = float(hull.bounds[0, 2]), _STRADDLE * hull.extent.min()
    found_m = -np.inf
    while faces and found_m < meshed_m - slack_m:  # such a face goes on beyond the hull
        height, face = lowest_of(faces)
        found_m, faces = unit_m * height, faces - {face}
    # To the micrometre, as OpenCascade pads a box by a tenth of that.
    return round(found_m if abs(found_m - meshed_m) < slack_m else meshed_m, 6) + 0.0
