"""Small array routines that mesh repair, fairness and the structural layout share."""

import numpy as np

from garboard.core.libraries import scipy


def connected_groups(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Number the connected groups of `count` things, of which first[i] joins second[i]."""
    links = scipy.sparse.coo_matrix(
        (np.ones(len(first), dtype=bool), (first, second)), shape=(count, count)
    )
    return scipy.sparse.csgraph.connected_components(links, directed=False)[1].astype(np.int64)


def expand_counts(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For groups of these sizes laid end to end: each item's group, and its place in that group."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def least_of_each(label: np.ndarray, cost: np.ndarray) -> np.ndarray:
    """The index of the cheapest item with each label."""
    order = np.lexsort((cost, label))
    return order[np.diff(label[order], prepend=-1) != 0]


def area_vectors(vertices: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    """Each triangle's normal times its area."""
    a, b, c = (vertices[corner] for corner in triangles.T)
    return np.cross(b - a, c - a) / 2


def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The dot products of vectors along the last axis."""
    return np.einsum("...i,...i->...", first, second)


def unit(vectors: np.ndarray) -> np.ndarray:
    """Vectors along the last axis, scaled to length 1. A zero vector stays zero."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
