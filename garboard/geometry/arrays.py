"""Small array routines that mesh repair, fairness and the structural layout share."""

from collections.abc import Callable

import numpy as np

from garboard.core.libraries import scipy

_FEW_LINKS = 300  # fewer are joined in less time than scipy takes to load
_AT_ONCE = 8192  # triangles: so few stay in the processor's cache, and spare memory


def connected_groups(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Number the connected groups of `count` things, of which first[i] joins second[i]."""
    if len(first) < _FEW_LINKS and count < _FEW_LINKS:
        group = np.arange(count)
        for a, b in zip(np.asarray(first).tolist(), np.asarray(second).tolist(), strict=True):
            low, high = sorted((group[a], group[b]))
            group[group == high] = low
        return np.unique(group, return_inverse=True)[1]
    links = scipy.sparse.coo_matrix(
        (np.ones(len(first), dtype=bool), (first, second)), shape=(count, count)
    )
    return scipy.sparse.csgraph.connected_components(links, directed=False)[1].astype(np.int64)


def expand_counts(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For groups of these sizes laid end to end: each item's group, and its place in that group."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def running_windows(values: np.ndarray, width: int) -> np.ndarray:
    """(n, width): the values round each one, for an odd width. The end values carry on."""
    return np.lib.stride_tricks.sliding_window_view(np.pad(values, width // 2, "edge"), width)


def least_of_each(label: np.ndarray, cost: np.ndarray) -> np.ndarray:
    """The index of the cheapest item with each label."""
    order = np.lexsort((cost, label))
    return order[np.diff(label[order], prepend=-1) != 0]


def _of_each_triangle(
    measure: Callable[..., np.ndarray], vertices: np.ndarray, triangles: np.ndarray
) -> np.ndarray:
    """(n, 3): what `measure(a, b, c)` gives for the corners."""
    found = np.empty((len(triangles), 3))
    for start in range(0, len(triangles), _AT_ONCE):
        some = slice(start, start + _AT_ONCE)
        found[some] = measure(*vertices.take(triangles[some].T, axis=0))  # quicker than indexing
    return found


def area_vectors(vertices: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    """Each triangle's normal times its area."""
    return _of_each_triangle(lambda a, b, c: cross(b - a, c - a) / 2, vertices, triangles)


def centroids(vertices: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    """Each triangle's centroid."""
    return _of_each_triangle(lambda a, b, c: (a + b + c) / 3, vertices, triangles)


def vertex_area_vectors(vertices: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    """At each vertex, the sum of its triangles' normals, each times its area."""
    sums = np.zeros_like(vertices)
    np.add.at(sums, triangles, area_vectors(vertices, triangles)[:, None])
    return sums


def split_in_four(triangles: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The ends (n, 2) of each edge, and the triangles that a new vertex on every edge makes.

    There are `count` vertices, and that on edge i is numbered `count + i`. The quarters of triangle
    t of m are t, t + m, t + 2m and t + 3m.
    """
    sides = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2))
    keys, middle = np.unique(sides[..., 0] * count + sides[..., 1], return_inverse=True)
    (a, b, c), (ab, bc, ca) = triangles.T, count + middle.reshape(-1, 3).T
    quarters = np.vstack([np.c_[a, ab, ca], np.c_[ab, b, bc], np.c_[ca, bc, c], np.c_[ab, bc, ca]])
    return np.column_stack(np.divmod(keys, count)), quarters


def bounds_of(points: np.ndarray) -> np.ndarray:
    """The least and greatest x, y and z, as (2, 3)."""
    return np.array([(along.min(), along.max()) for along in points.T]).T


def mirrored(points: np.ndarray, centre_y: float) -> np.ndarray:
    """The images of points (..., 3) in the centreplane, which is at y = `centre_y`."""
    return np.asarray(points * [1, -1, 1] + [0, 2 * centre_y, 0])


def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The dot products of vectors along the last axis."""
    return np.einsum("...i,...i->...", first, second)


def cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The cross products of two like arrays of vectors: quicker than `numpy.cross` for a few."""
    found = np.empty(first.shape)
    for axis, (a, b) in enumerate(((1, 2), (2, 0), (0, 1))):
        found[..., axis] = first[..., a] * second[..., b] - first[..., b] * second[..., a]
    return found


def lengths_of(vectors: np.ndarray) -> np.ndarray:
    """The lengths of vectors along the last axis: several times as quick as `numpy.linalg.norm`."""
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: np.ndarray) -> np.ndarray:
    """Vectors along the last axis, scaled to length 1. A zero vector stays zero."""
    return vectors / np.maximum(lengths_of(vectors), 1e-300)[..., None]
