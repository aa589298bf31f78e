"""The design pressures of ISO 12215-5, in kPa: what both editions share.

A zone's method gives the pressure in each mode (displacement, planing or sailing) and the minimum.
`Pressures.on` takes the greatest.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar

from garboard.core.checks import UnconfirmedValues
from garboard.errors import MissingDataError, warn
from garboard.fem.members import Member, Panel
from garboard.fem.rules.base import assumed, warn_of_default
from garboard.fem.rules.craft import Craft, clamp
from garboard.fem.rules.iso import factors
from garboard.fem.rules.outcome import Pressure

Modes = dict[str, float]


@dataclass
class LoadPoint:
    """One member's place and area factors. `shown` and `unconfirmed` grow as it is worked on."""

    member: Member
    sandwich: bool
    position: float
    k_l: float
    area_m2: float
    shown: dict[str, Any] = field(default_factory=dict)
    unconfirmed: list[str] = field(default_factory=list)

    @property
    def is_plating(self) -> bool:
        """Whether the member is a panel, and not a stiffener."""
        return isinstance(self.member, Panel)

    @property
    def height_m(self) -> float:
        """The height ZQ above the waterline.

        A deck with no height of its own is at the deck edge.
        """
        member, height = self.member, self.member.height_m
        if height is None and member.zone == "deck":
            height = member.deck_height_m
        return max(assumed(height, 0, "A member's height_m", "0, the worst"), 0)


class Pressures(ABC):
    """One craft's base pressures, in kPa, and each member's pressure from them."""

    longest_aspect: ClassVar[float]

    def __init__(self, craft: Craft, values: UnconfirmedValues) -> None:
        if craft.kind is None:
            raise MissingDataError(
                'The rule\'s pressures need craft. Add craft = "motor" or "sail".'
            )
        if craft.category is None:
            warn_of_default("category is not given, so it is taken as A, the worst.")
        self.craft, self.values, self.sails = craft, values, craft.kind == "sail"
        self.mass_kg, self.length_m = craft.need("mass_kg"), craft.need("length_waterline_m")
        self.category = craft.category or "A"
        self.unconfirmed: list[str] = []
        self.k_dc = self.category_factor()
        self.speed_kn = max(craft.speed_kn or 0, factors.least_speed_kn(self.length_m))
        self.planes = not self.sails and self.speed_kn >= 5 * self.length_m**0.5
        self.mass_term = self.mass_kg**0.33  # mLDC^0.33, which is in every base pressure
        self.caveat, self.acceleration, self.planing_base = "", 3.0, 0.0
        self.shown: dict[str, Any] = {"category": self.category, "kDC": self.k_dc}
        if self.sails:
            self._under_sail()
        else:
            self._under_power()
        self.shown |= {"bottom_base_kpa": self.bottom_base, "deck_base_kpa": self.deck_base}

    @abstractmethod
    def dynamic_factor(self, from_shape: float, from_speed: float) -> float:
        """The design vertical acceleration in g, from the two estimates of it."""

    @abstractmethod
    def length_factor(self, position: float, acceleration: float) -> float:
        """The longitudinal distribution factor kL. `position` is 0 to 1 along the waterline."""

    @abstractmethod
    def motor_deck_base(self) -> float:
        """A motor craft's base deck pressure."""

    @abstractmethod
    def bottom_minimum(self, point: LoadPoint) -> float:
        """The least pressure on the bottom."""

    @abstractmethod
    def side(self, point: LoadPoint) -> Modes:
        """The side's pressure in each mode."""

    @abstractmethod
    def deck(self, point: LoadPoint) -> Modes:
        """The deck's pressure in each mode."""

    @abstractmethod
    def superstructure(self, point: LoadPoint) -> Modes:
        """A superstructure's pressure in each mode."""

    def category_factor(self) -> float:
        """The design category factor kDC."""
        return factors.CATEGORY_FACTORS[self.category]

    def least_area_factor(self, point: LoadPoint) -> float:
        """The floor on kAR."""
        return 0.0

    def ceiling(self, point: LoadPoint) -> float | None:
        """What the pressure need not exceed."""
        return None

    def _under_power(self) -> None:
        craft = self.craft
        self.bottom_base, self.deck_base = 2.4 * self.mass_term + 20, self.motor_deck_base()
        if craft.speed_kn is None:
            self.caveat = "The speed is not known, and slamming may govern. Add speed_kn."
            warn(self.caveat)
        if craft.chine_beam_m is None and craft.beam_waterline_m and self.planes:
            warn_of_default("particulars.chine_beam_m is not given, so the waterline beam is used.")
        beam = craft.chine_beam_m or craft.beam_waterline_m
        if beam or self.planes:
            beam = beam or craft.need("chine_beam_m")
            self.acceleration = self._acceleration(beam)
            impact = 1 + self.k_dc**0.5 * self.acceleration
            self.planing_base = 0.1 * self.mass_kg / (self.length_m * beam) * impact
            self.shown |= {"planing": self.planes, "planing_base_kpa": self.planing_base}

    def _acceleration(self, beam_m: float) -> float:
        deadrise = assumed(
            self.craft.deadrise_deg, 10, "particulars.deadrise_deg", "10°, the worst"
        )
        both = factors.accelerations(self.length_m, beam_m, deadrise, self.speed_kn, self.mass_kg)
        chosen = self.dynamic_factor(*both)
        self.shown |= {
            "design_speed_kn": self.speed_kn,
            "acceleration_by_shape_g": both[0],
            "acceleration_by_speed_g": both[1],
            "design_acceleration_g": chosen,
        }
        return chosen

    def _under_sail(self) -> None:
        self.k_sls = 1.0
        if is_light_sailing_craft(self.craft):
            if gz60_m := self.craft.gz60_m:
                self.k_sls = factors.light_and_stable_factor(gz60_m, self.length_m, self.mass_kg)
                self.shown["GZ60_m"] = gz60_m
            else:
                self.caveat = (
                    "This light sailing craft may need a kSLS above 1, which depends on its "
                    "greatest GZ up to 60°. Add structure.gz60_m."
                )
                warn(self.caveat)
        self.shown["kSLS"] = self.k_sls
        self.bottom_base = (2 * self.mass_term + 18) * self.k_sls
        self.deck_base = 0.5 * self.mass_term + 12

    def on(self, member: Member, sandwich: bool) -> Pressure:
        """The design pressure on one member: the greatest of its zone's modes."""
        point = self._load_point(member, sandwich)
        by_zone = {"bottom": self.bottom, "deck": self.deck, "side": self._shell}
        by_zone |= {"transom": self._shell, "bulwark": self._bulwark}
        modes = by_zone.get(member.zone, self.superstructure)(point)
        mode = max(modes, key=lambda name: modes[name])
        kpa, ceiling = modes[mode], self.ceiling(point)
        if ceiling is not None and ceiling < kpa:
            mode, kpa = "large member", ceiling
        point.shown |= {f"{name}_kpa": value for name, value in modes.items()}
        return Pressure(
            kpa, mode, point.shown, (*self.unconfirmed, *point.unconfirmed), self.caveat
        )

    def _load_point(self, member: Member, sandwich: bool) -> LoadPoint:
        x_m = assumed(member.x_m, self.length_m, "A member's x_m", "the bow, the worst")
        position = clamp(x_m / self.length_m, 0, 1)
        k_l = min(1.0, self.length_factor(position, clamp(self.acceleration, 3, 6)))
        area = factors.design_area_m2(member, self.longest_aspect)
        return LoadPoint(member, sandwich, position, k_l, area, {"kL": k_l, "AD_m2": area})

    def area_factor(self, point: LoadPoint, planing: bool = False) -> float:
        """The area pressure reduction factor kAR."""
        k_r = 1.0 if planing else factors.component_factor(point.member)
        k_ar = factors.area_factor(k_r, self.mass_kg, point.area_m2)
        k_ar = max(k_ar, self.least_area_factor(point))
        point.shown |= {"kAR planing": k_ar} if planing else {"kR": k_r, "kAR": k_ar}
        return k_ar

    def reduction(self, point: LoadPoint, planing: bool = False) -> float:
        """The product kAR kDC kL, which takes a base pressure to that on this member."""
        return self.area_factor(point, planing) * self.k_dc * point.k_l

    @property
    def slow_mode(self) -> str:
        """The name of the mode that is not planing."""
        return "sailing" if self.sails else "displacement"

    def bottom(self, point: LoadPoint) -> Modes:
        """The bottom's pressure in each mode: the base pressure times kAR, kDC and kL.

        `_under_power` and `_under_sail` set the base pressures. The factors are in `factors` and
        the edition's own module. A motor craft takes the greater mode, whether it planes or not.
        """
        modes = {self.slow_mode: self.bottom_base * self.reduction(point)}
        if self.planing_base:  # which has kDC in it
            modes["planing"] = self.planing_base * self.area_factor(point, planing=True) * point.k_l
        return modes | {"minimum": self.bottom_minimum(point)}

    def wet_side(self, point: LoadPoint) -> float:
        """The pressure on the part of a side or transom that is under water."""
        return max(self.bottom(point).values())

    def _shell(self, point: LoadPoint) -> Modes:
        """A member that crosses the waterline takes the two pressures, weighted by area."""
        modes, share = self.side(point), wet_share(point.member)
        if share > 0:
            dry = max(modes.values())
            point.shown["wet_share"] = share
            modes["weighted"] = dry + share * (self.wet_side(point) - dry)
        return modes

    def _bulwark(self, point: LoadPoint) -> Modes:
        return {"minimum": self.side(point)["minimum"]}


