"""A laminate's stiffness, and the stresses in its plies, by first-order shear theory.

Axes 1 and 2 are a ply's own; x and y are the shell's, and z runs from the inside to the outside.
Strains are eight numbers: membrane (x, y, xy), curvature (x, y, xy) and transverse shear (xz, yz).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from garboard.fem.materials.laminate import Laminate
from garboard.fem.materials.material import Material


def ply_stiffness(material: Material) -> np.ndarray:
    """A ply's stiffness matrix in plane stress, in its own axes."""
    e1, e2, nu = material.e1_mpa, material.e2_mpa, material.nu12
    held = 1 - nu**2 * e2 / e1
    return np.array([[e1, nu * e2, 0], [nu * e2, e2, 0], [0, 0, material.g12_mpa * held]]) / held


def strain_rotation(angle_deg: float) -> np.ndarray:
    """The matrix from strains in the shell's axes to those in a ply's."""
    c, s = np.cos(np.radians(angle_deg)), np.sin(np.radians(angle_deg))
    return np.array(
        [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    )


@dataclass(frozen=True, eq=False)
class Layup:
    """A laminate as a shell section."""

    laminate: Laminate

    @cached_property
    def faces_mm(self) -> np.ndarray:
        """(plies, 2): each ply's inner and outer face, from the mid-surface."""
        z = np.r_[0, np.cumsum([ply.thickness_mm for ply in self.laminate.plies])]
        return np.column_stack([z[:-1], z[1:]]) - z[-1] / 2

    @cached_property
    def is_core(self) -> np.ndarray:
        """Whether each ply is a core."""
        return np.array([ply.is_core for ply in self.laminate.plies])

    @cached_property
    def _rotations(self) -> np.ndarray:
        return np.array([strain_rotation(ply.angle_deg) for ply in self.laminate.plies])

    @cached_property
    def _to_ply_stress(self) -> np.ndarray:
        return np.array([ply_stiffness(p.material) for p in self.laminate.plies]) @ self._rotations

    @cached_property
    def moduli(self) -> np.ndarray:
        """Each ply's stiffness matrix (plies, 3, 3), in the shell's axes."""
        return self._rotations.transpose(0, 2, 1) @ self._to_ply_stress

    @cached_property
    def stiffness(self) -> np.ndarray:
        """(8, 8): from strains to forces, moments and shear forces for each mm of width."""
        a, b, d = (
            np.tensordot(np.diff(self.faces_mm**power)[:, 0] / power, self.moduli, 1)
            for power in (1, 2, 3)
        )
        stiffness = np.zeros((8, 8))
        stiffness[:6, :6] = np.block([[a, b], [b, d]])
        stiffness[[6, 7], [6, 7]] = self._shear_stiffness()
        return stiffness

    def _shear_stiffness(self) -> np.ndarray:
        """By equal energy: 5/6 G t for a plate, and G d²/c for a thin-skinned sandwich."""
        places, weights = np.polynomial.legendre.leggauss(3)
        squares = np.einsum("pak,k->pa", self._shear_flow((places + 1) / 2) ** 2, weights / 2)
        plies = self.laminate.plies
        sin2 = np.sin(np.radians([ply.angle_deg for ply in plies]))[:, None] ** 2
        give = 1 / np.array([(ply.material.g13_mpa, ply.material.g23_mpa) for ply in plies])
        give = give * (1 - sin2) + give[:, ::-1] * sin2
        return 1 / (squares * give * np.diff(self.faces_mm)).sum(axis=0)

    def _shear_flow(self, depths: np.ndarray) -> np.ndarray:
        """(plies, 2, depths): shear stress for a unit shear force along x, or y, by equilibrium."""
        moduli = self.moduli[:, [0, 1], [0, 1]]
        thickness = np.diff(self.faces_mm)
        neutral = (moduli * thickness).T @ self.faces_mm.mean(axis=1) / (moduli * thickness).sum(0)
        low, high = (face[:, None] - neutral for face in self.faces_mm.T)
        rigidity = (moduli * (high**3 - low**3)).sum(axis=0) / 3
        whole = moduli * (low**2 - high**2) / 2
        z = low[..., None] + thickness[..., None] * depths
        within = moduli[..., None] * (low[..., None] ** 2 - z**2) / 2
        return ((whole.cumsum(axis=0) - whole)[..., None] + within) / rigidity[:, None]

    @cached_property
    def _peak_shear_flow(self) -> np.ndarray:
        return self._shear_flow(np.linspace(0, 1, 21)).max(axis=2)

    def ply_stresses(self, strains: np.ndarray) -> np.ndarray:
        """(n, plies, 2 faces, 3): along the fibres, across them, and in shear."""
        return self._stresses(strains, self._to_ply_stress)

    def shell_stresses(self, strains: np.ndarray) -> np.ndarray:
        """(n, plies, 2 faces, 3): the same stresses in the shell's axes."""
        return self._stresses(strains, self.moduli)

    def _stresses(self, strains: np.ndarray, moduli: np.ndarray) -> np.ndarray:
        stretch = np.repeat(moduli[:, None], 2, axis=1)
        both = np.concatenate([stretch, stretch * self.faces_mm[..., None, None]], axis=-1)
        return np.tensordot(strains[:, :6], both, (1, 3))

    def transverse_shear(self, strains: np.ndarray) -> np.ndarray:
        """(n, plies): the greatest shear stress through each ply's thickness."""
        forces = strains[:, 6:] * self.stiffness[[6, 7], [6, 7]]
        return np.sqrt(forces**2 @ self._peak_shear_flow.T**2)

    @cached_property
    def skin_bending_length_mm(self) -> float:
        """How far from a clamped edge a sandwich's skins carry shear by bending on their own."""
        if not self.is_core.any():
            return 0.0
        skins = (Layup(Laminate("skin", plies)).stiffness for plies in self.laminate.skins)
        own = sum(
            np.diag(skin)[3:5] - np.diag(skin, 3)[:2] ** 2 / np.diag(skin)[:2] for skin in skins
        )
        return float(np.sqrt(own / np.diag(self.stiffness)[6:]).max())


@lru_cache(maxsize=256)
def layup_of(laminate: Laminate) -> Layup:
    """The shell section of a laminate, worked out once."""
    return Layup(laminate)
