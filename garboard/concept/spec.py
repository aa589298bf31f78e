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

    x: Name = Field(description="The heading of the column to fit against.")
    y: Name = Field(description="The heading of the column to fit.")
    model: Literal["linear", "power"] = Field(
        "linear", description="A power law is fitted on logarithms, and so is its R²."
    )


class FleetSpec(Spec):
    """[fleet]: a sheet of similar boats."""

    file: str = Field(
        description='A CSV or xlsx sheet, one boat a row. A cell that is empty, "-", "?" or "n/a" '
        "is unknown. A row of totals or averages is left out."
    )
    fits: tuple[FitSpec, ...] = Field(
        (),
        max_length=20,
        description="The trends to fit. By default these columns are fitted against length: "
        "lwl_m, loa_m, beam_m or boa_m, draft_m, mass_kg or displacement_kg, sail_area_m2, "
        'power_kw and speed_kn. A heading such as "LWL (m)" is the same.',
    )
    design: dict[str, Number] = Field(
        default_factory=dict,
        description="The new design's values, by column, where Garboard cannot measure them.",
    )


class FastCraftSize(Spec):
    """The dimensions that a fast craft's brief and its parent both give."""

    length_overall_m: Length = Field(description="The length overall.")
    # Grubisic's displacement correction has a pole at 3.97 m.
    length_waterline_m: Annotated[float, _between(5, 100)] = Field(
        description="The length on the waterline."
    )
    beam_m: Length = Field(description="The greatest beam.")
    depth_m: Length = Field(description="From keel to deck.")
    bulkheads: Count = Field(3, le=30, description="The number of watertight bulkheads.")
    engines: Count = Field(2, ge=1, le=8, description="The number of engines.")

    @model_validator(mode="after")
    def _waterline_fits(self) -> Self:
        if self.length_waterline_m > self.length_overall_m:
            raise ValueError("length_waterline_m exceeds length_overall_m. Correct one of them")
        return self


class ParentSpec(FastCraftSize):
    """A built boat, on which the weight method is calibrated."""

    draft_m: Length = Field(description="Its draught, loaded.")
    displacement_kg: Positive = Field(description="Its mass, loaded.")
    lightship_kg: Positive = Field(description="Its true lightship.")
    power_kw: Positive = Field(description="The power of all its engines.")
    engines_dry_kg: Positive = Field(description="The dry mass of all its engines.")

    @model_validator(mode="after")
    def _floats(self) -> Self:
        if self.draft_m >= self.depth_m or self.lightship_kg > self.displacement_kg:
            raise ValueError("the draught exceeds the depth, or the lightship the displacement")
        return self


