"""Upright, level hydrostatics from the mesh: the fast path."""

import math
from dataclasses import dataclass

import numpy as np

from garboard.core.units import SEA_WATER_KG_M3
from garboard.errors import CannotFloatError, InputError, warn
from garboard.geometry.hull import Hull

_USUAL_DRAUGHT = 0.4  # of the canoe body's depth
_UP = (0.0, 0.0, 1.0)


@dataclass(frozen=True)
class Hydrostatics:
    """The hydrostatics of an upright hull at one draught.

    Heights are above the baseline; `lcb_m` and `lcf_m` are the hull's own x.

    `lwl_m`, `bwl_m`, the greatest section and the form coefficients are the canoe body's, as are
    the keys that say so. The rest include the appendages. While only a keel is wet, the waterline
    is the keel's, and the coefficients are NaN. `mtc_tm_per_cm` takes GMl as BMl.
    """

    draft_m: float
    volume_m3: float
    displacement_kg: float
    wetted_area_m2: float
    waterplane_area_m2: float
    lwl_m: float
    bwl_m: float
    lcb_m: float
    lcf_m: float
    kb_m: float
    bmt_m: float
    bml_m: float
    kmt_m: float
    kml_m: float
    max_section_area_m2: float
    cb: float
    cp: float
    cm: float
    cwp: float
    tpc_t_per_cm: float
    mtc_tm_per_cm: float
    canoe_draft_m: float = math.nan
    canoe_volume_m3: float = math.nan
    canoe_wetted_area_m2: float = math.nan
    canoe_lcb_m: float = math.nan


def hydrostatics(
    hull: Hull, draft_m: float, *, density_kg_m3: float = SEA_WATER_KG_M3
) -> Hydrostatics:
    """The hull upright, at the trim of its file.

    Parameters
    ----------
    hull
        The hull.
    draft_m
        The height of the water above the baseline.
    density_kg_m3
        Of the water.
    """
    lowest, highest = (hull.mesh.bounds[:, 2] - hull.baseline_z_m).tolist()
    slack = 1e-6 * hull.depth_m
    if not lowest + slack < draft_m <= highest + slack:
        raise InputError(
            f"{hull.name}: at a draught of {draft_m:g} m the hull is "
            f"{'wholly under' if draft_m > highest else 'not in the'} water. Give a draught "
            f"between {lowest:.4g} and {highest:.4g} m, or check the hull's units."
        )
    # A hair lower, so that a level chine or deck that is exactly awash has one answer.
    level = hull.baseline_z_m + min(draft_m, highest) - 1e-9 * hull.depth_m
    cut = hull.tree.cut(_UP, level)
    volume = cut.volume
    if not min(volume, cut.area) > 0:
        raise InputError(
            f"{hull.name}: at a draught of {draft_m:g} m the water meets no part of the hull. "
            "Choose another draught."
        )
    kb, body = float(cut.centroid[2]) - hull.baseline_z_m, hull.canoe_body
    canoe = cut if body is hull else body.tree.cut(_UP, level)
    is_wet = min(canoe.volume, canoe.area, level - body.mesh.bounds[0, 2]) > 0
    waterline = canoe if is_wet else cut
    lwl, bwl = float(np.ptp(waterline.u_range)), float(np.ptp(waterline.v_range))
    depth = hull.baseline_z_m + draft_m - float(body.mesh.bounds[0, 2]) if is_wet else math.nan
    section = float(body.stations.areas_m2(level).max())
    between = float(np.ptp(hull.perpendiculars_x_m)) if hull.perpendiculars_x_m else lwl
    tonnes_m3 = density_kg_m3 / 1000
    return Hydrostatics(
        draft_m=draft_m,
        volume_m3=volume,
        displacement_kg=density_kg_m3 * volume,
        wetted_area_m2=cut.wetted_area,
        waterplane_area_m2=cut.area,
        lwl_m=lwl,
        bwl_m=bwl,
        lcb_m=float(cut.centroid[0]),
        lcf_m=float(cut.area_centroid[0]),
        kb_m=kb,
        bmt_m=cut.inertia_t / volume,
        bml_m=cut.inertia_l / volume,
        kmt_m=kb + cut.inertia_t / volume,
        kml_m=kb + cut.inertia_l / volume,
        max_section_area_m2=section,
        cb=canoe.volume / (lwl * bwl * depth),
        cp=canoe.volume / (lwl * section) if section > 0 else math.nan,
        cm=section / (bwl * depth),
        cwp=canoe.area / (lwl * bwl) if is_wet else math.nan,
        tpc_t_per_cm=tonnes_m3 * cut.area / 100,
        mtc_tm_per_cm=tonnes_m3 * cut.inertia_l / (100 * between),
        canoe_draft_m=depth,
        canoe_volume_m3=canoe.volume if is_wet else 0.0,
        canoe_wetted_area_m2=canoe.wetted_area if is_wet else 0.0,
        canoe_lcb_m=float(canoe.centroid[0]) if is_wet else math.nan,
    )


def level_draft(hull: Hull, mass_kg: float, *, density_kg_m3: float = SEA_WATER_KG_M3) -> float:
    """The draught at which the hull, upright and level, displaces `mass_kg`."""
    volume = mass_kg / density_kg_m3
    if not 0 < volume < hull.volume_m3:
        raise CannotFloatError(
            f"{hull.name}: it cannot float {mass_kg:,.0f} kg, as the whole hull displaces "
            f"{hull.volume_m3 * density_kg_m3:,.0f} kg. Check the masses and the hull's units."
        )
    low, high = hull.mesh.bounds[:, 2].tolist()
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if hull.tree.cut(_UP, middle).volume < volume else (low, middle)
    return high - hull.baseline_z_m


def guessed_draft_m(hull: Hull) -> float:
    """A draught to show when neither a draught nor a load is given, with a warning."""
    bottom = float(hull.canoe_body.mesh.bounds[0, 2])
    draft = bottom + _USUAL_DRAUGHT * (hull.parts.box_m[1, 2] - bottom) - hull.baseline_z_m
    warn(
        f"No draught or load was given, so {draft:.3f} m is shown. "
        "Add [[conditions]] to a boat file, or pass --draft to one study."
    )
    return float(draft)
