"""A loading heeled to both sides, at the heels that the criteria need and no more."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from garboard.hydro.criteria.curve import ALIKE_M, RightingCurve

_HEELS_DEG = np.r_[0, 1, 2.5:40:2.5, 40:181:5]
# Other rules set limits on small areas and on the heel of the peak, and need closer points.
CLOSE_HEELS_DEG = np.r_[0, 0.25, 1:60:1.0, 60:181:2.5]
_PROBES_DEG = (10, 30, 50, 90, 130)
# Below this the required GZ depends on where the peak is, which must then be found closely.
_EARLY_PEAK_DEG = 32.5


class Heeling(NamedTuple):
    """A row for each heel to starboard. Water lies where `normal · p < offset_m`.

    GZ is NaN where no equilibrium was found.
    """

    heel_deg: np.ndarray
    gz_m: np.ndarray
    normal: np.ndarray
    offset_m: np.ndarray

    def joined(self, other: Heeling) -> Heeling:
        """The rows of both, in order of heel."""
        rows = np.unique(np.concatenate([self.heel_deg, other.heel_deg]), return_index=True)[1]
        return Heeling(*(np.concatenate(pair)[rows] for pair in zip(self, other, strict=True)))

    def mirrored(self, centreline_y_m: float) -> Heeling:
        """What a symmetric boat does at the same heels to the other side."""
        offsets = self.offset_m - 2 * centreline_y_m * self.normal[:, 1]
        return Heeling(-self.heel_deg, -self.gz_m, self.normal * (1, -1, 1), offsets)

    def towards(self, sign: int, points_m: np.ndarray) -> tuple[RightingCurve, np.ndarray]:
        """The curve to starboard (1) or port (-1), and the points' heights at each of its heels."""
        heels = sign * self.heel_deg[::sign]
        curve = RightingCurve.through(heels, sign * self.gz_m[::sign])
        first = int(heels.searchsorted(curve.heel_deg[0]))
        heights = self.normal @ points_m.T - self.offset_m[:, None]
        return curve, heights[::sign][first : first + len(curve.heel_deg)]


def heel_both_ways(
    solve: Callable[[np.ndarray], Heeling],
    levers_near: Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray],
    reach_deg: float,
    centreline_y_m: float,
    sharp: bool,
    heels_deg: np.ndarray | None = None,
) -> tuple[Heeling, bool]:
    """Heel a loading to `reach_deg` each way. Also gives whether the two sides are alike.

    A few heels to port show that, and if so the rest are mirrored. `solve` gives the rows at some
    heels, and `levers_near` gives GZ alone, starting from given waterplanes. With `sharp`, an early
    peak is found closely. `heels_deg` replace the usual ones.
    """

    def one_way(sign: int) -> Heeling:
        found = solve(sign * heels)
        if not sharp:
            return found
        peak = heels[np.fmax(sign * found.gz_m, -np.inf).argmax()]
        if 2.5 <= peak < _EARLY_PEAK_DEG:
            return found.joined(solve(sign * (peak + np.r_[-2:0:0.5, 0.5:2.5:0.5])))
        return found

    heels = _HEELS_DEG if heels_deg is None else heels_deg
    heels = heels[: heels.searchsorted(reach_deg, side="right")]
    starboard = one_way(1)
    mirror = starboard.mirrored(centreline_y_m)
    rows = starboard.heel_deg.searchsorted([heel for heel in _PROBES_DEG if heel <= reach_deg])
    probes = Heeling(*(column[rows] for column in mirror))
    alike = bool(np.isfinite(probes.gz_m).all())
    if alike:
        levers = levers_near(probes.heel_deg, probes.normal, probes.offset_m)
        alike = bool(np.abs(levers - probes.gz_m).max() <= ALIKE_M)
    return starboard.joined(mirror if alike else one_way(-1)), alike
