"""The formulas of 33 CFR 183 for monohulls under 20 ft, in the rule's own lb, ft and hp."""

import math
from typing import NamedTuple

TESTED_UNDER_LB = 550.0  # a smaller persons capacity must also pass the side-load test
LOW_POWER_HP = 2.0
_STEPS_HP = ((35, 3.0), (39, 5.0), (42, 7.5), (45, 10.0), (52, 15.0))


class Outboard(NamedTuple):
    """The motor with its controls, battery and portable tank: dry, and as weight in water."""

    dry_lb: float
    swamped_lb: float


# 183.75, second-hand from newboatbuilders.com, by the power that each row stays under. The swamped
# weight adds the motor's, the controls' and the submerged battery's.
_OUTBOARDS = {
    2.05: (32, 27), 4: (44, 37), 7: (94, 59), 11: (185, 110), 23: (234, 144), 35: (350, 201),
    65: (459, 294), 95: (628, 439), 105: (649, 457), 145: (723, 520), 195: (762, 554),
    210: (863, 640), 300.05: (914, 684), math.inf: (1117, 858),
}  # fmt: skip


def outboard(power_hp: float) -> Outboard:
    """The test weights of one outboard motor of this power."""
    return Outboard(*next(weights for under, weights in _OUTBOARDS.items() if power_hp < under))


def outboard_capacity_lb(displacement_lb: float, boat_lb: float, low_power: bool = False) -> float:
    """183.35; or 183.37 for a boat that is rowed, or has at most 2 hp."""
    return (displacement_lb - boat_lb) * (0.3 if low_power else 0.2)


def inboard_capacity_lb(
    displacement_lb: float, boat_lb: float, machinery_lb: float | None
) -> float:
    """183.33, as recalled: the greater of two formulas, of which one needs the machinery."""
    spare = displacement_lb - boat_lb
    return spare / 7 if machinery_lb is None else max(spare / 7, (spare - 4 * machinery_lb) / 5)


def persons_after_test_lb(persons_lb: float, side_load_lb: float) -> float:
    """183.41: under 550 lb, also no more than the side load over 0.6."""
    return persons_lb if persons_lb >= TESTED_UNDER_LB else min(persons_lb, side_load_lb / 0.6)


def low_power_persons_lb(capacity_lb: float, has_motor: bool) -> float:
    """183.43."""
    return 0.9 * capacity_lb - (25 if has_motor else 0)


def persons(persons_lb: float) -> int:
    """183.41(b): their number, with a half rounded up."""
    return max(math.floor((persons_lb + 32) / 141 + 0.5), 0)


def power_hp(
    length_ft: float, transom_ft: float, remote_and_high_transom: bool, flat_bottom: bool
) -> float:
    """183.53, with the rounding up to 5 hp that it allows. A high transom has 20 in."""
    factor = math.floor(length_ft * transom_ft + 0.5)
    for step, (most, power) in enumerate(_STEPS_HP):
        if factor <= most:
            # The table has no step under 3 hp, so the next class of the rule is taken.
            return power if not flat_bottom else _STEPS_HP[step - 1][1] if step else LOW_POWER_HP
    exact = length_ft * transom_ft
    if remote_and_high_transom:
        power = 2 * exact - 90
    else:
        power = 0.5 * exact - 15 if flat_bottom else 0.8 * exact - 25
    return 5.0 * math.ceil(power / 5 - 1e-9)


def basic_flotation_lb(persons_lb: float, gear_lb: float) -> float:
    """183.105: the load, as weight in water, that a swamped inboard boat must carry."""
    return 2 / 15 * persons_lb + max(gear_lb, 0) / 4


def level_flotation_lb(persons_lb: float, gear_lb: float) -> float:
    """183.220: the same for an outboard boat of over 2 hp, beside its motor."""
    first = min(persons_lb, TESTED_UNDER_LB)
    return first / 2 + (persons_lb - first) / 8 + max(gear_lb, 0) / 4
