"""How much a compartment holds at each level, upright or inclined."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from garboard.core.libraries import scipy
from garboard.core.number_lists import round_steps
from garboard.errors import InputError
from garboard.geometry.compartments.compartment import Compartment
from garboard.geometry.slices import slice_segments

_ROWS = 12
_LEAST_COSINE = 0.17  # past 80°, a pipe along the boat's z lies too flat to be read


@dataclass(frozen=True)
class Sounding:
    """One level. `sounding_m` and `ullage_m` run along the boat's z, from the pipe's two ends.

    `volume_m3` and the free surface's second moments are net of permeability. Multiply a second
    moment by the liquid's density for its free-surface moment.
    """

    sounding_m: float
    ullage_m: float
    ullage_plumb_m: float
    fill_pct: float
    volume_m3: float
    lcg_m: float
    tcg_m: float
    vcg_m: float
    free_surface_m4: float
    free_surface_long_m4: float


def sounding_pipe(
    compartment: Compartment, top_m: ArrayLike | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The foot and top of a pipe along the boat's z. By default it is over the deepest part."""
    low, high = compartment.mesh.bounds[:, 2]
    if top_m is None:
        x, y, _ = compartment.mesh.tree.cut((0, 0, 1), low + 0.005 * (high - low)).centroid
        top_z = max(_crossings(compartment, x, y), default=high)
        return np.array([x, y, low]), np.array([x, y, top_z])
    x, y, top_z = np.asarray(top_m, dtype=float)
    foot_z = min(_crossings(compartment, x, y), default=np.inf)
    if foot_z >= top_z:
        middle = ", ".join(f"{value:.3f}" for value in (*compartment.mesh.centroid[:2], high))
        raise InputError(
            f'"{compartment.name}": no part of it lies below sounding_top_m. '
            f"Move that near [{middle}]."
        )
    return np.array([x, y, foot_z]), np.array([x, y, top_z])


def _crossings(compartment: Compartment, x: float, y: float) -> list[float]:
    """The heights at which a line along z meets the compartment's walls."""
    (y0, y1), (z0, z1) = slice_segments(compartment.mesh, (1, 0, 0), x)[0].transpose(2, 1, 0)[1:]
    met = (y0 < y) != (y1 < y)
    return (z0[met] + (z1 - z0)[met] * (y - y0[met]) / (y1 - y0)[met]).tolist()


def sounding_table(
    compartment: Compartment,
    normal: ArrayLike = (0, 0, 1),
    *,
    fills_pct: Sequence[float] | None = None,
    top_m: ArrayLike | None = None,
) -> list[Sounding]:
    """The contents at round soundings from empty to full, or at `fills_pct`.

    `normal` is true up.
    """
    up = np.asarray(normal, dtype=float)
    if up[2] < _LEAST_COSINE:
        raise InputError("Soundings cannot be read past 80° of heel or trim. Use a smaller angle.")
    foot, top = sounding_pipe(compartment, top_m)
    heights = compartment.mesh.vertices @ up
    empty, full = float(heights.min()), float(heights.max())
    if fills_pct is None:
        first, last = ((level - up @ foot) / up[2] for level in (empty, full))
        step = round_steps(0, last - first, _ROWS)[0]
        counts = range(int(np.floor(first / step + 1e-3)) + 1, int(np.ceil(last / step - 1e-3)))
        levels = [empty, *(up @ foot + count * step * up[2] for count in counts), full]
    else:
        levels = [_level_at(compartment, up, fill, empty, full) for fill in fills_pct]

    def row(level: float) -> Sounding:
        # A pressed-up tank has no free surface, though its top may be flat.
        cut = compartment.mesh.tree.cut(up, level + (full - empty) * (level >= full))
        ullage = float(up @ top - level)
        centroid = cut.centroid.tolist() if level > empty else [np.nan] * 3
        return Sounding(
            round(float(level - up @ foot) / float(up[2]), 9),
            round(ullage / float(up[2]), 9),
            round(ullage, 9),
            100 * cut.volume / compartment.mesh.volume,
            compartment.permeability * cut.volume,
            centroid[0],
            centroid[1],
            centroid[2],
            compartment.permeability * cut.inertia_t,
            compartment.permeability * cut.inertia_l,
        )

    return [row(level) for level in levels]


def _level_at(
    compartment: Compartment, up: np.ndarray, fill_pct: float, empty: float, full: float
) -> float:
    if not 0 <= fill_pct <= 100:
        raise InputError(f"A fill of {fill_pct:g} % is not possible. Keep between 0 and 100.")
    if not 1e-6 < fill_pct < 100 - 1e-6:
        return full if fill_pct > 50 else empty
    volume, margin = compartment.mesh.volume * fill_pct / 100, 1e-6 * (full - empty)
    return scipy.optimize.brentq(
        lambda h: compartment.mesh.tree.cut(up, h).volume - volume, empty, full + margin
    )
