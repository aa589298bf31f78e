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

    propulsion: Literal["outboard", "inboard", "manual"] = Field(
        "outboard", description="How the boat is driven. The formulas for an inboard are recalled."
    )
    power_kw: Positive | None = Field(
        None,
        description="To mark on the plate; powering.installed_kw is checked too. Default: the "
        "most that the rule allows.",
    )
    remote_steering: StrictBool = Field(
        False, description="With a transom 20 in high, it allows more power."
    )
    transom_height_m: Positive | None = Field(
        None, description="For the power limit. Default: measured."
    )
    transom_width_m: Positive | None = Field(
        None, description="For the power limit. Default: measured."
    )
    flat_bottom: StrictBool | None = Field(
        None, description="It is flat, with hard chines. Default: so, under 5° of deadrise."
    )
    boat_kg: Positive | None = Field(
        None,
        description="With full fixed tanks and no outboard. Default: the light condition plus "
        "fuel.",
    )
    machinery_kg: Positive | None = Field(
        None,
        description="An inboard's engine, drive and battery. Default: the lesser of the rule's "
        "formulas is taken.",
    )
    side_load_kg: Positive | None = Field(
        None,
        description="The load along one side at which water is about to enter, from the test of a "
        "boat that carries under 550 lb. Default: calculated.",
    )
    air_chambers: tuple[Name, ...] | None = Field(
        None,
        max_length=200,
        description="The names in stability.buoyancy that hold only air. Default: any entry with "
        "volume_m3.",
    )


class ServiceKeys(Spec):
    """The part of [stability] that `garboard rules` reads."""

    rule_sets: tuple[RuleSetName, ...] = Field(
        (), max_length=20, description="The sets that `garboard rules` applies."
    )
    waters: Waters | None = Field(
        None,
        description="For the US rules. If it is left out, exposed is taken, and a failure is not "
        "assessed.",
    )
    area_category: Annotated[int, Field(strict=True, ge=0, le=6)] | None = Field(
        None,
        description="For the UK codes: 0 is unrestricted. If it is left out, 0 is taken, and a "
        "failure that turns on it is not assessed.",
    )
    service: Literal["passenger", "fishing", "other"] | None = Field(
        None,
        description="For the IS Code. Default: passenger, with over 12 of them or with "
        "hsc.crowding_kg_m.",
    )
    passengers: Count | None = Field(
        None, description="Their number. Default: crew.limit, which is everyone."
    )
    passenger_offset_m: Positive | None = Field(
        None,
        le=50,
        description="From the centreline to their centre when crowded. Default: 0.2 m inside the "
        "widest crew area.",
    )
    cargo_kg: NonNegative | None = Field(
        None, description="For the UK codes. Default: the items tagged cargo."
    )
    booklet: StrictBool = Field(
        False,
        description="UK: it has a stability booklet, by choice or because it lifts or pilots.",
    )
    stepped_deck: StrictBool = Field(
        False, description="UK: the weather deck is stepped or raised, so less freeboard will do."
    )
    displacement_verified: StrictBool = Field(
        False,
        description="UK: the certifying authority has verified it, so the heel test needs a GM of "
        "only 0.35 m.",
    )
    required_range_deg: Annotated[float, Field(strict=True, ge=90, le=180)] | None = Field(
        None,
        description="A sailing boat's range of stability, from your copy of MGN 280, 11.9.5. "
        "Default: recalled.",
    )
    bilge: Literal["sharp", "round"] | None = Field(
        None,
        description="For the roll in the weather criterion. Default: sharp if the hull has a "
        "chine.",
    )
    bilge_keel_area_m2: NonNegative = Field(
        0.0, description="The whole area of keels that are not drawn, for the same roll."
    )
    capacity: CapacitySpec = Field(
        default_factory=CapacitySpec.model_construct,
        description="For the US capacity plate.",
    )
