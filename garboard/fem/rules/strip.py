"""A strip of plating 1 mm wide, ply by ply (ISO 12215-5, Annex H). A core takes no bending."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from garboard.fem.materials.laminate import Laminate
from garboard.fem.materials.material import Material, Strengths

Design = Callable[[Material], Strengths]


@dataclass(frozen=True)
class Strip:
    """A strip of laminate 1 mm wide, in bending.

    `faces_mm` bound the plies, outward from the neutral axis. `first_moments` is the sum of
    E t z inside each face. `plate_stiffness` is `stiffness` with no strain across the strip.
    """

    laminate: Laminate
    angle_deg: float
    moduli_mpa: Sequence[float]
    faces_mm: Sequence[float]
    first_moments: Sequence[float]
    stiffness: float
    plate_stiffness: float

    def ply_stresses(self, moment: float, design: Design) -> list[tuple[float, float]]:
        """Each ply's stress and design stress, on its face of higher utilisation.

        The moment is that at a clamped edge, which stretches the outside.
        """
        found = []
        for index, ply in enumerate(self.laminate.plies):
            tension, compression = design(ply.material).along(self.angle_deg - ply.angle_deg)
            slope = moment * self.moduli_mpa[index] / self.stiffness
            inner, outer = slope * self.faces_mm[index], slope * self.faces_mm[index + 1]
            pulled = outer / tension > -inner / compression
            found.append((outer, tension) if pulled else (inner, compression))
        return found

    def shear_stresses(self, force: float) -> list[float]:
        """The greatest through-thickness shear stress in each ply."""
        found = []
        for index, modulus in enumerate(self.moduli_mpa):
            inner, outer = self.faces_mm[index : index + 2]
            moments = self.first_moments[index : index + 2]
            peak = moments[0] + modulus * inner**2 / 2 if inner < 0 < outer else max(moments)
            found.append(force * peak / self.stiffness)
        return found

    def inner_skin(self, moment: float) -> tuple[float, float]:
        """The inner skin's mean modulus, and that times the strain at its surface."""
        skin = self.laminate.skins[0]
        pulls = sum(e * ply.thickness_mm for e, ply in zip(self.moduli_mpa, skin, strict=False))
        modulus = pulls / sum(ply.thickness_mm for ply in skin)
        return modulus, -modulus * moment * self.faces_mm[0] / self.stiffness


@lru_cache(maxsize=256)
def strip_of(laminate: Laminate, angle_deg: float) -> Strip:
    """The strip that runs at an angle to the laminate's 0° direction."""
    moduli, plate_moduli = [], []
    for ply in laminate.plies:
        turn, bears = angle_deg - ply.angle_deg, not ply.is_core
        moduli.append(bears * ply.material.e_along(turn))
        plate_moduli.append(bears * ply.material.plate_modulus(turn))
    sizes = [ply.thickness_mm for ply in laminate.plies]
    faces, stiffness = _bend(moduli, sizes)
    steps = (-e * t * (z + t / 2) for e, t, z in zip(moduli, sizes, faces, strict=False))
    first_moments = list(accumulate(steps, initial=0.0))
    plate_stiffness = _bend(plate_moduli, sizes)[1]
    return Strip(laminate, angle_deg, moduli, faces, first_moments, stiffness, plate_stiffness)


def _bend(moduli: Sequence[float], sizes: Sequence[float]) -> tuple[list[float], float]:
    """The faces measured from the neutral axis, and EI."""
    faces = list(accumulate(sizes, initial=0.0))
    layers = [(e * t, z + t / 2, t) for e, t, z in zip(moduli, sizes, faces, strict=False)]
    axis = sum(pull * z for pull, z, _ in layers) / sum(pull for pull, _, _ in layers)
    stiffness = sum(pull * (t**2 / 12 + (z - axis) ** 2) for pull, z, t in layers)
    return [z - axis for z in faces], stiffness


def skin_distance_mm(laminate: Laminate) -> float:
    """The distance between the middles of the two skins."""
    skins = sum(ply.thickness_mm for skin in laminate.skins for ply in skin)
    return laminate.thickness_mm - skins / 2


def core_shear_stiffness(laminate: Laminate) -> float:
    """A sandwich's shear stiffness G d² / c in N/mm, with its cores in series (Allen 1969)."""
    slip = sum(core.thickness_mm / core.material.g13_mpa for core in laminate.cores)
    return skin_distance_mm(laminate) ** 2 / slip
