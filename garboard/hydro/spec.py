"""Boat-file tables for particulars, loading, openings and damage."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from garboard.core.spec import (
    Count,
    Fraction,
    Name,
    NonNegative,
    Number,
    Point,
    Positive,
    Span,
    Spec,
)
from garboard.errors import suggest
from garboard.geometry.compartments.spec import CompartmentSpec
from garboard.hydro.particulars_spec import ParticularsSpec

ISO_CONDITIONS = ("light", "minimum operating", "loaded arrival", "maximum")
Tag = Literal[
    "craft", "standard", "crew", "effects", "provisions", "stores", "cargo", "life raft", "tender",
    "optional", "fuel", "oil", "water", "waste", "ballast", "portable tank",
]  # fmt: skip
LIQUID_KG_M3 = {"fuel": 840.0, "oil": 900.0, "water": 1000.0, "waste": 1000.0, "ballast": 1025.0}


class ItemSpec(Spec):
    """One mass aboard."""

    name: Name
    mass_kg: NonNegative = Field(description="Of each.")
    at_m: Point
    count: Count = 1
    tag: Tag = Field("craft", description="Decides which of the ISO conditions carry it.")
    x_m: Span | None = Field(None, description="What it is spread over, for the bending moment.")
    free_surface_kg_m: NonNegative = Field(0.0, description="For a liquid with no [[tanks]] entry.")


class ItemList(Spec):
    """Masses: typed, in a sheet, or weighed from the structure."""

    items: tuple[ItemSpec, ...] = ()
    file: str | None = Field(None, description="A CSV or xlsx sheet of more items.")
    structure: StrictBool = Field(False, description="Add the mass that [structure] gives.")
    lightship: StrictBool = Field(False, description="Add the lightship that [inclining] gives.")

    @model_validator(mode="after")
    def _counted_once(self) -> Self:
        if self.structure and self.lightship:
            raise ValueError("the lightship already holds the structure. Keep one of the two")
        return self


class MassesSpec(ItemList):
    """Everything aboard at the maximum load. The ISO conditions follow from the tags."""

    arrival_liquids: Fraction = Field(0.15, description="Of fuel, oil and water, left on arrival.")
    arrival_provisions: Fraction = Field(0.1, description="Unconfirmed.")


class CrewSpec(Spec):
    """[crew]: how many people the boat may carry, and where."""

    limit: Count = Field(description="The most people allowed aboard.")
    at_m: Point | None = Field(None, description="Their centre: adds 75 kg each to [masses].")
    minimum_kg: NonNegative | None = Field(None, description="Default: 75, 150 or 225, by length.")
    helm_m: Point | None = Field(None, description="Where the minimum crew is. Default: at_m.")


class TankSpec(CompartmentSpec):
    """A tank: a region cut by the hull, with its liquid."""

    permeability: float = Field(1.0, strict=True, gt=0, le=1, description="The share that fills.")
    liquid: Literal["fuel", "oil", "water", "waste", "ballast"] = "fuel"
    density_kg_m3: Positive | None = Field(None, le=20_000, description="Fuel is diesel, 840.")
    fill: Fraction = Field(0.95, description="Unless a condition says otherwise.")


class ConditionSpec(ItemList):
    """A loading condition."""

    name: Name
    base: Literal["light", "minimum operating", "loaded arrival", "maximum"] | None = Field(
        None, description="Start from this condition of [masses]."
    )
    tanks: dict[str, Fraction] = Field(default_factory=dict, description="Fillings, by tank.")


class OpeningSpec(Spec):
    """Where water can enter: the corner that it reaches first."""

    name: Name
    at_m: Point
    mirrored: StrictBool = Field(False, description="There is one on each side.")
    closed: StrictBool = Field(False, description="Weathertight at sea, so it sets no angle.")


class DamageSpec(Spec):
    """The spaces that one damage opens to the sea."""

    name: Name
    compartments: tuple[Name, ...] = Field(min_length=1, description="And any breached tanks.")


class FloodableLengthSpec(Spec):
    """Asks for floodable-length curves."""

    permeabilities: tuple[Annotated[float, Field(strict=True, ge=0.05, le=1)], ...] = Field(
        (0.7, 0.85, 0.95), min_length=1, max_length=6
    )
    condition: Name | None = Field(None, description="Default: the heaviest.")


class HscSpec(Spec):
    """Asks for the criteria of the High-Speed Craft Code 2000."""

    passenger_craft: StrictBool = True
    wave_height_m: NonNegative | None = Field(
        None, description="Significant, in the worst weather."
    )
    wind_m_s: NonNegative = Field(26.0, description="In the worst intended conditions.")
    crowding_kg_m: NonNegative | None = Field(None, description="Passengers all on one side.")
    launching_kg_m: NonNegative = Field(0.0, description="Survival craft swung out on one side.")
    turning_radius_m: Positive | None = Field(None, description="At speed_kn, for a multihull.")
    roll_deg: Positive | None = Field(None, le=60, description="To windward, for the weather test.")
    stations_m: tuple[Point, ...] = Field((), max_length=50, description="Of survival craft.")
    generate: tuple[Literal["side", "raking"], ...] = Field((), description="Damage cases to make.")
    conditions: tuple[Name, ...] = Field((), description="Default: all.")
    overrides: dict[str, Positive] = Field(default_factory=dict)


class LoadingTables(Spec):
    """The boat file's top-level keys for particulars, loading, openings and damage."""

    particulars: ParticularsSpec | None = None
    masses: MassesSpec | None = None
    crew: CrewSpec | None = None
    tanks: tuple[TankSpec, ...] = Field((), max_length=100)
    free_surface: Literal["shift", "moment", "greatest moment"] = Field(
        "shift", description="Let the liquids run, or raise G by their free-surface moments."
    )
    conditions: tuple[ConditionSpec, ...] = Field((), max_length=100)
    openings: tuple[OpeningSpec, ...] = Field((), max_length=200)
    damages: tuple[DamageSpec, ...] = Field((), max_length=200)
    margin_line_z_m: Number | None = Field(None, description="Default: 76 mm under the deck edge.")
    floodable_length: FloodableLengthSpec | None = None
    hsc: HscSpec | None = None

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        compartments = [*getattr(self, "compartments", ()), *self.tanks]
        _distinct("compartments and tanks", (compartment.name for compartment in compartments))
        for key in ("conditions", "openings", "damages"):
            _distinct(key, (entry.name for entry in getattr(self, key)))
        for damage in self.damages:
            _known(f'damages["{damage.name}"]', "compartment", damage.compartments, compartments)
        for condition in self.conditions:
            _known(f'conditions["{condition.name}"]', "tank", condition.tanks, self.tanks)
            if condition.base and not self.masses:
                raise ValueError(f'conditions["{condition.name}"]: base needs [masses]. Add it')
        return self


def _distinct(place: str, names: Iterable[str]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise ValueError(f'{place}: two are named "{name}". Rename one')
        seen.add(name)


def _known(
    place: str, what: str, names: Iterable[str], compartments: Iterable[CompartmentSpec]
) -> None:
    known = [compartment.name for compartment in compartments]
    for name in names:
        if name not in known:
            raise ValueError(f'{place}: there is no {what} "{name}". {suggest(name, known)}')
