"""The worked cases of Chrysaidos (2011) for Lloyd's, and of Romic (2017) for Bureau Veritas."""

import math

import pytest

from garboard.boat.boat import Boat
from garboard.fem.mass import mass_kg, pieces_of
from garboard.fem.rules import cross_beams, lloyds, veritas
from garboard.fem.rules.aluminium import rule_yield_mpa
from garboard.fem.rules.beam import Beam
from garboard.studies.fem.study import fem
from garboard.studies.scantlings.study import scantlings
from tests.fem.rules.boats import ALLOY, CLASS_RULES, check, criteria, each, find, only, panel

LLOYDS, VERITAS = CLASS_RULES["lloyds"], CLASS_RULES["veritas"]
EXTRUSION = ALLOY | {"yield_mpa": 186, "ultimate_mpa": 186}


def kind(*kinds):
    return each([case for case in VERITAS if case["kind"] in kinds])


def assert_close(case, found):
    """Where the thesis slipped, `by_rule` has the right figure."""
    relative, absolute = case["tolerance"]
    for key, value in (case.get("by_rule") or case["printed"] or case["computed"]).items():
        assert found[key] == pytest.approx(value, rel=relative, abs=absolute), key


def tee(web, flange, material="alloy"):
    bar = {"shape": "flat_bar", "material": material, "height_mm": web[0], "thickness_mm": web[1]}
    top = {"shape": "tee", "flange_mm": flange[0], "flange_thickness_mm": flange[1]}
    return bar | top if flange[0] else bar


def stiffener(spacing_mm, span_m, **keys):
    usual = {"name": "S", "zone": "bottom", "laminate": "plate", "x_m": 3.4}
    return usual | {"spacing_mm": spacing_mm, "span_mm": 1000 * span_m} | keys


def plate(thickness_mm, material="alloy"):
    return {"plate": [{"material": material, "thickness_mm": thickness_mm}]}


def fast_craft(**tables):
    sea = {"wave_height_m": 2, "running_trim_deg": 3.1, "support_girth_m": 5.288, "depth_m": 3.14}
    return {
        "craft": "motor",
        "speed_kn": 30,
        "particulars": {
            "length_waterline_m": 18.659,
            "beam_waterline_m": 5.047,
            "chine_beam_m": 4.748,
            "deadrise_deg": 20,
            "draft_m": 1.09,
            "mass_kg": 50510,
        },
        "materials": {"alloy": ALLOY | {"e_mpa": 69000, "ultimate_mpa": 275}},
        "laminates": plate(8),
        "structure": {"rule": "lloyds-ssc", "lloyds": sea},
    } | tables


def catamaran(options=(), **tables):
    hulls = {"demihull_beam_m": 1.3, "hull_spacing_m": 6.3}
    options = {"impact_limits_x_m": [5, 11], **dict(options)}
    lengths = {"length_waterline_m": 14.9, "length_hull_m": 15.5}
    return {
        "craft": "sail",
        "particulars": lengths | hulls | {"draft_m": 0.6, "mass_kg": 15580},
        "materials": {"alloy": ALLOY, "extrusion": EXTRUSION},
        "laminates": plate(5),
        "structure": {"rule": "bureau-veritas", "bureau_veritas": options},
    } | tables


def test_lloyds_loads():
    panels = [panel(name=zone, zone=zone, x_m=8) for zone in ("bottom", "deck")]
    # The printed side pressure is at the waterline. The same share of the way up gives it here.
    share = (1.09 - 0.871) / (3.14 - 0.871)
    heights = {"chine_height_m": 1, "height_m": 1 + share, "deck_height_m": 2}
    found = check(fast_craft(panels=[*panels, panel(name="side", zone="side", x_m=8, **heights)]))
    shown = found.rule.craft_factors()
    figures = {f"{name}_kPa": outcome.pressure_kpa for name, outcome in found.panels.items()}
    figures |= shown | {
        "Fn": shown["froude_number"],
        "hsc_speed_kn": shown["high_speed_from_kn"],
        "av_g": shown["design_acceleration_g"],
        "keel_breadth_mm": shown["keel_plate_breadth_mm"],
        "keel_thickness_mm": shown["keel_plate_thickness_mm"],
        "bar_keel_cm2": shown["bar_keel_area_cm2"],
        "bar_keel_mm": shown["bar_keel_thickness_mm"],
    }
    assert_close(find(LLOYDS, "lr_loads"), figures)


