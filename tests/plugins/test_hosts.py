"""The scripts as `garboard init` copies them, with mock hosts and the real CLI."""

import ast
import itertools
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import numpy as np
import pytest

from garboard.core.units import METRES_PER_UNIT
from garboard.geometry.repair.axes import Frame
from garboard.plugins import hosts
from garboard.plugins.hosts import garboard_link as link
from tests import shapes
from tests.plugins import models

DENT_M = 0.012
HOST_MODULES = {"Rhino", "rhinoscriptsyntax", "scriptcontext"}
HOST_MODULES |= {"FreeCAD", "FreeCADGui", "Part", "PySide"}
OWN_MODULES = {"garboard_link", "garboard_rhino", "garboard_freecad"}


@pytest.fixture
def run_script(cli, tmp_path, monkeypatch):
    folder = tmp_path / "my scripts å"

    def run(host, **modules):
        assert cli("init", host, "-o", folder)[0] == 0
        monkeypatch.setattr(sys, "path", sys.path.copy())
        for name, module in modules.items():
            monkeypatch.setitem(sys.modules, name, module)
        try:
            runpy.run_path(str(folder / f"garboard_{host}.py"), run_name="__main__")
        finally:
            sys.modules.pop("garboard_link", None)

    return run


def volume_in(text):
    return float(text.split("Volume ")[1].split()[0])


@pytest.mark.parametrize(
    "path", sorted(Path(hosts.__file__).parent.glob("garboard_*.py")), ids=lambda p: p.stem
)
def test_a_script_is_python_3_9_and_needs_only_its_host(path):
    tree = ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))
    nodes = list(ast.walk(tree))
    imported = {a.name for n in nodes if isinstance(n, ast.Import) for a in n.names}
    imported |= {n.module.split(".")[0] for n in nodes if isinstance(n, ast.ImportFrom)}
    assert imported <= sys.stdlib_module_names | HOST_MODULES | OWN_MODULES
    assert "__future__" in imported  # or `float | None` would fail on 3.9


def test_points_go_back_to_the_document_for_any_axes_and_units():
    axes = [sign + name for sign in "+-" for name in "xyz"]
    for up, bow, units in itertools.product(axes, axes, METRES_PER_UNIT):
        if up[1] != bow[1]:
            in_boat = Frame(up, bow, 0, 0).rotation @ (1, 2, 3) * METRES_PER_UNIT[units]
            back = link.to_document(in_boat, {"up": up, "bow": bow, "units": units})
            assert back == pytest.approx((1, 2, 3))


def rhino(unit_code, draft, export):
    rs = MagicMock()
    rs.UnitSystem.return_value, rs.GetReal.return_value = unit_code, draft
    rs.GetObjects.return_value = ["port", "starboard"]
    rs.ObjectsByLayer.return_value = ["old dot", "the user's curve"]
    rs.GetUserText.side_effect = lambda item, key: "defect" if item == "old dot" else None
    context = SimpleNamespace(doc=SimpleNamespace(ExportSelected=export))
    return rs, {"rhinoscriptsyntax": rs, "scriptcontext": context}


def test_rhino_in_feet(run_script, monkeypatch):
    monkeypatch.setenv("PYTHONHOME", "the host's own")
    feet = np.eye(3) / 0.3048
    rs, modules = rhino(9, models.DRAFT / 0.3048, lambda to: models.write_3dm(to, feet, 9, DENT_M))
    run_script("rhino", **modules)
    text = rs.TextOut.call_args.args[0]
    assert volume_in(text) == pytest.approx(models.VOLUME, rel=1e-3)
    assert "1 defect." in text
    ((words, point),) = (call.args for call in rs.AddTextDot.call_args_list)
    assert words.startswith("hollow")
    assert np.linalg.norm(0.3048 * np.array(point) - models.DENT_AT) < 0.1
    rs.SelectObjects.assert_called_once_with(["port", "starboard"])
    rs.DeleteObject.assert_called_once_with("old dot")


