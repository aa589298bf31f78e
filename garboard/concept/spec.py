"""Boat-file tables for concept design: briefs, fleets, economics and variants."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from garboard.core.spec import Count, Fraction, Name, NonNegative, Number, Positive, Spec


def _between(low: float, high: float) -> Any:
    return Field(strict=True, ge=low, le=high)


Length = Annotated[float, _between(0.1, 100)]
Coefficient = Annotated[float, _between(0.2, 1)]
Rate = Annotated[float, _between(0, 1)]
Years = Annotated[int, _between(1, 50)]
TWELVE = Field(min_length=12, max_length=12)


class FitSpec(Spec):
    """One trend to fit: the column `y` against the column `x`."""

    x: Name
    y: Name
    model: Literal["linear", "power"] = "linear"


class FleetSpec(Spec):
    """[fleet]: a sheet of similar boats."""

    file: str = Field(description="A CSV or xlsx sheet, one boat a row.")
    fits: tuple[FitSpec, ...] = Field((), max_length=20, description="Default: against length.")
    design: dict[str, Number] = Field(
        default_factory=dict, description="The new design's values, by column, if not measured."
    )


class FastCraftSize(Spec):
    """The dimensions that a fast craft's brief and its parent both give."""

    length_overall_m: Length
    length_waterline_m: Annotated[float, _between(5, 100)]
    beam_m: Length
    depth_m: Length
    bulkheads: Count = Field(3, le=30, description="Watertight ones.")
    engines: Count = Field(2, ge=1, le=8)

    @model_validator(mode="after")
    def _waterline_fits(self) -> Self:
        if self.length_waterline_m > self.length_overall_m:
            raise ValueError("length_waterline_m exceeds length_overall_m. Correct one of them")
        return self


class ParentSpec(FastCraftSize):
    """A built boat, on which the weight method is calibrated."""

    draft_m: Length
    displacement_kg: Positive
    lightship_kg: Positive
    power_kw: Positive = Field(description="Of all engines.")
    engines_dry_kg: Positive = Field(description="Of all engines.")

    @model_validator(mode="after")
    def _floats(self) -> Self:
        if self.draft_m >= self.depth_m or self.lightship_kg > self.displacement_kg:
            raise ValueError("the draught exceeds the depth, or the lightship the displacement")
        return self


