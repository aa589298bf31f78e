"""A boat's structure: its materials, and its members, both typed and cut from the hull."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from garboard.errors import HullError, InputError, warn
from garboard.fem.afloat import FloatingHull
from garboard.fem.catalogue import Catalogue
from garboard.fem.layout.cut import Layout, cut_layout
from garboard.fem.layout.longitudinals import Curves
from garboard.fem.materials.laminate import Laminate, Section
from garboard.fem.members import Panel, Stiffener
from garboard.fem.spec import StructureSpec, StructureTables, require_distinct
from garboard.fem.typed import Locate, typed_members
from garboard.geometry.hull import Hull
from garboard.geometry.read.curves import layer_curves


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
    stiffeners = [replace(s, section=s.section or None) for s in layout.stiffeners]
    unsized: Counter[str] = Counter(layout.unsized)
    for bare in (s for s in stiffeners if not s.section):
        unsized[f"{bare.zone}.{'frame' if bare.transverse else 'longitudinal'}"] += bare.count
    layout = replace(
        layout,
        stiffeners=tuple(s for s in stiffeners if s.section),
        plates=tuple(replace(p, frame=p.frame or None) for p in layout.plates),
        unsized=dict(unsized),
    )
    return layout, stiffeners
