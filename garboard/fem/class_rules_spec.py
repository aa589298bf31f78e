"""The keys of [structure] that only a class rule reads."""

from typing import Annotated

from pydantic import Field

from garboard.core.spec import Name, NonNegative, Number, Span, Spec
from garboard.fem.materials.spec import Size

Multiplier = Annotated[float, Field(strict=True, ge=0.5, le=2)]
Metres = Annotated[float, Field(strict=True, ge=0.01, le=100)]
Acceleration = Annotated[float, Field(strict=True, ge=1, le=20)]


class LloydsSpec(Spec):
    """For Lloyd's Register's Special Service Craft, in the planing mode."""

    wave_height_m: Metres = Field(description="The significant wave height of the service area.")
    running_trim_deg: float = Field(
        strict=True,
        ge=0.5,
        le=20,
        description="At the design speed. The acceleration is in proportion to it.",
    )
    speed_kn: float | None = Field(
        None, strict=True, ge=1, le=200, description="In those waves. Default: the boat's."
    )
    acceleration_g: Acceleration | None = Field(
        None, description="The vertical acceleration, in place of the rule's."
    )
    support_girth_m: Metres | None = Field(
        None, description="Of the bottom. Default: the straight girth between the chines."
    )
    depth_m: Metres | None = Field(
        None, description="From the keel to the deck, amidships. Default: the hull's."
    )
    hull_factor: Multiplier = Field(1.0, description="Hf, for the hull notation.")
    service_type_factor: Multiplier = Field(
        1.2, description="Sf. The defaults of all four factors are for a patrol craft."
    )
    service_area_factor: Multiplier = Field(1.0, description="Gf, for the service area.")
    craft_factor: Multiplier = Field(1.0, description="Cf, for the type of craft.")
    minimum_thickness_factor: Multiplier = Field(
        1.0, description="ω, which multiplies the minimum thickness."
    )


class CrossBeamSpec(Spec):
    """A beam that joins the hulls."""

    name: Name = Field(description="What the results call it.")
    x_m: Number = Field(description="From the aft end of the waterline.")
    section: Name = Field(description="From [sections].")
    laminate: Name = Field(description="The plating that it stands on, or that closes a box.")
    plating_mm: Size | None = Field(
        None, description="The width of that plating. Default: 0.2 of the span."
    )
    span_m: Metres | None = Field(None, description="Default: the gap between the hulls.")
    mast_load_kn: NonNegative = Field(
        0.0, description="The mast's thrust in kilonewtons, at mid-span."
    )


class VeritasSpec(Spec):
    """For Bureau Veritas's rules for aluminium sailing catamarans."""

    navigation_factor: float = Field(
        1.0, strict=True, ge=0.5, le=1, description="n, which is 1 for unrestricted navigation."
    )
    impact_limits_x_m: Span | None = Field(
        None,
        description="Where impact area 5 meets 6, and 6 meets 7, from the aft end of the "
        "waterline. The source's figure is lost, so by default all is area 7, the worst.",
    )
    acceleration_g: Acceleration = Field(1.0, description="Vertical, for the cross-beam loads.")
    cross_beams: list[CrossBeamSpec] = Field(
        default_factory=list,
        max_length=50,
        description="The beams that join the hulls. With fewer than two, the loads are given and "
        "the beams are not assessed.",
    )
