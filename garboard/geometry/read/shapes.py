"""CadQuery and OpenCascade objects that are already in memory."""

from collections.abc import Iterator
from typing import Any

from garboard.errors import HullError
from garboard.geometry import kernel, occ
from garboard.geometry.model import SEPARATOR


def serialise(source: Any) -> tuple[list[str], list[bytes]]:
    """The name and the bytes of each shape in a shape, workplane, assembly or list."""
    found = list(_shapes(source, ""))
    return [name for name, _ in found], [kernel.to_bytes(shape) for _, shape in found]


def _shapes(source: Any, name: str) -> Iterator[tuple[str, Any]]:
    shape = getattr(source, "wrapped", source)
    if isinstance(shape, occ.TopoDS_Shape) and not shape.IsNull():
        yield name, shape
    elif hasattr(source, "traverse"):  # an assembly
        for member, path, location, _ in source:
            yield from _shapes(member.moved(location), SEPARATOR.join(path.split("/")[1:]))
    elif isinstance(source, list | tuple) or hasattr(source, "vals"):
        for member in source.vals() if hasattr(source, "vals") else source:
            yield from _shapes(member, name)
    else:
        raise HullError(
            f"load_hull: a {type(source).__name__} is not a hull. Give the path of a file, or a "
            "CadQuery shape, workplane or assembly."
        )
