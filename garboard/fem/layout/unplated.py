"""The skin that is in no panel, and where it is.

Lids and recesses that were not plated are listed as they are. The rest is found without trusting
the cutting: points are spread over the skin, and each must lie on some panel.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from garboard.core.libraries import scipy
from garboard.fem.layout.lids import Lid
from garboard.fem.layout.skin import Skin
from garboard.fem.layout.spec import LayoutSpec
from garboard.geometry.arrays import connected_groups, dot, unit
from garboard.geometry.hull import Hull
from garboard.geometry.parts.roles import PLATED
from garboard.geometry.repair.triangle_set import TriangleSet

LEAST_SHARE = 0.002  # of the skin, or 0.15 m² on a 10 m boat: less is a stem face or a sliver
# A panel is cut at seven stations, so its outline cuts the corner of a stem that is nearly plumb.
_SLIVER_WIDTH, _SLIVER_SHARE = 0.015, 0.01  # of the hull's length, and of its skin
_SAMPLES = 5000  # so that ten fall on the least piece
_PLASTIC = 1.324717957244746  # its powers spread points evenly over a square (the R2 sequence)
_TYPE_IT = "type its panels under [[panels]] and box it in structure.typed_regions"


@dataclass(frozen=True)
class Unplated:
    """A piece of skin that is in no panel.

    `at_m` is a point on it, in the hull's axes. On a symmetric hull, `area_m2` is of both sides.
    `reason` gives the cause and the cure, in whole sentences.
    """

    zone: str
    area_m2: float
    at_m: tuple[float, float, float]
    reason: str

    @classmethod
    def of(cls, zone: str, points: np.ndarray, areas: np.ndarray, reason: str) -> Unplated:
        """The piece made of these `areas`, placed at that of its `points` nearest to its middle."""
        middle = np.average(points, axis=0, weights=areas + 1e-300)
        x, y, z = points[np.linalg.norm(points - middle, axis=1).argmin()].tolist()
        return cls(zone, float(areas.sum()), (x, y, z), reason)


def no_laminate(zone: str) -> str:
    """The reason for a zone that [structure] leaves out."""
    return f"It has no laminate. Add {zone} = {{ laminate = ... }} to [structure]."


def unplated_parts(
    hull: Hull, surface: TriangleSet, lids: Sequence[Lid], spec: LayoutSpec
) -> Iterator[Unplated]:
    """These `lids`, which were not plated, and the plated parts that are outside the canoe body."""
    least_m2, recesses = LEAST_SHARE * surface.areas.sum(), np.empty((0, 3))
    if outfit := hull.parts.outfit:
        outside = TriangleSet.of(outfit.mesh.vertices, outfit.mesh.triangles)
        drawn = ~np.array([part.lid for part in hull.parts.listed])[outfit.part]
        for role in PLATED:
            among = hull.parts.with_role([role])[outfit.part] & drawn
            if not among.any():
                continue
            reason = (
                f"This {role} is no part of the hull that floats, so it was not cut. To check it, "
            )
            if role == "recess":
                recesses = outside.centres[among]
                reason = "This recess was covered on import. Set hull.cockpit_floods = true, or "
            points, areas = spread(outside.take(among))
            for own in _pieces(points, areas, least_m2):
                yield Unplated.of("deck", points[own], areas[own], f"{reason}{_TYPE_IT}.")
    for lid in lids:
        piece = surface.take(lid.triangles)
        low, high = piece.bounds
        covers = ((recesses[:, :2] > low[:2]) & (recesses[:, :2] < high[:2])).all(axis=1).any()
        if lid.zone in spec.open or (lid.hatch and covers) or piece.areas.sum() < least_m2:
            continue
        cure = f'If the boat is open there, add open = ["{lid.zone}"] to [structure].'
        if lid.hatch:
            reason = f"The model's deck has an opening here. Model what closes it, or {_TYPE_IT}."
        else:
            reason = (
                f"The model is open here. To plate it, add {lid.zone} = {{ laminate = ... }} to "
                "[structure]."
            )
        yield Unplated.of(
            lid.zone, *spread(piece), reason if lid.zone == "side" else f"{reason} {cure}"
        )


def gaps(
    skin: Skin, surface: TriangleSet, among: np.ndarray, grids: Sequence[np.ndarray]
) -> Iterator[Unplated]:
    """The pieces of the triangles `among` that lie on none of the panels' `grids`."""
    hull, index = skin.hull, np.flatnonzero(among)
    points, triangles = _samples(surface.take(index))
    triangles = index[triangles]
    if skin.symmetric:
        points[:, 1] = hull.centreline_y_m + np.abs(points[:, 1] - hull.centreline_y_m)
    missed = np.ones(len(points), dtype=bool)
    if grids:
        # A plated lid lies under its panels, by as much as their camber.
        missed = ~_lie_on(points, grids, skin.reach + skin.camber_m * ~hull.is_skin[triangles])
    points, triangles = points[missed], triangles[missed]
    areas = np.full(len(points), surface.areas[index].sum() / _SAMPLES)
    zones = np.select(
        [hull.has_role("transom")[triangles], ~hull.has_role("shell")[triangles]],
        ["transom", "deck"],
        np.where(skin.afloat.heights_m(points) < 0, "bottom", "side"),
    )
    reason = (
        "The section changes too abruptly here for panels to follow it, as at a bulb or a break. "
        f"Put a frame at each end of the change, or {_TYPE_IT}."
    )
    for own in _pieces(points, areas, LEAST_SHARE * surface.areas.sum()):
        if grids and areas[own].sum() < _SLIVER_SHARE * surface.areas.sum():
            within_m = np.full(own.sum(), _SLIVER_WIDTH * hull.length_m)
            if _lie_on(points[own], grids, within_m).all():
                continue
        names, counts = np.unique(zones[own], return_counts=True)
        yield Unplated.of(str(names[counts.argmax()]), points[own], areas[own], reason)


