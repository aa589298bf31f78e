"""GHS geometry files: shapes of sections, placed as components of parts. Always in feet."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from garboard.core.phrases import listed
from garboard.errors import HullError
from garboard.geometry.model import CadModel
from garboard.geometry.offsets.loft import Patch, Section, loft_sections

_DISPLACER = 1


class _Shape(NamedTuple):
    sections: list[Section]
    has_shell: bool = False


class _Component(NamedTuple):
    shape_name: str
    shape: _Shape  # with no sections, if it is further on in the file
    side: int = 0
    effectiveness: float = 1.0
    shift: tuple[float, ...] = (0.0, 0.0, 0.0)


class _Lines:
    def __init__(self, text: str) -> None:
        lines = ((number, line.strip()) for number, line in enumerate(text.split("\n"), 1))
        self._lines, self.at = [(number, line) for number, line in lines if line], 0

    def seek(self) -> int:
        """Pass on to the next mark, and give its number of stars."""
        while not re.fullmatch(r"\*{1,4}", mark := self.word()):
            pass
        return len(mark)

    def word(self) -> str:
        if self.at >= len(self._lines):
            raise HullError("the file is cut short, or is not GHS. Copy or export it again.")
        self.at += 1
        return self._lines[self.at - 1][1]

    def has_figure_next(self) -> bool:
        """Whether the next line is of figures, and not all of them zero."""
        line = self._lines[self.at][1] if self.at < len(self._lines) else ""
        return bool(re.fullmatch(r"[-+\d.,\s]+", line) and re.search("[1-9]", line))

    def numbers(self, count: int) -> list[float]:
        words = re.split(r"[,\s]+", self.word())[:count]
        try:
            if len(words) == count and all(abs(float(word)) < 1e9 for word in words):
                return [float(word) for word in words]
        except ValueError:
            pass
        number, line = self._lines[self.at - 1]
        raise HullError(
            f'line {number} should hold {count} numbers, and has "{line[:40]}". Export it again.'
        )


def ghs_patches(text: str, model: CadModel) -> list[Patch]:
    """Both sides of every part that displaces water. x runs aft and y to starboard.

    What is left out is told in the `model`'s repairs and warnings.
    """
    lines, shapes, components = _Lines(text), dict[str, _Shape](), dict[str, _Component]()
    used, others = list[tuple[str, _Component | None]](), list[str]()
    # A name need be unique only within its part, so it means the last one read under it.
    while (stars := lines.seek()) < 4:
        name = lines.word()
        if stars == 1:
            sections = [_section(lines) for _ in range(int(lines.numbers(1)[0]))]
            shapes[name] = _Shape(sections, lines.has_figure_next())
        elif stars == 2:
            (side,), (effectiveness,), shift = (lines.numbers(count) for count in (1, 1, 3))
            shape = shapes.setdefault(called := lines.word(), _Shape([]))
            components[name] = _Component(called, shape, int(side), effectiveness, tuple(shift))
        else:
            _, kind, _, _ = lines.word(), lines.numbers(1)[0], lines.word(), lines.word()
            members = [lines.word() for _ in range(int(lines.numbers(1)[0]))]
            if kind == _DISPLACER:
                used += [(member, components.get(member)) for member in members]
            else:
                others.append(name)
    if others and not used:
        raise HullError(f"no part displaces water: it has only {listed(others)}. Export the hull.")
    if others:
        model.repairs.append(f"Left out the tanks and sails: {listed(others, 20)}.")
    alone = [(name, _Component(name, shape)) for name, shape in list(shapes.items())[:1]]
    if not components and len(shapes) > 1:
        model.warnings.append(
            f"it places no shape, so only the first was read, and not {listed(list(shapes)[1:])}."
        )
    chosen = {id(each): (name, each) for name, each in used or components.items() or alone}
    return [p for name, each in chosen.values() for p in _patches(name, each, shapes, model)]


def _patches(
    name: str, component: _Component | None, shapes: dict[str, _Shape], model: CadModel
) -> list[Patch]:
    shape = component and (
        component.shape if component.shape.sections else shapes[component.shape_name]
    )
    if component is None or not shape or not shape.sections:
        raise HullError(f'the component "{name}" has no shape. Export the file again.')
    if component.effectiveness != 1:
        done = "counted in full" if component.effectiveness > 0 else "not deducted"
        model.warnings.append(
            f'The component "{name}" has an effectiveness of {component.effectiveness:g}, and '
            f"was {done}: the displacement is too high. Export the hull as surfaces."
        )
    if shape.has_shell:
        model.warnings.append(
            f'The shell thickness of "{name}" was left out, so it displaces a little less than in '
            "GHS. Export sections to the outside of the shell."
        )
    return _placed(name, shape.sections, component) if component.effectiveness > 0 else []


def _section(lines: _Lines) -> Section:
    x, count = lines.numbers(2)
    points = np.array([lines.numbers(2) for _ in range(int(count))]).reshape(-1, 2)
    if not len(points):
        raise HullError(f"the section at {x:g} has no points. Export the file again.")
    return Section(x, points)


def _placed(name: str, sections: list[Section], component: _Component) -> list[Patch]:
    y = np.concatenate([[0.0], *(section.points[:, 0] for section in sections)])
    whole = y.min() < -1e-3 * y.max() and all(_is_symmetric(s.points, y.max()) for s in sections)
    halves = whole or (component.side == 0 and y.min() >= -1e-3 * y.max())
    outlines = [
        s._replace(points=half_section(s.points) if halves else _closed(s.points)) for s in sections
    ]
    sides = (1, -1) if halves or component.side == 0 else (component.side,)
    # The side mirrors the shape alone. The shift is in the vessel's axes.
    return [
        patch._replace(name=name, net=patch.net * (1, side, 1) + component.shift)
        for patch in loft_sections(outlines, flat=True)
        for side in sides
    ]


def _is_symmetric(points: np.ndarray, size: float) -> bool:
    return bool(abs(points[:, 0].max() + points[:, 0].min()) < 1e-3 * size)


def _closed(points: np.ndarray) -> np.ndarray:
    return np.vstack([points, points[:1]])


def half_section(points: np.ndarray) -> np.ndarray:
    """The part at y >= 0 of a whole or half section, closed onto the centreline."""
    if (points[:, 0] < 0).any() and (points[:, 0] > 0).any():
        ring = points[:-1] if (points[0] == points[-1]).all() else points
        ring = np.roll(
            ring, -int(np.flatnonzero((ring[:, 0] >= 0) & (np.roll(ring[:, 0], 1) < 0))[0]), 0
        )
        # Start at the lowest point on the centreline, if the section has one.
        if len(centre := np.flatnonzero(ring[:, 0] == 0)):
            ring = np.roll(ring, -int(centre[ring[centre, 1].argmin()]), 0)
        points = ring[: int(np.r_[ring[:, 0] < 0, True].argmax())]
        if not (points[:, 0] > 0).any():
            ring = np.roll(ring[::-1], 1, 0)
            points = ring[: int(np.r_[ring[:, 0] < 0, True].argmax())]
    points = np.c_[np.abs(points[:, 0]), points[:, 1]]
    points = points[::-1] if points[0, 1] > points[-1, 1] else points
    if len(points) > 2 and (points[0] == points[-1]).all():
        return points
    return np.vstack([points[0] * (0, 1), points, points[-1] * (0, 1)])
