"""Sound hulls made awkward in the ways that real files are. Each must come back the same."""

from itertools import pairwise

import cadquery as cq
import numpy as np
import pytest
import trimesh
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeSolid

import garboard
from garboard import hydro
from garboard.errors import collect_warnings
from garboard.geometry import kernel
from garboard.geometry.mesh import Mesh
from garboard.geometry.repair.axes import Frame
from garboard.geometry.write import write_shape
from tests.outside import shared_hull
from tests.shapes import box, joined, save

PLANING = {"kind": "planing", "length_m": 10.4, "beam_m": 2.91, "depth_m": 1.55}
LIES = [("+y", "+x"), ("-z", "+x"), ("+z", "-x"), ("+z", "+y"), ("+y", "-z"), ("-z", "-y")]


def opened(source=None, **options):
    with collect_warnings():
        return garboard.load_hull(source, **options)


def same(hull, original, rel=1e-3):
    draft = 0.4 * original.depth_m
    found, known = (hydro.hydrostatics(each, draft) for each in (hull, original))
    for key in ("volume_m3", "lcb_m", "kb_m", "bmt_m"):
        assert getattr(found, key) == pytest.approx(getattr(known, key), rel=rel), key


@pytest.fixture(scope="module", params=["planing", "sysser01.igs"])
def original(request):
    if request.param == "planing":
        return opened(form=PLANING)
    return opened(shared_hull(request.param), scale=4)


def skin(hull):
    return Mesh(hull.mesh.vertices, hull.mesh.triangles[hull.is_skin])


@pytest.mark.parametrize(("up", "bow"), LIES)
def test_any_axes_in_millimetres(original, up, bow, tmp_path):
    mesh = skin(original)
    turned = Mesh(1000 * mesh.vertices @ Frame(up, bow, 0, 0).rotation, mesh.triangles)
    hull = opened(save(turned, tmp_path / "hull.stl"))
    assert (hull.record.units, hull.record.up, hull.record.bow) == ("mm", up, bow)
    same(hull, original)


@pytest.mark.parametrize("shift_y_m", [0, 7.3])
@pytest.mark.parametrize("side", [0, 1, -1])
def test_a_half_on_either_side_or_off_the_centreline(original, side, shift_y_m, tmp_path):
    mesh = skin(original)
    vertices, triangles = mesh.vertices, mesh.triangles
    if side:
        vertices, triangles, _ = trimesh.intersections.slice_faces_plane(
            vertices.copy(), triangles.copy(), [0, side, 0], [0, 0, 0]
        )
    hull = opened(save(Mesh(vertices + np.array([0, shift_y_m, 0]), triangles), tmp_path / "h.obj"))
    assert hull.centreline_y_m == pytest.approx(shift_y_m, abs=1e-3)
    same(hull, original)


def test_a_header_with_the_wrong_unit_is_overruled_with_a_warning(original, tmp_path):
    write_shape(kernel.transformed(original.shape, np.eye(3) / 1000), path := tmp_path / "h.step")
    hull = opened(path)
    assert any("--units" in message for message in hull.record.warnings)
    same(hull, original)


def test_hundreds_of_objects_that_are_not_hull(original, tmp_path):
    random, (low, high) = np.random.default_rng(3), original.mesh.bounds
    middle = (low + high) / 2
    places = [
        *random.uniform(middle - [1.5, 0.3, 0], middle + np.array([1.5, 0.3, 0.1]), (150, 3)),
        *random.uniform([low[0], 4, 0], [high[0], 9, 3], (150, 3)),
    ]
    clutter = [box(*np.c_[at, at + 0.08]) for at in places]
    mast = box(*np.c_[middle - 0.05, middle + np.array([0.05, 0.05, 14])])
    hull = opened(save(joined(skin(original), mast, *clutter), tmp_path / "boat.stl"))
    same(hull, original)
    assert hull.volume_m3 == pytest.approx(original.volume_m3, rel=1e-4)


def test_a_keel_bulb_and_rudder_deeper_than_the_boat_is_wide(original, tmp_path):
    x = original.mesh.bounds[:, 0].mean()
    fin = box((x - 0.3, x + 0.3), (-0.04, 0.04), (-3.5, 0.3))
    bulb = box((x - 1, x + 1), (-0.15, 0.15), (-3.7, -3.4))
    rudder = box((x - 2.6, x - 2.3), (-0.02, 0.02), (-2, 0.6))
    parts = [original.mesh, fin, bulb, rudder]
    hull = opened(save(joined(skin(original), *parts[1:]), tmp_path / "boat.ply"))
    united = original.mesh.to_manifold()
    for part in parts[1:]:
        united += part.to_manifold()
    assert (hull.record.up, hull.record.bow) == ("+z", "+x")
    assert hull.volume_m3 == pytest.approx(united.volume(), rel=1e-4)


