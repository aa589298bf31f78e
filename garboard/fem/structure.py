"""A boat's structure: its materials, and its members, both typed and cut from the hull."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from garboard.errors import HullError, InputError, warn
from garboard.fem.catalogue import Catalogue
from garboard.fem.layout.cut import Layout, cut_layout
from garboard.fem.layout.longitudinals import Curves
from garboard.fem.materials.laminate import Laminate, Section
from garboard.fem.members import Member, Panel, Stiffener
from garboard.fem.spec import StructureSpec, StructureTables, require_distinct
from garboard.fem.typed import Locate, typed_members
from garboard.geometry.hull import Hull
from garboard.geometry.read.curves import layer_curves
from garboard.geometry.slices import slice_segments

M = TypeVar("M", bound=Member)


@dataclass(frozen=True, eq=False)
class FloatingHull:
    """A hull, with its waterplane at `normal · p = offset_m`."""

    hull: Hull
    normal: np.ndarray
    offset_m: float

    def heights_m(self, points: np.ndarray) -> np.ndarray:
        """The height of each point above the water, with any heel taken out."""
        upright = points * (1, 0, 1) + (0, self.hull.centreline_y_m, 0)
        return upright @ self.normal - self.offset_m

    def z_m(self, x_m: float, height_m: float) -> float:
        """The z of a point at this station and height above the water."""
        at_zero = self.heights_m(np.array([x_m, 0, 0]))
        return float((height_m - at_zero) / self.normal[2])

    @cached_property
    def waterplanes(self) -> np.ndarray:
        """(hulls, 2, 2): the least and greatest (x, y) of each hull's, from starboard to port."""
        body = self.hull.canoe_body
        points = slice_segments(body.mesh, self.normal, self.offset_m)[0].reshape(-1, 3)[:, :2]
        if not len(points):
            raise InputError(
                "The waterline misses the hull. Check the load, or particulars.draft_m."
            )
        hull = np.searchsorted(
            [each.y_range_m[1] for each in body.parts.demihulls[:-1]], points[:, 1]
        )
        return np.array(
            [[f(points[hull == n], axis=0) for f in (np.min, np.max)] for n in np.unique(hull)]
        )

    @property
    def aft_x_m(self) -> float:
        """The aft end of the waterline."""
        return float(self.waterplanes[:, 0, 0].min())


@dataclass(frozen=True, eq=False)
class Structure:
    """A boat's members, with the laminates and sections that they name.

    `panels` and `stiffeners` are those of `layout`, then the typed ones.

    `stiffeners` includes those that have no section, which `layout.stiffeners` leaves out.
    """

    spec: StructureSpec
    catalogue: Catalogue
    laminates: Mapping[str, Laminate]
    panels: tuple[Panel, ...]
    stiffeners: tuple[Stiffener, ...]
    layout: Layout | None = None
    afloat: FloatingHull | None = None

    @property
    def sections(self) -> Mapping[str, Section]:
        """The stiffener sections, by name."""
        return self.catalogue.sections

    def section_of(self, stiffener: Stiffener) -> Section | None:
        """A stiffener's section; None if it names none."""
        return self.sections[stiffener.section] if stiffener.section else None

    def is_drawn_with(self, *roles: str) -> bool:
        """Whether the hull has a part of one of these roles, even one too thin to measure."""
        return bool(self.afloat and self.afloat.hull.parts.with_role(roles).any())

    @property
    def missing_zones(self) -> tuple[str, ...]:
        """Zones of the hull that have no panel, cut or typed."""
        given = {panel.zone for panel in self.panels}
        return tuple(z for z in self.layout.missing_zones if z not in given) if self.layout else ()


def build_structure(
    tables: StructureTables, afloat: FloatingHull | None = None, locate: Locate = Path
) -> Structure:
    """Gather the members. With no hull `afloat`, there are only the typed ones.

    `locate` finds the sheets that the tables name.
    """
    spec, catalogue = tables.structure_or_default, Catalogue(tables)
    panels, stiffeners = typed_members(tables, locate)
    layout = None
    if spec.zones and afloat:
        layout, cut_stiffeners = _cut(afloat, spec, _curves(tables, afloat.hull, locate))
        if panels:
            layout = _without_typed_regions(layout, spec)
        elif spec.typed_regions:
            warn("structure.typed_regions does not count, as no panel is typed. Add [[panels]].")
        panels, stiffeners = [*layout.panels, *panels], [*cut_stiffeners, *stiffeners]
    elif spec.zones:
        zones = ", ".join(spec.zones)
        warn(f"[structure] names zones ({zones}), but there is no hull to cut them from.")
    try:
        require_distinct(member.name for member in (*panels, *stiffeners))
    except ValueError as error:
        raise InputError(
            f"Among those typed, read from sheets and cut from the hull, {error}"
        ) from None
    return Structure(
        spec, catalogue, catalogue.laminates, tuple(panels), tuple(stiffeners), layout, afloat
    )


