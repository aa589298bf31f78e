"""The plates of whole hulls."""

import csv
import re
from pathlib import Path

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely
import trimesh
from scipy.spatial import HalfspaceIntersection
from trimesh.convex import convex_hull

import garboard
from garboard.core.number_lists import parse_list
from garboard.errors import GarboardWarning, InputError, MissingDataError
from garboard.geometry.plates.divide import divide_skin
from garboard.output.result_files import write_documents
from tests.geometry.parts import boats
from tests.geometry.plates.hulls import STRUCTURE, boat_of, by_name
from tests.geometry.plates.test_flatten import tangent_developable
from tests.outside import shared_hull

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")


def plates(boat, **options):
    return garboard.run_study("plates", boat, **options)


def trough(fore_radius):
    """The lower half of a cylinder or cone, as true surfaces: 5 m long, and of radius 1 m aft."""
    ends = cq.Workplane("YZ").circle(1).extrude(5).val()
    if fore_radius != 1:
        ends = cq.Solid.makeCone(1, fore_radius, 5, cq.Vector(0, 0, 0), cq.Vector(1, 0, 0))
    solid = ends.intersect(cq.Solid.makeBox(7, 4, 2, (-1, -2, -2)))
    return garboard.Boat(
        {}, Path("boat.toml"), garboard.load_hull(solid, units="m", up="+z", bow="+x")
    )


def mates(result):
    """Each edge that meets another, with that other."""
    for edge in (each for each in result["edges"] if each["meets"]):
        others = [
            e for e in result["edges"] if (e["plate"], e["meets"]) == (edge["meets"], edge["plate"])
        ]
        yield edge, min(others, key=lambda e: abs(e["length_m"] - edge["length_m"]))


@pytest.mark.parametrize("radius", [1, 0.4])
def test_a_cylinder_and_a_cone_keep_their_area_and_edges(radius):
    """The plates touch on a like solid, whose faces are moved out by `touch`."""
    boat, taper = trough(radius), (1 - radius) / 5
    secant = np.hypot(1, taper)
    for options, middle, touch in (
        ({}, 0, 0),
        ({"thickness": 20}, -0.01, -0.02),
        ({"thickness": 20, "side": "outside"}, 0.01, 0),
        ({"thickness": 20, "joint": "mitre"}, -0.01, -0.01),
        ({"thickness": 20, "joint": "mitre", "side": "outside"}, 0.01, 0.01),
    ):
        result = plates(boat, **options)
        shell = max(result["plates"], key=lambda plate: plate["area_m2"])
        x = np.linspace(5 + touch, -touch, 101)
        radii = 1 - taper * x + touch * secant
        girths = (np.pi + 2 * np.arcsin(touch / radii)) * (radii + (middle - touch) / secant)
        slant = (5 + 2 * touch) * secant
        area = shapely.Polygon(shell["outline_m"]).area
        assert area == pytest.approx(girths.mean() * slant, rel=5e-4)
        edges = [edge for edge in result["edges"] if edge["plate"] == shell["name"]]
        least_m = 5e-4 if touch > 0 else 2e-4  # a plate that grows is carried on beyond its mesh
        lengths = sorted(edge["flat_length_m"] for edge in edges)
        assert lengths == pytest.approx([*girths[[0, -1]], slant, slant], rel=1e-4, abs=least_m)
        length = "flat_length_m" if "joint" in options else "joint_length_m"
        for edge, other in mates(result):
            assert edge[length] == pytest.approx(other[length], rel=1e-4, abs=least_m)
        assert {check.status for check in result.checks} == {"pass"} and not result.warnings
        assert all(plate["developable"] for plate in result["plates"])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("side", "joint", "share"),
    [("inside", "corner", -1), ("centre", "corner", -0.5), ("outside", "mitre", 0.5)],
)
def test_flat_plates_are_the_faces_of_the_solid_on_which_they_touch(seed, side, joint, share):
    random = np.random.default_rng(seed)
    hull = boats.skiff(half=random.uniform(1, 1.5), nose=random.uniform(1.5, 3))
    thickness = random.uniform(0.005, 0.04)
    planes = np.c_[hull.face_normals, -(hull.face_normals * hull.triangles_center).sum(axis=1)]
    planes[:, 3] -= share * thickness
    solid = convex_hull(HalfspaceIntersection(planes, hull.centroid).intersections)
    result = plates(
        boat_of(hull, plates={"crease_deg": 2}), thickness=1000 * thickness, side=side, joint=joint
    )
    normals = np.unique(solid.face_normals.round(6) + 0.0, axis=0, return_inverse=True)[1]
    faces = np.bincount(normals.ravel(), solid.area_faces)
    areas = [shapely.Polygon(plate["outline_m"]).area for plate in result["plates"]]
    assert sorted(areas) == pytest.approx(sorted(faces), rel=1e-5)
    for edge, other in mates(result):
        # Where four plates meet, two of them run on by a point. These edges end among three.
        if edge["plate"] in ("transom", "deck"):
            assert edge["flat_length_m"] == pytest.approx(other["flat_length_m"], abs=1e-5)


