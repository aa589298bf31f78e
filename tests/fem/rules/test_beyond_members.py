"""The hull girder, supports, joints, details, keel and rudder of whole boats."""

import math

import pytest
from trimesh.boolean import union

from garboard.boat.boat import Boat
from garboard.errors import BoatFileError
from garboard.fem.whole_boat.details import outboard_transom_mm
from garboard.studies.scantlings.study import scantlings
from garboard.studies.sizing import sizing
from tests.fem.rules.boats import checks_of, launch, metal, panel, prism, tee
from tests.geometry.parts.boats import blade, saved, yacht

COARSE = {"structure.frame_spacing_m": 1.0}
BUCKLING = "Hull girder: deck buckling"
BOLTED = {
    "safety_factor": 4,
    "bolts_y_mm": [-30, 30] * 4,
    "bolt_diameter_mm": 24,
    "bolt_yield_mpa": 600,
    "washer_diameter_mm": 100,
    "washer_thickness_mm": 6,
    "floor": "floor",
    "floors": 4,
    "floor_span_mm": 1400,
}


def grid(frame_mm, **changes):
    bottom = {"laminate": "bottom", "longitudinals": 3, "longitudinal": "bar", "frame": "floor"}
    structure = {"rule": "iso12215-5:2008", "frame_spacing_m": 1, "bulkheads_x_m": [5, 9]}
    tables = {"sections.bar": tee(80, 4, 40, 4), "sections.floor": tee(frame_mm, 10, 150, 12)}
    tables |= {"laminates.bottom": metal(7), "structure": structure | {"bottom": bottom}}
    return prism(**tables).changed(changes)


@pytest.mark.parametrize(
    ("frame_mm", "span_mm", "utilisation"), [(160, 1000, 0.94), (80, 1500, 1.75), (40, 4000, None)]
)
def test_a_frame_supports_only_what_is_half_its_depth(frame_mm, span_mm, utilisation):
    (row,) = (row for row in scantlings(grid(frame_mm))["stiffeners"] if row["name"] == "B8.L2")
    assert row["span_mm"] == pytest.approx(span_mm)
    assert utilisation is None or row["utilisation"] == pytest.approx(utilisation, abs=0.01)


def test_a_partial_bulkhead_supports_what_it_covers():
    parts = [{"x_m": x_m, "y_m": [0, 0.5]} for x_m in (7, 8)]
    rows = scantlings(grid(80, **{"structure.partial_bulkheads": parts}))["stiffeners"]
    spans = [round(row["span_mm"]) for row in rows if row["name"].startswith("B8.L")]
    assert spans == [1000, 1500, 1500]


def test_sizing_knows_what_the_frames_support():
    stock = {"plates": ["5083-H111"], "plate_thicknesses_mm": [7]}
    stock["sections"] = ["bar", "floor", "deep"]
    boat = grid(80, **{"structure.stock": stock, "sections.deep": tee(120, 5, 60, 6)})
    assert {row["status"] for row in sizing(boat)["sections"]} == {"pass"}


def test_the_girder_is_screened_only_where_the_standard_asks():
    assert BUCKLING not in checks_of(prism(**COARSE, speed_kn=15))
    opened = prism(**COARSE, speed_kn=15, **{"structure.hull_girder.deck_opening_m": 2})
    assert checks_of(opened)[BUCKLING].status == "fail"
    lengthwise = {"laminate": "deck", "frame": "floor", "longitudinals": 5, "longitudinal": "frame"}
    zones = {f"structure.{zone}": lengthwise for zone in ("bottom", "side", "deck")}
    assert BUCKLING not in checks_of(prism(**COARSE, **zones))


def test_a_yachts_girder_cannot_fail_until_its_rig_loads_are_known():
    boat = prism(**COARSE, craft="sail")
    assert "large_rig_loads" in checks_of(boat)[BUCKLING].note
    rigged = boat.changed({"structure.hull_girder.large_rig_loads": True})
    assert checks_of(rigged)[BUCKLING].status == "fail"
    assert scantlings(rigged)["sagging_moment_knm"] == pytest.approx(2.7 * 9 * 12)


def test_skin_in_no_panel_says_where_it_is():
    checks = checks_of(grid(160))
    assert checks["Deck panels"].note.startswith("38.40 m² near x = ")
    assert checks["Deck panels"].status == checks["Hull girder"].status == "not_assessed"


