"""The values of ISO 12217 that were recalled. [stability.overrides] replaces them.

A check flags those that no source has since supported.
"""

import math
from collections import defaultdict

from garboard.core.checks import UnconfirmedValue


def _height_divisors() -> dict[str, UnconfirmedValue]:
    motor = {"c2": 17, "c4": 20, "c5": 12, "c6": 10, "d2": 20, "d4": 24, "d5": 14}
    sail = {"a": 17, "b": 17, "d": 20}
    what = "Hull length over required downflooding height"
    return {
        f"{part}_height_divisor_{key}": UnconfirmedValue(value, what)
        for part, divisors in (("motor", motor), ("sail", sail))
        for key, value in divisors.items()
    }


def _height_limits() -> dict[str, UnconfirmedValue]:
    limits = {
        "a": (0.5, 1.41), "b": (0.4, 1.41), "c": (0.3, 0.75), "d": (0.2, 0.4),
        "c6": (0.5, 0.75), "d6": (0.4, math.inf),
    }  # fmt: skip
    return {
        f"{word}_height_{key}_m": UnconfirmedValue(
            value, f"The {word} required downflooding height, m"
        )
        for key, pair in limits.items()
        for word, value in zip(("least", "greatest"), pair, strict=True)
    }


_DRAINS = "Drain area over volume that exempts a recess, 1/m"
_RESIDUAL = "Residual righting moment with the recess swamped, N·m per kg"

_RECALLED = {
    **_height_divisors(),
    **_height_limits(),
    "wind_c_m_s": UnconfirmedValue(17, "Wind speed of category C, m/s"),
    "wind_d_m_s": UnconfirmedValue(13, "Wind speed of category D, m/s"),
    "small_opening_reach": UnconfirmedValue(
        0.25, "Share of the length, from aft, for small openings"
    ),
    "bow_reach": UnconfirmedValue(1 / 3, "Share of the length over which the bow must be higher"),
    "hatch_clearance_m": UnconfirmedValue(0.2, "Least height of a closed hatch above the water, m"),
    "drains_lowest_quarter_per_m": UnconfirmedValue(0.09, _DRAINS),
    "drains_lowest_half_per_m": UnconfirmedValue(0.16, _DRAINS),
    "drains_full_depth_per_m": UnconfirmedValue(0.30, _DRAINS),
    # NaN stands for a limit that is not known at all.
    "motor_residual_a": UnconfirmedValue(math.nan, _RESIDUAL),
    "motor_residual_b": UnconfirmedValue(1.0, _RESIDUAL),
    "motor_residual_c": UnconfirmedValue(math.nan, _RESIDUAL),
    "sail_residual_b": UnconfirmedValue(math.nan, _RESIDUAL),
    "sail_residual_a": UnconfirmedValue(math.nan, _RESIDUAL),
    "sail_residual_c": UnconfirmedValue(2.1, _RESIDUAL),
    "heeled_margin_c_share": UnconfirmedValue(0.014, "Heeled freeboard over hull length"),
    "heeled_margin_c_m": UnconfirmedValue(0.1, "Least heeled freeboard, m"),
    "heeled_margin_d_m": UnconfirmedValue(0.01, "Least heeled freeboard, m"),
    "heeled_margin_c_root": UnconfirmedValue(0.11, "Heeled freeboard over the root of hull length"),
    "heeled_margin_d_root": UnconfirmedValue(0.07, "Heeled freeboard over the root of hull length"),
    "motor_sailer_share": UnconfirmedValue(0.5, "Wind moment over the greatest righting moment"),
    "load_test_b_share": UnconfirmedValue(4 / 3, "Flotation test load over the maximum load"),
    "load_test_c_kg": UnconfirmedValue(60, "Flotation test load with no crew, kg"),
    "load_test_c_person_kg": UnconfirmedValue(15, "Flotation test load for each person, kg"),
    "load_test_d_kg": UnconfirmedValue(50, "Flotation test load with no crew, kg"),
    "load_test_d_person_kg": UnconfirmedValue(10, "Flotation test load for each person, kg"),
    "reefed_share": UnconfirmedValue(2 / 3, "Least reefed area over the nominal sail area"),
    "undrained_recess_divisor": UnconfirmedValue(
        40, "LH BH FM over the undrained recesses of a fully enclosed boat"
    ),
    "wide_tank_share": UnconfirmedValue(
        0.35, "Breadth of a tank, over BH, that is tested half full"
    ),
    "lead_kg_m3": UnconfirmedValue(11400, "Density of lead, kg/m³"),
    "size_factor_a": UnconfirmedValue(40_000, "Least multihull size factor"),
    "size_factor_b": UnconfirmedValue(15_000, "Least multihull size factor"),
}

_SOURCES = {
    **dict.fromkeys(
        (
            "motor_height_divisor_c2",
            "motor_height_divisor_c6",
            "greatest_height_c6_m",
            "heeled_margin_c_root",
        ),
        "Transport Canada, TP 14619",
    ),
    "bow_reach": "Blyth and Nighy, on the 2002 edition",
    **dict.fromkeys(("wind_c_m_s", "wind_d_m_s", "hatch_clearance_m"), "Chrysaidos (2011)"),
    **dict.fromkeys(
        (
            *(f"{end}_height_{key}_m" for end in ("least", "greatest") for key in "abcd"),
            "greatest_height_d6_m",
        ),
        "Second-hand: a public program's Annex A",
    ),
}
UNCONFIRMED = {key: each._replace(source=_SOURCES.get(key, "")) for key, each in _RECALLED.items()}


def overrides_in_words() -> str:
    """Every key with its value, under what it sets: the description of [stability.overrides]."""
    keys = defaultdict(list)
    for key, each in UNCONFIRMED.items():
        figure = "unknown" if math.isnan(each.value) else f"{each.value:.5g}".replace("inf", "none")
        keys[each.what].append(f"{key} = {figure}{'†' if each.source else ''}")
    return (
        "Values from your copy of the standard, in place of these recalled ones. Those marked † "
        "have a source, and no check flags them. In a key, a to d is the category, and a digit the "
        "option. " + " ".join(f"{what}: {', '.join(listed)}." for what, listed in keys.items())
    )
