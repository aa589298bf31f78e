import math

import numpy as np
import pytest

from garboard.hydro.criteria.curve import RightingCurve
from garboard.hydro.criteria.formulas import common, motor, multihull, sail
from tests.hydro.criteria.cases import agrees, given


def curve_of(case):
    return RightingCurve.through(case.heel_deg, case.GZ_m)


def test_waves_and_wind_of_the_planing_boat():
    c = given("wind_waves_LA")
    curve, area = curve_of(c), max(c.A_LV_m2, motor.least_windage_m2(c.L_H_m, c.B_H_m))
    moment = motor.wind_moment_by_draft_nm(area, c.L_WL_m, c.T_M_m, 21)
    arm, roll = common.arm_m(c.mass_kg, moment), motor.roll_angle_deg("B", c.mass_kg)
    energy = motor.roll_energy(curve, arm, roll, c.phi_DA_deg)
    peak_deg, peak_m = curve.peak()
    heel, moment_knm, lever = motor.required_righting("B", peak_deg)
    at_30 = common.moment_nm(c.mass_kg, curve.at(heel)) / 1000
    agrees(
        "wind_waves_LA",
        V_D_m3=c.mass_kg / common.WATER_KG_M3,
        M_W1_Nm=motor.wind_moment_by_centroids_nm(area, c.h_m, 21),
        M_W2_Nm=moment,
        wind_arm_m=arm,
        phi_W_deg=energy.wind_heel_deg,
        phi_R_deg=roll,
        phi_start_deg=energy.start_deg,
        A1_m_deg=energy.a1_m_deg,
        A2_m_deg=energy.a2_m_deg,
        A2_over_A1=energy.ratio,
        RM30_kNm=at_30,
        RMmax_kNm=common.moment_nm(c.mass_kg, peak_m) / 1000,
        A_LV_used_m2=area,
        phi_GZmax_deg=peak_deg,
        passes=energy.ratio >= 1 and at_30 >= moment_knm and curve.at(heel) >= lever,
    )


def test_downflooding_height_by_annex_a():
    c = given("downflooding_height_annex_A")
    f4 = common.displacement_factor(c.m_LDC_kg, c.L_H_m, c.B_H_m)
    agrees(
        "downflooding_height_annex_A",
        limit_area_mm2=common.large_opening_area_mm2(c.L_H_m),
        F4=f4,
        h_required_m=common.annex_a_height_m(c.L_H_m, c.F1, c.F2, c.F3, f4, c.F5),
    )


def test_the_size_factor_of_annex_a_has_no_step():
    large = common.large_opening_area_mm2(10)
    assert common.size_factor(large * (1 - 1e-9), 7, 10) == pytest.approx(1)
    assert common.size_factor(0, 10, 10) == pytest.approx(0.6)


def test_offset_load_and_angles():
    c = given("offset_load_and_angles")
    agrees(
        "offset_load_and_angles",
        phi_O_limit_deg=motor.offset_heel_limit_deg(c.L_H_m),
        phi_D_required_deg=motor.required_downflooding_deg(c.category, c.phi_O_deg),
        opening_area_cm2=common.flooding_area_cm2(c.L_H_m, c.B_H_m, c.F_M_m),
        windage_ratio=motor.windage_ratio(c.A_LV_MO_m2, c.L_H_m, c.B_H_m),
        wind_heel_limit_deg=motor.wind_heel_limit_deg(c.L_H_m, c.phi_DA_deg),
    )


def test_crew_in_rows_stop_at_the_centreline():
    # Three to a row, at levers of 0.8, 0.3 and -0.2 m.
    assert motor.crew_moment_in_rows_nm(9, 2.0, 1.4) == pytest.approx(9.806 * 85 * 3 * 1.1)


def test_inversion_and_flotation():
    c = given("inversion_and_flotation")
    limit = motor.inversion_limit(c.m_MO_kg)
    agrees(
        "inversion_and_flotation",
        V_D_cuberoot_m=limit / 0.22,
        hC_over_BH=c.h_C_m / c.B_H_m,
        limit=limit,
        susceptible=c.h_C_m / c.B_H_m > limit,
        buoyant_volume_required_m3=motor.category_b_buoyancy_m3(c.m_LDC_kg),
    )


