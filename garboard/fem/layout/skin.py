"""The shell at any station, divided into girth segments: bottom, side, deck and wet deck."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from garboard.fem.afloat import FloatingHull
from garboard.fem.layout.lids import CrownedFlanks
from garboard.geometry.arrays import unit
from garboard.geometry.girths.outline import StationOutline
from garboard.geometry.girths.segments import (
    GirthSegment,
    girth_at_height,
    nearest_corner,
    onward,
)
from garboard.geometry.hull import Hull
from garboard.geometry.parts.model import Line
from garboard.geometry.parts.roles import beyond_the_sheer

_SYMMETRIC = 1e-3  # of the beam: the centres of area and volume are off the centreline by less


class ShellRegion(NamedTuple):
    """A region of the shell, such as the port bottom of the starboard demihull.

    `hull` is 0 on the centreline and positive to port. `side` is of that hull's keel: 1 port, -1
    starboard, and 0 across.
    """

    zone: str
    hull: int
    side: int


class Skin:
    """Cuts stations on demand. `kinds` says of each triangle if it is plating, lid or end face."""

    def __init__(
        self,
        hull: Hull,
        kinds: np.ndarray,
        normal: np.ndarray,
        offset_m: float,
        camber_m: float = 0.0,
    ) -> None:
        """`hull` is a canoe body, afloat with its waterplane at `normal · p = offset_m`.

        `camber_m` is that of a deck which the model leaves open.
        """
        self.hull, self.symmetric, self.camber_m = hull, _is_symmetric(hull), camber_m
        self.afloat = FloatingHull(hull, normal, offset_m)
        self._segments: dict[float, dict[ShellRegion, GirthSegment]] = {}
        parts, mesh = hull.parts, hull.mesh
        roles = np.array([part.role for part in parts.listed])[parts.of_triangle]
        on_deck = beyond_the_sheer(roles, unit(mesh.area_vectors)[:, 2])
        keels_y_m = [each.y_m for each in parts.demihulls]
        self._flanks = CrownedFlanks(mesh, kinds, on_deck, keels_y_m, camber_m)
        self.outlines, self.reach = self._flanks.outlines, self._flanks.reach
        self.keels_y_m = self._flanks.keels_y_m

    def has_chine(self, region: ShellRegion) -> bool:
        """Whether this side of this hull has a hard chine."""
        return self.hull.parts.line("chine", region.hull, region.side) is not None

    def segments(self, x_m: float) -> dict[ShellRegion, GirthSegment]:
        """The plated segment of each region of the shell, at this station."""
        if x_m not in self._segments:
            own = (
                (c, segment)
                for c, segment in self._divide(x_m)
                if not self._is_mirror(c.hull, c.side)
            )
            parts = ((region, segment.plated_part()) for region, segment in own)
            self._segments[x_m] = {region: segment for region, segment in parts if segment}
        return self._segments[x_m]

    def landmarks(self, region: ShellRegion, x_m: float) -> dict[str, float]:
        """Deck and chine heights and deadrise, from the nearest station that has been cut."""
        hull = region.hull if region.side else max(self.keels_y_m)
        outboard = ShellRegion("side", hull, -1 if (hull, region.side) < (0, 0) else 1)
        flank = ShellRegion("bottom", hull, region.side or 1)
        stations = np.array(list(self._segments))
        found = {}
        for station in stations[np.argsort(np.abs(stations - x_m))]:
            if topside := self._segments[station].get(outboard):
                found["deck_height_m"] = self.afloat.height_m(station, topside.at(1)[1])
                if bottom := self._segments[station].get(flank):
                    keel, edge = bottom.at(np.array([0, 1]))
                    run_m, rise_m = np.abs(edge - keel)
                    found["deadrise_deg"] = float(np.degrees(np.arctan2(rise_m, run_m)))
                if self.has_chine(flank):
                    edge = bottom.at(1) if bottom else topside.at(0)
                    found["chine_height_m"] = self.afloat.height_m(station, edge[1])
                break
        return found

    def _is_mirror(self, hull: int, side: int) -> bool:
        """Whether it is to starboard on a symmetric hull, where its twin stands for it."""
        return self.symmetric and (hull, side) < (0, 0)

    def _divide(self, x_m: float) -> Iterator[tuple[ShellRegion, GirthSegment]]:
        tops: dict[StationOutline, list[tuple[int, int, float]]] = {}
        for hull, side, flank in self._flanks.at(x_m):
            if not self._is_mirror(hull, side):
                edge = self._bottom_edge(x_m, flank, self.hull.parts.line("chine", hull, side))
                yield (
                    ShellRegion("bottom", hull, side),
                    GirthSegment(flank.outline, flank.start, edge),
                )
                yield ShellRegion("side", hull, side), GirthSegment(flank.outline, edge, flank.end)
            tops.setdefault(flank.outline, []).append((hull, side, flank.end))
        for outline, found in tops.items():
            found.sort()
            for (left, _, start), (right, _, end) in pairwise(found):
                if left != right:
                    yield ShellRegion("wet_deck", left + right, 0), onward(outline, start, end)
            (left, _, end), (right, _, start) = found[0], found[-1]
            yield ShellRegion("deck", left if left == right else 0, 0), onward(outline, start, end)
        if len(self.keels_y_m) > 1 and not any(hull == 0 for hull in self.keels_y_m):
            yield from self._bridge(x_m, set(tops))

    def _bridge(
        self, x_m: float, hulls: set[StationOutline]
    ) -> Iterator[tuple[ShellRegion, GirthSegment]]:
        """A bridge deck that at this station does not touch the hulls."""
        for outline in self.outlines(x_m):
            if outline not in hulls and outline.underside(self.hull.centreline_y_m) is not None:
                y_m, z_m = outline.points.T
                port = outline.girths[(y_m - 0.02 * z_m).argmax()]
                starboard = outline.girths[(y_m + 0.02 * z_m).argmin()]
                yield ShellRegion("wet_deck", 0, 0), onward(outline, starboard, port)
                yield ShellRegion("deck", 0, 0), onward(outline, port, starboard)
                return

    def _bottom_edge(self, x_m: float, flank: GirthSegment, chine: Line | None) -> float:
        """The girth at the chine, or for a round bilge at the waterline."""
        if chine is None:
            return girth_at_height(flank, self.afloat.z_m(x_m, 0))
        expected = chine.at(x_m)
        corner = nearest_corner(flank, expected)
        return girth_at_height(flank, expected[1]) if corner is None else corner


def _is_symmetric(hull: Hull) -> bool:
    mesh = hull.mesh
    aside = (mesh.vertices[:, 1][mesh.triangles].mean(axis=1) - hull.centreline_y_m) / hull.beam_m
    lean = abs(mesh.areas @ aside / mesh.areas.sum())
    off_centre = abs(mesh.centroid[1] - hull.centreline_y_m) / hull.beam_m
    return bool(max(lean, off_centre) < _SYMMETRIC)
