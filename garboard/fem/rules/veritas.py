"""Bureau Veritas NR500 and NR561: aluminium sailing catamarans, as in Romic (2017)."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from garboard.core.checks import Check, UnconfirmedValue
from garboard.core.results import Table
from garboard.errors import MissingDataError, warn
from garboard.fem.catalogue import Catalogue
from garboard.fem.class_rules_spec import VeritasSpec
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.members import Member, Panel, Stiffener
from garboard.fem.rules.aluminium import AluminiumRule, rule_yield_mpa, with_thickness
from garboard.fem.rules.base import BULKHEADS, assumed, no_pressure
from garboard.fem.rules.cross_beams import RULE_GRAVITY_M_S2, CrossDeck, check_cross_beams
from garboard.fem.rules.outcome import PanelOutcome, Pressure, StiffenerOutcome

# Shares of the yield stress: in plating, in a stiffener, and in shear.
ALLOWED = {"sea": (0.75, 0.70, 0.45), "impact": (0.80, 0.75, 0.50), "test": (0.90, 0.90, 0.50)}
WAVE_DIVISORS = {4: 2.5, 3: 2.2, 2: 1.7, 1: 1.2}  # Xi, from aft
TUNNEL_IMPACTS_KPA = {5: 80, 6: 50, 7: 120}
END_DIVISORS = {"fixed": 12, "partly_fixed": 10, "simple": 8}
PATCH_M = 0.6  # the side of the square on which an impact acts
_AREA_LIMITS = ("area_4_end", "area_3_end", "area_2_end")


def impact_factor(area_m2: float, reference_m2: float, least: float) -> float:
    """The factor K2, by which a larger area takes less impact pressure."""
    size = (100 * area_m2 / reference_m2) ** 0.75
    return max(0.455 - 0.35 * (size - 1.7) / (size + 1.7), least)


def plate_thickness_mm(
    kpa: float, short_m: float, long_m: float, mpa: float, impact: bool
) -> float:
    """The thickness that plating needs under a sea pressure, or under an `impact`."""
    aspect_factor = min(1, math.sqrt(1.1 - 0.5 * (short_m / long_m) ** 2))
    patch = (1 + short_m) ** -0.5 if impact and long_m / PATCH_M > 1 + short_m else 1
    return 22.4 * patch * aspect_factor * short_m * math.sqrt(kpa / mpa)


def load_shares(spacing_m: float, span_m: float, impact: bool) -> tuple[float, float]:
    """The shares of an even load's moment and shear force that a stiffener takes."""
    if impact:
        span_m = max(span_m, PATCH_M)
        return 0.3 * (3 * span_m**2 - 0.36) / span_m**3, PATCH_M / span_m
    # The formula falls to nothing on a short, widely spaced member, which still bears a triangle.
    share = max(1 - spacing_m / (2 * span_m), span_m / (2 * spacing_m) if spacing_m > span_m else 0)
    return share, share


