"""The finite-element study's meshes for the viewer, and its plots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from garboard.core.libraries import matplotlib
from garboard.core.results import Field, Figure
from garboard.fem.comparison.analysis import Analysis
from garboard.fem.comparison.findings import PanelFinding
from garboard.fem.comparison.stresses import PatchStresses
from garboard.fem.layout.cut import Layout
from garboard.fem.members import Panel
from garboard.fem.scantlings import Scantlings
from garboard.fem.shell.model import grid_quads
from garboard.fem.shell.recovery import girths
from garboard.geometry.arrays import mirrored
from garboard.geometry.pixels import Pixels

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MOST_NODES = 40_000  # of separate panels; beyond it every second line is shown
MOST_PLIES = 24
GAP_M = 0.1
_PIXELS = 900  # along the bottom
Arrays = dict[str, np.ndarray]


def fields(scantlings: Scantlings, analyses: Sequence[Analysis]) -> list[Field]:
    """The stresses as 3D fields: on the hull, and for typed panels side by side."""
    layout = scantlings.structure.layout
    cut = [a for a in analyses if a.panels[0].rule.member.grid_m is not None]
    typed = [a for a in analyses if a not in cut]
    found = []
    if layout and cut:
        found += [_stresses("stresses", "Finite-element stresses", _on_hull(cut, layout))]
        found += [_whole_hull(scantlings, layout, cut)]
    if typed:
        name = "typed_panels" if cut else "stresses"
        found += [_stresses(name, "Finite-element stresses in the typed panels", _in_a_row(typed))]
    return found


def _node_values(stressed: PatchStresses) -> Arrays:
    """Each ply's stresses are those on its more heavily stressed face."""
    found = {
        "points": stressed.points_mm / 1000,
        "utilisation": stressed.utilisation,
        "stress_mpa": stressed.stress_mpa,
        "failure_index": stressed.failure_index,
        "deflection_mm": np.linalg.norm(stressed.displacements_mm, axis=2),
        "displacement_mm": stressed.displacements_mm,
    }
    if stressed.layup.is_core.any():
        found["core_shear_mpa"] = stressed.core_shear_mpa
    inner, outer = np.moveaxis(stressed.ply_stresses, 3, 0)
    stresses = np.where(np.abs(outer) >= np.abs(inner) * (1 - 1e-9), outer, inner)
    words = ("along", "across", "shear")[: 3 if len(stressed.limits) <= MOST_PLIES else 1]
    for ply in np.flatnonzero(~stressed.layup.is_core):
        for axis, word in enumerate(words):
            found[f"ply_{ply + 1}_{word}_mpa"] = stresses[:, :, ply, axis]
    return found


def _other_side(grids: Arrays, centreline_y_m: float) -> Arrays:
    flipped = {key: values[:, ::-1] for key, values in grids.items()}
    flipped["points"] = mirrored(flipped["points"], centreline_y_m)
    if "displacement_mm" in flipped:
        flipped["displacement_mm"] = flipped["displacement_mm"] * (1, -1, 1)
    return flipped


def _on_hull(analyses: Sequence[Analysis], layout: Layout) -> Iterator[Arrays]:
    """A stiffened model has both sides already; a panel stands for its mirror image too."""
    crowded = len(analyses) > 1 and 2 * sum(len(a.model.nodes_mm) for a in analyses) > MOST_NODES
    for analysis in analyses:
        panel = analysis.panels[0].rule.member
        for stressed in analysis.patches:
            grids = _node_values(stressed)
            if crowded:
                kept = np.ix_(*(np.r_[0 : n - 1 : 2, n - 1] for n in stressed.patch.nodes.shape))
                grids = {key: values[kept] for key, values in grids.items()}
            yield grids
            if analysis.model.name == panel.name and panel.count == 2:
                yield _other_side(grids, layout.centreline_y_m)


