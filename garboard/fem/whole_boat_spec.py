"""The tables of [structure] for the hull girder, the details, the keel and the rudder."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from garboard.core.spec import Name, Spec
from garboard.fem.materials.spec import Size, Stress, Thickness

Length = Annotated[float, Field(strict=True, ge=0.001, le=30)]
Mass = Annotated[float, Field(strict=True, ge=1, le=1e6)]
Offset = Annotated[float, Field(strict=True, ge=-3000, le=3000)]


class HullGirderSpec(Spec):
    """What bears on the hull's bending, and its model does not show."""

    deck_opening_m: Length | None = Field(
        None,
        description="The width of a large opening amidships, on the centreline. Default: as drawn.",
    )
    large_rig_loads: bool | None = Field(
        None,
        strict=True,
        description="Whether a yacht's stays and mast bend the hull much. Default: they may.",
    )


class DetailsSpec(Spec):
    """Local reinforcement (ISO 12215-6). Each laminate is the whole stack at that place."""

    keel_laminate: Name | None = Field(
        None, description="The whole stack along the keel. Default: the bottom's."
    )
    stem_laminate: Name | None = Field(
        None, description="The whole stack at the stem. Default: the bottom's."
    )
    chine_laminate: Name | None = Field(
        None, description="The whole stack at the chines. Default: the bottom's."
    )
    keel_section: Name | None = Field(
        None, description="The backbone that the boat docks on. Default: the vee of the bottom."
    )
    trailer_mass_kg: Mass | None = Field(
        None, description="At which a fibre hull is docked. Default: the loaded mass."
    )
    outboard_kw: float | None = Field(
        None,
        strict=True,
        gt=0,
        le=5000,
        description="The power of all the outboards. It asks for the transom's check.",
    )
    outboard_laminate: Name | None = Field(
        None, description="The whole stack where they hang. Default: the transom's."
    )

    def laminates_used(self) -> Iterator[tuple[str, str | None]]:
        """Each key that names a laminate, and the name."""
        return ((key, name) for key, name in self if key.endswith("_laminate"))


class KeelSpec(Spec):
    """A ballast keel's attachment. Of twin keels, one."""

    kind: Literal["bolted", "integral", "unballasted"] = Field(
        "bolted",
        description="An integral keel is moulded or welded in, so only its floors are checked. An "
        "unballasted one is not checked.",
    )
    safety_factor: float | None = Field(
        None,
        strict=True,
        ge=1,
        le=20,
        description="On yield, or on breaking for fibre and wood. Without one, or under 2 (a "
        "limit of Garboard's own), nothing passes.",
    )
    mass_kg: Mass | None = Field(
        None,
        description="Of one keel. Default: the load's items below the root, or else solid lead.",
    )
    arm_m: Length | None = Field(
        None,
        description="From the joint down to the keel's centre of gravity. Default: that of those "
        "items, or else the tip.",
    )
    bolts_y_mm: list[Offset] = Field(
        default_factory=list,
        max_length=100,
        description="Each bolt's offset from the keel's centreline. Without them, the bolts are "
        "not assessed.",
    )
    bolt_diameter_mm: float | None = Field(
        None,
        strict=True,
        ge=4,
        le=150,
        description="Of a coarse metric thread. Without it, the bolts are not assessed.",
    )
    bolt_yield_mpa: Stress | None = Field(
        None, description="The bolts' yield stress. Default: 170."
    )
    root_width_mm: Size | None = Field(
        None, description="Of the joint. Default: the fin's thickness."
    )
    washer_diameter_mm: Size | None = Field(
        None, description="Of each bolt's washer. Without it, the washers are not assessed."
    )
    washer_thickness_mm: Thickness | None = Field(None, description="Of each washer, likewise.")
    floor: Name | None = Field(
        None, description="The floors' section. Default: that of the frames that cross the root."
    )
    floors: int | None = Field(
        None,
        strict=True,
        ge=1,
        le=50,
        description="How many share the load equally. Default: the frames that cross the root.",
    )
    floor_span_mm: Size | None = Field(
        None, description="From side to side. Default: a third of the waterline beam."
    )

    @model_validator(mode="after")
    def _bolts_fit(self) -> Self:
        reach = max(map(abs, self.bolts_y_mm), default=0)
        for key in ("root_width_mm", "floor_span_mm"):
            if (width := getattr(self, key)) and 2 * reach > width:
                raise ValueError(
                    f"a bolt is {reach:g} mm off the centreline, outside {key} = {width:g}. "
                    "Correct one of them"
                )
        if self.bolts_y_mm and self.kind != "bolted":
            raise ValueError(f'a keel of kind "{self.kind}" has no bolts. Remove one of the two')
        return self


class RudderSpec(Spec):
    """A rudder's stock. Of twin rudders, one."""

    kind: Literal["spade", "supported"] = Field(
        "spade",
        description="A supported rudder hangs on a skeg, keel or transom, and is not checked.",
    )
    stock_diameter_mm: Size | None = Field(
        None,
        description="At the lower bearing. Without it the stock is not assessed, and the result "
        "gives the diameter that it needs.",
    )
    stock_bore_mm: Size | None = Field(None, description="Of a tube. Default: solid.")
    yield_mpa: Stress | None = Field(None, description="The stock's yield stress. Default: 100.")
    ultimate_mpa: Stress | None = Field(
        None,
        description="Its tensile strength. Default: yield_mpa; with neither, 100 MPa is allowed.",
    )
    area_m2: float | None = Field(
        None,
        strict=True,
        ge=0.001,
        le=30,
        description="Of one side. Default: that of the largest rudder drawn.",
    )
    bending_arm_m: Length | None = Field(
        None,
        description="From the lower bearing to the centre of area. Default: as drawn, with the "
        "bearing a tenth of the span inside the hull.",
    )
    torque_arm_m: float | None = Field(
        None,
        strict=True,
        ge=0,
        le=5,
        description="From the stock to the centre of pressure. Default: 0.3 of the mean chord, or "
        "of √area if no rudder is drawn.",
    )
    force_coefficient: float = Field(
        1.3,
        strict=True,
        ge=1.3,
        le=3,
        description="C, in the blade's force of ½ ρ V² A C. It is at least 1.3.",
    )

    @model_validator(mode="after")
    def _is_a_stock(self) -> Self:
        if self.stock_bore_mm and self.stock_bore_mm >= (self.stock_diameter_mm or 0):
            raise ValueError("stock_bore_mm needs a greater stock_diameter_mm. Correct them")
        if self.yield_mpa and self.ultimate_mpa and self.yield_mpa > self.ultimate_mpa:
            raise ValueError("yield_mpa is above ultimate_mpa. Swap or correct them")
        return self