@pytest.mark.parametrize(
    ("unit_code", "export", "words"),
    [
        (0, None, "Set the document's units"),
        (2, lambda to: False, "could not export"),
        (2, lambda to: Path(to).write_text("no model"), "The selection: "),
    ],
)
def test_rhino_says_what_is_wrong_and_changes_nothing(run_script, unit_code, export, words):
    rs, modules = rhino(unit_code, 0, export)
    run_script("rhino", **modules)
    assert words in rs.TextOut.call_args.args[0]
    rs.DeleteObject.assert_not_called()


def test_rhino_stops_at_escape(run_script):
    rs, modules = rhino(2, None, None)
    run_script("rhino", **modules)
    rs.TextOut.assert_not_called()


def freecad(selection, draft_m):
    names = ("FreeCAD", "FreeCADGui", "Part", "PySide")
    app, gui, part, qt = mocks = [MagicMock() for _ in names]
    app.Vector = lambda *point: np.array(point)
    gui.Selection.getSelection.return_value = selection
    qt.QtGui.QInputDialog.getDouble.return_value = draft_m, True
    part.getShape = lambda item: item.Shape
    return dict(zip(names, mocks, strict=True))


def feature(faces):
    shape = MagicMock(Faces=faces, **{"isNull.return_value": False})
    return MagicMock(Label="Sketch", Shape=shape, **{"getParentGeoFeatureGroup.return_value": None})


def test_freecad_in_mm(run_script):
    modules, mm = freecad([feature(["skin"])], models.DRAFT), 1000 * np.eye(3)
    modules["Part"].makeCompound().exportBrep = models.wigley(mm, DENT_M).exportBrep
    document = modules["FreeCAD"].ActiveDocument
    group = document.getObject()
    group.Group = [
        SimpleNamespace(TypeId="App::AnnotationLabel", Name=name)
        for name in ("GarboardDefect001", "MyNote")
    ]
    run_script("freecad", **modules)
    text = modules["PySide"].QtGui.QMessageBox.information.call_args.args[2]
    assert volume_in(text) == pytest.approx(models.VOLUME, rel=1e-3)
    ((note,),) = (call.args for call in group.addObject.call_args_list)
    assert np.linalg.norm(note.BasePosition - 1000 * models.DENT_AT) < 100
    assert note.LabelText[0] in text
    document.removeObject.assert_called_once_with("GarboardDefect001")


@pytest.mark.parametrize(
    ("selection", "words"), [([], "Nothing is selected"), ([feature([])], "Sketch has no faces")]
)
def test_freecad_says_what_is_wrong(run_script, selection, words):
    modules = freecad(selection, 0)
    run_script("freecad", **modules)
    assert words in modules["PySide"].QtGui.QMessageBox.information.call_args.args[2]


@pytest.fixture
def setting(tmp_path, monkeypatch):
    monkeypatch.setattr(link, "SETTING", tmp_path / "garboard_python.txt")
    return link.SETTING


def test_a_guessed_draught_and_what_a_mesh_hides_are_told(setting, tmp_path, monkeypatch):
    setting.write_text(f'"{sys.executable}"\r\n', encoding="utf-8-sig")  # as Windows copies a path
    monkeypatch.setattr(link, "HULL_OPTIONS", ["--bow=-x"])
    text, markers = link.analyse(shapes.save(shapes.box(), tmp_path / "box.stl"), "m", None)
    assert "the bow at -x" in text
    assert "Run this again with a draught." in text
    assert "Not assessed: Gaps between faces" in text
    assert markers == []


def test_a_missing_garboard_names_the_setting(setting, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(link.LinkError, match=r"not found.*garboard_python\.txt"):
        link.run("inspect")
    setting.write_text(str(tmp_path / "python"))
    with pytest.raises(link.LinkError, match=r"did not run.*garboard_python\.txt"):
        link.run("inspect")
