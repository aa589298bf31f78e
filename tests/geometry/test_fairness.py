from functools import cache

import cadquery as cq
import numpy as np
import pytest
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.Geom import Geom_BezierSurface
from OCP.GeomConvert import GeomConvert
from OCP.gp import gp_Pnt
from OCP.TColgp import TColgp_Array2OfPnt
from scipy.spatial import KDTree

from garboard.boat.boat import Boat
from garboard.boat.registry import run_study
from garboard.geometry import find_defects, kernel
from garboard.geometry.fairness.mending.smoothing import smooth_hull
from garboard.geometry.fairness.spec import FairnessSpec
from garboard.geometry.fairness.survey import survey_hull
from garboard.geometry.hull import Hull
from garboard.geometry.load import load_hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.write import write_shape
from garboard.output.plots import render
from tests import shapes
from tests.geometry import dents
from tests.outside import shared_hull

FORMS = {"planing": (3.0, 1.5), "sailing": (3.0, 1.4), "catamaran": (5.0, 1.6)}
ON_WIGLEY, OFF_WIGLEY = np.array([4.5, 1.125, 0.6]), np.array([0, 0.625, -0.781])


def as_hull(faces):
    """The faces just as they are, with no repair."""
    shape = cq.Compound.makeCompound(faces)
    points, triangles = shape.copy().tessellate(0.01, 0.3)
    mesh = Mesh([point.toTuple() for point in points], triangles)
    plain = Hull.from_mesh(mesh)
    brep = kernel.to_bytes(shape.wrapped)
    return Hull("hull", mesh, plain.surfaces, plain.surface_index, 0.0, brep=brep)


def bezier(net):
    poles = TColgp_Array2OfPnt(1, len(net), 1, len(net[0]))
    for i, row in enumerate(net, 1):
        for j, point in enumerate(row, 1):
            poles.SetValue(i, j, gp_Pnt(*map(float, point)))
    surface = GeomConvert.SurfaceToBSplineSurface_s(Geom_BezierSurface(poles))
    return cq.Face(BRepBuilderAPI_MakeFace(surface, 1e-7).Face())


def wall(*plan):
    """An upright face on a Bézier curve of (x, y), facing to port."""
    return bezier([[(x, y, z) for x, y in plan] for z in (0, 1.5)])


@cache
def hull(name):
    """9 m long."""
    if name == "wigley":
        rows = [(0, 0), (0.6, 1), (1.2, 1)]
        side = bezier([[(0, 0, z), (4.5, 3 * full, z), (9, 0, z)] for z, full in rows])
        return load_hull(cq.Compound.makeCompound([side]), units="m", up="z", bow="x")
    if name in FORMS:
        beam, depth = FORMS[name]
        return load_hull(form={"kind": name, "length_m": 9.0, "beam_m": beam, "depth_m": depth})
    real = load_hull(shared_hull(name))
    return real.scaled(9 / real.length_m)


@cache
def surveyed(name):
    return survey_hull(hull(name))


@cache
def dented_wigley():
    return dents.dented(hull("wigley"), ON_WIGLEY, OFF_WIGLEY)


@pytest.mark.parametrize(
    "name", ["wigley", *FORMS, "sysser01.igs", "wigley.igs", "sailyacht12.igs"]
)
def test_a_fair_hull_reports_nothing(name):
    assert surveyed(name).defects == []


@pytest.mark.parametrize("scale", [1.0, 6.25])
def test_a_real_hull_passes_as_a_model_and_at_full_size(cli, scale):
    status, out, _ = cli("fairness", shared_hull("sysser01.igs"), "--scale", scale)
    assert status == 0
    assert "fair" in out


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["wigley", "planing", "sailing", "sysser01.igs"])
def test_a_3_mm_dent_or_bump_is_located_and_sized(name, seed):
    fair = surveyed(name)
    skin, seams, random = fair.curvature, fair.seams, np.random.default_rng(seed)
    edges = KDTree(seams.points[(seams.angle_deg > 5) | np.isinf(seams.gap_m)])
    chances = skin.areas_m2 * (edges.query(skin.mesh.vertices)[0] > 0.2)
    chances *= (np.abs(skin.normals[:, 0]) < 0.9) & (skin.normals[:, 2] < 0.9)
    chances *= skin.mesh.vertices[:, 2] > (0 if name == "sailing" else -9)
    spot = random.choice(len(chances), p=chances / chances.sum())
    at, height = skin.mesh.vertices[spot], random.choice([-0.003, 0.003])
    profile = (dents.cosine, dents.bell, dents.wide_bell)[seed]
    (found,) = find_defects(dents.dented(hull(name), at, skin.normals[spot], height, 0.4, profile))
    assert found.kind == ("bump" if height > 0 else "hollow")
    assert np.linalg.norm(found.at_m - at) < 0.15
    assert found.size_mm == pytest.approx(3, abs=1)


