"""Read, mesh, repair and check one hull. This is the work that the cache saves."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.errors import GarboardError, HullError, collect_warnings
from garboard.geometry import kernel
from garboard.geometry.build.solids import build_model
from garboard.geometry.build.spec import FormTable
from garboard.geometry.envelope import Envelope, find_envelope
from garboard.geometry.hull import Hull, ImportRecord, Surface
from garboard.geometry.mesh import Mesh
from garboard.geometry.model import CadModel, CadObject
from garboard.geometry.read.readers import read_file
from garboard.geometry.read.select import describe, select
from garboard.geometry.repair import faces
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.stitch import weld_equal
from garboard.geometry.repair.triangle_set import TriangleSet, volume_below
from garboard.geometry.spec import ReadOptions
from garboard.geometry.stations import cut_stations

_AGREEMENT = 0.005  # between the volumes by mesh and by stations
_MOSTLY_NURBS = 0.5  # of the skin: with less, the faces are not worth keeping
_ALL_NURBS = 0.9999  # of the skin: with less, the stations are cut from the mesh


def prepare(job: dict[str, Any]) -> Hull:
    """The hull of a job, which gives the `place` of a source, its `format`, and `options`."""
    place = job["place"]
    try:
        with collect_warnings() as warnings, np.errstate(all="ignore"):
            hull = _prepare(job, ReadOptions(**job["options"]))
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
    # The cache knows a file by its content, so its name stays out of what is stored.
    found = [text.removeprefix(place).lstrip(":, ") for text in (*warnings, *hull.record.warnings)]
    return replace(hull, record=replace(hull.record, warnings=tuple(dict.fromkeys(found))))


def _prepare(job: dict[str, Any], options: ReadOptions) -> Hull:
    progress.report("Reading the hull")
    model = _read(job, options)
    log = RepairLog(repairs=list(model.repairs), warnings=list(model.warnings))
    parts = select(model.parts, options, log.repairs)
    read = describe(job["format"], model, parts)
    facets = _triangles(parts, log)
    model.parts.clear()
    del parts
    progress.report("Closing the hull")
    lost = list(log.warnings)
    try:
        envelope = find_envelope(facets, model, options, job.get("scale", 1.0), log)
    except HullError as error:  # what the reader lost is the likely cause
        raise type(error)(" ".join([str(error), *(f"Also, {text}" for text in lost)])) from None
    del facets
    hull = _assemble(envelope, log)
    frame = envelope.frame
    record = ImportRecord(
        units=envelope.units,
        up=frame.up,
        bow=frame.bow,
        repairs=tuple(log.repairs),
        warnings=tuple(log.warnings),
        read=read,
        guesses=tuple(log.guesses),
    )
    return replace(hull, record=record)


def _read(job: dict[str, Any], options: ReadOptions) -> CadModel:
    if job["format"] == "form":
        return build_model(FormTable.model_validate({"form": job["form"]}).form)
    if job["format"] == "shapes":
        shapes = map(kernel.from_bytes, job["shapes"])
        return CadModel([CadObject(n, shape=s) for n, s in zip(job["names"], shapes, strict=True)])
    return read_file(job["format"], Path(job["place"]), options)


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


def _assemble(envelope: Envelope, log: RepairLog) -> Hull:
    facets = envelope.hull
    is_nurbs = np.array([face.shape is not None for face in log.faces])[facets.face]
    nurbs_share = facets.areas[is_nurbs].sum() / facets.areas[~log.added(facets)].sum()
    shape, order = None, list[int]()
    if nurbs_share > _MOSTLY_NURBS:
        shape, order = faces.final_shape(
            facets, envelope.bodies, envelope.frame, envelope.units, log
        )
    surfaces = [Surface(log.faces[number].name) for number in order]
    index = np.full(len(log.faces), -1)
    index[order] = np.arange(len(order))
    others: dict[Surface, int] = {}
    for number in sorted(
        np.unique(facets.face[index[facets.face] < 0]), key=lambda n: log.faces[n].lid
    ):
        surface = Surface(log.faces[number].name, log.faces[number].lid)
        index[number] = others.setdefault(surface, len(order) + len(others))
    mesh = Mesh(facets.vertices, facets.triangles)
    lowest = float(mesh.bounds[0, 2])
    hull = Hull(
        name="hull",
        mesh=mesh,
        surfaces=(*surfaces, *others),
        surface_index=index[facets.face],
        baseline_z_m=lowest if shape is None else faces.lowest_point(shape, order, facets),
        centreline_y_m=envelope.frame.centre_y,
        open_sheer=envelope.open_sheer,
        brep=None if shape is None else kernel.to_bytes(shape),
        open_edges=envelope.open_edges,
        known_parts=envelope.parts,
    )
    exact = shape if nurbs_share > _ALL_NURBS else None
    with collect_warnings() as replaced:
        hull = replace(hull, known_stations=cut_stations(exact, mesh))
    log.repairs += replaced
    _compare_paths(hull, facets, log)
    return hull


def _compare_paths(hull: Hull, facets: TriangleSet, log: RepairLog) -> None:
    """A hull that was misread seldom gives the same volume by stations as by its mesh."""
    for share in (0.5, 0.75, 1.0):
        level = facets.bounds[0, 2] + share * hull.depth_m
        fast, exact = volume_below(facets, level), hull.stations.hydrostatics(level).volume_m3
        if not abs(exact - fast) <= _AGREEMENT * max(fast, 0.2 * hull.volume_m3):
            log.warnings.append(
                f"below z = {level:.3f} m the mesh holds {fast:.5g} m³ but the stations hold "
                f"{exact:.5g} m³, so the hull may be misread. Look for stray or untrimmed surfaces "
                "with `garboard lines`, and choose the hull's own with --layer or --object."
            )
            return
