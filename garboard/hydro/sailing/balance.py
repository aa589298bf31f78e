"""The speed and heel at which drive meets resistance and heeling meets righting.

It takes arrays of winds and angles, and gives the fastest trim for each. Every trial of every point
is solved at once, by Newton's method.
"""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from garboard.hydro.sailing.rig import Rig
from garboard.hydro.sailing.yacht import Yacht

# The least and greatest flattening and reef. Hazen's reef ends at 0.6; less stands for storm sails.
FLAT, REEF = (0.5, 1.0), (0.3, 1.0)
USUAL_REEF = 0.6
_SPINNAKER_ANGLE_DEG = 50.0  # it cannot be carried closer to the true wind
# Each round tries a grid of trims about the best so far, and the next a finer one.
_GRID, _ROUNDS, _SHRINK = np.linspace(-1, 1, 5), 4, 0.45
_MOST_STEPS = 25
_LONGEST_STEP = 0.3, 10.0  # of the speed, and in degrees of heel
_SETTLED = 1e-4, 0.01  # likewise
_NUDGE = 1e-5, 1e-3  # likewise, for the derivatives


@dataclass(frozen=True, eq=False)
class Trim:
    """The boat at each point. `speed_m_s` is 0 where it cannot sail."""

    speed_m_s: np.ndarray
    heel_deg: np.ndarray
    flat: np.ndarray
    reef: np.ndarray
    with_spinnaker: np.ndarray

    def at(self, index: np.ndarray | tuple[slice, ...]) -> Trim:
        """Some of the points."""
        return Trim(*(getattr(self, field.name)[index] for field in fields(self)))


def fastest_trim(yacht: Yacht, rig: Rig, wind_m_s: np.ndarray, angle_deg: np.ndarray) -> Trim:
    """The best flattening, reef and foresail at each true wind and angle."""
    best = _search(yacht, rig, False, wind_m_s, np.radians(angle_deg))
    with_spinnaker = np.zeros(len(wind_m_s), dtype=bool)
    free = np.flatnonzero(angle_deg >= _SPINNAKER_ANGLE_DEG)
    if rig.spinnaker_m2 and len(free):
        other = _search(yacht, rig, True, wind_m_s[free], np.radians(angle_deg[free]))
        faster = other[0] > best[0, free]
        best[:, free[faster]], with_spinnaker[free[faster]] = other[:, faster], True
    speed, heel, flat, reef = best
    return Trim(speed, heel, flat, reef, with_spinnaker)


def _search(
    yacht: Yacht, rig: Rig, with_spinnaker: bool, wind: np.ndarray, angle: np.ndarray
) -> np.ndarray:
    """Speed, heel, flattening and reef under one foresail, as (4, points)."""
    points, limits = np.arange(len(wind)), np.array([FLAT, REEF])
    best = np.zeros((4, len(wind)))
    best[2:], reach = limits.mean(axis=1)[:, None], np.ptp(limits, axis=1) / 2
    offsets = np.array([grid.ravel() for grid in np.meshgrid(_GRID, _GRID)])
    # From above, Newton's method finds the faster of the two speeds at which a boat balances.
    fastest = np.minimum(1.2 * wind, yacht.speeds_m_s[-1] / 3)
    for _ in range(_ROUNDS):
        trims = best[2:, :, None] + (reach[:, None] * offsets)[:, None, :]
        flat, reef = np.clip(trims, limits[:, :1, None], limits[:, 1:, None])
        start = np.where(best[0] > 0, best[0], fastest), best[1]
        each = [np.repeat(values, offsets.shape[1]) for values in (wind, angle, *start)]
        settled = _settle(yacht, rig, with_spinnaker, np.array([*each, flat.ravel(), reef.ravel()]))
        tried = np.array([*settled.reshape(2, *flat.shape), flat, reef])
        winner = tried[:, points, tried[0].argmax(axis=1)]
        best, reach = np.where(winner[0] > best[0], winner, best), reach * _SHRINK
    return best


def _settle(yacht: Yacht, rig: Rig, with_spinnaker: bool, trials: np.ndarray) -> np.ndarray:
    """Speed and heel, as (2, trials); zero where the boat stalls or heels too far.

    The rows of `trials` are wind, angle, a first speed and heel, flattening and reef.
    """

    def unbalance(own: np.ndarray, speed: np.ndarray, heel: np.ndarray) -> np.ndarray:
        wind, angle, _, _, flat, reef = own
        sail = rig.forces(with_spinnaker, wind, angle, speed, np.radians(heel), flat, reef)
        spare_n = sail.drive_n - yacht.resistance_n(speed, heel, sail.heeling_n)
        return np.array([spare_n, yacht.heel_deg(sail.heeling_n, sail.height_m) - heel])

    found, active = np.zeros((2, trials.shape[1])), np.arange(trials.shape[1])
    speed, heel = trials[2:4]
    for _ in range(_MOST_STEPS):
        own = trials[:, active]
        off = unbalance(own, speed, heel)
        by_speed = (unbalance(own, speed * (1 + _NUDGE[0]), heel) - off) / _NUDGE[0]
        by_heel = (unbalance(own, speed, heel + _NUDGE[1]) - off) / _NUDGE[1]
        determinant = by_speed[0] * by_heel[1] - by_heel[0] * by_speed[1]
        # Where going faster leaves more drive to spare, no balance is steady.
        steady = determinant > 0
        divisor = np.where(steady, determinant, 1)
        faster = (by_heel[0] * off[1] - by_heel[1] * off[0]) / divisor
        faster = np.where(steady, faster, np.where(off[0] > 0, 1, -1))
        faster = np.clip(faster, -_LONGEST_STEP[0], _LONGEST_STEP[0])
        further = (off[1] + by_speed[1] * faster) / np.maximum(-by_heel[1], 0.5)
        speed = speed * (1 + faster)
        heel = np.maximum(heel + np.clip(further, -_LONGEST_STEP[1], _LONGEST_STEP[1]), 0)
        done = (np.abs(faster) < _SETTLED[0]) & (np.abs(further) < _SETTLED[1])
        kept = done & (heel <= yacht.greatest_heel_deg)
        found[:, active[kept]] = speed[kept], heel[kept]
        going = ~done & (speed > yacht.speeds_m_s[0]) & (heel < 2 * yacht.greatest_heel_deg + 10)
        active, speed, heel = active[going], speed[going], heel[going]
        if not len(active):
            break
    return found
