"""The lines plan, Bonjean curves and table of offsets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from garboard.boat.assumptions import assume_hull
from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.files import atomic, write_text
from garboard.core.number_lists import round_steps
from garboard.core.results import Document, Field, Figure, Result, Table
from garboard.errors import InputError, LimitError
from garboard.geometry.child_process import run_in_child
from garboard.geometry.drawings import offset_table
from garboard.geometry.drawings.lines import Lines, cut_lines, lines_plan
from garboard.geometry.hull import Hull
from garboard.geometry.stations import cut_stations
from garboard.output import result_files
from garboard.output.plots import save_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MAX_LINES = 200


@study("Lines", order=120, lacks=lacks_hull)
def lines(
    boat: Boat,
    *,
    stations: Sequence[float] | None = None,
    waterlines: Sequence[float] | None = None,
    buttocks: Sequence[float] | None = None,
    draft: float | None = None,
    output: Path | None = None,
) -> Result:
    """Body plan, profile and half-breadths; Bonjean curves; offsets.

    Parameters
    ----------
    stations
        Their x, in m. Default: 21, evenly from end to end.
    waterlines
        Their heights above the baseline, in m.
    buttocks
        Their distances from the centreline, in m.
    draft
        The design waterline, in m. Default: level, in the heaviest condition.
    output
        The plan as .dxf, .svg, .pdf or .png; offsets as .csv or .xlsx; or a folder for all.
    """
    hull = boat.hull
    assume_hull(boat)
    draft = boat.design_draft_m if draft is None else draft
    design_z = None if draft is None else hull.baseline_z_m + draft
    planes = _planes(hull, stations, waterlines, buttocks, design_z)
    if output is not None and hull.brep:
        cut = run_in_child(str(boat.source), partial(cut_lines, exact=True), hull, *planes)
    else:
        cut = cut_lines(hull, *planes)
    plan = cache(lambda: lines_plan(hull, cut, design_z, boat.name))
    height_in = 10 * (2 * hull.depth_m + hull.beam_m / 2) / hull.length_m + 1.8
    figure = Figure("plan", "Lines plan", lambda c: plan().draw(c), (10, min(height_in, 14)))

    def points() -> Table:
        places = stations or hull.stations.x_m.tolist()
        return Table("offsets", "Offsets", offset_table.offset_points(hull, places))

    def write_xlsx(path: Path) -> None:
        with atomic(path) as scratch:
            sheets = {table.name: table for table in [points(), *tables]}
            scratch.write_bytes(result_files.tables_xlsx(sheets))

    writes: dict[str, Callable[[Path], None]] = {
        **dict.fromkeys((".svg", ".pdf", ".png"), lambda path: save_figure(figure, path)),
        ".dxf": lambda path: plan().write_dxf(path),
        ".csv": lambda path: write_text(path, result_files.table_csv(points())),
        ".xlsx": write_xlsx,
    }
    bonjean, bonjean_figure = _bonjean(hull, cut)
    tables = [*_offset_tables(hull, cut), bonjean]
    result = Result(
        summary=f"{len(cut.stations)} stations, {len(cut.waterlines)} waterlines and "
        f"{len(cut.buttocks)} buttocks.",
        values=dict(zip(("stations_x_m", "waterlines_z_m", "buttocks_y_m"), planes, strict=True)),
        tables=tables,
        figures=[figure, bonjean_figure],
        fields=[_station_field(cut)],
        documents=[
            *(Document(f"lines{end}", "Lines plan", writes[end]) for end in (".dxf", ".pdf")),
            Document("offsets.csv", "Offsets that read back as a hull", writes[".csv"]),
        ],
    )
    if output is not None and (output.is_dir() or not output.suffix):
        result_files.write_result("lines", result, output)
        writes[".svg"](output / "lines.svg")
    elif output is not None:
        if output.suffix.lower() not in writes:
            raise InputError(
                f"{output}: unknown kind of file. Use {', '.join(writes)} or a folder."
            )
        writes[output.suffix.lower()](output)
    return result


def _planes(
    hull: Hull,
    stations: Sequence[float] | None,
    waterlines: Sequence[float] | None,
    buttocks: Sequence[float] | None,
    design_z: float | None,
) -> tuple[list[float], list[float], list[float]]:
    low, high = hull.mesh.bounds.tolist()
    base, centre = hull.baseline_z_m, hull.centreline_y_m
    x = list(stations or np.linspace(low[0], high[0], 21).tolist())
    z = [base + height for height in waterlines or round_steps(0, high[2] - base, 8)]
    y = [centre + out for out in buttocks or round_steps(0, high[1] - centre, 5)]
    z += [] if design_z is None else [design_z]
    kinds = (("--stations", 0, x, 0), ("--waterlines", 2, z, base), ("--buttocks", 1, y, centre))
    for flag, axis, planes, datum in kinds:
        if len(planes) > MAX_LINES:
            raise LimitError(f"{flag}: the limit is {MAX_LINES} lines. Use a larger step.")
        slack = 1e-4 * (high[axis] - low[axis])
        for plane in planes:
            if not low[axis] - slack <= plane <= high[axis] + slack:
                raise InputError(
                    f"{'--draft' if plane is design_z else flag}: {plane - datum:g} m is off the "
                    f"hull. Keep between {low[axis] - datum:.4g} and {high[axis] - datum:.4g} m."
                )
    return sorted(set(x)), sorted(set(z)), sorted(set(y))


def _by_station(cut: Lines, heading: str, planes: list[float], values: np.ndarray) -> dict:
    columns = {heading.format(plane): values[:, index] for index, plane in enumerate(planes)}
    return {"station": range(len(cut.stations)), "x_m": list(cut.stations), **columns}


def _offset_tables(hull: Hull, cut: Lines) -> list[Table]:
    levels = [z - hull.baseline_z_m for z in cut.waterlines]
    out = [y - hull.centreline_y_m for y in cut.buttocks]
    return [
        Table(
            "half_breadths",
            "Half-breadths in m, at each waterline's height",
            _by_station(cut, "WL {:.5g}", levels, offset_table.half_breadths(hull, cut)),
            why_empty="off hull",
        ),
        Table(
            "heights",
            "Heights above the baseline in m, at each buttock",
            _by_station(cut, "B {:.5g}", out, offset_table.heights(hull, cut)),
            why_empty="off hull",
        ),
    ]


def _bonjean(hull: Hull, cut: Lines) -> tuple[Table, Figure]:
    stations = cut_stations(None, hull.mesh, list(cut.stations))
    levels = [z - hull.baseline_z_m for z in cut.waterlines]
    areas = np.array([stations.areas_m2(z) for z in cut.waterlines]).T

    def draw(canvas: Canvas) -> None:
        z = np.linspace(hull.mesh.bounds[0, 2], hull.mesh.bounds[1, 2], 60)
        curves = np.array([stations.areas_m2(level) for level in z]).T
        aft = stations.x_m <= hull.mesh.bounds[:, 0].mean()
        panes = canvas.subplots(1, 2, sharey=True, sharex=True)
        for axes, chosen, name in zip(panes, (aft, ~aft), ("Aft", "Forward"), strict=True):
            for rank, number in enumerate(np.flatnonzero(chosen)):
                (line,) = axes.plot(curves[number], z - hull.baseline_z_m, lw=1)
                at = -1 - 3 * (rank % 5)
                point = curves[number, at], z[at] - hull.baseline_z_m
                axes.annotate(str(number), point, color=line.get_color(), size=8)
            axes.set(xlabel="Immersed area (m²)", title=f"{name} stations")
        panes[0].set_ylabel("Height above the baseline (m)")

    title = "Bonjean table: immersed area in m², at each waterline's height"
    table = Table("bonjean", title, _by_station(cut, "WL {:.5g}", levels, areas))
    return table, Figure("bonjean", "Bonjean curves", draw, (8, 3.8))


def _station_field(cut: Lines) -> Field:
    curves = [curve for curves in cut.stations.values() for curve in curves]
    points = np.vstack([np.empty((0, 3)), *curves])
    last = np.cumsum([len(curve) for curve in curves]) - 1
    first = np.setdiff1d(np.arange(len(points)), last)
    return Field("stations", "Stations", points, np.c_[first, first + 1], layer="stations")
