"""The formats of hull files, and how each is recognised. `readers` opens them."""

import json
from pathlib import Path
from urllib.parse import unquote

from garboard.core.files import read_bytes
from garboard.errors import HullError
from garboard.geometry.size_limits import MAX_FILE_BYTES, MAX_NURBS_FILE_BYTES

SCENES = ("glTF", "3MF", "Collada")
MESHES = ("STL", "OBJ", "PLY", "VRML", *SCENES)
OFFSETS = ("CSV", "xlsx", "JSON", "GHS")
STATE_A_UNIT = ("STEP", "IGES", "Rhino", "FreeCAD", "GHS", *SCENES)
_ENDINGS = {
    "STEP": ".step .stp", "IGES": ".iges .igs", "BREP": ".brep .brp", "Rhino": ".3dm",
    "STL": ".stl", "OBJ": ".obj", "PLY": ".ply", "VRML": ".wrl .vrml",
    "glTF": ".glb .gltf", "3MF": ".3mf", "Collada": ".dae", "FreeCAD": ".fcstd",
    "CSV": ".csv .txt .tsv", "xlsx": ".xlsx", "JSON": ".json", "GHS": ".gf .gf1",
}  # fmt: skip
_OPENINGS = {
    b"ISO-10303-21": "STEP", b"3D Geometry File Format": "Rhino", b"#VRML": "VRML",
    b"ply\n": "PLY", b"ply\r": "PLY", b"DBRep_DrawableShape": "BREP", b"CASCADE Topology": "BREP",
}  # fmt: skip
_FREESHIP = (
    "FREE!ship or DELFTship. There, choose File, Export, IGES (or STL, in the free DELFTship)"
)
_EXPORTS = {
    ".msd": "Maxsurf. There, choose File, Export, IGES, with NURB surfaces and both sides",
    ".fbm": _FREESHIP,
    ".ftm": _FREESHIP,
}


def kind_by_name(path: Path) -> str | None:
    """The format that a file's ending stands for."""
    ending = path.suffix.lower()
    return next((kind for kind, endings in _ENDINGS.items() if ending in endings.split()), None)


def identify(path: Path) -> tuple[str, bytes]:
    """The file's format, by how it opens or else by its name, and its content."""
    ending = path.suffix.lower()
    if ending in _EXPORTS:
        raise HullError(f"{path}: this file can be read only by {_EXPORTS[ending]}, and open that.")
    kind = kind_by_name(path)
    large = kind in (*MESHES, "Rhino")
    content = read_bytes(path, MAX_FILE_BYTES if large else MAX_NURBS_FILE_BYTES)
    start = content[:200].lstrip(b"\xef\xbb\xbf \r\n")
    kind = next((kind for opening, kind in _OPENINGS.items() if start.startswith(opening)), kind)
    if kind is None:
        endings = ", ".join(endings.split()[0] for endings in _ENDINGS.values())
        raise HullError(
            f'{path}: the format "{ending}" is not known. Export the hull as one of {endings}.'
        )
    if kind == "glTF":  # its points may be in files beside it, which belong to its content
        content += b"".join(gltf_buffers(path, content).values())
    return kind, content


def gltf_buffers(path: Path, content: bytes) -> dict[str, bytes]:
    """The files beside a .gltf file that hold its points, by the names that it gives them."""
    try:
        names = [each["uri"] for each in json.loads(content)["buffers"]]
        files = {name: unquote(name) for name in names if not name.startswith("data:")}
    except (ValueError, KeyError, TypeError, AttributeError):  # a .glb, or for the reader to refuse
        return {}
    for name in files.values():
        if Path(name).name != name:
            raise HullError(
                f'{path}: its points are in "{name}", in another folder. Export a .glb.'
            )
    return {name: read_bytes(path.with_name(file), MAX_FILE_BYTES) for name, file in files.items()}
