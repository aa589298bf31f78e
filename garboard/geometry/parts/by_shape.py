"""What a part is, from its size and its place beside the bare hull.

Lengths are shares of the hull's length L, of the beam B of one hull, or of its depth D.
"""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from garboard.geometry.parts.bare import BareHull
from garboard.geometry.repair.triangle_set import TriangleSet

_MOSTLY = 0.6  # of a part's area
_UNDER_THE_CROWN = 0.15  # of D: the deck's edge, or a cockpit sole, lies below the profile's top
_SLIGHT = 3e-4  # of the hull's surface: a transducer or a cleat. A motor boat's rudder has 1e-3
_LONG = 0.15  # of L: a rail or spar is longer, and a crossbeam is shorter
_RAIL_SIZE = 0.06  # of B: the height or width of a rubbing strake. A RIB's tube is larger
_SOLID = 0.03  # of B: twice volume over area. A coachroof has more, and a canopy or a sail less
_TRAMPOLINE = 0.002  # of L, in the same measure: a bridge deck is thicker
_LEAST_HOUSE = 0.02  # of the hull's plan: a hatch or a winch covers less
_FILLED = 0.3  # of its box: a house fills more, and a leaning sail or a frame less
_AT_THE_SIDE = 0.6  # of the half-breadth
_MAST = 0.3  # of L above the deck: a higher thing is rig, whatever its shape
_THIN = 0.25  # of B: a long keel with its garboards is thinner, and a sponson is not
_ON_THE_KEEL_LINE = 0.08  # of B
_AFT, _FORE = 0.2, 0.88  # of L: a rudder is abaft the one, and a stem before the other
_RUDDER_CHORD = 1.6  # of its height: a longer blade under the stern is a skeg
_SKEG_DEPTH = 0.03  # of L: a shallower fin gives no side force to speak of
_SKEG_LENGTH = 5.0  # of its mean depth: abaft amidships, so long a fin is deadwood
_SQUAT = 0.25  # mean depth over width: less is a keel plank, or the V of the hull's own forefoot
_OUTBOARD_WIDTH = 0.06  # of B: a powerhead is wider than this, and a rudder's cheeks are not
_BULB_WIDTH = 0.4  # of its height: a bulb is about round, and a fin is far thinner
_BOWSPRIT = 0.03  # of L before the stem: a stem post reaches less far
_MATTERS = 0.01  # of the hull's volume: a doubt about a smaller part is not worth a warning


class ShapeRole(NamedTuple):
    """A role, and whether the shape leaves no doubt of it."""

    role: str
    sure: bool = True


def wrapped_volume(part: TriangleSet) -> float:
    """The volume of a part, closed to the middle of its root if it is open."""
    rim = part.vertices[part.ends(part.open_edges)]
    if not len(rim):
        return part.volume
    lengths = np.linalg.norm(rim[:, 1] - rim[:, 0], axis=1) + 1e-300
    apex = np.average(rim.mean(axis=1), axis=0, weights=lengths)
    along_axes = ((part.centres - apex) * part.area_vectors).sum(axis=0)
    return float(along_axes.mean())


def role_by_shape(part: TriangleSet, hull: BareHull, volume_m3: float) -> ShapeRole:
    """The role of what shows of a part. "shell" means that it belongs to the hull itself."""
    measured = _Measured(part, hull, volume_m3)
    if measured.spans_hulls():
        slight = measured.long < _LONG * hull.length_m
        thin = measured.thickness < _TRAMPOLINE * hull.length_m
        return ShapeRole("beam" if slight or thin else "shell")
    if measured.is_rail():
        return ShapeRole("rail")
    if measured.is_stem():
        return ShapeRole("shell")
    return measured.on_deck() if measured.is_above_deck() else measured.below_deck()


