"""Parts fit their sheets, do not touch, and add up to their plates."""

from itertools import combinations

import numpy as np
import pytest
import shapely

from garboard.geometry.plates.sheets import lay_out, split_plate

SHEET = (2.44, 1.22)


@pytest.mark.parametrize("seed", range(6))
def test_curved_strakes_are_split_and_laid_out(seed):
    random, parts = np.random.default_rng(seed), []
    scarf = 0.08 * (seed % 2)
    for name in "abc":
        x = np.linspace(0, random.uniform(1, 8), 30)
        bend = random.uniform(0, 0.8) * np.sin(np.pi * x / x[-1])
        plate = shapely.LineString(np.c_[x, bend]).buffer(random.uniform(0.05, 1), cap_style="flat")
        own = split_plate(name, plate, SHEET, scarf)
        outlines = [part.outline for part in own]
        assert (shapely.union_all(outlines, grid_size=1e-9) ^ plate).area < 1e-6
        lapped = sum(shapely.area(outlines)) - plate.area
        assert lapped > 0.005 if scarf and len(own) > 1 else abs(lapped) < 1e-9
        parts += own
    placed = lay_out(parts, SHEET, 0.01)
    shapes = [(each.sheet, each.on_sheet(each.part.outline)) for each in placed]
    assert sorted(each.part.name for each in placed) == sorted(part.name for part in parts)
    assert all(shapely.box(0, 0, *SHEET).buffer(1e-7).contains(shape) for _, shape in shapes)
    assert all(a.distance(b) > 0.01 - 1e-9 for (m, a), (n, b) in combinations(shapes, 2) if m == n)


def test_two_triangles_share_a_sheet_and_whole_sheets_waste_nothing():
    halves = [
        split_plate(name, shapely.Polygon([(0, 0), (2.3, 0), (0, 1.1)]), SHEET, 0)[0]
        for name in "ab"
    ]
    assert [each.sheet for each in lay_out(halves, SHEET, 0.01)] == [1, 1]
    parts = split_plate("deck", shapely.box(0, 0, 4.88, 2.44), SHEET, 0)
    assert [each.sheet for each in lay_out(parts, SHEET, 0.01)] == [1, 2, 3, 4]
