"""The hull's side of the balance: its resistance and its righting moment, each as a table.

It takes the boat's resistance methods and its GZ curve. The tables make each of the polar's many
trials a look-up.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.errors import InputError
from garboard.hydro.resistance.curve import speed_at_froude
from garboard.hydro.resistance.methods import ResistanceMethods

GREATEST_HEEL_DEG = 30.0  # where the Delft series' heeled tests end
HEELS_DEG = np.linspace(0, GREATEST_HEEL_DEG, 13)
_FROUDE = np.linspace(0.01, 1.5, 150)
_LATERAL_CENTRE = 0.43  # of the total draught: where the side force acts


@dataclass(frozen=True, eq=False)
class Yacht:
    """A hull under sail. The tables have a row for each of `HEELS_DEG`, and a column a speed.

    `induced` times the heeling force squared, over the speed squared, is the induced resistance.
    `righting_nm` holds the crew's moment, and ends where it stops rising.
    """

    speeds_m_s: np.ndarray
    resistance: np.ndarray
    induced: np.ndarray
    righting_nm: np.ndarray
    lateral_depth_m: float

    def resistance_n(
        self, speed_m_s: np.ndarray, heel_deg: np.ndarray, heeling_n: np.ndarray
    ) -> np.ndarray:
        """With heel and side force. Straight between the table's points, and level past 30°."""
        speeds = self.speeds_m_s
        along = (speed_m_s - speeds[0]) / (speeds[1] - speeds[0])
        down = np.clip(heel_deg, 0, GREATEST_HEEL_DEG) / HEELS_DEG[1]
        column = np.clip(along.astype(int), 0, len(speeds) - 2)
        row = np.minimum(down.astype(int), len(HEELS_DEG) - 2)
        corner, along, down = row * len(speeds) + column, along - column, down - row

        def look_up(table: np.ndarray) -> np.ndarray:
            a, b, c, d = (
                table.take(corner + step) for step in (0, 1, len(speeds), len(speeds) + 1)
            )
            return (a + along * (b - a)) * (1 - down) + (c + along * (d - c)) * down

        return look_up(self.resistance) + look_up(self.induced) * (heeling_n / speed_m_s) ** 2

    @property
    def greatest_heel_deg(self) -> float:
        """30°, or less if the righting moment is greatest before that."""
        return float(HEELS_DEG[len(self.righting_nm) - 1])

    def heel_deg(self, heeling_n: np.ndarray, height_m: np.ndarray) -> np.ndarray:
        """The heel that this force gives, acting at this height. The crew hike only as needed.

        Beyond the greatest heel it goes on rising, so that a search can find its way back.
        """
        moment, righting = heeling_n * (height_m + self.lateral_depth_m), self.righting_nm
        beyond = np.maximum(moment / righting[-1] - 1, 0) * self.greatest_heel_deg
        return np.interp(moment, righting, HEELS_DEG[: len(righting)]) + beyond


def under_sail(methods: ResistanceMethods, heel_deg: float) -> ResistanceMethods:
    """The methods at this heel, with a heeling force of 1 N. Air drag is left to the rig."""
    side_force_n = math.cos(math.radians(heel_deg))
    no_air = {"air": False, "frontal_area_m2": None}
    changes = {"heel_deg": heel_deg, "side_force_n": side_force_n, **no_air}
    return methods.with_spec(methods.spec.model_copy(update=changes))


def tabulate(
    methods: ResistanceMethods, method: str, mass_kg: float, gz_m: np.ndarray, hiking_kg_m: float
) -> Yacht:
    """A boat's tables by one of the Delft methods.

    `gz_m` is at each of `HEELS_DEG`, and `hiking_kg_m` is the crew's mass times how far they move.
    """
    speeds_kn = speed_at_froude(_FROUDE, methods.boat.need("length_waterline_m"))
    curves = [under_sail(methods, heel).extended(method, speeds_kn) for heel in HEELS_DEG.tolist()]
    induced = np.array([curve["induced_n"] for curve in curves])
    keel = methods.boat.keel
    if keel is None or np.isnan(induced).any():
        raise InputError(
            "The keel is too shallow beside the canoe body for the Delft series to give it a side "
            "force. Check particulars.total_draft_m, and draw a centreboard lowered."
        )
    righting = GRAVITY_M_S2 * (mass_kg * gz_m + hiking_kg_m * np.cos(np.radians(HEELS_DEG)))
    rising = int(np.argmin(np.r_[np.diff(righting) > 0, False])) + 1
    if rising < 2 or righting[rising - 1] <= 0:
        raise InputError(
            "The boat has no righting moment as it heels, so it cannot carry sail. Check the "
            "height of its centre of gravity, or its GZ table."
        )
    speeds = speeds_kn * KNOT_M_S
    return Yacht(
        speeds_m_s=speeds,
        resistance=np.array([curve.resistance_n for curve in curves]) - induced,
        induced=induced * speeds**2,
        righting_nm=righting[:rising],
        lateral_depth_m=_LATERAL_CENTRE * keel.total_draft_m,
    )
