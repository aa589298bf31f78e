"""Scenes, FreeCAD documents, and files that lack a piece."""

import io
import zipfile

import cadquery as cq
import collada
import numpy as np
import pytest
import rhino3dm
import trimesh

from garboard import hydro
from garboard.errors import GarboardError, HullError
from garboard.geometry import sections
from garboard.geometry.prepare import prepare
from garboard.geometry.write import write_shape
from tests.geometry.parts.boats import box, opened, skiff

FIN = box((-0.5, 0.5), (-0.05, 0.05), (-1, 0.1))
Y_UP = np.array([[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1.0]])
AMIDSHIPS = trimesh.transformations.translation_matrix([3.5, 0, 0])


def has_its_keel(hull, units, up):
    assert (hull.record.units, hull.record.up, hull.record.warnings) == (units, up, ())
    assert hydro.hydrostatics(hull, 1.5).volume_m3 == pytest.approx(6.05, abs=2e-3)
    keel = next(part for part in hull.parts.listed if part.role == "keel")
    assert keel.found_by == "name" and hull.parts.foils[0].centre_m[0] == pytest.approx(
        3.5, abs=0.01
    )


def scene(matrix):
    made = trimesh.Scene()
    made.add_geometry(skiff(), "Hull", "Hull", transform=matrix)
    made.add_geometry(FIN, "Keel", "Keel", transform=matrix @ AMIDSHIPS)
    return made


def test_glb_and_gltf_with_its_points_beside_it(tmp_path):
    scene(Y_UP).export(tmp_path / "boat.glb")
    has_its_keel(opened(tmp_path / "boat.glb"), "m", "+y")
    for name, content in trimesh.exchange.gltf.export_gltf(scene(Y_UP)).items():
        (tmp_path / name).write_bytes(content)
    has_its_keel(opened(tmp_path / "model.gltf"), "m", "+y")
    next(tmp_path.glob("*.bin")).unlink()
    with pytest.raises(GarboardError, match=r"\.bin"):
        opened(tmp_path / "model.gltf")


def test_3mf_in_inches(tmp_path):
    packed = zipfile.ZipFile(
        io.BytesIO(scene(np.diag([1 / 0.0254] * 3 + [1])).export(file_type="3mf"))
    )
    with zipfile.ZipFile(path := tmp_path / "boat.3mf", "w") as archive:
        for name in packed.namelist():
            archive.writestr(name, packed.read(name).replace(b'"millimeter"', b'"inch"'))
    has_its_keel(opened(path), "in", "+z")


def test_collada_in_centimetres(tmp_path):
    document, nodes = collada.Collada(), []
    document.assetInfo.unitname, document.assetInfo.unitmeter = "cm", 0.01
    document.assetInfo.upaxis = "Z_UP"
    for name, mesh, x in (("Hull", skiff(), 0), ("Keel", FIN, 350)):
        points = collada.source.FloatSource(f"{name}-xyz", 100 * np.ravel(mesh.vertices), "XYZ")
        geometry = collada.geometry.Geometry(document, f"{name}-mesh", "mesh", [points])
        (inputs := collada.source.InputList()).addInput(0, "VERTEX", f"#{name}-xyz")
        geometry.primitives.append(geometry.createTriangleSet(np.ravel(mesh.faces), inputs, ""))
        document.geometries.append(geometry)
        move = [collada.scene.TranslateTransform(x, 0, 0)]
        nodes.append(collada.scene.Node(name, [collada.scene.GeometryNode(geometry)], move))
    document.scenes.append(collada.scene.Scene("scene", nodes))
    document.scene = document.scenes[0]
    document.write(str(path := tmp_path / "boat.dae"))
    has_its_keel(opened(path), "cm", "+z")


def block(x, y, z):
    low, high = 1000 * np.array([x, y, z], dtype=float).T
    return cq.Solid.makeBox(*(high - low), pnt=tuple(low))


def test_a_freecad_document_gives_what_is_shown(tmp_path):
    def holds(key, value):
        return f'<Property name="{key}">{value}</Property>'

    def group(member):
        return holds("Group", f'<LinkList count="1"><Link value="{member}"/></LinkList>')

    hull, fin = block((0, 10), (-1.5, 1.5), (0, 1.5)), block((0, 2), (-0.1, 0.1), (-0.7, 0.3))
    place = '<PropertyPlacement Px="4000" Py="0" Pz="0" Q0="0" Q1="0" Q2="0" Q3="1"/>'
    objects = {
        "Body": ("PartDesign::Body", hull, group("Pad")),
        "Pad": ("PartDesign::Pad", hull.scale(2), ""),
        "Old": ("Part::Box", hull.scale(3), holds("Visibility", '<Bool value="false"/>')),
        "Box": ("Part::Box", fin, holds("Label", '<String value="Quille"/>')),
        "Part": ("App::Part", None, group("Box") + holds("Placement", place)),
        "Link": ("App::Link", None, ""),
    }
    with zipfile.ZipFile(path := tmp_path / "boat.FCStd", "w") as archive:
        kinds = data = ""
        for name, (kind, shape, more) in objects.items():
            if shape:
                shape.exportBrep(stream := io.BytesIO())
                archive.writestr(f"{name}.brp", stream.getvalue())
                more += holds("Shape", f'<Part file="{name}.brp"/>')
            kinds += f'<Object type="{kind}" name="{name}"/>'
            data += f'<Object name="{name}"><Properties>{more}</Properties></Object>'
        text = f"<Document><Objects>{kinds}</Objects><ObjectData>{data}</ObjectData></Document>"
        archive.writestr("Document.xml", text)
    found = opened(path)
    afloat = hydro.hydrostatics(found, 1.1)
    assert (afloat.volume_m3, afloat.lcb_m) == pytest.approx((12.28, 5))
    assert ["Link" in message for message in found.record.warnings] == [True]
    assert ("keel", "name") in [(part.role, part.found_by) for part in found.parts.listed]


