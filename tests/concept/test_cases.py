"""The worked examples of Chrysaidos (2011) and Romic (2017), as recomputed without their slips."""

import json
from pathlib import Path

import numpy as np
import pytest

from garboard import Boat, run_study
from garboard.concept import economics, grubisic
from garboard.errors import BoatFileError, SheetError

CASES = Path(__file__).parent / "cases"


def cases(file, *kinds):
    found = json.loads((CASES / f"{file}.json").read_text(encoding="utf-8"))
    chosen = [case for case in found if not kinds or case["kind"] in kinds]
    return pytest.mark.parametrize("case", chosen, ids=[case["id"] for case in chosen])


def agrees(case, ours):
    wanted = case["recomputed"]
    assert {key: ours[key] for key in wanted} == pytest.approx(wanted, rel=case["tolerance"]["rel"])


@cases("fastcraft_weights")
def test_grubisic(case):
    given = case["inputs"]

    def craft(group_length_m):
        return grubisic.Craft(
            length_overall_m=given["Loa_m"],
            length_waterline_m=given["Lwl_m"],
            beam_m=given["B_m"],
            depth_m=given["D_m"],
            draft_m=given["T_m"],
            displacement_t=given["displacement_t"],
            volume_m3=given["volume_m3"],
            bulkheads=given["n_bulkheads"],
            side_factor=given["side_factor"],
            group_length_m=group_length_m,
        )

    boat = craft(given["L_for_groups_m"])
    names = "S1_m2 S2_m2 S3_m2 S4_m2 SR_m2 f_dis C_TD ES_m2"
    ours = dict(zip(names.split(), grubisic.surfaces(boat).values(), strict=True))
    regressed = [
        given.get("calibration", 1) * t for t in grubisic.regressed_groups_t(boat).values()
    ]
    groups = dict(
        zip(
            [f"W{group}_t" for group in (100, 300, 400, 500, 600, 700, "U")], regressed, strict=True
        )
    )
    engines = given["engines_dry_total_t"]
    ours |= groups | {
        "W150_t": grubisic.deckhouse_t(given["deckhouse_area_m2"], given["deckhouse_plate_mm"]),
        "engines_wet_t": grubisic.propulsion_t(engines, 0),
    }
    if "true_lightship_t" in given:
        jet = grubisic.waterjet_t(given["power_total_kW"] / given["n_jets"])
        selected = grubisic.propulsion_t(engines, given["n_jets"] * jet)
        statistical = grubisic.unknown_propulsion_t(boat, given["power_total_kW"])
        ours["waterjet_each_t"] = jet
        for name, mass in {"selected": selected, "statistical": statistical}.items():
            ours[f"W200_{name}_t"], ours[f"lightship_{name}_t"] = mass, sum(regressed) + mass
            ours[f"calibration_{name}"] = grubisic.calibration(
                boat, mass, given["true_lightship_t"]
            )
        on_waterline = sum(grubisic.regressed_groups_t(craft(None)).values())
        ours["lightship_selected_with_L_equal_Lwl_t"] = on_waterline + selected
    else:
        ours["W200_t"] = grubisic.propulsion_t(engines, given["waterjets_wet_total_t"])
        others = ours["W150_t"] + ours["W200_t"] + given["W700_itemised_t"]
        ours["lightship_without_WU_t"] = light = sum(regressed[:5]) + others
        ours["displacement_t"] = light + ours["WU_t"] + given["deadweight_t"]
    agrees(case, ours)


def pairs(text):
    return dict(pair.split("=") for pair in text.split())


BRIEF_KEYS = pairs("""
    LH_m=length_hull_m LWL_m=length_waterline_m LBR=length_beam_ratio BTR=beam_draft_ratio
    Cm=midship_coefficient Cp=prismatic_coefficient Cw=waterplane_coefficient kP=luff_ratio
    kE=foot_ratio kJ=foretriangle_ratio BAS_m=boom_height_m FBI_m=mast_foot_height_m
    VAW_kn=design_wind_kn leeway_deg=leeway_deg board_aspect=foil_aspect_ratio range_nm=range_nmi
    sfc_kg_per_kWh=fuel_kg_per_kwh""")
