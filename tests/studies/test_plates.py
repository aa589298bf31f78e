"""The plates of whole hulls."""

import csv
import re
from pathlib import Path

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely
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


@pytest.mark.parametrize("radius", [1, 0.4])
def test_a_cylinder_and_a_cone_keep_their_area_and_edges(radius):
    boat, slant = trough(radius), np.hypot(5, 1 - radius)
    for options, outward in (
        ({}, 0),
        ({"thickness": 20}, -0.01),
        ({"thickness": 20, "side": "outside"}, 0.01),
    ):
        result = plates(boat, **options)
        shell = max(result["plates"], key=lambda plate: plate["area_m2"])
        girths = np.pi * (np.array([radius, 1]) + outward * 5 / slant)
        assert shapely.Polygon(shell["outline_m"]).area == pytest.approx(
            girths.mean() * slant, rel=5e-4
        )
        edges = [edge for edge in result["edges"] if edge["plate"] == shell["name"]]
        lengths = sorted(edge["flat_length_m"] for edge in edges)
        assert lengths == pytest.approx([*girths, slant, slant], rel=1e-4, abs=1e-3 * bool(outward))
        assert all(abs(edge["mismatch_mm"]) < 0.3 for edge in edges)
        assert {check.status for check in result.checks} == {"pass"}
        assert all(plate["developable"] for plate in result["plates"])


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
        }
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
    [("cartopper.csv", {}, 7), ("planing.wrl", {"units": "m", "scale": 0.44}, 7)],
)
def test_a_real_chine_hull(name, options, strakes):
    """The dinghy has a flat bottom, two strakes a side and a nose; the other, three a side. Each
    has a transom that was not drawn.
    """
    boat = garboard.load_boat(shared_hull(name), **options)
    result = plates(boat)
    assert len(result["plates"]) == strakes and not result["not_flattened"]
    plated = boat.hull.is_skin | boat.hull.has_role("transom")
    assert result["area_m2"] == pytest.approx(boat.hull.mesh.areas @ plated)
    for plate in result["plates"]:
        assert plate["flat_area_m2"] == pytest.approx(plate["area_m2"], rel=5e-4)
        twin = by_name(result)[plate["name"].replace("port", "starboard")]
        assert twin["length_m"] == pytest.approx(plate["length_m"], abs=1e-3)
