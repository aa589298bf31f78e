"""A boat as the criteria see it: figures only, each of which may be unknown."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from garboard.core.checks import UnconfirmedValues
from garboard.hydro.criteria.condition import Condition as Condition  # its first public path
from garboard.hydro.criteria.condition import Sides
from garboard.hydro.criteria.formulas.multihull import SLENDEREST_RATIO
from garboard.hydro.criteria.spec import RecessSpec, RigSpec, StabilitySpec
from garboard.hydro.criteria.unconfirmed import UNCONFIRMED


class Opening(NamedTuple):
    """A downflooding opening at maximum load. The defaults ask the most of it."""

    name: str
    height_m: float
    from_bow_m: float = 0.0
    inboard_m: float = 0.0
    area_mm2: float | None = None
    recess: RecessSpec | None = None
    at_outboard: bool = False


class Recess(NamedTuple):
    """A cockpit or well, in the loaded arrival condition.

    `swamped` gives that condition with a share of the recess full.
    """

    spec: RecessSpec
    freeboards_m: tuple[float, float, float] | None
    in_forward_half: bool | None
    swamped: Callable[[float], Sides] | None = None


class MissingInputs(NamedTuple):
    """The inputs that are missing, by the figures that had to be assumed without them."""

    craft: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    offset_loads: tuple[str, ...] = ()
    one_person: tuple[str, ...] = ()
    openings: tuple[str, ...] = ()
    windage: tuple[str, ...] = ()
    recesses: tuple[str, ...] = ()
    deckhouse: tuple[str, ...] = ()
    size: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Design:
    """The boat's figures, as the tests of ISO 12217 read them.

    `operating` holds the conditions in which stability is tested, the lightest first. `lightest`,
    `arrival` and `with_one_person` are the standard's conditions, or else the nearest that there
    are; `missing` says which inputs they and other figures lack. `hull_spacing_m` is BCB, and zero
    for a monohull. `other_gm_m` is the GM of each condition that is not tested otherwise.
    `worst_cases` holds, by missing input, the same boat with that input at its worst.
    """

    spec: StabilitySpec
    rig: RigSpec | None
    sailing: bool
    length_m: float
    beam_m: float
    loaded_mass_kg: float
    operating: Sides
    lightest: Sides
    arrival: Sides
    offset_loads: Sides = ()
    with_one_person: Sides = ()
    openings: Sequence[Opening] = ()
    closed_openings: Sequence[Opening] = ()
    recesses: Sequence[Recess] = ()
    other_gm_m: Mapping[str, float] = field(default_factory=dict)
    worst_cases: Mapping[str, Design] = field(default_factory=dict)
    crew_limit: int | None = None
    light_mass_kg: float | None = None
    freeboard_m: float | None = None
    hull_spacing_m: float = 0.0
    loaded_beam_waterline_m: float | None = None
    missing: MissingInputs = field(default_factory=MissingInputs)

    @cached_property
    def unconfirmed(self) -> UnconfirmedValues:
        """The standard's unconfirmed values, with the user's overrides."""
        return UnconfirmedValues(UNCONFIRMED, self.spec.overrides, "stability.overrides")

    @property
    def part(self) -> int:
        """The part of ISO 12217 that applies: 1 for non-sailing boats, and 2 for sailing ones."""
        return 2 if self.sailing else 1

    @property
    def is_multihull(self) -> bool:
        """Whether the multihull tests apply. A narrow sailing multihull counts as a monohull."""
        if self.sailing:
            return SLENDEREST_RATIO * self.hull_spacing_m >= self.length_m
        return self.hull_spacing_m > 0
