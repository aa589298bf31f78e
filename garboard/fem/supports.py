"""The span that each longitudinal really has, from the depth of the frames that it crosses.

A frame supports a longitudinal only if it is at least twice as deep (ISO 12215-6:2008, on grids
of stiffeners; also the Korean Register's Guidance for Recreational Crafts, 604). Frames keep their
whole span: the standard would relieve those of a grid, so that a shallower frame might pass where
a deeper one fails.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from garboard.fem.members import Stiffener
from garboard.fem.structure import Structure

SUPPORTING_DEPTHS = 2.0
GRID_BAYS = 1.5  # the span of what runs the long way in a grid of like depths
GRID_SHARE = 0.6  # of the grid, the span of what runs the short way


class Supports:
    """The frames of a structure, by zone and station."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._stations = np.array(structure.layout.stations_x_m if structure.layout else ())
        self._frames: dict[tuple[str, int], list[Stiffener]] = defaultdict(list)
        # The bays that have longitudinals, by zone and the station aft of them.
        self._runs = {
            (member.zone, self._station_aft(member))
            for member in structure.stiffeners
            if member.line_m is not None and not member.transverse
        }
        for frame in structure.stiffeners:
            if frame.transverse and frame.centre_m and frame.section:
                self._frames[frame.zone, self._station(frame.centre_m[0])].append(frame)

    def spanned(self, stiffener: Stiffener) -> Stiffener:
        """The stiffener with the span that its supports give it. A typed one keeps its own."""
        line, section = stiffener.line_m, self._structure.section_of(stiffener)
        if line is None or section is None or stiffener.plating_angle_deg or stiffener.level:
            return stiffener
        aft = self._station_aft(stiffener)
        behind, ahead = (list(self._weak_frames(stiffener, aft + (s > 0), s)) for s in (-1, 1))
        if not (behind or ahead):
            return stiffener
        # The grid runs between the nearest true supports.
        bay_m = self._stations[aft + 1] - self._stations[aft]
        grid_m = self._stations[aft + 1 + len(ahead)] - self._stations[aft - len(behind)]
        grid_mm = stiffener.span_mm + 1000 * float(grid_m - bay_m)
        frames = [*behind[:1], *ahead[:1]]
        frame = min(frames, key=self._depth_mm)
        if SUPPORTING_DEPTHS * self._depth_mm(frame) <= section.height_mm:
            span_mm = grid_mm  # it carries the frames, and not they it
        elif grid_mm >= frame.span_mm:
            span_mm = min(GRID_BAYS * stiffener.span_mm, grid_mm)
        else:
            span_mm = max(GRID_SHARE * grid_mm, stiffener.span_mm)
        reason = (
            f"It spans {span_mm:.0f} mm, since the frames are under twice its depth: make them "
            f"{SUPPORTING_DEPTHS * section.height_mm:g} mm deep."
        )
        return replace(stiffener, span_mm=span_mm, span_note=reason)

    def _weak_frames(self, stiffener: Stiffener, station: int, step: int) -> Iterator[Stiffener]:
        """The frames that it crosses from this station on, until it is supported or ends."""
        needed_mm = SUPPORTING_DEPTHS * self._depth_mm(stiffener)
        while frames := self._frames.get((stiffener.zone, station)):
            if all(self._depth_mm(frame) >= needed_mm for frame in frames):
                return
            frame = min(frames, key=lambda frame: _distance_m(frame, stiffener))
            if self._depth_mm(frame) >= needed_mm or self._is_on_bulkhead(stiffener, station):
                return
            if (stiffener.zone, station - (step < 0)) not in self._runs:
                return
            yield frame
            station += step

    def _is_on_bulkhead(self, stiffener: Stiffener, station: int) -> bool:
        """Whether a partial bulkhead stands where it crosses. A whole one has no frames."""
        layout, point = self._structure.layout, stiffener.centre_m
        assert layout and point
        return any(
            self._station(part.x_m) == station
            and part.holds(point[1] - layout.centreline_y_m, point[2])
            for part in self._structure.spec.partial_bulkheads
        )

    def _station_aft(self, stiffener: Stiffener) -> int:
        assert stiffener.centre_m
        return int(np.searchsorted(self._stations, stiffener.centre_m[0])) - 1

    def _depth_mm(self, stiffener: Stiffener) -> float:
        return self._structure.sections[stiffener.section or ""].height_mm

    def _station(self, x_m: float) -> int:
        return int(np.abs(self._stations - x_m).argmin())


def _distance_m(frame: Stiffener, longitudinal: Stiffener) -> float:
    """How near they come, seen from ahead."""
    assert frame.line_m is not None and longitudinal.centre_m
    return float(np.linalg.norm(frame.line_m[:, 1:] - longitudinal.centre_m[1:], axis=1).min())
