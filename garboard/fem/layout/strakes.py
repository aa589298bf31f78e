"""One region of the shell over one frame bay, and the lines that divide it into plates."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from garboard.fem.layout.skin import ShellRegion, Skin
from garboard.geometry.girths.segments import GirthSegment

ALONG = 7
ACROSS = 13
HALVINGS = 6
_NEAR_FOLD = 0.25  # of the spacing: a stiffener nearer to a fold is left to the fold
_FOLD_DRIFT = 0.15  # of the girth: a fold further from that in the middle of the bay is another
_MOST_OF_BAY = 0.7  # of its stations must have a fold for it to support the plating


@dataclass(frozen=True, eq=False)
class Strake:
    """One region of the shell over one frame bay. `segments` are its cuts at the stations `x_m`.

    Where it ends on a raked face it reaches beyond them: `rakes` gives, aft and forward, how far in
    x, and at what share of the girth.
    """

    region: ShellRegion
    bay: int
    x_m: np.ndarray
    segments: list[GirthSegment]
    rakes: list[tuple[float, float]]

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
        return points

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

    def lines(self, count: int, fold_deg: float) -> tuple[np.ndarray, np.ndarray]:
        """Its edges, folds and `count` evenly spaced stiffeners, in order.

        Gives their shares of the girth (stations, lines), and which of them are natural supports.
        """
        folds = self._folds(fold_deg)
        even = np.linspace(0, 1, count + 2)[1:-1]
        # A stiffener that would lie almost on a fold is left to the fold.
        gaps = np.abs(even[:, None] - folds.mean(axis=0)).min(axis=1, initial=1)
        even = np.r_[0, even[gaps > _NEAR_FOLD / (count + 1)], 1]
        shares = np.hstack([np.tile(even, (len(self.segments), 1)), folds])
        natural = np.r_[np.zeros(len(even), bool), np.ones(folds.shape[1], bool)]
        for index, share in enumerate(even):
            if share in (0, 0.5, 1):
                natural[index] = self.middle.fold_deg(share) >= fold_deg
        return np.sort(shares, axis=1), natural[np.argsort(shares.mean(axis=0))]

    def _folds(self, fold_deg: float) -> np.ndarray:
        """(stations, n): the folds that run through most of the bay."""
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


def bay_strakes(skin: Skin, bay: int, aft_m: float, fore_m: float) -> Iterator[Strake]:
    """The strake of every region in a bay, over the length for which it exists."""
    stations = np.linspace(aft_m, fore_m, ALONG)
    for region in dict.fromkeys(region for x_m in stations for region in skin.segments(x_m)):
        present = [region in skin.segments(x_m) for x_m in stations]
        for there, group in groupby(range(ALONG), present.__getitem__):
            if there and (strake := _strake(skin, region, bay, stations, list(group))):
                yield strake


def _strake(
    skin: Skin, region: ShellRegion, bay: int, stations: np.ndarray, rows: list[int]
) -> Strake | None:
    """`rows` are the stations that cut the run."""

    def exists(x_m: float) -> bool:
        return region in skin.segments(x_m)

    def is_whole(x_m: float) -> bool:
        return exists(x_m) and skin.segments(x_m)[region].whole

    ends = tips = _extent(exists, stations, rows)
    if len(whole := [row for row in rows if is_whole(stations[row])]) > ALONG // 2:
        # A run that only passes beside an end face does not dwindle, and is left to taper.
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
    return Strake(region, bay, np.array(own), segments, rakes)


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
