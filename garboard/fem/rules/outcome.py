"""What a rule finds for one panel or stiffener."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from garboard.core.checks import Status, worst_status
from garboard.fem.materials.laminate import Laminate, Ply, Section
from garboard.fem.materials.material import Strengths
from garboard.fem.members import Member, Panel, Stiffener


@dataclass(frozen=True)
class Pressure:
    """The design pressure, the `mode` that governs it, and each factor on the way.

    `caveat` says why `kpa` is None, or why no criterion that rests on it can pass.
    """

    kpa: float | None
    mode: str = ""
    factors: Mapping[str, Any] = field(default_factory=dict)
    unconfirmed: tuple[str, ...] = ()
    caveat: str = ""


class Criterion(NamedTuple):
    """One requirement on one member.

    A `minimum` is a size that the member must reach; otherwise a stress or load must stay within a
    limit. With a factor in the `undecided_between` range it neither passes nor fails, and `note`
    says why. An `advisory` one is left out of the verdict. `ply` names the layer that governs.
    `clause` names the part of the rule, which `Rule.cite` turns into a number where one is known.
    One that is not `under_load` holds whatever the pressure is.
    """

    name: str
    demand: float | None
    capacity: float | None
    unit: str = ""
    clause: str = ""
    advice: str = ""
    note: str = ""
    unconfirmed: tuple[str, ...] = ()
    minimum: bool = False
    advisory: bool = False
    undecided_between: tuple[float, float] = (1, 1)
    ply: str = ""
    under_load: bool = True

    @property
    def factor(self) -> float | None:
        """Capacity over demand."""
        if self.demand is None or self.capacity is None:
            return None
        return self.capacity / self.demand if self.demand > 0 else math.inf

    @property
    def status(self) -> Status:
        """The verdict, from the factor."""
        factor = self.factor
        if factor is None or self.undecided_between[0] <= factor < self.undecided_between[1]:
            return "not_assessed"
        return "pass" if factor >= 1 else "fail"

    def with_pass_withheld(self, reason: str) -> "Criterion":
        """The same criterion, but not assessed where it would pass, for this reason."""
        if self.status != "pass":
            return self
        return self._replace(undecided_between=(1, math.inf), note=reason)


def ply_name(laminate: Laminate, index: int) -> str:
    """A layer as a failure names it, counted from the inside; "" if it is the only one."""
    plies = laminate.plies
    return f"{plies[index].material.name} (ply {index + 1} of {len(plies)})" if plies[1:] else ""


def rounded_up(value: float) -> str:
    """Three figures, rounded up, so that advice which is followed is enough."""
    step = 10.0 ** (math.floor(math.log10(value)) - 2) if value > 0 else 1
    return f"{math.ceil(value / step - 1e-9) * step:.6g}"


class PlyStress(NamedTuple):
    """One ply's stress at the middle of an edge, with tension positive. For a core it is in shear.

    `factor` is capacity over demand across the short span, and `length_factor` along the long one.
    """

    ply: Ply
    stress_mpa: float
    design_mpa: float
    factor: float
    length_factor: float | None = None


class Sheet(NamedTuple):
    """A stack of plies that the rule judges as one even sheet, such as mat with roving.

    `bending` are its design stresses, with axis 1 along the laminate's 0°. `direct_mpa` is the most
    that it is allowed in plain tension or compression.
    """

    name: str
    thickness_mm: float
    bending: Strengths
    direct_mpa: float = math.inf


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a rule finds for one member. `factors` are the steps from pressure to criteria."""

    member: Member
    laminate: Laminate
    pressure: Pressure
    criteria: tuple[Criterion, ...]
    factors: Mapping[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """The member's name."""
        return self.member.name

    @property
    def pressure_kpa(self) -> float | None:
        """The design pressure; None if the rule has none."""
        return self.pressure.kpa

    def unconfirmed_in(self, criterion: Criterion) -> tuple[str, ...]:
        """The unconfirmed values that one of its criteria rests on: its own, and the pressure's."""
        is_loaded = criterion.under_load and criterion.clause != "minima"
        return tuple(
            dict.fromkeys((*self.pressure.unconfirmed * is_loaded, *criterion.unconfirmed))
        )

    @cached_property
    def status(self) -> Status:
        """A pass only if every criterion that is not mere advice passes."""
        return worst_status(each.status for each in self.criteria if not each.advisory)

    @cached_property
    def governing(self) -> Criterion | None:
        """The criterion with the least factor. A shortfall that is undecided is not counted."""
        known = [
            (factor, criterion)
            for criterion in self.criteria
            if (factor := criterion.factor) is not None and not criterion.advisory
            if factor >= 1 or criterion.status == "fail"
        ]
        return min(known, key=lambda pair: pair[0])[1] if known else None

    @property
    def utilisation(self) -> float | None:
        """Demand over capacity, for the governing criterion."""
        factor = self.governing.factor if self.governing else None
        return 1 / factor if factor else None


@dataclass(frozen=True, kw_only=True)
class PanelOutcome(Outcome):
    """What a rule finds for a panel.

    Loads are sizes at the middle of the long edges, across the short span.

    `stress_mpa` is the greatest normal stress in any ply along either axis, and
    `design_stress_mpa` what that ply is allowed. `deflection_mm` is that of the flat clamped
    rectangle, with core shear. `plies` run from the inside to the outside. Where there is a
    `sheet`, that decides the verdict in bending, and not the plies.
    """

    member: Panel
    moment_nmm_per_mm: float | None = None
    shear_n_per_mm: float | None = None
    stress_mpa: float | None = None
    design_stress_mpa: float | None = None
    ply_factor: float | None = None
    core_shear_mpa: float | None = None
    core_shear_factor: float | None = None
    deflection_mm: float | None = None
    required_thickness_mm: float | None = None
    plies: tuple[PlyStress, ...] = ()
    sheet: Sheet | None = None


@dataclass(frozen=True, kw_only=True)
class StiffenerOutcome(Outcome):
    """What a rule finds for a stiffener.

    Loads are at the ends. With no `section`, the needs are for the plating's own material.
    `joint_flow_n_per_mm` is the shear flow between the stiffener and its plating.
    """

    member: Stiffener
    section: Section | None = None
    moment_nm: float | None = None
    shear_n: float | None = None
    stress_mpa: float | None = None
    modulus_cm3: float | None = None
    required_modulus_cm3: float | None = None
    required_web_area_cm2: float | None = None
    joint_flow_n_per_mm: float | None = None
