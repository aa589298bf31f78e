"""A material's elastic constants and strengths in its own axes, and along any other."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, Self


class Strengths(NamedTuple):
    """A material's strengths or design stresses.

    In MPa. 1 is along the fibres or grain, and 2 is across. None is not known.
    """

    tension_1: float
    compression_1: float
    tension_2: float
    compression_2: float
    shear: float | None
    interlaminar: float | None = None

    @classmethod
    def even(cls, normal: float, shear: float | None, interlaminar: float | None = None) -> Self:
        """Strengths that are the same both ways, in tension and compression."""
        return cls(normal, normal, normal, normal, shear, interlaminar)

    @lru_cache(maxsize=256)  # noqa: B019 - keyed by value, and asked for every ply of every member
    def scaled(self, factor: float) -> "Strengths":
        """These strengths times a factor."""
        return Strengths._make(value and factor * value for value in self)

    def along(self, angle_deg: float) -> tuple[float, float]:
        """Tension and compression under one stress at an angle, by the maximum-stress criterion."""
        if angle_deg % 180 == 0:
            return self.tension_1, self.compression_1
        if angle_deg % 90 == 0:
            return self.tension_2, self.compression_2
        cos2, sin2 = _squares(angle_deg)
        # With no shear strength, the weaker axis stands for every angle.
        weaker = min(self[:4])
        cap = weaker if self.shear is None else self.shear / math.sqrt(cos2 * sin2 + 1e-30)
        return (
            min(self.tension_1 / (cos2 + 1e-30), self.tension_2 / (sin2 + 1e-30), cap),
            min(self.compression_1 / (cos2 + 1e-30), self.compression_2 / (sin2 + 1e-30), cap),
        )

    def shear_along(self, angle_deg: float) -> float | None:
        """The strength in pure shear on axes at an angle."""
        if self.shear is None:
            return None
        cos2, sin2 = _squares(2 * angle_deg)
        return min(self.shear / math.sqrt(cos2 + 1e-30), min(self[:4]) / math.sqrt(sin2 + 1e-30))


@dataclass(frozen=True, kw_only=True, eq=False)
class Material:
    """The elastic constants and strengths of one material. Axis 1 is along the fibres or grain.

    `strengths` are ultimate, and for wood flexural. `family` is the fibre or metal, if known.
    `thickness_mm` is that of one ply, and `fibre_kg_m2` its dry weight. `design_factor` is a core's
    design stress over its strength. `unconfirmed` lists the values that the strengths rest on and
    that no source confirms.

    `mixed_glass_content` is the fibre content by mass of a ply that the 2008 edition merges with
    others into one laminate. `on_edge` is plywood as it is when loaded in its own plane.
    """

    name: str
    kind: Literal["ply", "core", "metal", "plywood", "timber"]
    e1_mpa: float
    e2_mpa: float
    g12_mpa: float
    nu12: float
    g13_mpa: float
    g23_mpa: float
    strengths: Strengths
    density_kg_m3: float | None = None
    thickness_mm: float | None = None
    family: str | None = None
    weave: str | None = None
    fibre_kg_m2: float | None = None
    flexural_mpa: float | None = None
    yield_mpa: float | None = None
    design_factor: float | None = None
    unconfirmed: tuple[str, ...] = ()
    mixed_glass_content: float | None = None
    on_edge: "Material | None" = None

    @property
    def in_plane(self) -> "Material":
        """The material under loads in its own plane, as in a stiffener or the hull girder."""
        return self.on_edge or self

    def e_along(self, angle_deg: float) -> float:
        """Young's modulus at an angle to axis 1, in MPa."""
        if angle_deg % 90 == 0:
            return self.e2_mpa if angle_deg % 180 else self.e1_mpa
        cos2, sin2 = _squares(angle_deg)
        coupling = 1 / self.g12_mpa - 2 * self.nu12 / self.e1_mpa
        return 1 / (cos2**2 / self.e1_mpa + sin2**2 / self.e2_mpa + coupling * cos2 * sin2)

    def g_along(self, angle_deg: float) -> float:
        """The in-plane shear modulus on axes at an angle to axis 1, in MPa."""
        cos2, sin2 = _squares(2 * angle_deg)
        diagonal = (1 + 2 * self.nu12) / self.e1_mpa + 1 / self.e2_mpa
        return 1 / (cos2 / self.g12_mpa + sin2 * diagonal)

    def plate_modulus(self, angle_deg: float) -> float:
        """The stiffness at an angle with no strain across it: E / (1 - ν²) if isotropic."""
        cos2, sin2 = _squares(angle_deg)
        held = 1 - self.nu12**2 * self.e2_mpa / self.e1_mpa
        mixed = 2 * self.nu12 * self.e2_mpa / held + 4 * self.g12_mpa
        return (self.e1_mpa * cos2**2 + self.e2_mpa * sin2**2) / held + mixed * cos2 * sin2


def _squares(angle_deg: float) -> tuple[float, float]:
    cos2 = math.cos(math.radians(angle_deg)) ** 2
    return cos2, 1 - cos2
