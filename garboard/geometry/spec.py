"""The boat file's [hull] table."""

from typing import Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from garboard.core.spec import Name, Number, Positive, Span, Spec
from garboard.geometry.build.spec import HullForm
from garboard.geometry.parts.spec import PartsSpec

Axis = Literal["x", "y", "z", "+x", "+y", "+z", "-x", "-y", "-z"]


class ReadOptions(Spec):
    """The keys that change how a hull is prepared, and so belong to its place in the cache."""

    units: Literal["m", "cm", "mm", "ft", "in"] | None = None
    up: Axis | None = Field(None, description="The file's axis that points up.")
    bow: Axis | None = Field(None, description="The file's axis that points to the bow.")
    mirror: StrictBool | None = Field(None, description="Whether the file holds half of the boat.")
    gap_mm: Positive | None = Field(
        None, description="The widest gap to stitch, before `scale`. Default: 1/2000 of the length."
    )
    layers: tuple[Name, ...] = Field((), description="Read only these layers; * is a wildcard.")
    objects: tuple[Name, ...] = Field((), description="Read only these objects; * is a wildcard.")
    cockpit_floods: StrictBool = Field(
        False, description="Leave recesses open to the sea. By default they are covered and dry."
    )

    superstructure_floods: StrictBool = Field(
        False, description="Deckhouses are not weathertight, and so do not float the boat."
    )
    parts: PartsSpec = Field(
        default_factory=PartsSpec, description="Roles that override those found by name or shape."
    )

    @field_validator("up", "bow")
    @classmethod
    def _signed(cls, axis: str | None) -> str | None:
        return axis and axis.rjust(2, "+")


class HullOptions(ReadOptions):
    """How to read a hull, and where its draughts are measured."""

    scale: Positive = Field(1.0, ge=1e-4, le=1e4, description="Enlarges a tank model.")
    baseline_z_m: Number | None = Field(None, description="Default: the lowest point.")
    perpendiculars_x_m: Span | None = Field(
        None, description="Where draughts are read. Default: the ends of the waterline."
    )


class HullSpec(HullOptions):
    """[hull]: a file or a form, and how to read it."""

    file: str | None = None
    form: HullForm | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.file is None) == (self.form is None):
            raise ValueError('a hull comes from one source. Give file = "..." or [hull.form]')
        return self


class HullTables(Spec):
    """The boat file's top-level key for the hull."""

    hull: HullSpec | None = None
