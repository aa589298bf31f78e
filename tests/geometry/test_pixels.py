import numpy as np
import pytest

from garboard.geometry.pixels import Pixels


def centres(pixels):
    left, right, bottom, top = pixels.extent
    rows, columns = pixels.triangle.shape
    x = left + (np.arange(columns) + 0.5) * (right - left) / columns
    return np.meshgrid(x, bottom + (np.arange(rows) + 0.5) * (top - bottom) / rows)


@pytest.mark.parametrize("seed", range(5))
def test_a_triangle_covers_its_area_and_blends_a_plane(seed):
    corners = np.random.default_rng(seed).uniform(-1, 1, (3, 3))
    pixels = Pixels.of(corners, [[0, 1, 2]], 0.002)
    sides = corners[:, :2] - np.roll(corners[:, :2], 1, axis=0)
    area, girth = abs(np.linalg.det(sides[:2])) / 2, np.linalg.norm(sides, axis=1).sum()
    covered = pixels.triangle == 0
    assert area <= covered.sum() * 0.002**2 <= area + 0.3 * 0.002 * girth
    x, y = centres(pixels)
    blended = pixels.blended(corners[:, :2] @ (2.0, -3.0))
    assert np.isnan(blended[~covered]).all()
    assert np.median(np.abs(blended - (2 * x - 3 * y))[covered]) < 1e-9


@pytest.mark.parametrize("order", [[0, 1], [1, 0]])
def test_of_two_crossing_triangles_each_pixel_shows_the_nearer(order):
    flat = np.array([(-1.0, 0), (1, 0), (0, 1)])
    points = np.vstack([np.c_[flat, flat[:, 0]], np.c_[flat, -flat[:, 0]]])
    pixels = Pixels.of(points, np.array([[0, 1, 2], [5, 4, 3]])[order], 0.01)
    x, _ = centres(pixels)
    seen = (pixels.triangle >= 0) & (np.abs(x) > 0.02)
    assert seen.sum() > 9000
    assert (np.array(order)[pixels.triangle[seen]] == (x[seen] < 0)).all()


def test_what_is_edge_on_or_beyond_the_bounds_or_not_a_number_paints_nothing():
    points = np.array([(0, 0, 0), (1, 1, 0), (0.5, 0.5, 1), (5, 5, 0), (6, 5, 0), (5, 1e300, 0)])
    points = np.vstack([points, (np.nan, 0, 0)])
    bounds = np.array([(0.0, 0, 0), (1, 1, 1)])
    pixels = Pixels.of(points, [[0, 1, 2], [3, 4, 5], [0, 1, 6]], 0.1, bounds)
    assert (pixels.triangle == -1).all()
