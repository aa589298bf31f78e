"""Righting levers and cross curves of a hull under a plain load."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from garboard.core import phrases
from garboard.core.units import SEA_WATER_KG_M3
from garboard.errors import assume, warn
from garboard.geometry.hull import Hull
from garboard.hydro.criteria.immersion import immersion_deg
from garboard.hydro.edges import is_undecked
from garboard.hydro.flotation import Flotation, GzCurve
from garboard.hydro.loads import Loading
from garboard.hydro.waterplane import level_holding


@dataclass(frozen=True, eq=False)
class KnTable:
    """Cross curves. `kn_m[i, j]` is at `mass_kg[i]` and `heel_deg[j]`, with G at `lcg_m[i]`.

    KN is from the baseline on the centreline. It is NaN where no stable trim was found.
    """

    mass_kg: np.ndarray
    heel_deg: np.ndarray
    kn_m: np.ndarray
    lcg_m: np.ndarray


def gz_curve(
    hull: Hull,
    mass_kg: float,
    cog_m: Sequence[float],
    heels_deg: Iterable[float],
    *,
    trim_deg: float | None = None,
    density_kg_m3: float = SEA_WATER_KG_M3,
) -> GzCurve:
    """GZ at each heel, positive when it turns the boat to port.

    Parameters
    ----------
    hull
        The hull.
    mass_kg, cog_m
        The boat's mass, and the x, y and z of its centre of gravity.
    heels_deg
        Positive to starboard.
    trim_deg
        Hold the trim at this angle by the stern. Default: free.
    density_kg_m3
        Of the water.
    """
    flotation = Flotation(hull, Loading.point(mass_kg, cog_m), density_kg_m3)
    curve = flotation.curve(heels_deg, trim_deg)
    warn_where_invalid(flotation, curve, trim_deg)
    return curve


def warn_where_invalid(
    flotation: Flotation, curve: GzCurve, trim_deg: float | None = None, deck: str | None = None
) -> None:
    """Warn of heels with no stable trim, and of the heel at which an undecked hull floods.

    A cockpit or hatch that is drawn open is a downflooding opening like any other, and so is the
    sheer once `deck`, the boat file's, says that the boat is open. Those are assumptions only.
    """
    if not curve.converged.all():
        heels = ", ".join(f"{heel:g}" for heel in curve.heel_deg[~curve.converged][:12])
        warn(f"No stable trim was found at {heels}° of heel, so GZ is not given there.")
    sheer = flotation.hull.open_sheer[: 0 if deck == "enclosed" else None]
    if not (len(sheer) and (wet := (curve.heights_m(sheer) < 0).any(axis=1)).any()):
        return
    first = curve.heel_deg[wet][np.abs(curve.heel_deg[wet]).argmin()]
    heel, index = first_immersion(flotation, sheer, -1 if first < 0 else 1, trim_deg)
    heel = min(heel, abs(first))
    where = f"at {heel:.1f}° of heel, near {phrases.place(sheer[index])}"
    if is_undecked(flotation.hull):
        words = (
            f"The hull has no deck: water enters over the open sheer {where}. Beyond that, GZ "
            "holds only if there is a watertight deck (stability.deck)."
        )
        (assume if deck and heel else warn)(words)
    else:
        (assume if heel else warn)(
            f"Water enters by a cockpit or hatch that is drawn open {where}. Beyond that, GZ holds "
            "only if it is watertight (stability.deck)."
        )


def first_immersion(
    flotation: Flotation, points_m: np.ndarray, side: int, trim_deg: float | None = None
) -> tuple[float, int]:
    """The size of the heel, to starboard (1) or port (-1), that first wets a point; and which.

    The heel is inf if none is ever wet.
    """
    heels, first = np.arange(0.0, 181, 4), (np.inf, 0)
    for _ in range(3):
        heights = flotation.curve(side * heels, trim_deg).heights_m(points_m)
        stable = np.isfinite(heights).all(axis=1)  # a heel with no stable trim has no waterplane
        if (heels := heels[stable]).size < 2:
            break
        angles = immersion_deg(heels, heights[stable])
        if not len(angles) or np.isinf(angles.min()):
            break
        first = float(angles.min()), int(angles.argmin())
        after = int(np.clip(heels.searchsorted(first[0]), 1, len(heels) - 1))
        heels = np.linspace(heels[after - 1], heels[after], 5)
    return first


def kn_table(
    hull: Hull,
    masses_kg: Iterable[float],
    heels_deg: Iterable[float],
    *,
    lcg_m: float | None = None,
    trim_deg: float | None = None,
    density_kg_m3: float = SEA_WATER_KG_M3,
) -> KnTable:
    """Cross curves, computed on all cores.

    Parameters
    ----------
    hull
        The hull.
    masses_kg, heels_deg
        The table's rows and columns.
    lcg_m
        The x of the centre of gravity. Default: where each mass floats level when upright.
    trim_deg
        Hold the trim at this angle by the stern. Default: free.
    density_kg_m3
        Of the water.
    """
    masses, heels = np.fromiter(masses_kg, dtype=float), np.fromiter(heels_deg, dtype=float)
    _ = hull.tree, hull.mesh.tree  # built once, before the threads could each build them

    def row(mass_kg: float) -> tuple[np.ndarray, float]:
        x = level_lcg_m(hull, mass_kg, density_kg_m3) if lcg_m is None else lcg_m
        load = Loading.point(mass_kg, (x, hull.centreline_y_m, hull.baseline_z_m))
        return Flotation(hull, load, density_kg_m3).curve(heels, trim_deg).gz_m, x

    with ThreadPoolExecutor(os.cpu_count()) as threads:
        rows = list(threads.map(row, masses.tolist()))
    levers = np.array([levers for levers, _ in rows]).reshape(len(masses), len(heels))
    return KnTable(masses, heels, levers, np.array([x for _, x in rows]))


def level_lcg_m(hull: Hull, mass_kg: float, density_kg_m3: float) -> float:
    """Where G must be for the hull to float level."""
    level = level_holding(hull.mesh, mass_kg / density_kg_m3)
    return float(hull.tree.cut((0, 0, 1), level).centroid[0])
