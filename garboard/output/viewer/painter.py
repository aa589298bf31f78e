"""What the viewer draws: fields, labels, water and captions, as pyvista actors."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core.libraries import matplotlib, pyvista
from garboard.core.results import Field
from garboard.core.units import label
from garboard.output import scene
from garboard.output.parts_picture import ROLE_COLOURS

INK, FAINT, _BLUE, _ALARM = "#1c2733", "#5a6875", "#2f86c4", "#ff00d4"
_COMPARTMENT_COLOURS = ("#e0862c", "#3f9d5a", "#8d68b8", "#c9504a", "#c9b52e", "#2aa7b0", "#d678b6")
_MATT = {"ambient": 0.5, "diffuse": 0.55}


def to_pyvista(field: Field) -> Any:
    """One of a result's `fields` as a `pyvista.PolyData`, with its arrays."""
    size = field.cells.shape[1]
    cells = np.c_[np.full(len(field.cells), size), field.cells].ravel()
    points = np.array(field.points_m, dtype=float)
    mesh = pyvista.PolyData(points, **{"lines" if size == 2 else "faces": cells})
    mesh.point_data.update(dict(field.point_data))
    mesh.cell_data.update(dict(field.cell_data))
    return mesh


class Painter:
    """Adds actors to a pyvista plotter, and remembers them so that it can take them away."""

    def __init__(self, plotter: Any) -> None:
        self.plotter = plotter
        self._actors: list[Any] = []

    def clear(self) -> None:
        """Remove all that was drawn, but for the water and the captions."""
        # A scale that stayed would be stretched to cover the next array too.
        for title in list(self.plotter.scalar_bars.keys()):
            self.plotter.remove_scalar_bar(title, render=False)
        for actor in self._actors:
            self.plotter.remove_actor(actor, render=False)
        self._actors = []

    def plain(self, field: Field, index: int, outline_only: bool) -> None:
        """Draw lines, the hull or a compartment in one colour. `index` chooses a compartment's."""
        mesh = to_pyvista(field)
        if field.cells.shape[1] == 2:
            self._add(mesh, color=INK, line_width=1.5, lighting=False)
        elif field.layer == "parts":
            _sink(self._add(mesh, color=ROLE_COLOURS[field.name], **_MATT))
        elif field.layer == "hull":
            edges = mesh.extract_feature_edges(25, non_manifold_edges=False, manifold_edges=False)
            if edges.n_cells:
                self._add(edges, color=FAINT, lighting=False)
            if not outline_only:
                smooth = {"smooth_shading": True, "split_sharp_edges": True, "feature_angle": 25}
                _sink(self._add(mesh, color=scene.HULL_COLOUR, **_MATT, **smooth))
        else:
            _sink(
                self._add(
                    mesh,
                    color=_COMPARTMENT_COLOURS[index % len(_COMPARTMENT_COLOURS)],
                    opacity=0.45,
                    **_MATT,
                )
            )

    def coloured(self, field: Field, name: str, deform: float) -> str:
        """Draw a field coloured by the array `name`, deformed `deform` times. Gives the caption."""
        mesh, shown = to_pyvista(field), scene.colouring(field, name)
        finite = shown.values[np.isfinite(shown.values)]
        about = f"{finite.min():.3g} to {finite.max():.3g}" if len(finite) else "not assessed"
        low, high = shown.limits
        low = 0.0 if 0 < low < 0.01 * high else low
        style: dict[str, Any] = {"clim": (low, high), "cmap": shown.colour_map}
        if name == "utilisation":
            # One scale for every boat, on which a failure cannot pass for a near miss.
            style |= {"clim": (0, 1), "above_color": _ALARM}
            about += "; magenta is over 1" * bool((finite > 1).any())
        if len(finite) < len(shown.values):
            about += "; grey is not assessed"
        if deform and "displacement_mm" in field.point_data:
            mesh = mesh.warp_by_vector("displacement_mm", factor=deform / 1000)
            about += f"; deflections drawn {deform:g} times their size"
        bar = {
            "title": " ",
            "vertical": True,
            "color": INK,
            "fmt": "%.3g",
            "above_label": "",
            "render": False,
        }
        place = {"position_x": 0.92, "position_y": 0.25, "width": 0.05, "height": 0.5}
        actor = self._add(
            mesh,
            scalars=shown.values,
            preference="point" if shown.on_points else "cell",
            nan_color="#b8b8b8",
            ambient=0.8,
            diffuse=0.25,
            scalar_bar_args=bar | place | {"label_font_size": 15},
            **style,
        )
        _sink(actor)
        return f"{field.title}\n{label(name)}: {about}"

    def label(self, point: np.ndarray, words: str, marked: bool) -> None:
        """Write words at a point, with a ball there if it is `marked`."""
        text = pyvista.Label(f" {_literal(words)} ", point, size=14)
        text.prop.color, text.prop.background_color = INK, "white"
        text.prop.background_opacity = 0.8
        text.prop.set_font_file(font())
        text.prop.justification_horizontal = "left" if marked else "center"
        text.relative_position, text.position = point, (0, 0, 0)
        self.plotter.add_actor(text, reset_camera=False, render=False)
        self._actors.append(text)
        if marked:
            self._add(point[None], color=_ALARM, point_size=14, render_points_as_spheres=True)

    def _add(self, mesh: Any, **style: Any) -> Any:
        self._actors.append(self.plotter.add_mesh(mesh, reset_camera=False, render=False, **style))
        return self._actors[-1]

    def place(self, placement: np.ndarray, water: Sequence[Field]) -> None:
        """Heel all that is drawn, and draw this water."""
        self.plotter.remove_actor(["water", "waterline"], render=False)
        for actor in self._actors:
            if isinstance(actor, pyvista.Label):  # it has no matrix of its own
                point = np.array(actor.relative_position)
                actor.position = placement[:3] @ (*point, 1) - point
            else:
                actor.user_matrix = placement
        for field in water:
            style = {"line_width": 3} if field.name == "waterline" else {"opacity": 0.25}
            style |= {"lighting": False, "reset_camera": False, "render": False}
            actor = self.plotter.add_mesh(to_pyvista(field), name=field.name, color=_BLUE, **style)
            actor.user_matrix = placement

    def caption(self, slot: str, words: str) -> None:
        """Set the text of one `slot` of the window: "array", "heel" or "trouble"."""
        place, colour, across, down = {
            "array": ((0.01, 0.985), INK, "left", "top"),
            "heel": ((0.5, 0.105), INK, "center", "bottom"),
            "trouble": ((0.01, 0.885), "#a8231e", "left", "top"),
        }[slot]
        lines = [part for line in words.splitlines() for part in textwrap.wrap(line, 120)]
        text = self.plotter.add_text(
            _literal("\n".join(lines)),
            position=place,
            font_size=8,
            color=colour,
            name=slot,
            viewport=True,
            render=False,
        )
        text.prop.set_font_file(font())
        text.prop.justification_horizontal, text.prop.justification_vertical = across, down
        text.prop.SetLineSpacing(1.3)


def _sink(actor: Any) -> None:
    """A little behind the lines that lie on it, which would otherwise show as dashes."""
    actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
    actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(2, 100)


def font() -> str:
    """VTK's own fonts stop at Latin-1, and names do not."""
    return str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))


def _literal(words: str) -> str:
    """VTK would typeset what stands between dollar signs, and make columns at a bar."""
    return words.replace("$", "\\$").replace("|", "\u2223")
