"""The lines of a hull: stations, waterlines and buttocks, and the plan that shows them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from garboard.core import progress
from garboard.core.libraries import shapely
from garboard.geometry.arrays import dot
from garboard.geometry.drawings.drawing import Drawing, Pen
from garboard.geometry.hull import Hull
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.geometry.sections import Sectioner
from garboard.geometry.slices import END_INSET, slice_mesh

# The least fold that is drawn: where two surfaces meet, within a mesh, and within a NURBS face,
# where a lesser one is only a coarse mesh on a tight bend.
_JOINT_DEG, _MESH_FOLD_DEG, _FACE_FOLD_DEG = 8, 30, 60
Curves = Mapping[float, list[np.ndarray]]
_PENS = {
    "grid": Pen("#c3cbd3", 0.3),
    "stations": Pen("#1c2733"),
    "waterlines": Pen("#14578c"),
    "buttocks": Pen("#2e8b62"),
    "outline": Pen("#000000", 0.9),
    "design_waterline": Pen("#b3332f", 0.9),
}


@dataclass(frozen=True)
class Lines:
    """Polylines (n, 3) in the boat's axes, by the x, z or y of their plane."""

    stations: Curves
    waterlines: Curves
    buttocks: Curves


def cut_lines(
    hull: Hull,
    stations_x_m: Sequence[float],
    waterlines_z_m: Sequence[float],
    buttocks_y_m: Sequence[float],
    exact: bool = False,
) -> Lines:
    """Cut the hull's lines from its mesh, or with `exact` from its NURBS, where it has them."""
    low, high = hull.mesh.bounds
    inset = END_INSET * (high - low)
    sectioner = Sectioner(hull.shape, 2 * inset.min()) if exact and hull.brep else None

    def cut(axis: int, offsets: Sequence[float]) -> Curves:
        curves = {}
        for offset in progress.track(offsets, "Cutting lines"):
            at = float(np.clip(offset, low[axis] + inset[axis], high[axis] - inset[axis]))
            curves[offset] = (
                sectioner.cut(axis, at)
                if sectioner
                else slice_mesh(hull.mesh, np.eye(3)[axis], at, hull.is_skin)
            )
        return curves

    return Lines(cut(0, stations_x_m), cut(2, waterlines_z_m), cut(1, buttocks_y_m))


def _port_half(line: np.ndarray, centreline_y_m: float) -> list[np.ndarray]:
    """The parts of a polyline to port of the centreline, each ending exactly on it."""
    y = line[:, 1] - centreline_y_m
    crossings = np.flatnonzero(y[:-1] * y[1:] < 0)
    share = (y[crossings] / (y[crossings] - y[crossings + 1]))[:, None]
    on_centreline = line[crossings] + share * (line[crossings + 1] - line[crossings])
    line, y = np.insert(line, crossings + 1, on_centreline, 0), np.insert(y, crossings + 1, 0)
    kept = np.flatnonzero(y > -1e-9)
    runs = np.split(kept, np.flatnonzero(np.diff(kept) > 1) + 1)
    return [line[run] for run in runs if len(run) > 1]


def _edges(hull: Hull) -> list[np.ndarray]:
    """Sheer, chines and transom edge: where the mesh folds, or skin meets a lid."""
    mesh = hull.mesh
    facets = TriangleSet.of(mesh.vertices, mesh.triangles)
    pairs, edges = facets.paired_edges // 3, facets.ends(facets.paired_edges[:, 0])
    fold = dot(*facets.normals[pairs.T])
    joint = np.diff(hull.surface_index[pairs]).ravel() != 0
    within_deg = _MESH_FOLD_DEG if hull.brep is None else _FACE_FOLD_DEG
    least_fold_deg = np.where(joint, _JOINT_DEG, within_deg)
    sharp = (fold < np.cos(np.radians(least_fold_deg))) & hull.is_skin[pairs].any(axis=1)
    if not sharp.any():
        return []
    merged = shapely.line_merge(shapely.multilinestrings(mesh.vertices[edges[sharp]]))
    return [shapely.get_coordinates(part, include_z=True) for part in shapely.get_parts(merged)]


def lines_plan(hull: Hull, lines: Lines, design_z_m: float | None, title: str) -> Drawing:
    """The body plan, over the profile in the hull's own x and z, over the half-breadths."""
    (aft, _, bottom), (fwd, port, top) = hull.mesh.bounds
    centre, middle = hull.centreline_y_m, (aft + fwd) / 2
    half_beam, letter = port - centre, hull.length_m / 125
    plan_y, body_z = bottom - half_beam - 8 * letter, top - bottom + 6 * letter
    drawing = Drawing(_PENS)

    def profile(layer: str, line: np.ndarray) -> None:
        drawing.line(layer, line[:, [0, 2]])

    def plan(layer: str, line: np.ndarray) -> None:
        for part in _port_half(line, centre):
            drawing.line(layer, part[:, :2] + (0, plan_y - centre))

    def body(layer: str, line: np.ndarray, side: int) -> None:
        for part in _port_half(line, centre):
            across = middle + side * (part[:, 1] - centre)
            drawing.line(layer, np.column_stack([across, part[:, 2] + body_z]))

    for number, (x, curves) in enumerate(lines.stations.items()):
        drawing.line("grid", [(x, bottom), (x, top)])
        drawing.line("grid", [(x, plan_y), (x, plan_y + half_beam)])
        drawing.label(str(number), (x, plan_y - 1.8 * letter), letter, centred=True)
        for curve in curves:
            body("stations", curve, 1 if x > middle + 1e-9 else -1)
    for z, curves in lines.waterlines.items():
        design = z == design_z_m
        rule = "design_waterline" if design else "grid"
        drawing.line(rule, [(aft, z), (fwd, z)])
        drawing.line(rule, [(middle - half_beam, z + body_z), (middle + half_beam, z + body_z)])
        at = (middle + half_beam + (6 if design else 1) * letter, z + body_z - 0.3 * letter)
        drawing.label(
            f"{'DWL' if design else 'WL'} {z - hull.baseline_z_m:.3g} m", at, 0.6 * letter
        )
        for curve in curves:
            plan("design_waterline" if design else "waterlines", curve)
    for y, curves in {centre: [], **lines.buttocks}.items():
        out = y - centre
        drawing.line("grid", [(aft, plan_y + out), (fwd + 4 * letter, plan_y + out)])
        drawing.label(f"{out:.3g} m", (fwd + letter, plan_y + out + 0.1 * letter), 0.6 * letter)
        for across in {middle - out, middle + out}:
            drawing.line("grid", [(across, bottom + body_z), (across, top + body_z)])
        for curve in curves:
            profile("buttocks", curve)
    keel = abs(hull.mesh.vertices[hull.mesh.vertices[:, 2].argmin(), 1] - centre)
    beside = [keel] if 0.3 < keel / half_beam < 0.99 else []  # a catamaran's keel
    for out in [1e-5 * half_beam, *beside]:
        for curve in slice_mesh(hull.mesh, (0, 1, 0), centre + out, hull.is_skin):
            profile("outline", curve)
    for edge in _edges(hull):
        plan("outline", edge)
        for part in _port_half(edge, centre):
            profile("outline", part)
    drawing.label(title, (aft, top + body_z + 2 * letter), 1.3 * letter)
    captions = {
        "Body plan: aft to the left, forward to the right": bottom + body_z - 2.2 * letter,
        "Profile and buttocks": bottom - 2.2 * letter,
        "Half-breadths, with station numbers": plan_y - 4.2 * letter,
    }
    for caption, height in captions.items():
        drawing.label(caption, (middle, height), letter, centred=True)
    return drawing
