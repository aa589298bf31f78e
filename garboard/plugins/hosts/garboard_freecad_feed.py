"""FreeCAD: export the hull for `garboard watch`, now and at each save. Run it as a macro."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtGui

sys.path.insert(0, str(Path(__file__).parent))
sys.modules.pop("garboard_freecad", None)  # the host keeps it from the last run
import garboard_freecad as host  # noqa: E402

link = host.link
BOAT_FILE, HULL_FILE = "GarboardBoatFile", "GarboardHullFile"


def send(feed: Any, document: Any, objects: list[Any]) -> None:
    """Export the objects' shapes as they are now."""
    if stale := [item.Label for item in objects if {"Touched", "Invalid"} & set(item.State)]:
        raise link.LinkError(f"{stale[0]} has not been recomputed. Recompute it, and save again.")
    feed.send(lambda path: host.export(objects, path), "mm", document.FileName)


class Follower:
    """Exports the hull after each save of its document. FreeCAD calls it as an observer."""

    def __init__(self, feed: Any, document: Any, objects: list[Any]) -> None:
        self._feed, self._document = feed, document.Name
        # By name, as an object that has been deleted must not be touched.
        self._objects = [(item.Document.Name, item.Name) for item in objects]

    def slotFinishSaveDocument(self, document: Any, file_name: str) -> None:
        """A document has been saved."""
        if document.Name != self._document:
            return
        opened = FreeCAD.listDocuments()
        objects = [opened[d].getObject(n) if d in opened else None for d, n in self._objects]
        try:
            if any(item is None for item in objects):
                raise link.LinkError("Part of it is gone. Select it, and run the macro again.")
            send(self._feed, document, objects)
        except link.LinkError as error:
            QtGui.QMessageBox.warning(None, "Garboard", f"The hull was not exported. {error}")

    def slotDeletedDocument(self, document: Any) -> None:
        """A document has been closed. The next one to be opened may be given its name."""
        if document.Name == self._document:
            self._document = None


def ask(question: str) -> bool:
    """Whether the user says yes."""
    yes, no = QtGui.QMessageBox.Yes, QtGui.QMessageBox.No
    return bool(QtGui.QMessageBox.question(None, "Garboard", question, yes | no) == yes)


def start(document: Any, objects: list[Any]) -> None:
    """Ask for the boat file, export, and follow the saves if that is wanted."""
    if not objects:
        raise link.LinkError("Nothing is selected. Select the hull, and run the macro again.")
    last = document.Meta.get(BOAT_FILE) or str(Path(document.FileName).parent)
    boat_file, _ = QtGui.QFileDialog.getOpenFileName(None, "The boat file", last, "(*.toml)")
    if not boat_file:
        return
    feed = link.Feed(Path(boat_file), host.WRITERS)
    is_ours = not feed.path.exists() or document.Meta.get(HULL_FILE) == str(feed.path)
    if not (is_ours or ask(f"Replace {feed.path} with the selection?")):
        return
    send(feed, document, objects)
    document.Meta = {**document.Meta, BOAT_FILE: boat_file, HULL_FILE: str(feed.path)}
    # The module is the only thing that outlives a macro.
    if earlier := vars(FreeCAD).pop("garboard_follower", None):
        FreeCAD.removeDocumentObserver(earlier)
    if ask(f"The hull is in {feed.path}. Export it again at each save?"):
        FreeCAD.garboard_follower = Follower(feed, document, objects)
        FreeCAD.addDocumentObserver(FreeCAD.garboard_follower)


def main() -> None:
    """Feed the boat file, or show the reason why not."""
    try:
        start(FreeCAD.ActiveDocument, FreeCADGui.Selection.getSelection())
    except link.LinkError as error:
        QtGui.QMessageBox.warning(None, "Garboard", str(error))


if __name__ == "__main__":
    main()