def _in_a_row(analyses: Sequence[Analysis]) -> Iterator[Arrays]:
    """Typed panels have no place on a hull, so they lie side by side."""
    edge = 0.0
    for analysis in analyses:
        width = float(np.ptp(analysis.model.nodes_mm[:, 1])) / 1000
        for grids in map(_node_values, analysis.patches):
            yield grids | {"points": grids["points"] + (0, edge + width / 2, 0)}
        edge += width + GAP_M


def _joined(pieces: Sequence[Arrays]) -> tuple[np.ndarray, np.ndarray, Arrays]:
    """Points, cells and point arrays. An array is 0 where a piece has none, or no value."""
    shapes = [piece["points"].shape[:2] for piece in pieces]
    starts = np.cumsum([0, *(rows * columns for rows, columns in shapes)])
    cells = [
        grid_quads(start + np.arange(np.prod(shape)).reshape(shape))
        for start, shape in zip(starts, shapes, strict=False)
    ]
    arrays = {}
    for key in dict.fromkeys(key for piece in pieces for key in piece):
        parts = (p.get(key, np.zeros(shape)) for p, shape in zip(pieces, shapes, strict=True))
        arrays[key] = np.concatenate([part.reshape(-1, *part.shape[2:]) for part in parts])
    return arrays.pop("points"), np.vstack(cells), arrays


def _stresses(name: str, title: str, pieces: Iterator[Arrays]) -> Field:
    points, cells, arrays = _joined(list(pieces))
    pictures = ("utilisation", "stress_mpa", "deflection_mm")
    limits = {"utilisation": (0.0, 1.0)}
    return Field(
        name, title, points, cells, arrays, layer="stresses", pictures=pictures, limits=limits
    )


def _whole_hull(scantlings: Scantlings, layout: Layout, analyses: Sequence[Analysis]) -> Field:
    """One colour a panel."""
    solved = {f.name: f.fine.utilisation for analysis in analyses for f in analysis.panels}

    def pieces(panel: Panel) -> Iterator[Arrays]:
        both = solved.get(panel.name), scantlings.panels[panel.name].utilisation
        used = max((each for each in both if each is not None), default=None)
        if panel.grid_m is not None and used is not None:
            even = np.ones(panel.grid_m.shape[:2])
            by_elements = used == both[0]
            grids = {
                "points": panel.grid_m,
                "utilisation": used * even,
                "by_elements": by_elements * even,
            }
            yield from (grids, _other_side(grids, layout.centreline_y_m))[: panel.count]

    title = "Utilisation of the hull: the greater of the rule's and the finite elements'"
    found = [piece for panel in layout.panels for piece in pieces(panel)]
    return Field(
        "utilisation",
        title,
        *_joined(found or list(_on_hull(analyses, layout))),
        layer="stresses",
        pictures=("utilisation",),
        limits={"utilisation": (0.0, 1.0)},
    )


def figures(analyses: Sequence[Analysis]) -> list[Figure]:
    """Plots of the bottom, of the panel that governs, and of the stresses against the rule's."""
    findings = [finding for analysis in analyses for finding in analysis.panels]
    if not findings:
        return []
    worst = max(findings, key=lambda f: (f.fine.utilisation or 0, f.fine.stress_mpa))
    found = [
        Figure("panel", f"Panel {worst.name}, laid flat", partial(_draw_panel, worst), (7.0, 4.6))
    ]
    if len(compared := [f for f in findings if f.stress_ratio]) > 1:
        draw = partial(_draw_comparison, compared)
        found.append(Figure("comparison", "Stress by finite elements and by the rule", draw))
    if snapping := [f for f in findings if f.snap_factor]:
        first = min(snapping, key=lambda finding: finding.snap_factor or 0)
        title = f"The load path of {first.name}, which snaps through"
        found.append(Figure("load_path", title, partial(_draw_path, first)))
    if bottom := [f for f in findings if f.rule.member.zone == "bottom" and f.rule.member.centre_m]:
        title = "Stress in the bottom plating, from below"
        found.insert(0, Figure("bottom", title, partial(_draw_bottom, bottom), (7.0, 3.0)))
    return found


