"""Boat-file tables for finite elements."""

from typing import Literal

from pydantic import Field

from garboard.core.spec import Name, Span, Spec

Level = Literal["panel", "bottom", "slice"]
Export = Literal["governing", "all", "none"]
BUCKLING_FACTOR = 2.0  # the least buckling pressure over the design pressure: Garboard's own


class FemSpec(Spec):
    """[fem]: what to analyse by finite elements, and how finely."""

    level: Level = Field(
        "panel", description="Each panel clamped, a stiffened bottom, or a slice of the whole hull."
    )
    panels: list[Name] = Field(
        default_factory=list,
        max_length=500,
        description='At the panel level: names, zones, or patterns such as "B3.*" and "*". '
        "Default: the bottom and every typed panel; of over 80, the 80 of highest utilisation by "
        "the rule.",
    )
    x_m: Span | None = Field(
        None,
        description="The length of hull to analyse, in its own axes. Default for a bottom or "
        "slice: three bays around the bottom panel of highest utilisation, clear of a sliver at "
        "the stem.",
    )
    mesh_size_mm: float | None = Field(
        None,
        strict=True,
        ge=1,
        le=2000,
        description="The mean side of an element. A model may have 250,000. Default: 24 across a "
        "panel, or 12 to 20 in a bottom or slice.",
    )
    export: Export = Field(
        "governing", description="Which models get CalculiX and Nastran decks in the output folder."
    )
    least_buckling_factor: float | None = Field(
        None,
        strict=True,
        ge=1,
        le=100,
        description="Buckling pressure over design pressure. Default: 2, which no rule confirms.",
    )


class FemTables(Spec):
    """The top-level keys of this subject."""

    fem: FemSpec | None = Field(
        default=None, description="What to analyse by finite elements, and how finely."
    )
