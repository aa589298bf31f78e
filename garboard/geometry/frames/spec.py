"""The keys of [frames]."""

from typing import Literal

from pydantic import Field

from garboard.core.spec import Positive, Spec
from garboard.geometry.plates.spec import Positions

Paper = Literal["A4", "A3", "A2", "A1", "A0", "letter", "tabloid"]


class NotchSpec(Spec):
    """A keelson, chine log or sheer clamp, let into every frame."""

    line: Literal["keel", "chine", "sheer"]
    width_mm: float = Field(strict=True, gt=0, le=1000, description="Along the skin.")
    depth_mm: float = Field(strict=True, gt=0, le=1000, description="In from the skin.")


class FramesSpec(Spec):
    """Where the frames or moulds stand, and how they are cut. The skin is that of [plates]."""

    x_m: Positions | None = Field(
        None, min_length=1, description="Default: the frames and bulkheads of [structure]."
    )
    depth_mm: Positive | None = Field(
        None, le=3000, description="Of a ring frame. Default: its section's, or else it is solid."
    )
    clearance_mm: float = Field(
        1.0, strict=True, ge=0, le=50, description="On each side of a longitudinal."
    )
    notches: list[NotchSpec] = Field(default_factory=list, max_length=10)
    paper: Paper = Field("A4", description="Of the full-size PDF.")


class FramesTables(Spec):
    """The boat file's table for frames."""

    frames: FramesSpec | None = None
