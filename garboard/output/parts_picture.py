"""The boat coloured by role, with its lines, its waterline and an arrow at the bow.

It is drawn pixel by pixel, so that what is behind is hidden exactly, however coarse the mesh.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.core.libraries import matplotlib
from garboard.core.results import Field, Figure
from garboard.geometry.arrays import expand_counts
from garboard.geometry.hull import Hull
from garboard.geometry.parts.model import Line
from garboard.geometry.pixels import Pixels
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.geometry.slices import slice_segments
from garboard.output.scene import axes_towards

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

Plane = tuple[np.ndarray, float]
ROLE_COLOURS = {
    "shell": "#b4c8da", "transom": "#5b8db8", "deck": "#ead9b0", "superstructure": "#c99a52",
    "recess": "#7fc8c0", "bulwark": "#9a7cc0", "keel": "#d1495b", "bulb": "#8a2433",
    "skeg": "#f08a4b", "board": "#e87fb4", "rudder": "#3f9d5a", "rail": "#3b4754",
    "beam": "#a5a544", "rig": "#8e979f", "fitting": "#2bb3d6", "ignored": "#ff00d4",
}  # fmt: skip
LINE_COLOURS = {
    "sheer": "#1c2733", "chine": "#b3541e", "knuckle": "#d9a066", "fairbody": "#1c2733",
    "stem": "#1c2733", "waterline": "#0066d6",
}  # fmt: skip
_OPEN_COLOUR = "#ffffff"
_VIEWS_DEG = ((-112, -14), (-62, 24))  # from below the quarter, and from above the bow
_PIXELS = 260_000  # in each view
_LINE_STEPS = 500  # along the boat's length, to find where a line is hidden


def part_fields(hull: Hull) -> list[Field]:
    """A field for each role that was drawn, and for each kind of line. Its name is that word."""
    surface, part = _surfaces(hull)
    fields = []
    for role in ROLE_COLOURS:
        own = np.array([p.role == role and not p.lid for p in hull.parts.listed])[part]
        if own.any():
            piece = surface.take(own)
            fields.append(Field(role, role, piece.vertices, piece.triangles, layer="parts"))
    for kind, segments in _segments(hull, None).items():
        cells = np.arange(2 * len(segments)).reshape(-1, 2)
        fields.append(Field(kind, kind, segments.reshape(-1, 3), cells, layer="parts"))
    return fields


def parts_figure(hull: Hull, water: Callable[[], Plane | None]) -> Figure:
    """The picture. `water` gives the waterplane's normal and offset, when it is drawn."""

    def draw(canvas: Canvas) -> None:
        lines = _segments(hull, water())
        for axes, view in zip(canvas.subplots(1, 2), _VIEWS_DEG, strict=True):
            _draw_view(axes, hull, lines, *view)
        drawn = dict.fromkeys(part.role for part in hull.parts.listed if not part.lid)
        colours = {role: ROLE_COLOURS[role] for role in drawn}
        colours |= {"open": _OPEN_COLOUR} if any(part.lid for part in hull.parts.listed) else {}
        keys = [
            matplotlib.patches.Patch(fc=c, ec="#5a6875", lw=0.4, label=k)
            for k, c in colours.items()
        ]
        keys += [
            matplotlib.lines.Line2D([], [], color=LINE_COLOURS[kind], label=kind)
            for kind in lines
            if kind not in ("fairbody", "stem")
        ]
        canvas.legend(
            handles=keys, loc="outside lower center", ncols=min(len(keys), 8), frameon=False
        )

    return Figure("parts", "The boat as it was read, coloured by part", draw, (9.0, 3.6))


def _surfaces(hull: Hull) -> tuple[TriangleSet, np.ndarray]:
    """All that was drawn or closed, and each triangle's part."""
    mesh, outfit = hull.with_parts.mesh, hull.parts.outfit
    sets = [TriangleSet.of(mesh.vertices, mesh.triangles, hull.parts.of_triangle)]
    if outfit:
        sets.append(TriangleSet.of(outfit.mesh.vertices, outfit.mesh.triangles, outfit.part))
    whole = TriangleSet.join(sets)
    # The ground or the sea would leave the boat a speck.
    low, high = hull.mesh.bounds + np.outer([-1, 1], np.full(3, hull.length_m))
    near = (
        ((whole.vertices > low) & (whole.vertices < high)).all(axis=1)[whole.triangles].all(axis=1)
    )
    whole = whole.take(near | ~hull.parts.with_role(["ignored"])[whole.face])
    return whole, whole.face


