import math

import numpy as np
import pytest

from garboard import Boat, GarboardError, run_study
from garboard.core.units import GRAVITY_M_S2, KNOT_M_S
from garboard.hydro.resistance.planing import PlaningHull
from garboard.hydro.resistance.savitsky import savitsky
from garboard.hydro.resistance.water import Water
from tests import lookalikes, shapes
from tests.hydro.resistance import hulls

SIZE = {"mass_kg": 18000, "chine_beam_m": 3.24, "deadrise_deg": 20, "lcg_m": 5.252, "vcg_m": 1.1}
SIZE |= {"length_waterline_m": 13.13}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(20))
def test_savitsky_agrees_with_openplaning_on_its_assumptions(seed):
    """It puts friction on the boat's speed, and lets thrust and friction carry weight."""
    from openplaning import PlaningBoat

    random = np.random.default_rng(seed)
    beam, deadrise, shaft = random.uniform(2, 5), random.uniform(10, 22), random.uniform(0, 8)
    mass, lcg, vcg = (
        1025.87 * beam**3 * random.uniform(0.35, 0.6),
        beam * random.uniform(1.3, 1.9),
        0.3 * beam,
    )
    speed, below = (
        random.uniform(2.6, 4.5) * math.sqrt(GRAVITY_M_S2 * beam),
        random.uniform(0, 0.2) * beam,
    )
    peer = PlaningBoat(
        speed,
        mass * GRAVITY_M_S2,
        beam,
        lcg,
        vcg,
        beam,
        deadrise,
        shaft,
        vcg - below,
        lcg,
        ahr=0,
        wetted_lengths_type=2,
    )
    peer.get_steady_trim()
    hull = PlaningHull(
        mass_kg=mass,
        chine_beam_m=beam,
        deadrise_deg=deadrise,
        lcg_m=lcg,
        vcg_m=vcg,
        thrust_angle_deg=shaft,
        thrust_below_cg_m=below * math.cos(math.radians(shaft)),
    )
    options = {"bottom_velocity": "boat", "thrust_lift": True, "roughness_allowance": 0}
    curve = savitsky(hull, speed / KNOT_M_S, water=Water(1025.87), **options)
    assert curve.resistance_n[0] == pytest.approx(-peer.thrust_force[0], rel=0.01)
    assert curve["trim_deg"][0] == pytest.approx(peer.tau, rel=0.01)


def test_water_against_the_ittc_2011_tables():
    assert Water.at(15, 3.5).density_kg_m3 == pytest.approx(1026.02, rel=5e-4)
    assert Water.at(15, 3.5).viscosity_m2_s == pytest.approx(1.1892e-6, rel=0.005)
    lake = Boat({"water_temperature_degc": 20, "water_salinity_pct": 0}).spec
    assert (lake.water_density_kg_m3, lake.water_viscosity_m2_s) == pytest.approx(
        (998.2, 1.0034e-6), rel=0.002
    )


def test_the_method_follows_the_speed_and_the_inputs_come_from_the_hull():
    load = {"mass_kg": 50480, "lcg_m": 7.9, "vcg_m": 1.7}
    result = run_study(
        "resistance", Boat({"particulars": load}, hull=lookalikes.fast_craft()), speeds=[8, 18, 40]
    )
    assert result["methods"] == ["holtrop-1984", "mercier-savitsky", "savitsky"]
    assert "plane above" in result.summary
    assert (result["inputs"]["chine_beam_m"], result["inputs"]["deadrise_deg"]) == pytest.approx(
        (5, 20), rel=0.06
    )
    assert list(result["in_range"]) == [False, True, True]


def test_a_speed_with_no_solution_costs_no_other():
    keys = {
        "draft_m": 0.83,
        "half_entrance_deg": 25,
        "transom_area_m2": 1.4,
        "max_section_area_m2": 1.7,
    }
    result = run_study(
        "resistance", Boat({"particulars": SIZE | keys}), method="mercier-savitsky", speeds=[14, 40]
    )
    stored = result.as_dict()
    assert (stored["resistance_n"][0] > 0, stored["resistance_n"][1]) == (True, None)
    assert "no solution" in stored["flags"][1]


