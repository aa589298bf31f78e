"""Takes flat plates and their marks, and gives their drawings and their table of offsets."""

from __future__ import annotations

import textwrap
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
    "edges": Pen("#7d3c98"),
    "sheets": Pen("#8a96a3", 0.5),
    "labels": Pen(),
}
_NAME_M, _MARK_M = 0.06, 0.025  # the greatest heights of text
_ON_EDGE_M = 1e-4  # an edge lies so near its plate's outline
_NOTE_LETTERS = 100  # in a line of the note under a drawing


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
    plates: Sequence[Plate], marks: Mapping[str, Sequence[Mark]], parts: Sequence[Part], note: str
) -> Drawing:
    """Every plate whole, seen from outside, with the joints of those that are split in `parts`.

    The `note` says how the edges are to be cut.
    """
    drawing = Drawing(PENS)
    for plate, shift in zip(plates, stacked(plates), strict=True):
        move = partial(moved, turn=1, shift=shift)
        _add(drawing, plate, Part(plate.name, plate.name, plate.outline), marks[plate.name], move)
        for part in (part for part in parts if part.plate == plate.name != part.name):
            joints = part.outline.boundary - plate.outline.boundary.buffer(1e-5)
            for joint in pieces_of(joints, "LineString"):
                drawing.line("joints", shapely.get_coordinates(move(joint)))
    return _with_note(drawing, note)


def sheets_drawing(
    plates: Sequence[Plate],
    marks: Mapping[str, Sequence[Mark]],
    placed: Sequence[Placed],
    sheet_m: Sequence[float],
    note: str,
) -> Drawing:
    """The sheets in rows, each with its parts, and a `note` of how to cut their edges."""
    drawing, by_name = Drawing(PENS), {plate.name: plate for plate in plates}
    count, (length, width) = max(each.sheet for each in placed), sheet_m
    across = int(np.ceil(np.sqrt(count * width / length)))
    origins = [
        complex(1.08 * length * (n % across), -1.2 * width * (n // across)) for n in range(count)
    ]
    thickness_m = {each.sheet: by_name[each.part.plate].thickness_m for each in placed}
    for number, origin in enumerate(origins, start=1):
        drawing.line("sheets", rings_of(moved(shapely.box(0, 0, length, width), 1, origin))[0])
        at = origin.real, origin.imag + 1.03 * width
        stock = f", {1000 * thickness_m[number]:.3g} mm" * bool(thickness_m[number])
        drawing.label(f"Sheet {number}{stock}", at, width / 16, layer="sheets")
    for part, sheet, turn, shift in placed:
        move = partial(moved, turn=turn, shift=shift + origins[sheet - 1])
        _add(drawing, by_name[part.plate], part, marks[part.plate], move)
    return _with_note(drawing, note)


def _with_note(drawing: Drawing, note: str) -> Drawing:
    (left, foot), (right, _) = drawing.bounds
    lines = textwrap.wrap(f"Seen from outside, full size in mm. {note}", _NOTE_LETTERS)
    height = (right - left) / _NOTE_LETTERS
    for number, line in enumerate(lines, start=1):
        drawing.label(line, (left, foot - (1 + 2 * number) * height), height, layer="labels")
    return drawing


def _title(plate: Plate, name: str) -> str:
    """The drawing goes to the yard alone, so it must say which plates need forming."""
    words = [name, f"{1000 * plate.thickness_m:.3g} mm" if plate.thickness_m else ""]
    words.append("assumed shape" if plate.assumed else "")
    words.append("" if plate.is_developable else f"strain {100 * plate.strain:.2g} %")
    return ", ".join(filter(None, words))


def _add(
    drawing: Drawing, plate: Plate, part: Part, marks: Sequence[Mark], move: Callable[[Any], Any]
) -> None:
    outline, title, shape = part.outline, _title(plate, part.name), move(part.outline)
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
    size = min(_MARK_M, room / 2)
    shapely.prepare(outline)
    for mark in (mark for mark in marks if outline.intersects(mark.line)):
        for line in _within(mark.line, outline):
            points = points_of(move(line))
            drawing.line(mark.layer, np.c_[points.real, points.imag])
            if mark.label and line.length > 2 * size * len(mark.label):
                _label_along(drawing, mark.label, points, 0.25, size, "labels")
    # Each edge names the plate that it meets, just inside the line.
    near_outline = outline.buffer(_ON_EDGE_M, quad_segs=1)
    for edge in (edge for edge in plate.edges if edge.meets):
        path, text = shapely.linestrings(edge.path_m.real, edge.path_m.imag), f"to {edge.meets}"
        for line in _within(path, near_outline):
            if line.length > 1.2 * size * len(text) and room > _MARK_M:
                _label_along(drawing, text, points_of(move(line)), 0.6, size, "edges", inside=True)


def _within(line: Any, outline: Any) -> list[Any]:
    """The stretches of a line that lie within an outline, each running the same way as the line."""
    pieces = pieces_of(line & outline, "LineString")
    if len(pieces) > 1:
        pieces = pieces_of(
            shapely.line_merge(shapely.multilinestrings(pieces), directed=True), "LineString"
        )
    return pieces


def _label_along(
    drawing: Drawing,
    text: str,
    points: np.ndarray,
    share: float,
    height_m: float,
    layer: str,
    inside: bool = False,
) -> None:
    """Text the right way up, at a `share` of a line's length: above it, or `inside` to its left."""
    girths = np.r_[0, np.abs(np.diff(points)).cumsum()]
    start, end = np.interp(girths[-1] * np.array([share - 0.01, share + 0.01]), girths, points)
    way = (end - start) / abs(end - start)
    upright = way if (way * (1 - 0.5j)).real > 0 else -way
    rise = -1.5 if inside and upright != way else 0.5 if inside else 0.3
    spot, angle = (start + end) / 2 + 1j * rise * height_m * upright, np.angle(upright, deg=True)
    drawing.label(text, (spot.real, spot.imag), height_m, True, float(angle), layer)


def plate_offsets(plate: Plate, step_m: float) -> Iterator[dict[str, Any]]:
    """Rows for marking out by hand, in mm from the lower left of the rectangle round the plate.

    First come its corners; then the lower and upper edge at each step along it.
    """
    for x, y in sorted((e.path_m[0].real.item(), e.path_m[0].imag.item()) for e in plate.edges):
        mm = {"x_mm": round(1000 * x, 1) + 0.0, "y_mm": round(1000 * y, 1) + 0.0}
        yield {"plate": plate.name, "point": "corner", **mm}
    _, foot, length, top = plate.outline.bounds
    steps = np.arange(step_m, length - 1e-6, step_m)
    across = shapely.linestrings(np.c_[steps, steps], np.tile([foot - 1, top + 1], (len(steps), 1)))
    for x, crossing in zip(
        steps.tolist(), shapely.intersection(plate.outline, across), strict=True
    ):
        for _, lower, _, upper in sorted(line.bounds for line in pieces_of(crossing, "LineString")):
            for point, y in (("lower edge", lower), ("upper edge", upper)):
                mm = {"x_mm": round(1000 * x, 1), "y_mm": round(1000 * y, 1) + 0.0}
                yield {"plate": plate.name, "point": point, **mm}
