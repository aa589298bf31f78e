"""One region of the shell over one frame bay, or over each side of a step within it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from garboard.fem.layout.ends import EndFace
from garboard.fem.layout.skin import ShellRegion, Skin
from garboard.geometry.girths.segments import GirthSegment

ALONG = 7  # stations in a bay; odd, so that one is in the middle
ACROSS = 13  # points across a panel at each station
HALVINGS = 6  # of the stations' spacing, to find where a region ends between two
_FOLD_DRIFT = 0.15  # of the girth: a fold further from that in the middle of the bay is another
_MOST_OF_BAY = 0.7  # of its stations must have a fold for it to support the plating
_ON_THE_STEP = 0.75  # of an edge must lie on a step's face for that to support it
_CLEAR = 0.02  # reaches: how far from a step's face the stations beside it are cut


@dataclass(frozen=True, eq=False)
class Strake:
    """One region of the shell over one frame bay. `segments` are its cuts at the stations `x_m`.

    Where it ends on a raked face it reaches beyond them: `rakes` gives, aft and forward, how far in
    x, and at what share of the girth. It also reaches to the faces of any `steps`, aft and
    forward, such as the break of a raised deck. `frames_x_m` bound its bay.
    """

    region: ShellRegion
    bay: int
    x_m: np.ndarray
    segments: list[GirthSegment]
    rakes: list[tuple[float, float]]
    frames_x_m: tuple[float, float]
    steps: tuple[EndFace | None, EndFace | None] = (None, None)

    @property
    def middle(self) -> GirthSegment:
        """The segment in the middle of the bay."""
        return self.segments[len(self.segments) // 2]

    def points(self, shares: np.ndarray) -> np.ndarray:
        """Points (stations, n, 3) on the shell, at shares of the girth (stations, n)."""
        cuts = np.array(
            [segment.at(row) for segment, row in zip(self.segments, shares, strict=True)]
        )
        points = np.dstack([np.broadcast_to(self.x_m[:, None], shares.shape), cuts])
        forward = np.linspace(0, 1, len(points))[:, None]
        for (reach, tip), weight in zip(self.rakes, (1 - forward, forward), strict=True):
            if reach:
                shift = weight * reach * (1 - np.abs(shares - tip) / max(tip, 1 - tip))
                points = points + shift[..., None] * np.gradient(points, self.x_m, axis=0)
        for face, end, weight in zip(self.steps, (0, -1), (1 - forward, forward), strict=True):
            if face:
                x_m = np.clip(face.x_beside(points[end, :, 1:]), *self.frames_x_m)
                slopes = np.gradient(points, self.x_m, axis=0)
                shift = weight * (x_m - points[end, :, 0]) / slopes[end, :, 0]
                points = points + shift[..., None] * slopes
        return points

    def expanded_m(self, skin: Skin, shares: np.ndarray) -> np.ndarray:
        """Where shares (stations, n) lie when the plating is laid flat, positive to port.

        That is the girth from the keel. A deck or wet deck is unrolled about its middle.
        """
        rows = []
        for x_m, segment, row in zip(self.x_m, self.segments, shares, strict=True):
            if self.region.side:
                keel = skin.segments(x_m).get(self.region._replace(zone="bottom"), segment).start
                rows.append(self.region.side * np.abs(segment.girths(row) - keel))
            else:
                first, middle, last = segment.at(np.array([0, 0.5, 1]))[:, 0]
                rows.append(middle + np.sign(last - first) * (row - 0.5) * segment.girth)
        return np.array(rows)

    def overrun_m(self, points: np.ndarray) -> float:
        """How much further a panel or line (stations, n, 3) spans than it reaches.

        One that passes beside a step, as a side deck passes a cabin, is not supported until the
        frame.
        """
        overrun = 0.0
        for face, row, frame in zip(self.steps, points[[0, -1]], self.frames_x_m, strict=True):
            if face:
                on_face = face.distances_m(row[:, 1:]) < self.middle.outline.reach
                overrun += abs(frame - row[:, 0].mean()) * (on_face.mean() < _ON_THE_STEP)
        return float(overrun)

    @property
    def ends_on_frame(self) -> bool:
        """Whether it runs to the frame at the forward end of its bay, or to a step on that."""
        end = self.steps[1].x_range_m[1] if self.steps[1] else self.x_m[-1]
        return bool(end >= self.frames_x_m[1] - _CLEAR * self.middle.outline.reach)

    def across(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """Shares (stations, ACROSS) between two lines, with a column on a chine flat's kink."""
        middle = len(self.segments) // 2
        if self.middle.kink(low[middle], high[middle]) is None:
            return np.linspace(low, high, ACROSS, axis=1)
        kinks = np.array(
            [segment.kink(*pair) for segment, *pair in zip(self.segments, low, high, strict=True)],
            float,
        )
        known = ~np.isnan(kinks)
        within = np.interp(self.x_m, self.x_m[known], (kinks - low)[known] / (high - low)[known])
        column = int(np.clip(round(within.mean() * (ACROSS - 1)), 1, ACROSS - 2))
        rows = [np.interp(range(ACROSS), (0, column, ACROSS - 1), (0, at, 1)) for at in within]
        return low[:, None] + np.array(rows) * (high - low)[:, None]

    def folds(self, fold_deg: float) -> np.ndarray:
        """The shares (stations, n) of the folds that run through most of the bay."""
        middle = self.middle.breaks(fold_deg)
        if not len(middle):
            return np.empty((len(self.segments), 0))
        shares = np.full((len(self.segments), len(middle)), np.nan)
        for row, segment in zip(shares, self.segments, strict=True):
            found = segment.breaks(fold_deg)
            if len(found) == len(middle):
                row[:] = found
            elif len(found):
                gaps = np.abs(found[:, None] - middle)
                mutual = gaps.argmin(axis=1)[gaps.argmin(axis=0)] == np.arange(len(middle))
                near = mutual & (gaps.min(axis=0) < _FOLD_DRIFT)
                row[near] = found[gaps.argmin(axis=0)][near]
        lines = [
            np.interp(self.x_m, self.x_m[known], line[known])
            for line in shares.T
            if (known := ~np.isnan(line)).mean() > _MOST_OF_BAY
        ]
        return np.reshape(lines, (-1, len(self.segments))).T