def test_royce_is_labelled_and_has_savitsky_beside_it():
    boat = Boat({"particulars": SIZE})
    result, beside = (
        run_study("resistance", boat, method=m, speeds=[40]) for m in ("royce", "savitsky")
    )
    assert "reconstructed" in result.notes[0]
    assert result["savitsky_resistance_n"] == pytest.approx(beside["resistance_n"])


def test_every_addition_is_listed_and_the_parts_add_up():
    options = dict.fromkeys(("whisker_spray", "hump_factor", "appendages"), True)
    options |= {"frontal_area_m2": 8, "wave_height_m": 1, "heel_deg": 10}
    options["flaps"] = {"chord_m": 0.3, "span_ratio": 0.5, "angle_deg": 4}
    result = run_study(
        "resistance", Boat({"particulars": SIZE, "resistance": options}), speeds=[30]
    )
    parts = (
        "pressure",
        "friction",
        "flap_drag",
        "hump",
        "spray",
        "added_in_waves",
        "appendages",
        "air",
    )
    assert sum(result[f"{part}_n"][0] for part in parts) == pytest.approx(result["resistance_n"][0])
    assert any("heel_deg is left out" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("changes", "speed", "message"),
    [
        ({}, 0, "speed of 0 kn"),
        ({}, -5, "speed of -5 kn"),
        ({"mass_kg": 0}, 30, "mass_kg"),
        ({"mass_kg": -1}, 30, "mass_kg"),
        ({"lcg_m": 15}, 30, "outside the boat"),
        ({"lcg_m": -1}, 30, "outside the boat"),
    ],
)
def test_bad_input(changes, speed, message):
    with pytest.raises(GarboardError, match=message):
        run_study("resistance", Boat({"particulars": SIZE | changes}), speeds=[speed])


def test_a_centre_of_gravity_outside_a_real_hull():
    boat = Boat(
        {"particulars": {"mass_kg": 9000, "lcg_m": 12}}, hull=shapes.hull(shapes.chine_prism())
    )
    with pytest.raises(GarboardError, match="outside the boat"):
        run_study("resistance", boat, speeds=[30])


def test_powering_picks_the_smallest_engine_and_finds_top_speed_and_range(tmp_path):
    (tmp_path / "engines.csv").write_text(
        "Model;Power (kW);g/kWh\nlarge;900;200\nsmall;300;230\nright;520;210\n"
    )
    drive = {
        "drive": "jet",
        "efficiency": [[30, 0.62], [60, 0.72]],
        "shafts": 2,
        "engines": "engines.csv",
    }
    drive |= {"jets": [{"name": "jet", "power_kw": 400}], "fuel_kg": 1500, "range_nmi": 400}
    boat = Boat({"speed_kn": 40, "particulars": SIZE, "powering": drive}, tmp_path / "boat.toml")
    result = run_study("powering", boat)

    def brake_kw(speed):
        effective = run_study("resistance", boat, speeds=[speed])["effective_power_kw"][0]
        return effective / (0.97 * (0.62 + (speed - 30) / 300))

    assert result["brake_power_kw"] == pytest.approx(brake_kw(40))
    assert (result["engine"], result["jet"]) == ("right", None)
    assert brake_kw(result["top_speed_kn"]) == pytest.approx(1040, rel=1e-4)
    assert result["range_nmi"] == pytest.approx(1500 / 1.1 / (0.21 * brake_kw(40)) * 40)
    assert [check.status for check in result.checks] == ["pass", "fail", "fail"]


def on_hull(mesh, **tables):
    return Boat(tables, hull=shapes.hull(mesh))


