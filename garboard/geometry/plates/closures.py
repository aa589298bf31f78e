"""Takes a hull whose deck or transom was not drawn, and gives its skin with plates in their place.

Each opening has had a lid since the hull was read, ruled straight across the boat. A deck keeps
that shape, with any camber added. An end of the hull is plated only where its edge settles the
shape: as a plane, as one arc in plan, or as straight lines across.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from garboard.core.phrases import place
from garboard.errors import assume, warn
from garboard.geometry.hull import Hull
from garboard.geometry.parts.roles import PLATED
from garboard.geometry.plates.split import split_triangles
from garboard.geometry.polygons import flat_cover
from garboard.geometry.repair.sheets import open_loops
from garboard.geometry.repair.triangle_set import TriangleSet

_FITS_M = 0.002  # an edge that keeps so near a plane or an arc lies on it
_ACROSS = 0.01  # the mean sideways part of the normal, on a lid that is ruled straight across
_BEAMS = 49  # along a crowned deck, besides one at each point of its sheer
_SAME_STATION_M = 1e-4
_STRIPS = 32  # across a crown: their chords are short of its arc by under 0.01 mm in a metre


class Closure(NamedTuple):
    """A lid to plate: the "deck", "transom" or "bow", and its `triangles` in the canoe body.

    `camber_m` is its crown where it is widest; None if none was given.
    """

    zone: str
    triangles: np.ndarray
    camber_m: float | None = None


def closed_skin(body: Hull, closures: Sequence[Closure]) -> TriangleSet:
    """The skin to plate. Each triangle's `face` is the triangle of the `body` that it stands for.

    A deck is laid on the sheer, and shares no vertex with the rest.
    """
    skin = whole = _whole(body)
    plated = body.has_role(*PLATED) & body.is_skin
    decks = [each for each in closures if each.zone == "deck"]
    stern = None
    for end in (each for each in closures if each.zone != "deck"):
        # Where a flat bottom ends in an arc, the lid has a level piece that passes for a deck.
        floors = [deck for deck in decks if _is_floor(whole, deck, end)]
        decks = [deck for deck in decks if not any(deck is floor for floor in floors)]
        own = np.concatenate([end.triangles, *(floor.triangles for floor in floors)])
        if (arc := _end_shape(whole.take(own), end)) is not None:
            plated[own] = True
            crown = _curvature(whole, decks)
            skin = _shaped_end(skin, own, arc, crown) if arc.any() or crown else skin
            stern = arc if arc.any() and end.zone == "transom" else stern
    if decks:
        camber = "" if decks[0].camber_m else ", with no camber (structure.deck.camber_mm)"
        assume(
            f"The deck was not drawn. Its plate lies on the sheer, from side to side{camber}. For "
            'an open boat, pass --open-deck or set structure.open = ["deck"].'
        )
    return TriangleSet.join([skin.take(plated[skin.face]), *crowned_decks(body, decks, stern)])


def crowned_decks(
    body: Hull, closures: Sequence[Closure], stern: np.ndarray | None = None
) -> list[TriangleSet]:
    """Each deck of the `closures`. All its beams are cut from one parabolic mould.

    `stern` gives the arc of a curved transom, to which the deck is carried aft.
    """
    whole, decks = _whole(body), [each for each in closures if each.zone == "deck"]
    lids, curvature = [whole.take(each.triangles) for each in decks], _curvature(whole, decks)
    if not curvature and stern is None:
        return lids
    return [_crowned(lid, curvature, stern) for lid in lids]


def _crowned(lid: TriangleSet, curvature: float, stern: np.ndarray | None) -> TriangleSet:
    """A grid of beams from sheer to sheer, in place of the lid's own few triangles."""
    tails, heads = lid.vertices[lid.ends(lid.open_edges).T]
    aft, fore = lid.bounds[:, 0]
    runs = np.abs(heads - tails)
    along = runs[:, 0] > _SAME_STATION_M
    breaks = tails[~along & (runs[:, 2] > np.maximum(runs[:, 1], _FITS_M)), 0]
    x = np.r_[tails[:, 0], np.linspace(aft, fore, _BEAMS), breaks - _FITS_M, breaks + _FITS_M]
    x = np.unique(x.clip(aft, fore))
    x = x[np.r_[True, np.diff(x) > _SAME_STATION_M]]
    tails, steps = tails[along], (heads - tails)[along]
    beyond = np.abs(x[:, None] - (tails + steps / 2)[:, 0]) - np.abs(steps[:, 0]) / 2
    share = ((x[:, None] - tails[:, 0]) / steps[:, 0]).clip(0, 1)
    sheer = tails + share[..., None] * steps
    # The rim runs forward on one side of the boat, and aft on the other.
    left, right = (
        sheer[np.arange(len(x)), np.where(side, beyond, np.inf).argmin(axis=1)]
        for side in (steps[:, 0] > 0, steps[:, 0] < 0)
    )
    across, breadths = np.linspace(0, 1, _STRIPS + 1), (right - left)[:, 1]
    points = left[:, None] + across[:, None] * (right - left)[:, None]
    points[..., 2] += curvature * np.outer(breadths**2, across * (1 - across))
    if stern is not None:
        bulge = (_arc_terms(points[0]) @ stern - points[0, :, 0])[1:-1]
        # A hollow transom reaches forward of the first beams, which are drawn up to it.
        points[:, 1:-1, 0] += np.outer(
            x == aft if bulge.mean() < 0 else (fore - x) / (fore - aft), bulge
        )
    number = np.arange(points.size // 3).reshape(len(x), -1)
    pointed = breadths < _SAME_STATION_M
    a, b, c, d = number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]
    triangles = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3)
    grid = TriangleSet.of(points.reshape(-1, 3), triangles, np.resize(lid.face, len(triangles)))
    return grid.merged(np.where(pointed[:, None], number[:, :1], number).ravel())


