"""Panels and stiffeners cut from hulls whose dimensions are known."""

import numpy as np
import pytest

from garboard.core.spec import validate
from garboard.errors import BoatFileError, InputError, LimitError, collect_warnings
from garboard.fem.layout.cut import cut_layout
from garboard.fem.layout.spec import LayoutSpec
from garboard.geometry.mesh import Mesh
from tests import shapes
from tests.fem.elements import lofts

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
ZONE = {"laminate": "a", "longitudinals": 1, "longitudinal": "l", "frame": "f"}
SHELL = dict.fromkeys(("bottom", "side", "deck", "transom"), ZONE)
GIRTH = 1300 / np.cos(np.radians(20))


def cut(hull, waterline=0.4, **keys):
    spec = validate(LayoutSpec, {"frame_spacing_m": 1.25} | keys, "boat.toml")
    return cut_layout(
        shapes.hull(hull) if isinstance(hull, Mesh) else hull, spec, (0, 0, 1), waterline
    )


def named(layout):
    return {member.name: member for member in (*layout.panels, *layout.stiffeners)}


def area(layout, zone):
    return sum(panel.count * panel.area_m2 for panel in layout.panels if panel.zone == zone)


def test_a_v_bottom_is_divided_between_keel_and_chine():
    layout = cut(shapes.chine_prism(), bottom={"laminate": "a", "longitudinals": 1})
    assert [panel.name for panel in layout.panels[:3]] == ["B1.1", "B1.2", "B2.1"]
    assert len(layout.panels) == 16 and not layout.stiffeners
    panel, chine = named(layout)["B3.2"], 1.3 * np.tan(np.radians(20))
    assert (panel.length_mm, panel.width_mm, panel.count) == pytest.approx((1250, GIRTH / 2, 2))
    assert (panel.x_m, panel.height_m) == pytest.approx((3.125, 0.75 * chine - 0.4))
    assert (panel.chine_height_m, panel.deck_height_m) == pytest.approx((chine - 0.4, 1.1))
    assert (panel.deadrise_deg, panel.camber_width_mm) == pytest.approx((20, 0), abs=1e-6)
    assert set(layout.missing_zones) == {"side", "deck", "transom"}
    assert "Not assessed" in " ".join(layout.notes)
    assert layout.covered_share == pytest.approx(
        20 * GIRTH / 1000 / shapes.chine_prism().areas.sum()
    )


def test_stiffeners_have_their_spans_and_spacings():
    members = named(cut(shapes.chine_prism(), bottom=ZONE))
    frame, stringer = members["B3.F1"], members["B3.L1"]
    assert (frame.span_mm, frame.spacing_mm, frame.transverse) == pytest.approx((GIRTH, 1250, True))
    assert (stringer.span_mm, stringer.spacing_mm) == pytest.approx((1250, GIRTH / 2))
    assert "B3.L2" not in members  # the keel and chine are folds
    assert "B8.F1" not in members


def test_close_frames_make_the_girth_the_length():
    panel = cut(shapes.chine_prism(), bottom={"laminate": "a"}, frame_spacing_m=0.5).panels[3]
    assert (panel.length_mm, panel.width_mm) == pytest.approx((GIRTH, 500))
    assert panel.length_angle_deg == 90


def test_a_round_bilge_has_camber_and_ends_at_the_waterline():
    members = named(cut(lofts.round_bilge(radius=1.2), 0.6, bottom=ZONE, side=ZONE))
    half = np.radians(15)
    assert members["B2.1"].width_mm == pytest.approx(2400 * np.sin(half), rel=1e-3)
    assert members["B2.1"].camber_width_mm == pytest.approx(1200 * (1 - np.cos(half)), rel=0.01)
    assert members["B2.2"].top_height_m == pytest.approx(0, abs=1e-6)
    assert members["B2.F1"].span_mm == pytest.approx(np.hypot(1200, 1700))  # keel to sheer


def test_a_tight_bilge_is_no_chine():
    angles = np.linspace(0, np.pi / 2, 25)
    bilge = np.column_stack([1.3 + 0.2 * np.sin(angles), 0.2 - 0.2 * np.cos(angles)])
    hull = lofts.loft(lambda x: [(0, 0), *bilge, (1.5, 1.5), (0, 1.5)], (0, 5, 10))
    outer = named(cut(hull, bottom=ZONE))["B2.2"]
    assert (outer.chine_height_m, outer.top_height_m) == (None, pytest.approx(0, abs=1e-6))


def test_keel_bulb_and_rudder_are_left_out():
    bare = cut(lofts.round_bilge(), 0.6, **SHELL)
    with collect_warnings() as warnings:
        finned = cut(lofts.with_fins(lofts.round_bilge()), 0.6, **SHELL)
    assert [p.width_mm for p in finned.panels] == pytest.approx(
        [p.width_mm for p in bare.panels], rel=2e-3
    )
    assert not warnings


