"""The design pressures of ISO 12215-5:2019, and all that edition's unconfirmed values."""

from garboard.core.checks import UnconfirmedValue
from garboard.fem.rules.base import assumed
from garboard.fem.rules.craft import clamp
from garboard.fem.rules.iso import factors
from garboard.fem.rules.iso.pressures import LoadPoint, Modes, Pressures

UNCONFIRMED = {
    "category_factor_c": UnconfirmedValue(0.6, "kDC of category C"),
    "category_factor_d": UnconfirmedValue(0.4, "kDC of category D"),
    "deck_base_factor": UnconfirmedValue(
        0.31, "factor on mass^0.33 in a motor deck's base pressure"
    ),
    "side_factor": UnconfirmedValue(
        0.8, "least share c of the bottom's base pressure on a motor side"
    ),
    "planing_side_factor": UnconfirmedValue(0.25, "share of the planing base pressure on a side"),
    "superstructure_factor": UnconfirmedValue(1.0, "multiplier on kSUP, which is partly from 2008"),
    "wrinkling_coefficient": UnconfirmedValue(0.3, "wrinkling coefficient"),
    "least_core_shear_mpa": UnconfirmedValue(0.532, "least design shear stress of a core, in MPa"),
    "core_compression_share": UnconfirmedValue(0.8, "share of the pressure that a core must bear"),
    "plating_width_constant": UnconfirmedValue(2.478, "constant in the effective plating's width"),
    # One program prints capacities up to 6.8 % below F Q / (EI t), for a reason that was not found.
    "web_shear_factor": UnconfirmedValue(0.93, "multiplier on a fibre web's shear capacity"),
    "slenderness_factor": UnconfirmedValue(
        1.0, "multiplier on 2008's slenderness limits, which stand in"
    ),
}


class Pressures2019(Pressures):
    """The design pressures of ISO 12215-5:2019, in kPa."""

    longest_aspect = 4.0

    def category_factor(self) -> float:
        """The design category factor kDC. That of C and D is at second hand, so may be typed."""
        key = f"category_factor_{self.category.lower()}"
        if key not in UNCONFIRMED:
            return super().category_factor()
        return self.values[key]

    def dynamic_factor(self, from_shape: float, from_speed: float) -> float:
        """The design vertical acceleration kDYN, in g."""
        return min(from_shape, clamp(from_speed, 3, 6))

    def length_factor(self, position: float, acceleration: float) -> float:
        """The longitudinal pressure distribution factor kL, before its limit of 1."""
        return (1.667 - 0.222 * acceleration) * position + 0.133 * acceleration

    def motor_deck_base(self) -> float:
        """A motor craft's base deck pressure."""
        return self.values["deck_base_factor"] * self.mass_term + 12

    def _under_sail(self) -> None:
        super()._under_sail()
        if self.k_sls > 1:
            self.acceleration = max(3, self._acceleration(self.craft.need("beam_waterline_m")))
            self.unconfirmed += ["kDYN of a sailing craft whose kSLS is above 1"]

    def _plating_minimum(self, point: LoadPoint) -> float:
        """The least pressure on bottom plating."""
        guess = self.length_m / 10
        draft = assumed(self.craft.draft_m, guess, "particulars.draft_m", f"{guess:.2f} m")
        by_size = (0.45 * self.mass_term + 0.9 * self.length_m * self.k_dc) * point.k_l
        if self.sails:
            by_size = 0.3 * self.mass_term + 0.66 * self.length_m * self.k_dc
        return max(by_size, 10 * draft, 7)

    def bottom_minimum(self, point: LoadPoint) -> float:
        """The least pressure on a bottom panel or stiffener."""
        return max(_relief(point) * self._plating_minimum(point), 7)

    def _deck_height_m(self, point: LoadPoint) -> float:
        height = factors.theoretical_deck_height_m(self.length_m, point.position)
        point.shown["ZSDT_m"] = height
        return height

    def _topsides(self, point: LoadPoint, height_m: float) -> float:
        """The pressure at a height. It falls from the waterline as far as the theoretical deck."""
        rise = point.shown["ZQ / ZSDT"] = clamp(height_m / self._deck_height_m(point), 0, 1)
        base = self.bottom_base
        if not self.sails:
            # The only worked boat has kDC = 0.8, so c may be that constant or kDC itself.
            typed = not self.values.notes("side_factor")
            base *= max(self.values["side_factor"], 0 if typed else self.k_dc)
            point.unconfirmed += self.values.notes("deck_base_factor")
            point.unconfirmed += self.values.notes("side_factor") if rise < 1 else ()
        return (base - (base - self.deck_base) * rise) * self.reduction(point)

    def side(self, point: LoadPoint) -> Modes:
        """The side's pressures."""
        modes = {self.slow_mode: self._topsides(point, point.height_m)}
        if self.sails:
            bottom = self._plating_minimum(point)
            least = bottom - (bottom - 5) * point.shown["ZQ / ZSDT"]
            return modes | {"minimum": max(_relief(point) * least, 5)}
        if self.planes:
            modes["planing"] = self._planing_side(point)
        return modes | {"minimum": _relief(point) * 0.9 * self.length_m * self.k_dc}

    def _planing_side(self, point: LoadPoint) -> float:
        chine = assumed(point.member.chine_height_m, 0, "A side's chine_height_m", "the waterline")
        above, reach = point.height_m - chine, self._deck_height_m(point) - chine
        rise = clamp(above / reach, 0, 1) if reach > 0 else float(above > 0)
        base = self.values["planing_side_factor"] * self.planing_base
        point.unconfirmed += self.values.notes("planing_side_factor")
        return (base - (base - self.deck_base) * rise) * self.reduction(point, planing=True)

    def wet_side(self, point: LoadPoint) -> float:
        """The pressure on the part of a side or transom that is under water.

        A planing hull's bottom ends at the chine, so the side above it takes no slam.
        """
        point.unconfirmed += ["the pressure on a side or transom that crosses the waterline"]
        modes = self.bottom(point)
        if point.member.zone == "side" and self.planes and point.member.chine_height_m is not None:
            del modes["planing"]
        return max(modes.values())

    def deck(self, point: LoadPoint) -> Modes:
        """The deck's pressures."""
        return {
            self.slow_mode: self._topsides(point, point.height_m),
            "minimum": _deck_minimum(point),
        }

    def superstructure(self, point: LoadPoint) -> Modes:
        """A superstructure's pressures: those at the deck under it, times kSUP."""
        member, theoretical = point.member, self._deck_height_m(point)
        deck = assumed(member.deck_height_m, 0, "A superstructure's deck_height_m", "0, the worst")
        above = 0.0 if member.deck_height_m is None else point.height_m - min(deck, theoretical)
        k_sup = factors.superstructure_factor_2008(member, above and point.height_m - deck)
        if fall := {"superstructure_side": 0.4, "superstructure_front": 0.3}.get(member.zone):
            k_sup = max(k_sup, 1 - fall * above / theoretical)
        k_sup = point.shown["kSUP"] = k_sup * self.values["superstructure_factor"]
        point.unconfirmed += self.values.notes("superstructure_factor")
        return {
            self.slow_mode: k_sup * self._topsides(point, deck),
            "minimum": _deck_minimum(point),
        }


def _relief(point: LoadPoint) -> float:
    return 1.0 if point.is_plating else 0.85


def _deck_minimum(point: LoadPoint) -> float:
    return 5.0 if point.member.walking else 3.5