def _whole(body: Hull) -> TriangleSet:
    mesh = body.mesh
    return TriangleSet.of(mesh.vertices, mesh.triangles, np.arange(len(mesh.triangles)))


def _curvature(whole: TriangleSet, decks: Sequence[Closure]) -> float:
    """A deck's crown, over the square of its half-breadth."""
    if not decks or not decks[0].camber_m:
        return 0.0
    own = np.concatenate([deck.triangles for deck in decks])
    breadth = np.ptp(whole.vertices[whole.triangles[own], 1], axis=1).max()
    return float(4 * decks[0].camber_m / breadth**2)


def _is_floor(whole: TriangleSet, deck: Closure, end: Closure) -> bool:
    own, ends = whole.triangles[deck.triangles], whole.triangles[end.triangles]
    lower = whole.vertices[own, 2].max() < whole.vertices[ends, 2].max() - _FITS_M
    smaller = whole.areas[deck.triangles].sum() < whole.areas[end.triangles].sum()
    return bool(lower and smaller and np.isin(own, ends).any())


def _arc_terms(points: np.ndarray) -> np.ndarray:
    """A raked end that is one arc in plan has an x that is a sum of these terms."""
    _, y, z = points.T
    return np.c_[np.ones(len(points)), y, z, y**2]


def _end_shape(lid: TriangleSet, end: Closure) -> np.ndarray | None:
    """The factors of `_arc_terms`: zeros if the lid will do as it is, and None if nothing will."""
    points, lacks = lid.vertices - lid.middle, f"The {end.zone} was not drawn"
    off_plane = points @ np.linalg.eigh(points.T @ points)[1][:, 0]
    arc = np.linalg.lstsq(_arc_terms(lid.vertices), lid.vertices[:, 0])[0]
    off_arc = lid.vertices[:, 0] - _arc_terms(lid.vertices) @ arc
    if np.ptp(off_plane) <= _FITS_M and end.camber_m:
        warn(
            f"{lacks}, and has no plate: the shell ends in a plane near {place(lid.middle)}, so "
            "one with camber would not meet it. Draw it, or remove "
            f"structure.{end.zone}.camber_mm."
        )
        return None
    if np.ptp(off_plane) <= _FITS_M:
        shape, arc = "flat", 0 * arc
    elif np.ptp(off_arc) <= _FITS_M and len(open_loops(lid)) == 1:
        shape = f"bent to the radius of the shell's edge, {0.5 / abs(arc[3]):.2f} m"
    elif np.abs(lid.area_vectors[:, 1]).sum() <= _ACROSS * lid.areas.sum():
        shape, arc = "ruled straight across the boat", 0 * arc
    else:
        warn(
            f"{lacks}, and has no plate: its edge does not settle its shape, being "
            f"{1000 * np.abs(off_arc).max():.0f} mm off a plane or an arc "
            f"near {place(lid.vertices[np.abs(off_arc).argmax()])}. Draw it."
        )
        return None
    if_open = ' If it is open, set structure.open = ["transom"].' * (end.zone == "transom")
    assume(f"{lacks}. Its plate is {shape}.{if_open}")
    return arc


def _shaped_end(skin: TriangleSet, own: np.ndarray, arc: np.ndarray, crown: float) -> TriangleSet:
    """With the lid of the faces `own` bent to its `arc`, and its top edge raised to the deck's."""
    is_lid = np.isin(skin.face, own)
    if arc.any():  # covered afresh, as it is seen from astern
        lid = TriangleSet.of(skin.vertices, skin.triangles[is_lid])
        cover = flat_cover(skin.vertices * [0, 1, 1], [lid.tails[open_loops(lid)[0]]])
        rest = TriangleSet.of(skin.vertices, skin.triangles[~is_lid], skin.face[~is_lid])
        skin = rest.extended(cover, own[0])
    count = len(skin.vertices)
    skin = _in_strips(skin, own)
    is_lid, points = np.isin(skin.face, own), skin.vertices.copy()
    lid = TriangleSet.of(points, skin.triangles[is_lid])
    rim = lid.ends(lid.open_edges)
    # The top edge is all that runs towards the deck: the rest of the rim is the shell's.
    upward = lid.outwards(lid.open_edges)[:, 2] > np.sqrt(0.5)
    free = np.setdiff1d(lid.triangles, rim[~upward])
    if upward.any():
        top = np.unique(rim[upward])
        y, (forward, _, up) = points[top, 1], lid.area_vectors.sum(axis=0)
        rise = crown * (y - y.min()) * (y.max() - y) * (top >= count)
        points[top] += np.outer(rise, [-up / forward, 0, 1])
    if arc.any():
        free = free[free >= count]
        points[free, 0] = _arc_terms(points[free]) @ arc
    return skin.moved(points)


def _in_strips(facets: TriangleSet, faces: np.ndarray) -> TriangleSet:
    """With these faces split along buttocks, so that they have vertices to take a crown."""
    y = facets.vertices[facets.triangles[np.isin(facets.face, faces)], 1]
    for buttock in np.linspace(y.min(), y.max(), _STRIPS + 1)[1:-1]:
        among = np.isin(facets.face, faces)
        facets = split_triangles(facets, facets.vertices[:, 1] - buttock, among)
    return facets