SIZING_KEYS = pairs("""
    BWL_m=hull_beam_waterline_m Tc_m=canoe_draft_m Am_m2=midship_area_m2 mLDC_kg=loaded_mass_kg
    mLCC_kg=empty_mass_kg mMOC_kg=minimum_operating_mass_kg LDR=length_displacement_ratio
    BCB_m=hull_spacing_m BMT_m=bmt_m BML_m=bml_m ZWD_m=wet_deck_clearance_m size_factor=size_factor
    Pm_kW=power_kw Vm_kn=motoring_speed_kn fuel_tank=fuel_kg P_m=main_luff_m E_m=main_foot_m
    I_m=foretriangle_height_m J_m=foretriangle_base_m aspect_main=main_aspect_ratio
    aspect_fore=foretriangle_aspect_ratio AMS_m2=main_area_m2 AFT_m2=foretriangle_area_m2
    AS_m2=sail_area_m2 AG_m2=gennaker_area_m2 Ha_m=air_draft_m HLP_m=lateral_centre_depth_m
    HMS_m=main_centre_height_m HFS_m=foretriangle_centre_height_m HCE_m=sail_centre_height_m
    RMD_Nm=righting_moment_nm HMD_Nm=heeling_moment_nm MD_Nm=mast_moment_nm
    phi_GZmax_deg=peak_heel_deg LMR_Nm=limiting_roll_moment_nm AWP_m2=waterplane_area_m2
    LMP_Nm=limiting_pitch_moment_nm LM_Nm=limiting_moment_nm VW_kn=reefing_wind_kn
    Vuw_m_per_s=foil_speed_m_s CLH=hull_lift_coefficient ALP_m2=hull_lateral_area_m2
    FH_N=hull_side_force_n FSB_N=foil_side_force_n CL=foil_lift_coefficient AB_m2=foil_area_m2
    Ad_m2=board_area_m2 Td_m=board_span_m Cd_m=board_chord_m Ar_m2=rudder_area_m2 Tr_m=rudder_span_m
    Cr_m=rudder_chord_m AWS_m2=wetted_area_m2 SWR=sail_wetted_ratio SDR=sail_displacement_ratio
    bruce_number=bruce_number V_jib_kn=speed_with_jib_kn V_gennaker_kn=speed_with_gennaker_kn""")


def brief(given):
    keys = {ours: given[theirs] for theirs, ours in BRIEF_KEYS.items() if theirs in given}
    return {"length_hull_m": given["LWL_m"], **keys}


@cases("catamaran_sizing")
def test_halme(case):
    given = case["inputs"]
    spec = brief(given) | {"hull_spacing_m": given["LH_m"] / given["LBRC"]}
    result = run_study("catamaran", Boat({"catamaran": spec}))
    ours = {theirs: result[key] for theirs, key in SIZING_KEYS.items()}
    ours["Cpl"] = ours["ALP_m2"] / (ours["Tc_m"] * given["LWL_m"])
    agrees(case, ours)
    assert any("outside Halme's range" in w for w in result.warnings) == (given["Cw"] == 0.8)


def similar(**fleet):
    data = {"fleet": {"file": "fleet.csv", **fleet}}
    data["particulars"] = {"length_waterline_m": 14.9, "mass_kg": 17966}
    return run_study("similar", Boat(data, CASES / "boat.toml"))


@cases("catamaran_regression", "regression")
def test_fleet_fits(case):
    given = case["inputs"]
    model = "power" if "^" in given["model"] else "linear"
    (fit,) = similar(fits=[{"x": given["x"], "y": given["y"], "model": model}])["fits"]
    agrees(case, fit | {"n": fit["boats"]})


@cases("catamaran_regression", "range")
def test_fleet_ranges(case):
    wanted = case["recomputed"]
    table = similar(fits=[{"x": "LOA_m", "y": key} for key in list(wanted)[1:]]).tables[1]
    assert [[low, high] for _, _, low, high in table.rows] == list(wanted.values())


