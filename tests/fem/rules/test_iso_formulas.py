"""Cases that no source prints, against the formulas written out in full."""

import math

import pytest

from garboard.boat.boat import Boat
from garboard.fem.materials import properties
from garboard.studies.scantlings.study import scantlings
from tests.fem.rules.boats import carbon_boat, criteria, only, panel

OLD = {"rule": "iso12215-5:2008"}
ROOT = 4930**0.33
YACHT_ROOT = 9000**0.33


def yacht(mass_kg=9000, **tables):
    sizes = {"length_waterline_m": 10, "beam_waterline_m": 3, "draft_m": 0.6, "mass_kg": mass_kg}
    data = carbon_boat(craft="sail", category="A", particulars=sizes, **tables)
    del data["speed_kn"]
    return data


def laid_up(layers, structure=None, **keys):
    data = carbon_boat(panels=[panel(laminate="own", pressure_kpa=40, **keys)])
    data["laminates"]["own"] = layers
    return only(data | ({"structure": structure} if structure else {}))


def test_metal_plate_is_a_clamped_strip():
    found = only({**carbon_boat(panels=[panel(length_mm=2000, width_mm=300, pressure_kpa=50)])})
    assert found.stress_mpa == pytest.approx(0.05 * 300**2 / 2 / 6**2)
    assert found.design_stress_mpa == 0.9 * 125
    assert found.required_thickness_mm == pytest.approx(300 * math.sqrt(0.05 * 0.5 / 112.5))
    rigidity = 70000 * 6**3 / 12 / (1 - 0.33**2)
    assert found.deflection_mm == pytest.approx(0.05 * 300**4 / 384 / rigidity, rel=0.002)
    assert found.core_shear_factor is None


def test_the_spans_may_be_typed_either_way_round():
    usual, turned = (
        only(carbon_boat(panels=[panel(laminate="Dno_B1", **keys)]))
        for keys in (
            {"length_mm": 900, "width_mm": 500, "camber_width_mm": 30},
            {"length_mm": 500, "width_mm": 900, "camber_length_mm": 30},
        )
    )
    assert turned.ply_factor == pytest.approx(usual.ply_factor)
    assert usual.factors["kC"] == pytest.approx(1.1 - 3.33 * 0.06)


@pytest.mark.parametrize(
    ("structure", "k_l", "area"),
    [({}, 1.001 * 0.3 + 0.399, 0.64), (OLD, 0.499 * 0.5 + 0.501, 0.4)],
)
def test_sailing_bottom(structure, k_l, area):
    found = only(yacht(structure=structure, panels=[panel(x_m=3, length_mm=2000, width_mm=400)]))
    k_ar = (1.5 - 3e-4 * 400) * 0.1 * 9000**0.15 / area**0.3
    assert found.pressure_kpa == pytest.approx((2 * YACHT_ROOT + 18) * k_ar * k_l)


def test_sailing_side_and_deck_of_2019():
    place = {"x_m": 10, "length_mm": 1000, "width_mm": 500}
    side = only(yacht(panels=[panel(zone="side", height_m=0.4, **place)]))
    deck = only(yacht(panels=[panel(zone="deck", height_m=1.5, **place)]))
    k_ar, rise = 1.35 * 0.1 * 9000**0.15 / 0.5**0.3, 0.4 / (0.857 + 0.344)
    low, high = 2 * YACHT_ROOT + 18, 0.5 * YACHT_ROOT + 12
    assert side.pressure_kpa == pytest.approx((low - (low - high) * rise) * k_ar)
    assert deck.pressure_kpa == pytest.approx(high * k_ar)
    least = 0.3 * YACHT_ROOT + 6.6
    assert side.pressure.factors["minimum_kpa"] == pytest.approx(least - (least - 5) * rise)
    assert deck.pressure.factors["minimum_kpa"] == 5


def test_a_light_sailing_boat_cannot_pass_without_its_righting_lever():
    bare = only(yacht(3000, panels=[panel(width_mm=250)]))
    assert bare.status == "not_assessed"
    assert "gz60_m" in bare.criteria[0].note
    stiff = only(yacht(3000, structure={"gz60_m": 1.2}, panels=[panel(width_mm=250)]))
    assert stiff.status == "pass"
    k_sls = math.sqrt(10 * 1.2 * math.sqrt(10) / 3000**0.33)
    assert stiff.pressure_kpa == pytest.approx(k_sls * bare.pressure_kpa)


