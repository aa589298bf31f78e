"""STEP files, with the names of their objects and layers."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from garboard.geometry import occ
from garboard.geometry.kernel import members
from garboard.geometry.model import SEPARATOR, CadModel, CadObject
from garboard.geometry.read.damaged import cut_short
from garboard.geometry.read.exchange import Transfer, model_of, report_lost, text_of
from garboard.geometry.size_limits import check_faces

_UNITS_M = {
    "millimet": 1e-3, "centimet": 1e-2, "decimet": 0.1, "kilomet": 1e3, "micromet": 1e-6,
    "met": 1.0, "inch": 0.0254, "f": 0.3048,
}  # fmt: skip
_NO_NAME = re.compile(
    r"(?i)|none|document|open cascade.*|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}.*"
)
# What programs call a placement that the user has not named.
_NUMBERED_PLACEMENT = re.compile(r"(?i)(nauo|=>)?[\d\[\]: ]*|next assembly.*|.*:\d+")


def read_step(path: Path, most_faces: int) -> CadModel:
    """The faces and solids of a STEP file, with their names and layers."""
    content = path.read_bytes()
    if b"END-ISO-10303-21" not in content[-10_000:]:
        raise cut_short("STEP")
    check_faces(content.count(b"ADVANCED_FACE"), most_faces)
    parts, unit_m, transfer = step_objects(content)
    model = model_of(parts, unit_m, unit_m)
    faces = [
        entity for entity in transfer.entities if isinstance(entity, occ.StepShape_FaceSurface)
    ]
    lost = [number for number, face in enumerate(faces, 1) if not transfer.gave_faces(face)]
    report_lost(model, [f"face {number} of the file" for number in lost])
    return model


def step_objects(content: bytes) -> tuple[list[CadObject], float, Transfer]:
    """A STEP file's named objects in its own unit, that unit in metres, and how they were read."""
    reader = occ.STEPControl_Reader()
    stream = io.BytesIO(content.removeprefix(b"\xef\xbb\xbf"))
    if reader.ReadStream("file", stream) != occ.IFSelect_RetDone:
        raise cut_short("STEP")
    unit_m = _file_unit_m(reader)
    # The reader's own unit, unlike the static setting, leaves the rest of the process alone.
    reader.SetSystemLengthUnit(1000 * unit_m)
    reader.TransferRoots()
    transfer = Transfer(reader)
    labels = Labels(transfer)
    parts = [part for root in transfer.roots for part in labels.parts(root, CadObject())]
    return parts, unit_m, transfer


def _file_unit_m(reader: Any) -> float:
    """The file's unit of length, in metres; a millimetre if it names none that is known."""
    lengths, angles, solid_angles = (occ.TColStd_SequenceOfAsciiString() for _ in range(3))
    reader.FileUnits(lengths, angles, solid_angles)
    name = lengths.Value(1).ToCString().lower() if lengths.Length() else ""
    return next((metres for start, metres in _UNITS_M.items() if name.startswith(start)), 1e-3)


