"""The structure's mass and centre, and its bill of materials."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.phrases import counted, listed
from garboard.errors import MissingDataError, warn
from garboard.fem.afloat import FloatingHull
from garboard.fem.layout.measure import girths_m
from garboard.fem.materials.laminate import Ply, total
from garboard.fem.members import Member, Panel, Stiffener
from garboard.fem.rules.base import BULKHEADS
from garboard.fem.spec import StructureTables
from garboard.fem.structure import Structure, build_structure
from garboard.fem.typed import Locate
from garboard.geometry.hull import Hull


class StructureMass(NamedTuple):
    """The structure's mass with its allowance, and its centre in the hull's axes."""

    mass_kg: float
    centre_m: tuple[float, float, float]


@dataclass(frozen=True)
class Piece:
    """One ply of one member, with the area of all its copies."""

    member: Member
    ply: Ply
    area_m2: float

    @property
    def mass_kg(self) -> float | None:
        """Its mass; None if the density is not known."""
        weight = self.ply.mass_kg_m2
        return weight and weight * self.area_m2


def panel_area_m2(panel: Panel) -> float:
    """The area of a panel and all its copies."""
    return panel.count * (panel.area_m2 or panel.loaded_area_m2)


def stiffener_length_m(stiffener: Stiffener) -> float:
    """The length of a stiffener and all its copies."""
    if stiffener.line_m is None:
        return stiffener.count * stiffener.span_mm / 1000
    return stiffener.count * float(girths_m(stiffener.line_m))


def pieces_of(structure: Structure) -> Iterator[Piece]:
    """Every ply of every member."""
    for panel in structure.panels:
        area = panel_area_m2(panel)
        yield from (Piece(panel, ply, area) for ply in structure.laminates[panel.laminate].plies)
    for stiffener in structure.stiffeners:
        if section := structure.section_of(stiffener):
            length = stiffener_length_m(stiffener)
            yield from (Piece(stiffener, ply, length * mm / 1000) for ply, mm in section.strips)


def mass_kg(structure: Structure, pieces: Iterable[Piece]) -> float | None:
    """The mass of these pieces with the allowance; None if a density is not known."""
    bare = total(piece.mass_kg for piece in pieces)
    return bare and bare * (1 + structure.spec.mass_allowance_pct / 100)


def unweighed(pieces: Iterable[Piece]) -> str:
    """Which materials have no density, as a message, or ""."""
    names = dict.fromkeys(p.ply.material.name for p in pieces if p.mass_kg is None)
    lacking = ", ".join(names)
    return lacking and f"The structure cannot be weighed. Give density_kg_m3 for: {lacking}."


def omissions(structure: Structure) -> str:
    """What the mass is known to leave out, or ""."""
    parts = [f"the {zone.replace('_', ' ')}" for zone in structure.missing_zones]
    spec, cut = structure.spec, structure.layout is not None
    weighed = any(panel.zone in BULKHEADS for panel in structure.panels)
    if cut and (spec.bulkheads_x_m or spec.partial_bulkheads) and not weighed:
        parts += ["the bulkheads"]
    if bare := sum(s.count for s in structure.stiffeners if not s.section):
        parts += [f"{counted(bare, 'stiffener')} with no section"]
    return f"The structure's mass leaves out {', '.join(parts)}." if parts else ""


def centre_m(structure: Structure, pieces: Iterable[Piece]) -> tuple[float, float, float] | None:
    """The centre of the members whose place is known: on the moulded surface, in the hull's axes.

    With no hull, x is from the aft end of the waterline and z is above it.
    """
    masses: dict[Member, float] = defaultdict(float)
    for piece in pieces:
        masses[piece.member] += piece.mass_kg or 0
    places = {member: _place(member, structure.afloat) for member in masses if masses[member]}
    placed = {member: place for member, place in places.items() if place}
    if not placed:
        return None
    if lost := [member.name for member in places if member not in placed]:
        warn(f"The structure's centre leaves out what has no x_m or height_m: {listed(lost)}.")
    x, y, z = np.average(
        list(placed.values()), axis=0, weights=[masses[m] for m in placed]
    ).tolist()
    return x, y, z


def _place(member: Member, afloat: FloatingHull | None) -> tuple[float, float, float] | None:
    middle = afloat.hull.centreline_y_m if afloat else 0.0
    if member.centre_m:
        x_m, y_m, z_m = member.centre_m
        return x_m, middle if member.count > 1 else y_m, z_m
    if member.x_m is None or member.height_m is None:
        return None
    if afloat is None:
        return member.x_m, middle, member.height_m
    x_m = afloat.aft_x_m + member.x_m
    return x_m, middle, afloat.z_m(x_m, member.height_m)


def bill_of_materials(pieces: Iterable[Piece]) -> list[dict[str, Any]]:
    """The area and mass of each material, net of waste. A fabric's resin has a row of its own."""
    areas: dict[Ply, float] = defaultdict(float)
    for piece in pieces:
        areas[piece.ply._replace(angle_deg=0)] += piece.area_m2
    rows, resin = [], 0.0
    for ply, area in sorted(areas.items(), key=lambda e: (e[0].material.name, e[0].thickness_mm)):
        weight, dry = ply.mass_kg_m2, ply.fibre_kg_m2
        if weight and dry:
            resin, weight = resin + (weight - dry) * area, dry
        row = {"material": ply.material.name, "thickness_mm": ply.thickness_mm, "area_m2": area}
        rows.append(row | {"mass_kg": weight and weight * area})
    return [*rows, {"material": "resin", "mass_kg": resin}] if resin else rows


def structure_mass(
    hull: Hull, tables: StructureTables, normal: ArrayLike, offset_m: float, locate: Locate = Path
) -> StructureMass:
    """Weigh the structure, for a loading condition.

    The waterplane only decides where a round bottom meets the side.
    """
    structure = build_structure(
        tables, FloatingHull(hull, np.asarray(normal, float), offset_m), locate
    )
    pieces = list(pieces_of(structure))
    mass, centre = mass_kg(structure, pieces), centre_m(structure, pieces)
    if not (mass and centre):
        raise MissingDataError(
            unweighed(pieces) or "There is no structure to weigh. Give [structure] its zones."
        )
    if left_out := omissions(structure):
        warn(f"{left_out} Add them to [structure], or as items of the load.")
    return StructureMass(mass, centre)
