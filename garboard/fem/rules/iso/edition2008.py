"""ISO 12215-5:2008, without its amendment of 2014."""

from collections.abc import Iterator
from dataclasses import replace

from garboard.errors import warn
from garboard.fem.materials.annex_c_2008 import mixed_glass_flexural_mpa
from garboard.fem.materials.laminate import Laminate, Section
from garboard.fem.materials.material import Material
from garboard.fem.members import Panel, Stiffener
from garboard.fem.rules.base import BULKHEADS, assumed
from garboard.fem.rules.beam import Beam
from garboard.fem.rules.craft import clamp
from garboard.fem.rules.iso import factors, minima, plating, stiffeners
from garboard.fem.rules.iso.common import LEFT_OUT, Iso12215
from garboard.fem.rules.iso.pressures import LoadPoint, Modes, Pressures
from garboard.fem.rules.outcome import (
    Criterion,
    Outcome,
    PanelOutcome,
    StiffenerOutcome,
    rounded_up,
)
from garboard.fem.rules.plate import ASPECTS, K2B, EdgeLoads, look_up, strips_of

_K3 = (0.014, 0.016, 0.019, 0.021, 0.023, 0.024, 0.025, 0.027, 0.028, 0.028)
_KSHC = (0.339, 0.360, 0.378, 0.395, 0.410, 0.424, 0.435, 0.453, 0.463, 0.493, 0.500)
_ORTHOTROPIC_KSHC = 0.465  # the least, where the skins differ between the directions (10.5.4)
_BULKHEAD_CORE_OVER_SKIN = 5  # 11.8.2.1
_CLAUSES = {"plating": "10", "minima": "10", "sandwich": "10.5", "stiffeners": "11"}
_PLATING_THICKNESSES = {"steel": 80, "aluminium": 60, "wood": 15}


class Pressures2008(Pressures):
    """The design pressures of ISO 12215-5:2008, in kPa."""

    longest_aspect = 2.5

    def dynamic_factor(self, from_shape: float, from_speed: float) -> float:
        """The dynamic load factor nCG, in g."""
        return from_shape if from_shape <= 3 else min(from_shape, from_speed, 7)

    def length_factor(self, position: float, acceleration: float) -> float:
        """The longitudinal pressure distribution factor kL, before its limit of 1."""
        return (1 - 0.167 * acceleration) * position / 0.6 + 0.167 * acceleration

    def motor_deck_base(self) -> float:
        """A motor craft's base deck pressure."""
        return 0.35 * self.length_m + 14.6

    def least_area_factor(self, point: LoadPoint) -> float:
        """The floor on kAR, which is higher for a sandwich shell."""
        zone = point.member.zone
        if not point.sandwich or not point.is_plating or zone not in ("bottom", "side", "transom"):
            return 0.25
        rises = self.category == "A" and (self.sails or zone == "bottom")
        return 0.4 + rises * 0.1 * clamp((point.position - 0.4) / 0.2, 0, 1)

    def ceiling(self, point: LoadPoint) -> float | None:
        """The greatest pressure on a member larger than 30 % of the bottom, deck or side."""
        member, craft = point.member, self.craft
        across = craft.depth_m if member.zone == "side" else craft.beam_waterline_m
        share = {"bottom": 0.45, "side": 0.3, "deck": 0.0}.get(member.zone)
        if across is None or share is None:
            return None
        is_large = member.loaded_area_m2 > 0.3 * self.length_m * across
        return max(share * self.mass_term, 5) if is_large else None

    def bottom_minimum(self, point: LoadPoint) -> float:
        """The least pressure on the bottom."""
        by_mass, by_length = (0.35, 1.4) if self.sails else (0.45, 0.9)
        return by_mass * self.mass_term + by_length * self.length_m * self.k_dc

    def side(self, point: LoadPoint) -> Modes:
        """The side's pressures, which fall from the bottom's at the waterline to the deck's."""
        top = assumed(point.member.deck_height_m, 1e9, "A side's deck_height_m", "very high")
        k_z = point.shown["kZ"] = clamp(1 - point.height_m / max(top, 1e-6), 0, 1)
        bases = {self.slow_mode: self.bottom_base}
        if self.planing_base:
            bases["planing"] = 0.25 * self.planing_base
            if self.category in ("C", "D"):  # the side takes the mode that governs the bottom
                bottom = self.bottom(point)
                del bases[min(bases, key=lambda mode: bottom[mode])]
        modes = {
            mode: (self.deck_base + k_z * (base - self.deck_base))
            * self.reduction(point, mode == "planing")
            for mode, base in bases.items()
        }
        by_length = self.length_m * self.k_dc
        return modes | {"minimum": max(1.4 * by_length, 5) if self.sails else 0.9 * by_length}

    def deck(self, point: LoadPoint) -> Modes:
        """The deck's pressures."""
        return {**self._on_deck(point, point.k_l), "minimum": 5.0}

    def _on_deck(self, point: LoadPoint, factor: float) -> Modes:
        """The deck's base pressure times kAR, kDC and a factor. When planing, kR is 1 (7.5.1)."""
        modes = (self.slow_mode, "planing") if self.planes else (self.slow_mode,)
        base = self.deck_base * self.k_dc * factor
        return {mode: base * self.area_factor(point, mode == "planing") for mode in modes}

    def superstructure(self, point: LoadPoint) -> Modes:
        """A superstructure's pressures: the deck's, times kSUP."""
        member = point.member
        deck = member.deck_height_m
        above = 0.0 if deck is None or member.height_m is None else member.height_m - deck
        k_sup = point.shown["kSUP"] = factors.superstructure_factor_2008(member, above)
        modes = self._on_deck(point, k_sup)
        return modes | {"minimum": 5.0} if member.walking else modes


