"""The highest centre of gravity that meets limits on the GZ curve."""

from typing import NamedTuple

import numpy as np

from garboard.geometry.hull import Hull
from garboard.hydro.flotation import Flotation
from garboard.hydro.loads import Loading

_PASSES = 4


class Limits(NamedTuple):
    """The least GM, the least GZ at 30°, and the least angle of vanishing stability."""

    gm_m: float
    gz30_m: float
    vanishing_deg: float


def limiting_kg(
    hull: Hull, mass_kg: float, lcg_m: float, limits: Limits, density_kg_m3: float
) -> tuple[float, str]:
    """KG above the baseline, and the limit that sets it. NaN if the trim cannot be found."""
    last = min(limits.vanishing_deg, 179.0)
    heels = np.r_[30, np.linspace(0, last, int(last) // 3 + 2)[1:] if last > 0 else []]
    needed = np.r_[limits.gz30_m, np.zeros(len(heels) - 1)]
    kg_m = 0.0
    # Raising G lowers GZ by the sine of the heel, but for a small change of trim: so repeat.
    for _ in range(_PASSES):
        load = Loading.point(mass_kg, (lcg_m, hull.centreline_y_m, hull.baseline_z_m + kg_m))
        flotation = Flotation(hull, load, density_kg_m3)
        gm = flotation.upright.gmt_m if flotation.upright else np.nan
        spare = (flotation.curve(heels).gz_m - needed) / np.sin(np.radians(heels))
        spare = np.r_[gm - limits.gm_m, spare]
        if np.isnan(spare).any():
            return np.nan, "no stable trim"
        kg_m += float(spare.min())
        if abs(spare.min()) < 1e-4:
            break
    return kg_m, ("GM", "GZ at 30°", "range")[min(int(spare.argmin()), 2)]