def test_2008_motor_zones():
    def kpa(**keys):
        return only(carbon_boat(structure=OLD, panels=[panel(**keys)])).pressure_kpa

    planing, slow, deck = 146.262, 2.4 * ROOT + 20, 0.35 * 9.3 + 14.6
    k_ar = 0.1 * 4930**0.15 / 0.6125**0.3
    assert kpa() == pytest.approx(planing * k_ar, rel=1e-5)
    side = (deck + 0.75 * (slow - deck)) * 1.35 * k_ar * 0.8
    place = {"zone": "side", "height_m": 0.3, "deck_height_m": 1.2}
    assert kpa(**place) == pytest.approx(side)
    assert kpa(**place, wet_share=0.25) == pytest.approx(0.75 * side + 0.25 * kpa())
    assert kpa(zone="transom", height_m=-0.1) == pytest.approx(kpa())
    assert kpa(zone="deck") == pytest.approx(deck * 1.35 * k_ar * 0.8)
    assert kpa(zone="superstructure_side", walking=True) == pytest.approx(0.67 * kpa(zone="deck"))
    assert kpa(zone="bulwark") == pytest.approx(0.9 * 9.3 * 0.8)
    assert kpa(zone="tank", head_m=3) == 30
    assert kpa(length_mm=9000, width_mm=1000) == pytest.approx(0.45 * ROOT)


def test_only_2008_has_a_floor_under_the_area_factor():
    large = panel(length_mm=3000, width_mm=2000)
    cases = [({}, "plate"), (OLD, "plate"), (OLD, "Dno_B1")]
    found = [only(carbon_boat(structure=s, panels=[large | {"laminate": n}])) for s, n in cases]
    expected = [0.1 * 4930**0.15 / 6**0.3, 0.25, 0.4]
    assert [o.pressure.factors["kAR planing"] for o in found] == pytest.approx(expected)


def test_2008_single_skin_thickness_and_fibre():
    found = laid_up([{"material": "glass_csm_450", "count": 6}], OLD, camber_width_mm=40)
    design = 0.5 * 0.8 * (502 * 0.3**2 + 107)
    k_c = 1.1 - 3.33 * 40 / 500
    assert found.required_thickness_mm == pytest.approx(500 * k_c * math.sqrt(20 / 1000 / design))
    assert found.laminate.thickness_mm == pytest.approx(2.7 * (2.56 / 0.3 - 1.36) / 3.072)
    least = criteria(found)["minimum fibre"]
    assert (least.demand, least.capacity) == pytest.approx((0.43 * (3 + 0.15 * ROOT), 2.7))


def test_2008_sandwich():
    found = only(carbon_boat(structure=OLD, panels=[panel(laminate="Dno_B1", pressure_kpa=40)]))
    known = criteria(found)
    assert found.shear_n_per_mm == pytest.approx((0.463 + 0.45 * 0.03) * 20)
    assert known["stiffness"].demand == pytest.approx(500**3 * 40 * 0.028 / 204)
    assert known["core strength"].demand == pytest.approx(0.25 + 0.03 * 2.25)
    assert known["minimum outer skin's fibre"].demand == pytest.approx(0.8 * 0.7 * 1.08)
    skin = (0.763 * 54688 + 1.017 * 38733) / 1.78
    assert known["wrinkling"].capacity == pytest.approx(0.3 * (skin * 170 * 50) ** (1 / 3))


@pytest.mark.parametrize(("structure", "status"), [({}, "pass"), (OLD, "fail")])
def test_minimum_thickness_binds_only_in_2008(structure, status):
    found = laid_up([{"material": "alloy", "thickness_mm": 3}], structure, width_mm=100)
    assert criteria(found)["minimum thickness"].demand == pytest.approx(2 + 0.1 * ROOT)
    assert found.status == status