def bay_strakes(
    skin: Skin, bay: int, frames_x_m: tuple[float, float], faces: Sequence[EndFace]
) -> Iterator[Strake]:
    """The strakes of every region in a bay, over the lengths for which it exists.

    A region that one of the end `faces` steps up or down has a strake on each side of the step.
    """
    aft, fore = frames_x_m
    clear = _CLEAR * skin.reach
    faces = [f for f in faces if f.x_range_m[0] - clear < fore and f.x_range_m[1] + clear > aft]
    faces.sort(key=lambda face: face.x_range_m)
    regions = (region for x_m in np.linspace(aft, fore, ALONG) for region in skin.segments(x_m))
    for region in dict.fromkeys(regions):
        steps = [face for face in faces if _is_step(skin, region, face, (fore - aft) / (ALONG - 1))]
        for behind, ahead in zip([None, *steps], [*steps, None], strict=True):
            start = behind.x_range_m[1] + clear if behind else aft
            end = ahead.x_range_m[0] - clear if ahead else fore
            if end - start < skin.reach:
                continue
            stations = np.linspace(start, end, ALONG)
            present = [region in skin.segments(x_m) for x_m in stations]
            for there, group in groupby(range(ALONG), present.__getitem__):
                rows = list(group)
                if there and (strake := _strake(skin, region, bay, frames_x_m, stations, rows)):
                    met = behind if rows[0] == 0 else None, ahead if rows[-1] == ALONG - 1 else None
                    rakes = [(0.0, 0.0) if f else r for f, r in zip(met, strake.rakes, strict=True)]
                    yield replace(strake, rakes=rakes, steps=met)


def _is_step(skin: Skin, region: ShellRegion, face: EndFace, spacing_m: float) -> bool:
    """Whether the region goes on beyond the face, with a shape that the face has changed.

    Stations `spacing_m` apart can follow a side whose edge only runs up a long, raked face.
    """
    (aft, fore), clear = face.x_range_m, _CLEAR * skin.reach
    stern, bow = skin.hull.mesh.bounds[:, 0]
    if aft - clear < stern or fore + clear > bow:
        return False
    behind, ahead = (skin.segments(x_m).get(region) for x_m in (aft - clear, fore + clear))
    if not (behind and ahead):
        return False
    shares = np.linspace(0, 1, 4 * ACROSS)
    if fore - aft > spacing_m:
        beside = skin.segments((aft + fore) / 2).get(region)
        if beside and beside.is_plated(shares[1:-1]).all():
            return False
    shapes = np.array([each.at(shares) for each in (behind, ahead)])
    on_face = face.distances_m(shapes.reshape(-1, 2)).reshape(2, -1) < skin.reach / 2
    moved = np.linalg.norm(shapes[1] - shapes[0], axis=1) > 2 * skin.reach
    # A side that only touches the face at its sheer has a point or two on it.
    return bool((on_face.any(axis=0) & moved).sum() > 2)


def _strake(
    skin: Skin,
    region: ShellRegion,
    bay: int,
    frames_x_m: tuple[float, float],
    stations: np.ndarray,
    rows: list[int],
) -> Strake | None:
    """`rows` are the stations that cut the region."""

    def exists(x_m: float) -> bool:
        return region in skin.segments(x_m)

    def is_whole(x_m: float) -> bool:
        return exists(x_m) and skin.segments(x_m)[region].whole

    ends = tips = _extent(exists, stations, rows)
    if len(whole := [row for row in rows if is_whole(stations[row])]) > ALONG // 2:
        # A region that only passes beside an end face does not dwindle, and is left to taper.
        aft, fore = (
            end if skin.segments(tip)[region].girth < skin.segments(end)[region].girth / 2 else tip
            for tip, end in zip(tips, _extent(is_whole, stations, whole), strict=True)
        )
        ends = aft, fore
    own = [x_m for x_m in np.linspace(*ends, ALONG) if exists(x_m)]
    if ends[1] - ends[0] < skin.reach or len(own) < 3:
        return None
    segments = [skin.segments(x_m)[region] for x_m in own]
    rakes = []
    for tip, end, segment in zip(tips, ends, (segments[0], segments[-1]), strict=True):
        shares = np.linspace(0, 1, 5)
        gaps = np.hypot(*(segment.at(shares) - skin.segments(tip)[region].at(0.5)).T)
        rakes.append((tip - end, shares[gaps.argmin()]))
    return Strake(region, bay, np.array(own), segments, rakes, frames_x_m)


def _extent(
    holds: Callable[[float], bool], stations: np.ndarray, rows: list[int]
) -> tuple[float, float]:
    """How far aft and forward of those stations something still holds."""

    def limit(inside: float, outside: float) -> float:
        for _ in range(HALVINGS if inside != outside else 0):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if holds(middle) else (inside, middle)
        return inside

    return (
        limit(stations[rows[0]], stations[max(rows[0] - 1, 0)]),
        limit(stations[rows[-1]], stations[min(rows[-1] + 1, ALONG - 1)]),
    )
