"""Takes a section and the longitudinals that cross it, and gives the notch for each."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.arrays import unit
from garboard.geometry.frames.section import Section
from garboard.geometry.hull import Hull
from garboard.geometry.plates.outlines import rings_of, sharp_corners

_SAME_M = 0.005  # two spans that end so near each other at a frame are one longitudinal
_SAME_SIZE_M = 5e-4  # and the notches for them differ by less than this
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


def along_line(hull: Hull, name: str, width_m: float, depth_m: float) -> Iterator[Longitudinal]:
    """A longitudinal of this size on the hull's "keel", on each "chine", or on each "sheer"."""
    kinds = {"keel": ("fairbody", "stem"), "chine": ("chine", "knuckle"), "sheer": ("sheer",)}
    for line in hull.parts.lines:
        points = line.points_m
        if line.sharp_x_m is not None:
            aft, fore = line.sharp_x_m
            points = points[(points[:, 0] >= aft) & (points[:, 0] <= fore)]
        if line.kind in kinds[name] and len(points) > 1:
            yield Longitudinal(points, width_m, depth_m, name)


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
    for member in sorted(longitudinals, key=lambda each: -each.width_m * each.depth_m):
        if (crossing := _crossing(member.line_m, section.x_m)) is None:
            continue
        root, slope = crossing
        root = _in_corner(section.drawn, root) if member.follows else root
        # A gunwale is laid out on the sheer itself, where half of it would stand above the boat.
        edges = section.open_edges
        on_edge = (np.linalg.norm(edges - root, axis=1) < member.width_m / 2).any()
        clamp = member.follows == "sheer" or (on_edge and not member.follows)
        seat = root - (0, member.width_m / 2) if clamp else root
        at = section.on_edge(seat)
        inward = _inward(section, at, 0.0) if clamp else _inward(section, root, member.width_m / 2)
        along = np.array([inward[1], -inward[0]])
        along *= -1 if along[1] < 0 else 1
        # A member that crosses aslant shows a larger section to the frame.
        slant = np.minimum(np.hypot(1, [slope @ along, slope @ inward]), _MOST_SLANT)
        width, depth = slant * (member.width_m, member.depth_m) + (2 * clearance_m, clearance_m)
        if clamp:  # it lies against the side, with its top at the inner corner of the sheer
            top = _in_corner(section.inside, section.on_edge(root))
            at = at + along * ((top - at) @ along - width / 2 + clearance_m)
        web_m = float(depths(at[None])[0]) if depths else np.inf
        if halved := bool(depth > _DEEPEST * web_m):
            depth = web_m / 2
        if any(_holds(other, at, width, depth) for other in found):
            continue
        # It starts outside the frame's edge, so that it is open however the skin curves. At an
        # open sheer it is open at the top too, and leaves no horn.
        upper = 1.5 if clamp and on_edge else 0.5
        corners = [(-0.5, -width), (upper, -width), (upper, depth), (-0.5, depth)]
        shape = shapely.Polygon([at + u * width * along + v * inward for u, v in corners])
        found.append(Notch(at, float(width), float(depth), shape, halved))
    return found


def _holds(notch: Notch, at_m: np.ndarray, width_m: float, depth_m: float) -> bool:
    """Whether a notch already makes room for one of this place and size."""
    fits = width_m < notch.width_m + _SAME_SIZE_M and depth_m < notch.depth_m + _SAME_SIZE_M
    return fits and math.dist(at_m, notch.at_m) < _SAME_M


def _crossing(line: np.ndarray, x_m: float) -> tuple[np.ndarray, np.ndarray] | None:
    """The (y, z) at which a line crosses a station, and their rates of change with x."""
    stations = line[:, 0].tolist()
    if not min(stations) - _REACH_M <= x_m <= max(stations) + _REACH_M:
        return None
    tail, head = line[:-1], line[1:]
    aft, fore = np.sort([tail[:, 0], head[:, 0]], axis=0)
    miss = np.where(fore - aft > 1e-9, np.maximum(aft - x_m, x_m - fore), np.inf)
    index = miss.argmin()
    if miss[index] > _REACH_M:
        return None
    slope = (head[index] - tail[index])[1:] / (head[index] - tail[index])[0]
    return tail[index, 1:] + slope * (x_m - tail[index, 0]), slope


def _in_corner(shape: Any, point: np.ndarray) -> np.ndarray:
    """The nearest corner of a shape, if one is near: a traced line only passes close to it."""
    for ring in rings_of(shapely.get_parts(shape.simplify(1e-4))):
        sharp = sharp_corners(ring, _LEAST_CORNER_RAD)
        apart = np.linalg.norm(sharp - point, axis=1)
        if len(sharp) and apart.min() < _CORNER_SEARCH * np.ptp(ring, axis=0).max():
            return sharp[apart.argmin()]
    return point


def _inward(section: Section, point: np.ndarray, reach_m: float) -> np.ndarray:
    """Square to the section, over `reach_m` to each side of a point; at a corner, halving it."""
    tails, heads = section.segments.transpose(1, 0, 2) @ (1, 1j)
    lengths = np.abs(heads - tails)
    ways = (heads - tails) / lengths
    feet = tails + ways * ((complex(*point) - tails) / ways).real.clip(0, lengths)
    # The foot of the point on the section, in the axes of each segment.
    foot = (feet[np.abs(feet - complex(*point)).argmin()] - tails) / ways
    half = np.sqrt((max(reach_m, _REACH_M) ** 2 - foot.imag**2).clip(0))
    within = (foot.real + half).clip(0, lengths) - (foot.real - half).clip(0, lengths)
    within *= np.where(section.is_skin, 1, 1e-6)  # nothing stands on the lid of an open deck
    return -unit(within @ unit(section.normals[:, 1:]))
