"""The 20 m box's figures are model-computed, with a plain polygon solver."""

import math
from dataclasses import replace

import numpy as np
import pytest

import garboard
from garboard import Boat, Check, run_study
from garboard.boat.stability import every_condition
from garboard.errors import InputError, collect_warnings
from garboard.hydro.criteria.formulas.weather import roll_to_windward
from garboard.hydro.rules import capacity, uk
from garboard.output.plots import render
from tests import shapes

SHIP = shapes.hull(shapes.box((0, 20), (-2.5, 2.5), (0, 3)))
BOX, TWIN = shapes.hull(shapes.box()), shapes.hull(shapes.twin())
SKIFF = shapes.hull(shapes.box((0, 4.5), (-0.8, 0.8), (0, 0.55)))


def loaded(mass_kg, at_m):
    return [{"name": "full", "items": [{"name": "all", "mass_kg": mass_kg, "at_m": list(at_m)}]}]


FERRY = {
    "craft": "motor",
    "speed_kn": 11,
    "conditions": loaded(184500, (10, 0, 1.65)),
    "windage": {"area_m2": 45, "height_m": 1.4},
    # At 45° the box's waterline passes through the middle of its section, 0.3 m up.
    "openings": [{"name": "vent", "at_m": [10, 1.0, 3.0], "mirrored": True}],
    "stability": {
        "passengers": 60,
        "passenger_offset_m": 1.5,
        "waters": "exposed",
        "deck": "enclosed",
    },
}
WORKBOAT = {
    "craft": "motor",
    "conditions": loaded(12300, (5, 0, 0.8)),
    "crew": {"limit": 8, "at_m": [5, 0, 0.8]},
    "windage": {},
    "openings": [{"name": "vent", "at_m": [5, 0, 1.6]}],
    "stability": {
        "deck": "enclosed",
        "recesses": [],
        "crew_areas": [{"breadth_m": 2.8}],
        "area_category": 3,
        "waters": "protected",
    },
}


def ruled(data, name, hull, changes=None, masses=None):
    boat = Boat(data, hull=hull).changed(changes or {})
    result = run_study("rules", boat, set=[name], masses=masses or [boat.condition().mass_kg])
    return result, {check.name.split(",")[0]: check for check in result.checks}


def test_the_is_code_on_the_box():
    result, found = ruled(FERRY, "is-code-2008", SHIP)
    expected = {
        "GM": 0.40741,
        "Area to 30°": 0.066148,
        "Area to 40°": 0.12181,
        "Area from 30° to 40°": 0.055663,
        "GZ at 30° or more": 0.34279,
        "Heel of the peak": 41.128,
        "Heel in steady wind": 4.0282,
        "Wind and rolling": 0.11989,
        "Heel in a turn": 3.4216,
        "Heel with passengers crowded": 5.0749,
    }
    assert {name: check.actual for name, check in found.items()} == pytest.approx(
        expected, rel=0.01
    )
    assert found["Wind and rolling"].required == pytest.approx(0.026617, rel=0.01)
    assert {check.status for check in found.values()} == {"pass"}
    assert found["Wind and rolling"].unconfirmed and not found["GM"].unconfirmed
    assert result["not_covered"] and "compl" not in result.summary and not result.warnings
    assert render(result.figures[0]).startswith(b"<?xml")
    [[side]] = every_condition(Boat(FERRY, hull=SHIP))
    assert (side.deck_edge_deg, side.curve.at(30)) == pytest.approx((25.641, 0.28345), rel=1e-3)
    roll = roll_to_windward(side.form, side.gm_m)
    assert roll == pytest.approx((18.46, 6.71, 0.93444, 1, 0.7, 0.68, 0.09858), rel=1e-3)


def test_the_us_weather_criterion_on_the_box():
    name = "GM for the weather criterion"
    assert ruled(FERRY, "46cfr170", SHIP)[1][name].required == pytest.approx(0.1291, rel=0.002)


