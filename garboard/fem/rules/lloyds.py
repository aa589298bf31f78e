"""Lloyd's Register, Special Service Craft: aluminium, planing mode, as in Chrysaidos (2011)."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from garboard.core.checks import UnconfirmedValue
from garboard.core.units import GRAVITY_M_S2, KNOT_M_S, SEA_WATER_KG_M3
from garboard.errors import MissingDataError
from garboard.fem.class_rules_spec import LloydsSpec
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.members import Member
from garboard.fem.rules.aluminium import (
    AluminiumRule,
    least_size,
    rule_yield_mpa,
    with_thickness,
)
from garboard.fem.rules.base import assumed, no_pressure
from garboard.fem.rules.beam import Beam
from garboard.fem.rules.craft import clamp
from garboard.fem.rules.outcome import Criterion, PanelOutcome, Pressure, StiffenerOutcome

# Coefficients of the section modulus and of the inertia.
END_FIXITY = {
    "fixed": (1 / 12, 1 / 384),
    "partly_fixed": (1 / 10, 1 / 288),
    "simple": (1 / 8, 5 / 384),
}
# Minimum thickness: the factor on the root of the rule length, the constant, and the floor, in mm.
MINIMA = {
    "bottom": (0.7, 1.0, 4.0),
    "floor": (0.8, 1.1, 4.0),
    "bulkhead": (0.43, 1.2, 3.0),
    **dict.fromkeys(("side", "transom", "deck", "tank", "collision_bulkhead"), (0.5, 1.4, 3.5)),
}
# Span over deflection, for secondary and primary members.
DEFLECTION_RATIOS = {
    **dict.fromkeys(("bottom", "side", "transom"), (475, 625)),
    **dict.fromkeys(("deck", "tank"), (625, 775)),
}
BOTTOM_REACH_M = 0.15  # above the waterline
PLATING_SHARE, BOTTOM_PLATING_SHARE = 0.75, 0.85  # the design stress, over the yield stress
RULE_LENGTH_SHARE = 0.97  # of the waterline


def plate_thickness_mm(kpa: float, spacing_mm: float, length_mm: float, design_mpa: float) -> float:
    """The thickness that plating needs under a pressure."""
    aspect = min(length_mm / spacing_mm, 2)
    return 0.0224 * spacing_mm * aspect * (1 - aspect / 4) * math.sqrt(kpa / design_mpa)


class Lloyds(AluminiumRule):
    """Lloyd's Register's rules for an aluminium monohull in the planing mode."""

    title = "Lloyd's Register Special Service Craft (2011)"
    notes = (
        "Local scantlings of an aluminium monohull under planing impact. Frames are primary "
        "members with fixed ends, and longitudinals are secondary with partly fixed ends, unless "
        "typed otherwise. The impact is taken as undiminished forward of amidships.",
        "Left out: hydrostatic, wave and forebody-impact pressures, which govern at low speed and "
        "may at the bow; bulkhead, tank, inner-bottom and deckhouse pressures; hull-girder "
        "strength; buckling; curvature; engine girders; chine plates; and later editions. The "
        "keel's needs are listed but not checked. This is design guidance, not class approval.",
    )
    unconfirmed: ClassVar[Mapping[str, UnconfirmedValue]] = {
        "side_fall": UnconfirmedValue(0.7, "share of the bottom pressure lost from chine to deck"),
        "deck_factor": UnconfirmedValue(1.0, "multiplier on the unconfirmed deck pressure"),
        "web_slenderness": UnconfirmedValue(50, "greatest depth of a web over its thickness"),
    }

    @property
    def service(self) -> LloydsSpec:
        """The sea state and service factors of [structure.lloyds]."""
        assert self.spec.lloyds, "the spec requires it for this rule"
        return self.spec.lloyds

    @property
    def speed_kn(self) -> float | None:
        """The speed in that sea state."""
        return self.service.speed_kn or self.craft.speed_kn

    @cached_property
    def loads(self) -> dict[str, float]:
        """The design acceleration and impact pressure, with the figures behind them."""
        craft, service, speed = self.craft, self.service, self.speed_kn
        if speed is None:
            raise MissingDataError("Lloyd's pressures need the speed. Add speed_kn.")
        length, beam = craft.need("length_waterline_m"), craft.need("beam_waterline_m")
        chine, tonnes = craft.need("chine_beam_m"), craft.need("mass_kg") / 1000
        deadrise = min(
            assumed(craft.deadrise_deg, 0, "particulars.deadrise_deg", "0, the worst"), 30
        )
        taylor, slimness = speed / length**0.5, length * chine**3 / (beam * tonnes)
        sea = service.wave_height_m / beam + 0.084
        acceleration = service.acceleration_g or (
            1.5e-3 * service.running_trim_deg * slimness * sea * (5 - 0.1 * deadrise) * taylor**2
        )
        girth = service.support_girth_m or chine / math.cos(math.radians(deadrise))
        return {
            "design_speed_kn": speed,
            "taylor_quotient": taylor,
            "froude_number": speed * KNOT_M_S / math.sqrt(GRAVITY_M_S2 * length),
            "high_speed_from_kn": 7.19 * (1000 * tonnes / SEA_WATER_KG_M3) ** (1 / 6),
            "L1": slimness,
            "design_acceleration_g": acceleration,
            "support_girth_m": girth,
            "Hf Sf Gf": service.hull_factor
            * service.service_type_factor
            * service.service_area_factor,
            "impact_kpa": 54 * tonnes * (1 + acceleration) / (length * girth),
        }

    def craft_factors(self) -> Mapping[str, Any]:
        """The loads, and the keel's required scantlings."""
        if "loads" not in vars(self):
            return {}
        length = RULE_LENGTH_SHARE * self.craft.need("length_waterline_m")
        return self.loads | {
            "rule_length_m": length,
            "keel_plate_breadth_mm": 7 * length + 340,
            "keel_plate_thickness_mm": 1.85 * length**0.45,
            "bar_keel_area_cm2": 1.85 * length + 2,
            "bar_keel_thickness_mm": 0.7 * length + 8.25,
        }

    def design_stresses(self, material: Material) -> Strengths | None:
        """What plating is allowed. The bottom's, which is slammed, is allowed a little more."""
        stress = PLATING_SHARE * rule_yield_mpa(material)
        return Strengths.even(stress, stress / 3**0.5) if material.family == "aluminium" else None

    def _outside_scope(self) -> list[str]:
        craft, reasons = self.craft, []
        if craft.kind == "sail" or (craft.hulls or 1) > 1:
            reasons += ["only its part for motor monohulls is given here"]
        length, speed = craft.length_waterline_m, self.speed_kn
        if length and speed and speed < 3 * length**0.5:
            reasons += [
                f"only its planing mode is given here, and at {speed:g} kn this boat is below "
                f"3 √LWL = {3 * length**0.5:.1f} kn"
            ]
        return reasons

    @cached_property
    def freeboard_m(self) -> float:
        """The depth less the draught."""
        depth = self.service.depth_m or self.craft.depth_m
        if depth is None or depth <= self.craft.need("draft_m"):
            raise MissingDataError(
                "Lloyd's side and deck pressures need a depth greater than the draught. Add "
                "structure.lloyds.depth_m, or give each such member deck_height_m."
            )
        return depth - self.craft.need("draft_m")

    def _pressure(self, member: Member, sandwich: bool) -> Pressure:
        if member.zone not in ("bottom", "side", "transom", "deck"):
            return no_pressure(member, self.title)
        loads, length = self.loads, self.craft.need("length_waterline_m")
        if member.zone == "deck":
            return self._deck_pressure(member, length)
        x_m = assumed(member.x_m, length, "A member's x_m", "the bow, the worst")
        along = clamp(0.5 + x_m / length, 0.5, 1)
        bottom = loads["Hf Sf Gf"] * self.service.craft_factor * along * loads["impact_kpa"]
        shown = {"Φ": along, "bottom_kpa": bottom}
        if _is_bottom(member):
            return Pressure(bottom, "impact", shown)
        chine = assumed(member.chine_height_m, 0, "A side's chine_height_m", "the waterline")
        height = assumed(member.height_m, chine, "A member's height_m", "the chine's, the worst")
        reach = max((member.deck_height_m or self.freeboard_m) - chine, 1e-6)
        share = 1 - min(self.values["side_fall"], 0.99) * clamp((height - chine) / reach, 0, 1)
        unconfirmed = self.values.notes("side_fall")
        return Pressure(share * bottom, "impact", shown | {"side_share": share}, unconfirmed)

    def _deck_pressure(self, member: Member, length_m: float) -> Pressure:
        known = self.service.depth_m or self.craft.depth_m
        own = None if known else member.deck_height_m or member.height_m
        freeboard = own if own and own > 0 else self.freeboard_m
        inertia = (5 + 0.01 * length_m) * (1 + 0.5 * self.loads["design_acceleration_g"])
        kpa = self.loads["Hf Sf Gf"] * (inertia + (0.7 + 0.08 * length_m) / freeboard)
        unconfirmed = self.values.notes("deck_factor")
        return Pressure(
            self.values["deck_factor"] * kpa, "deck", {"freeboard_m": freeboard}, unconfirmed
        )

    def _minimum(
        self, name: str, part: str, thickness_mm: float, alloy: Material
    ) -> list[Criterion]:
        if part not in MINIMA:
            return []
        if self.craft.length_waterline_m is None:
            return [Criterion(name, None, None, note="It needs particulars.length_waterline_m.")]
        by_length, constant, floor = MINIMA[part]
        k_m = 385 / (rule_yield_mpa(alloy) + alloy.strengths.tension_1)
        length = RULE_LENGTH_SHARE * self.craft.length_waterline_m
        least = k_m**0.5 * (by_length * length**0.5 + constant)
        least = self.service.minimum_thickness_factor * max(least, floor)
        return [least_size(name, least, thickness_mm, "mm", "minima")]

    def _plate(self, found: PanelOutcome, kpa: float) -> PanelOutcome:
        panel, alloy = found.member, found.laminate.main_material
        share = BOTTOM_PLATING_SHARE if panel.zone == "bottom" else PLATING_SHARE
        design = share * rule_yield_mpa(alloy)
        part = "bottom" if _is_bottom(panel) else panel.zone
        least = self._minimum("minimum thickness", part, found.laminate.thickness_mm, alloy)
        shown = {"AR": panel.length_mm / panel.width_mm, "fσ": share}
        found = replace(found, criteria=tuple(least), factors=shown)
        needed = plate_thickness_mm(kpa, panel.width_mm, panel.length_mm, design)
        return with_thickness(found, needed, design)

    def _needs(self, found: StiffenerOutcome, kpa: float, alloy: Material) -> StiffenerOutcome:
        member, primary = found.member, found.member.is_primary
        # A typed pressure is the one on the stiffener itself.
        relief = 1.0 if member.pressure_kpa else 0.5 if primary else 0.8
        share = 0.75 if member.zone == "bottom" and not primary else 0.65
        ends = member.ends or ("fixed" if primary else "partly_fixed")
        by_moment, by_inertia = END_FIXITY[ends]
        ratio = DEFLECTION_RATIOS.get(member.zone, (400, 475))[primary]
        span_m, stress = member.span_mm / 1000, share * rule_yield_mpa(alloy)
        load_n = relief * kpa * member.spacing_mm * span_m
        inertia = 100 * by_inertia * ratio * load_n * span_m**2 / alloy.e1_mpa
        return replace(
            found,
            moment_nm=by_moment * load_n * span_m,
            shear_n=load_n / 2,
            required_modulus_cm3=by_moment * load_n * span_m / stress,
            required_web_area_cm2=load_n / 2 / (100 * stress / 3**0.5),
            factors={
                "δf": relief,
                "ends": ends,
                "fσ": share,
                "fδ": ratio,
                "required_I_cm4": inertia,
            },
        )

    def _attached_mm(self, found: StiffenerOutcome) -> float:
        return found.member.spacing_mm

    def _more_beam_criteria(self, found: StiffenerOutcome, beam: Beam) -> list[Criterion]:
        section, web = beam.section, beam.section.web
        least = max(section.height_mm / self.values["web_slenderness"], 3)
        thickness = least_size("web thickness", least, web.thickness_mm, "mm", "stiffeners")
        is_floor = found.member.zone == "bottom" and found.member.is_primary
        part = "floor" if is_floor else ""
        return [
            least_size(
                "inertia", found.factors["required_I_cm4"], beam.inertia_cm4, "cm⁴", "stiffeners"
            ),
            thickness._replace(unconfirmed=self.values.notes("web_slenderness")),
            *self._minimum("minimum web thickness", part, web.thickness_mm, web.main_material),
        ]


def _is_bottom(member: Member) -> bool:
    """The bottom's scantlings reach the chine or 150 mm above the water, whichever is higher."""
    foot = member.height_m if member.foot_height_m is None else member.foot_height_m
    is_low = member.zone in ("side", "transom") and foot is not None and foot < BOTTOM_REACH_M
    return member.zone == "bottom" or is_low
