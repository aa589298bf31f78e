from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import trimesh

from garboard.boat.boat import Boat
from garboard.errors import GarboardError
from garboard.geometry.compartments.compartment import cut_compartment, find_overlaps
from garboard.geometry.compartments.soundings import sounding_table
from garboard.geometry.compartments.spec import CompartmentSpec
from garboard.geometry.hull import ImportRecord
from garboard.geometry.mesh import Mesh
from tests import shapes

BOX = shapes.hull(shapes.box())


def compartment(hull=BOX, **keys):
    return cut_compartment(hull, CompartmentSpec(**{"name": "room", "permeability": 1.0, **keys}))


def compartments(*tables):
    return Boat({"compartments": list(tables)}, hull=BOX).compartments


def test_five_bulkheads_some_through_vertices_give_closed_rooms_that_add_up():
    ball = trimesh.creation.uv_sphere(count=(24, 24))
    hull = shapes.hull(Mesh(ball.vertices[:, [2, 0, 1]] * (5, 1.5, 1), ball.faces))
    rings = np.unique(hull.mesh.vertices[:, 0]).tolist()
    bulkheads = sorted([rings[len(rings) // 3], rings[len(rings) // 2], rings[-4], -3.3, 1.234])
    cut = [compartment(hull, x_m=span) for span in pairwise([-9.0, *bulkheads, 9.0])]
    for each in cut:
        assert trimesh.Trimesh(each.mesh.vertices, each.mesh.triangles, process=False).is_volume
    assert sum(each.mesh.volume for each in cut) == pytest.approx(hull.volume_m3, rel=1e-9)
    assert find_overlaps(cut) == []


def test_a_raked_bulkhead_cuts_a_wedge():
    wedge = compartment(planes=[{"through_m": (1.5, 0, 0), "keep": (-1, 0, -1)}]).mesh
    assert wedge.volume == pytest.approx(1.5 * 1.5 / 2 * 3)
    assert wedge.centroid == pytest.approx((0.5, 0, 0.5))


def test_additions_and_subtractions_by_region_and_by_name():
    found = compartments(
        {
            "name": "saloon",
            "x_m": [2, 5],
            "add": [{"x_m": [4, 6], "z_m": [0, 0.5]}],
            "subtract": ["tank"],
        },
        {"name": "tank", "x_m": [1, 3], "y_m": [0, 1], "z_m": [0, 1]},
    )
    assert found["saloon"].mesh.volume == pytest.approx(13.5 + 1.5 - 1)
    assert find_overlaps(list(found.values())) == []


def test_an_overlap_has_its_volume_and_place():
    (overlap,) = find_overlaps(
        [compartment(x_m=(0, 4)), compartment(x_m=(3, 6), y_m=(0, 9)), compartment(x_m=(6, 7))]
    )
    assert overlap.volume_m3 == pytest.approx(2.25)
    assert overlap.centroid_m == pytest.approx((3.5, 0.75, 0.75))


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ([{"name": "a", "x_m": [10, 12]}], "outside the hull"),
        ([{"name": "a", "x_m": [-5, -2]}], "outside the hull"),
        ([{"name": "a", "subtract": [{}]}], "nothing is left"),
        ([{"name": "a"}, {"name": "a"}], "two compartments"),
        ([{"name": "a", "add": ["tnak"]}, {"name": "tank"}], 'Did you mean "tank"'),
        ([{"name": "a", "add": ["b"]}, {"name": "b", "subtract": ["a"]}], "itself"),
        ([{"name": "a", "planes": [{"through_m": [0, 0, 0], "keep": [0, 0, 0]}]}], "direction"),
        ([{"name": "a", "add": [{"xm": [0, 1]}]}], 'Did you mean "x_m"'),
        ([{"name": "a", "solid": "lost.stl"}], "lost.stl"),
        ([{"name": f"r{i}", "add": [f"r{i - 1}"] * (2 * (i > 0))} for i in range(40)], "limit"),
    ],
)
def test_a_bad_room_gets_one_message(tables, words):
    with pytest.raises(GarboardError, match=words):
        compartments(*tables)


def test_ullage_of_a_heeled_tank_plumb_and_along_the_boat():
    tank = compartment(x_m=(2, 4), y_m=(-0.5, 0.5), z_m=(0, 1))
    heel = np.radians(20)
    (half,) = sounding_table(tank, (0, np.sin(heel), np.cos(heel)), fills_pct=[50])
    assert half.ullage_plumb_m == pytest.approx(0.470, abs=5e-4)
    assert half.ullage_m == pytest.approx(0.5)
    assert half.tcg_m == pytest.approx(-np.tan(heel) / 6)
    assert half.free_surface_m4 == pytest.approx(2 / np.cos(heel) ** 3 / 12)


def test_soundings_of_a_v_bottom_follow_the_closed_form():
    tank = compartment(
        shapes.hull(shapes.chine_prism()), x_m=(1, 3), z_m=(-1, 0.4), permeability=0.9
    )
    empty, *rows, full = sounding_table(tank)
    assert len(rows) > 5
    for row in rows:
        breadth = 2 * row.sounding_m / np.tan(np.radians(20))
        assert row.volume_m3 == pytest.approx(0.9 * breadth * row.sounding_m)
        assert (row.lcg_m, row.vcg_m) == pytest.approx((2, 2 / 3 * row.sounding_m))
        assert row.free_surface_m4 == pytest.approx(0.9 * 2 * breadth**3 / 12)
        assert row.ullage_m == pytest.approx(0.4 - row.sounding_m)
    assert (empty.volume_m3, empty.sounding_m) == (0, 0)
    assert (full.fill_pct, full.free_surface_m4) == pytest.approx((100, 0))


def test_a_pipe_off_the_deepest_part_reads_from_its_own_foot():
    tank = compartment(shapes.hull(shapes.chine_prism()), x_m=(1, 3), z_m=(-1, 0.4))
    (full,) = sounding_table(tank, fills_pct=[100], top_m=(2, 0.5, 0.9))
    assert full.sounding_m == pytest.approx(0.4 - 0.5 * np.tan(np.radians(20)))
    assert full.ullage_m == pytest.approx(0.5)
    with pytest.raises(GarboardError, match="sounding_top_m"):
        sounding_table(tank, top_m=(7, 0, 1))


@pytest.mark.parametrize(("name", "per_metre"), [("tank.glb", 1), ("tank.stl", 1000)])
def test_a_solid_is_in_the_unit_that_it_states_or_else_the_hulls(tmp_path, name, per_metre):
    tank = shapes.box(x=(2, 4), y=(-0.5, 0.5), z=(0.2, 0.8))
    trimesh.Trimesh(per_metre * tank.vertices, tank.triangles).export(tmp_path / name)
    drawn_in_mm = replace(BOX, record=ImportRecord(units="mm"))
    found = compartment(drawn_in_mm, solid=str(tmp_path / name))
    assert found.mesh.volume == pytest.approx(1.2, rel=1e-5)
