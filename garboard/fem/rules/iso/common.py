"""What the two editions do alike."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from garboard.errors import assume
from garboard.fem.materials.laminate import Laminate, Section
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.members import Member, Panel, Stiffener
from garboard.fem.rules.base import BULKHEADS, Rule, unsized
from garboard.fem.rules.beam import Beam
from garboard.fem.rules.iso import minima, plating, stiffeners
from garboard.fem.rules.iso.factors import curvature_factor
from garboard.fem.rules.iso.planking import planking_of
from garboard.fem.rules.iso.pressures import Pressures, bulkhead_pressure
from garboard.fem.rules.outcome import Criterion, PanelOutcome, Pressure, Sheet, StiffenerOutcome
from garboard.fem.rules.plate import EdgeLoads

LEFT_OUT = (
    "Left out: rig and engine loads, openings, welds, corrosion margins, bulkheads that hold no "
    "water, multihulls and workboats. Parts 5 and 6 of 2008 were read, without amendments; the "
    "text of the 2019 edition was not. The results are design guidance, not proof of conformity."
)


class Iso12215(Rule):
    """The steps from a pressure to a member's criteria, which both editions follow."""

    needs_deep_frames = True
    bends_either_way: ClassVar[bool] = False
    least_length_m: ClassVar[float] = 0.0
    pressure_type: ClassVar[type[Pressures]]

    @abstractmethod
    def strength_factor(self, material: Material) -> float:
        """What the edition multiplies the strength of fibre or wood by."""

    @abstractmethod
    def metal_shear_share(self, normal_share: float, is_steel: bool) -> float:
        """A metal web's design shear stress, over its yield stress."""

    @abstractmethod
    def attached_width_mm(
        self, stiffener: Stiffener, laminate: Laminate, section: Section
    ) -> float:
        """The effective plating, before it is limited to the spacing."""

    @abstractmethod
    def _shear_curvature(self, k_cs: float) -> float: ...

    @abstractmethod
    def _more_beam_criteria(self, found: StiffenerOutcome, beam: Beam) -> Iterable[Criterion]: ...

    @cached_property
    def pressures(self) -> Pressures:
        """The craft's base pressures, by this edition."""
        return self.pressure_type(self.craft, self.values)

    def craft_factors(self) -> Mapping[str, Any]:
        """The whole-boat factors and base pressures, if some member took its pressure from them."""
        return self.pressures.shown if "pressures" in vars(self) else {}

    def _outside_scope(self) -> list[str]:
        craft, reasons = self.craft, []
        length = craft.length_hull_m or craft.length_waterline_m
        if length and not self.least_length_m <= length <= 24:
            covered = f"{self.least_length_m:g} to 24" if self.least_length_m else "up to 24"
            reasons += [f"it covers hulls of {covered} m, and this one is {length:.4g} m long"]
        if (craft.speed_kn or 0) > 50:
            reasons += [f"it covers speeds up to 50 kn, and speed_kn is {craft.speed_kn:g}"]
        if (craft.hulls or 1) > 1:
            reasons += [f"it covers monohulls, and this boat has {craft.hulls} hulls"]
        return reasons

    def _pressure(self, member: Member, sandwich: bool) -> Pressure:
        if member.zone == "wet_deck":
            reason = "ISO 12215-5 has no wet-deck pressure. Give pressure_kpa, or use a class rule."
            return Pressure(None, caveat=reason)
        if member.zone in BULKHEADS:
            return bulkhead_pressure(member)
        return self.pressures.on(member, sandwich)

    def design_stresses(self, material: Material) -> Strengths:
        """What plating of this material is allowed, in its own axes."""
        if material.yield_mpa:
            stress = min(0.6 * material.strengths.tension_1, 0.9 * material.yield_mpa)
            return Strengths.even(stress, 0.58 * stress)
        share = material.design_factor or 0.5 * self.strength_factor(material)
        return material.strengths.scaled(share)

    def flexural_stresses(self, material: Material) -> Strengths:
        """What a balanced single skin is allowed: half of its plies' flexural strength."""
        stress = 0.5 * self.strength_factor(material) * (material.flexural_mpa or 0)
        return Strengths.even(stress, *self.design_stresses(material)[4:])

    def stiffener_stresses(self, material: Material) -> Strengths:
        """What a stiffener of this material is allowed, in its own axes."""
        if material.yield_mpa:
            is_steel = material.family == "steel"
            share = 0.8 if is_steel else 0.7
            shear_share = self.metal_shear_share(share, is_steel)
            return Strengths.even(share * material.yield_mpa, shear_share * material.yield_mpa)
        share = {"plywood": 0.45, "timber": 0.4}.get(material.kind, 0.5)
        return material.strengths.scaled(share * self.strength_factor(material))

    def curvature(self, panel: Panel) -> float:
        """The curvature factor kC: typed, or else from the panel's camber."""
        return panel.curvature_factor or curvature_factor(panel.camber_width_mm, panel.width_mm)

    def beam_of(self, stiffener: Stiffener, section: Section, laminate: Laminate) -> Beam:
        """A stiffener's section with its effective width of this plating."""
        width = min(self.attached_width_mm(stiffener, laminate, section), stiffener.spacing_mm)
        return Beam(section, laminate, stiffener.attached * width, stiffener.plating_angle_deg)

    def _glass_flexural_mpa(self, laminate: Laminate) -> float | None:
        """The flexural strength of mat and roving as one laminate, if the edition merges them."""
        return None

    def _is_wooden_sheet(self, panel: Panel, laminate: Laminate) -> bool:
        """Whether it is plywood, planking or veneers, which take `plating.wood_loads`."""
        return laminate.kind == "plywood" or planking_of(panel, laminate) is not None

    def _stressed(self, found: PanelOutcome, loads: EdgeLoads, flexural: bool) -> PanelOutcome:
        """With the criteria for bending and shear."""
        design, laminate = self.design_stresses, found.laminate
        found = plating.with_bending(found, loads, self.flexural_stresses if flexural else design)
        if planks := planking_of(found.member, laminate):
            share = 0.5 * self.strength_factor(planks.timber.material)
            sheet = Sheet(planks.name, planks.thickness_mm, planks.strengths.scaled(share))
            return plating.as_one_sheet(found, sheet, share * planks.flexural_mpa)
        if len(set(laminate.plies)) > 1 and (strength := self._glass_flexural_mpa(laminate)):
            limits = [design(ply.material) for ply in laminate.plies]
            bending = Strengths.even(0.5 * strength, min(limit.shear or 0 for limit in limits))
            direct = min(min(limit[:4]) for limit in limits)
            sheet = Sheet("the glass as one laminate", laminate.thickness_mm, bending, direct)
            found = plating.as_one_sheet(found, sheet, 0.5 * strength)
        if laminate.cores:
            found = plating.with_core_shear(found, loads, design)
        shear = plating.stack_shear(found, loads, design)
        return replace(found, criteria=(*found.criteria, *shear))

    def _minima(self, found: PanelOutcome) -> Iterable[Criterion]:
        warned = self.spec.puncture_warning
        return minima.minimum_scantlings(self.craft, found.member, found.laminate, warned)

    def _web_shear(self, beam: Beam, force_n: float) -> Criterion:
        return stiffeners.web_shear(beam, force_n, self.stiffener_stresses)

    def _stiffener(self, found: StiffenerOutcome, kpa: float) -> StiffenerOutcome:
        member, section, design = found.member, found.section, self.stiffener_stresses
        ends, k_cs = member.ends or "fixed", curvature_factor(member.camber_mm, member.span_mm)
        if member.ends is None:
            assume("Stiffeners are fixed at their ends (a typed one may give ends).")
        load_n = kpa * member.spacing_mm * member.span_mm / 1000
        moment = k_cs * stiffeners.END_MOMENTS[ends] * load_n * member.span_mm / 1000
        force = self._shear_curvature(k_cs) * load_n / 2
        web_force = force if member.attached else 1.5 * force
        web = design((section.web if section else found.laminate).main_material.in_plane)
        found = replace(
            found,
            moment_nm=moment,
            shear_n=force,
            required_modulus_cm3=moment / min(web.tension_1, web.compression_1),
            required_web_area_cm2=web.shear and web_force / (100 * web.shear),
            factors={"kCS": k_cs, "ends": ends},
        )
        if section is None:
            return unsized(found)
        beam = self.beam_of(member, section, found.laminate)
        bending = list(stiffeners.bending(beam, moment, design, ends, self.bends_either_way))
        shear = self._web_shear(beam, web_force)
        shown = {
            "plating_mm": beam.plating_mm,
            "EI (N·mm²)": beam.stiffness,
            "neutral_axis_mm": beam.axis_mm,
            "web_area_cm2": beam.web_area_cm2,
        }
        found = replace(
            found,
            stress_mpa=bending[0].demand,
            modulus_cm3=beam.modulus_cm3,
            required_modulus_cm3=beam.modulus_cm3 / min(c.factor or 0 for c in bending),
            required_web_area_cm2=shear.factor and beam.web_area_cm2 / shear.factor,
            joint_flow_n_per_mm=beam.joint_flow_n_per_mm(force) if member.attached else None,
            factors={**found.factors, **shown},
            criteria=(*bending, shear),
        )
        return replace(found, criteria=(*found.criteria, *self._more_beam_criteria(found, beam)))
