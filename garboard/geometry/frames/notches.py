"""Takes a section and the longitudinals that cross it, and gives the notch for each."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.arrays import unit
from garboard.geometry.frames.section import Section
from garboard.geometry.frames.spec import NotchSpec
from garboard.geometry.hull import Hull

_SAME_M = 0.005  # two spans that end so near each other at a frame are one longitudinal
_REACH_M = 0.002  # a span that ends so near a station reaches it
_CORNER_SEARCH = 0.03  # of the section's size: how far a traced line may be from its true corner
_LEAST_CORNER_RAD = np.radians(10)
_MOST_SLANT = 3.0  # a member that crosses more obliquely lies along the frame, and ends at it
_DEEPEST = 0.9  # of a ring frame's depth: a deeper notch would sever it

# From (y, z) points on a ring frame's edge, to its depth at each in metres.
Depths = Callable[[np.ndarray], np.ndarray]


class Longitudinal(NamedTuple):
    """A member's root on the hull, (n, 3), and the rectangle that its section fits in.

    One that `follows` the "keel", a "chine" or the "sheer" is moved into that corner.
    """

    line_m: np.ndarray
    width_m: float
    depth_m: float
    follows: str = ""


class Notch(NamedTuple):
    """A notch's (y, z) at the skin, its size in the frame's plane, and its shapely `shape`.

    If it is `halved`, it goes half through the frame, and the longitudinal must be notched too.
    """

    at_m: np.ndarray
    width_m: float
    depth_m: float
    shape: Any
    halved: bool


def along_lines(hull: Hull, notches: Sequence[NotchSpec]) -> Iterator[Longitudinal]:
    """A longitudinal on each of the hull's lines that the `notches` name."""
    kinds = {"keel": ("fairbody", "stem"), "chine": ("chine", "knuckle"), "sheer": ("sheer",)}
    for notch in notches:
        for line in hull.parts.lines:
            points = line.points_m
            if line.sharp_x_m is not None:
                points = points[
                    (points[:, 0] >= line.sharp_x_m[0]) & (points[:, 0] <= line.sharp_x_m[1])
                ]
            if line.kind in kinds[notch.line] and len(points) > 1:
                yield Longitudinal(points, notch.width_mm / 1000, notch.depth_mm / 1000, notch.line)


def cut_notches(
    section: Section,
    longitudinals: Sequence[Longitudinal],
    clearance_m: float,
    depths: Depths | None,
) -> list[Notch]:
    """A notch, square to the skin, for each longitudinal that crosses the section.

    `depths` are those of a ring frame, or None for a solid part.
    """
    found: list[Notch] = []
    if section.inside.is_empty:
        return found
    edge = section.inside.boundary
    for member in sorted(longitudinals, key=lambda each: -each.width_m * each.depth_m):
        if (crossing := _crossing(member.line_m, section.x_m)) is None:
            continue
        root, slope = crossing
        root = _in_corner(section, root) if member.follows else root
        at = shapely.get_coordinates(shapely.shortest_line(edge, shapely.Point(root)))[0]
        inward = _inward(section, root, member.width_m / 2)
        if member.follows == "sheer":  # a clamp lies against the side, under the deck's edge
            below = root - (0, member.width_m / 2)
            at = shapely.get_coordinates(shapely.shortest_line(edge, shapely.Point(below)))[0]
            inward = _inward(section, at, 0.0)
        along = np.array([inward[1], -inward[0]])
        if member.follows == "sheer":
            at = at + along * ((root - at) @ along - np.sign(along[1]) * member.width_m / 2)
        if any(np.linalg.norm(at - other.at_m) < _SAME_M for other in found):
            continue
        # A member that crosses aslant shows a larger section to the frame.
        slant = np.minimum(np.hypot(1, [slope @ along, slope @ inward]), _MOST_SLANT)
        width, depth = slant * (member.width_m, member.depth_m) + (2 * clearance_m, clearance_m)
        web_m = float(depths(at[None])[0]) if depths else np.inf
        if halved := bool(depth > _DEEPEST * web_m):
            depth = web_m / 2
        # It starts outside the frame's edge, so that it is open however the skin curves.
        corners = [(-0.5, -width), (0.5, -width), (0.5, depth), (-0.5, depth)]
        shape = shapely.Polygon([at + u * width * along + v * inward for u, v in corners])
        found.append(Notch(at, float(width), float(depth), shape, halved))
    return found


def _crossing(line: np.ndarray, x_m: float) -> tuple[np.ndarray, np.ndarray] | None:
    """The (y, z) at which a line crosses a station, and their rates of change with x."""
    tail, head = line[:-1], line[1:]
    aft, fore = np.sort([tail[:, 0], head[:, 0]], axis=0)
    miss = np.where(fore - aft > 1e-9, np.maximum(aft - x_m, x_m - fore), np.inf)
    index = miss.argmin()
    if miss[index] > _REACH_M:
        return None
    slope = (head[index] - tail[index])[1:] / (head[index] - tail[index])[0]
    return tail[index, 1:] + slope * (x_m - tail[index, 0]), slope


def _in_corner(section: Section, point: np.ndarray) -> np.ndarray:
    """The nearest corner of the section, if one is near: a traced line only passes close to it."""
    for ring in shapely.get_rings(shapely.get_parts(section.drawn.simplify(1e-4))):
        corners = shapely.get_coordinates(ring)[:-1]
        steps = (np.roll(corners, -1, axis=0) - corners) @ (1, 1j)
        sharp = corners[np.abs(np.angle(steps / np.roll(steps, 1))) > _LEAST_CORNER_RAD]
        apart = np.linalg.norm(sharp - point, axis=1)
        if len(sharp) and apart.min() < _CORNER_SEARCH * np.ptp(corners, axis=0).max():
            return sharp[apart.argmin()]
    return point


def _inward(section: Section, point: np.ndarray, reach_m: float) -> np.ndarray:
    """Square to the section, over `reach_m` to each side of a point; at a corner, halving it."""
    lines = shapely.linestrings(section.segments)
    foot = shapely.shortest_line(lines[section.nearest(point[None])[0]], shapely.Point(point))
    disc = shapely.get_point(foot, 0).buffer(max(reach_m, _REACH_M))
    lengths = shapely.length(shapely.intersection(lines, disc))
    lengths *= np.where(section.is_skin, 1, 1e-6)  # nothing stands on the lid of an open deck
    return -unit(lengths @ unit(section.normals[:, 1:]))
