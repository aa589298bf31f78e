#! python3
"""Rhino 8: export the hull for `garboard watch`, now and at each save. Run it in _ScriptEditor."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import Rhino
import rhinoscriptsyntax as rs
import scriptcontext

sys.path.insert(0, str(Path(__file__).parent))
sys.modules.pop("garboard_rhino", None)  # the host keeps it from the last run
import garboard_rhino as host  # noqa: E402

link = host.link
BOAT_FILE, HULL_FILE, FOLLOWER = "Garboard boat file", "Garboard hull file", "Garboard feed"
YES_OR_NO, YES = 4, 6  # Rhino's codes for a message box


def send(feed: Any, chosen: list[Any]) -> None:
    """Export the chosen objects, and leave the selection as it was."""
    # Rhino would leave such an object out, and the hull would be judged without it.
    if not all(rs.IsObject(each) and rs.IsObjectSelectable(each) for each in chosen):
        raise link.LinkError(
            "Part of the hull has been replaced, hidden or locked. Run the script again, and "
            "select the whole hull."
        )
    selected = rs.SelectedObjects()
    try:
        feed.send(lambda path: host.export(chosen, path), host.document_units(), document().Path)
    finally:
        rs.UnselectAllObjects()
        if selected:
            rs.SelectObjects(selected)


def document() -> Any:
    """The document that the script works on."""
    return scriptcontext.doc


class Follower:
    """Exports the hull after each save of this document, until it is stopped."""

    def __init__(self, feed: Any, chosen: list[Any]) -> None:
        self._feed, self._chosen, self._is_due = feed, chosen, False
        self._serial = document().RuntimeSerialNumber
        # The very same objects must be given to take a handler off again.
        self._on_save, self._on_idle = self._saved, self._idle
        Rhino.RhinoDoc.EndSaveDocument += self._on_save
        Rhino.RhinoApp.Idle += self._on_idle

    def stop(self) -> None:
        """Export no more."""
        Rhino.RhinoDoc.EndSaveDocument -= self._on_save
        Rhino.RhinoApp.Idle -= self._on_idle

    def _saved(self, sender: Any, event: Any) -> None:
        """An export is a save too. Ours must wait until Rhino has finished this one."""
        if not event.ExportSelected and event.DocumentSerialNumber == self._serial:
            self._is_due = True

    def _idle(self, sender: Any, event: Any) -> None:
        is_free = self._is_due and not Rhino.Commands.Command.InCommand()
        if is_free and document().RuntimeSerialNumber == self._serial:
            try:
                send(self._feed, self._chosen)
            except link.LinkError as error:
                self._is_due = False  # the box lets Rhino idle again
                rs.MessageBox(f"The hull was not exported. {error}", 0, "Garboard")
            finally:
                self._is_due = False


def ask(question: str) -> bool:
    """Whether the user says yes."""
    return bool(rs.MessageBox(question, YES_OR_NO, "Garboard") == YES)


def start() -> None:
    """Ask for the hull and the boat file, export, and follow the saves if that is wanted."""
    chosen = rs.GetObjects("Select the hull", host.SKINS, preselect=True, select=True)
    if not chosen:
        return
    last = Path(rs.GetDocumentUserText(BOAT_FILE) or document().Path or ".")
    name = last.name if last.suffix == ".toml" else "boat.toml"
    boat_file = rs.OpenFileName("The boat file", "Boat files|*.toml||", str(last.parent), name)
    if not boat_file:
        return
    feed = link.Feed(Path(boat_file), [".3dm"])
    feed.refuse_document(document().Path)
    is_ours = not feed.path.exists() or rs.GetDocumentUserText(HULL_FILE) == str(feed.path)
    if not (is_ours or ask(f"Replace {feed.path} with the selection?")):
        return
    send(feed, chosen)
    rs.SetDocumentUserText(BOAT_FILE, boat_file)
    rs.SetDocumentUserText(HULL_FILE, str(feed.path))
    if earlier := scriptcontext.sticky.pop(FOLLOWER, None):
        earlier.stop()
    if ask(f"The hull is in {feed.path}. Export it again at each save?"):
        scriptcontext.sticky[FOLLOWER] = Follower(feed, chosen)


def main() -> None:
    """Feed the boat file, or show the reason why not."""
    try:
        start()
    except link.LinkError as error:
        rs.MessageBox(str(error), 0, "Garboard")


if __name__ == "__main__":
    main()
