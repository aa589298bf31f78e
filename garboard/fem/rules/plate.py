"""The thin rectangular plate, clamped all round, under even pressure (Timoshenko 1959)."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from garboard.fem.materials.laminate import Laminate
from garboard.fem.members import Panel
from garboard.fem.rules.strip import Strip, core_shear_stiffness, strip_of

ASPECTS = (1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0)
# By aspect ratio; the last entry holds above 2.
K2B = (0.308, 0.349, 0.383, 0.412, 0.436, 0.454, 0.468, 0.487, 0.497, 0.500)
_K2L = (0.308, 0.323, 0.332, 0.338, 0.341, 0.342, 0.343, 0.342, 0.342, 0.337)
_KSHB = (0.441, 0.467, 0.486, 0.500, 0.509, 0.514, 0.517, 0.518, 0.516, 0.520)
_KSHL = (0.441, 0.453, 0.460, 0.463, 0.465, 0.465, 0.465, 0.465, 0.464, 0.460)
_SAG = (1.26, 1.50, 1.72, 1.91, 2.07, 2.20, 2.30, 2.45, 2.54, 2.60)


class EdgeLoads(NamedTuple):
    """Loads on a mm of mid-edge: moments in N·mm, forces in N. b is the short span, l the long."""

    moment_b: float
    moment_l: float
    force_b: float
    force_l: float
    factors: dict[str, float]


def look_up(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Interpolate linearly in a table, and take the last of `ys` beyond it."""
    if x > xs[-1]:
        return ys[-1]
    at = max(1, min(bisect_right(xs, x), len(xs) - 1))
    return ys[at - 1] + (ys[at] - ys[at - 1]) * max(x - xs[at - 1], 0) / (xs[at] - xs[at - 1])


def strips_of(panel: Panel, laminate: Laminate) -> tuple[Strip, Strip]:
    """A strip of the panel's laminate across its short span, and one along its long span."""
    angle = panel.length_angle_deg
    return strip_of(laminate, (angle + 90) % 180), strip_of(laminate, angle)


def edge_loads(kpa: float, width_mm: float, length_mm: float, ei_ratio: float) -> EdgeLoads:
    """The loads at the edges of a clamped panel.

    `ei_ratio` is the bending stiffness across the width over that along the length.
    """
    aspect = length_mm / width_mm * ei_ratio**0.25
    if aspect < 1:  # so stiff lengthwise that the long span carries more
        turned = edge_loads(kpa, length_mm, width_mm, 1 / ei_ratio)
        factors = turned.factors | {"AR": aspect}
        return EdgeLoads(turned.moment_l, turned.moment_b, turned.force_l, turned.force_b, factors)
    k2b, k2l, kshb, kshl = (look_up(aspect, ASPECTS, row) for row in (K2B, _K2L, _KSHB, _KSHL))
    moment, force = kpa * width_mm**2 / 6000, kpa * width_mm / 1000
    return EdgeLoads(
        k2b * moment,
        k2l * moment / ei_ratio**0.5,
        kshb * force,
        kshl * force / ei_ratio**0.25,
        {"AR": aspect, "k2b": k2b, "k2l": k2l, "kSHb": kshb, "kSHl": kshl},
    )


def deflection_mm(panel: Panel, laminate: Laminate, kpa: float) -> float:
    """The deflection at the centre of the flat panel: in bending, and in the shear of any core."""
    across, along = (strip.plate_stiffness for strip in strips_of(panel, laminate))
    shape = panel.length_mm / panel.width_mm
    aspect, span, stiffness = shape * (across / along) ** 0.25, panel.width_mm, across
    if aspect < 1:
        aspect, span, stiffness = 1 / aspect, panel.length_mm, along
    bending = look_up(aspect, ASPECTS, _SAG) * 1e-6 * kpa * span**4 / stiffness
    if not laminate.cores:
        return bending
    membrane = 1 / 8 - 4 / math.pi**3 / math.cosh(min(math.pi * shape / 2, 50))
    shear = membrane * kpa / 1000 * panel.width_mm**2 / core_shear_stiffness(laminate)
    return bending + shear
