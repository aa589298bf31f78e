from dataclasses import replace

import pytest
import tomli_w
from hypothesis import given as draw
from hypothesis import settings
from hypothesis import strategies as st

from garboard.boat.boat import Boat
from garboard.boat.stability import iso_design
from garboard.errors import GarboardError
from garboard.hydro.criteria.design import Opening
from garboard.hydro.criteria.formulas.common import small_opening_area_mm2
from garboard.hydro.criteria.requirements.downflooding import height
from tests.hydro.criteria.boats import L5, PLANING, assess, check
from tests.hydro.criteria.cases import agrees, given

FOAM = {
    "stability.buoyancy": [{"name": "foam", "volume_m3": 9.0}],
    "stability.declared.flotation_approved": True,
}


def save(data, folder):
    (folder / "boat.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    return folder / "boat.toml"


def test_the_l5_earns_d_not_c(cli_json, tmp_path):
    found = cli_json("stability", save(L5, tmp_path))
    assert (found["category"], found["provisional_category"], found["next_category"]) == (
        "D",
        "D",
        "C",
    )
    assert found["stiffness_wind_m_s"] == pytest.approx(8.574, rel=0.002)
    assert {each["status"] for each in found["checks"]} == {"pass"}
    assert found["next_failed"]


@pytest.mark.parametrize(("target", "status"), [(None, 0), ("D", 0), ("C", 1), ("A", 1)])
def test_check_fails_only_a_boat_that_misses_its_target(cli, tmp_path, target, status):
    data = L5 | ({"category": target} if target else {})
    assert cli("check", save(data, tmp_path), "--study", "stability")[0] == status


def test_the_l5_fails_c_by_stix_and_by_wind_stiffness():
    stix = check(assess(L5, {"category": "C", "stability.option": 2}), "STIX, minimum")
    assert (stix.status, stix.actual) == ("fail", pytest.approx(7.707, rel=0.005))
    stiffness = check(assess(L5, {"category": "C", "stability.option": 5}), "Wind stiffness")
    assert stiffness.status == "fail"
    assert "9.5 m²" in stiffness.advice


def test_a_knockdown_is_not_read_from_a_curve_on_which_the_boat_floods():
    by_option_3 = {"category": "D", "stability.option": 3}
    assert assess(L5, by_option_3)["category"] is None
    dry = {f"stability.curves.{index}.downflooding_deg": 120 for index in (0, 1)}
    assert assess(L5, by_option_3 | dry)["category"] == "D"


@pytest.mark.parametrize(
    ("changes", "option"),
    [
        ({"stability.tests.knockdown_masthead_in_water": True}, 3),
        (
            {
                "stability.tests.knockdown_masthead_in_water": True,
                "stability.downflooding_height_m": 0.1,
                **FOAM,
            },
            4,
        ),
        ({"stability.tests.wind_stiffness": {"pull_kg": 130, "lever_m": 7, "heel_deg": 45}}, 5),
        (
            {
                "stability.tests.wind_stiffness": {"pull_kg": 70, "lever_m": 7, "heel_deg": 45},
                **FOAM,
            },
            6,
        ),
        (
            {
                "stability.tests.capsize": dict.fromkeys(
                    ("floats_capsized", "righted_by_crew", "can_be_bailed", "floats_level"), True
                )
            },
            7,
        ),
    ],
)
def test_physical_tests_earn_c_by_their_options(changes, option):
    result = assess(L5, changes)
    assert (result["category"], result["option"]) == ("C", option)


def test_a_reefed_plan_counts_only_if_large_enough_and_signed():
    def category(area, signs):
        reefed = {"profile_area_m2": area, "centre_height_m": 1.9}
        return assess(L5, {"rig.reefed": reefed, "stability.declared.warning_signs": signs})[
            "category"
        ]

    assert [category(15.0, True), category(15.0, False), category(9.0, True)] == ["C", "D", "D"]


def test_category_b_allows_a_smaller_vanishing_angle_with_flotation():
    heavy = {
        "category": "B",
        "stability.curves.0.mass_kg": 9000,
        "stability.curves.1.mass_kg": 9000,
        "rig.sail_area_m2": 40,
    }
    name = "Vanishing angle, loaded"
    assert check(assess(L5, heavy), name).required == 95
    short = {"stability.curves.1.gz_m.19": -0.1, **FOAM, "stability.buoyancy.0.volume_m3": 11}
    result = assess(L5, heavy | short)
    assert (check(result, name).required, check(result, name).status) == (85, "pass")
    assert check(result, "Access and warnings").status == "not_assessed"


def test_the_planing_boat_earns_b():
    result = assess(PLANING)
    assert (result["category"], result["option"], result["next_category"]) == ("B", 1, "A")
    assert check(result, "Waves and wind").actual == pytest.approx(1.377437, rel=0.004)
    assert check(result, "Righting moment in waves").actual == pytest.approx(27.996, rel=0.004)
    assert any(name.startswith("Waves and wind") for name in result["next_failed"])
    assert result["next_not_assessed"] == []


def test_required_downflooding_heights_of_the_planing_boat():

    c, design = given("downflooding_height_figure"), iso_design(Boat(PLANING))

    def found(option, **place):
        opening = Opening("vent", c.actual_h_D_m, **place)
        [finding] = height(replace(design, openings=[opening]), c.category, option)
        return finding.check

    agrees(
        "downflooding_height_figure",
        basic_m=found(1).required,
        small_opening_m=found(1, from_bow_m=10, area_mm2=5000).required,
        at_outboard_m=found(3, from_bow_m=10, at_outboard=True).required,
        at_bow_m=found(3).required,
        small_opening_area_mm2=small_opening_area_mm2(c.L_H_m),
        passes=found(1).status == "pass",
    )


@pytest.mark.parametrize(
    ("data", "key", "named"),
    [
        (PLANING, "craft", "craft"),
        (PLANING, "crew", "crew.limit"),
        (PLANING, "windage", "stability.curves.windage_m2"),
        (PLANING, "stability.recesses", "stability.recesses"),
        (PLANING, "stability.deck", "stability.deck"),
        (PLANING, "stability.downflooding_height_m", "stability.downflooding_height_m"),
        (PLANING, "stability.curves.0.downflooding_deg", "stability.curves.downflooding_deg"),
        (PLANING, "stability.declared.water_removal", "stability.declared.water_removal"),
        (PLANING, "stability.conditions.minimum_operating", 'a "minimum operating" condition'),
    ],
)
def test_a_missing_input_is_named_and_never_a_pass(data, key, named):
    result = assess(data, {"category": "B"}, without=[key])
    assert result["category"] != "B"
    assert result["provisional_category"] in "AB"
    assert result["missing_inputs"] == [named]
    assert check(result, "Design category B").status == "not_assessed"


def test_a_declared_no_fails_every_category():
    result = assess(PLANING, {"stability.declared.seacocks_comply": False})
    assert (result["category"], result["provisional_category"]) == (None, None)
    assert "seacocks_comply" in check(result, "Openings and closures").note


def test_a_table_that_ends_too_soon_is_not_assessed():
    c = given("wind_waves_LA")
    short = {"stability.curves.0.heel_deg": c.heel_deg[:11], "stability.curves.0.gz_m": c.GZ_m[:11]}
    result = assess(PLANING, {"category": "B", **short})
    assert check(result, "Waves and wind").status == "not_assessed"
    assert 'GZ of "loaded arrival" beyond 25°' in result["missing_inputs"]


def test_a_recalled_value_is_flagged_until_it_is_overridden():
    flagged = check(assess(L5), "Downflooding height")
    assert flagged.required == pytest.approx(6.17 / 20)
    assert "sail_height_divisor_d" in flagged.unconfirmed[0]
    own = check(
        assess(L5, {"stability.overrides.sail_height_divisor_d": 18}), "Downflooding height"
    )
    assert (own.required, own.unconfirmed) == (pytest.approx(6.17 / 18), ())


def test_an_open_boat_needs_flotation_for_b():
    open_boat = {"stability.deck": "open", "category": "B"}
    result = assess(PLANING, open_boat)
    assert check(result, "Design category").status == "fail"
    assert "option 3" in check(result, "Design category").advice
    light = PLANING["stability"]["curves"][0] | {"name": "light", "mass_kg": 4265}
    tested = {
        "stability.tests": {"swamped_heel_deg": 20, "swamped_load_kg": 1300},
        "stability.curves": [*PLANING["stability"]["curves"], light],
    }
    result = assess(PLANING, open_boat | tested | FOAM)
    assert (result["category"], result["option"]) == ("B", 3)
    assert check(result, "Swamped load").required == pytest.approx(4 / 3 * (5191.86 - 4265))


def test_the_open_boat_s_heeled_freeboard_is_transport_canada_s():
    printed = {6: 0.27, 7: 0.29, 8: 0.31, 9: 0.33, 10: 0.35, 11: 0.36, 12: 0.38}  # TP 14619
    for length_m, required_m in printed.items():
        changes = {
            "category": "C",
            "stability.option": 6,
            "stability.deck": "open",
            "stability.tests.offset_load": {"persons": 6, "heel_deg": 8, "freeboard_m": 0.5},
            "particulars.length_hull_m": length_m,
            "particulars.length_waterline_m": 0.85 * length_m,
        }
        found = check(assess(PLANING, changes), "Offset-load freeboard")
        assert found.required == pytest.approx(required_m, abs=0.005)


@pytest.mark.parametrize("slip", [{"stability.downflooding_height_m": 84}, {"crew.limit": 0}])
def test_tables_earn_nothing_with_an_impossible_input(slip):
    result = assess(PLANING, slip)
    assert result["category"] is None and next(iter(slip)) in " ".join(result.warnings)


def test_an_offset_load_test_replaces_the_calculation():
    result = assess(PLANING, {"stability.tests.offset_load": {"persons": 12, "heel_deg": 14}})
    assert check(result, "Downflooding angle").required == 29
    too_few = assess(PLANING, {"stability.tests.offset_load": {"persons": 4, "heel_deg": 5}})
    assert too_few["category"] is None


def test_the_2002_edition_has_its_own_limits():
    result = assess(PLANING, {"stability.edition": 2002, "category": "B"})
    heel = check(result, "Offset-load heel")
    assert (heel.required, heel.edition) == (pytest.approx(10 + 13.6**3 / 600), "ISO 12217-1:2002")
    assert check(result, "Waves and wind").actual < 1.3
    assert check(result, "Recess size").edition == "ISO 12217-1:2015"


def test_a_motor_sailer_counts_its_sails_as_windage():
    rig = {"sail_area_m2": 15, "profile_area_m2": 16, "centre_height_m": 5, "lateral_depth_m": 0.3}
    result = assess(PLANING, {"rig": rig, "windage.height_m": 0.48, "category": "B"})
    found = check(result, "Motor sailer")
    assert found.actual == pytest.approx(0.53 * 14**2 * (8.67 * 0.78 + 16 * 5.3) / 1000)
    assert found.required == pytest.approx(30.49082 / 2, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "edition"),
    [
        ({"particulars.length_hull_m": 5.5, "stability.deck": "open"}, "ISO 12217-3"),
        ({"particulars.length_hull_m": 24.5}, "ISO 12217"),
    ],
)
def test_a_boat_outside_parts_1_and_2_is_not_assessed(changes, edition):
    result = assess(PLANING, changes)
    assert (result["category"], result["provisional_category"]) == (None, None)
    assert [(each.status, each.edition) for each in result.checks] == [("not_assessed", edition)]


