"""Lists of numbers and of polygons, as mesh files hold them."""

import warnings
from typing import Any

import numpy as np

from garboard.geometry.arrays import area_vectors, dot, expand_counts
from garboard.geometry.mesh import Mesh
from garboard.geometry.polygons import flat_cover
from garboard.geometry.size_limits import check_triangles


def numbers(text: bytes, kind: Any = np.float64) -> np.ndarray:
    """The numbers in some text. Raises ValueError unless it is all numbers and white space."""
    with warnings.catch_warnings(action="error"):  # numpy before 2.3 only warns
        try:
            return np.fromstring(text, kind, sep=" ") if text.strip() else np.empty(0, kind)
        except DeprecationWarning as error:
            raise ValueError(error) from error


def triangulate(vertices: np.ndarray, corners: np.ndarray, sizes: np.ndarray) -> Mesh:
    """A mesh of polygons of these sizes, whose corners are listed end to end.

    They may be concave.
    """
    if (corners < 0).any():
        raise IndexError("a corner is not a vertex")
    used, corners = np.unique(corners, return_inverse=True)
    vertices, starts = vertices[used], np.cumsum(sizes) - sizes
    polygon, step = expand_counts(np.maximum(sizes - 2, 0))
    check_triangles(len(polygon))
    first = starts[polygon]
    fans = corners[np.c_[first, first + step + 1, first + step + 2]]
    if sizes.max(initial=0) <= 3 or not np.isfinite(vertices).all():
        return Mesh(vertices, fans)
    vectors = area_vectors(vertices, fans)
    normals = np.stack([np.bincount(polygon, column) for column in vectors.T], axis=1)
    concave = np.unique(polygon[dot(vectors, normals[polygon]) < 0])
    covers = [flat_cover(vertices, [corners[starts[p] : starts[p] + sizes[p]]]) for p in concave]
    return Mesh(vertices, np.vstack([fans[~np.isin(polygon, concave)], *covers]))
