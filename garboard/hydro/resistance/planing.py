"""A prismatic planing hull, as Savitsky's and Royce's methods take it."""

import math
from dataclasses import dataclass

import numpy as np

from garboard.core.units import GRAVITY_M_S2
from garboard.errors import InputError
from garboard.hydro.resistance.curve import Limits, require_positive

ROUGHNESS_ALLOWANCE = 0.0004


@dataclass(frozen=True, kw_only=True)
class PlaningHull:
    """A hull of constant beam and deadrise, with its weight and thrust line.

    `lcg_m` is forward of the transom, and `vcg_m` above the keel.

    The thrust line rises forward at `thrust_angle_deg` to the keel, and passes `thrust_below_cg_m`
    under the centre of gravity. `length_m` is the longest keel that can be wetted.
    """

    mass_kg: float
    chine_beam_m: float
    deadrise_deg: float
    lcg_m: float
    vcg_m: float | None = None
    length_m: float | None = None
    thrust_angle_deg: float = 0.0
    thrust_below_cg_m: float = 0.0

    def __post_init__(self) -> None:
        require_positive(
            mass_kg=self.mass_kg, chine_beam_m=self.chine_beam_m, length_m=self.length_m
        )
        if not 0 <= self.deadrise_deg < 90:
            raise InputError(f"deadrise_deg: {self.deadrise_deg:g} cannot be used. Give 0 to 89°.")
        # With no length, no planing hull is twenty beams long.
        length = self.length_m or 20 * self.chine_beam_m
        if not 0 < self.lcg_m < length:
            raise InputError(
                f"lcg_m: the centre of gravity, {self.lcg_m:.4g} m forward of the transom, is "
                f"outside the boat. It must lie between the transom and {length:.4g} m forward."
            )
        if self.vcg_m is not None and not 0 <= self.vcg_m < 2 * self.chine_beam_m:
            raise InputError(
                f"vcg_m: the centre of gravity, {self.vcg_m:.4g} m above the keel, is outside the "
                f"boat. It must lie between the keel and {2 * self.chine_beam_m:.4g} m above."
            )

    @property
    def weight_n(self) -> float:
        """The boat's weight."""
        return self.mass_kg * GRAVITY_M_S2

    @property
    def tan_deadrise(self) -> float:
        """The tangent of the deadrise angle."""
        return math.tan(math.radians(self.deadrise_deg))

    @property
    def cos_deadrise(self) -> float:
        """The cosine of the deadrise angle."""
        return math.cos(math.radians(self.deadrise_deg))

    def height_of_cg_m(self) -> float:
        """`vcg_m`, for a method that cannot do without it."""
        if self.vcg_m is None:
            raise InputError(
                "vcg_m: this method needs the height of the centre of gravity. "
                "Add it to [particulars], or use savitsky-short."
            )
        return self.vcg_m

    def keel_limit(self, wetted_keel_m: np.ndarray) -> Limits:
        """A flag for the speeds at which the prism is wet for longer than the real hull is."""
        longest = self.length_m or math.inf
        return {"wetted keel longer than the waterline": wetted_keel_m > longest}
