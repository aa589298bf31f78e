"""Boats as designers export them. The right values are from closed forms, or of the bare skiff."""

import numpy as np
import pytest
import trimesh
from trimesh.boolean import difference, intersection, union
from trimesh.convex import convex_hull
from trimesh.util import concatenate

from garboard import hydro
from garboard.errors import collect_warnings
from garboard.geometry.areas import boat_profile
from tests.geometry.parts.boats import (
    blade,
    box,
    catamaran,
    half_skiff,
    keep,
    punt,
    roles,
    saved,
    skiff,
    walled_skiff,
    wineglass,
    yacht,
)

MAST = box((4.45, 4.6), (-0.05, 0.05), (1, 10.5))
CABIN = box((1.5, 5), (-0.9, 0.9), (1.05, 2.3))


@pytest.fixture
def read(tmp_path):
    def run(mesh, **options):
        hull = saved(mesh, tmp_path / "boat.stl", **{"units": "m"} | options)
        assert not hull.record.warnings
        return hull

    return run


def afloat(hull, z_m=0.5):
    return hydro.hydrostatics(hull, z_m - hull.baseline_z_m)


def is_the_skiff(hull, rel=1e-3):
    found = afloat(hull)
    assert (hull.record.up, hull.record.bow) == ("+z", "+x")
    assert hull.length_hull_m == pytest.approx(8, rel=rel)
    assert (found.canoe_volume_m3, found.canoe_lcb_m, found.canoe_wetted_area_m2) == pytest.approx(
        (5.95, 3.343, 21.60), rel=rel
    )


def test_a_punt_s_raked_end_is_its_bow(read):
    for turn in (1, -1):
        hull = read(punt().apply_scale([turn, turn, 1]))
        assert afloat(hull, 0.15).lcb_m == pytest.approx(1.719, abs=1e-3)


@pytest.mark.parametrize("top", [1.0, 1.1, 1.3])
def test_a_rudder_on_the_transom_below_flush_with_or_above_the_deck(top, read):
    hull = read(union([skiff(), box((-0.9, 0.02), (-0.02, 0.02), (-0.5, top))]))
    is_the_skiff(hull)
    assert "rudder" in roles(hull) and afloat(hull).lwl_m == pytest.approx(8)
    assert afloat(hull).lcb_m == pytest.approx(3.320, abs=1e-3)


@pytest.mark.parametrize("join", [concatenate, union])
def test_a_rig_floats_nothing_and_only_its_mast_catches_the_wind(join, read):
    corners = [(7.8, 0, 1.05), (4.6, 0, 10), (4.2, 0.9, 1.4)]
    jib = convex_hull([(x, y + d, z) for x, y, z in corners for d in (-0.02, 0.02)])
    hull = read(join([skiff(), MAST, jib]))
    assert hydro.gz_curve(hull, 3000, (3.3, 0, 0.7), [120]).gz_m[0] == pytest.approx(
        -0.412, abs=1e-3
    )
    assert 4.8 <= boat_profile(hull, (0, 0, 1), 0.5).above.area_m2 < 4.8 + 0.15 * 9.4 + 0.5
    masted = read(join([skiff(), MAST]))
    assert boat_profile(masted, (0, 0, 1), 0.5).above.area_m2 == pytest.approx(4.8 + 0.15 * 9.4)


def test_water_enters_over_the_notch_in_a_thick_transom(read):
    hull = read(difference([walled_skiff(), box((-1, 0.1), (-0.3, 0.3), (0.75, 2))]))
    is_the_skiff(hull)
    assert hull.open_sheer[:, 2].min() == hull.parts.sills[0].at_m[2] == pytest.approx(0.75)


@pytest.mark.parametrize("bore", [0.01, 0.05])
def test_a_drain_does_not_hide_a_cockpit(bore, read):
    drain = box((-1, 0.3), (-bore / 2, bore / 2), (0.3, 0.3 + bore))
    hull = read(difference([skiff(), box((0.25, 5), (-1, 1), (0.3, 3)), drain]))
    is_the_skiff(hull)
    assert "recess" in roles(hull) and "Plugged a drain" in " ".join(hull.record.repairs)


def framed():
    walls = [box((x, x + 0.04), (-2, 2), (-1, top)) for x, top in ((2, 0.4), (4, 0.4), (6.5, 3))]
    walls += [box((3, 3.3), (-2, 2), (0.8, 0.84)), box((6.5, 9), (-0.02, 0.02), (-1, 3))]
    return [walled_skiff(), *(intersection([skiff(), wall]) for wall in walls)]