def test_a_glass_hull_needs_its_details():
    mat = {"material": "glass_csm_450"}
    boat = prism(**COARSE, **{"laminates.bottom": [mat | {"count": 12}]})
    bare = checks_of(boat)
    least = 0.43 * (1.5 + 0.03 * 34 + 0.15 * 9000**0.33)
    assert bare["Fibre at the keel"].required == pytest.approx(2.2 * least)
    assert bare["Fibre at the chine"].status == bare["Fibre at the stem"].status == "pass"
    hat = {"shape": "top_hat", "height_mm": 200, "flange_mm": 150, "laminate": "bottom"}
    details = {"keel_laminate": "bottom", "keel_section": "hat"}
    typed = checks_of(boat.changed({"sections.hat": hat, "structure.details": details}))
    assert bare["Keel for docking"].status == "not_assessed"
    assert typed["Keel for docking"].status == "pass"
    assert typed["Keel for docking"].required == pytest.approx(0.182 * 108e3 / (0.8 * 152.18))
    thin = boat.changed({"laminates.bottom.0.count": 9})
    assert checks_of(thin)["Fibre at the keel"].status == "not_assessed"
    thin = thin.changed({"structure.details.keel_laminate": "bottom"})
    assert checks_of(thin)["Fibre at the keel"].status == "fail"


def test_an_outboards_transom():
    assert outboard_transom_mm(64, 6) == pytest.approx((2.68, 45, 3.36), abs=0.005)
    skin = {"material": "glass_csm_450", "count": 5}
    layers = [skin, {"material": "plywood_600", "thickness_mm": 40}, skin]
    boat = Boat(launch(laminates={"plate": layers}, panels=[panel(zone="transom", height_m=1)]))
    typed = {"outboard_kw": 64, "outboard_laminate": "plate"}
    checks = checks_of(boat.changed({"structure.details": typed}))
    found = [check.status for name, check in checks.items() if name.startswith("Outboard")]
    assert found == ["pass", "fail", "pass"]


def test_rivets_carry_the_shear_flow():
    rivets = {"diameter_mm": 5, "pitch_mm": 40, "design_shear_mpa": 76}
    typed = {"name": "L", "zone": "bottom", "laminate": "plate", "section": "bar"}
    typed |= {"span_mm": 1000, "spacing_mm": 400, "pressure_kpa": 30}
    sections = {"bar": tee(80, 4, 40, 4) | {"rivets": rivets}}
    boat = Boat(launch(laminates={"plate": metal(4)}, sections=sections, stiffeners=[typed]))
    failed = checks_of(boat)["Rivets of bar: shear"]
    pitch = int(failed.advice.split()[-2])
    cured = checks_of(boat.changed({"sections.bar.rivets.pitch_mm": pitch}))
    assert (failed.status, cured["Rivets of bar: shear"].status) == ("fail", "pass")


@pytest.fixture(scope="module")
def keelboat(tmp_path_factory):
    drawn = union(
        [yacht(), blade(4.4, 1.3, (-1.2, 0.3)), blade(0.9, 0.5, (-0.7, 0.6), thickness=0.16)]
    )
    items = [
        {"name": "hull, deck and keel floors", "mass_kg": 2400, "at_m": [4, 0, 0.7]},
        {"name": "Lead keel", "mass_kg": 900, "at_m": [4.4, 0, -0.6]},
    ]
    data = launch(
        craft="sail",
        category="C",
        speed_kn=6,
        conditions=[{"name": "loaded", "items": items}],
        laminates={"plate": metal(6)},
        sections={"floor": tee(120, 5, 60, 6)},
    )
    del data["particulars"]
    data["structure"] |= {"frame_spacing_m": 1, "bottom": {"laminate": "plate", "frame": "floor"}}
    return Boat(data, hull=saved(drawn, tmp_path_factory.mktemp("hull") / "yacht.stl", units="m"))


def test_a_keel_and_rudder_with_no_data_are_not_assessed(keelboat):
    checks = checks_of(keelboat)
    estimates = [check for check in checks.values() if check.edition == "engineering estimate"]
    assert {check.status for check in estimates} == {"not_assessed"}
    assert {"Keel bolts", "Keel floors: bending stress", "Rudder stock"} <= checks.keys()


def test_keel_bolts_and_floors(keelboat):
    (fin,) = (foil for foil in keelboat.hull.parts.foils if foil.role == "keel")
    boat = keelboat.changed({"structure.keel": BOLTED})
    result, checks = scantlings(boat), checks_of(boat)
    weight, edge = 900 * 9.80665, 500 * fin.thickness_m
    moment = weight * (fin.root_m[2] + 0.6)
    assert result["keel_moment_knm"] == pytest.approx(moment / 1000)
    pull = 1000 * moment * (edge + 30) / (4 * (edge + 30) ** 2 + 4 * (edge - 30) ** 2)
    stress = math.hypot(pull, 3**0.5 * weight / 8) / 353  # the stress area of M24
    assert checks["Keel bolts"].actual == pytest.approx(stress, rel=0.002)
    assert {check.status for name, check in checks.items() if name.startswith("Keel")} == {"pass"}
    for key, value, name, status in (
        ("bolt_yield_mpa", 100, "Keel bolts", "fail"),
        ("washer_diameter_mm", 60, "Keel washers: diameter", "fail"),
        ("safety_factor", 20, "Keel floors: bending stress", "fail"),
        ("safety_factor", None, "Keel bolts", "not_assessed"),
    ):
        typed = {k: v for k, v in (BOLTED | {key: value}).items() if v}
        assert checks_of(keelboat.changed({"structure.keel": typed}))[name].status == status


