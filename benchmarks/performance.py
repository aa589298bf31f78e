"""A sailing polar beside python-vpp, and the choice of a propeller. All times are CPU time.

python-vpp is no dependency: install it yourself. It solves each point apart from the rest, so it is
timed on two of the seven winds, at all eight angles, and scaled up. --all times every point.
"""

import contextlib
import io
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np

import garboard

WINDS_KN, ANGLES_DEG = [6, 8, 10, 12, 14, 16, 20], [52, 60, 75, 90, 110, 120, 135, 150]
SAMPLED_WINDS_KN = WINDS_KN if "--all" in sys.argv else [8, 16]
HEEL_DEG, GZ_M = [0, 10, 20, 30, 40], [0, 0.4, 0.73, 0.96, 1.1]
# The YD-41 of Larsson, Eliasson and Orych, as python-vpp gives it.
HULL = {"length_hull_m": 12.5, "beam_hull_m": 4.2, "length_waterline_m": 11.9, "draft_m": 0.4}
HULL |= {"beam_waterline_m": 3.18, "volume_m3": 6.05, "wetted_area_m2": 28.2, "total_draft_m": 2.3}
HULL |= {"cp": 0.56, "lcb_m": 5.45, "lcf_m": 5.24, "waterplane_area_m2": 26.75}
HULL |= {"keel_wetted_area_m2": 3.4, "keel_mean_chord_m": 0.89, "keel_thickness_ratio": 0.15}
HULL |= {"keel_volume_m3": 0.2, "rudder_wetted_area_m2": 0.8, "rudder_mean_chord_m": 0.35}
HULL |= {"rudder_thickness_ratio": 0.1}
RIG = {"main_m2": 51.1, "jib_m2": 45.9, "spinnaker_m2": 150, "p_m": 16.6, "i_m": 16.2}
CURVE = {"name": "sailing", "mass_kg": 6500, "heel_deg": HEEL_DEG, "gz_m": GZ_M}
YACHT = {"craft": "sail", "particulars": HULL, "rig": RIG | {"boom_height_m": 1}}
YACHT |= {"stability": {"curves": [CURVE]}}
LAUNCH = {"length_waterline_m": 14, "beam_waterline_m": 4, "draft_m": 1.3, "mass_kg": 36_000}
LAUNCH |= {"cp": 0.62, "cwp": 0.78, "lcb_m": 6.8, "half_entrance_deg": 25}
ENGINE = {"installed_kw": 110, "rated_rpm": 2400, "propeller": {}}


def cpu_s(run: Callable[[], object], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        run()
        times.append(time.process_time() - start)
    return min(times)


def polar() -> None:
    garboard.run_study("polar", garboard.Boat(YACHT), winds=WINDS_KN, angles=ANGLES_DEG)


def propeller() -> None:
    tables = {"speed_kn": 9, "particulars": LAUNCH, "powering": ENGINE}
    garboard.run_study("powering", garboard.Boat(tables))


def peer_s() -> float:
    from python_vpp import VPP, Jib, Keel, Kite, Main, Rudder, Yacht

    sizes = {"Lwl": 11.9, "Vol": 6.05, "Bwl": 3.18, "Tc": 0.4, "WSA": 28.2, "Tmax": 2.3}
    sizes |= {"Amax": 1.051, "Mass": 6500, "Ff": 1.5, "Fa": 1.5, "Boa": 4.2, "Loa": 12.5}
    foils = [Keel(Cu=1, Cl=0.78, Span=1.9), Rudder(Cu=0.48, Cl=0.22, Span=1.15)]
    sails = [
        Main("main", P=16.6, E=5.6, Roach=0.1, BAD=1),
        Jib("jib", I=16.2, J=5.1, LPG=5.4, HBI=1.8),
        Kite("spinnaker", area=150, vce=9.55),
    ]
    with contextlib.redirect_stdout(io.StringIO()):
        yacht = Yacht("YD-41", **sizes, App=foils, Sails=sails, GZ={"Heel": HEEL_DEG, "GZ": GZ_M})
        peer = VPP(Yacht=yacht)
        peer.set_analysis(np.array(SAMPLED_WINDS_KN, float), np.array(ANGLES_DEG, float))
        return cpu_s(peer.run) * len(WINDS_KN) / len(SAMPLED_WINDS_KN)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(f"Powering, with all of the propeller chosen: {cpu_s(propeller, 3):.2f} s")
    us = cpu_s(polar, 3)
    print(f"A polar of 56 points, with the best VMG: {us:.3f} s")
    them = peer_s()
    print(f"python-vpp, scaled to 56 points: {them:.1f} s, or {them / us:.0f} times as long")
