"""Which way is up and forward, and whether the file holds half a hull or all of it.

Every reading is scored on the evidence of the shape and on what designers commonly do. A close
second becomes a warning.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from garboard.errors import HullError
from garboard.geometry.arrays import dot
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.rays import cast_rays
from garboard.geometry.repair.triangle_set import TriangleSet

_CUSTOM = {"+z": 1.5, "+y": 0.75}
_SURE = 0.9  # the lead in score that needs no warning


@dataclass(frozen=True)
class Reading:
    """`centre` is the centreplane's place on the file's `across` axis. `side` is 0 for a whole
    hull, or the sign of the side on which a half lies."""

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


def _name(axis: int, sign: float) -> str:
    return "-+"[int(sign > 0)] + "xyz"[axis]


def find_frame(
    facets: TriangleSet, up: str | None, bow: str | None, mirror: bool | None, log: RepairLog
) -> Frame:
    """Guess whatever is not given."""
    if up and bow and _axis(up) == _axis(bow):
        raise HullError(f"up ({up}) and the bow ({bow}) lie on one axis. Change --up or --bow.")
    options = [(core, _readings(core, up, bow, mirror)) for core in _cores(facets)]
    core, readings = options[0]
    if options[-1][1][0].score > readings[0].score + 2.5:
        core, readings = options[-1]
    best = readings[0]
    _report(readings, up, mirror, log)
    along = 3 - best.across - _axis(best.up)
    bow = bow or _find_bow(core, along, best.up, log)
    port = np.cross(direction(best.up), direction(bow))[best.across]
    return Frame(best.up, bow, float(port * best.centre) + 0.0, int(port * best.side))


def _cores(facets: TriangleSet) -> list[TriangleSet]:
    """The bulkiest piece with others like it, such as a second hull; then that piece alone."""
    piece = facets.piece
    if not piece.any():
        return [facets]
    pieces = np.argsort(-np.bincount(piece, facets.areas))[:40]
    parts = [facets.take(piece == number) for number in pieces]
    bulk = np.array([_bulk(part) for part in parts])
    main = parts[int(bulk.argmax())]
    along = main.extent.argmax()

    def alike(part: TriangleSet) -> bool:
        shared = np.minimum(part.bounds[1], main.bounds[1]) - np.maximum(
            part.bounds[0], main.bounds[0]
        )
        near = shared[along] > 0.4 * main.extent[along] and shared.min() > -main.extent[along]
        return bool(near and part.extent.max() < 1.3 * main.extent[along])

    peers = [p for p, b in zip(parts, bulk, strict=True) if b >= 0.05 * bulk.max() and alike(p)]
    return [TriangleSet.join(peers), main] if len(peers) > 1 else [main]


def _bulk(part: TriangleSet) -> float:
    """Grows as the volume that a surface wraps, open or not. A sail or a floor has next to none."""
    corners = part.vertices[part.tails]
    spread = np.cov(corners.T, aweights=np.repeat(part.areas, 3) + 1e-300, bias=True)
    return float(np.sqrt(abs(np.linalg.det(spread))))


class _View:
    """The core as seen along one axis."""

    def __init__(self, core: TriangleSet, axis: int, along: int) -> None:
        self.core, self.axis, self.along = core, axis, along
        hits = cast_rays(core, axis, 96)
        self.low, self.high = core.bounds[:, axis]
        self.width = max(self.high - self.low, 1e-9 * core.extent.max())
        self.near, self.far = hits.at[hits.first, axis], hits.at[hits.last, axis]
        self.triangles = hits.triangle[hits.first], hits.triangle[hits.last]
        self.single = self.far - self.near < 1e-4 * self.width

    def _share(self, values: np.ndarray) -> float:
        return float(values.sum() / max(len(self.near), 1))

    @cached_property
    def symmetry(self) -> tuple[float, float]:
        """How surely it is its own mirror image, from 0 to 1, and about what plane."""
        middles = ((self.near + self.far) / 2)[~self.single]
        centre = (self.low + self.high) / 2
        if len(middles) and abs(np.median(middles) - centre) > 0.005 * self.width:
            centre = float(np.median(middles))
        share = self._share(np.abs(middles - centre) < 0.01 * self.width)
        centre = 0.0 if abs(centre) < 0.002 * self.width else centre
        return float(np.clip((share - 0.55) / 0.35, 0, 1)), centre

    def cut(self, side: int) -> tuple[float, float]:
        """How surely it is a half that lies to this side of a plane, and where that plane is."""
        core = self.core
        edge = self.low if side > 0 else self.high
        ends = core.vertices[core.ends(core.open_edges)]
        near = ends[(np.abs(ends[:, :, self.axis] - edge) < 0.06 * self.width).all(axis=1)]
        lengths = np.abs(near[:, 0, self.along] - near[:, 1, self.along])
        if (share := lengths.sum() / core.extent[self.along]) > 0.15:
            places = near[:, :, self.axis].mean(axis=1)
            order = np.argsort(places)
            usual = places[order[np.searchsorted(np.cumsum(lengths[order]), lengths.sum() / 2)]]
            plane = usual if abs(usual - edge) < 0.01 * self.width else edge
            plane = 0.0 if abs(edge) < 0.06 * self.width else plane
            level = np.abs(places - usual) < 0.005 * self.width
            straight = lengths[level].sum() / lengths.sum()
            # A centreplane holds the stem too. A level keel alone only looks like one from below.
            third = 3 - self.axis - self.along
            rise = np.ptp(near[level, :, third]) / max(core.extent[third], 1e-9 * self.width)
            fit = min(share / 0.4, 1) * (0.5 + 0.5 * min(straight / 0.8, 1))
            return fit * (0.35 + 0.65 * min(rise / 0.05, 1)), float(plane)
        flat = np.abs((self.near if side > 0 else self.far) - edge) < 1e-3 * self.width
        if self._share(flat & ~self.single) > 0.9:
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

    @property
    def uprightness(self) -> float:
        """From -1 to 1: the evidence that the high side is the top."""
        low, high = self.slopes
        return float(np.clip(1.5 * self.openness + 2.5 * (low - high) / (low + high + 0.05), -1, 1))


def _readings(
    core: TriangleSet, up: str | None, bow: str | None, mirror: bool | None
) -> list[Reading]:
    """Each way to read the core that agrees with what is given, best first."""
    free = [axis for axis in range(3) if not up or axis != _axis(up)]
    longest = max(core.extent[free])
    lengthwise = [_axis(bow)] if bow else [a for a in free if core.extent[a] > 0.7 * longest]
    found = []
    for along in lengthwise:
        views = [_View(core, axis, along) for axis in range(3) if axis != along]
        custom = 0.5 * (along == 0) + 3 * (core.extent[along] / longest - 1)
        for across, upward in (views, views[::-1]):
            for sign in (1, -1):
                if up in (None, _name(upward.axis, sign)):
                    readings = _scored(across, upward, sign, mirror)
                    found += [replace(r, score=r.score + custom) for r in readings]
    return sorted(found, key=lambda reading: -reading.score)


def _scored(across: _View, upward: _View, sign: int, mirror: bool | None) -> list[Reading]:
    up = _name(upward.axis, sign)
    fits = {} if mirror else {0: across.symmetry}
    if mirror is not False:
        fits |= {side: cut for side in (1, -1) if (cut := across.cut(side))[0] > 0.3}
    if not fits:
        # The user says that it is a half, so it may be one hull of two.
        side = 1 if across.low + across.high > 0 else -1
        edge = across.low if side > 0 else across.high
        fits = {side: (0.3, 0.0 if side * edge > -0.06 * across.width else edge)}
    # No boat with any shape to it is the same upside down.
    shaped = min(sum(upward.slopes) / 0.3, 1) * upward.symmetry[0]
    common = _CUSTOM.get(up, 0) + 2 * sign * upward.uprightness - 2 * shaped
    readings = []
    for side, (fit, centre) in fits.items():
        beam = across.width * (2 if side else 1)
        score = common + 4 * fit + 2 * (centre == 0) + 0.9 * (beam > 1.05 * upward.width)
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
        best.fit < 0.5 or any(r.up == best.up and r.side != best.side for r in rivals)
    ):
        taken = "half a hull, and mirrored" if best.side else "a whole hull"
        log.warnings.append(
            f"it is neither clearly symmetric nor clearly a half, and was taken as {taken}. Check "
            "that it lies square to the axes, and set mirror = true or false in [hull]."
        )


def _find_bow(core: TriangleSet, along: int, up: str, log: RepairLog) -> str:
    """The bow is the end that is finer in plan, and higher."""
    upward = _axis(up)
    hits = cast_rays(core, upward, 200)
    share = (hits.at[hits.first, along] - core.bounds[0, along]) / core.extent[along]
    fineness = 0.0
    for reach in (0.03, 0.1, 0.25):
        low, high = (share < reach).sum(), (share > 1 - reach).sum()
        fineness += (low - high) / max(low + high, 1) / 3
    side = cast_rays(core, 3 - along - upward, 200)
    points = side.at[side.first]
    share = (points[:, along] - core.bounds[0, along]) / core.extent[along]
    low, high = (share < 0.15).sum(), (share > 0.85).sum()
    depth = (high - low) / max(low + high, 1)
    evidence = fineness + 0.4 * depth
    alike = abs(fineness) < 0.015 and abs(depth) < 0.015
    bow = _name(along, 1 if alike else evidence)
    reason = "the two ends are alike" if alike else "that end is the finer"
    log.guesses.append(f"The bow is at {bow}: {reason}.")
    if not alike and (abs(evidence) < 0.12 or fineness * evidence < 0):
        log.warnings.append(
            f"the bow was taken to be at {bow}, but the two ends are much alike. "
            f"Pass --bow={_name(along, 1)} or --bow={_name(along, -1)} to settle it."
        )
    return bow
