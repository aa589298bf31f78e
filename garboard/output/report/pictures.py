"""Still 3D pictures of fields. They need no display and no OpenGL."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from garboard.core.libraries import matplotlib
from garboard.core.results import Field, Figure
from garboard.core.units import label
from garboard.geometry.arrays import area_vectors, bounds_of, unit
from garboard.geometry.pixels import Pixels
from garboard.output import scene

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MOST_PIXELS = 1000, 480  # across and up
_LIGHT = np.array([-0.3, 0.55, 0.78])  # from above the eye's left
_SHADE = 0.16  # enough to show the shape, and too little to be misread on the colour scale


def picture(field: Field, array: str, hull: Field | None = None) -> Figure:
    """`array` on the field, over a pale hull."""

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        axes.set_aspect("equal")
        axes.set_axis_off()
        camera = scene.camera_axes(field.view)
        shown = scene.colouring(field, array)
        colour_map = matplotlib.colormaps[shown.colour_map].with_extremes(bad="#b8b8b8")
        scale = matplotlib.cm.ScalarMappable(matplotlib.colors.Normalize(*shown.limits), colour_map)
        bounds = bounds_of(np.vstack([each.points_m for each in (field, hull) if each]) @ camera.T)
        pixels, light = _seen(hull or field, camera, bounds)
        pale = 255 * (1 + np.array(matplotlib.colors.to_rgb(scene.HULL_COLOUR))) / 2
        palette = np.vstack([np.outer(1 - _SHADE * (1 - light), pale), (255, 255, 255)])
        image = palette.astype(np.uint8).take(pixels.triangle, axis=0)
        if field.cells.shape[1] == 2:
            ends = (field.points_m @ camera.T)[field.cells, :2]
            axes.plot(*np.insert(ends, 2, np.nan, axis=1).reshape(-1, 2).T, color="#1c2733", lw=0.6)
        else:
            pixels, light = _seen(field, camera, bounds)
            triangle = pixels.triangle[covered := pixels.triangle >= 0]
            values = (
                pixels.blended(shown.values)[covered]
                if shown.on_points
                else shown.values[scene.triangles_of(field)[1][triangle]]
            )
            lit = 1 - _SHADE * (1 - light[triangle, None])
            image[covered] = scale.to_rgba(values, bytes=True)[:, :3] * lit
        pixels.show(axes, image)
        over, under = (shown.values > shown.limits[1]).any(), (shown.values < shown.limits[0]).any()
        extend = ("neither", "max", "min", "both")[int(over) + 2 * int(under)]
        canvas.colorbar(scale, ax=axes, shrink=0.8, label=label(array), extend=extend)

    title = f"{field.title}: {label(array)}"
    return Figure(f"{field.name}_{array}", title, draw, (8.0, 3.4))


def _seen(field: Field, camera: np.ndarray, bounds: np.ndarray) -> tuple[Pixels, np.ndarray]:
    """The field's pixels, and how squarely the light falls on each of its triangles."""
    seen = field.points_m @ camera.T
    triangles = scene.triangles_of(field)[0] if field.cells.shape[1] > 2 else np.empty((0, 3), int)
    normals = unit(area_vectors(seen, triangles))
    light = np.clip(np.sign(normals[:, 2]) * (normals @ _LIGHT), 0, 1)
    pixel_m = (np.ptp(bounds[:, :2], axis=0) / _MOST_PIXELS).max() or 1.0
    return Pixels.of(seen, triangles, pixel_m, bounds), light
