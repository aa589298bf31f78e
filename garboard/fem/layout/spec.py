"""The keys of [structure] that place frames, longitudinals and laminates."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from garboard.core.spec import Name, Number, Positive, Span, Spec

ZONES = ("bottom", "side", "deck", "transom", "wet_deck", "bulkhead")
MAX_FRAMES = 200
Longitudinals = Annotated[int, Field(strict=True, ge=0, le=30)]
Positions = Annotated[list[Number], Field(max_length=MAX_FRAMES)]


class ZoneException(Spec):
    """What differs for the members whose centres lie in a box. A missing range is unbounded."""

    x_m: Span | None = None
    y_m: Span | None = Field(None, description="Distance from the centreline, on both sides.")
    z_m: Span | None = None
    laminate: Name | None = None
    longitudinals: Longitudinals | None = None
    longitudinal: Name | None = None
    frame: Name | None = None


class ZoneSpec(Spec):
    """The plating and stiffeners of one zone, such as the bottom."""

    laminate: Name
    longitudinals: Longitudinals = Field(
        0, description="A side, evenly spaced. On a transom or bulkhead they stand upright."
    )
    longitudinal: Name | None = Field(None, description="The section of the longitudinals.")
    frame: Name | None = Field(None, description="The section of the frames or beams.")
    centreline: bool | None = Field(
        None,
        strict=True,
        description="Whether the centreline supports the plating. Default: on the bottom only.",
    )
    exceptions: list[ZoneException] = Field(
        default_factory=list, max_length=100, description="Where they overlap, the last wins."
    )

    def at(self, x_m: float, off_centre_m: float, z_m: float) -> Self:
        """This zone with the exceptions that hold at a point."""
        changes: dict[str, object] = {}
        for region in self.exceptions:
            ranges = ((region.x_m, x_m), (region.y_m, abs(off_centre_m)), (region.z_m, z_m))
            if all(span is None or span[0] <= value <= span[1] for span, value in ranges):
                changes |= region.model_dump(exclude={"x_m", "y_m", "z_m"}, exclude_none=True)
        return self.model_copy(update=changes) if changes else self


class LayoutSpec(Spec):
    """Where the frames and bulkheads are, and what each zone is built of."""

    frame_spacing_m: Positive | None = None
    first_frame_x_m: Number | None = Field(
        None, description="Where any one of the evenly spaced frames is. Default: the aft end."
    )
    frames_x_m: Positions = Field(default_factory=list, description="In place of a spacing.")
    bulkheads_x_m: Positions = Field(default_factory=list)
    natural_stiffener_deg: Positive = Field(
        30.0, ge=10, le=90, description="A fold in the plating at least this sharp supports it."
    )
    bottom: ZoneSpec | None = None
    side: ZoneSpec | None = None
    deck: ZoneSpec | None = None
    transom: ZoneSpec | None = None
    wet_deck: ZoneSpec | None = None
    bulkhead: ZoneSpec | None = None

    @property
    def zones(self) -> dict[str, ZoneSpec]:
        """The zones that are given, by name."""
        return {name: zone for name in ZONES if (zone := getattr(self, name))}

    def names_used(self, key: str) -> Iterator[tuple[str, str]]:
        """Each (place, name) given for `key`: "laminate", "longitudinal" or "frame"."""
        for name, zone in self.zones.items():
            places = {f"{name}.exceptions[{i}]": r for i, r in enumerate(zone.exceptions)}
            for place, table in {name: zone, **places}.items():
                if used := getattr(table, key):
                    yield f"{place}.{key}", used

    @model_validator(mode="after")
    def _frames_make_sense(self) -> Self:
        if self.frame_spacing_m and self.frames_x_m:
            raise ValueError("frame_spacing_m and frames_x_m are both given. Keep one")
        if self.first_frame_x_m is not None and not self.frame_spacing_m:
            raise ValueError("first_frame_x_m needs frame_spacing_m. Add it")
        if self.bulkhead and not self.bulkheads_x_m:
            raise ValueError("bulkhead is given, but no bulkhead is placed. Add bulkheads_x_m")
        if self.bottom and self.bottom.centreline is False:
            raise ValueError(
                "bottom.centreline = false is not supported: bottom panels start at the keel. "
                "Type a panel that spans the centreline under [[panels]]"
            )
        return self
