"""The boat file: each package's tables under one root."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from garboard.concept.spec import ConceptTables
from garboard.core.spec import Name, Number, Positive, Spec, validate
from garboard.core.units import SEA_WATER_KG_M3
from garboard.errors import BoatFileError
from garboard.fem.comparison.spec import FemTables
from garboard.fem.spec import StructureTables
from garboard.geometry.compartments.spec import CompartmentTables
from garboard.geometry.fairness.spec import FairnessTables
from garboard.geometry.frames.spec import FramesTables
from garboard.geometry.plates.spec import PlatesTables
from garboard.geometry.spec import HullSpec, HullTables
from garboard.hydro.criteria.spec import CriteriaTables
from garboard.hydro.inclining.spec import IncliningTables
from garboard.hydro.resistance import water
from garboard.hydro.resistance.spec import ResistanceTables
from garboard.hydro.spec import LoadingTables

FORMAT = 1


class Heading(Spec):
    """The keys at the top of a boat file, above its first table."""

    format: Literal[1] = Field(
        1, description="Every later release reads it. A newer one is refused."
    )
    name: Name | None = Field(None, description="The boat's name. Default: that of the file.")
    description: str = Field(
        "", max_length=5000, description="Words about the boat, for the report."
    )
    todo: tuple[Name, ...] = Field(
        (), max_length=200, description="Work that is left. Each is a check that is not assessed."
    )
    designer: Name | None = Field(None, description="For the documents' title block.")
    revision: Name | int | None = Field(None, description="For the documents' title block.")
    craft: Literal["motor", "sail"] | None = Field(
        None, description="How she is driven, which chooses the parts of the rules that apply."
    )
    category: Literal["A", "B", "C", "D"] | None = Field(
        None,
        description="The design category that is aimed for, and that the structure is sized for.",
    )
    display_units: Literal["metric", "us"] = Field(
        "metric", description="The units that people read. JSON is always metric."
    )
    speed_kn: Positive | None = Field(None, description="The design speed.")
    water_density_kg_m3: float = Field(
        SEA_WATER_KG_M3,
        strict=True,
        ge=900,
        le=1300,
        description="Of the water that she floats in.",
    )
    water_temperature_degc: Number | None = Field(
        None,
        ge=-2,
        le=50,
        description="With the salinity, gives the density and viscosity, unless those are typed. "
        "If only the salinity is typed, this is 15.",
    )
    water_salinity_pct: Number | None = Field(
        None,
        ge=0,
        le=15,
        description="The sea has 3.5, which is taken if only the temperature is typed.",
    )
    water_viscosity_m2_s: float = Field(
        1.19e-6, strict=True, ge=1e-7, le=1e-4, description="Kinematic, for frictional resistance."
    )
    plugins: dict[str, dict[str, Any]] = Field(
        default_factory=dict, description="Tables that outside studies read, by study name."
    )

    @model_validator(mode="after")
    def _water(self) -> Self:
        """Temperature and salinity set the density and viscosity, unless those are typed."""
        temperature, salinity = self.water_temperature_degc, self.water_salinity_pct
        if (temperature, salinity) != (None, None):
            found = water.Water.at(
                water.STANDARD_TEMPERATURE_DEGC if temperature is None else temperature,
                water.STANDARD_SALINITY_PCT if salinity is None else salinity,
            )
            for key, value in vars(found).items():
                if f"water_{key}" not in self.model_fields_set:
                    object.__setattr__(self, f"water_{key}", value)
        return self


class BoatFile(
    FramesTables,
    PlatesTables,
    ConceptTables,
    FemTables,
    StructureTables,
    ResistanceTables,
    CriteriaTables,
    IncliningTables,
    LoadingTables,
    CompartmentTables,
    FairnessTables,
    HullTables,
    Heading,
):
    """A Garboard boat file. Every table is optional; a study runs when its data are there."""


def parse_boat_file(data: Mapping[str, Any], place: str) -> BoatFile:
    """The validated tables, or one message about their worst fault. `place` names the file."""
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise BoatFileError(
            f"{place}: the file has format {version}, and this Garboard reads up to format "
            f"{FORMAT}. Upgrade Garboard."
        )
    if data.keys() == {"hull"}:
        # A hull file alone. To ready the checks of every table would add a sixth to its command.
        with suppress(ValidationError):  # the message comes from the whole file's check
            return BoatFile.model_construct(hull=HullSpec.model_validate(data["hull"]))
    return validate(BoatFile, data, place)