def test_a_hollow_corner_is_cut_back_for_a_skin_outside_and_a_thin_plate_laps_a_thick_one():
    for side, hollow_mm, chine_mm in (("outside", 10, 0), ("inside", 0, 10)):
        edges = plates(boat_of(boats.catamaran()), thickness=10, side=side)["edges"]
        square = {(e["most_angle_deg"], e["most_cut_back_mm"]) for e in edges}
        assert {mm for angle, mm in square if angle == -90} == {hollow_mm}
        assert {mm for angle, mm in square if angle == 90} == {chine_mm}
    edges = plates(boat_of(boats.skiff(), **STRUCTURE))["edges"]
    aft = [e for e in edges if e["plate"].startswith("bottom") and e["meets"] == "transom"]
    assert [edge["most_cut_back_mm"] for edge in aft] == [5, 5]  # of 8 mm plate


def open_hull(folder, aft=lambda y, z: 0, **tables):
    """A 6 m shell with no deck or transom, whose after edge is at x = `aft(y, z)`."""
    half = [*np.linspace((0, 0), (1, tables.pop("rise", 0.2)), 21), (1, 0.6), (1, 1)]
    section = [*((-y, z) for y, z in half[:0:-1]), *half]
    rows = [[(aft(y, z), y, z) for y, z in section], [(4, y, z) for y, z in section]]
    rows.append([(6, 0, max(z, half[20][1])) for _, z in section])
    n = len(section)
    quads = [(k, k + 1, k + n + 1, k + n) for k in range(2 * n) if (k + 1) % n]
    trimesh.Trimesh(np.vstack(rows), quads).export(folder / "open.stl")
    hull = {"file": "open.stl", "units": "m", "up": "z", "bow": "+x"}
    return garboard.Boat({"hull": hull, **tables}, folder / "boat.toml")


def test_a_deck_that_was_not_drawn_is_assumed_and_takes_nothing_from_the_sides(tmp_path):
    boat = open_hull(tmp_path)
    decked, undecked = plates(boat, thickness=10), plates(boat, thickness=10, open_deck=True)
    deck = by_name(decked)["deck"]
    assert deck["assumed"] and deck["developable"] and deck["flat_area_m2"] == pytest.approx(10)
    assert decked["area_m2"] == pytest.approx(undecked["area_m2"] + 10)
    assert any("deck was not drawn" in line for line in decked.assumptions)
    for tables in ({"structure": {"open": ["deck"]}}, {"stability": {"deck": "open"}}):
        assert "deck" not in by_name(plates(garboard.Boat(tables, Path("boat.toml"), boat.hull)))


def test_the_structure_s_camber_crowns_the_deck_the_transom_and_the_beams(tmp_path):
    deck = STRUCTURE["structure"]["deck"] | {"camber_mm": 100}
    structure = STRUCTURE["structure"] | {"deck": deck, "frames_x_m": [2, 5], "bulkheads_x_m": [3]}
    load = [{"name": "light", "items": [{"name": "boat", "mass_kg": 2500, "at_m": [2.2, 0, 0.4]}]}]
    boat = open_hull(tmp_path, **STRUCTURE | {"structure": structure, "conditions": load})
    found = by_name(plates(boat, thickness=0, seams_x=[4]))
    arc = np.hypot(1, 0.2) + np.arcsinh(0.2) / 0.2
    decks = [plate for name, plate in found.items() if name.startswith("deck")]
    assert max(plate["flat_area_m2"] for plate in decks) == pytest.approx(4 * arc, rel=1e-4)
    assert found["transom"]["flat_area_m2"] == pytest.approx(1.8 + 2 * 0.1 * 2 / 3, rel=2e-4)
    wide, _, narrow = garboard.run_study("frames", boat)["frames"]
    assert len(wide["holes_m"]) == 1 and sum(n["at_m"][1] > 1 for n in wide["notches"]) >= 1
    for frame, crown in ((wide, 0.1), (narrow, 0.025)):
        assert frame["outline_m"][:, 1].max() == pytest.approx(1 + crown, abs=2e-4)