class FastCraftSpec(FastCraftSize):
    """The brief for a planing waterjet craft. Its top speed is the file's speed_kn."""

    chine_beam_m: Length
    deadrise_deg: Annotated[float, _between(5, 30)] = 20.0
    block_coefficient: Coefficient = Field(0.45, description="On the waterline and chine beam.")
    lcg_share: Annotated[float, _between(0.25, 0.55)] = Field(0.4, description="Of the waterline.")
    vcg_share: Coefficient = Field(0.55, description="Of the depth.")
    range_nmi: Positive
    cruise_speed_kn: Positive | None = Field(None, description="Default: the top speed.")
    crew: Count = 2
    passengers: Count = 0
    payload_kg: NonNegative = Field(0.0, description="Cargo, water and stores.")
    deckhouse_area_m2: NonNegative = 0.0
    deckhouse_plate_mm: Positive = 4.0
    special_systems_kg: NonNegative | None = Field(None, description="Replaces the regression.")
    parent: ParentSpec | None = None
    calibration: Annotated[float, _between(0.3, 3)] | None = Field(
        None, description="In place of a parent."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.chine_beam_m > self.beam_m:
            raise ValueError("chine_beam_m exceeds beam_m. Correct one of them")
        if self.parent and self.calibration:
            raise ValueError("parent and calibration say the same. Keep one")
        return self


class CatamaranSpec(Spec):
    """The brief for a sailing catamaran. Ratios and coefficients are those of one hull."""

    length_hull_m: Length
    length_waterline_m: Length
    length_beam_ratio: Annotated[float, _between(4, 30)] = 11.0
    beam_draft_ratio: Annotated[float, _between(0.5, 6)] = 1.9
    midship_coefficient: Coefficient = 0.785
    prismatic_coefficient: Coefficient = 0.59
    waterplane_coefficient: Coefficient = 0.71
    hull_spacing_m: Length | None = Field(None, description="Of centrelines. Default: LH / 2.2.")
    hull_beam_ratio: Annotated[float, _between(1, 2)] = Field(
        1.4, description="A hull's greatest beam over its waterline beam."
    )
    freeboard_m: Length | None = Field(None, description="Default: 0.12 of the hull length.")
    luff_ratio: Annotated[float, _between(0.3, 3)] = Field(1.33, description="P over LWL.")
    foot_ratio: Annotated[float, _between(0.1, 1)] = Field(0.40, description="E over LWL.")
    foretriangle_ratio: Annotated[float, _between(0.1, 1)] = Field(0.40, description="J over LWL.")
    boom_height_m: Length | None = Field(None, description="Above the mast foot.")
    mast_foot_height_m: Length | None = Field(None, description="Above the water.")
    design_wind_kn: Annotated[float, _between(1, 100)] = Field(31.1, description="Apparent.")
    leeway_deg: Annotated[float, _between(1, 15)] = 5.0
    foil_aspect_ratio: Annotated[float, _between(0.5, 15)] = 2.5
    range_nmi: NonNegative = Field(1000.0, description="Under power.")
    fuel_kg_per_kwh: Annotated[float, _between(0.05, 1)] = 0.25

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.length_waterline_m > self.length_hull_m:
            raise ValueError("length_waterline_m exceeds length_hull_m. Correct one of them")
        beam = self.hull_beam_ratio * self.length_waterline_m / self.length_beam_ratio
        if (self.hull_spacing_m or self.length_hull_m / 2.2) <= beam:
            raise ValueError(f"hulls {beam:.2f} m wide would touch. Raise hull_spacing_m")
        return self


class LoanSpec(Spec):
    """A loan on the build cost."""

    rate: Rate = Field(description="Effective, a year: 0.04 is 4 %.")
    years: Years
    scheme: Literal["annuity", "equal_principal"] = "annuity"
    share: Fraction = Field(1.0, description="Of the build cost, that is borrowed.")


class EconomicsSpec(Spec):
    """[economics]: the rates behind build cost and charter income."""

    currency: Name = "EUR"
    build_cost: Positive | None = Field(None, description="Replaces the estimate.")
    empty_mass_kg: Positive | None = Field(None, description="Default: light, or 0.7 of loaded.")
    material_rate: Positive | None = Field(None, description="A kg, for each unit of LDR.")
    labour_rate: NonNegative | None = Field(None, description="An hour.")
    markup: Annotated[float, _between(0.1, 10)] = 1.0
    weekly_rates: Annotated[tuple[NonNegative, ...], TWELVE] | None = Field(
        None, description="The charter rate in each month, from January."
    )
    region: Literal["adriatic", "caribbean", "both"] | None = Field(
        None, description="Takes the weekly rates of 2017, in euros."
    )
    occupancy: Fraction | Annotated[tuple[Fraction, ...], TWELVE] = 0.5
    cost_share: Fraction = Field(0.5, description="Of income, for upkeep, berth and tax.")
    loan: LoanSpec | None = None
    discount_rate: Rate = 0.05
    years: Years = Field(15, description="Of service, for the net present value.")
    resale_share: Fraction = Field(0.0, description="Of the build cost, got back at the end.")

    @model_validator(mode="after")
    def _one_currency(self) -> Self:
        if self.weekly_rates and self.region:
            raise ValueError("weekly_rates and region say the same. Keep one")
        priced = self.build_cost or (self.material_rate and self.labour_rate is not None)
        if self.currency.upper() not in ("EUR", "€") and (self.region or not priced):
            raise ValueError(
                f"the default rates are in euros, not {self.currency}. Give build_cost, or "
                "material_rate and labour_rate; and weekly_rates in place of region"
            )
        return self


class VariantSpec(Spec):
    """A named variant of the boat, given by what differs."""

    name: Name = Field(description="Its heading in the comparison.")
    set: dict[str, Any] = Field(
        default_factory=dict,
        description="What differs. Tables merge; a quoted, dotted key replaces its value whole.",
    )
    remove: tuple[Name, ...] = Field((), description='Dotted keys to drop, such as "hull.form".')


def dotted(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The keys that a variant sets."""
    for key, value in table.items():
        if isinstance(value, Mapping) and value and "." not in key:
            yield from dotted(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


class ConceptTables(Spec):
    """The boat file's top-level keys for concept design."""

    fleet: FleetSpec | None = None
    fastcraft: FastCraftSpec | None = None
    catamaran: CatamaranSpec | None = None
    economics: EconomicsSpec | None = None
    variants: tuple[VariantSpec, ...] = Field((), max_length=12)

    @field_validator("variants")
    @classmethod
    def _distinct_variants(cls, variants: tuple[VariantSpec, ...]) -> tuple[VariantSpec, ...]:
        names = [variant.name for variant in variants]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f'two are named "{twice[0]}". Rename one')
        return variants
