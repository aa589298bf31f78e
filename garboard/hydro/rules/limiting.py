"""The highest centre of gravity at which a boat of one mass meets a list of criteria.

Raising G takes its rise times the sine of the heel off GZ, so one solved curve serves a whole
search. That neglects a small change of trim, so the boat is floated again at the answer.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from garboard.core.checks import Check
from garboard.hydro.criteria.condition import Condition, Sides
from garboard.hydro.rules.gz_criteria import falls_short

_TOLERANCE_M = 0.0005
_STEPS = 12  # down from the metacentre: some criteria also fail a boat that is too stiff
_NEAR_M = 0.016  # about the first answer, where the second is looked for first
_PASSES = 4


class Limit(NamedTuple):
    """The limiting KG above the baseline, and the criterion that sets it.

    `kg_m` is NaN if that criterion fails at any KG. `not_assessed` names those that wait for an
    input, and so might lower it.
    """

    kg_m: float
    set_by: str
    not_assessed: tuple[str, ...] = ()


def limiting_kg(
    afloat: Callable[[float], Sides],
    judge: Callable[[Condition], Iterable[Check]],
    first_kg_m: float,
    lowest_kg_m: float,
) -> Limit:
    """Search from the metacentre down to `lowest_kg_m`.

    `afloat` gives the boat's sides with G at a KG, first at `first_kg_m`, and `judge` their checks.
    """
    kg_m, limit = first_kg_m, Limit(math.nan, "no stable trim")
    for turn in range(_PASSES):
        sides = afloat(kg_m)
        if math.isnan(metacentre := kg_m + min(side.gm_m for side in sides)):
            break

        def checks(trial_m: float, sides: Sides = sides, solved_m: float = kg_m) -> list[Check]:
            return [check for side in sides for check in judge(side.raised(trial_m - solved_m))]

        ladder = np.linspace(metacentre, lowest_kg_m, _STEPS).tolist()
        if turn and kg_m + _NEAR_M < metacentre and any(map(falls_short, checks(kg_m + _NEAR_M))):
            ladder = [kg_m + _NEAR_M, kg_m - _NEAR_M, *(k for k in ladder if k < kg_m - _NEAR_M)]
        limit = _highest(checks, ladder)
        if not abs(limit.kg_m - kg_m) > _NEAR_M:
            break
        kg_m = limit.kg_m
    return limit


def _highest(checks: Callable[[float], list[Check]], ladder: Sequence[float]) -> Limit:
    """Down the ladder to the first KG that passes, then by bisection up to the limit."""
    high, failed = ladder[0], "GM"
    for low in ladder:
        found = checks(low)
        if not (short := next(filter(falls_short, found), None)):
            break
        high, failed = low, short.name
    else:
        return Limit(math.nan, failed)
    while high - low > _TOLERANCE_M:
        trial = checks(middle := (low + high) / 2)
        if short := next(filter(falls_short, trial), None):
            high, failed = middle, short.name
        else:
            low, found = middle, trial
    if all(check.margin is None and check.status != "pass" for check in found):
        return Limit(math.nan, "nothing could be assessed")
    waiting = (check.name for check in found if check.status == "not_assessed")
    return Limit(low, failed, tuple(dict.fromkeys(waiting)))
