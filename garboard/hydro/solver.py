"""The compiled search for a hull's waterplane at each heel.

True up is n = (sin θ, cos θ sin φ, cos θ cos φ) for trim θ and heel φ, so 90° and 180° are ordinary
heels. Masses are in m³ of the water outside, and positions are about the hull tree's centre.

`hull` is a tree's (triangles, nodes, links). `spaces` is the same for all tanks and flooded
compartments end to end, then each one's root node and its row.
"""

import numpy as np

from garboard.geometry.cuts import (
    AREA,
    CUT_SIZE,
    MX,
    SU,
    SV,
    UU,
    VOLUME,
    VV,
    compiled,
    cut_kernel,
    inlined,
)

# A row of `spaces`: its tree's centre; then its weight, which is the permeability of a compartment
# open to the sea and the density ratio of a liquid; the liquid's volume, or 0; its last level.
WEIGHT, LIQUID, LAST_LEVEL = 3, 4, 5
# A row of results. The residuals are of volume, as a share, and of the fore-and-aft lever.
TRIM, LEVEL, GZ, VOLUME_ERROR, LEVER, GMT, GML, FOUND, FLOAT_U, FLOAT_V, PLANE_AREA = range(11)
ROW_SIZE = 11

_TOLERANCE = 1e-7  # of the volume, and of the hull's size for a lever
_STEEPEST = np.radians(89.5)
_STRIDE = np.radians(2.0)
Arrays = tuple[np.ndarray, ...]


@inlined
def _along(axes: np.ndarray, x: float, y: float, z: float) -> tuple[float, float, float]:
    """A vector's parts along n, u and v."""
    return (
        axes[0, 0] * x + axes[0, 1] * y + axes[0, 2] * z,
        axes[1, 0] * x + axes[1, 1] * y + axes[1, 2] * z,
        axes[2, 0] * x + axes[2, 1] * y + axes[2, 2] * z,
    )


@inlined
def _reach(axes: np.ndarray, root: np.ndarray) -> float:
    """How far a tree's box extends above and below its centre."""
    return abs(axes[0, 0]) * root[3] + abs(axes[0, 1]) * root[4] + abs(axes[0, 2]) * root[5]


@inlined
def _next_level(level: float, excess: float, area: float, low: float, high: float) -> float:
    """Newton's step, or the middle of the bracket if that leaves it."""
    step = level - excess / area if area > 0 else np.inf
    return step if low < step < high else (low + high) / 2


@inlined
def _shift_liquids(spaces: Arrays, axes: np.ndarray, cut: np.ndarray, load: np.ndarray) -> None:
    """Add to `load` the liquids' moments along n, u and v, and their free-surface inertias."""
    for i in range(len(spaces[4])):
        row = spaces[4][i]
        if row[LIQUID] > 0:
            high = _reach(axes, spaces[1][spaces[3][i]])
            low, level = -high, row[LAST_LEVEL]
            for _ in range(80):
                cut_kernel(spaces[0], spaces[1], spaces[2], spaces[3][i], axes, level, cut)
                excess = cut[VOLUME] - row[LIQUID]
                if abs(excess) <= 1e-9 * row[LIQUID]:
                    break
                low, high = (low, min(high, level)) if excess > 0 else (max(low, level), high)
                level = _next_level(level, excess, cut[AREA], low, high)
            row[LAST_LEVEL] = level
            n, u, v = _along(axes, row[0], row[1], row[2])
            mn, mu, mv = _along(axes, cut[MX], cut[MX + 1], cut[MX + 2])
            load[0] += row[WEIGHT] * (mn + (n + level) * cut[VOLUME])
            load[1] += row[WEIGHT] * (mu + u * cut[VOLUME])
            load[2] += row[WEIGHT] * (mv + v * cut[VOLUME])
            if cut[AREA] > 0:
                load[3] += row[WEIGHT] * (cut[UU] - cut[SU] ** 2 / cut[AREA])
                load[4] += row[WEIGHT] * (cut[VV] - cut[SV] ** 2 / cut[AREA])


