"""What --fix does to seams, and what --against measures."""

from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from garboard.geometry import kernel
from garboard.geometry.fairness.distance import Skin, best_fit, distances
from garboard.geometry.fairness.findings import Limits
from garboard.geometry.fairness.mending.smoothing import smooth_hull
from garboard.geometry.fairness.spec import FairnessSpec
from garboard.geometry.fairness.survey import survey_hull
from garboard.geometry.mesh import Mesh
from tests import shapes
from tests.geometry import dents
from tests.geometry.test_fairness import (
    AFT,
    ON_WIGLEY,
    as_hull,
    bezier,
    dented_wigley,
    hull,
    wall,
)

LIMITS = Limits.of(FairnessSpec(), 9.0)


def boxed(faces):
    """Loose faces, with a closed mesh of their size to give them a displacement."""
    loose = as_hull(faces)
    box = shapes.hull(shapes.box())
    unit = (box.mesh.vertices - box.mesh.bounds[0]) / np.ptp(box.mesh.bounds, axis=0)
    mesh = Mesh(unit * (9, 6, 1.5) + (0, -8, 0), box.mesh.triangles)
    index = np.zeros(len(mesh.triangles), int)
    return replace(loose, mesh=mesh, surface_index=index, centreline_y_m=-5.0)


def mended(shape, **limits):
    before = survey_hull(shape, FairnessSpec(**limits))
    return before, smooth_hull(shape, before)


@pytest.mark.parametrize(
    ("fore", "kind", "move_mm"),
    [
        ([(4.504, 0), (9, 0)], "gap", 2),
        ([(4.5, 0.003), (9, 0.003)], "gap", 1.5),
        ([(4.5, 0), (9, -4.5 * np.tan(0.03))], "tangent_break", 0.03 * 750 / 4),
    ],
)
def test_a_bad_seam_is_closed_by_the_least_move(fore, kind, move_mm):
    before, fixed = mended(boxed([wall(*AFT), wall(*fore)]))
    assert [defect.kind for defect in before.defects] == [kind]
    assert fixed.after.defects == []
    assert all(
        each.utilisation < 0.1 for each in fixed.after.measured["seams"][:1] if each.kind == kind
    )
    assert fixed.greatest_move_mm == pytest.approx(move_mm, rel=0.25)
    faces = cq.Shape.cast(kernel.from_bytes(fixed.brep))
    assert faces.isValid()
    assert len(faces.Edges()) == 7


def test_a_gap_wider_than_the_allowed_move_is_left_as_it_is():
    before, fixed = mended(boxed([wall(*AFT), wall((4.504, 0), (9, 0))]), max_move_mm=1.0)
    assert (fixed.greatest_move_mm, fixed.held_back) == (0, True)
    assert fixed.after.defects == before.defects


def test_a_dent_across_a_smooth_seam_is_taken_out():
    """Two halves of the parabola y = x (9 - x) / 40."""
    top = 4.5**2 / 40
    halves = [(0, 0), (2.25, top), (4.5, top)], [(4.5, top), (6.75, top), (9, 0)]
    dented = dents.dented(boxed([wall(*plan) for plan in halves]), (4.55, top, 0.75), (0, 1, 0))
    before, fixed = mended(dented)
    assert [defect.kind for defect in before.defects] == ["hollow"]
    assert fixed.after.defects == []
    x, y, _ = fixed.after.curvature.mesh.vertices.T
    assert y == pytest.approx(x * (9 - x) / 40, abs=1.5e-4)


def test_a_dent_across_a_chine_is_taken_out():
    bottom = bezier([[(x, y, z) for x in (0, 9)] for y, z in ((-1, -0.8), (0, 0))])
    normal = np.array([0, 0.9, -0.436])
    dented = dents.dented(boxed([wall((0, 0), (9, 0)), bottom]), (4, 0, 0), normal, -0.004)
    before, fixed = mended(dented)
    assert [defect.kind for defect in before.defects] == ["hollow"]
    assert fixed.after.defects == []
    _, y, z = fixed.after.curvature.mesh.vertices.T
    assert y == pytest.approx(np.minimum(z, 0) / 0.8, abs=5e-4)


