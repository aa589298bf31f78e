"""Which triangle each pixel of a picture shows. It needs no display and no OpenGL."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from garboard.core.lazy import LazyModule
from garboard.core.libraries import matplotlib
from garboard.geometry.arrays import bounds_of, dot

painting = LazyModule("garboard.geometry.painting")  # it loads numba


@dataclass(frozen=True, eq=False)
class Pixels:
    """For each row and column: the nearest `triangle`, its corners' `weights`, and its `nearness`.

    Where there is none, they are -1, NaN and minus infinity. `extent` is left, right, bottom, top.
    """

    extent: tuple[float, float, float, float]
    triangles: np.ndarray
    triangle: np.ndarray
    weights: np.ndarray
    nearness: np.ndarray

    @classmethod
    def of(
        cls,
        seen: np.ndarray,
        triangles: np.ndarray,
        pixel_m: float,
        bounds: np.ndarray | None = None,
    ) -> Pixels:
        """Points are `seen` as right, up and towards the eye. The picture holds their `bounds`."""
        low, high = (bounds_of(seen) if bounds is None else bounds)[:, :2]
        columns, rows = ((high - low) / pixel_m).astype(int) + 2
        places = np.ascontiguousarray(np.c_[(seen[:, :2] - low) / pixel_m, seen[:, 2]])
        shape, triangles = (rows, columns), np.array(triangles, np.int64, order="C")
        found = np.full(shape, -1), np.full((*shape, 3), np.nan), np.full(shape, -np.inf)
        painting.paint(places, triangles, *found)
        left, bottom = low - pixel_m / 2
        extent = left, left + columns * pixel_m, bottom, bottom + rows * pixel_m
        return cls(extent, triangles, *found)

    def blended(self, values: np.ndarray) -> np.ndarray:
        """Values at the points, as pixels; NaN where there is no triangle."""
        corners = np.vstack([values[self.triangles], np.zeros(3)])
        return dot(corners.take(self.triangle, axis=0), self.weights)

    def show(self, axes: Any, image: np.ndarray, colours: Any = None, scale: Any = None) -> Any:
        """Draw an image of these pixels. It is opaque, which halves the time to compress it."""
        colours = colours and matplotlib.colormaps[colours].with_extremes(bad="white")
        return axes.imshow(image, colours, scale, extent=self.extent, origin="lower")
