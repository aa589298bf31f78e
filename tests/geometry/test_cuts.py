import numpy as np
import pytest
import trimesh

from garboard.geometry.mesh import Mesh
from garboard.geometry.slices import slice_mesh
from tests import shapes


def test_box_and_twin_against_closed_form():
    box = shapes.box().tree.cut((0, 0, 1), 0.4)
    assert (box.volume, box.wetted_area, box.area) == pytest.approx((12, 40.4, 30))
    assert box.centroid == pytest.approx([5, 0, 0.2])
    assert box.inertia_t / box.volume == pytest.approx(1.875)
    twin = shapes.twin().tree.cut((0, 0, 1), 0.4)
    assert twin.inertia_t / twin.volume == pytest.approx(10.208, abs=5e-4)
    assert len(slice_mesh(shapes.twin(), (1, 0, 0), 5)) == 2


@pytest.mark.parametrize("seed", range(5))
def test_any_plane_agrees_with_a_boolean_cut(seed):
    random = np.random.default_rng(seed)
    ball = trimesh.creation.icosphere(3)
    radii = random.uniform(0.9, 1.1, (len(ball.vertices), 1))
    mesh = Mesh(ball.vertices * radii * (5, 2, 1) + (40, -3, 7), ball.faces)
    normal = random.normal(size=3)
    normal /= np.linalg.norm(normal)
    offset = normal @ mesh.centroid + random.uniform(-0.5, 0.5)
    below = Mesh.from_manifold(mesh.to_manifold().trim_by_plane(-normal, -offset))
    cut = mesh.tree.cut(normal, offset)
    assert cut.volume == pytest.approx(below.volume, rel=1e-9)
    assert cut.centroid == pytest.approx(below.centroid, abs=1e-8)
    assert cut.area + cut.wetted_area == pytest.approx(below.areas.sum(), rel=1e-9)
    loops = slice_mesh(mesh, normal, offset)
    area = sum(np.cross(loop[:-1], loop[1:]).sum(axis=0) @ normal / 2 for loop in loops)
    assert area == pytest.approx(cut.area)
