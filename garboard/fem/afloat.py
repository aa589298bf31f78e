"""Takes a hull and its waterplane, and gives the heights and places that the rules ask for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from garboard.errors import InputError
from garboard.geometry.hull import Hull
from garboard.geometry.slices import slice_segments


@dataclass(frozen=True, eq=False)
class FloatingHull:
    """A hull, with its waterplane at `normal · p = offset_m`."""

    hull: Hull
    normal: np.ndarray
    offset_m: float

    def heights_m(self, points: np.ndarray) -> np.ndarray:
        """The height of each point above the water, with any heel taken out."""
        upright = points * (1, 0, 1) + (0, self.hull.centreline_y_m, 0)
        return upright @ self.normal - self.offset_m

    def height_m(self, x_m: float, z_m: float) -> float:
        """The height above the water of one point on the centreplane."""
        return float(self.heights_m(np.array([x_m, 0, z_m])))

    def z_m(self, x_m: float, height_m: float) -> float:
        """The z of a point at this station and height above the water."""
        return float((height_m - self.height_m(x_m, 0)) / self.normal[2])

    @cached_property
    def waterplanes(self) -> np.ndarray:
        """(hulls, 2, 2): the least and greatest (x, y) of each hull's, from starboard to port."""
        body = self.hull.canoe_body
        points = slice_segments(body.mesh, self.normal, self.offset_m)[0].reshape(-1, 3)[:, :2]
        if not len(points):
            raise InputError(
                "The waterline misses the hull. Check the load, or particulars.draft_m."
            )
        hull = np.searchsorted(
            [each.y_range_m[1] for each in body.parts.demihulls[:-1]], points[:, 1]
        )
        return np.array(
            [[f(points[hull == n], axis=0) for f in (np.min, np.max)] for n in np.unique(hull)]
        )

    @property
    def aft_x_m(self) -> float:
        """The aft end of the waterline."""
        return float(self.waterplanes[:, 0, 0].min())

    @property
    def midship_x_m(self) -> float:
        """The middle of the waterline."""
        return float(self.waterplanes[:, :, 0].mean())

    def is_between_hulls(self, y_m: float) -> bool:
        """Whether a point lies between the middles of the two outermost hulls."""
        middles = self.waterplanes[:, :, 1].mean(axis=1)
        return bool(middles[0] < y_m < middles[-1])

    def midship_depth_m(self, draft_m: float) -> float:
        """The depth amidships, from the bottom of a canoe body of this draught to the sheer."""
        x_m = self.midship_x_m
        return draft_m + self.height_m(x_m, self.hull.parts.sheer_z_m(x_m))
