"""What the STEP and IGES readers share."""

import math
from typing import Any

import numpy as np

from garboard.core.phrases import counted, listed
from garboard.core.units import METRES_PER_UNIT
from garboard.geometry import kernel, occ
from garboard.geometry.model import CadModel, CadObject

_SKINS = ("TopoDS_Face", "TopoDS_Shell", "TopoDS_Solid", "TopoDS_Compound")


def unit_named(metres: float) -> str | None:
    """The name of the unit that is this many metres; None if it is none of Garboard's."""
    return next(
        (k for k, v in METRES_PER_UNIT.items() if math.isclose(v, metres, rel_tol=1e-4)), None
    )


def model_of(parts: list[CadObject], metres_per_number: float, file_unit_m: float) -> CadModel:
    """The objects in the file's own unit, so that the user can still overrule that unit."""
    units = unit_named(file_unit_m) or "m"
    factor = metres_per_number / METRES_PER_UNIT[units]
    parts = [part for part in parts if kernel.explore(part.shape, "Face")]
    if not math.isclose(factor, 1):
        for part in parts:
            part.shape = kernel.transformed(part.shape, factor * np.eye(3))
    return CadModel(parts, units)


def report_lost(model: CadModel, lost: list[str]) -> None:
    """Warn of the faces that could not be read, each given by its place in the file."""
    if lost:
        model.warnings.append(
            f"{counted(len(lost), 'face')} could not be read, and had to be left out "
            f"({listed(lost)}). Rebuild or split that surface, and export it again."
        )


class Transfer:
    """What a reader made of its file's entities.

    The bindings cannot look an entity up, so entities are matched by identity, and kept alive.
    """

    def __init__(self, reader: Any) -> None:
        source, self._lookup = reader.Model(), reader.WS().TransferReader()
        self.entities = [source.Value(number + 1) for number in range(source.NbEntities())]
        self.roots = [reader.Shape(number + 1) for number in range(reader.NbShapes())]
        process = self._lookup.TransientProcess()
        made = ((process.Mapped(n + 1), process.MapItem(n + 1)) for n in range(process.NbMapped()))
        self._with_faces = {
            id(entity)
            for entity, result in made
            if result is not None and result.HasResult() and result.ResultTypeName() in _SKINS
        }

    def gave_faces(self, entity: Any) -> bool:
        """Whether the reader made any face of this entity."""
        return id(entity) in self._with_faces

    def source_of(self, shape: Any) -> Any:
        """The entity that a shape came from, wherever it was placed; or None."""
        plain = shape.Located(occ.TopLoc_Location())
        found = (self._lookup.EntityFromShapeResult(s, 1) for s in (shape, plain, plain.Reversed()))
        return next((entity for entity in found if entity is not None), None)


def text_of(text: Any) -> str:
    """An OpenCascade string as text; "" if it is absent or garbled."""
    try:
        return "" if text is None else str(text.ToCString()).strip()
    except UnicodeDecodeError:
        return ""
