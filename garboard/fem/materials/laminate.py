"""Laminates and stiffener sections."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from garboard.errors import InputError
from garboard.fem.materials.material import Material
from garboard.fem.materials.spec import RivetSpec


class Ply(NamedTuple):
    """One layer of a laminate: a `material`, its thickness and its direction.

    `angle_deg` is from fore-and-aft, from a typed panel's length, or from a stiffener.
    """

    material: Material
    thickness_mm: float
    angle_deg: float = 0.0

    @property
    def is_core(self) -> bool:
        """Whether it is a sandwich core."""
        return self.material.kind == "core"

    @property
    def mass_kg_m2(self) -> float | None:
        """Its mass with the resin; None if the density is not known."""
        density = self.material.density_kg_m3
        return density and density * self.thickness_mm / 1000

    @property
    def fibre_kg_m2(self) -> float | None:
        """The mass of its dry fibre; None if that is not known."""
        weight, nominal = self.material.fibre_kg_m2, self.material.thickness_mm
        return weight and nominal and weight * self.thickness_mm / nominal


def total(values: Iterable[float | None]) -> float | None:
    """The sum, or None if any is not known."""
    found = list(values)
    return None if None in found else math.fsum(filter(None, found))


@dataclass(frozen=True, eq=False)
class Laminate:
    """A named stack of `plies`, from the inside to the outside. A metal plate has one ply."""

    name: str
    plies: tuple[Ply, ...]

    def __post_init__(self) -> None:
        if not self.plies or min(ply.thickness_mm for ply in self.plies) <= 0:
            raise InputError(f"laminates.{self.name}: it needs plies, each with a thickness.")
        if self.plies[0].is_core or self.plies[-1].is_core:
            raise InputError(
                f"laminates.{self.name}: a core is on the surface. Put a skin on each side of it."
            )

    @cached_property
    def thickness_mm(self) -> float:
        """The thickness of all plies, the core included."""
        return sum(ply.thickness_mm for ply in self.plies)

    @cached_property
    def cores(self) -> tuple[Ply, ...]:
        """The plies that are cores."""
        return tuple(ply for ply in self.plies if ply.is_core)

    @cached_property
    def solid_mm(self) -> float:
        """The thickness without the core."""
        return sum(ply.thickness_mm for ply in self.plies if not ply.is_core)

    @cached_property
    def skins(self) -> tuple[tuple[Ply, ...], tuple[Ply, ...]]:
        """The inner and the outer skin. A single skin is both."""
        runs = [tuple(run) for _, run in groupby(self.plies, key=lambda ply: ply.is_core)]
        return runs[0], runs[-1]

    @cached_property
    def main_material(self) -> Material:
        """The material of the ply that carries the most in its plane."""
        skin = (ply for ply in self.plies if not ply.is_core)
        return max(skin, key=lambda ply: ply.material.e1_mpa * ply.thickness_mm).material

    @property
    def kind(self) -> str:
        """One of "sandwich", "single skin", "metal", "plywood" and "timber"."""
        kind = self.main_material.kind
        return "sandwich" if self.cores else "single skin" if kind == "ply" else kind

    @cached_property
    def mass_kg_m2(self) -> float | None:
        """The mass of all plies; None if a density is not known."""
        return total(ply.mass_kg_m2 for ply in self.plies)

    @cached_property
    def unconfirmed(self) -> tuple[str, ...]:
        """The unconfirmed values that its strengths rest on."""
        return tuple(dict.fromkeys(n for ply in self.plies for n in ply.material.unconfirmed))

    def __str__(self) -> str:
        """The plies in one line, inside first."""
        words = []
        for ply, run in groupby(self.plies):
            times, usual = len(list(run)), ply.thickness_mm == ply.material.thickness_mm
            word = ply.material.name if usual else f"{ply.thickness_mm:g} mm {ply.material.name}"
            word += f" at {ply.angle_deg:g}°" if ply.angle_deg else ""
            words.append(f"{times} × {word}" if times > 1 else word)
        return " / ".join(words)


@dataclass(frozen=True, kw_only=True, eq=False)
class Section:
    """A stiffener's profile. The web is `height_mm` clear between plating and flange.

    A top hat has two webs, `base_mm` apart at the plating, and its flange is the crown. A flat
    bar has no `flange`. A `former` adds only mass. Each web laps `bonding_mm` onto the plating,
    where a `bond` or `rivets` hold it. A `cap`, `cap_mm` wide, lies on the flange.
    """

    name: str
    shape: str
    height_mm: float
    web: Laminate
    flange: Laminate | None = None
    flange_mm: float = 0.0
    base_mm: float = 0.0
    former: Material | None = None
    bonding_mm: float = 0.0
    bond: str | None = None
    rivets: RivetSpec | None = None
    cap: Laminate | None = None
    cap_mm: float = 0.0

    @property
    def webs(self) -> int:
        """How many webs it has."""
        return 2 if self.shape == "top_hat" else 1

    @property
    def walls(self) -> list[Laminate]:
        """The laminates of its web, and of any flange and cap."""
        return [wall for wall in (self.web, self.flange, self.cap) if wall]

    @property
    def outline_mm(self) -> list[tuple[float, float]]:
        """The corners round it, as distances along the plating from its web, and in from that."""
        web, height, wide = self.web.thickness_mm / 2, self.height_mm, self.flange_mm / 2
        top = height + (self.flange.thickness_mm if self.flange else 0)
        if self.shape == "angle":
            toe = max(2 * wide - web, web)
            return [(web, 0), (web, height), (toe, height), (toe, top), (-web, top), (-web, 0)]
        if self.shape == "top_hat":
            base = self.base_mm / 2
            half = [(wide, height), (base, 0), (base + 2 * web, 0), (wide + 2 * web, top)]
        elif self.flange:
            half = [(web, 0), (web, height), (max(wide, web), height), (max(wide, web), top)]
        else:
            half = [(web, 0), (web, top)]
        return [*half, *((-across, up) for across, up in reversed(half))]

    @property
    def strips(self) -> list[tuple[Ply, float]]:
        """Everything in the section, as a ply and its width in mm."""
        lean = (self.base_mm - self.flange_mm) / 2 if self.shape == "top_hat" else 0
        girth = self.webs * (math.hypot(self.height_mm, lean) + self.bonding_mm)
        strips = [(ply, girth) for ply in self.web.plies]
        strips += [(ply, self.flange_mm) for ply in self.flange.plies] if self.flange else []
        strips += [(ply, self.cap_mm) for ply in self.cap.plies] if self.cap else []
        if self.former:
            strips += [(Ply(self.former, self.height_mm), (self.base_mm + self.flange_mm) / 2)]
        return strips

    @property
    def mass_kg_per_m(self) -> float | None:
        """The mass of a metre of it; None if a density is not known."""
        return total(ply.mass_kg_m2 and ply.mass_kg_m2 * mm / 1000 for ply, mm in self.strips)

    def __str__(self) -> str:
        words = f"{self.shape.replace('_', ' ')} {self.height_mm:g} × {self.web.thickness_mm:.3g}"
        if self.flange:
            words += f" + {self.flange_mm:g} × {self.flange.thickness_mm:.3g}"
        return f"{words} mm"
