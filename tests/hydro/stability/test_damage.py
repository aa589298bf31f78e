import math

import pytest

from garboard import run_study
from garboard.hydro.damage.floodable import FloodableLength
from garboard.hydro.edges import margin_line
from garboard.studies.afloat import damaged
from tests.hydro.stability.test_curves import BOX, TWIN, boat


def compartment(name, aft, fwd, permeability=1.0, **more):
    return {"name": name, "x_m": [aft, fwd], "permeability": permeability, **more}


def holed(*compartments, names=None, **more):
    names = names or [each["name"] for each in compartments]
    return boat(
        compartments=list(compartments), damages=[{"name": "d", "compartments": names}], **more
    )


def draft(made):
    return run_study("equilibrium", made, damage="d")["draft_aft_m"]


def test_lost_buoyancy_of_a_box():
    result = run_study("equilibrium", holed(compartment("a", 4, 6, 0.85)), damage="d")
    assert result["draft_aft_m"] == pytest.approx(sunk := 12 / (3 * 8.3))
    assert result["gmt_m"] == pytest.approx(sunk / 2 + 8.3 * 27 / 12 / 12 - 0.8)


def test_overlapping_compartments_flood_once():
    assert draft(holed(compartment("a", 4, 5.5), compartment("b", 4.5, 6))) == pytest.approx(0.5)


def test_a_tank_keeps_the_sea_out_until_it_is_breached_and_then_loses_its_contents():
    tank = {"name": "t", "x_m": [4.5, 5.5], "liquid": "ballast", "fill": 0.2}
    assert draft(holed(compartment("a", 4, 6), tanks=[tank])) == pytest.approx(12.9 / 27)
    breached = holed(compartment("a", 4, 6), names=["a", "t"], tanks=[tank])
    assert draft(breached) == pytest.approx(12 / (3 * 8.05))


def test_the_last_stage_of_flooding_is_the_final_state():
    made = holed(compartment("a", 1, 3, 0.9, y_m=[0, 2]))
    case = damaged(made, made.flotation(), "d")
    half, last = case.stage(0.5).at_rest, case.stage(1).at_rest
    assert (last.heel_deg, last.trim_deg) == pytest.approx(
        (case.state.heel_deg, case.state.trim_deg), abs=1e-3
    )
    assert case.state.heel_deg < half.heel_deg < 0


@pytest.mark.parametrize(
    ("compartments", "height_m", "outcome"),
    [
        ([compartment("a", 1, 9)], 0.8, "sinks"),
        ([compartment("a", 1, 9, y_m=[0, 2])], 1.2, "capsizes"),
    ],
)
def test_a_lost_boat_is_a_result(compartments, height_m, outcome):
    made = holed(*compartments, at_m=(5, 0, height_m))
    assert run_study("equilibrium", made, damage="d")["outcome"] == outcome
    result = run_study("damage", made)
    assert (result["lost"], result.checks[0].status) == (1, "fail")
    assert len(run_study("gz", made, damage="d", heels=[0, 30])["gz_m"]) == 2


def test_floodable_length_amidships_of_a_box():
    lengths = FloodableLength(boat().flotation(), margin_line(BOX))
    assert lengths.at(5, 0.8) == pytest.approx(10 * (1 - 0.4 / 1.424) / 0.8, abs=0.005)
    made = boat(
        compartments=[compartment("a", 0, 4), compartment("b", 4, 6)],
        floodable_length={"permeabilities": [1]},
        openings=[],
    )
    assert [check.status for check in run_study("floodable", made).checks] == ["fail", "pass"]


def test_cases_follow_the_hsc_extents():
    # With 12 m³, side damage is 1.72 m long and 0.46 m deep, and raking 0.09 m deep.
    compartments = [
        compartment("a", 0, 4),
        compartment("b", 4, 5),
        compartment("c", 5, 7, z_m=[0.5, 2]),
        compartment("d", 7, 10, y_m=[-1, 1]),
    ]

    def cases(kind):
        made = boat(compartments=compartments, hsc={"generate": [kind]})
        return {case["name"].split(": ")[1] for case in run_study("damage", made)["cases"]}

    assert cases("side") == {"a", "b", "c", "a, b", "b, c", "a, b, c"}
    assert cases("raking") == {"a", "b", "d", "a, b", "b, d"}