@pytest.mark.parametrize("rise", [0.2, 0])
def test_a_transom_follows_the_arc_that_the_shell_ends_in(tmp_path, rise):
    result = plates(open_hull(tmp_path, lambda y, z: 0.1 * y**2, rise=rise))
    transom, deck = (by_name(result)[name] for name in ("transom", "deck"))
    assert transom["assumed"] and transom["developable"] and not result.warnings
    assert transom["length_m"] == pytest.approx(np.hypot(1, 0.2) + np.arcsinh(0.2) / 0.2, abs=2e-4)
    assert transom["width_m"] == pytest.approx(1, abs=2e-4)
    assert deck["flat_area_m2"] == pytest.approx(10 - 0.2 / 3, rel=1e-4)
    assert any("5.00 m" in line for line in result.assumptions)


def test_a_transom_is_ruled_across_or_else_refused_with_its_place(tmp_path):
    ruled = plates(open_hull(tmp_path, lambda y, z: 0.25 * max(0.6 - z, 0)))
    area = 0.8 + (0.8 + 0.2) * np.hypot(1, 0.25)
    own = [plate for plate in ruled["plates"] if "transom" in plate["name"]]
    assert sum(plate["flat_area_m2"] for plate in own) == pytest.approx(area, rel=1e-4)
    assert any("ruled" in line for line in ruled.assumptions)
    twisted = plates(open_hull(tmp_path, lambda y, z: 0.2 * y * z))
    (message,) = twisted.warnings
    assert "near x =" in message and "Draw it" in message and "transom" not in by_name(twisted)


def test_a_tangent_developable_drawn_as_nurbs_keeps_its_area_and_edges():
    """One face of the solid is ruled by the tangents of a helix."""
    u, v = np.meshgrid(np.linspace(0, 3, 25), [1.5, 3], indexing="ij")
    edges = np.stack(tangent_developable(u, v), axis=-1).swapaxes(0, 1)
    face = cq.Face.makeRuledSurface(
        *(cq.Edge.makeSpline([*map(cq.Vector, e.tolist())]) for e in edges)
    )
    solid = cq.Solid.extrudeLinear(face, face.normalAt() * 0.8)
    hull = garboard.load_hull(solid, units="m", up="+z", bow="+x", mirror=False)
    result = plates(garboard.Boat({}, Path("boat.toml"), hull))
    exact_m2 = 0.3 * 3 * (3**2 - 1.5**2) / 2
    plate = min(result["plates"], key=lambda each: abs(each["area_m2"] - exact_m2))
    assert plate["developable"] and plate["flat_area_m2"] == pytest.approx(exact_m2, rel=5e-4)
    lengths = sorted(e["flat_length_m"] for e in result["edges"] if e["plate"] == plate["name"])
    assert lengths == pytest.approx([1.5, 1.5, *3 * np.hypot(1, [0.45, 0.9])], rel=1e-4)


def test_plates_end_at_chines_and_at_seams_and_are_seen_from_outside():
    found = by_name(plates(boat_of(boats.skiff())))
    assert sum(plate["flat_area_m2"] for plate in found.values()) == pytest.approx(
        boats.skiff().area
    )
    assert shapely.Polygon(found["transom"]["outline_m"]).area == pytest.approx(2.4 * 0.975)
    assert max(found["deck"]["outline_m"].tolist()) == pytest.approx([8, 1.2])  # the bow
    seams = [{"profile_m": [[0, 0.5], [5.5, 0.9]], "on": "side"}, {"y_m": 0.5, "on": "deck"}]
    result = plates(boat_of(boats.skiff(), plates={"seams": seams}))
    areas = [plate["area_m2"] for plate in result["plates"]]
    assert areas.count(pytest.approx(5.5 * 0.45)) == areas.count(pytest.approx(5.5 * 0.4)) == 2
    assert [name for name in by_name(result) if "deck" in name] == [
        "deck",
        "deck port",
        "deck starboard",
    ]
    assert not result.warnings


def test_a_seam_that_misses_is_a_warning_and_bad_options_are_refused():
    boat = boat_of(boats.skiff())
    assert "x_m = 3000.0 parts no plate" in plates(boat, seams_x=[3000]).warnings[0]
    for options, words in (
        ({"sheet": [2.44, 1.22]}, "sheet_mm"),
        ({"sheet": [2440]}, "length and a width"),
        ({"thickness": -1}, "thickness_mm"),
        ({"material": "5083-H11"}, "5083-H111"),
        ({"material": "5083"}, 'mean "5083-'),
    ):
        with pytest.raises(InputError, match=words):
            plates(boat, **options)
    with pytest.raises(InputError, match="Write 2440,1220"):
        parse_list("2440x1220", "--sheet")


