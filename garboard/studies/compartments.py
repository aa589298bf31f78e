"""Compartments: volumes, overlaps, the plan, and sounding tables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from garboard.boat.assumptions import assume_hull, assume_permeabilities
from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.files import beside
from garboard.core.phrases import place
from garboard.core.results import Document, Field, Figure, Result, Table
from garboard.errors import InputError, KernelError, LimitError, warn
from garboard.geometry.child_process import run_in_child
from garboard.geometry.compartments.compartment import Compartment, find_overlaps, joint_volume_m3
from garboard.geometry.compartments.exact import VolumeAndCentroid, measure_exactly
from garboard.geometry.compartments.plan import compartment_plan
from garboard.geometry.compartments.soundings import sounding_table
from garboard.geometry.compartments.spec import CompartmentSpec
from garboard.geometry.drawings.drawing import Drawing
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.hydro.waterplane import vertical
from garboard.output.plots import save_figure

_MOST_FILLS = 1001
_METHOD = (
    "Volumes are moulded, to the outer skin. The net volume is the gross times the permeability. "
    "Centroids are in the hull's own x, y and z."
)


class _Sounded(NamedTuple):
    compartment: Compartment
    top_m: tuple[float, float, float] | None
    density_kg_m3: float


def _lacks(boat: Boat) -> str | None:
    if boat.spec.compartments or boat.spec.tanks:
        return lacks_hull(boat)
    return "there is no compartment. Add a [[compartments]] table with a name and x_m = [aft, fwd]."


@study("Compartments", order=140, lacks=_lacks)
def compartments(
    boat: Boat,
    *,
    heel: float = 0.0,
    trim: float = 0.0,
    fills: Sequence[float] | None = None,
    exact: bool = True,
) -> Result:
    """Volume and centroid of each compartment, overlaps, a plan, and sounding tables.

    Parameters
    ----------
    heel
        For the sounding tables, in degrees to starboard.
    trim
        For the sounding tables, in degrees by the stern.
    fills
        The sounding tables' rows, in per cent full. Default: at round soundings.
    exact
        Cut a NURBS hull by OpenCascade as well as by its mesh.
    """
    assume_hull(boat)
    assume_permeabilities(boat)
    if reason := _lacks(boat):
        raise InputError(f"{boat.source}: {reason}")
    if not (abs(heel) <= 80 and abs(trim) <= 80):
        raise InputError("--heel and --trim: soundings cannot be read past 80°. Use less.")
    if len(fills or ()) > _MOST_FILLS:
        raise LimitError(f"--fills: the limit is {_MOST_FILLS:,} rows. Use a larger step.")
    hull, compartments, notes = boat.hull, list(boat.compartments.values()), [_METHOD]
    cuts = _cut_exactly(boat, notes) if exact and hull.brep and compartments else {}
    rows = [_row(boat, spec, cuts.get(spec.name)) for spec in boat.spec.compartments]
    tanks = [tank.compartment for tank in boat.tanks.values()]
    overlaps = [*_overlaps(compartments), *_overlaps(tanks)]  # a tank may stand in a compartment
    filled_pct = 100 * joint_volume_m3(compartments) / hull.volume_m3
    sounded = _sounded(boat)
    soundings = [_soundings(n, each, heel, trim, fills) for n, each in enumerate(sounded, 1)]
    shown = [*compartments, *tanks]
    figure, documents = _plan(boat, shown)
    tables = [*_volume_tables(rows), Table.from_rows("overlaps", "Overlaps", map(_flat, overlaps))]
    total = sum(row["volume_m3"] for row in rows)
    return Result(
        summary=_summary(len(rows), total, filled_pct, len(overlaps), len(soundings)),
        values={
            "compartments": rows,
            "overlaps": overlaps,
            "total_volume_m3": total,
            "total_net_volume_m3": sum(row["net_volume_m3"] for row in rows),
            "hull_volume_m3": hull.volume_m3,
            "hull_filled_pct": filled_pct,
        },
        tables=[*(table for table in tables if table.columns), *soundings],
        figures=[figure],
        fields=[_field(shown)],
        documents=documents,
        notes=list(dict.fromkeys(notes)),
    )


def _cut_exactly(boat: Boat, notes: list[str]) -> dict[str, VolumeAndCentroid]:
    compartments = [
        (spec, boat.compartments[spec.name].mesh.volume) for spec in boat.spec.compartments
    ]
    try:
        found = run_in_child(
            str(boat.source), measure_exactly, boat.hull, compartments, partial(beside, boat.source)
        )
    except KernelError as error:
        warn(f"{error} The compartments' figures are the mesh's.")
        return {}
    stand_in = "The mesh's figures stand in for OpenCascade's"
    notes += [f"{stand_in}, as {each}." for each in found if isinstance(each, str)]
    named = zip(boat.compartments, found, strict=True)
    return {name: each for name, each in named if not isinstance(each, str)}


def _row(boat: Boat, spec: CompartmentSpec, exact: VolumeAndCentroid | None) -> dict[str, Any]:
    mesh = boat.compartments[spec.name].mesh
    volume, centroid = exact or (mesh.volume, mesh.centroid.tolist())
    if spec.solid and spec.solid_scale is None and boat.spec.hull and boat.spec.hull.scale != 1:
        warn(f'"{spec.name}": the hull is scaled but {spec.solid} is not. Set solid_scale.')
    return {
        "name": spec.name,
        "volume_m3": volume,
        "permeability": spec.permeability,
        "net_volume_m3": volume * spec.permeability,
        "centroid_m": [round(value, 7) + 0.0 for value in centroid],
        "mesh_volume_m3": mesh.volume,
        "exact_volume_m3": exact and exact.volume_m3,
    }


def _flat(row: dict[str, Any]) -> dict[str, Any]:
    """With the centroid as three columns, and without the comparison of the two cuts."""
    hidden = ("centroid_m", "mesh_volume_m3", "exact_volume_m3")
    centroid = dict(zip(("x_m", "y_m", "z_m"), np.round(row["centroid_m"], 4) + 0.0, strict=True))
    return {key: value for key, value in row.items() if key not in hidden} | centroid


def _volume_tables(rows: list[dict[str, Any]]) -> list[Table]:
    both = [
        {key: row[key] for key in ("name", "exact_volume_m3", "mesh_volume_m3")}
        | {"difference_pct": round(100 * (row["mesh_volume_m3"] / row["volume_m3"] - 1), 4)}
        for row in rows
        if row["exact_volume_m3"]
    ]
    return [
        Table.from_rows("compartments", "Volumes and centroids", map(_flat, rows)),
        Table.from_rows("paths", "Cut by OpenCascade and from the mesh", both),
    ]


def _overlaps(compartments: Sequence[Compartment]) -> list[dict[str, Any]]:
    overlaps = find_overlaps(compartments)
    for first, second, volume, centroid in sorted(overlaps, key=lambda o: -o.volume_m3)[:10]:
        warn(
            f'"{first}" and "{second}" overlap by {volume:.3g} m³ near {place(centroid)}. '
            f'Change their bounds, or give the first subtract = ["{second}"].'
        )
    return [overlap._asdict() for overlap in overlaps]


def _summary(count: int, total_m3: float, filled_pct: float, overlaps: int, tables: int) -> str:
    def some(number: int, noun: str) -> str:
        return f"{number or 'no'} {noun}{'s' * (number != 1)}"

    parts = [
        f"{some(count, 'compartment')} of {total_m3:.4g} m³ in all, filling {filled_pct:.1f} % of "
        f"the hull, with {some(overlaps, 'overlap')}." * bool(count),
        f"{some(tables, 'sounding table')}." * bool(tables),
    ]
    return " ".join(filter(None, parts))


def _sounded(boat: Boat) -> list[_Sounded]:
    """Every tank; and each flagged compartment, for the water that the boat floats in."""
    density, tanks = boat.spec.water_density_kg_m3, boat.tanks
    return [
        _Sounded(boat.compartments[spec.name], spec.sounding_top_m, density)
        for spec in boat.spec.compartments
        if spec.soundings or spec.sounding_top_m
    ] + [
        _Sounded(tanks[spec.name].compartment, spec.sounding_top_m, tanks[spec.name].density_kg_m3)
        for spec in boat.spec.tanks
    ]


def _soundings(
    number: int, sounded: _Sounded, heel: float, trim: float, fills: Sequence[float] | None
) -> Table:
    compartment, top, density = sounded
    up = vertical(*np.radians([heel, trim]))
    rows = []
    for level in sounding_table(compartment, up, fills_pct=fills, top_m=top):
        row = asdict(level) | {
            "free_surface_moment_kg_m": density * level.free_surface_m4,
            "mass_kg": density * level.volume_m3,
        }
        if not (heel or trim):
            del row["ullage_plumb_m"]
        rows.append({key: round(value, 9) + 0.0 for key, value in row.items()})
    attitude = f"at {heel:g}° of heel and {trim:g}° of trim" if heel or trim else "upright"
    note = (
        f"Sounding and ullage run along the boat's z. Figures are net of a permeability of "
        f"{compartment.permeability:g}; the free-surface moment is transverse. "
        f"The liquid has {density:g} kg/m³."
    )
    return Table.from_rows(
        f"soundings_{number}", f"Soundings: {compartment.name}, {attitude}", rows, note
    ).explained("empty")


def _plan(boat: Boat, compartments: Sequence[Compartment]) -> tuple[Figure, list[Document]]:
    @cache
    def plan() -> Drawing:
        return compartment_plan(boat.hull, compartments, boat.name)

    hull, title = boat.hull, "Compartment plan"
    height_in = 10 * (hull.depth_m + hull.beam_m) / hull.length_m + 1.8 + 0.075 * len(compartments)
    figure = Figure("plan", title, lambda canvas: plan().draw(canvas), (10, min(height_in, 14)))
    writers: dict[str, Callable[[Path], None]] = {
        "dxf": lambda path: plan().write_dxf(path),
        **dict.fromkeys(("svg", "pdf"), partial(save_figure, figure)),
    }
    return figure, [Document(f"compartments.{end}", title, write) for end, write in writers.items()]


def _field(compartments: Sequence[Compartment]) -> Field:
    meshes = enumerate((compartment.mesh for compartment in compartments), start=1)
    whole = TriangleSet.join([TriangleSet.of(m.vertices, m.triangles, n) for n, m in meshes])
    return Field(
        "compartments",
        "Compartments",
        whole.vertices,
        whole.triangles,
        cell_data={"compartment": whole.face},
        layer="compartments",
    )
