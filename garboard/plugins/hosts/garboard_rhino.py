#! python3
"""Rhino 8: hydrostatics and fairness of the selected hull. Run it with _ScriptEditor."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from typing import Any

import rhinoscriptsyntax as rs
import scriptcontext

sys.path.insert(0, str(Path(__file__).parent))
sys.modules.pop("garboard_link", None)  # the host keeps it from the last run, with its old options
import garboard_link as link  # noqa: E402

LAYER = "Garboard fairness"
UNITS = {2: "mm", 3: "cm", 4: "m", 8: "in", 9: "ft"}  # Rhino's UnitSystem codes
# Surfaces, polysurfaces, meshes, blocks, SubDs and extrusions.
SKINS = 8 | 16 | 32 | 4096 | 262144 | 1073741824


def document_units() -> str:
    """The document's units, as Garboard spells them."""
    units = UNITS.get(rs.UnitSystem())
    if units is None:
        raise link.LinkError("Set the document's units to mm, cm, m, inches or feet.")
    return units


def export(chosen: list[Any], path: Path) -> None:
    """Write these objects to a .3dm file. It leaves them selected."""
    rs.UnselectAllObjects()
    rs.SelectObjects(chosen)
    if not scriptcontext.doc.ExportSelected(str(path)):
        raise link.LinkError("Rhino could not export the selection. Select surfaces or meshes.")


def analyse_selection() -> str | None:
    """Mark the selected hull's defects, and give the results as text; None if cancelled."""
    units = document_units()
    chosen = rs.GetObjects("Select the hull", SKINS, preselect=True, select=True)
    if not chosen:
        return None
    draft = rs.GetReal(f"Draught above the lowest point, in {units} (0 to guess)", 0.0, 0.0)
    if draft is None:
        return None
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "selection.3dm")
        export(chosen, path)
        text, markers = link.analyse(path, units, draft * link.METRES_PER_UNIT[units])
    if not rs.IsLayer(LAYER):
        rs.AddLayer(LAYER, (179, 51, 47))
    # Only our own dots go: the user may have put other things on the layer.
    for old in rs.ObjectsByLayer(LAYER) or []:
        if rs.GetUserText(old, LAYER):
            rs.DeleteObject(old)
    for marker in markers:
        dot = rs.AddTextDot(marker.text, marker.point)
        rs.ObjectLayer(dot, LAYER)
        rs.SetUserText(dot, LAYER, "defect")
    return text


def main() -> None:
    """Analyse the selection, and show the results or the reason why there are none."""
    try:
        text = analyse_selection()
    except link.LinkError as error:
        text = str(error)
    if text:
        rs.TextOut(text, "Garboard")


if __name__ == "__main__":
    main()
