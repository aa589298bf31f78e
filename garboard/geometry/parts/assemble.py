"""From a closed body to its canoe body, and from the labelled surfaces to a hull's `Parts`."""

from dataclasses import dataclass

import numpy as np

from garboard.geometry.mesh import Mesh
from garboard.geometry.parts.bare import BareHull
from garboard.geometry.parts.declared import part_names
from garboard.geometry.parts.faired_keels import mark_faired_keels
from garboard.geometry.parts.foils import measure_foil
from garboard.geometry.parts.lines import open_rims, trace_lines
from garboard.geometry.parts.model import Foil, Part, PartMesh, Parts
from garboard.geometry.parts.protrusions import mark_protrusions, mark_spikes
from garboard.geometry.parts.roles import APPENDAGES, FOILS, IN_LENGTH, PLATED, ROLES, SKIN
from garboard.geometry.parts.skin import mark_skin
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.roots import cut_off
from garboard.geometry.repair.triangle_set import TriangleSet

_LEAST_FOIL = 0.02  # of the largest of its role: a smaller scrap of it is not listed apart
_MOST_FOILS = 12  # of one role


@dataclass(frozen=True)
class LabelledBoat:
    """A boat's surfaces, each triangle with its role in the log.

    `hull` is all that floats, and `canoe` the same without appendages. `outfit` is in neither.
    """

    hull: TriangleSet
    canoe: TriangleSet
    bare: BareHull
    outfit: list[TriangleSet]


def mark_parts(body: TriangleSet, log: RepairLog) -> tuple[TriangleSet, BareHull]:
    """The body with a role on all that grows from it, and the hull that is left without them."""
    body = mark_protrusions(body, log)
    bare = bare_hull(body, log)
    faired = mark_spikes(mark_faired_keels(body, bare, log), bare, log)
    return (body, bare) if faired is body else (faired, bare_hull(faired, log))


def bare_hull(body: TriangleSet, log: RepairLog) -> BareHull:
    """The body with all that grows from it cut off."""
    return BareHull(cut_off(body, ~log.has_role(body, ["", "recess", *SKIN])))


def mark_canoe(body: TriangleSet, log: RepairLog) -> tuple[TriangleSet, TriangleSet]:
    """The body with a role on every triangle, and its canoe body."""
    gone = log.has_role(body, APPENDAGES)
    canoe = mark_skin(cut_off(body, gone), log)
    if not gone.any():
        return canoe, canoe
    faces = body.face.copy()
    faces[~gone] = canoe.face[: np.count_nonzero(~gone)]
    return body.on_faces(faces), canoe


def parts_of_mesh(mesh: Mesh, is_lid: np.ndarray) -> tuple[Mesh, np.ndarray, Parts]:
    """The parts of a mesh that is already closed. Its triangles may have to be divided.

    Gives the divided mesh, whether each of its triangles is a lid, and the parts.
    """
    log = RepairLog([Face("hull"), Face("deck lid", lid=True)])
    body, bare = mark_parts(TriangleSet.of(mesh.vertices, mesh.triangles, is_lid * 1), log)
    body = log.with_role(body, "", "", ~log.has_role(body, (*PLATED, *APPENDAGES)))
    body, canoe = mark_canoe(body, log)
    parts = list_parts(LabelledBoat(body, canoe, bare, []), log)[0]
    return Mesh(body.vertices, body.triangles), log.of_faces(body, "lid"), parts


def list_parts(boat: LabelledBoat, log: RepairLog) -> tuple[Parts, np.ndarray]:
    """The parts of a labelled boat, and the points of its open sheer."""
    hull, canoe = boat.hull, boat.canoe
    outfit = TriangleSet.join(boat.outfit) if boat.outfit else None
    areas: dict[tuple[str, str, bool, bool], dict[int, float]] = {}
    keys: list[dict[int, tuple[str, str, bool, bool]]] = []
    # Each surface's area is counted once: the plated ones on the canoe body, which has no holes.
    for surface, counted in ((canoe, PLATED), (hull, APPENDAGES), (outfit, ROLES)):
        keys.append({})
        sums = np.bincount(surface.face, surface.areas + 1e-300) if surface else np.empty(0)
        for number in np.flatnonzero(sums).tolist():
            face = log.faces[number]
            # A recess that is left in the hull is open to the sea, and a covered one is dry.
            floats = (surface is outfit) == (face.role == "recess")
            keys[-1][number] = key = (face.role, face.found_by, floats, face.lid)
            own = areas.setdefault(key, {})
            own[number] = own.get(number, 0.0) + sums[number] * (face.role in counted)
    order = sorted(areas, key=lambda key: (ROLES.index(key[0]), key[1:]))
    listed = tuple(
        Part(*key, part_names([log.faces[n] for n in areas[key]]), float(sum(areas[key].values())))
        for key in order
    )

    def numbered(surface: TriangleSet, own: dict[int, tuple[str, str, bool, bool]]) -> PartMesh:
        numbers = np.zeros(len(log.faces), dtype=np.int16)
        numbers[list(own)] = [order.index(key) for key in own.values()]
        return PartMesh(Mesh(surface.vertices, surface.triangles), numbers[surface.face])

    long = [
        each.take(log.has_role(each, IN_LENGTH), measured=False) for each in (canoe, *boat.outfit)
    ]
    corners = np.vstack([each.bounds for each in long if len(each)])
    rims, sills = open_rims(canoe, log)
    parts = Parts(
        listed=listed,
        of_triangle=numbered(hull, keys[1]).part,
        canoe=None if canoe is hull else numbered(canoe, keys[0]),
        outfit=numbered(outfit, keys[2]) if outfit else None,
        box_m=np.array([corners.min(axis=0), corners.max(axis=0)]),
        demihulls=boat.bare.demihulls,
        lines=trace_lines(canoe, log.of_faces(canoe, "role"), boat.bare.demihulls),
        foils=tuple(_foils(hull, log)),
        sills=tuple(sills),
    )
    return parts, rims


def _foils(hull: TriangleSet, log: RepairLog) -> list[Foil]:
    """Each separate blade, from aft forward."""
    found = []
    for role in FOILS:
        if (own := log.has_role(hull, [role])).any():
            blades = hull.take(own)
            areas = np.bincount(blades.piece, blades.areas)
            for number in np.argsort(-areas)[:_MOST_FOILS]:
                if areas[number] > _LEAST_FOIL * areas.max():
                    found.append(measure_foil(role, blades.take(blades.piece == number)))
    return sorted(filter(None, found), key=lambda foil: tuple(foil.centre_m.round(6)))
