import math

import numpy as np
import pytest

from garboard import Boat, hydro, run_study
from garboard.errors import InputError
from garboard.output.plots import render
from tests import shapes

BOX, VEE = shapes.hull(shapes.box()), shapes.hull(shapes.chine_prism())
MOVES = (1, 1, -1, -1, -1, -1, 1, 1)
PENDULUMS_M = np.array([3.6, 4.0])


def experiment(hull, mass_kg, cog_m, shift_kg, noise=None, across_m=2.0):
    """The readings that a lightship would give with four test weights on deck."""
    weights = {"name": "weights", "mass_kg": 4 * shift_kg, "at_m": [5, 0, 1.6]}
    total = mass_kg + weights["mass_kg"]
    centre = (mass_kg * np.array(cog_m) + weights["mass_kg"] * np.array(weights["at_m"])) / total
    start = hydro.equilibrium(hull, total, centre)

    def error(size_m, count):
        return noise.normal(0, size_m, count) if noise else np.zeros(count)

    freeboards = []
    for x in (1, 3, 5, 7, 9):
        sides = start.heights_m([[x, 1.5, 1.5], [x, -1.5, 1.5]]) / start.normal[2] + error(0.003, 2)
        freeboards.append({"x_m": x, "port_m": float(sides[0]), "starboard_m": float(sides[1])})
    shifts = []
    for move, moved in zip(MOVES, np.cumsum(MOVES), strict=True):
        heeled = hydro.equilibrium(
            hull, total, centre - (0, moved * shift_kg * across_m / total, 0)
        )
        swing = PENDULUMS_M * math.tan(math.radians(heeled.heel_deg - start.heel_deg))
        readings = (swing + error(0.001, 2)).tolist()
        shifts.append(
            {"mass_kg": shift_kg, "distance_m": move * across_m, "deflections_m": readings}
        )
    return {
        "water_density_kg_m3": 1025,
        "freeboards": freeboards,
        "pendulums_m": PENDULUMS_M.tolist(),
        "shifts": shifts,
        "remove": [weights],
        "add": [],
    }


def inclined(table, hull=BOX, **more):
    return run_study("inclining", Boat({"inclining": table, **more}, hull=hull))


def failed(result):
    return {check.name: check.note for check in result.checks if check.status != "pass"}


@pytest.mark.parametrize(("hull", "mass_kg", "shift_kg"), [(BOX, 12000, 200), (VEE, 6000, 115)])
def test_exact_readings_give_back_the_lightship(hull, mass_kg, shift_kg):
    result = inclined(experiment(hull, mass_kg, (4.8, 0.004, 0.8), shift_kg), hull)
    assert result["lightship_kg"] == pytest.approx(mass_kg, rel=1e-5)
    assert result["lightship_cog_m"] == pytest.approx((4.8, 0.004, 0.8), abs=1e-3)
    assert (failed(result), result.warnings) == ({}, ())


def test_gm_is_the_textbook_s():
    # Nicholls's Seamanship, p. 532: 100 tons moved 30 ft heel 9000 tons by 8°. GM is 2.3718 ft.
    table = experiment(BOX, 12000, (5, 0, 0.8), 75)  # 12,300 kg as inclined
    swing = (PENDULUMS_M * math.tan(math.radians(8))).tolist()
    out = {"mass_kg": 12300 / 90, "distance_m": 30 * 0.3048, "deflections_m": swing}
    back = out | {"distance_m": -30 * 0.3048, "deflections_m": [0, 0]}
    result = inclined(table | {"shifts": [out, back]})
    assert result["gm_m"] / 0.3048 == pytest.approx(2.3718, abs=0.0001)
    assert {"Greatest heel", "Weight movements"} <= failed(result).keys()


def test_the_uncertainty_covers_the_truth_and_good_readings_are_not_flagged():
    random = np.random.default_rng(13)
    results = [inclined(experiment(BOX, 12000, (4.8, 0, 0.8), 200, random)) for _ in range(20)]
    mass = [abs(r["lightship_kg"] - 12000) / r["lightship_uncertainty_kg"] for r in results]
    height = [
        abs(r["lightship_cog_m"][2] - 0.8) / r["lightship_cog_uncertainty_m"][2] for r in results
    ]
    assert 0.15 < np.median(mass) < 0.6 and max(mass) < 1.5
    assert np.median(height) > 0.05 and max(height) < 1.5
    assert not any(map(failed, results))


@pytest.mark.parametrize("shift", range(8))
def test_a_bad_reading_is_named_and_left_out(shift):
    table = experiment(BOX, 12000, (4.8, 0, 0.8), 200, np.random.default_rng(shift))
    table["shifts"][shift]["deflections_m"][1] += 0.02
    result = inclined(table)
    assert list(failed(result)) == ["Every reading lies on the line"]
    assert f"pendulum 2 after shift {shift + 1} " in result.checks[0].note
    assert result["lightship_cog_m"][2] == pytest.approx(0.8, abs=0.02)
    assert shift or render(result.figures[0]).startswith(b"<?xml")


