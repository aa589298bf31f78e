"""The boat file's [inclining] table."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from garboard.core.spec import Fraction, Name, Number, Positive, Spec
from garboard.hydro.spec import ItemSpec

Distance = Annotated[float, Field(strict=True, ge=-100, le=100)]


class FreeboardSpec(Spec):
    """The freeboards at one station, with the test weights where they start."""

    x_m: Number = Field(description="The station.")
    port_m: Distance = Field(description="Down to the water, on the port side.")
    starboard_m: Distance = Field(description="Down to the water, on the starboard side.")
    z_m: Number | None = Field(
        None, description="The height of a mark that they are read from. Default: the sheer."
    )


class ShiftSpec(Spec):
    """One movement of a test weight, and the pendulums after it."""

    mass_kg: Positive = Field(description="The weight that is moved.")
    distance_m: Distance = Field(description="Across the boat, positive to starboard.")
    deflections_m: tuple[Distance, ...] = Field(
        min_length=1, description="Of each pendulum from where it started, positive to starboard."
    )


class IncliningSpec(Spec):
    """[inclining]: the readings of an inclining experiment."""

    place: Name | None = Field(None, description="Where it was done, for the record.")
    date: Name | None = Field(None, description="When it was done, as text in quotes.")
    water_density_kg_m3: Positive | None = Field(
        None, ge=900, le=1300, description="As measured. Default: the boat file's."
    )
    freeboards: tuple[FreeboardSpec, ...] = Field(
        min_length=2, max_length=50, description="Read before any shift."
    )
    pendulums_m: tuple[Annotated[float, Field(strict=True, ge=0.1, le=30)], ...] = Field(
        min_length=1, max_length=6, description="The length of each pendulum."
    )
    shifts: tuple[ShiftSpec, ...] = Field(
        min_length=2, max_length=60, description="The movements, in order."
    )
    remove: tuple[ItemSpec, ...] | None = Field(
        None,
        description="Items aboard that are not lightship: people, and the test weights where they "
        "start.",
    )
    add: tuple[ItemSpec, ...] | None = Field(
        None, description="Items of the lightship that are not yet aboard."
    )
    tanks: dict[str, Fraction] = Field(
        default_factory=dict,
        description="The share filled, by the tank's name. Each is taken off, with its free "
        "surface. Other tanks are empty.",
    )

    @model_validator(mode="after")
    def _readings_agree(self) -> Self:
        for number, shift in enumerate(self.shifts, 1):
            if len(shift.deflections_m) != len(self.pendulums_m):
                raise ValueError(
                    f"shift {number} has {len(shift.deflections_m)} deflections_m, and there are "
                    f"{len(self.pendulums_m)} pendulums_m. Give one for each"
                )
            for deflection, length in zip(shift.deflections_m, self.pendulums_m, strict=True):
                if abs(deflection) > length / 2:
                    raise ValueError(
                        f"shift {number} deflects a pendulum of {length:g} m by {deflection:g} m. "
                        "Give deflections in metres"
                    )
        if len({each.x_m for each in self.freeboards}) < 2:
            raise ValueError("the freeboards are all at one x_m, and show no trim. Add a station")
        return self


class IncliningTables(Spec):
    """The boat file's top-level key for the experiment."""

    inclining: IncliningSpec | None = Field(
        None, description="The readings of an inclining experiment."
    )
