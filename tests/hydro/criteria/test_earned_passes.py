"""No omission, slip or plain worsening of a boat may raise its verdict.

The figures that a boat deserves are model-computed, by typing the omitted fact or with a plain
polygon solver.
"""

import copy
import importlib

import numpy as np
import pytest

from garboard import Boat, load_hull, run_study
from garboard.errors import GarboardError
from tests import shapes
from tests.geometry.parts.boats import box, saved
from tests.hydro.criteria.boats import YES, assess, check

BOX = shapes.hull(shapes.box((0, 8), (-1.1, 1.1), (0, 1.3)))
BALLASTED = shapes.hull(shapes.box((0, 9), (-1.2, 1.2), (0, 1.8)))
COCKPIT = {"name": "well", "x_m": [0.5, 3.5], "breadth_m": 1.8, "z_m": [0.6, 1.3]}
MOTOR = {
    "craft": "motor",
    "speed_kn": 12,
    "water_density_kg_m3": 1000,
    "masses": {
        "items": [
            {"name": "boat", "mass_kg": 4000, "at_m": [4, 0, 0.5]},
            {"name": "stores", "mass_kg": 100, "at_m": [4, 0, 1.0], "tag": "stores"},
        ]
    },
    "crew": {"limit": 4, "at_m": [4, 0, 1.4], "minimum_kg": 75, "helm_m": [3, 0, 1.6]},
    "windage": {"profiles_m": [[[3, 1], [5, 1], [5, 2], [3, 2]]]},
    "openings": [{"name": "vent", "at_m": [4, 0.2, 1.6], "mirrored": True}],
    "tanks": [{"name": "fuel", "x_m": [3, 5], "y_m": [-0.3, 0.3], "z_m": [0, 0.4]}],
    "compartments": [{"name": f"c{x}", "x_m": [x, x + 2], "permeability": 1} for x in (0, 2, 4, 6)],
    "damages": [{"name": "d", "compartments": ["c2"]}],
    "hsc": {"crowding_kg_m": 250, "wave_height_m": 1, "turning_radius_m": 80, "wind_m_s": 30},
    "floodable_length": {"permeabilities": [0.9]},
    "stability": {
        "deck": "enclosed",
        "recesses": [COCKPIT | {"quick_draining": True}],
        "crew_areas": [{"breadth_m": 2.0, "narrow_side_decks": True}],
        "declared": YES,
        "rule_sets": ["is-code-2008", "mgn280", "46cfr170", "46cfr178"],
        "waters": "partly protected",
        "area_category": 3,
    },
}
SAIL = {
    "craft": "sail",
    "masses": {"items": [{"name": "boat", "mass_kg": 7000, "at_m": [4.5, 0, 0.45]}]},
    "crew": {"limit": 8, "at_m": [4, 0, 2.0]},
    "rig": {"sail_area_m2": 45, "profile_area_m2": 48, "centre_z_m": 6.5, "masthead_z_m": 13},
    "openings": [{"name": "hatch", "at_m": [3, 0.3, 2.0], "mirrored": True}],
    "stability": {
        "deck": "enclosed",
        "recesses": [],
        "declared": YES,
        "rule_sets": ["mgn280"],
        "area_category": 2,
    },
}
# So deep that its end compartments are longer than the floodable length, and the others are not.
BARGE = {key: MOTOR[key] for key in ("water_density_kg_m3", "crew", "tanks", "compartments")} | {
    "masses": {"items": [{"name": "boat", "mass_kg": 9500, "at_m": [4, 0, 0.4]}]},
    "openings": [{"name": "vent", "at_m": [4, 0.2, 1.3]}],
    "margin_line_z_m": 1.1,
    "floodable_length": {"permeabilities": [0.9], "condition": "maximum"},
    "stability": {"deck": "enclosed", "recesses": []},
}
BOATS = {"motor": (MOTOR, BOX), "sail": (SAIL, BALLASTED), "barge": (BARGE, BOX)}


@pytest.fixture(autouse=True)
def _short_floodable_curves(monkeypatch):
    """The verdicts do not read the plotted curve, which takes most of the time."""
    monkeypatch.setattr(importlib.import_module("garboard.studies.floodable"), "_CENTRES", 1)


def motor(changes=None, without=()):
    return assess(MOTOR, changes, without, hull=BOX)


def test_complete_boats_earn_their_categories_with_no_warning():
    found = motor(), assess(SAIL, hull=BALLASTED)
    assert [(each["category"], each.warnings) for each in found] == [("B", ()), ("A", ())]


def test_a_boat_with_no_crew_earns_nothing_and_is_told_the_line_to_add():
    result = assess(SAIL, without=["crew"], hull=BALLASTED)
    assert (result["category"], result["missing_inputs"]) == (None, ["crew.limit"])
    assert "crew = { limit" in check(result, "Loading conditions").advice


