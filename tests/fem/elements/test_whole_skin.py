"""Every part of the skin is in a panel, or is listed as unplated with its place."""

import numpy as np
import pytest

from garboard.boat.structure import boat_scantlings
from garboard.errors import collect_assumptions, collect_warnings
from garboard.geometry.load import load_hull
from garboard.geometry.mesh import Mesh
from tests import shapes
from tests.fem.elements import boats, lofts
from tests.fem.elements.test_layout import SHELL, ZONE, area, cut, named

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
BARE = {"laminate": "a"}


def opened(mesh, folder, kept=None, **options):
    """The hull as it is read from a file that has only some of the mesh's triangles."""
    triangles = mesh.triangles if kept is None else mesh.triangles[kept]
    lines = [f"v {x} {y} {z}" for x, y, z in mesh.vertices]
    lines += [f"f {a} {b} {c}" for a, b, c in triangles + 1]
    (folder / "hull.obj").write_text("\n".join(lines))
    return load_hull(folder / "hull.obj", units="m", up="z", bow="x", **options)


@pytest.fixture(scope="module")
def open_prism(tmp_path_factory):
    mesh = shapes.chine_prism()
    along, _, up = (mesh.area_vectors / mesh.areas[:, None]).T
    return opened(mesh, tmp_path_factory.mktemp("open"), (up < 0.9) & (along > -0.9))


def test_an_open_deck_and_transom_are_plated_as_if_drawn(open_prism):
    with collect_assumptions() as assumed:
        lidded = cut(open_prism, **SHELL)
    drawn = named(cut(shapes.chine_prism(), **SHELL))
    assert named(lidded).keys() == drawn.keys() and not lidded.unplated
    for panel in lidded.panels:
        twin = drawn[panel.name]
        assert (panel.width_mm, panel.area_m2) == pytest.approx((twin.width_mm, twin.area_m2), 1e-3)
    assert ["transom.camber_mm" in assumed[0], "deck.camber_mm" in assumed[1]] == [True, True]


def test_a_typed_camber_is_that_of_a_parabola(open_prism):
    crowned = {"deck": ZONE | {"camber_mm": 90}, "transom": ZONE | {"camber_mm": 180}}
    layout = cut(open_prism, **SHELL | crowned)
    members = named(layout)
    assert members["D3.F1"].camber_mm == pytest.approx(90, rel=0.01)
    assert members["D3.2"].camber_width_mm == pytest.approx(90 / 9, rel=0.02)
    assert members["D3.2"].grid_m[..., 2].max() == pytest.approx(1.59)
    assert members["T1.1"].camber_width_mm == pytest.approx(180 / 9, rel=0.02)
    assert members["T1.1"].grid_m[..., 0].min() == pytest.approx(-0.18)
    assert not layout.unplated


def test_a_camber_for_a_deck_that_was_drawn_is_a_warning():
    with collect_warnings() as warnings:
        cut(shapes.chine_prism(), deck=ZONE | {"camber_mm": 90})
    assert "deck.camber_mm is not used" in warnings[0]


def test_lids_with_no_laminate_are_unplated_unless_the_boat_is_open(open_prism):
    deck, transom = cut(open_prism, bottom=ZONE, side=ZONE).unplated
    assert (deck.zone, deck.area_m2, transom.zone) == ("deck", pytest.approx(30), "transom")
    assert deck.at_m == pytest.approx((5, 0, 1.5), abs=0.3) and 'open = ["deck"]' in deck.reason
    assert not cut(open_prism, bottom=ZONE, side=ZONE, transom=ZONE, open=["deck"]).unplated


def test_a_zone_with_no_laminate_is_unplated():
    pieces = cut(shapes.box(), bottom=ZONE, side=ZONE).unplated
    assert {p.zone: p.area_m2 for p in pieces} == pytest.approx({"deck": 30, "transom": 4.5}, 1e-3)


def test_a_covered_cockpit_is_unplated_until_it_floods_or_is_typed(tmp_path):
    well = shapes.box((1.25, 3.75), (-0.8, 0.8), (1.0, 2)).to_manifold()
    mesh = Mesh.from_manifold(shapes.chine_prism().to_manifold() - well)
    hull = opened(mesh, tmp_path)
    (piece,) = cut(hull, **SHELL).unplated
    assert piece.area_m2 == pytest.approx(2.5 * 1.6 + 8.2 * 0.5, rel=0.01)
    assert piece.at_m == pytest.approx((2.5, 0, 1), abs=0.2) and "cockpit_floods" in piece.reason
    flooded = cut(opened(mesh, tmp_path, cockpit_floods=True), **SHELL)
    assert not flooded.unplated and flooded.covered_share == pytest.approx(1, abs=0.005)
    zones = dict.fromkeys(SHELL, boats.ALLOY) | {"typed_regions": [{"x_m": [1, 4]}]}
    boat = boats.boat(hull=hull, **zones)
    assert boat_scantlings(boat).structure.layout.unplated  # nothing is typed yet
    sole = {"name": "sole", "zone": "deck", "laminate": "plate", "length_mm": 800, "width_mm": 400}
    typed = type(boat)(boat.data | {"panels": [sole]}, hull=hull)
    assert not boat_scantlings(typed).structure.layout.unplated


