"""The keys of [plates]."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from garboard.core.spec import Name, NonNegative, Number, Positive, Spec

Side = Literal["inside", "outside", "centre"]
Joint = Literal["corner", "mitre"]
Zone = Literal["bottom", "side", "shell", "deck", "transom", "superstructure", "recess"]
SHELL_ZONES = ("bottom", "side", "shell")  # a plate of "shell" is partly both
# How much of the skin's thickness lies inside the surface that was drawn.
SHARE_INSIDE = {"inside": 1.0, "centre": 0.5, "outside": 0.0}
# What the builder is told of the line that he cuts to. None is for plates of no thickness.
JOINT_WORDS: dict[Joint | None, str] = {
    "corner": "Cut square on the line. Where plates meet at an angle they are already cut back, "
    "to touch corner to corner on the inside of the angle.",
    "mitre": "Cut square on the line. Where plates meet at an angle, then bevel the half of each "
    "edge on the inside of the angle, so that they meet at mid-thickness.",
    None: "The line is the edge of the surface as drawn: nothing is allowed for thickness.",
}
MAX_MARKS = 200
Positions = Annotated[list[Number], Field(max_length=MAX_MARKS)]
Curve = Annotated[list[tuple[Number, Number]], Field(min_length=2, max_length=100)]
SheetSide = Annotated[float, Field(strict=True, ge=200, le=30_000)]


class SeamSpec(Spec):
    """A seam or butt, cut on both sides of the boat. Give one of its five forms."""

    x_m: Number | None = Field(None, description="At a station.")
    y_m: NonNegative | None = Field(None, description="At this distance from the centreline.")
    z_m: Number | None = Field(None, description="At a height, in the hull's own axes.")
    profile_m: Curve | None = Field(
        None, description="A fair line through [x, z] points, which runs on level beyond its ends."
    )
    plan_m: Curve | None = Field(None, description="The same through [x, half-breadth] points.")
    on: Zone | None = Field(
        None, description='The plates that it cuts; "shell" is bottom and side. Default: all.'
    )

    @model_validator(mode="after")
    def _is_one_line(self) -> Self:
        forms = (self.x_m, self.y_m, self.z_m, self.profile_m, self.plan_m)
        if sum(form is not None for form in forms) != 1:
            raise ValueError("give exactly one of x_m, y_m, z_m, profile_m and plan_m")
        if any(b[0] <= a[0] for a, b in pairwise(self.profile_m or self.plan_m or [])):
            raise ValueError("each point must lie forward of the last. List them from aft")
        return self


class PlatesSpec(Spec):
    """How the skin is divided into plates, and what they are cut from."""

    thickness_mm: NonNegative | None = Field(
        None,
        le=200,
        description="Of every plate. Default: that of its laminate in [structure], or else none.",
    )
    side: Side | None = Field(
        None, description="Where the skin lies, from the surface that was drawn. Default: inside."
    )
    joint: Joint | None = Field(
        None,
        description="Where plates meet at an angle: square edges that touch corner to corner, or "
        "edges that are bevelled to meet at the middle of their thickness. Default: corner.",
    )
    material: Name | None = Field(
        None, description="What sets the strain limit. Default: that of the laminates."
    )
    max_strain_pct: Positive | None = Field(
        None, le=50, description="The strain that the yard can form. Default: from the material."
    )
    crease_deg: Positive = Field(
        20.0, ge=2, le=90, description="A fold at least this sharp always parts two plates."
    )
    seams: list[SeamSpec] = Field(
        default_factory=list,
        max_length=100,
        description="More seams and butts, on both sides. Each has one of x_m, y_m, z_m, "
        "profile_m and plan_m.",
    )
    sheet_mm: tuple[SheetSide, SheetSide] | None = Field(
        None, description="The stock sheet's length and width. Plates are split to fit it."
    )
    scarf_mm: NonNegative = Field(0.0, description="The overlap where a plate is split.")
    gap_mm: float = Field(10.0, strict=True, ge=0, le=100, description="Between parts on a sheet.")
    waterlines_m: Positions | None = Field(
        None,
        description="To mark, above the baseline. The design waterline is added. Default: about "
        "four.",
    )
    offset_step_mm: Positive = Field(
        250.0, ge=10, description="The step along each plate in its table of offsets."
    )

    @model_validator(mode="after")
    def _scarf_fits(self) -> Self:
        if self.sheet_mm and self.scarf_mm > min(self.sheet_mm) / 3:
            raise ValueError("scarf_mm is over a third of the sheet's width. Shorten it")
        return self


class PlatesTables(Spec):
    """The boat file's table for plates."""

    plates: PlatesSpec | None = Field(
        default=None,
        description="The skin as flat plates. With this table they join `report` and `check`.",
    )
