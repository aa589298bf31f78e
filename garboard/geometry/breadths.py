"""Many transverse sections of a mesh at once, and their breadths."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from garboard.geometry.arrays import expand_counts


@dataclass(frozen=True, eq=False)
class Sections:
    """Row i of `segments` is (y0, z0, y1, z1), anticlockwise from ahead, at `x_m[owner[i]]`."""

    x_m: np.ndarray
    segments: np.ndarray
    owner: np.ndarray

    @classmethod
    def cut(cls, corners: np.ndarray, x_m: np.ndarray) -> Sections:
        """Triangles (n, 3, 3), cut at ascending `x_m`."""
        a, b, c = corners[:, :, 0].T
        aft, fwd = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
        triangle, owner = _crossings(aft, fwd, x_m)
        points, rows = corners[triangle], np.arange(len(triangle))
        behind = points[:, :, 0] < x_m[owner, None]
        following = np.roll(behind, -1, axis=1)
        ends = []
        for edge in (~behind & following).argmax(axis=1), (behind & ~following).argmax(axis=1):
            start, end = points[rows, edge], points[rows, (edge + 1) % 3]
            share = (x_m[owner] - start[:, 0]) / (end[:, 0] - start[:, 0])
            ends.append((start + share[:, None] * (end - start))[:, 1:])
        return cls(x_m, np.hstack(ends), owner)

    def breadths(self, z_m: np.ndarray) -> np.ndarray:
        """(stations, levels): the whole thickness of solid at each of the ascending `z_m`."""
        y0, z0, y1, z1 = self.segments.T
        i, level = _crossings(np.minimum(z0, z1), np.maximum(z0, z1), z_m)
        rise = z1[i] - z0[i]
        y = y0[i] + (y1[i] - y0[i]) * (z_m[level] - z0[i]) / rise
        shape = len(self.x_m), len(z_m)
        sums = np.bincount(self.owner[i] * shape[1] + level, np.sign(rise) * y, np.prod(shape))
        return np.maximum(sums.reshape(shape), 0.0)

    def below(self, z_m: float | np.ndarray) -> Sections:
        """What lies under a level, which may differ from station to station."""
        level = np.broadcast_to(z_m, self.x_m.shape)[self.owner]
        kept = self.segments[:, 1::2].min(axis=1) < level
        clipped = np.column_stack(clipped_below(self.segments[kept], level[kept]))
        return Sections(self.x_m, clipped, self.owner[kept])

    @property
    def areas_m2(self) -> np.ndarray:
        """The area of each section."""
        y0, z0, y1, z1 = self.segments.T
        return np.bincount(self.owner, (z1 - z0) * (y0 + y1) / 2, len(self.x_m))

    @property
    def girths_m(self) -> np.ndarray:
        """The length of each section's outline."""
        y0, z0, y1, z1 = self.segments.T
        return np.bincount(self.owner, np.hypot(y1 - y0, z1 - z0), len(self.x_m))

    def between(self, y_range: tuple[float, float]) -> Sections:
        """The segments of one hull."""
        middle = self.segments[:, ::2].mean(axis=1)
        kept = (y_range[0] <= middle) & (middle <= y_range[1])
        return Sections(self.x_m, self.segments[kept], self.owner[kept])


def clipped_below(segments: np.ndarray, z_m: float | np.ndarray) -> tuple[np.ndarray, ...]:
    """The y0, z0, y1 and z1 of segments (n, 4) cut off at a level. One above it has no rise."""
    y0, z0, y1, z1 = segments.T
    slope = np.divide(y1 - y0, z1 - z0, out=np.zeros_like(y0), where=z1 != z0)
    za, zb = np.minimum(z0, z_m), np.minimum(z1, z_m)
    return y0 + slope * (za - z0), za, y1 + slope * (zb - z1), zb


def cell_centres(start: float, end: float, count: int) -> np.ndarray:
    """The middles of `count` equal steps from `start` to `end`."""
    return start + (end - start) * (np.arange(count) + 0.5) / count


def _crossings(low: np.ndarray, high: np.ndarray, at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every pair of indices (i, j) with low[i] < at[j] <= high[i]."""
    first = np.searchsorted(at, low, side="right")
    counts = np.searchsorted(at, high, side="right") - first
    item, step = expand_counts(counts)
    return item, first[item] + step
