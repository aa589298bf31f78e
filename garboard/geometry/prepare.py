"""Read, mesh, repair and check one hull. This is the work that the cache saves."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.errors import HullError, collect_warnings
from garboard.geometry.envelope import Envelope, find_envelope
from garboard.geometry.hull import Hull, ImportRecord, Surface
from garboard.geometry.mesh import Mesh
from garboard.geometry.meshing import exact_surfaces, faults_named, read_and_mesh
from garboard.geometry.read.select import Selection
from garboard.geometry.repair import faces
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet, volume_below
from garboard.geometry.spec import ReadOptions
from garboard.geometry.stations import cut_stations

_AGREEMENT = 0.005  # between the volumes by mesh and by stations
_MOSTLY_NURBS = 0.5  # of the skin: with less, the faces are not worth keeping
_ALL_NURBS = 0.9999  # of the skin: with less, the stations are cut from the mesh


def _run_here(place: str, function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


def prepare(job: dict[str, Any], run: Callable[..., Any] = _run_here) -> Hull:
    """The hull of a job, which gives the `place` of a source, its `format`, and `options`.

    `run` calls the steps that may need OpenCascade, as `run_in_child` does.
    """
    place = job["place"]
    with faults_named(place), collect_warnings() as warnings:
        hull = _prepare(job, ReadOptions(**job["options"]), run)
    # The cache knows a file by its content, so its name stays out of what is stored.
    found = [text.removeprefix(place).lstrip(":, ") for text in (*warnings, *hull.record.warnings)]
    return replace(hull, record=replace(hull.record, warnings=tuple(dict.fromkeys(found))))


def _prepare(job: dict[str, Any], options: ReadOptions, run: Callable[..., Any]) -> Hull:
    place = job["place"]
    source = run(
        place, read_and_mesh, job, Selection(options.layers, options.objects, options.units)
    )
    log, read, stored_faces = source.log, source.read, source.stored_faces
    progress.report("Closing the hull")
    lost = list(log.warnings)
    try:
        envelope = find_envelope(source.facets, source.model, options, job.get("scale", 1.0), log)
    except HullError as error:  # what the reader lost is the likely cause
        raise type(error)(" ".join([str(error), *(f"Also, {text}" for text in lost)])) from None
    del source
    facets, frame = envelope.hull, envelope.frame
    is_nurbs = np.array([face.shape is not None for face in log.faces])[facets.face]
    nurbs_share = facets.areas[is_nurbs].sum() / facets.areas[~log.added(facets)].sum()
    if nurbs_share > _MOSTLY_NURBS:
        placing = faces.place_faces(facets, envelope.bodies, frame, envelope.units, log)
        hull = _assemble(envelope, placing.order, log)
        exact = run(
            place, exact_surfaces, place, stored_faces, placing, hull.mesh, nurbs_share > _ALL_NURBS
        )
        hull = replace(
            hull, brep=exact.brep, baseline_z_m=exact.lowest_z_m, known_stations=exact.stations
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