def test_the_design_is_placed_in_the_fleet_with_no_fits_named():
    mass = next(fit for fit in similar()["fits"] if fit["y"] == "mass_kg")
    assert mass["fleet_line"] == pytest.approx(21.07678 * 14.9**2.40597, rel=1e-4)
    assert (mass["design"], mass["grade"]) == (17966, "usable")
    assert 0 < mass["deviations"] < 1
    with pytest.raises(SheetError, match='no column is headed "mas_kg"'):
        similar(fits=[{"x": "LWL_m", "y": "mas_kg"}])


def test_a_fleets_summary_rows_and_unknowns_are_no_boats(tmp_path):
    rows = ["Boat;LWL (m);Beam (m)", "a;10;5", "b;12;6", "c;14;7", "d;16;8", "e;13;n/a", "f;-;?"]
    (tmp_path / "fleet.csv").write_text("\n".join([*rows, "Total;65;26", "Average:;13;9"]))
    result = run_study("similar", Boat({"fleet": {"file": "fleet.csv"}}, tmp_path / "boat.toml"))
    (fit,) = result["fits"]
    assert (result["boats"], fit["boats"], len(result.warnings)) == (5, 4, 2)
    assert (fit["a"], fit["b"], fit["r2"]) == pytest.approx((0, 0.5, 1))


def priced(**tables):
    return run_study("economics", Boat(tables))


@cases("catamaran_economics", "build_cost")
def test_build_cost(case):
    given = case["inputs"]
    rates = {"labour_rate": given["labour_EUR_per_h"], "markup": given["markup"]}
    result = priced(catamaran=brief(given), economics=rates)
    costs = {"material_EUR": result["materials_cost"], "total_EUR": result["build_cost"]}
    agrees(case, costs | {"hours_h": result["labour_h"], "mLDC_kg": result["empty_mass_kg"] / 0.7})
    assert any("2017 defaults" in warning for warning in result.warnings)


@cases("catamaran_economics", "market_cost")
def test_market_cost(case):
    empty = 0.7 * case["inputs"]["listed_mass_kg"]
    slenderness = economics.length_displacement_ratio(case["inputs"]["LWL_m"], empty)
    cost = economics.build_cost(slenderness, empty)
    agrees(case, dict(zip(("material_EUR", "hours_h", "total_EUR"), cost, strict=True)))


@cases("catamaran_economics", "charter_income")
def test_charter_income(case):
    given = case["inputs"]
    spec = {key: given[key] for key in ("occupancy", "cost_share")}
    spec |= {"build_cost": 472856, "weekly_rates": given["weekly_rate_by_month_EUR"]}
    agrees(case, {"net_income_EUR_per_year": priced(economics=spec)["net_income_per_year"]})


@cases("catamaran_economics", "loan")
def test_loans(case):
    given = case["inputs"]
    loan = {
        "rate": given["effective_annual_rate"],
        "years": given["years"],
        "scheme": given["scheme"],
    }
    result = priced(economics={"build_cost": given["principal_EUR"], "loan": loan})
    agrees(case, {key: result["loan_" + key.removesuffix("_EUR")] for key in case["recomputed"]})
    assert result.checks[0].status == "not_assessed"


@pytest.mark.parametrize(("rate", "status"), [(0.025, "pass"), (0.03, "fail")])
def test_half_a_season_in_the_adriatic_carries_only_a_cheap_loan(rate, status):
    spec = {"build_cost": 472856, "region": "adriatic", "loan": {"rate": rate, "years": 10}}
    result = priced(economics=spec)
    assert result.checks[0].status == status
    assert result["payback_years"] == pytest.approx(8.7, abs=0.05)
    assert result["npv"] == pytest.approx(54459.17 * (1 - 1.05**-15) / 0.05 - 472856, rel=1e-5)


@pytest.mark.parametrize("scheme", ["annuity", "equal_principal"])
def test_a_loan_is_worth_its_principal_at_its_own_rate(scheme):
    for rate in [0, *np.random.default_rng(1).uniform(0, 0.3, 5)]:
        payments = economics.loan_payments(1000, rate, 7, scheme)
        monthly = (1 + rate) ** (1 / 12) - 1
        assert economics.net_present_value([0, *payments], monthly) == pytest.approx(1000)


def test_euro_defaults_are_never_passed_off_as_another_currency():
    with pytest.raises(BoatFileError, match="default rates are in euros, not USD"):
        priced(economics={"currency": "USD"})
