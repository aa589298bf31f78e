"""Hulls written as STEP, IGES, BREP, STL or OBJ."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.files import atomic
from garboard.core.libraries import trimesh
from garboard.errors import InputError, OutputError
from garboard.geometry import kernel, occ
from garboard.geometry.hull import Hull

SURFACE_ENDINGS = (".step", ".stp", ".iges", ".igs", ".brep")
MESH_ENDINGS = (".stl", ".obj")
_lock = threading.RLock()  # OpenCascade's writers share their settings


def write_hull(hull: Hull, path: str | Path) -> None:
    """Export a hull, repaired and in the boat's axes.

    Parameters
    ----------
    hull
        The hull.
    path
        A .step, .iges or .brep file takes the surfaces as the designer modelled them. A .stl or
        .obj file takes the closed mesh, in metres.
    """
    path = Path(path)
    if path.suffix.lower() in MESH_ENDINGS:
        mesh = trimesh.Trimesh(hull.mesh.vertices, hull.mesh.triangles, process=False)
        with atomic(path) as scratch:
            mesh.export(scratch, path.suffix[1:].lower())
    elif hull.brep is None and path.suffix.lower() in SURFACE_ENDINGS:
        raise InputError(f"{path}: {hull.name} is a mesh, with no surfaces. Write .stl or .obj.")
    else:
        progress.report("Writing the hull")
        closed = hull.brep and hull.is_skin.all() and hull.solid
        write_shape(closed or hull.shape, path)


def write_shape(shape: Any, path: str | Path) -> None:
    """Export a shape.

    Parameters
    ----------
    shape
        An OpenCascade shape, in metres.
    path
        A .step or .iges file, which is written in mm and says so; or a .brep file, which stays in
        metres.
    """
    path = Path(path)
    ending = path.suffix.lower()
    if ending not in SURFACE_ENDINGS:
        known = ", ".join(SURFACE_ENDINGS + MESH_ENDINGS)
        raise InputError(f"{path}: unknown kind of file. End its name in one of {known}.")
    write = {"s": _write_step, "i": _write_iges, "b": _write_brep}[ending[1]]
    with atomic(path) as scratch, _lock, _silenced():
        if not write(shape, str(scratch)):
            raise OutputError(f"{path}: it could not be written. Try another format or folder.")


@contextmanager
def _silenced() -> Iterator[None]:
    """The writers print statistics, which would spoil --json."""
    levels = {
        printer: printer.GetTraceLevel() for printer in occ.Message.DefaultMessenger_s().Printers()
    }
    for printer in levels:
        printer.SetTraceLevel(occ.Message_Gravity.Message_Fail)
    try:
        yield
    finally:
        for printer, level in levels.items():
            printer.SetTraceLevel(level)


def _in_mm(shape: Any) -> Any:
    return kernel.transformed(shape, 1000 * np.eye(3))


@contextmanager
def step_settings(unit: str) -> Iterator[None]:
    """While STEP is written quietly from shapes in mm, in this one of OpenCascade's units."""
    wanted = {"write.step.unit": unit, "xstep.cascade.unit": "MM"}
    with _lock, _silenced():
        before = {key: occ.Interface_Static.CVal_s(key) for key in wanted}
        try:
            for key, value in wanted.items():
                occ.Interface_Static.SetCVal_s(key, value)
            yield
        finally:
            for key, value in before.items():
                occ.Interface_Static.SetCVal_s(key, value)


def _write_step(shape: Any, name: str) -> bool:
    writer = occ.STEPControl_Writer()
    with step_settings("MM"):
        writer.Model(True).SetLocalLengthUnit(1.0)
        writer.Transfer(_in_mm(shape), occ.STEPControl_AsIs)
        return writer.Write(name) == occ.IFSelect_RetDone


def _write_iges(shape: Any, name: str) -> bool:
    before = occ.UnitsMethods.GetCasCadeLengthUnit_s()
    try:
        occ.UnitsMethods.SetCasCadeLengthUnit_s(1.0)
        writer = occ.IGESControl_Writer("MM", 0)
        return writer.AddShape(_in_mm(shape)) and writer.Write(name)
    finally:
        occ.UnitsMethods.SetCasCadeLengthUnit_s(before)


def _write_brep(shape: Any, name: str) -> bool:
    return occ.BRepTools.Write_s(shape, name)
