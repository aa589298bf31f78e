"""The size and outline of a hull with nothing on it, which each part is compared with."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from garboard.geometry.arrays import area_vectors
from garboard.geometry.parts.model import Demihull
from garboard.geometry.repair.rays import cast_rays, ray_places
from garboard.geometry.repair.triangle_set import TriangleSet

_RAYS = 128
# Of a hull's own depth. A tunnel so deep, from end to end, parts two hulls; the hollows of a
# cathedral or tunnel hull are less.
_LEAST_TUNNEL = 0.3
_LEAST_LENGTH = 0.3  # of the whole: a trimaran's float is longer than this, and a pod is not
_LEAST_BEAM = 0.15  # of the widest hull's: what is narrower is a fin


class BareHull:
    """Measures of a hull's skin, which may be open, by rays from below and from abeam."""

    def __init__(self, skin: TriangleSet) -> None:
        self.skin = skin
        self.aft_m, self.fore_m = skin.bounds[:, 0].tolist()
        self.length_m, self.beam_m, self.depth_m = skin.extent.tolist()
        self.centre_y_m = float(skin.bounds[:, 1].mean())
        self._x_m, self._y_m = (ray_places(skin.bounds[:, k], _RAYS, k) for k in (0, 1))
        hits = cast_rays(skin, 2, _RAYS)
        self._underside = hits.grid(hits.first, hits.at[hits.first, 2])
        # A ray that meets the deck first has gone through the root of a keel that was left out.
        met = skin.triangles[hits.triangle[hits.first]]
        through = hits.grid(hits.first, area_vectors(skin.vertices, met)[:, 2]) > 0
        lowest = np.fmin.reduce(self._underside, axis=1, keepdims=True)
        self._underside = np.where(through, lowest, self._underside)
        self.plan_m2 = len(hits.first) * hits.cell_area

    @cached_property
    def _profile(self) -> tuple[np.ndarray, np.ndarray]:
        hits = cast_rays(self.skin, 1, _RAYS)
        heights = hits.grid(hits.first, hits.at[hits.first, 2])
        met = ~np.isnan(heights).all(axis=0)
        return ray_places((self.aft_m, self.fore_m), _RAYS, 1)[met], np.nanmax(
            heights[:, met], axis=0
        )

    def top_m(self, x_m: np.ndarray) -> np.ndarray:
        """The z of the top of the profile at each x."""
        return np.interp(x_m, *self._profile)

    def bottom_m(self, x_m: np.ndarray) -> np.ndarray:
        """The z of the bottom of the profile at each x."""
        met = ~np.isnan(self._underside).all(axis=1)
        return np.interp(x_m, self._x_m[met], np.nanmin(self._underside[met], axis=1))

    def half_breadth_m(self, x_m: np.ndarray) -> np.ndarray:
        """How far the plan reaches from the centreline at each x."""
        aside = np.abs(self._y_m - self.centre_y_m) * ~np.isnan(self._underside)
        return np.interp(x_m, self._x_m, aside.max(axis=1))

    @cached_property
    def demihulls(self) -> tuple[Demihull, ...]:
        """The hulls that a tunnel or open water parts, from starboard to port."""
        (_, starboard, _), (_, port, top) = self.skin.bounds.tolist()
        lowest = np.where(np.isnan(self._underside), np.inf, self._underside).min(axis=0)
        spans = self._spans(np.minimum(lowest, top), top)
        if len(spans) < 2:
            return (Demihull(self.centre_y_m, self.beam_m, np.array([starboard, port])),)
        edges = [self._edges_m(*span) for span in spans]
        borders = [starboard, *((a[1] + b[0]) / 2 for a, b in pairwise(edges)), port]
        roofs = [float(lowest[a[1] : b[0] + 1].max()) for a, b in pairwise(spans)] + [np.inf]
        return tuple(
            Demihull((low + high) / 2, high - low, np.array(own), roof if roof < top else None)
            for (low, high), own, roof in zip(edges, pairwise(borders), roofs, strict=True)
        )

    def _spans(self, lowest: np.ndarray, top: float) -> list[tuple[int, int, float]]:
        """For each hull: its first and last column of rays below a level, and that level."""
        spans: list[tuple[int, int, float]] = []
        for column in np.argsort(lowest, kind="stable").tolist():
            rise = _LEAST_TUNNEL * (top - lowest[column])
            level = lowest[column] + rise
            dry = np.r_[-1, np.flatnonzero(lowest >= level), _RAYS]
            after = int(np.searchsorted(dry, column))
            first, last = dry[after - 1] + 1, dry[after] - 1
            # The underside of a bridge deck, or a step in a side, is no hull.
            if rise < _LEAST_TUNNEL**2 * self.depth_m:
                break
            if not any(first <= b and a <= last for a, b, _ in spans):
                wet = (self._underside[:, first : last + 1] < level).any(axis=1)
                if wet.mean() > _LEAST_LENGTH:
                    spans.append((int(first), int(last), float(level)))
        widest = max((last - first + 1 for first, last, _ in spans), default=0)
        return sorted(span for span in spans if span[1] - span[0] + 1 > _LEAST_BEAM * widest)

    def _edges_m(self, first: int, last: int, level: float) -> tuple[float, float]:
        """The least and greatest y of one hull below a level, exactly."""
        step = self._y_m[1] - self._y_m[0]
        tail, head = self.skin.vertices[self.skin.tails], self.skin.vertices[self.skin.heads]
        rises = (tail[:, 2] < level) & (head[:, 2] >= level)
        tail, head = tail[rises], head[rises]
        share = (level - tail[:, 2]) / (head[:, 2] - tail[:, 2])
        y = tail[:, 1] + share * (head[:, 1] - tail[:, 1])
        y = y[(y > self._y_m[first] - 1.5 * step) & (y < self._y_m[last] + 1.5 * step)]
        y = y if len(y) else self._y_m[[first, last]]
        return float(y.min()), float(y.max())
