"""Rhino .3dm files: layers, blocks, hidden objects, and faces with their trims rebuilt."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core.libraries import rhino3dm
from garboard.core.phrases import counted
from garboard.errors import LimitError
from garboard.geometry import kernel
from garboard.geometry.mesh import Mesh
from garboard.geometry.model import SEPARATOR, CadModel, CadObject
from garboard.geometry.read.damaged import cut_short
from garboard.geometry.read.exchange import report_lost, unit_named
from garboard.geometry.read.rhino_faces import trimmed_face
from garboard.geometry.read.select import Selection, is_chosen
from garboard.geometry.size_limits import check_faces

MAX_OBJECTS = 100_000
_DEEPEST_BLOCK = 20
# Each division of a SubD's net quarters its excess of volume, which four bring under 0.1 %.
# They are made while the faces stay within these counts.
_SUBDIVISIONS = {2: 400_000, 3: 400_000, 4: 400_000, 5: 60_000}
_ENOUGH_SUBDIVISIONS = 4


def read_rhino(path: Path, options: Selection) -> CadModel:
    """The surfaces and meshes of a .3dm file. Only those that `options` choose are rebuilt."""
    document = rhino3dm.File3dm.Read(str(path))
    if document is None:
        raise cut_short("a Rhino model")
    model, lost = CadModel([]), list[str]()
    scale = _set_units(document.Settings.ModelUnitSystem, model)
    objects = _Objects(document, np.diag([scale, scale, scale, 1.0]))
    found = list(islice(objects.all(), MAX_OBJECTS + 1))
    if len(found) > MAX_OBJECTS:
        raise LimitError(f"it has over {MAX_OBJECTS:,} objects, the limit. Export the hull alone.")
    wanted = [geometry for part, geometry, _ in found if is_chosen(part, options)]
    check_faces(sum(len(each.Faces) for each in wanted if isinstance(each, rhino3dm.Brep)))
    tolerance = max(document.Settings.ModelAbsoluteTolerance, 1e-7)
    for part, geometry, place in found:
        if not is_chosen(part, options):
            model.parts.append(part)  # to be counted and named, but never built
        elif geometry is None:
            lost.append(f"all of {_called(part)}")
        elif isinstance(geometry, rhino3dm.SubD):
            model.parts.append(replace(part, mesh=_mesh(_subdivided(part, geometry, model), place)))
        elif isinstance(geometry, rhino3dm.Mesh):
            model.parts.append(replace(part, mesh=_mesh(geometry, place)))
        else:
            stretch = float(np.linalg.norm(place[:3, :3], 2))
            model.parts += _faces(part, geometry, place, tolerance * stretch, model, lost)
    report_lost(model, lost)
    for part, block in objects.linked:
        if is_chosen(part, options):
            source = (
                f'is linked to "{block.SourceArchive}"'
                if block.SourceArchive
                else "is empty or linked"
            )
            model.warnings.append(
                f'the block "{block.Name}" {source}, so its geometry is not in this file and was '
                "left out. Embed it with Rhino's BlockManager, and save again."
            )
    return model


def unit_size_m(system: Any) -> float | None:
    """The metres in one of Rhino's units; None if the file does not say."""
    if system.name in ("None", "Unset", "CustomUnits"):
        return None
    return float(rhino3dm.UnitSystem.UnitScale(system, rhino3dm.UnitSystem.Meters))


def layer_chains(document: Any) -> dict[int, list[Any]]:
    """For each layer's index, that layer after its parents."""
    by_id, chains = {layer.Id: layer for layer in document.Layers}, {}
    for layer in by_id.values():
        chain = [layer]
        while (parent := by_id.get(chain[-1].ParentLayerId)) and len(chain) <= len(by_id):
            chain.append(parent)
        chains[layer.Index] = chain[::-1]
    return chains


def is_hidden(attributes: Any) -> bool:
    """Whether an object itself is hidden, whatever its layer is."""
    return not attributes.Visible or attributes.Mode == rhino3dm.ObjectMode.Hidden


def _set_units(system: Any, model: CadModel) -> float:
    """Name the model's unit. One that Garboard lacks becomes metres, by the factor returned."""
    if system.name == "CustomUnits":
        model.warnings.append(
            "its unit is a custom one, whose size cannot be read, so the unit was guessed. "
            "Set a standard unit in Rhino, or pass --units and --scale."
        )
    if (metres := unit_size_m(system)) is None:
        return 1.0
    model.units = unit_named(metres)
    if model.units:
        return 1.0
    model.units = "m"
    model.repairs.append(f"Converted the file's {system.name.lower()} to metres.")
    return metres


def _called(part: CadObject) -> str:
    return part.name or part.layer or "an unnamed object"


