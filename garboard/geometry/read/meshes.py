"""Files of triangles. STL, OBJ, PLY and VRML state no unit that can be trusted."""

import io
import re
from pathlib import Path

import numpy as np

from garboard.core.files import decode
from garboard.core.libraries import trimesh
from garboard.errors import GarboardError, HullError
from garboard.geometry.mesh import Mesh
from garboard.geometry.model import CadModel, CadObject
from garboard.geometry.read.damaged import cut_short
from garboard.geometry.read.formats import SCENES
from garboard.geometry.read.polygons import numbers, triangulate
from garboard.geometry.read.scenes import read_scene
from garboard.geometry.read.vrml import read_vrml
from garboard.geometry.size_limits import check_triangles

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("extra", "<u2")])
_BLOCK = 8_000_000  # bytes of text at a time, to bound memory


def read_mesh(kind: str, path: Path) -> CadModel:
    """The meshes of a file in one of `formats.MESHES`."""
    model = read_scene(kind, path) if kind in SCENES else CadModel(_read_plain(kind, path))
    for mesh in (part.mesh for part in model.parts if part.mesh):
        if not (np.abs(mesh.vertices) < 1e12).all():
            raise HullError("some of its coordinates are not finite numbers. Export it again.")
        if ((mesh.triangles < 0) | (mesh.triangles >= len(mesh.vertices))).any():
            raise cut_short(kind)
    model.parts = [part for part in model.parts if part.mesh and len(part.mesh.triangles)]
    return model


def _read_plain(kind: str, path: Path) -> list[CadObject]:
    content = path.read_bytes()
    wide = content[:2] in (b"\xff\xfe", b"\xfe\xff") or b"\0" in content[:4]
    if wide and not (kind == "STL" and _is_binary_stl(content)) and content[:40].strip(b"\0 "):
        content = decode(content, str(path)).encode()
    reader = {"STL": _read_stl, "OBJ": _read_obj, "PLY": _read_ply, "VRML": read_vrml}[kind]
    try:
        return reader(content)
    except GarboardError:
        raise
    except (ValueError, IndexError, KeyError, OverflowError) as error:
        raise cut_short(kind) from error


def _is_binary_stl(content: bytes) -> bool:
    spare = len(content) - 84 - 50 * int.from_bytes(content[80:84], "little")
    return 0 <= spare < 50


def _loose(corners: np.ndarray) -> Mesh:
    return Mesh(corners, np.arange(corners.size // 3))


def _read_stl(content: bytes) -> list[CadObject]:
    count = int.from_bytes(content[80:84], "little")
    # Some exporters leave the count at nought.
    if _is_binary_stl(content) or (count == 0 and len(content) % 50 == 34):
        check_triangles(count := (len(content) - 84) // 50)
        return [CadObject(mesh=_loose(np.frombuffer(content, _FACET, count, 84)["corners"]))]
    endings = list(re.finditer(rb"end ?solid|END ?SOLID|End ?[Ss]olid", content))
    if not endings or re.search(rb"(?i)vertex\s", content[endings[-1].end() :][:100_000]):
        raise cut_short("STL")
    check_triangles((content.count(b"vertex") + content.count(b"VERTEX")) // 3)
    parts, start = [], 0
    for ending in endings:
        name = re.search(rb"(?i)\bsolid[ \t]*([^\r\n]{0,200})", content[start : start + 1000])
        corners = [np.empty(0)]
        while start < ending.start():
            stop = content.find(b"\n", start + _BLOCK, ending.start())
            stop = ending.start() if stop < 0 else stop
            found = re.findall(rb"vertex\s+(\S+\s+\S+\s+\S+)", content[start:stop].lower())
            corners.append(numbers(b" ".join(found).replace(b",", b".")))
            start = stop
        label = name[1].decode(errors="replace").strip() if name and len(endings) > 1 else ""
        parts.append(CadObject(label, mesh=_loose(np.concatenate(corners))))
        start = ending.end()
    return parts


def _read_obj(content: bytes) -> list[CadObject]:
    """Objects (o) give names, and groups (g) give layers."""
    content = content.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    content = content.replace(b"\\\n", b" ")
    check_triangles(content.count(b"\nf "))
    points: list[bytes] = []
    objects: dict[tuple[bytes, bytes], tuple[list[bytes], list[int]]] = {}
    name = group = b""
    for line in io.BytesIO(content):
        word, *rest = line.partition(b"#")[0].split(None, 1) or [b""]
        if word == b"v":
            points.append(b" ".join(rest[0].split()[:3]))
        elif word == b"f":
            polygons, seen = objects.setdefault((name, group), ([], []))
            polygons.append(rest[0])
            seen.append(len(points))
        elif word == b"o":
            name = b"".join(rest).strip()
        elif word == b"g":
            group = b"".join(rest).strip()
    vertices = numbers(b" ".join(points).replace(b",", b".")).reshape(len(points), 3)
    parts = []
    for (name, group), (polygons, seen) in objects.items():
        listed = numbers(re.sub(rb"/\S*", b"", b" 0 ".join(polygons) + b" 0"), np.int64)
        sizes = np.diff(np.flatnonzero(listed == 0), prepend=-1) - 1
        listed = listed[listed != 0]
        corners = np.where(listed < 0, listed + np.repeat(seen, sizes), listed - 1)
        label, layer = ((text.decode(errors="replace")) for text in (name or group, group))
        parts.append(CadObject(label, layer, mesh=triangulate(vertices, corners, sizes)))
    return parts


def _read_ply(content: bytes) -> list[CadObject]:
    header = content[:10_000].partition(b"end_header")[0]
    counts = {k: int(n) for k, n in re.findall(rb"element\s+(\w+)\s+(\d+)", header)}
    check_triangles(counts.get(b"face", 0))
    if sum(counts.values()) > len(content):
        raise cut_short("PLY")
    found = trimesh.exchange.ply.load_ply(
        io.BytesIO(content), fix_texture=False, skip_materials=True
    )
    faces = np.asarray(found.get("faces", np.empty((0, 3))), dtype=np.int64)
    if len(faces) < counts.get(b"face", 0):
        raise cut_short("PLY")
    sizes = np.full(len(faces), faces.shape[1])
    return [CadObject(mesh=triangulate(np.asarray(found["vertices"], float), faces.ravel(), sizes))]
