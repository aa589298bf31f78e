"""Frames against the closed forms of a skiff with flat faces, and on real hulls."""

import re
import subprocess

import ezdxf
import numpy as np
import pytest
import shapely
from matplotlib.image import imread
from trimesh.convex import convex_hull

import garboard
from garboard.errors import InputError
from garboard.output.result_files import write_documents
from tests.geometry.parts import boats
from tests.geometry.plates.hulls import STRUCTURE, boat_of, by_name
from tests.outside import program, shared_hull

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")


def frames(boat, **options):
    return garboard.run_study("frames", boat, **options)


def shape(frame):
    return shapely.Polygon(frame["outline_m"], frame["holes_m"])


@pytest.mark.parametrize("seed", range(4))
def test_the_skin_is_deducted_along_its_true_normal(seed):
    """Inside a convex hull's skin lies what is inside each of its faces, moved in."""
    random = np.random.default_rng(seed)
    hull = boats.skiff(half=random.uniform(1, 1.5), nose=random.uniform(1.5, 3))
    skin, stations = random.uniform(0.005, 0.04), [1, 6.6, 7.5]
    result = frames(boat_of(hull), stations=stations, thickness=1000 * skin)
    for x, frame in zip(stations, result["frames"], strict=True):
        exact = shapely.box(-9, -9, 9, 9)
        for normal, point in zip(hull.face_normals, hull.triangles_center, strict=True):
            if (size := np.hypot(*normal[1:])) > 1e-6:
                out = normal[1:] / size
                on = out * (normal @ point - skin - normal[0] * x) / size
                along = 99 * np.array([-out[1], out[0]])
                exact &= shapely.Polygon([on + along, on - along, on - 99 * out])
        assert frame["x_m"] == x
        assert shapely.hausdorff_distance(shape(frame), exact) < 5e-5


def test_a_hollow_corner_is_mitred_and_a_skin_outside_takes_nothing():
    boat = boat_of(boats.catamaran())
    whole, inside = (
        shape(frames(boat, stations=[3], thickness=20, side=side)["frames"][0])
        for side in ("outside", "inside")
    )
    assert whole.area == pytest.approx(2 * 0.8 + 2.4 * 0.3)
    assert shapely.hausdorff_distance(inside, whole.buffer(-0.02, join_style="mitre")) < 1e-4
    assert list(by_name(frames(boat, stations=[6]), "frames")) == ["M1/1", "M1/2"]


def test_the_bevel_is_the_angle_of_the_skin():
    aft, fore = frames(boat_of(boats.skiff()), stations=[2, 6.5])["frames"]
    assert [bevel["angle_deg"] for bevel in aft["bevels"]] == pytest.approx(
        [0] * len(aft["bevels"])
    )
    sides = [bevel["angle_deg"] for bevel in fore["bevels"] if 0.3 < bevel["at_m"][1] < 1.05]
    assert len(sides) > 3 and sides == pytest.approx(
        [np.degrees(np.arctan(1.2 / 2.5))] * len(sides)
    )


def test_the_structure_gives_rings_bulkheads_and_notches():
    result = frames(boat_of(boats.skiff(), **STRUCTURE))
    ring, bulkhead, bow = result["frames"]
    assert [each["kind"] for each in result["frames"]] == ["frame", "bulkhead", "frame"]
    assert shape(ring).bounds[::2] == pytest.approx((-1.195, 1.195), abs=1e-5)
    assert shapely.Polygon(ring["holes_m"][0]).bounds[2:] == pytest.approx((1.075, 0.975), abs=1e-4)
    assert not bulkhead["holes_m"] and not result.warnings
    layout = garboard.boat.structure.boat_scantlings(
        boat_of(boats.skiff(), **STRUCTURE)
    ).structure.layout
    crossing = [
        s
        for s in layout.stiffeners
        if not s.plating_angle_deg and np.ptp(np.sign(s.line_m[:, 0] - 1)) > 0
    ]
    assert len(ring["notches"]) == sum(each.count for each in crossing) >= 8
    for member in crossing:
        assert min(np.hypot(*(n["at_m"] - member.line_m[0, 1:])) for n in ring["notches"]) < 0.009
    plain = shape(
        frames(boat_of(boats.skiff(), **STRUCTURE), stations=[4])["frames"][0]
    ).convex_hull
    assert plain.area - shape(bulkhead).area == pytest.approx(
        len(ring["notches"]) * 0.008 * 0.051, rel=0.03
    )
    assert max(notch["width_mm"] for notch in bow["notches"]) >= 8


def test_an_open_boat_has_no_beam_and_takes_a_keelson_chine_logs_and_clamps(tmp_path):
    boats.half_skiff().export(tmp_path / "half.stl")
    notches = [
        {"line": line, "width_mm": 60, "depth_mm": 25} for line in ("keel", "chine", "sheer")
    ]
    tables = {
        "hull": {"file": "half.stl", "units": "m"},
        "frames": {"notches": notches, "clearance_mm": 0},
    }
    boat = garboard.Boat(tables, tmp_path / "boat.toml")
    (frame,) = frames(boat, stations=[3], thickness=10, depth=100)["frames"]
    assert not frame["holes_m"] and not shape(frame).intersects(shapely.Point(0, 1.05))
    assert len(frame["notches"]) == 5
    clamp = shapely.box(1.165, 1.04, 1.19, 1.1)
    assert (shape(frame) & clamp).area < 1e-7 and shape(frame).distance(clamp) < 1e-4
    shallow = frames(boat, stations=[3], depth=25)
    assert "half through" in shallow.warnings[-1] and len(shallow["frames"]) == 1


