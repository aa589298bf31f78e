"""Savitsky beside openplaning, and a catamaran's Michell curve."""

import warnings

import numpy as np
from openplaning import PlaningBoat
from timing import best_s

import garboard
from garboard.core.units import KNOT_M_S
from garboard.hydro.resistance.planing import PlaningHull
from garboard.hydro.resistance.savitsky import savitsky

HULL = PlaningHull(mass_kg=50_820, chine_beam_m=5, deadrise_deg=20, lcg_m=7.464, vcg_m=1.7)
SPEEDS_KN = np.linspace(26, 60, 40)
FORM = {"kind": "catamaran", "length_m": 15.0, "beam_m": 7.0, "depth_m": 2.4}


def peer() -> None:
    for speed in SPEEDS_KN * KNOT_M_S:
        PlaningBoat(speed, HULL.weight_n, 5, 7.464, 1.7, 5, 20, 0, 1.7, 7.464).get_steady_trim()


def catamaran() -> None:
    boat = garboard.Boat({"particulars": {"mass_kg": 15_000}}, hull=hull)
    garboard.run_study("resistance", boat, method="michell", speeds=np.linspace(3, 18, 30))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    us, them = best_s(lambda: savitsky(HULL, SPEEDS_KN), 20), best_s(peer)
    print(
        f"40 speeds: {1000 * us:.2f} ms against {1000 * them:.0f} ms, {them / us:.0f} times faster"
    )
    hull = garboard.load_hull(form=FORM)
    print(f"Catamaran, 30 speeds, from the open hull: {best_s(catamaran, 3):.2f} s")