def test_the_righting_moment_is_read_between_points():
    c = given("motor_sailer_RM_at_downflooding")
    moment = common.moment_nm(c.mass_kg, curve_of(c).at(c.phi_DA_deg))
    agrees("motor_sailer_RM_at_downflooding", RM_Nm=moment)


def test_tables_as_others_print_them():
    # ISO 12217-1's heel limits as github.com/hookprobe/naval-ai quotes them, and the sail areas
    # of ISO/FDIS 12217-3:2002.
    heels = {6: 22.7, 7: 20.9, 8: 19.4, 9: 18.0, 10: 16.8, 12: 14.8, 15: 12.9,
             18: 11.9, 21: 11.6, 24: 11.5}  # fmt: skip
    areas = {200: 2.4, 300: 3.1, 400: 3.8, 500: 4.4, 600: 5.0, 700: 5.5, 800: 6.0, 900: 6.5,
             1000: 7.0, 1100: 7.5, 1200: 7.9, 1500: 9.2}  # fmt: skip
    for formula, table in (
        (motor.offset_heel_limit_deg, heels),
        (common.sailing_threshold_m2, areas),
    ):
        assert {key: formula(key) for key in table} == pytest.approx(table, abs=0.05)


def test_published_tables():
    lengths, masses = (
        given("offset_heel_limit_table").L_H_m,
        given("sailing_threshold_table").m_LDC_kg,
    )
    agrees(
        "offset_heel_limit_table", phi_O_limit_deg=list(map(motor.offset_heel_limit_deg, lengths))
    )
    agrees(
        "sailing_threshold_table", min_sail_area_m2=list(map(common.sailing_threshold_m2, masses))
    )


def l5_stix(**changes):
    c = given("stix_l5_MO")
    figures = {
        "length_hull_m": c.L_H_m,
        "beam_hull_m": c.B_H_m,
        "length_waterline_m": c.L_WL_m,
        "beam_waterline_m": c.B_WL_m,
        "mass_kg": c.mass_kg,
        "sail_area_m2": c.A_S_m2,
        "sail_height_m": c.h_CE_m,
        "lateral_depth_m": c.h_CE_plus_h_LP_m - c.h_CE_m,
        "area_m_deg": c.A_GZ_m_deg,
        "vanishing_deg": c.phi_V_deg,
        "gz_90_m": c.GZ90_m,
        "flooding_deg": c.phi_D_deg,
        "hatch_deg": c.phi_D_deg,
        "gz_hatch_m": c.GZ_D_m,
    }
    return sail.Stix(**figures | changes)


def test_stix_of_the_l5():
    stix = l5_stix()
    agrees(
        "stix_l5_MO",
        L_BS_m=stix.base_length_m,
        F_L=stix.length_ratio,
        F_R=stix.knockdown_ratio,
        F_B=stix.beam_ratio,
        v_AW_m_s=stix.flooding_wind_m_s,
        STIX=stix.value,
        category=next(key for key, limit in sail.STIX_LIMIT.items() if stix.value > limit),
        **stix.factors,
    )


def test_stix_of_a_boat_that_floats_when_flooded_by_edition():
    plain = l5_stix().value
    assert l5_stix(buoyant=True).value == pytest.approx(plain * math.sqrt(1.2))
    assert l5_stix(buoyant=True, edition=2002).value == pytest.approx(plain + 5)


@pytest.mark.parametrize("beam_ratio", [1.45, 2.2])
def test_the_branches_of_the_beam_factor_meet(beam_ratio):
    beam = beam_ratio * (0.03 * 1090) ** (1 / 3) / 3.3
    below, above = (
        l5_stix(beam_hull_m=beam * share, beam_waterline_m=0.85 * beam).fbd
        for share in (1 - 1e-9, 1 + 1e-9)
    )
    assert below == pytest.approx(above, rel=1e-3)


