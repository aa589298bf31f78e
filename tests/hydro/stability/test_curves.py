import math
from dataclasses import replace

import numpy as np
import pytest
import trimesh

import garboard
from garboard import Boat, hydro, load_hull, run_study
from garboard.errors import CannotFloatError, GarboardWarning, InputError
from garboard.geometry.mesh import Mesh
from tests import lookalikes, outside, shapes
from tests.geometry.parts.boats import box, saved
from tests.hydro.stability import plain

BOX, TWIN, CHINE = (shapes.hull(m) for m in (shapes.box(), shapes.twin(), shapes.chine_prism()))
HEELS = [0, 10, 25, 45, 70, 90, 115, 140, 165, 180, -35]


def boat(hull=BOX, mass_kg=12300, at_m=(5, 0, 0.8), **tables):
    items = [{"name": "boat", "mass_kg": mass_kg, "at_m": list(at_m)}]
    return Boat({"conditions": [{"name": "loaded", "items": items}], **tables}, hull=hull)


def test_the_known_levers_of_box_and_twin():
    box = hydro.gz_curve(BOX, mass_kg=12300, cog_m=(5, 0, 0.8), heels_deg=[60, 150])
    assert box.gz_m == pytest.approx([0.370, -0.557], abs=5e-4)
    twin = hydro.gz_curve(TWIN, 8200, (5, 0, 1.2), [30, 165])
    assert twin.gz_m == pytest.approx([1.393, -1.986], abs=5e-4)


@pytest.mark.parametrize(
    ("hull", "mass_kg", "cog_m"),
    [
        (BOX, 12300, (4.4, 0.1, 0.8)),
        (BOX, 33000, (5.1, 0, 0.6)),
        (TWIN, 8200, (4.6, 0, 1.2)),
        (CHINE, 9000, (5.5, 0, 0.7)),
        (lookalikes.fast_craft(), 50480, (7.47, 0, 1.724)),
        (lookalikes.catamaran(), 17070, (7.02, 0, 2.18)),
    ],
    ids=["box", "deep box", "twin", "chine prism", "chine hull", "catamaran"],
)
def test_gz_agrees_with_a_plain_solver_within_a_tenth_of_a_millimetre(hull, mass_kg, cog_m):
    curve = hydro.gz_curve(hull, mass_kg, cog_m, HEELS)
    wanted = [plain.gz(hull.mesh, mass_kg, cog_m, heel) for heel in HEELS]
    assert curve.gz_m == pytest.approx(wanted, abs=1e-4)
    assert np.abs([curve.volume_residual, curve.lever_residual_m]).max() < 1e-5


