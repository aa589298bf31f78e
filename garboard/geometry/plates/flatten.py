"""Takes one plate as triangles, and gives the flat shape that needs the least strain to fit it.

The flat shape makes the integral of ε₁² + ε₂² over the plate least, for principal strains ε. That
is zero for a developable plate. A conformal map gives the first guess, which is already exact for
such a plate, and Gauss-Newton steps do the rest.

Flat points are complex numbers. On each triangle the map from the hull is w = a z + b z̄, whose
principal stretches are |a| ± |b|.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import (
    area_vectors,
    dot,
    lengths_of,
    split_in_four,
    unit,
    vertex_area_vectors,
)

_THINNEST = 1e-6  # of its length: a triangle with no height still holds its neighbours together
THINNEST_FACET_M = 0.002  # the way that a thinner triangle faces is mostly the mesher's doing
_FACE_DOWN = -0.5  # cosine: such a sliver is turned by over 120° from the surface round it
_SHORTEST_M = 1e-7
_MOST_STEPS = 30
_SETTLED = 1e-5  # of the strain energy: a step that gains less ends the search
_NO_STRAIN = 1e-8  # root mean square: rounding leaves this much in a plate that is exactly flat


@dataclass(frozen=True, eq=False)
class Membrane:
    """A connected surface of `points` (n, 3) and `triangles` (m, 3), anticlockwise from outside.

    `known_face_down` stands in for `face_down`, as it must once those slivers are quartered.
    """

    points: np.ndarray
    triangles: np.ndarray
    known_face_down: np.ndarray | None = None

    @cached_property
    def face_down(self) -> np.ndarray:
        """Whether each triangle is a sliver that lies folded back under its neighbours.

        A mesher leaves these where a surface comes to a point. They are laid flat still folded:
        opened out, they would add plate that is not there, and strain what is round them.
        """
        if self.known_face_down is not None:
            return self.known_face_down
        own, corners = area_vectors(self.points, self.triangles), self.points[self.triangles]
        around = vertex_area_vectors(self.points, self.triangles)[self.triangles].sum(axis=1)
        longest = lengths_of(np.roll(corners, -1, axis=1) - corners).max(axis=1)
        is_sliver = 2 * lengths_of(own) < THINNEST_FACET_M * longest
        return is_sliver & (dot(unit(own), unit(around)) < _FACE_DOWN)

    @cached_property
    def _corners(self) -> np.ndarray:
        """(m, 3): each triangle laid flat by itself, with its longest side along the real axis."""
        corners = self.points[self.triangles]
        sides = np.roll(corners, -1, axis=1) - corners
        rows, longest = np.arange(len(corners)), dot(sides, sides).argmax(axis=1)
        base, third = sides[rows, longest], -sides[rows, (longest + 2) % 3]
        length = np.maximum(np.linalg.norm(base, axis=1), _SHORTEST_M)
        height = np.linalg.norm(np.cross(base, third), axis=1) / length
        laid = np.zeros(self.triangles.shape, dtype=complex)
        laid[rows, (longest + 1) % 3] = length
        apex = dot(base, third) / length + 1j * np.maximum(height, _THINNEST * length)
        laid[rows, (longest + 2) % 3] = np.where(self.face_down, apex.conj(), apex)
        return laid

    @cached_property
    def _signed_areas(self) -> np.ndarray:
        a, b, c = self._corners.T
        return (np.conj(b - a) * (c - a)).imag / 2

    @cached_property
    def areas(self) -> np.ndarray:
        """Each triangle's area."""
        return np.abs(self._signed_areas)

    def _by_corner(self, values: np.ndarray) -> Any:
        """A sparse matrix with a row for each triangle, and these values under its corners."""
        rows, shape = np.arange(values.size) // 3, (len(self.triangles), len(self.points))
        return scipy.sparse.csr_matrix((values.ravel(), (rows, self.triangles.ravel())), shape)

    @cached_property
    def _to_b(self) -> Any:
        """Gives each triangle's b from the flat points. Its conjugate gives a."""
        opposite = np.roll(self._corners, 1, axis=1) - np.roll(self._corners, -1, axis=1)
        return self._by_corner(1j * opposite / (4 * self._signed_areas[:, None]))

    def _map(self, flat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self._to_b.conj() @ flat, self._to_b @ flat

    def _energy(self, flat: np.ndarray) -> float:
        a, b = self._map(flat)
        return float(self.areas @ ((np.abs(a) - 1) ** 2 + np.abs(b) ** 2))

    def flattened(self) -> np.ndarray:
        """The least-strain place of each point, seen from outside, as complex numbers in metres."""
        count, weights = len(self.points), scipy.sparse.diags(self.areas)
        first = int(np.linalg.norm(self.points - self.points.mean(axis=0), axis=1).argmax())
        last = int(np.linalg.norm(self.points - self.points[first], axis=1).argmax())
        shear = (self._to_b.conj().T @ weights @ self._to_b).tocsc()
        flat, free = np.zeros(count, dtype=complex), np.delete(np.arange(count), [first, last])
        flat[last] = 1
        flat[free] = _solver(shear[free][:, free])(-(shear @ flat)[free])
        flat /= np.average(np.abs(self._map(flat)[0]), weights=self.areas)

        shear = scipy.sparse.bmat([[shear.real, -shear.imag], [shear.imag, shear.real]], "csr")
        # Holding one point, and another from moving aside, stops the plate sliding and turning.
        free = np.delete(np.arange(2 * count), [first, count + first, count + last])
        energy = self._energy(flat)
        for _ in range(_MOST_STEPS):
            if energy < _NO_STRAIN**2 * self.areas.sum():
                break
            a = self._map(flat)[0]
            along = scipy.sparse.diags(np.exp(-1j * np.angle(a))) @ self._to_b.conj()
            stretch = scipy.sparse.hstack([along.real, -along.imag], "csr")
            stiffness = (stretch.T @ weights @ stretch + shear).tocsc()
            force = stretch.T @ (self.areas * (1 - np.abs(a))) - shear @ np.r_[flat.real, flat.imag]
            step = np.zeros(2 * count)
            step[free] = _solver(stiffness[free][:, free])(force[free])
            trials = [flat + (step[:count] + 1j * step[count:]) / 2**n for n in range(5)]
            best = min([flat, *trials], key=self._energy)
            flat, before, energy = best, energy, self._energy(best)
            if before - energy <= _SETTLED * before:
                break
        return flat

    def folded_or_opened(self) -> tuple[Membrane, np.ndarray]:
        """The surface and its flat shape, with `face_down` slivers as they strain it the less.

        Slivers at a free edge are a flap, which opens out with no strain.
        """
        ways = [self]
        if self.face_down.any():
            ways.insert(0, replace(self, known_face_down=np.zeros_like(self.face_down)))
        return min(((way, way.flattened()) for way in ways), key=lambda w: w[0]._energy(w[1]))

    def averaged(self, values: np.ndarray, gauge_m: float) -> np.ndarray:
        """Values (m, k) on the triangles as values (n, k) at the points, spread over `gauge_m`."""
        thirds = self._by_corner(np.repeat(self.areas / 3, 3))
        spread = 4 * (self._to_b.conj().T @ scipy.sparse.diags(self.areas) @ self._to_b).real
        share = scipy.sparse.diags(np.asarray(thirds.sum(axis=0)).ravel())
        return _solver(share + gauge_m**2 * spread)(thirds.T @ values)

    def strains(self, flat: np.ndarray, gauge_m: float) -> np.ndarray:
        """At each point, the principal strain of greater size, over a gauge length.

        It takes the `flat` plate to the hull. Stretching is positive.
        """
        a, b = self._map(flat)
        skew = b * np.exp(1j * np.angle(a))  # turned into the flat plate's axes
        mean, *skews = self.averaged(np.c_[np.abs(a), skew.real, skew.imag], gauge_m).T
        stretches = mean + np.outer([1, -1], np.hypot(*skews))
        least, most = 1 / np.maximum(stretches, 1e-3) - 1
        return np.where(most > -least, most, least)

    def folded_share(self, flat: np.ndarray) -> float:
        """The share of the plate that lies face down in this `flat` shape."""
        a, b = self._map(flat)
        return float(np.average(np.abs(b) >= np.abs(a), weights=self.areas))

    def slopes(self, flat: np.ndarray, values: np.ndarray) -> np.ndarray:
        """(m, k), complex: the gradients of values (n, k), in the axes of the `flat` plate."""
        return 2 * (self._to_b @ values) * np.exp(1j * np.angle(self._map(flat)[0]))[:, None]

    def quartered(self) -> Membrane:
        """The same surface with each triangle split in four. The old points keep their numbers."""
        ends, triangles = split_in_four(self.triangles, len(self.points))
        points = np.r_[self.points, self.points[ends].mean(axis=1)]
        return Membrane(points, triangles, np.tile(self.face_down, 4))


def _solver(matrix: Any) -> Any:
    """Solves a symmetric, positive definite system."""
    return scipy.sparse.linalg.splu(
        matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    ).solve
