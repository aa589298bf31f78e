"""Bulwarks: sides that stand above the deck, and so float nothing.

They are drawn in two ways. The sides may be one open surface with a deck inside it, or a closed
solid may have a thin wall round its deck. Either way the deck's height is found on a grid of rays,
and the hull is cut down to it.
"""

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.repair.bodies import combine
from garboard.geometry.repair.lids import DECK_LID
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.rays import cast_rays, ray_places
from garboard.geometry.repair.triangle_set import TriangleSet, volume_below

_RAYS = 96
_LEVEL = 0.7  # of the normal: a deck slopes by under 45°
# Of the volume up to the rail. A deck has more than this under it, and the sole of an open boat
# less.
_UNDER_A_DECK = 0.5
_SOLID_BELOW, _SOLID_UNDER = 0.5, 0.4  # for a solid: of its material, and of the volume to the rail
_DECKED = 0.6  # of the plan, or for a solid of the length: thwarts and a foredeck cover less
_PART_DECKED = 0.4  # of the plan: so much deck below the sheer is worth a question
_LEAST_HEIGHT = 0.04  # of the depth: a lower wall is a toe rail, or a deck that was not joined
_THICKEST_WALL = 0.06  # of the beam: a wider one is a side deck round a cockpit
_CAMBER = 0.05  # of the beam: how far a deck's crown stands above its edge, at most
_CLEAR_OF_DECK = 1e-3  # of the depth: a cut in the very plane of a deck leaves slivers


def cut_bulwarks(
    hull: TriangleSet, loose: list[TriangleSet], log: RepairLog
) -> tuple[TriangleSet, TriangleSet | None]:
    """The hull cut down to its deck, and the bulwarks; None if it has none.

    `loose` are the open surfaces in and about the hull, among which its deck may be.
    """
    is_lid = log.of_faces(hull, "name") == DECK_LID
    found = _loose_deck(hull, is_lid, loose, log) if is_lid.any() else _sunken_deck(hull)
    if found is None:
        return hull, None
    cutter = _cutter(hull, *found, log)
    above = combine(hull, cutter, "Intersect")
    above = above.take(~np.isin(above.face, cutter.face) & ~log.added(above))
    if (
        not len(above)
        or above.areas @ log.has_role(above, ["shell", "recess"]) > above.areas.sum() / 2
    ):
        return hull, None
    log.repairs.append("Closed the hull at its deck. The bulwarks above that float nothing.")
    bulwarks = log.with_role(above, "bulwark", "shape", ~log.has_role(above, ["bulwark"]))
    # Only the cutter's own lids are openings: the first was laid before the deck was known.
    hull = hull.on_faces(np.where(is_lid, cutter.face[-1], hull.face))
    return combine(hull, cutter, "Subtract"), bulwarks


def is_deck(sheet: TriangleSet, hull: TriangleSet) -> bool:
    """Whether a loose surface is one of those that the hull was cut down to."""
    level = sheet.areas @ (np.abs(sheet.normals[:, 2]) > _LEVEL) > _DECKED * sheet.areas.sum()
    top = hull.bounds[1] + [0, 0, _LEAST_HEIGHT * hull.extent[2]]
    return bool(level and (hull.bounds[0] < sheet.middle).all() and (sheet.middle < top).all())


def _nearest(heights: np.ndarray) -> np.ndarray:
    """With each gap filled from the nearest height, and rather from abeam than from ahead."""
    index = scipy.ndimage.distance_transform_edt(np.isnan(heights), (10, 1), False, True)
    return np.asarray(heights[tuple(index)])


def _loose_deck(
    hull: TriangleSet, is_lid: np.ndarray, loose: list[TriangleSet], log: RepairLog
) -> tuple[np.ndarray, np.ndarray] | None:
    """The heights of a deck inside an open hull, and where it has openings."""
    level = [sheet.take(np.abs(sheet.normals[:, 2]) > _LEVEL) for sheet in loose]
    if not (level := [sheet for sheet in level if len(sheet)]):
        return None
    decks, hits = TriangleSet.join(level), cast_rays(hull, 2, _RAYS)
    floor = hits.grid(hits.first, hits.at[hits.first, 2])
    last = hits.last[is_lid[hits.triangle[hits.last]]]
    rail = hits.grid(last, hits.at[last, 2])
    on_deck, clear = cast_rays(decks, 2, _RAYS, hull.bounds), _LEAST_HEIGHT * hull.extent[2]
    z, ray = on_deck.at[:, 2], on_deck.ray
    within = np.flatnonzero((z < rail.ravel()[ray] + clear) & (z > floor.ravel()[ray]))
    deck = on_deck.grid(within, z[within])  # the highest on each ray is written last
    covered = ~np.isnan(deck)
    if not covered.any():
        return None
    share = covered.sum() / len(last)
    if (deck - floor)[covered].sum() < _UNDER_A_DECK * (rail - floor)[covered].sum():
        return None
    if share < _DECKED:
        if share > _PART_DECKED:
            log.warnings.append(
                f"a deck ({log.names(decks)}) lies below the open sheer, and the hull counts as "
                "buoyant up to that sheer. If the sides above it are bulwarks, give them that "
                "role under [hull.parts]."
            )
        return None
    # A deck at the very sheer must still take the place of the lid.
    heights = _nearest(np.minimum(deck, rail - _CLEAR_OF_DECK * hull.extent[2]))
    is_open = ~covered & ~np.isnan(rail) & (floor < heights - clear)
    return heights, scipy.ndimage.binary_opening(is_open, np.ones((3, 3)))


