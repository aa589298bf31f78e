"""Triangles that remember which face they came from, and how they join."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from garboard.geometry.arrays import (
    area_vectors,
    bounds_of,
    centroids,
    connected_groups,
    dot,
    lengths_of,
    unit,
)

# What is measured once, and carried over to a set that is taken or moved from this one.
_OF_EACH_TRIANGLE = ("area_vectors", "areas")
_OF_THE_JOINS = ("mates", "paired_edges", "piece")
# In place of a half-edge's mate: no other triangle is on its edge, or several are.
OPEN, CROWDED = -1, -2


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

    def take(self, which: np.ndarray, measured: bool = True) -> TriangleSet:
        """Some triangles, with only the vertices that they use.

        If `measured`, they keep what is known of their areas and joins, in twice the memory.
        """
        rows = np.flatnonzero(which) if which.dtype == bool else which
        triangles = self.triangles.take(rows, axis=0)
        if is_small := triangles.size * 8 < len(self.vertices):
            used, triangles = np.unique(triangles, return_inverse=True)
        else:
            is_used = np.zeros(len(self.vertices), dtype=bool)
            is_used[triangles] = True
            used, triangles = np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[triangles]
        vertices = self.vertices.take(used, axis=0)
        part = TriangleSet(vertices, triangles, self.face[rows], self.turned[rows])
        if not measured:
            return part
        known = self._known(_OF_EACH_TRIANGLE)
        vars(part).update({name: each.take(rows, axis=0) for name, each in known.items()})
        if "mates" in vars(self) and not is_small and self.mates.min(initial=0) != CROWDED:
            starts = np.full(len(self) + 1, -3)  # of each one's half-edges; the last is for OPEN
            starts[rows] = 3 * np.arange(len(rows))
            mates = self.mates.reshape(-1, 3).take(rows, axis=0)
            for side in mates.T:
                side[:] = np.maximum(starts[side // 3] + side % 3, OPEN)
            vars(part)["mates"] = mates.ravel()
        return part

    def _known(self, names: Sequence[str]) -> dict[str, np.ndarray]:
        return {name: vars(self)[name] for name in names if name in vars(self)}

    def moved(self, vertices: np.ndarray) -> TriangleSet:
        """The same triangles on moved vertices, whose joins need not be found again."""
        facets = replace(self, vertices=vertices)
        vars(facets).update(self._known(_OF_THE_JOINS))
        return facets

    def transformed(self, matrix: np.ndarray) -> TriangleSet:
        """The set turned or scaled by a (3, 3) matrix; the set itself, if that changes nothing."""
        return self if (matrix == np.eye(3)).all() else self.moved(self.vertices @ matrix.T)

    def divided(self, rows: np.ndarray, pieces: TriangleSet) -> TriangleSet:
        """The set with a few triangles divided at new vertices. Only those are measured again.

        The first `pieces` take the places of the `rows`, and the rest come last. A piece's `face`
        is the row that it was cut from, and its vertices are this set's and then the new ones.
        """
        changed = np.r_[rows, len(self) : len(self) + len(pieces) - len(rows)]

        def lengthened(values: np.ndarray) -> np.ndarray:
            return np.concatenate([values, values[pieces.face[len(rows) :]]])

        triangles = lengthened(self.triangles)
        triangles[changed] = pieces.triangles
        facets = TriangleSet(
            pieces.vertices, triangles, lengthened(self.face), lengthened(self.turned)
        )
        for name, known in self._known(_OF_EACH_TRIANGLE).items():
            vars(facets)[name] = whole = lengthened(known)
            whole[changed] = getattr(pieces, name)
        if "mates" in vars(self) and (near := self.mates[half_edges_of(rows)]).min() != CROWDED:
            mates = np.r_[self.mates, np.full(3 * (len(facets) - len(self)), OPEN)]
            again = np.r_[half_edges_of(changed), near[(near != OPEN) & ~np.isin(near // 3, rows)]]
            tails, heads = facets.ends(again).T
            found = _mates(tails, heads, len(facets.vertices))
            mates[again] = np.where(found < 0, found, again[found.clip(0)])
            vars(facets)["mates"] = mates
        return facets

    def on_faces(self, face: np.ndarray) -> TriangleSet:
        """The same triangles as parts of other faces. Nothing need be measured again."""
        facets = replace(self, face=face)
        vars(facets).update(vars(self) | {"face": face})
        return facets

    def flipped(self, which: np.ndarray | bool = True) -> TriangleSet:
        """The set with these triangles, or all, facing the other way."""
        if not np.any(which):
            return self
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
        a, b, c = triangles.T
        return replace(self, triangles=triangles).take((a != b) & (b != c) & (c != a))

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
    def mates(self) -> np.ndarray:
        """For each half-edge, the other one on its edge; else `OPEN` or `CROWDED`."""
        return _mates(self.tails, self.heads, len(self.vertices))

    @property
    def is_closed(self) -> bool:
        """Whether every edge joins exactly two triangles."""
        return bool(self.mates.min(initial=0) >= 0)

    @property
    def open_edges(self) -> np.ndarray:
        """The half-edges that no other triangle shares, in order of their edge."""
        return self._in_order(np.flatnonzero(self.mates == OPEN))

    @property
    def crowded_edges(self) -> np.ndarray:
        """The half-edges of the edges on which over two triangles meet, in order of their edge."""
        return self._in_order(np.flatnonzero(self.mates == CROWDED))

    def _in_order(self, half_edges: np.ndarray) -> np.ndarray:
        tails, heads = self.ends(half_edges).T
        keys = edge_keys(tails, heads, len(self.vertices))
        return half_edges[np.argsort(keys, kind="stable")]

    @cached_property
    def paired_edges(self) -> np.ndarray:
        """(n, 2): the half-edges of each edge that joins exactly two triangles."""
        first = np.flatnonzero(self.mates > np.arange(len(self.mates)))
        return np.array([first, self.mates[first]]).T  # each column is then in one piece

    def ends(self, half_edges: np.ndarray) -> np.ndarray:
        """(n, 2): the vertices at the tail and head."""
        return self.tails[np.stack([half_edges, following(half_edges)], axis=1)]

    def edge_lengths(self, half_edges: np.ndarray) -> np.ndarray:
        """The length of each of these half-edges."""
        tail, head = self.vertices[self.ends(half_edges).T]
        return np.linalg.norm(head - tail, axis=1)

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
        return bounds_of(self.vertices)

    @property
    def extent(self) -> np.ndarray:
        """The size along x, y and z."""
        return self.bounds[1] - self.bounds[0]

    @cached_property
    def centres(self) -> np.ndarray:
        """Each triangle's centroid."""
        return centroids(self.vertices, self.triangles)

    @cached_property
    def area_vectors(self) -> np.ndarray:
        """Each triangle's normal times its area."""
        return area_vectors(self.vertices, self.triangles)

    @cached_property
    def areas(self) -> np.ndarray:
        """Each triangle's area."""
        return lengths_of(self.area_vectors)

    @cached_property
    def normals(self) -> np.ndarray:
        """Each triangle's unit normal."""
        return self.area_vectors / np.maximum(self.areas, 1e-300)[:, None]

    @property
    def middle(self) -> np.ndarray:
        """The centroid of the surface."""
        return (self.areas + 1e-300) @ self.centres / (self.areas + 1e-300).sum()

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


