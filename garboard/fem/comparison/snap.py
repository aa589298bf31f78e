"""Solves a clamped panel with large deflections, wherever the linear solution is in doubt.

A lightly crowned panel snaps through at a third to two thirds of its linear buckling pressure, when
its linear deflection is still under 0.4 thicknesses. The coarse mesh finds out whether that is
near, and the fine mesh then gives the figures.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from garboard.fem.comparison.findings import LargeDeflection, PeakStresses
from garboard.fem.comparison.stresses import Strained
from garboard.fem.mesh.panel import PAIRS_ACROSS, panel_model
from garboard.fem.mesh.surface import Surface
from garboard.fem.rules.outcome import PanelOutcome
from garboard.fem.shell.load_path import follow_path
from garboard.fem.shell.solve import Solution, solve

LINEAR_UP_TO = 0.5  # thicknesses of deflection, for a flat panel
CURVED_UP_TO = 0.2  # the same for a curved one, at the pressure that it must stand
_FULLY_USED = 0.8  # of the design stress: with more, a few per cent of softening would matter
_CURVED_AND_USED_UP_TO = 0.03  # thicknesses: at this, a shallow arch has softened by about 3 %
_LEAST_SNAP_SHARE = 0.25  # of the linear buckling pressure: no crown was found to snap under 0.33
_COARSE_IS_HIGH = 1.2  # the coarse mesh has overstated the limit pressure by up to 9 %
_SOFTER = 1.02  # the least gain in stress that is worth the fine mesh

Peaks = Callable[[Strained, PeakStresses | None], PeakStresses]


def large_deflection(
    rule: PanelOutcome,
    surface: Surface,
    size_mm: float | None,
    least_factor: float,
    peaks: Peaks,
    stresses: bool = True,
    coarse_solution: Solution | None = None,
) -> LargeDeflection | None:
    """What large deflections do to a panel; None where the linear solution is beyond doubt.

    The path is followed to `least_factor` times the pressure. `peaks(solution, like)` measures a
    solution, at the nodes of `like` if that is given. The mesh has 24 to 48 elements across.
    Unless its `stresses` are wanted, only a panel that snaps gets the fine mesh. The linear
    `coarse_solution` is found here, unless it is given.
    """
    usual_mm, thickness = rule.member.width_mm / (2 * PAIRS_ACROSS), rule.laminate.thickness_mm
    size_mm = max(size_mm, usual_mm / 2) if size_mm and size_mm < usual_mm else None
    model = partial(panel_model, rule.member, rule.laminate, rule.pressure_kpa or 0, size_mm)
    solution = coarse_solution or solve(model(True, surface))
    linear, buckling = peaks(solution, None), solution.buckling_factor() or np.inf
    sag = linear.deflection_mm / thickness
    may_snap = buckling < np.inf and (
        least_factor * sag > CURVED_UP_TO
        or _LEAST_SNAP_SHARE * buckling < least_factor
        or (sag > _CURVED_AND_USED_UP_TO and (linear.utilisation or 1) > _FULLY_USED)
    )
    if not may_snap and sag <= LINEAR_UP_TO:
        return None
    coarse = follow_path(solution.model, _COARSE_IS_HIGH * least_factor if may_snap else 0)
    gain = peaks(coarse.at_design, None).severity / linear.severity if coarse.at_design else 1.0
    snaps = coarse.ends_unstable or bool(coarse.fault)
    if not snaps and not (stresses and (gain >= _SOFTER or sag > LINEAR_UP_TO)):
        return LargeDeflection(coarse, gain)
    path = follow_path(model(False, surface), least_factor if snaps else 0)
    fine = peaks(path.at_design, None) if path.at_design else None
    return LargeDeflection(
        path if snaps or path.fault else coarse,
        gain,
        fine,
        peaks(coarse.at_design, fine) if fine and coarse.at_design else None,
        peaks(path.snapped, None).utilisation if path.snapped else None,
    )
