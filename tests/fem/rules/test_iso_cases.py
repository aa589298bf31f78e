"""The worked cases of Krizmanic (2023), within the tolerance of each printed figure."""

import pytest

from garboard.fem.materials import annex_c
from garboard.fem.materials.spec import FabricSpec
from tests.fem.rules.boats import (
    THESIS,
    WEAVES,
    assert_printed,
    carbon_boat,
    check,
    criteria,
    each,
    find,
    member,
    only,
    panel,
)

MATERIALS = THESIS["materials"]


def fabric(fibre, weave, weight_g_m2=1000, **content):
    return FabricSpec(kind="fabric", fibre=fibre, weave=weave, weight_g_m2=weight_g_m2, **content)


def ply_figures(ply):
    return {
        "t_mm": ply.thickness_mm,
        "E_MPa": ply.e1_mpa,
        "G_MPa": ply.g12_mpa,
        "sigma_ut_MPa": ply.strengths.tension_1,
        "sigma_uc_MPa": ply.strengths.compression_1,
        "tau_u_MPa": ply.strengths.shear,
        "sigma_uf_MPa": ply.flexural_mpa,
        "tau_interlaminar_MPa": ply.strengths.interlaminar,
    }


def panel_figures(found):
    factors, known = found.factors, criteria(found)
    bending, shear = known["bending stress"], known["interlaminar shear"]
    moment_factor = min(bending.factor, known["wrinkling"].factor)
    offered_moment = moment_factor * found.moment_nmm_per_mm
    offered_force = shear.factor * found.shear_n_per_mm
    return {
        **found.pressure.factors,
        **factors,
        "kAR": found.pressure.factors.get(
            "kAR planing" if found.pressure.mode == "planing" else "kAR"
        ),
        "P_kPa": found.pressure_kpa,
        "Fdb_N_per_mm": found.shear_n_per_mm,
        "Fdl_N_per_mm": factors["force_l_n_per_mm"],
        "Mdb_Nmm_per_mm": found.moment_nmm_per_mm,
        "Mdl_Nmm_per_mm": factors["moment_l_nmm_per_mm"],
        "F_offered_N_per_mm": offered_force,
        "M_offered_Nmm_per_mm": offered_moment,
        "EI_Nmm2_per_mm": factors["EIb_nmm2_per_mm"],
        "CF_shear_b": shear.factor,
        "CF_shear_l": offered_force / factors["force_l_n_per_mm"],
        "CF_core_shear": found.core_shear_factor,
        "CF_moment_b": moment_factor,
        "CF_moment_l": offered_moment / factors["moment_l_nmm_per_mm"],
        "CF_plies_b": [ply.factor for ply in found.plies],
        "CF_plies_l": [ply.length_factor for ply in found.plies],
    }


def test_the_study_panel():
    found = only(carbon_boat(panels=[panel(laminate="Dno_B1")]))
    assert round(found.pressure_kpa, 2) == 60.66
    assert round(found.moment_nmm_per_mm, 1) == 1263.8
    assert round(found.ply_factor, 2) == 3.76
    assert round(found.core_shear_factor, 2) == 1.18
    assert found.deflection_mm == pytest.approx(2.686, rel=0.02)
    assert found.governing.name == "core shear"


@each(THESIS["panels"])
def test_panel(case):
    scantlings = check(carbon_boat(panels=[member(case)]))
    (found,) = scantlings.outcomes
    mass = found.member.count * found.member.loaded_area_m2 * found.laminate.mass_kg_m2
    figures = panel_figures(found) | {"panel_mass_kg": mass}
    # The report prints the factors of a side for every panel, whether it uses them or not.
    as_side = only(carbon_boat(panels=[member(case) | {"zone": "side"}])).pressure.factors
    figures |= {key: as_side[key] for key in ("ZSDT_m", "kL", "kAR") if not figures.get(key)}
    assert_printed(case, figures)
    assert found.pressure.mode == case["computed"]["governing"]
    assert figures["CF_moment_b"] == pytest.approx(case["computed"]["CF_moment_b"], rel=1e-3)


