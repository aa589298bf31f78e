"""The points whose immersion matters: openings, the deck edge and the margin line."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from garboard.geometry.hull import Hull
from garboard.geometry.slices import slice_segments
from garboard.hydro.spec import OpeningSpec

MARGIN_M = 0.076
_STATIONS = 61


class NamedPoints(NamedTuple):
    """Points (n, 3). `names[i]` is what point i belongs to."""

    names: list[str]
    at_m: np.ndarray


def opening_points(
    hull: Hull, openings: Iterable[OpeningSpec], with_sheer: bool = True
) -> NamedPoints:
    """The openings that stay open at sea, and the sheer of a hull that has no deck."""
    names, points = [], []
    for opening in openings:
        x, y, z = opening.at_m
        sides = [y, 2 * hull.centreline_y_m - y] if opening.mirrored else [y]
        for side in () if opening.closed else sides:
            names.append(opening.name)
            points.append((x, side, z))
    sheer = hull.open_sheer[: None if with_sheer else 0]
    return NamedPoints(
        names + ["open sheer"] * len(sheer), np.vstack([np.reshape(points, (-1, 3)), sheer])
    )


@lru_cache(maxsize=4)
def deck_edge(hull: Hull) -> np.ndarray:
    """The open sheer; or else, on each side of each station, the top of its outer eighth."""
    if len(hull.open_sheer):
        return hull.open_sheer
    aft, fwd = hull.mesh.bounds[:, 0] + np.array([1e-4, -1e-4]) * hull.length_m
    edge = []
    for x in np.linspace(aft, fwd, _STATIONS):
        points = slice_segments(hull.mesh, (1, 0, 0), x)[0].reshape(-1, 3)
        # A keel or a bulb that outreaches the hull has no deck.
        if len(points) and points[:, 2].max() > hull.mesh.bounds[0, 2] + 0.35 * hull.depth_m:
            edge += edge_points(points)
    return np.array(edge)


def edge_points(section_m: np.ndarray) -> list[np.ndarray]:
    """The deck's edge to port and to starboard, among the points of one station."""
    edge = []
    for side in (1, -1):
        out = side * (section_m[:, 1] - section_m[:, 1].mean())
        outer = np.flatnonzero(out >= 0.875 * out.max())
        # The outermost among equals, and never a point up a cambered deck.
        edge.append(section_m[outer[(section_m[outer, 2] + 0.4 * out[outer]).argmax()]])
    return edge


def margin_line(hull: Hull, level_z_m: float | None = None) -> np.ndarray:
    """Points 76 mm under the deck edge, or at `level_z_m` if that is given."""
    line = deck_edge(hull) - (0, 0, MARGIN_M)
    if level_z_m is not None:
        line[:, 2] = level_z_m
    return line