def is_light_sailing_craft(craft: Craft) -> bool:
    """Whether kSLS applies, so that GZ60 is needed."""
    if craft.kind != "sail" or craft.category in ("C", "D"):
        return False
    return (craft.mass_kg or 0) <= 5 * (craft.length_waterline_m or 0) ** 3


def wet_share(member: Member) -> float:
    """The share of a member that is under water.

    Where it is not known, a transom that may reach the water is taken to be all under it.
    """
    if member.wet_share is not None:
        return member.wet_share
    if member.zone != "transom":
        return float((member.height_m or 0) < 0)
    return float((member.height_m or 0) < member.longest_mm / 2000)


def bulkhead_pressure(member: Member) -> Pressure:
    """The pressure of the head two thirds down the member. A tank's overflow adds 2 m to it."""
    head = member.head_m
    if head is None:
        head = _head_m(member) + (2.0 if member.zone == "tank" else 0.0)
    return Pressure((7 if member.zone == "bulkhead" else 10) * head, "head", {"hB_m": head})


def _head_m(member: Member) -> float:
    top, foot, centre = member.top_height_m, member.foot_height_m, member.height_m
    upright_m = member.longest_mm / 1000
    if member.deck_height_m is None or centre is None:
        warn_of_default(
            f"{member.name} has no head_m, nor height_m and deck_height_m, so its longer side is "
            "taken to stand upright and to reach the top of the bulkhead."
        )
        return 2 / 3 * upright_m
    if top is not None and foot is not None:
        return max(member.deck_height_m - top, 0) + 2 / 3 * (top - foot)
    depth = max(member.deck_height_m - centre, 0.001)
    return depth + min(upright_m, 2 * depth) / 6
