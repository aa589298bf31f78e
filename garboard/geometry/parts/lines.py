"""The lines of a canoe body: fairbody, stem, sheer and chines; and the sills of its openings."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from garboard.geometry.arrays import unit
from garboard.geometry.girths.flanks import Flanks, hull_numbers
from garboard.geometry.girths.segments import CHINE_DEG, GirthSegment, nearest_corner
from garboard.geometry.mesh import Mesh
from garboard.geometry.parts.model import Demihull, Line, Sill
from garboard.geometry.parts.roles import beyond_the_sheer
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.geometry.slices import slice_segments

_SHEER_STATIONS = 101
_INBOARD = 0.9  # of the half-breadths before and after: a narrower point is not on the sheer
_CHINE_STATIONS = 26
_CHINE_SEEDS = (10, 3, 19)  # stations: the main chine is that at the first, 0.4 of the length
_MOST_FOLDS = 6  # on one side: with more, it is a coarse mesh of a round bilge
_HIGHEST_CHINE = 0.65  # of the flank's height: a higher fold is a knuckle in the topsides
_TANGENT = 0.7  # a chine is where a line at 55° to the horizontal touches the section
_NEAR_TANGENT = 0.1  # of the half-breadth: a fold further inside that line is not the bilge
_STEM = 0.8  # of the length: the stem starts where the profile is steeper than 1 in 2, beyond this
_LEVEL_LID = 0.9  # of the normal: water pours in over the edge of a lid so flat
_FACES_UP, _ATHWARTSHIPS = 0.6, 0.8  # cosines that pick out the top edge of a transom


def trace_lines(
    canoe: TriangleSet, roles: np.ndarray, demihulls: tuple[Demihull, ...]
) -> tuple[Line, ...]:
    """Every line of a canoe body, whose triangles have these `roles`."""
    on_deck = beyond_the_sheer(roles, canoe.normals[:, 2])
    mesh = Mesh(canoe.vertices, canoe.triangles)
    plating = np.zeros(len(canoe), dtype=np.int8)
    flanks = Flanks(mesh, plating, on_deck, [hull.y_m for hull in demihulls])
    lines = list(_sheers(canoe, on_deck & (roles != "transom")))
    for number, demihull in zip(hull_numbers(len(demihulls)), demihulls, strict=True):
        lines += _profile(mesh, canoe.normals, on_deck, demihull, number)
    stations = np.linspace(*flanks.ends_x_m, _CHINE_STATIONS).tolist()
    cut: dict[int, dict[tuple[int, int], GirthSegment]] = {}

    def flank(index: int, hull: int, side: int) -> GirthSegment | None:
        if index not in cut:
            cut[index] = {(h, s): found for h, s, found in flanks.at(stations[index])}
        return cut[index].get((hull, side))

    for hull in flanks.keels_y_m:
        for side in (1, -1):
            lines += _folds(stations, partial(flank, hull=hull, side=side), hull, side)
    return tuple(lines)


def _sheers(canoe: TriangleSet, on_deck: np.ndarray) -> Iterator[Line]:
    """At each station, the outermost point on the border of the deck."""
    pairs = canoe.paired_edges
    border = pairs[on_deck[pairs[:, 0] // 3] != on_deck[pairs[:, 1] // 3], 0]
    if not len(border):  # a body with no deck at all, such as a wedge on its base
        border = np.flatnonzero(canoe.vertices[canoe.tails, 2] == canoe.bounds[1, 2])
    ends = canoe.vertices[canoe.ends(border)]
    for side in (1, -1):
        points = _outermost(ends, 0, np.array([0, side, 0]))
        # At a break in the deck, its border also runs across the boat.
        out = np.pad(side * (points[:, 1] - canoe.bounds[:, 1].mean()), 1)
        yield Line(
            "sheer",
            points[~(out[1:-1] < _INBOARD * np.minimum(out[:-2], out[2:]) - 1e-9)],
            side=side,
        )


def _profile(
    mesh: Mesh, normals: np.ndarray, on_deck: np.ndarray, hull: Demihull, number: int
) -> Iterator[Line]:
    """The fairbody and the stem, which lie on one hull's own centreplane."""
    segments, cut, _ = slice_segments(mesh, (0, 1, 0), hull.y_m + 1e-4 * hull.beam_m, ~on_deck)
    if not len(segments):
        return
    (aft, fore), (nx, _, nz) = np.sort(segments[..., 0].ravel())[[0, -1]], normals[cut].T
    forward = segments[..., 0].mean(axis=1) > aft + _STEM * (fore - aft)
    is_stem = forward & (2 * nx > np.abs(nz))
    for kind, own, along in (("fairbody", ~is_stem & (nz < 0), 0), ("stem", is_stem, 2)):
        if own.any():  # the lowest at each station, and the foremost at each height
            outward = np.array([1, 0, 0] if along else [0, 0, -1])
            yield Line(kind, _outermost(segments[own], along, outward), number)


