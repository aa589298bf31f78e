"""A smooth piece of NURBS face, evaluated with its derivatives for many points at once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from garboard.core.lazy import LazyModule
from garboard.core.libraries import shapely
from garboard.geometry.arrays import cross, dot, expand_counts, unit

kernel = LazyModule("garboard.geometry.fairness.evaluate")  # the child process does without numba
_INSET = 1e-4  # of the parameter range: a collapsed edge has no normal, and a kink has two
_TURN_RAD = 0.07  # from one grid line to the next
_MOST_LINES = 700


class FundamentalForms(NamedTuple):
    """Tangents, outward normals and the second fundamental form, with convex positive."""

    su: np.ndarray
    sv: np.ndarray
    normals: np.ndarray
    uu: np.ndarray
    uv: np.ndarray
    vv: np.ndarray

    @property
    def _area_squared(self) -> np.ndarray:
        return np.maximum(dot(cross(self.su, self.sv), self.normals) ** 2, 1e-100)

    def curvature(self, directions: np.ndarray) -> np.ndarray:
        """Normal curvature along unit tangent vectors, in 1/m."""
        a = dot(np.cross(directions, self.sv), self.normals)
        b = dot(np.cross(self.su, directions), self.normals)
        return (a * a * self.uu + 2 * a * b * self.uv + b * b * self.vv) / self._area_squared

    @property
    def gaussian(self) -> np.ndarray:
        """The Gaussian curvature, in 1/m²."""
        return (self.uu * self.vv - self.uv**2) / self._area_squared


class Spline(NamedTuple):
    """A NURBS surface: in u and v its `knots` and `degrees`, and its `poles` as (wx, wy, wz, w)."""

    knots: tuple[np.ndarray, ...]
    poles: np.ndarray
    degrees: tuple[int, int]


@dataclass(frozen=True, eq=False)
class Patch:
    """A smooth piece of one NURBS face.

    `region` is the shapely polygon of (u, v) in use.

    `sense` is 1 where Su × Sv points outward and -1 where it points inward. `face` counts the
    faces of the shape; one with kinks inside it gives several patches.
    """

    spline: Spline
    region: Any
    sense: int
    face: int
    step_m: float

    @cached_property
    def bounds(self) -> np.ndarray:
        """(2, 2): the least and greatest u and v."""
        return np.reshape(self.region.bounds, (2, 2))

    @cached_property
    def is_trimmed(self) -> bool:
        """Whether its region is less than the whole rectangle of its bounds."""
        return bool(self.region.area < (1 - 1e-6) * np.ptp(self.bounds, axis=0).prod())

    def points(self, uv: np.ndarray) -> np.ndarray:
        """The points at these (u, v)."""
        return kernel.evaluate(self.spline.knots, self.spline.poles, uv, 0)[0]

    def normals(self, uv: np.ndarray) -> np.ndarray:
        """The outward unit normals at these (u, v)."""
        su, sv = self._derivatives(uv, 1)
        return self.sense * unit(cross(su, sv))

    def forms(self, uv: np.ndarray) -> FundamentalForms:
        """The first and second fundamental forms at these (u, v)."""
        su, sv, *seconds = self._derivatives(uv, 2)
        normals = self.sense * unit(cross(su, sv))
        return FundamentalForms(su, sv, normals, *(-dot(second, normals) for second in seconds))

    def _derivatives(self, uv: np.ndarray, order: int) -> np.ndarray:
        inset = _INSET * np.ptp(self.bounds, axis=0)
        uv = np.clip(uv, self.bounds[0] + inset, self.bounds[1] - inset)
        return kernel.evaluate(self.spline.knots, self.spline.poles, uv, order)[1:]

    @cached_property
    def grid(self) -> np.ndarray:
        """(n, m, 2): parameters about `step_m` apart on the surface, and closer where it bends."""
        return _lattice(self._grid_lines(0), self._grid_lines(1))

    @cached_property
    def grid_points(self) -> np.ndarray:
        """The points of `grid`."""
        return self.points(self.grid)

    def _grid_lines(self, axis: int) -> np.ndarray:
        low, high = self.bounds[:, axis]
        knots = np.unique(np.clip([low, *self.spline.knots[axis], high], low, high))
        places = np.linspace(0, len(knots) - 1, 2 * len(knots) + 30)
        along = np.interp(places, np.arange(len(knots)), knots)
        across = np.interp(np.arange(1, 8, 2), (0, 8), self.bounds[:, 1 - axis])
        uv = _lattice(along, across)[..., :: -1 if axis else 1]
        lengths, turns = (
            np.linalg.norm(np.diff(values, axis=0), axis=2).max(axis=1)
            for values in (self.points(uv), self.normals(uv))
        )
        cells = np.r_[0, np.cumsum(np.maximum(lengths / self.step_m, turns / _TURN_RAD) + 1e-9)]
        count = int(np.clip(cells[-1] + 2, 3, _MOST_LINES))
        return np.interp(np.linspace(0, cells[-1], count), cells, along)

    @cached_property
    def rim(self) -> np.ndarray:
        """(n, 2, 2): the edges as short segments of (u, v), anticlockwise seen from outside."""
        region = shapely.orient_polygons(self.region, exterior_cw=self.sense < 0)
        rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(region)]
        segments = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
        for _ in range(3):
            ends = self.points(np.insert(segments, 1, segments.mean(axis=1), axis=1))
            lengths = np.linalg.norm(np.diff(ends, axis=1), axis=2).sum(axis=1)
            counts = np.clip(np.ceil(lengths / self.step_m), 1, _MOST_LINES).astype(int)
            owner, rank = expand_counts(counts)
            shares = (rank[:, None] + np.array([0, 1])) / counts[owner, None]
            start, end = segments[owner, :1], segments[owner, 1:]
            segments = start + shares[..., None] * (end - start)
        return segments


def _lattice(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.stack(np.meshgrid(first, second, indexing="ij"), axis=-1)
