"""The shell at any station, divided into girth segments: bottom, side, deck and wet deck."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from garboard.core.libraries import shapely
from garboard.fem.layout.ends import EndFace
from garboard.fem.layout.girth_segments import (
    GirthSegment,
    girth_at_height,
    main_chine,
    nearest_corner,
    onward,
    sheer,
    tunnel_edge,
)
from garboard.fem.layout.outline import (
    StationOutline,
    cut_outlines,
    without_appendages,
)
from garboard.geometry.hull import Hull
from garboard.geometry.slices import slice_segments

CORNER_REACH = 0.015  # of the beam
CHINE_STATIONS = 24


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

    def __init__(self, hull: Hull, kinds: np.ndarray, normal: np.ndarray, offset_m: float) -> None:
        self.hull, self._kinds, self.symmetric = hull, kinds, _is_symmetric(hull)
        self._normal, self._offset = normal, offset_m
        self._outlines: dict[float, list[StationOutline]] = {}
        self._segments: dict[float, dict[ShellRegion, GirthSegment]] = {}
        corners_x = hull.mesh.vertices[:, 0][hull.mesh.triangles.T]
        self._aft_x_m, self._fore_x_m = corners_x.min(axis=0), corners_x.max(axis=0)
        aft, fore = hull.mesh.bounds[:, 0]
        self.ends_x_m = (aft + 1e-5 * hull.length_m, fore - 1e-5 * hull.length_m)
        waterline = slice_segments(hull.mesh, normal, offset_m)[0][..., 0]
        self.waterline_x_m = (waterline.min(), waterline.max()) if waterline.size else (aft, fore)
        self.reference_x_m = float(np.dot(self.waterline_x_m, (0.6, 0.4)))
        self.reach = CORNER_REACH * hull.beam_m
        self.keels_y_m, self.reach = self._find_hulls()
        self._outlines.clear()
        self._chines = {
            (hull, side): self._trace_chine(hull, side)
            for hull in self.keels_y_m
            for side in (1, -1)
            if not self._is_mirror(hull, side)
        }

    def waterline_z_m(self, x_m: float) -> float:
        """The z of the water at this station."""
        return float(self._level(np.asarray(x_m)))

    def _level(self, x_m: np.ndarray) -> np.ndarray:
        nx, ny, nz = self._normal
        return (self._offset - nx * x_m - ny * self.hull.centreline_y_m) / nz

    def height_m(self, x_m: float, z_m: float) -> float:
        """The height of a point above the water."""
        return float((z_m - self.waterline_z_m(x_m)) * self._normal[2])

    def heights_m(self, points: np.ndarray) -> np.ndarray:
        """The height of each point (..., 3) above the water."""
        return (points[..., 2] - self._level(points[..., 0])) * self._normal[2]

    def has_chine(self, region: ShellRegion) -> bool:
        """Whether this side of this hull has a hard chine."""
        return self._chines.get((region.hull, region.side)) is not None

    def outlines(self, x_m: float) -> list[StationOutline]:
        """The loops of the hull proper, largest first.

        A loop wholly under water is part of a fin or bulb, unless it is wide and alone.
        """
        if x_m not in self._outlines:
            level = self.waterline_z_m(x_m)
            station = float(np.clip(x_m, *self.ends_x_m))
            near = (self._aft_x_m <= station) & (station <= self._fore_x_m)
            loops = cut_outlines(self.hull.mesh, self._kinds, near, station, self.reach)
            afloat = [loop for loop in loops if loop.points[:, 1].max() > level]
            wide = [loop for loop in loops if np.ptp(loop.points[:, 0]) > 6 * self.reach]
            bare = [without_appendages(loop, level) for loop in afloat or wide]
            self._outlines[x_m] = sorted(bare, key=lambda outline: -outline.area)
        return self._outlines[x_m]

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
                found["deck_height_m"] = self.height_m(station, topside.at(1)[1])
                if bottom := self._segments[station].get(flank):
                    keel, edge = bottom.at(np.array([0, 1]))
                    run_m, rise_m = np.abs(edge - keel)
                    found["deadrise_deg"] = float(np.degrees(np.arctan2(rise_m, run_m)))
                if self.has_chine(flank):
                    edge = bottom.at(1) if bottom else topside.at(0)
                    found["chine_height_m"] = self.height_m(station, edge[1])
                break
        return found

    def backs(self, face: EndFace) -> bool:
        """Whether the hull proper, and not a fin, lies behind an end face."""
        x_m = face.corners[..., 0].max() if face.faces_aft else face.corners[..., 0].min()
        loops = self.outlines(x_m + self.reach / 10 * (1 if face.faces_aft else -1))
        inside = face.outline.representative_point()
        return any(shapely.Polygon(loop.points).contains(inside) for loop in loops)

    def _is_mirror(self, hull: int, side: int) -> bool:
        """Whether it is to starboard on a symmetric hull, where its twin stands for it."""
        return self.symmetric and (hull, side) < (0, 0)

    def _find_hulls(self) -> tuple[dict[int, float], float]:
        """The middle of each hull on the waterline, and a reach that suits the widest."""
        level, centre = self.waterline_z_m(self.reference_x_m), self.hull.centreline_y_m
        crossings = []
        for outline in self.outlines(self.reference_x_m):
            above = outline.closed[:, 1] > level
            crossed = np.flatnonzero(above[:-1] != above[1:])
            start, step = outline.points[crossed], outline.steps[crossed]
            crossings += list(start[:, 0] + step[:, 0] * (level - start[:, 1]) / step[:, 1])
        spans = np.sort(crossings).reshape(-1, 2)
        widths = spans[:, 1] - spans[:, 0]
        middles = spans.mean(axis=1)[widths > 0.25 * widths.max(initial=0)]
        if len(middles) < 2:
            return {0: centre}, self.reach
        numbers = np.arange(len(middles)) - len(middles) // 2
        numbers += (len(middles) % 2 == 0) & (numbers >= 0)
        return dict(zip(numbers.tolist(), middles.tolist(), strict=True)), self.reach / 2

    def _keel(self, x_m: float, hull: int) -> tuple[StationOutline, float] | None:
        """The loop that holds this hull, and the girth at its keel."""
        middle = self.keels_y_m[hull]
        gaps = [abs(middle - other) for other in self.keels_y_m.values() if other != middle]
        for outline in self.outlines(x_m):
            under = outline.underside(middle)
            if not gaps:
                if under is not None:
                    return outline, under
                continue
            girths = np.r_[outline.girths[:-1], [] if under is None else [under]]
            y_m, z_m = outline.at(girths).T
            aside = np.abs(y_m - middle)
            depth = np.where(aside < min(gaps) / 2, z_m + 0.02 * aside, np.inf)
            tunnel = outline.underside(middle - np.sign(hull or 1) * min(gaps) / 2)
            roof = np.inf if tunnel is None else outline.at(tunnel)[1] - self.reach
            if depth.min() < roof:
                return outline, float(girths[depth.argmin()])
        return None

    def _flanks(self, x_m: float) -> Iterator[tuple[int, int, GirthSegment]]:
        """Each hull and hand, from the keel to the sheer or the wet deck."""
        level = self.waterline_z_m(x_m)
        keels = {hull: found for hull in self.keels_y_m if (found := self._keel(x_m, hull))}
        for hull, (outline, keel) in keels.items():
            for side in (1, -1):
                mates = [
                    side * (side * (girth - keel) % outline.perimeter)
                    for other, (loop, girth) in keels.items()
                    if loop is outline and side * (other - hull) > 0
                ]
                if mates:
                    top = tunnel_edge(outline, keel, keel + min(mates, key=abs))
                else:
                    top = sheer(outline, keel, side, level)
                yield hull, side, GirthSegment(outline, keel, top)

    def _divide(self, x_m: float) -> Iterator[tuple[ShellRegion, GirthSegment]]:
        tops: dict[StationOutline, list[tuple[int, int, float]]] = {}
        for hull, side, flank in self._flanks(x_m):
            if not self._is_mirror(hull, side):
                edge = self._bottom_edge(x_m, flank, self._chines[hull, side])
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

    def _bottom_edge(self, x_m: float, flank: GirthSegment, chine: np.ndarray | None) -> float:
        """The girth at the chine, or for a round bilge at the waterline."""
        if chine is None:
            return girth_at_height(flank, self.waterline_z_m(x_m))
        expected = np.array([np.interp(x_m, chine[:, 0], chine[:, axis]) for axis in (1, 2)])
        corner = nearest_corner(flank, expected)
        return girth_at_height(flank, expected[1]) if corner is None else corner

    def _trace_chine(self, hull: int, side: int) -> np.ndarray | None:
        """Points (x, y, z) along the chine. Where it fades they carry on at the same height."""

        def flank_at(x_m: float) -> GirthSegment | None:
            return next((f for *key, f in self._flanks(x_m) if key == [hull, side]), None)

        flank = flank_at(self.reference_x_m)
        chine = main_chine(flank, self.waterline_z_m(self.reference_x_m)) if flank else None
        if flank is None or chine is None:
            return None
        points = {self.reference_x_m: flank.outline.at(chine)}
        for end, share in zip(self.ends_x_m, (0.4, 0.6), strict=True):
            last, step = points[self.reference_x_m], np.zeros(2)
            for x_m in np.linspace(self.reference_x_m, end, round(share * CHINE_STATIONS))[1:]:
                flank = flank_at(x_m)
                corner = nearest_corner(flank, last + step) if flank else None
                found = last + step if flank is None or corner is None else flank.outline.at(corner)
                step = found - last if corner is not None else step / 2
                points[x_m] = last = found
        return np.array([(x_m, *points[x_m]) for x_m in sorted(points)])


def _is_symmetric(hull: Hull) -> bool:
    mesh = hull.mesh
    aside = (mesh.vertices[:, 1][mesh.triangles].mean(axis=1) - hull.centreline_y_m) / hull.beam_m
    lean = abs(mesh.areas @ aside / mesh.areas.sum())
    off_centre = abs(mesh.centroid[1] - hull.centreline_y_m) / hull.beam_m
    return bool(max(lean, off_centre) < 1e-3)