class _Measured:
    def __init__(self, part: TriangleSet, hull: BareHull, volume_m3: float) -> None:
        self.part, self.hull, self.volume_m3 = part, hull, volume_m3
        self.long, self.wide, self.high = np.maximum(part.extent, 1e-9).tolist()
        self.area = float(part.areas.sum()) + 1e-300
        self.thickness = 2 * volume_m3 / self.area
        _, self.side_m2, self.plan_m2 = np.abs(part.area_vectors).sum(axis=0) / 2
        self.x, self.y, self.z = part.centres.T
        self.middle = part.middle
        self.along = (self.middle[0] - hull.aft_m) / hull.length_m
        self.top = float(hull.top_m(self.middle[0]))
        hulls = hull.demihulls
        self.beam = hull.beam_m if len(hulls) == 1 else max(each.beam_m for each in hulls)
        self.matters = volume_m3 > _MATTERS * hull.plan_m2 * hull.depth_m

    def mostly(self, which: np.ndarray) -> bool:
        return bool(self.part.areas @ which > _MOSTLY * self.area)

    @cached_property
    def on_keel_line(self) -> bool:
        aside = np.min([np.abs(self.y - each.y_m) for each in self.hull.demihulls], axis=0)
        return self.mostly(aside < _ON_THE_KEEL_LINE * self.beam)

    def spans_hulls(self) -> bool:
        """Whether it lies across the gap between two hulls, and not high above it."""
        (_, starboard, low), (_, port, high) = self.part.bounds
        is_long = self.long > _LONG * self.hull.length_m or self.is_house()
        for one, other in pairwise(self.hull.demihulls):
            gap = one.y_m + one.beam_m / 2, other.y_m - other.beam_m / 2
            across = min(port, gap[1]) - max(starboard, gap[0]) > _MOSTLY * (gap[1] - gap[0])
            on_bridge = one.roof_z_m is not None and low > one.roof_z_m and is_long
            near = (
                low < self.top + self.hull.depth_m / 2 and high < self.top + 2 * self.hull.depth_m
            )
            if across and near and not on_bridge:
                return True
        return False

    def is_rail(self) -> bool:
        """Long and slight, and along the hull but off its keel."""
        hull, margin = self.hull, _UNDER_THE_CROWN * self.hull.depth_m
        sides = 2 if self.wide > _AT_THE_SIDE * 2 * self.hull.half_breadth_m(self.middle[0]) else 1
        size = max(self.side_m2, self.plan_m2) / self.long / sides
        beside = (self.z > hull.bottom_m(self.x) - margin) & (self.z < hull.top_m(self.x) + margin)
        return (
            self.long > _LONG * hull.length_m
            and size < _RAIL_SIZE * self.beam
            and self.mostly(beside & (hull.aft_m <= self.x) & (self.x <= hull.fore_m))
            and not self.on_keel_line
        )

    def is_stem(self) -> bool:
        """On the centreline at the bow, and hardly before it or above it."""
        hull, (fore, _, high) = self.hull, self.part.bounds[1]
        close = fore < hull.fore_m + _BOWSPRIT * hull.length_m
        low = self.middle[2] < self.top and high < self.top + _BOWSPRIT * hull.length_m
        return bool(self.along > _FORE and close and low and self.on_keel_line)

    def is_above_deck(self) -> bool:
        return self.mostly(self.z > self.hull.top_m(self.x) - _UNDER_THE_CROWN * self.hull.depth_m)

    def is_house(self) -> bool:
        plan_m2 = self.long * self.wide
        return bool(
            self.thickness > _SOLID * self.beam
            and plan_m2 > _LEAST_HOUSE * self.hull.plan_m2
            and self.volume_m3 > _FILLED * plan_m2 * self.high
            and self.high < 2 * max(self.long, self.wide)
            and 0 < self.along < 1
        )

    def on_deck(self) -> ShapeRole:
        hull, (low, high) = self.hull, self.part.bounds[:, 2]
        if high > self.top + _MAST * hull.length_m and low < high - _LONG * hull.length_m:
            # A wheelhouse in one piece with its mast is both; it floats nothing until it is told.
            is_bulky = self.matters and self.thickness > 2 * _SOLID * self.beam
            return ShapeRole("rig", not (is_bulky and low < self.top))
        if self._is_bowsprit():
            return ShapeRole("rig")
        if self.is_house():
            return ShapeRole("superstructure")
        if self.matters and self.thickness > _SOLID * self.beam and 0 < self.along < 1:
            return ShapeRole("deck")  # a forecastle, or a raised deck
        at_side = np.abs(self.y - hull.centre_y_m) > _AT_THE_SIDE * hull.half_breadth_m(self.x)
        is_wall = self.side_m2 > _FILLED * self.long * self.high and self.plan_m2 < self.side_m2
        stands = low < self.top + _UNDER_THE_CROWN * hull.depth_m
        is_long = self.long > _LONG * hull.length_m
        if is_long and self.mostly(at_side):
            return ShapeRole("bulwark" if is_wall and stands else "fitting")
        sizes = np.sort(self.part.extent)
        is_spar = sizes[2] > _LONG * hull.length_m and self.area < _FILLED * sizes[2] ** 2
        is_sail = self.side_m2 > self.plan_m2 and self.high > _LONG * hull.length_m
        return ShapeRole("rig" if is_spar or is_sail else "fitting")

    def _is_bowsprit(self) -> bool:
        reaches = self.part.bounds[1, 0] > self.hull.fore_m + _BOWSPRIT * self.hull.length_m
        is_slight = self.thickness < 2 * _SOLID * self.beam and self.along > _FORE
        return bool(reaches and is_slight and self.middle[2] > self.top - self.hull.depth_m / 2)

    def below_deck(self) -> ShapeRole:
        hull, (low, high) = self.hull, self.part.bounds[:, 2]
        if self._is_bowsprit():
            return ShapeRole("rig")
        if self.along > _FORE and self.on_keel_line:
            # A bulbous bow; or, if it is a blade, the rudder of a boat whose bow was mistaken.
            return ShapeRole("rudder" if self.thickness < _SOLID * self.beam else "shell")
        if self.area < _SLIGHT * hull.skin.areas.sum():
            return ShapeRole("fitting")
        hangs_aft = self.along < _AFT / 4 and high > self.top - _UNDER_THE_CROWN * hull.depth_m
        is_narrow = self.wide < 2 * _THIN * self.beam and self.high > self.wide
        if (
            hangs_aft
            and is_narrow
            and self.wide > _OUTBOARD_WIDTH * self.beam
            and self.wide > self.long / 4
        ):
            return ShapeRole("fitting")
        clear = high < hull.bottom_m(self.middle[0]) - _UNDER_THE_CROWN * hull.depth_m
        if clear and self.along > _AFT and self.wide > _BULB_WIDTH * self.high:
            return ShapeRole("bulb")
        if self.on_keel_line and self.side_m2 < _SQUAT * self.long * self.wide:
            return ShapeRole("shell")
        if self._is_blade():
            return ShapeRole(self._foil())
        if self.thickness < _SOLID * self.beam:
            return ShapeRole("fitting")
        hangs = self.mostly(self.z < hull.bottom_m(self.x)) and low < hull.skin.bounds[0, 2]
        return ShapeRole("shell", not (hangs and self.matters and self.along < _FORE))

    def _is_blade(self) -> bool:
        """Thin, and standing fore and aft: upright, or canted by up to 60°."""
        if self.on_keel_line and self.wide < _THIN * self.beam and self.long > self.wide:
            return True
        normals = self.part.normals
        shares, axes = np.linalg.eigh((normals.T * self.part.areas) @ normals / self.area)
        across = float(np.ptp(self.part.vertices @ axes[:, -1]))
        is_plate = shares[-1] > _MOSTLY and abs(axes[1, -1]) > 0.5
        return bool(is_plate and across < min(_THIN * self.beam, self.long))

    def _foil(self) -> str:
        if self.along < 0 or (self.along < _AFT and self.long < _RUDDER_CHORD * self.high):
            return "rudder"
        below = self.hull.skin.bounds[0, 2] - self.part.bounds[0, 2]
        shallow = min(self.side_m2 / self.long, below) < _SKEG_DEPTH * self.hull.length_m
        deadwood = self.along < 2 * _AFT and self.long**2 > _SKEG_LENGTH * self.side_m2
        deadwood = deadwood and below < 2 * _SKEG_DEPTH * self.hull.length_m
        return (
            "skeg" if self.along < _AFT or ((shallow or deadwood) and self.on_keel_line) else "keel"
        )
