"""Takes frames, and draws them with their bevels and reference lines.

A frame is drawn with the hull's y to the right and z up: as seen from ahead, looking aft.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.drawings.drawing import Drawing, Pen
from garboard.geometry.frames.cut import Frame
from garboard.geometry.plates.outlines import largest_piece, pieces_of, rings_of

PENS = {
    "cut": Pen("#1c2733", 0.9, closed=True),
    "skin": Pen("#8a96a3", 0.3),
    "reference": Pen("#1f6fb2", 0.4),
    "bevels": Pen("#c0392b", 0.4),
    "labels": Pen(),
}
_TEXT = 0.012  # of the frame's size


def frame_drawing(
    pieces: Sequence[Frame], centreline_y_m: float, levels_z_m: Mapping[str, float]
) -> Drawing:
    """The pieces at one station, in the hull's own y and z. `levels_z_m` are lines, by label."""
    drawing, first = Drawing(PENS), pieces[0]
    left, foot, right, top = shapely.total_bounds([piece.shape for piece in pieces])
    text = _TEXT * max(right - left, top - foot)
    for line in pieces_of(first.skin.simplify(1e-5), "LineString"):
        drawing.line("skin", shapely.get_coordinates(line))
    drawing.line("reference", [(centreline_y_m, foot - 2 * text), (centreline_y_m, top + 2 * text)])
    drawing.label("CL", (centreline_y_m + text / 3, top + text), text, layer="labels")
    below = -np.inf
    for label, z in sorted(levels_z_m.items(), key=lambda level: level[1]):
        if foot < z < top:
            aside = 9 * text if z - below < 1.5 * text else text  # clear of the label under it
            below = z
            drawing.line("reference", [(left - 2 * text, z), (right + 2 * text, z)])
            drawing.label(label, (centreline_y_m + aside, z + text / 3), text, layer="labels")
    for piece in pieces:
        for ring in rings_of(piece.shape):
            drawing.line("cut", ring)
        for at, angle_deg, inward in piece.bevels:
            drawing.line("bevels", [at, at + text * inward])
            y, z = at + text * inward * (3.2, 1.8)
            words = f"{round(angle_deg, 1) + 0.0:.1f}°"
            drawing.label(words, (y, z - 0.4 * text), 0.8 * text, True, layer="bevels")
        # The name goes to the left of the centreline, as the waterlines' labels are to its right.
        half = piece.shape & shapely.box(left, foot, centreline_y_m, top)
        room = half if half.area > piece.shape.area / 4 else piece.shape
        y, z = shapely.get_coordinates(
            shapely.maximum_inscribed_circle(largest_piece(pieces_of(room)))
        )[0]
        drawing.label(piece.name, (y, z), 1.5 * text, centred=True, layer="labels")
    name = first.name.partition("/")[0]
    title = f"{name}: {first.kind} at x = {round(first.x_m, 4):g} m, seen from ahead"
    drawing.label(title, (left, top + 3.5 * text), 1.5 * text, layer="labels")
    return drawing


def side_by_side(drawings: Sequence[Drawing]) -> Drawing:
    """Several drawings as one, in rows. Their titles take one size, so that each can be read."""
    whole = Drawing(PENS)
    cell = 1.1 * np.max([np.ptp(drawing.bounds, axis=0) for drawing in drawings], axis=0)
    across = int(np.ceil(np.sqrt(len(drawings) * cell[1] / cell[0])))
    title_m = max(drawing.labels[-1].height_m for drawing in drawings)
    for number, drawing in enumerate(drawings):
        *labels, title = drawing.labels
        labels.append(title._replace(height_m=title_m))
        shift = cell * (number % across, -(number // across)) - drawing.bounds.mean(axis=0)
        whole.lines += [(layer, points + shift) for layer, points in drawing.lines]
        whole.labels += [each._replace(at=tuple(each.at + shift)) for each in labels]
    return whole
