"""What a reader or builder gives, before any repair."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, Literal

from garboard.geometry.mesh import Mesh

SEPARATOR = "::"  # between a layer and its sublayer, or an assembly and its member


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
    be guessed, with the benefit of the doubt for `usual_up`. `repairs` and `warnings` are sentences
    for the user. Unless `names_are_parts`, the names are those of lines, as in "keel to chine", and
    say nothing of a surface's role.
    """

    parts: list[CadObject]
    units: str | None = None
    up: str | None = None
    bow: str | None = None
    repairs: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    usual_up: str = "+z"
    names_are_parts: bool = True


def last_step(path: str) -> str:
    """A layer or object's own name, without those of its parents."""
    return path.rpartition(SEPARATOR)[2]


def matches(path: str, wanted: Iterable[str]) -> bool:
    """Whether a layer or object's name is wanted: whole, by some of its steps, or by a pattern."""
    steps = path.casefold().split(SEPARATOR)
    names = {SEPARATOR.join(steps[a:b]) for b in range(len(steps) + 1) for a in range(b)}
    patterns = [pattern.casefold() for pattern in wanted]
    return any(n == p or fnmatchcase(n, p) for n in names for p in patterns)
