"""The boat file's [hull] table."""

from typing import Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from garboard.core.spec import Name, Number, Positive, Span, Spec
from garboard.geometry.build.spec import HullForm
from garboard.geometry.parts.spec import PartsSpec

Axis = Literal["x", "y", "z", "+x", "+y", "+z", "-x", "-y", "-z"]


class ReadOptions(Spec):
    """The keys that change how a hull is prepared, and so belong to its place in the cache."""

    units: Literal["m", "cm", "mm", "ft", "in"] | None = Field(
        None,
        description="The file's unit of length. Default: what it states; or by size, if it states "
        "none or that gives no boat.",
    )
    up: Axis | None = Field(
        None, description="The file's axis that points up. Default: from the shape."
    )
    bow: Axis | None = Field(
        None, description="The file's axis that points to the bow. Default: from the shape."
    )
    mirror: StrictBool | None = Field(
        None, description="Whether the file holds half of the boat. Default: from the shape."
    )
    gap_mm: Positive | None = Field(
        None, description="The widest gap to stitch, before `scale`. Default: 1/2000 of the length."
    )
    layers: tuple[Name, ...] = Field(
        (),
        description="Read only these layers, hidden or not; * is a wildcard. Default: all that "
        "are visible.",
    )
    objects: tuple[Name, ...] = Field((), description="Read only these objects, likewise.")
    cockpit_floods: StrictBool = Field(
        False, description="Leave recesses open to the sea. By default they are covered and dry."
    )

    superstructure_floods: StrictBool = Field(
        False, description="Deckhouses are not weathertight, and so do not float the boat."
    )
    parts: PartsSpec = Field(
        default_factory=PartsSpec.model_construct,
        description="Roles that override those found by name or shape.",
    )

    @field_validator("up", "bow")
    @classmethod
    def _signed(cls, axis: str | None) -> str | None:
        return axis and axis.rjust(2, "+")


class HullOptions(ReadOptions):
    """How to read a hull, and where its draughts are measured."""

    scale: Positive = Field(
        1.0, ge=1e-4, le=1e4, description="Enlarges a tank model about the origin."
    )
    baseline_z_m: Number | None = Field(
        None, description="The height from which draughts are measured. Default: the lowest point."
    )
    perpendiculars_x_m: Span | None = Field(
        None,
        description="Aft and forward, where draughts are read. Default: the ends of the waterline.",
    )


class HullSpec(HullOptions):
    """[hull]: a file or a form, and how to read it."""

    file: str | None = Field(
        default=None,
        description="The hull's CAD file, mesh or table of offsets, from the boat file's folder.",
    )
    form: HullForm | None = Field(
        default=None, description="A hull for Garboard to build, in place of a file."
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.file is None) == (self.form is None):
            raise ValueError('a hull comes from one source. Give file = "..." or [hull.form]')
        return self


class HullTables(Spec):
    """The boat file's top-level key for the hull."""

    hull: HullSpec | None = Field(
        default=None, description="The hull's file or form, and how to read it."
    )