def with_a_board():
    case = intersection([skiff(), box((3, 4), (-0.05, 0.05), (-1, 0.7))])
    hull = difference([union([walled_skiff(), case]), box((3.1, 3.9), (-0.02, 0.02), (-1, 1))])
    return concatenate([hull, box((3.2, 3.8), (-0.015, 0.015), (-0.9, 0.75))])


WALLED = {
    "drain plug": lambda: difference(
        [walled_skiff(), box((-1, 0.1), (-0.012, 0.012), (0.04, 0.064))]
    ),
    "frames, united": lambda: union(framed()).subdivide(),
    "frames, loose": lambda: concatenate(framed()),
    "board in its case": with_a_board,
    "outboard": lambda: concatenate(
        [
            walled_skiff(),
            box((-0.55, 0.05), (-0.18, 0.18), (1.1, 1.6)),
            box((-0.3, -0.05), (-0.04, 0.04), (0.6, 1.15)),
        ]
    ),
}


@pytest.mark.parametrize("name", WALLED)
def test_a_boat_with_thick_walls_gives_its_outside(name, read):
    hull = read(WALLED[name]())
    is_the_skiff(hull)
    assert ("board" in roles(hull)) == name.startswith("board")
    lowest = 0.7 if name.startswith("board") else 1.1
    assert min(sill.at_m[2] for sill in hull.parts.sills) == pytest.approx(lowest)


def test_a_stem_post_is_part_of_the_hull(read):
    stem = box((7.7, 8.05), (-0.02, 0.02), (0.25, 1.2))
    found = afloat(read(union([*framed(), stem]).subdivide().subdivide()))
    assert (found.volume_m3, found.lwl_m) == pytest.approx((5.951, 8.05), abs=1e-3)


def test_a_walled_boat_with_y_down(read):
    finned = union([walled_skiff(), box((3, 4), (-0.05, 0.05), (-2, 0.02))])
    hull = read(trimesh.Trimesh(finned.vertices[:, [0, 2, 1]] * [1, -1, 1], finned.faces))
    assert (hull.record.up, afloat(hull).volume_m3) == ("-y", pytest.approx(6.15, abs=2e-3))


def strake(lower, upper, count):
    """A strip of a 10 m half hull. Each edge is (share of the half-breadth, height)."""
    x, k = np.linspace(0, 10, count + 1), np.arange(count)
    half = 1.5 * (1 - ((x - 3) / 7) ** 2)
    points = np.vstack([np.c_[x, share * half, 0 * x + z] for share, z in (lower, upper)])
    faces = np.r_[np.c_[k, k + 1, k + count + 2], np.c_[k, k + count + 2, k + count + 1]]
    return trimesh.Trimesh(points, faces, process=False)


@pytest.mark.parametrize(
    "counts", [(20, 16, 32), (20, 12, 50), (40, 32, 32), (24, 24, 24), (17, 45, 13), (30, 0, 21)]
)
def test_a_bulwark_floats_nothing_however_it_is_meshed(counts, read):
    (side, bulwark, deck), edge = counts, (1, 1.3)
    strakes = [strake((0, 0), (0.9, 0.4), side), strake((0, 1.3), edge, deck)]
    if bulwark:
        strakes += [strake((0.9, 0.4), edge, side), strake(edge, (1.02, 2), bulwark)]
    else:  # the deck butts against a side that runs on up to the rail
        strakes.append(strake((0.9, 0.4), (0.9 + 0.16 / 0.9, 2), side))
    hull = read(concatenate(strakes))
    assert (afloat(hull, 0.8).volume_m3, hull.volume_m3) == pytest.approx((12.3, 23.2), abs=0.06)
    assert "bulwark" in roles(hull) and not len(hull.open_sheer)
    assert hull.parts.sheer_z_m(5) == pytest.approx(1.3, abs=0.01)


@pytest.mark.parametrize("ports", [False, True])
def test_a_solid_bulwark_is_cut_down_to_the_deck_and_spares_the_cabin(ports, read):
    well = skiff(7.85, 1.15, 3, 0.2, 2.4).apply_translation([0.05, 0, 0])
    holes = [intersection([well, box((-9, 9), (-9, 9), (1.1, 9))])]
    holes += [box((1, 1.6), (-2, 2), (1.1, 1.25))] * ports
    house = box((2, 4), (-0.6, 0.6), (1, 2.5))
    hull = read(union([difference([skiff(depth=1.7), *holes]), house]))
    assert roles(hull) >= {"bulwark", "superstructure"}
    assert hull.volume_m3 == pytest.approx(skiff().volume + 2 * 1.2 * 1.4, rel=0.003)
    assert hull.parts.sheer_z_m(3) == pytest.approx(1.1, abs=0.01)


