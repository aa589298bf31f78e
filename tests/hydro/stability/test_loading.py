import math

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from garboard import Boat, GarboardError, run_study
from garboard.errors import collect_warnings
from garboard.hydro.weight_sheet import read_items
from tests.hydro.stability.test_curves import BOX, boat

TANK = {"name": "t", "x_m": [4, 6], "y_m": [-1, 1], "z_m": [0, 1], "liquid": "water", "fill": 0.5}
SHEET = (
    "Weights\nItem;Qty;Mass (kg);LCG (m);TCG (m);VCG (m);Tag\n"
    "hull;;1000,5;5;;0,5;\ncrew;2;75;3;0,2;1,5;Crew\nTotal;;1150,5;;;;\n"
)


@pytest.mark.parametrize("how", ["shift", "moment", "greatest moment"])
def test_free_surface_costs_the_same_gm_either_way(how):
    made = boat(mass_kg=10300, tanks=[TANK], free_surface=how)
    solid_gm = 2.075 - (10300 * 0.8 + 2000 * 0.25) / 12300
    assert made.floating().gmt_m == pytest.approx(solid_gm - 1000 * 2 * 8 / 12 / 12300)


def test_the_true_shift_follows_the_wall_sided_formula():
    shift, moment = (
        boat(mass_kg=10300, tanks=[TANK], free_surface=how) for how in ("shift", "moment")
    )
    heel, rise = math.radians(12), 1000 * 2 * 8 / 12 / 12300
    more = moment.gz(None, [12]).gz_m[0] - shift.gz(None, [12]).gz_m[0]
    assert more == pytest.approx(rise / 2 * math.tan(heel) ** 2 * math.sin(heel), rel=1e-4)


def test_a_point_load_sags_a_box_by_wl_over_8_and_an_even_one_not_at_all():
    result = run_study("loading", boat())
    assert result["greatest_moment_nm"] == pytest.approx(-12300 * 9.80665 * 10 / 8)
    assert abs(result["greatest_shear_n"]) == pytest.approx(12300 * 9.80665 / 2)
    even = boat().changed({"conditions.loaded.items.0.x_m": [0, 10]})
    assert run_study("loading", even)["greatest_moment_nm"] == pytest.approx(0, abs=0.1)


def test_shear_and_moment_close_on_a_trimmed_and_heeled_boat():
    from garboard.hydro.strength import still_water_loads

    made = boat(at_m=(3.9, 0.1, 0.8), tanks=[TANK]).changed({"conditions.0.items.0.x_m": [1, 10]})
    loads = still_water_loads(made.flotation(), made.floating())
    assert np.abs(loads.moment_nm).max() > 1e4
    assert (loads.shear_n[-1], loads.moment_nm[-1]) == pytest.approx((0, 0), abs=0.5)


def test_items_come_from_a_sheet_and_tanks_follow_the_conditions(tmp_path):
    (tmp_path / "items.csv").write_text(SHEET, encoding="utf-16")
    trial = {"name": "trial", "base": "light", "tanks": {"t": 0.25}}
    data = {"masses": {"file": "items.csv"}, "tanks": [TANK], "conditions": [trial]}
    conditions = Boat(data, tmp_path / "boat.toml", BOX).conditions
    assert [load.mass_kg for load in conditions.values()] == pytest.approx(
        [1000.5, 1150.5, 1450.5, 3150.5, 2000.5]
    )
    assert conditions["maximum"].cog_m[1] == pytest.approx(150 * 0.2 / 3150.5)


def test_a_column_in_another_unit_is_never_taken_for_zero(tmp_path):
    (path := tmp_path / "items.csv").write_text("name,mass_kg,x_m,y_mm,z_m\na,1,2,300,4\n")
    assert read_items(path)[0].at_m == (2, 0.3, 4)


@settings(
    derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(st.integers(0, len(SHEET)), st.text(';,\n-0159ex "', max_size=6))
def test_any_sheet_gives_items_or_a_named_error(tmp_path, at, junk):
    (path := tmp_path / "items.csv").write_text(SHEET[:at] + junk + SHEET[at:])
    try:
        with collect_warnings():
            items = read_items(path)
    except GarboardError as error:
        assert "items.csv" in str(error)
    else:
        assert all(math.isfinite(item.mass_kg + sum(item.at_m)) for item in items)


def test_a_liquid_typed_as_an_item_is_said_to_have_no_free_surface():
    made = boat().changed({"conditions.0.items.0.tag": "fuel"})
    result = run_study("loading", made)
    assert 'No free surface is counted for "boat"' in result.notes[0]
    assert result["moment_at_x_m"] == pytest.approx(5)
    assert min(result["still_water"]["loaded"]["moment_nm"]) == result["greatest_moment_nm"]
