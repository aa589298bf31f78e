"""Still 3D pictures of fields, painted back to front: they need no display and no OpenGL."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.core.libraries import matplotlib
from garboard.core.results import Field, Figure
from garboard.core.units import label
from garboard.output import scene

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def picture(field: Field, array: str, hull: Field | None = None) -> Figure:
    """`array` on the field, over a pale hull."""

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        axes.set_aspect("equal")
        axes.set_axis_off()
        camera = scene.camera_axes(field.view)
        pale = np.array(matplotlib.colors.to_rgba(scene.HULL_COLOUR))
        if hull is not None:
            _paint(axes, hull, camera, 0.5 + pale / 2, 0.18)
        shown = scene.colouring(field, array)
        colour_map = matplotlib.colormaps[shown.colour_map].with_extremes(bad="#b8b8b8")
        scale = matplotlib.cm.ScalarMappable(matplotlib.colors.Normalize(*shown.limits), colour_map)
        _paint(axes, field, camera, scale.to_rgba(shown.values), 0.15, shown.on_points)
        over, under = (shown.values > shown.limits[1]).any(), (shown.values < shown.limits[0]).any()
        extend = ("neither", "max", "min", "both")[int(over) + 2 * int(under)]
        canvas.colorbar(scale, ax=axes, shrink=0.8, label=label(array), extend=extend)

    title = f"{field.title}: {label(array)}"
    return Figure(f"{field.name}_{array}", title, draw, (8.0, 3.4))


def _paint(
    axes: Any,
    field: Field,
    camera: np.ndarray,
    rgba: np.ndarray,
    shading: float,
    on_points: bool = False,
) -> None:
    seen = field.points_m @ camera.T
    axes.update_datalim(seen[:, :2])
    axes.margins(0.01)
    axes.autoscale_view()
    if field.cells.shape[1] == 2:
        ends = np.insert(seen[field.cells, :2], 2, np.nan, axis=1).reshape(-1, 2)
        axes.plot(*ends.T, color="#1c2733", lw=0.6)
        return
    triangles, cell = scene.triangles_of(field)
    corners = seen[triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals *= np.sign(normals[:, 2:]) / (np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300)
    light = 1 - shading * (1 - np.clip(normals @ [-0.3, 0.55, 0.78], 0, 1))
    own = rgba if rgba.ndim == 1 else rgba[triangles] if on_points else rgba[cell, None]
    colours = np.array(np.broadcast_to(own, (len(triangles), 3, 4)))
    colours[..., :3] *= light[:, None, None]
    order = np.argsort(corners[..., 2].mean(axis=1) - 10 * _faces_away(field, corners))

    class Surface(matplotlib.artist.Artist):
        @matplotlib.artist.allow_rasterization
        def draw(self, renderer: Any) -> None:
            context = renderer.new_gc()
            renderer.draw_gouraud_triangles(
                context, corners[order, :, :2], colours[order], axes.transData.frozen()
            )
            context.restore()

    axes.add_artist(Surface()).set_rasterized(True)


def _faces_away(field: Field, corners: np.ndarray) -> np.ndarray | float:
    """How far to push back the hull's far side, which its long triangles would sort wrongly."""
    if field.layer != "hull":
        return 0.0
    a, b = (corners[:, 1] - corners[:, 0]).T, (corners[:, 2] - corners[:, 0]).T
    return np.ptp(corners[..., 2]) * (a[0] * b[1] < a[1] * b[0])