class _Objects:
    def __init__(self, document: Any, place: np.ndarray) -> None:
        self._place = place
        self._objects = {each.Attributes.Id: each for each in document.Objects}
        self._blocks = {block.Id: block for block in document.InstanceDefinitions}
        self._chains = layer_chains(document)
        # Each use of a block that has no objects here.
        self.linked: list[tuple[CadObject, Any]] = []

    def all(self) -> Iterator[tuple[CadObject, Any, np.ndarray]]:
        """Each Brep, SubD or mesh, after its labels and before the 4 by 4 matrix that places it.

        It is None for a surface or block that cannot be read.
        """
        for each in self._objects.values():
            if not each.Attributes.IsInstanceDefinitionObject:
                yield from self._placed(each, CadObject(), self._place, 0)

    def _placed(
        self, item: Any, outer: CadObject, place: np.ndarray, depth: int
    ) -> Iterator[tuple[CadObject, Any, np.ndarray]]:
        attributes, geometry = item.Attributes, item.Geometry
        chain = self._chains.get(attributes.LayerIndex, [])
        part = CadObject(
            name=SEPARATOR.join(filter(None, [outer.name, attributes.Name])),
            layer=SEPARATOR.join(filter(None, [outer.layer, *(each.Name for each in chain)])),
            hidden=outer.hidden or ("" if all(each.Visible for each in chain) else "layer"),
        )
        if is_hidden(attributes):
            part.hidden = "object"
        if isinstance(geometry, rhino3dm.InstanceReference):
            block = self._blocks.get(geometry.ParentIdefId)
            if block is None or depth >= _DEEPEST_BLOCK:
                yield part, None, place
                return
            part.name = part.name or block.Name
            keys = list(filter(self._objects.__contains__, block.GetObjectIds()))
            if not keys:
                self.linked.append((part, block))
            move = [[getattr(geometry.Xform, f"M{i}{j}") for j in range(4)] for i in range(4)]
            for key in keys:
                yield from self._placed(self._objects[key], part, place @ move, depth + 1)
        elif isinstance(geometry, rhino3dm.Brep | rhino3dm.Mesh | rhino3dm.SubD):
            yield part, geometry, place
        elif isinstance(geometry, rhino3dm.Extrusion):
            yield part, geometry.ToBrep(True), place
        elif isinstance(geometry, rhino3dm.Surface) and geometry.ObjectType.name != "ClipPlane":
            yield part, rhino3dm.Brep.CreateFromSurface(geometry), place


def _subdivided(part: CadObject, subd: Any, model: CadModel) -> Any:
    """A SubD's control net, divided until it lies close to the limit surface."""
    faces = len(rhino3dm.Mesh.CreateFromSubDControlNet(subd, False).Faces)
    times = max([1, *(n for n, most in _SUBDIVISIONS.items() if faces * 4**n <= most)])
    if times < _ENOUGH_SUBDIVISIONS:
        model.repairs.append(
            f"The SubD of {_called(part)} has so many faces that it was divided only "
            f"{counted(times, 'time')}: its volume may be over 0.1 % too large."
        )
    fine = subd.Duplicate()
    fine.Subdivide(times)
    return rhino3dm.Mesh.CreateFromSubDControlNet(fine, False)


def _mesh(mesh: Any, place: np.ndarray) -> Mesh:
    points = [mesh.Vertices.Point3dAt(index) for index in range(len(mesh.Vertices))]
    quads = np.array([mesh.Faces[index] for index in range(len(mesh.Faces))]).reshape(-1, 4)
    triangles = np.vstack([quads[:, :3], quads[quads[:, 2] != quads[:, 3]][:, [0, 2, 3]]])
    placed = np.array([(p.X, p.Y, p.Z, 1) for p in points]).reshape(-1, 4) @ place[:3].T
    return Mesh(placed, triangles[:, ::-1] if np.linalg.det(place) < 0 else triangles)


def _faces(
    part: CadObject,
    brep: Any,
    place: np.ndarray,
    tolerance: float,
    model: CadModel,
    lost: list[str],
) -> list[CadObject]:
    """A face whose trims cannot be rebuilt gives its render mesh, or is lost: never untrimmed."""
    faces, meshes = [], []
    name = _called(part)
    for index in range(len(brep.Faces)):
        if (face := trimmed_face(brep, index, place, tolerance)) is not None:
            faces.append(face)
        elif (mesh := brep.Faces[index].GetMesh(rhino3dm.MeshType.Any)) is not None:
            meshes.append(replace(part, mesh=_mesh(mesh, place)))
        else:
            lost.append(f"face {index + 1} of {name}")
    if meshes:
        model.repairs.append(f"Took the render mesh for {counted(len(meshes), 'face')} of {name}.")
    if brep.IsSolid and len(faces) == len(brep.Faces):
        # A shell of its own, so that it is not sewn to a solid that it only touches.
        shell = kernel.gather(kernel.sew(faces, 2 * tolerance), "Shell")
        return [replace(part, shape=shell)]
    return [*meshes, *([replace(part, shape=kernel.gather(faces))] if faces else [])]
