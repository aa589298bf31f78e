"""The scantlings study's mass, bill of materials, laminate schedule and midship section."""

from collections import defaultdict
from functools import cache
from typing import Any

from garboard.core.results import Document, Figure, Result
from garboard.errors import assume
from garboard.fem import mass
from garboard.fem.materials.laminate import Laminate
from garboard.fem.midship import midship_section
from garboard.fem.structure import Structure
from garboard.studies.scantlings.checks import part_name
from garboard.studies.scantlings.tables import tables_of


def mass_result(structure: Structure) -> Result:
    """The part of the study's result that weighs and draws the structure."""
    pieces = list(mass.pieces_of(structure))
    weight = mass.mass_kg(structure, pieces)
    if weight and "mass_allowance_pct" not in structure.spec.model_fields_set:
        assume("The mass has no allowance for overlaps or paint (structure.mass_allowance_pct).")
    centre = mass.centre_m(structure, pieces) if weight else None
    parts: dict[str, list[mass.Piece]] = defaultdict(list)
    for piece in pieces:
        parts[part_name(piece.member)].append(piece)
    rows = [{"part": part, "mass_kg": mass.mass_kg(structure, own)} for part, own in parts.items()]
    rows += [{"part": "All", "mass_kg": weight}]
    allowance = f"With an allowance of {structure.spec.mass_allowance_pct:g} %."
    if centre:
        origin = "in the hull's axes" if structure.afloat else "from the waterline and its aft end"
        allowance += f" The centre is at x = {centre[0]:.3f}, z = {centre[2]:.3f} m, {origin}."
    tables = tables_of(
        ("mass", "Structural mass", rows if weight else [], allowance),
        ("laminates", "Laminate schedule", _schedule(structure), "From the inside to the outside."),
        ("sections", "Stiffener sections", _sections(structure), ""),
        ("bill", "Bill of materials", mass.bill_of_materials(pieces), "Net, with no waste."),
    )
    draw = cache(lambda: midship_section(structure))
    figure = Figure("midship", "Midship section", lambda canvas: draw().draw(canvas), (6.4, 5.6))
    document = Document("midship.dxf", "Midship section", lambda path: draw().write_dxf(path))
    has_section = bool(structure.layout and structure.layout.plates)
    return Result(
        summary=f"The members listed weigh {weight:,.{int(weight < 100)}f} kg." if weight else "",
        values={
            "structure_mass_kg": weight,
            "structure_lcg_m": centre and centre[0],
            "structure_vcg_m": centre and centre[2],
        },
        tables=list(tables),
        figures=[figure] if has_section else [],
        documents=[document] if has_section else [],
        notes=list(filter(None, [mass.unweighed(pieces) or mass.omissions(structure)])),
    )


def _schedule(structure: Structure) -> list[dict[str, Any]]:
    uses: dict[Laminate, dict[str, None]] = defaultdict(dict)
    for panel in structure.panels:
        uses[structure.laminates[panel.laminate]][panel.zone.replace("_", " ")] = None
    for section in filter(None, map(structure.section_of, structure.stiffeners)):
        for wall in section.walls:
            if wall.name in structure.laminates:
                uses[wall][section.name] = None
    return [
        {
            "laminate": laminate.name,
            "used_in": ", ".join(places),
            "plies": str(laminate),
            "thickness_mm": laminate.thickness_mm,
            "mass_kg_m2": laminate.mass_kg_m2,
        }
        for laminate, places in uses.items()
    ]


def _sections(structure: Structure) -> list[dict[str, Any]]:
    lengths: dict[str, float] = defaultdict(float)
    for stiffener in structure.stiffeners:
        lengths[stiffener.section or ""] += mass.stiffener_length_m(stiffener)
    return [
        {
            "section": name,
            "profile": str(section),
            "length_m": lengths[name],
            "mass_kg_per_m": section.mass_kg_per_m,
        }
        for name, section in structure.sections.items()
        if name in lengths
    ]
