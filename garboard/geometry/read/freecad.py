"""The shapes that FreeCAD saved in its document, as they stood at its last recompute."""

import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from garboard.core.libraries import scipy
from garboard.errors import GarboardError
from garboard.geometry import kernel
from garboard.geometry.model import SEPARATOR, CadModel, CadObject
from garboard.geometry.read.brep import brep_shape
from garboard.geometry.read.damaged import cut_short
from garboard.geometry.read.scenes import check_unpacked_size

_BODY = "PartDesign::Body"  # it is drawn as its own shape, which is its last feature's
_NO_SURFACE = ("Sketcher::", "App::Plane", "App::Line", "PartDesign::Plane")
_UNSAVED = ("Mesh::", "App::Link")


def read_freecad(path: Path) -> CadModel:
    """Each object with a shape, in mm. Its label is its name, and its groups are its layer."""
    try:
        with zipfile.ZipFile(path) as archive:
            check_unpacked_size(archive)
            return _Document(archive).model()
    except GarboardError:
        raise
    except (
        zipfile.BadZipFile,
        ElementTree.ParseError,
        KeyError,
        ValueError,
        OSError,
        EOFError,
    ) as error:
        raise cut_short("a FreeCAD document") from error


class _Document:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, root = archive, ElementTree.fromstring(archive.read("Document.xml"))
        self._kinds = {o.attrib["name"]: o.attrib["type"] for o in root.findall("Objects/Object")}
        self._objects = {o.attrib["name"]: o for o in root.findall("ObjectData/Object")}
        self._groups = {
            link.attrib["value"]: name
            for name, each in self._objects.items()
            for link in each.findall("Properties/Property[@name='Group']/LinkList/Link")
        }
        self._views = {}
        if "GuiDocument.xml" in archive.namelist():
            views = ElementTree.fromstring(archive.read("GuiDocument.xml")).iter("ViewProvider")
            self._views = {view.attrib["name"]: view for view in views}

    def model(self) -> CadModel:
        model = CadModel([], "mm")
        for name, kind in self._kinds.items():
            groups = self._groups_of(name)
            if kind.startswith(_NO_SURFACE) or _BODY in map(self._kinds.get, groups):
                continue
            shown = all(map(self._is_shown, (name, *groups)))
            saved = self._value(name, "Shape").get("file")
            if saved and (content := self._archive.read(saved)).strip():
                shape = brep_shape(content)
                for group in groups:
                    if placement := self._value(group, "Placement"):
                        shape = kernel.transformed(shape, *_turn_and_shift(placement))
                if kernel.explore(shape, "Face"):
                    layer = SEPARATOR.join(map(self._label, groups[::-1]))
                    model.parts.append(
                        CadObject(self._label(name), layer, shape, hidden="" if shown else "object")
                    )
            elif shown and kind.startswith(_UNSAVED):
                model.warnings.append(
                    f'"{self._label(name)}" is a link or a mesh, which FreeCAD does not save as a '
                    "shape, and was left out. Make a simple copy of it in Part, or export STEP."
                )
        return model

    def _groups_of(self, name: str) -> list[str]:
        """The groups that hold an object, innermost first."""
        groups: list[str] = []
        while (name := self._groups.get(name, "")) and name not in groups:
            groups.append(name)
        return groups

    def _value(self, name: str, key: str, view: bool = False) -> dict[str, str]:
        owner = (self._views if view else self._objects).get(name)
        found = None if owner is None else owner.find(f"Properties/Property[@name='{key}']/*")
        return {} if found is None else found.attrib

    def _label(self, name: str) -> str:
        return self._value(name, "Label").get("value", name)

    def _is_shown(self, name: str) -> bool:
        stated = self._value(name, "Visibility", view=True) or self._value(name, "Visibility")
        return stated.get("value") != "false"


def _turn_and_shift(placement: dict[str, str]) -> tuple[np.ndarray, list[float]]:
    turn = scipy.spatial.transform.Rotation.from_quat([float(placement[f"Q{k}"]) for k in range(4)])
    return turn.as_matrix(), [float(placement[f"P{axis}"]) for axis in "xyz"]
