"""What a reader or builder gives, before any repair."""

from dataclasses import dataclass, field
from typing import Any, Literal

from garboard.geometry.mesh import Mesh


@dataclass
class CadObject:
    """One object: an OpenCascade `TopoDS_Shape`, or else a mesh. Either may be open."""

    name: str = ""
    layer: str = ""
    shape: Any = None
    mesh: Mesh | None = None
    hidden: Literal["", "layer", "object"] = ""


@dataclass
class CadModel:
    """Parts in the source's own coordinates, with what the source itself states about them.

    `units` is a key of `METRES_PER_UNIT`; `up` and `bow` are axes such as "+z". None leaves it to
    be guessed. `repairs` and `warnings` are sentences for the user.
    """

    parts: list[CadObject]
    units: str | None = None
    up: str | None = None
    bow: str | None = None
    repairs: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