def test_a_wrong_pendulum_or_freeboard_or_forgotten_weights_fail():
    table = experiment(BOX, 12000, (4.8, 0, 0.8), 200)
    assert "The pendulums agree" in failed(inclined(table | {"pendulums_m": [3.6, 4.3]}))
    assert "The test weights are taken off" in failed(inclined(table | {"remove": []}))
    table["freeboards"][2]["port_m"] += 0.04
    assert "port at x = 5" in failed(inclined(table))["The freeboards lie in a plane"]


def test_a_wrong_unit_that_leaves_the_line_straight_fails():
    table = experiment(BOX, 12000, (4.8, 0, 0.8), 200)
    in_feet = [s | {"distance_m": s["distance_m"] / 0.3048} for s in table["shifts"]]
    assert {"G lies within the boat", "The shifts fit across the boat"} <= failed(
        inclined(table | {"shifts": in_feet})
    ).keys()
    table["remove"][0]["at_m"] = [5, 0, 16]
    assert list(failed(inclined(table))) == ["G lies within the boat"]


@pytest.mark.parametrize(("length_in", "passes"), [(172, True), (168, False)])
def test_a_pendulum_of_172_inches_swings_6_at_two_degrees(length_in, passes):
    # The worked figure is from tallshipdesigner.blogspot.com. The limit of 0.15 m is 5.9 in.
    length_m = 0.0254 * length_in
    swing_m = length_m * math.tan(math.radians(2))
    shifts = [
        {"mass_kg": 275, "distance_m": 2 * move, "deflections_m": [swing_m * at]}
        for move, at in ((1, 1), (-1, 0), (-1, -1))
    ]
    table = experiment(BOX, 12000, (5, 0, 0.8), 200) | {"pendulums_m": [length_m], "shifts": shifts}
    checks = {check.name: check for check in inclined(table).checks}
    assert checks["Heel to each side"].actual == pytest.approx(2)
    swing = checks["Deflection to each side"]
    assert length_in * 6 / (swing.actual / 0.0254) == pytest.approx(171.82, abs=0.01)
    assert (swing.status == "pass") == passes


def test_a_slack_tank_is_taken_off_with_its_free_surface():
    tank = {"name": "water", "liquid": "water", "x_m": [4, 6], "y_m": [-1, 1], "z_m": [0, 0.5]}
    # Its 1000 kg act as if 1333 kg·m / 1000 kg higher than they are.
    centre = (11000 * np.array([5, 0, 0.8]) + 1000 * np.array([5, 0, 0.125 + 4 / 3])) / 12000
    table = experiment(BOX, 12000, centre, 200) | {"tanks": {"water": 0.5}}
    result = inclined(table, tanks=[tank])
    assert (result["lightship_kg"], result["lightship_cog_m"][2]) == pytest.approx(
        (11000, 0.8), rel=1e-3
    )


def test_conditions_can_start_from_the_lightship():
    table = experiment(BOX, 12000, (4.8, 0, 0.8), 200)
    table["add"] = [{"name": "anchor", "mass_kg": 50, "at_m": [9, 0, 1.5]}]
    data = {
        "inclining": table,
        "masses": {"lightship": True},
        "crew": {"limit": 4, "at_m": [5, 0, 2]},
    }
    boat = Boat(data, hull=BOX)
    assert [boat.condition(name).mass_kg for name in ("light", "maximum")] == pytest.approx(
        [12050, 12350], rel=1e-5
    )
    poor = boat.changed({"inclining.shifts": table["shifts"][:4]})
    assert "garboard inclining" in run_study("gz", poor, heels=[0]).warnings[0]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("freeboards.0.x_m", 1000, "off the hull"),
        ("shifts.0.deflections_m", [55, 65], "in metres"),
        ("shifts.0.deflections_m", [0.1], "one for each"),
        ("remove.0.mass_kg", 99000, "takes away more"),
        ("tanks", {"fuel": 0.5}, "no tank"),
        ("freeboards", [{"x_m": x, "port_m": 2, "starboard_m": 2} for x in (1, 9)], "no waterline"),
        (
            "shifts",
            [{"mass_kg": 9, "distance_m": 1, "deflections_m": [-d, -d]} for d in (0.1, 0.2)],
            "towards",
        ),
    ],
)
def test_bad_input(key, value, words):
    boat = Boat({"inclining": experiment(BOX, 12000, (5, 0, 0.8), 200)}, hull=BOX)
    with pytest.raises(InputError, match=words):
        run_study("inclining", boat.changed({f"inclining.{key}": value}))
