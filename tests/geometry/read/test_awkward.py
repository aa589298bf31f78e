"""Small inputs that break other tools. The box is 10 by 3 by 1.5 m: 12 m³ at 0.4 m."""

import cadquery as cq
import numpy as np
import pytest
import rhino3dm

import garboard
from garboard import hydro
from garboard.errors import HullError, collect_warnings
from garboard.geometry import kernel
from garboard.geometry.mesh import Mesh
from garboard.geometry.stations import cut_stations
from garboard.geometry.write import write_shape
from tests import shapes
from tests.shapes import box, joined, save


def opened(source, **options):
    with collect_warnings():
        return garboard.load_hull(source, **options)


def volume(hull, waterline_z_m=0.4):
    """By the mesh, which the stations must confirm."""
    fast = hydro.hydrostatics(hull, waterline_z_m - hull.baseline_z_m).volume_m3
    assert hull.stations.hydrostatics(waterline_z_m).volume_m3 == pytest.approx(fast, rel=1e-3)
    return fast


def block(x=(0, 10), y=(-1.5, 1.5), z=(0, 1.5)):
    low, high = np.array([x, y, z], dtype=float).T
    return cq.Solid.makeBox(*(high - low), pnt=tuple(low))


def repairs(hull):
    return " ".join(hull.record.repairs)


@pytest.mark.parametrize("bottom_only", [False, True])
def test_flipped_normals(bottom_only, tmp_path):
    mesh = box()
    flip = (mesh.area_vectors[:, 2] < 0) | (not bottom_only)
    triangles = np.where(flip[:, None], mesh.triangles[:, ::-1], mesh.triangles)
    hull = opened(save(Mesh(mesh.vertices, triangles), tmp_path / "box.stl"))
    assert volume(hull) == pytest.approx(12)
    assert "Flipped" in repairs(hull)


def test_an_unwelded_stl_with_y_up(tmp_path, cli):
    corners = box().corners.reshape(-1, 3) @ np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]])
    corners += np.random.default_rng(1).uniform(-5e-7, 5e-7, corners.shape)
    path = save(Mesh(corners, np.arange(len(corners))), tmp_path / "box.stl")
    hull = opened(path)
    assert volume(hull) == pytest.approx(12, rel=1e-5)
    assert "Welded" in repairs(hull)
    assert "Read in m, with +y up" in cli("inspect", path)[1]


def test_step_in_three_units_in_one_process(tmp_path):
    from OCP.Interface import Interface_Static
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

    for unit, name in (("MM", "mm"), ("M", "m"), ("INCH", "in")):
        writer = STEPControl_Writer()
        Interface_Static.SetCVal_s("write.step.unit", unit)
        try:
            writer.Model(True)
            writer.Transfer(block().scale(1000).wrapped, STEPControl_AsIs)
            writer.Write(str(tmp_path / "box.step"))
        finally:
            Interface_Static.SetCVal_s("write.step.unit", "MM")
        hull = opened(tmp_path / "box.step")
        assert (hull.record.units, volume(hull)) == (name, pytest.approx(12))


@pytest.mark.parametrize("side", [1, -1])
def test_half_a_box_with_no_deck_or_transom(side, tmp_path, cli_json):
    half = block(y=sorted([0, 1.5 * side]))
    kept = [(5, 0.75 * side, 0), (5, 1.5 * side, 0.75), (10, 0.75 * side, 0.75)]
    faces = [f for f in half.Faces() if any(np.allclose(f.Center().toTuple(), c) for c in kept)]
    write_shape(kernel.gather(face.wrapped for face in faces), path := tmp_path / "half.igs")
    hull = opened(path)
    assert volume(hull) == pytest.approx(12)
    assert all(word in repairs(hull) for word in ("Mirrored", "open deck", "open transom"))
    heeled = cli_json("gz", path, "--mass", 12300, "--cog", 5, 0, 0.8, "--heels", "0:90:30")
    assert any("water enters" in message.lower() for message in heeled["warnings"])


