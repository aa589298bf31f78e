"""Read, mesh, repair and check one hull. This is the work that the cache saves."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import HullError, KernelError, collect_warnings
from garboard.geometry.baseline import Faces, baseline_z_m, lowest_faces, lowest_point
from garboard.geometry.envelope import Envelope, find_envelope
from garboard.geometry.hull import Hull, ImportRecord, Surface
from garboard.geometry.mesh import Mesh
from garboard.geometry.meshing import MeshedSource, exact_surfaces, faults_named, read_and_mesh
from garboard.geometry.read import formats
from garboard.geometry.read.select import Selection
from garboard.geometry.repair import faces
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet, volume_below
from garboard.geometry.spec import ReadOptions
from garboard.geometry.stations import cut_stations

_AGREEMENT = 0.005  # between the volumes by mesh and by stations
_MOSTLY_NURBS = 0.5  # of the skin: with less, the faces are not worth keeping
_ALL_NURBS = 0.9999  # of the skin: with less, the stations are cut from the mesh


Start = Callable[..., AbstractContextManager[Callable[[], Any]]]


def _start_here(place: str, function: Callable[..., Any], *arguments: Any) -> Any:
    return nullcontext(partial(function, *arguments))


def prepare(job: dict[str, Any], start: Start = _start_here) -> Hull:
    """The hull of a job, which gives the `place` of a source, its `format`, and `options`.

    `start` sets going the steps that may need OpenCascade, as `started_in_child` does.
    """
    place = job["place"]
    with faults_named(place), collect_warnings() as warnings:
        hull = _prepare(job, ReadOptions(**job["options"]), start)
    # The cache knows a file by its content, so its name stays out of what is stored.
    found = [text.removeprefix(place).lstrip(":, ") for text in (*warnings, *hull.record.warnings)]
    return replace(hull, record=replace(hull.record, warnings=tuple(dict.fromkeys(found))))


def _prepare(job: dict[str, Any], options: ReadOptions, start: Start) -> Hull:
    place, selection = job["place"], Selection(options.layers, options.objects, options.units)

    def run(function: Callable[..., Any], *arguments: Any) -> Any:
        with start(place, function, *arguments) as outcome:
            return outcome()

    with start(place, read_and_mesh, job, selection) as outcome:
        if job["format"] not in formats.MESHES:
            import_module("scipy.sparse.csgraph")  # the repair needs it, and this core is idle
        source = outcome()
    log, read, stored_faces = source.log, source.read, source.stored_faces
    progress.report("Closing the hull")
    # Meanwhile the child finds the lowest point, in case the hull is as it seems.
    up = options.up or source.model.up or source.model.usual_up
    nurbs = {number for number, face in enumerate(log.faces) if face.shape is not None}
    seeming, lowest = (lowest_faces(source.facets, up, nurbs, log), up), {}
    with start(place, lowest_point, stored_faces, *seeming) as outcome:
        envelope = _closed(source, options, job.get("scale", 1.0))
        with suppress(KernelError):  # those faces may be no part of the hull
            lowest[seeming] = outcome()
    del source
    facets, frame = envelope.hull, envelope.frame
    is_nurbs = np.array([face.shape is not None for face in log.faces])[facets.face]
    nurbs_share = facets.areas[is_nurbs].sum() / facets.areas[~log.added(facets)].sum()
    if nurbs_share > _MOSTLY_NURBS:
        placing = faces.place_faces(facets, envelope.bodies, frame, envelope.units, log)
        hull = _assemble(envelope, placing.order, log)

        def lowest_of(some: Faces) -> Any:
            return lowest.get((some, frame.up)) or run(lowest_point, stored_faces, some, frame.up)

        low = lowest_faces(facets, "+z", placing.stored, log)
        lowest_z_m = baseline_z_m(facets, low, lowest_of, METRES_PER_UNIT[envelope.units])
        is_whole = nurbs_share > _ALL_NURBS
        exact = run(exact_surfaces, place, stored_faces, placing, hull.mesh, is_whole)
        hull = replace(
            hull, brep=exact.brep, baseline_z_m=lowest_z_m, known_stations=exact.stations
        )
        log.repairs += exact.repairs
    else:
        hull = _assemble(envelope, [], log)
        hull = replace(hull, known_stations=cut_stations(None, hull.mesh))
    _compare_paths(hull, facets, log)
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


def _closed(source: MeshedSource, options: ReadOptions, scale: float) -> Envelope:
    lost = list(source.log.warnings)
    try:
        return find_envelope(source.facets, source.model, options, scale, source.log)
    except HullError as error:  # what the reader lost is the likely cause
        raise type(error)(" ".join([str(error), *(f"Also, {text}" for text in lost)])) from None


def _assemble(envelope: Envelope, order: list[int], log: RepairLog) -> Hull:
    """The hull as a mesh. The surfaces start with the NURBS faces that are kept, in `order`."""
    facets = envelope.hull
    surfaces = [Surface(log.faces[number].name) for number in order]
    index = np.full(len(log.faces), -1)
    index[order] = np.arange(len(order))
    others: dict[Surface, int] = {}
    for number in sorted(
        np.flatnonzero(np.bincount(facets.face[index[facets.face] < 0])),
        key=lambda n: log.faces[n].lid,
    ):
        surface = Surface(log.faces[number].name, log.faces[number].lid)
        index[number] = others.setdefault(surface, len(order) + len(others))
    mesh = Mesh(facets.vertices, facets.triangles)
    return Hull(
        name="hull",
        mesh=mesh,
        surfaces=(*surfaces, *others),
        surface_index=index[facets.face],
        baseline_z_m=float(mesh.bounds[0, 2]),
        centreline_y_m=envelope.frame.centre_y,
        open_sheer=envelope.open_sheer,
        open_edges=envelope.open_edges,
        known_parts=envelope.parts,
    )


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
