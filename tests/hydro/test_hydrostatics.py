"""Upright hydrostatics against closed forms, by the mesh and by the stations."""

import numpy as np
import pytest

import garboard
from garboard import hydro
from garboard.errors import InputError
from garboard.geometry import kernel, splines
from tests import shapes

L, B, T = 10.0, 1.0, 0.625


@pytest.fixture(scope="module")
def wigley():
    """y = B/2 (1 - (2x/L)²)(1 - (z/T)²) is one biquadratic patch. Wall sides stand on it."""
    along, breadth = [-L / 2, 0, L / 2], [0, B, 0]

    def patch(heights, widths):
        net = [
            [(x, b * w, z) for z, w in zip(heights, widths, strict=True)]
            for x, b in zip(along, breadth, strict=True)
        ]
        return splines.face(splines.surface(np.array(net), splines.bezier_knots(3)))

    faces = [patch([0, T / 2, T], [0, 1, 1]), patch([T, T + 0.3], [1, 1])]
    return garboard.load_hull(kernel.gather(faces), units="m", up="z")


def test_a_nurbs_wigley_hull_by_both_paths(wigley):
    fast, exact = hydro.hydrostatics(wigley, T), wigley.stations.hydrostatics(T)
    for found, kb_m in ((fast, fast.kb_m), (exact, exact.vcb_m)):
        assert found.volume_m3 == pytest.approx(4 / 9 * L * B * T, rel=1e-4)
        assert kb_m == pytest.approx(5 / 8 * T, rel=1e-4)
        assert found.waterplane_area_m2 == pytest.approx(2 / 3 * L * B, rel=1e-4)
        assert found.bmt_m == pytest.approx(3 / 35 * B**2 / T, rel=3e-4)
    assert fast.bml_m == pytest.approx(3 / 40 * L**2 / T, rel=3e-4)
    assert (fast.cb, fast.cp, fast.cm, fast.cwp) == pytest.approx([4 / 9, *[2 / 3] * 3], rel=1e-3)


def test_the_sectional_areas_of_a_wigley_hull(wigley):
    x_m = wigley.stations.x_m
    expected = 2 / 3 * B * T * (1 - (2 * x_m / L) ** 2)
    assert wigley.stations.areas_m2(T) == pytest.approx(expected, abs=5e-5)


def test_the_whole_table_of_a_box(tmp_path, cli_json):
    path = shapes.save(shapes.box(), tmp_path / "box.stl")
    found = cli_json("hydrostatics", path, "--draft", 0.4, "--drafts", "0.2:1:0.2")
    expected = {
        "volume_m3": 12, "stations_volume_m3": 12, "displacement_kg": 12300, "lwl_m": 10,
        "bwl_m": 3, "wetted_area_m2": 40.4, "waterplane_area_m2": 30, "lcb_m": 5, "lcf_m": 5,
        "kb_m": 0.2, "bmt_m": 1.875, "bml_m": 250 / 12, "kmt_m": 2.075, "cb": 1, "cp": 1,
        "tpc_t_per_cm": 0.3075, "mtc_tm_per_cm": 0.25625,
    }  # fmt: skip
    assert {key: found[key] for key in expected} == pytest.approx(expected)
    assert found["tables"]["table"]["columns"]["volume_m3"] == pytest.approx([6, 12, 18, 24, 30])


@pytest.mark.parametrize("draft_m", [0, -1, 1.6, float("nan")])
def test_a_draught_outside_the_hull_is_refused(draft_m):
    with pytest.raises(InputError, match=r"between 0 and 1\.5 m"):
        hydro.hydrostatics(shapes.hull(shapes.box()), draft_m)
