"""What the window can show of a boat. Nothing here draws."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from garboard.boat import registry
from garboard.boat.boat import Boat
from garboard.core.results import Field, Result
from garboard.errors import InputError, collect_warnings, suggest, warn
from garboard.output import scene
from garboard.output.parts_picture import part_fields
from garboard.output.viewer.water import HeeledWater

# Each layer's studies. They run when the layer is first shown.
LAYERS = {
    "hull": (),
    "parts": (),
    "stations": ("lines",),
    "curvature": ("fairness",),
    "compartments": (),
    "waterplane": (),
    "stresses": ("fem", "scantlings"),
}
COLOURED = ("curvature", "stresses")  # both lie on the skin, so only one shows at a time
_MOST_DEFECTS = 40


@dataclass
class Layer:
    """What one switch of the window shows: meshes, labels at points, or the water."""

    fields: list[Field] = field(default_factory=list)
    labels: list[tuple[np.ndarray, str]] = field(default_factory=list)
    water: HeeledWater | None = None

    @property
    def arrays(self) -> dict[str, tuple[Field, str]]:
        """What it can be coloured by. A name that is taken gets its field's name in front."""
        found: dict[str, tuple[Field, str]] = {}
        # The whole hull by utilisation leads, as only some panels may have been analysed.
        for each in sorted(self.fields, key=lambda each: each.name != "utilisation"):
            for name in scene.scalar_names(each):
                if name != "displacement_mm":  # its size is deflection_mm
                    found[f"{each.name}.{name}" if name in found else name] = each, name
        return found


class Layers:
    """A boat's layers, each worked out once. `tell` gets each new warning."""

    def __init__(
        self, boat: Boat, condition: str | None = None, tell: Callable[[str], None] = warn
    ) -> None:
        if condition is not None:
            boat.condition(condition)
        self._boat, self._condition, self._tell = boat, condition, tell
        self._found: dict[str, Layer] = {}
        self.warnings: list[str] = []
        self.available = [name for name in LAYERS if not self._lacks(name)]
        if not self.available:
            raise InputError(f"{boat.source}: there is nothing to show. Add a [hull] table.")

    @property
    def centreline_y_m(self) -> float:
        """The y of the boat's centreplane."""
        with collect_warnings():  # the hull's were told with the first layer
            return self._boat.hull.centreline_y_m

    def require(self, name: str) -> None:
        """Raise one message if there is no such layer, or the boat lacks its data."""
        if name not in LAYERS:
            raise InputError(f'--layers: there is no layer "{name}". {suggest(name, LAYERS)}')
        if reason := self._lacks(name):
            raise InputError(
                f'{self._boat.source}: the layer "{name}" cannot be shown, as {reason}'
            )

    def __getitem__(self, name: str) -> Layer:
        if name not in self._found:
            with collect_warnings() as warnings:
                self._found[name] = self._work_out(name)
            self.note(warnings)
        return self._found[name]

    def note(self, warnings: Iterable[str]) -> None:
        """Keep and tell the warnings that are new."""
        for message in warnings:
            if message not in self.warnings:
                self.warnings.append(message)
                self._tell(message)

    def _lacks(self, name: str) -> str | None:
        if name in ("hull", "parts"):
            return registry.lacks_hull(self._boat)
        if name == "compartments":
            return registry.find_study(name).lacks(self._boat)
        if name == "waterplane":
            return registry.lacks_load(self._boat)
        reasons = [registry.find_study(study).lacks(self._boat) for study in LAYERS[name]]
        return reasons[0] if all(reasons) else None

    def _work_out(self, name: str) -> Layer:
        boat, layer = self._boat, Layer()
        if name == "hull":
            layer.fields = [scene.hull_field(boat.hull, 500_000)]
        if name == "parts":
            layer.fields = part_fields(boat.hull)
            meshes = (each for each in layer.fields if each.cells.shape[1] == 3)
            layer.labels = [(_on(each), each.name) for each in meshes]
            fore, _, top = boat.hull.parts.box_m[1]
            layer.labels.append((np.array([fore, self.centreline_y_m, top]), "bow"))
        if name == "compartments":
            for compartment in (
                *boat.compartments.values(),
                *(tank.compartment for tank in boat.tanks.values()),
            ):
                mesh = compartment.mesh
                layer.fields.append(
                    Field("compartment", compartment.name, mesh.vertices, mesh.triangles)
                )
                layer.labels.append((mesh.centroid, f"{compartment.name}, {mesh.volume:.3g} m³"))
        if name == "waterplane":
            layer.water = HeeledWater(boat.flotation(self._condition))
        for study in map(registry.find_study, LAYERS[name]):
            if not study.lacks(boat):
                result = study(boat)
                layer.fields += [f for f in result.fields if f.layer == name and len(f.cells)]
                layer.labels += _defects(result)[:_MOST_DEFECTS]
                for message in result.warnings:
                    warn(message)
        if name == "curvature" and not layer.fields:
            warn("A mesh has no curvature to map, so only defects are shown. Export NURBS.")
        return layer


def _on(surface: Field) -> np.ndarray:
    """The point of a surface that is nearest its middle."""
    points = surface.points_m
    return np.asarray(points[np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()])


def _defects(result: Result) -> list[tuple[np.ndarray, str]]:
    """Worst first."""
    return [
        (np.array(each["at_m"]), f"{each['kind'].replace('_', ' ')} {each['size_mm']:.3g} mm")
        for each in result.values.get("defects", ())
    ]
