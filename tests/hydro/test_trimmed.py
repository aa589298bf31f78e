"""The booklet's trimmed tables, against a box's closed forms and against free equilibrium."""

import math

import numpy as np
import pytest

import garboard
from garboard.hydro.trimmed import trimmed_hydrostatics, trimmed_kn_m, trims_spanning
from tests.product.boats import STORED


def test_a_trimmed_box(tmp_path):
    import trimesh

    trimesh.creation.box(bounds=[[0, -1, 0], [6, 1, 1.2]]).export(tmp_path / "box.stl")
    hull = garboard.load_hull(tmp_path / "box.stl", units="m", up="+z", bow="+x")
    slope = math.tan(math.radians(2))
    row = trimmed_hydrostatics(hull, 4800, 2, (0, 6), 1000)
    assert row[1:3] == pytest.approx((0.4 + 3 * slope, 0.4 - 3 * slope))
    assert row.lcb_m == pytest.approx(3 - 7.5 * slope)
    assert row.kb_m == pytest.approx(0.2 + 3.75 * slope**2)
    assert row.kmt_m == pytest.approx(row.kb_m + 4 / 12 / 0.4)


def test_the_tables_give_back_a_condition_that_trims():
    boat = garboard.load_boat(STORED / "format1.toml")
    hull, density, load = boat.hull, boat.spec.water_density_kg_m3, boat.condition()
    cog, heels = (load.cog_m[0] - 0.4, 0, load.cog_m[2]), [10, 30, 50]
    state = garboard.hydro.equilibrium(hull, load.mass_kg, cog, density_kg_m3=density)
    assert abs(state.trim_deg) > 1
    row = trimmed_hydrostatics(hull, load.mass_kg, state.trim_deg, (0, 7), density)
    kg = cog[2] - hull.baseline_z_m
    assert row.kmt_m - kg == pytest.approx(state.gmt_m, rel=3e-3)
    kn = trimmed_kn_m(hull, row, state.trim_deg, kg + 0.1, heels, density)  # a KG that is out
    true = garboard.hydro.gz_curve(hull, load.mass_kg, cog, heels, density_kg_m3=density)
    assert kn - kg * np.sin(np.radians(heels)) == pytest.approx(true.gz_m, abs=1e-3)


@pytest.mark.parametrize("trims", [[0], [2.2, 2.8], [-0.8, 0.4], [-3, 9], [0.5], [-60, 70]])
def test_the_trims_reach_beyond_the_conditions(trims):
    found = trims_spanning(trims)
    assert 0 in found and len(found) <= 7 and found[0] < min(trims) and max(trims) < found[-1]
