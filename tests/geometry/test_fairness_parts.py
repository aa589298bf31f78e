"""Fairness by part: both sides, foils, lines; and the figures of checks that pass."""

import json
import os
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest

from garboard.boat.boat import Boat
from garboard.boat.registry import run_study
from garboard.errors import KernelError
from garboard.geometry import find_defects
from garboard.geometry.fairness import survey as surveying
from garboard.geometry.fairness.findings import Defect
from garboard.geometry.fairness.survey import survey_hull
from garboard.geometry.surface_names import surface_names
from garboard.studies.fairness.findings import findings
from tests.geometry import dents
from tests.geometry.dents import Dent
from tests.geometry.test_fairness import AFT, OFF_WIGLEY, ON_WIGLEY, as_hull, hull, wall

MIRROR = np.array([1, -1, 1])


def checks(shape):
    result = run_study("fairness", Boat({}, hull=shape))
    return result, {check.name: check for check in result.checks}


def test_a_mirrored_dent_is_listed_once_and_one_beside_it_is_not_lost():
    both = [Dent(ON_WIGLEY * side, OFF_WIGLEY * side, -0.008) for side in (1, MIRROR)]
    beside = Dent((np.add(ON_WIGLEY, (0.5, -0.014, 0))) * MIRROR, OFF_WIGLEY * MIRROR, -0.003, 0.3)
    worse, lesser = find_defects(dents.pressed(hull("wigley"), [*both, beside]))
    assert (worse.mirrored, worse.surface, lesser.mirrored) == (True, "shell", False)
    assert worse.at_m == pytest.approx(ON_WIGLEY, abs=0.05)
    assert lesser.at_m == pytest.approx(beside.at, abs=0.05)


def test_a_check_that_passes_has_its_figure_and_its_limit():
    result, found = checks(dents.dented(hull("wigley"), ON_WIGLEY, OFF_WIGLEY, -0.001))
    bumps = found["Bumps and hollows"]
    assert (bumps.actual, bumps.required) == pytest.approx((1, 1.5), rel=0.1)
    assert all(c.status == "pass" and 0 <= c.actual < c.required for c in result.checks)
    assert any("fairness.batten_mm" in each for each in result.assumptions)


@pytest.mark.parametrize(
    ("fore", "name", "size_mm"),
    [
        ([(4.5004, 0), (9, 0)], "Gaps between faces", 0.4),
        ([(4.5, 0), (9, -4.5 * np.tan(0.01))], "Tangent breaks", 0.01 * 150),
    ],
)
def test_a_seam_within_its_limit_is_measured(fore, name, size_mm):
    found = checks(as_hull([wall(*plan).translate((0, 5, 0)) for plan in (AFT, fore)]))[1][name]
    assert (found.status, found.actual) == ("pass", pytest.approx(size_mm, rel=0.03))


def test_a_wave_in_the_sheer_alone_fails_the_lines():
    """The topsides are upright there, so raising their edge leaves the surface as it was."""
    at = np.array([4.5, 1.5, 1.2])
    result, found = checks(dents.dented(hull("wigley"), at, (0, 0, 1), 0.004, 0.6))
    (defect,) = result["defects"]
    assert (defect["kind"], defect["found_on"]) == ("bump", "sheer")
    assert defect["at_m"] == pytest.approx(at, abs=0.05)
    assert found["Sheer, chine and keel lines"].actual == pytest.approx(4, rel=0.1)
    assert found["Bumps and hollows"].status == "pass"


def test_a_rudder_is_judged_by_its_own_chord():
    fair = survey_hull(hull("sailing"))
    rudder = min(fair.surfaces, key=lambda each: each.limits.batten_mm)
    patch = max(rudder.patches, key=lambda each: np.ptp(each.grid_points[..., 0]))
    points, normals = patch.grid_points.reshape(-1, 3), patch.normals(patch.grid).reshape(-1, 3)
    spot = np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()
    height = 2.5 * rudder.limits.batten_mm / 1000
    assert height < fair.limits.batten_mm / 1000
    across = rudder.limits.size_m / 20
    result, found = checks(
        dents.dented(hull("sailing"), points[spot], normals[spot], height, across)
    )
    assert {defect["surface"] for defect in result["defects"]} == {"rudder"}
    assert found["Foils"].actual == pytest.approx(1000 * height, rel=0.2)
    assert (found["Foils"].status, found["Bumps and hollows"].status) == ("fail", "pass")


