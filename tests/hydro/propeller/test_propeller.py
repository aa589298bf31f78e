"""The propeller against worked examples and momentum theory, and what its checks let pass."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from garboard import Boat, GarboardError, run_study
from garboard.core.units import KNOT_M_S
from garboard.hydro.propeller import cavitation
from garboard.hydro.propeller.matching import Installation
from garboard.hydro.propeller.open_water import GAWN, WAGENINGEN, Propeller
from garboard.hydro.propeller.selection import choose_propeller
from garboard.hydro.resistance.under_power import Hump
from tests.hydro.resistance.test_default import YACHT

EXAMPLES = {
    case["id"]: case
    for case in json.loads((Path(__file__).parent / "examples.json").read_text(encoding="utf-8"))
}
GIVEN = {"blades": 4, "diameter_m": 0.66, "gear_ratio": 2.5, "wake": 0.2, "shaft_depth_m": 0.8}
GIVEN |= {"thrust_deduction": 0.15}
PLANING = {"mass_kg": 6000, "chine_beam_m": 2.6, "deadrise_deg": 18, "lcg_m": 3.2, "vcg_m": 0.8}


def powered(propeller, speed_kn=9, particulars=YACHT, **more):
    table = {"installed_kw": 110, "rated_rpm": 2400, "propeller": propeller, **more}
    boat = Boat({"speed_kn": speed_kn, "particulars": particulars, "powering": table})
    return run_study("powering", boat)


def statuses(result):
    return [check.status for check in result.checks]


def test_both_series_against_their_recomputed_points():
    given, wanted = (EXAMPLES["open_water"][part] for part in ("inputs", "recomputed"))
    for series, prefix, points in (
        (WAGENINGEN, "", given["b_series_J_PD_area_Z"]),
        (GAWN, "gawn_", [[*point, 3] for point in given["three_blade_J_PD_area"]]),
    ):
        for index, (j, pitch, area, blades) in enumerate(points):
            propeller = Propeller(series, blades, 1.0, pitch, area)
            assert propeller.kt(j)[0] == approx(wanted[f"{prefix}KT"][index], rel=1e-4)
            assert propeller.kq(j)[0] == approx(wanted[f"{prefix}KQ"][index], rel=1e-4)


def test_holtrop_s_printed_propeller():
    case = EXAMPLES["holtrop_1982_propeller"]
    printed, solved = case["printed"], case["recomputed"]
    propeller = Propeller(WAGENINGEN, 4, 8.0, solved["pitch_ratio"], printed["area_ratio"])
    assert propeller.kq(solved["J"])[0] == approx(printed["KQ"], rel=0.002)
    area = cavitation.keller_area_ratio(propeller, 1000 * printed["thrust_kN"], 5.8, 0.2, 1025)
    assert area == approx(printed["area_ratio"], rel=0.001)


def test_burrill_s_printed_example():
    propeller = Propeller(WAGENINGEN, 4, 4.0, 0.7, 0.55)
    area = cavitation.burrill_area_ratio(propeller, 250_000, 2, 5.144, 3, "merchant", 1025)
    assert area == approx(EXAMPLES["burrill"]["printed"]["area_ratio"], rel=0.003)


@pytest.mark.parametrize("series", [WAGENINGEN, GAWN])
def test_every_propeller_has_a_working_point_below_the_ideal_efficiency(series):
    random = np.random.default_rng(0)
    for blades in range(series.blades[0], series.blades[1] + 1):
        pitch, area = (random.uniform(*s, 3000) for s in (series.pitch_ratio, series.area_ratio))
        propeller, loading = (
            Propeller(series, blades, 1.0, pitch, area),
            random.lognormal(0, 2, 3000),
        )
        j = propeller.advance_ratio_for_thrust(loading)
        assert propeller.kt(j) == approx(loading * j**2, rel=1e-6)
        ideal = 2 / (1 + np.sqrt(1 + 8 * loading / np.pi))
        efficiency = propeller.efficiency(j)
        assert ((efficiency > 0) & (efficiency < ideal)).all()


def test_the_match_to_an_engine():
    wanted = EXAMPLES["engine_match"]["recomputed"]
    result = powered(GIVEN | {"area_ratio": 0.55})
    found, (_, keller, burrill) = result["propeller"], result.checks
    assert found["full_throttle_thrust_n"] == approx(wanted["thrust_N"], rel=0.001)
    assert found["bollard_thrust_n"] == approx(wanted["bollard_thrust_N"], rel=0.001)
    for key in ("pitch_ratio", "bollard_engine_rpm"):
        assert found[key] == approx(wanted[key], rel=0.001)
    assert keller.required == approx(wanted["keller_area_ratio"], rel=0.001)
    assert burrill.required == approx(wanted["burrill_area_ratio"], rel=0.001)
    assert (keller.status, burrill.status, found["chosen"]) == ("fail", "fail", ["pitch_ratio"])


def test_the_power_follows_from_the_efficiencies():
    result = powered(GIVEN, margin=0.1)
    found = result["propeller"]
    overall = found["open_water_efficiency"] * 0.85 / 0.8 * 0.97
    assert result["brake_power_kw"] == approx(1.1 * result["effective_power_kw"] / overall)
    assert found["advance_ratio"] == approx(0.8 * 9 * KNOT_M_S * 60 / found["shaft_rpm"] / 0.66)
    assert statuses(result) == ["pass"] * 3 and not result.warnings


@pytest.mark.parametrize("left_out", ["gear_ratio", "diameter_m", "blades"])
def test_freeing_a_figure_costs_no_thrust_and_the_choice_checks_alike(left_out):
    fixed = powered(GIVEN)["propeller"]
    free = powered({key: value for key, value in GIVEN.items() if key != left_out})
    chosen = free["propeller"]
    assert chosen["full_throttle_thrust_n"] > 0.995 * fixed["full_throttle_thrust_n"]
    assert chosen["full_throttle_engine_rpm"] == approx(2400, rel=0.003)
    checked = powered(GIVEN | {key: chosen[key] for key in chosen["chosen"]})
    assert checked["top_speed_kn"] == approx(free["top_speed_kn"])
    assert statuses(checked) == ["pass"] * 3


@pytest.mark.parametrize(
    ("pitch", "gear", "cure"), [(1.4, 1.2, "less pitch"), (0.5, 4, "more pitch")]
)
def test_a_wrong_pitch_fails_though_the_engine_is_large_enough(pitch, gear, cure):
    result = powered(GIVEN | {"pitch_ratio": pitch, "area_ratio": 0.9, "gear_ratio": gear}, 9.5)
    assert result["brake_power_kw"] < 110 and result["top_speed_kn"] < 9.5
    assert result.checks[0].status == "fail" and cure in result.checks[0].advice


def test_torque_stops_a_planing_boat_at_its_hump():
    tables = {"particulars": PLANING | {"lcg_m": 2.1}, "installed_kw": 230, "rated_rpm": 3600}
    result = powered({"wake": 0.03, "thrust_deduction": 0.05}, 28, **tables)
    alike = result["effective_power_kw"] / result["brake_power_kw"] / 0.97
    flat = powered(None, 28, efficiency=alike, **tables)
    assert result["propeller"]["series"] == "gawn"
    assert result["brake_power_kw"] < 230 and flat["top_speed_kn"] > 28
    assert result["top_speed_kn"] is None  # it stops before it planes, where Savitsky is no guide
    assert statuses(result)[:2] == ["not_assessed", "fail"] and "hump" in result.checks[1].name


def test_the_choice_gives_up_speed_to_get_over_a_hump():
    fitted = Installation(rated_kw=230, rated_rpm=3600, wake=0, thrust_deduction=0.05)
    fastest = choose_propeller(fitted, GAWN, 30, max_diameter_m=0.7)
    hump = Hump(14, 1.01 * fastest.net_thrust_n(14)[0])
    climber = choose_propeller(fitted, GAWN, 30, max_diameter_m=0.7, hump=hump)
    assert climber.net_thrust_n(14) > hump.resistance_n
    assert climber.net_thrust_n(30) < fastest.net_thrust_n(30)


def test_no_pass_where_the_thrust_breaks_down():
    small = {"diameter_m": 0.4, "pitch_ratio": 0.8, "area_ratio": 0.3, "gear_ratio": 1}
    result = powered(GIVEN | small, installed_kw=400)
    assert statuses(result) == ["not_assessed", "fail", "fail"]


def test_the_smallest_engine_that_reaches_the_speed_is_chosen():
    engines = [{"name": f"{power}", "power_kw": power} for power in (200, 10, 40, 70)]
    result = powered(GIVEN, installed_kw=None, engines=engines)
    assert 40 < result["brake_power_kw"] < 70 and result["engine"] == "70"


@pytest.mark.parametrize(
    ("propeller", "more", "message"),
    [
        ({}, {"rated_rpm": None}, "powering.rated_rpm"),
        ({}, {"installed_kw": None}, "powering.installed_kw"),
        ({}, {"drive": "jet"}, "has no propeller"),
        ({"pitch_ratio": 1.9}, {}, "pitch_ratio: 1.9 is outside"),
        ({"series": "gawn", "blades": 4}, {}, "blades: 4 is outside"),
        ({"diameter_m": 1, "shaft_depth_m": 0.3}, {}, "breaks the surface"),
        ({"wake": 1}, {}, "wake"),
    ],
)
def test_a_missing_or_impossible_input_names_its_key(propeller, more, message):
    with pytest.raises(GarboardError, match=message):
        powered(propeller, **more)