def orthotropic_moments(
    kpa: float, width_mm: float, length_mm: float, ei_ratio: float
) -> tuple[float, float]:
    """A flat panel's edge moments across its width and along its length, in N·mm/mm (Annex H).

    `ei_ratio` is the bending stiffness across the width over that along the length.
    """
    aspect = length_mm / width_mm * ei_ratio**0.25
    if aspect < 1:  # the formulas do not hold, but do for the panel turned round
        along, across = _moments(kpa, length_mm, 1 / aspect, 1 / ei_ratio)
        return across, along
    return _moments(kpa, width_mm, aspect, ei_ratio)


def _moments(kpa: float, span_mm: float, aspect: float, ei_ratio: float) -> tuple[float, float]:
    load = kpa * span_mm**2 / 1000
    return (
        load * 0.0833 / (1 + 0.623 / aspect**6),
        load * 0.057 * aspect**-0.1 / ei_ratio**0.5 / (1 + 0.111 / aspect**7),
    )


class Iso2008(Iso12215):
    """ISO 12215-5:2008."""

    title = "ISO 12215-5:2008"
    notes = (
        "Panels are clamped at their edges and stiffeners fixed at their ends. A balanced single "
        "skin, mat with roving, planking and veneers are each checked by their flexural strength, "
        "and any other laminate ply by ply. Fabrics "
        'lose 20 % unless quality = "tested"; typed plies are taken as given.',
        LEFT_OUT,
    )
    least_length_m = 2.5
    # The example of Table H.4 holds a crown of mat to its tensile strength, which is the less.
    bends_either_way = True
    pressure_type = Pressures2008

    def cite(self, outcome: Outcome, criterion: Criterion) -> str:
        """The clause, as closely as the notes taken from the standard give it."""
        part, member, laminate = criterion.clause, outcome.member, outcome.laminate
        if criterion.name.endswith("slenderness"):
            return "11.7.2, Table 20"
        if part == "minima" and member.zone in BULKHEADS:
            return "11.8.2.1"
        if part == "minima" and not laminate.cores and member.zone != "deck":
            return "10, Table 14"
        if (
            part == "plating"
            and isinstance(member, Panel)
            and self._is_wooden_sheet(member, laminate)
        ):
            return "10.4.2"
        return _CLAUSES.get(part, part)

    def strength_factor(self, material: Material) -> float:
        """This edition has no factor on strength for the way of building."""
        if self.spec.build_factor is not None:
            warn("structure.build_factor belongs to the 2019 edition, and is not used for 2008.")
        return 1.0

    def metal_shear_share(self, normal_share: float, is_steel: bool) -> float:
        """A metal web's design shear stress, over its yield stress."""
        return 0.45 if is_steel else 0.4

    def attached_width_mm(
        self, stiffener: Stiffener, laminate: Laminate, section: Section
    ) -> float:
        """The effective plating: a multiple of its thickness, and the stiffener's base."""
        thicknesses = _PLATING_THICKNESSES.get(laminate.main_material.family or "", 20)
        foot_mm = section.web.thickness_mm if section.shape == "flat_bar" else section.base_mm
        return (20 if laminate.cores else thicknesses) * laminate.solid_mm + foot_mm

    def _glass_flexural_mpa(self, laminate: Laminate) -> float | None:
        return mixed_glass_flexural_mpa(laminate.plies)

    def _shear_curvature(self, k_cs: float) -> float:
        return 1.0

    def _panel(self, found: PanelOutcome, kpa: float) -> PanelOutcome:
        laminate, panel = found.laminate, found.member
        loads = self._loads(panel, laminate, kpa)
        found = self._stressed(found, loads, flexural=plating.is_balanced(laminate))
        # This edition gives the interlaminar strength that the other has only at second hand.
        criteria = [
            c._replace(unconfirmed=()) if c.name == "interlaminar shear" else c
            for c in found.criteria
        ]
        criteria += self._minima(found)
        if laminate.cores:
            criteria += self._sandwich(found, loads, kpa)
        return replace(found, criteria=tuple(criteria))

    def _bending_width_mm(self, panel: Panel, laminate: Laminate) -> float:
        length = self.craft.length_hull_m
        return min(panel.width_mm, 330 * length) if laminate.cores and length else panel.width_mm

    def _loads(self, panel: Panel, laminate: Laminate, kpa: float) -> EdgeLoads:
        if self._is_wooden_sheet(panel, laminate):
            return plating.wood_loads(panel, kpa)
        aspect = panel.length_mm / panel.width_mm
        k_c = 1.0 if laminate.kind == "timber" else self.curvature(panel)
        k_2, k_shc = look_up(aspect, ASPECTS, K2B), look_up(aspect, (*ASPECTS, 3, 4), _KSHC)
        width = self._bending_width_mm(panel, laminate)
        moment, along_moment = k_2 * kpa * width**2 / 6000, 0.0
        is_merged = self._glass_flexural_mpa(laminate) is not None
        if plating.is_orthotropic(panel, laminate) and not is_merged:
            across, along = strips_of(panel, laminate)
            ratio = across.stiffness / along.stiffness
            moment, along_moment = orthotropic_moments(kpa, width, panel.length_mm, ratio)
            k_2, k_shc = 6000 * moment / (kpa * width**2), max(k_shc, _ORTHOTROPIC_KSHC)
        force = k_c**0.5 * k_shc * kpa * panel.width_mm / 1000
        shown = {"AR": aspect, "k2": k_2, "kSHC": k_shc, "kC": k_c}
        shown |= {"k3": look_up(aspect, ASPECTS, _K3)} if laminate.cores else {}
        # Camber relieves only the moment across the short span (H.4, H.5).
        return EdgeLoads(k_c**2 * moment, along_moment, force, 0.0, shown)

    def _sandwich(self, found: PanelOutcome, loads: EdgeLoads, kpa: float) -> Iterator[Criterion]:
        panel, laminate = found.member, found.laminate
        yield plating.wrinkling(found, loads, 0.3)
        span = self._bending_width_mm(panel, laminate) * loads.factors["kC"]
        least = span**3 * kpa * loads.factors["k3"] / (12_000 * 0.017)
        stiffness = found.factors["EIb_nmm2_per_mm"]
        advice = f"Make the sandwich about {rounded_up((least / stiffness) ** 0.5)} times as thick."
        yield Criterion("stiffness", least, stiffness, "N·mm²/mm", "sandwich", advice, minimum=True)
        if panel.zone in BULKHEADS:
            thinner = min(sum(ply.thickness_mm for ply in skin) for skin in laminate.skins)
            least, core = (
                _BULKHEAD_CORE_OVER_SKIN * thinner,
                laminate.thickness_mm - laminate.solid_mm,
            )
            advice = f"Make the core {rounded_up(least)} mm thick."
            yield Criterion("core thickness", least, core, "mm", "minima", advice, minimum=True)
        if panel.zone in ("bottom", *BULKHEADS):
            least = minima.least_core_shear_mpa(self.craft.length_hull_m or 24)
            strength = plating.core_design_shear(laminate, self.design_stresses)
            advice = "Use a denser core."
            yield Criterion("core strength", least, strength, "MPa", "minima", advice, minimum=True)

    def _more_beam_criteria(self, found: StiffenerOutcome, beam: Beam) -> Iterator[Criterion]:
        # A crown buckles only where it is compressed, so that is the margin which relieves it.
        design, ends = self.stiffener_stresses, found.factors["ends"]
        stresses = [
            *found.criteria,
            next(stiffeners.bending(beam, found.moment_nm or 0, design, ends)),
        ]
        walls = stiffeners.slenderness(beam.section, stiffeners.slenderness_2008, stresses)
        yield from (criterion for _, criterion in walls)
        if beam.section.web.main_material.kind == "ply":
            member = found.member
            load = (found.pressure.kpa or 0) * member.spacing_mm * member.span_mm**3
            ends = {"fixed": 1, "partly_fixed": 4 / 3, "simple": 5}[found.factors["ends"]]
            least = ends * 26e-7 * found.factors["kCS"] ** 1.5 * load / 0.05
            advice = (
                f"Deepen the web, for {rounded_up(least / beam.stiffness)} times the stiffness."
            )
            yield Criterion(
                "stiffness", least, beam.stiffness, "N·mm²", "stiffeners", advice, minimum=True
            )
