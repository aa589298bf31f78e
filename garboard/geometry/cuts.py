"""The volume below any plane, and that plane's area, in microseconds.

Each wet triangle and a point o on the plane span a tetrahedron, so the cap adds nothing. With
N = (b - a) x (c - a), D = a . N and s = a + b + c, its volume is (D - o . N) / 6 and its moment
(D - o . N)(s + o) / 24. The 16 sums of D, N, D s and N s are kept in a bounding-box tree, so only
the triangles that the plane crosses are clipped.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from garboard.geometry.arrays import cross
from garboard.geometry.compiling import compiled, inlined

_LEAF = 4
_LENGTHWISE = 0.04  # waterplanes run nearly along x, so long boxes cost them little
# A node's row: box centre, box half-size, then D, N, D s, N s and the wetted area.
_SUMS, _ROW = 6, 23
# What `cut_kernel` fills. Moments are about o; u and v are the plane's own axes.
VOLUME, MX, MY, MZ, WETTED, AREA, SU, SV, UU, VV, UV, U_MIN, U_MAX, V_MIN, V_MAX = range(15)
CUT_SIZE = 15


@dataclass(frozen=True)
class Cut:
    """What lies below a plane. `u` is the boat's x laid into the plane, and `v` is normal x u.

    `inertia_t` is the plane area's second moment about the u axis through its centroid, and
    `inertia_l` that about the v axis. `u_range` and `v_range` are its extents along u and v.
    """

    volume: float
    centroid: np.ndarray
    wetted_area: float
    area: float
    area_centroid: np.ndarray
    inertia_t: float
    inertia_l: float
    inertia_product: float
    u_range: tuple[float, float]
    v_range: tuple[float, float]


@dataclass(frozen=True, eq=False)
class CutTree:
    """A closed mesh in a tree of boxes, held about `centre` so that a far origin costs no digits.

    A row of `triangles` is nine coordinates and the area that counts as wetted. Nodes are in
    depth-first order; a row of `links` is the node's first triangle, its end, and the node after
    its subtree.
    """

    centre: np.ndarray
    triangles: np.ndarray
    nodes: np.ndarray
    links: np.ndarray

    @classmethod
    def of(cls, corners: np.ndarray, wetted_m2: np.ndarray, centre: np.ndarray) -> CutTree:
        """The tree of triangles (n, 3, 3), each with the area that counts as wetted."""
        triangles = np.empty((len(corners), 10))
        triangles[:, :9] = (corners - centre).reshape(-1, 9)
        triangles[:, 9] = wetted_m2
        links = np.empty((2 * len(triangles) + 1, 3), np.int64)
        links = links[: _divide(triangles, links, np.empty_like(links))].copy()
        _sum_up(triangles, links, nodes := np.zeros((len(links), _ROW)))
        return cls(centre, triangles, nodes, links)

    def cut(self, normal: ArrayLike, offset: float) -> Cut:
        """The solid where `normal · p < offset`, for a unit normal."""
        n = np.asarray(normal, dtype=float)
        u = np.array([1.0, 0, 0]) - n[0] * n if abs(n[0]) < 0.999 else np.array([n[1], -n[0], 0])
        u /= np.linalg.norm(u)
        v = cross(n, u)
        level = float(offset - n @ self.centre)
        out = np.empty(CUT_SIZE)
        cut_kernel(self.triangles, self.nodes, self.links, 0, np.array([n, u, v]), level, out)
        origin = self.centre + level * n
        volume, area = float(out[VOLUME]), float(out[AREA])
        cu, cv = (out[SU] / area, out[SV] / area) if area > 0 else (0.0, 0.0)
        extents = out[U_MIN:].reshape(2, 2) if out[U_MIN] <= out[U_MAX] else np.zeros((2, 2))
        u_range, v_range = (extents + np.array([[origin @ u], [origin @ v]])).tolist()
        return Cut(
            volume=volume,
            centroid=origin + (out[MX : MZ + 1] / volume if volume > 0 else 0),
            wetted_area=float(out[WETTED]),
            area=area,
            area_centroid=origin + cu * u + cv * v,
            inertia_t=float(out[VV] - area * cv * cv),
            inertia_l=float(out[UU] - area * cu * cu),
            inertia_product=float(out[UV] - area * cu * cv),
            u_range=tuple(u_range),
            v_range=tuple(v_range),
        )


@compiled
def _divide(triangles: np.ndarray, links: np.ndarray, stack: np.ndarray) -> int:
    """Reorder `triangles`, halving each box across its widest side. Gives the number of nodes."""
    stack[0, 0], stack[0, 1] = 0, len(triangles)
    used, depth = 0, 0
    while depth >= 0:
        first, end = stack[depth, 0], stack[depth, 1]
        links[used, 0], links[used, 1] = first, end
        used, depth = used + 1, depth - 1
        if end - first > _LEAF:
            middle, depth = _partition(triangles, first, end), depth + 2
            stack[depth - 1, 0], stack[depth - 1, 1] = middle, end
            stack[depth, 0], stack[depth, 1] = first, middle
    return used


@compiled
def _sum_up(triangles: np.ndarray, links: np.ndarray, nodes: np.ndarray) -> None:
    for node in range(len(nodes) - 1, -1, -1):
        row, first, end = nodes[node], links[node, 0], links[node, 1]
        if end - first <= _LEAF:
            links[node, 2] = node + 1
            _fill_leaf(triangles, first, end, row)
            continue
        left, right = nodes[node + 1], nodes[links[node + 1, 2]]
        links[node, 2] = links[links[node + 1, 2], 2]
        for k in range(3):
            low = min(left[k] - left[3 + k], right[k] - right[3 + k])
            high = max(left[k] + left[3 + k], right[k] + right[3 + k])
            row[k], row[3 + k] = (low + high) / 2, (high - low) / 2
        for k in range(_SUMS, _ROW):
            row[k] = left[k] + right[k]


@inlined
def _partition(t: np.ndarray, first: int, end: int) -> int:
    axis, widest, split = 0, -1.0, 0.0
    for k in range(3):
        low, high = np.inf, -np.inf
        for i in range(first, end):
            middle = t[i, k] + t[i, 3 + k] + t[i, 6 + k]
            low, high = min(low, middle), max(high, middle)
        width = (high - low) * (_LENGTHWISE if k == 0 else 1.0)
        if width > widest:
            axis, widest, split = k, width, (low + high) / 2
    front = first
    for i in range(first, end):
        if t[i, axis] + t[i, 3 + axis] + t[i, 6 + axis] < split:
            for k in range(10):
                t[i, k], t[front, k] = t[front, k], t[i, k]
            front += 1
    return front if first < front < end else (first + end) // 2


@inlined
def _fill_leaf(triangles: np.ndarray, first: int, end: int, row: np.ndarray) -> None:
    for k in range(3):
        low, high = np.inf, -np.inf
        for i in range(first, end):
            for corner in range(k, 9, 3):
                low, high = min(low, triangles[i, corner]), max(high, triangles[i, corner])
        # Padded, so that rounding never lets a box miss a vertex that lies on the plane.
        row[k], row[3 + k] = (low + high) / 2, (high - low) / 2 + 1e-12 * (abs(low) + abs(high))
    for i in range(first, end):
        t = triangles[i]
        bx, by, bz = t[3] - t[0], t[4] - t[1], t[5] - t[2]
        cx, cy, cz = t[6] - t[0], t[7] - t[1], t[8] - t[2]
        n = (by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx)
        d = t[0] * n[0] + t[1] * n[1] + t[2] * n[2]
        row[6] += d
        for k in range(3):
            s = t[k] + t[3 + k] + t[6 + k]
            row[7 + k] += n[k]
            row[10 + k] += d * s
            for j in range(3):
                row[13 + 3 * j + k] += n[j] * s
        row[22] += t[9]


@compiled
def cut_kernel(
    triangles: np.ndarray,
    nodes: np.ndarray,
    links: np.ndarray,
    root: int,
    axes: np.ndarray,
    level: float,
    out: np.ndarray,
) -> None:
    """Fill `out` for the tree at `root` and the plane through o = level n. `axes` is n, u and v."""
    nx, ny, nz = axes[0, 0], axes[0, 1], axes[0, 2]
    ox, oy, oz = level * nx, level * ny, level * nz
    # In locals, which stay in registers. `tips` is 6 times the volume, and the moments 24 times.
    whole = tips = mx = my = mz = wetted = 0.0
    for k in range(AREA, U_MIN):
        out[k] = 0.0
    out[U_MIN], out[U_MAX], out[V_MIN], out[V_MAX] = np.inf, -np.inf, np.inf, -np.inf
    node, last = root, links[root, 2]
    while node < last:
        r, after = nodes[node], links[node, 2]
        height = nx * r[0] + ny * r[1] + nz * r[2] - level
        reach = abs(nx) * r[3] + abs(ny) * r[4] + abs(nz) * r[5]
        if height + reach < 0:
            whole += r[6] - ox * r[7] - oy * r[8] - oz * r[9]
            mx += r[10] - ox * r[13] - oy * r[16] - oz * r[19]
            my += r[11] - ox * r[14] - oy * r[17] - oz * r[20]
            mz += r[12] - ox * r[15] - oy * r[18] - oz * r[21]
            wetted += r[22]
        elif height - reach < 0:
            if after == node + 1:
                for i in range(links[node, 0], links[node, 1]):
                    volume, x, y, z, area = _clip(triangles[i], axes, level, out)
                    tips, mx, my, mz, wetted = tips + volume, mx + x, my + y, mz + z, wetted + area
            after = node + 1
        node = after
    out[VOLUME], out[WETTED] = (whole + tips) / 6, wetted
    out[MX], out[MY] = (mx - 3 * whole * ox) / 24, (my - 3 * whole * oy) / 24
    out[MZ] = (mz - 3 * whole * oz) / 24
    out[AREA], out[SU], out[SV] = out[AREA] / 2, out[SU] / 6, out[SV] / 6
    out[UU], out[VV], out[UV] = out[UU] / 12, out[VV] / 12, out[UV] / 24


@inlined
def _clip(t: np.ndarray, axes: np.ndarray, level: float, out: np.ndarray) -> tuple[float, ...]:
    """The wet part's volume, moments and area, scaled as in `cut_kernel`; its edge, in `out`."""
    nx, ny, nz = axes[0, 0], axes[0, 1], axes[0, 2]
    ha = nx * t[0] + ny * t[1] + nz * t[2] - level
    hb = nx * t[3] + ny * t[4] + nz * t[5] - level
    hc = nx * t[6] + ny * t[7] + nz * t[8] - level
    wet = (ha < 0) + (hb < 0) + (hc < 0)
    if wet == 0:
        return 0.0, 0.0, 0.0, 0.0, 0.0
    # Turn the triangle so that a is the vertex alone on its side.
    a, b, c = 0, 3, 6
    if wet < 3 and (ha < 0) == (hc < 0):
        a, b, c, ha, hb, hc = 3, 6, 0, hb, hc, ha
    elif wet < 3 and (ha < 0) == (hb < 0):
        a, b, c, ha, hb, hc = 6, 0, 3, hc, ha, hb
    ax, ay, az = t[a] - level * nx, t[a + 1] - level * ny, t[a + 2] - level * nz
    bx, by, bz = t[b] - t[a], t[b + 1] - t[a + 1], t[b + 2] - t[a + 2]
    cx, cy, cz = t[c] - t[a], t[c + 1] - t[a + 1], t[c + 2] - t[a + 2]
    volume = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
    share = along_b = along_c = 1.0 if wet > 1 else 0.0
    if wet < 3:
        p, q, sign = ha / (ha - hb), ha / (ha - hc), -1.0 if wet == 2 else 1.0
        tip = sign * p * q
        share, along_b, along_c = share + tip, share + tip * p, share + tip * q
        ux, uy, uz = axes[1, 0], axes[1, 1], axes[1, 2]
        vx, vy, vz = axes[2, 0], axes[2, 1], axes[2, 2]
        ua, va = ax * ux + ay * uy + az * uz, ax * vx + ay * vy + az * vz
        u0, v0 = ua + q * (cx * ux + cy * uy + cz * uz), va + q * (cx * vx + cy * vy + cz * vz)
        u1, v1 = ua + p * (bx * ux + by * uy + bz * uz), va + p * (bx * vx + by * vy + bz * vz)
        cross = sign * (u0 * v1 - u1 * v0)
        out[AREA] += cross
        out[SU] += cross * (u0 + u1)
        out[SV] += cross * (v0 + v1)
        out[UU] += cross * (u0 * u0 + u0 * u1 + u1 * u1)
        out[VV] += cross * (v0 * v0 + v0 * v1 + v1 * v1)
        out[UV] += cross * (2 * u0 * v0 + u0 * v1 + u1 * v0 + 2 * u1 * v1)
        out[U_MIN], out[U_MAX] = min(out[U_MIN], min(u0, u1)), max(out[U_MAX], max(u0, u1))
        out[V_MIN], out[V_MAX] = min(out[V_MIN], min(v0, v1)), max(out[V_MAX], max(v0, v1))
    x = 3 * share * ax + along_b * bx + along_c * cx
    y = 3 * share * ay + along_b * by + along_c * cy
    z = 3 * share * az + along_b * bz + along_c * cz
    return share * volume, volume * x, volume * y, volume * z, share * t[9]
