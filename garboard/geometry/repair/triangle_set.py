"""Triangles that remember which face they came from, and how they join."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from garboard.geometry.arrays import area_vectors, connected_groups, dot, unit

# What is measured once, and carried over to a set that is taken or moved from this one.
_OF_EACH_TRIANGLE = ("centres", "area_vectors", "areas", "normals")
_OF_THE_JOINS = ("edges", "paired_edges", "piece")


@dataclass(frozen=True, eq=False)
class TriangleSet:
    """Triangles that may be open, loose or doubled, each with the number of its `face` in the log.

    Half-edge 3t + k runs from corner k of triangle t. `turned` marks reversed triangles.
    """

    vertices: np.ndarray
    triangles: np.ndarray
    face: np.ndarray
    turned: np.ndarray

    @classmethod
    def of(cls, vertices: np.ndarray, triangles: np.ndarray, face: Any = 0) -> TriangleSet:
        """A set whose triangles all belong to one face."""
        triangles = np.asarray(triangles, dtype=np.int64).reshape(-1, 3)
        count = len(triangles)
        return cls(vertices, triangles, np.full(count, face), np.zeros(count, dtype=bool))

    @classmethod
    def join(cls, facet_sets: Sequence[TriangleSet]) -> TriangleSet:
        """Several sets as one. No vertices are merged."""
        starts = np.cumsum([0, *(len(facets.vertices) for facets in facet_sets[:-1])])
        return cls(
            np.vstack([facets.vertices for facets in facet_sets]),
            np.vstack(
                [facets.triangles + start for facets, start in zip(facet_sets, starts, strict=True)]
            ),
            np.concatenate([facets.face for facets in facet_sets]),
            np.concatenate([facets.turned for facets in facet_sets]),
        )

    def __len__(self) -> int:
        return len(self.triangles)

    def take(self, which: np.ndarray) -> TriangleSet:
        """Some triangles, with only the vertices that they use."""
        triangles = self.triangles[which]
        if triangles.size * 8 < len(self.vertices):
            used, triangles = np.unique(triangles, return_inverse=True)
        else:
            used = np.bincount(triangles.ravel(), minlength=len(self.vertices)) > 0
            triangles = (np.cumsum(used) - 1)[triangles]
        part = TriangleSet(self.vertices[used], triangles, self.face[which], self.turned[which])
        vars(part).update({k: v[which] for k, v in vars(self).items() if k in _OF_EACH_TRIANGLE})
        return part

    def moved(self, vertices: np.ndarray) -> TriangleSet:
        """The same triangles on moved vertices, whose joins need not be found again."""
        facets = replace(self, vertices=vertices)
        vars(facets).update({k: v for k, v in vars(self).items() if k in _OF_THE_JOINS})
        return facets

    def on_faces(self, face: np.ndarray) -> TriangleSet:
        """The same triangles as parts of other faces. Nothing need be measured again."""
        facets = replace(self, face=face)
        vars(facets).update(vars(self) | {"face": face})
        return facets

    def flipped(self, which: np.ndarray | bool = True) -> TriangleSet:
        """The set with these triangles, or all, facing the other way."""
        triangles = np.where(np.reshape(which, (-1, 1)), self.triangles[:, ::-1], self.triangles)
        return replace(self, triangles=triangles, turned=self.turned ^ which)

    def extended(
        self, triangles: np.ndarray, face: Any, vertices: np.ndarray | None = None
    ) -> TriangleSet:
        """The set with more triangles, on its own vertices and any given after them."""
        return TriangleSet(
            self.vertices if vertices is None else np.vstack([self.vertices, vertices]),
            np.vstack([self.triangles, triangles]),
            np.r_[self.face, np.full(len(triangles), face)],
            np.r_[self.turned, np.zeros(len(triangles), dtype=bool)],
        )

    def merged(self, into: np.ndarray) -> TriangleSet:
        """The set with vertex i replaced by `into[i]`, less the triangles that this collapses."""
        triangles = into[self.triangles]
        whole = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
        return replace(self, triangles=triangles).take(whole)

    def split_by(self, label: np.ndarray) -> list[TriangleSet]:
        """A set for each value of the triangles' `label`."""
        order = np.argsort(label, kind="stable")
        return [
            self.take(run) for run in np.split(order, np.flatnonzero(np.diff(label[order])) + 1)
        ]

    @property
    def tails(self) -> np.ndarray:
        """The vertex that each half-edge leaves."""
        return self.triangles.ravel()

    @property
    def heads(self) -> np.ndarray:
        """The vertex that each half-edge reaches."""
        return self.triangles[:, [1, 2, 0]].ravel()

    @cached_property
    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The half-edges in order of their edge, and how many share each one's edge."""
        tails, heads = self.tails, self.heads
        keys = np.minimum(tails, heads) * len(self.vertices) + np.maximum(tails, heads)
        order = np.argsort(keys)
        counts = np.diff(np.flatnonzero(np.r_[True, np.diff(keys[order]) != 0, True]))
        return order, np.repeat(counts, counts)[: len(order)]

    @property
    def open_edges(self) -> np.ndarray:
        """The half-edges that no other triangle shares."""
        order, sharing = self.edges
        return order[sharing == 1]

    @cached_property
    def paired_edges(self) -> np.ndarray:
        """(n, 2): the half-edges of each edge that joins exactly two triangles."""
        order, sharing = self.edges
        return order[sharing == 2].reshape(-1, 2)

    def ends(self, half_edges: np.ndarray) -> np.ndarray:
        """(n, 2): the vertices at the tail and head."""
        return self.tails[np.stack([half_edges, following(half_edges)], axis=1)]

    def outwards(self, half_edges: np.ndarray) -> np.ndarray:
        """Unit vectors that leave each triangle, in its plane, square to the half-edge."""
        tail, head = self.vertices[self.ends(half_edges).T]
        return unit(np.cross(head - tail, self.area_vectors[half_edges // 3]))

    @cached_property
    def piece(self) -> np.ndarray:
        """For each triangle, the number of its connected piece."""
        a, b, c = self.triangles.T
        return connected_groups(len(self.vertices), np.r_[a, a], np.r_[b, c])[a]

    @cached_property
    def bounds(self) -> np.ndarray:
        """The least and greatest x, y and z, as (2, 3)."""
        return np.array([(along.min(), along.max()) for along in self.vertices.T]).T

    @property
    def extent(self) -> np.ndarray:
        """The size along x, y and z."""
        return self.bounds[1] - self.bounds[0]

    @cached_property
    def centres(self) -> np.ndarray:
        """Each triangle's centroid."""
        return sum(self.vertices[corner] for corner in self.triangles.T) / np.float64(3)

    @cached_property
    def area_vectors(self) -> np.ndarray:
        """Each triangle's normal times its area."""
        return area_vectors(self.vertices, self.triangles)

    @cached_property
    def areas(self) -> np.ndarray:
        """Each triangle's area."""
        return np.linalg.norm(self.area_vectors, axis=1)

    @cached_property
    def normals(self) -> np.ndarray:
        """Each triangle's unit normal."""
        return unit(self.area_vectors)

    @property
    def middle(self) -> np.ndarray:
        """The centroid of the surface."""
        return np.average(self.centres, axis=0, weights=self.areas + 1e-300)

    def groups(self, among: np.ndarray) -> np.ndarray:
        """For each triangle, the number of its group of neighbours `among`; -1 for the rest."""
        a, b = self.paired_edges.T // 3
        joined = among[a] & among[b]
        return np.where(among, connected_groups(len(self), a[joined], b[joined]), -1)

    @property
    def volumes(self) -> np.ndarray:
        """Each triangle's share of the volume of a closed piece."""
        return dot(self.centres - self.bounds.mean(axis=0), self.area_vectors) / 3

    @cached_property
    def volume(self) -> float:
        """The volume enclosed, if the set is closed; negative if it faces inward."""
        return float(self.volumes.sum())


def following(half_edges: np.ndarray) -> np.ndarray:
    """The next half-edge round the same triangle."""
    return half_edges + np.where(half_edges % 3 == 2, -2, 1)


def volume_below(facets: TriangleSet, level: float) -> float:
    """The volume of a closed set under a level, by the mean depth of each triangle.

    The cut tree would do, but takes longer to load.
    """
    low, middle, high = np.sort(level - facets.vertices[facets.triangles, 2], axis=1).T
    mean = (low + middle + high) / 3
    with np.errstate(divide="ignore", invalid="ignore"):
        one_wet = high**3 / (3 * (high - low) * (high - middle))
        one_dry = mean - low**3 / (3 * (high - low) * (middle - low))
    depth = np.select([low >= 0, high <= 0, middle <= 0], [mean, 0, one_wet], one_dry)
    return float(-depth @ facets.area_vectors[:, 2])
