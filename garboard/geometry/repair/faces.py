"""NURBS faces: sewn and meshed before the repair, and turned to the boat's axes after it."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from garboard.core import progress
from garboard.core.phrases import counted, listed
from garboard.core.units import METRES_PER_UNIT
from garboard.geometry import kernel, occ
from garboard.geometry.model import CadObject, last_step
from garboard.geometry.repair.axes import Frame
from garboard.geometry.repair.kinks import split_at_kinks
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.size import main_extent
from garboard.geometry.repair.stitch import weld_equal
from garboard.geometry.repair.tessellate import Patch, kernel_patch, own_patch, refine
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.geometry.size_limits import check_faces, check_triangles

_DEFLECTION = 1.5e-3  # of the size of a section, at most
_TRIANGLES = 3500  # wanted before each is split in four
_ANGLE_RAD = 0.5
_LEAST_SHOWN = 0.02  # of a face: with less of it on the hull, it is inside or was cut off


def mesh_parts(parts: list[CadObject], log: RepairLog) -> list[TriangleSet]:
    """Mesh NURBS objects: a triangle set for each solid, and one for all the loose faces."""
    sets = _face_sets(parts, log)
    check_faces(sum(map(len, sets)))
    boxes = {n: kernel.box_of(log.faces[n].shape) for numbers in sets for n in numbers}
    if endless := [n for n, box in boxes.items() if not np.abs(box).max() < 1e12]:
        log.repairs.append(f"Left out {counted(len(endless), 'face')} with no bounds.")
    sets = [[n for n in numbers if n not in endless] for numbers in sets]
    sets[0] = _without_repeats(sets[0], boxes, log)
    numbers = [number for numbers in sets for number in numbers]
    if not numbers:
        return []
    extent = np.sort(main_extent(np.array([boxes[number] for number in numbers])))
    progress.report("Sewing the faces")
    _tighten([log.faces[number].shape for number in numbers], kernel.SEWING * extent[2])
    _sew(sets[0], kernel.SEWING * extent[2], log)
    facet_sets = _mesh(numbers, extent, log)
    found = [[facet_sets[number] for number in numbers if number in facet_sets] for numbers in sets]
    return [weld_equal(TriangleSet.join(each)) for each in found if each]


def _face_sets(parts: list[CadObject], log: RepairLog) -> list[list[int]]:
    """Name every face. The first set is the loose ones, and each closed shell makes another."""
    labels = [last_step(part.name or part.layer) for part in parts]
    # A copy, as instances of one block share their faces, and sewing changes them.
    shapes = [split_at_kinks(occ.BRepBuilderAPI_Copy(part.shape).Shape()) for part in parts]
    faces = [kernel.explore(shape, "Face") for shape in shapes]
    check_faces(sum(map(len, faces)))
    totals = Counter(label for label, own in zip(labels, faces, strict=True) for _ in own)
    seen: Counter[str] = Counter()
    sets: list[list[int]] = [[]]
    for part, label, shape, own in zip(parts, labels, shapes, faces, strict=True):
        home: dict[int, list[int]] = {}
        for shell in filter(occ.BRep_Tool.IsClosed_s, kernel.explore(shape, "Shell")):
            sets.append([])
            home |= {hash(face): sets[-1] for face in kernel.explore(shell, "Face")}
        for face in own:
            seen[label] += 1
            name = label if label and totals[label] == 1 else f"{label or 'face'} {seen[label]}"
            number = log.add(Face(name, face, labels=(part.name, part.layer)))
            home.get(hash(face), sets[0]).append(number)
    return sets


def _without_repeats(numbers: list[int], boxes: dict[int, np.ndarray], log: RepairLog) -> list[int]:
    """A surface that was pasted twice has the same box, and the same middle to each edge."""

    def marks(face: Any) -> list[Any]:
        edges = [e for e in kernel.explore(face, "Edge") if not occ.BRep_Tool.Degenerated_s(e)]
        curves = map(occ.BRepAdaptor_Curve, edges)
        middles = [c.Value((c.FirstParameter() + c.LastParameter()) / 2).Coord() for c in curves]
        return sorted(np.round(middles, 6).tolist())

    alike: dict[bytes, list[int]] = {}
    kept = []
    for number in numbers:
        rivals = alike.setdefault((boxes[number].round(6) + 0.0).tobytes(), [])
        if not any(marks(log.faces[number].shape) == marks(log.faces[r].shape) for r in rivals):
            rivals.append(number)
            kept.append(number)
    if len(kept) < len(numbers):
        log.repairs.append(f"Removed {counted(len(numbers) - len(kept), 'repeated face')}.")
    return kept


def _tighten(faces: list[Any], most: float) -> None:
    """Replace tolerances that a file merely declares by the true distances."""
    slack = [face for face in faces if occ.ShapeAnalysis_ShapeTolerance().Tolerance(face, 1) > most]
    if slack:
        whole = kernel.gather(slack)
        occ.ShapeFix_ShapeTolerance().LimitTolerance(whole, 1e-7, max(most / 100, 2e-7))
        with suppress(Exception):  # OpenCascade's failures share no base class in Python
            occ.BRepLib.UpdateInnerTolerances_s(whole)
            occ.BRepLib.UpdateTolerances_s(whole)


def _sew(numbers: list[int], tolerance: float, log: RepairLog) -> None:
    if not numbers:
        return
    loose = [log.faces[number].shape for number in numbers]
    before = len(kernel.explore(kernel.gather(loose), "Edge"))
    sewn = kernel.sew(loose, tolerance, branching=True)
    for number, face in zip(numbers, sewn, strict=True):
        log.faces[number] = replace(log.faces[number], shape=face)
    if len(kernel.explore(kernel.gather(sewn), "Edge")) < before and len(sewn) > 1:
        log.repairs.append(f"Sewed {len(sewn):,} loose faces together.")


def _mesh(numbers: list[int], extent: np.ndarray, log: RepairLog) -> dict[int, TriangleSet]:
    progress.report("Meshing the faces")
    # The mesher goes no finer than a face's tolerance, so it is given a copy with next to none.
    whole = occ.BRepBuilderAPI_Copy(kernel.gather(log.faces[n].shape for n in numbers)).Shape()
    faces = kernel.explore(whole, "Face")
    deflection = _DEFLECTION * np.sqrt(extent[1] * max(extent[0], 0.05 * extent[1])) + 1e-6
    occ.ShapeFix_ShapeTolerance().LimitTolerance(whole, 1e-7, max(deflection / 100, 2e-7))
    count = _run_mesher(whole, deflection)
    if count < 0.7 * _TRIANGLES:
        deflection *= max(count / _TRIANGLES, 0.1)
        count = _run_mesher(whole, deflection)
    check_triangles(4 * count)
    facet_sets, rescued, lost = {}, 0, []
    for number, face in progress.track(list(zip(numbers, faces, strict=True)), "Refining the mesh"):
        patch = kernel_patch(face)
        if patch is None:
            patch = _rescue(face, extent[2] / 100)
            rescued += patch is not None
        if patch is not None:
            facet_sets[number] = refine(face, patch, number)
        elif np.sort(np.ptp(kernel.box_of(face), axis=0))[1] > kernel.SEWING * extent[2]:
            lost.append(f'"{log.faces[number].name}"')
    if rescued:
        log.repairs.append(f"Meshed {counted(rescued, 'face')} that OpenCascade would not.")
    if lost:
        log.warnings.append(
            f"{counted(len(lost), 'face')} could not be meshed and had to be left out "
            f"({listed(lost)}). Untrim and trim that surface, and export it again."
        )
    return facet_sets


def _run_mesher(shape: Any, deflection: float) -> int:
    """Gives the number of triangles."""
    settings = occ.IMeshTools_Parameters()
    settings.Deflection = settings.DeflectionInterior = deflection
    settings.Angle, settings.AngleInterior = _ANGLE_RAD, 2 * _ANGLE_RAD
    settings.MinSize, settings.InParallel = 2 * deflection, True
    occ.BRepTools.Clean_s(shape)
    occ.BRepMesh_IncrementalMesh(shape, settings)
    meshes = [
        occ.BRep_Tool.Triangulation_s(f, occ.TopLoc_Location())
        for f in kernel.explore(shape, "Face")
    ]
    return sum(mesh.NbTriangles() for mesh in meshes if mesh is not None)


def _rescue(face: Any, spacing: float) -> Patch | None:
    try:
        patch = own_patch(face, spacing)
    except Exception:  # OpenCascade's failures share no base class in Python
        return None
    return patch if patch and len(patch.triangles) else None


@dataclass(frozen=True)
class Placing:
    """How the faces that are kept make the hull. Each is known by its number in the log.

    `shells` has the faces of each body. `stored` is each one's place among those that were read.
    """

    shells: list[list[int]]
    stored: dict[int, int]
    mirrored: set[int]
    turned: set[int]
    matrix: np.ndarray
    centre_y_m: float
    length_m: float

    @property
    def order(self) -> list[int]:
        """The faces, as they will follow each other in the hull's shape."""
        return [number for shell in self.shells for number in shell]