def test_a_round_bilge_never_passes_as_developable_and_strakes_ease_it():
    boat = boat_of(boats.yacht())
    result = plates(boat)
    shell = by_name(result)["shell port"]
    assert shell["strain_pct"] > 0.5 and not shell["developable"]
    assert result.checks[0].status == "not_assessed" and "plates.material" in result.checks[0].note
    in_metal = plates(boat, material="5083-H111").checks[0]
    assert in_metal.status == "fail" and in_metal.unconfirmed
    assert in_metal.required == pytest.approx(100 * 125 / 70_000)
    assert plates(boat, max_strain=10).checks[0].status == "pass"
    assert plates(boat, seams_z=[0.15, 0.4, 0.8])["strain_pct"] < shell["strain_pct"] / 2


def test_a_coarse_round_bilge_is_not_taken_for_chines():
    def half(x):
        angles, size = np.linspace(0, np.pi / 2, 9), 1 - 0.8 * ((x - 3) / 5) ** 2
        return [*zip(1.2 * size * np.sin(angles), 1 - size * np.cos(angles), strict=True)]

    result = plates(boat_of(boats.lofted(np.linspace(0, 8, 17), half)))
    assert not by_name(result)["shell port"]["developable"]


def test_a_twisted_strip_of_single_triangles_is_not_developable():
    """The deadrise grows by 6° a metre, so the bottom's edges are stretched by τ² w² / 12."""

    def half(x):
        chine = 1.2 * np.exp(1j * np.radians(5 + 6 * x))
        return [(0, 0), (chine.real, chine.imag), (chine.real, 1.5)]

    bottom = by_name(plates(boat_of(boats.lofted(np.linspace(0, 5, 51), half))))["bottom port"]
    assert bottom["strain_pct"] == pytest.approx(100 * (np.radians(6) * 1.2) ** 2 / 12, rel=0.1)
    assert not bottom["developable"]


def test_an_offset_that_crosses_itself_costs_only_its_own_plate():
    angles = np.linspace(0, np.pi / 2, 13)
    bilge = [*zip(0.98 + 0.02 * np.sin(angles), 0.02 - 0.02 * np.cos(angles), strict=True), (1, 1)]
    barge = boat_of(convex_hull([(x, s * y, z) for x in (0, 6) for y, z in bilge for s in (1, -1)]))
    assert not plates(barge, thickness=10)["not_flattened"]
    result = plates(barge, thickness=60)
    assert {"deck", "transom"} <= by_name(result).keys()
    assert all("crosses itself" in lost["reason"] for lost in result["not_flattened"])
    assert re.search(r"y = (0.9[89]|1.00), z = 0.0[012] m", result.warnings[0])
    assert result.checks[-1].status == "fail"


def test_the_drawings_are_in_mm_on_layers_and_the_structure_gives_the_thickness(tmp_path):
    result = plates(boat_of(boats.launch(), **STRUCTURE), sheet=[6000, 2000])
    found = by_name(result)
    assert (found["bottom port"]["thickness_mm"], found["deck"]["thickness_mm"]) == (8, 5)
    assert result["waste_pct"] == pytest.approx(
        100 - 100 * result["area_m2"] / 12 / result["sheets"], abs=0.02
    )
    write_documents(result, tmp_path)
    for name in ("plates.dxf", "sheets.dxf"):
        document = ezdxf.readfile(tmp_path / name)
        space = document.modelspace()
        assert document.units == ezdxf.units.MM and not document.audit().has_errors
        assert {each.dxf.layer for each in space} >= {
            "cut",
            "frames",
            "waterlines",
            "roll",
            "labels",
            "edges",
        }
        texts = [each.dxf.text for each in space.query("TEXT")]
        assert "to bottom port" in texts and "corner to corner" in " ".join(texts)
        cuts = space.query('LWPOLYLINE[layer=="cut"]')
        assert all(cut.closed for cut in cuts)
        area = sum(shapely.Polygon(cut.get_points("xy")).area for cut in cuts)
        assert area == pytest.approx(1e6 * result["area_m2"], rel=2e-4)
    rows = csv.DictReader((tmp_path / "plate_offsets.csv").read_text("utf-8-sig").splitlines())
    points = [(float(r["x_mm"]), float(r["y_mm"])) for r in rows if r["plate"] == "bottom port"]
    edge = shapely.LinearRing(1000 * found["bottom port"]["outline_m"])
    assert len(points) > 70 and shapely.distance(edge, shapely.points(points)).max() < 0.1


