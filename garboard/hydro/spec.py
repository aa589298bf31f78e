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
CONSUMED_LIQUIDS = ("fuel", "oil", "water")  # full at departure, and nearly gone on arrival
LIQUID_KG_M3 = {"fuel": 840.0, "oil": 900.0, "water": 1000.0, "waste": 1000.0, "ballast": 1025.0}


class ItemSpec(Spec):
    """One mass aboard."""

    name: Name = Field(description="What it is.")
    mass_kg: NonNegative = Field(description="The mass of each.")
    at_m: Point = Field(description="Its centre, as [x, y, z] in the hull's own axes.")
    count: Count = Field(1, description="How many there are.")
    tag: Tag = Field("craft", description="Decides which of the ISO conditions carry it.")
    x_m: Span | None = Field(
        None,
        description="The length that it is spread over, for the bending moment: as a trapezium "
        "with the item's centre, or a triangle if that is in an end third. Default: a point load.",
    )
    free_surface_kg_m: NonNegative = Field(
        0.0,
        description="The free-surface moment of a liquid with no [[tanks]] entry. Without it, an "
        "item tagged as a liquid has none, and a note says so.",
    )


class ItemList(Spec):
    """Masses: typed, in a sheet, or weighed from the structure."""

    items: tuple[ItemSpec, ...] = Field((), description="Masses typed here.")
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

    arrival_liquids: Fraction = Field(
        0.15, description="The share of fuel, oil and water that is left on arrival."
    )
    arrival_provisions: Fraction = Field(
        0.1,
        description="The share of provisions that is left on arrival. The default is unconfirmed.",
    )


class CrewSpec(Spec):
    """[crew]: how many people the boat may carry, and where."""

    limit: Count = Field(description="The most people allowed aboard.")
    at_m: Point | None = Field(
        None,
        description="Their centre. It adds 75 kg for each to [masses]; or else list them as items "
        "tagged crew.",
    )
    minimum_kg: NonNegative | None = Field(
        None,
        description="The crew of the minimum operating condition. Default, unconfirmed: 75 kg up "
        "to 8 m, 150 kg up to 16 m, then 225 kg, and never more than the whole crew.",
    )
    helm_m: Point | None = Field(
        None, description="Where the minimum crew is. Default: at the whole crew's centre."
    )


class TankSpec(CompartmentSpec):
    """A tank: a region cut by the hull, with its liquid."""

    permeability: float = Field(
        1.0, strict=True, gt=0, le=1, description="The share of the space that liquid can fill."
    )
    liquid: Literal["fuel", "oil", "water", "waste", "ballast"] = Field(
        "fuel",
        description="What it holds. In kg/m³, fuel (diesel) is 840, oil 900, water and waste "
        "1000, and ballast 1025.",
    )
    density_kg_m3: Positive | None = Field(
        None, le=20_000, description="Replaces the liquid's density, as for petrol."
    )
    fill: Fraction = Field(
        0.95, description="The share filled, unless a condition's tanks or base says otherwise."
    )


class ConditionSpec(ItemList):
    """A loading condition."""

    name: Name = Field(
        description="What it is called. It replaces a condition of [masses] with the same name."
    )
    base: Literal["light", "minimum operating", "loaded arrival", "maximum"] | None = Field(
        None, description="Start from this condition of [masses]."
    )
    tanks: dict[str, Fraction] = Field(
        default_factory=dict, description="The share filled, by the tank's name."
    )


class OpeningSpec(Spec):
    """Where water can enter: the corner that it reaches first."""

    name: Name = Field(description="What the checks call it.")
    at_m: Point = Field(description="The corner that water reaches first, as [x, y, z].")
    mirrored: StrictBool = Field(False, description="There is one on each side.")
    closed: StrictBool = Field(False, description="Weathertight at sea, so it sets no angle.")


