import math

import pytest
from pytest import approx

from garboard.errors import InputError, MissingDataError
from garboard.geometry.mesh import Mesh
from garboard.hydro.particulars import find_particulars
from garboard.hydro.particulars_spec import ParticularsSpec
from tests import shapes
from tests.hydro.resistance import hulls


def measure(mesh, level=None, **typed):
    spec = ParticularsSpec(**typed)
    return find_particulars(spec, shapes.hull(mesh), None, 1025, level_draft_m=level)


def has(found, rel, **expected):
    assert {key: found[key] for key in expected} == approx(expected, rel=rel, abs=1e-6)


def test_box():
    found = measure(shapes.box(), mass_kg=12300, lcg_m=5, vcg_m=0.8)
    has(found, 1e-5, draft_m=0.4, chine_beam_m=3, deadrise_deg=0, cb=1, cp=1, cm=1, cwp=1, hulls=1)
    has(found, 1e-5, transom_area_m2=1.2, wetted_area_m2=40.4, waterline_aft_x_m=0, lcb_m=5)
    assert found.get("keel_volume_m3") is None and "hull_spacing_m" not in found.measured


@pytest.mark.parametrize("draft", [0.3, 0.7])
def test_chine_is_found_above_or_below_the_water(draft):
    found = measure(shapes.chine_prism(), draft_m=draft)
    has(found, 1e-5, chine_beam_m=2.6, deadrise_deg=20, total_draft_m=draft)
    assert found.body.chine.is_knuckle


def test_fast_craft_against_its_published_particulars():
    found = measure(hulls.fast_craft(), 1.083)
    has(found, 1e-3, chine_beam_m=5.0, deadrise_deg=20, length_waterline_m=18.659)
    has(found, 0.012, transom_area_m2=3.148, cp=0.839, cm=0.576, cwp=0.885, lcb_m=7.915)
    assert not found.body.hull.parts.foils


def test_wigley_against_its_formula():
    found = measure(hulls.wigley(), 0.625)
    has(found, 2e-3, cb=4 / 9, cp=2 / 3, cm=2 / 3, draft_m=0.625, transom_area_m2=0)
    assert found["half_entrance_deg"] == approx(math.degrees(math.atan(0.19)), rel=1e-3)
    assert not found.body.chine.is_knuckle


def test_catamaran():
    found = measure(hulls.catamaran(), 0.6)
    has(found, 1e-4, hulls=2, hull_spacing_m=5.7, demihull_beam_m=1.3, beam_waterline_m=7)
    has(found, 0.01, cb=0.734, cm=0.921, cwp=0.904, cp=0.798)


def test_keel_and_rudder_are_left_out_of_the_canoe_body():
    found, bare = measure(hulls.keelboat(), 1.45), measure(hulls.canoe(), 0.45)
    has(found, 0.01, **{key: bare[key] for key in ("draft_m", "volume_m3", "wetted_area_m2", "cp")})
    has(found, 0.02, total_draft_m=1.45, chine_beam_m=bare["chine_beam_m"], keel_span_m=1)
    has(found, 0.04, keel_volume_m3=0.144, keel_mean_chord_m=1.2, keel_thickness_ratio=0.1)
    has(found, 0.07, keel_centre_depth_m=0.5, rudder_mean_chord_m=0.4)
    # The keel is a slab: two sides, the tip, and blunt leading and trailing edges.
    has(found, 0.01, keel_wetted_area_m2=2 * 1.2 + 1.2 * 0.12 + 2 * 0.12)
    assert measure(hulls.keelboat(), draft_m=0.45)["total_draft_m"] == approx(1.45, abs=0.01)


def test_positions_follow_the_hulls_own_axes():
    prism = shapes.chine_prism()
    moved = Mesh(prism.vertices + (-40, 7, 3), prism.triangles)  # noqa: RUF005
    found = measure(moved, mass_kg=6000, lcg_m=-36, vcg_m=3.8)
    assert found.floating.trim_deg > 0.5
    assert (found["lcg_m"], found["vcg_m"]) == approx((-36, 3.8), abs=1e-6)
    has(found, 1e-3, chine_beam_m=2.6, deadrise_deg=20)


def test_typed_values_win_and_stand_alone():
    assert measure(shapes.box(), mass_kg=12300, chine_beam_m=2.5)["chine_beam_m"] == 2.5
    alone = find_particulars(ParticularsSpec(lcg_m=3.6), None, None, 1025)
    assert alone["lcg_m"] == 3.6
    with pytest.raises(MissingDataError, match="deadrise_deg"):
        alone["deadrise_deg"]


def test_refusals():
    with pytest.raises(InputError, match="outside the boat"):
        measure(shapes.box(), mass_kg=5000, lcg_m=11)
    with pytest.raises(InputError, match="misses the hull"):
        measure(shapes.box(), draft_m=2)
