"""glTF, 3MF and Collada: meshes in a tree of named nodes, with a unit."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core.libraries import collada, trimesh
from garboard.errors import GarboardError, HullError, LimitError
from garboard.geometry.mesh import Mesh
from garboard.geometry.model import SEPARATOR, CadModel, CadObject
from garboard.geometry.read.damaged import cut_short
from garboard.geometry.read.exchange import unit_named
from garboard.geometry.read.formats import gltf_buffers
from garboard.geometry.size_limits import MAX_FILE_BYTES, check_triangles

_3MF_UNITS_M = {
    "micron": 1e-6, "millimeter": 1e-3, "centimeter": 1e-2, "inch": 0.0254, "foot": 0.3048,
    "meter": 1.0,
}  # fmt: skip
_COMPRESSIONS = (b"KHR_draco_mesh_compression", b"EXT_meshopt_compression")


def read_scene(kind: str, path: Path) -> CadModel:
    """The meshes of a file in one of `formats.SCENES`, each where its nodes put it."""
    content = path.read_bytes()
    try:
        if kind == "Collada":
            document = collada.Collada(
                io.BytesIO(content),
                ignore=[collada.common.DaeUnsupportedError, collada.common.DaeBrokenRefError],
            )
            parts = list(_collada_parts(document.scene, np.eye(4), ""))
            metres, up = (
                document.assetInfo.unitmeter or 1.0,
                f"+{document.assetInfo.upaxis[0].lower()}",
            )
        elif kind == "3MF":
            check_unpacked_size(zipfile.ZipFile(io.BytesIO(content)))
            scene = trimesh.load_scene(io.BytesIO(content), "3mf", process=False)
            parts, up = list(_scene_parts(scene)), "+z"
            metres = _3MF_UNITS_M[(scene.units or "millimeter").removesuffix("s")]
        else:
            if any(name in content for name in _COMPRESSIONS):
                raise HullError("its meshes are compressed. Export it again with compression off.")
            scene = trimesh.load_scene(
                io.BytesIO(content),
                "glb" if content.startswith(b"glTF") else "gltf",
                resolver=gltf_buffers(path, content),
                process=False,
                skip_materials=True,
                merge_primitives=True,
            )
            parts, metres, up = list(_scene_parts(scene)), 1.0, "+y"
    except GarboardError:
        raise
    except Exception as error:  # the libraries' failures share no base class
        raise cut_short(kind) from error
    check_triangles(sum(len(part.mesh.triangles) for part in parts if part.mesh))
    if (units := unit_named(metres)) is None:
        for part in parts:
            part.mesh = part.mesh and Mesh(part.mesh.vertices * metres, part.mesh.triangles)
    # Exporters often leave their own axes as they were, so the format's are only the likeliest.
    return CadModel(parts, units or "m", usual_up=up)


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    """Refuse an archive that would unpack to more than a hull file may be."""
    if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
        raise LimitError(f"it unpacks to over {MAX_FILE_BYTES // 10**6} MB. Export the hull alone.")


def _placed(
    name: str, vertices: np.ndarray, triangles: np.ndarray, matrix: np.ndarray
) -> CadObject:
    return CadObject(name, mesh=Mesh(vertices @ matrix[:3, :3].T + matrix[:3, 3], triangles))


def _scene_parts(scene: Any) -> Iterator[CadObject]:
    parents = scene.graph.transforms.parents
    for node in scene.graph.nodes_geometry:
        matrix, key = scene.graph[node]
        if hasattr(mesh := scene.geometry[key], "faces"):
            steps = [node]
            while parents.get(steps[-1], scene.graph.base_frame) != scene.graph.base_frame:
                steps.append(parents[steps[-1]])
            names = dict.fromkeys(
                str(step) for step in [*steps[::-1], key] if not str(step).isdigit()
            )
            yield _placed(SEPARATOR.join(names), mesh.vertices, mesh.faces, matrix)


def _collada_parts(node: Any, matrix: np.ndarray, name: str) -> Iterator[CadObject]:
    if geometry := getattr(node, "geometry", None):
        for primitive in geometry.primitives:
            faces = primitive.triangleset() if hasattr(primitive, "triangleset") else primitive
            if len(faces) and faces.vertex_index.shape[1:] == (3,):
                yield _placed(name or geometry.name, faces.vertex, faces.vertex_index, matrix)
    for child in getattr(node, "nodes", None) or getattr(node, "children", None) or ():
        own = child.xmlnode.get("name") or getattr(child, "id", None) or ""
        steps = dict.fromkeys(filter(None, [*name.split(SEPARATOR), own]))
        yield from _collada_parts(
            child, matrix @ getattr(child, "matrix", np.eye(4)), SEPARATOR.join(steps)
        )
