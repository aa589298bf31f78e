"""The scripts that feed `garboard watch`, with mock hosts and the real command line."""

import json
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

from garboard.plugins.hosts import garboard_link as link


@pytest.fixture
def run_feed(cli, tmp_path, monkeypatch):
    def in_this_process(words, **options):
        return SimpleNamespace(stdout=cli(*words[words.index("watch") :])[1])

    def run(host, **modules):
        assert cli("init", host, "-o", tmp_path / "scripts")[0] == 0
        monkeypatch.setattr(sys, "path", sys.path.copy())
        for name, module in modules.items():
            monkeypatch.setitem(sys.modules, name, module)
        try:
            runpy.run_path(str(tmp_path / f"scripts/garboard_{host}_feed.py"), run_name="__main__")
        finally:
            for name in ("garboard_link", f"garboard_{host}"):
                sys.modules.pop(name, None)

    monkeypatch.setattr(link.subprocess, "run", in_this_process)
    monkeypatch.setattr(link, "_program", list)
    return run


def boat_file(folder, hull, **more):
    lines = (f"{key} = {json.dumps(value)}" for key, value in {"file": hull, **more}.items())
    (path := folder / "boat.toml").write_text("\n".join(["[hull]", *lines]))
    return path


def test_a_feed_replaces_the_hull_whole_or_not_at_all(tmp_path, run_feed):
    feed = link.Feed(boat_file(tmp_path, "cad/hull.3dm", units="mm"), [".3dm"])
    feed.send(lambda path: path.write_text("one"), "mm", None)

    def half(path):
        path.write_text("tw")
        assert feed.path.read_text() == "one"
        raise link.LinkError("It failed.")

    for units, document, words in [
        ("mm", None, "It failed"),
        ("m", None, 'has units = "mm"'),
        ("mm", str(feed.path), "names this document itself"),
    ]:
        with pytest.raises(link.LinkError, match=words):
            feed.send(half, units, document)
    boat_file(tmp_path, "precious.3dm")
    for _ in range(2):
        with pytest.raises(link.LinkError, match="now names another hull"):
            feed.send(half, "mm", None)
    assert [(p.name, p.read_text()) for p in (tmp_path / "cad").iterdir()] == [("hull.3dm", "one")]
    with pytest.raises(link.LinkError, match=r"this script writes \.brep"):
        link.Feed(feed.boat_file, [".brep"])
    feed.boat_file.write_text('name = "No hull"')
    with pytest.raises(link.LinkError, match="names no hull file"):
        link.Feed(feed.boat_file, [".3dm"])


class Event(list):
    """As .NET's."""

    def __iadd__(self, handler):
        self.append(handler)
        return self

    def __isub__(self, handler):
        self.remove(handler)
        return self

    def fire(self, **facts):
        for handler in self:
            handler(None, SimpleNamespace(**facts))


def test_rhino_exports_now_and_after_each_save(tmp_path, run_feed):
    rhino, rs, exports, hull = MagicMock(), MagicMock(), [], tmp_path / "hull.3dm"
    saved = rhino.RhinoDoc.EndSaveDocument = Event()
    idle = rhino.RhinoApp.Idle = Event()
    rhino.Commands.Command.InCommand.return_value = False

    def export(path):
        exports.append(path)
        saved.fire(ExportSelected=True, DocumentSerialNumber=7)
        return Path(path).write_text(str(len(exports)))

    def save(serial=7):
        saved.fire(ExportSelected=False, DocumentSerialNumber=serial)
        idle.fire()
        idle.fire()
        return hull.read_text()

    document = SimpleNamespace(ExportSelected=export, Path=None, RuntimeSerialNumber=7)
    context = SimpleNamespace(doc=document, sticky={})
    modules = {"Rhino": rhino, "rhinoscriptsyntax": rs, "scriptcontext": context}
    rs.UnitSystem.return_value, rs.GetDocumentUserText.return_value = 2, None
    rs.GetObjects.return_value, rs.SelectedObjects.return_value = ["hull"], ["a curve"]
    rs.OpenFileName.return_value = str(boat_file(tmp_path, hull.name))
    hull.write_text("the user's")
    rs.MessageBox.return_value = 7  # no
    run_feed("rhino", **modules)
    assert save() == "the user's"
    rs.MessageBox.return_value = 6
    run_feed("rhino", **modules)
    run_feed("rhino", **modules)  # which takes the place of the first
    assert [hull.read_text(), save(), save(serial=8)] == ["2", "3", "3"]
    rs.SelectObjects.assert_called_with(["a curve"])
    rs.IsObjectSelectable.return_value = False
    assert save() == "3"
    assert "hidden or locked" in rs.MessageBox.call_args.args[0]


def test_freecad_exports_now_and_after_each_save(tmp_path, run_feed):
    names = ("FreeCAD", "FreeCADGui", "Part", "PySide")
    app, gui, part, qt = mocks = [MagicMock() for _ in names]
    document, item, box = app.ActiveDocument, MagicMock(State=[]), qt.QtGui.QMessageBox
    document.Meta, document.FileName, item.Document = {}, "", document
    item.getParentGeoFeatureGroup.return_value = None
    app.listDocuments.return_value = {document.Name: document}
    document.getObject.return_value, gui.Selection.getSelection.return_value = item, [item]
    part.getShape().isNull.return_value = False
    writer = part.makeCompound().exportStep
    writer.side_effect = lambda path: Path(path).write_text(str(writer.call_count))
    qt.QtGui.QFileDialog.getOpenFileName.return_value = str(boat_file(tmp_path, "hull.STEP")), ""
    box.question.return_value = box.Yes
    run_feed("freecad", **dict(zip(names, mocks, strict=True)))
    (observer,) = app.addDocumentObserver.call_args.args
    observer.slotFinishSaveDocument(document, "model.FCStd")
    observer.slotFinishSaveDocument(MagicMock(), "other.FCStd")
    item.State = ["Invalid"]
    observer.slotFinishSaveDocument(document, "model.FCStd")
    assert "not been recomputed" in box.warning.call_args.args[2]
    document.getObject.return_value = None
    observer.slotFinishSaveDocument(document, "model.FCStd")
    assert "Part of it is gone" in box.warning.call_args.args[2]
    assert (tmp_path / "hull.STEP").read_text() == "2"