def polyline_trimmed(face, points):
    """The same surface, with each edge of its trim replaced by straight pieces."""
    from OCP.BRep import BRep_Tool
    from OCP.BRepAdaptor import BRepAdaptor_Curve2d
    from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace
    from OCP.BRepLib import BRepLib
    from OCP.BRepTools import BRepTools, BRepTools_WireExplorer
    from OCP.GCE2d import GCE2d_MakeSegment
    from OCP.TopAbs import TopAbs_REVERSED

    surface, corners = BRep_Tool.Surface_s(face), []
    edges = BRepTools_WireExplorer(BRepTools.OuterWire_s(face), face)
    while edges.More():
        trim = BRepAdaptor_Curve2d(edges.Current(), face)
        steps = np.linspace(trim.FirstParameter(), trim.LastParameter(), points)
        steps = steps[::-1] if edges.Current().Orientation() == TopAbs_REVERSED else steps
        corners += map(trim.Value, steps[:-1])
        edges.Next()
    pieces = []
    for start, end in pairwise([*corners, corners[0]]):
        piece = BRepBuilderAPI_MakeEdge(GCE2d_MakeSegment(start, end).Value(), surface).Edge()
        BRepLib.BuildCurves3d_s(piece)
        pieces.append(cq.Edge(piece))
    wire = cq.Wire.assembleEdges(pieces).wrapped
    return cq.Face(BRepBuilderAPI_MakeFace(surface, wire, True).Face()).fix().wrapped


@pytest.mark.parametrize("name", ["planing", "motoryacht.igs"])
def test_hundreds_of_loose_edges_from_polyline_trims(name, tmp_path):
    original = opened(form=PLANING) if name == "planing" else opened(shared_hull(name), scale=0.2)
    faces = kernel.explore(original.shape, "Face")
    trimmed = kernel.gather(polyline_trimmed(f, 20 + 7 * (n % 4)) for n, f in enumerate(faces))
    assert len(kernel.explore(trimmed, "Edge")) > 500
    write_shape(trimmed, path := tmp_path / "hull.step")
    same(opened(path), original)


def test_a_hull_with_its_wall_thickness_as_a_nurbs_solid(tmp_path):
    original = opened(form=PLANING)
    outside = cq.Shape.cast(original.solid)
    centre = outside.Center()
    inside = outside.translate(-centre).scale(0.98).translate(centre)
    # As `outside.cut(inside)` gives it, without the long search for where the two cross.
    cavity = inside.Shells()[0].wrapped.Reversed()
    hollow = cq.Solid(
        BRepBuilderAPI_MakeSolid(outside.Shells()[0].wrapped, cq.Shape.cast(cavity).wrapped).Solid()
    )
    assert hollow.Volume() == pytest.approx(outside.Volume() - inside.Volume(), rel=1e-3)
    for solid in (hollow, hollow.cut(inside.translate((0, 0, 0.1)))):
        write_shape(solid.wrapped, path := tmp_path / "hull.step")
        same(opened(path), original)


def test_over_a_thousand_loose_faces(tmp_path):
    """A faceted hull as IGES: every facet its own trimmed plane, half of them facing inward."""
    solid = opened(form=PLANING).mesh.to_manifold()
    coarse = next(
        mesh
        for tolerance in (4e-3, 2e-3, 1e-3, 5e-4, 2e-4)
        if len((mesh := Mesh.from_manifold(solid.simplify(tolerance))).triangles) > 1000
    )
    faces = [
        cq.Face.makeFromWires(cq.Wire.makePolygon(points[:: (-1) ** n].tolist(), close=True))
        for n, points in enumerate(coarse.corners[coarse.areas > 1e-9])
    ]
    write_shape(kernel.gather(face.wrapped for face in faces), path := tmp_path / "facets.igs")
    hull = opened(path)
    assert hull.volume_m3 == pytest.approx(coarse.volume, rel=1e-4)
    assert not hull.record.warnings


def test_faces_that_opencascade_fails_to_mesh_are_meshed_here(monkeypatch, tmp_path):
    from garboard.geometry import prepare
    from garboard.geometry.repair import faces

    original = opened(form=PLANING)
    write_shape(original.shape, path := tmp_path / "hull.step")
    meshed, calls = faces.kernel_patch, iter(range(1000))
    monkeypatch.setattr(faces, "kernel_patch", lambda f: meshed(f) if next(calls) % 3 else None)
    hull = prepare.prepare({"place": str(path), "format": "STEP", "options": {}})
    assert "OpenCascade would not" in " ".join(hull.record.repairs)
    same(hull, original)
