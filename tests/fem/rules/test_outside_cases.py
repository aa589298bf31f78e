"""The worked examples of ISO 12215-5 and -6 of 2008, of a yard, and of a keel and a rudder."""

import json

import pytest

from garboard.boat.boat import Boat
from garboard.fem.catalogue import Catalogue
from garboard.fem.materials.spec import RivetSpec
from garboard.fem.members import Panel
from garboard.fem.rules.beam import Beam
from garboard.fem.whole_boat import hull_girder, joints, keel, rudder
from garboard.studies.scantlings.study import scantlings
from tests.fem.rules.boats import HERE, check, criteria, each, launch, metal, only, panel, prism

CASES = json.loads((HERE / "outside_cases.json").read_text(encoding="utf-8"))


def glass(weave, psi, weight=1000, fibre="glass"):
    keys = {"weave": weave, "weight_g_m2": weight, "fibre_mass_fraction": psi}
    return {"kind": "fabric", "fibre": fibre, **keys}


def catalogue(**tables):
    return Catalogue(Boat(launch(**tables)).spec)


def wood_panel(given):
    if "plies" in given:
        layers = [{"material": "plywood_600", "thickness_mm": 20}]
    elif "angles_deg" in given:
        veneer = {"material": "hardwood_513", "thickness_mm": 4}
        layers = [veneer | {"angle_deg": angle} for angle in given["angles_deg"]]
    else:
        layers = [{"material": "softwood_368", "thickness_mm": 40, "angle_deg": 90}]
    typed = panel(length_mm=4 * given["b_mm"], width_mm=given["b_mm"], pressure_kpa=given["P_kPa"])
    found = only(launch(laminates={"plate": layers}, panels=[typed]))
    strengths = found.laminate.main_material.strengths
    return {
        "sigma_along_MPa": strengths.tension_1,
        "sigma_across_MPa": strengths.tension_2,
        "sigma_uf_MPa": 2 * criteria(found)["bending stress"].capacity,
        "t_mm": found.required_thickness_mm,
    }


def plywood_on_edge(given):
    web = catalogue().material(f"plywood_{given['density_kg_m3']}").in_plane
    return {
        "sigma_along_MPa": web.strengths.tension_1,
        "sigma_across_MPa": web.strengths.tension_2,
        "E_along_MPa": web.e1_mpa,
        "E_across_MPa": web.e2_mpa,
        "G_MPa": web.g12_mpa,
        "tau_u_MPa": web.strengths.shear,
    }


def stack(given):
    materials = {f"m{n}": glass(w, psi, g) for n, (w, g, psi) in enumerate(given["layers"])}
    typed = panel(length_mm=given["l_mm"], width_mm=given["b_mm"], pressure_kpa=given["P_kPa"])
    found = only(launch(materials=materials, laminates={"plate": [*materials]}, panels=[typed]))
    plies = found.laminate.plies
    return {
        "t_mm": found.laminate.thickness_mm,
        "EI_Nmm2_per_mm": found.factors["EIb_nmm2_per_mm"],
        "M_Nmm_per_mm": found.moment_nmm_per_mm,
        "CF_plies": [ply.factor for ply in found.plies],
        "overall_psi": sum(ply.fibre_kg_m2 for ply in plies) / found.laminate.mass_kg_m2,
        "sigma_df_MPa": criteria(found)["bending stress"].capacity,
        "t_required_by_flexural_strength_mm": found.required_thickness_mm,
    }


def stiffener(given):
    layers = {"plate": ("mat", 10), "wall": ("mat", 4), "cap": ("ud", 3)}
    # The example's webs stand on the bonding flanges, so they reach 104 mm from the plating.
    hat = {"shape": "top_hat", "height_mm": 104, "flange_mm": 60, "base_mm": 70, "bonding_mm": 50}
    hat |= {"laminate": "wall", "cap_laminate": "cap", "cap_mm": 80}
    typed = {"name": "L", "zone": "bottom", "laminate": "plate", "section": "hat"}
    typed |= {
        "span_mm": given["lu_mm"],
        "spacing_mm": given["s_mm"],
        "pressure_kpa": given["P_kPa"],
    }
    data = launch(
        materials={"mat": glass("csm", given["psi"]), "ud": glass("ud", given["ud_psi"])},
        laminates={key: [{"material": m, "thickness_mm": t}] for key, (m, t) in layers.items()},
        sections={"hat": hat},
        stiffeners=[typed],
    )
    found = only(data)
    (bond,) = (c for c in scantlings(Boat(data)).checks if c.name == "Bond under hat")
    return {
        "Fd_N": found.shear_n,
        "Md_Nm": found.moment_nm,
        "EI_Nmm2": found.factors["EI (N·mm²)"],
        "neutral_axis_mm": found.factors["neutral_axis_mm"],
        "CF_bending": criteria(found)["bending stress"].factor,
        "CF_web_shear": criteria(found)["web shear"].factor,
        "bond_shear_flow_N_per_mm": found.joint_flow_n_per_mm,
        "CF_polyester_bond": bond.required / bond.actual,
    }