def spread(surface: TriangleSet) -> tuple[np.ndarray, np.ndarray]:
    """A few hundred points spread over a surface, and the area that each stands for."""
    points = _samples(surface, _SAMPLES // 10)[0]
    return points, np.full(len(points), surface.areas.sum() / len(points))


def _samples(surface: TriangleSet, count: int = _SAMPLES) -> tuple[np.ndarray, np.ndarray]:
    """Points of equal area, and the triangle that each is on."""
    steps, running = np.arange(count) + 0.5, surface.areas.cumsum()
    triangles = np.searchsorted(running, steps / count * running[-1])
    shares = steps[:, None] / _PLASTIC ** np.array([1, 2]) % 1
    shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)
    a, b, c = surface.vertices[surface.triangles[triangles].T]
    return a + shares[:, :1] * (b - a) + shares[:, 1:] * (c - a), triangles


def _lie_on(points: np.ndarray, grids: Sequence[np.ndarray], within_m: np.ndarray) -> np.ndarray:
    """Whether each point is so near to some cell of a grid, each cell taken as a parallelogram."""
    a, b, c, d = (
        np.vstack([grid[corner].reshape(-1, 3) for grid in grids])
        for corner in (np.s_[:-1, :-1], np.s_[1:, :-1], np.s_[1:, 1:], np.s_[:-1, 1:])
    )
    middles, halves = (a + b + c + d) / 4, ((b + c - a - d) / 4, (c + d - a - b) / 4)
    sizes = [np.linalg.norm(half, axis=1) for half in halves]

    def is_on(point: np.ndarray, cell: np.ndarray) -> np.ndarray:
        rest, reach = points[point] - middles[cell], [size[cell] for size in sizes]
        axes, moved = [unit(half)[cell] for half in halves], np.zeros((2, len(cell)))
        for k in (0, 1, 0, 1, 0, 1):  # along each side in turn, as a cell may be skewed
            to = np.clip(moved[k] + dot(rest, axes[k]), -reach[k], reach[k])
            rest, moved[k] = rest - (to - moved[k])[..., None] * axes[k], to
        return dot(rest, rest) <= within_m[point] ** 2

    # Most points lie on the cell whose middle is nearest. Only the others are tried on all.
    lies_on = is_on(np.arange(len(points)), scipy.spatial.KDTree(middles).query(points)[1])
    if len(others := np.flatnonzero(~lies_on)):
        tree = scipy.spatial.KDTree(points[others])
        found = tree.query_ball_point(middles, sum(sizes) + within_m.max())
        cell = np.repeat(np.arange(len(middles)), list(map(len, found)))
        point = others[np.fromiter(chain.from_iterable(found), int)]
        lies_on[point[is_on(point, cell)]] = True
    return lies_on


def _pieces(points: np.ndarray, areas: np.ndarray, least_m2: float) -> Iterator[np.ndarray]:
    """Masks of the clusters of points that stand for at least this area."""
    if len(points):
        # At three spacings, the points of one surface join, however unevenly they fell.
        pairs = scipy.spatial.KDTree(points).query_pairs(3 * areas[0] ** 0.5, output_type="ndarray")
        group = connected_groups(len(points), *pairs.T)
        yield from (group == n for n in np.flatnonzero(np.bincount(group, areas) >= least_m2))