@pytest.mark.parametrize("as_mesh", [False, True])
@pytest.mark.parametrize("inside", ["deck", "skin", "hollow"])
def test_what_is_inside_displaces_nothing(inside, as_mesh, tmp_path):
    lining = block((0.01, 9.99), (-1.49, 1.49), (0.01, 1.49))
    parts = {
        "deck": [block(), cq.Face.makePlane(3, 10, (5, 0, 0.3))],
        "skin": [block(), lining],
        "hollow": [block().cut(lining)],
    }[inside]
    source = cq.Compound.makeCompound(parts)
    if as_mesh:
        source.exportStl(str(source := tmp_path / "box.stl"))
    assert volume(opened(source)) == pytest.approx(12)


def test_an_open_boat_modelled_with_its_wall_thickness():
    hull = opened(block().cut(block((0.03, 9.97), (-1.47, 1.47), (0.03, 2))))
    assert volume(hull) == pytest.approx(12)


def test_an_overlapping_keel_counts_once(tmp_path):
    keel = {"x": (4, 6), "y": (-0.1, 0.1), "z": (-0.7, 0.3)}
    for source in (
        cq.Compound.makeCompound([block(), block(**keel)]),
        save(joined(box(), box(**keel)), tmp_path / "keel.obj"),
    ):
        assert volume(opened(source)) == pytest.approx(12.28)


@pytest.mark.parametrize(("floods", "expected"), [(False, 12), (True, 11.8)])
def test_a_cockpit_is_dry_unless_it_is_said_to_flood(floods, expected):
    boat = block().cut(block((1, 3), (-0.5, 0.5), (0.3, 2)))
    assert volume(opened(boat, cockpit_floods=floods)) == pytest.approx(expected)


def test_a_station_on_a_joint_or_transom_is_not_doubled():
    faces = [f for x in ((0, 5), (5, 10)) for f in block(x).Faces() if f.Center().x != 5]
    hull = opened(cq.Compound.makeCompound(faces))
    assert cut_stations(hull.shape, hull.mesh, [0, 5, 10]).areas_m2(0.4) == pytest.approx([1.2] * 3)


def test_a_cut_at_a_level_chine_equals_its_neighbours():
    hull = shapes.hull(shapes.chine_prism())
    chine_z = 1.3 * np.tan(np.radians(20))
    below, at, above = (vars(hydro.hydrostatics(hull, chine_z + dz)) for dz in (-1e-6, 0, 1e-6))
    assert at == pytest.approx(below, rel=1e-4) and at == pytest.approx(above, rel=1e-4)
    assert at["volume_m3"] == pytest.approx(10 * 1.3 * chine_z)


def test_twin_hulls(tmp_path):
    import shapely

    hull = opened(save(shapes.twin(), tmp_path / "twin.ply"))
    assert volume(hull) == pytest.approx(8)
    assert hydro.hydrostatics(hull, 0.4).bmt_m == pytest.approx(10.208, abs=5e-4)
    section = hull.stations.segments[hull.stations.owner == 20].reshape(-1, 2, 2)
    assert len(shapely.polygonize(shapely.linestrings(section.round(9))).geoms) == 2


def test_one_hull_of_a_twin_is_a_question(tmp_path):
    path = save(box(y=(1.5, 2.5)), tmp_path / "demihull.stl")
    assert any("mirror = true" in message for message in opened(path, up="z").record.warnings)
    assert volume(opened(path, up="z", mirror=True)) == pytest.approx(8)


def test_an_iges_surface_that_cannot_be_read_is_reported(tmp_path, cli):
    write_shape(block().toNURBS().wrapped, path := tmp_path / "box.igs")
    lines = path.read_text().splitlines()
    first = next(n for n, line in enumerate(lines) if line.startswith("128,"))
    lines[first] = lines[first].replace("128,1,1,1,1", "128,9,9,0,0", 1)
    path.write_text("\n".join(lines))
    _, out, err = cli("inspect", path)
    assert "could not be read" in out + err


def test_a_gap_is_named_and_the_option_that_closes_it_works():
    faces = [f for x in ((0, 5), (5.014, 10)) for f in block(x).Faces()]
    parted = cq.Compound.makeCompound([f for f in faces if abs(f.Center().x - 5) > 0.1])
    with pytest.raises(HullError, match=r"14 mm gap.*near x = 5\.0.*--gap 20"):
        opened(parted)
    assert hydro.hydrostatics(opened(parted, gap_mm=20), 0.4).volume_m3 == pytest.approx(12, 1e-3)


