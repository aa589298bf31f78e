"""The tables of [stability] that describe the boat: crew areas, recesses, openings and buoyancy."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from garboard.core.spec import Count, Name, NonNegative, Span, Spec
from garboard.errors import suggest
from garboard.hydro.criteria.spec_types import Area, Length, Mass
from garboard.hydro.criteria.unconfirmed import UNCONFIRMED

DENSITY_KG_M3 = {
    "grp": 1500, "foam core": 80, "balsa": 150, "timber": 600, "iron": 7800, "metalwork": 5000,
    "windows": 2300, "diesel engine": 5000, "petrol engine": 4000, "outboard": 3000,
    "drive": 4000, "spars": 2700, "sails": 1200, "gear": 2000,
}  # fmt: skip


class CrewAreaSpec(Spec):
    """A deck or cockpit where people may stand or sit under way."""

    breadth_m: Length = Field(description="Between the outermost places where people may be.")
    length_m: Length | None = Field(
        None, description="Fore and aft. The full offset-load method needs it."
    )
    area_m2: Area | None = Field(None, description="Usable area, for the 2002 edition.")
    persons: Count | None = Field(None, description="Its share of the crew. Default: all.")
    narrow_side_decks: StrictBool = Field(False, description="It has side decks under 0.4 m wide.")


class RecessSpec(Spec):
    """A cockpit or well, as a box up to the level at which it holds water."""

    name: Name = Field(description="What the checks call it.")
    x_m: Span = Field(description="Its aft and forward ends.")
    breadth_m: Length = Field(description="Across the boat.")
    z_m: Span = Field(description="The sole, and the level at which it overflows.")
    volume_m3: Area | None = Field(
        None, description="The water that it holds. Default: the box's volume."
    )
    freeboards_m: tuple[Length, Length, Length] | None = Field(
        None, description="Round it: [aft, side, forward]. Default: to the top of the box."
    )
    quick_draining: StrictBool = Field(
        False, description="It is quick-draining by ISO 11812. Ignored if its sole is under water."
    )
    drain_area_m2: NonNegative = Field(
        0.0,
        description="Of its drains, on each side. Enough exempts it, unless its sole is under "
        "water.",
    )
    drains_in: Literal["lowest quarter", "lowest half", "full depth"] = Field(
        "full depth", description="The part of its depth that holds those drains."
    )
    exempt: Literal["shallow", "low bulwark"] | None = Field(
        None,
        description="Why it needs no test. Ignored if it is deeper than 3 % of its breadth "
        "(shallow) or BH / 8 (low bulwark).",
    )

    @property
    def length_m(self) -> float:
        """Its length, fore and aft."""
        return self.x_m[1] - self.x_m[0]

    @property
    def capacity_m3(self) -> float:
        """The water that it holds."""
        return self.volume_m3 or self.length_m * self.breadth_m * (self.z_m[1] - self.z_m[0])

    @property
    def drains_key(self) -> str:
        """The key of the drain area that exempts it, among the unconfirmed values."""
        return f"drains_{self.drains_in.replace(' ', '_')}_per_m"

    @property
    def inertia_m4(self) -> float:
        """The second moment of its free surface, about its fore-and-aft axis."""
        return self.length_m * self.breadth_m**3 / 12


class OpeningDetails(Spec):
    """What the standard asks about one of [[openings]]. The defaults ask the most of it."""

    area_mm2: Annotated[float, Field(strict=True, ge=1, le=1e9)] | None = Field(
        None, description="Its size. One of unknown size counts as large."
    )
    is_main_hatch: StrictBool = Field(
        False,
        description="It is the main hatch, or a cockpit that is not quick-draining. Until one "
        "opening is marked, any may be.",
    )
    recess: Name | None = Field(None, description="The recess that it opens into.")
    at_outboard: StrictBool = Field(False, description="It is the notch for an outboard engine.")


class BuoyancySpec(Spec):
    """What displaces water in a swamped boat: a volume, or a mass of some material."""

    name: Name = Field(description="What it is.")
    volume_m3: Area | None = Field(
        None, description="The water that it displaces, in place of mass_kg."
    )
    mass_kg: Mass | None = Field(None, description="Its mass, with material or density_kg_m3.")
    material: Name | None = Field(
        None,
        description="One of grp, foam core, balsa, timber, iron, lead, metalwork, windows, diesel "
        "engine, petrol engine, outboard, drive, spars, sails and gear.",
    )
    density_kg_m3: Annotated[float, Field(strict=True, ge=1, le=25_000)] | None = Field(
        None, description="In place of material."
    )

    @model_validator(mode="after")
    def _has_volume(self) -> Self:
        given = self.model_fields_set - {"name"}
        if given not in ({"volume_m3"}, {"mass_kg", "material"}, {"mass_kg", "density_kg_m3"}):
            raise ValueError("give volume_m3 alone, or mass_kg with material or density_kg_m3")
        if self.material not in (None, *(known := [*DENSITY_KG_M3, "lead"])):
            raise ValueError(
                f'unknown material "{self.material}". {suggest(str(self.material), known)}'
            )
        return self

    def displaced_m3(self, lead_kg_m3: float = UNCONFIRMED["lead_kg_m3"].value) -> float:
        """The volume that it takes up."""
        if self.mass_kg is None:
            return self.volume_m3 or 0.0
        densities = {**DENSITY_KG_M3, "lead": lead_kg_m3}
        return self.mass_kg / (self.density_kg_m3 or densities[self.material or ""])
