"""Keep cockpits and the inside of a thick-walled open boat dry, by covering them."""

from dataclasses import replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.core.phrases import place
from garboard.geometry.arrays import connected_groups, dot, least_of_each
from garboard.geometry.polygons import flat_cover
from garboard.geometry.repair.lids import close_sheet
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.sheets import open_loops, separate
from garboard.geometry.repair.stitch import insert_vertices
from garboard.geometry.repair.triangle_set import TriangleSet

_LEAST_POOL = 0.002  # of the hull's volume
_CURE = "If it floods or drains, set cockpit_floods = true in [hull]."


def cover_recesses(hull: TriangleSet, centre_y: float, gap: float, log: RepairLog) -> TriangleSet:
    """Put a lid on whatever would hold rain. A cockpit that drains over its stern holds none."""
    if (hull.area_vectors[~log.added(hull), 2] > 0).sum() == 0:
        return hull
    pools = _pools(hull)
    if is_plating(hull) or sum(volume for _, _, volume in pools) > 0.6 * hull.volume:
        filled = _without_lining(hull, [pool for pool, _, _ in pools], centre_y, gap, log)
        if filled.volume > hull.volume + 0.95 * sum(volume for _, _, volume in pools):
            log.repairs.append(
                "Took the outside of a hull that is modelled with its wall thickness, and left "
                "out the inside."
            )
            hull, pools = filled, _pools(filled)
    for _ in range(len(pools)):
        if pools:
            pool, level, volume = pools[0]
            log.repairs.append(
                f"Covered a recess of {volume:.3g} m³ near {place(hull.centres[pool].mean(axis=0))}"
                f", which stays dry until water reaches its rim. {_CURE}"
            )
            hull = _filled(hull, pool, level, log.add(Face("cockpit lid", lid=True)))
            pools = _pools(hull) if len(pools) > 1 else []
    return hull


def is_plating(hull: TriangleSet) -> bool:
    """So thin everywhere that it is the hull's material, and not the space that it encloses."""
    return bool(2 * hull.volume / hull.areas.sum() < 0.04 * hull.extent[1:].min())


def _spill_levels(hull: TriangleSet) -> np.ndarray:
    """For each vertex, the least height that a path over the surface to the keel must climb to."""
    z, count = hull.vertices[:, 2], len(hull.vertices)
    a, b = hull.ends(hull.paired_edges[:, 0]).T
    piece = np.zeros(count, dtype=np.int64)
    piece[hull.triangles] = hull.piece[:, None]
    keels = least_of_each(piece, z)
    heights = np.r_[np.maximum(z[a], z[b]), z[keels]] - z.min() + hull.extent[2]
    links = (np.r_[a, keels], np.r_[b, np.full(len(keels), count)])
    tree = scipy.sparse.csgraph.minimum_spanning_tree(
        scipy.sparse.coo_matrix((heights, links), shape=(count + 1, count + 1))
    )
    parent = scipy.sparse.csgraph.breadth_first_order(tree, count, directed=False)[1]
    parent[parent < 0] = count
    level = np.r_[z, -np.inf]
    while (parent != count).any():
        level, parent = np.maximum(level, level[parent]), parent[parent]
    return level[:-1]


def _pools(hull: TriangleSet) -> list[tuple[np.ndarray, float, float]]:
    """The wet triangles, level and volume of each pool that matters, largest first."""
    z, level = hull.vertices[:, 2], _spill_levels(hull)
    wet = level - z > 1e-6 * hull.extent[0]
    if not wet.any():
        return []
    a, b = hull.ends(hull.paired_edges[:, 0]).T
    pool = np.where(wet, connected_groups(len(z), a[wet[a] & wet[b]], b[wet[a] & wet[b]]), -1)
    of_triangle = pool[hull.triangles].max(axis=1)
    depth = np.where(wet, level - z, 0)[hull.triangles].mean(axis=1)
    # A rudder or a second hull also hangs below its path to the keel, but has a negative volume.
    volumes = np.bincount(of_triangle + 1, depth * hull.area_vectors[:, 2])[1:]
    return [
        (of_triangle == number, float(level[pool == number].max()), float(volumes[number]))
        for number in np.argsort(-volumes)[:20]
        if volumes[number] > _LEAST_POOL * hull.volume
    ]


