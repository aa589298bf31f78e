"""Surfaces that face fore or aft, which stations do not cut: transoms, pram bows and breaks."""

from collections.abc import Iterator

import numpy as np

from garboard.geometry.arrays import connected_groups, dot
from garboard.geometry.repair.triangle_set import TriangleSet

RAKED = 0.6  # of the normal along x: up to 53° from upright, if a fold bounds the face
_UPRIGHT = 0.92  # of the mean normal, with no fold round it. A canoe stern has up to 0.86
_SQUARE = 0.3  # of the normal along y; beyond it, a raked face is part of the bow
_FOLD_COSINE = np.cos(np.radians(25))
_FOLDED = 0.7  # of a face's rim


def end_patches(body: TriangleSet, among: np.ndarray, least_m2: float) -> Iterator[np.ndarray]:
    """The triangles of each smooth end face that is larger than `least_m2`."""
    normals = body.normals
    facing = among & (np.abs(normals[:, 0]) > RAKED) & (body.areas > 1e-12)
    edges = body.paired_edges[facing[body.paired_edges // 3].any(axis=1)]
    pairs = edges // 3
    lengths = body.edge_lengths(edges[:, 0])
    smooth = dot(*normals[pairs.T]) > _FOLD_COSINE
    patch = connected_groups(len(body), *pairs[facing[pairs].all(axis=1) & smooth].T)
    areas = np.bincount(patch, body.areas * facing)
    for number in np.flatnonzero(areas > least_m2):
        own = np.flatnonzero(patch == number)
        rim = (patch[pairs] == number).sum(axis=1) == 1
        along_x, along_y, _ = np.abs(body.area_vectors[own].sum(axis=0)) / areas[number]
        folded = lengths[rim & ~smooth].sum() > _FOLDED * lengths[rim].sum()
        if along_x > _UPRIGHT or (folded and along_y < _SQUARE):
            yield own
