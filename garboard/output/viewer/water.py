"""A heeled boat in level water."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from garboard.core.results import Field
from garboard.geometry.slices import slice_segments
from garboard.hydro.flotation import Flotation


class Attitude(NamedTuple):
    """`placement` (4, 4) takes the boat's axes, and so the fields, to the window's."""

    caption: str
    placement: np.ndarray
    fields: list[Field]


class HeeledWater:
    """The waterplane of one loading at any heel, for the viewer's slider."""

    def __init__(self, flotation: Flotation) -> None:
        self._flotation, self._hull = flotation, flotation.hull
        self._centre = self._hull.mesh.bounds.mean(axis=0)
        rest = flotation.settled()
        self.rest_deg = rest.heel_deg
        # The water keeps this height, so that switching it on hardly moves the boat.
        self._level = self._centre - (0, 0, float(rest.heights_m(self._centre)))

    def at(self, heel_deg: float) -> Attitude:
        """The boat is held at this heel, and is free to sink and trim."""
        curve, hull = self._flotation.curve([heel_deg]), self._hull
        caption = f"{self._flotation.load.name}: heel {round(heel_deg, 1) + 0.0:g}°"
        if not curve.converged[0]:
            return Attitude(f"{caption}, no stable trim", np.eye(4), [])
        up, offset, heel = curve.normal[0], curve.offset_m[0], np.radians(heel_deg)
        port = np.array([0, np.cos(heel), -np.sin(heel)])
        axes = np.array([np.cross(port, up), port, up])
        afloat = self._centre + (offset - up @ self._centre) * up
        placement = np.eye(4)
        placement[:3] = np.c_[axes, self._level - axes @ afloat]
        reach = [[0.56 * hull.length_m], [0.8 * max(hull.beam_m, hull.depth_m)]]
        corners = afloat + np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) @ (reach * axes[:2])
        line = slice_segments(hull.mesh, up, offset)[0].reshape(-1, 3)
        trim, gz = round(curve.trim_deg[0], 1) + 0.0, round(curve.gz_m[0], 3) + 0.0
        fields = [
            Field("water", "Water", corners, np.arange(4)[None]),
            Field("waterline", "Waterline", line, np.arange(len(line)).reshape(-1, 2)),
        ]
        return Attitude(f"{caption}, trim {trim:.1f}°, GZ {gz:.3f} m", placement, fields)
