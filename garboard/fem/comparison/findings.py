"""The peaks in one member, and their comparison with the rule."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from garboard.fem.comparison.stresses import PatchStresses
from garboard.fem.rules.outcome import Outcome, PanelOutcome
from garboard.fem.shell.load_path import LoadPath

LEAST_EXCESS = 0.05  # below this, the rule and the elements are held to agree
MARGIN_MATTERS = 0.5  # of the design stress: with less, the panel would pass at twice the stress


@dataclass(frozen=True, eq=False)
class PeakStresses:
    """The greatest stresses over a member's patches.

    Those within `radius_mm` of their corners are left out, since where two joints meet they grow
    without limit as the mesh is refined.
    """

    patches: Sequence[PatchStresses]
    radius_mm: float

    def greatest(self, values: Callable[[PatchStresses], np.ndarray]) -> np.ndarray:
        """The greatest of some values over the nodes; any further axes are kept."""
        return np.max([values(p)[clear].max(axis=0) for p, clear in self._clear.items()], axis=0)

    @cached_property
    def _clear(self) -> dict[PatchStresses, np.ndarray]:
        return {patch: patch.clear_of_corners(self.radius_mm) for patch in self.patches}

    @cached_property
    def deflection_mm(self) -> float:
        """The greatest displacement."""
        return max(float(np.linalg.norm(p.displacements_mm, axis=2).max()) for p in self.patches)

    @cached_property
    def stress_mpa(self) -> float:
        """The greatest normal stress in any ply."""
        return float(self.greatest(lambda p: p.stress_mpa))

    @cached_property
    def corner_stress_mpa(self) -> float:
        """The same, with the corners included."""
        return max(float(patch.stress_mpa.max()) for patch in self.patches)

    @cached_property
    def core_shear_mpa(self) -> float | None:
        """The greatest shear stress in a core; None if there is no core."""
        return float(self.greatest(lambda p: p.core_shear_mpa)) or None

    @cached_property
    def utilisation(self) -> float | None:
        """The greatest stress over its design stress; None if the rule has none for a ply."""
        found = float(self.greatest(lambda p: p.utilisation))
        return None if np.isnan(found) else found

    @cached_property
    def failure_index(self) -> float:
        """The greatest stress over the breaking or yield strength."""
        return float(self.greatest(lambda p: p.failure_index))

    @property
    def severity(self) -> float:
        """What ranks two solutions of one member: the utilisation, or else the failure index."""
        return self.utilisation or self.failure_index


@dataclass(frozen=True, eq=False)
class LargeDeflection:
    """A clamped panel's load `path`, and by how many times it raises the utilisation: its `gain`.

    `fine` and `coarse` are the peaks at the design pressure. They are None if the path was lost, or
    if it only confirmed the linear solution. `snapped_utilisation` is that just after any snap.
    """

    path: LoadPath
    gain: float
    fine: PeakStresses | None = None
    coarse: PeakStresses | None = None
    snapped_utilisation: float | None = None

    @property
    def may_snap(self) -> bool:
        """Whether the panel is curved enough for its path to have been followed step by step."""
        return len(self.path.levels) > 1 or bool(self.path.fault)


@dataclass(frozen=True, eq=False)
class Finding:
    """A member on the fine mesh and on one half as fine, and what the rule found for it."""

    rule: Outcome
    fine: PeakStresses
    coarse: PeakStresses

    @cached_property
    def name(self) -> str:
        """The member's name."""
        return self.rule.name

    def error(self, peak: Callable[[PeakStresses], float | None]) -> float:
        """The relative change between the meshes: Roache's convergence index for two grids."""
        fine, coarse = peak(self.fine), peak(self.coarse)
        return abs(coarse / fine - 1) if fine and coarse else 0.0


@dataclass(frozen=True, eq=False)
class PanelFinding(Finding):
    """A panel's finite-element stresses beside the rule's.

    `buckling_factor` is linear, and multiplies the pressure. `buckling_stress_mpa` is the mean
    stress in the skins at which compression along the laminate's 0° direction would buckle the
    panel. `large` is None where the linear solution is beyond doubt.
    """

    rule: PanelOutcome
    buckling_factor: float | None = None
    buckling_stress_mpa: float | None = None
    misfit_mm: float = 0.0
    large: LargeDeflection | None = None

    @property
    def snap_factor(self) -> float | None:
        """The multiple of the pressure at which it snaps through; None if it was not found to."""
        return self.large.path.limit_factor if self.large else None

    @property
    def is_large_deflection(self) -> bool:
        """Whether its peaks are those of the large-deflection solution."""
        return self.large is not None and self.large.fine is self.fine

    @cached_property
    def stress_ratio(self) -> float | None:
        """The finite-element stress over the rule's."""
        return ratio(self.fine.stress_mpa, self.rule.stress_mpa)

    @cached_property
    def core_shear_ratio(self) -> float | None:
        """The finite-element core shear over the rule's."""
        return ratio(self.fine.core_shear_mpa, self.rule.core_shear_mpa)

    @cached_property
    def rule_unsafe(self) -> bool:
        """Whether the rule errs on the unsafe side.

        It does if it passes a panel that is overstressed or snaps through; or, where the margin
        matters, if it understates a stress by more than the mesh can explain.
        """
        bending = self.stress_ratio, self.error(lambda p: p.stress_mpa)
        if self.rule.sheet:  # its most stressed ply decides nothing, so compare the sheet's margins
            over_rule = (self.fine.utilisation or 0) * (self.rule.ply_factor or 0)
            bending = over_rule, self.error(lambda p: p.utilisation)
        ratios = (
            bending,
            (self.core_shear_ratio, self.error(lambda p: p.core_shear_mpa)),
        )
        understated = any((found or 0) > 1 + max(LEAST_EXCESS, error) for found, error in ratios)
        used = self.fine.utilisation
        fails = (used or 0) > 1 or (self.snap_factor or 1) < 1
        matters = used is None or used >= MARGIN_MATTERS
        return (understated and matters) or (self.rule.status == "pass" and fails)


def ratio(top: float | None, bottom: float | None) -> float | None:
    """The quotient, or None if either is not known or the divisor is zero."""
    return top / bottom if top is not None and bottom else None
