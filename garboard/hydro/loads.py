"""What a boat carries: items, liquids, and their sum."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from garboard.errors import InputError
from garboard.geometry.compartments.compartment import Compartment
from garboard.hydro.waterplane import level_holding

Point = tuple[float, float, float]
FreeSurface = Literal["shift", "moment", "greatest moment"]
_LIGHTEST_KG = 1e-3  # under a lighter load, a hull's draught is lost in rounding
PRESSED_UP = 0.98  # a tank this full has no free surface
_UP = (0.0, 0.0, 1.0)


class Item(NamedTuple):
    """One mass aboard. `x_m` is the length over which it is spread, for the bending moment."""

    name: str
    mass_kg: float
    at_m: Point
    tag: str = "craft"
    x_m: tuple[float, float] | None = None
    free_surface_kg_m: float = 0.0
    group: str = ""  # the heading that it stands under in a weight sheet


@dataclass(frozen=True, eq=False)
class Tank:
    """A tank and its liquid. `compartment.permeability` is the share of it that liquid can fill."""

    compartment: Compartment
    density_kg_m3: float
    tag: str = "fuel"
    _upright: dict[float, Liquid] = field(default_factory=dict, repr=False)

    @property
    def room(self) -> Compartment:
        """The same as `compartment`, for programs written with this name."""
        return self.compartment

    @property
    def capacity_kg(self) -> float:
        """The mass of liquid when it is full."""
        return self.density_kg_m3 * self.compartment.permeability * self.compartment.mesh.volume

    def filled(self, fill: float) -> Liquid:
        """The liquid in it at this share of full, with the boat upright and level."""
        if fill not in self._upright:
            mesh, net = self.compartment.mesh, self.density_kg_m3 * self.compartment.permeability
            level = level_holding(mesh, fill * mesh.volume)
            cut = mesh.tree.cut(_UP, level)
            moment = net * cut.inertia_t if fill < PRESSED_UP else 0.0
            x, y, z = cut.centroid.tolist()
            if len(self._upright) > 100:  # a sweep over fillings must not grow without end
                self._upright.clear()
            self._upright[fill] = Liquid(self, fill, fill * self.capacity_kg, (x, y, z), moment)
        return self._upright[fill]

    @cached_property
    def greatest_free_surface_kg_m(self) -> float:
        """The greatest free-surface moment at any filling, upright."""
        mesh = self.compartment.mesh
        bottom, top = mesh.bounds[:, 2]
        levels = np.linspace(bottom, top, 101) - 1e-9 * (top - bottom)
        inertia = max(mesh.tree.cut(_UP, level).inertia_t for level in levels)
        return self.density_kg_m3 * self.compartment.permeability * inertia


class Liquid(NamedTuple):
    """The contents of a tank: their mass, centre and free-surface moment when upright."""

    tank: Tank
    fill: float
    mass_kg: float
    at_m: Point
    free_surface_kg_m: float

    @property
    def name(self) -> str:
        """The tank's name."""
        return self.tank.compartment.name


@dataclass(frozen=True)
class Loading:
    """One loading condition.

    `mass_kg` and `cog_m` are of everything, with the liquids level and the boat upright.
    """

    name: str
    mass_kg: float
    cog_m: Point
    items: tuple[Item, ...] = ()
    liquids: tuple[Liquid, ...] = ()
    free_surface: FreeSurface = "shift"

    @classmethod
    def of(
        cls,
        name: str,
        items: Iterable[Item],
        liquids: Iterable[Liquid] = (),
        free_surface: FreeSurface = "shift",
    ) -> Loading:
        """The loading that these items and liquids add up to."""
        items, liquids = tuple(items), tuple(liquids)
        parts: list[Item | Liquid] = [*items, *liquids]
        mass = sum(part.mass_kg for part in parts)
        if not mass > 0:
            raise InputError(f'The condition "{name}" weighs nothing. Give it items with a mass.')
        x, y, z = (sum(p.mass_kg * p.at_m[axis] for p in parts) / mass for axis in range(3))
        return cls(name, mass, (x, y, z), items, liquids, free_surface)

    @classmethod
    def point(cls, mass_kg: float, cog_m: Sequence[float]) -> Loading:
        """A loading that is one mass at one centre."""
        if not _LIGHTEST_KG <= mass_kg < 1e15:
            raise InputError(
                f"A mass of {mass_kg:g} kg is not possible. Give a positive one, of a gram or more."
            )
        if len(cog_m) != 3 or not all(abs(value) < 1e9 for value in cog_m):
            raise InputError("The centre of gravity must be three numbers: x, y and z in m.")
        x, y, z = map(float, cog_m)
        return cls("load", float(mass_kg), (x, y, z), (Item("load", mass_kg, (x, y, z)),))

    def plus(self, *items: Item) -> Loading:
        """This loading with more items."""
        return Loading.of(self.name, (*self.items, *items), self.liquids, self.free_surface)

    def holding(self, liquids: Iterable[Liquid]) -> Loading:
        """This loading with these liquids in place of its own."""
        return Loading.of(self.name, self.items, liquids, self.free_surface)

    @property
    def slack(self) -> list[Liquid]:
        """The liquids that have a free surface."""
        return [liquid for liquid in self.liquids if liquid.fill < PRESSED_UP]

    @property
    def free_surface_kg_m(self) -> float:
        """The upright free-surface moment of the tanks, and of any items that state one."""
        greatest = self.free_surface == "greatest moment"
        of_tanks = sum(
            liquid.tank.greatest_free_surface_kg_m if greatest else liquid.free_surface_kg_m
            for liquid in self.slack
        )
        return of_tanks + sum(item.free_surface_kg_m for item in self.items)


def heaviest_first(loads: Iterable[Loading]) -> list[Loading]:
    """The conditions by falling mass. "maximum" leads any that weighs the same to the gram, as
    "loaded arrival" does in a boat that uses nothing up.
    """
    return sorted(loads, key=lambda load: (-round(load.mass_kg, 3), load.name != "maximum"))