def test_the_limit_can_be_set():
    assert len(find_defects(dented_wigley())) == 1
    assert find_defects(dented_wigley(), batten_mm=4.0) == []


def test_curvatures_of_a_cylinder_and_a_sphere():
    tube = cq.Solid.makeCylinder(2, 9, dir=(1, 0, 0)).Faces()[0]
    skin = survey_hull(as_hull([tube])).curvature
    assert skin.transverse_per_m == pytest.approx(0.5, rel=1e-6)
    assert np.abs([skin.longitudinal_per_m, skin.gaussian_per_m2]).max() < 1e-6
    ball = survey_hull(as_hull(cq.Solid.makeSphere(4, angleDegrees1=-90).Faces()))
    assert np.median(ball.curvature.gaussian_per_m2) == pytest.approx(1 / 16, rel=1e-6)
    assert np.median(ball.curvature.plate_strain_pct(1)) == pytest.approx(100 / 128, rel=1e-6)
    assert ball.defects == []


def test_gaussian_curvature_of_the_wigley_hull_follows_the_closed_form():
    skin = surveyed("wigley").curvature
    x, z = skin.mesh.vertices[:, 0] / 4.5 - 1, 1 - skin.mesh.vertices[:, 2] / 1.2
    yx, yz = 3 * x * (1 - z**2) / 4.5, 3 * z * (1 - x**2) / 1.2
    yxx, yzz, yxz = 3 * (1 - z**2) / 4.5**2, 3 * (1 - x**2) / 1.2**2, 6 * x * z / (4.5 * 1.2)
    expected = (yxx * yzz - yxz**2) / (1 + yx**2 + yz**2) ** 2
    assert skin.gaussian_per_m2 == pytest.approx(expected, abs=2e-3)


AFT = [(0, 0), (4.5, 0)]


@pytest.mark.parametrize(
    ("faces", "kind", "size_mm"),
    [
        ([AFT, [(4.504, 0), (9, 0)]], "gap", 4),
        ([AFT, [(4.5, 0), (9, -4.5 * np.tan(0.05))]], "tangent_break", 0.05 * 150),
        ([AFT, [(4.5, 0), (6.75, 0), (9, -3)]], "curvature_break", 6 / 4.5**2 * 150**2 / 2000),
    ],
)
def test_a_bad_seam_has_its_kind_place_and_size(faces, kind, size_mm):
    (found,) = find_defects(as_hull([wall(*plan).translate((0, 5, 0)) for plan in faces]))
    assert found.kind == kind
    assert found.at_m == pytest.approx((4.5, 5, 0.75), abs=0.05)
    assert found.size_mm == pytest.approx(size_mm, rel=0.01)


def test_a_long_shallow_reversal_is_a_stray_inflection():
    x = np.linspace(0, 9, 91)
    y = 1 - 0.015 * (x - 4.5) ** 2 - 0.03 * np.exp(-(((x - 4) / 0.9) ** 2))
    line = cq.Edge.makeSpline([cq.Vector(a, b, 0) for a, b in zip(x, y, strict=True)])
    side = cq.Face.makeRuledSurface(line.translate((0, 0, 1.5)), line)
    (found,) = find_defects(as_hull([side]))
    assert found.kind == "inflection"
    assert found.at_m[0] == pytest.approx(4, abs=0.15)


def test_edges_and_bilge_radii_are_listed_apart():
    barge = cq.Workplane().box(9, 3, 1.5).edges("|X and <Z").fillet(0.3)
    found = survey_hull(as_hull(barge.val().Faces()))
    assert found.defects == []
    radii = [crease.length_m for crease in found.creases if crease.kind == "radius"]
    assert radii == pytest.approx([9] * 4)
    assert {round(c.angle_deg) for c in found.creases if c.kind == "crease"} == {90}


