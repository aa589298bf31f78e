"""A yacht's speed at each wind and angle, its best VMG, and the table for routing programs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.core.units import KNOT_M_S
from garboard.hydro.sailing.balance import Trim, fastest_trim
from garboard.hydro.sailing.rig import Rig
from garboard.hydro.sailing.yacht import Yacht

# The true wind angles among which the best beat and run are sought, whatever the polar's own are.
_BEAT_DEG, _RUN_DEG = np.arange(30.0, 71, 4), np.arange(125.0, 181, 5)


@dataclass(frozen=True, eq=False)
class BestVmg:
    """For each wind: the best true wind angle, and the speeds there. NaN if the boat cannot sail.

    `vmg_kn` is the speed made good straight up or down the wind, and is positive.
    """

    angle_deg: np.ndarray
    speed_kn: np.ndarray
    vmg_kn: np.ndarray


@dataclass(frozen=True, eq=False)
class Polar:
    """Each array of `trim` has a row for each true wind at 10 m, and a column for each angle."""

    wind_kn: np.ndarray
    angle_deg: np.ndarray
    trim: Trim
    beat: BestVmg
    run: BestVmg

    @property
    def speed_kn(self) -> np.ndarray:
        """The boat's speed; 0 where it cannot sail."""
        return self.trim.speed_m_s / KNOT_M_S

    def as_pol(self) -> str:
        """The .pol table: tabs between cells, a column for each wind and a row for each angle."""
        winds, angles = (np.unique(v, return_index=True)[1] for v in (self.wind_kn, self.angle_deg))
        rows = [["TWA\\TWS", *(f"{self.wind_kn[i]:g}" for i in winds)]]
        for j in angles:
            rows.append([f"{self.angle_deg[j]:g}", *(f"{self.speed_kn[i, j]:.2f}" for i in winds)])
        return "".join("\t".join(row) + "\n" for row in rows)


def solve_polar(yacht: Yacht, rig: Rig, wind_kn: np.ndarray, angle_deg: np.ndarray) -> Polar:
    """The fastest trim at every true wind and angle."""

    def trims(angles: np.ndarray) -> Trim:
        """`angles` has a row for each wind."""
        winds = np.repeat(wind_kn * KNOT_M_S, angles.shape[1])
        found = fastest_trim(yacht, rig, winds, angles.ravel())
        return found.at(np.arange(angles.size).reshape(angles.shape))

    sought = np.r_[angle_deg, _BEAT_DEG, _RUN_DEG]
    found = trims(np.tile(sought, (len(wind_kn), 1)))
    _, beating, running = np.split(found.speed_m_s, [len(angle_deg), -len(_RUN_DEG)], axis=1)
    best = np.column_stack([_best_angle(_BEAT_DEG, beating), _best_angle(_RUN_DEG, running)])
    speed = trims(best).speed_m_s / KNOT_M_S
    sails = np.where(speed > 0, 1, np.nan)
    columns = np.array([best, speed, speed * np.abs(np.cos(np.radians(best)))]) * sails
    beat, run = (BestVmg(*each) for each in columns.transpose(2, 0, 1))
    return Polar(wind_kn, angle_deg, found.at(np.s_[:, : len(angle_deg)]), beat, run)


def _best_angle(angles_deg: np.ndarray, speeds: np.ndarray) -> np.ndarray:
    """For each row of speeds, the peak of a parabola through the best VMG and its neighbours."""
    vmg = speeds * np.abs(np.cos(np.radians(angles_deg)))
    peak, rows = vmg.argmax(axis=1), np.arange(len(vmg))
    inner = np.clip(peak, 1, len(angles_deg) - 2)
    before, at, after = (vmg[rows, inner + step] for step in (-1, 0, 1))
    smooth = (inner == peak) & (np.minimum(before, after) > 0)
    shift = np.where(smooth, (after - before) / (2 * np.maximum(2 * at - before - after, 1e-12)), 0)
    return angles_deg[peak] + shift * (angles_deg[1] - angles_deg[0])