def edge_keys(tails: np.ndarray, heads: np.ndarray, vertices: int) -> np.ndarray:
    """One number for each edge, whichever way it runs."""
    return np.minimum(tails, heads) * vertices + np.maximum(tails, heads)


def _mates(tails: np.ndarray, heads: np.ndarray, vertices: int) -> np.ndarray:
    keys = edge_keys(tails, heads, vertices)
    order = np.argsort(keys)
    keys = keys[order]
    same = np.r_[False, False, keys[1:] == keys[:-1], False, False][: len(keys) + 3]
    mates = np.full(len(keys), OPEN)
    mates[order[same[1:-2] | same[2:-1]]] = CROWDED
    first = np.flatnonzero(same[2:-1] & ~same[1:-2] & ~same[3:])
    mates[order[first]], mates[order[first + 1]] = order[first + 1], order[first]
    return mates


def half_edges_of(triangles: np.ndarray) -> np.ndarray:
    """The three half-edges of each of these triangles."""
    edges = np.repeat(3 * triangles, 3)
    edges[1::3] += 1
    edges[2::3] += 2
    return edges


def following(half_edges: np.ndarray) -> np.ndarray:
    """The next half-edge round the same triangle."""
    return half_edges + np.where(half_edges % 3 == 2, -2, 1)


def volume_below(facets: TriangleSet, level: float) -> float:
    """The volume of a closed set under a level, by the mean depth of each triangle.

    The cut tree would do, but takes longer to load.
    """
    a, b, c = (level - facets.vertices[:, 2])[facets.triangles.T]
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    depth = (a + b + c) / 3 * (low >= 0)
    cut = np.flatnonzero((low < 0) & (high > 0))
    low, middle, high = np.sort([a[cut], b[cut], c[cut]], axis=0)
    mean = (low + middle + high) / 3
    with np.errstate(divide="ignore", invalid="ignore"):
        one_wet = high**3 / (3 * (high - low) * (high - middle))
        one_dry = mean - low**3 / (3 * (high - low) * (middle - low))
    depth[cut] = np.where(middle <= 0, one_wet, one_dry)
    return float(-depth @ facets.area_vectors[:, 2])
