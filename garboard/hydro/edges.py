"""The points whose immersion matters: openings, the deck edge and the margin line."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from garboard.geometry.hull import Hull
from garboard.geometry.repair.lids import DECK_LID
from garboard.hydro.spec import OpeningSpec

MARGIN_M = 0.076
_MOSTLY_OPEN = 0.5  # of the plan: a smaller gap in a deck is a cockpit or a hatch


class NamedPoints(NamedTuple):
    """Points (n, 3). `names[i]` is what point i belongs to."""

    names: list[str]
    at_m: np.ndarray


def opening_points(
    hull: Hull, openings: Iterable[OpeningSpec], with_sheer: bool = True, closed: bool = False
) -> NamedPoints:
    """The openings that stay open at sea, or the `closed` ones; and any open sheer."""
    names, points = [], []
    for opening in openings:
        x, y, z = opening.at_m
        sides = [y, 2 * hull.centreline_y_m - y] if opening.mirrored else [y]
        for side in sides if opening.closed == closed else ():
            names.append(opening.name)
            points.append((x, side, z))
    sheer = hull.open_sheer[: None if with_sheer else 0]
    return NamedPoints(
        names + ["open sheer"] * len(sheer), np.vstack([np.reshape(points, (-1, 3)), sheer])
    )


def is_undecked(hull: Hull) -> bool:
    """Whether the hull is drawn open over most of its plan, and not just at a cockpit or hatch."""
    if not len(hull.open_sheer):
        return False
    lids = np.array([each.name == DECK_LID for each in hull.surfaces])[hull.surface_index]
    plan = hull.mesh.area_vectors[:, 2].clip(min=0)
    return not 0 < plan[lids].sum() < _MOSTLY_OPEN * plan.sum()


def deck_edge(hull: Hull) -> np.ndarray:
    """Points along the sheer, on both sides."""
    return np.vstack([line.points_m for line in hull.parts.sheers])


def margin_line(hull: Hull, level_z_m: float | None = None) -> np.ndarray:
    """Points 76 mm under the deck edge, or at `level_z_m` if that is given and is not above it."""
    line = deck_edge(hull) - (0, 0, MARGIN_M)
    if level_z_m is not None:
        line[:, 2] = np.minimum(level_z_m, line[:, 2] + MARGIN_M)
    return line
