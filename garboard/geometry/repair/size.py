"""How large the boat is among all that a file holds, and in what unit."""

import numpy as np

from garboard.core.units import METRES_PER_UNIT
from garboard.errors import HullError
from garboard.geometry.arrays import connected_groups
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet

_SHORTEST_M, _LONGEST_M = 0.2, 500.0  # from a small tank model to the largest ship
_BOAT_M = 2.0, 25.0  # the lengths that Garboard is for
_SHORTEST_MODEL_M = 0.6  # a shorter hull is more likely a boat under the wrong header
_LONGEST_IN_INCHES_M = 60.0  # a longer one is more likely in mm: nobody draws a ship in inches
_LEAST_BOAT_M2 = 2.95  # length by beam of an 8 by 4 ft pram, about the least that is built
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


def group_boxes(facets: TriangleSet, group: np.ndarray) -> np.ndarray:
    """The bounding box of each group of triangles, numbered from 0, as (n, 2, 3)."""
    if not group.any():
        return facets.bounds[None]
    order = np.argsort(group)
    starts = 3 * np.flatnonzero(np.diff(group[order], prepend=-1))
    points = facets.vertices[facets.triangles[order].ravel()]
    return np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], 1)


def choose_units(length: float, given: str | None, stated: str | None) -> str:
    """The user's unit; or the file's, if that makes a boat; or else the one that does."""
    if given:
        return given
    if stated and _SHORTEST_M <= length * METRES_PER_UNIT[stated] <= _LONGEST_M:
        return stated
    units = "m" if length <= _LONGEST_M else "mm"
    if not _SHORTEST_M / 10 <= length * METRES_PER_UNIT[units] <= _LONGEST_M:
        raise HullError(
            f"the hull is {length:.3g} units long, which is no boat in any unit. "
            "Export it at its true size, or pass --units and --scale."
        )
    return units


def report_units(
    length_m: float, beam_m: float, units: str, stated: str | None, log: RepairLog
) -> None:
    """Say how a unit that the user did not give was chosen, and warn if it is in doubt."""
    cure = "Pass --units (m, cm, mm, ft or in) to settle it."
    if units == stated:
        if length_m < _SHORTEST_MODEL_M or (length_m > _LONGEST_IN_INCHES_M and units == "in"):
            log.warnings.append(
                f"the file's unit, {stated}, makes the hull {length_m:.3g} m long. {cure}"
            )
        return
    taken = f"it was read in {units}, which makes the hull {length_m:.3g} m long."
    foot = METRES_PER_UNIT["ft"]
    if stated:
        wrong = f"{length_m * METRES_PER_UNIT[stated] / METRES_PER_UNIT[units]:.3g} m"
        log.warnings.append(
            f"the file's unit, {stated}, gives a length of {wrong}, so {taken} {cure}"
        )
    elif not _BOAT_M[0] <= length_m <= _BOAT_M[1]:
        log.warnings.append(f"no unit is stated, so {taken} {cure}")
    elif units == "m" and length_m * beam_m * foot**2 >= _LEAST_BOAT_M2:
        log.warnings.append(
            f"no unit is stated, so {taken} In feet it would be a boat too, of "
            f"{length_m * foot:.3g} m. Pass --units m or --units ft to settle it."
        )
    log.guesses.append(f"The unit is {units}, from the hull's size.")
