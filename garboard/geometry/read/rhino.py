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
from garboard.geometry.read.select import is_chosen
from garboard.geometry.size_limits import check_faces
from garboard.geometry.spec import ReadOptions

MAX_OBJECTS = 100_000
_DEEPEST_BLOCK = 20
_SUBDIVISIONS = 3


def read_rhino(path: Path, options: ReadOptions) -> CadModel:
    """The surfaces and meshes of a .3dm file. Only those that `options` choose are rebuilt."""
    document = rhino3dm.File3dm.Read(str(path))
    if document is None:
        raise cut_short("a Rhino model")
    metres = rhino3dm.UnitSystem.UnitScale(
        document.Settings.ModelUnitSystem, rhino3dm.UnitSystem.Meters
    )
    stated = document.Settings.ModelUnitSystem.name != "None"
    model, lost = CadModel([], unit_named(metres) if stated else None), list[str]()
    objects = _Objects(document)
    found = list(islice(objects.all(), MAX_OBJECTS + 1))
    if len(found) > MAX_OBJECTS:
        raise LimitError(f"it has over {MAX_OBJECTS:,} objects, the limit. Export the hull alone.")
    wanted = [geometry for part, geometry in found if is_chosen(part, options)]
    check_faces(sum(len(each.Faces) for each in wanted if isinstance(each, rhino3dm.Brep)))
    tolerance = max(document.Settings.ModelAbsoluteTolerance, 1e-7)
    for part, geometry in found:
        if not is_chosen(part, options):
            model.parts.append(part)  # to be counted and named, but never built
        elif isinstance(geometry, rhino3dm.Mesh):
            model.parts.append(replace(part, mesh=_mesh(geometry)))
        else:
            model.parts += _faces(part, geometry, tolerance, model, lost)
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


class _Objects:
    def __init__(self, document: Any) -> None:
        self._objects = {each.Attributes.Id: each for each in document.Objects}
        self._blocks = {block.Id: block for block in document.InstanceDefinitions}
        self._layers = {layer.Index: layer for layer in document.Layers}
        self._layers_by_id = {layer.Id: layer for layer in self._layers.values()}
        self.linked: list[
            tuple[CadObject, Any]
        ] = []  # each use of a block that has no objects here

    def all(self) -> Iterator[tuple[CadObject, Any]]:
        """Each Brep or mesh where it stands, with its labels."""
        for each in self._objects.values():
            if not each.Attributes.IsInstanceDefinitionObject:
                yield from self._placed(each, CadObject(), ())

    def _placed(
        self, item: Any, outer: CadObject, moves: tuple[Any, ...]
    ) -> Iterator[tuple[CadObject, Any]]:
        attributes, geometry = item.Attributes, item.Geometry
        chain = self._chain(attributes.LayerIndex)
        part = CadObject(
            name=SEPARATOR.join(filter(None, [outer.name, attributes.Name])),
            layer=SEPARATOR.join(filter(None, [outer.layer, *(each.Name for each in chain)])),
            hidden=outer.hidden or ("" if all(each.Visible for each in chain) else "layer"),
        )
        if not attributes.Visible or attributes.Mode == rhino3dm.ObjectMode.Hidden:
            part.hidden = "object"
        if isinstance(geometry, rhino3dm.InstanceReference):
            block = self._blocks.get(geometry.ParentIdefId)
            if block is not None and len(moves) < _DEEPEST_BLOCK:
                part.name = part.name or block.Name
                keys = list(filter(self._objects.__contains__, block.GetObjectIds()))
                if not keys:
                    self.linked.append((part, block))
                for key in keys:
                    yield from self._placed(self._objects[key], part, (geometry.Xform, *moves))
        elif (skin := _skin(geometry)) is not None:
            for move in moves:
                skin.Transform(move)
            yield part, skin

    def _chain(self, index: int) -> list[Any]:
        """A layer after its parents."""
        chain, layer = list[Any](), self._layers.get(index)
        while layer is not None and len(chain) <= len(self._layers):
            chain.append(layer)
            layer = self._layers_by_id.get(layer.ParentLayerId)
        return chain[::-1]


def _skin(geometry: Any) -> Any:
    """A copy as a Brep or a mesh; None for a curve, a point or text."""
    if isinstance(geometry, rhino3dm.Brep | rhino3dm.Mesh):
        return geometry.Duplicate()
    if isinstance(geometry, rhino3dm.Extrusion):
        return geometry.ToBrep(True)
    if isinstance(geometry, rhino3dm.Surface):
        return rhino3dm.Brep.CreateFromSurface(geometry)
    if isinstance(geometry, rhino3dm.SubD):
        fine = geometry.Duplicate()
        fine.Subdivide(_SUBDIVISIONS)
        return rhino3dm.Mesh.CreateFromSubDControlNet(fine, False)
    return None


def _mesh(mesh: Any) -> Mesh:
    points = [mesh.Vertices.Point3dAt(index) for index in range(len(mesh.Vertices))]
    quads = np.array([mesh.Faces[index] for index in range(len(mesh.Faces))]).reshape(-1, 4)
    halves = [quads[:, :3], quads[quads[:, 2] != quads[:, 3]][:, [0, 2, 3]]]
    return Mesh(np.array([(point.X, point.Y, point.Z) for point in points]), np.vstack(halves))


def _faces(
    part: CadObject, brep: Any, tolerance: float, model: CadModel, lost: list[str]
) -> list[CadObject]:
    """A face whose trims cannot be rebuilt gives its render mesh, or is lost: never untrimmed."""
    faces, meshes = [], []
    name = part.name or part.layer or "an unnamed object"
    for index in range(len(brep.Faces)):
        if (face := trimmed_face(brep, index, tolerance)) is not None:
            faces.append(face)
        elif (mesh := brep.Faces[index].GetMesh(rhino3dm.MeshType.Any)) is not None:
            meshes.append(replace(part, mesh=_mesh(mesh)))
        else:
            lost.append(f"face {index + 1} of {name}")
    if meshes:
        model.repairs.append(f"Took the render mesh for {counted(len(meshes), 'face')} of {name}.")
    if brep.IsSolid and len(faces) == len(brep.Faces):
        # A shell of its own, so that it is not sewn to a solid that it only touches.
        shell = kernel.gather(kernel.sew(faces, 2 * tolerance), "Shell")
        return [replace(part, shape=shell)]
    return [*meshes, *([replace(part, shape=kernel.gather(faces))] if faces else [])]
