"""Named and measured members, made from strakes and end faces."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from garboard.core.libraries import shapely
from garboard.errors import warn
from garboard.fem.layout.ends import EndFace
from garboard.fem.layout.frames import frame_spans
from garboard.fem.layout.longitudinals import Support
from garboard.fem.layout.measure import (
    camber_m,
    chords_m,
    girths_m,
    length_angle_deg,
    span_m,
    square_to_uprights,
    surface_of,
    wet_share,
)
from garboard.fem.layout.skin import ShellRegion, Skin
from garboard.fem.layout.spec import LayoutSpec, ZoneSpec
from garboard.fem.layout.strakes import ALONG, Strake
from garboard.fem.members import UPRIGHT_ZONES, Panel, Stiffener

LETTERS = {
    "bottom": "B",
    "side": "S",
    "deck": "D",
    "transom": "T",
    "wet_deck": "W",
    "bulkhead": "H",
}
WALKING_SLOPES = np.tan(np.radians([25, 55]))  # lengthwise and athwartships


@dataclass(frozen=True, eq=False)
class Plate:
    """A shell panel's place in the structure.

    `grid_m` runs forward along i, and `cross(i, j)` points out of the hull. `edges` says what
    supports the first and last j: a section's name, "" for a stiffener that has none, or None for a
    fold. `frame` is the section of the frame at its forward end. `expanded_m` is its outline
    (x, girth) on the shell expansion or deck plan. `seams` marks an edge that is only a line of a
    mesh, within the panel.
    """

    panel: Panel
    bay: int
    grid_m: np.ndarray
    edges: tuple[str | None, str | None]
    frame: str | None
    region: ShellRegion
    expanded_m: np.ndarray
    seams: tuple[bool, bool] = (False, False)


class MemberBuilder:
    """Collects members. B3.2 is the second bottom panel from the keel in the third bay.

    `grids` has the shape of every panel by zone, whether or not that zone has a laminate.
    """

    def __init__(self, skin: Skin, spec: LayoutSpec) -> None:
        self.skin, self.afloat, self.spec = skin, skin.afloat, spec
        self.panels: list[Panel] = []
        self.stiffeners: list[Stiffener] = []
        self.plates: list[Plate] = []
        self.zone_areas_m2: dict[str, float] = defaultdict(float)
        self.grids: dict[str, list[np.ndarray]] = defaultdict(list)
        self.unsized: Counter[str] = Counter()
        self.round_bilge = False
        self._names: Counter[str] = Counter()

    def add_strake(self, strake: Strake, lines: Sequence[Support], next_x_m: float | None) -> None:
        """Add a strake's panels and longitudinals, and the frame at its forward end.

        `lines` divide it, and `next_x_m` is the forward end of the next bay.
        """
        region, zone = strake.region, self.spec.zones.get(strake.region.zone)
        shares = np.sort(np.column_stack([line.shares for line in lines]), axis=1)
        natural = np.array([line.natural for line in lines])
        grids = {}
        for index, (low, high) in enumerate(pairwise(shares.T)):
            across = strake.across(low, high)
            if strake.middle.is_plated(across[len(across) // 2, 1:-1]).mean() > 0.5:
                grids[index] = strake.points(across)
        for grid in grids.values():
            self.zone_areas_m2[region.zone] += self._copies(grid) * surface_of(grid)[0]
            self.grids[region.zone].append(grid)
        if zone is None:
            return
        self.round_bilge |= region.zone == "bottom" and not self.skin.has_chine(region)
        stem = f"{LETTERS[region.zone]}{strake.bay}"
        for index, grid in grids.items():
            if self._copies(grid):
                self._add_plate(stem, strake, grid, lines[index : index + 2])
        for index in np.flatnonzero(~natural).tolist():
            beside = [grids[i] for i in (index - 1, index) if i in grids]
            # The stringer between bottom and side is the bottom's, and a keel is the port side's.
            shared = region.zone == "side" or (region.zone == "bottom" and region.side < 0)
            if beside and not (index == 0 and shared):
                line = strake.points(shares[:, index : index + 1])
                self._add_longitudinal(stem, strake, line, beside, lines[index])
        aft, x_m = strake.frames_x_m
        framed = strake.ends_on_frame and region in self.skin.segments(x_m)
        if next_x_m is not None and framed and x_m not in self.spec.bulkheads_x_m:
            spacing = (next_x_m - (aft if strake.steps[0] else strake.x_m[0])) / 2
            folds = shares[-1, natural]
            if strake.steps[1]:
                folds = self.skin.segments(x_m)[region].breaks(self.spec.natural_stiffener_deg)
            for line, arch, normal in frame_spans(self.skin, self.spec, region, x_m, folds):
                self._add_stiffener(f"{stem}.F", region, "frame", line, normal, spacing, arch)

    def add_face(self, face: EndFace) -> None:
        """Add a transom, bulkhead or other end face, divided by upright stiffeners."""
        if face.zone != "bulkhead":
            self.zone_areas_m2[face.zone] += face.area_m2
        left, low, right, high = face.outline.bounds
        inset = 1e-4 * (right - left)
        if (zone := self.spec.zones.get(face.zone)) is None:
            whole = np.linspace(left + inset, right - inset, ALONG)
            self.grids[face.zone].append(face.grid(whole, ALONG))
            return
        middle = np.array([face.corners[..., 0].mean(), (left + right) / 2, (low + high) / 2])
        uprights = self._uprights(face, self._local(zone, middle), left + inset, right - inset)
        edges = sorted(uprights)
        grids = [face.grid(np.linspace(*pair, ALONG), ALONG) for pair in pairwise(edges)]
        stem = self._name(LETTERS[face.zone] + ("E" if face.zone == "side" else ""), "")
        region, top = ShellRegion(face.zone, 0, 0), self.afloat.height_m(middle[0], high)
        for grid, (start, end) in zip(grids, pairwise(edges), strict=True):
            if self._copies(grid):
                strip = shapely.clip_by_rect(face.outline, start, low, end, high)
                area = face.area_m2 * strip.area / face.outline.area
                outward = grid[::-1] if face.faces_aft else grid
                across = span_m(square_to_uprights(grid))
                self._add_panel(stem, region, outward, across, area_m2=area, deck_height_m=top)
        for y_m, pair in zip(edges[1:], pairwise(grids), strict=False):
            spacing = np.mean([girths_m(square_to_uprights(grid)).mean() for grid in pair])
            normal = np.sum([surface_of(grid.transpose(1, 0, 2))[2] for grid in pair], axis=0)
            given: dict[str, Any] = {"deck_height_m": top, "section": uprights[y_m]}
            self._add_stiffener(
                f"{stem}.V", region, "longitudinal", pair[1][0], normal, spacing, **given
            )
        if face.zone == "transom" and "deck" in self.spec.open:
            whole = np.linspace(edges[0], edges[-1], ALONG)
            self._add_top_rail(f"{stem}.F", face, face.grid(whole, ALONG))

    def _add_top_rail(self, stem: str, face: EndFace, grid: np.ndarray) -> None:
        """The beam along an open boat's transom, whose top edge has no deck to support it.

        It carries the upper half of the transom, from side to side.
        """
        zone, by_height = self.spec.zones[face.zone], grid.transpose(1, 0, 2)
        normal = surface_of(grid[::-1] if face.faces_aft else grid)[2]
        spacing = float(girths_m(grid).max()) / 2
        region, line = ShellRegion(face.zone, 0, 0), by_height[-1]
        # It takes the pressure on that plating, which is greater than at its own height.
        given: dict[str, Any] = {
            "section": zone.frame or zone.longitudinal,
            "deck_height_m": self.afloat.height_m(line[:, 0].mean(), line[:, 2].max()),
            "height_m": self.afloat.height_m(*by_height[ALONG * 2 // 3].mean(axis=0)[::2]),
            "level": True,
        }
        self._add_stiffener(stem, region, "frame", line, normal, spacing, **given)

    def _uprights(
        self, face: EndFace, zone: ZoneSpec, left: float, right: float
    ) -> dict[float, str | None]:
        """The y of a face's edges and stiffeners, each with any section of its own."""
        even = np.linspace(left, right, zone.even_count(across=not face.wing) + 2).tolist()
        found: dict[float, str | None] = dict.fromkeys((left, right))
        for source, placed in self.spec.placed(face.zone) if face.zone != "side" else ():
            if placed.x_m and not placed.x_m[0] <= face.x_range_m[0] <= placed.x_m[1]:
                continue
            places = self.skin.hull.centreline_y_m + (placed.offset_m or 0) * np.array([1, -1])
            if (placed.offset_m or 0) > self.skin.hull.beam_m / 2:
                warn(f"structure.{source} is outside the hull. Check its offset_m, in metres.")
            for y_m in places.tolist():
                if left < y_m < right and min(abs(y_m - y) for y in found) > self.skin.reach / 2:
                    found[y_m] = placed.section
        near = (even[1] - even[0]) / 4
        return found | {y: None for y in even if min(abs(y - other) for other in found) > near}

    def _add_plate(
        self, stem: str, strake: Strake, grid: np.ndarray, edges: Sequence[Support]
    ) -> None:
        region, zone = strake.region, self.spec.zones[strake.region.zone]
        girths = strake.expanded_m(self.skin, np.sort([each.shares for each in edges], axis=0).T)
        rim = np.dstack([grid[:, [0, -1], 0], girths])
        if region.side >= 0:
            grid, edges = grid[:, ::-1], edges[::-1]
        along = span_m(grid.transpose(1, 0, 2)) + strake.overrun_m(grid)
        panel = self._add_panel(stem, region, grid, along)
        first, last = (
            None
            if edge.natural
            else edge.section or self._local(zone, line.mean(axis=0)).longitudinal or ""
            for edge, line in zip(edges, (grid[:, 0], grid[:, -1]), strict=True)
        )
        frame = self._local(zone, grid[-1].mean(axis=0)).frame
        outline = np.vstack([rim[:, 0], rim[::-1, 1]])
        self.plates.append(Plate(panel, strake.bay, grid, (first, last), frame, region, outline))

    def _add_panel(
        self, stem: str, region: ShellRegion, grid: np.ndarray, along_i_m: float, **given: Any
    ) -> Panel:
        area, centre, normal = surface_of(grid)
        width_m, length_m = sorted([along_i_m, span_m(grid)])
        if length_m > along_i_m:
            grid = grid.transpose(1, 0, 2)[::-1]
        facts = self._facts(region, grid, centre, normal) | {"area_m2": area} | given
        panel = Panel(
            name=self._name(stem),
            count=self._copies(grid),
            length_mm=1000 * length_m,
            width_mm=1000 * width_m,
            camber_length_mm=1000 * camber_m(grid[:, grid.shape[1] // 2], normal),
            camber_width_mm=1000 * camber_m(grid[len(grid) // 2], normal),
            grid_m=grid,
            length_angle_deg=length_angle_deg(grid, faces_fore_or_aft=region.zone in UPRIGHT_ZONES),
            **facts,
        )
        self.panels.append(panel)
        return panel

    def _add_longitudinal(
        self, stem: str, strake: Strake, line: np.ndarray, beside: list[np.ndarray], own: Support
    ) -> None:
        # At the edge of a zone, the plating beyond is taken to be as wide as that within.
        spacing = float(np.mean([girths_m(grid).mean() for grid in beside]))
        normal = np.sum([surface_of(grid)[2] for grid in beside], axis=0)
        root, stem = line[:, 0], f"{stem}.{'G' if own.girder else 'L'}"
        given: dict[str, Any] = {
            "section": own.section,
            "primary": own.girder or None,
            "span_mm": 1000 * (float(chords_m(root)) + strake.overrun_m(line)),
        }
        self._add_stiffener(stem, strake.region, "longitudinal", root, normal, spacing, **given)

    def _add_stiffener(
        self,
        stem: str,
        region: ShellRegion,
        key: str,
        line: np.ndarray,
        normal: np.ndarray,
        spacing: float,
        arch: np.ndarray | None = None,
        section: str | None = None,
        **given: Any,
    ) -> None:
        """`arch` is the whole span between supports, where `line` is only part of it."""
        centre, copies = line.mean(axis=0), self._copies(line)
        section = section or getattr(self._local(self.spec.zones[region.zone], centre), key)
        arch = line if arch is None else arch
        if copies and section is None:
            self.unsized[f"{region.zone}.{key}"] += copies
        elif copies:
            facts = self._facts(region, line, centre, normal)
            facts["span_mm"] = 1000 * float(chords_m(arch))
            stiffener = Stiffener(
                name=self._name(stem, ""),
                count=copies,
                section=section,
                spacing_mm=1000 * float(spacing),
                camber_mm=1000 * camber_m(arch, normal),
                transverse=key == "frame",
                line_m=line,
                **facts | given,
            )
            self.stiffeners.append(stiffener)

    def _facts(
        self, region: ShellRegion, points: np.ndarray, centre: np.ndarray, normal: np.ndarray
    ) -> dict[str, Any]:
        """What the rules need to know of any member's place."""
        x_m, y_m, z_m = centre.tolist()
        heights = self.afloat.heights_m(points)
        facts = {
            "zone": region.zone,
            "laminate": self._local(self.spec.zones[region.zone], centre).laminate,
            "x_m": x_m - self.afloat.aft_x_m,
            "height_m": self.afloat.height_m(x_m, z_m),
            "foot_height_m": float(heights.min()),
            "top_height_m": float(heights.max()),
            "wet_share": wet_share(points, heights),
            "inner": self.afloat.is_between_hulls(y_m),
            "centre_m": (x_m, y_m, z_m),
        }
        if region.zone == "deck":
            size = np.abs(normal)  # a stiffener's normal may point either in or out
            facts["walking"] = bool((size[:2] <= WALKING_SLOPES * size[2]).all())
        return facts | self.skin.landmarks(region, x_m)

    def _local(self, zone: ZoneSpec, point: np.ndarray) -> ZoneSpec:
        return zone.at(point[0], point[1] - self.skin.hull.centreline_y_m, point[2])

    def _copies(self, points: np.ndarray) -> int:
        """On a symmetric hull: 2 to port, 1 on the centreline and 0 to starboard."""
        if not self.skin.symmetric:
            return 1
        aside = points[..., 1] - self.skin.hull.centreline_y_m
        if abs(aside.mean()) < 0.1 * np.ptp(aside) + self.skin.reach / 100:
            return 1
        return 2 if aside.mean() > 0 else 0

    def _name(self, stem: str, joint: str = ".") -> str:
        self._names[stem] += 1
        return f"{stem}{joint}{self._names[stem]}"