def test_conditions_must_differ_by_the_crew():
    boat = [{"name": "boat", "mass_kg": 4200, "at_m": [4, 0, 0.5]}]
    same = [
        {"name": name, "items": boat} for name in ("minimum operating", "loaded arrival", "maximum")
    ]
    result = motor({"conditions": same}, ["masses"])
    assert result["category"] is None and "rest of a crew of 4" in result.warnings[0]


def test_no_condition_may_outweigh_the_maximum_or_loll():
    cargo = {"name": "cargo", "mass_kg": 900, "at_m": [4, 0, 0.5]}
    result = motor({"conditions": [{"name": "deep", "base": "maximum", "items": [cargo]}]})
    assert result["category"] is None and '"deep"' in result.warnings[0]
    aloft = {
        "name": "high",
        "base": "light",
        "items": [cargo | {"mass_kg": 500, "at_m": [4, 0, 12]}],
    }
    assert check(motor({"conditions": [aloft]}), "Stands upright (GM), high").status == "fail"


def test_the_maximum_load_has_full_tanks():
    full, half = motor(), motor({"tanks.0.fill": 0.5})
    heights = [check(each, "Downflooding height").actual for each in (full, half)]
    assert heights[0] == pytest.approx(heights[1]) and "50% full" in half.warnings[0]


def test_a_wide_tank_is_tested_half_full_and_so_are_two_that_are_linked():
    def heel(tanks, **more):
        changes = {
            "water_density_kg_m3": 1025,
            "masses.items": [{"name": "boat", "mass_kg": 4200, "at_m": [4, 0, 0.9]}],
            "crew": {"limit": 10, "at_m": [4, 0, 1.4]},
            "stability.crew_areas": [{"breadth_m": 2.1}],
            "tanks": [
                {"name": f"t{y[0]}", "x_m": [2.5, 5.5], "y_m": y, "z_m": [0, 0.4]} for y in tanks
            ],
        }
        return motor(changes | {f"stability.{key}": value for key, value in more.items()})[
            "offset_heel_deg"
        ]

    assert heel([[-1, 1]]) == pytest.approx(20.5, abs=0.05)
    wings = [[-1, -0.4], [0.4, 1]]
    assert heel(wings, linked_tanks=[["t-1", "t0.4"]]) > heel(wings) + 2


def test_a_closed_port_must_clear_the_water():
    port = {"name": "port", "at_m": [4, 1.1, 0.4], "closed": True}
    result = motor({"openings": [*MOTOR["openings"], port]})
    assert (result["category"], check(result, "Height of closed").status) == (None, "fail")


@pytest.mark.parametrize(
    "well",
    [
        COCKPIT,
        COCKPIT | {"exempt": "shallow"},
        COCKPIT | {"quick_draining": True, "z_m": [0.1, 1.3]},
    ],
)
def test_a_well_that_cannot_drain_is_not_fully_enclosed(well):
    result = motor({"stability.recesses": [well], "category": "B"})
    assert result["category"] in ("C", "D", None)
    assert check(result, "Undrained recesses").status == "fail"


def test_an_undrained_cockpit_s_rim_lowers_stix():
    small = {"name": "well", "x_m": [1, 1.5], "breadth_m": 2.0, "z_m": [1.6, 1.8]}
    found = [assess(SAIL, {"stability.recesses": each}, hull=BALLASTED) for each in ([], [small])]
    assert found[1]["stix"] < 0.9 * found[0]["stix"]
    assert found[1]["downflooding_deg"] == found[0]["downflooding_deg"]


def test_an_open_boat_that_falls_short_is_not_told_to_add_a_deck():
    result = motor({"masses.items.0.mass_kg": 15300, "stability.deck": "open"})
    assert (result["category"], result["next_option"]) == (None, 6)


def test_an_untyped_deck_may_be_open():
    deep = {"masses.items.0.mass_kg": 9500, "category": "C", "stability.option": 6}
    found = [motor(deep | {"stability.deck": deck}) for deck in ("enclosed", "open")]
    found.append(motor(deep, ["stability.deck"]))
    statuses = [check(result, "Downflooding height").status for result in found]
    assert statuses == ["pass", "fail", "not_assessed"]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("openings.0.at_m", [4000, 200, 1600]),
        ("crew.at_m", [4, 0, -1.4]),
        ("particulars.length_hull_m", 6.2),
        ("masses.items.0.at_m", [4, 0, -0.5]),
        ("masses.items.0.at_m", [4, 0, 0]),
        ("crew.limit", 0),
        ("tanks.0.density_kg_m3", 0.84),
        ("stability.crew_areas.0.breadth_m", 0.2),
        ("stability.tests.offset_load", {"persons": 4, "heel_deg": 0.1, "freeboard_m": 0.5}),
        ("stability.tests.offset_load", {"persons": 4, "heel_deg": 6, "freeboard_m": 50}),
        ("rig", {"sail_area_m2": 2, "main_m2": 9}),
    ],
)
def test_a_slip_that_the_hull_contradicts_earns_nothing(key, value):
    result = motor({key: value})
    assert result["category"] is None and result.warnings