class DamageSpec(Spec):
    """The spaces that one damage opens to the sea."""

    name: Name = Field(description="What the checks, and --damage, call it.")
    compartments: tuple[Name, ...] = Field(
        min_length=1,
        description="The names of the flooded compartments, and of any breached tanks.",
    )


class FloodableLengthSpec(Spec):
    """Asks for floodable-length curves."""

    permeabilities: tuple[Annotated[float, Field(strict=True, ge=0.05, le=1)], ...] = Field(
        (0.7, 0.85, 0.95), min_length=1, max_length=6, description="A curve is drawn for each."
    )
    condition: Name | None = Field(
        None, description="The loading condition. Default: the heaviest."
    )


class HscSpec(Spec):
    """Asks for the criteria of the High-Speed Craft Code 2000."""

    passenger_craft: StrictBool = Field(True, description="False for a cargo craft.")
    wave_height_m: NonNegative | None = Field(
        None, description="The significant height, in the worst intended weather."
    )
    wind_m_s: NonNegative = Field(26.0, description="The wind in the worst intended weather.")
    crowding_kg_m: NonNegative | None = Field(
        None, description="The heeling moment of the passengers, all on one side."
    )
    launching_kg_m: NonNegative = Field(
        0.0, description="The heeling moment of survival craft, swung out on one side."
    )
    turning_radius_m: Positive | None = Field(
        None,
        description="At speed_kn, for a passenger craft's heel in a turn and a multihull's "
        "residual area.",
    )
    roll_deg: Positive | None = Field(
        None,
        le=60,
        description="The roll to windward, from a model test. Default: by the IMO formula, which "
        "also replaces a roll under half of its own.",
    )
    stations_m: tuple[Point, ...] = Field(
        (), max_length=50, description="The points where survival craft are boarded."
    )
    generate: tuple[Literal["side", "raking"], ...] = Field(
        (), description="The kinds of damage case to make from the Code's extents."
    )
    conditions: tuple[Name, ...] = Field((), description="The conditions to assess. Default: all.")
    overrides: dict[str, Positive] = Field(
        default_factory=dict,
        description="Values from your copy of the Code. A check names the key of each unconfirmed "
        "value that it rests on.",
    )


class LoadingTables(Spec):
    """The boat file's top-level keys for particulars, loading, openings and damage."""

    particulars: ParticularsSpec | None = Field(
        None, description="Dimensions that replace the measured ones, or stand in for a hull."
    )
    masses: MassesSpec | None = Field(
        None, description="Everything aboard, from which the four ISO conditions follow."
    )
    crew: CrewSpec | None = Field(None, description="The people aboard.")
    tanks: tuple[TankSpec, ...] = Field(
        (),
        max_length=100,
        description="Each takes the bounds of a compartment, and holds a liquid.",
    )
    free_surface: Literal["shift", "moment", "greatest moment"] = Field(
        "shift",
        description="With shift, each liquid finds its own level at every heel and trim. With "
        "moment, GZ loses the upright free-surface moment over the mass, times the sine of the "
        "heel. Greatest moment does so with each slack tank's greatest moment at any filling.",
    )
    conditions: tuple[ConditionSpec, ...] = Field(
        (),
        max_length=100,
        description="Loading conditions, beside those of [masses] or in place of them.",
    )
    openings: tuple[OpeningSpec, ...] = Field(
        (), max_length=200, description="Where water can enter. Write [] if there are none."
    )
    damages: tuple[DamageSpec, ...] = Field(
        (), max_length=200, description="The damage cases to assess."
    )
    margin_line_z_m: Number | None = Field(
        None,
        description="A level margin line, which is never taken above the deck. Default: 76 mm "
        "under the deck edge.",
    )
    floodable_length: FloodableLengthSpec | None = Field(
        None, description="Asks for floodable-length curves."
    )
    hsc: HscSpec | None = Field(None, description="Asks for the criteria of the HSC Code 2000.")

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
