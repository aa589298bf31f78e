"""The compartment plan: profile and plan, with every compartment outlined and numbered."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np

from garboard.geometry.areas import outline
from garboard.geometry.compartments.compartment import Compartment
from garboard.geometry.drawings.drawing import Drawing, Pen
from garboard.geometry.hull import Hull

_COLOURS = ("#14578c", "#d1642a", "#2e8b62", "#8e4b9e", "#b3332f", "#7a6a3a", "#4aa3c7")
_TEXT = 0.012  # of the length
_KEY_COLUMNS = 3
_KEY_LETTERS = 24


def compartment_plan(hull: Hull, compartments: Sequence[Compartment], title: str) -> Drawing:
    """The profile keeps the boat's x and z, with the plan under it.

    Each compartment has a layer.
    """
    layers = [f"{number} {compartment.name}" for number, compartment in enumerate(compartments, 1)]
    pens = {name: Pen(colour, 0.8, True) for name, colour in zip(layers, cycle(_COLOURS))}
    drawing = Drawing({"hull": Pen(width_pt=1.0), **pens})
    (aft, starboard, keel), (_, port, top) = hull.mesh.bounds
    text = _TEXT * hull.length_m
    drop = keel - port - 4 * text
    views = (("Profile", 1, 0.0, top), ("Plan", 2, drop, drop + port))
    for view, axis, rise, upper in views:
        drawing.label(view, (aft, upper + text), text)
        for loop in outline(hull.mesh, axis):
            drawing.line("hull", loop + np.array([0, rise]))
        taken: list[np.ndarray] = []
        for number, (layer, compartment) in enumerate(zip(layers, compartments, strict=True), 1):
            for loop in outline(compartment.mesh, axis):
                drawing.line(layer, loop + np.array([0, rise]))
            at = np.delete(compartment.mesh.centroid, axis) + np.array([0, rise - text / 2])
            while any(np.abs(at - other).max() < 1.4 * text for other in taken):
                at[0] += 1.8 * text
            taken.append(at)
            drawing.label(str(number), (at[0], at[1]), text, centred=True)
    drawing.label(f"{title}: compartments", (aft, top + 3.5 * text), 1.3 * text)
    for index, compartment in enumerate(compartments):
        row, column = divmod(index, _KEY_COLUMNS)
        x = aft + column * hull.length_m / _KEY_COLUMNS
        key = f"{index + 1}  {compartment.name[:_KEY_LETTERS]}, {compartment.mesh.volume:.3g} m³"
        drawing.label(key, (x, drop + starboard - (3 + 1.8 * row) * text), 0.9 * text)
    return drawing