@pytest.mark.parametrize("study", ["hsc", "damage", "floodable", "rules"])
@pytest.mark.parametrize("slip", [{"masses.items.0.at_m.2": -0.5}, {"tanks.0.density_kg_m3": 0.84}])
def test_no_study_passes_an_impossible_load(study, slip):
    data = {key: value for key, value in MOTOR.items() if key != "craft"}
    options = {"masses": [5000], "set": ["is-code-2008"]} if study == "rules" else {}
    result = run_study(study, Boat(data, hull=BOX).changed(slip), **options)
    passed = {each.name for each in result.checks if each.status == "pass"}
    assert passed <= {"Floats upright"} and result.warnings


@pytest.mark.parametrize("openings", [None, [{"name": "vent", "at_m": [4000, 200, 1600]}]])
def test_a_floodable_length_passes_only_with_its_openings(openings):
    data = {key: value for key, value in MOTOR.items() if key != "openings"}
    result = run_study(
        "floodable", Boat(data | ({"openings": openings} if openings else {}), hull=BOX)
    )
    assert "pass" not in {each.status for each in result.checks}
    assert "Not assessed" in result.summary


@pytest.mark.parametrize(
    ("study", "key", "value", "words", "warns"),
    [
        ("stability", "stability.overrides", {"wind_c_m_s": 1.7}, "1.7, in place of 17", True),
        ("stability", "stability.overrides", {"wind_c_m_s": 16}, "16, in place of 17", False),
        ("hsc", "hsc.overrides", {"intact_wind_pa": 0.5}, "0.5, in place of 500", True),
        ("stability", "stability.crew_areas.0.breadth_m", 1, "breadth of 1 m", False),
        ("stability", "stability.conditions.loaded_arrival", "maximum", "loaded arrival", False),
        ("damage", "compartments.1.permeability", 0.095, "full of foam", False),
    ],
)
def test_an_unusual_input_that_flatters_the_boat_is_named(study, key, value, words, warns):
    result = run_study(study, Boat(MOTOR, hull=BOX).changed({key: value}))
    assert words in " ".join(result.assumptions)
    assert any(words in each for each in result.warnings) == warns


def test_water_cannot_be_ten_times_as_dense_as_the_sea():
    with pytest.raises(GarboardError, match="1300"):
        motor({"water_density_kg_m3": 10250})


def test_an_outline_with_its_corners_out_of_order_loses_no_windage():
    corners = [[1, 1], [7, 1], [7, 3], [1, 3]]
    outlines = corners, [corners[i] for i in (0, 1, 3, 2)], (1000 * np.array(corners)).tolist()
    right, crossed, in_mm = (motor({"windage.profiles_m": [each]}) for each in outlines)
    assert crossed["wave_area_ratio"] == pytest.approx(right["wave_area_ratio"])
    assert not right.warnings and "crosses itself" in crossed.warnings[0]
    assert "not on the boat" in in_mm.warnings[0]


def test_typed_windage_is_never_less_than_the_hull_s():
    small, hull = motor({"windage": {"area_m2": 1, "height_m": 0.1}}), motor({"windage": {}})
    assert small["wave_area_ratio"] == pytest.approx(hull["wave_area_ratio"]) and small.warnings


def test_a_drawn_cockpit_must_be_listed_and_a_drawn_deckhouse_needs_its_openings(tmp_path):
    drawn = box((0, 8), (-1.1, 1.1), (0, 1.3)).difference(box((0.5, 3.5), (-0.9, 0.9), (0.6, 2)))
    drawn = drawn.union(box((4, 6), (-0.7, 0.7), (1.2, 2.1)))
    saved(drawn, tmp_path / "boat.stl")
    hull = load_hull(tmp_path / "boat.stl", units="m", up="z", bow="x")
    whole = assess(MOTOR, hull=hull)
    assert whole["category"] == "B" and not whole.warnings
    assert "superstructure_floods" in " ".join(whole.assumptions)
    for recesses in ([], [COCKPIT | {"breadth_m": 0.5, "quick_draining": True}]):
        result = assess(MOTOR, {"stability.recesses": recesses}, hull=hull)
        assert result["category"] != "B" and "3.78 m³" in result.warnings[0]
    sealed = assess(MOTOR, {"openings": [], "category": "B"}, hull=hull)
    assert check(sealed, "Righting lever in waves, loaded").status == "not_assessed"


