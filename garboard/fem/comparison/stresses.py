"""The stresses at a patch's nodes, and how much of each limit they use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from garboard.fem.materials.material import Material, Strengths
from garboard.fem.rules.outcome import Sheet
from garboard.fem.shell.large_deflection import DeflectedState
from garboard.fem.shell.layup import Layup, layup_of
from garboard.fem.shell.model import Patch
from garboard.fem.shell.recovery import nodal_strains, resampled
from garboard.fem.shell.solve import Solution

Limits = Sequence[Strengths | None]
Strained = Solution | DeflectedState


@dataclass(frozen=True, eq=False)
class PatchStresses:
    """A solved patch. Arrays run over its grid of nodes, (i, j, ...).

    `limits` are the design stresses of its plies. If the rule takes them as one `sheet`, its
    stresses in the plane are judged in place of theirs.
    """

    patch: Patch
    points_mm: np.ndarray
    displacements_mm: np.ndarray
    strains: np.ndarray
    limits: Limits
    sheet: Sheet | None = None

    @classmethod
    def of(
        cls,
        solution: Strained,
        patch: Patch,
        elements: slice,
        limits: Limits,
        sheet: Sheet | None = None,
    ) -> PatchStresses:
        """The stresses of one patch, which has these `elements` of the solved model."""
        points = solution.model.nodes_mm[patch.nodes]
        strains = nodal_strains(points, solution.strains[elements])
        return cls(patch, points, solution.displacements[patch.nodes, :3], strains, limits, sheet)

    def sampled_like(self, other: PatchStresses) -> PatchStresses:
        """These stresses at the nodes of another mesh of the patch, to compare like with like."""
        return replace(
            other,
            strains=resampled(self.strains, self.points_mm, other.points_mm),
            displacements_mm=resampled(self.displacements_mm, self.points_mm, other.points_mm),
        )

    @property
    def layup(self) -> Layup:
        """The stiffness of the patch's laminate."""
        return layup_of(self.patch.laminate)

    def _on_grid(self, values: np.ndarray) -> np.ndarray:
        return values.reshape(*self.patch.nodes.shape, *values.shape[1:])

    @property
    def ply_stresses(self) -> np.ndarray:
        """The in-plane stresses (i, j, plies, 2 faces, 3), in each ply's own axes."""
        return self._on_grid(self.layup.ply_stresses(self.strains.reshape(-1, 8)))

    @property
    def shear_stresses(self) -> np.ndarray:
        """The interlaminar shear stresses, (i, j, plies)."""
        return self._on_grid(self.layup.transverse_shear(self.strains.reshape(-1, 8)))

    @cached_property
    def stress_mpa(self) -> np.ndarray:
        """The greatest normal stress in any ply, along either of the patch's axes."""
        stresses = self.layup.shell_stresses(self.strains.reshape(-1, 8))
        return self._on_grid(np.abs(stresses[:, ~self.layup.is_core, :, :2]).max(axis=(1, 2, 3)))

    @cached_property
    def core_shear_mpa(self) -> np.ndarray:
        """The greatest shear stress in any core, at each node."""
        return self.shear_stresses[..., self.layup.is_core].max(axis=2, initial=0)

    @cached_property
    def utilisation(self) -> np.ndarray:
        """Stress over design stress at each node; NaN where the rule has no limit for a ply."""
        return self.ply_utilisation.max(axis=2)

    @property
    def ply_utilisation(self) -> np.ndarray:
        """The same for each ply, (i, j, plies)."""
        return self.shares(self.limits, self.sheet)

    @cached_property
    def failure_index(self) -> np.ndarray:
        """Stress over breaking or yield strength, at each node."""
        return self.shares(self.strengths).max(axis=2)

    @property
    def strengths(self) -> Limits:
        """What the failure index is taken against: a metal's yield, and otherwise breaking."""
        materials = (ply.material for ply in self.patch.laminate.plies)
        return [
            Strengths.even(m.yield_mpa, None) if m.yield_mpa else m.strengths for m in materials
        ]

    def shares(self, limits: Limits, sheet: Sheet | None = None) -> np.ndarray:
        """(i, j, plies): stress over limit, by the worst of each ply's components."""
        stresses, shears = self.ply_stresses, self.shear_stresses
        found = np.full(shears.shape, np.nan)
        if sheet:
            stresses = np.broadcast_to(self._sheet_stresses(sheet)[:, :, None], stresses.shape)
        for index, (ply, limit) in enumerate(zip(self.patch.laminate.plies, limits, strict=True)):
            if limit is not None:
                allowed = sheet.bending if sheet else limit
                in_plane = _in_plane(ply.material, stresses[:, :, index], allowed).max(axis=2)
                through = limit.shear if ply.is_core else limit.interlaminar
                found[..., index] = np.maximum(in_plane, shears[..., index] / (through or np.inf))
        return found

    def _sheet_stresses(self, sheet: Sheet) -> np.ndarray:
        """(i, j, 2 faces, 3): N / t ± 6 M / t², on the laminate's axes.

        A flexural strength is earned only in bending, so N counts for more where it is the higher.
        """
        forces, moments = np.split(self.strains @ self.layup.stiffness[:, :6], 2, axis=-1)
        weight = max(1, sheet.bending.tension_1 / sheet.direct_mpa)
        direct = np.array([weight, weight, 1]) * forces / sheet.thickness_mm
        bending = 6 * moments / sheet.thickness_mm**2
        return np.stack([direct - bending, direct + bending], axis=2)

    def clear_of_corners(self, radius_mm: float) -> np.ndarray:
        """The nodes beyond that distance from every corner, or else the furthest of them."""
        sides = np.array([0, -1])[~np.array(self.patch.seams)]
        corners = self.points_mm[[0, -1]][:, sides].reshape(-1, 3)
        apart = np.linalg.norm(self.points_mm[:, :, None] - corners, axis=3)
        distances = apart.min(axis=2, initial=np.inf)
        return distances >= min(radius_mm, distances.max())


def _in_plane(material: Material, stresses: np.ndarray, limit: Strengths) -> np.ndarray:
    along, across, shear = np.moveaxis(stresses, -1, 0)
    if material.kind == "core":
        return np.zeros_like(along)
    if material.kind == "metal":
        # At a clamped edge von Mises is below the normal stress, which is what rules limit.
        mean, radius = (along + across) / 2, np.hypot((along - across) / 2, shear)
        return np.maximum(np.sqrt(mean**2 + 3 * radius**2), np.abs(mean) + radius) / limit.tension_1
    return np.maximum.reduce(
        [
            along / limit.tension_1,
            -along / limit.compression_1,
            across / limit.tension_2,
            -across / limit.compression_2,
            np.abs(shear) / (limit.shear or np.inf),
        ]
    )
