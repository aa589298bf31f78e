"""Which end of a bare hull is the bow."""

from typing import NamedTuple

import numpy as np

from garboard.geometry.repair.rays import cast_rays
from garboard.geometry.repair.triangle_set import TriangleSet

_RAYS, _FEW_RAYS = 200, 67  # along and across: the few put two rows on the stem
_PLAN_REACHES = (0.03, 0.1, 0.25)  # of the length: the stem, the entrance and the shoulder
_PROFILE_REACH = 0.15  # of the length: about that of an overhang or a punt's rake
_SQUARE_END = 0.5  # of the mean breadth: an end so wide is a transom, or a punt's or pram's bow
# Beside fineness in plan. With more, a yacht's long counter would outweigh its transom; with less,
# the higher bow of a rowing shell would count for nothing.
_PROFILE_WEIGHT = 0.4
_ALIKE = 0.015  # about what the rays alone make of two ends that are the same
_SURE = 0.12  # a canoe stern gives less than this, and any transom more


class BowEvidence(NamedTuple):
    """`sign` is 1 for a bow at +x, -1 for one at -x, and 0 if the ends are alike."""

    sign: int
    reason: str
    sure: bool


def judge_bow(hull: TriangleSet, roughly: bool = False) -> BowEvidence:
    """The bow is the end that is finer in plan and higher; or, if both are square, more raked.

    The hull lies along x with z up. It may be open, or a half.
    """
    aft, length = hull.bounds[0, 0], hull.extent[0]
    below, abeam = (cast_rays(hull, axis, _FEW_RAYS if roughly else _RAYS) for axis in (2, 1))
    plan, profile = ((hits.at[hits.first, 0] - aft) / length for hits in (below, abeam))

    def ends(shares: np.ndarray, reach: float) -> tuple[int, int]:
        return int((shares < reach).sum()), int((shares > 1 - reach).sum())

    def fuller_aft(shares: np.ndarray, reach: float) -> float:
        low, high = ends(shares, reach)
        return (low - high) / max(low + high, 1)

    fineness = float(np.mean([fuller_aft(plan, reach) for reach in _PLAN_REACHES]))
    if min(ends(plan, _PLAN_REACHES[0])) > _SQUARE_END * _PLAN_REACHES[0] * len(plan):
        keel = below.at[below.first, 2]
        rise = keel[plan > 1 - _PROFILE_REACH].mean() - keel[plan < _PROFILE_REACH].mean()
        other, reason = rise / hull.extent[2], "both ends are square, and that is the more raked"
        evidence = fineness + other
    else:
        other, reason = -fuller_aft(profile, _PROFILE_REACH), "that end is the finer"
        evidence = fineness + _PROFILE_WEIGHT * other
    if max(abs(fineness), abs(other)) < _ALIKE:
        return BowEvidence(0, "the two ends are alike", True)
    sign = 1 if evidence > 0 else -1
    return BowEvidence(sign, reason, bool(abs(evidence) >= _SURE and sign * fineness > -_ALIKE))
