"""An immutable triangle mesh."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.core.libraries import manifold3d
from garboard.errors import HullError
from garboard.geometry.arrays import area_vectors, bounds_of, centroids, lengths_of

if TYPE_CHECKING:
    from garboard.geometry.cuts import CutTree


@dataclass(frozen=True, eq=False)
class Mesh:
    """Vertices (n, 3) and triangles (m, 3), anticlockwise from outside."""

    vertices: np.ndarray
    triangles: np.ndarray

    def __post_init__(self) -> None:
        for name, kind in (("vertices", np.float64), ("triangles", np.int64)):
            array = np.array(getattr(self, name), dtype=kind, order="C").reshape(-1, 3)
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    @property
    def corners(self) -> np.ndarray:
        """(m, 3, 3): each triangle's three points."""
        return self.vertices.take(self.triangles, axis=0)

    @cached_property
    def bounds(self) -> np.ndarray:
        """(2, 3): the least and greatest x, y and z."""
        return bounds_of(self.vertices)

    @cached_property
    def area_vectors(self) -> np.ndarray:
        """(m, 3): each triangle's outward normal times its area."""
        return area_vectors(self.vertices, self.triangles)

    @cached_property
    def areas(self) -> np.ndarray:
        """Each triangle's area."""
        return lengths_of(self.area_vectors)

    @cached_property
    def _moments(self) -> tuple[float, np.ndarray]:
        centre = self.bounds.mean(axis=0)
        middles = centroids(self.vertices, self.triangles) - centre
        volumes = np.einsum("ij,ij->i", middles, self.area_vectors) / 3
        volume = float(volumes.sum())
        return volume, centre + (0.75 * volumes @ middles / volume if volume else 0)

    @property
    def volume(self) -> float:
        """The volume enclosed, which has a meaning only for a closed mesh."""
        return self._moments[0]

    @property
    def centroid(self) -> np.ndarray:
        """The centre of that volume."""
        return self._moments[1]

    @cached_property
    def tree(self) -> CutTree:
        """The mesh, ready for plane cuts."""
        return self.cut_tree(self.areas)

    def cut_tree(self, wetted_m2: np.ndarray) -> CutTree:
        """A tree for plane cuts, in which each triangle counts this much wetted area."""
        from garboard.geometry.cuts import CutTree  # noqa: PLC0415 - numba is slow to load

        return CutTree.of(self.corners, wetted_m2, self.bounds.mean(axis=0))

    def to_manifold(self) -> Any:
        """The closed mesh as a `manifold3d.Manifold`, for booleans."""
        mesh = manifold3d.Mesh64(self.vertices.copy(), self.triangles.astype(np.uint64))
        try:
            return manifold3d.Manifold(mesh)
        except manifold3d.ManifoldError:
            raise HullError(
                "The mesh is not a closed solid, so it cannot be cut. "
                "Run `garboard inspect` to see its open edges."
            ) from None

    @classmethod
    def from_manifold(cls, solid: Any) -> Mesh:
        """The mesh of a `manifold3d.Manifold`."""
        mesh = solid.to_mesh64()
        return cls(np.asarray(mesh.vert_properties)[:, :3], np.asarray(mesh.tri_verts))