def test_the_structure_needs_no_rule_and_is_never_dropped_for_a_skin_of_no_thickness():
    tables = {key: STRUCTURE[key] for key in ("laminates", "sections", "structure")}
    result = plates(boat_of(boats.launch(), conditions=STRUCTURE["conditions"], **tables))
    assert by_name(result)["bottom port"]["thickness_mm"] == 8 and not result.warnings
    with pytest.raises(MissingDataError, match="conditions"):
        plates(boat_of(boats.launch(), **tables))


def test_a_plate_over_two_laminates_is_as_thick_as_the_thicker():
    side = {"laminate": "thin", "exceptions": [{"x_m": [0, 2], "laminate": "thick"}]}
    tables = STRUCTURE | {"structure": STRUCTURE["structure"] | {"side": side}}

    def sides(result):
        return {p["thickness_mm"] for p in result["plates"] if p["name"].startswith("side")}

    boat = boat_of(boats.launch(), **tables)
    whole, parted = plates(boat), plates(boat, seams_x=[2])
    assert sides(whole) == {8} and "where the laminate changes" in whole.warnings[0]
    assert sides(parted) == {5, 8} and not parted.warnings


def test_a_table_of_offsets_gets_its_transom(tmp_path):
    (tmp_path / "skiff.csv").write_text(
        "x (m),0,2,4\nHeights\nKeel,0,0,0.3\nChine,0.1,0.1,0.4\nSheer,0.5,0.5,0.6\n"
        "Half-breadths\nChine,0.5,0.6,0\nSheer,0.7,0.8,0\n"
    )
    boat = garboard.load_boat(tmp_path / "skiff.csv")
    assert by_name(plates(boat))["transom"]["flat_area_m2"] == pytest.approx(0.05 + 0.48)
    open_aft = garboard.Boat({"structure": {"open": ["transom"]}}, Path("boat.toml"), boat.hull)
    assert "transom" not in by_name(plates(open_aft))


def test_a_coarse_twisted_forefoot_stays_with_the_bottom():
    def half(x):
        bow = max(0, x / 4 - 1)
        width, chine = 1 - bow**2.5, 0.35 + 0.45 * bow**2
        return [(0, 0.6 * bow**3), (width, chine), (1.1 * width, chine), (1.3 * width, 1.4)]

    found = by_name(plates(boat_of(boats.lofted(np.linspace(0, 8, 41), half))))
    assert sum(name.startswith(("bottom", "side")) for name in found) == 6
    port, starboard = (found[f"bottom 1 {side}"]["area_m2"] for side in ("port", "starboard"))
    assert port == pytest.approx(starboard, rel=1e-3)
    for side in ("port", "starboard"):  # the bow, which is the shallower end, is to the right
        plate = found[f"side {side}"]
        assert shapely.Polygon(plate["outline_m"]).centroid.x < plate["length_m"] / 2


def test_the_feet_of_fittings_are_no_plates():
    hull = garboard.load_boat(shared_hull("dragger.wrl"), units="ft").hull
    with pytest.warns(GarboardWarning, match="too small to be plates"):
        skin = divide_skin(hull, [], 20).skin
    areas = np.bincount(skin.face, skin.areas)
    assert len(areas) < 40 and areas.min() > 0.03
    drawn = hull.canoe_body.mesh.areas @ hull.canoe_body.is_skin
    assert areas.sum() == pytest.approx(drawn, rel=1e-3)


def test_it_joins_a_report_only_on_request():
    others = [
        name for name in garboard.boat.registry.study_names() if name not in ("plates", "frames")
    ]
    others.remove("inspect")
    assert list(garboard.assess(boat_of(boats.skiff()), without=others).results) == ["inspect"]
    asked = boat_of(boats.skiff(), plates={}, frames={})
    assert list(garboard.assess(asked, without=others).results) == ["inspect", "plates", "frames"]


@pytest.mark.parametrize(
    ("name", "options", "strakes"),
    [("cartopper.csv", {}, 8), ("planing.wrl", {"units": "m", "scale": 0.44}, 8)],
)
def test_a_real_chine_hull(name, options, strakes):
    """The dinghy has a flat bottom, two strakes a side and a nose; the other, three a side. Each
    has a transom and a deck that were not drawn.
    """
    boat = garboard.load_boat(shared_hull(name), **options)
    result = plates(boat)
    assert len(result["plates"]) == strakes and not result["not_flattened"]
    assert result["area_m2"] == pytest.approx(boat.hull.mesh.areas.sum())
    for plate in result["plates"]:
        assert plate["flat_area_m2"] == pytest.approx(plate["area_m2"], rel=5e-4)
        twin = by_name(result)[plate["name"].replace("port", "starboard")]
        assert twin["length_m"] == pytest.approx(plate["length_m"], abs=1e-3)
