"""[stability], and the top-level keys of the stability criteria.

Its inner tables are in `arrangement_spec`, `declared_spec`, `curve_spec` and `service_spec`, and
[rig] and [windage] in `rig_spec`. All of them can be imported from here.
"""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from garboard.core.spec import Name, Spec
from garboard.errors import suggest
from garboard.hydro.criteria.arrangement_spec import (
    BuoyancySpec,
    CrewAreaSpec,
    OpeningDetails,
    RecessSpec,
)
from garboard.hydro.criteria.curve_spec import CurveSpec
from garboard.hydro.criteria.declared_spec import (
    CapsizeTest,
    Declarations,
    OffsetLoadTest,
    PhysicalTests,
    WindStiffnessTest,
)
from garboard.hydro.criteria.rig_spec import RigSpec, SailPlanSpec, WindageSpec
from garboard.hydro.criteria.service_spec import ServiceKeys
from garboard.hydro.criteria.spec_types import MAX_ENTRIES, Length, Offset, answer
from garboard.hydro.criteria.unconfirmed import UNCONFIRMED, overrides_in_words

__all__ = [
    "BuoyancySpec",
    "CapsizeTest",
    "ConditionRoles",
    "CrewAreaSpec",
    "CriteriaTables",
    "CurveSpec",
    "Declarations",
    "OffsetLoadTest",
    "OpeningDetails",
    "PhysicalTests",
    "RecessSpec",
    "RigSpec",
    "SailPlanSpec",
    "StabilitySpec",
    "WindStiffnessTest",
    "WindageSpec",
]


class ConditionRoles(Spec):
    """Which condition stands for each of the standard's. Default: the one of that name."""

    maximum: Name | None = Field(None, description="The name of the maximum load condition.")
    minimum_operating: Name | None = Field(
        None, description="The name of the minimum operating condition."
    )
    loaded_arrival: Name | None = Field(
        None, description="The name of the loaded arrival condition."
    )
    light_with_one_person: Name | None = Field(
        None, description="The name of the condition for wind stiffness."
    )
    offset_load: tuple[Name, ...] = Field(
        (),
        max_length=10,
        description="The conditions of the offset-load test. Default: maximum load and, "
        "unconfirmed, loaded arrival.",
    )


