"""A rule set: its criteria, the boats and loadings that it is for, and what it leaves out."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from garboard.core.checks import Check
from garboard.hydro.conditions import PERSON_KG
from garboard.hydro.criteria.condition import Condition
from garboard.hydro.criteria.vessel import Vessel

CriterionFunction = Callable[[Condition], Check | Iterable[Check] | None]


class Flooded(NamedTuple):
    """A boat at rest after damage, on its worse side. One that is lost has 180° of heel."""

    heel_deg: float
    range_deg: float
    gz_max_m: float
    area_m_rad: float
    freeboard_m: float


@dataclass(frozen=True, kw_only=True)
class RuleSet:
    """One published set of rules.

    Parameters
    ----------
    title
        As each of its checks cites it.
    criteria
        Each is run in every loading.
    not_covered
        What the rules ask and Garboard does not check.
    out_of_scope
        Why the set cannot judge a boat, or None if it can.
    depends_on_kg
        Whether it has a limiting KG.
    person_kg
        The mass of one person. Conditions are made up to it from 75 kg.
    test_fill
        For a test at full load only, the filling of the tanks in it.
    greatest_free_surface
        Whether, for a boat, the full load takes each tank's greatest free surface.
    must_survive_damage, damaged
        Whether a boat must stand the flooding of one compartment, and the criteria for that.
    damage_turns_on
        The missing inputs that, once given, might excuse a boat from those criteria.
    """

    title: str
    criteria: Sequence[CriterionFunction]
    not_covered: Sequence[str] = ()
    out_of_scope: Callable[[Vessel], str | None] = lambda vessel: None
    depends_on_kg: bool = True
    person_kg: float = PERSON_KG
    test_fill: float | None = None
    greatest_free_surface: Callable[[Vessel], bool] = lambda vessel: False
    must_survive_damage: Callable[[Vessel], bool] = lambda vessel: False
    damaged: Callable[[Flooded], Iterable[Check]] = lambda flooded: ()
    damage_turns_on: Callable[[Vessel], Sequence[str]] = lambda vessel: ()


def second_hand(what: str) -> tuple[str, ...]:
    """For `Check.unconfirmed`: a value that was seen quoted or coded, but not in the rule."""
    return (f"{what}: second-hand",)


def recalled(what: str) -> tuple[str, ...]:
    """For `Check.unconfirmed`: a value that no source to hand gives."""
    return (f"{what}: recalled",)