class Labels:
    """The name, layer and visibility that the file gives to each entity, by its `id`."""

    def __init__(self, transfer: Transfer) -> None:
        self._transfer = transfer
        self._names: dict[int, str] = {}
        self._layers: dict[int, str] = {}
        self._hidden: set[int] = set()
        self._borrowed = _borrowed_names(transfer.entities)
        self._name_products()
        for entity in transfer.entities:
            if isinstance(
                entity, occ.StepShape_ManifoldSolidBrep | occ.StepShape_ShellBasedSurfaceModel
            ):
                self._name(entity, entity.Name())
            elif isinstance(entity, occ.StepRepr_NextAssemblyUsageOccurrence):
                if text_of(product := _product_name(entity)) not in self._borrowed:
                    self._name(entity, product)
                if not _NUMBERED_PLACEMENT.fullmatch(text_of(entity.Name())):
                    self._name(entity, entity.Name())
            elif isinstance(entity, occ.StepVisual_PresentationLayerAssignment):
                self._layers |= dict.fromkeys(_assigned(entity), text_of(entity.Name()))
            elif isinstance(entity, occ.StepVisual_Invisibility):
                for number in range(entity.NbInvisibleItems()):
                    item = entity.InvisibleItemsValue(number + 1).Value()
                    layer = isinstance(item, occ.StepVisual_PresentationLayerAssignment)
                    self._hidden.update(_assigned(item) if layer else _keys(item))

    def _name_products(self) -> None:
        """A product names the items of its representation, and of any that stands in for that."""
        entities = self._transfer.entities
        stand_ins: dict[int, list[Any]] = {}
        for link in entities:
            if type(link) is occ.StepRepr_ShapeRepresentationRelationship:
                stand_ins.setdefault(id(link.Rep1()), []).append(link.Rep2())
                stand_ins.setdefault(id(link.Rep2()), []).append(link.Rep1())
        for entity in entities:
            if isinstance(entity, occ.StepShape_ShapeDefinitionRepresentation):
                with suppress(AttributeError):  # some define a placement, and no product
                    owner = entity.Definition().PropertyDefinition().Definition()
                    name = owner.ProductDefinition().Formation().OfProduct().Name()
                    if text_of(name) in self._borrowed:
                        continue
                    own = entity.UsedRepresentation()
                    for each in [own, *stand_ins.get(id(own), [])]:
                        for number in range(each.NbItems()):
                            self._name(each.ItemsValue(number + 1), name)

    def _name(self, entity: Any, text: Any) -> None:
        if not _NO_NAME.fullmatch(name := text_of(text)):
            for key in _keys(entity):
                known = self._names.get(key)
                self._names[key] = f"{known}{SEPARATOR}{name}" if known and known != name else name

    def parts(self, shape: Any, outer: CadObject) -> Iterator[CadObject]:
        key = id(self._transfer.source_of(shape))
        steps = [*outer.name.split(SEPARATOR), *self._names.get(key, "").split(SEPARATOR)]
        part = CadObject(
            name=SEPARATOR.join(filter(None, dict.fromkeys(steps))),
            layer=self._layers.get(key, outer.layer),
            shape=shape,
            hidden="layer" if key in self._hidden else outer.hidden,
        )
        layered = self._layers and not part.layer and shape.ShapeType() == occ.TopAbs_SHELL
        if shape.ShapeType() == occ.TopAbs_COMPOUND or layered:
            for member in members(shape):
                yield from self.parts(member, part)
        else:
            yield part


def _product_name(placement: Any) -> Any:
    with suppress(AttributeError):  # a broken link
        return placement.RelatedProductDefinition().Formation().OfProduct().Name()
    return None


def _borrowed_names(entities: list[Any]) -> set[str]:
    """Parts that are named after one of their placements: "port", placed as "port" and "stbd"."""
    placed: dict[str, set[str]] = {}
    for entity in entities:
        if isinstance(entity, occ.StepRepr_NextAssemblyUsageOccurrence):
            placed.setdefault(text_of(_product_name(entity)), set()).add(text_of(entity.Name()))
    return {part for part, names in placed.items() if part in names and len(names) > 1}


def _keys(entity: Any) -> list[int]:
    """Of the entities that a shape may be traced to: a surface model's are its shells."""
    entity = entity.Item() if hasattr(entity, "NbStyles") else entity
    count = (
        entity.NbSbsmBoundary() if isinstance(entity, occ.StepShape_ShellBasedSurfaceModel) else 0
    )
    shells = [entity.SbsmBoundaryValue(number + 1).Value() for number in range(count)]
    return [id(each) for each in (entity, *shells) if each is not None]


def _assigned(layer: Any) -> list[int]:
    count = layer.NbAssignedItems() if layer.AssignedItems() is not None else 0
    return [key for n in range(count) for key in _keys(layer.AssignedItemsValue(n + 1).Value())]
