"""Worked examples of Basic (2024), Lukacic (2023), Chrysaidos (2011) and Romic (2017)."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from garboard import Boat, hydro, run_study
from garboard.hydro.damage.extents import Extents
from garboard.hydro.damage.floodable import FloodableLength
from garboard.hydro.edges import margin_line
from tests import lookalikes
from tests.cases import Cases

CASES = Cases(Path(__file__).with_name("cases.json"))
CRAFT = replace(lookalikes.fast_craft(), baseline_z_m=0.0, perpendiculars_x_m=(0, 18.659))
FUEL = {"name": "fuel", "x_m": [7, 10.4], "z_m": [0, 0.871]}


def item(mass_kg, at_m=(0, 0, 0), **more):
    return {"name": "item", "mass_kg": mass_kg, "at_m": list(at_m), **more}


def loaded(items, hull=None, **tables):
    return Boat({"conditions": [{"name": "loaded", "items": items}], **tables}, hull=hull)


@CASES.each("l5_cg", "planing_cg")
def test_centres(case):
    items = [item(i["mass_kg"], [i["x_m"], i["y_m"], i["z_m"]]) for i in case["inputs"]["items"]]
    result, wanted = run_study("loading", loaded(items)), case["recomputed"]
    assert {key: result[key] for key in wanted} == pytest.approx(wanted, abs=0.001)


@CASES.each("load_")
def test_load_cases_with_counts_and_free_surface(case):
    items = [
        item(1000 * i["unit_mass_t"], [i["x_m"], i.get("y_m", 0), i["z_m"]], count=i["count"])
        | {"free_surface_kg_m": 1000 * i.get("fsm_tm", 0)}
        for i in case["inputs"]["items"]
    ]
    result, wanted = run_study("loading", loaded(items)), dict(case["recomputed"])
    keys = {"LCG_m": "lcg_m", "VCG_m": "vcg_m", "TCG_m": "tcg_m", "VCG_fluid_m": "fluid_vcg_m"}
    ours = {theirs: result[key] for theirs, key in keys.items()}
    ours |= {"mass_t": result["mass_kg"] / 1000, "FSM_tm": result["free_surface_kg_m"] / 1000}
    assert {key: ours[key] for key in wanted} == pytest.approx(wanted, abs=0.0015)


@CASES.each("loadcase_LC2", "weight_curve")
def test_the_catamaran_s_sums(case):
    given, wanted = case["inputs"], case["recomputed"]
    if "mass_t" in given:
        items = [item(1000 * t, (x, 0, z)) for t, x, z in zip(*given.values(), strict=True)]
    else:
        lengths, *masses = map(np.array, given.values())
        items = [
            item(kg, (x, 0, 0))
            for kg, x in zip(sum(masses), lengths.cumsum() - lengths / 2, strict=True)
        ]
    result = run_study("loading", loaded(items))
    assert result["mass_kg"] == pytest.approx(wanted.get("total_kg") or 1000 * wanted["mass_t"])
    assert result["lcg_m"] == pytest.approx(wanted["LCG_m"], rel=1e-6)


@pytest.mark.parametrize(
    ("name", "tagged", "shares"),
    [
        # The L5's source removes all its provisions on arrival, and none of its fuel.
        (
            "l5_iso_masses",
            {"effects": 90, "provisions": 20, "fuel": 17.6, "stores": 10, "life raft": 35},
            {"arrival_liquids": 1, "arrival_provisions": 0},
        ),
        # The worksheet leaves 0.15 of the liquids, and takes 8.7 kg more from the stores.
        (
            "planing_iso_masses",
            {"effects": 168.35, "provisions": 9.65, "water": 166.1, "fuel": 1117.8}
            | {"stores": 40, "life raft": 40, "optional": 35},
            {},
        ),
    ],
)
def test_iso_conditions_follow_from_the_tags(name, tagged, shares):
    given, wanted = CASES[name]["inputs"], CASES[name]["recomputed"]
    tagged = tagged | {"craft": given["empty_craft_kg"], "standard": given["standard_equipment_kg"]}
    data = {
        "particulars": {"length_hull_m": given["L_H_m"]},
        "crew": {"limit": given["crew_limit"], "at_m": [3, 0, 1]},
        "masses": {"items": [item(kg, tag=tag) for tag, kg in tagged.items()], **shares},
    }
    result = run_study("loading", Boat(data))
    masses = [wanted[key] for key in ("m_LC_kg", "m_MO_kg", "m_LA_kg", "m_LDC_kg")]
    assert [row["mass_kg"] for row in result["conditions"]] == pytest.approx(masses, abs=0.05)
    assert result["builders_plate_kg"] == pytest.approx(wanted.get("m_MBP_kg", 530))


def test_tanks():
    day = {"name": "day", "x_m": [6.5, 7], "y_m": [0.7, 1.7], "z_m": [1.2, 2.153]}
    tanks = Boat({"tanks": [day, FUEL]}, hull=CRAFT).tanks
    ours = {"main_max_fsm_tm": tanks["fuel"].greatest_free_surface_kg_m / 1000}
    for name, tank in zip(("day", "main"), tanks.values(), strict=True):
        for fill in (98, 10):
            liquid = tank.filled(fill / 100)
            ours |= {
                f"{name}_{fill}_t": liquid.mass_kg / 1000,
                f"{name}_{fill}_z_m": liquid.at_m[2],
            }
        ours[f"{name}_fsm_tm"] = ours[f"{name}_10_fsm_tm"] = liquid.free_surface_kg_m / 1000
    wanted = CASES["tanks"]["recomputed"]
    assert {key: ours[key] for key in wanted} == pytest.approx(wanted, rel=0.005)


def test_the_fast_craft_s_hydrostatics():
    case = CASES["lookalike_hull"]
    rows = [hydro.hydrostatics(CRAFT, draft) for draft in case["inputs"]["draft_m"]]
    keys = {"Awp_m2": "waterplane_area_m2", "displacement_t": "displacement_kg"}
    for key, wanted in case["recomputed"].items():
        ours = np.array([getattr(row, keys.get(key, key.lower())) for row in rows])
        assert ours / (1000 if key.endswith("_t") else 1) == pytest.approx(wanted, rel=0.015)


@CASES.each("hydro_")
def test_the_catamaran_s_hydrostatics(case):
    aft, fwd = case["inputs"]["draught_x0_m"], case["inputs"]["draught_x14p841_m"]
    normal = np.array([aft - fwd, 0, 14.841]) / math.hypot(aft - fwd, 14.841)
    cut = lookalikes.catamaran().tree.cut(normal, aft * normal[2])
    ours = [cut.volume, cut.area, cut.centroid[0], cut.area_centroid[0], cut.centroid[2]]
    ours += [cut.inertia_t / cut.volume, cut.inertia_l / cut.volume, cut.wetted_area]
    wanted = list(case["recomputed"].values())[:8]
    assert ours == pytest.approx(wanted, rel=case["tolerance"]["rel"])


@CASES.each("gz_LC")
def test_the_catamaran_s_gz(case):
    given = case["inputs"]
    cog = given["LCG_m"], -given["TCG_towards_low_side_m"], given["VCG_m"]
    curve = hydro.gz_curve(lookalikes.catamaran(), 1000 * given["mass_t"], cog, given["heel_deg"])
    assert curve.gz_m == pytest.approx(case["recomputed"]["GZ_m"], abs=0.04)
    assert curve.gz_m == pytest.approx(case["printed"]["GZ_m"], abs=0.04)


@CASES.each("gz_departure", "gz_arrival")
def test_the_fast_craft_s_gz(case):
    given, wanted = case["inputs"], case["recomputed"]
    load = CRAFT, 1000 * given["mass_t"], (given["LCG_m"], -given["TCG_m"], given["VCG_fluid_m"])
    state, known = hydro.equilibrium(*load), [gz for gz in wanted["GZ_m"] if gz is not None]
    assert state.drafts_m(CRAFT) == pytest.approx(
        (wanted["draft_AP_m"], wanted["draft_FP_m"]), abs=0.01
    )
    assert state.gmt_m == pytest.approx(wanted["GMt_m"], abs=0.03)
    assert hydro.gz_curve(*load, given["heel_deg"]).gz_m[: len(known)] == pytest.approx(
        known, abs=0.025
    )


def test_hsc_extents():
    case = CASES["hsc_damage_extents"]
    wanted = [value for key, value in case["recomputed"].items() if "second" not in key]
    e = Extents.of(case["inputs"]["volume_m3"], case["inputs"]["L_m"])
    ours = [e.side_length_m, e.side_penetration_m, e.raking_penetration_m, e.raking_girth_m]
    assert [*ours, e.raking_from_bow_m, e.raking_anywhere_m] == pytest.approx(wanted, rel=0.005)


def damaged_craft(given):
    """The source has y to starboard, and raises G for free surface in its own figures."""
    compartments = [
        {"name": name, **box, "y_m": [-y for y in box["y_m"][::-1]]}
        for name, box in given["compartments"].items()
    ]
    whole = [
        {
            "name": f"tank {n}",
            "x_m": t["x"],
            "y_m": [-y for y in t["y"][::-1]],
            "z_m": t["z"],
            "fill": 0,
        }
        for n, t in enumerate(given["intact_tanks_inside_engine_room_m"])
    ]
    fuel_kg, intact = 1000 * given["fuel_lost_if_breached"]["mass_t"], given["intact"]
    tank = Boat({"tanks": [FUEL]}, hull=CRAFT).tanks["fuel"]
    fuel, mass = tank.filled(fuel_kg / tank.capacity_kg), 1000 * intact["mass_t"]
    cog = np.array([intact["LCG_m"], -intact["TCG_m"], intact["VCG_m"]])
    rest = item(
        mass - fuel_kg, ((mass * cog - fuel_kg * np.array(fuel.at_m)) / (mass - fuel_kg)).tolist()
    )
    return loaded(
        [rest | {"free_surface_kg_m": 0.0}],
        CRAFT,
        compartments=compartments[1:],
        tanks=[FUEL | {"fill": fuel.fill}, *whole],
        damages=[{"name": name, "compartments": names} for name, names in given["flooded"].items()],
        openings=[
            {"name": str(p), "at_m": [p[0], -p[1], given["opening_z_m"]]}
            for p in given["openings_xy_m"]
        ],
        windage={},
        hsc={"passenger_craft": False, "wave_height_m": 2 * given["required_freeboard_m"]},
    )


@CASES.each("damage_")
def test_damage(case):
    boat, limits = damaged_craft(case["inputs"]), case["tolerance"]
    # The source takes the fuel as frozen: its printed free-surface moment is next to nothing.
    frozen = replace(
        boat.condition(),
        liquids=tuple(q._replace(free_surface_kg_m=0) for q in boat.condition().liquids),
        free_surface="moment",
    )
    boat.conditions["loaded"] = frozen
    for ours in run_study("damage", boat)["cases"]:
        name, wanted = ours["name"], case["recomputed"][ours["name"]]
        assert ours["status"] == ("pass" if wanted["passes"] else "fail"), name
        if "draft_AP_m" in wanted:
            near = limits["drafts_cases_9_10_11_m" if int(name) > 8 else "drafts_cases_1_3_4_5_7_m"]
            drafts = wanted["draft_AP_m"], wanted["draft_FP_m"]
            assert (ours["draft_aft_m"], ours["draft_fwd_m"]) == pytest.approx(drafts, abs=near), (
                name
            )
        if "GZ_max_m" in wanted:
            assert ours["gz_max_m"] == pytest.approx(wanted["GZ_max_m"], abs=limits["GZ_max_m"]), (
                name
            )
            area = math.degrees(ours["area_to_27_m_rad"])
            assert area == pytest.approx(wanted["area_mdeg"], rel=limits["area_rel"]), name


@CASES.each("floodable_")
def test_floodable_length(case):
    given = case["inputs"]
    boat = loaded([item(1000 * given["mass_t"], (given["LCG_m"], 0, given["VCG_m"]))], CRAFT)
    lengths = FloodableLength(boat.flotation(), margin_line(CRAFT, given["margin_line_z_m"]))
    for permeability in (95, 85):
        wanted = case["recomputed"][f"length_mu{permeability}_m"]
        known = {x: length for x, length in zip(given["centre_x_m"], wanted, strict=True) if length}
        assert lengths.curve(known, permeability / 100) == pytest.approx(
            [*known.values()], rel=0.01
        )
