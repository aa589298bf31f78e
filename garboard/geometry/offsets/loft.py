"""NURBS patches through offsets. Between knuckles, their slope and curvature are continuous."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from garboard.core.libraries import scipy
from garboard.errors import HullError, LimitError
from garboard.geometry.offsets.curves import DEGREE, Curves, bezier_points, fair_curves

MAX_STATIONS = 500
MAX_POINTS = 2_000  # in one station
MAX_LINES = 100
_MOST_KNUCKLES = 10
_SAMPLES = 48  # round a section
_CORNER_DEG = 45  # no fair curve turns so far at one offset
_KNUCKLE_DEG = 12  # a lesser turn is a knuckle only if it stands out from those beside it
_STANDS_OUT = 3  # times the turn at the next point, on either side
_FULL_SECTION = 0.4  # of the longest girth: a shorter section is at an end, where chines merge
# Of the girth: a knuckle further than this from the last station's is another.
_KNUCKLE_DRIFT = 0.25


class Patch(NamedTuple):
    """A B-spline surface: its control net (u, v, 3) and knots. With no `v_knots` it is ruled."""

    name: str
    net: np.ndarray
    u_knots: np.ndarray
    v_knots: np.ndarray | None = None


class Section(NamedTuple):
    """(y, z) points from the keel round. `knuckles` marks some; None leaves them to be found."""

    x: float
    points: np.ndarray
    knuckles: np.ndarray | None = None


def check_size(x: np.ndarray, lines: int, most_lines: int = MAX_LINES) -> None:
    """Refuse a table with too many or too few stations or lines, or with two stations at one x."""
    if len(x) > MAX_STATIONS or lines > most_lines:
        raise LimitError(
            f"a table may have {MAX_STATIONS} stations, of {most_lines:,} offsets each. Use fewer."
        )
    if len(x) < 2 or lines < 2:
        raise HullError("a hull needs two stations or more, each with two offsets or more.")
    if (steps := np.diff(x)).min() <= 1e-9 * np.ptp(x):
        raise HullError(f"two stations are at x = {x[steps.argmin()]:g}. Move or delete one.")


def _has_area(net: np.ndarray) -> bool:
    """Off the centreplane, and more than a line."""
    near = 1e-7 * np.ptp(net.reshape(-1, 3), axis=0).max()
    return bool(np.abs(net[..., 1]).max() > near and np.ptp(net, axis=1).max() > near)


def _runs(
    name: str, along: Curves, net: np.ndarray, v_knots: np.ndarray | None = None, flat: bool = False
) -> Iterator[Patch]:
    """The stretches that have area, of a strip whose `net` is some of the curves `along` the hull.

    If `flat`, they run straight from one station to the next.
    """
    strip = along._replace(points=net)
    live = [_has_area(strip.between(i, i + 1).points) for i in range(len(strip.at) - 1)]
    for first, last in np.flatnonzero(np.diff([False, *live, False])).reshape(-1, 2):
        run = strip.between(first, last)
        straight = run.points[::DEGREE], np.r_[run.at[0], run.at, run.at[-1]]
        points, knots = straight if flat else run.spline()
        yield Patch(name, points, knots, v_knots)


def loft_lines(x: np.ndarray, names: Sequence[str], offsets: np.ndarray) -> list[Patch]:
    """Loft straight between lines, as a chine hull is.

    `offsets` is (station, line, 2), keel first.
    """
    check_size(x, len(names))
    offsets = np.concatenate([offsets[:, :1] * (0, 1), offsets], axis=1)
    grid = np.insert(offsets, 0, x[:, None], axis=2)
    # A line that runs into the one below is lofted as its distance from it, and so stays on it.
    apart = np.diff(grid, axis=1)
    joins = ((apart[1:] == 0) & (apart[:-1] == 0)).any(axis=0)
    grid[:, 1:] = np.where(joins, apart, grid[:, 1:])
    along = fair_curves(x, grid)
    net = along.points
    for j, own in enumerate(joins):
        net[:, j + 1] += own * net[:, j]
    strips = enumerate(pairwise(["centreline", *names]))
    return [p for j, (a, b) in strips for p in _runs(f"{a} to {b}", along, net[:, j : j + 2])]


def loft_waterlines(x: np.ndarray, z: np.ndarray, half_breadths: np.ndarray) -> list[Patch]:
    """Loft through half-breadths (station, waterline), which are zero off the hull."""
    check_size(x, len(z))
    grid = np.stack(np.broadcast_arrays(x[:, None], half_breadths, z), axis=-1)
    sections, z_knots = fair_curves(z, grid.swapaxes(0, 1)).spline()
    along = fair_curves(x, sections.swapaxes(0, 1))
    net = bezier_points(along.points.swapaxes(0, 1), z_knots).swapaxes(0, 1)
    net[..., 1] = net[..., 1].clip(0)
    patches = list(_runs("flat of bottom", along, np.stack([net[:, 0] * (1, 0, 1), net[:, 0]], 1)))
    for j in range(len(z) - 1):
        band = net[:, DEGREE * j : DEGREE * (j + 1) + 1]
        patches += _runs(f"z = {z[j]:g} to {z[j + 1]:g}", along, band)
    return patches


def loft_sections(sections: Sequence[Section], flat: bool = False) -> list[Patch]:
    """Loft a strip between each pair of knuckles, which are followed from station to station.

    If `flat`, points and stations are joined by straight lines, and not by curves.
    """
    sections = sorted(sections, key=lambda section: section.x)
    x = np.array([section.x for section in sections])
    check_size(x, max((len(section.points) for section in sections), default=0), MAX_POINTS)
    girths = [_Girth(section) for section in sections]
    breaks = _follow_knuckles(girths)
    shares = np.diff(breaks, axis=1).max(axis=0)
    patches: list[Patch] = []
    for strip, share in enumerate(shares):
        steps = np.linspace(0, 1, max(5, round(_SAMPLES * share)))
        ends = breaks[:, strip : strip + 2]
        points = np.array(
            [g.at(a + steps * (b - a), flat) for g, (a, b) in zip(girths, ends, strict=True)]
        )
        grid = np.insert(points, 0, x[:, None], axis=2)
        straight = grid[:, :1] + steps[:, None] * (grid[:, -1:] - grid[:, :1])
        across, v_knots = grid[:, [0, -1]], None
        if np.abs(grid - straight).max() > 1e-5 * np.ptp(x):
            across, v_knots = fair_curves(steps, grid.swapaxes(0, 1)).spline()
            across = across.swapaxes(0, 1)
        along = fair_curves(x, across)
        patches += _runs(f"strake {strip + 1}", along, along.points, v_knots, flat)
    return patches


class _Girth:
    """A section as a curve, by the share of its girth."""

    def __init__(self, section: Section) -> None:
        steps = np.linalg.norm(np.diff(section.points, axis=0), axis=1)
        kept = np.r_[True, steps > 1e-9 * steps.sum()]
        self._points, self.length = section.points[kept], float(steps.sum())
        self._share = np.r_[0, steps.cumsum()][kept] / (self.length or 1)
        if section.knuckles is None:
            self._corners = _find_knuckles(self._points)
        else:
            marked = np.bincount(kept.cumsum() - 1, section.knuckles)
            self._corners = np.flatnonzero(marked[1:-1]) + 1
        self.knuckles = self._share[self._corners]

    def at(self, shares: np.ndarray, flat: bool) -> np.ndarray:
        if flat:
            return np.stack([np.interp(shares, self._share, each) for each in self._points.T], 1)
        found = np.tile(self._points[0], (len(shares), 1))
        for first, last in pairwise([0, *self._corners, len(self._points) - 1]):
            if last > first:
                part = slice(first, last + 1)
                on = shares >= self._share[first]
                points, knots = fair_curves(self._share[part], self._points[part]).spline()
                found[on] = scipy.interpolate.BSpline(knots, points, DEGREE)(shares[on])
        return found


def _find_knuckles(points: np.ndarray) -> np.ndarray:
    """A sharp turn, or a lesser one between straight stretches."""
    if len(points) < 3:
        return np.empty(0, dtype=int)
    steps = np.diff(points, axis=0)
    turns = np.degrees(np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0])))))
    beside = np.maximum(np.r_[0, turns[:-1]], np.r_[turns[1:], 0])
    return (
        np.flatnonzero(
            (turns > _CORNER_DEG) | ((turns > _KNUCKLE_DEG) & (turns > _STANDS_OUT * beside))
        )
        + 1
    )


def _follow_knuckles(girths: Sequence[_Girth]) -> np.ndarray:
    """(station, break): shares of the girth from 0 to 1, from the section with most knuckles."""
    longest = max(girth.length for girth in girths)
    counts = [
        len(g.knuckles)
        if g.length > _FULL_SECTION * longest and len(g.knuckles) <= _MOST_KNUCKLES
        else -1
        for g in girths
    ]
    # Of those that three stations share, so that one odd section does not split the whole hull.
    wanted = max((n for n in counts if counts.count(n) >= min(3, len(girths) - 1)), default=-1)
    if wanted <= 0:
        return np.tile([0.0, 1], (len(girths), 1))
    alike = [index for index, count in enumerate(counts) if count == wanted]
    start = alike[len(alike) // 2]
    breaks = {start: girths[start].knuckles}
    for index in [*range(start + 1, len(girths)), *range(start - 1, -1, -1)]:
        breaks[index] = _matched(
            breaks[index + (1 if index < start else -1)], girths[index].knuckles
        )
    return np.array([np.r_[0, breaks[index], 1] for index in range(len(girths))])


def _matched(before: np.ndarray, own: np.ndarray) -> np.ndarray:
    """The last station's breaks, moved onto this one's knuckles; the rest stay between them."""
    old, new = scipy.optimize.linear_sum_assignment((before[:, None] - own) ** 2)
    near = (np.abs(before[old] - own[new]) < _KNUCKLE_DRIFT) | (len(own) == len(before))
    return np.interp(before, np.r_[0, before[old[near]], 1], np.r_[0, np.sort(own[new[near]]), 1])