def test_halves_and_wholes_in_one_file(read):
    solid = skiff()
    decked = read(concatenate([half_skiff(), keep(solid, solid.face_normals[:, 2] > 0.9)]))
    is_the_skiff(decked)
    assert decked.is_skin.all()
    is_the_skiff(read(concatenate([half_skiff(), CABIN])))
    fin = box((3, 4), (0, 0.05), (-1, 0.1))
    finned = read(concatenate([solid, keep(fin, fin.face_normals[:, 1] > -0.9)]))
    assert finned.parts.foils[0].thickness_m == pytest.approx(0.1)


@pytest.mark.parametrize("join", [concatenate, union])
def test_a_deckhouse_floats_the_boat_unless_it_floods(join, read):
    for floods in (False, True):
        hull = read(join([skiff(), CABIN]), superstructure_floods=floods)
        assert hull.volume_m3 == pytest.approx(skiff().volume + 3.5 * 1.8 * 1.2 * (not floods))
        assert [p.floats for p in hull.parts.listed if p.role == "superstructure"] == [not floods]
        assert hull.parts.sheer_z_m(3) == pytest.approx(1.1)


@pytest.mark.parametrize("join", [concatenate, union])
def test_crossbeams_and_a_trampoline_are_not_hull(join, read):
    hulls = [skiff(8, 0.4, 1.1, 0.2).apply_translation([0, y, 0]) for y in (-1.6, 1.6)]
    beams = [box((x, x + 0.15), (-1.6, 1.6), (0.9, 1.05)) for x in (1, 4.5)]
    hull = read(join([*hulls, *beams, box((1.1, 4.6), (-1.3, 1.3), (1, 1.002))]))
    assert hull.canoe_body.volume_m3 == pytest.approx(2 * hulls[0].volume) and "beam" in roles(hull)
    assert [each.y_m for each in hull.parts.demihulls] == pytest.approx([-1.6, 1.6])
    assert read(catamaran()).parts.demihulls[0].roof_z_m == pytest.approx(0.75)


@pytest.mark.parametrize("join", [concatenate, union])
def test_a_rubbing_strake_all_round_and_a_skeg_flush_with_the_transom(join, read):
    band = intersection(
        [skiff(8.1, 1.24, 1.1).apply_translation([-0.04, 0, 0]), box((-9, 9), (-9, 9), (0.95, 1))]
    )
    hull = read(join([skiff(), band, box((0, 4), (-0.03, 0.03), (-0.15, 0.1))]))
    is_the_skiff(hull)
    assert roles(hull) >= {"rail", "skeg", "deck"} and hull.beam_hull_m == pytest.approx(2.4)


@pytest.mark.parametrize("join", [concatenate, union])
def test_a_fin_and_its_bulb_are_measured(join, read):
    bulb = (
        trimesh.creation.icosphere(3).apply_scale([1, 0.15, 0.15]).apply_translation([3.3, 0, -1.6])
    )
    hull = read(join([skiff(), union([box((3, 4), (-0.05, 0.05), (-1.5, 0.1)), bulb])]))
    is_the_skiff(hull)
    keel, found = (
        {foil.role: foil for foil in hull.parts.foils}[role] for role in ("keel", "bulb")
    )
    assert (keel.span_m, keel.mean_chord_m, keel.thickness_m) == pytest.approx(
        (1.5, 1, 0.1), rel=0.02
    )
    assert found.volume_m3 == pytest.approx(bulb.volume, rel=0.03)
    assert afloat(hull).canoe_draft_m == pytest.approx(0.5)


def test_twin_rudders_and_bilge_keels(read):
    blades = [
        blade(x, chord, (-0.6, 0.3), y)
        for x, chord in ((0.7, 0.35), (3.8, 1.5))
        for y in (-0.7, 0.7)
    ]
    hull = read(union([skiff(), *blades]))
    is_the_skiff(hull)
    assert [foil.role for foil in hull.parts.foils] == ["rudder", "rudder", "keel", "keel"]