def test_spray_rails_divide_nothing_and_the_bow_is_covered():
    plain, railed = (cut(lofts.planing(rails), 0.5, **SHELL) for rails in (False, True))
    assert plain.covered_share == pytest.approx(1, abs=0.005)
    assert [plate.panel.name for plate in railed.plates] == [p.panel.name for p in plain.plates]
    for name in ("B1.1", "B4.2", "B7.1", "B7.2"):
        assert named(railed)[name].area_m2 == pytest.approx(named(plain)[name].area_m2, rel=0.002)
    assert named(railed)["B2.2"].grid_m[..., 1].max() == pytest.approx(1.35)  # with its chine flat
    assert named(railed)["B7.2"].chine_height_m == pytest.approx(
        0.45 + 0.6 * 0.625**2 - 0.5, abs=0.02
    )


@pytest.mark.parametrize("degrees", [-30, -12, 4, 25])
def test_panels_reach_a_raked_transom(degrees):
    layout = cut(lofts.raked(shapes.chine_prism(), degrees), 0.4, **SHELL)
    assert area(layout, "bottom") == pytest.approx(20 * GIRTH / 1000, rel=0.005)
    assert layout.covered_share == pytest.approx(1, abs=0.005)


def test_a_transom_s_edge_strip_is_measured_square_to_its_stiffeners():
    hull = shapes.hull(shapes.chine_prism(chine_beam=2.96, beam=3.0))
    layout = cut(hull, transom=ZONE | {"longitudinals": 4})
    widths = [panel.width_mm for panel in layout.panels if panel.zone == "transom"]
    assert widths == pytest.approx([3000 / 9] * 5, rel=0.01)


def test_a_deck_spans_the_centreline_unless_supported_there():
    for centreline, widths in ((None, [(1000, 2), (1000, 1)]), (True, [(750, 2), (750, 2)])):
        layout = cut(shapes.box(), deck=ZONE | {"centreline": centreline})
        assert [(round(p.width_mm), p.count) for p in layout.panels[:2]] == widths
        assert layout.panels[0].walking


def test_a_catamaran_has_inner_sides_and_a_wet_deck():
    layout = cut(lofts.catamaran(), wet_deck=ZONE, **SHELL)
    assert area(layout, "bottom") == pytest.approx(20)
    assert area(layout, "wet_deck") == pytest.approx(3 * 6.15, rel=0.002)
    assert layout.covered_share == pytest.approx(1, abs=0.005)
    sides = [p for p in layout.panels if p.name.startswith("S3.")]
    assert {(round(p.centre_m[1], 3), p.inner) for p in sides} == {(1.5, True), (2.5, False)}


def test_an_asymmetric_hull_has_every_panel_once():
    layout = cut(lofts.union(shapes.box(), shapes.box((2.5, 7.5), (0.4, 1.2), (1, 2.2))), **SHELL)
    assert {panel.count for panel in layout.panels} == {1}
    assert area(layout, "bottom") == pytest.approx(30)


def test_bulkheads_replace_frames_and_exceptions_apply_by_region():
    exceptions = [{"x_m": [5, 10], "laminate": "slam", "longitudinals": 2}]
    layout = cut(
        shapes.box(), bottom=ZONE | {"exceptions": exceptions}, bulkhead=ZONE, bulkheads_x_m=[2.5]
    )
    members = named(layout)
    assert area(layout, "bulkhead") == pytest.approx(4.5, rel=1e-3)
    assert "B2.F1" not in members and "B3.F1" in members
    assert (members["B4.1"].laminate, members["B4.1"].width_mm) == ("a", pytest.approx(750))
    assert (members["B5.1"].laminate, members["B5.1"].width_mm) == ("slam", pytest.approx(500))


@pytest.mark.parametrize("seed", range(4))
def test_panels_of_any_prism_add_up_and_face_outward(seed):
    random = np.random.default_rng(seed)
    mesh = shapes.chine_prism(*random.uniform((5, 1.5, 2, 2.7, 1.3), (20, 2.6, 35, 3.5, 2)))
    layout = cut(mesh, random.uniform(0.1, 0.9), frame_spacing_m=random.uniform(1, 3), **SHELL)
    assert layout.covered_share == pytest.approx(1, abs=1e-3)
    for panel in layout.panels:
        normal = np.cross(*(np.diff(panel.grid_m, axis=k).mean(axis=(0, 1)) for k in (0, 1)))
        assert normal @ (panel.centre_m - mesh.centroid) > 0
        assert panel.width_mm <= panel.length_mm


@pytest.mark.parametrize(
    ("keys", "error", "words"),
    [
        ({"frame_spacing_m": 0.001}, LimitError, "limit is 200"),
        ({"bulkheads_x_m": [2400]}, InputError, "outside the hull"),
        ({"bulkheads_x_m": [2, 2]}, InputError, "given twice"),
        ({"frames_x_m": [1]}, BoatFileError, "Keep one"),
        ({"bulkhead": ZONE}, BoatFileError, "Add bulkheads_x_m"),
    ],
)
def test_bad_frames_are_refused(keys, error, words):
    with pytest.raises(error, match=words):
        cut(shapes.box(), bottom=ZONE, **keys)
