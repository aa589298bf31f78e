"""The formats of hull files, and how each is recognised. `readers` opens them."""

from pathlib import Path

from garboard.core.files import read_bytes
from garboard.errors import HullError
from garboard.geometry.size_limits import MAX_FILE_BYTES, MAX_NURBS_FILE_BYTES

MESHES = ("STL", "OBJ", "PLY", "VRML")
OFFSETS = ("CSV", "xlsx", "JSON", "GHS")
_ENDINGS = {
    "STEP": ".step .stp", "IGES": ".iges .igs", "BREP": ".brep .brp", "Rhino": ".3dm",
    "STL": ".stl", "OBJ": ".obj", "PLY": ".ply", "VRML": ".wrl .vrml",
    "CSV": ".csv .txt .tsv", "xlsx": ".xlsx", "JSON": ".json", "GHS": ".gf .gf1",
}  # fmt: skip
_OPENINGS = {
    b"ISO-10303-21": "STEP", b"3D Geometry File Format": "Rhino", b"#VRML": "VRML",
    b"ply\n": "PLY", b"ply\r": "PLY", b"DBRep_DrawableShape": "BREP", b"CASCADE Topology": "BREP",
}  # fmt: skip


def identify(path: Path) -> tuple[str, bytes]:
    """The file's format, by how it opens or else by its name, and its content."""
    ending = path.suffix.lower()
    kind = next((kind for kind, endings in _ENDINGS.items() if ending in endings.split()), None)
    large = kind in (*MESHES, "Rhino")
    content = read_bytes(path, MAX_FILE_BYTES if large else MAX_NURBS_FILE_BYTES)
    start = content[:200].lstrip(b"\xef\xbb\xbf \r\n")
    kind = next((kind for opening, kind in _OPENINGS.items() if start.startswith(opening)), kind)
    if kind is None:
        endings = ", ".join(endings.split()[0] for endings in _ENDINGS.values())
        raise HullError(
            f'{path}: the format "{ending}" is not known. Export the hull as one of {endings}.'
        )
    return kind, content