def test_a_keel_that_is_faired_into_the_hull(read):
    hull, bare = read(wineglass()), read(yacht())
    (keel,) = hull.parts.foils
    assert keel.role == "keel" and keel.tip_chord_m < keel.root_chord_m
    found, known = afloat(hull), afloat(bare)
    # Its garboards' slope is carried on to the centreline, which is a little deeper.
    assert 0 < found.canoe_volume_m3 - known.volume_m3 < 0.15 * (found.volume_m3 - known.volume_m3)
    assert known.canoe_draft_m < found.canoe_draft_m < 1.15 * known.canoe_draft_m


def test_the_lines_of_a_chine_hull(read):
    parts = read(skiff()).parts
    assert parts.line("chine", 0, 1).at(3) == pytest.approx([1.2, 0.25])
    assert parts.line("sheer", 0, -1).at(6.75) == pytest.approx([-0.6, 1.1])
    assert parts.line("fairbody", 0, 0).at(6.75)[1] == pytest.approx(0.125, abs=1e-3)
    assert parts.line("stem", 0, 0).points_m[:, 0] == pytest.approx(8, abs=1e-3)
    assert read(yacht()).parts.line("chine", 0, 1) is None


def test_a_mesh_that_would_be_a_boat_in_feet_too_is_a_question(tmp_path):
    assert "--units ft" in saved(skiff(18, 3, 2.5, 0.6, 6), tmp_path / "a.stl").record.warnings[0]
    assert not saved(skiff(), tmp_path / "b.stl").record.warnings


def test_heels_with_no_stable_trim_are_empty_and_named(read):
    with collect_warnings() as warnings:
        curve = hydro.gz_curve(read(walled_skiff()), 8000, (5.5, 0, 0.7), range(0, 181, 5))
    assert np.isnan(curve.gz_m).any() and "No stable trim" in warnings[0]


def rod(start, end, radius):
    return trimesh.creation.cylinder(radius, segment=[start, end], sections=12)


@pytest.mark.parametrize("join", [concatenate, union])
def test_a_long_cabin_with_sloping_sides_does_not_turn_a_flat_bottom_over(join, read):
    ends = [
        (x, y, z)
        for x, half, z in ((0.5, 1.1, 1), (5.4, 1.1, 1), (0.7, 0.6, 2.4), (5, 0.6, 2.4))
        for y in (half, -half)
    ]
    hull = read(join([skiff(chine=0.001), convex_hull(ends)]))
    assert hull.record.up == "+z" and "superstructure" in roles(hull)


@pytest.mark.parametrize("join", [concatenate, union])
def test_a_bowsprit_and_a_spinnaker_are_rig(join, read):
    cone = trimesh.creation.cone(3, 9, sections=24).apply_translation([6, 0, 2])
    sail = keep(cone, (cone.face_normals[:, 0] > 0.3) & (cone.face_normals[:, 2] > 0))
    hull = read(concatenate([join([skiff(), MAST, rod((7.2, 0, 1.1), (9.6, 0, 1.2), 0.06)]), sail]))
    is_the_skiff(hull)
    assert roles(hull) == {"shell", "transom", "deck", "rig"}


@pytest.mark.parametrize("join", [concatenate, union])
def test_a_pontoon_boat_s_fence_floats_nothing(join, read):
    tubes = [rod((0, y, 0.32), (7, y, 0.32), 0.32) for y in (-0.9, 0.9)]
    floating = [*tubes, box((0.1, 6.9), (-1.25, 1.25), (0.6, 0.7))]
    fence = difference(
        [box((0.6, 6.4), (-1.22, 1.22), (0.69, 1.4)), box((0.63, 6.37), (-1.19, 1.19), (0, 2))]
    )
    hull = read(join([*floating, fence]), up="z")
    assert len(hull.parts.demihulls) == 2
    assert hull.volume_m3 == pytest.approx(union(floating).volume, rel=0.01)


def test_a_keel_of_no_thickness_is_wetted_on_both_sides_and_floats_nothing(read):
    corners = [(3, 0, 0), (4.2, 0, 0), (4.2, 0, -1), (3, 0, -1)]
    hull = read(concatenate([skiff(), trimesh.Trimesh(corners, [(0, 1, 2), (0, 2, 3)])]))
    (keel,) = hull.parts.foils
    assert (keel.role, keel.span_m) == ("keel", pytest.approx(1, rel=0.01))
    bare, whole = hydro.hydrostatics(read(skiff()), 0.5), hydro.hydrostatics(hull, 1.5)
    assert whole.volume_m3 == pytest.approx(bare.volume_m3, rel=1e-4)
    assert whole.wetted_area_m2 == pytest.approx(bare.wetted_area_m2 + 2 * 1.2, rel=1e-3)