class Veritas(AluminiumRule):
    """Bureau Veritas's rules for an aluminium sailing catamaran."""

    title = "Bureau Veritas NR500 and NR561 (2017)"
    notes = (
        "Local scantlings of an aluminium sailing catamaran: the worse of sea pressure and of "
        "impact on the sides and wet deck. Frames are primary members, and take sea pressure only.",
        "Left out: bulkhead and tank pressures, minimum thicknesses, buckling, curvature, upper "
        "tiers, quartering-sea torque and rig loads other than the mast's. The bow-digging force "
        "is listed but not applied, as its sharing between the hulls is not known. Cross-beam "
        "loads are DNV's for twin hulls (2011). This is design guidance, not class approval.",
    )
    unconfirmed: ClassVar[Mapping[str, UnconfirmedValue]] = {
        "area_4_end": UnconfirmedValue(0.25, "end of area 4, as a share of LWL from aft"),
        "area_3_end": UnconfirmedValue(0.70, "end of area 3, as a share of LWL from aft"),
        "area_2_end": UnconfirmedValue(0.85, "end of area 2, as a share of LWL from aft"),
        "transverse_moment_divisor": UnconfirmedValue(4, "s in the transverse moment, D a BCB / s"),
        "pitch_moment_divisor": UnconfirmedValue(
            8, "divisor of the pitch-connecting moment, D a L"
        ),
    }

    @cached_property
    def options(self) -> VeritasSpec:
        """The keys of [structure.bureau_veritas]."""
        return self.spec.bureau_veritas or VeritasSpec.model_validate({})

    @cached_property
    def loads(self) -> dict[str, float]:
        """The wave height and the hull figures that the pressures are built from."""
        craft, options = self.craft, self.options
        waterline, draft = craft.need("length_waterline_m"), craft.need("draft_m")
        length = (waterline + craft.need("length_hull_m")) / 2
        beam, spacing = craft.demihull_beam_m, craft.hull_spacing_m
        if not (beam and spacing and spacing > beam):
            raise MissingDataError(
                "Bureau Veritas's pressures are given here for catamarans. Give a twin hull, or "
                "add demihull_beam_m and a greater hull_spacing_m to [particulars]."
            )
        half_tonnes = craft.need("mass_kg") / 2000
        return {
            "navigation_factor": options.navigation_factor,
            "wave_length_m": length,
            "Cw_m": 0.065 * length + 1.5 if length < 18 else 10 * math.log10(length) - 10,
            "hull_gap_m": spacing - beam,
            "CB": half_tonnes / (1.025 * waterline * beam * draft),
            "Sr_m2": 0.7 * half_tonnes / draft,
        }

    def craft_factors(self) -> Mapping[str, Any]:
        """The loads, if some member took its pressure from them."""
        return self.loads if "loads" in vars(self) else {}

    def design_stresses(self, material: Material) -> Strengths | None:
        """What plating is allowed under sea pressure. Impact is allowed a little more."""
        normal, _, shear = (share * rule_yield_mpa(material) for share in ALLOWED["sea"])
        return Strengths.even(normal, shear) if material.family == "aluminium" else None

    def _outside_scope(self) -> list[str]:
        if self.craft.kind == "motor" or self.craft.hulls not in (None, 2):
            return ["only its part for sailing catamarans is given here, with no bottom slamming"]
        return []

    def global_strength(self, catalogue: Catalogue) -> tuple[list[Table], list[Check]]:
        """The loads between the hulls, and the checks of the cross beams."""
        if "loads" not in vars(self) and not self.options.cross_beams:
            return [], []
        deck = CrossDeck(
            self.craft.need("mass_kg") / 1000,
            self.craft.need("length_waterline_m"),
            self.loads["hull_gap_m"],
            self.craft.need("hull_spacing_m"),
        )
        tables, checks = check_cross_beams(deck, self.options, self.values, catalogue, self.title)
        return tables, [check.with_pass_withheld(self.out_of_scope) for check in checks]

    def _pressure(self, member: Member, sandwich: bool) -> Pressure:
        if member.zone in BULKHEADS:
            return no_pressure(member, self.title)
        length = self.craft.need("length_waterline_m")
        x_m = assumed(member.x_m, length, "A member's x_m", "the bow, the worst")
        area = 4 - sum(x_m / length > self.values[key] for key in _AREA_LIMITS)
        shown: dict[str, Any] = {"area": area}
        is_shell = member.zone in ("bottom", "side", "transom", "wet_deck", "bulwark")
        sea = self._shell_kpa(member, area, shown) if is_shell else self._upper_kpa(member, area)
        impact = self._impact_kpa(member, x_m, area, shown)
        shown |= {"sea_kpa": sea, "impact_kpa": impact or None}
        mode, kpa = ("impact", impact) if impact > sea else ("sea", sea)
        return Pressure(kpa, mode, shown, self.values.notes(*_AREA_LIMITS))

    def _least_kpa(self, area: int, tier: float = 1.0) -> float:
        """The least deck pressure, Pdmin."""
        length = self.craft.need("length_waterline_m")
        factor = self.options.navigation_factor * tier * max(0.42, length / 120)
        return max(19.6 * factor, 7) if area <= 2 else max(17.6 * factor, 5)

    def _sea_kpa(self, height_m: float, area: int, rise_m: float = 0.0) -> float:
        """Before the minimum, at a height above the waterline."""
        crest = self.loads["Cw_m"] / WAVE_DIVISORS[area] + rise_m
        return RULE_GRAVITY_M_S2 * self.options.navigation_factor * (crest - height_m)

    def _shell_kpa(self, member: Member, area: int, shown: dict[str, Any]) -> float:
        """Plating takes the pressure at its foot, and an upright frame a mean of its two ends."""
        loads, draft, rise = self.loads, self.craft.need("draft_m"), 0.0
        if _in_tunnel(member):
            crest = draft + loads["Cw_m"] / WAVE_DIVISORS[area]
            rise = shown["h2_m"] = (
                self.craft.need("demihull_beam_m") * crest * loads["CB"] / loads["hull_gap_m"]
            )
        foot, top = _extent(member, draft)
        low, high = (max(self._sea_kpa(z, area, rise), self._least_kpa(area)) for z in (foot, top))
        if isinstance(member, Stiffener) and member.transverse:
            shown["shear_pressure_kpa"] = 0.7 * low + 0.3 * high
            return 0.6 * low + 0.4 * high
        return low

    def _upper_kpa(self, member: Member, area: int) -> float:
        """On a deck, a roof, or a wall of the lowest tier."""
        height = assumed(member.height_m, 0, "A member's height_m", "0, the worst")
        if member.zone in ("deck", "superstructure_top"):
            tier = 1.0 if member.zone == "deck" else 0.75
            draft = self.craft.need("draft_m")
            over = self._sea_kpa(-draft, area) - RULE_GRAVITY_M_S2 * (height + draft)
            return max(tier * over, self._least_kpa(area, tier))
        length, wave = self.craft.need("length_waterline_m"), self.loads["wave_length_m"]
        exposure, least = {
            "superstructure_front": (2 + length / 120, 21 if area <= 2 else 15),
            "superstructure_aft": (0.5 + length / 1000, 10 if area == 4 else 7),
        }.get(member.zone, (0.5 + length / 150, 10))
        reach = (1.5 if area <= 2 else 1) * (-2 * wave**2 / 8000 + 0.1 * wave - 1)
        return max(3.5 * exposure * self.options.navigation_factor * (reach - height), least)

    def _impact_kpa(self, member: Member, x_m: float, area: int, shown: dict[str, Any]) -> float:
        is_frame = isinstance(member, Stiffener) and member.is_primary
        if is_frame or member.zone not in ("side", "transom", "wet_deck"):
            return 0.0
        if _in_tunnel(member):
            limits = self.options.impact_limits_x_m
            if limits is None:
                warn(
                    "structure.bureau_veritas.impact_limits_x_m is not given, so the whole wet "
                    "deck and the inner sides take the impact of area 7, the worst."
                )
            number = shown["impact_area"] = 5 + sum(x_m > x for x in limits) if limits else 7
            base = TUNNEL_IMPACTS_KPA[number]
        else:
            base = 80 if area <= 2 and _extent(member, 0)[0] < 1 else 50
        area_m2, least = member.loaded_area_m2, 0.45
        if isinstance(member, Panel):
            area_m2, least = min(area_m2, 3e-6 * member.width_mm**2), 0.5
        k_2 = shown["K2"] = impact_factor(area_m2, self.loads["Sr_m2"], least)
        return base * self.options.navigation_factor * k_2

    def _plate(self, found: PanelOutcome, kpa: float) -> PanelOutcome:
        spans = found.member.width_mm / 1000, found.member.length_mm / 1000
        strength, needs = rule_yield_mpa(found.laminate.main_material), {}
        for load, pressure in _cases(found.member, found.pressure).items():
            design = ALLOWED[load][0] * strength
            needs[load] = plate_thickness_mm(pressure, *spans, design, load == "impact"), design
        shown = {f"{load}_thickness_mm": need[0] for load, need in needs.items()}
        return with_thickness(replace(found, factors=shown), *max(needs.values()))

    def _needs(self, found: StiffenerOutcome, kpa: float, alloy: Material) -> StiffenerOutcome:
        member, strength = found.member, rule_yield_mpa(alloy)
        spacing, span = member.spacing_mm / 1000, member.span_mm / 1000
        ends, relief = member.ends or "fixed", 1.0
        if member.is_primary and not member.pressure_kpa:
            reliefs = {"deck": max(0.8, 1 - 0.05 * span), "superstructure_top": 0.8}
            relief = reliefs.get(member.zone, 1.0)
        moduli, areas = [], []
        shown: dict[str, float] = {}
        for load, pressure in _cases(member, found.pressure).items():
            by_moment, by_shear = load_shares(spacing, span, load == "impact")
            moment = 1000 * relief * by_moment * pressure * spacing * span**2 / END_DIVISORS[ends]
            if load == "sea":
                pressure = found.pressure.factors.get("shear_pressure_kpa", pressure)
            force = 500 * relief * by_shear * pressure * spacing * span
            moduli.append((moment / (ALLOWED[load][1] * strength), moment))
            areas.append((force / (100 * ALLOWED[load][2] * strength), force))
            shown |= {f"{load}_modulus_cm3": moduli[-1][0], f"{load}_area_cm2": areas[-1][0]}
        return replace(
            found,
            required_modulus_cm3=max(moduli)[0],
            moment_nm=max(moduli)[1],
            required_web_area_cm2=max(areas)[0],
            shear_n=max(areas)[1],
            factors={"ends": ends, "span_relief": relief, **shown},
        )

    def _attached_mm(self, found: StiffenerOutcome) -> float:
        member = found.member
        return min(member.spacing_mm, 0.2 * member.span_mm if member.is_primary else math.inf)


def _in_tunnel(member: Member) -> bool:
    return member.zone == "wet_deck" or (member.inner and member.zone == "side")


def _extent(member: Member, draft_m: float) -> tuple[float, float]:
    """The heights of its foot and top. A typed side's width, or frame's span, stands upright."""
    if member.foot_height_m is not None and member.top_height_m is not None:
        return member.foot_height_m, member.top_height_m
    if member.zone == "bottom":
        return -draft_m, -draft_m
    centre = assumed(member.height_m, -draft_m, "A member's height_m", "the keel's, the worst")
    upright = member.width_mm if isinstance(member, Panel) else 0.0
    if isinstance(member, Stiffener) and member.transverse:
        upright = member.span_mm
    half = 0.0 if member.zone == "wet_deck" else upright / 2000
    return centre - half, centre + half


def _cases(member: Member, pressure: Pressure) -> dict[str, float]:
    """Each load that acts. A typed pressure is a sea pressure, or on a bulkhead a test head."""
    if member.pressure_kpa:
        return {"test" if member.zone in BULKHEADS else "sea": member.pressure_kpa}
    return {load: kpa for load in ("sea", "impact") if (kpa := pressure.factors[f"{load}_kpa"])}
