"""How large the boat is among all that a file holds, and in what unit."""

import numpy as np

from garboard.core.units import METRES_PER_UNIT
from garboard.errors import HullError
from garboard.geometry.arrays import connected_groups
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet

_SHORTEST_M, _LONGEST_M = 0.2, 500.0
_MOST_BOXES = 3000


def main_extent(boxes: np.ndarray) -> np.ndarray:
    """The size of the bulkiest cluster of touching boxes (n, 2, 3), less any ground or water."""
    sizes = boxes[:, 1] - boxes[:, 0]
    flat = sizes.min(axis=1) <= 1e-4 * sizes.max(axis=1)
    if not flat.all():
        solid = np.ptp(boxes[~flat].reshape(-1, 3), axis=0)
        backdrop = flat & (np.sort(sizes)[:, 1] > solid.max())
        if (~flat).sum() > backdrop.sum() or backdrop.sum() <= 2:
            boxes, sizes = boxes[~backdrop], sizes[~backdrop]
    if len(boxes) > _MOST_BOXES:
        return np.ptp(boxes.reshape(-1, 3), axis=0)
    margin = 0.02 * sizes.max(axis=1, keepdims=True)
    low, high = boxes[:, 0] - margin, boxes[:, 1] + margin
    reaches = np.logical_and.reduce([low[:, None, k] <= high[:, k] for k in range(3)])
    cluster = connected_groups(len(boxes), *np.nonzero(reaches & reaches.T))
    extents = [np.ptp(boxes[cluster == k].reshape(-1, 3), axis=0) for k in range(cluster.max() + 1)]
    return max(extents, key=lambda extent: (extent + 1e-6 * extent.max()).prod())


def piece_boxes(facets: TriangleSet) -> np.ndarray:
    """The bounding box of each connected piece, as (n, 2, 3)."""
    piece = np.zeros(len(facets.vertices), dtype=np.int64)
    piece[facets.triangles] = facets.piece[:, None]
    order = np.argsort(piece)
    starts = np.flatnonzero(np.diff(piece[order], prepend=-1))
    points = facets.vertices[order]
    return np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], 1)


def choose_units(length: float, given: str | None, stated: str | None, log: RepairLog) -> str:
    """The user's unit; or the file's, if that makes a boat; or else the one that does."""
    if given:
        return given
    cure = "Pass --units (m, cm, mm, ft or in) to settle it."
    if stated and _SHORTEST_M <= (metres := length * METRES_PER_UNIT[stated]) <= _LONGEST_M:
        if metres < 0.6 or (metres > 60 and stated == "in"):
            log.warnings.append(
                f"the file's unit, {stated}, makes the hull {metres:.3g} m long. {cure}"
            )
        return stated
    units = "m" if length <= _LONGEST_M else "mm"
    metres = length * METRES_PER_UNIT[units]
    if not _SHORTEST_M / 10 <= metres <= _LONGEST_M:
        raise HullError(
            f"the hull is {length:.3g} units long, which is no boat in any unit. "
            "Export it at its true size, or pass --units and --scale."
        )
    taken = f"it was read in {units}, which makes the hull {metres:.3g} m long."
    if stated:
        wrong = f"{length * METRES_PER_UNIT[stated]:.3g} m"
        log.warnings.append(
            f"the file's unit, {stated}, gives a length of {wrong}, so {taken} {cure}"
        )
    elif not 2 <= metres <= 25:
        log.warnings.append(f"no unit is stated, so {taken} {cure}")
    log.guesses.append(f"The unit is {units}, from the hull's size.")
    return units