def checks_of(made):
    return {check.name: check for check in run_study("hsc", made).checks}


def test_intact_monohull_criteria():
    vent = [{"name": "vent", "at_m": [5, 0, 1.5]}]
    found = checks_of(boat(hsc={"roll_deg": 20, "crowding_kg_m": 900}, windage={}, openings=vent))
    assert {check.status for check in found.values()} == {"pass"}
    assert found["GM"].actual == pytest.approx(1.275)
    lever = 500 * 11 * 0.75 / (9.80665 * 12300)
    assert found["Heel in steady wind"].actual == pytest.approx(
        math.degrees(lever / 1.275), rel=0.01
    )
    assert not found["GM"].unconfirmed
    low = checks_of(boat(hsc={}, openings=[{"name": "port", "at_m": [5, 1.5, 0.7]}]))
    assert low["Area from 30° to 40°"].status == "fail"


def test_missing_data_is_not_a_pass():
    found = checks_of(boat(hsc={}))
    for name in ("Area up to the peak", "Heel in steady wind", "Wind and rolling"):
        assert found[name].status == "not_assessed"


def test_multihull_criteria():
    more = {"hsc": {"crowding_kg_m": 500, "turning_radius_m": 100}, "windage": {}, "speed_kn": 20}
    vent = [{"name": "vent", "at_m": [5, 0, 1.5]}]
    made = holed(
        compartment("a", 4.5, 5.5, y_m=[0, 3]),
        hull=TWIN,
        mass_kg=8200,
        at_m=(5, 0, 1.2),
        openings=vent,
        **more,
    )
    found = checks_of(made)
    assert {check.clause for check in found.values()} == {"", "annex 7", "2.11", "2.12"}
    peak = found["Heel of the peak"].actual
    assert found["Area up to the peak"].required == pytest.approx(0.055 * 30 / peak)
    after = {check.name: check.status for check in run_study("damage", made).checks}
    assert (after["Residual area"], after["Height of openings"]) == ("pass", "not_assessed")


def test_a_boat_that_lolls_fails_on_its_upright_gm():
    made = boat(mass_kg=23062.5, at_m=(5, 0, 1.395), hsc={})
    assert made.floating().gmt_m > 0.04  # at the angle of loll
    found = checks_of(made)
    assert (found["GM"].actual, found["GM"].status) == (pytest.approx(-0.02), "fail")


def test_a_list_does_not_hide_a_low_opening_on_the_high_side():
    port = [{"name": "port", "at_m": [5, 1.5, 0.7]}]
    found = checks_of(boat(at_m=(5, -0.05, 0.8), hsc={}, openings=port))
    assert found["Area from 30° to 40°"].status == "fail"


def test_damaged_draughts_are_read_where_the_intact_ones_are():
    made = holed(compartment("a", 0, 3.2))
    (case,) = run_study("damage", made)["cases"]
    rise = 10 * math.tan(math.radians(case["trim_deg"]))
    assert case["draft_aft_m"] > 1.5  # the stern's deck is under water
    assert case["draft_aft_m"] - case["draft_fwd_m"] == pytest.approx(rise, rel=1e-5)
    assert draft(made) == case["draft_aft_m"]


def test_a_boat_that_floats_on_end_is_lost():
    made = holed(compartment("a", 0, 6), at_m=(4, 0, 0.7))
    assert damaged(made, made.flotation(), "d").final.at_rest.trim_deg > 80
    assert run_study("damage", made)["cases"][0]["outcome"] == "stands on end"
    assert run_study("equilibrium", made, damage="d")["outcome"] == "stands on end"


@pytest.mark.parametrize("ends", [(-1, 2), (3.3, 5), (9, 12)])
def test_a_floodable_stretch_floods_as_a_compartment_does(ends):
    made = holed(compartment("a", *ends, 0.9), hull=TWIN, mass_kg=8200, at_m=(5, 0, 1.2))
    line = margin_line(TWIN)
    wanted = damaged(made, made.flotation(), "d").final.upright.heights_m(line).min()
    ours = FloodableLength(made.flotation(), line).clearance_m(*ends, 0.9)
    assert ours == pytest.approx(wanted, abs=1e-6)
