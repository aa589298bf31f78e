"""The boat file's [[panels]] and [[stiffeners]]: members that are typed, and not cut."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from garboard.core.spec import Fraction, Name, Spec
from garboard.fem.materials.spec import Size

Zone = Literal[
    "bottom", "side", "transom", "deck", "wet_deck", "bulwark", "closed_cockpit_side",
    "superstructure_front", "superstructure_side", "superstructure_aft", "superstructure_top",
    "bulkhead", "watertight_bulkhead", "collision_bulkhead", "tank",
]  # fmt: skip
Place = Annotated[float, Field(strict=True, ge=-200, le=200)]
Camber = Annotated[float, Field(strict=True, ge=0, le=10_000)]
Flag = Annotated[bool, Field(strict=True)]


class MemberSpec(Spec):
    """What a typed panel and a typed stiffener share."""

    name: Name = Field(description="No other panel or stiffener may have it.")
    zone: Zone = Field(
        description="Which of the rule's pressures it takes. A bulkhead is a watertight_bulkhead."
    )
    laminate: Name = Field(description="A panel's own, or the plating that a stiffener stands on.")
    x_m: Place | None = Field(
        None, description="Of its centre, from the aft end of the waterline. Default: the bow."
    )
    height_m: Place | None = Field(
        None,
        description="Of its centre, above the waterline. Default: the worst, which under ISO is 0.",
    )
    deck_height_m: Place | None = Field(
        None,
        description="Of the deck edge or a bulkhead's top, above the waterline. Default: the "
        "worst.",
    )
    chine_height_m: Place | None = Field(
        None, description="Of the chine, above the waterline. Default: 0."
    )
    head_m: float | None = Field(
        None,
        strict=True,
        gt=0,
        le=100,
        description="Of water, on a bulkhead or tank. Default: from the heights; without them, "
        "its longer side stands upright and reaches the top.",
    )
    wet_share: Fraction | None = Field(
        None,
        description="The share of a side or transom that is under water. Default: all of a side "
        "whose centre is under, and of a transom that may reach the water.",
    )
    walking: Flag | None = Field(
        None, description="People walk on it. Default: true on a deck or a superstructure's top."
    )
    inner: Flag = Field(False, description="It is on a catamaran's side that faces the other hull.")
    pressure_kpa: float | None = Field(
        None, strict=True, gt=0, ge=1e-6, le=1e5, description="Replaces the rule's pressure."
    )
    count: int = Field(
        1,
        strict=True,
        ge=0,
        le=1000,
        description="How many there are, for the mass. Use 0 for one that repeats a cut member.",
    )


class PanelSpec(MemberSpec):
    """A typed panel."""

    length_mm: Size = Field(description="The span along the laminate's 0°.")
    width_mm: Size = Field(description="The span across that.")
    camber_length_mm: Camber = Field(0.0, description="The crown over the length's chord.")
    camber_width_mm: Camber = Field(0.0, description="The crown over the width's chord.")
    curvature_factor: float | None = Field(
        None, strict=True, ge=0.5, le=1, description="kC, in place of that from the camber."
    )

    @model_validator(mode="after")
    def _camber_fits(self) -> Self:
        if 2 * self.camber_width_mm > self.width_mm or 2 * self.camber_length_mm > self.length_mm:
            raise ValueError("a camber is over half its span. Give the crown height, in mm")
        return self


class StiffenerSpec(MemberSpec):
    """A typed stiffener. Its `laminate` is the plating that it stands on."""

    section: Name | None = Field(
        None,
        description="From [sections]. Without one it is not assessed, and the result gives the "
        "modulus that it needs.",
    )
    span_mm: Size = Field(description="Between its supports.")
    spacing_mm: Size = Field(description="The width of plating whose load it carries.")
    camber_mm: Camber = Field(0.0, description="The crown over the span's chord.")
    transverse: Flag = Field(False, description="It runs athwartships, as a frame or beam does.")
    primary: Flag | None = Field(
        None,
        description="It is a primary member, for the class rules. Default: true if it is "
        "transverse.",
    )
    ends: Literal["fixed", "partly_fixed", "simple"] | None = Field(
        None,
        description="How its ends are held. Default: fixed, but partly_fixed for Lloyd's "
        "secondary members.",
    )
    attached: Flag = Field(True, description="False for a stiffener clear of the plating.")
