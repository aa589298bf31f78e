"""The face sets of VRML 1.0 and 97, with their names and transforms."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from garboard.core.libraries import scipy
from garboard.errors import LimitError
from garboard.geometry.model import CadObject
from garboard.geometry.read.polygons import numbers, triangulate
from garboard.geometry.size_limits import MAX_FILE_BYTES, check_triangles

_TOKEN = re.compile(rb"[-+.\d][-+.\deE\s]*|[\[\]{}]|[^\s\[\]{}]+")
_DEEPEST, _MOST_NODES = 100, 200_000


@dataclass
class _Node:
    kind: str
    name: str = ""
    values: dict[str, np.ndarray] = field(default_factory=dict)
    children: list[_Node] = field(default_factory=list)


def read_vrml(content: bytes) -> list[CadObject]:
    """The face sets of a VRML file, each where its transforms put it."""
    if content.startswith(b"\x1f\x8b"):
        try:
            content = zlib.decompressobj(31).decompress(content, MAX_FILE_BYTES // 4)
        except zlib.error as error:
            raise ValueError(error) from error
    text = re.sub(rb'"(?:[^"\\]|\\.)*"|#[^\r\n]*', b" ", content).replace(b",", b" ")
    return list(_Walk(legacy=b"V1." in content[:20]).parts(_parse(text), np.eye(4), "", None))


def _parse(text: bytes) -> _Node:
    stack, defined = [_Node("Group")], {}
    words = ["", "", ""]
    for match in _TOKEN.finditer(text):
        token, node = match[0], stack[-1]
        if token == b"{":
            stack.append(_Node(words[-1], words[-2] if words[-3] == "DEF" else ""))
            if len(stack) > _DEEPEST:
                raise ValueError("nested too deeply")
        elif token == b"}":
            stack[-2].children.append(stack.pop())
            defined[node.name] = node
        elif token[:1] in b"+-.0123456789" and words[-1] not in ("DEF", "USE"):
            if words[-1] in _FIELDS:
                node.values[words[-1]] = numbers(token)
        elif token not in b"[]":
            words = [*words[1:], token.decode(errors="replace").strip()]
            if words[-2] == "USE" and words[-1] in defined:
                node.children.append(defined[words[-1]])
    if len(stack) > 1:
        raise ValueError("a node is not closed")
    return stack[0]


_FIELDS = {
    "point", "coordIndex", "translation", "rotation", "scale", "scaleFactor", "center",
    "scaleOrientation", "matrix",
}  # fmt: skip


class _Walk:
    """In VRML 1.0 a transform or list of points holds for the nodes after it; in 97, within it."""

    def __init__(self, legacy: bool) -> None:
        self._legacy, self._nodes, self._triangles = legacy, 0, 0

    def parts(
        self, group: _Node, matrix: np.ndarray, name: str, points: Any
    ) -> Iterator[CadObject]:
        for node in group.children:
            self._nodes += 1
            if self._nodes > _MOST_NODES:
                raise LimitError(f"it has over {_MOST_NODES:,} nodes. Export the hull alone.")
            if node.kind == "Coordinate3":
                points = node.values.get("point")
            elif node.kind == "IndexedFaceSet" and "coordIndex" in node.values:
                own = [
                    child.values["point"] for child in node.children if child.kind == "Coordinate"
                ]
                yield self._part(node, own[0] if own else points, matrix, node.name or name)
            elif self._legacy and not node.children:
                matrix = matrix @ _matrix(node)
            else:
                yield from self.parts(node, matrix @ _matrix(node), node.name or name, points)

    def _part(self, node: _Node, points: Any, matrix: np.ndarray, name: str) -> CadObject:
        vertices = np.reshape(points, (-1, 3)) @ matrix[:3, :3].T + matrix[:3, 3]
        listed = np.r_[node.values["coordIndex"], -1].astype(np.int64)
        sizes = np.diff(np.flatnonzero(listed < 0), prepend=-1) - 1
        mesh = triangulate(vertices, listed[listed >= 0], sizes)
        self._triangles += len(mesh.triangles)
        check_triangles(self._triangles)
        return CadObject(name, mesh=mesh)


def _matrix(node: _Node) -> np.ndarray:
    values, matrix = node.values, np.eye(4)
    if node.kind == "MatrixTransform" and "matrix" in values:
        return values["matrix"].reshape(4, 4).T
    if node.kind in ("Transform", "Translation", "Rotation", "Scale"):
        scale = np.diag(values.get("scale", values.get("scaleFactor", np.ones(3))))
        along, centre = _turn(values.get("scaleOrientation")), values.get("center", np.zeros(3))
        matrix[:3, :3] = _turn(values.get("rotation")) @ along @ scale @ along.T
        matrix[:3, 3] = values.get("translation", 0) + centre - matrix[:3, :3] @ centre
    return matrix


def _turn(axis_and_angle: np.ndarray | None) -> np.ndarray:
    if axis_and_angle is None or not axis_and_angle[:3].any():
        return np.eye(3)
    axis = axis_and_angle[:3] / np.linalg.norm(axis_and_angle[:3])
    return scipy.spatial.transform.Rotation.from_rotvec(axis * axis_and_angle[3]).as_matrix()
