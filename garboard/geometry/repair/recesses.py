"""Cockpits and wells: whatever would hold rain.

Unless they flood, they are covered and stay dry.
"""

import numpy as np

from garboard.core.libraries import scipy
from garboard.core.phrases import place
from garboard.geometry.arrays import connected_groups, least_of_each
from garboard.geometry.polygons import flat_cover
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.sheets import open_loops
from garboard.geometry.repair.splitting import split_where_zero
from garboard.geometry.repair.triangle_set import TriangleSet

COCKPIT_LID = "cockpit lid"
_LEAST_POOL = 0.002  # of the hull's volume
_CURE = "If it floods or drains, set cockpit_floods = true in [hull]."


def cover_recesses(
    hull: TriangleSet, floods: bool, log: RepairLog
) -> tuple[TriangleSet, list[TriangleSet]]:
    """The hull with a lid on each recess, and the recesses that this shuts out.

    One that `floods` keeps its place in the hull. A cockpit that is open aft holds no rain.
    """
    if (hull.area_vectors[~log.added(hull), 2] > 0).sum() == 0:
        return hull, []
    pools, covered = _pools(hull, log), []
    for pool, _, _ in pools if floods else ():
        hull = log.with_role(hull, "recess", "shape", pool & log.has_role(hull, [""]))
    for _ in range(0 if floods else len(pools)):
        if pools:
            pool, level, volume = pools[0]
            log.repairs.append(
                f"Covered a recess of {volume:.3g} m³ near {place(hull.centres[pool].mean(axis=0))}"
                f", which stays dry until water reaches its rim. {_CURE}"
            )
            hull, recess = _filled(hull, pool, level, log.add(Face(COCKPIT_LID, lid=True)))
            covered.append(
                log.with_role(recess, "recess", "shape", ~log.has_role(recess, ["recess"]))
            )
            pools = _pools(hull, log) if len(pools) > 1 else []
    return hull, covered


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


def _pools(hull: TriangleSet, log: RepairLog) -> list[tuple[np.ndarray, float, float]]:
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
    depth *= ~log.has_role(hull, ["beam"])  # a trampoline holds no rain
    volumes = np.bincount(of_triangle + 1, depth * hull.area_vectors[:, 2])[1:]
    return [
        (of_triangle == number, float(level[pool == number].max()), float(volumes[number]))
        for number in np.argsort(-volumes)[:20]
        if volumes[number] > _LEAST_POOL * hull.volume
    ]


def _filled(
    hull: TriangleSet, pool: np.ndarray, level: float, lid: int
) -> tuple[TriangleSet, TriangleSet]:
    """The hull with a flat lid at the level where the pool would spill, and what lay under it."""
    slack, heights = 1e-6 * hull.extent[0], hull.vertices[:, 2] - level
    wet = np.zeros(len(hull.vertices), dtype=bool)
    wet[hull.triangles[pool]] = True
    wet &= heights < -slack
    hull = split_where_zero(hull, np.where(wet | (heights > slack), heights, 0))
    wet = np.r_[wet, np.zeros(len(hull.vertices) - len(wet), dtype=bool)]
    under = wet[hull.triangles].any(axis=1)
    rest = hull.take(~under)
    rings = [rest.tails[loop][::-1] for loop in open_loops(rest)]
    return rest.extended(flat_cover(rest.vertices, rings), lid), hull.take(under)
