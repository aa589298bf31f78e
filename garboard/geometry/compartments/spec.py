"""Boat-file tables for compartments."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal, TypeVar

from pydantic import Field, field_validator

from garboard.core.spec import Fraction, Name, Point, Positive, Span, Spec
from garboard.errors import suggest

MAX_COMPARTMENTS = 200
MAX_PARTS = 100


class PlaneSpec(Spec):
    """A bulkhead or deck at any angle."""

    through_m: Point = Field(description="Any point on the plane.")
    keep: Point = Field(description="The plane's normal, pointing into the compartment.")

    @field_validator("keep")
    @classmethod
    def _has_direction(cls, keep: tuple[float, float, float]) -> tuple[float, float, float]:
        if max(map(abs, keep)) < 1e-9:
            raise ValueError(
                "this has no direction. Point it into the compartment, as in [1, 0, 0]"
            )
        return keep


class RegionSpec(Spec):
    """What lies within every bound, then with `add` and without `subtract`.

    A missing range is unbounded.
    """

    x_m: Span | None = Field(
        None,
        description="From aft to forward, in the hull's own axes after `scale`. Default: "
        "unbounded.",
    )
    y_m: Span | None = Field(None, description="From starboard to port. Default: unbounded.")
    z_m: Span | None = Field(None, description="From low to high. Default: unbounded.")
    planes: tuple[PlaneSpec, ...] = Field(
        (),
        max_length=MAX_PARTS,
        description="Bulkheads or decks at any angle, which also bound it.",
    )
    solid: str | None = Field(
        None,
        description="A file with a closed solid or mesh that bounds it, in any hull format, with "
        "the origin and axes of the hull's file.",
    )
    solid_units: Literal["m", "cm", "mm", "ft", "in"] | None = Field(
        None,
        description="The solid's unit. Default: what its file states, or else that of the hull's "
        "file.",
    )
    solid_scale: Positive | None = Field(
        None,
        ge=1e-4,
        le=1e4,
        description="Enlarges the solid, which [hull] scale does not. Default: 1.",
    )
    add: tuple[RegionSpec | Name, ...] = Field(
        (), max_length=MAX_PARTS, description="More regions, or names of compartments."
    )
    subtract: tuple[RegionSpec | Name, ...] = Field(
        (), max_length=MAX_PARTS, description="Regions, or names of compartments, to leave out."
    )


class CompartmentSpec(RegionSpec):
    """A region cut by the hull."""

    name: Name = Field(description="What results, and other tables, call it.")
    permeability: Fraction = Field(0.95, description="The share of its volume that water can fill.")
    soundings: bool = Field(False, strict=True, description="Give it a sounding table.")
    sounding_top_m: Point | None = Field(
        None,
        description="The point from which ullage is read. Default: on its top, above its deepest "
        "part.",
    )


R = TypeVar("R", bound=RegionSpec)


def with_names_resolved(region: R, compartments: Mapping[str, CompartmentSpec], place: str) -> R:
    """`region` with each name in `add` and `subtract` replaced by that compartment."""
    parts = 0

    def resolve(region: R, trail: tuple[str, ...]) -> R:
        lists = {key: getattr(region, key) for key in ("add", "subtract")}
        found = {key: tuple(member(part, trail) for part in lists[key]) for key in lists}
        return region.model_copy(update=found)

    def member(part: R | str, trail: tuple[str, ...]) -> R:
        nonlocal parts
        if (parts := parts + 1) > MAX_PARTS:
            raise ValueError(f"{place} has over {MAX_PARTS} parts, the limit. Simplify it")
        if not isinstance(part, str):
            return resolve(part, trail)
        if part not in compartments:
            raise ValueError(
                f'{place}: there is no compartment "{part}". {suggest(part, compartments)}'
            )
        if part in trail:
            raise ValueError(f'"{part}" is added to or subtracted from itself. Break the circle')
        return resolve(compartments[part], (*trail, part))  # type: ignore[arg-type]

    return resolve(region, ())


class CompartmentTables(Spec):
    """The boat file's top-level key for compartments."""

    compartments: tuple[CompartmentSpec, ...] = Field(
        (),
        max_length=MAX_COMPARTMENTS,
        description="Up to 200 spaces within the hull, each of up to 100 parts.",
    )

    @field_validator("compartments")
    @classmethod
    def _known_names(cls, compartments: tuple[CompartmentSpec, ...]) -> tuple[CompartmentSpec, ...]:
        by_name = {compartment.name: compartment for compartment in compartments}
        for compartment in compartments:
            if by_name[compartment.name] is not compartment:
                raise ValueError(f'two compartments are named "{compartment.name}". Rename one')
        return tuple(
            with_names_resolved(compartment, by_name, f'"{compartment.name}"')
            for compartment in compartments
        )
