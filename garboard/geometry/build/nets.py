"""Control nets of half hulls, and what they displace.

Each net is a quintic B-spline along the hull and one Bézier curve round the section. The control
points lie on smooth, convex curves, and a B-spline never wiggles more than its control points do.
"""

from collections.abc import Mapping
from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

DEGREE = 5
SPANS = 9
KNOTS = np.r_[np.zeros(DEGREE), np.linspace(0, 1, SPANS + 1), np.ones(DEGREE)]
# Where each control point bears most, from 0 aft to 1 forward.
U = np.convolve(KNOTS[1:-1], np.ones(DEGREE) / DEGREE, "valid").clip(0, 1)
U[-1] = 1.0
Nets = Mapping[str, np.ndarray]  # by surface, each (along, round, 3), from keel to sheer


class Immersed(NamedTuple):
    """What a hull displaces at one draught, and its waterline."""

    volume_m3: float
    lcb_m: float
    length_waterline_m: float
    beam_waterline_m: float


def ramp(start: float, power: float) -> np.ndarray:
    """A weight for each control point: zero up to `start`, then rising to one at the bow."""
    return ((U - start) / (1 - start)).clip(0) ** power


def ramp_aft(start: float, power: float) -> np.ndarray:
    """A weight for each control point: zero ahead of `start`, and rising to one at the transom."""
    return ((start - U) / start).clip(0) ** power


def curve(x: np.ndarray, y: np.ndarray | float, z: np.ndarray | float) -> np.ndarray:
    """Control points (n, 3) from their coordinates, any of which may be a constant."""
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1).astype(float)


@cache
def _along(count: int) -> np.ndarray:
    """The B-spline basis at even steps, by de Boor's recurrence."""
    u = np.linspace(0, 1 - 1e-12, count)[:, None]
    basis = ((KNOTS[:-1] <= u) & (u < KNOTS[1:])).astype(float)
    for degree in range(1, DEGREE + 1):
        width = KNOTS[degree:] - KNOTS[:-degree]
        share = np.divide(u - KNOTS[:-degree], width, out=np.zeros_like(basis), where=width > 0)
        basis = (share * basis)[:, :-1] + ((1 - share) * basis)[:, 1:]
    return basis


def sample(net: np.ndarray, along: int = 400, around: int = 120) -> np.ndarray:
    """Points (along, around, 3) on the surface."""
    degree = net.shape[1] - 1
    v, k = np.linspace(0, 1, around if degree > 1 else 12)[:, None], np.arange(degree + 1)
    bezier = np.array([comb(degree, i) for i in k]) * v**k * (1 - v) ** (degree - k)
    return bezier @ np.tensordot(_along(along), net, 1)


def immersed(nets: Nets, draft_m: float) -> Immersed:
    """The hydrostatics of both sides of one hull, upright."""
    grid = np.concatenate([sample(net) for net in nets.values()], axis=1)
    wet, rows = grid[..., 2] < draft_m, np.arange(len(grid))
    # Draw each section's dry points down to where it leaves the water.
    last = (wet.sum(axis=1) - 1).clip(0, grid.shape[1] - 2)
    below, above = grid[rows, last], grid[rows, last + 1]
    share = ((draft_m - below[:, 2]) / (above[:, 2] - below[:, 2] + 1e-300)).clip(0, 1)
    waterline = below + share[:, None] * (above - below)
    x, y, z = np.where(wet[..., None], grid, waterline[:, None]).transpose(2, 0, 1)

    def middle(values: np.ndarray) -> np.ndarray:
        return (values[1:, 1:] + values[1:, :-1] + values[:-1, 1:] + values[:-1, :-1]) / 4

    side_area = (x[1:, 1:] - x[:-1, :-1]) * (z[:-1, 1:] - z[1:, :-1])
    side_area -= (z[1:, 1:] - z[:-1, :-1]) * (x[:-1, 1:] - x[1:, :-1])
    volumes = side_area * middle(y)
    stem = np.vstack([grid[:, 0], grid[-1]])
    lowest = int(stem[:, 2].argmin())
    aft, fwd = (np.interp(draft_m, p[:, 2], p[:, 0]) for p in (stem[lowest::-1], stem[lowest:]))
    volume = float(volumes.sum())
    lcb = float((volumes * middle(x)).sum() / volume)
    return Immersed(volume, lcb, float(fwd - aft), 2 * float(waterline[:, 1].max()))
