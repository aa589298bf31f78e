"""The loft through a table is fair, and a wrong offset is found where it was typed."""

import numpy as np
import pytest
from scipy.interpolate import BSpline

from garboard.geometry import find_defects
from garboard.geometry.load import load_hull
from garboard.geometry.offsets import loft
from garboard.geometry.offsets.curves import DEGREE, fair_curves
from garboard.geometry.offsets.rounding import faired, rounding_of
from tests.outside import shared_hull

EIGHTH_M = 0.0254 / 8


def curve(x, y):
    points, knots = fair_curves(np.array(x, float), np.array(y, float)).spline()
    return BSpline(knots, points, DEGREE)


def test_the_greatest_beam_may_lie_between_two_stations():
    x, fine = np.linspace(0, 9, 10), np.linspace(0, 9, 91)
    assert curve(x, x * (9 - x))(fine) == pytest.approx(fine * (9 - fine), abs=1e-9)


def test_a_keel_that_sweeps_up_from_its_lowest_point_has_no_hard_spot():
    def keel(x):
        return 0.05 * (1 - x / 7) ** 2 + 14 * np.maximum(x / 7 - 0.6, 0) ** 3

    x, fine = np.linspace(0, 7, 13), np.linspace(0, 5.5, 56)
    assert curve(x, keel(x))(fine) == pytest.approx(keel(fine), abs=7e-4)


@pytest.mark.parametrize("seed", range(20))
def test_any_rising_line_is_met_with_no_overshoot_and_no_step_in_curvature(seed):
    random = np.random.default_rng(seed)
    x = random.uniform(0.3, 2, 12).cumsum()
    y = (random.exponential(1, 12) ** 3 * (np.arange(12) % 4 > 0)).cumsum()
    points = fair_curves(x, y).points
    assert curve(x, y)(x) == pytest.approx(y)
    assert curve(x, y)(x[1:-1] - 1e-9, 2) == pytest.approx(curve(x, y)(x[1:-1], 2), abs=1e-3)
    spans = points[:-1].reshape(-1, DEGREE)
    assert (spans >= y[:-1, None] - 1e-9).all() and (spans <= y[1:, None] + 1e-9).all()


def test_flats_straight_runs_and_the_corner_between_them_are_kept():
    line, fine = curve(range(10), [0, 1, 2, 3, 3, 3, 3, 2.8, 2, 0]), np.linspace(0, 9, 181)
    assert line(fine[fine <= 6]) == pytest.approx(np.minimum(fine[fine <= 6], 3), abs=1e-9)
    assert line(fine).max() == pytest.approx(3, abs=1e-9)


def test_a_line_that_has_joined_another_leaves_no_sliver():
    x = np.arange(9.0)
    chine = np.c_[1 - (x / 8) ** 2, 0.2 + (x / 8) ** 3]
    knuckle = chine + np.maximum(4 - x, 0)[:, None] * 0.02
    patches = loft.loft_lines(x, ["chine", "knuckle"], np.stack([chine, knuckle], axis=1))
    assert patches[-1].net[..., 0].max() == 4


def test_rounded_offsets_move_towards_the_true_line_by_half_a_step_at_most():
    x = np.linspace(0, 5, 21)
    true = 0.8 * np.sin(0.5 + x / 2)
    typed = np.round(true / EIGHTH_M) * EIGHTH_M
    assert rounding_of(x, typed[None]) == pytest.approx(EIGHTH_M)
    assert rounding_of(x, true[None]) == rounding_of(x, true[None].round(1)) == 0
    (line,) = faired(x, typed[None], EIGHTH_M)
    assert np.abs(line - typed).max() <= EIGHTH_M / 2 + 1e-12
    assert np.std(line - true) < 0.8 * np.std(typed - true)


@pytest.mark.parametrize(("stations", "wrong_m"), [(6, 0), (21, 0), (21, -4 * EIGHTH_M)])
def test_a_fair_table_passes_and_a_wrong_offset_is_named(stations, wrong_m, tmp_path):
    x, z = np.linspace(0, 6, stations), np.linspace(0, 0.9, 4)
    y = 0.9 * np.sin(0.6 + x[:, None] / 6 * (np.pi - 0.6)) * np.tanh((3 - x[:, None] / 3) * z / 0.9)
    y = np.round(y / EIGHTH_M) * EIGHTH_M
    y[stations * 2 // 5, 2] += wrong_m
    rows = [["x (m)", *(f"WL {each:g}" for each in z)], *np.c_[x, y].round(6)]
    (tmp_path / "a.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    found = find_defects(load_hull(tmp_path / "a.csv", bow="+x"))
    assert [(each.kind, each.found_on) for each in found] == [("hollow", "offsets")] * bool(wrong_m)
    for each in found:
        assert each.at_m == pytest.approx((2.4, y[8, 2], 0.6), abs=1e-3)
        assert each.size_mm == pytest.approx(12.7, abs=2.5)


@pytest.mark.parametrize(
    ("typed", "mistyped", "station_ft"),
    [("", "", None), ("1-7-7,1-9-0", "1-7-7,1-9-4", 4), ("1-3-7,1-0-7", "1-4-7,1-0-7", 9)],
)
def test_a_table_from_a_book(typed, mistyped, station_ft, tmp_path):
    text = shared_hull("cartopper.csv").read_text()
    (tmp_path / "a.csv").write_text(text.replace(typed, mistyped))
    found = find_defects(load_hull(tmp_path / "a.csv"))
    assert bool(found) == bool(station_ft)
    for each in found:
        # Beside the bow's hard bend, only the zigzag can be told, and not which offset made it.
        within_ft = 1.01 if each.kind == "inflection" else 0.01
        assert each.at_m[0] / 0.3048 == pytest.approx(station_ft, abs=within_ft)