def test_vanishing_angle_and_energy_of_the_l5():
    c = given("avs_energy_MO")
    curve = curve_of(c)
    agrees(
        "avs_energy_MO",
        phi_V_deg=curve.vanishing_deg,
        A_GZ_m_deg=curve.positive_area_m_deg,
        E_GZ_kg_m_deg=c.mass_kg * curve.positive_area_m_deg,
        phi_V_required_B_deg=sail.required_vanishing_deg("B", c.mass_kg),
        phi_V_required_C_deg=sail.required_vanishing_deg("C", c.mass_kg),
    )
    curve = curve_of(given("avs_LA"))
    agrees("avs_LA", phi_V_deg=curve.vanishing_deg, A_GZ_m_deg=curve.positive_area_m_deg)


def test_wind_stiffness_of_the_l5():
    c = given("wind_stiffness_curves")
    curve = sail.with_crew_to_windward(curve_of(c), c.mass_kg, c.B_H_m)
    plan = c.A_S_profile_m2, c.h_CE_plus_h_LP_m
    agrees(
        "wind_stiffness_curves",
        M_W0_Nm=sail.sail_moment_nm(c.v_W_m_s, *plan),
        wind_moment_Nm=[sail.sail_moment_nm(c.v_W_m_s, *plan, heel) for heel in c.heel_deg],
        righting_with_crew_Nm=[common.moment_nm(c.mass_kg, gz) for gz in curve.gz_m],
    )
    wind, required = (
        sail.wind_stood_m_s(curve, c.mass_kg, *plan, c.phi_D_deg),
        sail.STIFFNESS_WIND_M_S[5],
    )
    agrees(
        "wind_stiffness_verdict",
        passes_category_C=wind >= required["C"],
        passes_category_D=wind >= required["D"],
        wind_speed_at_45deg_m_s=wind,
        max_sail_area_for_C_m2=plan[0] * (wind / required["C"]) ** 2,
    )


def test_a_pull_on_the_mast_gives_the_wind_that_the_curve_does():
    c = given("wind_stiffness_curves")
    pull = c.mass_kg * curve_of(c).at(45) / 7
    by_test = sail.wind_by_test_m_s(pull, 7, 45, c.B_H_m * math.cos(math.pi / 4), 21.9, 4)
    assert by_test == pytest.approx(8.574, rel=0.005)


def test_2002_waves_and_wind_of_the_fast_craft():
    c = given("iso12217_departure")
    curve, mass, wind = curve_of(c), 1000 * c.mass_t, c.wind_kn * 1852 / 3600
    # The source took this arm from its stability program, not from the standard.
    lever = c.windage_centroid_z_m - c.mean_draft_m / 2
    arm = common.arm_m(mass, 1000 * c.a_t_m3 * wind**2 * c.windage_m2 * lever)
    energy = motor.roll_energy(curve, arm, c.roll_deg, c.downflooding_deg)
    moment = motor.wind_moment_by_draft_nm(c.windage_m2, c.Lwl_m, c.mean_draft_m, wind)
    offset_heel = curve.crossings(c.offset_arm_m, 1)[0]
    agrees(
        "iso12217_departure",
        wind_arm_m=arm,
        wind_heel_deg=energy.wind_heel_deg,
        area_GZ_to_50_mdeg=curve.area_m_deg(energy.wind_heel_deg, 50),
        reserve_area_mdeg=energy.a2_m_deg,
        roll_area_mdeg=energy.a1_m_deg,
        ratio_percent=100 * energy.ratio,
        vanishing_with_arm_deg=curve.crossings(arm)[1],
        GZ_30_m=curve.at(30),
        RM_30_kNm=common.moment_nm(mass, curve.at(30)) / 1000,
        offset_load_heel_deg=offset_heel,
        wind_arm_by_ISO_formula_m=common.arm_m(mass, moment),
        all_pass=energy.ratio > 1 and offset_heel < motor.offset_heel_limit_deg(21.087, 2002),
    )