def test_numbered_faces_go_by_their_roles():
    assert set(surface_names(hull("planing"))) == {"shell", "deck", "transom"}


def crash(*_):
    os.abort()


def test_a_crash_in_opencascade_is_a_message(monkeypatch):
    monkeypatch.setattr(surveying, "read_patches", crash)
    with pytest.raises(KernelError, match="hull: OpenCascade crashed"):
        find_defects(hull("wigley"))


def test_a_check_names_the_place_that_its_figure_comes_from():
    """The worst in a line may be listed only as the dent in the skin that it is part of."""
    fair = survey_hull(hull("wigley"))
    worst, lesser = (
        Defect("hollow", (x, 0, 0), size, 1.5, 0.3, "keel line") for x, size in ((2, 4), (6, 2))
    )
    survey = replace(fair, defects=[lesser], measured={"lines": [worst, lesser]})
    check = findings(hull("wigley"), survey).checks[-1]
    assert (check.actual, "of 4 mm" in check.advice, "2 found" in check.note) == (4, True, True)


def test_defects_in_a_table_of_offsets_are_said_to_be_in_the_loft(cli_json, tmp_path):
    table = tmp_path / "punt.json"
    breadths = (
        [0.6] * 8 + [0.59] * 2 + [0.6] * 11
    )  # two that are wrong, so that neither stands alone
    offsets = {"stations": [0.15 * k for k in range(21)], "waterlines": [0, 0.5], "units": "m"}
    table.write_text(json.dumps(offsets | {"half_breadths": [[b - 0.1, b] for b in breadths]}))
    found = cli_json("fairness", table)
    assert found["defects"]
    assert any("Garboard lofted" in each for each in found["warnings"])


def test_a_wave_in_one_sheer_is_reported_on_its_own_side():
    at = np.array([4.5, -1.5, 1.2])
    (found,) = find_defects(dents.dented(hull("wigley"), at, (0, 0, 1), 0.004, 0.6))
    assert (found.at_m, found.mirrored) == (pytest.approx(at, abs=0.05), False)


def test_a_wave_in_the_stem_is_found_and_a_forefoot_is_not():
    fair = survey_hull(hull("planing"))
    assert "stem" in fair.lines and fair.defects == []
    stem = next(line.points_m for line in hull("planing").parts.lines if line.kind == "stem")
    at = stem[np.abs(stem[:, 2] - np.interp(0.75, (0, 1), stem[[0, -1], 2])).argmin()] * (1, 0, 1)
    ahead = (stem[-1] - at) / np.linalg.norm(stem[-1] - at)
    outward = np.cross((0, 1, 0), ahead)
    (found,) = survey_hull(dents.dented(hull("planing"), at, outward, 0.004, 0.3)).unfair_lines
    assert (found.defect.kind, found.defect.found_on) == ("bump", "stem")
    assert found.defect.at_m == pytest.approx(at, abs=0.05)
    assert found.defect.size_mm == pytest.approx(4, rel=0.2)


@pytest.mark.parametrize("x_m", [3.6, 3.8, 3.95])
def test_a_dent_among_larger_ripples_is_found_at_its_place(x_m):
    """No batten along the hull can tell it from them, and the sections are too round to show it."""
    x, angles = np.linspace(0, 9, 121), np.linspace(-1, 1, 9)
    radii = 0.7 + 0.006 * np.sin(2 * np.pi * x / 0.7) * np.exp(-(((x - 3.8) / 1.2) ** 4))
    rows = [
        [cq.Vector(at, 5 + r * np.cos(a), r * np.sin(a)) for at, r in zip(x, radii, strict=True)]
        for a in angles
    ]
    rippled = as_hull([cq.Face.makeSplineApprox(rows, 1e-5, minDeg=3)])
    at = np.array([x_m, 5 + np.interp(x_m, x, radii), 0])
    found = find_defects(dents.dented(rippled, at, (0, 1, 0), -0.003, 0.3))
    (dent,) = (each for each in found if each.length_m < 0.4 and each.kind == "hollow")
    assert dent.at_m == pytest.approx(at, abs=0.03)
    assert dent.size_mm == pytest.approx(3, rel=0.2)