@pytest.mark.parametrize(
    ("data", "hull", "name"),
    [(FERRY, SHIP, "is-code-2008"), (FERRY, SHIP, "46cfr170")]
    + [(WORKBOAT, BOX, name) for name in ("is-code-2008", "mgn280", "46cfr170", "46cfr178")],
)
def test_a_boat_passes_just_under_its_limiting_kg_and_fails_just_over(data, hull, name):
    more_kg = 8 * 8.9 if name == "46cfr178" else 0  # persons of 185 lb
    mass_kg = data["conditions"][0]["items"][0]["mass_kg"] + more_kg
    [limit] = ruled(data, name, hull, masses=[mass_kg])[0]["limiting"]

    def failures(rise_m):
        z = limit["limiting_kg_m"] + rise_m
        changes = {"conditions.0.items.0.at_m.2": z} | ({"crew.at_m.2": z} if more_kg else {})
        return [
            n for n, check in ruled(data, name, hull, changes)[1].items() if check.status != "pass"
        ]

    assert failures(-0.002) == []
    assert limit["set_by"] in failures(0.002)


def test_a_user_s_criterion_has_a_limiting_kg():
    @garboard.criterion
    def stiff(condition):
        return Check.at_least("Stiff", condition.gm_m, condition.vessel.beam_m / 6)

    [limit] = ruled(WORKBOAT, "stiff", BOX)[0]["limiting"]
    assert (limit["limiting_kg_m"], limit["set_by"]) == (pytest.approx(1.575, abs=0.001), "Stiff")
    with pytest.raises(InputError, match="mgn280"):
        ruled(WORKBOAT, "mgn-280", BOX)


def test_what_is_missing_passes_nothing():
    bare = {key: FERRY[key] for key in ("craft", "conditions")} | {
        "stability": {"service": "passenger"}
    }
    result, found = ruled(bare, "is-code-2008", SHIP)
    assert [name for name, check in found.items() if check.status != "not_assessed"] == ["GM"]
    assert "windage = {" in found["Heel in steady wind"].advice
    assert "provisional" in result.warnings[0]


def test_a_fishing_vessel_needs_more_gm():
    changes = {"stability": {"service": "fishing"}, "conditions.0.items.0.at_m.2": 1.75}
    found = ruled(FERRY, "is-code-2008", SHIP, changes)[1]
    assert (found["GM"].status, found["GM of a fishing vessel"].status) == ("pass", "fail")


def test_the_uk_heel_test_and_freeboard():
    # As worked from table 13.1.2 of the Workboat Code in github.com/hookprobe/naval-ai.
    assert uk.required_freeboard_m("flush", 10) == pytest.approx(0.42273, abs=5e-4)
    name = "Heel with everyone on one side"
    light, heavy = (ruled(WORKBOAT, each, BOX)[1] for each in ("mgn280", "uk-workboat"))
    assert light[name].actual == pytest.approx(
        math.degrees(8 * 75 * 1.2 / 12300 / 1.275), rel=0.003
    )
    assert heavy[name].actual / light[name].actual == pytest.approx(1.1, abs=0.01)
    assert (light["Freeboard"].actual, "GM" in light) == (pytest.approx(1.1), False)
    tender = ruled(WORKBOAT, "mgn280", BOX, {"conditions.0.items.0.at_m.2": 1.7})[1][name]
    assert (tender.status, tender.required, 7 < tender.actual < 10) == ("pass", 10, True)


def test_many_persons_need_the_booklet_s_criteria_and_survive_damage():
    found = ruled(WORKBOAT, "mgn280", BOX, {"crew.limit": 16})[1]
    assert (found["GM"].required, found["Stability after damage"].status) == (0.35, "not_assessed")
    rooms = [{"name": f"c{x}", "x_m": [x, x + 1]} for x in range(10)]
    for compartments, status in ((rooms, "pass"), ([{"name": "a", "x_m": [0, 5]}], "fail")):
        found = ruled(WORKBOAT, "mgn280", BOX, {"crew.limit": 16, "compartments": compartments})[1]
        assert found["Freeboard after damage"].status == status


def test_a_sailing_boat_s_steady_heel():
    changes = {"craft": "sail", "openings.0.at_m": [5, 1.5, 0.7]}
    found = ruled(WORKBOAT, "mgn280", BOX, changes)[1]
    # Wall-sided until the opening wets, at 11.3°.
    heels = np.radians(np.linspace(0, 11.31, 2000))
    levers = np.sin(heels) * (1.275 + 1.875 / 2 * np.tan(heels) ** 2) / np.cos(heels) ** 1.3
    expected = np.degrees(np.interp(levers[-1] / 2, levers, heels))
    assert (found["Steady heel"].actual, found["Steady heel"].status) == (
        pytest.approx(expected, abs=0.02),
        "fail",
    )
    small = changes | {"stability.openings.vent.area_mm2": 8000}  # under 12.3 / 1500 m²
    assert ruled(WORKBOAT, "mgn280", BOX, small)[1]["Steady heel"].actual > 10


