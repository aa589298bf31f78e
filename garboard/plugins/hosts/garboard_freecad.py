"""FreeCAD: hydrostatics and fairness of the selected hull. Run it as a macro."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from typing import Any

import FreeCAD
import Part

sys.path.insert(0, str(Path(__file__).parent))
sys.modules.pop("garboard_link", None)  # the host keeps it from the last run, with its old options
import garboard_link as link  # noqa: E402

GROUP, DEFECT = "GarboardFairness", "GarboardDefect"
WRITERS = {
    ".brep": "exportBrep",
    ".step": "exportStep",
    ".stp": "exportStep",
    ".iges": "exportIges",
    ".igs": "exportIges",
}


def export(objects: list[Any], path: Path) -> Path:
    """Write the objects' shapes to a BREP, STEP or IGES file, and give its path.

    Where the objects stand in the document. FreeCAD holds mm, whatever it displays.
    """
    shapes = []
    for item in objects:
        shape = Part.getShape(item)
        if shape.isNull() or not shape.Faces:
            raise link.LinkError(f"{item.Label} has no faces. Select surfaces or solids only.")
        shape = shape.copy()
        # The shape has its own placement, but not those of the containers around it.
        while (item := item.getParentGeoFeatureGroup()) is not None:
            shape.Placement = item.Placement.multiply(shape.Placement)
        shapes.append(shape)
    getattr(Part.makeCompound(shapes), WRITERS[path.suffix.lower()])(str(path))
    return path


def analyse(document: Any, objects: list[Any], draft_m: float | None) -> str:
    """Mark the defects in the document, and give the results as text."""
    if not objects:
        raise link.LinkError("Nothing is selected. Select the hull, and run the macro again.")
    with tempfile.TemporaryDirectory() as folder:
        path = export(objects, Path(folder, "selection.brep"))
        text, markers = link.analyse(path, "mm", draft_m)
    group = document.getObject(GROUP) or document.addObject("App::DocumentObjectGroup", GROUP)
    for old in group.Group:
        if old.TypeId == "App::AnnotationLabel" and old.Name.startswith(DEFECT):
            document.removeObject(old.Name)
    for marker in markers:
        note = document.addObject("App::AnnotationLabel", DEFECT)
        note.BasePosition = FreeCAD.Vector(*marker.point)
        note.LabelText = [marker.text]
        group.addObject(note)
    document.recompute()
    return text


def main() -> None:
    """Ask for a draught, analyse the selection, and show the results."""
    import FreeCADGui
    from PySide import QtGui

    prompt = "Draught above the lowest point, in m (0 to guess)"
    draft_m, accepted = QtGui.QInputDialog.getDouble(None, "Garboard", prompt, 0.0, 0.0, 100.0, 3)
    if not accepted:
        return
    try:
        text = analyse(FreeCAD.ActiveDocument, FreeCADGui.Selection.getSelection(), draft_m)
    except link.LinkError as error:
        text = str(error)
    FreeCAD.Console.PrintMessage(text + "\n")
    QtGui.QMessageBox.information(None, "Garboard", text)


if __name__ == "__main__":
    main()