def _segments(hull: Hull, water: Plane | None) -> dict[str, np.ndarray]:
    """Each kind of line, as segments (n, 2, 3)."""

    def real(line: Line) -> np.ndarray:
        aft, fore = (-np.inf, np.inf) if line.sharp_x_m is None else line.sharp_x_m
        points = line.points_m[(aft <= line.points_m[:, 0]) & (line.points_m[:, 0] <= fore)]
        return np.stack([points[:-1], points[1:]], axis=1)

    kinds = dict.fromkeys(line.kind for line in hull.parts.lines)
    found = {
        k: np.vstack([real(line) for line in hull.parts.lines if line.kind == k]) for k in kinds
    }
    if water is not None:
        found["waterline"] = slice_segments(hull.mesh, *water)[0]
    return {kind: segments for kind, segments in found.items() if len(segments)}


def _draw_view(
    axes: Any, hull: Hull, lines: dict[str, np.ndarray], azimuth_deg: float, elevation_deg: float
) -> None:
    camera = axes_towards(azimuth_deg, elevation_deg).T
    surface, part = _surfaces(hull)
    seen = surface.moved(surface.vertices @ camera)
    (left, bottom, _), (width, height, _) = seen.bounds[0], seen.extent
    pixel = float(np.sqrt(width * height / _PIXELS))
    shown = Pixels.of(seen.vertices, seen.triangles, pixel)
    colours = [_OPEN_COLOUR if p.lid else ROLE_COLOURS[p.role] for p in hull.parts.listed]
    light = np.abs(seen.normals @ [-0.25, 0.35 * np.sign(elevation_deg), 0.9])
    lit = matplotlib.colors.to_rgba_array(colours)[part, :3] * (0.68 + 0.32 * light[:, None])
    palette = np.round(255 * np.vstack([lit, (1, 1, 1)])).astype(np.uint8)  # the last is the paper
    shown.show(axes, palette.take(shown.triangle, axis=0))

    depths = shown.nearness.T
    for kind, segments in lines.items():
        short = _divided(segments @ camera, hull.length_m / _LINE_STEPS)
        middles = short.mean(axis=1)
        cell = np.round((middles[:, :2] - (left, bottom)) / pixel).astype(int)
        around = [
            np.clip(cell + step, 0, np.subtract(depths.shape, 1)) for step in ((0, -1), (0, 1))
        ]
        nearest = np.min([depths[tuple(each.T)] for each in around], axis=0)
        visible = short[middles[:, 2] > nearest - 4 * pixel, :, :2]
        path = np.insert(visible, 2, np.nan, axis=1).reshape(-1, 2)
        axes.plot(*path.T, color=LINE_COLOURS[kind], lw=1.2 if kind == "waterline" else 0.7)
    fore, _, top = hull.parts.box_m[1]
    tail, tip = (
        np.array([fore + k * hull.length_m, hull.centreline_y_m, top]) @ camera
        for k in (0.02, 0.14)
    )
    axes.annotate(
        "", tip[:2], tail[:2], arrowprops={"arrowstyle": "-|>", "color": "#b3332f", "lw": 1.5}
    )
    axes.annotate(
        "bow",
        (tail[:2] + tip[:2]) / 2,
        (0, 7),
        textcoords="offset points",
        ha="center",
        color="#b3332f",
    )
    axes.set(
        xlim=(left, max(left + width, tip[0]) + pixel),
        ylim=(bottom - 5 * pixel, max(bottom + height, tip[1], tail[1]) + 30 * pixel),
    )
    axes.set_axis_off()


def _divided(segments: np.ndarray, longest_m: float) -> np.ndarray:
    tail, along = segments[:, 0], segments[:, 1] - segments[:, 0]
    counts = np.ceil(np.linalg.norm(along, axis=1) / longest_m).astype(int)
    owner, step = expand_counts(counts)
    shares = (step[:, None] + np.array([0, 1])) / counts[owner, None]
    return np.asarray(tail[owner, None] + shares[..., None] * along[owner, None])
