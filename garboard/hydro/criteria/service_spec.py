"""The keys of [stability] that the rule sets read: the boat's service, waters and capacity."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from garboard.core.spec import Count, Name, NonNegative, Positive, Spec

RuleSetName = Literal[
    "is-code-2008", "uk-workboat", "mgn280", "46cfr170", "46cfr171", "46cfr178", "33cfr183"
]
Waters = Literal["exposed", "partly protected", "protected"]


class CapacitySpec(Spec):
    """[stability.capacity]: what a US capacity plate needs beyond the hull and its loads."""

    propulsion: Literal["outboard", "inboard", "manual"] = "outboard"
    power_kw: Positive | None = Field(
        None, description="To mark on the plate. Default: the most that the rule allows."
    )
    remote_steering: StrictBool = False
    transom_height_m: Positive | None = Field(None, description="Default: measured.")
    transom_width_m: Positive | None = Field(None, description="Default: measured.")
    flat_bottom: StrictBool | None = Field(None, description="With hard chines. Default: measured.")
    boat_kg: Positive | None = Field(
        None, description="With full fixed tanks and no outboard. Default: from [masses]."
    )
    machinery_kg: Positive | None = Field(None, description="An inboard's engine, drive, battery.")
    side_load_kg: Positive | None = Field(
        None, description="By test, along one side until water is about to enter."
    )
    air_chambers: tuple[Name, ...] | None = Field(
        None, max_length=200, description="Those of stability.buoyancy that hold only air."
    )


class ServiceKeys(Spec):
    """The part of [stability] that `garboard rules` reads."""

    rule_sets: tuple[RuleSetName, ...] = Field((), max_length=20)
    waters: Waters | None = Field(None, description="For the US rules.")
    area_category: Annotated[int, Field(strict=True, ge=0, le=6)] | None = Field(
        None, description="For the UK codes: 0 is unrestricted."
    )
    service: Literal["passenger", "fishing", "other"] | None = Field(
        None, description="Default: passenger, with more than 12 of them."
    )
    passengers: Count | None = Field(None, description="Default: crew.limit, which is everyone.")
    passenger_offset_m: Positive | None = Field(
        None, le=50, description="Of their centre when crowded. Default: from crew_areas."
    )
    cargo_kg: NonNegative | None = Field(None, description="Default: the items tagged cargo.")
    booklet: StrictBool = Field(
        False, description="It has a stability booklet: by choice, or as it lifts or pilots."
    )
    stepped_deck: StrictBool = Field(False, description="The weather deck is stepped or raised.")
    displacement_verified: StrictBool = Field(False, description="By the certifying authority.")
    required_range_deg: Annotated[float, Field(strict=True, ge=90, le=180)] | None = Field(
        None, description="Of a sailing boat, from your copy of MGN 280, 11.9.5."
    )
    bilge: Literal["sharp", "round"] | None = Field(None, description="Default: from the chine.")
    bilge_keel_area_m2: NonNegative = Field(0.0, description="Of keels that are not drawn, in all.")
    capacity: CapacitySpec = Field(default_factory=lambda: CapacitySpec.model_validate({}))