def test_a_decked_boat_under_6_m_may_use_part_1():
    assert assess(PLANING, {"particulars.length_hull_m": 5.9})["category"] in "AB"


def test_a_curve_from_a_sheet_equals_the_typed_one(cli_json, tmp_path):
    c = given("wind_waves_LA")
    rows = [f"{heel};{gz}".replace(".", ",") for heel, gz in zip(c.heel_deg, c.GZ_m, strict=True)]
    (tmp_path / "gz.csv").write_text("\n".join(["Arrival", "", "Heel (°);GZ (m)", *rows]), "utf-16")
    curve = {
        "name": "loaded arrival",
        "mass_kg": c.mass_kg,
        "file": "gz.csv",
        "downflooding_deg": 34.89,
    }
    data = PLANING | {"stability": PLANING["stability"] | {"curves": [curve]}}
    assert (
        cli_json("stability", save(data, tmp_path))["checks"] == assess(PLANING).as_dict()["checks"]
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stability.curves.0.gz_m.9": 409}, "not moments or millimetres"),
        ({"stability.curves.0.heel_deg.9": 15}, "15° has two levers"),
        ({"stability.curves.0.gz_m": [0, 1]}, "one lever for each heel"),
        ({"stability.conditions.maximum": "loaded arival"}, 'Did you mean "loaded arrival"'),
        ({"stability.overrides.wind_c_ms": 16}, 'Did you mean "wind_c_m_s"'),
        ({"stability.option": 8}, "no option 8"),
        ({"stability.crew_areas.0.persons": 4}, "Place the whole crew"),
        ({"stability.buoyancy": [{"name": "a", "mass_kg": 1, "material": "GPR"}]}, "material"),
    ],
)
def test_bad_input_is_refused_with_its_cure(changes, words):
    with pytest.raises(GarboardError, match=words):
        assess(PLANING, changes)


