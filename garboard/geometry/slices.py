"""The outlines where a plane meets a mesh."""

import numpy as np
from numpy.typing import ArrayLike

from garboard.geometry.mesh import Mesh

# Of the hull's size. A cut at its very end is made so far inside, since one in the plane of a
# transom has no one answer.
END_INSET = 1e-5


def slice_segments(
    mesh: Mesh, normal: ArrayLike, offset: float, keep: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where `normal · p = offset`: segments (n, 2, 3), their triangles, and their edge keys (n, 2).

    Segments run anticlockwise round the solid, seen from the normal's tip. A vertex on the plane
    counts as above it, so a cut at a joint or a flat equals one a hair below. `keep` is a mask of
    the triangles to cut, such as `hull.is_skin`.
    """
    height = mesh.vertices @ np.asarray(normal, dtype=float) - offset
    among = slice(None) if keep is None else np.flatnonzero(keep)
    a, b, c = (height < 0)[mesh.triangles[among]].T
    crossed = np.flatnonzero((a != b) | (b != c))
    crossed = crossed if isinstance(among, slice) else among[crossed]
    triangles = mesh.triangles[crossed]
    below = height[triangles] < 0
    following, rows = np.roll(below, -1, axis=1), np.arange(len(crossed))
    falls, rises = (~below & following).argmax(axis=1), (below & ~following).argmax(axis=1)
    low = np.stack([triangles[rows, (falls + 1) % 3], triangles[rows, rises]], axis=1)
    high = np.stack([triangles[rows, falls], triangles[rows, (rises + 1) % 3]], axis=1)
    share = (height[low] / (height[low] - height[high]))[..., None]
    points = mesh.vertices[low] + share * (mesh.vertices[high] - mesh.vertices[low])
    return points, crossed, low * len(mesh.vertices) + high


def slice_mesh(
    mesh: Mesh, normal: ArrayLike, offset: float, keep: np.ndarray | None = None
) -> list[np.ndarray]:
    """The cut as polylines (n, 3). A closed one repeats its first point; holes run clockwise."""
    points, _, keys = slice_segments(mesh, normal, offset, keep)
    starts, ends = keys.T.tolist()
    leaving = {key: index for index, key in enumerate(starts)}
    arrivals = set(ends)
    unused = set(range(len(starts)))
    lines = []
    for index in sorted(unused, key=lambda i: starts[i] in arrivals):
        chain = []
        while index in unused:
            unused.remove(index)
            chain.append(index)
            index = leaving.get(ends[index], -1)
        if chain:
            line = np.vstack([points[chain, 0], points[chain[-1], 1]])
            line = line[np.r_[True, np.abs(np.diff(line, axis=0)).max(axis=1) > 1e-12]]
            if len(line) > 1:
                lines.append(line)
    return lines
