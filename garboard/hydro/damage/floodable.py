"""Floodable length: the longest full-depth space that can flood with the margin line dry."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache
from itertools import pairwise

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.compartments.compartment import Compartment
from garboard.geometry.mesh import Mesh
from garboard.hydro.flotation import Flotation

_STEPS = 16
_TOLERANCE = 1e-4  # of the hull's length


class FloodableLength:
    """Floodable lengths of a boat in one condition.

    The boat is held upright, as the method assumes: it says nothing of stability.
    """

    def __init__(self, intact: Flotation, margin_line_m: np.ndarray) -> None:
        self._intact, self._margin_line_m = intact, margin_line_m

    def clearance_m(self, aft_m: float, fwd_m: float, permeability: float) -> float:
        """The margin line's least height with this stretch flooded; -inf if the boat is lost."""
        intact, compartments = self._intact, []
        points = _beyond(_beyond(intact.hull.mesh.corners, aft_m, 1), fwd_m, -1).reshape(-1, 3)
        if fwd_m > aft_m and len(points):
            compartments = [
                Compartment("", Mesh(points, np.arange(len(points)).reshape(-1, 3)), permeability)
            ]
        flooded = Flotation(intact.hull, intact.load, intact.density_kg_m3, compartments)
        if flooded.sinks or flooded.upright is None:
            return -math.inf
        return float(flooded.upright.heights_m(self._margin_line_m).min())

    def at(self, centre_x_m: float, permeability: float) -> float:
        """The floodable length about this centre, up to twice the hull's length.

        It may reach past an end of the hull, which then bounds the water.
        """
        hull = self._intact.hull

        @cache
        def clearance_m(length_m: float) -> float:
            ends = centre_x_m - length_m / 2, centre_x_m + length_m / 2
            return max(self.clearance_m(*ends, permeability), -hull.depth_m)

        if clearance_m(0.0) < 0:
            return 0.0
        # Upwards in steps, since a longer space that levels the trim can be dry again.
        for low, high in pairwise(np.linspace(0, 2 * hull.length_m, _STEPS + 1).tolist()):
            if clearance_m(high) < 0:
                return float(
                    scipy.optimize.brentq(clearance_m, low, high, xtol=_TOLERANCE * hull.length_m)
                )
        return 2 * hull.length_m

    def curve(self, centres_x_m: Iterable[float], permeability: float) -> np.ndarray:
        """The floodable length about each centre."""
        return np.array([self.at(x, permeability) for x in centres_x_m])


def _beyond(corners: np.ndarray, x_m: float, side: int) -> np.ndarray:
    """The triangles (n, 3, 3) of a solid's part ahead of (1) or abaft (-1) a station.

    The cut is closed by a fan whose triangles may overlap with opposite signs. That is exact for
    plane cuts, and far quicker than a boolean.
    """
    inside = side * (corners[:, :, 0] - x_m) > 0
    count = inside.sum(axis=1)
    parts = [corners[count == 3]]
    crossed = (count == 1) | (count == 2)
    if crossed.any():
        tip_kept = count[crossed] == 1
        tip = (inside[crossed] == tip_kept[:, None]).argmax(axis=1)
        a, b, c = (corners[crossed][np.arange(len(tip)), (tip + i) % 3] for i in range(3))
        ab, ac = (a + (x_m - a[:, :1]) / (end - a)[:, :1] * (end - a) for end in (b, c))
        hub = np.broadcast_to(ab.mean(axis=0), ab.shape)
        parts += [np.stack(each, 1)[tip_kept] for each in ((a, ab, ac), (ac, ab, hub))]
        parts += [np.stack(each, 1)[~tip_kept] for each in ((ab, b, c), (ab, c, ac), (ab, ac, hub))]
    return np.concatenate(parts)
