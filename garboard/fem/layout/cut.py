"""Frames, bulkheads, longitudinals and chines divide the hull into panels and stiffeners."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from garboard.errors import InputError, LimitError, assume, warn
from garboard.fem.layout.builder import MemberBuilder, Plate
from garboard.fem.layout.ends import EndFace, bulkhead_faces, end_faces
from garboard.fem.layout.lids import OPEN_DECK, Lid, find_lids
from garboard.fem.layout.longitudinals import Curves, Longitudinals
from garboard.fem.layout.measure import surface_of
from garboard.fem.layout.skin import Skin
from garboard.fem.layout.spec import MAX_FRAMES, LayoutSpec
from garboard.fem.layout.strakes import bay_strakes
from garboard.fem.layout.unplated import Unplated, gaps, no_laminate, unplated_parts
from garboard.fem.members import Panel, Stiffener
from garboard.geometry.girths.flanks import CORNER_REACH
from garboard.geometry.girths.outline import END_FACE, LID, PLATING
from garboard.geometry.hull import Hull
from garboard.geometry.parts.ends import RAKED
from garboard.geometry.repair.triangle_set import TriangleSet

_WIDEST_SPACING = 2  # hull lengths: a wider frame spacing was typed in another unit


@dataclass(frozen=True, eq=False)
class Layout:
    """The members of the zones that were given.

    `stations_x_m` bound the bays: the hull's ends, frames and bulkheads. `plates` places each shell
    panel in its bay. `zone_areas_m2` has every zone of the shell, given or not. `notes` say what
    was assumed and left out. `unsized` counts, by key, the stiffeners that support panels but have
    no section, and so are not among `stiffeners`. `unplated` is every piece of skin that is in no
    panel, the zones with no laminate included.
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
    unplated: tuple[Unplated, ...] = ()

    @property
    def covered_share(self) -> float:
        """Of the hull's skin, with any lids that are plated, how much is in `panels`."""
        areas = (p.count * (p.area_m2 or 0) for p in self.panels if p.zone != "bulkhead")
        return sum(areas) / self.skin_area_m2

    @property
    def missing_zones(self) -> tuple[str, ...]:
        """Zones that the hull has, but that were given no laminate."""
        given = {panel.zone for panel in self.panels}
        return tuple(zone for zone in self.zone_areas_m2 if zone not in given)


def cut_layout(
    hull: Hull, spec: LayoutSpec, normal: ArrayLike, offset_m: float, curves: Curves | None = None
) -> Layout:
    """Cut the canoe body, afloat with its waterplane at `normal · p = offset_m` (normal upward).

    On a symmetric hull, a member to port stands for both sides and has a `count` of 2. `curves` are
    those of the layers that `spec` names.
    """
    hull = hull.canoe_body
    mesh, stations = hull.mesh, _stations(hull, spec)
    surface = TriangleSet.of(mesh.vertices, mesh.triangles)
    lids = list(find_lids(hull, surface))
    plated = [lid for lid in lids if not lid.hatch and lid.zone in spec.zones.keys() - spec.open]
    is_plated = hull.is_skin.copy()
    for lid in plated:
        is_plated[lid.triangles] = True
    least_m = 3 * CORNER_REACH * min(hull.beam_m, 2 * hull.depth_m)
    faces, in_faces = end_faces(hull, surface, plated, _camber_m(spec, "transom", plated), least_m)
    is_deck = is_plated & hull.has_role("deck")
    at_ends = in_faces | ~hull.is_skin & (np.abs(mesh.area_vectors[:, 0]) > RAKED * mesh.areas)
    kinds = np.select([at_ends, hull.is_skin, is_deck], [END_FACE, PLATING, OPEN_DECK], LID)
    skin = Skin(hull, kinds, np.asarray(normal, float), offset_m, _camber_m(spec, "deck", plated))
    strakes = [
        strake
        for bay, frames in enumerate(pairwise(stations), start=1)
        for strake in bay_strakes(skin, bay, frames, faces)
    ]
    builder, lines = MemberBuilder(skin, spec), Longitudinals(skin, spec, strakes, curves or {})
    for strake in strakes:
        following = stations[strake.bay + 1] if strake.bay + 1 < len(stations) else None
        builder.add_strake(strake, lines.of(strake), following)
    lines.warn_of_unused()
    grids = [grid for zone in builder.grids.values() for grid in zone]
    for face in [*faces, *_bulkheads(skin, spec)]:
        builder.add_face(face)
    skin_area = float(mesh.areas[is_plated].sum())
    unplated = (
        *_zones_left_out(spec, builder),
        *unplated_parts(hull, surface, [lid for lid in lids if lid not in plated], spec),
        *gaps(skin, surface, is_plated & ~in_faces, grids),
    )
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
        unplated,
    )


