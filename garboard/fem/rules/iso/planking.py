"""Strip planking and cold-moulded veneers as one sheet of wood (ISO 12215-5:2008, Table E.2).

A laminate of timber is recognised by the directions and thicknesses of its layers. It is then as
strong as a share of its timber, and as thick as all its wood (10.4.2).
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from garboard.fem.materials.laminate import Laminate, Ply
from garboard.fem.materials.material import Strengths
from garboard.fem.members import Panel

# r, a planked panel's strength across the planks over that along them.
BARE, SHEATHED, VENEERED = 0.07, 0.14, 0.20
LEAST_SHEATHING_MM = 1.0
# Veneers over planks are under half as thick as those. The lower bound is Garboard's own: a
# decorative veneer holds no planks together.
VENEER_SHARES = (0.1, 0.5)
DIAGONAL_SHARE = 0.3  # of the timber's flexural strength, with all veneers at ±45°
ANGLE_TOLERANCE_DEG = 5.0  # planks and veneers are not laid more exactly than this


class Planking(NamedTuple):
    """A wooden skin as one sheet, `thickness_mm` thick.

    `flexural_mpa` is its strength across the panel's short span. `best_flexural_mpa` is the same
    with the planks laid across that span, and sets the minimum thickness. `strengths` are those on
    the laminate's own axes, whatever the panel's shape.
    """

    name: str
    timber: Ply
    thickness_mm: float
    flexural_mpa: float
    best_flexural_mpa: float
    strengths: Strengths


def planking_of(panel: Panel, laminate: Laminate) -> Planking | None:
    """The panel's planking or veneers. None if its laminate is neither, and so goes ply by ply."""
    wood = [ply for ply in laminate.plies if ply.material.kind == "timber"]
    thickness = _thickness_mm(wood)
    if laminate.cores or 2 * thickness <= laminate.thickness_mm:
        return None
    # Each layer's grain, from the panel's length.
    lengthwise, crosswise, rising, falling = (
        [ply for ply in wood if _lies_at(ply, panel.length_angle_deg + turn)]
        for turn in (0, 90, 45, -45)
    )
    planks, diagonals = lengthwise or crosswise, [*rising, *falling]
    if len(planks) + len(diagonals) < len(wood) or bool(rising) != bool(falling):
        return None
    timber = min(wood, key=lambda ply: ply.material.strengths.tension_1)
    strength = timber.material.strengths.tension_1
    veneers = _thickness_mm(diagonals) / _thickness_mm(planks) if planks else math.inf
    if veneers < VENEER_SHARES[1]:
        ratio = SHEATHED if _is_sheathed(laminate, planks[0]) else BARE
        ratio = VENEERED if veneers >= VENEER_SHARES[0] else ratio
        share = best = 1.6 * math.sqrt(ratio)
        if lengthwise:  # it spans across the grain, or else the long way, along the grain
            share = max(ratio, best * (panel.width_mm / panel.length_mm) ** 2)
        first, second = (best, ratio) if _lies_at(planks[0], 0) else (ratio, best)
        shear = timber.material.strengths.shear
        axes = Strengths(first, first, second, second, shear and shear / strength).scaled(strength)
        return Planking(
            "strip planking", timber, thickness, share * strength, best * strength, axes
        )
    if len(wood) < 3 or planks not in ([], wood[:1], wood[-1:]):
        return None
    # The table's figure for a last veneer along the panel is on the safe side for one across it.
    share = min(0.17 + 0.01 * len(wood), DIAGONAL_SHARE) if planks else DIAGONAL_SHARE
    even = share * strength  # in shear too, which runs along the veneers' grain
    axes = Strengths.even(even, even)
    return Planking("cold-moulded veneers", timber, thickness, even, even, axes)


def _thickness_mm(plies: Sequence[Ply]) -> float:
    return sum(ply.thickness_mm for ply in plies)


def _lies_at(ply: Ply, angle_deg: float) -> bool:
    return abs((ply.angle_deg - angle_deg + 90) % 180 - 90) <= ANGLE_TOLERANCE_DEG


def _is_sheathed(laminate: Laminate, plank: Ply) -> bool:
    """Whether each face has enough fibre. Fibres that run only along the planks do not count."""
    for plies in (laminate.plies, laminate.plies[::-1]):
        face = plies[: next(i for i, ply in enumerate(plies) if ply.material.kind != "ply")]
        binding = [
            ply
            for ply in face
            if ply.material.e_along(plank.angle_deg + 90 - ply.angle_deg) > ply.material.e1_mpa / 2
        ]
        if _thickness_mm(binding) < LEAST_SHEATHING_MM:
            return False
    return True