def test_what_the_load_contradicts_does_not_count(keelboat):
    honest = scantlings(keelboat)["keel_moment_knm"]
    for typed in ({"mass_kg": 300}, {"arm_m": 0.1}, {"kind": "unballasted"}):
        result = scantlings(keelboat.changed({"structure.keel": typed}))
        assert result["keel_moment_knm"] == pytest.approx(honest)
        assert any("structure.keel" in warning for warning in result.warnings)


def test_the_rudders_stock(keelboat):
    steel = {"yield_mpa": 450, "ultimate_mpa": 650, "bending_arm_m": 0.5, "torque_arm_m": 0.05}
    found = [
        checks_of(keelboat.changed({"structure.rudder": steel | {"stock_diameter_mm": mm}}))
        for mm in (25, 55, 150)
    ]
    assert [each["Rudder stock"].status for each in found] == ["fail", "pass", "not_assessed"]
    assert found[1]["Rudder stock"].required == 325


def test_a_bolt_outside_the_joint_is_refused(keelboat):
    with pytest.raises(BoatFileError, match="outside root_width_mm"):
        keelboat.changed({"structure.keel": BOLTED | {"root_width_mm": 50}})


def test_defaults_are_listed_as_assumptions(keelboat):
    listed = " ".join(scantlings(keelboat).assumptions)
    assert all(key in listed for key in ("mass_allowance_pct", "floor_span_mm", "torque_arm_m"))
    stock = {"plates": ["5083-H111"], "plate_thicknesses_mm": [4, 6]}
    typed = Boat(launch(laminates={"plate": metal(6)}, panels=[panel()]))
    assert "least_factor" in " ".join(sizing(typed.changed({"structure.stock": stock})).assumptions)


def test_a_keel_with_little_margin_on_its_weight_at_rest_does_not_pass(keelboat):
    checks = checks_of(keelboat.changed({"structure.keel": BOLTED | {"safety_factor": 1.2}}))
    for name in ("Keel bolts", "Keel floors: bending stress"):
        assert checks[name].status == "not_assessed" and "at least 2" in checks[name].note


def test_a_typed_rudder_is_asked_only_for_what_it_lacks():
    boat = Boat(launch(laminates={"plate": metal(6)}, panels=[panel()]))
    typed = {"area_m2": 0.1, "stock_diameter_mm": 80}
    note = checks_of(boat.changed({"structure.rudder": typed}))["Rudder stock"].note
    assert "bending_arm_m" in note and "area_m2" not in note and "waterline" not in note
    whole = boat.changed({"structure.rudder": typed | {"bending_arm_m": 0.2}})
    assert checks_of(whole)["Rudder stock"].status == "pass"


def test_bulkheads_with_no_laminate_are_said_to_be_unchecked_and_unweighed():
    notes = " ".join(scantlings(grid(160)).notes)
    assert "Bulkheads support the plating" in notes and "the bulkheads" in notes


def test_thinly_sheathed_planks_are_cured_by_cloth_on_both_faces():
    cloth, cedar = "glass_biaxial_600", {"material": "softwood_380", "thickness_mm": 22}
    planked = panel(length_mm=3000, width_mm=400, pressure_kpa=20.5)
    boat = Boat(launch(laminates={"plate": [cloth, cedar, cloth]}, panels=[planked]))
    advice = checks_of(boat)["Bottom panels: bending stress"].advice
    assert "1 ply of glass_biaxial_600 on each face" in advice


def test_every_member_of_a_flat_deck_is_walked_on():
    deck = {"laminate": "deck", "frame": "floor", "longitudinals": 3, "longitudinal": "frame"}
    boat = prism(**COARSE, **{"structure.rule": "iso12215-5:2019", "structure.deck": deck})
    result = scantlings(boat.changed({"category": "D"}))
    own = [row for row in (*result["panels"], *result["stiffeners"]) if row["zone"] == "deck"]
    assert any(".L" in row["name"] for row in own)
    assert min(row["pressure_kpa"] for row in own) == 5