@pytest.mark.parametrize(
    ("mesh", "draft", "method"),
    [(hulls.wigley, 0.625, "michell-holtrop"), (hulls.canoe, 0.45, "delft-2008")],
)
def test_a_hull_that_cannot_plane_is_never_given_a_planing_method(mesh, draft, method):
    boat, more = on_hull(mesh()), {"draft": draft, "speeds": [4, 10, 16]}
    assert set(run_study("resistance", boat, **more)["methods"]) == {method}
    for forced, flag in (
        ("savitsky-short", "no chine"),
        ("mercier-savitsky", "no immersed transom"),
    ):
        flags = run_study("resistance", boat, method=forced, **more)["flags"]
        assert all(flag in own for own in flags)


def test_a_skeg_is_flagged_and_not_refused():
    skeg = shapes.box((-2.9, -1.6), (-0.04, 0.04), (-0.05, 0.45))
    boat = on_hull(hulls.union(hulls.canoe(), skeg), craft="sail")
    result = run_study("resistance", boat, draft=0.5, speeds=[5])
    assert result["inputs"]["keel_centre_depth_m"] < 0 < result["resistance_n"][0]
    assert "the keel is a skeg, not a fin" in result["flags"][0]


def test_a_load_on_the_command_line_is_that_of_a_boat_file():
    typed = on_hull(shapes.chine_prism(), particulars={"mass_kg": 6000, "lcg_m": 4, "vcg_m": 0.8})
    given = run_study(
        "resistance", on_hull(shapes.chine_prism()), mass=6000, cog=(4, 0, 0.8), speeds=[30]
    )
    assert given["resistance_n"] == run_study("resistance", typed, speeds=[30])["resistance_n"]
    with pytest.raises(GarboardError, match="Give --mass too"):
        run_study("resistance", typed, cog=(4, 0, 0.8))


def test_porpoising_is_judged_on_savitsky_s_trim_whatever_the_method():
    boat = Boat({"speed_kn": 40, "particulars": SIZE})
    royce, beside = (
        run_study("resistance", boat, method=m, speeds=[40]) for m in ("royce", "savitsky")
    )
    assert royce["trim_deg"][0] < royce.checks[0].actual == pytest.approx(beside["trim_deg"][0])


def test_engines_that_cannot_pass_the_hump_fail():
    size = SIZE | {"lcg_m": 3.2}
    drive = {"efficiency": [[15, 0.25], [30, 0.7]], "installed_kw": 850}
    result = run_study("powering", Boat({"speed_kn": 30, "particulars": size, "powering": drive}))
    at_speed, hump = result.checks
    assert (at_speed.status, hump.status, "hump" in hump.name) == ("not_assessed", "fail", True)
    assert at_speed.actual > at_speed.required and "does not get there" in at_speed.note
    assert result["top_speed_kn"] < 20


def test_a_power_check_names_what_it_rests_on():
    data = {"speed_kn": 8, "particulars": SIZE, "resistance": {"appendages": True}}
    result = run_study("powering", Boat(data | {"powering": {"installed_kw": 900}}))
    assert "outside its range: Cv below 1" in result.checks[0].note
    assert len(result.checks[0].unconfirmed) == 2


def test_a_sailing_boat_motors_upright():
    data = {"craft": "sail", "speed_kn": 6, "particulars": {"draft_m": 0.45}, "powering": {}}
    heeled = on_hull(hulls.keelboat(), **data, resistance={"heel_deg": 25, "side_force_n": 2000})
    upright = run_study("resistance", on_hull(hulls.keelboat(), **data), speeds=[6])
    wanted = upright["effective_power_kw"][0]
    assert run_study("powering", heeled)["effective_power_kw"] == pytest.approx(wanted)


def test_porpoising_does_not_pass_on_a_trim_that_is_out_of_range():
    verdicts = set()
    for speed, lcg_m in ((25, SIZE["lcg_m"]), (25, 2 * SIZE["lcg_m"]), (35, 2 * SIZE["lcg_m"])):
        boat = Boat({"speed_kn": speed, "particulars": SIZE | {"lcg_m": lcg_m}})
        for check in run_study("resistance", boat, method="savitsky", speeds=[speed]).checks:
            verdicts.add((check.status, "outside its range" in check.note))
    assert ("not_assessed", True) in verdicts and ("pass", True) not in verdicts
