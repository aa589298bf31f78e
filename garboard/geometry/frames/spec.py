"""The keys of [frames]."""

from typing import Literal

from pydantic import Field

from garboard.core.spec import Positive, Spec
from garboard.geometry.plates.spec import Positions

Paper = Literal["A4", "A3", "A2", "A1", "A0", "letter", "tabloid"]


class NotchSpec(Spec):
    """A keelson, chine log or sheer clamp, let into every frame."""

    line: Literal["keel", "chine", "sheer"] = Field(
        description="Where it runs. At the keel or a chine it lies across the corner, and its "
        "depth is taken from there. At the sheer it lies against the side, wholly below the deck "
        "or the open edge."
    )
    width_mm: float = Field(strict=True, gt=0, le=1000, description="Along the skin.")
    depth_mm: float = Field(strict=True, gt=0, le=1000, description="In from the skin.")


class FramesSpec(Spec):
    """Where the frames or moulds stand, and how they are cut. The skin is that of [plates]."""

    x_m: Positions | None = Field(
        None,
        min_length=1,
        description="The stations. Default: the frames and bulkheads of [structure], or else nine "
        "moulds.",
    )
    depth_mm: Positive | None = Field(
        None,
        le=3000,
        description="Of a ring frame; a bulkhead stays solid. An open deck gets no beam, but one "
        "that is only in [structure] gets a beam up to the sheer, with its camber. Default: its "
        "section's web, or else solid.",
    )
    clearance_mm: float = Field(
        1.0, strict=True, ge=0, le=50, description="Round each longitudinal, in its notch."
    )
    notches: list[NotchSpec] = Field(
        default_factory=list,
        max_length=10,
        description="For a keelson, chine logs or sheer clamps, let into every frame.",
    )
    paper: Paper = Field("A4", description="The page size of the full-size PDF.")


class FramesTables(Spec):
    """The boat file's table for frames."""

    frames: FramesSpec | None = Field(
        default=None,
        description="Frames and moulds to cut. With this table they join `report` and `check`.",
    )