def test_fix_removes_the_dent_and_the_file_reads_back(cli, cli_json, tmp_path):
    source, fixed = tmp_path / "dented.step", tmp_path / "fixed.step"
    write_shape(dented_wigley().shape, source)
    assert cli("fairness", source)[0] == 1
    drawn = source.read_bytes()
    status, _, err = cli("fairness", source, "--fix", source)
    assert (status, "Name a new file" in err, source.read_bytes()) == (2, True, drawn)
    found = cli_json("fairness", source, "--fix", fixed, "--max-move-mm", 5)
    assert found["defects"][0]["at_m"] == pytest.approx(ON_WIGLEY, abs=0.08)
    assert found["greatest_move_mm"] == pytest.approx(3, abs=0.3)
    assert found["edge_move_mm"] < 1e-3
    assert cli("fairness", fixed, "--batten-mm", 0.3)[0] == 0
    assert load_hull(fixed).volume_m3 == pytest.approx(load_hull(source).volume_m3, rel=1e-3)


def test_smoothing_restores_the_closed_form_and_stops_at_the_stated_move():
    def worst_mm(max_move_mm):
        survey = survey_hull(dented_wigley(), FairnessSpec(max_move_mm=max_move_mm))
        smoothed = smooth_hull(dented_wigley(), survey)
        assert smoothed.greatest_move_mm <= max_move_mm
        skin = smoothed.after.curvature
        x, y, z = skin.mesh.vertices.T
        true = 1.5 * (1 - (x / 4.5 - 1) ** 2) * (1 - (1 - z / 1.2) ** 2)
        return 1000 * np.abs((np.abs(y) - true) * skin.normals[:, 1]).max()

    assert worst_mm(5.0) < 0.1
    assert worst_mm(1.0) == pytest.approx(2, abs=0.15)


def test_a_fine_mesh_shows_the_dent_and_a_coarse_one_is_not_passed(cli, tmp_path):
    def statuses(mesh):
        result = run_study("fairness", Boat({}, hull=shapes.hull(mesh)))
        return result, [check.status for check in result.checks]

    def wigley_mesh(spacing_m):
        from manifold3d import Manifold

        def warp(points):
            x, side, z = points.T
            y = 0.02 + 0.6 * (1 - (x / 4.5 - 1) ** 2) * (1 - (1 - z / 1.2) ** 2)
            y -= 0.003 * dents.cosine(np.hypot(x - 3, z - 0.9), 0.2) * (side > 0)
            return np.c_[x, y * side / 0.05, z]

        slab = Manifold.cube((9, 0.1, 1.2)).translate((0, -0.05, 0))
        return Mesh.from_manifold(slab.refine_to_length(spacing_m).warp_batch(warp))

    result, found = statuses(wigley_mesh(0.04))
    assert [defect["at_m"][::2] for defect in result["defects"]] == [
        pytest.approx((3, 0.9), abs=0.1)
    ]
    assert (found[0], found[2:]) == ("fail", ["not_assessed"] * 3)
    assert statuses(wigley_mesh(0.5))[1] == ["not_assessed"] * 5
    box = shapes.save(shapes.box(), tmp_path / "box.stl")
    status, _, err = cli("fairness", box, "--fix", tmp_path / "out.step")
    assert (status, "mesh" in err) == (2, True)


@pytest.mark.parametrize("words", [("--batten-mm", 0), ("--gap-mm", "nan"), ("--fix", "out.stl")])
def test_a_bad_option_is_refused(cli, tmp_path, words):
    assert cli("fairness", shapes.save(shapes.box(), tmp_path / "box.stl"), *words)[0] == 2


def test_every_picture_draws_with_no_display():
    result = run_study("fairness", Boat({}, hull=dented_wigley()))
    assert {"longitudinal", "transverse", "gaussian", "zebra", "combs", "developable"} < {
        figure.name for figure in result.figures
    }
    assert all(render(figure, "png").startswith(b"\x89PNG") for figure in result.figures)
    assert [field.layer for field in result.fields] == ["curvature"]
