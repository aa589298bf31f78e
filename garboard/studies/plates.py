"""The hull's plates, flat: outlines, strain, seams, and their layout on sheets."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from garboard.boat.boat import Boat
from garboard.boat.lofting import Lofting, doubt_unit, with_options
from garboard.boat.registry import lacks_hull, study
from garboard.core.checks import Check
from garboard.core.files import write_text
from garboard.core.phrases import place
from garboard.core.results import Document, Figure, Result, Table
from garboard.errors import InputError, assume, warn
from garboard.fem.forming import forming_strain_pct
from garboard.geometry.drawings.drawing import Drawing
from garboard.geometry.drawings.plates import plate_offsets, plates_drawing, sheets_drawing
from garboard.geometry.plates.develop import (
    DEVELOPABLE_STRAIN,
    Plate,
    develop_plates,
    mismatch_m,
)
from garboard.geometry.plates.marks import plate_marks
from garboard.geometry.plates.outlines import outline_and_holes
from garboard.geometry.plates.sheets import Placed, lay_out, split_plate
from garboard.geometry.plates.spec import JOINT_WORDS, Joint, PlatesSpec, Side
from garboard.output.result_files import table_csv
from garboard.output.strain_map import strain_field, strain_map

_SHORTEST_SCARF_MM = 5.0  # less was most likely meant in metres or inches
_SEAM_CURE = "Add a seam along it in [plates], as strain falls with the square of a plate's width"


@study("Plates", order=125, lacks=lacks_hull, wanted=lambda boat: boat.spec.plates is not None)
def plates(
    boat: Boat,
    *,
    thickness: float | None = None,
    side: Side | None = None,
    joint: Joint | None = None,
    open_deck: bool = False,
    material: str | None = None,
    max_strain: float | None = None,
    sheet: Sequence[float] | None = None,
    seams_x: Sequence[float] | None = None,
    seams_z: Sequence[float] | None = None,
) -> Result:
    """Flatten the shell, deck and transom into plates to cut.

    Parameters
    ----------
    thickness
        Of the plates, in mm. Default: that in the boat file, or else none.
    side
        Where the plates lie, from the surface that was drawn. Default: inside.
    joint
        At a chine: square edges that touch corner to corner, or a mitre. Default: corner.
    open_deck
        Give no plate for a deck that was not drawn.
    material
        Its name, which sets the strain that a plate may take.
    max_strain
        That strain itself, in %.
    sheet
        The stock sheet's length and width in mm, as in 2440,1220. Plates are split to fit it.
    seams_x
        More seams, at these stations in m.
    seams_z
        More seams, at these heights in m.
    """
    own = boat.spec.plates.seams if boat.spec.plates else []
    seams = [*own, *({"x_m": x} for x in seams_x or ()), *({"z_m": z} for z in seams_z or ())]
    if sheet is not None and len(sheet) != 2:
        raise InputError("--sheet: it takes a length and a width in mm. Write it as 2440,1220.")
    spec = with_options(
        boat.spec.plates,
        PlatesSpec,
        thickness_mm=thickness,
        side=side,
        joint=joint,
        material=material,
        max_strain_pct=max_strain,
        sheet_mm=sheet,
        seams=seams,
    )
    lofting = Lofting(boat, spec)
    lofting.assume_skin()
    doubt_unit("plates.scarf_mm", spec.scarf_mm, _SHORTEST_SCARF_MM)
    closures = [each for each in lofting.closures if not (open_deck and each.zone == "deck")]
    found = develop_plates(boat.hull, spec, lofting.thickness_m, closures)
    flat = [plate for plate in found if isinstance(plate, Plate)]
    how = JOINT_WORDS[spec.joint or "corner" if any(p.thickness_m for p in flat) else None]
    if spec.joint is None and how != JOINT_WORDS[None]:
        assume("Plates touch corner to corner at a chine. Set plates.joint, or pass --joint.")
    checks = [_strain_check(plate, lofting) for plate in flat]
    lost = [plate for plate in found if not isinstance(plate, Plate)]
    for name, reason in lost:
        warn(f'The plate "{name}" is left out: {reason}')
        checks.append(Check.holds(f"{name}: can be flattened", False, advice=f"No: {reason}"))
    values: dict[str, Any] = {
        "plates": [
            _facts(plate) | {"assumed": plate.assumed} | outline_and_holes(plate.outline)
            for plate in flat
        ],
        "not_flattened": [plate._asdict() for plate in lost],
        "area_m2": sum(plate.area_m2 for plate in flat),
        "strain_pct": max((100 * plate.strain for plate in flat), default=None),
    }
    if not flat:
        return Result(summary="No plate could be flattened.", values=values, checks=checks)
    stations = lofting.stations(boat.spec.frames.x_m if boat.spec.frames else None)
    planes = {name: x for name, (_, x) in stations.items()}, lofting.waterlines_z_m()
    marks = cache(lambda: {plate.name: plate_marks(plate, *planes) for plate in flat})
    sheet_m = sorted((mm / 1000 for mm in spec.sheet_mm or ()), reverse=True)
    placed = _on_sheets(flat, sheet_m, spec) if sheet_m else []
    parts = [each.part for each in placed]
    drawn = [
        _drawn("plates", "The plates, flat", lambda: plates_drawing(flat, marks(), parts, how))
    ]
    tables = [Table.from_rows("plates", "Plates", map(_facts, flat))]
    developable = sum(plate.is_developable for plate in flat)
    summary = (
        f"{len(flat)} plates of {values['area_m2']:.2f} m², {developable} of them developable."
    )
    summary += f" {len(lost)} more could not be flattened." if lost else ""
    if placed:
        title = "The parts on their sheets"
        drawn += [
            _drawn("sheets", title, lambda: sheets_drawing(flat, marks(), placed, sheet_m, how))
        ]
        values |= _sheet_values(placed, flat, sheet_m)
        tables.append(Table.from_rows("stock", "Sheets by thickness", values["stock"]))
        summary += f" They take {values['sheets']} sheets, with {values['waste_pct']:.0f} % waste."
    edges = list(_edges(flat))

    def write_offsets(path: Path) -> None:
        rows = (row for plate in flat for row in plate_offsets(plate, spec.offset_step_mm / 1000))
        _write_csv(rows, path)

    return Result(
        summary=summary,
        values=values | {"edges": edges},
        tables=tables,
        figures=[strain_map(flat), *(figure for figure, _ in drawn)],
        fields=[strain_field(flat)],
        documents=[
            *(document for _, document in drawn),
            Document("plate_offsets.csv", "Offsets for marking out", write_offsets),
            Document("plate_edges.csv", "The length of each edge", partial(_write_csv, edges)),
        ],
        checks=checks,
        notes=[
            f"Each plate is flattened at the middle of its thickness, and seen from outside. {how}",
            "Nothing is added for welds, kerf or trimming. Bulwarks and appendages have no plate.",
        ],
    )


def _drawn(name: str, title: str, make: Callable[[], Drawing]) -> tuple[Figure, Document]:
    """A drawing as a picture and as DXF. It is made only if one of them is wanted."""
    drawing = cache(make)
    return (
        Figure(name, title, lambda canvas: drawing().draw(canvas), (10, 10)),
        Document(f"{name}.dxf", title, lambda path: drawing().write_dxf(path, "mm")),
    )


def _write_csv(rows: Iterable[dict[str, Any]], path: Path) -> None:
    write_text(path, table_csv(Table.from_rows(path.stem, "", rows)))


def _facts(plate: Plate) -> dict[str, Any]:
    return {
        "name": plate.name,
        "thickness_mm": 1000 * plate.thickness_m,
        "length_m": plate.outline.bounds[2],
        "width_m": plate.outline.bounds[3],
        "area_m2": plate.area_m2,
        "flat_area_m2": plate.outline.area,
        "strain_pct": round(100 * plate.strain, 5),
        "edge_error_mm": round(1000 * max(abs(edge.error_m) for edge in plate.edges), 3),
        "developable": plate.is_developable,
    }


def _edges(flat: Sequence[Plate]) -> Iterator[dict[str, Any]]:
    by_name = {plate.name: plate for plate in flat}
    for plate in flat:
        for edge in plate.edges:
            mismatch = mismatch_m(plate, edge, by_name)
            if mismatch and mismatch > edge.tolerance_m and edge.meets:
                _warn_of_mismatch(plate, by_name[edge.meets], mismatch)
            yield {
                "plate": plate.name,
                "meets": edge.meets,
                "length_m": edge.length_m,
                "flat_length_m": edge.flat_length_m,
                "mismatch_mm": None if mismatch is None else round(1000 * mismatch, 3),
                "joint_length_m": edge.joint_length_m,
                "least_cut_back_mm": round(1000 * edge.setbacks_m[0], 1) + 0.0,
                "most_cut_back_mm": round(1000 * edge.setbacks_m[1], 1) + 0.0,
                "least_angle_deg": round(edge.angles_deg[0], 1) + 0.0,
                "most_angle_deg": round(edge.angles_deg[1], 1) + 0.0,
            }


def _warn_of_mismatch(plate: Plate, other: Plate, mismatch_m: float) -> None:
    """Two developable plates may each be just within the tolerance, in opposite ways."""
    if plate.is_developable and other.is_developable:
        warn(
            f'The edge of "{plate.name}" is {1000 * mismatch_m:.1f} mm longer than that of '
            f'"{other.name}", which it meets. Line them up at the middle, and trim the ends.'
        )


def _strain_check(plate: Plate, lofting: Lofting) -> Check:
    name, strain = f"{plate.name}: strain to fit", 100 * plate.strain
    limit, unconfirmed = lofting.spec.max_strain_pct, tuple[str, ...]()
    material = lofting.material(plate.drawn_m, plate.zone)
    if limit is None and plate.is_developable:
        return Check.at_most(name, strain, 100 * DEVELOPABLE_STRAIN, unit="%", note="Developable.")
    note = f"The strain is greatest near {place(plate.strain_at_m)}."
    if limit is None and material and (usual := forming_strain_pct(material)):
        limit = usual.value
        unconfirmed = (f"{usual.what} = {limit:.3g} % (set plates.max_strain_pct to override)",)
    if limit is None:
        note += " Name a metal or plywood as plates.material, or set plates.max_strain_pct."
    return Check.at_most(
        name,
        strain,
        limit,
        unit="%",
        note=note if plate.is_developable else f"Not developable. {note}",
        advice=f"{_SEAM_CURE}; or form it, and set plates.max_strain_pct to what the yard can do.",
        unconfirmed=unconfirmed,
    )


def _on_sheets(flat: Sequence[Plate], sheet_m: Sequence[float], spec: PlatesSpec) -> list[Placed]:
    """Plates of different thickness share no sheet."""
    placed: list[Placed] = []
    for thickness in sorted({plate.thickness_m for plate in flat}):
        own = (plate for plate in flat if plate.thickness_m == thickness)
        parts = [
            p for o in own for p in split_plate(o.name, o.outline, sheet_m, spec.scarf_mm / 1000)
        ]
        used = max((each.sheet for each in placed), default=0)
        placed += [
            p._replace(sheet=p.sheet + used) for p in lay_out(parts, sheet_m, spec.gap_mm / 1000)
        ]
    return placed


def _sheet_values(
    placed: Sequence[Placed], flat: Sequence[Plate], sheet_m: Sequence[float]
) -> dict[str, Any]:
    thickness = {plate.name: 1000 * plate.thickness_m for plate in flat}

    def count(own: Sequence[Placed]) -> dict[str, Any]:
        sheets, area = (
            len({each.sheet for each in own}),
            sum(each.part.outline.area for each in own),
        )
        return {
            "sheets": sheets,
            "waste_pct": 100 * (1 - area / (sheets * sheet_m[0] * sheet_m[1])),
        }

    return count(placed) | {
        "stock": [
            {"thickness_mm": mm} | count([p for p in placed if thickness[p.part.plate] == mm])
            for mm in sorted(set(thickness.values()))
        ],
        "parts": [
            {"name": each.part.name, "plate": each.part.plate, "sheet": each.sheet}
            | outline_and_holes(each.on_sheet(each.part.outline))
            for each in placed
        ],
    }