def test_the_proof_test():
    found = ruled(WORKBOAT, "46cfr178", BOX)[1]
    lost = found["Freeboard lost in the proof test"]
    assert lost.actual == pytest.approx(1.5 * 8 * 83.9 * 2.8 / 6 / 12371 / 1.265, rel=0.01)
    cockpit = {"name": "c", "x_m": [0, 4], "breadth_m": 2, "z_m": [1, 1.5], "quick_draining": True}
    changes = {"stability.recesses": [cockpit], "stability.waters": "exposed"}
    less = ruled(WORKBOAT, "46cfr178", BOX, changes)[1][lost.name.split(",")[0]]
    assert less.required / lost.required == pytest.approx((20 - 1.5 * 4) / 40 / 0.5)
    assert ruled(FERRY, "46cfr178", SHIP)[1]["Scope"].status == "not_assessed"


def test_a_sailing_catamaran():
    data = {
        "craft": "sail",
        "conditions": loaded(8200, (5, 0, 1.2)),
        "rig": {"sail_area_m2": 90, "centre_z_m": 7.5},
    }

    def check(**changes):
        return ruled(data, "46cfr171", TWIN, {"stability": changes})[1]["Stability under sail"]

    assert check().actual == pytest.approx(0.1 * 8200 * 4 / (90 * 6))
    statuses = [
        check(**each).status for each in ({}, {"waters": "exposed"}, {"waters": "protected"})
    ]
    assert statuses == ["not_assessed", "fail", "pass"]


def test_the_capacity_formulas():
    # The US Coast Guard's Boatbuilder's Handbook, and newboatbuilders.com.
    assert [capacity.persons(pounds) for pounds in (550, 547)] == [4, 4]
    assert capacity.persons_after_test_lb(547, 545) == 547
    assert capacity.persons_after_test_lb(547, 328) == pytest.approx(546.67, abs=0.01)
    assert capacity.persons_after_test_lb(550, 10) == 550
    assert capacity.power_hp(19.5, 7, True, False) == 185
    assert [capacity.power_hp(12, 3.5, False, flat) for flat in (False, True)] == [7.5, 5]
    assert [capacity.outboard_capacity_lb(845, 45, low) for low in (False, True)] == [160, 240]


def test_the_capacity_plate_of_a_skiff():
    rim = np.array([(x, y, 0.55) for x in (0, 4.5) for y in (-0.8, 0.8)])
    data = {
        "craft": "motor",
        "masses": {"items": [{"name": "hull", "mass_kg": 200, "at_m": [2.25, 0, 0.25]}]},
        "crew": {"limit": 4, "at_m": [2.2, 0, 0.4]},
        "openings": [],
        "powering": {"installed_kw": 30},
        "stability": {"deck": "open", "buoyancy": [{"name": "foam", "volume_m3": 0.8}]},
    }
    with collect_warnings():
        result, found = ruled(data, "33cfr183", replace(SKIFF, open_sheer=rim))
    plate, weight = (
        result["capacity_plate"],
        (4.5 * 1.6 * 0.55 / 0.3048**3 * 62.4 - 200 / 0.4536) / 5,
    )
    # 14.76 by 5.25 ft, flat and with a tiller: 0.5 x 77.5 - 15 is rounded up to 25 hp.
    assert (plate["power_hp"], plate["weight_lb"]) == (25, math.floor(weight))
    assert (plate["persons_lb"], plate["persons"]) == (math.floor(weight - 350), 9)
    statuses = {name: check.status for name, check in found.items()}
    assert statuses == {
        "Persons": "pass",
        "Load": "pass",
        "Power": "fail",
        "Level flotation": "not_assessed",
    }
    foam = ruled(data, "33cfr183", SKIFF, {"stability.capacity.air_chambers": []})[1]
    pounds = 200 / 0.4536 + 201 + 275 + (weight - 900) / 8
    assert foam["Level flotation"].required == pytest.approx(pounds / 62.4 * 0.3048**3, rel=1e-3)
    assert foam["Level flotation"].status == "pass"


