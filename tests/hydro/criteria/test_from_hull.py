import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from garboard import Boat, run_study
from garboard.hydro.criteria import loadings
from garboard.output.plots import render
from tests import shapes
from tests.hydro.criteria.boats import YES, assess, check

BOX, TWIN = shapes.hull(shapes.box()), shapes.hull(shapes.twin())


def load(mass_kg=12300, at_m=(5, 0, 0.8), name="loaded"):
    return {"name": name, "items": [{"name": "all", "mass_kg": mass_kg, "at_m": list(at_m)}]}


BARE = {"craft": "motor", "conditions": [load()]}
WHOLE = {
    "craft": "motor",
    "crew": {"limit": 8},
    "conditions": [load()],
    "openings": [{"name": "vent", "at_m": [5, 1.0, 1.4]}],
    "windage": {},
    "stability": {
        "deck": "enclosed",
        "recesses": [],
        "crew_areas": [{"breadth_m": 2.8}],
        "declared": YES,
        "conditions": {
            "minimum_operating": "loaded",
            "loaded_arrival": "loaded",
            "maximum": "loaded",
            "offset_load": ["loaded"],
        },
    },
}


def column(result, table, key):
    return next(each for each in result.tables if each.name == table).columns[key]


def test_a_bare_boat_file_earns_nothing_but_learns_what_to_add():
    result = assess(BARE, hull=BOX)
    assert (result["category"], result["provisional_category"]) == (None, "A")
    wanted = {"crew.limit", "openings", "windage", "stability.deck", 'a "loaded arrival" condition'}
    assert wanted < set(result["missing_inputs"])
    assert check(result, "Righting lever in waves").status == "pass"
    waves = check(result, "Waves and wind")
    assert (waves.status, waves.actual > 1) == ("not_assessed", True)


def test_the_box_heels_by_the_wall_sided_formula():
    result = assess(WHOLE, hull=BOX)
    arm = 961 * 8 * 1.2 / (9.806 * 12300)
    heel = brentq(lambda a: math.tan(a) * (1.275 + 1.875 / 2 * math.tan(a) ** 2) - arm, 0, 1)
    assert result["category"] == "A"
    assert result["offset_heel_deg"] == pytest.approx(math.degrees(heel), abs=0.01)
    assert result["gm_m"] == pytest.approx(1.275, abs=0.001)
    assert check(result, "Downflooding height").actual == pytest.approx(1.0)
    assert all(render(figure).startswith(b"<?xml") for figure in result.figures)


@pytest.mark.parametrize("y_m", [1.5, -1.5])
def test_an_opening_on_either_side_sets_the_downflooding_angle(y_m):
    result = assess(WHOLE, {"openings.0.at_m": [5, y_m, 0.7]}, hull=BOX)
    assert result["downflooding_deg"] == pytest.approx(math.degrees(math.atan(0.2)), abs=0.01)
    assert result["category"] is None


def test_small_openings_do_not_set_the_angle_until_they_add_up():
    def angle(area_mm2):
        low = {"name": "drain", "at_m": [5, 1.5, 0.7]}
        changes = {
            "category": "B",
            "openings": [*WHOLE["openings"], low],
            "stability.openings.drain.area_mm2": area_mm2,
        }
        return check(assess(WHOLE, changes, hull=BOX), "Downflooding angle").actual

    # 1.2 x 10 x 3 x 1.1 = 39.6 cm².
    assert (angle(3900) > 45, angle(4000) < 12) == (True, True)


def test_windage_takes_the_drawn_profile_and_the_hull_s_own_underwater_body():
    barge = shapes.hull(shapes.box((0, 20), (-2.5, 2.5), (0, 2)))
    data = {
        "craft": "motor",
        "conditions": [load(160 * 1025, (10, 0, 1))],
        "windage": {"profiles_m": [[[5, 1.8], [10, 1.8], [10, 4], [5, 4]]]},
    }
    result = assess(data, hull=barge)
    keys = ("windage_m2", "windage_height_m", "lateral_depth_m", "mid_draft_m")
    found = [column(result, "profiles", key)[0] for key in keys]
    assert found == pytest.approx([18, (8 * 0.2 + 10 * 1.4) / 18, 0.8, 1.6])


def test_a_listing_boat_is_judged_on_its_worse_side():
    port, starboard = (
        assess(WHOLE, {"conditions.0": load(at_m=(5, y, 0.8)), "openings": []}, hull=BOX)
        for y in (0.1, -0.1)
    )
    assert check(port, "Offset-load heel").name.endswith("to port")
    assert check(starboard, "Offset-load heel").name.endswith("to starboard")
    assert port["offset_heel_deg"] == pytest.approx(starboard["offset_heel_deg"])
    assert port["offset_heel_deg"] > assess(WHOLE, hull=BOX)["offset_heel_deg"] + 4


@pytest.mark.parametrize("vcg_m", [2.1, 5.0])
@pytest.mark.parametrize("craft", ["motor", "sail"])
def test_a_boat_that_lolls_or_capsizes_fails_every_category(craft, vcg_m):
    result = assess(WHOLE, {"craft": craft, "conditions.0": load(at_m=(5, 0, vcg_m))}, hull=BOX)
    assert (result["category"], result["provisional_category"]) == (None, None)
    assert check(result, "Stands upright").actual == pytest.approx(2.075 - vcg_m, abs=0.001)


