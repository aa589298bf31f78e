"""A panel's surface as a smooth function of two parameters from 0 to 1.

It is a least-squares fit through points on the hull, and stands for the plating's mid-surface. The
fit keeps the facets of the hull's mesh from bending the panel, and keeps a chine flat's kink.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from garboard.fem.layout.measure import cell_vectors, girths_m, surface_of
from garboard.fem.members import Panel
from garboard.fem.shell.recovery import girths
from garboard.geometry.arrays import unit
from garboard.geometry.girths.outline import KINK_DEG

Creases = tuple[float, ...]
_POINTED = 0.1  # of the mean width: an edge so short is a point, at which a fit may cross itself
_TIPS = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5)  # of the length: how much may be cut off
_LEAST_KEPT = 0.85  # of the area: with less, the clamped cut would stiffen the panel


@dataclass(frozen=True, eq=False)
class Surface:
    """A panel's surface.

    `at(u, v)` gives points (len(u), len(v), 3) in mm, and `cross(u, v)` points outward.

    `creases` are the values of u, and of v, at which it has a kink. `misfit_mm` is the furthest
    that the hull's own points lie from it.
    """

    at: Callable[[np.ndarray, np.ndarray], np.ndarray]
    creases: tuple[Creases, Creases] = ((), ())
    misfit_mm: float = 0.0

    def girths_mm(self) -> tuple[float, float]:
        """Mean lengths along u and along v."""
        points = self.at(*[np.linspace(0, 1, 9)] * 2)
        return float(girths(points, 0)[-1]), float(girths(points, 1)[-1])


def panel_surface(panel: Panel) -> Surface:
    """The surface of a panel, cut from the hull or typed.

    u runs along the length. A typed panel lies in the xy plane, with its outside below.
    """
    if panel.grid_m is not None:
        return _blunted(fitted_surface(panel.grid_m), panel.grid_m)

    def at(u: np.ndarray, v: np.ndarray) -> np.ndarray:
        x, rise_x = _arc(panel.length_mm, panel.camber_length_mm, u)
        y, rise_y = _arc(panel.width_mm, panel.camber_width_mm, v)
        return np.dstack(np.broadcast_arrays(x[:, None], -y, -rise_x[:, None] - rise_y))

    return Surface(at)


def _blunted(surface: Surface, grid: np.ndarray) -> Surface:
    """The surface without the very tip of any point, as at a stem, which has no stress."""
    widths = girths_m(grid), girths_m(grid.transpose(1, 0, 2))
    pointed = np.array([each[[0, -1]] < _POINTED * each.mean() for each in widths])
    shares = np.linspace(0, 1, 41)
    for tip in _TIPS if pointed.any() else ():
        blunt = _between(surface, tip * pointed[:, 0], 1 - tip * pointed[:, 1])
        kept, whole = (each.at(shares, shares) for each in (blunt, surface))
        if not _folds_over(kept) and surface_of(kept)[0] > _LEAST_KEPT * surface_of(whole)[0]:
            return blunt
    # At a plumb stem the last row alone shrinks to a point, and no smooth surface follows it.
    rest = grid[tuple(slice(int(low), -1 if high else None) for low, high in pointed)]
    if pointed.any() and surface_of(rest)[0] > _LEAST_KEPT * surface_of(grid)[0]:
        return fitted_surface(rest)
    return surface


def _between(surface: Surface, low: np.ndarray, high: np.ndarray) -> Surface:
    """The part of a surface between two pairs (u, v)."""
    spans = high - low
    along, across = (
        tuple((crease - low[k]) / spans[k] for crease in surface.creases[k]) for k in (0, 1)
    )
    return Surface(
        lambda u, v: surface.at(low[0] + spans[0] * u, low[1] + spans[1] * v),
        (along, across),
        surface.misfit_mm,
    )


def _folds_over(points: np.ndarray) -> bool:
    """Whether any corner of a grid's cells faces against the grid as a whole."""
    along, across = np.diff(points, axis=0), np.diff(points, axis=1)
    ends = np.s_[:-1], np.s_[1:]
    corners = np.array([np.cross(along[:, j], across[i]) for i in ends for j in ends])
    return bool((corners @ corners.sum(axis=(0, 1, 2)) <= 0).any())


def _arc(chord: float, crown: float, shares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Evenly along a circular arc: the distance from the chord's middle, and the rise above it."""
    if crown < 1e-6 * chord:
        return chord * (shares - 0.5), np.zeros_like(shares)
    half_angle = 2 * np.arctan(2 * crown / chord)
    radius, angles = chord / 2 / np.sin(half_angle), half_angle * (2 * shares - 1)
    return radius * np.sin(angles), radius * (np.cos(angles) - np.cos(half_angle))


def fitted_surface(grid_m: np.ndarray) -> Surface:
    """A least-squares surface through points on the hull, without the ridges of its facets."""
    grid = 1000 * grid_m
    (along, u, u_creases), (across, v, v_creases) = (_basis(grid, axis) for axis in (0, 1))
    weights = np.einsum("ai,ijk,bj->abk", np.linalg.pinv(along(u)), grid, np.linalg.pinv(across(v)))

    def at(u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return across(v) @ np.tensordot(along(u), weights, 1)

    fitted = at(u, v)
    misfit = np.abs(((fitted - grid) * normals(fitted)).sum(axis=2)).max()
    return Surface(at, (u_creases, v_creases), float(misfit))


def normals(points: np.ndarray) -> np.ndarray:
    """The unit normal at each point of a grid (i, j, 3)."""
    spacings = (girths(points, axis) for axis in (0, 1))
    return unit(np.cross(*np.gradient(points, *spacings, axis=(0, 1), edge_order=2)))


def _basis(
    grid: np.ndarray, axis: int
) -> tuple[Callable[[np.ndarray], np.ndarray], np.ndarray, Creases]:
    """Functions to fit along one axis, the grid's parameters on it, and its crease if any."""
    places = girths(grid, axis)
    places /= places[-1]
    creases = tuple(places[_crease(np.moveaxis(grid, axis, 0))].tolist())
    degree = min(3 if len(places) < 10 else 4, len(places) - 1 - len(creases))

    def functions(shares: np.ndarray) -> np.ndarray:
        hinges = np.abs(shares[:, None] - np.array(creases))
        return np.hstack([chebvander(2 * shares - 1, degree), hinges])

    return functions, places, creases


def _crease(grid: np.ndarray) -> list[int]:
    """The one row, if any, at which the surface turns far more than at the rest: a chine flat."""
    faces = unit(cell_vectors(grid))
    turns = np.degrees(np.arccos(np.clip((faces[1:] * faces[:-1]).sum(axis=2), -1, 1)))
    typical = np.median(turns, axis=1)
    if len(typical) < 2 or typical.max() < max(KINK_DEG, 3 * np.sort(typical)[-2]):
        return []
    return [int(typical.argmax()) + 1]