@inlined
def _buoy(
    hull: Arrays, spaces: Arrays, axes: np.ndarray, level: float, cut: np.ndarray, net: np.ndarray
) -> None:
    """Fill `net` as a cut of the hull less its flooded compartments, with moments along n,
    u and v.
    """
    cut_kernel(hull[0], hull[1], hull[2], np.int64(0), axes, level, net)
    net[MX], net[MX + 1], net[MX + 2] = _along(axes, net[MX], net[MX + 1], net[MX + 2])
    for i in range(len(spaces[4])):
        row = spaces[4][i]
        if row[LIQUID] == 0:
            lost, (n, u, v) = row[WEIGHT], _along(axes, row[0], row[1], row[2])
            cut_kernel(spaces[0], spaces[1], spaces[2], spaces[3][i], axes, level - n, cut)
            mn, mu, mv = _along(axes, cut[MX], cut[MX + 1], cut[MX + 2])
            net[VOLUME] -= lost * cut[VOLUME]
            net[MX] -= lost * mn
            net[MX + 1] -= lost * (mu + u * cut[VOLUME])
            net[MX + 2] -= lost * (mv + v * cut[VOLUME])
            net[AREA] -= lost * cut[AREA]
            net[SU] -= lost * (cut[SU] + u * cut[AREA])
            net[SV] -= lost * (cut[SV] + v * cut[AREA])
            net[UU] -= lost * (cut[UU] + 2 * u * cut[SU] + u * u * cut[AREA])
            net[VV] -= lost * (cut[VV] + 2 * v * cut[SV] + v * v * cut[AREA])


@inlined
def _float_at(
    hull: Arrays,
    spaces: Arrays,
    solid: np.ndarray,
    heel: float,
    slack: float,
    scratch: Arrays,
    out: np.ndarray,
) -> None:
    """Sink the hull, at the trim in `out`, to within `slack` of its volume; then fill `out`.

    `solid` is the moments of all that does not shift, then the whole volume to displace.
    """
    axes, cut, net, load = scratch
    st, ct, sh, ch = np.sin(out[TRIM]), np.cos(out[TRIM]), np.sin(heel), np.cos(heel)
    axes[0, 0], axes[0, 1], axes[0, 2] = st, ct * sh, ct * ch
    axes[1, 0], axes[1, 1], axes[1, 2] = ct, -st * sh, -st * ch
    axes[2, 0], axes[2, 1], axes[2, 2] = 0.0, ch, -sh
    volume, high = solid[3], _reach(axes, hull[1][0])
    low, level, excess = -high, min(max(out[LEVEL], -high), high), 0.0
    for turn in range(80):
        _buoy(hull, spaces, axes, level, cut, net)
        excess = net[VOLUME] - volume
        if abs(excess) <= slack * volume or turn == 79:
            break
        low, high = (low, level) if excess > 0 else (level, high)
        level = _next_level(level, excess, net[AREA] if turn % 8 < 7 else 0.0, low, high)
    load[0], load[1], load[2] = _along(axes, solid[0], solid[1], solid[2])
    load[3] = load[4] = 0.0
    _shift_liquids(spaces, axes, cut, load)
    area = max(net[AREA], 1e-12 * volume ** (2 / 3))
    u, v = net[SU] / area, net[SV] / area
    # The small excess lies in the waterplane, so it is taken off at that plane's centre.
    g_over_b = (load[0] - net[MX]) / volume - level
    out[LEVEL], out[VOLUME_ERROR] = level, excess / volume
    out[LEVER] = (load[1] - net[MX + 1] + excess * u) / volume
    out[GZ] = (load[2] - net[MX + 2] + excess * v) / volume
    out[GML] = (net[UU] - area * u * u - load[3]) / volume - g_over_b
    out[GMT] = (net[VV] - area * v * v - load[4]) / volume - g_over_b
    out[FLOAT_U], out[FLOAT_V], out[PLANE_AREA] = u, v, area


@inlined
def _tilt(out: np.ndarray, volume: float, trim: float) -> None:
    """Turn about the centre of flotation, and shed the excess volume."""
    rise = out[FLOAT_U] * (trim - out[TRIM]) - out[VOLUME_ERROR] * volume / out[PLANE_AREA]
    out[LEVEL], out[TRIM] = out[LEVEL] + rise, trim


