"""The offsets of a lofted hull, each against the batten through its neighbours on the same line.

One offset that is out by e adds e (1, -4, 6, -4, 1) to its line's fourth differences, which are
small and smooth on a fair line. Fitting that pattern gives the offset and its error, where the
surface shows only a wave several stations long. The offsets are read back from the faces, whose
knots are the stations and whose edges are the table's lines.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from garboard.geometry.arrays import dot
from garboard.geometry.fairness.deviations import LEAST_MEASURED
from garboard.geometry.fairness.findings import Defect, Kind, Limits, place
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.hull import Hull
from garboard.geometry.offsets.curves import DEGREE
from garboard.geometry.offsets.rounding import fourth_differences

_LOFTED = "Lofted the offsets"  # how the record of a table's import begins
_RUN_IN = 0.08  # of a line's greatest half-breadth: nearer the centreline, it is on the stem
# What the fit may leave over, by the number of differences: the fewer, the likelier a chance fit.
_MOST_DOUBT = {2: 0.06, 3: 0.12, 4: 0.2, 5: 0.25}
_NO_CORNER = 0.7  # a wrong offset must leave less than this share of what a corner there would
# Stations: the loft shows a wrong offset so far to either side. A zigzag may be a station from it.
_WAVE = (2.5, 3.5)


@dataclass(frozen=True, eq=False)
class OffsetFindings:
    """What a table's own offsets show.

    `measured` are those that stand off their lines, within the limit or not. `run_ins_m` (n, 3)
    are where a line has reached the stem or the keel. It ends there between two stations, so the
    table does not give the shape round about.
    """

    measured: list[Defect]
    run_ins_m: np.ndarray

    @property
    def wrong(self) -> list[Defect]:
        """Those that are over the limit."""
        return [each for each in self.measured if each.utilisation > 1]

    def is_unstated(self, defect: Defect) -> bool:
        """Whether a finding in the loft reaches a place whose shape the table does not give."""
        apart = np.linalg.norm(self.run_ins_m - defect.at_m, axis=1)
        return bool((apart < defect.length_m).any())

    def explains(self, defect: Defect) -> bool:
        """Whether a finding in the loft reaches the wave that a wrong offset makes."""
        return any(
            np.linalg.norm(np.subtract(each.at_m, defect.at_m))
            < (_WAVE[each.kind == "inflection"] * each.length_m + defect.length_m) / 2
            for each in self.wrong
        )


def judge_offsets(hull: Hull, patches: Sequence[Patch], limits: Limits) -> OffsetFindings | None:
    """None unless the hull was lofted from a table, with curves between its stations."""
    lofted = [patch for patch in patches if patch.spline.degrees[0] == DEGREE]
    if not lofted or not any(each.startswith(_LOFTED) for each in hull.record.repairs):
        return None
    found, run_ins = [], [np.empty((0, 3))]
    middle = np.array([0, hull.centreline_y_m, hull.mesh.bounds[:, 2].mean()])
    for patch in lofted:
        for points, ways in _lines(patch, middle):
            breadths = np.abs(points[:, 1] - middle[1])
            has_run_in = breadths < _RUN_IN * breadths.max()
            run_ins.append(points[has_run_in])
            # The line is followed as far as the first offset that is on the stem.
            own = np.convolve(~has_run_in, np.ones(3))[1:-1] > 0
            for way in ways:
                alone = list(_standing_off(points[own], way[own], limits))
                is_wrong = any(each.utilisation > 1 for each in alone)
                found += alone if is_wrong else [*alone, *_zigzags(points[own], way[own], limits)]
    kept: list[Defect] = []
    for each in sorted(found, key=lambda each: -each.utilisation):
        if not any(_is_beside(each, worse, middle[1]) for worse in kept):
            kept.append(each)
    return OffsetFindings(kept, np.vstack(run_ins))


def _is_beside(lesser: Defect, worse: Defect, centreline_y_m: float) -> bool:
    """Whether two findings are one offset, as seen from two faces or on two lines of a section."""
    is_near = np.linalg.norm(np.subtract(lesser.at_m, worse.at_m)) < worse.length_m / 4
    sides = (lesser.at_m[1] - centreline_y_m) * (worse.at_m[1] - centreline_y_m)
    return bool(is_near and sides >= 0)


def _lines(patch: Patch, middle: np.ndarray) -> Iterator[tuple[np.ndarray, list[np.ndarray]]]:
    """Each line's points at the stations, with the outward directions that they are judged in.

    An edge is one of the table's lines, with a half-breadth and a height. A strake through whole
    sections has lines inside it as well, which may slide round the girth, and so only a normal.
    """
    knots, counts = np.unique(patch.spline.knots[0], return_counts=True)
    (first, low), (last, high) = patch.bounds
    stations = knots[(counts >= DEGREE - 2) & (first <= knots) & (knots <= last)]
    rows = np.unique(np.clip(patch.spline.knots[1], low, high))
    if len(stations) < 2:
        return
    for row in rows:
        uv = np.c_[stations, np.full(len(stations), row)]
        points = patch.points(uv)
        outward = np.where((points - middle).mean(axis=0) < 0, -1, 1)
        ways = [np.tile(axis * outward, (len(uv), 1)) for axis in np.eye(3)[1:]]
        yield points, ways if len(rows) == 2 else [patch.normals(uv)]


def _standing_off(points: np.ndarray, ways: np.ndarray, limits: Limits) -> Iterator[Defect]:
    """The offsets of one line that alone account for its fourth differences round them."""
    x = points[:, 0]
    if len(x) < 6 or not (np.diff(x) != 0).all():
        return
    differences = fourth_differences(x)
    of_line = differences @ points
    for at in range(1, len(x) - 1):
        span_m = float(abs(x[at + 1] - x[at - 1]))
        limit_m = float(limits.allowed_m(span_m))
        # The outermost difference is left out in turn, since it may reach a hard bend.
        for low, high in ((at - 4, at + 1), (at - 3, at + 1), (at - 4, at)):
            own = slice(max(low, 0), high)
            seen, pattern = of_line[own] @ ways[at], differences[own, at]
            if len(seen) < min(3, at + 1, len(x) - at):
                continue
            error, left = _fit(pattern, seen)
            is_clear = left < _MOST_DOUBT[len(seen)] * abs(error) * np.linalg.norm(pattern)
            corner = differences[own] @ np.abs(x - x[at])
            if is_clear and left < _NO_CORNER * _fit(corner, seen)[1]:
                if abs(error) > LEAST_MEASURED * limit_m:
                    sizes_mm = 1000 * abs(error), 1000 * limit_m
                    kind: Kind = "bump" if error > 0 else "hollow"
                    yield Defect(kind, place(points[at]), *sizes_mm, span_m, "offsets")
                break


def _zigzags(points: np.ndarray, ways: np.ndarray, limits: Limits) -> Iterator[Defect]:
    """Offsets at which a line bends against both neighbours, sized under a straight edge.

    Beside a hard bend, or where several are wrong, that is all that can be told.
    """
    x = points[:, 0]
    spans_m = np.abs(x[2:] - x[:-2])
    shares = (np.abs(x[1:-1] - x[:-2]) / spans_m)[:, None]
    off = dot(points[1:-1] - points[:-2] - shares * (points[2:] - points[:-2]), ways[1:-1])
    bends = np.sign(off) * (np.abs(off) > limits.allowed_m(spans_m))
    for at in np.flatnonzero((bends[1:-1] * bends[:-2] < 0) & (bends[1:-1] * bends[2:] < 0)) + 1:
        sizes_mm = float(1000 * abs(off[at])), float(1000 * limits.allowed_m(spans_m[at]))
        yield Defect("inflection", place(points[at + 1]), *sizes_mm, float(spans_m[at]), "offsets")


def _fit(pattern: np.ndarray, seen: np.ndarray) -> tuple[float, float]:
    """How much of a pattern best fits what is seen, and the size of what that leaves over."""
    share = float(dot(pattern, seen) / dot(pattern, pattern))
    return share, float(np.linalg.norm(seen - share * pattern))
