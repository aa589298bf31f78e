"""The default method: its error against the tanks, its blend, its band, and what it lets pass."""

from typing import get_args

import numpy as np
import pytest
from pytest import approx

from garboard import Boat, run_study
from garboard.boat.resistance import methods_of
from garboard.hydro.resistance.catalogue import METHODS
from garboard.hydro.resistance.curve import speed_at_froude
from garboard.hydro.resistance.spec import Method
from tests import shapes
from tests.hydro.resistance import hulls, tanks

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
# A 22 m round-bilge motor yacht.
YACHT = {"length_waterline_m": 22.4, "beam_waterline_m": 3.49, "draft_m": 0.94, "mass_kg": 39500}
YACHT |= {"cp": 0.653, "cwp": 0.82, "lcb_m": 10.2, "transom_area_m2": 0.59}
YACHT |= {"half_entrance_deg": 14}


def two_southampton_runs():
    return list(tanks.southampton_runs("southampton_4a", ["alone", "spacing_0.2"]))


@pytest.mark.parametrize(
    ("runs", "froude", "mean_pct", "worst_pct"),
    [
        (two_southampton_runs, (0.4, 1), 5, 15),
        (tanks.npl, (0, 2), 7, 17),
        (tanks.dtmb_5415, (0, 1), 4, 7),
        (tanks.delft, (0.2, 0.6), 2.95, 11),
    ],
)
def test_the_default_against_the_tanks(runs, froude, mean_pct, worst_pct):
    runs = runs()
    errors, _ = tanks.errors_pct(runs, None, froude)
    assert np.abs(errors).mean() < mean_pct and np.abs(errors).max() < worst_pct
    for methods, speeds, measured, fn in runs:
        low, high = methods.curve(None, speeds).band_n
        assert ((low < measured) & (measured < high))[(fn > 0.19) & (fn < froude[1])].all()


def test_every_method_in_the_boat_file_has_an_entry():
    assert set(get_args(Method)) == set(METHODS)


def random_hull(seed):
    random = np.random.default_rng(seed)
    length = random.uniform(6, 24)
    beam, cp = length / random.uniform(3, 9), random.uniform(0.55, 0.78)
    draft = beam / random.uniform(2, 5)
    section = beam * draft * random.uniform(0.58, 0.9)
    typed = {"length_waterline_m": length, "beam_waterline_m": beam, "draft_m": draft, "cp": cp}
    typed |= {"mass_kg": 1025 * cp * length * section, "cwp": cp + 0.13, "lcf_m": 0.43 * length}
    typed |= {"lcg_m": random.uniform(0.42, 0.49) * length, "half_entrance_deg": 95 * beam / length}
    typed["transom_area_m2"] = section * random.choice([0, 0.1, 0.4, 0.8])
    return typed | ({"chine_beam_m": 0.95 * beam, "deadrise_deg": 16} if seed % 2 else {})


@pytest.mark.parametrize("seed", range(40))
def test_the_default_has_an_answer_at_every_speed_and_no_step(seed):
    typed = random_hull(seed)
    methods = methods_of(Boat({"particulars": typed}))
    speeds = speed_at_froude(np.geomspace(0.1, 1.3, 1300), typed["length_waterline_m"])
    curve = methods.curve(None, speeds)
    low, high = curve.band_n
    assert ((low > 0) & (low < curve.resistance_n) & (curve.resistance_n < high)).all()
    # The speeds are 0.2 % apart, and no hull's resistance grows faster than their tenth power.
    assert np.abs(np.diff(np.log(curve.resistance_n))).max() < 0.02
    # A speed's answer does not depend on which others are asked for.
    assert methods.curve(None, speeds[700]).resistance_n[0] == approx(curve.resistance_n[700])


def test_away_from_a_blend_the_default_is_the_named_method():
    boat = Boat({"particulars": YACHT})
    found = run_study("resistance", boat, speeds=[7, 10.8, 16])
    assert found["methods"] == ["holtrop-1984", "holtrop-1984", "mercier-savitsky"]
    assert [bool(part) for part in found["blend_n"]] == [False, True, False]
    for index in (0, 2):
        named = run_study("resistance", boat, method=found["methods"][index], speeds=[7, 10.8, 16])
        assert named["resistance_n"][index] == approx(found["resistance_n"][index])


