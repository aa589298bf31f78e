"""Takes flat plates and their marks, and gives their drawings and their table of offsets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.drawings.drawing import Drawing, Pen
from garboard.geometry.plates.develop import Plate
from garboard.geometry.plates.marks import Mark
from garboard.geometry.plates.outlines import moved, pieces_of, points_of, rings_of
from garboard.geometry.plates.sheets import Part, Placed

PENS = {
    "cut": Pen("#1c2733", 0.9, closed=True),
    "frames": Pen("#c0392b", 0.4),
    "waterlines": Pen("#1f6fb2", 0.4),
    "roll": Pen("#2e8b57", 0.3),
    "joints": Pen("#b9770e", 0.5),
    "sheets": Pen("#8a96a3", 0.5),
    "labels": Pen(),
}
_NAME_M, _MARK_M = 0.06, 0.025  # the greatest heights of text


def stacked(plates: Sequence[Plate]) -> list[complex]:
    """Shifts that set the plates in rows, clear of each other, for a drawing of them all."""
    width = max(plate.outline.bounds[2] for plate in plates)
    gap, x, y, top, shifts = width / 50, 0.0, 0.0, 0.0, []
    for plate in plates:
        length, height = plate.outline.bounds[2:]
        if x and x + length > width:
            x, y = 0.0, top + gap
        shifts.append(complex(x, y))
        x, top = x + length + gap, max(top, y + height)
    return shifts


def plates_drawing(
    plates: Sequence[Plate], marks: Mapping[str, Sequence[Mark]], parts: Sequence[Part]
) -> Drawing:
    """Every plate whole, seen from outside, with the joints of those that are split in `parts`."""
    drawing = Drawing(PENS)
    for plate, shift in zip(plates, stacked(plates), strict=True):
        move = partial(moved, turn=1, shift=shift)
        _add(drawing, _title(plate, plate.name), plate.outline, marks[plate.name], move)
        for part in (part for part in parts if part.plate == plate.name != part.name):
            joints = part.outline.boundary - plate.outline.boundary.buffer(1e-5)
            for joint in pieces_of(joints, "LineString"):
                drawing.line("joints", shapely.get_coordinates(move(joint)))
    return drawing


def sheets_drawing(
    plates: Sequence[Plate],
    marks: Mapping[str, Sequence[Mark]],
    placed: Sequence[Placed],
    sheet_m: Sequence[float],
) -> Drawing:
    """The sheets in rows, each with its parts."""
    drawing, by_name = Drawing(PENS), {plate.name: plate for plate in plates}
    count, (length, width) = max(each.sheet for each in placed), sheet_m
    across = int(np.ceil(np.sqrt(count * width / length)))
    origins = [
        complex(1.08 * length * (n % across), -1.2 * width * (n // across)) for n in range(count)
    ]
    for number, origin in enumerate(origins, start=1):
        drawing.line("sheets", rings_of(moved(shapely.box(0, 0, length, width), 1, origin))[0])
        at = origin.real, origin.imag + 1.03 * width
        drawing.label(f"Sheet {number}", at, width / 16, layer="sheets")
    for part, sheet, turn, shift in placed:
        move = partial(moved, turn=turn, shift=shift + origins[sheet - 1])
        _add(drawing, _title(by_name[part.plate], part.name), part.outline, marks[part.plate], move)
    return drawing


def _title(plate: Plate, name: str) -> str:
    """The drawing goes to the yard alone, so it must say which plates need forming."""
    words = [name, f"{1000 * plate.thickness_m:.3g} mm" if plate.thickness_m else ""]
    words.append("" if plate.is_developable else f"strain {100 * plate.strain:.2g} %")
    return ", ".join(filter(None, words))


def _add(
    drawing: Drawing, title: str, outline: Any, marks: Sequence[Mark], move: Callable[[Any], Any]
) -> None:
    shape = move(outline)
    for ring in rings_of(shape):
        drawing.line("cut", ring)
    centre, rim = points_of(shapely.maximum_inscribed_circle(shape))
    room = abs(rim - centre)
    height = min(_NAME_M, room, 1.1 * (shape.bounds[2] - shape.bounds[0]) / len(title))
    # On a plate of even width the roomiest place may be at one end, where the name would overhang.
    left, right = (
        shape.bounds[k] + way * 0.4 * height * len(title) for k, way in ((0, 1), (2, -1))
    )
    at = float(np.clip(centre.real, left, right)), centre.imag - height / 2
    drawing.label(title, at, height, centred=True, layer="labels")
    for mark in marks:
        for line in pieces_of(shapely.line_merge(_lines(mark.line & outline)), "LineString"):
            line = move(line)
            drawing.line(mark.layer, shapely.get_coordinates(line))
            size = min(_MARK_M, room / 2)
            if mark.label and line.length > 2 * size * len(mark.label):
                start, end = points_of(
                    shapely.line_interpolate_point(line, [0.25, 0.27], normalized=True)
                )
                way = (end - start) / abs(end - start)
                way *= 1 if (way * (1 - 0.5j)).real > 0 else -1
                spot, angle = start + 0.3j * size * way, float(np.angle(way, deg=True))
                drawing.label(mark.label, (spot.real, spot.imag), size, True, angle, "labels")


def _lines(shape: Any) -> Any:
    return shapely.MultiLineString(pieces_of(shape, "LineString"))


def plate_offsets(plate: Plate, step_m: float) -> Iterator[dict[str, Any]]:
    """Rows for marking out by hand, in mm from the lower left of the rectangle round the plate.

    First come its corners; then the lower and upper edge at each step along it.
    """
    for x, y in sorted(edge.start_m.tolist() for edge in plate.edges):
        mm = {"x_mm": round(1000 * x, 1) + 0.0, "y_mm": round(1000 * y, 1) + 0.0}
        yield {"plate": plate.name, "point": "corner", **mm}
    _, foot, length, top = plate.outline.bounds
    for x in np.arange(step_m, length - 1e-6, step_m).tolist():
        crossing = plate.outline & shapely.LineString([(x, foot - 1), (x, top + 1)])
        for line in sorted(pieces_of(crossing, "LineString"), key=lambda each: each.bounds[1]):
            for point, y in (("lower edge", line.bounds[1]), ("upper edge", line.bounds[3])):
                mm = {"x_mm": round(1000 * x, 1), "y_mm": round(1000 * y, 1) + 0.0}
                yield {"plate": plate.name, "point": point, **mm}