def test_tanks_and_damage_agree_with_the_plain_solver():
    tank, compartment = shapes.box((6, 8), (-1, 0.5), (0.1, 1.1)), shapes.box((1, 2.5), (0, 1.5))
    made = boat(
        tanks=[{"name": "t", "x_m": [6, 8], "y_m": [-1, 0.5], "z_m": [0.1, 1.1], "fill": 0.3}],
        compartments=[{"name": "c", "x_m": [1, 2.5], "y_m": [0, 9], "permeability": 0.85}],
        damages=[{"name": "d", "compartments": ["c"]}],
    )
    more = {"flooded": [(0.85, compartment)], "liquids": [(840, 0.9, tank)]}
    wanted = [plain.gz(BOX.mesh, 12300, (5, 0, 0.8), heel, **more) for heel in HEELS]
    assert run_study("gz", made, damage="d", heels=HEELS)["gz_m"] == pytest.approx(wanted, abs=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_moving_mirroring_scaling_and_subdividing_do_what_physics_says(seed):
    random = np.random.default_rng(seed)
    made = trimesh.convex.convex_hull(random.uniform(-1, 1, (40, 3)) * (6, 1.6, 1))
    mass, cog = (
        1025 * made.volume * random.uniform(0.15, 0.7),
        made.center_mass + random.normal(0, 0.1, 3),
    )
    heels, shift, scale = (
        np.arange(-180, 181, 15),
        random.uniform(-500, 500, 3),
        random.uniform(0.1, 9),
    )

    def levers(vertices, faces, mass_kg, cog_m, heels_deg=heels):
        return hydro.gz_curve(shapes.hull(Mesh(vertices, faces)), mass_kg, cog_m, heels_deg).gz_m

    v, f, flip, fine = made.vertices, made.faces, np.array([1, -1, 1]), made.subdivide()
    same = pytest.approx(levers(v, f, mass, cog), abs=1e-5)
    assert levers(v + shift, f, mass, cog + shift) == same
    assert -levers(v * flip, f[:, ::-1], mass, cog * flip, -heels) == same
    assert levers(v * scale, f, mass * scale**3, cog * scale) / scale == same
    assert levers(fine.vertices, fine.faces, mass, cog) == same
    assert np.array([levers(v, f, mass, cog, [heel])[0] for heel in heels]) == same


def test_loll_follows_the_wall_sided_formula_and_fails_its_check():
    result = run_study("equilibrium", boat(at_m=(5, 0, 2.1)))
    # A lever that is left over moves the heel by itself over GM; the heel is given to 1e-6°.
    slack_deg = math.degrees(result["lever_residual_m"] / result["gmt_m"]) + 1e-6
    wanted = math.degrees(math.atan((2 * 0.025 / 1.875) ** 0.5))
    assert result["heel_deg"] == pytest.approx(wanted, abs=slack_deg)
    assert result["lever_residual_m"] < 1e-6
    assert (result.checks[0].status, "lolls" in result.warnings[0]) == ("fail", True)


def test_a_top_heavy_boat_capsizes():
    assert run_study("equilibrium", boat(at_m=(5, 0, 3)))["outcome"] == "capsizes"


def test_signs_and_draughts():
    result = run_study("equilibrium", boat(at_m=(4.8, -0.05, 0.8)))
    assert min(result["heel_deg"], result["trim_deg"]) > 0
    rise = (
        10 * math.tan(math.radians(result["trim_deg"])) / math.cos(math.radians(result["heel_deg"]))
    )
    assert result["draft_aft_m"] - result["draft_fwd_m"] == pytest.approx(rise, rel=1e-5)
    assert result["draft_aft_m"] + result["draft_fwd_m"] == pytest.approx(0.8)


def test_a_hull_with_a_full_stern_trims_by_the_bow_as_it_heels_and_loses_gz():
    """A wedge in plan. Heel lifts the broad stern's bilge out, and its lee side then buoys more."""
    plan = [(0, -2), (0, 2), (10, 0)]
    wedge = trimesh.convex.convex_hull([(x, y, z) for x, y in plan for z in (0, 2)])
    mesh, mass, cog = Mesh(wedge.vertices, wedge.faces), 1025 * 20 * 0.3, (10 / 3, 0, 0.6)
    load = shapes.hull(mesh), mass, cog, [0, 30]
    free, fixed = hydro.gz_curve(*load), hydro.gz_curve(*load, trim_deg=0)
    assert free.trim_deg[0] == pytest.approx(0, abs=1e-4)
    assert free.trim_deg[1] < -1
    assert free.gz_m[1] == pytest.approx(plain.gz(mesh, mass, cog, 30), abs=1e-4)
    assert free.gz_m[1] < fixed.gz_m[1]
    assert abs(fixed.lever_residual_m[1]) > 0.01


def test_a_point_with_no_stable_trim_is_flagged_and_has_no_answer():
    with pytest.warns(GarboardWarning, match="No stable trim"):
        curve = hydro.gz_curve(BOX, 12300, (0.5, 0, 0.8), [0])
    assert (curve.converged[0], math.isnan(curve.gz_m[0])) == (False, True)


def test_too_heavy_and_a_drowned_opening_are_different_messages():
    with pytest.raises(CannotFloatError, match="cannot float 60,000 kg"):
        hydro.equilibrium(BOX, 60_000, (5, 0, 0.8))
    result = run_study("equilibrium", boat(openings=[{"name": "port", "at_m": [5, 1.5, 0.3]}]))
    assert 'opening "port" is under water by 0.100 m' in result.warnings[0]
    assert result.checks[0].status == "fail"


def test_the_angles_of_a_box():
    result = run_study(
        "gz", boat(openings=[{"name": "vent", "at_m": [5, 1.5, 0.7], "mirrored": True}])
    )
    assert result["downflooding_deg"] == pytest.approx(math.degrees(math.atan(0.2)), abs=0.01)
    # The wet section is then a triangle 1.5 m high, of 1.2 m².
    assert result["deck_edge_deg"] == pytest.approx(math.degrees(math.atan(1.5 / 1.6)), abs=0.02)
    assert plain.gz(BOX.mesh, 12300, (5, 0, 0.8), result["vanishing_deg"]) == pytest.approx(
        0, abs=1e-3
    )


def test_an_open_boat_says_where_water_enters():
    sheer = np.array([(x, y, 1.5) for x in (0, 10) for y in (-1.5, 1.5)])
    with pytest.warns(GarboardWarning, match=r"open sheer at 43.2° of heel, near .*y = -1.50"):
        hydro.gz_curve(replace(BOX, open_sheer=sheer), 12300, (5, 0, 0.8), [0, 30, 60])


@pytest.mark.parametrize(
    ("gap_m", "deck", "words", "warns"),
    [
        ((10, 3), None, "no deck", True),
        ((10, 3), "open", "no deck", False),
        ((10, 3), "enclosed", "is watertight", False),
        ((2, 1.5), None, "cockpit or hatch", False),
    ],
)
def test_only_a_missing_deck_that_the_file_does_not_explain_is_a_warning(
    gap_m, deck, words, warns, tmp_path
):
    solid = box((0, 10), (-1.5, 1.5), (0, 1.5))
    if gap_m != (10, 3):  # a coaming, whose top is then taken off
        solid = solid.union(box((2, 2 + gap_m[0]), (-gap_m[1] / 2, gap_m[1] / 2), (1, 1.55)))
    solid.update_faces(solid.triangles_center[:, 2] < solid.bounds[1, 2] - 1e-6)
    saved(solid, tmp_path / "boat.stl")
    hull = load_hull(tmp_path / "boat.stl", units="m", up="z", bow="x")
    made = Boat({"stability": {"deck": deck} if deck else {}}, hull=hull)
    result = run_study("gz", made, mass=12300, cog=(5, 0, 0.8), heels=[0, 60, 120, 180])
    assert words in " ".join(result.warnings if warns else result.assumptions)
    crossed = run_study("kn", made, masses=[12300], heels=[10])
    assert [any("deck" in w for w in r.warnings) for r in (result, crossed)] == [warns, warns]


def test_kn_and_limiting_kg_of_a_box():
    result = run_study("kn", boat(), masses=[12300], heels=[10, 60], min_gm=0.5, min_gz30=0)
    tan, sin = math.tan(math.radians(10)), math.sin(math.radians(10))
    wanted = [sin * (2.075 + 1.875 / 2 * tan**2), 0.36998 + 0.8 * math.sin(math.radians(60))]
    assert result["kn_m"][0] == pytest.approx(wanted, abs=1e-5)
    assert result["limiting_kg_m"][0] == pytest.approx(1.575)
    (kg,) = run_study("kn", boat(), masses=[12300], min_vanishing=90)["limiting_kg_m"]
    assert kg == pytest.approx(0.75, abs=1e-3)  # on its side, B is at half depth


def test_limits_that_no_g_aboard_meets_are_warned_of_and_nonsense_is_refused():
    assert "below the baseline" in run_study("kn", boat(), masses=[12300], min_gm=3).warnings[0]
    with pytest.raises(InputError, match="outside the boat"):
        run_study("kn", boat(), lcg=50)
    with pytest.raises(InputError, match="must be numbers"):
        run_study("kn", boat(), min_gm=math.nan)


def test_dtmb_5415_against_its_published_curve():
    published = outside.manifest("dtmb5415.stl")["published"]["gz"]
    hull = garboard.load_hull(outside.shared_hull("dtmb5415.stl"), units="m")
    curve = hydro.gz_curve(
        hull, published["mass_kg"], published["cog_file_m"], published["heel_deg"]
    )
    assert curve.gz_m == pytest.approx(published["gz_m"], abs=0.03)
