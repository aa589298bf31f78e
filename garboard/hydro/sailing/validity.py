"""Why each point of a polar is outside the range of the methods that gave it."""

from __future__ import annotations

import numpy as np

from garboard.hydro.resistance.curve import SPEED_LIMITS_KN
from garboard.hydro.resistance.methods import ResistanceMethods
from garboard.hydro.sailing.balance import USUAL_REEF
from garboard.hydro.sailing.polar import Polar
from garboard.hydro.sailing.yacht import under_sail

CANNOT_SAIL = "the boat cannot sail here"
# At less heel than this, the terms for heel are too small to set a limit.
_NEARLY_UPRIGHT_DEG = 5.0


def flags_of(polar: Polar, methods: ResistanceMethods, method: str) -> list[list[list[str]]]:
    """The flags of each point, by wind and then by angle. `method` is the Delft method used."""
    speeds, trim = np.clip(polar.speed_kn, *SPEED_LIMITS_KN), polar.trim
    upright, heeled = (
        under_sail(methods, heel).extended(method, speeds.ravel()).flags
        for heel in (0.0, _NEARLY_UPRIGHT_DEG)
    )

    def flags(i: int, j: int) -> list[str]:
        if not polar.speed_kn[i, j]:
            return [CANNOT_SAIL]
        by_delft = heeled if trim.heel_deg[i, j] > _NEARLY_UPRIGHT_DEG else upright
        storm = [f"reefed below {USUAL_REEF:g}"] if trim.reef[i, j] < USUAL_REEF else []
        return by_delft[i * speeds.shape[1] + j] + storm

    return [[flags(i, j) for j in range(speeds.shape[1])] for i in range(len(speeds))]