def rhino_box(x, y, z):
    low, high = zip(x, y, z, strict=True)
    return rhino3dm.Brep.CreateFromBox(rhino3dm.Box(rhino3dm.BoundingBox(*low, *high)))


def rhino_model():
    model = rhino3dm.File3dm()
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Meters
    return model


def test_a_rhino_transom_with_no_render_mesh_is_trimmed(tmp_path):
    model, points = rhino_model(), rhino3dm.Point3d
    section = [(0, 0), (1.3, 0.5), (1.5, 1.5), (-1.5, 1.5), (-1.3, 0.5), (0, 0)]
    ends = [
        rhino3dm.Polyline([points(x, y, z) for y, z in section]).ToPolylineCurve() for x in (0, 10)
    ]
    for x, end in zip((0, 10), ends, strict=True):
        plane = rhino3dm.Plane(points(x, 0, 0), rhino3dm.Vector3d(1, 0, 0))
        model.Objects.AddBrep(rhino3dm.Brep.CreateTrimmedPlane(plane, end))
    model.Objects.AddSurface(rhino3dm.NurbsSurface.CreateRuledSurface(*ends))
    model.Write(str(path := tmp_path / "hull.3dm"))
    hull = opened(path)
    assert volume(hull, 0.5) == pytest.approx(10 * 1.3 * 0.5)
    assert hull.mesh.areas.sum() == pytest.approx(
        2 * (0.65 + 2.8) + 10 * (3 + 2 * np.hypot(1.3, 0.5) + 2 * np.hypot(0.2, 1))
    )
    assert hull.is_skin.all()


def test_rhino_layers_hidden_objects_and_blocks(tmp_path):
    model = rhino_model()
    for name, visible in (("Hull", True), ("Keel", True), ("Old", False)):
        layer = rhino3dm.Layer()
        layer.Name, layer.Visible = name, visible
        model.Layers.Add(layer)

    def on(layer, name="", visible=True):
        attributes = rhino3dm.ObjectAttributes()
        attributes.LayerIndex, attributes.Name, attributes.Visible = layer, name, visible
        return attributes

    model.Objects.AddBrep(rhino_box((0, 10), (-1.5, 1.5), (0, 1.5)), on(0, "shell"))
    model.Objects.AddBrep(rhino_box((0, 10), (-2, 2), (0, 1.5)), on(2, "wide shell"))
    model.Objects.AddBrep(rhino_box((0, 1), (-0.1, 0.1), (-1, 0.1)), on(0, "skeg", False))
    fin = rhino_box((0, 2), (-0.1, 0.1), (-0.7, 0.3))
    index = model.InstanceDefinitions.Add(
        "fin", "", "", "", rhino3dm.Point3d(0, 0, 0), (fin,), (on(1),)
    )
    placed = rhino3dm.InstanceReference(
        model.InstanceDefinitions[index].Id, rhino3dm.Transform.Translation(4, 0, 0)
    )
    model.Objects.AddInstanceObject(placed, on(1))
    model.Write(str(path := tmp_path / "boat.3dm"))

    whole = opened(path)
    assert volume(whole) == pytest.approx(12.28)
    assert hydro.hydrostatics(whole, 1.1).lcb_m == pytest.approx(5)
    assert volume(opened(path, layers=["hull"])) == pytest.approx(12)
    assert volume(opened(path, objects=["wide*"])) == pytest.approx(16)
    with pytest.raises(HullError, match=r'no layer "Hul" .* Did you mean "Hull"'):
        opened(path, layers=["Hul"])


def test_step_objects_are_chosen_by_name(tmp_path):
    boat = cq.Assembly(name="boat")
    boat.add(block().scale(1000), name="shell")
    boat.add(block((4, 6), (-0.1, 0.1), (-0.7, 0.3)).scale(1000), name="keel")
    boat.export(str(path := tmp_path / "boat.step"))
    assert volume(opened(path)) == pytest.approx(12.28)
    assert volume(opened(path, objects=["shell"])) == pytest.approx(12)
