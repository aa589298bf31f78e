"""The outside of a hull that is drawn with its wall thickness, its drains and its board case."""

from functools import lru_cache

import numpy as np

from garboard.core.phrases import place
from garboard.geometry.repair.lids import close_sheet
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.rays import cast_rays, free_distances
from garboard.geometry.repair.roots import cut_off
from garboard.geometry.repair.sheets import open_loops, separate
from garboard.geometry.repair.triangle_set import TriangleSet, volume_below

_THICKEST_WALL = 0.04  # of the beam or depth: a body thinner than this all over is plating
_LEAST_HOLD = 1.5  # of the body's own volume: a hollow so large is no cockpit, but the inside
_LEAST_LINING = 0.1  # of all that lies between walls; a lesser part is a side deck or a locker
_WIDEST_BORE = 0.04  # of the beam
_WIDEST_BORE_M = 0.1  # a cockpit drain is narrower than this, and a freeing port is longer
_ONE_SIDED = 0.5  # of its area: a wall that faces one way so much does not go round a bore
_SHORTEST_SLOT = 0.03  # of the length, along it and upward: a lesser crevice is a flaw of the mesh
_SLOT_WALL = 0.99  # of the normal: a slot's walls are parallel, and those inside a fine bow are not
_OFF_THE_SURFACE = 1e-5  # of the length: where a ray starts, to clear its own triangle
_LOW = 0.1  # of the depth: a keel or second hull reaches so near the floor, and a thwart does not


def is_plating(hull: TriangleSet) -> bool:
    """So thin everywhere that it is the hull's material, and not the space that it encloses."""
    return bool(2 * hull.volume / hull.areas.sum() < _THICKEST_WALL * hull.extent[1:].min())


def _just_outside(hull: TriangleSet) -> np.ndarray:
    return hull.centres + _OFF_THE_SURFACE * hull.extent[0] * hull.normals


@lru_cache(maxsize=1)
def _gaps_athwartships(hull: TriangleSet) -> tuple[np.ndarray, np.ndarray, float]:
    """Where rays across the boat leave it and enter again: the hits, their gaps, a ray's area."""
    hits = cast_rays(hull, 1)
    leaves = np.flatnonzero((np.diff(hits.ray) == 0) & (hull.normals[hits.triangle[:-1], 1] > 0))
    return hits.triangle[leaves], np.diff(hits.at[:, 1])[leaves], hits.cell_area


def plug_bores(hull: TriangleSet, log: RepairLog) -> tuple[TriangleSet, np.ndarray]:
    """Close drains, bolt holes and a board's slot. Also gives points on the top of each slot.

    Left open, the least of them would let the sea into a cockpit or behind the planking.
    """
    widest, sills = min(_WIDEST_BORE * hull.extent[1], _WIDEST_BORE_M), [np.empty((0, 3))]
    walls, gaps, ray_m2 = _gaps_athwartships(hull)
    in_slots = np.count_nonzero((gaps < widest) & (hull.normals[walls, 1] > _SLOT_WALL))
    has_slot = in_slots * ray_m2 > (_SHORTEST_SLOT * hull.extent[0]) ** 2 / 2
    # By Euler's formula, a closed surface with no hole through it has this many vertices.
    if not has_slot and len(hull.vertices) >= len(hull) / 2 + 2 * (hull.piece.max() + 1):
        return hull, sills[0]
    points = _just_outside(hull)
    chords = np.array([free_distances(hull, k, points).sum(axis=0) for k in range(3)])
    along, across, up = chords < widest
    is_wall = (along & up) | (across & (along | up | (np.abs(hull.normals[:, 1]) > _SLOT_WALL)))
    # A ray that grazes the wall of a thruster's tunnel is soon stopped too. But a chord over the
    # cosine of its angle to the normal is the diameter.
    rows, squarest = np.arange(len(hull)), np.abs(hull.normals).argmax(axis=1)
    is_wall &= chords[squarest, rows] < widest * np.abs(hull.normals[rows, squarest])
    bore, gone = hull.groups(across | (along & up)), np.zeros(len(hull), dtype=bool)
    for number in np.unique(bore[is_wall]):
        mine = bore == number
        tube = hull.take(mine)
        rim = tube.vertices[tube.ends(tube.open_edges)]
        is_case = min(tube.extent[[0, 2]]) > _SHORTEST_SLOT * hull.extent[0]
        is_case &= tube.extent[1] < widest
        is_case = is_case and np.isinf(free_distances(hull, 2, tube.middle[None])[0, 0])
        goes_through = np.median(tube.extent) < 2 * widest and len(open_loops(tube)) > 1
        goes_through &= (
            np.linalg.norm(tube.area_vectors.sum(axis=0)) < _ONE_SIDED * tube.areas.sum()
        )
        if not (is_case or goes_through) or tube.areas @ is_wall[mine] < tube.areas.sum() / 2:
            continue
        gone |= mine
        width = tube.extent[1] if is_case else np.median(tube.extent)
        what = "the slot of a board case" if is_case else "a drain or hole"
        log.repairs.append(
            f"Plugged {what}, {1000 * width:.0f} mm wide, near {place(tube.middle)}."
        )
        if is_case:
            sills.append(rim[rim[:, 0, 2] > tube.middle[2], 0])
    return cut_off(hull, gone), np.vstack(sills)


def outside_only(
    hull: TriangleSet, centre_y: float, gap: float, log: RepairLog
) -> tuple[TriangleSet, list[TriangleSet]]:
    """Strip the inside of an open boat up to its gunwale, and lid what is left.

    The inside is whatever has the boat under it and to both sides of it, so frames, thwarts and
    bulkheads go with it. Also gives what stood in it and reached above it, such as a mast.
    """
    _, gaps, ray_m2 = _gaps_athwartships(hull)
    if gaps.sum() * ray_m2 < _LEAST_HOLD * hull.volume:
        return hull, []
    points = _just_outside(hull)
    inside = np.isfinite(free_distances(hull, 1, points)).all(axis=0)
    inside[inside] = np.isfinite(free_distances(hull, 2, points[inside])[0])
    group = hull.groups(inside)
    areas = np.bincount(group + 1, hull.areas * inside)
    lining = (areas > _LEAST_LINING * areas.sum())[group + 1] & inside
    if not 0 < lining.sum() < len(hull):
        return hull, []
    # Most of an open boat's material is above its floor; most of a pontoon's is under its deck.
    floor = hull.centres[lining, 2].min()
    if volume_below(hull, floor) > hull.volume / 2:
        return hull, []
    rest = separate(hull.take(~lining))
    bodies = [close_sheet(sheet, centre_y, gap, log) for sheet in rest.split_by(rest.piece)]
    low = floor + _LOW * np.ptp(hull.centres[lining, 2])
    outer = [body for body in bodies if body.bounds[0, 2] < low]
    if sum(body.volume for body in outer) < _LEAST_HOLD * hull.volume:
        return hull, []
    log.repairs.append(
        "Took the outside of a hull that is modelled with its wall thickness, and left out the "
        "inside."
    )
    return TriangleSet.join(outer), [body for body in bodies if body.bounds[0, 2] >= low]