def ply(given):
    fabric = glass(given["weave"], given["psi"], fibre=given["fibre"])
    found = catalogue(materials={"own": fabric}).material("own")
    assert not found.unconfirmed
    return {
        "sigma_ut_MPa": found.strengths.tension_1,
        "sigma_uc_MPa": found.strengths.compression_1,
        "E_MPa": found.e1_mpa,
        "sigma_uf_MPa": found.flexural_mpa,
    }


def metal_section(given):
    (height, web), (width, plate) = given["web_mm"], given["plate_mm"]
    bar = {"shape": "flat_bar", "material": "5083-H111", "height_mm": height, "thickness_mm": web}
    if flange := given["flange_mm"]:
        bar |= {"shape": "tee", "flange_mm": flange[0], "flange_thickness_mm": flange[1]}
    made = catalogue(laminates={"plate": metal(plate)}, sections={"bar": bar})
    return {"SM_cm3": Beam(made.sections["bar"], made.laminates["plate"], width).modulus_cm3}


def top_hat(given):
    hat = {"shape": "top_hat", "height_mm": given["height_mm"], "flange_mm": given["crown_mm"]}
    made = catalogue(
        materials={"mat": glass("csm", given["psi"], 1000 * given["mat_kg_m2"])},
        laminates={
            "plate": [{"material": "mat", "thickness_mm": given["plating_mm"]}],
            "wall": ["mat"],
        },
        sections={"hat": hat | {"base_mm": given["base_mm"], "laminate": "wall"}},
    )
    width_mm = 20 * given["plating_mm"] + given["base_mm"]
    beam = Beam(made.sections["hat"], made.laminates["plate"], width_mm)
    return {"SM_cm3": beam.modulus_cm3, "I_cm4": beam.inertia_cm4}


def boat(given):
    plate, frame = given["panel"], given["stiffener"]
    cured = {"kind": "ply", "fibre": "glass", "weight_g_m2": 600, "thickness_mm": 1, "g_mpa": 3000}
    cured |= {"e_mpa": frame["E_MPa"], "flexural_mpa": 2 * plate["sigma_d_MPa"], "shear_mpa": 70}
    sizes = {"length_mm": plate["l_mm"], "width_mm": plate["b_mm"], "height_m": 0.5}
    sizes |= {"deck_height_m": 1}
    span = {"span_mm": frame["lu_mm"], "spacing_mm": frame["s_mm"], "pressure_kpa": frame["P_kPa"]}
    data = launch(
        category=given["category"],
        speed_kn=given["V_kn"],
        particulars={
            "length_waterline_m": given["LWL_m"],
            "chine_beam_m": given["BC_m"],
            "deadrise_deg": given["deadrise_deg"],
            "mass_kg": given["mLDC_kg"],
        },
        materials={"own": cured | {"tension_mpa": 150, "compression_mpa": 150}},
        laminates={
            "plate": [{"material": "own", "count": 7}],
            "cored": ["own", {"material": "pvc_80", "thickness_mm": 20}, "own"],
        },
        sections={"bar": {"shape": "flat_bar", "height_mm": 50, "laminate": "plate"}},
        panels=[
            panel(name="bottom", pressure_kpa=plate["P_kPa"], **sizes),
            panel(name="side", zone="side", **sizes),
            panel(name="deck", zone="deck", **sizes),
            panel(name="cored", zone="deck", laminate="cored", **sizes),
        ],
        stiffeners=[{"name": "L", "zone": "bottom", "laminate": "plate", "section": "bar", **span}],
    )
    data["structure"]["puncture_warning"] = True
    found = check(data)
    shown, known = found.rule.craft_factors(), {o.name: criteria(o) for o in found.outcomes}
    return {
        "nCG": shown["design_acceleration_g"],
        "planing_base_kPa": shown["planing_base_kpa"],
        "side_minimum_kPa": found.panels["side"].pressure.factors["minimum_kpa"],
        "t_mm": found.panels["bottom"].required_thickness_mm,
        "bottom_fibre_kg_m2": known["bottom"]["minimum fibre"].demand,
        "side_fibre_kg_m2": known["side"]["minimum fibre"].demand,
        "deck_minimum_mm": known["deck"]["minimum thickness"].demand,
        "deck_outer_skin_kg_m2": known["cored"]["minimum outer skin's fibre"].demand,
        "deck_inner_skin_kg_m2": known["cored"]["minimum inner skin's fibre"].demand,
        "stiffener_I_cm4": known["L"]["stiffness"].demand / frame["E_MPa"] / 1e4,
    }


