"""From a `Boat` to what its plates and frames take: the skin, stations and longitudinals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.structure import boat_structure, lacks_waterline
from garboard.core.libraries import scipy, shapely
from garboard.core.number_lists import round_steps
from garboard.core.spec import S, validate
from garboard.errors import (
    InputError,
    MissingDataError,
    assume,
    collect_assumptions,
    collect_warnings,
    warn,
)
from garboard.fem.catalogue import Catalogue
from garboard.fem.layout.lids import find_lids
from garboard.fem.materials.laminate import Laminate
from garboard.fem.materials.material import Material
from garboard.fem.solids import both_sides, section_outline_m
from garboard.fem.structure import Structure
from garboard.geometry.frames.notches import Depths, Longitudinal, along_line
from garboard.geometry.plates.closures import Closure
from garboard.geometry.plates.spec import PlatesSpec
from garboard.geometry.repair.triangle_set import TriangleSet

MOULD_SPACES = 10  # with no frames given, moulds stand at the inner ends of so many equal spaces
_SHELL_ZONES = ("bottom", "side", "wet_deck")
_SAME_STATION_M = 0.002
_THINNEST_SKIN_MM = 1.0  # a lesser figure was most likely meant in metres or inches
_SAME_THICKNESS = 0.98  # 9.5 mm is 3/8 in


def with_options(table: S | None, kind: type[S], **options: Any) -> S:
    """A table of the boat file, or its defaults, with the options that were given set over it."""
    given = {key: value for key, value in options.items() if value is not None}
    own = table.model_dump(exclude_unset=True) if table else {}
    return validate(kind, own | given, "options")


def doubt_unit(place: str, size_mm: float | None, least_mm: float) -> None:
    """Warn of a size that is too small to have been meant in millimetres."""
    if size_mm and size_mm < least_mm:
        warn(
            f"{place} is {size_mm:g} mm, and the parts are cut to that. If you meant metres or "
            f"inches, give {1000 * size_mm:g} or {25.4 * size_mm:.3g}."
        )


def cut_structure(boat: Boat) -> Structure | None:
    """The structure, if the boat file has it cut from the hull."""
    if not (boat.has_hull and boat.spec.structure_or_default.zones):
        return None
    if reason := lacks_waterline(boat):
        warn(f"[structure] is left out, since {reason}")
        return None
    # What the layout doubts or assumes about strength does not bear on the shape of a part.
    with collect_warnings(), collect_assumptions():
        return boat_structure(boat)


@dataclass(frozen=True, eq=False)
class Lofting:
    """A `boat`, with the keys of [plates] that hold for this run."""

    boat: Boat
    spec: PlatesSpec

    @cached_property
    def structure(self) -> Structure | None:
        """See `cut_structure`."""
        return cut_structure(self.boat)

    def assume_skin(self) -> None:
        """List the defaults that the skin's thickness rests on, or refuse if it is in doubt."""
        doubt_unit("--thickness or plates.thickness_mm", self.spec.thickness_mm, _THINNEST_SKIN_MM)
        zones = self.boat.spec.structure_or_default.zones
        if self.spec.thickness_mm is None and zones and (reason := lacks_waterline(self.boat)):
            raise MissingDataError(
                f"{self.boat.source}: the skin's thickness cannot be taken from [structure], since "
                f"{reason} Or set plates.thickness_mm."
            )
        if self.spec.thickness_mm is None and not self.structure:
            assume("The skin has no thickness. Set plates.thickness_mm, or pass --thickness.")
        elif self.spec.side is None and self.spec.thickness_mm != 0:
            assume("The hull is drawn to the outside of its skin. Set plates.side, or pass --side.")
        self._doubt_thinner_skin()

    def _doubt_thinner_skin(self) -> None:
        """Warn if the parts are cut for a thinner shell than the scantlings check."""
        typed_mm = self.spec.thickness_mm
        if not (typed_mm and self.structure and (layout := self.structure.layout)):
            return
        needed_mm, zone = max(
            (
                (self.structure.laminates[panel.laminate].thickness_mm, panel.zone)
                for panel in layout.panels
                if panel.zone != "bulkhead"
            ),
            default=(0.0, ""),
        )
        if typed_mm < _SAME_THICKNESS * needed_mm:
            warn(
                f"--thickness or plates.thickness_mm is {typed_mm:g} mm, and the parts are cut for "
                f"that. But the scantlings are checked with {needed_mm:.3g} mm in the "
                f"{zone.replace('_', ' ')}. Remove it, to cut what [structure] has."
            )

    @cached_property
    def closures(self) -> list[Closure]:
        """The lids that stand for a deck, transom or pram bow: the boat has it, undrawn."""
        body, structure = self.boat.hull.canoe_body, self.boat.spec.structure_or_default
        left_open = {*structure.open, *["deck"] * (self.boat.spec.stability.deck == "open")}
        if (body.has_role("transom") & body.is_skin).any():
            left_open.add("transom")  # its lid closes a door or a ramp
        found = []
        for lid in find_lids(body, TriangleSet.of(body.mesh.vertices, body.mesh.triangles)):
            if lid.hatch or lid.zone in left_open:
                continue
            if body.has_role("shell", "deck", "transom")[lid.triangles].all():
                zone = structure.zones.get(lid.zone)
                camber_m = zone.camber_mm / 1000 if zone and zone.camber_mm else None
                found.append(Closure(lid.zone.replace("side", "bow"), lid.triangles, camber_m))
        return found

    def _laminates(self, points: np.ndarray, zone: str) -> tuple[list[Laminate], np.ndarray]:
        """The laminates of the panels of a plate's zone, and the one that is nearest each point."""
        assert self.structure and self.structure.layout
        layout = self.structure.layout
        zones = _SHELL_ZONES if zone in ("bottom", "side", "shell") else (zone,)
        panels = [panel for panel in layout.panels if panel.zone in zones]
        if not panels or zone in layout.missing_zones:
            assume(f"[structure] has no {zone}, so its skin is that of the panels beside it.")
        borrowed = not panels
        panels = panels or [panel for panel in layout.panels if panel.zone != "bulkhead"]
        panels = panels or list(layout.panels)
        laminates = [self.structure.laminates[panel.laminate] for panel in panels]
        if len({panel.laminate for panel in panels}) == 1:
            return laminates[:1], np.zeros(len(points), dtype=int)
        places, owners = [], []
        for number, panel in enumerate(panels):
            assert panel.grid_m is not None
            for _, grid in both_sides(panel, panel.grid_m, layout.centreline_y_m):
                places.append((grid[:-1, :-1] + grid[1:, 1:]).reshape(-1, 3) / 2)
                owners.append(np.full(len(places[-1]), number))
        nearest = np.concatenate(owners)[scipy.spatial.KDTree(np.vstack(places)).query(points)[1]]
        if borrowed:  # the whole zone takes one laminate
            nearest[:] = max(np.unique(nearest), key=lambda each: laminates[each].thickness_mm)
        return laminates, nearest

    def thickness_m(self, points: np.ndarray, zone: str) -> np.ndarray:
        """The skin's thickness at points (n, 3) in a zone."""
        if self.spec.thickness_mm is not None or not self.structure:
            return np.full(len(points), (self.spec.thickness_mm or 0) / 1000)
        laminates, nearest = self._laminates(points, zone)
        return np.array([laminate.thickness_mm for laminate in laminates])[nearest] / 1000

    def material(self, points: np.ndarray, zone: str) -> Material | None:
        """What most of the skin at these points is made of, if that is known."""
        if self.spec.material:
            try:
                return Catalogue(self.boat.spec).material(self.spec.material)
            except InputError as error:
                raise InputError(str(error).replace("[materials]", "plates.material", 1)) from None
        if not self.structure:
            return None
        laminates, nearest = self._laminates(points, zone)
        return laminates[np.bincount(nearest).argmax()].main_material

    def stations(self, given: Sequence[float] | None) -> dict[str, tuple[str, float]]:
        """The kind and x of each frame, bulkhead or mould, by name and from aft."""
        layout = self.structure.layout if self.structure else None
        frames = layout.stations_x_m[1:-1] if layout else ()
        if given is None and not frames:
            aft, fore = self.boat.hull.parts.box_m[:, 0]
            given = np.linspace(aft, fore, MOULD_SPACES + 1)[1:-1].tolist()
            assume(f"Moulds stand at each 1/{MOULD_SPACES} of the length. Set frames.x_m.")

        def kind(x_m: float) -> str:
            known = {"bulkhead": layout.bulkheads_x_m if layout else (), "frame": frames}
            here = (k for k in known if any(abs(x - x_m) < _SAME_STATION_M for x in known[k]))
            return next(here, "mould")

        places = sorted(set(frames if given is None else given))
        return {f"{kind(x)[0].upper()}{n}": (kind(x), x) for n, x in enumerate(places, start=1)}

    def waterlines_z_m(self) -> dict[str, float]:
        """The waterlines to mark, by a label that gives their height above the baseline in mm."""
        hull, heights = self.boat.hull, self.spec.waterlines_m
        if heights is None:
            foot, top = hull.parts.box_m[:, 2] - hull.baseline_z_m
            heights = round_steps(foot, top, 4)
        levels = {f"WL {1000 * height:.0f}": height for height in heights}
        if (draft := self.boat.design_draft_m) is not None:
            levels[f"DWL {1000 * draft:.0f}"] = draft
        return {label: hull.baseline_z_m + height for label, height in levels.items()}

    def longitudinals(self) -> Iterator[Longitudinal]:
        """The keel, and each span of each longitudinal of the structure, on both sides."""
        if keel := self.boat.spec.structure_or_default.details.keel_section:
            outline = section_outline_m(Catalogue(self.boat.spec).sections[keel])
            yield from along_line(self.boat.hull.canoe_body, "keel", *np.ptp(outline, axis=0))
        if not (self.structure and (layout := self.structure.layout)):
            return
        for key in layout.unsized:
            if key.endswith("longitudinal") and not key.startswith(("transom", "bulkhead")):
                warn(f"structure.{key} is not given, so those have no notches. Name their section.")
        for member in layout.stiffeners:
            section, upright = self.structure.section_of(member), member.plating_angle_deg
            if section and member.line_m is not None and not (upright or member.level):
                width, depth = np.ptp(section_outline_m(section), axis=0)
                for _, line in both_sides(member, member.line_m, layout.centreline_y_m):
                    yield Longitudinal(line, width, depth)

    def frame_depths(self, x_m: float, typed_mm: float | None) -> Depths | None:
        """The depth of the ring frame at a station: as typed, or as its sections; None if solid."""
        if typed_mm:
            return lambda points: np.full(len(points), typed_mm / 1000)
        if not (self.structure and (layout := self.structure.layout)):
            return None
        lines, depths = [], []
        for member in (each for each in layout.stiffeners if each.transverse and not each.level):
            section, line = self.structure.section_of(member), member.line_m
            if section and line is not None and np.abs(line[:, 0] - x_m).max() < _SAME_STATION_M:
                for _, own in both_sides(member, line, layout.centreline_y_m):
                    lines.append(shapely.LineString(own[:, 1:]))
                    depths.append(section.height_mm / 1000)
        if not lines:
            return None
        if layout.missing_zones or any(key.endswith("frame") for key in layout.unsized):
            assume("Where [structure] names no frame, the ring keeps the depth of the nearest one.")
        return lambda points: np.array(depths)[
            shapely.STRtree(lines).nearest(shapely.points(points))
        ]
