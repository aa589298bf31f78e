import numpy as np
import pytest
import shapely
import trimesh

from garboard.geometry.areas import side_profile, surface_areas
from garboard.geometry.mesh import Mesh
from tests import shapes

UP = (0, 0, 1)


def test_a_wind_profile_drawn_above_water_leaves_the_underwater_centroid_to_the_hull():
    box = shapes.box((0, 20), (-2.5, 2.5), (0, 2))
    above, below = side_profile(box, UP, 1.6, [[(0, 1.6), (20, 1.6), (20, 5), (0, 5)]])
    assert below.area_m2 == pytest.approx(32)
    assert below.centroid_xz_m == pytest.approx((10, 0.8))
    assert below.height_m == pytest.approx(-0.8)
    assert above.area_m2 == pytest.approx(68)
    assert above.centroid_xz_m == pytest.approx((10, 3.3))


def test_the_second_hull_of_a_twin_hides_behind_the_first():
    above, below = side_profile(shapes.twin(), UP, 0.4)
    assert (above.area_m2, below.area_m2) == pytest.approx((11, 4))


def test_wind_blows_through_a_hole():
    ring = trimesh.creation.annulus(1, 2, 1, sections=720)
    ring.apply_transform(trimesh.transformations.rotation_matrix(np.pi / 2, (1, 0, 0)))
    above, _ = side_profile(Mesh(ring.vertices, ring.faces), UP, 0)
    assert above.area_m2 == pytest.approx(1.5 * np.pi, rel=1e-4)
    assert above.height_m == pytest.approx(28 / (9 * np.pi), rel=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_a_trimmed_waterline_parts_the_silhouette_as_shapely_does(seed):
    random = np.random.default_rng(seed)
    body = trimesh.convex.convex_hull(random.normal(size=(40, 3)) * (4, 1, 1))
    cabin = random.normal(size=(3, 2)) * 3
    trim, level = random.uniform(-0.3, 0.3, 2)
    up, along = np.array([np.sin(trim), np.cos(trim)]), np.array([np.cos(trim), -np.sin(trim)])
    water = shapely.Polygon(
        [(level - depth) * up + s * along for s, depth in [(-99, 0), (99, 0), (99, 99), (-99, 99)]]
    )
    whole = shapely.MultiPoint(body.vertices[:, ::2]).convex_hull | shapely.Polygon(cabin)
    found = side_profile(Mesh(body.vertices, body.faces), (up[0], 0, up[1]), level, [cabin])
    for patch, expected in zip(found, (whole - water, whole & water), strict=True):
        assert patch.area_m2 == pytest.approx(expected.area, rel=1e-6)
        assert patch.centroid_xz_m == pytest.approx(expected.centroid.coords[0], abs=1e-6)


def test_the_areas_of_a_box_above_and_below_water():
    ((above, below),) = surface_areas(shapes.hull(shapes.box()), UP, 0.4)
    assert vars(below) == pytest.approx(
        {"true_m2": 40.4, "side_m2": 8, "front_m2": 2.4, "plan_m2": 30}
    )
    assert vars(above) == pytest.approx(
        {"true_m2": 58.6, "side_m2": 22, "front_m2": 6.6, "plan_m2": 30}
    )