def test_lloyds_plating():
    case = find(LLOYDS, "lr_plating_bottom_deck")
    given = zip(case["inputs"]["spacing_mm"], case["inputs"]["pressure_kPa"], strict=True)
    panels = [
        panel(
            name=str(i), zone="deck" if i else "bottom", length_mm=1000, width_mm=s, pressure_kpa=p
        )
        for i, (s, p) in enumerate(given)
    ]
    found = check(fast_craft(panels=panels)).outcomes
    assert_close(case, {"t_mm": [outcome.required_thickness_mm for outcome in found]})
    least = math.sqrt(385 / 400) * (0.7 * math.sqrt(18.099) + 1)
    assert criteria(found[0])["minimum thickness"].demand == pytest.approx(max(least, 4), rel=1e-4)


@each([case for case in LLOYDS if "web_mm" in case["inputs"]])
def test_lloyds_stiffener(case):
    given = case["inputs"]
    typed = stiffener(given["spacing_mm"], given["span_m"], section="T", primary=True)
    typed |= {"zone": "deck" if given["f_delta"] == 775 else "bottom"}
    found = only(
        fast_craft(
            laminates=plate(given["plate_mm"][1]),
            sections={"T": tee(given["web_mm"], given["flange_mm"])},
            stiffeners=[typed | {"pressure_kpa": given["pressure_kPa"]}],
        )
    )
    bare = Beam(found.section, found.laminate, 0)
    figures = {
        "Z_req_cm3": found.required_modulus_cm3,
        "I_req_cm4": found.factors["required_I_cm4"],
        "Aw_req_cm2": found.required_web_area_cm2,
        "Z_with_plate_cm3": found.modulus_cm3,
        "I_with_plate_cm4": found.factors["I_cm4"],
        "Z_profile_cm3": bare.modulus_cm3,
        "I_profile_cm4": bare.inertia_cm4,
    }
    assert_close(case, figures)


def test_lloyds_longitudinal_is_secondary_unless_told():
    found = only(fast_craft(stiffeners=[stiffener(315, 1, x_m=8)]))
    assert found.required_modulus_cm3 == pytest.approx(29.2, abs=0.06)
    assert found.status == "not_assessed"


def test_lloyds_bottom_reaches_above_the_waterline():
    low = panel(zone="side", x_m=8, height_m=0.1, chine_height_m=-0.2)
    assert only(fast_craft(panels=[low])).pressure_kpa == pytest.approx(108.81, rel=1e-4)
    assert lloyds.plate_thickness_mm(50, 500, 500, 100) == pytest.approx(0.75 * 11.2 * 0.5**0.5)


@pytest.mark.parametrize(
    ("boat", "words"),
    [
        (fast_craft(speed_kn=10, panels=[panel()]), "planing mode"),
        (fast_craft(panels=[panel(zone="bulkhead")]), "no bulkhead pressure"),
        (fast_craft(laminates=plate(9, "steel_A"), panels=[panel()]), "aluminium only"),
        (catamaran(craft="motor", panels=[panel(width_mm=200)]), "sailing catamarans"),
    ],
)
def test_what_a_class_rule_leaves_out_is_no_pass(boat, words):
    found = only(boat)
    assert found.status == "not_assessed"
    assert words in found.criteria[0].note


@kind("alloy")
def test_veritas_alloy(case):
    given = case["inputs"]
    ultimate = given["welded_tensile_MPa"]
    alloy = ALLOY | {"yield_mpa": given["welded_proof_MPa"] or ultimate, "ultimate_mpa": ultimate}
    found = only(catamaran(materials={"alloy": alloy}, panels=[panel()]))
    strength = rule_yield_mpa(found.laminate.main_material)
    figures = {"Rlim_MPa": strength, "k": 100 / strength, "sigma_global_MPa": strength / 2}
    for load, name in (("sea", "wave"), ("impact", "impact")):
        figures[f"sigma_plate_{name}_MPa"] = veritas.ALLOWED[load][0] * strength
        figures[f"tau_{name}_MPa"] = veritas.ALLOWED[load][2] * strength
    assert_close(case, figures)


