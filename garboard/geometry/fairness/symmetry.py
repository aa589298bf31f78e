"""A defect that both sides of the boat have is listed once, to port."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import dot, mirrored, unit
from garboard.geometry.fairness.battens import Battens
from garboard.geometry.fairness.curves import NAMES
from garboard.geometry.fairness.findings import Defect, place

_SAME_SHAPE = 0.4  # of the limit: two sides that differ by less are mirror images
# An edge may wander within its surface, so the surface says nothing of its symmetry.
_OF_AN_EDGE = ("seam", "offsets", *NAMES.values())
_SAME_PLACE = 0.15  # of a bump's span
_SAME_SIZE = 0.1  # the share by which the two sides' findings may differ, and be the same fault


def listed_once(
    defects: Sequence[Defect], battens: Sequence[Battens], centreline_y_m: float
) -> list[Defect]:
    """The defects, which come worst first, without their mirror images.

    A bump is mirrored if the surface is, whether or not the other side's battens showed it. So a
    fault that is just at its limit cannot be found on one side alone.
    """
    if not defects:
        return []
    points = np.vstack([each.points for each in battens])
    normals = unit(np.vstack([each.normals for each in battens]))
    tree = scipy.spatial.KDTree(points, balanced_tree=False)

    def is_symmetric(defect: Defect) -> bool:
        near = tree.query_ball_point(defect.at_m, 0.75 * defect.length_m)
        if not near:
            return False
        images, facing = mirrored(points[near], centreline_y_m), normals[near] * (1, -1, 1)
        apart, nearest = tree.query(images)
        # Along the mean of both normals, two points of one smooth surface are not apart.
        off = np.abs(dot(images - points[nearest], unit(facing + normals[nearest])))
        off[apart > defect.length_m / 2] = np.inf
        # Its crown is judged apart, since other surfaces near it may hold most of the samples.
        from_crown = np.linalg.norm(points[near] - defect.at_m, axis=1)
        crown = off[from_crown <= from_crown.min() + defect.length_m / 8]
        worst = max(np.quantile(off, 0.95, method="lower"), np.quantile(crown, 0.5, method="lower"))
        return bool(worst < _SAME_SHAPE * defect.limit_mm / 1000)

    kept: list[Defect] = []
    left = list(defects)
    while left:
        defect = left.pop(0)
        image = mirrored(np.array(defect.at_m), centreline_y_m)
        if abs(defect.at_m[1] - centreline_y_m) < min(defect.length_m / 20, battens[0].step_m):
            kept.append(defect)
            continue
        twins = [each for each in left if _faces(defect, image, each, centreline_y_m)]
        twin = min(twins, key=lambda each: float(np.linalg.norm(image - each.at_m)), default=None)
        if (twin and _is_alike(defect, image, twin)) or (
            defect.found_on not in _OF_AN_EDGE and is_symmetric(defect)
        ):
            left = [each for each in left if each is not twin]
            at = place(image) if image[1] > centreline_y_m else defect.at_m
            defect = replace(defect, at_m=at, mirrored=True)
        kept.append(defect)
    return kept


def _is_alike(defect: Defect, image: np.ndarray, twin: Defect) -> bool:
    """A seam's fault may be worst anywhere along it, but a bump has one crown."""
    in_place = np.linalg.norm(image - twin.at_m) < _SAME_PLACE * defect.length_m
    same_size = abs(twin.size_mm / defect.size_mm - 1) < _SAME_SIZE
    return bool(same_size and (in_place or defect.found_on == "seam"))


def _faces(defect: Defect, image: np.ndarray, other: Defect, centreline_y_m: float) -> bool:
    """Whether another defect is of this kind, and lies at its `image` on the far side."""
    return bool(
        other.kind == defect.kind
        and (other.at_m[1] - centreline_y_m) * (image[1] - centreline_y_m) > 0
        and np.linalg.norm(image - other.at_m) < defect.length_m / 2
    )
