import json
from itertools import pairwise

import cadquery as cq
import ezdxf
import numpy as np
import pytest

from garboard.boat.boat import Boat
from garboard.boat.registry import run_study
from garboard.geometry.load import load_hull
from tests import shapes
from tests.faults import broken_kernel
from tests.outside import shared_hull


@pytest.fixture(scope="module")
def tube():
    """10 m long, of radius 1 m."""
    return load_hull(cq.Solid.makeCylinder(1, 10, dir=(1, 0, 0)), units="m", up="z", bow="x")


def compartments(hull, *tables, **more):
    return run_study("compartments", Boat({"compartments": list(tables), **more}, hull=hull))


def test_exact_cuts_follow_the_closed_form(tube):
    raked = {"through_m": [1, 0, 0], "keep": [-1, 0, 0.5]}
    bilge, wedge, hollow = compartments(
        tube,
        {"name": "bilge", "x_m": [3, 5], "z_m": [-1, 0], "permeability": 0.8},
        {"name": "wedge", "planes": [raked]},
        {"name": "hollow", "x_m": [6, 8], "add": [{"x_m": [9, 10]}], "subtract": [{"y_m": [0, 1]}]},
    )["compartments"]
    assert bilge["exact_volume_m3"] == bilge["volume_m3"] == pytest.approx(np.pi, rel=1e-6)
    assert bilge["net_volume_m3"] == pytest.approx(0.8 * np.pi, rel=1e-6)
    assert bilge["centroid_m"] == pytest.approx((4, 0, -4 / (3 * np.pi)), abs=1e-5)
    assert wedge["exact_volume_m3"] == pytest.approx(np.pi, rel=1e-6)
    assert wedge["centroid_m"][2] == pytest.approx(0.125, abs=1e-5)
    assert hollow["exact_volume_m3"] == pytest.approx(1.5 * np.pi, rel=1e-6)


@pytest.mark.parametrize("name", ["planing", "sysser01.igs"])
def test_compartments_that_fill_a_hull_add_up_to_it(name):
    form = {"kind": name, "length_m": 9.0, "beam_m": 3.0, "depth_m": 1.5}
    hull = load_hull(form=form) if name == "planing" else load_hull(shared_hull(name), scale=6.25)
    places = np.sort(hull.mesh.vertices[:, 0])
    bulkheads = [-99.0, *places[len(places) * np.arange(2, 5) // 6].tolist(), 99.0, 0.7, 1.3]
    result = compartments(
        hull, *({"name": str(span), "x_m": span} for span in pairwise(sorted(bulkheads)))
    )
    assert result["total_volume_m3"] == pytest.approx(hull.volume_m3, rel=1e-3)
    assert result["overlaps"] == []
    assert all(compartment["exact_volume_m3"] for compartment in result["compartments"])


@pytest.mark.parametrize(
    ("fault", "words"), [("first", "mesh's figures stand in"), ("os.abort()", "crashed while cut")]
)
def test_a_boolean_that_goes_wrong_leaves_the_mesh_and_says_so(tube, fault, words):
    patch = "import garboard.geometry.compartments.exact as e; "
    patch += "e._boolean = lambda kind, first, second: "
    with broken_kernel(patch + fault):
        result = compartments(tube, {"name": "aft", "x_m": [0, 2]})
    assert result["compartments"][0]["volume_m3"] == pytest.approx(2 * np.pi, rel=1e-3)
    assert any(words in line for line in [*result.notes, *result.warnings])


@pytest.mark.parametrize("ending", ["stl", "step"])
def test_a_solid_from_a_file_bounds_a_room(tube, tmp_path, ending):
    path = tmp_path / f"well.{ending}"
    if ending == "stl":
        shapes.save(shapes.box((2, 3), (0, 2), (-2, 2)), path)
    else:
        cq.Solid.makeBox(1000, 2000, 4000, (2000, 0, -2000)).exportStep(str(path))
    (compartment,) = compartments(tube, {"name": "well", "solid": str(path)})["compartments"]
    assert compartment["volume_m3"] == pytest.approx(np.pi / 2, rel=1e-3)
    assert compartment["centroid_m"] == pytest.approx((2.5, 4 / (3 * np.pi), 0), abs=1e-3)


def test_the_command_reports_overlaps_sounds_tanks_and_draws_the_plan(cli, tmp_path):
    shapes.save(shapes.box(), tmp_path / "box.stl")
    (tmp_path / "boat.toml").write_text(
        """
        hull = { file = "box.stl", units = "m", up = "z", bow = "x" }
        compartments = [{ name = "aft %%d", x_m = [0, 4] }, { name = "fwd", x_m = [3, 10] }]
        tanks = [{ name = "fuel", x_m = [2, 4], y_m = [-0.5, 0.5], z_m = [0, 1] }]
        """
    )
    words = "--heel", 20, "--fills", 50, "-o", tmp_path / "out", "--json"
    found = json.loads(cli("compartments", tmp_path / "boat.toml", *words)[1])
    assert [compartment["volume_m3"] for compartment in found["compartments"]] == pytest.approx(
        [18, 31.5]
    )
    assert [each["volume_m3"] for each in found["overlaps"]] == pytest.approx([4.5])
    assert any("overlap" in warning for warning in found["warnings"])
    table = found["tables"]["soundings_1"]["columns"]
    assert table["ullage_plumb_m"] + table["ullage_m"] == pytest.approx([0.470, 0.5], abs=5e-4)
    assert table["mass_kg"] == pytest.approx([840])
    plan = ezdxf.readfile(tmp_path / "out" / "compartments.dxf").modelspace()
    outlines = [line.get_points("xy") for line in plan.query('LWPOLYLINE[layer=="2_fwd"]')]
    assert [np.ptp(points, axis=0).tolist() for points in outlines] == [[7, 1.5], [7, 3]]
    assert (tmp_path / "out" / "compartments.pdf").read_bytes().startswith(b"%PDF")
    assert b"<svg" in (tmp_path / "out" / "compartments.svg").read_bytes()


def test_the_areas_study_of_a_box():
    result = run_study("areas", Boat({}, hull=shapes.hull(shapes.box())), draft=0.4)
    keys = "skin_area_m2", "wetted_area_m2", "windage_area_m2", "windage_height_m"
    assert [result[key] for key in keys] == pytest.approx([99, 40.4, 11, 0.55])
    assert result["surfaces"][0]["below"]["side_m2"] == pytest.approx(8)
