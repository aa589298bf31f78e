"""The structure and compartments as STEP and .3dm, read back by CadQuery and rhino3dm.

The skiff is drawn in feet, with y up and its bow towards -x.
"""

import json

import cadquery as cq
import numpy as np
import pytest
import rhino3dm
import tomli_w
import trimesh
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from garboard.cli.app import main
from garboard.fem.catalogue import Catalogue
from garboard.fem.solids import section_outline_m
from garboard.fem.spec import StructureTables
from garboard.plugins import cadquery as plugin
from tests.geometry.parts.boats import skiff
from tests.geometry.plates.hulls import STRUCTURE

FOOT = 0.3048
TO_FILE = np.array([[-1, 0, 0], [0, 0, 1], [0, 1, 0]]) / FOOT
AXES = {"units": "ft", "up": "+y", "bow": "-x"}
SPACES = {
    "compartments": [{"name": "Lazarette 'é'", "x_m": [0, 2]}],
    "tanks": [{"name": "fuel", "x_m": [3, 4], "y_m": [0.2, 0.7], "z_m": [0.4, 0.8]}],
}
VOLUMES_M3 = {"Lazarette 'é'": 2 * 2.4 * 0.975, "fuel": 0.2}


@pytest.fixture(scope="module")
def model():
    corners = (skiff().triangles @ TO_FILE.T).tolist()
    faces = [cq.Face.makeFromWires(cq.Wire.makePolygon(each, close=True)) for each in corners]
    return cq.Solid.makeSolid(cq.Shell.makeShell(faces)).clean()


def boat_file(folder, model=None):
    name = "skiff.stl" if model is None else "skiff.brep"
    if model is None:
        trimesh.Trimesh(skiff().vertices @ TO_FILE.T, skiff().faces).export(folder / name)
    else:
        model.exportBrep(str(folder / name))
    tables = STRUCTURE | SPACES | {"hull": {"file": name} | AXES}
    tables["structure"] = tables["structure"] | {"details": {"keel_section": "bar"}}
    (folder / "boat.toml").write_text(tomli_w.dumps(tables), encoding="utf-8")
    return folder / "boat.toml"


