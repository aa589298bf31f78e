"""The boat in layers: hull, stations, curvature, compartments, waterplane and stresses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.core.files import atomic
from garboard.core.libraries import pyvista
from garboard.core.phrases import counted
from garboard.core.results import Field
from garboard.errors import GarboardError, InputError, suggest, warn
from garboard.output import scene
from garboard.output.viewer.layers import COLOURED, Layers
from garboard.output.viewer.painter import FAINT, INK, Painter, font

SIZE_PX = (1280, 800)
SLIDER = ((0.25, 0.075), (0.75, 0.075))  # its ends, as shares of the window from the lower left
_BOX_PX, _ROW_PX, _MARGIN_PX = 22, 30, 14
_DEFORMED = 0.01  # the key `d` draws the greatest deflection as this share of the model's size


class Viewer:
    """Boxes switch the layers, a slider heels the boat, and keys step through the arrays."""

    def __init__(
        self,
        boat: Boat,
        layers: Sequence[str] | None = None,
        *,
        array: str | None = None,
        condition: str | None = None,
        heel_deg: float | None = None,
        deform: float = 0.0,
        tell: Callable[[str], None] = warn,
    ) -> None:
        """With no `heel_deg` the boat lies as it floats. `tell` gets each warning as it arises."""
        if not abs(heel_deg or 0) <= 180:
            raise InputError(f"--heel {heel_deg:g}: give an angle from -180 to 180 degrees.")
        if not 0 <= deform <= 1e6:
            raise InputError(f"--deform {deform:g}: give a factor from 0 to 1000000.")
        self.name, self.layers = boat.name, Layers(boat, condition, tell)
        self.heel_deg, self.deform = heel_deg, deform
        self.shown = self._first_layers(layers, array)
        if array is not None and array not in self.arrays:
            cure = suggest(array, self.arrays) if self.arrays else "Show curvature or stresses."
            raise InputError(f'--array: there is no "{array}". {cure}')
        self.array = array or next(iter(self._deformable() if deform else self.arrays), None)
        if deform and self.array not in self._deformable():
            raise InputError(
                "--deform: only finite-element results have a deformed shape. Show the layer "
                "stresses, with an array such as stress_mpa."
            )
        self.plotter: Any = None
        self._slider: Any = None
        self._boxes: dict[str, Any] = {}
        self._painter = Painter(None)
        self._placement = np.eye(4)
        self._trouble = ""

    def _first_layers(self, asked: Sequence[str] | None, array: str | None) -> list[str]:
        """A layer that was asked for must work. Of the usual ones, any that fails is left out."""
        layers = self.layers
        if asked:
            for name in asked:
                layers.require(name)
            if set(COLOURED) <= set(asked):
                raise InputError("--layers: curvature and stresses both colour the skin. Give one.")
            for name in asked:
                layers[name]
            return list(dict.fromkeys(asked))
        coloured = [name for name in COLOURED if name in layers.available]
        if array is not None and coloured:
            skin = next((name for name in coloured if array in layers[name].arrays), coloured[-1])
            return [name for name in ("hull", skin) if name in layers.available]
        if self.deform or "hull" not in layers.available:
            layers.require("stresses")
            return [name for name in ("hull", "stresses") if name in layers.available]
        shown = ["hull"]
        layers["hull"]
        for name in filter(layers.available.__contains__, ("stations", "waterplane")):
            try:
                layers[name]
                shown.append(name)
            except GarboardError as error:
                layers.note([f'The layer "{name}" is left out. {error}'])
        return shown

    @property
    def arrays(self) -> dict[str, tuple[Field, str]]:
        """What the layers now shown can be coloured by."""
        return next((self.layers[name].arrays for name in self.shown if name in COLOURED), {})

    def _deformable(self) -> list[str]:
        return [key for key, (f, _) in self.arrays.items() if "displacement_mm" in f.point_data]

    def switch(self, layer: str, on: bool) -> None:
        """Show or hide a layer, working it out first if need be."""
        self._trouble = ""
        if on:
            self._painter.caption("trouble", f"Working out the {layer}...")
            self.plotter.render()
            try:
                self.layers[layer]
            except GarboardError as error:  # raised in a callback, it would reach nobody
                self._trouble, on = str(error), False
        on_the_skin = (*COLOURED, "parts")
        rivals = on_the_skin if on and layer in on_the_skin else (layer,)
        self.shown = [name for name in self.shown if name not in rivals] + [layer] * on
        if self.array not in self.arrays:
            self.array = next(iter(self.arrays), None)
        for name, box in self._boxes.items():
            box.GetRepresentation().SetState(name in self.shown)
        self._draw()
        if on and layer in (*COLOURED, "compartments"):
            self._aim()

    def step(self, by: int) -> None:
        """Colour by the next array, or the one before."""
        if self.array is not None:
            names = list(self.arrays)
            self.array = names[(names.index(self.array) + by) % len(names)]
            self._draw()

    def toggle_deformed(self) -> None:
        """Show or hide the deformed shape."""
        if not (names := self._deformable()):
            return
        if self.deform and self.array in names:
            self.deform = 0.0
        else:
            self.array = self.array if self.array in names else names[0]
            field = self.arrays[self.array or ""][0]
            most_m = np.nanmax(np.linalg.norm(field.point_data["displacement_mm"], axis=1)) / 1000
            factor = _DEFORMED * np.ptp(field.points_m, axis=0).max() / max(most_m, 1e-9)
            self.deform = max(float(f"{factor:.1g}"), 1.0)
        self._draw()

    def heel(self, heel_deg: float) -> None:
        """Hold the boat at this heel, to the nearest degree."""
        self.heel_deg = float(np.clip(round(heel_deg), -180, 180))
        self._draw_water()

    def _heel_by(self, step_deg: float) -> None:
        if "waterplane" in self.shown:
            self.heel(step_deg * round((self.heel_deg or 0) / step_deg + 1))

    def open(self, off_screen: bool = False) -> Any:
        """The pyvista plotter, filled but not yet shown. Off screen it has no controls."""
        self.plotter = plotter = pyvista.Plotter(
            off_screen=off_screen, window_size=list(SIZE_PX), title=f"Garboard: {self.name}"
        )
        self._painter = Painter(plotter)
        plotter.set_background("white")
        if not off_screen:
            self._add_controls()
        self._draw()
        self._aim()
        plotter.reset_camera(render=False)
        plotter.camera.zoom(1.35)
        plotter.reset_camera_clipping_range()
        return plotter

    def show(self) -> None:
        """Open the window, and return when it is closed."""
        self.open().show()

    def screenshot(self, path: Path) -> None:
        """Write a picture of the view, with no window."""
        check_picture_name(path)
        # VTK warns that it has no display, and then draws without one.
        with pyvista.vtk_verbosity("error"), atomic(path) as scratch:
            plotter = self.open(off_screen=True)
            try:
                plotter.screenshot(scratch)
            finally:
                plotter.close()

    def box_centre_px(self, layer: str) -> tuple[int, int]:
        """From the window's lower left corner."""
        row = self.layers.available[::-1].index(layer)
        return _MARGIN_PX + _BOX_PX // 2, _MARGIN_PX + _ROW_PX * row + _BOX_PX // 2

    def _add_controls(self) -> None:
        plotter = self.plotter
        for name in self.layers.available:
            x, y = (middle - _BOX_PX // 2 for middle in self.box_centre_px(name))
            self._boxes[name] = plotter.add_checkbox_button_widget(
                partial(self.switch, name),
                value=name in self.shown,
                position=(x, y),
                size=_BOX_PX,
                border_size=2,
                color_on="#14578c",
                color_off="white",
                background_color=FAINT,
            )
            plotter.add_text(
                name, position=(x + _ROW_PX, y), font_size=9, color=INK, font_file=font()
            )
        if "waterplane" in self.layers.available:
            # The slider calls back as it is made, which must not round the heel that was given.
            self._slider = plotter.add_slider_widget(
                lambda heel_deg: self.heel(heel_deg) if self._slider else None,
                (-180, 180),
                value=self.heel_deg or 0,
                title="Heel to starboard (degrees)",
                pointa=SLIDER[0],
                pointb=SLIDER[1],
                color=INK,
                interaction_event="always",
                title_height=0.02,
                fmt="%.0f",
                slider_width=0.025,
                tube_width=0.012,
            )
            look = self._slider.GetRepresentation()
            look.ShowSliderLabelOff()
            look.SetSliderLength(0.012)
            look.SetEndCapLength(0)
            look.GetTubeProperty().SetColor(0.79, 0.83, 0.86)
            self._slider.SetAnimationModeToJump()
        keys: dict[str, Callable[[], None]] = {
            "n": partial(self.step, 1),
            "b": partial(self.step, -1),
            "d": self.toggle_deformed,
            "Right": partial(self._heel_by, 5),
            "Left": partial(self._heel_by, -5),
        }
        for key, action in keys.items():
            plotter.clear_events_for_key(key)
            plotter.add_key_event(key, partial(self._on_key, action))
        plotter.enable_terrain_style(mouse_wheel_zooms=True)

    def _on_key(self, action: Callable[[], None]) -> None:
        action()
        self.plotter.render()

    def _aim(self) -> None:
        """From below for what colours the bottom, and else from above. The zoom is kept."""
        view = self.arrays[self.array][0].view if self.array else "above"
        camera = self.plotter.camera
        eye = scene.camera_axes(view)[2]
        defects = self.layers["curvature"].labels if "curvature" in self.shown else []
        if defects and defects[0][0][1] > self.layers.centreline_y_m:
            eye = eye * (1, -1, 1)  # the worst is to port
        eye = self._placement[:3, :3] @ eye if self.array else eye
        camera.position, camera.up = camera.focal_point + camera.distance * eye, (0, 0, 1)
        self.plotter.renderer.ResetCameraClippingRange()

    def _draw(self) -> None:
        self._painter.clear()
        outline_only = self.array is not None or not {"compartments", "parts"}.isdisjoint(
            self.shown
        )
        for name in self.shown:
            layer = self.layers[name]
            for index, field in enumerate([] if name in COLOURED else layer.fields):
                self._painter.plain(field, index, outline_only)
            for point, words in layer.labels:
                self._painter.label(point, words, marked=name == "curvature")
        about = self._painter.coloured(*self.arrays[self.array], self.deform) if self.array else ""
        if self._boxes and self.array:
            names = list(self.arrays)
            about += f"\nArray {names.index(self.array) + 1} of {len(names)}: n next, b back"
            about += ", d deformed shape" * bool(self._deformable())
        self._painter.caption("array", about)
        count = len(self.layers.warnings)
        warned = f"{counted(count, 'warning')}: see the terminal." if count else ""
        self._painter.caption("trouble", self._trouble or warned)
        self._draw_water()

    def _draw_water(self) -> None:
        water = self.layers["waterplane"].water if "waterplane" in self.shown else None
        caption, placement, fields = "", np.eye(4), list[Field]()
        if water:
            self.heel_deg = water.rest_deg if self.heel_deg is None else self.heel_deg
            caption, placement, fields = water.at(self.heel_deg)
        self._placement = placement
        if self._slider:
            self._slider.GetRepresentation().SetValue(self.heel_deg or 0)
            self._slider.SetEnabled(water is not None)
        # Over a colour map, the water would change what the colours say.
        self._painter.place(placement, fields[self.array is not None :])
        self._painter.caption("heel", caption)
        self.plotter.renderer.ResetCameraClippingRange()


def check_picture_name(path: Path) -> None:
    """Refuse a path that is not of a PNG or JPEG file."""
    if path.suffix.lower() not in (".png", ".jpg", ".jpeg"):
        raise InputError(f"{path}: a screenshot is a .png or .jpg file. Change the ending.")
