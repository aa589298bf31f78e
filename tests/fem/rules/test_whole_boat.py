"""Members cut from hulls whose areas are known: the study, the mass and the drawing."""

import math

import ezdxf
import numpy as np
import pytest

from garboard.boat.boat import Boat
from garboard.boat.structure import boat_scantlings
from garboard.errors import GarboardWarning, MissingDataError
from garboard.fem.mass import structure_mass
from garboard.studies.scantlings.study import scantlings
from garboard.studies.sizing import sizing
from tests import shapes
from tests.fem.rules.boats import only

BAR = {"shape": "flat_bar", "material": "5083-H111", "height_mm": 80, "thickness_mm": 6}
TEE = BAR | {"shape": "tee", "height_mm": 120, "flange_mm": 60}
PLATE_KG_M2 = 0.005 * 2660
UP = (0, 0, 1)


def plated(mesh, zones=("bottom", "side", "deck", "transom"), mass_kg=6000, **keys):
    zone = {"laminate": "plate", "longitudinals": 2, **keys}
    data = {
        "craft": "motor",
        "category": "B",
        "speed_kn": 25,
        "conditions": [
            {"name": "full", "items": [{"name": "all", "mass_kg": mass_kg, "at_m": [5, 0, 0.6]}]}
        ],
        "laminates": {"plate": [{"material": "5083-H111", "thickness_mm": 5}]},
        "sections": {"bar": BAR, "tee": TEE},
        "structure": {"frame_spacing_m": 1, **dict.fromkeys(zones, zone)},
    }
    return Boat(data, hull=shapes.hull(mesh))


def test_mass_and_centre_of_a_plated_prism():
    boat = plated(shapes.chine_prism(), longitudinals=0)
    with pytest.warns(GarboardWarning, match="stiffeners with no section"):
        mass, centre = structure_mass(boat.hull, boat.spec, UP, 0.5)
    mesh = boat.hull.mesh
    assert mass == pytest.approx(PLATE_KG_M2 * mesh.areas.sum(), rel=2e-3)
    middles = mesh.vertices[mesh.triangles].mean(axis=1)
    assert centre == pytest.approx(np.average(middles, axis=0, weights=mesh.areas), abs=5e-3)


def test_mass_of_stiffeners_and_the_allowance():
    boat = plated(shapes.chine_prism(), ["bottom"], longitudinal="bar", frame="tee")
    boat = boat.changed({"structure.mass_allowance_pct": 10})
    with pytest.warns(GarboardWarning, match="leaves out .*the deck"):
        mass, _ = structure_mass(boat.hull, boat.spec, UP, 0.5)
    girth = 2.6 / math.cos(math.radians(20))
    bare = 10 * girth * PLATE_KG_M2 + (4 * 10 * 480 + 9 * girth * 1080) * 2660e-6
    assert mass == pytest.approx(1.1 * bare, rel=2e-3)


def test_a_material_with_no_density_cannot_feed_a_load():
    ply = {"kind": "ply", "thickness_mm": 5, "e_mpa": 9e3, "g_mpa": 3e3}
    ply |= {"tension_mpa": 99, "compression_mpa": 99, "shear_mpa": 50}
    boat = plated(shapes.chine_prism()).changed({"materials.mat": ply, "laminates.plate": ["mat"]})
    with pytest.raises(MissingDataError, match="density_kg_m3 for: mat"):
        structure_mass(boat.hull, boat.spec, UP, 0.5)
    assert scantlings(boat)["structure_mass_kg"] is None


def test_the_bill_of_materials_adds_up_to_the_mass():
    core = {"material": "pvc_80", "thickness_mm": 20}
    skins = ["glass_quadraxial_800", core, "glass_quadraxial_800", "glass_csm_300"]
    boat = plated(shapes.chine_prism(), frame="tee").changed({"laminates.plate": skins})
    result = scantlings(boat).as_dict()
    bill = result["tables"]["bill"]["columns"]
    masses = dict(zip(bill["material"], bill["mass_kg"], strict=True))
    assert sum(bill["mass_kg"]) == pytest.approx(result["structure_mass_kg"])
    assert masses["glass_quadraxial_800"] == pytest.approx(
        1.6 * boat.hull.mesh.areas.sum(), rel=2e-3
    )


def test_a_cut_panel_is_checked_as_its_typed_twin():
    boat = plated(shapes.chine_prism())
    found = boat_scantlings(boat)
    cut = found.panels["B5.1"]
    keys = ("name", "zone", "laminate", "length_mm", "width_mm", "x_m")
    craft = {key: value for key, value in vars(found.rule.craft).items() if value}
    particulars = {
        key: craft[key]
        for key in ("mass_kg", "length_waterline_m", "chine_beam_m", "deadrise_deg", "draft_m")
    }
    data = {
        key: value for key, value in boat.data.items() if key not in ("conditions", "structure")
    }
    typed = only(
        data | {"particulars": particulars, "panels": [{k: getattr(cut.member, k) for k in keys}]}
    )
    assert cut.member.width_mm == pytest.approx(1300 / math.cos(math.radians(20)) / 3, rel=1e-3)
    assert typed.ply_factor == pytest.approx(cut.ply_factor)


