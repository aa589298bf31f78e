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
        None, description="The width of a large opening amidships, on the centreline."
    )
    large_rig_loads: bool | None = Field(
        None, strict=True, description="Whether a yacht's stays and mast bend the hull much."
    )


class DetailsSpec(Spec):
    """Local reinforcement (ISO 12215-6). Each laminate is the whole stack at that place."""

    keel_laminate: Name | None = None
    stem_laminate: Name | None = None
    chine_laminate: Name | None = None
    keel_section: Name | None = Field(None, description="The backbone that the boat docks on.")
    trailer_mass_kg: Mass | None = Field(None, description="Default: the loaded mass.")
    outboard_kw: float | None = Field(None, strict=True, gt=0, le=5000, description="In all.")
    outboard_laminate: Name | None = Field(None, description="Default: the transom's.")

    def laminates_used(self) -> Iterator[tuple[str, str | None]]:
        """Each key that names a laminate, and the name."""
        return ((key, name) for key, name in self if key.endswith("_laminate"))


class KeelSpec(Spec):
    """A ballast keel's attachment. Of twin keels, one."""

    kind: Literal["bolted", "integral", "unballasted"] = Field(
        "bolted", description="An integral keel is moulded or welded in, and has no bolts."
    )
    safety_factor: float | None = Field(
        None, strict=True, ge=1, le=20, description="On yield, or on breaking for fibre and wood."
    )
    mass_kg: Mass | None = Field(None, description="Default: the load's keel and ballast.")
    arm_m: Length | None = Field(None, description="From the joint down to the keel's centre.")
    bolts_y_mm: list[Offset] = Field(
        default_factory=list, max_length=100, description="Each bolt, from the keel's centreline."
    )
    bolt_diameter_mm: float | None = Field(None, strict=True, ge=4, le=150)
    bolt_yield_mpa: Stress | None = None
    root_width_mm: Size | None = Field(None, description="Of the joint. Default: the fin's.")
    washer_diameter_mm: Size | None = None
    washer_thickness_mm: Thickness | None = None
    floor: Name | None = Field(None, description="The section. Default: the frames over the keel.")
    floors: int | None = Field(None, strict=True, ge=1, le=50, description="How many carry it.")
    floor_span_mm: Size | None = Field(None, description="From side to side.")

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
        "spade", description="A supported rudder hangs on a skeg, keel or transom."
    )
    stock_diameter_mm: Size | None = Field(None, description="At the lower bearing.")
    stock_bore_mm: Size | None = Field(None, description="Of a tube.")
    yield_mpa: Stress | None = None
    ultimate_mpa: Stress | None = None
    area_m2: float | None = Field(None, strict=True, ge=0.001, le=30, description="Of one side.")
    bending_arm_m: Length | None = Field(None, description="Lower bearing to centre of area.")
    torque_arm_m: float | None = Field(
        None, strict=True, ge=0, le=5, description="Stock to centre of pressure."
    )
    force_coefficient: float = Field(1.3, strict=True, ge=1.3, le=3)

    @model_validator(mode="after")
    def _is_a_stock(self) -> Self:
        if self.stock_bore_mm and self.stock_bore_mm >= (self.stock_diameter_mm or 0):
            raise ValueError("stock_bore_mm needs a greater stock_diameter_mm. Correct them")
        if self.yield_mpa and self.ultimate_mpa and self.yield_mpa > self.ultimate_mpa:
            raise ValueError("yield_mpa is above ultimate_mpa. Swap or correct them")
        return self
