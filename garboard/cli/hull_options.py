"""The flags that say how to read a hull, which every command with a SOURCE has."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.boat.boat import Boat, load_boat
from garboard.cli.options import with_unit


@Parameter(name="*", group="Hull options", negative=())
@dataclass(frozen=True, kw_only=True)
class HullOptions:
    """Each overrides the key of [hull] that has the same meaning."""

    units: Annotated[str | None, Parameter(help="The file's: m, cm, mm, ft or in.")] = None
    up: Annotated[str | None, Parameter(help="The file's up axis: --up y, --up=-z.")] = None
    bow: Annotated[str | None, Parameter(help="Where the bow points: --bow=-x.")] = None
    scale: Annotated[float | None, Parameter(help="Enlarge a tank model.")] = None
    gap: Annotated[
        float | None, with_unit("gap"), Parameter(help="Close gaps of up to this many mm.")
    ] = None
    layer: Annotated[list[str] | None, Parameter(help="Read only this layer; repeatable.")] = None
    object: Annotated[list[str] | None, Parameter(help="Read only this object; repeatable.")] = None

    def open(self, source: Path) -> Boat:
        """The boat in a boat file or a hull file, with these options."""
        return load_boat(
            source,
            units=self.units,
            up=self.up,
            bow=self.bow,
            scale=self.scale,
            gap_mm=self.gap,
            layers=self.layer,
            objects=self.object,
        )


DETECT = HullOptions()
