"""A stiffener with its plating, as one section of several materials. Webs are taken as upright."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from garboard.fem.materials.laminate import Laminate, Ply, Section


class Part(NamedTuple):
    """A rectangle of one ply, `low_mm` to `high_mm` inboard of the plating's outer face."""

    role: str
    ply: Ply
    angle_deg: float
    modulus_mpa: float
    width_mm: float
    low_mm: float
    high_mm: float

    def moment(self, power: int, about_mm: float, above_mm: float = 0.0) -> float:
        """The integral of E z^power over what lies inboard of `above_mm`."""
        low, high = max(self.low_mm, above_mm) - about_mm, max(self.high_mm, above_mm) - about_mm
        rise = high ** (power + 1) - low ** (power + 1)
        return self.modulus_mpa * self.width_mm * rise / (power + 1)


@dataclass(frozen=True)
class Beam:
    """A stiffener with `plating_mm` of attached plating.

    `plating_angle_deg` is the stiffener's direction on the plating's laminate.
    """

    section: Section
    plating: Laminate
    plating_mm: float
    plating_angle_deg: float = 0.0

    @cached_property
    def parts(self) -> Sequence[Part]:
        """The rectangles that carry bending. Cores carry none."""
        section, root = self.section, self.plating.thickness_mm
        top = root + section.height_mm
        parts = [*_stack("plating", self.plating, self.plating_mm, 0, self.plating_angle_deg)]
        parts += [
            _part("web", ply, 0, section.webs * times * ply.thickness_mm, root, top)
            for ply, times in Counter(section.web.plies).items()
        ]
        if section.flange:
            parts += _stack("flange", section.flange, section.flange_mm, top, 0)
        if section.flange and section.cap:
            parts += _stack(
                "flange", section.cap, section.cap_mm, top + section.flange.thickness_mm, 0
            )
        if self.plating_mm:  # the lap is measured like an angle's leg, so it includes the web
            lap_mm = max(section.bonding_mm - section.web.thickness_mm, 0)
            parts += _stack("bonding", section.web, section.webs * lap_mm, root, 0)
        return [part for part in parts if part.width_mm and not part.ply.is_core]

    @cached_property
    def axis_mm(self) -> float:
        """The neutral axis, inboard of the plating's outer face."""
        return sum(p.moment(1, 0) for p in self.parts) / sum(p.moment(0, 0) for p in self.parts)

    @cached_property
    def stiffness(self) -> float:
        """EI, in N·mm²."""
        return sum(part.moment(2, self.axis_mm) for part in self.parts)

    @property
    def inertia_cm4(self) -> float:
        """The second moment, as if all were of the main material of the flange, or else the web."""
        main = (self.section.flange or self.section.web).main_material.in_plane
        return self.stiffness / main.e1_mpa / 1e4

    @cached_property
    def modulus_cm3(self) -> float:
        """The least section modulus, on the same footing as `inertia_cm4`."""
        reach = max(max(p.high_mm - self.axis_mm, self.axis_mm - p.low_mm) for p in self.parts)
        return 10 * self.inertia_cm4 / reach

    @property
    def web_mm(self) -> float:
        """The thickness of all webs together."""
        return self.section.webs * self.section.web.solid_mm

    @property
    def web_area_cm2(self) -> float:
        """The area of all webs together."""
        return self.web_mm * self.section.height_mm / 100

    def stresses(self, part: Part, moment_nm: float) -> tuple[float, float]:
        """The bending stress at a part's two edges, where the moment stretches the plating."""
        slope = 1000 * moment_nm * part.modulus_mpa / self.stiffness
        return slope * (self.axis_mm - part.low_mm), slope * (self.axis_mm - part.high_mm)

    def web_shear_mpa(self, force_n: float) -> float:
        """The peak shear stress in the web: F Q / (EI t)."""
        level = max(self.axis_mm, self.plating.thickness_mm)
        level = min(level, self.plating.thickness_mm + self.section.height_mm)
        return self._shear_flow(force_n, level) / self.web_mm

    def joint_flow_n_per_mm(self, force_n: float) -> float:
        """The shear flow between the stiffener and its plating."""
        return self._shear_flow(force_n, self.plating.thickness_mm)

    def _shear_flow(self, force_n: float, level_mm: float) -> float:
        first_moment = sum(part.moment(1, self.axis_mm, level_mm) for part in self.parts)
        return force_n * first_moment / self.stiffness


def _part(role: str, ply: Ply, angle_deg: float, width: float, low: float, high: float) -> Part:
    turn = angle_deg - ply.angle_deg
    if ply.material.on_edge:
        ply = ply._replace(material=ply.material.on_edge)
    return Part(role, ply, turn, ply.material.e_along(turn), width, low, high)


def _stack(role: str, wall: Laminate, width: float, low: float, angle_deg: float) -> Iterator[Part]:
    # Plating is listed towards the sea, and a crown away from its former.
    for ply in reversed(wall.plies) if role == "plating" else wall.plies:
        yield _part(role, ply, angle_deg, width, low, low + ply.thickness_mm)
        low += ply.thickness_mm