@pytest.mark.parametrize(
    ("ending", "words"),
    [(".msd", "Maxsurf.*IGES"), (".fbm", "FREE!ship.*IGES"), (".ftm", "FREE!ship.*IGES")]
    + [(ending, "cut short") for ending in (".glb", ".gltf", ".3mf", ".dae", ".FCStd")],
)
def test_a_file_that_cannot_be_read_says_what_to_export(ending, words, tmp_path):
    (path := tmp_path / f"hull{ending}").write_bytes(b"not a hull")
    with pytest.raises(HullError, match=words):
        opened(path)


def test_a_block_whose_geometry_is_elsewhere_is_named(tmp_path):
    model = rhino3dm.File3dm()
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Meters
    solid = rhino3dm.Brep.CreateFromBox(
        rhino3dm.Box(rhino3dm.BoundingBox(0, -1.5, 0, 10, 1.5, 1.5))
    )
    model.Objects.AddBrep(solid)
    blocks, origin = model.InstanceDefinitions, rhino3dm.Point3d(0, 0, 0)
    keel = blocks[blocks.Add("Keel", "", "", "", origin, (solid,), (rhino3dm.ObjectAttributes(),))]
    for key in keel.GetObjectIds():
        model.Objects.Delete(key)
    model.Objects.AddInstanceObject(
        rhino3dm.InstanceReference(keel.Id, rhino3dm.Transform.Identity())
    )
    model.Write(str(path := tmp_path / "boat.3dm"), 7)
    assert 'block "Keel"' in opened(path).record.warnings[0]


def test_iges_surfaces_with_no_limits_take_them_from_their_knots(tmp_path):
    ring = [(-1.5, 1.5), (-1.5, 0), (1.5, 0), (1.5, 1.5)]
    patches = [[(x, *p) for p in ring[k : k + 2] for x in (0, 10)] for k in range(3)]
    patches += [[(x, y, z) for z in (0, 1.5) for y in (-1.5, 1.5)] for x in (0, 10)]
    directory, data = [], []
    for k, patch in enumerate(patches):
        rows = [
            "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,",
            ",".join(map(str, np.ravel(patch))) + ";",
        ]
        directory += [
            f"{128:8}{2 * k + 1:8}" + f"{0:8}" * 6 + "00000000",
            f"{128:8}{0:8}{0:8}{2:8}{0:8}",
        ]
        data += [f"{row:64}{2 * k + 1:8}" for row in rows]
    head = [
        "1H,,1H;,1Hh,1Hh,1Hh,1Hh,32,38,6,308,15,1Hh,1.,6,1HM,1,1.,",
        "15H20260101.000000,1E-6,10.,1Hh,1Hh,11,0;",
    ]
    parts = {"S": [""], "G": head, "D": directory, "P": data}
    parts["T"] = ["".join(f"{key}{len(rows):7}" for key, rows in parts.items())]
    lines = (
        f"{row:72}{key}{n:7}\n" for key, rows in parts.items() for n, row in enumerate(rows, 1)
    )
    (path := tmp_path / "box.igs").write_text("".join(lines))
    hull = opened(path)
    assert hydro.hydrostatics(hull, 0.4).volume_m3 == pytest.approx(12) and not hull.record.warnings


def test_stations_that_opencascade_gets_wrong_are_replaced_and_counted(monkeypatch, tmp_path):
    write_shape(
        block((0, 10), (-1.5, 1.5), (0, 1.5)).scale(1e-3).wrapped, path := tmp_path / "box.step"
    )
    cut = sections.Sectioner.cut
    monkeypatch.setattr(
        sections.Sectioner, "cut", lambda s, k, x, *a: cut(s, k, x, *a)[: 9 if x < 3 else 1]
    )
    hull = prepare({"place": str(path), "format": "STEP", "options": {}})
    assert hull.stations.hydrostatics(0.4).volume_m3 == pytest.approx(12)
    assert "stations from the mesh" in " ".join(hull.record.repairs)
    assert not hull.record.warnings and not len(hull.open_sheer)