@pytest.mark.parametrize(
    ("crowding_kg_m", "status"), [(25000, "fail"), (None, "not_assessed"), (25, "not_assessed")]
)
def test_crowded_passengers_may_heel_a_high_speed_craft_ten_degrees(crowding_kg_m, status):
    data = {
        "conditions": [
            {"name": "full", "items": [{"name": "all", "mass_kg": 12300, "at_m": [5, 0, 0.8]}]}
        ],
        "hsc": {} if crowding_kg_m is None else {"crowding_kg_m": crowding_kg_m / 8},
    }
    found = check(
        run_study("hsc", Boat(data, hull=shapes.hull(shapes.box()))), "Heel with passengers"
    )
    assert found.status == status
    if status == "fail":  # by the wall-sided formula
        slope = np.tan(np.radians(found.actual))
        assert slope * (1.275 + 1.875 / 2 * slope**2) == pytest.approx(3125 / 12300, rel=1e-3)


def verdicts(name, data, hull):
    """Each verdict as a number that grows as it improves, and what the studies assumed."""
    boat, found, assumed = Boat(data, hull=hull), {}, {}
    studies = {"stability": {}, "rules": {"masses": [5000]}}
    if data.get("hsc") is not None:
        studies |= {"hsc": {}, "damage": {}}
    if name == "barge":
        studies = {"floodable": {}}
    for study, options in studies.items():
        try:
            result = run_study(study, boat, **options)
        except GarboardError:
            continue
        assumed[study] = " ".join(result.assumptions)
        if study == "stability":
            found[study, "category"] = [None, *"DCBA"].index(result["category"])
        else:
            for each in result.checks:
                key = study, each.name.split(",")[0]
                found[key] = min(found.get(key, 1), each.status == "pass")
    return found, assumed


def improved(before, after):
    return [key for key in before.keys() & after.keys() if after[key] > before[key]]


def paths(table, above=()):
    steps = table.items() if isinstance(table, dict) else enumerate(table)
    for step, value in steps:
        if isinstance(step, str):
            yield (*above, step)
        if isinstance(value, dict | list):
            yield from paths(value, (*above, step))


def near_its_limits(name, random):
    """A complete boat, with G and its opening where some verdicts pass and others do not."""
    data, hull = BOATS[name]
    data = copy.deepcopy(data)
    data["masses"]["items"][0]["at_m"][2] += random.uniform(0.1, 0.4)
    data["openings"][0]["at_m"][1:] = random.uniform(0.3, 0.9), data["openings"][0]["at_m"][2] - 0.3
    return data, hull


@pytest.mark.parametrize("name", BOATS)
def test_dropping_any_key_improves_no_verdict_unless_that_is_named_as_an_assumption(name):
    data, hull = near_its_limits(name, np.random.default_rng(13))
    before, tried = verdicts(name, data, hull)[0], 0
    assert len(set(before.values())) > 1
    for *parents, last in paths(data):
        less = table = copy.deepcopy(data)
        for step in parents:
            table = table[step]
        del table[last]
        if last in ("x_m", "y_m", "z_m", "items") or parents[-1:] == ["declared"]:
            continue  # it is then another tank, compartment or boat; declarations are tested apart
        try:
            after, assumed = verdicts(name, less, hull)
        except GarboardError:
            continue  # the key is not optional
        tried += 1
        for study, verdict in improved(before, after):
            assert last in assumed[study], (parents, last, study, verdict)
    assert tried > 10


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", BOATS)
def test_a_plainly_worse_boat_gets_no_better_verdict(name, seed):
    random = np.random.default_rng(seed)
    data, hull = near_its_limits(name, random)
    before, step = verdicts(name, data, hull)[0], random.uniform(0.05, 0.3)
    changes = [
        {"masses.items.0.at_m.2": data["masses"]["items"][0]["at_m"][2] + step},
        {"openings.0.at_m.2": data["openings"][0]["at_m"][2] - 2 * step},
        {"masses.items.0.free_surface_kg_m": 4000 * step},
        {"crew.limit": data["crew"]["limit"] + 4},
    ]
    for change in changes:
        after = verdicts(name, Boat(data, hull=hull).changed(change).data, hull)[0]
        better = improved(before, after)
        if "crew.limit" in change:  # their mass alone can steady a boat against the wind
            better = [
                key
                for key in better
                if key[0] in ("stability", "floodable") or "one side" in key[1]
            ]
        assert not better, change