class StabilitySpec(ServiceKeys):
    """[stability]: what ISO 12217 and the rule sets need beyond the hull and its loads."""

    edition: Literal[2002, 2015] = Field(
        2015,
        description="Of ISO 12217. 2002 changes the offset-load limit and crew moment, the least "
        "windage (0.55 LH BH), the wind moment (by draught only), the test of heel due to wind, "
        "the downflooding angles of C and D, the conditions of Part 1 (minimum operating, and "
        "maximum load if over 15 % heavier) and the STIX allowance for flotation (+5). Every "
        "other test keeps its 2015 form, and its check says so.",
    )
    option: Annotated[int, Field(strict=True, ge=1, le=8)] | None = Field(
        None,
        description="Use only this option, for the categories that it covers. Default: the best.",
    )
    deck: Literal["enclosed", "partial", "open"] | None = Field(
        None,
        description="Fully enclosed, partly protected or open. Water enters a partial or open "
        "boat at the deck edge, even on a closed solid. If it is left out, an ISO 12217 test "
        "passes only if it would on an open boat too.",
    )
    habitable: StrictBool | None = answer("A multihull has an enclosed cabin to sleep in.")
    freeboard_m: Length | None = Field(
        None,
        description="Amidships, loaded. It replaces the measured one, unless it is over 10 % "
        "greater.",
    )
    downflooding_height_m: Offset | None = Field(
        None, description="Of the lowest opening, loaded, where there is no hull to measure."
    )
    downflooding_method: Literal["simple", "full"] = Field(
        "simple", description="How the required downflooding height is found: full is Annex A."
    )
    offset_load_method: Literal["simplified", "full"] = Field(
        "simplified", description="The full method sets persons of 85 kg in rows, 0.5 m apart."
    )
    wind_moment: Literal["lesser", "centroids", "draft"] = Field(
        "lesser",
        description="By the centroids of the side areas, by the draught, or the lesser of the "
        "two, as the standard allows.",
    )
    crew_areas: tuple[CrewAreaSpec, ...] = Field(
        (), max_length=20, description="Where people may be. Default: as wide as the hull."
    )
    recesses: tuple[RecessSpec, ...] | None = Field(
        None,
        max_length=20,
        description="Cockpits and wells, with linked ones as one. Write [] if there are none. A "
        "list with under 60 % of a drawn cockpit's volume counts as missing.",
    )
    openings: dict[Name, OpeningDetails] = Field(
        default_factory=dict,
        max_length=MAX_ENTRIES,
        description="More about any of [[openings]], under its name.",
    )
    buoyancy: tuple[BuoyancySpec, ...] = Field(
        (), max_length=MAX_ENTRIES, description="What keeps the boat afloat when it is swamped."
    )
    conditions: ConditionRoles = Field(
        default_factory=ConditionRoles.model_construct,
        description="Other names for the standard's conditions.",
    )
    linked_tanks: tuple[Annotated[tuple[Name, ...], Field(min_length=2)], ...] | None = Field(
        None,
        max_length=50,
        description="Lists of tanks with an open cross-connection. The offset-load test takes "
        "each list as one tank.",
    )
    curves: tuple[CurveSpec, ...] = Field(
        (), max_length=20, description="GZ tables in place of a hull, one for each condition."
    )
    declared: Declarations = Field(
        default_factory=Declarations.model_construct, description="What only the designer can say."
    )
    tests: PhysicalTests = Field(
        default_factory=PhysicalTests.model_construct,
        description="Results from the real boat.",
    )
    overrides: dict[str, Annotated[float, Field(strict=True, ge=1e-6, le=1e9)]] = Field(
        default_factory=dict, description=overrides_in_words()
    )
    criteria: tuple[Name, ...] = Field(
        (), max_length=MAX_ENTRIES, description="Names of installed criteria to check as well."
    )

    @field_validator("recesses", "curves")
    @classmethod
    def _distinct(cls, entries: tuple[RecessSpec | CurveSpec, ...] | None) -> object:
        for name, following in pairwise(sorted(entry.name for entry in entries or ())):
            if name == following:
                raise ValueError(f'two are named "{name}". Rename one')
        return entries

    @field_validator("overrides")
    @classmethod
    def _known_overrides(cls, overrides: dict[str, float]) -> dict[str, float]:
        for key in overrides.keys() - UNCONFIRMED.keys():
            raise ValueError(f'unknown key "{key}". {suggest(key, UNCONFIRMED)}')
        return overrides

    @model_validator(mode="after")
    def _known_recesses(self) -> Self:
        names = [recess.name for recess in self.recesses or ()]
        for name in {details.recess for details in self.openings.values()} - {None, *names}:
            raise ValueError(f'openings: there is no recess "{name}". {suggest(str(name), names)}')
        return self

    @model_validator(mode="after")
    def _whole_crew_areas(self) -> Self:
        if len({area.persons is None for area in self.crew_areas}) > 1:
            raise ValueError("only some crew_areas have persons. Give it for all, or for none")
        lengths = [area.length_m for area in self.crew_areas]
        if self.offset_load_method == "full" and not (lengths and all(lengths)):
            raise ValueError("the full offset-load method needs crew_areas, each with length_m")
        return self


class CriteriaTables(Spec):
    """The top-level keys of this subject."""

    stability: StabilitySpec = Field(
        default_factory=StabilitySpec.model_construct,
        description="What ISO 12217 and the rule sets need to know.",
    )
    rig: RigSpec | None = Field(None, description="The sails, for stability and the polar.")
    windage: WindageSpec | None = Field(
        None, description="What the wind sees. An empty table says that the hull is all."
    )
