"""Which way is up and forward, and whether the file holds half a hull or all of it.

Every reading of the hull's `core` is scored on the evidence of the shape and on what designers
commonly do. A close second becomes a warning.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from garboard.errors import HullError
from garboard.geometry.arrays import dot
from garboard.geometry.repair.bow import judge_bow
from garboard.geometry.repair.core import hull_cores
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.rays import cast_rays
from garboard.geometry.repair.triangle_set import TriangleSet

# A reading's score adds these. Symmetry about the centreplane is the surest sign, and custom the
# weakest: it must settle a box, and must not outweigh an open deck.
_CUSTOM = {"+z": 1.5, "+y": 0.75}
_ALONG_X, _SHORTER = 0.5, 3.0  # for the length along x; against each share that it falls short
_FIT, _CENTRED, _WIDER_THAN_DEEP, _UPRIGHT, _SAME_INVERTED = 4.0, 2.0, 0.9, 2.0, 2.0
_ALONE_LEAD = 2.5  # by which the main piece alone must beat it with its peers, which are then stray
_OPEN, _SLOPED, _HOLLOW = 1.5, 2.5, 4.0  # the weights of the three signs of which side is the top
_LOPSIDED = 0.2  # of the area: a half under a whole deck has this much more on its own side
_THIN_FLOOR, _LEAST_FLOOR = 0.1, 0.3  # of the depth, and of the plan: the bottom of an open boat
_RAYS = 96
_SURE = 0.9  # the lead in score that needs no warning
_NEAR_PLANE = 0.06  # of the beam: a half may stop so short of its centreplane, at a keel bar
_ON_PLANE = 0.005  # of the beam: what a coarse mesh and rounding leave of a true plane
_MIRRORED = 0.01  # of the beam: the two sides of a coarse mesh differ by up to this
_AT_ORIGIN = 0.002  # of the beam: a centreplane so near the origin was meant to be on it
_LEAST_PROFILE = 0.15  # of the length: less open edge on a plane is a hole, not a cut
_FLAT_SIDE = 0.9  # of the rays must end on one plane for a solid to be a half
_NEARLY_LONGEST = 0.7  # a catamaran may be nearly as wide as it is long
_LEAST_FIT = 0.3  # a weaker sign of a half is not worth scoring
_SURE_FIT = 0.5  # a weaker fit is a warning


@dataclass(frozen=True)
class Reading:
    """One way to read the file: its `up`, and a centreplane at `centre` on its `across` axis.

    `side` is 0 for a whole hull, or the sign of the side on which a half lies. `fit` says, from 0
    to 1, how well the shape bears that out.
    """

    up: str
    across: int
    centre: float
    side: int
    fit: float
    score: float = 0.0


@dataclass(frozen=True)
class Frame:
    """How the file lies. `centre_y` and `side` are those of a reading, in the boat's axes."""

    up: str
    bow: str
    centre_y: float
    side: int

    def end_for_end(self) -> Frame:
        """The frame with the bow at the other end."""
        bow = _name(_axis(self.bow), -direction(self.bow).sum())
        return Frame(self.up, bow, -self.centre_y + 0.0, -self.side)

    @property
    def rotation(self) -> np.ndarray:
        """Its rows are the boat's axes in the file's."""
        bow, up = direction(self.bow), direction(self.up)
        return np.array([bow, np.cross(up, bow), up]) + 0.0


def direction(name: str) -> np.ndarray:
    """The unit vector of an axis such as "-x"."""
    return np.eye(3)[_axis(name)] * (-1 if name[0] == "-" else 1)


def _axis(name: str) -> int:
    return "xyz".index(name[-1])


def find_frame(
    facets: TriangleSet,
    up: str | None,
    bow: str | None,
    mirror: bool | None,
    usual_up: str,
    log: RepairLog,
) -> Frame:
    """Guess whatever is not given. The bow is a first guess: `judge_bow` has the last word."""
    if up and bow and _axis(up) == _axis(bow):
        raise HullError(f"up ({up}) and the bow ({bow}) lie on one axis. Change --up or --bow.")
    options = [(core, _readings(core, up, bow, mirror, usual_up)) for core in hull_cores(facets)]
    core, readings = options[0]
    if options[-1][1][0].score > readings[0].score + _ALONE_LEAD:
        core, readings = options[-1]
    best = readings[0]
    _report(readings, up, mirror, log)
    if bow is None:
        along = 3 - best.across - _axis(best.up)
        ahead = Frame(best.up, _name(along, 1), 0.0, 0).rotation
        bow = _name(along, judge_bow(core.transformed(ahead), roughly=True).sign or 1)
    port = np.cross(direction(best.up), direction(bow))[best.across]
    return Frame(best.up, bow, float(port * best.centre) + 0.0, int(port * best.side))


def _name(axis: int, sign: float) -> str:
    return "-+"[int(sign > 0)] + "xyz"[axis]