def _sunken_deck(hull: TriangleSet) -> tuple[np.ndarray, np.ndarray] | None:
    """The heights of a closed hull's deck within a thin wall. What stands on it is spared."""
    (_, _, bottom), (_, beam, depth) = hull.bounds[0], hull.extent
    abeam = cast_rays(hull, 1, _RAYS)
    first, last = (ends[abeam.last - abeam.first >= 3] for ends in (abeam.first, abeam.last))
    y = abeam.at[:, 1]
    walled = first[
        np.maximum(y[first + 1] - y[first], y[last] - y[last - 1]) < _THICKEST_WALL * beam
    ]
    # Such a ray crosses the boat from side to side, as one through a pair of fins does not.
    widths = abeam.grid(abeam.first, y[abeam.last] - y[abeam.first])
    heights = abeam.grid(walled, abeam.at[walled, 2])
    heights[~(widths > _DECKED * np.fmax.reduce(widths, axis=0))] = np.nan
    # A wall runs down from its rail, with small ports at most. Lower down, a ray may graze a pair
    # of tubes.
    is_wall = ~np.isnan(heights[::-1])
    missed = np.cumsum(np.maximum.accumulate(is_wall) & ~is_wall, axis=0)[::-1]
    heights[missed > _RAYS // 8] = np.nan
    foot, rail = np.fmin.reduce(heights, axis=0), np.fmax.reduce(heights, axis=0)
    has_wall = rail - foot > _LEAST_HEIGHT * depth
    if has_wall.mean() < _DECKED:
        return None
    z = ray_places(hull.bounds[:, 2], _RAYS, 0)[:, None]
    under, whole = (np.nansum(widths * (z < top)) for top in (foot, rail))
    is_solid = volume_below(hull, float(np.nanmedian(foot[has_wall]))) > _SOLID_BELOW * hull.volume
    if not is_solid or under < _SOLID_UNDER * whole:
        return None
    down = cast_rays(hull, 2, _RAYS)
    top = down.grid(down.last, down.at[down.last, 2])
    reach = np.minimum(foot + _CAMBER * beam, (foot + rail) / 2)
    is_deck = has_wall[:, None] & (top < reach[:, None]) & (top > foot[:, None] - _CAMBER * beam)
    is_deck &= down.grid(down.last, hull.normals[down.triangle[down.last], 2]) > _LEVEL
    if is_deck.sum() < _PART_DECKED * len(down.last):
        return None
    # A wall lies at the edge of the plan. Anything else that is high stands on the deck.
    wall_rays = round(_THICKEST_WALL * _RAYS)
    inboard = scipy.ndimage.binary_erosion(~np.isnan(top), iterations=wall_rays)
    spared = scipy.ndimage.binary_dilation(inboard & (top >= reach[:, None]), iterations=2)
    spared |= ~scipy.ndimage.binary_dilation(has_wall, iterations=wall_rays)[:, None]
    deck = _nearest(np.where(is_deck, top, np.nan)) + _CLEAR_OF_DECK * depth
    return np.where(spared, bottom + 1.5 * depth, deck), np.zeros_like(spared)


def _cutter(
    hull: TriangleSet, heights: np.ndarray, is_open: np.ndarray, log: RepairLog
) -> TriangleSet:
    """A solid over the whole hull, whose underside is at these heights."""
    low, high = hull.bounds + np.outer([-1, 1], hull.extent)
    x, y = (np.r_[low[k], ray_places(hull.bounds[:, k], _RAYS, k), high[k]] for k in (0, 1))
    grid = np.stack(np.broadcast_arrays(x[:, None], y, np.pad(heights, 1, "edge")), axis=-1)
    index = np.arange(len(x) * len(y)).reshape(len(x), len(y))
    a, b, c, d = (
        each.ravel() for each in (index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1])
    )
    rim = np.r_[index[0, :-1], index[:-1, -1], index[-1, :0:-1], index[:0:-1, 0]]
    # The top is a pyramid, far above everything.
    apex = [*hull.bounds.mean(axis=0)[:2], high[2] + 3 * hull.extent[2]]
    top = np.c_[np.roll(rim, -1), rim, np.full(len(rim), index.size)]
    deck = log.add(Face("deck", role="deck", found_by="shape"))
    lid = log.add(Face(DECK_LID, lid=True))
    corners = np.pad(is_open, 1).ravel()
    faces = np.where(corners[a] & corners[c], lid, deck)
    return TriangleSet.of(
        np.vstack([grid.reshape(-1, 3), apex]),
        np.vstack([np.c_[a, b, c], np.c_[a, c, d], top]),
        np.r_[faces, faces, np.full(len(top), deck)],
    )
