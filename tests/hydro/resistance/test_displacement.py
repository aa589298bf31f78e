"""Holtrop, van Oortmerssen and Southampton: each worked example, through the boat file."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from garboard import Boat, GarboardError, run_study
from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.hydro.particulars import find_particulars
from tests import shapes
from tests.hydro.resistance import hulls

EXAMPLES = {
    case["id"]: case
    for case in json.loads((Path(__file__).parent / "examples.json").read_text(encoding="utf-8"))
}
KEYS = {"L": "length_waterline_m", "B": "beam_waterline_m", "T": "draft_m", "vol": "volume_m3"}
KEYS |= {"cm": "cm", "cwp": "cwp", "AT": "transom_area_m2", "iE": "half_entrance_deg"}
KEYS |= {"ABT": "bulb_area_m2", "hB": "bulb_height_m", "TF": "forward_draft_m"}
KEYS |= {"S": "wetted_area_m2"}
OPTIONS = {"cstern": "stern_shape", "Sapp": "appendage_area_m2", "k2": "appendage_factor"}


def boat_of(name, **changes):
    given = EXAMPLES[name]["inputs"]
    typed = {key: given[symbol] for symbol, key in KEYS.items() if symbol in given}
    typed |= {"lcb_m": given["L"] * (0.5 + given["lcb"] / 100), "mass_kg": 1025 * given["vol"]}
    options = {key: given[symbol] for symbol, key in OPTIONS.items() if symbol in given}
    tables = {"particulars": typed | changes, "resistance": options}
    return Boat({"water_viscosity_m2_s": given["nu"], **tables})


def knots(froude, length_m):
    return np.array(froude) * math.sqrt(GRAVITY_M_S2 * length_m) / KNOT_M_S


def test_holtrop_1982_against_its_printed_example():
    printed = EXAMPLES["holtrop_1982"]["printed"]
    found = run_study("resistance", boat_of("holtrop_1982"), method="holtrop-1982", speeds=[25])
    parts = {"R": "resistance", "RF": "friction", "RW": "wave_resistance", "RA": "correlation"}
    for symbol, key in (parts | {"RAPP": "appendage_friction"}).items():
        assert found[f"{key}_n"][0] / 1000 == approx(printed[f"{symbol}_kN"], rel=0.001)
    assert found["bulb_n"][0] == approx(49, abs=0.5)
    assert found["form_factor"][0] == approx(printed["k1"], abs=5e-4)
    assert found["in_range"].all()


def test_holtrop_1984_against_its_printed_example():
    case = EXAMPLES["holtrop_1984"]
    speeds = case["inputs"]["speed_kn"]
    found = run_study("resistance", boat_of("holtrop_1984"), method="holtrop-1984", speeds=speeds)
    for symbol, key in {"R": "resistance", "RW": "wave_resistance", "RTR": "transom"}.items():
        assert found[f"{key}_n"] / 1000 == approx(case["printed"][f"{symbol}_kN"], abs=0.7)


def test_holtrop_flags_the_line_across_the_hump():
    speeds = knots([0.39, 0.47, 0.56], 50)
    found = run_study("resistance", boat_of("holtrop_1984"), method="holtrop-1984", speeds=speeds)
    assert list(found["in_range"]) == [True, False, True]


def test_oortmerssen_is_the_default_for_a_tug():
    case = EXAMPLES["oortmerssen_tug"]
    speeds = knots(case["inputs"]["Fn"], 29)
    found = run_study("resistance", boat_of("oortmerssen_tug"), speeds=speeds)
    assert set(found["methods"]) == {"oortmerssen"} and found["in_range"].all()
    assert found["resistance_n"] / 1000 == approx(case["recomputed"]["R_kN"], rel=0.001)


def test_a_negative_residuary_resistance_is_no_answer():
    fine = boat_of("oortmerssen_tug", half_entrance_deg=80, beam_waterline_m=4.8, draft_m=5.2)
    found = run_study("resistance", fine, method="oortmerssen", speeds=np.arange(4, 16))
    negative = np.array(["negative residuary resistance" in flags for flags in found["flags"]])
    assert negative.any() and np.isnan(found["resistance_n"][negative]).all()
    assert (found["residuary_n"][~negative] >= 0).all()


def test_southampton_s_catamaran():
    wanted, volume = EXAMPLES["southampton_15m_catamaran"]["recomputed"], 2 * (15 / 8) ** 3
    typed = {"length_waterline_m": 15, "demihull_beam_m": 1.48, "draft_m": 0.74, "cp": 0.69}
    typed |= {"hull_spacing_m": 4.5, "mass_kg": 1025 * volume, "wetted_area_m2": 54, "lcb_m": 6.5}
    boat = Boat({"water_viscosity_m2_s": 1.18831e-6, "particulars": typed})
    found = run_study("resistance", boat, speeds=knots([0.5], 15))
    force = 0.5 * 1025 * 0.25 * GRAVITY_M_S2 * 15 * 54
    assert (found["methods"], found["flags"]) == (["southampton"], [[]])
    assert found["resistance_n"][0] / force == approx(wanted["CT"], rel=0.001)
    assert found["interference_factor"][0] == approx(wanted["tau"], rel=0.001)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"beam_waterline_m": 26, "cm": 0.5}, "L/B above 2"),
        ({"cwp": None}, "cwp is not known"),
        ({"cm": None}, "cp is not known"),
        ({"volume_m3": 9000}, "does not fit"),
        ({"lcb_m": 60}, "lcb_m"),
        ({"bulb_area_m2": 2}, "bulb_height_m"),
    ],
)
def test_an_impossible_or_missing_input_names_its_key(changes, message):
    with pytest.raises(GarboardError, match=message):
        boat = boat_of("holtrop_1984", **changes)
        run_study("resistance", boat, method="holtrop-1984", speeds=[12])


def test_a_bulb_is_measured_and_does_not_deepen_the_draught():
    bulb = shapes.box((4.2, 5.4), (-0.15, 0.15), (-0.1, 0.3))
    hull = shapes.hull(hulls.union(hulls.wigley(), bulb))
    hull_only = shapes.hull(hulls.wigley())
    found = find_particulars(None, hull, None, 1025, level_draft_m=0.725)
    assert found["midship_draft_m"] == approx(0.625, rel=0.002)
    assert found["bulb_area_m2"] == approx(0.3 * 0.4, rel=0.01)
    assert found["forward_draft_m"] - found["bulb_height_m"] == approx(0.525, rel=0.01)
    bare = find_particulars(None, hull_only, None, 1025, level_draft_m=0.625)
    assert bare.get("bulb_area_m2") is None