def test_what_is_not_given_is_not_assessed_and_every_failure_is_listed():
    result = scantlings(plated(shapes.chine_prism(), ["bottom"], longitudinals=1))
    checks = {check.name: check for check in result.checks}
    assert checks["Deck panels"].status == "not_assessed"
    assert "cm³" in checks["Bottom frames: section modulus"].note
    assert all(row["required_modulus_cm3"] > 0 for row in result["stiffeners"])
    failing = [row for row in result["panels"] if row["fails"]]
    assert len(failing) == result["members_failing"] > 8
    assert checks["Bottom panels: bending stress"].note.startswith(f"{len(failing)} of 20 fail")


def test_the_field_covers_both_sides():
    result = scantlings(plated(shapes.chine_prism()))
    (field,) = result.fields
    assert field.points_m.min(axis=0) == pytest.approx((0, -1.5, 0), abs=1e-2)
    assert field.points_m.max(axis=0) == pytest.approx((10, 1.5, 1.5), abs=1e-2)
    assert field.cell_data["utilisation"].max() == result["greatest_utilisation"]


def test_a_side_that_crosses_the_waterline_takes_some_bottom_pressure():
    boat = plated(shapes.box(), mass_kg=0.25 * 30 * 1025).changed(
        {"structure.rule": "iso12215-5:2008"}
    )
    found = boat_scantlings(boat).panels["S5.1"]
    assert found.member.wet_share == pytest.approx(0.5, abs=0.01)
    assert found.pressure.mode == "weighted"


def test_a_laminates_zero_runs_fore_and_aft_whatever_the_panels_shape():
    boat = plated(shapes.chine_prism(), ["bottom"], longitudinals=0)
    long, wide = (
        boat_scantlings(boat.changed({"structure.frame_spacing_m": spacing})).panels["B2.1"].member
        for spacing in (2.5, 0.5)
    )
    assert (long.length_angle_deg, wide.length_angle_deg) == (0, 90)


def test_the_midship_section(tmp_path):
    result = scantlings(plated(shapes.chine_prism(), longitudinal="bar", frame="tee"))
    result.documents[0].write(tmp_path / "midship.dxf")
    space = ezdxf.readfile(tmp_path / "midship.dxf").modelspace()
    bars = [np.array(e.get_points("xy")) for e in space.query('LWPOLYLINE[layer=="longitudinals"]')]
    assert len(bars) == 12
    for y, z in np.vstack(bars):
        assert abs(y) * math.tan(math.radians(20)) < z < 1.5
    assert any("flat bar 80 × 6" in text.dxf.text for text in space.query("TEXT"))


def test_a_catamaran_is_measured_for_bureau_veritas_and_is_outside_iso():
    bridge = shapes.box(y=(-2, 2), z=(1, 1.5)).to_manifold()
    mesh = type(shapes.twin()).from_manifold(shapes.twin().to_manifold() + bridge)
    boat = plated(mesh, ["bottom", "side", "wet_deck"], mass_kg=8200).changed({"craft": "sail"})
    assert "covers monohulls" in scantlings(boat).summary
    with pytest.warns(GarboardWarning, match="area 7"):
        found = boat_scantlings(boat.changed({"structure.rule": "bureau-veritas"}))
    assert (found.rule.craft.hulls, found.rule.craft_factors()["hull_gap_m"]) == pytest.approx(
        (2, 3)
    )
    sides = [o for o in found.panels.values() if o.name.startswith("S5.")]
    assert {round(o.member.centre_m[1], 2): o.member.inner for o in sides} == {
        1.5: True,
        2.5: False,
    }
    assert found.panels["W5.1"].pressure_kpa == pytest.approx(120 * 0.5)


def test_sizing_settles_on_a_hull():
    stock = {
        "plates": ["5083-H111"],
        "plate_thicknesses_mm": [3, 4, 5, 6, 8],
        "sections": ["bar", "tee"],
    }
    result = sizing(
        plated(shapes.chine_prism(), longitudinals=3).changed({"structure.stock": stock})
    )
    assert {row["status"] for row in result["panels"]} == {"pass"}
    assert result["boat_mass_kg"] == pytest.approx(6000 - result["saving_kg"])
    thicknesses = {row["zone"]: row["thickness_mm"] for row in result["laminates"]}
    assert thicknesses["bottom"] > thicknesses["deck"]


def test_the_wet_share_of_a_tapered_panel_goes_by_area():
    """A vee transom's strips are deeper inboard, and together hold the wet section of the prism."""
    found = boat_scantlings(plated(shapes.chine_prism(), longitudinals=0))
    afloat, transom = found.structure.afloat, found.panels["T1.1"].member
    section_m2 = 6000 / 1025 / afloat.hull.length_m
    # A cell that the water crosses is shared out by height, which errs a little towards wet.
    assert section_m2 <= transom.count * transom.area_m2 * transom.wet_share < 1.1 * section_m2