def test_veritas_sea_pressures():
    places = {
        "bottom": {},
        "inner_low": {"zone": "side", "inner": True, "height_m": -0.35},
        "side_upper": {"zone": "side", "height_m": 1.85},
        "cross_deck": {"zone": "wet_deck", "height_m": 0.25},
        "deck": {"zone": "deck", "height_m": 1.6},
    }
    beam = stiffener(1300, 1.3, zone="deck", height_m=1.6, primary=True)
    panels = [panel(name=name, x_m=3.4, **keys) for name, keys in places.items()]
    found = check(catamaran(panels=panels, stiffeners=[beam]))
    figures = {f"{name}_kPa": o.pressure.factors["sea_kpa"] for name, o in found.panels.items()}
    primary = found.stiffeners["S"]
    figures |= found.rule.craft_factors() | {
        "h2_m": found.panels["cross_deck"].pressure.factors["h2_m"],
        "Pdmin_kPa": figures["deck_kPa"],
        "deck_primary_kPa": primary.pressure_kpa * primary.factors["span_relief"],
    }
    assert_close(find(VERITAS, "sea_pressures"), figures)


@kind("impact_pressure")
def test_veritas_impact(case):
    given = case["inputs"]
    place = {
        "zone": "wet_deck" if given["base_kPa"] == 80 else "side",
        "x_m": 3.4,
        "height_m": 0.25,
    }
    short, long = 1000 * given["s_m"], given["l_m"]
    tables = {"stiffeners": [stiffener(short, long, **place)]}
    if "plate" in case["id"]:
        tables = {"panels": [panel(width_mm=short, length_mm=1300, **place)]}
    factors = only(catamaran(**tables)).pressure.factors
    size = 100 * given["s_m"] * long / (0.7 * 7.79 / 0.6)
    assert_close(case, {"u": size, "K2": factors["K2"], "p_kPa": factors["impact_kpa"]})
    assert veritas.impact_factor(0.2028, 9.088333, 0) == pytest.approx(0.4425183)


@kind("plating")
def test_veritas_plating(case):
    given, impact = case["inputs"], case["inputs"]["load"] == "impact"
    place = {"pressure_kpa": given["p_kPa"]}
    if impact:
        place = {"zone": "wet_deck" if "cross" in case["id"] else "side", "height_m": 0.25}
    found = only(
        catamaran(panels=[panel(width_mm=1000 * given["s_m"], length_mm=1300, x_m=3.4, **place)])
    )
    assert_close(case, {"t_mm": found.required_thickness_mm, "sigma_MPa": found.design_stress_mpa})


@kind("secondary", "primary")
def test_veritas_stiffener(case):
    given, primary = case["inputs"], case["kind"] == "primary"
    load = "impact" if given.get("load") == "impact" else "sea"
    place = {"pressure_kpa": given.get("p_kPa")}
    if load == "impact":
        place = {"zone": "side", "inner": given["p_kPa"] == 36, "height_m": 0.25}
    if "p_lower_kPa" in given:
        place = {"zone": "side", "transverse": True, "height_m": 0.5}
    typed = stiffener(1000 * given["s_m"], given["l_m"], primary=primary, **place)
    found = only(
        catamaran(laminates=plate(5, "alloy" if primary else "extrusion"), stiffeners=[typed])
    )
    keys = {"Z_cm3": f"{load}_modulus_cm3", "Ash_cm2": f"{load}_area_cm2"}
    assert_close(case, {key: found.factors[name] for key, name in keys.items()})


@kind("section_modulus")
def test_veritas_section(case):
    given = case["inputs"]
    flange, width = (given["flange_w_mm"], given["flange_t_mm"]), given["plate_width_mm"]
    typed = stiffener(1300, width / 200, primary=True) if flange[0] else stiffener(width, 1.3)
    found = only(
        catamaran(
            laminates=plate(given["plate_t_mm"]),
            sections={"T": tee((given["web_h_mm"], given["web_t_mm"]), flange)},
            stiffeners=[typed | {"section": "T"}],
        )
    )
    assert_close(case, {"Z_cm3": found.modulus_cm3})


@kind("smeared_mass")
def test_mass_of_a_square_metre(case):
    given = case["inputs"]
    areas, spacings = given["stiffener_area_mm2"], given["stiffener_spacing_m"]
    structure = check(
        catamaran(
            laminates=plate(given["plate_mm"], "steel_A"),
            sections={str(area): tee((area / 5, 5), (0, 0), "steel_A") for area in areas},
            panels=[panel(length_mm=1000, width_mm=1000)],
            stiffeners=[
                stiffener(300, 1 / spacing, name=str(area), section=str(area))
                for area, spacing in zip(areas, spacings, strict=True)
            ],
        )
    ).structure
    mass = mass_kg(structure, pieces_of(structure))
    assert_close(case, {"kg_per_m2": mass, "equivalent_mm": mass / 7.85})