@inlined
def _trim_freely(
    hull: Arrays, spaces: Arrays, solid: np.ndarray, heel: float, scratch: Arrays, out: np.ndarray
) -> bool:
    """The stable trim next to that in `out`: by Newton, or else downhill and within a bracket."""
    size = max(hull[1][0, 3], hull[1][0, 4], hull[1][0, 5])
    start, level, near = out[TRIM], out[LEVEL], _TOLERANCE * size
    for _ in range(8):
        _float_at(hull, spaces, solid, heel, 0.03, scratch, out)
        if not abs(out[LEVER]) < 2 * _STRIDE * out[GML] or abs(out[TRIM]) > _STEEPEST:
            break
        if abs(out[LEVER]) <= near and abs(out[VOLUME_ERROR]) <= _TOLERANCE:
            return True
        _tilt(out, solid[3], out[TRIM] - out[LEVER] / out[GML])
    out[TRIM], out[LEVEL] = start, level
    low, high = -np.inf, np.inf
    for turn in range(300):
        _float_at(hull, spaces, solid, heel, 0.01 * _TOLERANCE, scratch, out)
        trim, lever = out[TRIM], out[LEVER]
        if abs(lever) <= near and (out[GML] > -near or high - low < _STRIDE):
            return abs(out[VOLUME_ERROR]) <= _TOLERANCE
        low, high = (low, trim) if lever > 0 else (trim, high)
        step = abs(lever) / out[GML] if out[GML] > 0 and turn % 6 < 5 else _STRIDE
        trim += min(step, _STRIDE) * (-1.0 if lever > 0 else 1.0)
        if not low < trim < high:
            trim = (low + high) / 2
        if abs(trim) > _STEEPEST:
            return False
        _tilt(out, solid[3], trim)
    return False


@compiled
def _solve(
    hull: Arrays,
    spaces: Arrays,
    solid: np.ndarray,
    heels: np.ndarray,
    fixed_trim: float,
    scratch: Arrays,
    results: np.ndarray,
) -> None:
    bend_trim = bend_level = 0.0  # by how much the last straight guess missed, per radian squared
    for i in range(len(heels)):
        out, turn, smooth = results[i], 0.0, False
        if i and results[i - 1, FOUND]:
            last, turn = results[i - 1], heels[i] - heels[i - 1]
            out[TRIM] = last[TRIM]
            out[LEVEL] = last[LEVEL] * np.cos(turn) + last[FLOAT_V] * np.sin(turn)
            if i > 1 and results[i - 2, FOUND] and heels[i - 1] != heels[i - 2]:
                trend = (last[TRIM] - results[i - 2, TRIM]) * turn / (heels[i - 1] - heels[i - 2])
                if abs(trend) < _STRIDE:
                    out[TRIM] += trend
                    out[LEVEL] += trend * last[FLOAT_U]
                    smooth = 0 < abs(turn) < 3 * _STRIDE
        trim, level = out[TRIM], out[LEVEL]
        if smooth and abs(bend_trim) * turn**2 < 0.1 * _STRIDE:
            out[TRIM] += bend_trim * turn**2
            out[LEVEL] += bend_level * turn**2
        if np.isnan(fixed_trim):
            out[FOUND] = _trim_freely(hull, spaces, solid, heels[i], scratch, out)
        else:
            out[TRIM] = fixed_trim
            _float_at(hull, spaces, solid, heels[i], _TOLERANCE, scratch, out)
            out[FOUND] = abs(out[VOLUME_ERROR]) <= _TOLERANCE
        bend_trim = (out[TRIM] - trim) / turn**2 if smooth else 0.0
        bend_level = (out[LEVEL] - level) / turn**2 if smooth else 0.0


def solve_heels(
    hull: Arrays,
    spaces: Arrays,
    solid: np.ndarray,
    heels: np.ndarray,
    fixed_trim: float,
    guess: np.ndarray,
) -> np.ndarray:
    """A row for each heel in radians, each started from the last. A NaN `fixed_trim` is free.

    `guess` is the trim and level from which the first heel starts.
    """
    results = np.zeros((len(heels), ROW_SIZE))
    results[:, :GZ] = guess
    scratch = np.empty((3, 3)), np.empty(CUT_SIZE), np.empty(CUT_SIZE), np.empty(5)
    _solve(hull, spaces, solid, heels, fixed_trim, scratch, results)
    return results