def export(capsys, *words):
    assert main(["export", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def read_step(path):
    """Each object's layer and its shape in mm, by name."""

    def name_of(label):
        label.FindAttribute(TDataStd_Name.GetID_s(), name := TDataStd_Name())
        return name.Get().ToExtString()

    document, reader = (
        TDocStd_Document(TCollection_ExtendedString("XmlXCAF")),
        STEPCAFControl_Reader(),
    )
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    assert reader.ReadFile(str(path)) == IFSelect_RetDone and reader.Transfer(document)
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    layers = XCAFDoc_DocumentTool.LayerTool_s(document.Main())
    shapes.GetFreeShapes(labels := TDF_LabelSequence())
    found = {}
    for label in labels:
        layers.GetLayers(label, on := TDF_LabelSequence())
        layer = name_of(on.Value(1)) if on.Length() else None
        found[name_of(label)] = layer, cq.Shape.cast(shapes.GetShape_s(label))
    return found


def test_step_holds_named_solids_on_layers_and_the_plugin_gives_the_same(tmp_path, capsys, model):
    source, path = boat_file(tmp_path, model), tmp_path / "inside.step"
    listed = export(capsys, source, "-o", path, "--structure", "--compartments")
    found = read_step(path)
    assert not listed["warnings"] and "'FOOT'" in path.read_text(errors="replace")
    assert {name: layer for name, (layer, _) in found.items()} == {
        b["name"]: b["layer"] for b in listed["bodies"]
    }
    for name, volume in VOLUMES_M3.items():
        assert found[name][1].Volume() == pytest.approx(1e9 * volume)
    assert found["fuel"][1].Center().toTuple() == pytest.approx((-3500, 600, 450))
    shell = [
        s for layer, s in found.values() if layer.startswith("Plating") and "bulkhead" not in layer
    ]
    assert sum(each.Area() for each in shell) == pytest.approx(1e6 * skiff().area, rel=0.02)
    bars = [
        s for layer, s in found.values() if layer == "Stiffeners::bottom" and s.Center().x > -2000
    ]
    keel = found["keel section"][1]
    assert keel.isValid() and keel.Volume() == pytest.approx(50 * 6 * 8012, rel=0.02)
    assert len(bars) >= 4
    for bar in bars:
        assert bar.isValid() and bar.Volume() == pytest.approx(50 * 6 * 2000, rel=0.01)
        assert model.isInside(bar.Center() / (1000 * FOOT))
    assert all(s.isValid() and s.Volume() > 0 for layer, s in found.values() if "Frames" in layer)
    given = [make(model, source, **AXES) for make in (plugin.structure, plugin.compartments)]
    shapes = {c.name: c.obj for whole in given for layer in whole.children for c in layer.children}
    assert shapes.keys() == found.keys()
    for name, shape in shapes.items():
        assert (shape.Center() * 1000 * FOOT - found[name][1].Center()).Length < 0.01


def test_a_mesh_hull_gives_faceted_solids(tmp_path, capsys):
    export(capsys, boat_file(tmp_path), "-o", tmp_path / "spaces.stp", "--compartments")
    solids = {name: shape for name, (_, shape) in read_step(tmp_path / "spaces.stp").items()}
    assert {name: s.Volume() / 1e9 for name, s in solids.items()} == pytest.approx(VOLUMES_M3)
    assert all(solid.isValid() and solid.Solids() for solid in solids.values())


def test_rhino_takes_all_that_the_boat_has(tmp_path, capsys):
    listed = export(capsys, boat_file(tmp_path), "-o", tmp_path / "boat.3dm")
    document = rhino3dm.File3dm.Read(str(tmp_path / "boat.3dm"))
    assert document.Settings.ModelUnitSystem == rhino3dm.UnitSystem.Feet
    layers = {
        o.Attributes.Name: document.Layers[o.Attributes.LayerIndex].FullPath
        for o in document.Objects
    }
    assert layers == {body["name"]: body["layer"] for body in listed["bodies"]}
    assert {"Hull", "Tanks", "Plating::deck", "Frames::side"} <= set(layers.values())
    found = {each.Attributes.Name: each.Geometry for each in document.Objects}
    assert all(geometry.IsValid for geometry in found.values())
    tank = found["fuel"]
    tank = trimesh.Trimesh(
        [(v.X, v.Y, v.Z) for v in tank.Vertices], [face[:3] for face in tank.Faces]
    )
    assert tank.volume * FOOT**3 == pytest.approx(0.2, rel=1e-5)
    assert tank.center_mass == pytest.approx(TO_FILE @ (3.5, 0.45, 0.6))
    for name in (name for name, layer in layers.items() if layer == "Plating::deck"):
        assert pytest.approx(1.1 / FOOT, abs=1e-4) == found[name].GetBoundingBox().Center.Y


def test_what_cannot_be_written_is_refused(tmp_path, capsys):
    source = boat_file(tmp_path)
    for words, cure in (
        ([source, "-o", tmp_path / "a.igs", "--structure"], "End it in .step or .3dm"),
        (
            [tmp_path / "skiff.stl", "-o", tmp_path / "a.step", "--structure"],
            "zones of [structure]",
        ),
        ([tmp_path / "skiff.stl", "-o", tmp_path / "a.3dm", "--compartments"], "[[compartments]]"),
    ):
        assert main(["export", *map(str, words)]) == 2
        assert cure in " ".join(capsys.readouterr().err.split())
    assert not list(tmp_path.glob("a.*"))


@pytest.mark.parametrize(("shape", "area_mm2"), [("tee", 740), ("angle", 740), ("top_hat", 1290)])
def test_a_section_has_its_area(shape, area_mm2):
    keys = {
        "shape": shape,
        "material": "5083-H111",
        "height_mm": 100,
        "thickness_mm": 5,
        "flange_mm": 48,
    }
    across, up = section_outline_m(Catalogue(StructureTables(sections={"s": keys})).sections["s"]).T
    assert 5e5 * (across @ np.roll(up, -1) - up @ np.roll(across, -1)) == pytest.approx(area_mm2)