def test_2002_limits_and_crew_moments():
    c = given("iso12217_inputs")
    decks = list(zip(c.deck_breadth_m, c.deck_area_m2, strict=True))
    densities = list(map(motor.crew_density, c.persons, c.deck_area_m2))
    own = [motor.crew_moment_2002_nm(n, *deck) for n, deck in zip(c.persons, decks, strict=True)]
    # The source counts the whole crew on each deck.
    whole = [moment * c.crew_limit / n for moment, n in zip(own, c.persons, strict=True)]
    agrees(
        "iso12217_inputs",
        max_offset_heel_deg=[motor.offset_heel_limit_deg(length, 2002) for length in c.LH_table_m],
        min_windage_m2=motor.least_windage_m2(c.LH_m, c.BH_m, 2002),
        roll_deg=motor.roll_angle_deg("B", 1025 * c.volume_m3),
        CD1=densities[0],
        CD2=densities[1],
        MC1_Nm=whole[0],
        MC2_Nm=whole[1],
        arm_m=common.arm_m(1000 * c.mass_t, sum(whole)),
        arm_with_persons_per_deck_m=common.arm_m(1000 * c.mass_t, sum(own)),
    )


@pytest.mark.parametrize("name", ["prototype_as_calculated", "prototype_true_spacing", "variant_U"])
def test_limits_of_the_charter_catamaran(name):
    c = given(name)
    peak = multihull.peak_heel_deg(c.mMOC_kg, c.LWL_m, 2 * c.BWL_m, c.BCB_m)
    roll = multihull.limiting_roll_moment_nm(c.mMOC_kg, c.BCB_m, c.FBI_m, peak)
    pitch = multihull.limiting_pitch_moment_nm(c.mMOC_kg, c.AWP_m2, 2 * c.BWL_m)
    moment = multihull.limiting_moment_nm(roll, pitch, c.LH_m, c.LWL_m, c.BCB_m)
    agrees(
        name,
        size_factor=multihull.size_factor(c.mMOC_kg, c.LH_m, c.BCB_m),
        phi_GZmax_deg=peak,
        LMR_Nm=roll,
        LMP_Nm=pitch,
        LM_Nm=moment,
        VW_kn=multihull.reefing_wind_kn(moment, c.AS_m2, c.HCE_m + c.HLP_m),
    )


def test_areas_of_a_sine_curve_match_their_closed_form():
    heels = np.arange(-90, 90.1, 0.25)
    energy = motor.roll_energy(RightingCurve(heels, np.sin(np.radians(heels))), 0.5, 40)

    def area(start, stop):
        return math.degrees(math.cos(math.radians(start)) - math.cos(math.radians(stop)))

    assert energy == pytest.approx((30, -10, 50, 20 - area(-10, 30), area(30, 50) - 10), rel=1e-4)


def test_a_gap_in_a_curve_is_never_bridged():
    curve = RightingCurve.through([-10, 0, 10, 20, 30, 40], [-0.1, 0, 0.1, 0.2, np.nan, 0.3])
    assert curve.end_deg == 20
    assert np.isnan([curve.at(25), curve.area_m_deg(0, 40), curve.vanishing_deg]).all()
    assert math.isnan(motor.roll_energy(curve, 0.05, 10).ratio)


def test_loll_capsize_and_self_righting():
    heels = [0, 10, 20, 60, 100, 180]
    lolling = RightingCurve.through(heels, [0, -0.01, 0.01, 0.2, -0.2, 0])
    assert (lolling.crossings(), lolling.gm_m < 0) == (pytest.approx((15, 80)), True)
    assert RightingCurve.through(heels, [0, -0.1, -0.2, -0.3, -0.1, 0]).vanishing_deg == 0
    assert RightingCurve.through(heels, [0, 0.1, 0.2, 0.3, 0.1, 0]).vanishing_deg == 180


def test_the_other_side_of_a_listing_boat_follows_from_one():
    heels = np.arange(0, 91, 5.0)

    def gz(heel):
        return np.sin(np.radians(2 * heel)) + 0.1 * np.cos(np.radians(heel))

    whole = RightingCurve(heels, gz(heels)).completed()
    assert whole.heel_deg[0] == -90
    assert whole.gz_m == pytest.approx(gz(whole.heel_deg))