def deck_buckling(given):
    deck = Panel(
        name="D", zone="deck", laminate="", length_mm=given["l_mm"], width_mm=given["b_mm"]
    )
    plate = catalogue(laminates={"plate": metal(given["t_mm"])}).laminates["plate"]
    stress = hull_girder.buckling_stress_mpa(deck, plate)
    return {"sigma_e_MPa": stress, "allowed_MPa": hull_girder.BUCKLING_SHARE * stress}


def hull_girder_of_a_prism(given):
    result = scantlings(prism())
    row = {
        key: cells[0] for key, cells in result.as_dict()["tables"]["hull_girder"]["columns"].items()
    }
    (failed,) = (check for check in result.checks if check.status != "pass")
    assert (failed.name, failed.status) == ("Hull girder: deck buckling", "fail")
    return {
        "M_kNm": result["sagging_moment_knm"],
        "neutral_axis_mm": row["neutral_axis_mm"],
        "I_mm4": row["EI (N·mm²)"] / 70_000,
        "deck_stress_MPa": failed.actual,
        "sigma_e_MPa": failed.required / 0.8,
        "allowed_MPa": failed.required,
    }


def rivets(given):
    spec = RivetSpec(
        diameter_mm=given["d_mm"],
        pitch_mm=given["pitch_mm"],
        rows=given["rows"],
        design_shear_mpa=given["rivet_tau_d_MPa"],
    )
    shear, bearing = joints.rivet_stresses_mpa(given["q_N_per_mm"], spec, given["t_mm"])
    return {
        "force_N": bearing * given["d_mm"] * given["t_mm"],
        "shear_MPa": shear,
        "CF_shear": spec.design_shear_mpa / shear,
        "bearing_MPa": bearing,
        "CF_plate_bearing": joints.BEARING_FACTOR * given["plate_sigma_d_MPa"] / bearing,
    }


def ballast_keel(given):
    width = 1000 * given["rows_apart_m"]
    typed = {"mass_kg": given["weight_kN"] / 9.80665e-3, "arm_m": given["arm_m"]}
    typed |= {"bolts_y_mm": [-width / 2, width / 2] * given["bolts_a_row"], "bolt_diameter_mm": 24}
    data = launch(laminates={"plate": metal(6)}, panels=[panel()])
    data["structure"]["keel"] = typed
    result = scantlings(Boat(data))
    moment_nm = 1000 * result["keel_moment_knm"]
    reaction, bending = keel.floor_loads(moment_nm, 1000 * given["floor_span_m"], width)
    return {
        "M_kNm": moment_nm / 1000,
        "bolt_kN": keel.bolt_force_n(moment_nm, typed["bolts_y_mm"], width) / 1000,
        "floor_reaction_kN": reaction / 1000,
        "floor_moment_kNm": bending / 1000,
    }


def spade(given):
    keys = ("area_m2", "coefficient", "bending_arm_m", "torque_arm_m")
    speed_kn = rudder.LEAST_HULL_SPEEDS * rudder.HULL_SPEED * given["LWL_m"] ** 0.5
    loads = rudder.stock_loads(speed_kn, *(given[key] for key in keys))
    found = dict(zip(("F_N", "M_Nm", "T_Nm"), loads, strict=True))
    return found | {"d_mm": loads.solid_diameter_mm(given["sigma_d_MPa"])}


METHODS = {"hull_girder": hull_girder_of_a_prism, "keel": ballast_keel, "rudder": spade} | {
    method.__name__: method
    for method in (
        *(wood_panel, plywood_on_edge, stack, stiffener, ply, metal_section, top_hat, boat),
        *(deck_buckling, rivets),
    )
}


@pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
@each(CASES)
def test_a_worked_example(case):
    found = METHODS[case["kind"]](case["inputs"])
    expected = case.get("printed", {}) | case.get("model_computed", {})
    near = {key: pytest.approx(value, **case["tolerance"]) for key, value in expected.items()}
    assert {key: found[key] for key in expected} == near