def _draw_bottom(findings: Sequence[PanelFinding], canvas: Canvas) -> None:
    axes = canvas.subplots()
    patches = [patch for finding in findings for patch in finding.fine.patches]
    pieces = [{"points": each.points_mm / 1000, "stress": each.stress_mpa} for each in patches]
    points, quads, arrays = _joined(pieces)
    triangles = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    pixel_m = np.ptp(points[:, :2], axis=0).max() / _PIXELS
    pixels = Pixels.of(points * (1, 1, -1), triangles, pixel_m)
    scale = matplotlib.colors.Normalize(0, max(finding.fine.stress_mpa for finding in findings))
    drawn = pixels.show(axes, pixels.blended(arrays["stress"]), "viridis", scale)
    grids = [piece["points"][..., :2] for piece in pieces]
    rims = [np.vstack([v[0], v[:, -1], v[-1, ::-1], v[::-1, 0]]) for v in grids]
    axes.add_collection(matplotlib.collections.LineCollection(rims, color="white", linewidth=0.4))
    axes.use_sticky_edges = False
    axes.autoscale()
    axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.grid(False)
    canvas.colorbar(drawn, label="Stress (MPa)", location="bottom", shrink=0.6, aspect=40)


def _draw_panel(finding: PanelFinding, canvas: Canvas) -> None:
    patches = finding.fine.patches
    if len(patches) > 1:  # the two sides of a stiffened model, or the parts beside a crease
        patches = [max(patches, key=lambda patch: patch.stress_mpa.max())]
    (stressed,) = patches
    along, across = (girths(stressed.points_mm, axis) for axis in (0, 1))
    maps = {"Deflection (mm)": np.linalg.norm(stressed.displacements_mm, axis=2)}
    maps["Stress (MPa)"] = stressed.stress_mpa
    if stressed.layup.is_core.any():
        maps["Core shear (MPa)"] = stressed.core_shear_mpa
    maps["Failure index"] = stressed.failure_index
    for index, (name, values) in enumerate(maps.items(), start=1):
        axes = canvas.add_subplot(2, 2, index)
        drawn = axes.pcolormesh(along, across, values.T, shading="gouraud", rasterized=True)
        canvas.colorbar(drawn, shrink=0.8)
        axes.set(title=name, xlabel="mm", ylabel="mm")
        axes.grid(False)


def _draw_path(finding: PanelFinding, canvas: Canvas) -> None:
    assert finding.large
    path, pressure, axes = finding.large.path, finding.rule.pressure_kpa or 0, canvas.subplots()
    pressures = pressure * np.array(path.levels)
    axes.plot(path.deflections_mm, pressures, "-", label="Stable")
    axes.plot(path.deflections_mm[-1], pressures[-1], "x", label="Snaps through")
    if path.at_design:
        axes.plot(path.at_design.deflection_mm, pressure, "o", label="At the design pressure")
    axes.axhline(pressure, color="grey", linewidth=0.8)
    axes.set(xlabel="Deflection (mm)", ylabel="Pressure (kPa)", xlim=(0, None), ylim=(0, None))
    axes.legend()


def _draw_comparison(findings: Sequence[PanelFinding], canvas: Canvas) -> None:
    axes = canvas.subplots()
    for unsafe, name, colour in ((False, "Rule safe or close", "C0"), (True, "Rule unsafe", "C4")):
        pairs = [
            (f.rule.stress_mpa, f.fine.stress_mpa) for f in findings if f.rule_unsafe == unsafe
        ]
        if pairs:
            axes.plot(*zip(*pairs, strict=True), "o", color=colour, markersize=4, label=name)
    top = max(axes.get_xlim()[1], axes.get_ylim()[1])
    axes.plot((0, top), (0, top), color="grey", linewidth=0.8, label="Equal")
    axes.set(xlim=(0, top), ylim=(0, top), xlabel="Rule stress (MPa)", ylabel="FE stress (MPa)")
    axes.legend()
