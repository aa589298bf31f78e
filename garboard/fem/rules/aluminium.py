"""What the class rules for aluminium share."""

from abc import abstractmethod
from dataclasses import replace

from garboard.fem.materials.laminate import Laminate
from garboard.fem.materials.material import Material
from garboard.fem.rules.base import Rule, unassessed, unsized
from garboard.fem.rules.beam import Beam
from garboard.fem.rules.outcome import (
    Criterion,
    PanelOutcome,
    PlyStress,
    StiffenerOutcome,
    rounded_up,
)

_ONLY_ALUMINIUM = "This rule is given here for aluminium only. Use ISO 12215-5 for other materials."


def rule_yield_mpa(material: Material) -> float:
    """The welded proof stress, but at most 0.7 of the welded tensile strength."""
    return min(material.yield_mpa or 0, 0.7 * material.strengths.tension_1)


def is_aluminium(wall: Laminate) -> bool:
    """Whether a plate, web, flange or cap is one layer of aluminium."""
    return len(wall.plies) == 1 and wall.main_material.family == "aluminium"


def least_size(name: str, needed: float, offered: float, unit: str, clause: str) -> Criterion:
    """The criterion that a thickness, area or modulus reaches what is needed."""
    advice = f"Raise it to {rounded_up(needed)} {unit}."
    return Criterion(name, needed, offered, unit, clause, advice, minimum=True)


class AluminiumRule(Rule):
    """A rule that asks for a plate thickness, a section modulus and a web area."""

    @abstractmethod
    def _plate(self, found: PanelOutcome, kpa: float) -> PanelOutcome: ...

    @abstractmethod
    def _needs(self, found: StiffenerOutcome, kpa: float, alloy: Material) -> StiffenerOutcome: ...

    @abstractmethod
    def _attached_mm(self, found: StiffenerOutcome) -> float: ...

    def _more_beam_criteria(self, found: StiffenerOutcome, beam: Beam) -> list[Criterion]:
        return []

    def _panel(self, found: PanelOutcome, kpa: float) -> PanelOutcome:
        if not is_aluminium(found.laminate):
            return unassessed(found, _ONLY_ALUMINIUM)
        return self._plate(found, kpa)

    def _stiffener(self, found: StiffenerOutcome, kpa: float) -> StiffenerOutcome:
        section = found.section
        walls = section.walls if section else []
        if not all(map(is_aluminium, [found.laminate, *walls])):
            return unassessed(found, _ONLY_ALUMINIUM)
        alloys = [wall.main_material for wall in walls] or [found.laminate.main_material]
        found = self._needs(found, kpa, min(alloys, key=rule_yield_mpa))
        if section is None:
            return unsized(found)
        beam = Beam(section, found.laminate, found.member.attached * self._attached_mm(found))
        modulus, area = found.required_modulus_cm3 or 0, found.required_web_area_cm2 or 0
        criteria = (
            least_size("section modulus", modulus, beam.modulus_cm3, "cm³", "stiffeners"),
            least_size("web area", area, beam.web_area_cm2, "cm²", "stiffeners"),
            *self._more_beam_criteria(found, beam),
        )
        return replace(
            found,
            criteria=criteria,
            modulus_cm3=beam.modulus_cm3,
            stress_mpa=(found.moment_nm or 0) / beam.modulus_cm3,
            factors={**found.factors, "plating_mm": beam.plating_mm, "I_cm4": beam.inertia_cm4},
        )


def with_thickness(found: PanelOutcome, needed_mm: float, design_mpa: float) -> PanelOutcome:
    """Add the thickness criterion, and the stress and moment that the formula implies."""
    thickness = found.laminate.thickness_mm
    factor = (thickness / needed_mm) ** 2
    return replace(
        found,
        criteria=(least_size("thickness", needed_mm, thickness, "mm", "plating"), *found.criteria),
        moment_nmm_per_mm=design_mpa * needed_mm**2 / 6,
        stress_mpa=design_mpa / factor,
        design_stress_mpa=design_mpa,
        ply_factor=factor,
        required_thickness_mm=needed_mm,
        plies=(PlyStress(found.laminate.plies[0], design_mpa / factor, design_mpa, factor),),
    )
