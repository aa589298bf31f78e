"""Named bodies, written on their layers as STEP or Rhino's .3dm."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.files import atomic
from garboard.core.libraries import rhino3dm
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import InputError, OutputError
from garboard.geometry import occ
from garboard.geometry.bodies import Body, Net
from garboard.geometry.mesh import Mesh
from garboard.geometry.model import SEPARATOR
from garboard.geometry.write import step_settings

BODY_ENDINGS = (".step", ".stp", ".3dm")
_STEP_UNITS = {"m": "M", "cm": "CM", "mm": "MM", "ft": "FT", "in": "INCH"}
_RHINO_UNITS = {
    "m": "Meters",
    "cm": "Centimeters",
    "mm": "Millimeters",
    "ft": "Feet",
    "in": "Inches",
}
_RHINO_VERSION = 7  # which Rhino 8 reads too


def write_bodies(bodies: Sequence[Body], path: Path, axes: np.ndarray, units: str) -> None:
    """Write the bodies, moved by the matrix `axes` into these `units`, which the file states."""
    if path.suffix.lower() not in BODY_ENDINGS:
        raise InputError(
            f"{path}: only STEP and .3dm keep names and layers. End it in .step or .3dm."
        )
    write = _write_rhino if path.suffix.lower() == ".3dm" else _write_step
    with atomic(path) as scratch:
        if not write(bodies, str(scratch), axes, units):
            raise OutputError(f"{path}: it could not be written. Try another format or folder.")


def _write_step(bodies: Sequence[Body], name: str, axes: np.ndarray, units: str) -> bool:
    def text(words: str) -> Any:
        return occ.TCollection_ExtendedString(words, True)

    document = occ.TDocStd_Document(text("XmlXCAF"))
    shapes = occ.XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    layers = occ.XCAFDoc_DocumentTool.LayerTool_s(document.Main())
    occ.XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    in_mm = 1000 * METRES_PER_UNIT[units] * axes
    for body in progress.track(bodies, "Making solids"):
        if (shape := body.shape_in(in_mm)) is None:
            continue
        label = shapes.AddShape(shape, False)
        occ.TDataStd_Name.Set_s(label, text(body.name))
        layers.SetLayer(label, text(body.layer))
    progress.report("Writing the solids")
    writer = occ.STEPCAFControl_Writer()
    with step_settings(_STEP_UNITS[units]):
        return writer.Transfer(document) and writer.Write(name) == occ.IFSelect_RetDone


def _write_rhino(bodies: Sequence[Body], name: str, axes: np.ndarray, units: str) -> bool:
    """rhino3dm cannot trim or join surfaces: a bar has open ends, and a solid is a mesh."""
    model, layers = rhino3dm.File3dm(), dict[str, int]()
    model.Settings.ModelUnitSystem = getattr(rhino3dm.UnitSystem, _RHINO_UNITS[units])

    def layer_index(path: str) -> int:
        if path not in layers:
            parent, _, own = path.rpartition(SEPARATOR)
            layer = rhino3dm.Layer()
            layer.Name = own
            if parent:
                layer.ParentLayerId = model.Layers.FindIndex(layer_index(parent)).Id
            layers[path] = model.Layers.Add(layer)
        return layers[path]

    for body in bodies:
        attributes = rhino3dm.ObjectAttributes()
        attributes.Name, attributes.LayerIndex = body.name, layer_index(body.layer)
        if body.net is not None:
            surface = _rhino_surface(body.net._replace(points=body.net.points @ axes.T))
            model.Objects.AddBrep(rhino3dm.Brep.CreateFromSurface(surface), attributes)
        elif body.mesh is not None:
            mesh = Mesh(body.mesh.vertices @ axes.T, body.mesh.triangles)
            model.Objects.AddMesh(_rhino_mesh(mesh), attributes)
    return bool(model.Write(name, _RHINO_VERSION))


def _rhino_surface(net: Net) -> Any:
    rows, columns, _ = net.points.shape
    orders = len(net.u_knots) - rows, len(net.v_knots) - columns
    surface = rhino3dm.NurbsSurface.Create(3, False, *orders, rows, columns)
    for own, knots in ((surface.KnotsU, net.u_knots), (surface.KnotsV, net.v_knots)):
        for index, knot in enumerate(knots[1:-1].tolist()):  # Rhino leaves out the end knots
            own[index] = knot
    for i, j in np.ndindex(rows, columns):
        surface.Points[i, j] = rhino3dm.Point4d(*net.points[i, j], 1)
    return surface


def _rhino_mesh(mesh: Mesh) -> Any:
    made = rhino3dm.Mesh()
    made.Vertices.UseDoublePrecisionVertices = True
    for point in mesh.vertices.tolist():
        made.Vertices.AddPoint3d(*point)
    for triangle in mesh.triangles.tolist():
        made.Faces.AddFace(*triangle)
    return made
