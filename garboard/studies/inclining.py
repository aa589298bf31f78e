"""The lightship, from an inclining experiment."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.boat.assumptions import assume_hull
from garboard.boat.boat import LACKS_INCLINING, Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.results import Figure, Result, Table
from garboard.errors import MissingDataError
from garboard.hydro.criteria.inputs import is_sailing
from garboard.hydro.inclining.conduct import conduct_checks
from garboard.hydro.inclining.lightship import Experiment
from garboard.hydro.inclining.spec import IncliningSpec

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def _lacks(boat: Boat) -> str | None:
    return lacks_hull(boat) if boat.spec.inclining else LACKS_INCLINING


@study(
    "Inclining experiment", order=205, lacks=_lacks, required=lambda boat: bool(boat.spec.inclining)
)
def inclining(boat: Boat) -> Result:
    """The lightship's mass and centre, from freeboards, weight shifts and pendulums."""
    if (spec := boat.spec.inclining) is None:
        raise MissingDataError(f"{boat.source}: {LACKS_INCLINING}")
    assume_hull(boat)
    found, baseline = boat.inclining, boat.hull.baseline_z_m
    sailing = is_sailing(boat.spec.craft, boat.spec.rig)
    light, checks = found.lightship, conduct_checks(spec, found, boat.hull, sailing)
    inclined = {
        "mass_kg": found.mass_kg,
        "heel_deg": found.heel_deg,
        "trim_deg": found.trim_deg,
        "km_m": found.km_m,
        "gm_m": found.gm_m,
        "gm_uncertainty_m": found.gm_uncertainty_m,
        "free_surface_m": found.free_surface_m,
        "km_change_m": found.km_change_m,
        "vcg_m": found.cog_m[2] - baseline,
    }
    failed = sum(check.status == "fail" for check in checks)
    return Result(
        summary=f"The lightship weighs {light.mass_kg:,.0f} ± {found.mass_uncertainty_kg:,.0f} kg, "
        f"with G {light.at_m[2] - baseline:.3f} ± {found.cog_uncertainty_m[2]:.3f} m above the "
        f"baseline. As inclined, GM was {found.gm_m:.3f} m."
        + (f" The experiment fails {failed} of its checks." if failed else ""),
        values={
            **inclined,
            "cog_m": found.cog_m,
            "lightship_kg": light.mass_kg,
            "lightship_cog_m": light.at_m,
            "lightship_uncertainty_kg": found.mass_uncertainty_kg,
            "lightship_cog_uncertainty_m": found.cog_uncertainty_m,
            "place": spec.place,
            "date": spec.date,
        },
        tables=[
            _survey(found),
            Table.from_values("inclined", "As inclined", inclined),
            Table.from_rows("readings", "Pendulums", _readings(spec, found)).explained("not read"),
            _freeboards(spec, found),
        ],
        figures=[Figure("line", "Heel against heeling moment", partial(_plot, found))],
        checks=[check.amended(advice="") if check.status == "pass" else check for check in checks],
        notes=[
            "KG is KM − GM, less the free surface, plus the effect of KM's change with heel. "
            "Centres are in the hull's axes, and KM and VCG above the baseline.",
            "Uncertainties are two standard errors, from the readings, the water's density and the "
            "weights. They take the hull as built to be the hull as drawn.",
        ],
    )


def _survey(found: Experiment) -> Table:
    light = found.lightship
    lines: list[tuple[str, float, Any]] = [
        ("as inclined", found.mass_kg, found.cog_m),
        *((item.name, item.mass_kg, item.at_m) for item in found.changes),
        ("lightship", light.mass_kg, light.at_m),
        ("its uncertainty", found.mass_uncertainty_kg, found.cog_uncertainty_m),
    ]
    rows = (
        {"item": name, "mass_kg": mass, "x_m": x, "y_m": round(y, 6) + 0.0, "z_m": z}
        for name, mass, (x, y, z) in lines
    )
    return Table.from_rows("lightship", "From the boat as inclined to the lightship", rows)


def _readings(spec: IncliningSpec, found: Experiment) -> list[dict[str, Any]]:
    moments, tangents, good, misses = found.readings
    return [
        {
            "shift": step,
            "pendulum": pendulum + 1,
            "moment_kg_m": moments[step],
            "deflection_mm": 1000 * tangents[step, pendulum] * spec.pendulums_m[pendulum],
            "heel_deg": np.degrees(np.arctan(tangents[step, pendulum])),
            "off_the_line_mm": round(1000 * float(misses[step, pendulum]), 1) + 0.0,
            "used": bool(good[step, pendulum]),
        }
        for step, pendulum in np.ndindex(good.shape)
    ]


def _freeboards(spec: IncliningSpec, found: Experiment) -> Table:
    misses = (-1000 * found.waterline.residuals_m).round(1) + 0.0
    columns = {
        key: [getattr(each, key) for each in spec.freeboards]
        for key in ("x_m", "port_m", "starboard_m")
    }
    off = {"port_off_the_plane_mm": misses[:, 0], "starboard_off_the_plane_mm": misses[:, 1]}
    return Table("freeboards", "Freeboards", {**columns, **off}, why_empty="not read")


def _plot(found: Experiment, canvas: Canvas) -> None:
    axes, (moments, tangents, good, _) = canvas.subplots(), found.readings
    ends = np.array([moments.min(), moments.max()])
    fitted = found.line.slope * ends + found.line.intercept
    axes.plot(ends, fitted, color="0.4", label=f"GM = {found.gm_m:.3f} m")
    for pendulum, marker in zip(range(good.shape[1]), "os^vDP", strict=False):
        label = f"Pendulum {pendulum + 1}"
        axes.plot(moments, tangents[:, pendulum], marker, fillstyle="none", label=label)
    if not good.all():
        steps, pendulums = np.nonzero(~good)
        axes.plot(moments[steps], tangents[steps, pendulums], "rx", ms=12, label="Left out")
    axes.set(xlabel="Heeling moment to starboard (kg·m)", ylabel="Tangent of the heel")
    axes.legend()
