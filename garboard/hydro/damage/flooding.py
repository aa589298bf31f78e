"""A boat with compartments open to the sea."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from garboard.errors import warn
from garboard.geometry.compartments.compartment import Compartment
from garboard.geometry.mesh import Mesh
from garboard.hydro.flotation import Equilibrium, Flotation
from garboard.hydro.loads import Tank

BREACHED_TANK_PERMEABILITY = 0.95
_SLIVER = 1e-6
_ON_END_DEG = 45.0


@lru_cache(maxsize=256)
def _without(compartment: Compartment, others: tuple[Compartment, ...]) -> Compartment | None:
    """What is left of a compartment outside the others."""
    low, high = compartment.mesh.bounds
    near = [o for o in others if (o.mesh.bounds[0] < high).all() and (low < o.mesh.bounds[1]).all()]
    if not near:
        return compartment
    solid = compartment.mesh.to_manifold()
    for other in near:
        solid -= other.mesh.to_manifold()
    if solid.volume() < _SLIVER * compartment.mesh.volume:
        return None
    return replace(compartment, mesh=Mesh.from_manifold(solid))


@dataclass(frozen=True, eq=False)
class DamagedBoat:
    """A floating boat with some spaces open to the sea.

    `breached` names compartments and tanks. A tank that is not named stays whole.
    """

    intact: Flotation
    compartments: Mapping[str, Compartment]
    tanks: Mapping[str, Tank]
    breached: Sequence[str]

    @cached_property
    def flooded(self) -> list[Compartment]:
        """The spaces that flood, with none counted twice.

        Where they overlap, a tank's space is its own, and then the most permeable compartment's.
        """
        holed = [
            replace(
                tank.compartment,
                permeability=min(tank.compartment.permeability, BREACHED_TANK_PERMEABILITY),
            )
            for name, tank in self.tanks.items()
            if name in self.breached
        ]
        compartments = [
            compartment for name, compartment in self.compartments.items() if name in self.breached
        ]
        taken = [tank.compartment for name, tank in self.tanks.items() if name not in self.breached]
        flooded = []
        for compartment in holed + sorted(
            compartments, key=lambda compartment: -compartment.permeability
        ):
            if (left := _without(compartment, tuple(taken))) is not None:
                flooded.append(left)
            else:
                warn(
                    f'"{compartment.name}" lies wholly within tanks or other compartments, '
                    "and adds no water."
                )
            taken.append(compartment)
        return [compartment for compartment in flooded if compartment.permeability > 0]

    @cached_property
    def final(self) -> Flotation:
        """The boat when flooding has ended. A breached tank has lost its contents."""
        intact, load = self.intact, self.intact.load
        kept = [liquid for liquid in load.liquids if liquid.name not in self.breached]
        return Flotation(intact.hull, load.holding(kept), intact.density_kg_m3, self.flooded)

    @property
    def state(self) -> Equilibrium | None:
        """The final equilibrium; None if the boat sinks or stands on end."""
        state = None if self.final.sinks else self.final.at_rest
        return state if state and abs(state.trim_deg) < _ON_END_DEG else None

    @property
    def outcome(self) -> str:
        """One of "floats", "capsizes", "stands on end" and "sinks"."""
        if self.state is None:
            return "sinks" if self.final.sinks else "stands on end"
        return "capsizes" if self.state.capsized else "floats"

    @property
    def drafts_m(self) -> tuple[float, float]:
        """The draughts at the intact boat's marks, as the flooded waterline may end on deck."""
        if self.state is None or self.intact.upright is None:
            return math.nan, math.nan
        return self.state.drafts_m(self.intact.hull, self.intact.upright)

    def stage(self, share: float) -> Flotation:
        """With this share of each compartment's final water aboard, as a loose liquid.

        Its levers are for the heavier boat: multiply them by its mass over `final`'s to compare.
        """
        final, state = self.final, self.state
        if state is None:
            raise ValueError("a boat that is lost has no stages")
        water = []
        for compartment in self.flooded:
            wet = (
                compartment.mesh.tree.cut(state.normal, state.offset_m).volume
                / compartment.mesh.volume
            )
            if wet > _SLIVER:
                water.append(Tank(compartment, final.density_kg_m3).filled(share * min(wet, 1)))
        load = replace(final.load.holding([*final.load.liquids, *water]), free_surface="shift")
        return Flotation(final.hull, load, final.density_kg_m3)
