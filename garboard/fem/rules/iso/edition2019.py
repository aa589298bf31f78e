"""ISO 12215-5:2019, as far as Krizmanic (2023) and open calculators show it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from garboard.core.checks import UnconfirmedValue
from garboard.fem.materials.laminate import Laminate, Section
from garboard.fem.materials.material import Material
from garboard.fem.members import Member, Panel, Stiffener
from garboard.fem.rules.base import warn_of_default
from garboard.fem.rules.beam import Beam
from garboard.fem.rules.iso import minima, plating, stiffeners
from garboard.fem.rules.iso.common import LEFT_OUT, Iso12215
from garboard.fem.rules.iso.pressures2019 import UNCONFIRMED, Pressures2019
from garboard.fem.rules.outcome import Criterion, PanelOutcome, Pressure, StiffenerOutcome
from garboard.fem.rules.plate import EdgeLoads, edge_loads, strips_of

WRINKLING_UNCERTAINTY = 1.07  # a smaller margin is within the doubt about the coefficient
_BUILD_FACTORS = {"low": (0.75, 0.8), "high": (0.95, 1.0), "tested": (1.0, 1.0)}  # hand, closed
_CURVATURE = "2008's kC stands in for the 2019 table (set the panel's curvature_factor to override)"
_SQUAT = "thin-plate factors stand in for the 2019 table at aspect ratios up to 2"


class Iso2019(Iso12215):
    """ISO 12215-5:2019."""

    title = "ISO 12215-5:2019"
    notes = (
        "Panels are clamped at their edges and checked ply by ply (Annex H); stiffeners are fixed "
        "at their ends. Minimum scantlings are only advice in this edition, and its figures were "
        "not found, so those of 2008 are shown as advice.",
        "This edition is well checked for a planing, category B, carbon sandwich boat. No "
        "published example was found for sail, metal or wood, and the 2023 corrections are unseen.",
        LEFT_OUT,
    )
    unconfirmed: ClassVar[Mapping[str, UnconfirmedValue]] = UNCONFIRMED
    pressure_type = Pressures2019

    @cached_property
    def build_factor(self) -> float:
        """The boat-building quality factor kBB: typed, or else by process and quality."""
        spec = self.spec
        if spec.build_factor is not None:
            return spec.build_factor
        factor = _BUILD_FACTORS[spec.quality or "low"][spec.process in ("infusion", "prepreg")]
        if not (spec.process and spec.quality):
            warn_of_default(
                f"structure.build_factor is not given, so it is taken as {factor:g}, the lowest "
                "that may apply. Set it, or set process and quality."
            )
        return factor

    @property
    def method_factor(self) -> float:
        """The assessment method factor kAM, for fibre."""
        return 0.95 if self.spec.method == "enhanced" else 0.9

    def craft_factors(self) -> Mapping[str, Any]:
        """The whole-boat factors, with kBB and kAM if any member is of fibre."""
        has_fibre = "build_factor" in vars(self)
        fibre = {"kBB": self.build_factor, "kAM": self.method_factor} if has_fibre else {}
        return {**super().craft_factors(), **fibre}

    def strength_factor(self, material: Material) -> float:
        """What the strength of fibre or wood is multiplied by."""
        return self.build_factor * self.method_factor if material.kind == "ply" else 0.9

    def metal_shear_share(self, normal_share: float, is_steel: bool) -> float:
        """A metal web's design shear stress, over its yield stress."""
        return 0.58 * normal_share

    def attached_width_mm(
        self, stiffener: Stiffener, laminate: Laminate, section: Section
    ) -> float:
        """The effective plating, by shear lag, and the stiffener's base."""
        turns = [
            (ply, stiffener.plating_angle_deg - ply.angle_deg)
            for ply in laminate.plies
            if not ply.is_core
        ]
        stretch = sum(ply.thickness_mm * ply.material.in_plane.e_along(turn) for ply, turn in turns)
        shear = sum(ply.thickness_mm * ply.material.in_plane.g_along(turn) for ply, turn in turns)
        lag = stretch / shear * (stiffener.spacing_mm / stiffener.span_mm) ** 2
        share = 1 / (1 + self.values["plating_width_constant"] * lag)
        return section.base_mm + stiffener.spacing_mm * max(0.1, share)

    def _shear_curvature(self, k_cs: float) -> float:
        return k_cs

    def _panel(self, found: PanelOutcome, kpa: float) -> PanelOutcome:
        laminate, panel = found.laminate, found.member
        loads = self._loads(panel, laminate, kpa)
        simple = self.spec.method == "simplified" and plating.is_balanced(laminate)
        found = self._stressed(found, loads, flexural=simple)
        unconfirmed = [_CURVATURE] if loads.factors["kC"] < 1 and not panel.curvature_factor else []
        unconfirmed += [_SQUAT] if "k2b" in loads.factors and loads.factors["AR"] <= 2 else []
        criteria = [c._replace(unconfirmed=(*c.unconfirmed, *unconfirmed)) for c in found.criteria]
        if laminate.cores:
            criteria += [self._wrinkling(found, loads), *self._core_minima(found, kpa)]
        criteria += [c._replace(advisory=True) for c in self._minima(found) if c.factor is not None]
        return replace(found, criteria=tuple(criteria))

    def _loads(self, panel: Panel, laminate: Laminate, kpa: float) -> EdgeLoads:
        if self._is_wooden_sheet(panel, laminate):  # this edition's own rules were not found
            return plating.wood_loads(panel, kpa)
        across, along = strips_of(panel, laminate)
        flat = edge_loads(kpa, panel.width_mm, panel.length_mm, across.stiffness / along.stiffness)
        k_c = 1.0 if laminate.kind == "timber" else self.curvature(panel)
        # Where 2008's kC stands in, it is used as there: not along an orthotropic panel.
        is_straight = not panel.curvature_factor and plating.is_orthotropic(panel, laminate)
        k_cl = 1.0 if is_straight else k_c
        return EdgeLoads(
            k_c * flat.moment_b,
            k_cl * flat.moment_l,
            k_c * flat.force_b,
            k_cl * flat.force_l,
            flat.factors | {"kC": k_c},
        )

    def _web_shear(self, beam: Beam, force_n: float) -> Criterion:
        found = super()._web_shear(beam, force_n)
        if beam.section.web.main_material.kind != "ply":
            return found
        found = super()._web_shear(beam, force_n / self.values["web_shear_factor"])
        return found._replace(unconfirmed=found.unconfirmed + self.values.notes("web_shear_factor"))

    def _wrinkling(self, found: PanelOutcome, loads: EdgeLoads) -> Criterion:
        factor = self.strength_factor(found.laminate.main_material)
        criterion = plating.wrinkling(found, loads, factor * self.values["wrinkling_coefficient"])
        return self._resting_on(
            criterion,
            "wrinkling_coefficient",
            (1, WRINKLING_UNCERTAINTY),
            "The margin is under 7 %, which is less than the doubt about the coefficient.",
        )

    def _core_minima(self, found: PanelOutcome, kpa: float) -> Iterator[Criterion]:
        laminate, on_bottom = found.laminate, found.member.zone == "bottom"
        strength = plating.core_design_shear(laminate, self.design_stresses)
        least, advice = self.values["least_core_shear_mpa"], "Use a denser core."
        sure = on_bottom * minima.least_core_shear_mpa(self.craft.length_hull_m or 24)
        yield self._resting_on(
            Criterion("core strength", least, strength, "MPa", "minima", advice, minimum=True),
            "least_core_shear_mpa",
            (sure / least, 1),
            "The core is weaker than one program asks for, but the 2019 limit is not known.",
        )
        crush = self.values["core_compression_share"] * (1 if on_bottom else 0.7) * kpa / 1000
        bears = min(self.design_stresses(core.material).compression_1 for core in laminate.cores)
        unconfirmed = self.values.notes("core_compression_share")
        yield Criterion(
            "core compression", crush, bears, "MPa", "sandwich", advice, "", unconfirmed
        )

    def _pressure(self, member: Member, sandwich: bool) -> Pressure:
        pressure = super()._pressure(member, sandwich)
        if member.zone in ("tank", "collision_bulkhead"):
            return replace(pressure, unconfirmed=("2008's pressure stands in (set pressure_kpa)",))
        return pressure

    def _resting_on(
        self, criterion: Criterion, key: str, band: tuple[float, float], note: str
    ) -> Criterion:
        """Within `band` the verdict turns on the value `key`, unless the user has set it."""
        unconfirmed = self.values.notes(key)
        if unconfirmed and band[0] <= (criterion.factor or 0) < band[1]:
            return criterion._replace(unconfirmed=unconfirmed, undecided_between=band, note=note)
        return criterion._replace(unconfirmed=unconfirmed)

    def _slenderness_limits(self, material: Material) -> tuple[float, float, float]:
        if material.yield_mpa:
            root = math.sqrt(material.e1_mpa / material.yield_mpa)
            return 0.5 * root, 1.29 * root * 3**0.25, stiffeners.slenderness_2008(material)[2]
        flat, web, crown = stiffeners.slenderness_2008(material)
        factor = self.values["slenderness_factor"]
        return factor * flat, factor * web, factor * crown

    def _more_beam_criteria(self, found: StiffenerOutcome, beam: Beam) -> Iterator[Criterion]:
        note = "It is more slender than 2008 allows, and the 2019 limit is not known."
        # A metal's limits are this edition's own, in which no relief for low stress is known.
        stresses = () if beam.section.web.main_material.yield_mpa else found.criteria
        for material, limit in stiffeners.slenderness(
            beam.section, self._slenderness_limits, stresses
        ):
            is_metal = material.yield_mpa
            yield limit if is_metal else self._resting_on(limit, "slenderness_factor", (0, 1), note)

    def _stiffener(self, found: StiffenerOutcome, kpa: float) -> StiffenerOutcome:
        found = super()._stiffener(found, kpa)
        first, *rest = found.criteria
        unconfirmed = self.values.notes("plating_width_constant") if found.section else ()
        if found.member.camber_mm > 0.0375 * found.member.span_mm:
            unconfirmed += ("2008's kCS stands in for a stiffener with this much camber",)
        first = first._replace(unconfirmed=(*first.unconfirmed, *unconfirmed))
        return replace(found, criteria=(first, *rest))