def test_plywood_is_stronger_with_its_grain_across_the_panel():
    assert properties.plywood_properties(500, 7) == pytest.approx((39, 30, 4831, 3178), abs=0.5)
    sheet = {"material": "plywood_500", "thickness_mm": 18}
    for angle, strength in ((90, 39.22), (0, 30.25)):
        found = laid_up([sheet | {"angle_deg": angle}], OLD)
        needed = 500 * math.sqrt(40 * 0.5 / 1000 / (0.5 * strength))
        assert found.required_thickness_mm == pytest.approx(needed, rel=1e-3)


def test_a_cross_ply_turned_45_degrees_is_a_double_bias():
    turned = laid_up([{"material": "carbon_biaxial_600", "angle_deg": 45, "count": 8}])
    bias = laid_up([{"material": "carbon_double_bias_600", "count": 8}])
    assert turned.deflection_mm == pytest.approx(bias.deflection_mm)
    assert turned.ply_factor == pytest.approx(bias.ply_factor, rel=0.05)


@pytest.mark.parametrize("structure", [{}, OLD])
def test_fibres_along_the_panel_leave_its_short_span_weak(structure):
    along, across = (
        laid_up([{"material": "glass_ud_600", "angle_deg": angle, "count": 12}], structure)
        for angle in (0, 90)
    )
    assert along.ply_factor < across.ply_factor / 2
    assert across.factors["moment_l_nmm_per_mm"] > 0


@pytest.mark.parametrize(("structure", "shear_share"), [({}, 0.58 * 0.7), (OLD, 0.4)])
def test_metal_stiffener(structure, shear_share):
    bar = {"shape": "flat_bar", "material": "alloy", "height_mm": 60, "thickness_mm": 4}
    typed = {"name": "L", "zone": "bottom", "laminate": "plate", "section": "bar"}
    typed |= {"span_mm": 1000, "spacing_mm": 400, "pressure_kpa": 30}
    found = only(carbon_boat(structure=structure, sections={"bar": bar}, stiffeners=[typed]))
    assert found.required_modulus_cm3 == pytest.approx(30 * 400 / 12 / 87.5)
    assert found.required_web_area_cm2 == pytest.approx(6000 / (100 * shear_share * 125))
    width = 364 if structure else 400 / (1 + 2.478 * 2.66 * 0.16)
    plate, web = 6 * width, 240
    inertia = plate * 3 + web * 300 + plate * web / (plate + web) * 33**2
    assert found.modulus_cm3 == pytest.approx(inertia / (30 + 33 * plate / (plate + web)) / 1000)
    slender = criteria(found)["web slenderness"]
    assert (slender.demand, slender.status) == (15, "fail")


def test_a_doubtful_wrinkling_margin_is_no_pass_until_the_user_settles_it():
    def wrinkling(**structure):
        typed = panel(laminate="Bok_G3", zone="side", pressure_kpa=66)
        return criteria(only(carbon_boat(structure=structure, panels=[typed])))["wrinkling"]

    undecided_between = wrinkling(build_factor=0.8)
    assert 1 < undecided_between.factor < 1.07
    assert undecided_between.status == "not_assessed"
    settled = wrinkling(build_factor=0.8, unconfirmed={"wrinkling_coefficient": 0.3})
    assert (settled.status, settled.unconfirmed) == ("pass", ())


def test_missing_inputs_take_the_safe_value_and_say_so():
    full = carbon_boat(panels=[panel(laminate="Dno_B1", x_m=2)])
    bare = carbon_boat(structure={}, panels=[panel(laminate="Dno_B1")])
    del bare["category"], bare["panels"][0]["x_m"], bare["particulars"]["deadrise_deg"]
    usual, safe = (scantlings(Boat(data)) for data in (full, bare))
    assert safe["panels"][0]["pressure_kpa"] > usual["panels"][0]["pressure_kpa"]
    assert not usual.warnings
    for key in ("category", "x_m", "deadrise_deg", "build_factor"):
        assert any(key in warning for warning in safe.warnings)


@pytest.mark.parametrize(
    ("process", "quality", "factor"),
    [
        ("hand", "low", 0.75),
        ("hand", "high", 0.95),
        ("infusion", "low", 0.8),
        ("prepreg", "high", 1),
    ],
)
def test_build_factor_by_process(process, quality, factor):
    found = laid_up(["BX600"], {"process": process, "quality": quality})
    assert found.plies[0].design_mpa == pytest.approx(0.5 * 0.95 * factor * 382.82)
