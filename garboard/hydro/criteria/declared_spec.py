"""[stability.declared] and [stability.tests]: what only the designer or the real boat can tell."""

from typing import Annotated

from pydantic import Field, StrictBool

from garboard.core.spec import Count, NonNegative, Spec
from garboard.hydro.criteria.spec_types import Angle, Length, Mass, Offset, answer


class Declarations(Spec):
    """What only the designer can say. A key that is left out is not assessed."""

    openings_identified: StrictBool | None = answer(
        "Every downflooding opening is listed, inside ones too. All categories need this."
    )
    closures_watertight: StrictBool | None = answer(
        "Windows, hatches and doors meet ISO 12216. All categories need this."
    )
    hatches_clear: StrictBool | None = answer(
        "No opening hatch or port is within 0.2 m of the water. All categories need this. A "
        "closed opening that is listed lower fails, whatever is declared."
    )
    seacocks_comply: StrictBool | None = answer(
        "Through-hulls have the required seacocks. All categories need this."
    )
    openings_closable: StrictBool | None = answer(
        "Every opening but air inlets has a closure. For A and B."
    )
    water_removal: StrictBool | None = answer(
        "Bilge water drains to ISO 15083 pumps, and can be detected from the helm. All categories "
        "need this."
    )
    flotation_approved: StrictBool | None = answer(
        "Foam and air tanks meet the standard. For the options with flotation."
    )
    watertight_access: StrictBool | None = answer(
        "Access to buoyant compartments is watertight. For sailing B with a smaller vanishing "
        "angle."
    )
    warning_signs: StrictBool | None = answer(
        "The signs are fitted. For a reefed plan, and sailing B with a smaller vanishing angle."
    )
    upright_at_90_flooded: StrictBool | None = answer(
        "GZ is positive at 90° when flooded. For the STIX allowance."
    )
    floats_inverted: StrictBool | None = answer("A habitable multihull floats upside down.")
    escape_inverted: StrictBool | None = answer(
        "People can get out of a habitable multihull that is upside down."
    )


class OffsetLoadTest(Spec):
    """The result of a physical offset-load test."""

    persons: Count = Field(description="How many people the test stood for.")
    heel_deg: Angle = Field(
        description="The greatest, to either side and in either loading. Under a third of the "
        "calculated heel, it does not pass."
    )
    freeboard_m: Offset | None = Field(None, description="The least, to a downflooding opening.")


class WindStiffnessTest(Spec):
    """The result of heeling the real boat by a pull on its mast."""

    pull_kg: Mass = Field(description="The pull on the mast, as a spring balance reads it.")
    lever_m: Length = Field(
        description="The distance between the line of that pull and the line of the mooring that "
        "holds the hull against it, square to both, with the boat heeled. Times pull_kg, it is the "
        "heeling moment."
    )
    heel_deg: Annotated[float, Field(strict=True, gt=0, le=45)] = Field(
        description="The heel that it gave: no more than the downflooding angle."
    )


class CapsizeTest(Spec):
    """The result of a capsize-recovery test."""

    floats_capsized: StrictBool | None = answer("It floats capsized for over 5 minutes.")
    righted_by_crew: StrictBool | None = answer("The minimum crew rights it within 5 minutes.")
    can_be_bailed: StrictBool | None = answer("It can be bailed with one person of 75 kg aboard.")
    floats_level: StrictBool | None = answer(
        "It floats with all the crew, and two thirds of the sheer dry."
    )


class PhysicalTests(Spec):
    """Results from the real boat. Each replaces the calculation, where there is one."""

    offset_load: OffsetLoadTest | None = Field(None, description="The offset-load test.")
    swamped_heel_deg: Angle | None = Field(
        None, description="Flotation of a non-sailing boat: the greatest heel, after 5 minutes."
    )
    swamped_load_kg: NonNegative | None = Field(
        None,
        description="The load carried swamped and level, with two thirds of the sheer dry. It is "
        "a weight in water: divide the dry mass by 1.099 for lead, or 1.163 for cast iron.",
    )
    swamped_with_crew: StrictBool | None = answer(
        "Swamped, it also carries the crew and 10 % of stores. This waives the downflooding "
        "height of Part 1, option 4."
    )
    dry_on_beam_ends: StrictBool | None = answer(
        "When light, it ships no water at 90°. This waives the same height."
    )
    knockdown_masthead_in_water: StrictBool | None = answer(
        "It recovers after 60 s with its masthead in the water. For C."
    )
    knockdown_mast_level: StrictBool | None = answer(
        "It recovers after 10 s with its mast level. For D."
    )
    wind_stiffness: WindStiffnessTest | None = Field(None, description="The wind-stiffness test.")
    capsize: CapsizeTest = Field(
        default_factory=CapsizeTest.model_construct, description="The capsize-recovery test."
    )
