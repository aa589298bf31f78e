"""Upright hydrostatics, by the mesh and by the stations."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

import numpy as np

from garboard.boat.assumptions import assume_afloat
from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.number_lists import round_steps
from garboard.core.results import Figure, Result, Table
from garboard.core.units import label
from garboard.errors import InputError, assume, warn
from garboard.geometry.hull import Hull
from garboard.hydro import upright

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_AGREEMENT_PCT = 0.5
_KEEL_ONLY = "keel only"  # the canoe body is dry, so it has no coefficients
_CURVES = (
    ("displacement_kg",),
    ("wetted_area_m2", "waterplane_area_m2"),
    ("lcb_m", "lcf_m"),
    ("kb_m", "kmt_m"),
    ("cb", "cp", "cm", "cwp"),
    ("mtc_tm_per_cm",),
)


@study("Hydrostatics", order=110, lacks=lacks_hull)
def hydrostatics(
    boat: Boat, *, draft: float | None = None, drafts: Sequence[float] | None = None
) -> Result:
    """Upright hydrostatics at one draught, and a table over draughts.

    Parameters
    ----------
    draft
        Above the baseline, in m. Default: level, in the heaviest condition.
    drafts
        The table's draughts, as a,b,c or start:stop:step.
    """
    hull, density = boat.hull, boat.spec.water_density_kg_m3
    lowest, highest = (hull.mesh.bounds[:, 2] - hull.baseline_z_m).tolist()
    if draft is None:
        draft = boat.design_draft_m or (drafts[-1] if drafts else None)
    if draft is None:
        draft = upright.guessed_draft_m(hull)
        assume(f"A draught of {draft:.3f} m, as there is no load. Add [[conditions]].")
    assume_afloat(boat)
    fast = upright.hydrostatics(hull, draft, density_kg_m3=density)
    _warn_if_swamped(hull, max([draft, *(drafts or [])]))
    rows, canoe_bottom = [], float(hull.canoe_body.mesh.bounds[0, 2]) - hull.baseline_z_m
    lowest = canoe_bottom if draft > canoe_bottom else lowest  # no boat floats on its keel alone
    for each in drafts or round_steps(max(lowest, 0), min(highest, 1.8 * draft - 0.8 * lowest), 14):
        try:
            rows.append(asdict(upright.hydrostatics(hull, each, density_kg_m3=density)))
        except InputError as error:
            warn(f"{error} That row is left out of the table.")
    table = Table.from_rows("table", "Hydrostatic table", rows).explained(_KEEL_ONLY)
    paths, exact_volume = _compare_paths(hull, fast)
    stations = hull.canoe_body.stations
    areas = stations.areas_m2(hull.baseline_z_m + draft)
    figures = [
        Figure.curves(
            "sectional_areas",
            f"Sectional-area curve at a draught of {draft:.3f} m",
            "x_m",
            "immersed_area_m2",
            {"area": (stations.x_m, areas)},
        )
    ]
    if len(rows) > 1:
        figures.append(Figure("curves", "Curves of form", lambda c: _curves(c, table), (9, 5.2)))
    return Result(
        summary=f"At a level draught of {draft:.3f} m the hull displaces "
        f"{fast.displacement_kg:,.{0 if fast.displacement_kg > 100 else 2}f} kg, on a waterline "
        f"of {fast.lwl_m:.2f} by {fast.bwl_m:.2f} m.",
        values=asdict(fast) | {"stations_volume_m3": exact_volume},
        tables=[
            Table.from_values("at_draft", "Upright and level", asdict(fast)).explained(_KEEL_ONLY),
            paths,
            table,
            Table("stations", "Sectional areas", {"x_m": stations.x_m, "area_m2": areas}),
        ],
        figures=figures,
        notes=[
            f"Water of {density:g} kg/m³. Heights are above the baseline, "
            f"z = {hull.baseline_z_m:.4g} m; LCB and LCF are the hull's own x. MTC takes GMl as "
            "BMl. The waterline and the form coefficients are the canoe body's, with both hulls "
            "of a catamaran in the beam. Volume, wetted area and centres include the appendages."
        ],
    )


def _warn_if_swamped(hull: Hull, draft_m: float) -> None:
    if len(hull.open_sheer):
        x, y, z = hull.open_sheer[hull.open_sheer[:, 2].argmin()]
        if hull.baseline_z_m + draft_m > z + 1e-4 * hull.depth_m:
            warn(
                f"Above a draught of {z - hull.baseline_z_m:.3f} m, water enters over the open "
                f"sheer near x = {x:.2f}, y = {y:.2f} m. The figures assume a watertight deck."
            )


def _compare_paths(hull: Hull, fast: upright.Hydrostatics) -> tuple[Table, float]:
    exact = hull.stations.hydrostatics(hull.baseline_z_m + fast.draft_m)
    by_stations = asdict(exact) | {"kb_m": exact.vcb_m - hull.baseline_z_m}
    # Positions are compared to the hull's size, as their own values depend on the origin.
    sizes = {"lcb_m": fast.lwl_m, "kb_m": hull.depth_m}
    rows = [
        {
            "quantity": label(key),
            "mesh": (value := getattr(fast, key)),
            "stations": by_stations[key],
            "difference_pct": round(100 * (by_stations[key] - value) / sizes.get(key, value), 4),
        }
        for key in ("volume_m3", "lcb_m", "kb_m", "waterplane_area_m2", "bmt_m")
    ]
    if not math.isclose(exact.volume_m3, fast.volume_m3, rel_tol=_AGREEMENT_PCT / 100):
        warn(
            f"At a draught of {fast.draft_m:.3f} m the mesh gives {fast.volume_m3:.5g} m³ and the "
            f"stations {exact.volume_m3:.5g} m³. The hull may be misread, or little but a fin is "
            "immersed: look at `garboard inspect` and `garboard lines`."
        )
    source = "the NURBS by OpenCascade" if hull.brep else "the mesh, as the hull has no NURBS"
    note = (
        f"{len(hull.stations.x_m)} stations, cut from {source}. The LCB differs by a share of "
        "LWL, and the KB by a share of the depth."
    )
    return Table.from_rows("paths", "Two paths to one answer", rows, note), exact.volume_m3


def _curves(canvas: Canvas, table: Table) -> None:
    grid = canvas.subplots(2, 3, sharey=True)
    for axes, keys in zip(np.ravel(grid), _CURVES, strict=True):
        for key in keys:
            axes.plot(table.columns[key], table.columns["draft_m"], label=label(key))
        axes.legend()
        axes.locator_params(axis="x", nbins=5)
    for axes in grid[:, 0]:
        axes.set_ylabel("Draught (m)")
