"""The faces of one import, and what was guessed, repaired and warned of on the way."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from garboard.core.phrases import listed
from garboard.geometry.repair.triangle_set import TriangleSet


@dataclass(frozen=True)
class Face:
    """A NURBS face, a mesh object, or a surface added to close the hull.

    A NURBS face has a `shape`: the face itself or, away from OpenCascade, its number when stored.
    `labels` are the name and layer of its object in the file. `role` is "" until one is found.
    Where only some of a face has a role, that much is a `copy_of` the face.
    """

    name: str
    shape: Any = None
    mirrored: bool = False
    lid: bool = False
    patch: bool = False
    labels: tuple[str, str] = ("", "")
    role: str = ""
    found_by: str = ""
    copy_of: int | None = None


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

    def copy(self) -> "RepairLog":
        """A log that can be added to without changing this one."""
        return RepairLog(self.faces[:], self.guesses[:], self.repairs[:], self.warnings[:])

    def of_faces(self, facets: TriangleSet, attribute: str) -> np.ndarray:
        """For each triangle, this attribute of its face."""
        return np.array([getattr(face, attribute) for face in self.faces])[facets.face]

    def has_role(self, facets: TriangleSet, roles: Collection[str]) -> np.ndarray:
        """Whether each triangle has one of these roles."""
        return np.array([face.role in roles for face in self.faces])[facets.face]

    def with_role(
        self, facets: TriangleSet, role: str, found_by: str, which: np.ndarray | None = None
    ) -> TriangleSet:
        """The set with this role given to some of its triangles, or all."""
        chosen = slice(None) if which is None else which
        numbers = np.arange(len(self.faces))
        for number in np.flatnonzero(np.bincount(facets.face[chosen])).tolist():
            face = self.faces[number]
            original = number if face.copy_of is None else face.copy_of
            numbers[number] = self.add(
                replace(face, shape=None, role=role, found_by=found_by, copy_of=original)
            )
        faces = facets.face.copy()
        faces[chosen] = numbers[faces[chosen]]
        return facets.on_faces(faces)

    def as_drawn(self, facets: TriangleSet) -> TriangleSet:
        """The set on the faces that were read or added, whatever roles they were given."""
        originals = [n if f.copy_of is None else f.copy_of for n, f in enumerate(self.faces)]
        return facets.on_faces(np.array(originals)[facets.face])

    def added(self, facets: TriangleSet) -> np.ndarray:
        """For each triangle: a lid or a patch, and not the designer's."""
        return np.array([face.lid or face.patch for face in self.faces])[facets.face]

    def names(self, facets: TriangleSet) -> str:
        """The first few names of these triangles' faces, for a message."""
        drawn = np.unique(facets.face[~self.added(facets)])
        return listed(list(dict.fromkeys(f'"{self.faces[i].name}"' for i in drawn)), 3)