def _curves(tables: StructureTables, hull: Hull, locate: Locate) -> Curves:
    """The curves of each layer that places longitudinals."""
    spec, source = tables.structure_or_default, getattr(tables, "hull", None)
    found: dict[tuple[str | None, str], list[np.ndarray]] = {}
    for place, placed in (each for zone in spec.zones for each in spec.placed(zone)):
        if placed.layer is None or (placed.file, placed.layer) in found:
            continue
        if (file := placed.file or (source and source.file)) is None:
            raise InputError(
                f'structure.{place}: the hull has no file to take a layer from. Add file = "...".'
            )
        try:
            found[placed.file, placed.layer] = layer_curves(
                locate(file),
                placed.layer,
                hull.record,
                source.scale if source else 1.0,
                is_hull_file=source is not None and file == source.file,
            )
        except HullError as error:
            raise type(error)(f"structure.{place}: {error}") from None
    return found


def _without_typed_regions(layout: Layout, spec: StructureSpec) -> Layout:
    """The layout, less the unplated skin whose panels the designer has typed."""

    def is_typed(x_m: float, y_m: float, z_m: float) -> bool:
        return any(box.holds(x_m, y_m - layout.centreline_y_m, z_m) for box in spec.typed_regions)

    return replace(layout, unplated=tuple(p for p in layout.unplated if not is_typed(*p.at_m)))


def _cut(
    afloat: FloatingHull, spec: StructureSpec, curves: Curves
) -> tuple[Layout, list[Stiffener]]:
    """The layout, and all its stiffeners: those with no section are measured under a blank name."""
    blanks = {
        name: zone.model_copy(
            update={key: getattr(zone, key) or "" for key in ("frame", "longitudinal")}
        )
        for name, zone in spec.zones.items()
    }
    named = spec.model_copy(update=blanks)
    layout = cut_layout(afloat.hull, named, afloat.normal, afloat.offset_m, curves)
    panels = {
        p: _placed(p, p.grid_m, afloat, length_angle_deg=_length_angle(p)) for p in layout.panels
    }
    stiffeners = [
        _placed(s, s.line_m, afloat, section=s.section or None) for s in layout.stiffeners
    ]
    unsized: Counter[str] = Counter(layout.unsized)
    for bare in (s for s in stiffeners if not s.section):
        unsized[f"{bare.zone}.{'frame' if bare.transverse else 'longitudinal'}"] += bare.count
    layout = replace(
        layout,
        panels=tuple(panels.values()),
        stiffeners=tuple(s for s in stiffeners if s.section),
        plates=tuple(
            replace(p, panel=panels[p.panel], frame=p.frame or None) for p in layout.plates
        ),
        unsized=dict(unsized),
    )
    return layout, stiffeners


def _length_angle(panel: Panel) -> float:
    """A laminate's 0° is fore-and-aft, or level where the plating faces fore or aft."""
    grid = panel.grid_m
    assert grid is not None
    length, width = (grid[-1] - grid[0]).mean(axis=0), (grid[:, -1] - grid[:, 0]).mean(axis=0)
    length, width = (np.abs(side) / (np.linalg.norm(side) + 1e-12) for side in (length, width))
    axis = 0 if max(length[0], width[0]) > 0.5 and panel.zone not in ("transom", "bulkhead") else 1
    return 0.0 if length[axis] >= width[axis] else 90.0


def _placed(member: M, points: np.ndarray | None, afloat: FloatingHull, **more: Any) -> M:
    """With what the rules need to know of its reach above and below the water."""
    assert points is not None and member.centre_m
    heights = afloat.heights_m(points)
    edges = [heights[:-1], heights[1:]]
    if heights.ndim == 2:
        edges = [corner for edge in edges for corner in (edge[:, :-1], edge[:, 1:])]
    low, high = np.min(edges, axis=0), np.max(edges, axis=0)
    wet = float(np.clip(-low / (high - low + 1e-9), 0, 1).mean())
    middles = afloat.waterplanes[:, :, 1].mean(axis=1)
    return replace(
        member,
        foot_height_m=float(heights.min()),
        top_height_m=float(heights.max()),
        wet_share=round(wet, 3),
        inner=bool(middles[0] < member.centre_m[1] < middles[-1]),
        **more,
    )


def midship_depth_m(afloat: FloatingHull, draft_m: float | None) -> float | None:
    """The depth amidships, from the bottom of a canoe body of this draught to the sheer."""
    x_m = float(afloat.waterplanes[:, :, 0].mean())
    sheer = np.array([x_m, 0, afloat.hull.parts.sheer_z_m(x_m)])
    return None if draft_m is None else draft_m + float(afloat.heights_m(sheer))
