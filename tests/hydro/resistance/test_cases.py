"""The worked examples, as recomputed without the slips of their sources."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve

from garboard import Boat, run_study
from garboard.core.units import GRAVITY_M_S2 as G
from garboard.core.units import KNOT_M_S as KNOT
from garboard.hydro.form.body import ImmersedBody
from garboard.hydro.resistance import additions, delft, mercier, michell, propulsion, royce
from garboard.hydro.resistance.curve import ResistanceCurve, speed_at_froude
from garboard.hydro.resistance.planing import PlaningHull
from garboard.hydro.resistance.savitsky import Flaps, savitsky
from garboard.hydro.resistance.water import Water, friction_coefficient
from tests import lookalikes, outside
from tests.cases import Cases

CASES = Cases(Path(__file__).with_name("cases.json"))
FOOT, POUND_N, SLUG_FT3 = 0.3048, 4.4482216, 515.3788


def near(wanted, rel, absolute=0):
    return pytest.approx(wanted, rel=rel, abs=absolute)


def planing(mass_kg, beam_m, given, **more):
    return PlaningHull(
        mass_kg=mass_kg, chine_beam_m=beam_m, deadrise_deg=given["deadrise_deg"], **more
    )


def water(given):
    return Water(given["rho_kg_m3"], given["nu_m2_s"])


@CASES.each("savitsky_short")
def test_savitsky_short_form_from_a_boat_file(case):
    given, wanted = case["inputs"], case["recomputed"]
    data = {
        "water_density_kg_m3": given["rho_kg_m3"],
        "particulars": {k: given[k] for k in ("mass_kg", "chine_beam_m", "deadrise_deg")}
        | {"lcg_m": given["LCG_m"]},
        "resistance": {"spray_length_ratio": given["delta_lambda"]},
    }
    result = run_study(
        "resistance", Boat(data), method="savitsky-short", speeds=[given["speed_kn"]]
    )
    keys = {"R_N": "resistance_n", "PE_kW": "effective_power_kw", "lam": "wetted_length_ratio"}
    keys |= {"trim_deg": "trim_deg", "Sf_m2": "wetted_bottom_m2", "Cf": "friction_coefficient"}
    assert [result[key][0] for key in keys.values()] == near([wanted[key] for key in keys], 2e-4)


@pytest.mark.parametrize(
    ("velocity", "key"),
    [("flat-plate", "R_kN"), ("deadrise", "R_kN_bottom_velocity_with_deadrise")],
)
def test_savitsky_at_forty_speeds(velocity, key):
    given, wanted = (CASES["savitsky_curve_40_speeds"][part] for part in ("inputs", "recomputed"))
    hull = planing(
        given["volume_m3"] * given["rho_kg_m3"], given["beam_m"], given, lcg_m=given["LCG_m"]
    )
    curve = savitsky(
        hull, given["speed_kn"], short=True, water=water(given), bottom_velocity=velocity
    )
    assert curve.resistance_n / 1000 == near(wanted[key], 2e-4)
    assert curve["trim_deg"] == near(wanted["trim_deg"], 2e-4)


def test_savitsky_s_own_example():
    given, wanted = (CASES["savitsky_1964_long_form"][part] for part in ("inputs", "recomputed"))
    place = {
        "lcg_m": 29 * FOOT,
        "vcg_m": 2 * FOOT,
        "thrust_below_cg_m": 0.5 * FOOT,
        "thrust_angle_deg": 4,
    }
    hull, sea = (
        planing(60000 * POUND_N / G, 14 * FOOT, given, **place),
        Water(1.94 * SLUG_FT3, 1e-5 * FOOT**2),
    )
    curve = savitsky(hull, 67.5 * FOOT / KNOT, water=sea, friction_line="schoenherr")
    ours = [curve["trim_deg"][0], curve["wetted_length_ratio"][0], curve.resistance_n[0] / POUND_N]
    assert ours == near([wanted[key] for key in ("trim_deg", "lam", "R_lbf")], 0.005)


def long_form(given, mass_kg, lcg_m, speeds_m_s, **options):
    thrust = {"thrust_below_cg_m": given["f_m"], "thrust_angle_deg": given["epsilon_deg"]}
    hull = planing(mass_kg, given["beam_m"], given, lcg_m=lcg_m, vcg_m=given["VCG_m"], **thrust)
    options |= {"water": water(given), "roughness_allowance": given["delta_Cf"]}
    return hull, savitsky(hull, np.array(speeds_m_s) / KNOT, **options)


def test_larsson_and_eliasson():
    given, wanted = (CASES["long_form_20m_s"][part] for part in ("inputs", "recomputed"))
    _, curve = long_form(given, given["mass_kg"], given["LCG_m"], 20.6, bottom_velocity="boat")
    assert [curve["trim_deg"][0], curve.resistance_n[0]] == near(
        [wanted["trim_deg"], wanted["R_N"]], 0.003
    )


def test_flaps_porpoising_and_waves():
    given, wanted = (CASES["flap_porpoising_seaway"][part] for part in ("inputs", "recomputed"))
    hull, sea = (
        planing(given["weight_N"] / G, given["beam_m"], given, lcg_m=given["LCG_m"]),
        Water(1025.87),
    )
    trim, flaps = np.array([given["trim_deg"]]), Flaps(given["flap_chord_m"], 1, 5)
    curve = ResistanceCurve(np.array([given["speed_m_s"] / KNOT]), {}, {"trim_deg": trim})
    curve = additions.with_porpoising_limit(curve, hull, sea)
    curve = additions.with_waves(curve, hull, given["length_m"], given["H13_m"], sea)
    lift = flaps.lift_n(given["beam_m"], sea.pressure_pa(given["speed_m_s"]))
    ours = [
        lift,
        flaps.drag_n(lift, trim)[0],
        lift * (flaps.centre_m(given["beam_m"]) - hull.lcg_m),
    ]
    ours += [
        curve[k][0]
        for k in ("porpoising_trim_deg", "impact_cg_g", "impact_bow_g", "added_in_waves_n")
    ]
    assert ours == near([*list(wanted.values())[:6], wanted["R_AW_N"]], 0.002)


def test_mercier_savitsky():
    given, wanted = (
        CASES["mercier_savitsky_coefficients"][part] for part in ("inputs", "recomputed")
    )
    size = {
        "length_waterline_m": 18.659,
        "beam_m": 5.047,
        "draft_m": 1.09,
        "half_entrance_deg": 31.22,
    }
    hull = mercier.TransomHull(mass_kg=45359.237, transom_ratio=1, **size)
    ratios = mercier.reference_resistance_ratios(hull, given["volume_m3"])
    assert ratios == near(wanted["R_over_W_100000lb"], 1e-4)
    volume = 45359.237 / 1025
    curve = mercier.mercier_savitsky(
        hull, speed_at_froude(given["Fn_vol"], volume ** (1 / 3)), roughness_allowance=0
    )
    assert curve.resistance_n / (45359.237 * G) == near(
        mercier.reference_resistance_ratios(hull, volume), 1e-6
    )


def test_fridsma_s_models():
    given, wanted = (CASES["fridsma_1969"][part] for part in ("inputs", "recomputed"))
    rows = zip(
        given["C_delta"],
        given["LCG_percent_aft_of_bow"],
        given["speed_kn_per_sqrt_ft"],
        strict=True,
    )
    for index, (load, aft_pct, speed) in enumerate(rows):
        mass, lcg = load * 998.2 * 0.2286**3, 1.143 * (1 - aft_pct / 100)
        hull, curve = long_form(given, mass, lcg, speed * math.sqrt(1.143 / FOOT) * KNOT)
        sprayed = additions.with_spray(curve, hull, water(given))
        ours = [
            curve["trim_deg"][0],
            *(c.resistance_n[0] / hull.weight_n for c in (curve, sprayed)),
        ]
        assert ours == near([values[index] for values in wanted.values()], 0.005)


def test_the_generic_prismatic_hull():
    given, wanted = (CASES["gpph"][part] for part in ("inputs", "recomputed"))
    hull, bare = long_form(given, given["weight_N"] / G, given["LCG_m"], given["speed_m_s"])
    curve = additions.with_air(
        additions.with_spray(bare, hull, water(given)), given["frontal_area_m2"]
    )
    ours = [curve["trim_deg"], bare.resistance_n, curve["spray_length_ratio"], curve["spray_n"]]
    assert np.ravel([*ours, curve["air_n"], curve.resistance_n]) == near([*wanted.values()], 0.005)


@CASES.each("model_1600mm")
def test_through_the_hump(case):
    given, mass = case["inputs"], case["inputs"]["weight_N"] / G
    speeds = KNOT * speed_at_froude(given["Fn_vol"], (mass / given["rho_kg_m3"]) ** (1 / 3))
    hull, bare = long_form(given, mass, given["LCG_m"], speeds, friction_line="schoenherr")
    curve = additions.with_hump(bare, hull, water(given))
    ours = [
        bare.resistance_n / (mass * G),
        curve["hump_factor"],
        curve.resistance_n / (mass * G),
        curve["trim_deg"],
    ]
    assert np.ravel(ours) == near(np.ravel([*case["recomputed"].values()]), 0.005)


@CASES.each("royce_")
def test_royce_s_speed_table(case):
    given, wanted = case["inputs"], case["recomputed"]
    place = {
        "lcg_m": given["LCG_m"],
        "vcg_m": given["VCG_m"],
        "thrust_below_cg_m": given["VCG_m"] + given["h_m"],
    }
    hull = planing(given["mass_kg"], given["B_m"], given, **place)
    curve = royce.royce(hull, given["speed_kn"], water=water(given))
    beside = savitsky(hull, given["speed_kn"], water=water(given), friction_line="schoenherr")
    ours = [curve["trim_deg"], curve["transom_draft_m"] / given["B_m"], curve["chines_wet"]]
    ours += [curve.resistance_n / 1000, beside["trim_deg"], beside.resistance_n / 1000]
    keys = ("trim_deg", "Ta", "chines_wet", "RT_kN", "savitsky_trim_deg", "savitsky_RT_kN")
    assert np.ravel(ours) == near([float(wanted[key]) for key in keys], 0.005)


def test_royce_s_charts():
    wedge, cv = royce.Wedge(25), math.sqrt(27.571)

    def misses(draft, trim_deg):
        tan = math.tan(math.radians(trim_deg))
        return sum(wedge.lifts(draft, tan, cv)) - 0.026, wedge.moment(draft, tan, cv) - 0.029

    drafts = [brentq(lambda d, t=trim: misses(d, t)[0], 0.05, 0.5) for trim in (2, 2.5, 3)]
    assert drafts == near(CASES["chart_lift_pass1"]["recomputed"]["Ta"], 1e-4)
    wanted = CASES["chart_equilibrium"]["recomputed"]
    assert fsolve(lambda v: misses(*v), [0.16, 2.6]) == near(
        [wanted["Ta"], wanted["trim_deg"]], 1e-4
    )


def test_royce_s_hand_calculation():
    given, wanted = (CASES["friction_50kn"][part] for part in ("inputs", "recomputed"))
    place = {
        "lcg_m": 9.108 * FOOT,
        "vcg_m": 2.831 * FOOT,
        "thrust_below_cg_m": (2.831 - 0.236) * FOOT,
    }
    hull = planing(11446.2 * POUND_N / G, 8.022 * FOOT, given, **place)
    force = 0.5 * 1.94 * (84.39 * 8.022) ** 2 * POUND_N
    cf = friction_coefficient(wanted["Re"], "schoenherr")
    friction, trim = (cf + 0.0004) * force * 1.531 / hull.cos_deadrise, math.radians(2.688)
    ours = [friction / POUND_N, *royce.required_coefficients(hull, trim, friction, force)]
    assert ours == near([wanted[key] for key in ("Df_lb", "Cl", "Cm")], 0.002)
    level = royce.required_coefficients(replace(hull, vcg_m=0, thrust_below_cg_m=0), 0, 0, force)
    assert level == near(
        [CASES["coefficients_50kn"]["recomputed"][key] for key in ("Cl", "Cm")], 1e-4
    )
    total = (hull.weight_n * math.tan(trim) + friction / math.cos(trim)) / 1000
    assert total == near(CASES["resistance_50kn"]["recomputed"]["RT_kN"], 0.002)


L5 = delft.CanoeBody(
    length_m=5.467,
    beam_m=1.838,
    draft_m=0.364,
    volume_m3=1.421,
    waterplane_area_m2=6.776,
    cp=0.546,
    cm=0.72,
    lcb_m=2.856,
    lcf_m=2.848,
)
KEEL = delft.Keel(
    wetted_area_m2=2.436,
    mean_chord_m=1.6,
    thickness_ratio=0.15,
    volume_m3=0.03838,
    centre_depth_m=0.476,
    total_draft_m=1.122,
)
SEA, HULL_N, KEEL_N = Water(1025.9, 1.18831e-6), 1025.9 * G * 1.421, 1025.9 * G * 0.03838


def at_rows(table, froude):
    return np.interp(froude, *table)


def l5(froude, **more):
    return delft.delft(
        L5, speed_at_froude(froude, 5.467), edition=1998, keel=KEEL, water=SEA, **more
    )


DELFT = {
    "ratios_and_wetted_surface": lambda g: {"S_c_m2": L5.area_m2, "slenderness": L5.slenderness},
    "heeled_surface": lambda g: {
        "S_heeled_m2": [g["S_c_m2"] * delft.heeled_area_ratio(L5, h) for h in g["heel_deg"]]
    },
    "hull_friction": lambda g: {"R_fh_N": l5(g["Fn"])["hull_friction_n"]},
    "friction_arithmetic": lambda g: {
        "R_f_N": SEA.pressure_pa(np.array(g["V_m_s"])) * g["S_m2"] * friction_coefficient(g["Rn"])
    },
    "hull_residuary_1998": lambda g: {"R_rh_N": HULL_N * delft.hull_residuary(L5, 1998)[1]},
    "hull_residuary_2008": lambda g: {"R_rh_N": HULL_N * delft.hull_residuary(L5, 2008)[1]},
    "heel_residuary_20deg": lambda g: {
        f"dR_{h}_N": HULL_N * delft.hull_heel_residuary(L5, h)[1] for h in (10, 30)
    },
    "heel_residuary_arithmetic": lambda g: {
        "dR_20_N": HULL_N
        / (6 * math.radians(20) ** 1.7)
        * at_rows(
            delft.hull_heel_residuary(replace(L5, lcb_m=5.467 * (0.5 - 0.02661)), 20), g["Fn"]
        )
    },
    "keel_residuary": lambda g: {
        "R_rk_N": KEEL_N * at_rows(delft.keel_residuary(L5, KEEL), g["Fn"])
    },
    "keel_heel": lambda g: {"dR_rk_N": l5(g["Fn"], heel_deg=g["heel_deg"])["keel_heel_n"]},
    "keel_form_factor": lambda g: {"one_plus_k": KEEL.form_factor},
    "total_corrected": lambda g: {
        "R_total_upright_N": l5(g["Fn"]).resistance_n,
        "R_total_heel20_N": l5(g["Fn"], heel_deg=20).resistance_n,
    },
}


@CASES.each(*DELFT)
def test_delft(case):
    compute = next(each for start, each in DELFT.items() if case["id"].startswith(start))
    for key, ours in compute(case["inputs"]).items():
        assert ours == near(
            case["recomputed"][key], case["tolerance"]["rel"], case["tolerance"]["abs"]
        )


@CASES.each("wigley_")
def test_michell_on_the_wigley_formula(case):
    x, z = np.linspace(-0.5, 0.5, 161), np.linspace(-0.0625, 0, 41)
    hull = michell.ThinHull(
        x, z, 0.05 * np.outer(1 - 4 * x**2, 1 - ((z[1:] + z[:-1]) / 0.125) ** 2)
    )
    speed, wanted = case["inputs"]["Fn"] * math.sqrt(G), case["recomputed"]
    alone = michell.wave_resistance([hull], speed)[0]
    assert 1000 * alone / (512.5 * speed**2 * wanted["S_over_L2"]) == near(
        wanted["Cw_times_1000"], 0.005
    )
    pairs = ([hull, replace(hull, y_m=s)] for s in case["inputs"]["spacing_over_L"])
    assert [michell.wave_resistance(pair, speed)[0] / (2 * alone) for pair in pairs] == near(
        wanted["tau"], 0.005
    )


def test_michell_on_the_look_alike_catamaran():
    given, wanted = (CASES["lookalike_power"][part] for part in ("inputs", "recomputed"))
    hulls = michell.thin_hulls(ImmersedBody(lookalikes.catamaran(), 0, 0.6))
    size = {"length_m": given["LWL_m"], "wetted_area_m2": given["wetted_m2"]}
    curve = michell.michell(
        hulls, given["speed_kn"], form_factor=given["form_factor_molland"], **size
    )
    assert curve["wave_resistance_n"] / 1000 == near(wanted["Rw_kN"], 0.02)
    assert curve.effective_power_kw == near(wanted["PE_molland_kW"], 0.02)


def test_michell_on_the_wigley_file(cli_json):
    speed = 0.35 * math.sqrt(G * 2.5)
    words = "--method", "michell", "--draft", 0.15625, "--speeds", speed / KNOT
    (force,) = cli_json("resistance", outside.shared_hull("wigley.igs"), *words)[
        "wave_resistance_n"
    ]
    assert 1000 * force / (512.5 * speed**2 * 0.14879 * 2.5**2) == near(1.2486, 0.02)


def test_propulsion():
    drive = propulsion.Drive(0.72, 0.97)
    assert drive.brake_power_kw(3624 * 0.73549875, 60) == near(
        CASES["power_first_estimate"]["recomputed"]["PB_kW"], 1e-4
    )
    given, wanted = (CASES["power_final"][part] for part in ("inputs", "recomputed"))
    speeds, power = given["speed_kn"][::-1], drive.brake_power_kw(given["PE_kW"][::-1], 60)
    assert power[1] == near(wanted["PB_total_60kn_kW"], 1e-4)
    top = propulsion.top_speed_kn(lambda at: np.interp(at, speeds, power), 2 * 1939, speeds)
    assert top == near(wanted["top_speed_kn"], 1e-4)
    fuel = propulsion.fuel_for_range_kg(1802, 30, 450, 205)
    assert fuel == near(1000 * CASES["fuel_for_range"]["recomputed"]["fuel_with_reserve_t"], 1e-4)