def test_the_structure_s_keel_and_gunwales_get_their_whole_notches(tmp_path):
    boats.half_skiff().export(tmp_path / "half.stl")
    bar = STRUCTURE["sections"]["bar"]
    sections = STRUCTURE["sections"] | {
        "bar": bar | {"thickness_mm": 40, "height_mm": 30},
        "keel": bar | {"thickness_mm": 20, "height_mm": 80},
    }
    structure = {k: v for k, v in STRUCTURE["structure"].items() if k != "deck"}
    structure |= {"open": ["deck"], "details": {"keel_section": "keel"}}
    tables = STRUCTURE | {"sections": sections, "structure": structure}
    tables |= {"hull": {"file": "half.stl", "units": "m"}, "frames": {"clearance_mm": 0}}
    frame = shape(frames(garboard.Boat(tables, tmp_path / "boat.toml"), stations=[2])["frames"][0])
    apex = 0.008 * np.hypot(1, 0.25 / 1.2)
    for room in (shapely.box(-0.01, 0, 0.01, apex + 0.08), shapely.box(1.165, 1.06, 1.195, 1.1)):
        assert (frame & room).area < 1e-7 and frame.distance(room) < 1e-4
    assert frame.contains(shapely.MultiPoint([(0, apex + 0.081), (1.18, 1.059), (1.164, 1.08)]))


def test_a_decked_boat_s_clamp_lies_under_the_deck():
    tables = {"notches": [{"line": "sheer", "width_mm": 60, "depth_mm": 25}], "clearance_mm": 0}
    (frame,) = frames(boat_of(boats.skiff(), frames=tables), stations=[3], thickness=20)["frames"]
    plain = shape(frames(boat_of(boats.skiff()), stations=[3], thickness=20)["frames"][0])
    assert plain.area - shape(frame).area == pytest.approx(2 * 0.06 * 0.025, rel=1e-3)


def test_a_station_with_no_room_costs_no_other():
    result = frames(boat_of(boats.skiff()), stations=[3, 7.98], thickness=20)
    assert [frame["x_m"] for frame in result["frames"]] == [3]
    assert re.search("x = 7.980 m: near y = -?0.00, .* crosses itself", result.warnings[0])
    with pytest.raises(InputError, match="3000 m is off the hull"):
        frames(boat_of(boats.skiff()), stations=[3000])


def test_the_dxf_is_in_mm(tmp_path):
    result = frames(boat_of(boats.skiff()), stations=[2, 7], thickness=12)
    write_documents(result, tmp_path)
    document = ezdxf.readfile(tmp_path / "frame_M2.dxf")
    (cut,) = document.modelspace().query('LWPOLYLINE[layer=="cut"]')
    assert document.units == ezdxf.units.MM and cut.closed
    assert np.array(cut.get_points("xy")) == pytest.approx(1000 * result["frames"][1]["outline_m"])
    assert {each.dxf.layer for each in document.modelspace()} == {
        "cut",
        "skin",
        "reference",
        "bevels",
        "labels",
    }


def test_the_pdf_prints_full_size(tmp_path):
    """Poppler draws the page at 5 dots to the mm, and the mould and the scale bar are measured."""
    model = convex_hull([(x, y, z) for x in (0, 1) for y in (-0.1, 0.1) for z in (0, 0.12)])
    write_documents(frames(boat_of(model), stations=[0.5]), tmp_path)
    command = [program("pdftoppm"), "-r", "127", "-png", "frames.pdf", "page"]
    assert not subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stderr
    (page,) = (imread(path).max(axis=2) < 0.4 for path in tmp_path.glob("page*"))
    assert page.shape[0] == pytest.approx(5 * 210, abs=1)
    assert np.ptp(np.flatnonzero(page[300:600].all(axis=0))) == pytest.approx(5 * 200, abs=3)
    assert np.ptp(np.flatnonzero(page[-57:-52, :565].all(axis=0))) == pytest.approx(5 * 100, abs=3)


@pytest.mark.parametrize(
    ("name", "options"), [("cartopper.csv", {}), ("planing.wrl", {"units": "m", "scale": 0.44})]
)
def test_every_point_of_a_real_mould_is_a_skin_s_thickness_from_the_hull(name, options):
    boat = garboard.load_boat(shared_hull(name), **options)
    result = frames(boat, thickness=9)
    assert len(result["frames"]) == 9
    corners = boat.hull.mesh.corners[boat.hull.is_skin]
    for frame in result["frames"][::2]:
        x = frame["x_m"]
        near = corners[
            (corners[..., 0].min(axis=1) < x + 0.02) & (corners[..., 0].max(axis=1) > x - 0.02)
        ]
        for bevel in frame["bevels"]:
            point = np.tile([x, *bevel["at_m"]], (len(near), 1))
            apart = np.linalg.norm(
                boats.trimesh.triangles.closest_point(near, point) - point, axis=1
            )
            assert np.nanmin(apart) == pytest.approx(0.009, abs=1e-4)


def test_sizes_in_metres_and_a_station_in_the_transom_are_told_of():
    boat = boat_of(boats.skiff())
    thin, shallow = frames(boat, stations=[2], thickness=0.012, depth=0.08).warnings
    assert "give 12 or" in thin and "give 80 or" in shallow
    assert "move it to 0.013 m" in frames(boat, stations=[0], thickness=12).warnings[0]
    moved = frames(boat, stations=[0.013], thickness=12)
    assert moved["frames"] and not moved.warnings
