"""Which reader opens each format."""

from pathlib import Path

from garboard.core.lazy import LazyModule
from garboard.geometry.model import CadModel
from garboard.geometry.read.brep import read_brep
from garboard.geometry.read.formats import MESHES, OFFSETS
from garboard.geometry.read.iges import read_iges
from garboard.geometry.read.meshes import read_mesh
from garboard.geometry.read.rhino import read_rhino
from garboard.geometry.read.select import Selection
from garboard.geometry.read.step import read_step
from garboard.geometry.size_limits import MAX_FACES

# These two are slow to load.
offsets = LazyModule("garboard.geometry.offsets.read")
freecad = LazyModule("garboard.geometry.read.freecad")


def read_file(kind: str, path: Path, options: Selection) -> CadModel:
    """The objects of a hull file, whose format `kind` is what `formats.identify` gave."""
    if kind in MESHES:
        return read_mesh(kind, path)
    if kind == "Rhino":
        return read_rhino(path, options)
    if kind == "FreeCAD":
        return freecad.read_freecad(path)
    if kind == "BREP":
        return read_brep(path)
    if kind in ("STEP", "IGES"):
        # Objects can be chosen only after all are read, which is the slow part.
        most_faces = MAX_FACES * (4 if options.layers or options.objects else 1)
        return (read_step if kind == "STEP" else read_iges)(path, most_faces)
    if kind in OFFSETS:
        return offsets.read_offsets(path, options.units)
    raise NotImplementedError(f"read_file has no reader for {kind}")
