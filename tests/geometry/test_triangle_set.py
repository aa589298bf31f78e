"""What a set carries over must be what it would find afresh."""

import numpy as np
import pytest
import trimesh

from garboard.geometry.repair.lids import close_sheet
from garboard.geometry.repair.log import Face, RepairLog
from garboard.geometry.repair.sheets import separate
from garboard.geometry.repair.splitting import split_where_zero
from garboard.geometry.repair.triangle_set import CROWDED, OPEN, TriangleSet


def ball():
    mesh = trimesh.creation.icosphere(3)
    return TriangleSet.of(np.array(mesh.vertices), mesh.faces)


def test_each_half_edge_knows_its_mate():
    facets = TriangleSet.of(np.eye(6, 3), [[0, 1, 2], [1, 0, 3], [0, 1, 4], [2, 1, 5]])
    assert facets.mates.tolist() == [
        *(CROWDED, 9, OPEN),
        *(CROWDED, OPEN, OPEN),
        *(CROWDED, OPEN, OPEN),
        *(1, OPEN, OPEN),
    ]


@pytest.mark.parametrize("seed", range(5))
def test_joins_and_measures_survive_taking_and_dividing(seed):
    random, facets = np.random.default_rng(seed), ball()
    for _ in range(3):
        assert len(facets.mates) == 3 * len(facets.normals)  # both are now known
        facets = split_where_zero(facets, facets.vertices @ random.normal(size=3) - 0.1)
        facets = facets.take(random.random(len(facets)) < 0.9)
        assert "mates" in vars(facets)
        afresh = TriangleSet.of(facets.vertices, facets.triangles)
        assert (facets.mates == afresh.mates).all()
        assert facets.area_vectors == pytest.approx(afresh.area_vectors)


@pytest.mark.parametrize("seed", range(5))
def test_a_ring_that_is_pinched_to_an_edge_is_not_twisted_in_any_order(seed):
    ring = trimesh.creation.annulus(1, 2, 1, sections=12)
    outer, inner = (
        np.flatnonzero(np.hypot(*(ring.vertices[:, :2] - [x, 0]).T) < 1e-9) for x in (2, 1)
    )
    into = np.arange(len(ring.vertices))
    into[inner[ring.vertices[inner, 2].argsort()]] = outer[ring.vertices[outer, 2].argsort()]
    faces = np.random.default_rng(seed).permutation(ring.faces)
    pinched = TriangleSet.of(np.array(ring.vertices), faces).merged(into)
    assert len(pinched.crowded_edges) == 4
    assert abs(separate(pinched).volumes.sum()) == pytest.approx(pinched.volume, rel=0.01)


def test_a_slit_that_turns_a_corner_is_laced_and_not_spanned():
    whole = split_where_zero(ball(), ball().vertices[:, 2])
    numbers = np.arange(len(whole.vertices))
    x, _, z = whole.vertices.T
    parted = np.flatnonzero((np.abs(z) < 1e-9) & (x > 0))  # half of the equator
    numbers[parted] = len(numbers) + np.arange(len(parted))
    triangles = np.where(whole.centres[:, 2:] > 0, numbers[whole.triangles], whole.triangles)
    vertices = np.vstack([whole.vertices, whole.vertices[parted] + [0, 0, 1e-4]])
    slit = TriangleSet.of(vertices, triangles)
    closed = close_sheet(slit, 0.0, 1e-3, log := RepairLog([Face("ball")]))
    assert closed.is_closed and len(log.faces) == 1
    assert closed.areas.sum() == pytest.approx(whole.areas.sum(), rel=1e-3)
