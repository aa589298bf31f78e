"""The fore-and-aft lines that divide each strake: its edges, its folds and its longitudinals.

Longitudinals are evenly spaced, or placed by offset, height, girth or a curve. Each runs from frame
to frame, so one that leaves its zone, or crowds its neighbours, ends on the last frame before that.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from garboard.core.libraries import shapely
from garboard.errors import assume, warn
from garboard.fem.layout.skin import Skin
from garboard.fem.layout.spec import LayoutSpec, PlacedLongitudinal, ZoneSpec
from garboard.fem.layout.strakes import Strake
from garboard.geometry.arrays import mirrored
from garboard.geometry.girths.segments import GirthSegment

Curves = Mapping[tuple[str | None, str], Sequence[np.ndarray]]
"""Polylines (n, 3) in the hull's axes with x rising, by file (None for the hull's) and layer."""

LEAST_SPACING_M = 0.15  # about the least in which a longitudinal can be welded or laminated
_CROWDED = 0.4  # of its widest spacing: so three merged panels are little wider than that
_NEAR_SUPPORT = 0.25  # of the spacing: an even longitudinal nearer to another support is left to it
_OFF_THE_SHELL = 2  # reaches: a curve may be drawn on the inside of the plating


@dataclass(frozen=True, eq=False)
class Support:
    """A line along a strake, at `shares` of the girth at each station.

    It is `natural` where the plating folds. A `section` replaces the zone's own.
    """

    shares: np.ndarray
    natural: bool = False
    section: str | None = None
    girder: bool = False


@dataclass(frozen=True, eq=False)
class _Longitudinal:
    """One that a strake has if there is room, with its twin if the strake crosses the centreline.

    `key` is the same in every bay. `source` is its place in the boat file, if it was placed.
    """

    key: Hashable
    lines: list[Support]
    source: str = ""


class Longitudinals:
    """Decides the lines of every strake. Crowding is judged against the other bays."""

    def __init__(
        self, skin: Skin, spec: LayoutSpec, strakes: Sequence[Strake], curves: Curves
    ) -> None:
        self._skin, self._spec, self._curves = skin, spec, curves
        self._fixed = {strake: self._edges_and_folds(strake) for strake in strakes}
        self._wanted = {strake: list(self._candidates(strake)) for strake in strakes}
        self._widest_m: dict[Hashable, float] = defaultdict(float)
        self._used: set[str] = set()
        for strake, wanted in self._wanted.items():
            lines = [*self._fixed[strake], *(line for each in wanted for line in each.lines)]
            for each in wanted:
                key = strake.region, each.key
                self._widest_m[key] = max(self._widest_m[key], _gap_m(strake, each.lines, lines))

    def of(self, strake: Strake) -> list[Support]:
        """The strake's edges, folds and longitudinals, in order of girth."""
        kept = list(self._fixed[strake])
        for each in self._wanted[strake]:
            gap = _gap_m(strake, each.lines, [*kept, *each.lines])
            if gap < self._skin.reach / 2 or (each.source and _crosses(each.lines, kept)):
                continue
            least = self._spec.least_spacing_m
            if least is None:
                least = min(LEAST_SPACING_M, _CROWDED * self._widest_m[strake.region, each.key])
            if gap >= least or each.lines[0].girder:
                kept += each.lines
                self._used.add(each.source)
            elif self._spec.least_spacing_m is None:
                assume(
                    f"A longitudinal ends where its spacing falls below both "
                    f"{1000 * LEAST_SPACING_M:g} mm and {_CROWDED:.0%} of its widest "
                    "(structure.least_spacing_m)."
                )
        return sorted(kept, key=lambda line: line.shares.mean())

    def warn_of_unused(self) -> None:
        """Name each placed longitudinal that no bay has. Call it after `of` for every strake."""
        for zone in dict.fromkeys(strake.region.zone for strake in self._fixed):
            for source, _ in self._spec.placed(zone):
                if source not in self._used:
                    warn(
                        f"structure.{source} runs from frame to frame in no bay of the "
                        f"{zone.replace('_', ' ')}, clear of its edges and folds, so it supports "
                        "nothing. Check its place, in metres and the hull's own axes."
                    )

    def _edges_and_folds(self, strake: Strake) -> list[Support]:
        least_deg, stations = self._spec.natural_stiffener_deg, len(strake.segments)
        edges = [
            Support(np.full(stations, share), strake.middle.fold_deg(share) >= least_deg)
            for share in (0.0, 1.0)
        ]
        return edges + [Support(shares, natural=True) for shares in strake.folds(least_deg).T]

    def _candidates(self, strake: Strake) -> Iterator[_Longitudinal]:
        """In the order in which they are given room: girders, the placed, and the evenly spaced."""
        if (zone := self._spec.zones.get(strake.region.zone)) is None:
            return
        others = self._fixed[strake][2:]
        for source, placed in self._spec.placed(strake.region.zone):
            if _spans(placed.x_m or (-np.inf, np.inf), strake):
                for number, found in enumerate(self._placed_shares(strake, placed)):
                    girder = source.startswith("girders")
                    lines = [Support(s, False, placed.section, girder) for s in _distinct(found)]
                    others = others + lines
                    if lines:
                        yield _Longitudinal((source, number), lines, source)
        yield from self._even(strake, zone, others)

    def _even(
        self, strake: Strake, zone: ZoneSpec, others: Sequence[Support]
    ) -> Iterator[_Longitudinal]:
        across, stations = strake.region.side == 0, len(strake.segments)
        y_m, z_m = strake.middle.at(0.5)
        local = zone.at(float(strake.x_m.mean()), y_m - self._skin.hull.centreline_y_m, z_m)
        spaces = local.even_count(across) + 1
        taken = np.array([line.shares.mean() for line in others])
        numbers = range(1, spaces // 2 + 1 if across else spaces)
        # The centreline comes first; then every fourth and second line, so that alternate ones end.
        for number in sorted(numbers, key=lambda n: (not across or 2 * n != spaces, -(n & -n))):
            shares = {number / spaces, (spaces - number) / spaces} if across else {number / spaces}
            lines = [
                Support(np.full(stations, share))
                for share in shares
                if np.abs(taken - share).min(initial=1) > _NEAR_SUPPORT / spaces
            ]
            if lines:
                yield _Longitudinal((number, spaces), lines)

    def _placed_shares(self, strake: Strake, placed: PlacedLongitudinal) -> Iterator[np.ndarray]:
        """Shares (lines, stations) for each line that it names; NaN where that is off the zone."""
        across, centre = strake.region.side == 0, self._skin.hull.centreline_y_m
        if placed.layer is not None:
            for curve in self._curves[placed.file, placed.layer]:
                images = [curve, mirrored(curve, centre)]
                yield np.array([_on_curve(strake, c) for c in images[: 1 + self._skin.symmetric]])
        elif placed.girth_m is not None:
            shares = placed.girth_m / np.array([segment.girth for segment in strake.segments])
            found = np.array([0.5 - shares, 0.5 + shares] if across else [shares])
            yield np.where((found > 0) & (found < 1), found, np.nan)
        else:
            levels = [(1, placed.height_m or 0.0)]
            if placed.offset_m is not None:
                levels = [(0, centre + side * placed.offset_m) for side in (1, -1)]
            ends = np.array([[_crossings(s, *level) for s in strake.segments] for level in levels])
            yield np.vstack([ends[..., 0], ends[..., 1]]) if across else ends[..., 0]


def _spans(x_m: Sequence[float], strake: Strake) -> bool:
    reach = strake.middle.outline.reach
    return bool(x_m[0] <= strake.x_m[0] + reach and x_m[-1] >= strake.x_m[-1] - reach)


def _distinct(shares: np.ndarray) -> list[np.ndarray]:
    """The lines that are in the zone at every station, each once."""
    whole = shares[~np.isnan(shares).any(axis=1)]
    return list(whole[np.unique(whole.mean(axis=1).round(2), return_index=True)[1]])


def _crossings(segment: GirthSegment, axis: int, level: float) -> tuple[float, float]:
    """The first and last shares at which y (axis 0) or z (axis 1) has this value; else NaN."""
    girths = segment.outline.between(segment.start, segment.end)[1]
    shares = np.r_[0, (girths - segment.start) / (segment.end - segment.start), 1]
    above = segment.at(shares)[:, axis] - level
    crossed = np.flatnonzero((above[:-1] < 0) != (above[1:] < 0))
    found = shares[crossed] - above[crossed] * np.diff(shares)[crossed] / np.diff(above)[crossed]
    return (found[0], found[-1]) if len(found) else (np.nan, np.nan)


def _on_curve(strake: Strake, curve: np.ndarray) -> np.ndarray:
    shares = np.full(len(strake.x_m), np.nan)
    if _spans(curve[[0, -1], 0].tolist(), strake):
        for row, (x_m, segment) in enumerate(zip(strake.x_m, strake.segments, strict=True)):
            point = shapely.Point([np.interp(x_m, curve[:, 0], curve[:, k]) for k in (1, 2)])
            girths = segment.outline.between(segment.start, segment.end)[1]
            line = shapely.LineString(segment.outline.at(np.r_[segment.start, girths, segment.end]))
            if line.distance(point) > _OFF_THE_SHELL * segment.outline.reach:
                break
            shares[row] = line.project(point, normalized=True)
    return shares


def _gap_m(strake: Strake, lines: Sequence[Support], among: Sequence[Support]) -> float:
    """The least mean girth from any of these lines to another line."""
    girths = np.array([segment.girth for segment in strake.segments])
    return min(
        float(np.abs(line.shares - other.shares) @ girths) / len(girths)
        for line in lines
        for other in among
        if other is not line
    )


def _crosses(lines: Sequence[Support], others: Sequence[Support]) -> bool:
    apart = np.array([line.shares - other.shares for line in lines for other in others])
    return bool(((apart.min(axis=1) < 0) & (apart.max(axis=1) > 0)).any())
