"""A hull's keel and rudder, as much of each as is under water."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from garboard.geometry.areas import wet_share
from garboard.geometry.hull import Hull

_MOST_TAPER = 2.0  # the tip's chord over the root's: more is a wing or a bulb, not a taper


@dataclass(frozen=True)
class WetFoil:
    """A keel with its bulb, or a rudder. Twin blades have the volume and wetted area of both.

    `z_m` is the height of its centre of volume above the water.
    """

    z_m: float
    volume_m3: float
    wetted_area_m2: float
    span_m: float
    mean_chord_m: float
    thickness_ratio: float
    taper_ratio: float


def keel_and_rudder(
    hull: Hull, to_water: Callable[[np.ndarray], np.ndarray]
) -> tuple[WetFoil | None, WetFoil | None]:
    """The two foils of the resistance methods.

    A skeg goes with the rudder, unless there is no keel.
    """
    roles = {foil.role for foil in hull.parts.foils}
    keel, rudder = ["keel", "board", "bulb"], ["rudder"]
    (rudder if roles & {"keel", "board"} else keel).append("skeg")
    return _wet(hull, keel, to_water), _wet(hull, rudder, to_water)


def _wet(
    hull: Hull, roles: list[str], to_water: Callable[[np.ndarray], np.ndarray]
) -> WetFoil | None:
    if not (foils := [foil for foil in hull.parts.foils if foil.role in roles]):
        return None
    corners = to_water(hull.surface_of(*roles))
    sides = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(sides, axis=1) / 2
    if not (wetted := float(areas @ wet_share(corners[:, :, 2]))):
        return None
    blade = max(foils, key=lambda foil: (foil.role != "bulb", foil.area_m2))
    volumes = np.array([foil.volume_m3 for foil in foils]) + 1e-300
    heights = to_water(np.array([foil.centre_m for foil in foils]))[:, 2]
    return WetFoil(
        z_m=float(volumes @ heights / volumes.sum()),
        volume_m3=float(volumes.sum() * wetted / areas.sum()),
        wetted_area_m2=wetted,
        span_m=min(blade.span_m, -float(corners[:, :, 2].min())),
        mean_chord_m=blade.mean_chord_m,
        thickness_ratio=blade.thickness_ratio,
        taper_ratio=min(blade.tip_chord_m / blade.root_chord_m, _MOST_TAPER),
    )
