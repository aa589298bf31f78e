"""Each method's error against towing tanks, as docs/resistance.md states it. Nothing is tuned."""

import math

import numpy as np
import pytest

import garboard
from garboard import Boat, run_study
from garboard.core.units import GRAVITY_M_S2 as G
from tests import outside
from tests.hydro.resistance.test_cases import CASES, FOOT, KNOT

# Sysser 1, bare and upright in fresh water at 17.3 °C, from Fn 0.15 to 0.60. Measured by the Delft
# Ship Hydromechanics Laboratory (J. den Ouden, doi:10.4121/21501402, CC0), as transcribed in
# github.com/ignaziomviola/wave-resistance.
SYSSER_M_S = [0.594, 0.792, 0.990, 1.189, 1.387, 1.585, 1.783, 1.981, 2.179, 2.377]
SYSSER_N = [0.616414, 1.1084, 1.88482, 3.01934, 4.75255, 9.79318, 19.4122, 32.7027, 44.5576, 51.149]


def towed(given, mass_kg, lcg_m, speeds_m_s, method, options):
    size = {"mass_kg": mass_kg, "lcg_m": lcg_m, "vcg_m": given["VCG_m"]}
    size |= {"chine_beam_m": given["beam_m"], "deadrise_deg": given["deadrise_deg"]}
    resistance = {
        "roughness_allowance": given["delta_Cf"],
        "friction_line": given.get("friction_line", "ittc-57").lower(),
        "thrust_below_cg_m": given["f_m"],
    }
    data = {"water_density_kg_m3": given["rho_kg_m3"], "water_viscosity_m2_s": given["nu_m2_s"]}
    boat = Boat(data | {"particulars": size, "resistance": resistance | options})
    result = run_study("resistance", boat, method=method, speeds=np.array(speeds_m_s) / KNOT)
    return np.array([result["resistance_n"] / (mass_kg * G), result["trim_deg"]])


def fridsma(method, options):
    given, tank = (CASES["fridsma_1969"][part] for part in ("inputs", "printed"))
    keys = "C_delta", "LCG_percent_aft_of_bow", "speed_kn_per_sqrt_ft"
    runs = [
        towed(
            given,
            load * 998.2 * 0.2286**3,
            1.143 * (1 - aft / 100),
            [speed * math.sqrt(1.143 / FOOT) * KNOT],
            method,
            options,
        )
        for load, aft, speed in zip(*(given[key] for key in keys), strict=True)
    ]
    return np.hstack(runs), np.array([tank["R_over_W"], tank["trim_deg"]])


def prism(method, options):
    given, tank = (CASES["gpph"][part] for part in ("inputs", "printed"))
    ours = towed(
        given, given["weight_N"] / G, given["LCG_m"], [given["speed_m_s"]], method, options
    )
    return ours, np.array([[tank["R_N"] / given["weight_N"]], [tank["trim_deg"]]])


def model(planing, method, options):
    ours, theirs = [], []
    for name in ("model_1600mm_lcg_640", "model_1600mm_lcg_480"):
        given, tank = (CASES[name][part] for part in ("inputs", "printed"))
        mass, froude = given["weight_N"] / G, np.array(given["Fn_vol"])
        speeds = froude * math.sqrt(G * (mass / given["rho_kg_m3"]) ** (1 / 3))
        kept = (froude >= 2) == planing
        ours.append(towed(given, mass, given["LCG_m"], speeds[kept], method, options))
        theirs.append(np.array([tank["R_over_W"], tank["trim_deg"]])[:, kept])
    return np.hstack(ours), np.hstack(theirs)


TANKS = {
    "fridsma": fridsma,
    "prism": prism,
    "model planing": lambda *how: model(True, *how),
    "model hump": lambda *how: model(False, *how),
}
SPRAY, HUMP = {"whisker_spray": True}, {"hump_factor": True}
SPRAY_AND_AIR = SPRAY | {"frontal_area_m2": 0.2396}


def planing_errors(tank, method, options):
    """The least and greatest error of resistance in per cent, and of trim in degrees."""
    ours, theirs = TANKS[tank](method, options)
    force, trim = 100 * (ours[0] / theirs[0] - 1), ours[1] - theirs[1]
    return (force.min(), force.max()), (trim.min(), trim.max())


@pytest.mark.parametrize(
    ("tank", "method", "options", "force_pct", "trim_deg"),
    [
        ("fridsma", "savitsky", {}, (1, 10), (-0.2, 0.4)),
        ("fridsma", "savitsky", SPRAY, (4, 12), (-0.2, 0.4)),
        ("prism", "savitsky", {}, (-22, -22), (0.6, 0.6)),
        ("prism", "savitsky", SPRAY_AND_AIR, (-4, -4), (0.6, 0.6)),
        ("model planing", "savitsky", {}, (-11, -4), (-0.8, -0.1)),
        ("model planing", "savitsky", HUMP, (-11, 16), (-0.8, -0.1)),
        ("model hump", "savitsky", {}, (-23, -5), (-0.7, 0.1)),
        ("model hump", "savitsky", HUMP, (-15, 19), (-0.7, 0.1)),
        ("fridsma", "savitsky-short", {}, (0, 11), (-0.2, 0.4)),
        ("prism", "savitsky-short", {}, (-23, -23), (0.6, 0.6)),
        ("model planing", "savitsky-short", {}, (-10, -2), (-0.6, 0.2)),
        ("model hump", "savitsky-short", {}, (-22, 1), (-0.5, 0.7)),
        ("fridsma", "royce", {}, (-9, 6), (-2.2, -0.7)),
        ("prism", "royce", {}, (-19, -19), (0.1, 0.1)),
        ("model planing", "royce", {}, (-37, -2), (-4.3, -1.2)),
        ("model hump", "royce", {}, (-41, -28), (-4.2, -1.3)),
    ],
)
def test_planing_methods(tank, method, options, force_pct, trim_deg):
    force, trim = planing_errors(tank, method, options)
    assert force == pytest.approx(force_pct, abs=0.6)
    assert trim == pytest.approx(trim_deg, abs=0.06)


def sysser_errors_pct(method):
    hull = garboard.load_hull(outside.shared_hull("sysser01.igs"))
    boat = Boat({"water_temperature_degc": 17.3, "water_salinity_pct": 0}, hull=hull)
    speeds = np.array(SYSSER_M_S) / KNOT
    result = run_study("resistance", boat, method=method, draft=0.12704, speeds=speeds)
    return 100 * (result["resistance_n"] / SYSSER_N - 1)


@pytest.mark.parametrize(
    ("method", "errors_pct"),
    [
        ("delft-1998", [1, 4, 3, 4, 9, 8, 6, 5, 4, 5]),
        ("delft-2008", [1, 4, 2, 5, 8, 6, 4, 5, 6, 6]),
        ("michell", [55, 79, 74, 133, 157, 218, 148, 80, 46, 35]),
    ],
)
def test_the_delft_parent_hull(method, errors_pct):
    assert sysser_errors_pct(method) == pytest.approx(errors_pct, abs=1)
