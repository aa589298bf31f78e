"""Named and measured members, made from strakes and end faces."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from garboard.core.libraries import shapely
from garboard.fem.layout.ends import EndFace
from garboard.fem.layout.measure import (
    camber_m,
    chords_m,
    girths_m,
    span_m,
    square_to_uprights,
    surface_of,
    wet_share,
)
from garboard.fem.layout.skin import ShellRegion, Skin
from garboard.fem.layout.spec import LayoutSpec, ZoneSpec
from garboard.fem.layout.strakes import ACROSS, ALONG, Strake
from garboard.fem.members import Panel, Stiffener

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
    fold. `frame` is the section of the frame at its forward end.
    """

    panel: Panel
    bay: int
    grid_m: np.ndarray
    edges: tuple[str | None, str | None]
    frame: str | None


class MemberBuilder:
    """Collects members. B3.2 is the second bottom panel from the keel in the third bay."""

    def __init__(self, skin: Skin, spec: LayoutSpec) -> None:
        self.skin, self.spec = skin, spec
        self.panels: list[Panel] = []
        self.stiffeners: list[Stiffener] = []
        self.plates: list[Plate] = []
        self.zone_areas_m2: dict[str, float] = defaultdict(float)
        self.unsized: Counter[str] = Counter()
        self.round_bilge = False
        self._names: Counter[str] = Counter()

    def add_strake(self, strake: Strake, frame_x_m: float, next_x_m: float | None) -> None:
        """Add a strake's panels and longitudinals, and the frame at its forward end."""
        region, zone = strake.region, self.spec.zones.get(strake.region.zone)
        whole = strake.points(np.tile(np.linspace(0, 1, ACROSS), (len(strake.segments), 1)))
        count = self._count(zone, whole[len(whole) // 2, ACROSS // 2], across=region.side == 0)
        shares, natural = strake.lines(count, self.spec.natural_stiffener_deg)
        grids = {}
        for index, (low, high) in enumerate(pairwise(shares.T)):
            across = strake.across(low, high)
            if strake.middle.is_plated(across[len(across) // 2, 1:-1]).mean() > 0.5:
                grids[index] = strake.points(across)
        for grid in grids.values():
            self.zone_areas_m2[region.zone] += self._copies(grid) * surface_of(grid)[0]
        if zone is None:
            return
        self.round_bilge |= region.zone == "bottom" and not self.skin.has_chine(region)
        stem = f"{LETTERS[region.zone]}{strake.bay}"
        for index, grid in grids.items():
            if self._copies(grid):
                self._add_plate(stem, strake, grid, natural[index : index + 2])
        for index in np.flatnonzero(~natural).tolist():
            beside = [grids[i] for i in (index - 1, index) if i in grids]
            # The stringer between bottom and side is the bottom's, and a keel is the port side's.
            shared = region.zone == "side" or (region.zone == "bottom" and region.side < 0)
            if beside and not (index == 0 and shared):
                line = strake.points(shares[:, index : index + 1])[:, 0]
                self._add_longitudinal(f"{stem}.L", region, line, beside)
        on_frame = strake.x_m[-1] == frame_x_m and frame_x_m not in self.spec.bulkheads_x_m
        if next_x_m is not None and on_frame:
            spacing = (next_x_m - strake.x_m[0]) / 2
            supports = np.unique(np.r_[0, shares[-1, natural], 1])
            self._add_frames(f"{stem}.F", strake, supports, spacing)

    def add_face(self, face: EndFace) -> None:
        """Add a transom, bulkhead or other end face, divided by upright stiffeners."""
        if face.zone != "bulkhead":
            self.zone_areas_m2[face.zone] += face.area_m2
        if (zone := self.spec.zones.get(face.zone)) is None:
            return
        left, low, right, high = face.outline.bounds
        middle = np.array([face.corners[..., 0].mean(), (left + right) / 2, (low + high) / 2])
        inset = 1e-4 * (right - left)
        edges = np.linspace(left + inset, right - inset, self._count(zone, middle, across=True) + 2)
        grids = [face.grid(np.linspace(*pair, ALONG), ALONG) for pair in pairwise(edges)]
        stem = self._name(LETTERS[face.zone] + ("E" if face.zone == "side" else ""), "")
        region, top = ShellRegion(face.zone, 0, 0), self.skin.height_m(middle[0], high)
        for grid, (start, end) in zip(grids, pairwise(edges), strict=True):
            if self._copies(grid):
                strip = shapely.clip_by_rect(face.outline, start, low, end, high)
                area = face.area_m2 * strip.area / face.outline.area
                outward = grid[::-1] if face.faces_aft else grid
                across = span_m(square_to_uprights(grid))
                self._add_panel(stem, region, outward, across, area_m2=area, deck_height_m=top)
        for pair in pairwise(grids):
            spacing = np.mean([girths_m(square_to_uprights(grid)).mean() for grid in pair])
            normal = np.sum([surface_of(grid.transpose(1, 0, 2))[2] for grid in pair], axis=0)
            self._add_stiffener(
                f"{stem}.V", region, "longitudinal", pair[1][0], normal, spacing, deck_height_m=top
            )

    def _count(self, zone: ZoneSpec | None, middle: np.ndarray, across: bool) -> int:
        """How many stiffeners divide a strake, which may go `across` the centreline."""
        if zone is None:
            return 0
        a_side = self._local(zone, middle).longitudinals
        return 2 * a_side + bool(zone.centreline) if across else a_side

    def _add_plate(self, stem: str, strake: Strake, grid: np.ndarray, natural: np.ndarray) -> None:
        region, zone = strake.region, self.spec.zones[strake.region.zone]
        if region.side >= 0:
            grid, natural = grid[:, ::-1], natural[::-1]
        panel = self._add_panel(stem, region, grid, span_m(grid.transpose(1, 0, 2)))
        first, last = (
            None if folded else self._local(zone, line.mean(axis=0)).longitudinal or ""
            for folded, line in zip(natural, (grid[:, 0], grid[:, -1]), strict=True)
        )
        frame = self._local(zone, grid[-1].mean(axis=0)).frame
        self.plates.append(Plate(panel, strake.bay, grid, (first, last), frame))

    def _add_panel(
        self, stem: str, region: ShellRegion, grid: np.ndarray, along_i_m: float, **given: Any
    ) -> Panel:
        area, centre, normal = surface_of(grid)
        width_m, length_m = sorted([along_i_m, span_m(grid)])
        if upright := length_m > along_i_m:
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
            length_angle_deg=90.0 if upright else 0.0,
            **facts,
        )
        self.panels.append(panel)
        return panel

    def _add_longitudinal(
        self, stem: str, region: ShellRegion, line: np.ndarray, beside: list[np.ndarray]
    ) -> None:
        widths = [float(girths_m(grid).mean()) for grid in beside]
        # At the edge of a zone, the plating beyond is taken to be as wide as that within.
        normal = np.sum([surface_of(grid)[2] for grid in beside], axis=0)
        self._add_stiffener(stem, region, "longitudinal", line, normal, sum(widths) / len(widths))

    def _add_frames(self, stem: str, strake: Strake, supports: np.ndarray, spacing: float) -> None:
        """Add a frame for each stretch between folds. Round a bilge it spans from keel to sheer."""
        region, x_m, segment = strake.region, strake.x_m[-1], strake.segments[-1]
        segments = self.skin.segments(x_m)
        bottom, topside = (segments.get(region._replace(zone=zone)) for zone in ("bottom", "side"))
        for low, high in pairwise(supports):
            shares = np.linspace(low, high, ACROSS)
            if (
                not segment.is_plated((low + high) / 2)
                or (high - low) * segment.girth < segment.outline.reach
            ):
                continue
            reach = list(segment.girths(shares)[[0, -1]])
            if bottom and topside and bottom.fold_deg(1) < self.spec.natural_stiffener_deg:
                if segment is bottom and high == 1:
                    reach[1] = topside.girths(
                        np.r_[topside.breaks(self.spec.natural_stiffener_deg), 1][0]
                    )
                if segment is topside and low == 0:
                    folds = bottom.breaks(self.spec.natural_stiffener_deg)
                    reach[0] = bottom.girths(np.r_[0, folds][-1])
            line, arch = (
                np.insert(segment.outline.at(girths), 0, x_m, axis=1)
                for girths in (segment.girths(shares), np.linspace(reach[0], reach[1], ACROSS))
            )
            normal = np.sign(segment.end - segment.start) * np.cross(arch[-1] - arch[0], (1, 0, 0))
            self._add_stiffener(stem, region, "frame", line, normal, spacing, arch)

    def _add_stiffener(
        self,
        stem: str,
        region: ShellRegion,
        key: str,
        line: np.ndarray,
        normal: np.ndarray,
        spacing: float,
        arch: np.ndarray | None = None,
        **given: Any,
    ) -> None:
        """`arch` is the whole span between supports, where `line` is only part of it."""
        centre, copies = line.mean(axis=0), self._copies(line)
        section = getattr(self._local(self.spec.zones[region.zone], centre), key)
        arch = line if arch is None else arch
        if copies and section is None:
            self.unsized[f"{region.zone}.{key}"] += copies
        elif copies:
            stiffener = Stiffener(
                name=self._name(stem, ""),
                count=copies,
                section=section,
                span_mm=1000 * float(chords_m(arch)),
                spacing_mm=1000 * float(spacing),
                camber_mm=1000 * camber_m(arch, normal),
                transverse=key == "frame",
                line_m=line,
                **self._facts(region, line, centre, normal) | given,
            )
            self.stiffeners.append(stiffener)

    def _facts(
        self, region: ShellRegion, points: np.ndarray, centre: np.ndarray, normal: np.ndarray
    ) -> dict[str, Any]:
        """What the rules need to know of any member's place."""
        x_m, y_m, z_m = centre.tolist()
        heights = self.skin.heights_m(points)
        facts = {
            "zone": region.zone,
            "laminate": self._local(self.spec.zones[region.zone], centre).laminate,
            "x_m": x_m - float(self.skin.waterline_x_m[0]),
            "height_m": self.skin.height_m(x_m, z_m),
            "foot_height_m": float(heights.min()),
            "top_height_m": float(heights.max()),
            "wet_share": wet_share(points, heights),
            "inner": region.hull * region.side < 0,
            "centre_m": (x_m, y_m, z_m),
        }
        if region.zone == "deck":
            facts["walking"] = bool((np.abs(normal[:2]) <= WALKING_SLOPES * normal[2]).all())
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