@settings(max_examples=150, derandomize=True, deadline=None)
@draw(
    st.sampled_from([L5, PLANING]),
    st.lists(st.tuples(st.integers(-180, 180), st.floats(-1, 1)), min_size=1, max_size=12),
    st.floats(0, 180),
)
def test_any_table_gives_a_result_or_a_named_error(data, points, flooding):
    heels, levers = map(list, zip(*points, strict=True))
    typed = {"heel_deg": heels, "gz_m": levers, "downflooding_deg": flooding}
    try:
        result = assess(data, {f"stability.curves.0.{key}": value for key, value in typed.items()})
    except GarboardError:
        return
    assert result.as_dict()["category"] is None or all(c.status == "pass" for c in result.checks)


@pytest.mark.parametrize("key", ["downflooding_area_deg", "hatch_deg"])
def test_a_typed_angle_of_zero_is_not_taken_for_an_absent_one(key):
    design = iso_design(Boat(L5).changed({f"stability.curves.0.{key}": 0}))
    name = L5["stability"]["curves"][0]["name"]
    assert {getattr(side, key) for side in design.operating if side.name == name} == {0}


def test_a_heeling_test_beyond_the_downflooding_angle_earns_nothing():
    def stiffness(downflooding_deg):
        test = {"pull_kg": 130, "lever_m": 7, "heel_deg": 45}
        changes = {"stability.curves.2.downflooding_deg": downflooding_deg}
        result = assess(L5, changes | {"stability.tests.wind_stiffness": test})
        return result["category"], result["option"]

    assert stiffness(46) == ("C", 5) != stiffness(30)