def place_faces(
    hull: TriangleSet, bodies: list[TriangleSet], frame: Frame, units: str, log: RepairLog
) -> Placing:
    """Which faces a closed hull keeps, and how each must be moved. This needs no OpenCascade."""
    shells, whole = _kept_faces(hull, bodies, log), TriangleSet.join(bodies)
    kept = [number for shell in shells for number in shell]
    turned = np.bincount(whole.face, np.where(whole.turned, 1, -1) * whole.areas) > 0
    return Placing(
        shells=shells,
        stored={number: log.faces[number].shape for number in kept},
        mirrored={number for number in kept if log.faces[number].mirrored},
        turned={number for number in kept if turned[number]},
        matrix=frame.rotation * METRES_PER_UNIT[units],
        centre_y_m=frame.centre_y,
        length_m=float(whole.extent[0]),
    )


def final_shape(read: list[Any], placing: Placing) -> Any:
    """Those of the faces that were `read` that are kept, as outward shells in the boat's axes."""
    progress.report("Sewing the hull")
    placed: dict[int, Any] = {}
    for mirrored in (False, True):
        numbers = [number for number in placing.order if (number in placing.mirrored) == mirrored]
        flip, shift = np.diag([1, 1 - 2 * mirrored, 1]), (0, 2 * mirrored * placing.centre_y_m, 0)
        moved = kernel.transformed(
            kernel.gather(read[placing.stored[n]] for n in numbers), flip @ placing.matrix, shift
        )
        placed |= dict(zip(numbers, kernel.explore(moved, "Face"), strict=True))
    for number in placing.turned:
        placed[number].Reverse()
    shells = []
    for numbers in placing.shells:
        faces = [placed[number] for number in numbers]
        if placing.mirrored.intersection(numbers):
            faces = kernel.sew(faces, kernel.SEWING * placing.length_m)
        shells.append(kernel.gather(faces, "Shell"))
    return kernel.gather(shells)


def _kept_faces(hull: TriangleSet, bodies: list[TriangleSet], log: RepairLog) -> list[list[int]]:
    """For each body, its faces but for those that are not on the hull: a lining, or a mast."""
    count = len(log.faces)
    drawn, final = (np.bincount(s.face, s.areas, count) for s in (TriangleSet.join(bodies), hull))
    left = {n for n, face in enumerate(log.faces) if face.shape is not None}
    left -= set(np.flatnonzero(final < _LEAST_SHOWN * drawn).tolist())
    sets = []
    for body in bodies:
        sets.append([number for number in np.unique(body.face).tolist() if number in left])
        left -= set(sets[-1])
    return [numbers for numbers in sets if numbers]
