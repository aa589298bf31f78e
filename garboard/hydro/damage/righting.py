"""A floating boat's reserve of stability towards each side, as the HSC Code reads it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from garboard.hydro.criteria.curve import RightingCurve
from garboard.hydro.criteria.immersion import immersion_deg
from garboard.hydro.damage.flooding import DamagedBoat
from garboard.hydro.edges import deck_edge
from garboard.hydro.flotation import Equilibrium, Flotation

_STAGES = (0.25, 0.5, 0.75)  # shares of the final flood water, at which stability is checked
_HEELS_DEG = np.r_[0:30:1.0, 30:60:2.5, 60:181:5]


@dataclass(frozen=True, eq=False)
class StabilityReserve:
    """The GZ curve towards one side, from the heel at rest.

    Heels count towards this side. `flooding_deg` is inf if no opening is ever wet, and
    `deck_edge_deg` if the deck edge never is.
    """

    side: str
    curve: RightingCurve
    rest_deg: float
    flooding_deg: float
    deck_edge_deg: float = math.inf

    @classmethod
    def none(cls) -> StabilityReserve:
        """The reserve of a boat that has capsized."""
        return cls("either", RightingCurve(np.array([0.0, 180]), np.zeros(2)), 0.0, 0.0)

    @property
    def vanishing_deg(self) -> float:
        """Where GZ is next zero; or the last known heel, which is never too much."""
        heels, levers = self.curve.between(self.rest_deg, max(self.rest_deg, self.curve.end_deg))
        fallen = np.flatnonzero(~(levers[1:] > -1e-6))
        if not len(fallen):
            return float(heels[-1])
        last = fallen[0]
        share = np.nan_to_num(max(levers[last], 0) / (max(levers[last], 0) - levers[last + 1]))
        return float(heels[last] + share * (heels[last + 1] - heels[last]))

    @property
    def end_deg(self) -> float:
        """Where the range ends: at vanishing stability or at downflooding."""
        return max(self.rest_deg, min(self.vanishing_deg, self.flooding_deg))

    @property
    def range_deg(self) -> float:
        """The range of positive stability, from rest."""
        return self.end_deg - self.rest_deg

    @property
    def gz_max_m(self) -> float:
        """The greatest GZ within the range."""
        return max(0.0, float(self.curve.between(self.rest_deg, self.end_deg)[1].max()))

    def area_m_rad(self, start_deg: float, stop_deg: float) -> float:
        """The area under GZ between two heels, ending where the range does."""
        return math.radians(self.curve.area_m_deg(start_deg, min(stop_deg, self.end_deg)))


def reserves(
    flotation: Flotation,
    state: Equilibrium,
    openings_m: np.ndarray,
    scale: float = 1.0,
    *,
    both_sides: bool = False,
) -> list[StabilityReserve]:
    """The reserve towards the list; or to both sides if asked, or within a degree of upright.

    `scale` multiplies the levers.
    """
    heels = np.unique(np.r_[-_HEELS_DEG, _HEELS_DEG, state.heel_deg])
    both = flotation.curve(heels)
    heights, found = both.heights_m(openings_m), []
    edge = both.heights_m(deck_edge(flotation.hull)).min(axis=1)
    for sign, side in ((1, "starboard"), (-1, "port")):
        if (rest := sign * state.heel_deg) > -1 or both_sides:
            angles = sign * heels[::sign]
            curve = RightingCurve.through(angles, scale * sign * both.gz_m[::sign])
            wet = rest + immersion_deg(angles - rest, heights[::sign]).min(initial=math.inf)
            awash = immersion_deg(angles, edge[::sign, None])[0]
            found.append(StabilityReserve(side, curve, rest, float(wet), float(awash)))
    return found


def stage_reserves(case: DamagedBoat, openings_m: np.ndarray) -> list[StabilityReserve]:
    """The reserves of stability while the water rises, scaled to the final displacement."""
    found = []
    for stage in map(case.stage, _STAGES):
        state = stage.at_rest
        if state is None or state.capsized:
            found.append(StabilityReserve.none())
        else:
            scale = stage.load.mass_kg / case.final.load.mass_kg
            found += reserves(stage, state, openings_m, scale)
    return found