def stepped_deck(half_width, rake=0.0):
    """A box whose deck rises by 0.5 m at x = 5.5, within the fifth bay."""
    raised = shapes.box((5.5, 10), (-half_width, half_width), (1.0, 2.0))
    x, y, z = raised.vertices.T
    leaning = np.column_stack([np.where(x < 6, x + rake * (z - 1.5), x), y, z])
    return lofts.union(shapes.box(), Mesh(leaning, raised.triangles))


@pytest.mark.parametrize("rake", [0, 0.4])
def test_a_deck_that_steps_up_has_a_panel_on_each_side_of_the_step(rake):
    layout = cut(stepped_deck(1.5, rake), **dict.fromkeys(SHELL, BARE))
    low, high = (p for p in layout.panels if p.name.startswith("D5."))
    assert (low.width_mm, high.width_mm) == pytest.approx((500, 750 - 500 * rake), abs=2)
    assert (low.centre_m[2], high.centre_m[2]) == pytest.approx((1.5, 2))
    assert not layout.unplated and layout.covered_share == pytest.approx(1, abs=0.003)


def test_a_side_deck_gets_no_support_from_the_cabin_s_end():
    layout = cut(stepped_deck(0.8), **dict.fromkeys(SHELL, BARE))
    beside = [p for p in layout.panels if p.name.startswith("D5.") and p.centre_m[2] < 1.51]
    assert [(p.length_mm, p.width_mm) for p in beside] == [
        pytest.approx(spans, abs=2) for spans in [(3000, 1250), (1250, 700)]
    ]
    assert not layout.unplated


def test_an_inner_side_follows_the_raked_front_of_a_bridge_deck():
    bridge = shapes.box((1.25, 6.5), (-2, 2), (0.6, 1.5))
    x, y, z = bridge.vertices.T
    raked = Mesh(np.column_stack([x + (x > 2) * 1.1 * (z - 0.6), y, z]), bridge.triangles)
    layout = cut(lofts.union(shapes.twin(), raked), wet_deck=ZONE, **SHELL)
    assert not layout.unplated and layout.covered_share == pytest.approx(1, abs=0.005)


def test_skin_that_the_panels_cannot_follow_is_found_and_placed():
    """A short hump, with ramps too gentle to be end faces, between the stations of a long bay."""

    def section(x):
        return [
            (0, 0),
            (1.5, 0),
            (1.5, 1.2),
            (0.6, 1.3 + 0.3 * (x == 4.2)),
            (0, 1.3 + 0.3 * (x == 4.2)),
        ]

    hull = lofts.loft(section, (0, 3.5, 4.2, 4.9, 10))
    (piece,) = cut(hull, frame_spacing_m=10, **dict.fromkeys(SHELL, BARE)).unplated
    assert piece.zone == "deck" and piece.at_m[0] == pytest.approx(4.2, abs=0.2)
    assert 2 < piece.area_m2 < 4.6
    assert not cut(hull, frame_spacing_m=None, frames_x_m=[3.5, 4.2, 4.9], **SHELL).unplated


@pytest.mark.parametrize("hull", [lofts.planing, lofts.round_bilge, lofts.catamaran])
def test_a_sound_hull_has_nothing_unplated(hull):
    layout = cut(hull(), 0.5, wet_deck=ZONE, **SHELL)
    assert not layout.unplated and area(layout, "deck") > 10


def test_an_open_boat_s_transom_needs_a_beam_along_its_top(open_prism):
    shell = {"bottom": ZONE, "side": ZONE, "open": ["deck"]}
    layout = cut(open_prism, **shell, transom=ZONE)
    beam = named(layout)["T1.F1"]
    assert beam.span_mm == pytest.approx(3000, rel=0.01) and beam.plating_angle_deg == 0
    assert beam.count == 1 and beam.spacing_mm == pytest.approx(750, rel=0.01)
    assert any("held at the sheer" in note for note in layout.notes)
    assert cut(open_prism, **shell, transom=BARE).unsized == {"transom.frame": 1}
    assert "T1.F1" not in named(cut(open_prism, **SHELL))