class _View:
    """The core as seen along one axis."""

    def __init__(self, core: TriangleSet, axis: int, along: int) -> None:
        self.core, self.axis, self.along = core, axis, along
        hits = cast_rays(core, axis, _RAYS)
        self.low, self.high = core.bounds[:, axis]
        self.width = max(self.high - self.low, 1e-9 * core.extent.max())
        self.near, self.far = hits.at[hits.first, axis], hits.at[hits.last, axis]
        self.triangles = hits.triangle[hits.first], hits.triangle[hits.last]
        self._places = hits.at[hits.first]
        self.single = self.far - self.near < 1e-4 * self.width

    def _share(self, values: np.ndarray) -> float:
        return float(values.sum() / max(len(self.near), 1))

    @cached_property
    def symmetry(self) -> tuple[float, float]:
        """How surely it is its own mirror image, from 0 to 1, and about what plane."""
        middles = ((self.near + self.far) / 2)[~self.single]
        centre = (self.low + self.high) / 2
        if len(middles) and abs(np.median(middles) - centre) > _ON_PLANE * self.width:
            centre = float(np.median(middles))
        share = self._share(np.abs(middles - centre) < _MIRRORED * self.width)
        centre = 0.0 if abs(centre) < _AT_ORIGIN * self.width else centre
        return float(np.clip((share - 0.55) / 0.35, 0, 1)), centre

    def cut(self, side: int) -> tuple[float, float]:
        """How surely it is a half that lies to this side of a plane, and where that plane is."""
        found = self._cut_at(side, self.low if side > 0 else self.high)
        # Under a whole deck or cabin, a half hull is cut in the middle of the beam.
        middle = (self.low + self.high) / 2
        excess = side * np.sign(self.core.centres[:, self.axis] - middle) @ self.core.areas
        if excess > _LOPSIDED * self.core.areas.sum():
            return max(found, self._cut_at(side, middle), key=lambda fit: fit[0])
        return found

    def _cut_at(self, side: int, edge: float) -> tuple[float, float]:
        """The fit and the plane, for a cut near `edge`: an open profile, or a flat face."""
        core = self.core
        ends = core.vertices[core.ends(core.open_edges)]
        near = ends[(np.abs(ends[:, :, self.axis] - edge) < _NEAR_PLANE * self.width).all(axis=1)]
        lengths = np.abs(near[:, 0, self.along] - near[:, 1, self.along])
        if (share := lengths.sum() / core.extent[self.along]) > _LEAST_PROFILE:
            places = near[:, :, self.axis].mean(axis=1)
            order = np.argsort(places)
            usual = places[order[np.searchsorted(np.cumsum(lengths[order]), lengths.sum() / 2)]]
            plane = usual if abs(usual - edge) < _MIRRORED * self.width else edge
            plane = 0.0 if abs(edge) < _NEAR_PLANE * self.width else plane
            level = np.abs(places - usual) < _ON_PLANE * self.width
            straight = lengths[level].sum() / lengths.sum()
            # A centreplane holds the stem too. A level keel alone only looks like one from below.
            third = 3 - self.axis - self.along
            rise = np.ptp(near[level, :, third]) / max(core.extent[third], 1e-9 * self.width)
            fit = min(share / 0.4, 1) * (0.5 + 0.5 * min(straight / 0.8, 1))
            return fit * (0.35 + 0.65 * min(rise / 0.05, 1)), float(plane)
        flat = np.abs((self.near if side > 0 else self.far) - edge) < 1e-3 * self.width
        if self._share(flat & ~self.single) > _FLAT_SIDE:
            at_origin = abs(edge) < 1e-3 * self.width
            return (0.85 if at_origin else 0.0) * (1 - self.symmetry[0]), 0.0 if at_origin else edge
        return 0.0, 0.0

    @cached_property
    def openness(self) -> float:
        """From -1 where it is open to the low side, to 1 where it is open to the high."""
        core, triangles = self.core, self.triangles[0][self.single]
        normals = core.normals[triangles]
        outward = np.sign(dot(normals, core.centres[triangles] - core.bounds.mean(axis=0)))
        middle = np.average(core.centres, axis=0, weights=core.areas + 1e-300)
        outward += np.sign(dot(normals, core.centres[triangles] - middle))
        return -self._share(np.sign(outward * normals[:, self.axis]))

    @cached_property
    def slopes(self) -> tuple[float, float]:
        """The mean slope of the low side and of the high. Bottoms slope, and decks lie flat."""
        rise = self.core.normals[:, self.axis]
        low, high = (np.sqrt(np.maximum(1 - rise[t[~self.single]] ** 2, 0)) for t in self.triangles)
        return self._share(low), self._share(high)

    @cached_property
    def hollowness(self) -> float:
        """From -1 to 1: how far a thin floor lies below the walls round it, on the high side.

        A hull that is drawn with its wall thickness has no open edge to show its top.
        """
        floor = ~self.single & (self.far - self.near < _THIN_FLOOR * self.width)
        if self._share(floor) < _LEAST_FLOOR:
            return 0.0
        tops, bottoms = list[np.ndarray](), list[np.ndarray]()
        others = [axis for axis in range(3) if axis != self.axis]
        for seen_along, level in (others, others[::-1]):
            hits = cast_rays(self.core, seen_along, _RAYS)
            places, row = np.unique(hits.at[:, level].round(9), return_inverse=True)
            for found, sign in ((tops, 1), (bottoms, -1)):
                furthest = np.full(len(places), -np.inf)
                np.maximum.at(furthest, row, sign * hits.at[:, self.axis])
                found.append(np.interp(self._places[floor, level], places, furthest))
        above = np.minimum(*tops) - self.far[floor]
        below = np.minimum(*bottoms) + self.near[floor]
        return self._share(above - below) / self.width

    @property
    def uprightness(self) -> float:
        """From -1 to 1: the evidence that the high side is the top."""
        low, high = self.slopes
        sloped = (low - high) / (low + high + 0.05)  # the last term quiets a box's rounding
        evidence = _OPEN * self.openness + _SLOPED * sloped + _HOLLOW * self.hollowness
        return float(np.clip(evidence, -1, 1))