def test_a_narrow_skiff_is_held_to_its_side_load():
    narrow = shapes.hull(shapes.box((0, 4), (-0.45, 0.45), (0, 0.3)))
    data = {"conditions": loaded(90, (2.2, 0, 0.2)), "openings": [], "craft": "motor"}
    plate = ruled(data, "33cfr183", narrow)[0]["capacity_plate"]
    # Water comes in at 41°, when the wet section is a triangle; 95 kg at the gunwale does that.
    assert plate["persons_lb"] == pytest.approx(95 / 0.4536 / 0.6, rel=0.05)
    assert plate["persons_lb"] < plate["weight_lb"] - plate["motor_lb"]


OPEN_SKIFF = {
    "craft": "motor",
    "masses": {"items": [{"name": "hull", "mass_kg": 200, "at_m": [2.25, 0, 0.25]}]},
    "crew": {"limit": 4, "at_m": [2.2, 0, 0.4]},
    "openings": [],
    "stability": {
        "deck": "open",
        "capacity": {"remote_steering": True, "transom_height_m": 0.55},  # so 70 hp is allowed
    },
}


@pytest.mark.parametrize(("power_hp", "motor_lb"), [(34.9, 350), (35, 459), (65, 628)])
def test_a_motor_at_the_start_of_a_row_has_that_row_s_weight(power_hp, motor_lb):
    result = ruled(OPEN_SKIFF, "33cfr183", SKIFF, {"stability.capacity.power_hp": power_hp})[0]
    assert result["capacity_plate"]["motor_lb"] == motor_lb


def test_the_power_of_every_motor_counts():
    twins = {"powering": {"installed_hp": 40, "shafts": 2}}
    power = ruled(OPEN_SKIFF, "33cfr183", SKIFF, twins)[1]["Power"]
    assert (power.actual, power.required, power.status) == (80, 70, "fail")


@pytest.mark.parametrize("named", [{}, {"stability.capacity.air_chambers": ["air"]}])
def test_air_chambers_of_one_name_are_lost_by_their_own_volumes(named):
    chambers = [{"name": "air", "volume_m3": volume} for volume in (0.5, 0.4, 0.01)]
    found = ruled(OPEN_SKIFF, "33cfr183", SKIFF, {"stability.buoyancy": chambers} | named)[1]
    assert found["Level flotation"].actual == pytest.approx(0.01)


def without(key):
    return WORKBOAT | {"stability": {k: v for k, v in WORKBOAT["stability"].items() if k != key}}


def test_with_no_area_category_the_uk_codes_ask_what_area_0_does():
    anywhere, hold = without("area_category"), {"compartments": [{"name": "a", "x_m": [0, 5]}]}
    assert ruled(anywhere, "mgn280", BOX)[1]["Stability after damage"].status == "not_assessed"
    flooded = ruled(anywhere, "mgn280", BOX, hold)[1]["Freeboard after damage"]
    assert flooded.status == "not_assessed" and "area_category" in flooded.note
    many = ruled(anywhere, "mgn280", BOX, hold | {"crew.limit": 16})[1]
    assert many["Freeboard after damage"].status == "fail"
    tank = {"tanks": [{"name": "fuel", "x_m": [4, 6], "z_m": [0, 0.3], "fill": 1.0}]}
    unknown, ocean = (
        ruled(anywhere, "mgn280", BOX, tank | area)[1]["GM"].actual
        for area in ({}, {"stability.area_category": 0})
    )
    assert unknown == ocean


def test_the_uk_freeboard_waits_for_the_list_of_recesses():
    result, found = ruled(without("recesses"), "mgn280", BOX)
    assert found["Freeboard"].status == "pass"
    assert result["sets"][0]["status"] == "not_assessed"
    assert ruled(WORKBOAT, "mgn280", BOX)[0]["sets"][0]["status"] == "pass"


@pytest.mark.parametrize("foot_z_m", [-1.0, 1.5])
def test_a_typed_outline_never_joins_the_underwater_profile(foot_z_m):
    outboard = [[-0.5, foot_z_m], [0.5, foot_z_m], [0.5, 2], [-0.5, 2]]
    [[side]] = every_condition(Boat(WORKBOAT | {"windage": {"profiles_m": [outboard]}}, hull=BOX))
    assert side.lateral_depth_m == pytest.approx(0.4 / 2)