def test_water_enters_over_the_sheer_unless_a_deck_is_declared():
    sheer = np.array([(x, y, 1.5) for x in (0, 5, 10) for y in (-1.5, 1.5)])
    undecked = replace(BOX, open_sheer=sheer)
    data = WHOLE | {"openings": []}
    # The wet section is a triangle of 1.2 m² with a side of 1.5 m.
    expected = math.degrees(math.atan(1.5 / 1.6))
    result = assess(data, {"stability.deck": "open"}, hull=undecked)
    assert result["downflooding_deg"] == pytest.approx(expected, abs=0.1)
    assert (result["category"], result["option"]) == ("C", 6)
    assert assess(data, hull=undecked)["downflooding_deg"] == math.inf


def test_an_open_boat_with_no_openings_listed_is_not_taken_as_sealed():
    result = assess(WHOLE, {"stability.deck": "open", "openings": []}, hull=BOX)
    assert result["downflooding_deg"] == pytest.approx(math.degrees(math.atan(1.5 / 1.6)), abs=0.1)


def test_a_recess_is_judged_by_gm_lost_and_then_by_the_direct_method():
    well = {"name": "well", "x_m": [1, 7], "breadth_m": 2.6, "z_m": [1.0, 1.4]}

    def found(category, crew=8, **more):
        changes = {
            "category": category,
            "crew.limit": crew,
            "stability.recesses": [well | more],
            "conditions.0": load(at_m=(5, 0, 0.9)),
        }
        return check(assess(WHOLE, changes, hull=BOX), "Recess size")

    by_gm = 102500 * 6 * 2.6**3 / 12 / (12300 * 1.175)
    assert (found("A").status, found("A").actual, found("A").required) == (
        "fail",
        pytest.approx(by_gm, rel=1e-3),
        pytest.approx(25),
    )
    assert found("B").status == "fail"
    direct = found("B", crew=2, z_m=[1.3, 1.4])
    assert (direct.status, direct.required) == ("pass", pytest.approx(12300))
    assert found("A", drain_area_m2=1.9).status == "pass"


@pytest.mark.parametrize("crew", [{}, {"minimum_kg": 150}])
def test_a_verdict_on_the_default_minimum_crew_says_so(crew):
    masses = {"items": [{"name": "boat", "mass_kg": 12300, "at_m": [5, 0, 0.8]}]}
    tables = {"masses": masses, "crew": {"limit": 4, "at_m": [5, 0, 1.5], **crew}}
    result = run_study("stability", Boat({"craft": "motor", "category": "B", **tables}, hull=BOX))
    with_pass_withheld = {
        c.name for c in result.checks if "crew.minimum_kg" in " ".join(c.unconfirmed)
    }
    light = {c.name for c in result.checks if c.name.endswith("minimum operating")}
    assert light and with_pass_withheld == (set() if crew else light | {"Design category B"})


def test_a_sailing_catamaran_gets_its_limits_but_no_category():
    data = {
        "craft": "sail",
        "conditions": [load(8200, (5, 0, 1.2))],
        "rig": {"sail_area_m2": 60, "centre_z_m": 7.4},
    }
    result = assess(data, hull=TWIN)
    heel = math.atan(8200 / (254 * 10 * 2 * 4))
    roll = 9.4 * 8200 * (2 * math.cos(heel) - 1.2 * math.sin(heel))
    assert (result["category"], result["provisional_option"]) == (None, 8)
    assert result["size_factor"] == pytest.approx(1.75 * 8200 * math.sqrt(40))
    assert result["reefing_wind_kn"] == pytest.approx(1.6 * math.sqrt(roll / (60 * 7.2)))
    assert check(result, "Bare-poles").status == "not_assessed"


def test_a_tall_habitable_motor_catamaran_needs_an_escape():
    changes = {
        "category": "C",
        "stability.option": 2,
        "conditions.0": load(8200, (5, 0, 1.2)),
        "stability.habitable": True,
        "stability.declared.openings_closable": False,
    }
    assert check(assess(WHOLE, changes, hull=TWIN), "Susceptibility").status == "pass"
    tall = {"windage.profiles_m": [[[0, 1], [10, 1], [10, 5.4], [0, 5.4]]]}
    result = assess(WHOLE, changes | tall, hull=TWIN)
    assert check(result, "Inverted buoyancy").status == "not_assessed"


def test_a_point_that_does_not_converge_ends_the_curve(monkeypatch):
    def failing(flotation, heels_deg, solve=loadings.heeling):
        found = solve(flotation, heels_deg)
        return found._replace(gz_m=np.where(np.abs(found.heel_deg) == 27.5, np.nan, found.gz_m))

    monkeypatch.setattr(loadings, "heeling", failing)
    result = assess(WHOLE, {"category": "B"}, hull=BOX)
    assert check(result, "Waves and wind").status == "not_assessed"
    assert check(result, "Design category").status == "not_assessed"


def test_a_slack_tank_costs_its_free_surface():
    tank = {"name": "water", "liquid": "water", "x_m": [4, 6], "z_m": [0, 1], "fill": 0.5}
    changes = {"tanks": [tank], "conditions.0": load(9300) | {"tanks": {"water": 0.5}}}
    vcg, rise = (9300 * 0.8 + 3000 * 0.25) / 12300, 1000 * 2 * 3**3 / 12 / 12300
    assert assess(WHOLE, changes, hull=BOX)["gm_m"] == pytest.approx(2.075 - vcg - rise, abs=0.002)


def test_a_closed_opening_sets_no_angle():
    hatch = {"name": "hatch", "at_m": [5, 1.5, 0.7], "closed": True}
    assert assess(WHOLE, {"openings": [hatch]}, hull=BOX)["downflooding_deg"] == math.inf