def test_mass_of_the_steel_boat():
    case = find(VERITAS, "steel_total")
    rows = list(zip(*case["inputs"].values(), strict=True))
    laminates = {name: plate(weight / 7.85, "steel_A")["plate"] for name, _, weight in rows}
    panels = [panel(name=n, laminate=n, length_mm=1000 * a, width_mm=1000) for n, a, _ in rows]
    result = scantlings(Boat(catamaran(laminates=laminates, panels=panels)))
    assert_close(case, {"mass_kg": result["structure_mass_kg"]})


def test_bow_digging():
    case = find(VERITAS, "bow_digging_illustration")
    forces = cross_beams.bow_digging_kn(*case["inputs"].values())
    expected = case["computed"]["F_vertical_kN"], case["computed"]["F_horizontal_kN"]
    assert forces == pytest.approx(expected, rel=1e-3)


def test_beam_shears_balance_the_pitching_moment():
    places, shears = [1, 4, 12], cross_beams.twist_shears(300, [1, 4, 12], [1, 5, 2])
    assert sum(shears) == pytest.approx(0, abs=1e-9)
    assert sum(q * x for q, x in zip(shears, places, strict=True)) == pytest.approx(300)


def test_two_like_cross_beams_share_the_loads_evenly():
    beams = [{"name": str(x), "x_m": x, "section": "T", "laminate": "plate"} for x in (2, 10)]
    sections = {"T": tee((600, 8), (200, 12))}
    result = scantlings(
        Boat(catamaran({"cross_beams": beams}, sections=sections, panels=[panel()]))
    )
    weight = 9.807 * 15.58
    transverse, twisting = weight * 6.3 / 4 / 2, weight * 14.9 / 8 / 8 * 5 / 2
    table = result.as_dict()["tables"]["cross_beams"]["columns"]
    assert table["moment_knm"] == pytest.approx([transverse + 0.7 * twisting] * 2)
    assert sum(c.name.startswith("Cross beam") for c in result.checks) == 4
    unlisted = scantlings(Boat(catamaran(panels=[panel()]))).checks[-1]
    assert (unlisted.name, unlisted.status) == ("Cross beams", "not_assessed")


@pytest.mark.parametrize(("craft", "status"), [("sail", "pass"), ("motor", "not_assessed")])
def test_cross_beams_pass_only_within_the_rules_scope(craft, status):
    beams = [{"name": str(x), "x_m": x, "section": "T", "laminate": "plate"} for x in (2, 12)]
    tables = {"sections": {"T": tee((900, 30), (500, 40))}, "panels": [panel()], "craft": craft}
    result = scantlings(Boat(catamaran({"cross_beams": beams}, **tables)))
    assert {c.status for c in result.checks if c.name.startswith("Cross beam")} == {status}


def test_a_cap_is_held_to_the_class_rule_like_any_other_wall():
    def capped(material):
        laminates = plate(8) | {"cap": [{"material": material, "thickness_mm": 10}]}
        sections = {"T": tee((150, 6), (60, 8)) | {"cap_laminate": "cap"}}
        stiffeners = [stiffener(300, 1, section="T")]
        return fast_craft(laminates=laminates, sections=sections, stiffeners=stiffeners)

    like, weak = only(capped("alloy")), only(capped("5754-H24"))
    assert like.status == "pass" and only(capped("steel_A")).status == "not_assessed"
    ratio = ALLOY["yield_mpa"] / 80
    assert weak.required_modulus_cm3 == pytest.approx(ratio * like.required_modulus_cm3)
    schedule = scantlings(Boat(capped("alloy"))).as_dict()["tables"]["laminates"]["columns"]
    assert "cap" in schedule["laminate"]


@pytest.mark.parametrize(("zone", "share"), [("bottom", 0.85), ("side", 0.75)])
def test_finite_elements_take_the_stress_that_lloyds_allows_the_zone(zone, share):
    typed = panel(zone=zone, length_mm=1500, width_mm=400, height_m=1.0, pressure_kpa=80)
    (found,) = fem(Boat(fast_craft(panels=[typed])))["panels"]
    allowed = share * ALLOY["yield_mpa"]
    assert found["utilisation"] == pytest.approx(found["stress_mpa"] / allowed, rel=1e-3)
