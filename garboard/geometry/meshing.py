"""The two steps of preparing a hull that may need OpenCascade, and so a child process.

`read_and_mesh` comes before the repair, and `exact_surfaces` after it. In between, the faces travel
as bytes. This module imports little, so that the child is soon ready.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.lazy import LazyModule
from garboard.errors import GarboardError, HullError, collect_warnings
from garboard.geometry import kernel
from garboard.geometry.mesh import Mesh
from garboard.geometry.model import CadModel, CadObject
from garboard.geometry.read.readers import read_file
from garboard.geometry.read.select import Selection, describe, select
from garboard.geometry.repair import faces
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.stitch import weld_equal
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.geometry.stations import Stations, cut_stations

solids: Any = LazyModule("garboard.geometry.build.solids")
form_spec: Any = LazyModule("garboard.geometry.build.spec")


@dataclass
class MeshedSource:
    """A source as triangles. `model` has what it states, and `read` says what it held.

    The `shape` of each NURBS face in the `log` is its number among the `stored_faces`.
    """

    facets: TriangleSet
    model: CadModel
    read: tuple[str, ...]
    log: RepairLog
    stored_faces: bytes


@dataclass(frozen=True)
class ExactSurfaces:
    """A hull's NURBS faces in the boat's axes, and what is measured on them."""

    brep: bytes
    stations: Stations
    repairs: list[str]


@contextmanager
def faults_named(place: str) -> Iterator[None]:
    """Whatever goes wrong within becomes one message, which starts with the hull's `place`."""
    try:
        with np.errstate(all="ignore"):
            yield
    except GarboardError as error:
        if str(error).startswith((place, "[hull", "hull.form")):
            raise
        raise type(error)(f"{place}: {error}") from None
    except Exception as error:  # the libraries' failures share no base class
        if os.environ.get("GARBOARD_DEBUG"):
            raise
        raise HullError(
            f"{place}: it could not be made into a hull ({type(error).__name__}: "
            f"{str(error)[:120]}). Check that it is whole, or export it in another format."
        ) from error


def read_and_mesh(job: dict[str, Any], selection: Selection) -> MeshedSource:
    """Read the source of a job, and turn the objects that are chosen into triangles."""
    with faults_named(job["place"]):
        progress.report("Reading the hull")
        model = _read(job, selection)
        log = RepairLog(repairs=list(model.repairs), warnings=list(model.warnings))
        parts = select(model.parts, selection, log.repairs)
        read, facets = describe(job["format"], model, parts), _triangles(parts, log)
        shapes = list[Any]()
        for number, face in enumerate(log.faces):
            if face.shape is not None:
                log.faces[number] = replace(face, shape=len(shapes))
                shapes.append(face.shape)
        stored = kernel.to_bytes(kernel.gather(shapes)) if shapes else b""
        return MeshedSource(facets, replace(model, parts=[]), read, log, stored)


def exact_surfaces(
    place: str, stored_faces: bytes, placing: faces.Placing, mesh: Mesh, is_whole: bool
) -> ExactSurfaces:
    """Place the faces of a closed hull. They give its stations if they are its whole skin."""
    with faults_named(place):
        shape = faces.final_shape(kernel.members(kernel.from_bytes(stored_faces)), placing)
        brep = kernel.to_bytes(shape)
        with collect_warnings() as replaced:
            stations = cut_stations(shape if is_whole else None, mesh)
        return ExactSurfaces(brep, stations, list(replaced))


def _read(job: dict[str, Any], selection: Selection) -> CadModel:
    if job["format"] == "form":
        return solids.build_model(form_spec.FormTable.model_validate({"form": job["form"]}).form)
    if job["format"] == "shapes":
        shapes = map(kernel.from_bytes, job["shapes"])
        return CadModel([CadObject(n, shape=s) for n, s in zip(job["names"], shapes, strict=True)])
    return read_file(job["format"], Path(job["place"]), selection)


def _triangles(parts: list[CadObject], log: RepairLog) -> TriangleSet:
    facet_sets = []
    if shapes := [part for part in parts if part.shape is not None]:
        facet_sets += faces.mesh_parts(shapes, log)
    for part in parts:
        if part.mesh is not None:
            face = log.add(Face(part.name or part.layer or "hull", labels=(part.name, part.layer)))
            facet_sets.append(
                weld_equal(TriangleSet.of(part.mesh.vertices, part.mesh.triangles, face))
            )
    facet_sets = [facets for facets in facet_sets if len(facets)]
    if not facet_sets:
        cure = " ".join(log.warnings) or "Export the hull's surfaces, not curves."
        raise HullError(f"it holds no surface with any area. {cure}")
    return TriangleSet.join(facet_sets) if len(facet_sets) > 1 else facet_sets[0]
