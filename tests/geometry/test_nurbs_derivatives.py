import numpy as np
import pytest
from scipy.interpolate import NdBSpline

from garboard.geometry.fairness.evaluate import evaluate


@pytest.mark.parametrize("degrees", [(1, 1), (1, 3), (2, 5), (3, 3), (9, 2)])
def test_points_and_derivatives_equal_scipys(degrees):
    random = np.random.default_rng(sum(degrees))
    knots = tuple(np.r_[[0] * (k + 1), 0.2, [0.5] * k, 0.9, [2] * (k + 1)] for k in degrees)
    counts = [len(each) - k - 1 for each, k in zip(knots, degrees, strict=True)]
    poles = random.uniform(0.5, 2, (*counts, 4))
    uv = np.vstack([random.uniform(-0.001, 2.001, (200, 2)), [(0, 0), (2, 2), (0.5, 0.2)]])
    spline = NdBSpline(knots, poles, degrees)
    weights = spline(uv)[:, 3:]
    points = spline(uv)[:, :3] / weights
    rates = (spline(uv, nu=nu) for nu in [(1, 0), (0, 1), (2, 0), (1, 1), (0, 2)])
    expected = np.array([points, *((d[:, :3] - d[:, 3:] * points) / weights for d in rates)])
    for order, count in enumerate((1, 3, 6)):
        assert evaluate(knots, poles, uv, order) == pytest.approx(expected[:count], abs=1e-8)
