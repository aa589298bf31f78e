"""The faces of one import, and what was guessed, repaired and warned of on the way."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from garboard.geometry.repair.triangle_set import TriangleSet


@dataclass(frozen=True)
class Face:
    """A NURBS face, a mesh object, or a surface added to close the hull."""

    name: str
    shape: Any = None
    mirrored: bool = False
    lid: bool = False
    patch: bool = False


@dataclass
class RepairLog:
    """What one import has gathered so far. `TriangleSet.face` indexes `faces`."""

    faces: list[Face] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, face: Face) -> int:
        """Register a face, and give its number."""
        self.faces.append(face)
        return len(self.faces) - 1

    def added(self, facets: TriangleSet) -> np.ndarray:
        """For each triangle: a lid or a patch, and not the designer's."""
        return np.array([face.lid or face.patch for face in self.faces])[facets.face]

    def names(self, facets: TriangleSet) -> str:
        """The first few names of these triangles' faces, for a message."""
        names = list(
            dict.fromkeys(self.faces[i].name for i in np.unique(facets.face[~self.added(facets)]))
        )
        return ", ".join(f'"{name}"' for name in names[:3]) + (" and more" * (len(names) > 3))