def _filled(hull: TriangleSet, pool: np.ndarray, level: float, lid: int) -> TriangleSet:
    """With a flat lid at the level where the pool would spill."""
    slack = 1e-6 * hull.extent[0]
    wet = np.zeros(len(hull.vertices), dtype=bool)
    wet[hull.triangles[pool]] = True
    wet &= hull.vertices[:, 2] < level - slack
    a, b = hull.ends(hull.paired_edges[:, 0]).T
    crossing = np.c_[a, b][
        (wet[a] != wet[b]) & (hull.vertices[np.c_[a, b], 2].max(axis=1) > level + slack)
    ]
    tail, head = hull.vertices[crossing.T]
    points = tail + ((level - tail[:, 2]) / (head[:, 2] - tail[:, 2]))[:, None] * (head - tail)
    first, size = len(hull.vertices), len(hull.vertices) + len(points)
    keys = crossing.min(axis=1) * size + crossing.max(axis=1)
    order = np.argsort(keys)
    hull = replace(hull, vertices=np.vstack([hull.vertices, points[order]]))
    for _ in range(2):  # a triangle has two edges at most that cross the level
        own = np.minimum(hull.tails, hull.heads) * size + np.maximum(hull.tails, hull.heads)
        edges = np.flatnonzero(np.isin(own, keys))
        vertices = first + np.searchsorted(keys[order], own[edges])
        hull = insert_vertices(hull, edges, vertices, np.zeros(len(edges)))
    rest = hull.take(~np.r_[wet, np.zeros(len(points), dtype=bool)][hull.triangles].any(axis=1))
    rings = [rest.tails[loop][::-1] for loop in open_loops(rest)]
    return rest.extended(flat_cover(rest.vertices, rings), lid)


def _without_lining(
    hull: TriangleSet, pools: list[np.ndarray], centre_y: float, gap: float, log: RepairLog
) -> TriangleSet:
    """Strip the inner face of an open boat right up to the gunwale, and lid what is left."""
    normals, centres = hull.normals, hull.centres
    floor = (normals[:, 2] > 0.5) & (centres[:, 2] < hull.bounds[1, 2] - 0.4 * hull.extent[2])
    a, b = hull.paired_edges.T // 3
    lining = np.zeros(len(hull), dtype=bool)
    for seed in pools or [floor]:
        if not seed.any():
            continue
        points = centres[seed]
        aft, fwd = np.percentile(points[:, 0], [25, 75])
        spine = np.c_[
            np.clip(centres[:, 0], aft, fwd),
            np.full(len(hull), (points[:, 1].min() + points[:, 1].max()) / 2),
        ]
        offset = spine - centres[:, :2]
        inward = dot(normals[:, :2], offset) > 0.15 * np.linalg.norm(offset, axis=1)
        inner = seed | (inward & (normals[:, 2] < 0.95))
        region = connected_groups(len(hull), a[inner[a] & inner[b]], b[inner[a] & inner[b]])
        lining |= region == np.bincount(region[seed], hull.areas[seed]).argmax()
    if not 0 < lining.sum() < len(hull):
        return hull
    rest = separate(hull.take(~lining))
    bodies = [close_sheet(sheet, centre_y, gap, log) for sheet in rest.split_by(rest.piece)]
    # Thwarts and fittings inside are left afloat by this; a keel or second hull reaches lower.
    low = centres[lining, 2].min() + 0.1 * hull.extent[2]
    return TriangleSet.join([body for body in bodies if body.bounds[0, 2] < low] or [hull])
