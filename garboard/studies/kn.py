"""Cross curves, and the highest G that meets the user's limits."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from garboard.boat.assumptions import assume_afloat
from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.libraries import matplotlib
from garboard.core.results import Figure, Result, Table
from garboard.errors import InputError, LimitError, assume, warn
from garboard.hydro.curves import KnTable, kn_table
from garboard.hydro.edges import is_undecked
from garboard.hydro.limiting import Limits, limiting_kg

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MAX_POINTS = 100_000


@study("Cross curves", order=230, lacks=lacks_hull)
def kn(
    boat: Boat,
    *,
    masses: Sequence[float] | None = None,
    heels: Sequence[float] | None = None,
    lcg: float | None = None,
    trim: float | None = None,
    min_gm: float = 0.15,
    min_gz30: float = 0.2,
    min_vanishing: float = 0.0,
) -> Result:
    """KN over masses and heels, and the limiting KG.

    Parameters
    ----------
    masses
        In kg. Default: eight, about those of the conditions.
    heels
        In degrees. Default: 0 to 90.
    lcg
        In m. Default: where each mass floats level.
    trim
        Hold the trim at this many degrees by the stern. Default: free.
    min_gm
        For the limiting KG: the least GM, in m.
    min_gz30
        For the limiting KG: the least GZ at 30°, in m.
    min_vanishing
        For the limiting KG: the least angle of vanishing stability.
    """
    assume_afloat(boat)
    if lcg is None:
        assume("KN is for a boat that floats level when upright, unless a table says not (--lcg).")
    hull, density = boat.hull, boat.spec.water_density_kg_m3
    masses, heels = masses or _usual_masses(boat), heels or np.arange(0.0, 91, 10).tolist()
    if len(masses) * len(heels) > MAX_POINTS or len(masses) > 200:
        raise LimitError(f"A KN table may have 200 masses and {MAX_POINTS:,} points. Use fewer.")
    if not np.isfinite([min_gm, min_gz30, min_vanishing]).all():
        raise InputError("--min-gm, --min-gz30 and --min-vanishing must be numbers. Correct them.")
    aft, fwd = hull.mesh.bounds[:, 0].tolist()
    if lcg is not None and not aft < lcg < fwd:
        raise InputError(
            f"--lcg: x = {lcg:g} m is outside the boat, which runs from x = {aft:.4g} to "
            f"{fwd:.4g} m. Give it in the hull's own axes."
        )
    table = kn_table(hull, masses, heels, lcg_m=lcg, trim_deg=trim, density_kg_m3=density)
    if np.isnan(table.kn_m).any():
        warn("No stable trim was found at some points, which are left empty.")
    if is_undecked(hull) and boat.spec.stability.deck is None:
        warn("The hull has no deck. KN holds past the sheer only if there is a watertight one.")
    elif len(hull.open_sheer):
        assume("KN counts what is drawn open as watertight, at every heel.")
    limits = Limits(min_gm, min_gz30, min_vanishing)
    lcgs = table.lcg_m.tolist()
    highest = [limiting_kg(hull, m, x, limits, density) for m, x in zip(masses, lcgs, strict=True)]
    columns = {
        f"KN at {heel:g}° (m)": table.kn_m[:, i].round(6) + 0.0 for i, heel in enumerate(heels)
    }
    kg_m, set_by = zip(*highest, strict=True)
    if any(kg < 0 for kg in kg_m):
        warn(
            "At some masses the limits are met only with G below the baseline. They are in "
            "metres, for a full-size boat: set --min-gm and --min-gz30."
        )
    return Result(
        summary=f"KN and the limiting KG for {len(masses)} masses, from {min(masses):,.0f} to "
        f"{max(masses):,.0f} kg."
        if len(masses) > 1
        else f"KN and the limiting KG for {masses[0]:,.0f} kg.",
        values={
            "mass_kg": masses,
            "heel_deg": heels,
            "kn_m": table.kn_m,
            "lcg_m": lcgs,
            "limiting_kg_m": kg_m,
        },
        tables=[
            Table("kn", "KN", {"mass_kg": masses, "lcg_m": lcgs, **columns}, "", "no stable trim"),
            Table(
                "limiting_kg",
                "Limiting KG",
                {"mass_kg": masses, "Limiting KG (m)": kg_m, "set_by": set_by},
                f"For a GM of {min_gm:g} m, a GZ of {min_gz30:g} m at 30° and a range of "
                f"{min_vanishing:g}°, and for no other criterion. It is not a design category.",
                "none will do",
            ),
        ],
        figures=[
            Figure("kn", "Cross curves and limiting KG", partial(_plot, table, kg_m), (8.5, 3.8))
        ],
        notes=[
            "GZ = KN − KG sin φ. Free trim is found with G on the baseline, so a GZ curve for the "
            "true G differs a little where the boat trims much."
        ],
    )


def _plot(table: KnTable, kg_m: Sequence[float], canvas: Canvas) -> None:
    levers, limit = canvas.subplots(1, 2, width_ratios=(3, 2))
    order = table.mass_kg.argsort()
    masses, shown = table.mass_kg[order], np.flatnonzero(table.heel_deg)
    shown = shown[:: 1 + len(shown) // 13]
    colours = matplotlib.colormaps["viridis"](np.linspace(0, 0.9, len(shown)))
    for i, colour in zip(shown, colours, strict=True):
        levers.plot(masses, table.kn_m[order, i], ".-", c=colour, label=f"{table.heel_deg[i]:g}°")
    limit.plot(masses, np.array(kg_m)[order], ".-")
    levers.set(xlabel="Mass (kg)", ylabel="KN (m)")
    limit.set(xlabel="Mass (kg)", ylabel="Limiting KG (m)")
    if len(shown):
        levers.legend(loc="center left", bbox_to_anchor=(1, 0.5), reverse=True)


def _usual_masses(boat: Boat) -> list[float]:
    most = boat.hull.volume_m3 * boat.spec.water_density_kg_m3
    loads = [load.mass_kg for load in boat.conditions.values()] or [0.15 * most, 0.45 * most]
    masses = np.linspace(0.7 * min(*loads, most), min(1.2 * max(loads), 0.95 * most), 8)
    return [float(f"{mass:.3g}") for mass in masses]