def _readings(
    core: TriangleSet, up: str | None, bow: str | None, mirror: bool | None, usual_up: str
) -> list[Reading]:
    """Each way to read the core that agrees with what is given, best first."""
    free = [axis for axis in range(3) if not up or axis != _axis(up)]
    longest = max(core.extent[free])
    lengthwise = (
        [_axis(bow)] if bow else [a for a in free if core.extent[a] > _NEARLY_LONGEST * longest]
    )
    found = []
    customs = _CUSTOM if usual_up == "+z" else {"+z": _CUSTOM["+y"], usual_up: 2 * _CUSTOM["+z"]}
    for along in lengthwise:
        views = [_View(core, axis, along) for axis in range(3) if axis != along]
        custom = _ALONG_X * (along == 0) + _SHORTER * (core.extent[along] / longest - 1)
        for across, upward in (views, views[::-1]):
            for sign in (1, -1):
                if up in (None, _name(upward.axis, sign)):
                    readings = _scored(across, upward, sign, mirror)
                    usual = custom + customs.get(_name(upward.axis, sign), 0)
                    found += [replace(r, score=r.score + usual) for r in readings]
    return sorted(found, key=lambda reading: -reading.score)


def _scored(across: _View, upward: _View, sign: int, mirror: bool | None) -> list[Reading]:
    up = _name(upward.axis, sign)
    fits = {} if mirror else {0: across.symmetry}
    if mirror is not False:
        fits |= {side: cut for side in (1, -1) if (cut := across.cut(side))[0] > _LEAST_FIT}
    if not fits:
        # The user says that it is a half, so it may be one hull of two.
        side = 1 if across.low + across.high > 0 else -1
        edge = across.low if side > 0 else across.high
        fits = {side: (0.3, 0.0 if side * edge > -_NEAR_PLANE * across.width else edge)}
    # No boat with any shape to it is the same upside down.
    shaped = min(sum(upward.slopes) / 0.3, 1) * upward.symmetry[0]
    common = _UPRIGHT * sign * upward.uprightness - _SAME_INVERTED * shaped
    readings = []
    for side, (fit, centre) in fits.items():
        beam = across.width * (2 if side else 1)
        score = common + _FIT * fit + _CENTRED * (centre == 0)
        score += _WIDER_THAN_DEEP * (beam > 1.05 * upward.width)
        readings.append(Reading(up, across.axis, centre, side, fit, score))
    return readings


def _report(readings: list[Reading], up: str | None, mirror: bool | None, log: RepairLog) -> None:
    best = readings[0]
    # A half is open on two sides, either of which can pass for the deck.
    lead = 2 * _SURE if best.side and best.up != "+z" and not up else _SURE
    rivals = [reading for reading in readings[1:] if reading.score > best.score - lead]
    if not up:
        log.guesses.append(f"Up is {best.up}, from the hull's shape.")
    if other := next((rival for rival in rivals if rival.up != best.up), None):
        log.warnings.append(
            f"up was taken as {best.up}, but it could be {other.up}. Pass --up={best.up} or "
            f"--up={other.up} to settle it."
        )
    if mirror is None and (
        best.fit < _SURE_FIT or any(r.up == best.up and r.side != best.side for r in rivals)
    ):
        taken = "half a hull, and mirrored" if best.side else "a whole hull"
        log.warnings.append(
            f"it is neither clearly symmetric nor clearly a half, and was taken as {taken}. Check "
            "that it lies square to the axes, and set mirror = true or false in [hull]."
        )
