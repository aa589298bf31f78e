"""Choose objects by layer or name, and say what was read."""

from typing import NamedTuple

from garboard.core.phrases import counted, listed
from garboard.errors import HullError, suggest
from garboard.geometry import kernel
from garboard.geometry.model import CadModel, CadObject, matches


class Selection(NamedTuple):
    """What a reader needs of [hull]: the layers and objects to read, and any unit."""

    layers: tuple[str, ...] = ()
    objects: tuple[str, ...] = ()
    units: str | None = None


def is_chosen(part: CadObject, options: Selection) -> bool:
    """Whether to read an object. A hidden one is read only if asked for by its name or layer."""
    if not (options.layers or options.objects):
        return not part.hidden
    if matches(part.name, options.objects):
        return True
    return matches(part.layer, options.layers) and part.hidden != "object"


def select(parts: list[CadObject], options: Selection, repairs: list[str]) -> list[CadObject]:
    """The objects that the options choose. A name that matches nothing is an error."""
    for noun, wanted, known in (
        ("layer", options.layers, {part.layer for part in parts}),
        ("object", options.objects, {part.name for part in parts}),
    ):
        for name in wanted:
            if not any(matches(each, [name]) for each in known):
                names = sorted(filter(None, known))
                cure = suggest(name, names) if names else f"The file names none: drop --{noun}."
                raise HullError(f'there is no {noun} "{name}" with a surface. {cure}')
    chosen = [part for part in parts if is_chosen(part, options)]
    if parts and not chosen:
        raise HullError("every surface in it is hidden. Show the hull, or name it with --object.")
    if left := len(parts) - len(chosen):
        why = "not chosen" if options.layers or options.objects else "hidden"
        repairs.append(f"Left out {counted(left, 'object')}: {why}.")
    return chosen


def describe(kind: str, model: CadModel, chosen: list[CadObject]) -> tuple[str, ...]:
    """What the file holds, as sentences for `inspect`."""
    faces = sum(len(kernel.explore(p.shape, "Face")) for p in chosen if p.shape is not None)
    triangles = sum(len(part.mesh.triangles) for part in chosen if part.mesh is not None)
    sizes = [counted(n, noun) for n, noun in ((faces, "NURBS face"), (triangles, "triangle")) if n]
    units = f"in {model.units}" if model.units else "with no unit stated"
    source = {"form": "Built from the form", "shapes": "CadQuery shape"}.get(kind, f"{kind} file")
    lines = [f"{source}, {units}: {' and '.join(sizes)} in {counted(len(chosen), 'object')}."]
    for title, names in (
        ("Layers", [part.layer for part in model.parts]),
        ("Objects", [part.name for part in model.parts]),
    ):
        if known := list(dict.fromkeys(filter(None, names))):
            lines.append(f"{title}: {listed(known, 20)}.")
    return tuple(lines)
