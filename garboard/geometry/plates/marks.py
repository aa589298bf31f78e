"""Takes a flat plate, and gives the lines to mark on it: frames, waterlines and roll lines."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.arrays import dot
from garboard.geometry.mesh import Mesh
from garboard.geometry.plates.develop import Plate
from garboard.geometry.plates.offset import vertex_normals
from garboard.geometry.plates.outlines import points_of
from garboard.geometry.slices import slice_mesh

_FLAT_RADIUS_M = 60.0  # plate lies to a gentler curve under its own weight, and needs no rolling
_CURVATURE_GAUGE = 0.15  # of the plate's mean width: curvature is rougher on a mesh than strain is
_ROLL_SEEDS = 150


class Mark(NamedTuple):
    """A shapely `line` to mark on the outside of a plate, with its layer and its label."""

    layer: str
    label: str
    line: Any


def plate_marks(
    plate: Plate, frames_x_m: Mapping[str, float], waterlines_z_m: Mapping[str, float]
) -> list[Mark]:
    """Where the frames and waterlines, given by their labels, cross a plate; and its roll lines."""
    marks = [Mark("roll", "", line) for line in roll_lines(plate)]
    for layer, axis, planes in (("frames", 0, frames_x_m), ("waterlines", 2, waterlines_z_m)):
        heights = plate.drawn_m[:, axis]
        # With the boat's coordinate as its height, the flat plate is sliced as a hull is.
        relief = Mesh(np.c_[plate.flat_m.real, plate.flat_m.imag, heights], plate.surface.triangles)
        for label, plane in planes.items():
            if heights.min() + 1e-4 < plane < heights.max() - 1e-4:
                lines = (shapely.LineString(p[:, :2]) for p in slice_mesh(relief, (0, 0, 1), plane))
                marks += [Mark(layer, label, line.simplify(1e-5)) for line in lines]
    return marks


def roll_lines(plate: Plate) -> Iterator[Any]:
    """Straight lines along which the plate bends least: on a developable plate, its rulings."""
    surface, flat, outline = plate.surface, plate.flat_m, plate.outline
    width_m = 2 * outline.area / outline.length
    tangents, turning = (surface.slopes(flat, v) for v in (surface.points, vertex_normals(surface)))
    # The mean of the principal curvatures, and half their difference at twice its direction.
    mean, skew = dot(tangents, turning.conj()).real / 2, dot(tangents, turning) / 2
    mean, *skews = surface.averaged(np.c_[mean, skew.real, skew.imag], _CURVATURE_GAUGE * width_m).T
    skew = skews[0] + 1j * skews[1]
    curvature = np.abs(mean) + np.abs(skew)
    rulings = 1j * np.exp(0.5j * np.angle(skew * np.sign(mean)))
    curved = np.flatnonzero(curvature > 1 / _FLAT_RADIUS_M)
    # The direction is surest well inside the plate, so those points are tried first.
    depth = shapely.distance(outline.boundary, shapely.points(flat.real, flat.imag)[curved])
    curved = curved[np.argsort(-depth)][: max(len(curved) // 2, 1)]
    curved = curved[:: 1 + len(curved) // _ROLL_SEEDS]
    seeds, ways = flat[curved], rulings[curved]
    # The outline in the axes of each line: along it from its seed, and square to it.
    rings = [points_of(ring) for ring in shapely.get_rings(outline)]
    edge = np.vstack([np.c_[ring[:-1], ring[1:]] for ring in rings])
    tail, head = (edge.T[:, None] - seeds[:, None]) / ways[:, None]
    crosses = (tail.imag > 0) != (head.imag > 0)
    reach = (tail.conj() * head).imag / np.where(crosses, head.imag - tail.imag, np.nan)
    back = np.where(reach < 0, reach, -np.inf).max(axis=1)
    on = np.where(reach >= 0, reach, np.inf).min(axis=1)
    free = np.isfinite(back) & np.isfinite(on)
    free &= shapely.contains_xy(outline, seeds.real, seeds.imag)
    ends = seeds[free, None] + ways[free, None] * np.c_[back, on][free]
    lines = shapely.linestrings(ends.real, ends.imag)
    places = shapely.points(seeds[free].real, seeds[free].imag)
    while len(lines):
        yield lines[0]
        clear = ~(shapely.dwithin(places, lines[0], width_m / 4) | shapely.crosses(lines, lines[0]))
        lines, places = lines[1:][clear[1:]], places[1:][clear[1:]]
