"""The forces on a sloop's rig, from the true wind and the boat's speed, heel and trim.

Hazen's (1980) model, with the Offshore Racing Congress's coefficients and span [derived].
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from garboard.hydro.resistance.additions import AIR_KG_M3
from garboard.hydro.sailing import sails
from garboard.hydro.sailing.sails import Sail

_SEA_ROUGHNESS_M, _WIND_HEIGHT_M = 0.005, 10.0  # the wind is given at 10 m, and is less below
_WINDAGE_COEFFICIENT = 1.13
_FORESAIL_CENTRE, _SPINNAKER_CENTRE = 0.39, 0.59  # of the luff; the first serves the main too
_SPAN_FACTOR = 1.1  # the rig's effective height over its own


class Forces(NamedTuple):
    """Along the track, and square to the mast, which acts `height_m` above the water."""

    drive_n: np.ndarray
    heeling_n: np.ndarray
    height_m: np.ndarray


@dataclass(frozen=True, kw_only=True)
class Rig:
    """The sails and what they stand on. Heights are above the sheer, which is `freeboard_m` up.

    `p_m` is the mainsail's luff and `i_m` the foretriangle's height. An area of 0 is no sail.
    """

    main_m2: float
    jib_m2: float
    spinnaker_m2: float
    p_m: float
    i_m: float
    boom_height_m: float
    mast_height_m: float
    mast_diameter_m: float
    freeboard_m: float
    beam_m: float
    spinnaker: Sail = sails.SYMMETRIC_SPINNAKER

    def forces(
        self,
        with_spinnaker: bool,
        wind_m_s: np.ndarray,
        angle_rad: np.ndarray,
        speed_m_s: np.ndarray,
        heel_rad: np.ndarray,
        flat: np.ndarray,
        reef: np.ndarray,
    ) -> Forces:
        """Under the main, and the spinnaker or else the jib, in a true wind at 10 m.

        `flat` scales the lift, and `reef` every length of the sails.
        """
        main = sails.MAIN, self.main_m2, self.boom_height_m + _FORESAIL_CENTRE * self.p_m
        foresail = sails.JIB, self.jib_m2, _FORESAIL_CENTRE * self.i_m
        if with_spinnaker:
            foresail = self.spinnaker, self.spinnaker_m2, _SPINNAKER_CENTRE * self.i_m
        centre = (main[1] * main[2] + foresail[1] * foresail[2]) / (main[1] + foresail[1])
        gradient = math.log((self.freeboard_m + centre) / _SEA_ROUGHNESS_M)
        wind = wind_m_s * gradient / math.log(_WIND_HEIGHT_M / _SEA_ROUGHNESS_M)
        ahead = speed_m_s + wind * np.cos(angle_rad)
        abeam = wind * np.sin(angle_rad) * np.cos(heel_rad)
        apparent_deg = np.degrees(np.arctan2(abeam, ahead))
        # Lift and drag, as areas: force over the apparent wind's dynamic pressure.
        lift, drag = np.zeros_like(ahead), np.zeros_like(ahead)
        for sail, area_m2, _ in (main, foresail):
            cl = flat * np.interp(apparent_deg, sail.angle_deg, sail.lift)
            cd = np.interp(apparent_deg, sail.angle_deg, sail.drag) + sail.drag_growth * cl**2
            lift, drag = lift + area_m2 * reef**2 * cl, drag + area_m2 * reef**2 * cd
        sealing = np.interp(apparent_deg, sails.SPAN_ANGLE_DEG, sails.SPAN_RATIO)
        span_m = _SPAN_FACTOR * sealing * (reef * self.mast_height_m + self.freeboard_m)
        windage_m2 = self.beam_m * self.freeboard_m + self.mast_height_m * self.mast_diameter_m
        drag += lift**2 / (np.pi * span_m**2) + _WINDAGE_COEFFICIENT * windage_m2
        # The dynamic pressure, times the sine or cosine of the apparent angle, is this times a
        # component of the apparent wind.
        scale = AIR_KG_M3 / 2 * np.sqrt(ahead**2 + abeam**2)
        return Forces(
            scale * (lift * abeam - drag * ahead),
            scale * (lift * ahead + drag * abeam),
            self.freeboard_m + reef * centre,
        )
