"""Takes a section and its notches, and gives the parts to cut there, with their bevels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from garboard.core.libraries import shapely
from garboard.errors import warn
from garboard.geometry.frames.notches import Depths, Notch
from garboard.geometry.frames.section import Section
from garboard.geometry.plates.outlines import pieces_of, rings_of, sharp_corners

_SMALLEST_M2 = 1e-4  # a smaller piece is an offcut
_BEVEL_STEP = 0.15  # of the section's size, between bevels
# Of a step: a bevel is the median over this, and not one facet's.
_BEVEL_SPAN = np.linspace(-0.1, 0.1, 5)
_CORNER_RAD = np.radians(15)


class Bevel(NamedTuple):
    """At a (y, z) on a frame's edge, the angle between the skin and the fore-and-aft line.

    It is positive where the hull narrows going forward, so that the forward face is the smaller.
    `inward` points into the frame.
    """

    at_m: np.ndarray
    angle_deg: float
    inward: np.ndarray


@dataclass(frozen=True, eq=False)
class Frame:
    """One piece of a "frame", "bulkhead" or "mould". `shape` is a shapely polygon in (y, z).

    `skin` holds the lines of the hull as it was drawn there.
    """

    name: str
    kind: str
    x_m: float
    shape: Any
    skin: Any
    notches: tuple[Notch, ...]
    bevels: tuple[Bevel, ...]


def cut_frame(
    name: str,
    kind: str,
    x_m: float,
    section: Section,
    notches: Sequence[Notch],
    depth_m: Depths | None = None,
) -> list[Frame]:
    """The pieces at one station, such as one in each hull of a catamaran; none if there is no room.

    With no `depth_m` the part is solid.
    """
    place = f"{name}, x = {x_m:.3f} m"
    room = _sizeable(section.inside)
    if not _sizeable(section.drawn):
        warn(f"{place}: the hull comes to a point there, so there is no part. Move the station.")
    for whole in _sizeable(section.drawn):
        within = [piece for piece in room if whole.intersects(piece.representative_point())]
        if len(within) != 1:
            gap = shapely.shortest_line(within[0], within[1]) if within else whole
            left = "the part is in pieces" if within else "no part is left"
            y, z = gap.centroid.coords[0]
            warn(
                f"{place}: near y = {y:.2f}, z = {z:.2f} m the skin fills the hull, "
                f"so its offset crosses itself, and {left}. Move the station, or make the hull "
                "solid there."
            )
    shape = shapely.MultiPolygon(room)
    if depth_m is not None and room:
        shape = _ring(section, shape, depth_m)
    whole_pieces = len(_sizeable(shape))
    pieces = _sizeable(
        shape - shapely.union_all([notch.shape for notch in notches] or [shapely.Polygon()])
    )
    if len(pieces) > whole_pieces:
        y, z = max(notches, key=lambda n: len(_sizeable(shape - n.shape)) + n.depth_m).at_m
        warn(
            f"{place}: notches, such as that near y = {y:.2f}, z = {z:.2f} m, cut the {kind} into "
            f"{len(pieces)} pieces. Make it deeper than the longitudinals, or fit it between them."
        )
    bevels = [bevel for piece in room for bevel in _bevels(section, piece)]
    skin = shapely.line_merge(shapely.multilinestrings(section.segments[section.is_skin]))
    pieces.sort(key=lambda piece: (round(-piece.centroid.x, 3), piece.centroid.y))
    return [
        Frame(
            name if len(pieces) == 1 else f"{name}/{number}",
            kind,
            x_m,
            shapely.orient_polygons(piece),
            skin,
            tuple(notch for notch in notches if piece.dwithin(notch.shape, 1e-6)),
            tuple(each for each in bevels if piece.dwithin(shapely.Point(each.at_m), 1e-4)),
        )
        for number, piece in enumerate(pieces, start=1)
    ]


def _sizeable(shape: Any) -> list[Any]:
    return [piece for piece in pieces_of(shape) if piece.area > _SMALLEST_M2]


def _ring(section: Section, room: Any, depth_m: Depths) -> Any:
    """What lies within the frame's depth of the skin. An open deck has no beam."""
    rings = [ring for piece in pieces_of(room.segmentize(0.05)) for ring in rings_of(piece)]
    steps = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    middles = steps.mean(axis=1)
    depths = depth_m(middles) * section.is_skin[section.nearest(middles)]
    bands = [
        shapely.line_merge(shapely.multilinestrings(steps[depths == depth])).buffer(depth)
        for depth in np.unique(depths[depths > 0])
    ]
    return (room & shapely.union_all(bands)).simplify(1e-5) if bands else shapely.Polygon()


def _bevels(section: Section, piece: Any) -> Iterator[Bevel]:
    """Evenly spaced along each stretch of the edge between corners."""
    ring = shapely.orient_polygons(piece).exterior
    points = shapely.get_coordinates(ring.simplify(2e-4))
    step_m = _BEVEL_STEP * np.ptp(points, axis=0).max()
    sharp = sharp_corners(points, _CORNER_RAD)
    corners = np.sort(
        shapely.line_locate_point(ring, shapely.points(sharp if len(sharp) else points[:1]))
    )
    for start, length in zip(
        corners, np.diff(corners, append=corners[0] + ring.length), strict=True
    ):
        count = round(length / step_m + 0.35)
        for middle in (np.arange(count) + 0.5) / max(count, 1):
            girths = (start + length * (middle + _BEVEL_SPAN / count)) % ring.length
            span = shapely.get_coordinates(shapely.line_interpolate_point(ring, girths))
            nearest = section.nearest(span)
            if section.is_skin[nearest].all():
                angle = np.degrees(np.arcsin(np.median(section.normals[nearest, 0])))
                dy, dz = (span[-1] - span[0]) / np.linalg.norm(span[-1] - span[0])
                yield Bevel(span[len(span) // 2], float(angle), np.array([-dz, dy]))