def test_the_bulkhead_fails_under_the_rules_own_head():
    """The report took one third of the height."""
    typed = member(find(THESIS["panels"], "Panel_Pregrada_Frame_05"))
    del typed["head_m"]
    found = only(carbon_boat(panels=[typed | {"height_m": 0.5, "deck_height_m": 1.6}]))
    assert found.pressure_kpa == pytest.approx(7 * 2.2 * 2 / 3)
    assert found.ply_factor == pytest.approx(0.57, abs=0.01)
    assert found.status == "fail"


@each(THESIS["stiffeners"])
def test_stiffener(case):
    section = THESIS["sections"][case["inputs"]["section"]]
    # No chine height is printed for stiffeners. The report's own default is the keel.
    typed = member(case) | {"laminate": section["plating_laminate"], "chine_height_m": -0.65}
    found = only(carbon_boat(stiffeners=[typed]))
    factors, known, profile = found.pressure.factors, criteria(found), found.section
    figures = factors | {
        "kAR": factors["kAR planing" if found.pressure.mode == "planing" else "kAR"],
        "P_kPa": found.pressure_kpa,
        "Md_Nm": found.moment_nm,
        "Fd_N": found.shear_n,
        "plating_width_mm": found.factors["plating_mm"],
        "crown_b_over_t": known["crown slenderness"].demand,
        # The report adds the crown to the height, and takes both webs as one.
        "web_h_over_t": known["web slenderness"].demand
        * (1 + profile.flange.thickness_mm / profile.height_mm)
        / 2,
    }
    assert_printed(case, figures)
    computed = case["computed"]
    # These are not printed. They count the plating's core in bending, which is left out here.
    assert 0.97 < found.factors["EI (N·mm²)"] / computed["EI_Nmm2"] <= 1
    least = min(known[name].factor for name in ("bending stress", "stress in attached plating"))
    assert 0.93 < least * found.moment_nm / computed["M_first_ply_anywhere_Nm"] <= 1
    assert known["web shear"].factor * found.shear_n == pytest.approx(
        0.93 * computed["F_offered_N"], rel=0.01
    )


def test_boat_constants():
    shown = check(carbon_boat(panels=[panel()])).rule.craft_factors()
    names = {
        "kDYN": "design_acceleration_g",
        "kDC": "kDC",
        "P_BMD_BASE_kPa": "bottom_base_kpa",
        "P_BMP_BASE_kPa": "planing_base_kpa",
        "P_DM_BASE_kPa": "deck_base_kpa",
    }
    assert_printed(find(MATERIALS, "boat_general"), {k: shown[name] for k, name in names.items()})


@each([case for case in MATERIALS if "fabric" in case["inputs"]])
def test_ply(case):
    given = case["inputs"]
    spec = fabric(
        "glass" if "glass" in given["fibre"] else "carbon",
        WEAVES[given["fabric"]],
        1000 * given.get("w_kg_m2", 1),
        fibre_mass_fraction=given.get("psi"),
        fibre_volume_fraction=given.get("phi"),
    )
    assert_printed(case, ply_figures(annex_c.ply_2019("ply", spec, "hand")))


def test_plies_of_the_hand_calculation():
    cross, quad = (
        annex_c.ply_2019("ply", fabric("carbon", weave, fibre_volume_fraction=0.44), "hand")
        for weave in ("biaxial", "quadraxial")
    )
    figures = {key.replace("_MPa", "_BD_MPa"): value for key, value in ply_figures(cross).items()}
    figures |= ply_figures(cross) | {
        "psi": annex_c.mass_fraction(0.44, "carbon"),
        "t_per_w_mm_m2_kg": cross.thickness_mm,
        "E_QX_MPa": quad.e1_mpa,
    }
    assert_printed(find(MATERIALS, "ply_hand_phi044"), figures)


