"""What powering makes of hurried input: other units, a missing form, and engines far off."""

import pytest
from pytest import approx

from garboard import Boat, GarboardError, run_study

RUNABOUT = {"mass_kg": 2200, "chine_beam_m": 2.1, "deadrise_deg": 19, "lcg_m": 2.3, "vcg_m": 0.7}
# Beamier than any displacement method's data, so every speed is out of range.
LAUNCH = {"length_waterline_m": 8, "beam_waterline_m": 2.5, "draft_m": 0.55, "mass_kg": 4200}
LAUNCH |= {"cp": 0.6, "cwp": 0.76, "lcb_m": 3.8}
ENGINE = {"installed_kw": 22, "rated_rpm": 3000}


def powered(particulars, speed_kn, method=None, **powering):
    tables = {"speed_kn": speed_kn, "particulars": particulars, "powering": powering}
    return run_study("powering", Boat(tables | {"resistance": {"method": method}}))


@pytest.mark.parametrize(
    "typed",
    [{"sfc_g_kwh": 0.25}, {"engines": [{"name": "a", "power_kw": 20, "sfc_g_kwh": 0.38}]}],
)
def test_a_consumption_in_another_unit_is_refused(typed):
    with pytest.raises(GarboardError, match=r"sfc_g_kwh.*kg/kWh by 1000"):
        powered(LAUNCH, 6, **typed)


@pytest.mark.parametrize("method", [None, "savitsky-short", "royce"])
@pytest.mark.parametrize(("lcg_m", "installed_kw"), [(1.0, 67), (1.3, 16), (2.3, 4)])
def test_a_planing_method_gives_no_top_speed_below_planing(method, lcg_m, installed_kw):
    result = powered(RUNABOUT | {"lcg_m": lcg_m}, 25, method, installed_kw=installed_kw)
    top = result["top_speed_kn"]
    assert top is None or top > 5.29  # Cv 0.6
    assert top or any("too far aft" in warning for warning in result.warnings)
    assert (top or 0) > 25 or "pass" not in [check.status for check in result.checks]


def test_a_planing_method_gives_no_verdict_below_planing_and_the_cure_works():
    result = powered(RUNABOUT, 5, installed_kw=4)
    assert result["top_speed_kn"] is None and result.checks[0].status == "not_assessed"
    assert "beam_waterline_m" in result.checks[0].advice
    form = {"length_waterline_m": 5.8, "beam_waterline_m": 2.1, "draft_m": 0.42, "cp": 0.72}
    form |= {"cwp": 0.8, "transom_area_m2": 0.45}
    assert 4 < powered(RUNABOUT | form, 5, installed_kw=4)["top_speed_kn"] < 7


def test_out_of_range_an_ample_engine_and_tank_are_not_called_too_small():
    result = powered(LAUNCH, 6, **ENGINE, sfc_g_kwh=250, fuel_kg=100, range_nmi=150)
    assert [(check.status, check.advice) for check in result.checks] == [("not_assessed", "")] * 2
    assert result.summary.endswith("kn), outside the method's range.")
    short = powered(LAUNCH, 6, **ENGINE, sfc_g_kwh=250, fuel_kg=10, range_nmi=150).checks[1]
    assert short.status == "fail" and short.advice.startswith("Carry 24 kg")


def test_no_top_speed_comes_with_its_cause():
    assert any("to spare" in each for each in powered(LAUNCH, 6, installed_kw=900).warnings)


def test_a_pitch_may_be_typed_as_a_length():
    typed = {"diameter_in": 17, "pitch_in": 12, "gear_ratio": 2.5}
    found = powered(LAUNCH, 6, **ENGINE, propeller=typed)["propeller"]
    assert found["pitch_ratio"] == approx(12 / 17) and "pitch_ratio" not in found["chosen"]
    with pytest.raises(GarboardError, match="needs diameter_m"):
        powered(LAUNCH, 6, **ENGINE, propeller={"pitch_in": 12})


@pytest.mark.parametrize("pitch", [{"pitch_ratio": 1.3}, {}])
def test_a_chosen_blade_area_is_enough_though_the_engine_cannot_be_matched(pitch):
    typed = {"diameter_m": 0.43, "gear_ratio": 1, "blades": 3} | pitch
    _, keller, burrill = powered(LAUNCH, 6, **ENGINE, propeller=typed).checks[:3]
    assert (keller.status, burrill.status) == ("pass", "pass")


def test_one_hull_s_beam_typed_as_a_catamaran_s_is_explained():
    with pytest.raises(GarboardError, match=r"across both hulls.*demihull_beam_m"):
        powered(LAUNCH | {"beam_waterline_m": 1.1, "hull_spacing_m": 4}, 8)
