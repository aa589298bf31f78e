"""Hydrostatics and cross curves of a hull that floats upright at a trim, by displacement."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from garboard.geometry.hull import Hull
from garboard.hydro.flotation import Flotation
from garboard.hydro.loads import Loading
from garboard.hydro.waterplane import level_holding, vertical

# Between trims this close, KM and KN may be interpolated. The first that needs few enough is used.
_TRIM_STEPS_DEG = (0.5, 1.0, 2.0, 5.0, 10.0, 30.0)
_MOST_TRIMS = 4
_REACH = 0.25  # of a step: how far beyond its conditions a booklet's trims go, at the least


class TrimmedHydrostatics(NamedTuple):
    """One row of a trimmed table. Heights are above the baseline, and along the boat's z."""

    displacement_kg: float
    draft_aft_m: float
    draft_fwd_m: float
    lcb_m: float
    lcf_m: float
    kb_m: float
    kmt_m: float
    kml_m: float
    tpc_t_per_cm: float
    mtc_tm_per_cm: float


def trimmed_hydrostatics(
    hull: Hull,
    mass_kg: float,
    trim_deg: float,
    marks_x_m: tuple[float, float],
    density_kg_m3: float,
) -> TrimmedHydrostatics:
    """The hull upright, displacing `mass_kg` at `trim_deg` by the stern.

    The draughts are read at `marks_x_m`, aft and forward, and the moment to trim is for a
    centimetre between those marks. It takes GMl as BMl.
    """
    normal = vertical(0.0, math.radians(trim_deg))
    offset = level_holding(hull.mesh, mass_kg / density_kg_m3, 0.0, trim_deg)
    cut, tonnes_m3 = hull.tree.cut(normal, offset), density_kg_m3 / 1000
    along, _, up = normal.tolist()
    aft, fwd = ((offset - along * x) / up - hull.baseline_z_m for x in marks_x_m)
    kb = float(cut.centroid[2]) - hull.baseline_z_m
    return TrimmedHydrostatics(
        displacement_kg=mass_kg,
        draft_aft_m=aft,
        draft_fwd_m=fwd,
        lcb_m=float(cut.centroid[0]),
        lcf_m=float(cut.area_centroid[0]),
        kb_m=kb,
        kmt_m=kb + up * cut.inertia_t / cut.volume,
        kml_m=kb + up * cut.inertia_l / cut.volume,
        tpc_t_per_cm=tonnes_m3 * cut.area / 100,
        mtc_tm_per_cm=tonnes_m3 * cut.inertia_l / (100 * (marks_x_m[1] - marks_x_m[0])),
    )


def trimmed_kn_m(
    hull: Hull,
    row: TrimmedHydrostatics,
    trim_deg: float,
    kg_m: float,
    heels_deg: Sequence[float],
    density_kg_m3: float,
) -> np.ndarray:
    """KN at each heel, for a boat that has this trim when upright and is then free to trim.

    The trim that she takes as she heels depends a little on the height of G, so a likely `kg_m` is
    assumed. KN is NaN where no stable trim is found.
    """
    lcg = row.lcb_m + (kg_m - row.kb_m) * math.tan(math.radians(trim_deg))
    load = Loading.point(row.displacement_kg, (lcg, hull.centreline_y_m, hull.baseline_z_m + kg_m))
    levers = Flotation(hull, load, density_kg_m3).curve(heels_deg).gz_m
    return np.asarray(levers + kg_m * np.sin(np.radians(heels_deg)))


def trims_spanning(trims_deg: Iterable[float]) -> list[float]:
    """Level trim, and a few round ones that reach beyond these on both sides."""
    given = list(trims_deg)
    for step in _TRIM_STEPS_DEG:
        low, high = math.floor(min(given) / step - _REACH), math.ceil(max(given) / step + _REACH)
        if high - low < _MOST_TRIMS:
            break
    return sorted({0.0, *(step * count for count in range(low, high + 1))})