@each([case for case in MATERIALS if "laminate" in case["inputs"]])
def test_laminate(case):
    found = only(carbon_boat(panels=[panel(laminate=case["inputs"]["laminate"])]))
    figures = panel_figures(found) | {
        "t_total_mm": found.laminate.thickness_mm,
        "F_core_N_per_mm": found.core_shear_factor * found.shear_n_per_mm,
        "mass_kg_m2": found.laminate.mass_kg_m2,
        "M_laminate_table_Nmm_per_mm": found.ply_factor * found.moment_nmm_per_mm,
    }
    assert_printed(case, figures)


def test_the_hand_calculation():
    (case,) = THESIS["hand"]
    data = carbon_boat(panels=[panel(laminate="hand")])
    for name, weave in (("BD", "biaxial"), ("QX", "quadraxial")):
        data["materials"][name] = fabric("carbon", weave, fibre_volume_fraction=0.44).model_dump()
    data["materials"]["core"] = data["materials"]["PVC130"]
    layers = zip(
        case["inputs"]["ply_fabric"], case["inputs"]["ply_t_mm_outer_to_inner"], strict=True
    )
    data["laminates"]["hand"] = [{"material": name, "thickness_mm": mm} for name, mm in layers]
    scantlings = check(data)
    (found,) = scantlings.outcomes
    shown, factors = scantlings.rule.craft_factors(), found.pressure.factors
    design = scantlings.rule.design_stresses(found.laminate.plies[0].material)
    stretch = sum(ply.material.e1_mpa * ply.thickness_mm for ply in found.laminate.plies)
    figures = panel_figures(found) | {
        "kDYN2": shown["acceleration_by_speed_g"],
        "kAR_planing": factors["kAR planing"],
        "kR_displacement": factors["kR"],
        "kAR_displacement": factors["kAR"],
        "P_BMD_BASE_kPa": shown["bottom_base_kpa"],
        "P_BMP_kPa": factors["planing_kpa"],
        "sigma_dt_BD_MPa": design.tension_1,
        "tau_d_interlaminar_MPa": design.interlaminar,
        "t_total_mm": found.laminate.thickness_mm,
        "sum_Et_N_per_mm": stretch,
        "sum_Etz_N": stretch * found.factors["neutral_axis_mm"],
        "zNA_mm": found.factors["neutral_axis_mm"],
        "ply_stress_MPa": [ply.stress_mpa for ply in found.plies[::-1]],
    }
    assert_printed(case, figures)


def test_the_2008_boat():
    particulars = {"length_hull_m": 4.5, "length_waterline_m": 4, "chine_beam_m": 1.2}
    mat = fabric("glass", "csm", fibre_mass_fraction=0.25).model_dump()
    scantlings = check(
        {
            "craft": "motor",
            "category": "D",
            "speed_kn": 9.5,
            "particulars": particulars | {"deadrise_deg": 17, "mass_kg": 625},
            "materials": {"mat": mat},
            "laminates": {"plate": ["mat"]},
            "structure": {"rule": "iso12215-5:2008"},
            "panels": [panel(zone="side", x_m=2, height_m=0.2, deck_height_m=0.5)],
        }
    )
    shown, (found,) = scantlings.rule.craft_factors(), scantlings.outcomes
    figures = ply_figures(found.laminate.main_material) | {
        "nCG": shown["design_acceleration_g"],
        "P_BMD_BASE_kPa": shown["bottom_base_kpa"],
        "P_BMP_BASE_kPa": shown["planing_base_kpa"],
        "P_DM_BASE_kPa": shown["deck_base_kpa"],
        "P_SM_MIN_kPa": found.pressure.factors["minimum_kpa"],
    }
    assert_printed(find(MATERIALS, "boat_2008_public"), figures)
