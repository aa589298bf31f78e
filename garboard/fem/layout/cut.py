"""Frames, bulkheads, longitudinals and chines divide the hull into panels and stiffeners."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.libraries import shapely
from garboard.errors import InputError, LimitError, warn
from garboard.fem.layout.builder import MemberBuilder, Plate
from garboard.fem.layout.ends import bulkhead_face, end_faces
from garboard.fem.layout.skin import Skin
from garboard.fem.layout.spec import MAX_FRAMES, LayoutSpec
from garboard.fem.layout.strakes import bay_strakes
from garboard.fem.members import Panel, Stiffener
from garboard.geometry.girths.flanks import CORNER_REACH
from garboard.geometry.girths.outline import END_FACE, LID, PLATING
from garboard.geometry.hull import Hull
from garboard.geometry.parts.ends import RAKED

UNPANELLED_SHARE = 0.03


@dataclass(frozen=True, eq=False)
class Layout:
    """The members of the zones that were given.

    `stations_x_m` bound the bays: the hull's ends, frames and bulkheads. `plates` places each shell
    panel in its bay. `zone_areas_m2` has every zone of the shell, given or not. `notes` say what
    was assumed and left out. `unsized` counts, by key, the stiffeners that support panels but have
    no section, and so are not among `stiffeners`.
    """

    panels: tuple[Panel, ...]
    stiffeners: tuple[Stiffener, ...]
    plates: tuple[Plate, ...]
    stations_x_m: tuple[float, ...]
    bulkheads_x_m: tuple[float, ...]
    centreline_y_m: float
    skin_area_m2: float
    zone_areas_m2: Mapping[str, float]
    unsized: Mapping[str, int]
    notes: tuple[str, ...]

    @property
    def covered_share(self) -> float:
        """Of the hull's modelled skin, how much is in `panels`."""
        areas = (p.count * (p.area_m2 or 0) for p in self.panels if p.zone != "bulkhead")
        return sum(areas) / self.skin_area_m2

    @property
    def missing_zones(self) -> tuple[str, ...]:
        """Zones that the hull has, but that were given no laminate."""
        given = {panel.zone for panel in self.panels}
        return tuple(zone for zone in self.zone_areas_m2 if zone not in given)


def cut_layout(hull: Hull, spec: LayoutSpec, normal: ArrayLike, offset_m: float) -> Layout:
    """Cut the canoe body, afloat with its waterplane at `normal · p = offset_m` (normal upward).

    On a symmetric hull, a member to port stands for both sides and has a `count` of 2.
    """
    hull = hull.canoe_body
    stations = _stations(hull, spec)
    faces, at_ends = end_faces(hull, 3 * CORNER_REACH * min(hull.beam_m, 2 * hull.depth_m))
    at_ends |= ~hull.is_skin & (np.abs(hull.mesh.area_vectors[:, 0]) > RAKED * hull.mesh.areas)
    kinds = np.select([at_ends, hull.is_skin], [END_FACE, PLATING], LID)
    skin = Skin(hull, kinds, np.asarray(normal, dtype=float), offset_m)
    builder = MemberBuilder(skin, spec)
    for bay, (aft, fore) in enumerate(pairwise(stations), start=1):
        for strake in bay_strakes(skin, bay, aft, fore):
            builder.add_strake(strake, fore, stations[bay + 1] if bay + 1 < len(stations) else None)
    for x_m in sorted(spec.bulkheads_x_m) if spec.bulkhead else ():
        outlines = (shapely.Polygon(o.points).buffer(0) for o in skin.outlines(x_m))
        faces += [bulkhead_face(outline, x_m) for outline in outlines]
    for face in faces:
        builder.add_face(face)
    skin_area = float(hull.mesh.areas[hull.is_skin].sum())
    return Layout(
        tuple(builder.panels),
        tuple(builder.stiffeners),
        tuple(builder.plates),
        tuple(stations),
        tuple(sorted(spec.bulkheads_x_m)),
        hull.centreline_y_m,
        skin_area,
        dict(builder.zone_areas_m2),
        dict(builder.unsized),
        tuple(_notes(spec, builder, skin_area)),
    )


def _stations(hull: Hull, spec: LayoutSpec) -> list[float]:
    aft, fore = hull.mesh.bounds[:, 0].tolist()
    sliver = 0.002 * hull.length_m
    for key in ("frames_x_m", "bulkheads_x_m"):
        for x_m, times in Counter(getattr(spec, key)).items():
            if times > 1:
                raise InputError(f"structure.{key}: {x_m:g} is given twice. Remove one.")
            if not aft - sliver <= x_m <= fore + sliver:
                raise InputError(
                    f"structure.{key}: {x_m:g} is outside the hull, which runs from x = "
                    f"{aft:.3f} to {fore:.3f} m. Give positions in metres, in the hull's own axes."
                )
    frames = spec.frames_x_m
    if spacing := spec.frame_spacing_m:
        if hull.length_m / spacing > MAX_FRAMES:
            raise LimitError(
                f"structure.frame_spacing_m: {spacing:g} m gives {hull.length_m / spacing:,.0f} "
                f"frames on this {hull.length_m:.4g} m hull, and the limit is {MAX_FRAMES}. "
                "Widen the spacing, or check the hull's units."
            )
        origin = aft if spec.first_frame_x_m is None else spec.first_frame_x_m
        frames = np.arange(aft + (origin - aft) % spacing, fore, spacing).tolist()
    stations = [aft, fore]
    for x_m in [*spec.bulkheads_x_m, *frames]:
        if all(abs(x_m - other) > sliver for other in stations):
            stations.append(x_m)
    return sorted(stations)


def _notes(spec: LayoutSpec, builder: MemberBuilder, skin_area: float) -> list[str]:
    areas = builder.zone_areas_m2
    covered = sum(area for zone, area in areas.items() if zone in spec.zones)
    notes = [
        f"The panels cover {covered:.1f} m², {100 * covered / skin_area:.0f} % of the hull's "
        f"{skin_area:.1f} m² of skin.",
        "The keel line, the upper edge of the bottom, the sheer and every fold of "
        f"{spec.natural_stiffener_deg:g}° or more are taken to support the plating.",
    ]
    if builder.round_bilge:
        notes.append(
            "The hull has no chine, so the bottom ends at the loaded waterline. The boat needs a "
            "stringer there for the panels to be as narrow as assessed."
        )
    if missing := [f"{zone} ({areas[zone]:.1f} m²)" for zone in areas if zone not in spec.zones]:
        notes.append(f"Not assessed, as [structure] gives no laminate: {', '.join(missing)}.")
    if builder.unsized:
        keys = ", ".join(f"structure.{key}" for key in builder.unsized)
        notes.append(f"Stiffeners with no section are not assessed or weighed. Set {keys}.")
    for zone in spec.zones.keys() - areas.keys() - {"bulkhead"}:
        warn(
            f"structure.{zone} is given, but the hull's model has no such surface. "
            "If the boat has one, model it or type its panels under [[panels]]."
        )
    if not (spec.frame_spacing_m or spec.frames_x_m or spec.bulkheads_x_m):
        warn(
            "[structure] places no frames, so each panel is the hull's length. Set frame_spacing_m."
        )
    rest = skin_area - sum(areas.values())
    if rest > UNPANELLED_SHARE * skin_area:
        warn(
            f"{rest:.1f} m² of the hull's skin ({100 * rest / skin_area:.0f} %) is in no panel. "
            "Look at the panels in the report, and type what is missing under [[panels]]."
        )
    return notes