def _outermost(ends: np.ndarray, along: int, outward: np.ndarray) -> np.ndarray:
    """At steps along an axis, the point of these segments (n, 2, 3) that lies furthest out."""
    steps = np.unique(ends[..., along])
    if len(steps) > _SHEER_STATIONS:
        steps = np.linspace(steps[0], steps[-1], _SHEER_STATIONS)
    else:  # a hair to each side of a corner, which may be a break in the line
        hair = 1e-7 * np.ptp(steps) * np.array([-1, 1])
        steps = np.unique((steps[:, None] + hair).clip(steps[0], steps[-1]))
    tail, run = ends[:, 0], ends[:, 1] - ends[:, 0]
    share = (steps[:, None] - tail[:, along]) / np.where(run[:, along] == 0, 1e-200, run[:, along])
    crosses = (share >= -1e-9) & (share <= 1 + 1e-9)
    rows, share = np.flatnonzero(crosses.any(axis=1)), share.clip(0, 1)
    edge = np.where(crosses, tail @ outward + share * (run @ outward), -np.inf).argmax(axis=1)[rows]
    return np.asarray(tail[edge] + share[rows, edge, None] * run[edge])


def _folds(
    stations: list[float], flank: Callable[[int], GirthSegment | None], hull: int, side: int
) -> list[Line]:
    """The chine and knuckles of one side of one hull, each followed fore and aft from a seed."""
    lines: list[Line] = []
    for seed in _CHINE_SEEDS:
        if (own := flank(seed)) is None:
            continue
        corners, main = _corners(own)
        for index in sorted(range(len(corners)), key=lambda each: each != main)[:_MOST_FOLDS]:
            apart = [np.hypot(*(line.at(stations[seed]) - corners[index])) for line in lines]
            if min(apart, default=np.inf) > 2 * own.outline.reach and len(lines) < _MOST_FOLDS:
                points, sharp = _followed(stations, flank, seed, corners[index])
                if index == main and seed == _CHINE_SEEDS[0]:
                    lines.append(Line("chine", points, hull, side, points[sharp, 0][[0, -1]]))
                elif sharp.sum() > 2:
                    lines.append(Line("knuckle", points[sharp], hull, side))
    return lines


def _corners(flank: GirthSegment) -> tuple[np.ndarray, int | None]:
    """The (y, z) of each hard corner of a flank, and which of them is the edge of the bottom."""
    outline = flank.outline
    inside, girths = outline.between(flank.start, flank.end)
    hard = np.isin(inside, outline.knuckles(CHINE_DEG)) & (outline.folds_deg[inside] > 0)
    hard &= np.minimum(np.abs(girths - flank.start), np.abs(girths - flank.end)) > 2 * outline.reach
    if not hard.any():
        return np.empty((0, 2)), None
    out, up = np.abs(outline.points[inside] - flank.at(0)).T
    low = up < _HIGHEST_CHINE * (flank.at(1) - flank.at(0))[1]
    prominence = np.where(low, out - _TANGENT * up, -np.inf)
    main = int(prominence[hard].argmax())
    is_chine = (
        low[hard][main] and prominence[hard][main] > prominence.max() - _NEAR_TANGENT * out.max()
    )
    return outline.points[inside[hard]], main if is_chine else None


def _followed(
    stations: list[float], flank: Callable[[int], GirthSegment | None], seed: int, start: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A fold's point at each station, and whether it is sharp there. Faded, it carries on level."""
    points, sharp = np.tile(start, (len(stations), 1)), np.arange(len(stations)) == seed
    for way in (range(seed - 1, -1, -1), range(seed + 1, len(stations))):
        last, step = start, np.zeros(2)
        for index in way:
            own = flank(index)
            corner = nearest_corner(own, last + step) if own else None
            found = last + step if own is None or corner is None else own.outline.at(corner)
            sharp[index], step = corner is not None, step / 2 if corner is None else found - last
            points[index] = last = found
    return np.c_[stations, points], sharp


def open_rims(canoe: TriangleSet, log: RepairLog) -> tuple[np.ndarray, list[Sill]]:
    """Points on the edges over which water would pour in, and the lowest for each opening.

    An open transom is taken as tight, up to its top.
    """
    is_lid = log.of_faces(canoe, "lid")
    pairs = canoe.paired_edges if is_lid.any() else np.empty((0, 2), dtype=np.int64)
    pairs = pairs[is_lid[pairs[:, 0] // 3] != is_lid[pairs[:, 1] // 3]]
    skin, lid = np.where(is_lid[pairs[:, 0] // 3], pairs.T[::-1], pairs.T)
    ends = canoe.ends(skin)
    along = unit(np.diff(canoe.vertices[ends], axis=1)[:, 0])
    pours = (canoe.normals[lid // 3, 2] > _LEVEL_LID) & (
        canoe.areas[lid // 3] > 1e-9 * canoe.areas.sum()
    )
    pours |= (canoe.outwards(skin)[:, 2] > _FACES_UP) & (np.abs(along[:, 1]) > _ATHWARTSHIPS)
    opening, sills = canoe.groups(is_lid)[lid // 3], []
    for number in np.unique(opening[pours]):
        own = pours & (opening == number)
        rim = canoe.vertices[ends[own].ravel()]
        name = log.faces[canoe.face[lid[own][canoe.areas[lid[own] // 3].argmax()] // 3]].name
        sills.append(Sill(name.removesuffix(" lid"), rim[rim[:, 2].argmin()]))
    return canoe.vertices[np.unique(ends[pours])], sills
