"""The interface of every scantling rule."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from garboard.core.checks import Check, UnconfirmedValue, UnconfirmedValues
from garboard.core.results import Table
from garboard.errors import assume, warn
from garboard.fem.catalogue import Catalogue
from garboard.fem.materials.laminate import Laminate, Section
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.members import Member, Panel, Stiffener
from garboard.fem.rules.craft import Craft
from garboard.fem.rules.outcome import (
    Criterion,
    Outcome,
    PanelOutcome,
    Pressure,
    StiffenerOutcome,
    rounded_up,
)
from garboard.fem.rules.plate import deflection_mm
from garboard.fem.spec import StructureSpec

Found = TypeVar("Found", bound=Outcome)
BULKHEADS = ("bulkhead", "collision_bulkhead", "tank")


class Rule(ABC):
    """A rule applied to one craft. `notes` give its method and what it leaves out."""

    title: ClassVar[str]
    notes: ClassVar[tuple[str, ...]]
    unconfirmed: ClassVar[Mapping[str, UnconfirmedValue]] = {}
    needs_deep_frames: ClassVar[bool] = False  # whether `supports` decides a longitudinal's span

    def __init__(self, craft: Craft, spec: StructureSpec) -> None:
        self.craft, self.spec = craft, spec
        self.values = UnconfirmedValues(self.unconfirmed, spec.unconfirmed, "structure.unconfirmed")
        self._pressures: dict[tuple[Member, bool], Pressure] = {}

    @abstractmethod
    def design_stresses(self, material: Material) -> Strengths | None:
        """What plating of this material is allowed, in its own axes. None if it is not covered."""

    @abstractmethod
    def craft_factors(self) -> Mapping[str, Any]:
        """The inputs and intermediate figures that hold for the whole boat."""

    @abstractmethod
    def _outside_scope(self) -> list[str]: ...

    @abstractmethod
    def _pressure(self, member: Member, sandwich: bool) -> Pressure: ...

    @abstractmethod
    def _panel(self, found: PanelOutcome, kpa: float) -> PanelOutcome: ...

    @abstractmethod
    def _stiffener(self, found: StiffenerOutcome, kpa: float) -> StiffenerOutcome: ...

    def global_strength(self, catalogue: Catalogue) -> tuple[list[Table], list[Check]]:
        """Loads on the boat as a whole, where the rule has any."""
        return [], []

    def cite(self, outcome: Outcome, criterion: Criterion) -> str:
        """The clause that this criterion of a member comes from."""
        return unnumbered(criterion.clause)

    @cached_property
    def out_of_scope(self) -> str:
        """Why this boat is outside the rule's scope, or "" if it is within."""
        if not (reasons := self._outside_scope()):
            return ""
        return f"The boat is outside the scope of {self.title}: {'; '.join(reasons)}."

    def pressure(self, member: Member, plating: Laminate) -> Pressure:
        """The design pressure on a member: typed, or else by the rule."""
        if member.pressure_kpa:
            return Pressure(member.pressure_kpa, "typed")
        key = member, bool(plating.cores)
        if key not in self._pressures:
            self._pressures[key] = self._pressure(*key)
        return self._pressures[key]

    def check_panel(self, panel: Panel, laminate: Laminate) -> PanelOutcome:
        """A panel's pressure, stresses and criteria."""
        pressure = self.pressure(panel, laminate)
        found = PanelOutcome(member=panel, laminate=laminate, pressure=pressure, criteria=())
        if pressure.kpa is None:
            return unassessed(found, pressure.caveat)
        found = replace(found, deflection_mm=deflection_mm(panel, laminate, pressure.kpa))
        return self._with_caveats(self._panel(found, pressure.kpa))

    def check_stiffener(
        self, stiffener: Stiffener, section: Section | None, plating: Laminate
    ) -> StiffenerOutcome:
        """A stiffener's pressure, loads and criteria. With no `section`, what it needs."""
        pressure = self.pressure(stiffener, plating)
        found = StiffenerOutcome(
            member=stiffener, laminate=plating, section=section, pressure=pressure, criteria=()
        )
        if pressure.kpa is None:
            return unassessed(found, pressure.caveat)
        return self._with_caveats(self._stiffener(found, pressure.kpa))

    def _with_caveats(self, found: Found) -> Found:
        if reason := self.out_of_scope or found.pressure.caveat:
            return replace(
                found, criteria=tuple(c.with_pass_withheld(reason) for c in found.criteria)
            )
        return found


def unnumbered(part: str) -> str:
    """A part of a rule whose text was not seen, so that no number can be given for it."""
    return part if not part or part.startswith("Annex") else f"{part} (clause not known)"


def unassessed(found: Found, reason: str) -> Found:
    """The outcome with no verdict, for this reason."""
    return replace(found, criteria=(Criterion("strength", None, None, note=reason),))


def unsized(found: StiffenerOutcome) -> StiffenerOutcome:
    """The outcome for a stiffener with no section: not assessed, with the modulus that it needs."""
    need = Criterion(
        "section modulus",
        found.required_modulus_cm3,
        None,
        "cm³",
        note=f"No section is named. In {found.laminate.main_material.name} it needs "
        f"{rounded_up(found.required_modulus_cm3 or 0)} cm³ with its plating. "
        "Add one under [sections].",
        minimum=True,
    )
    return replace(found, criteria=(need,))


def assumed(value: float | None, safe: float, key: str, words: str) -> float:
    """`value`, or else `safe` with a warning."""
    if value is None:
        warn_of_default(f"{key} is not given, so it is taken as {words}.")
    return safe if value is None else value


def warn_of_default(text: str) -> None:
    """List a default among the assumptions, and warn of it too, since it costs the boat dearly."""
    assume(text)
    warn(text)


def no_pressure(member: Member, title: str) -> Pressure:
    """What a rule gives for a zone that it does not cover."""
    zone = member.zone.replace("_", " ")
    return Pressure(None, caveat=f"Garboard has no {zone} pressure for {title}. Give pressure_kpa.")