def _camber_m(spec: LayoutSpec, zone: str, plated: Sequence[Lid]) -> float:
    """The crown of the deck or transom, where that is a plated lid."""
    camber_mm = spec.zones[zone].camber_mm if zone in spec.zones else None
    if not any(lid.zone == zone for lid in plated):
        if camber_mm is not None:
            warn(
                f"structure.{zone}.camber_mm is not used: it is only for a {zone} that the model "
                "leaves open and the boat has. Remove it."
            )
        return 0.0
    if camber_mm is None:
        assume(f"The model has no {zone}, so a flat one is plated (structure.{zone}.camber_mm).")
    return (camber_mm or 0) / 1000


def _bulkheads(skin: Skin, spec: LayoutSpec) -> Iterator[EndFace]:
    """The whole and the partial bulkheads, from aft forward, if they have a laminate."""
    places = [(x_m, None) for x_m in spec.bulkheads_x_m] + [
        (part.x_m, part) for part in spec.partial_bulkheads
    ]
    for x_m, part in sorted(places, key=lambda each: each[0]):
        loops = [outline.points for outline in skin.outlines(x_m)]
        faces = list(bulkhead_faces(loops, x_m, skin.hull.centreline_y_m, part))
        if part and not faces:
            raise InputError(
                f"structure.partial_bulkheads: that at x = {x_m:g} m misses the hull. Give y_m and "
                "z_m in metres, in the hull's own axes."
            )
        yield from faces if spec.bulkhead else ()


def _zones_left_out(spec: LayoutSpec, builder: MemberBuilder) -> Iterator[Unplated]:
    for zone, area in builder.zone_areas_m2.items():
        if zone not in spec.zones:
            areas, centres, _ = zip(*map(surface_of, builder.grids[zone]), strict=True)
            shares = area * np.array(areas) / sum(areas)
            yield Unplated.of(zone, np.array(centres), shares, no_laminate(zone))


def _stations(hull: Hull, spec: LayoutSpec) -> list[float]:
    aft, fore = hull.mesh.bounds[:, 0].tolist()
    sliver = 0.002 * hull.length_m
    partial = list({part.x_m for part in spec.partial_bulkheads})
    given = {
        "frames_x_m": spec.frames_x_m,
        "bulkheads_x_m": spec.bulkheads_x_m,
        "partial_bulkheads": partial,
    }
    for key, places in given.items():
        for x_m, times in Counter(places).items():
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
        if spacing > _WIDEST_SPACING * hull.length_m:
            raise InputError(
                f"structure.frame_spacing_m: {spacing:g} m is far longer than this "
                f"{hull.length_m:.4g} m hull. Give it in metres, or as frame_spacing_mm."
            )
        origin = aft if spec.first_frame_x_m is None else spec.first_frame_x_m
        frames = np.arange(aft + (origin - aft) % spacing, fore, spacing).tolist()
    stations = [aft, fore]
    for x_m in [*spec.bulkheads_x_m, *partial, *frames]:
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
    if "deck" in spec.open:
        notes.append(
            "With no deck, the side frames are taken to be held at the sheer. The boat needs "
            "thwarts, knees or a gunwale stiff enough for that, which are not checked."
        )
    if (spec.bulkheads_x_m or spec.partial_bulkheads) and not spec.bulkhead:
        notes.append(
            "Bulkheads support the plating, but are not checked. To check them as watertight, add "
            "bulkhead = { laminate = ... } to [structure]."
        )
    if spec.girders:
        notes.append(
            "Girders are checked for the sea's pressure between supports. The engine's weight "
            "and thrust are not checked, and the frames get no support from them."
        )
    if spec.partial_bulkheads:
        notes.append(
            "A partial bulkhead is taken as a rigid support, so its free edges need a stiffener."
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
    return notes