def test_the_distance_between_two_revisions_is_the_dent():
    fair = Skin.of(hull("wigley"), LIMITS)
    found = distances(Skin.of(dented_wigley(), LIMITS), fair)
    # The control points were pushed by 3 mm, and a cubic at their spacing follows by 2.9 mm.
    assert found.greatest_m == pytest.approx(-0.0029, rel=0.02)
    assert found.at_m == pytest.approx(ON_WIGLEY, abs=0.04)
    far = np.linalg.norm(found.mesh.vertices - ON_WIGLEY, axis=1) > 0.3
    assert np.abs(found.outside_m[far]).max() < 5e-5
    assert found.compared == pytest.approx(1)


def test_a_scan_with_another_origin_is_aligned():
    design = Skin.of(hull("wigley"), LIMITS)
    turn = Rotation.from_euler("xyz", (1, -2, 3), degrees=True).as_matrix()
    scan = Skin.of(replace(hull("wigley"), brep=None), LIMITS).moved(turn, np.array([2, 1, 0.5]))
    back, _ = best_fit(design, scan)
    assert back @ turn == pytest.approx(np.eye(3), abs=2e-4)


def test_against_checks_the_distance_and_refuses_what_cannot_be_compared(cli, cli_json, tmp_path):
    def saved(name, scale):
        box = shapes.box()
        return shapes.save(Mesh(box.vertices * scale, box.triangles), tmp_path / name)

    old, new = saved("old.stl", 1), saved("new.stl", (1, 1.004, 1))
    wider_mm = 4 * np.abs(shapes.box().vertices[:, 1]).max()
    words = "fairness", new, "--units", "m", "--against", old, "--against-mm"
    found = cli_json(*words, 1.1 * wider_mm)
    assert found["greatest_distance_mm"] == pytest.approx(wider_mm, rel=1e-3)
    assert found["checks"][-1]["status"] == "pass"
    assert cli(*words, 0.9 * wider_mm)[0] == 1
    for bad, cure in [
        (("--against", saved("model.stl", 0.3)), "units or scale"),
        (("--against", tmp_path / "lost.step"), "lost.step"),
        (("--align",), "--against"),
    ]:
        status, _, err = cli(*words[:4], *bad)
        assert (status, cure in err) == (2, True)


def open_dinghy():
    """Both sides of a 7 m round-bilged hull, with no deck or transom."""
    u, t = np.meshgrid(np.linspace(0, 1, 40), np.linspace(-1.45, 1.45, 31), indexing="ij")
    keel, sheer = 0.7 * (u - 0.5) ** 2, 0.95 + 0.25 * u**2
    y = 1.1 * (1 - u**2.6) * (0.8 + 0.7 * u - 0.5 * u**2) * np.sin(t)
    z = keel + (sheer - keel) * (1 - np.cos(t)) / (1 - np.cos(1.45))
    i = np.arange(u.size).reshape(u.shape)[:-1, :-1].ravel()
    triangles = np.r_[np.c_[i, i + 1, i + 31], np.c_[i + 1, i + 32, i + 31]]
    return Mesh(np.stack([7 * u, y, z], axis=-1).reshape(-1, 3), triangles)


def test_a_noisy_scan_that_lies_askew_is_not_taken_for_a_half(cli_json, tmp_path):
    design = open_dinghy()
    noisy = design.vertices + np.random.default_rng(1).normal(0, 0.001, design.vertices.shape)
    askew = np.add(Rotation.from_euler("xyz", (0.01, 0.008, 0.015)).apply(noisy), (0.3, 0.05, 0.1))
    drawn = shapes.save(design, tmp_path / "design.stl")
    scan = shapes.save(Mesh(askew, design.triangles), tmp_path / "scan.stl")
    found = cli_json("fairness", drawn, "--units", "m", "--against", scan, "--align")
    assert found["rms_distance_mm"] < 1.5
    assert found["turn_deg"] == pytest.approx(1.13, abs=0.05)
    assert not any("mirrored" in each for each in found["warnings"])


def test_aligning_a_hull_of_another_shape_does_not_run_away():
    design = open_dinghy()
    beside = Mesh(np.add(design.vertices, (0, 2.1, 0)), design.triangles)
    none = Mesh(design.vertices, design.triangles[:0])
    new, old = (Skin(each, None, none, 0.02) for each in (design, shapes.joined(design, beside)))
    placed = old.moved(*best_fit(new, old))
    assert placed.mesh.bounds.mean(axis=0) == pytest.approx(design.bounds.mean(axis=0), abs=2)