def test_a_sound_motor_yacht_passes_with_no_warning_and_carries_the_band():
    drive = {"shafts": 2, "installed_kw": 170, "efficiency": 0.55, "sfc_g_kwh": 210}
    drive |= {"fuel_kg": 3000, "range_nmi": 500}
    boat = Boat({"speed_kn": 14, "particulars": YACHT, "powering": drive})
    found, hull = run_study("powering", boat), run_study("resistance", boat)
    assert not found.warnings and not hull.warnings
    assert [check.status for check in found.checks] == ["pass", "pass"]
    assert found["top_speed_low_kn"] < found["top_speed_kn"] < found["top_speed_high_kn"]
    # Mercier and Savitsky's regression read from 26 % under the tanks to 9 % over.
    ranges = found["range_low_nmi"], found["range_high_nmi"]
    assert ranges == approx((0.74 * found["range_nmi"], 1.09 * found["range_nmi"]))
    slowest = run_study("resistance", boat, speeds=[found["top_speed_low_kn"]])
    power_kw = slowest["resistance_high_n"][0] * found["top_speed_low_kn"] * 1.852 / 3600
    assert power_kw / (0.55 * 0.97) == approx(340, rel=1e-4)
    assert any("roughness_allowance" in line for line in found.assumptions)


def test_no_check_passes_out_of_range():
    drive = {"installed_kw": 9000, "efficiency": 0.55, "sfc_g_kwh": 210}
    drive |= {"fuel_kg": 9000, "range_nmi": 10}
    found = run_study("powering", Boat({"speed_kn": 30, "particulars": YACHT, "powering": drive}))
    assert [check.status for check in found.checks] == ["not_assessed"] * 2
    assert all("Fn above 0.8" in check.note for check in found.checks)


def test_no_range_passes_at_a_speed_that_is_not_reached():
    drive = {"installed_kw": 100, "efficiency": 0.55, "sfc_g_kwh": 210}
    drive |= {"fuel_kg": 9000, "range_nmi": 10}
    found = run_study("powering", Boat({"speed_kn": 14, "particulars": YACHT, "powering": drive}))
    assert [check.status for check in found.checks] == ["fail", "not_assessed"]


def test_a_fast_sailing_boat_s_curve_reaches_its_design_speed():
    tables = {"craft": "sail", "speed_kn": 15, "particulars": {"draft_m": 0.45}}
    found = run_study("resistance", Boat(tables, hull=shapes.hull(hulls.keelboat())))
    assert found["speed_kn"][-1] >= 15 and (np.diff(found["resistance_n"]) > 0).all()
    assert "Fn above 0.75" in found["flags"][-1]


def test_a_full_catamaran_is_not_taken_as_thin():
    boat = Boat({"particulars": {"draft_m": 0.6}}, hull=shapes.hull(hulls.catamaran()))
    found, thin = (run_study("resistance", boat, method=m, speeds=[8]) for m in (None, "michell"))
    assert found["methods"] == ["holtrop-1984"] and found["interference_n"][0] > 0
    assert "Cb above 0.55" in thin["flags"][0]


def test_every_delft_hull_is_within_the_series_own_limits_on_form():
    for methods, *_ in tanks.delft():
        assert methods.curve(None, [2.5]).in_range[0]
    # The parent measures a Cm of 0.638 from its drawing, loaded as a 10 m yacht.
    parent = dict(tanks.CASES["sysser_1"]["inputs"])
    del parent["water"], parent["speed_m_s"]
    for cm, in_range in ((0.638, True), (0.62, False)):
        methods = tanks.methods_for(craft="sail", particulars=parent | {"cm": cm})
        assert methods.curve(None, [2.5]).in_range[0] == in_range


def test_the_other_methods_are_given_only_where_they_apply():
    methods, speeds = methods_of(Boat({"particulars": YACHT})), np.array([7.0, 14, 19])
    others = methods.others_in_range(speeds, methods.choose(speeds)[0])
    assert list(others) == ["holtrop-1984"]
    assert list(np.isnan(others["holtrop-1984"])) == [True, True, False]