class FastCraftSpec(FastCraftSize):
    """The brief for a planing waterjet craft. Its top speed is the file's speed_kn."""

    chine_beam_m: Length = Field(description="The beam between the chines.")
    deadrise_deg: Annotated[float, _between(5, 30)] = Field(
        20.0, description="The bottom's deadrise."
    )
    block_coefficient: Coefficient = Field(
        0.45, description="On the waterline length and chine beam."
    )
    lcg_share: Annotated[float, _between(0.25, 0.55)] = Field(
        0.4, description="G from aft, as a share of the waterline."
    )
    vcg_share: Coefficient = Field(0.55, description="The height of G, as a share of the depth.")
    range_nmi: Positive = Field(description="The range at cruise_speed_kn.")
    cruise_speed_kn: Positive | None = Field(
        None, description="For the fuel. Default: the top speed."
    )
    crew: Count = Field(2, description="Their number, at 75 kg each.")
    passengers: Count = Field(0, description="Their number, at 75 kg each with 60 kg of gear.")
    payload_kg: NonNegative = Field(0.0, description="Cargo, water and stores.")
    deckhouse_area_m2: NonNegative = Field(0.0, description="The area of the deckhouse's plating.")
    deckhouse_plate_mm: Positive = Field(4.0, description="Its thickness, in aluminium.")
    special_systems_kg: NonNegative | None = Field(
        None, description="Replaces the regression for that weight group."
    )
    parent: ParentSpec | None = Field(
        None, description="A built boat, whose lightship scales the regressed weight groups."
    )
    calibration: Annotated[float, _between(0.3, 3)] | None = Field(
        None,
        description="A built boat's true lightship over the estimate, in place of parent. With "
        "neither, 1 is taken, with a warning.",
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

    length_hull_m: Length = Field(description="The length of hull, LH.")
    length_waterline_m: Length = Field(description="The length on the waterline, LWL.")
    length_beam_ratio: Annotated[float, _between(4, 30)] = Field(
        11.0, description="On the waterline. Advised: 9 to 12."
    )
    beam_draft_ratio: Annotated[float, _between(0.5, 6)] = Field(
        1.9, description="On the waterline. Advised: 1.5 to 2.8."
    )
    midship_coefficient: Coefficient = Field(0.785, description="Advised: 0.5 to 0.9.")
    prismatic_coefficient: Coefficient = Field(0.59, description="Advised: 0.55 to 0.64.")
    waterplane_coefficient: Coefficient = Field(0.71, description="Advised: 0.69 to 0.72.")
    hull_spacing_m: Length | None = Field(
        None, description="Between the centrelines. Default: LH / 2.2."
    )
    hull_beam_ratio: Annotated[float, _between(1, 2)] = Field(
        1.4, description="A hull's greatest beam over its waterline beam."
    )
    freeboard_m: Length | None = Field(None, description="Default: 0.12 of the hull length.")
    luff_ratio: Annotated[float, _between(0.3, 3)] = Field(
        1.33, description="The mainsail's luff, P, over LWL."
    )
    foot_ratio: Annotated[float, _between(0.1, 1)] = Field(
        0.40, description="The mainsail's foot, E, over LWL."
    )
    foretriangle_ratio: Annotated[float, _between(0.1, 1)] = Field(
        0.40, description="The foretriangle's base, J, over LWL."
    )
    boom_height_m: Length | None = Field(
        None, description="Above the mast foot. Default: 0.113 LWL."
    )
    mast_foot_height_m: Length | None = Field(
        None, description="Above the water. Default: 0.22 LWL."
    )
    design_wind_kn: Annotated[float, _between(1, 100)] = Field(
        31.1, description="The apparent wind for the heeling moment."
    )
    leeway_deg: Annotated[float, _between(1, 15)] = Field(
        5.0, description="The leeway at which boards and rudders are sized."
    )
    foil_aspect_ratio: Annotated[float, _between(0.5, 15)] = Field(
        2.5, description="Span over chord, of boards and rudders."
    )
    range_nmi: NonNegative = Field(1000.0, description="The range under power.")
    fuel_kg_per_kwh: Annotated[float, _between(0.05, 1)] = Field(
        0.25, description="The engines' fuel consumption."
    )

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

    rate: Rate = Field(description="The effective annual rate: 0.04 is 4 %.")
    years: Years = Field(description="Its term. It is repaid monthly.")
    scheme: Literal["annuity", "equal_principal"] = Field(
        "annuity", description="Equal payments, or equal parts of the principal."
    )
    share: Fraction = Field(1.0, description="The share of the build cost that is borrowed.")


class EconomicsSpec(Spec):
    """[economics]: the rates behind build cost and charter income."""

    currency: Name = Field("EUR", description="Any but euros needs your own rates.")
    build_cost: Positive | None = Field(None, description="Replaces the estimated cost.")
    empty_mass_kg: Positive | None = Field(
        None,
        description="For the estimate. Default: the light condition, or 0.7 of the loaded mass.",
    )
    material_rate: Positive | None = Field(
        None,
        description="The cost of a kilogram, for each unit of the length-displacement ratio. "
        "Default, with a warning: 4 euros of 2017.",
    )
    labour_rate: NonNegative | None = Field(
        None, description="The cost of an hour. Default, with a warning: 15.33 euros of 2017."
    )
    markup: Annotated[float, _between(0.1, 10)] = Field(
        1.0, description="The factor on materials and labour."
    )
    weekly_rates: Annotated[tuple[NonNegative, ...], TWELVE] | None = Field(
        None, description="The charter rate in each month, from January."
    )
    region: Literal["adriatic", "caribbean", "both"] | None = Field(
        None,
        description="In place of weekly_rates, and with a warning: those of a 15 m boat there, in "
        "euros of 2017.",
    )
    occupancy: Fraction | Annotated[tuple[Fraction, ...], TWELVE] = Field(
        0.5, description="The share of the time on charter: one figure, or one for each month."
    )
    cost_share: Fraction = Field(
        0.5, description="The share of income spent on upkeep, berth and tax."
    )
    loan: LoanSpec | None = Field(None, description="A loan on the build cost.")
    discount_rate: Rate = Field(0.05, description="A year, for the net present value.")
    years: Years = Field(15, description="The years of service, for the net present value.")
    resale_share: Fraction = Field(
        0.0, description="The share of the build cost that is got back at the end."
    )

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

    name: Name = Field(description="What the comparison calls it.")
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

    fleet: FleetSpec | None = Field(None, description="A sheet of similar boats.")
    fastcraft: FastCraftSpec | None = Field(
        None, description="The brief for a planing waterjet craft."
    )
    catamaran: CatamaranSpec | None = Field(None, description="The brief for a sailing catamaran.")
    economics: EconomicsSpec | None = Field(None, description="Build cost and charter income.")
    variants: tuple[VariantSpec, ...] = Field(
        (), max_length=12, description="Other versions of this boat, to compare."
    )

    @field_validator("variants")
    @classmethod
    def _distinct_variants(cls, variants: tuple[VariantSpec, ...]) -> tuple[VariantSpec, ...]:
        names = [variant.name for variant in variants]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f'two are named "{twice[0]}". Rename one')
        return variants
