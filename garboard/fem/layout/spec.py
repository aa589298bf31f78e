"""The keys of [structure] that place frames, longitudinals and laminates."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from garboard.core.spec import Name, NonNegative, Number, Positive, Span, Spec
from garboard.fem.members import UPRIGHT_ZONES

ZONES = ("bottom", "side", "deck", "transom", "wet_deck", "bulkhead")
MAX_FRAMES = 200
Longitudinals = Annotated[int, Field(strict=True, ge=0, le=30)]
Positions = Annotated[list[Number], Field(max_length=MAX_FRAMES)]


class Box(Spec):
    """A part of the hull, in its own axes. A missing range is unbounded."""

    x_m: Span | None = Field(
        None, description="From aft to forward, in the hull's own axes. Default: unbounded."
    )
    y_m: Span | None = Field(
        None,
        description="From and to these distances from the centreline, on both sides. Default: "
        "unbounded.",
    )
    z_m: Span | None = Field(None, description="From low to high. Default: unbounded.")

    def holds(self, x_m: float, off_centre_m: float, z_m: float) -> bool:
        """Whether a point is in it."""
        ranges = ((self.x_m, x_m), (self.y_m, abs(off_centre_m)), (self.z_m, z_m))
        return all(span is None or span[0] <= value <= span[1] for span, value in ranges)


class PlacedLongitudinal(Spec):
    """A longitudinal on each side, placed by one of offset, height, girth and layer."""

    offset_m: NonNegative | None = Field(
        None, description="From the boat's centreline. A transom or bulkhead takes only this."
    )
    height_m: Number | None = Field(None, description="Its z, in the hull's own axes.")
    girth_m: NonNegative | None = Field(
        None, description="From the zone's lower edge; on a deck, from its middle."
    )
    layer: Name | None = Field(
        None,
        description="One on each curve of this CAD layer that lies on the zone, within 3 % of the "
        "beam. On a symmetric hull, one side's curves serve for both. Curves within Rhino blocks "
        "are not read.",
    )
    file: str | None = Field(
        None,
        description="The file with that layer, in the same axes: .3dm, STEP, or IGES, where a "
        "layer is a level. Default: the hull's.",
    )
    x_m: Span | None = Field(None, description="Where it starts and ends. Default: all the way.")
    section: Name | None = Field(
        None, description="From [sections]. Default: the zone's longitudinal."
    )

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        places = (self.offset_m, self.height_m, self.girth_m, self.layer)
        if sum(place is not None for place in places) != 1:
            raise ValueError(
                "a longitudinal has one place. Give one of offset_m, height_m, girth_m and layer"
            )
        if self.file is not None and self.layer is None:
            raise ValueError("file is where a layer's curves are. Add layer, or remove file")
        return self


class Girder(Spec):
    """An engine girder on each side of the bottom."""

    offset_m: NonNegative = Field(description="From the boat's centreline.")
    x_m: Span | None = Field(None, description="Where it starts and ends. Default: all the way.")
    section: Name = Field(description="From [sections].")


class PartialBulkhead(Spec):
    """A bulkhead over part of a station, on both sides. A frame carries on round the rest."""

    x_m: Number = Field(description="Its station, in the hull's own axes.")
    y_m: Span | None = Field(
        None,
        description="It reaches from and to these distances from the centreline, on both sides.",
    )
    z_m: Span | None = Field(
        None, description="It reaches from and to these heights. Give this, y_m or both."
    )

    def holds(self, off_centre_m: ArrayLike, z_m: ArrayLike) -> np.ndarray:
        """Whether it covers each of these points of its station."""
        inside = np.ones(np.shape(z_m), dtype=bool)
        for span, values in ((self.y_m, np.abs(off_centre_m)), (self.z_m, np.asarray(z_m))):
            if span:
                inside &= (span[0] <= values) & (values <= span[1])
        return inside

    @model_validator(mode="after")
    def _is_partial(self) -> Self:
        if not (self.y_m or self.z_m):
            raise ValueError("it has no edge. Give y_m or z_m, or list it in bulkheads_x_m")
        return self


class ZoneException(Box):
    """What differs for the members whose centres lie in a box. A missing range is unbounded."""

    laminate: Name | None = Field(
        default=None, description="The plating of panels whose centres are in the box."
    )
    longitudinals: Longitudinals | None = Field(default=None, description="How many a side there.")
    longitudinal: Name | None = Field(
        default=None, description="The section of the longitudinals there."
    )
    frame: Name | None = Field(default=None, description="The section of the frames there.")


class ZoneSpec(Spec):
    """The plating and stiffeners of one zone, such as the bottom."""

    laminate: Name = Field(
        description="Its plating. 0° runs fore-and-aft, or level on a transom or bulkhead."
    )
    longitudinals: Longitudinals = Field(
        0,
        description="How many a side, evenly spaced in girth. On a transom or bulkhead they stand "
        "upright.",
    )
    longitudinals_at: list[PlacedLongitudinal] = Field(
        default_factory=list,
        max_length=60,
        description="Longitudinals on both sides, each placed by one of offset_m, height_m, "
        "girth_m and layer. An evenly spaced one gives way to a placed one beside it.",
    )
    camber_mm: float | None = Field(
        None,
        strict=True,
        ge=0,
        le=1000,
        description="The crown of a deck or transom that the model leaves open, where it is "
        "widest. The curve is one parabola throughout. Default: flat.",
    )
    longitudinal: Name | None = Field(
        None,
        description="The section of the longitudinals. Without one they support the panels, but "
        "are not passed or weighed.",
    )
    frame: Name | None = Field(None, description="The section of the frames or beams, likewise.")
    centreline: bool | None = Field(
        None,
        strict=True,
        description="Whether a stiffener stands on the centreline too. Default: only the bottom "
        "is supported there, and it always is.",
    )
    exceptions: list[ZoneException] = Field(
        default_factory=list,
        max_length=100,
        description="Boxes in which the zone differs. A member is in a box if its centre is, and "
        "the last box wins.",
    )

    def at(self, x_m: float, off_centre_m: float, z_m: float) -> Self:
        """This zone with the exceptions that hold at a point."""
        changes: dict[str, object] = {}
        for region in self.exceptions:
            if region.holds(x_m, off_centre_m, z_m):
                changes |= region.model_dump(exclude={"x_m", "y_m", "z_m"}, exclude_none=True)
        return self.model_copy(update=changes) if changes else self

    def even_count(self, across: bool) -> int:
        """How many evenly spaced stiffeners divide plating, which may go `across` the middle."""
        return 2 * self.longitudinals + bool(self.centreline) if across else self.longitudinals


class LayoutSpec(Spec):
    """Where the frames and bulkheads are, and what each zone is built of."""

    frame_spacing_m: Positive | None = Field(
        None, description="Of evenly spaced frames, up to 200 of them."
    )
    first_frame_x_m: Number | None = Field(
        None,
        description="Where any one of those frames is, in the hull's own axes. Default: the aft "
        "end.",
    )
    frames_x_m: Positions = Field(
        default_factory=list, description="Each frame's position, in place of a spacing."
    )
    bulkheads_x_m: Positions = Field(
        default_factory=list,
        description="Each bulkhead's position. It ends a bay, as a frame does.",
    )
    partial_bulkheads: list[PartialBulkhead] = Field(
        default_factory=list,
        max_length=MAX_FRAMES,
        description="Bulkheads over part of a station. A frame carries on round the rest.",
    )
    girders: list[Girder] = Field(
        default_factory=list,
        max_length=20,
        description="Engine girders on the bottom. Each entry stands for one a side.",
    )
    least_spacing_m: NonNegative | None = Field(
        None,
        description="A longitudinal ends where its mean distance from another support, over a "
        "bay, is less. Default: 0.15, or 40 % of its widest spacing if that is less.",
    )
    open: list[Literal["deck", "transom"]] = Field(
        default_factory=list, description="Where the model is open because the boat is."
    )
    typed_regions: list[Box] = Field(
        default_factory=list,
        max_length=100,
        description="Boxes of skin that could not be cut, and whose panels you have typed.",
    )
    natural_stiffener_deg: Positive = Field(
        30.0, ge=10, le=90, description="A fold in the plating at least this sharp supports it."
    )
    bottom: ZoneSpec | None = Field(
        None,
        description="From the keel to the chine, or else the waterline. A zone that is left out "
        "is not assessed.",
    )
    side: ZoneSpec | None = Field(None, description="From the bottom to the sheer or wet deck.")
    deck: ZoneSpec | None = Field(
        None, description="From sheer to sheer, with any coachroof and cockpit."
    )
    transom: ZoneSpec | None = Field(None, description="The transom.")
    wet_deck: ZoneSpec | None = Field(None, description="The underside between two hulls.")
    bulkhead: ZoneSpec | None = Field(None, description="Every bulkhead, whole or partial.")

    @property
    def zones(self) -> dict[str, ZoneSpec]:
        """The zones that are given, by name."""
        return {name: zone for name in ZONES if (zone := getattr(self, name))}

    def placed(self, zone: str) -> Iterator[tuple[str, PlacedLongitudinal]]:
        """A zone's girders and placed longitudinals, each after its place in [structure]."""
        for index, girder in enumerate(self.girders if zone == "bottom" else ()):
            yield f"girders[{index}]", PlacedLongitudinal.model_construct(**dict(girder))
        for index, each in enumerate(
            given.longitudinals_at if (given := getattr(self, zone)) else ()
        ):
            yield f"{zone}.longitudinals_at[{index}]", each

    def names_used(self, key: str) -> Iterator[tuple[str, str]]:
        """Each (place, name) given for `key`: "laminate", "longitudinal" or "frame"."""
        for name, zone in self.zones.items():
            places = {f"{name}.exceptions[{i}]": r for i, r in enumerate(zone.exceptions)}
            for place, table in {name: zone, **places}.items():
                if used := getattr(table, key):
                    yield f"{place}.{key}", used
            for place, placed in self.placed(name) if key == "longitudinal" else ():
                if placed.section:
                    yield f"{place}.section", placed.section

    @model_validator(mode="after")
    def _frames_make_sense(self) -> Self:
        if self.frame_spacing_m and self.frames_x_m:
            raise ValueError("frame_spacing_m and frames_x_m are both given. Keep one")
        if self.first_frame_x_m is not None and not self.frame_spacing_m:
            raise ValueError("first_frame_x_m needs frame_spacing_m. Add it")
        if self.bulkhead and not (self.bulkheads_x_m or self.partial_bulkheads):
            raise ValueError("bulkhead is given, but no bulkhead is placed. Add bulkheads_x_m")
        if self.bottom and self.bottom.centreline is False:
            raise ValueError(
                "bottom.centreline = false is not supported: bottom panels start at the keel. "
                "Type a panel that spans the centreline under [[panels]]"
            )
        return self

    @model_validator(mode="after")
    def _keys_suit_their_zones(self) -> Self:
        if self.girders and not self.bottom:
            raise ValueError("girders stand on the bottom, which has no laminate. Add bottom")
        for name, zone in self.zones.items():
            if zone.camber_mm is not None and name not in ("deck", "transom"):
                raise ValueError(
                    f"{name}.camber_mm is only for a deck or transom that the model leaves open. "
                    "Remove it"
                )
            upright = name in UPRIGHT_ZONES
            if upright and any(each.offset_m is None for each in zone.longitudinals_at):
                raise ValueError(
                    f"the stiffeners of a {name} stand upright. Place each of "
                    f"{name}.longitudinals_at by offset_m"
                )
        return self
