"""The blade area ratio that a thrust needs, if the propeller is not to cavitate.

Keller's formula is confirmed by Holtrop and Mennen's (1982) example, and Burrill's lines by that
of Molland, Turnock and Hudson (2011), section 12.2.10.
"""

from typing import Literal

import numpy as np

from garboard.core.units import GRAVITY_M_S2
from garboard.hydro.propeller.open_water import Propeller, Values

BurrillLine = Literal["tug", "merchant", "fast"]
# Keller's constant. The figure for twin screws is the higher end of a recalled range.
KELLER_SINGLE, KELLER_TWIN = 0.2, 0.1
# The atmosphere less the vapour pressure, as each source takes it.
_KELLER_PA, _BURRILL_PA = 99_047.0, 98_000.0
# a, b and c of the greatest thrust loading, τc = a (σ − b)^c. "fast" is just short of breakdown.
_BURRILL = {"tug": (0.21, 0.04, 0.46), "merchant": (0.28, 0.03, 0.57), "fast": (0.43, 0.02, 0.71)}


def keller_area_ratio(
    propeller: Propeller, thrust_n: Values, depth_m: Values, constant: float, density_kg_m3: float
) -> Values:
    """By Keller. `depth_m` is the shaft's, and `constant` is his K."""
    pressure = _KELLER_PA + density_kg_m3 * GRAVITY_M_S2 * depth_m
    loading = thrust_n / (pressure * propeller.diameter_m**2)
    return constant + (1.3 + 0.3 * propeller.blades) * loading


def burrill_area_ratio(
    propeller: Propeller,
    thrust_n: Values,
    rate_hz: Values,
    advance_m_s: Values,
    depth_m: Values,
    line: BurrillLine,
    density_kg_m3: float,
) -> np.ndarray:
    """By one of Burrill's lines, from the flow at 0.7 of the radius."""
    diameter, (scale, least, power) = propeller.diameter_m, _BURRILL[line]
    dynamic_pa = density_kg_m3 / 2 * (advance_m_s**2 + (0.7 * np.pi * rate_hz * diameter) ** 2)
    number = (_BURRILL_PA + density_kg_m3 * GRAVITY_M_S2 * depth_m) / dynamic_pa
    # Below the line's foot no area is enough. The floor keeps the answer finite, and very large.
    loading = scale * np.maximum(number - least, 1e-6) ** power
    projected_share = 1.067 - 0.229 * propeller.pitch_ratio
    return thrust_n / (dynamic_pa * loading * projected_share * np.pi * diameter**2 / 4)
