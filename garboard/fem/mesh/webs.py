"""The way up a frame's web from each node of the plating, and how much of its depth fits there."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from garboard.fem.mesh.surface import normals
from garboard.fem.shell.recovery import girths
from garboard.geometry.arrays import dot

# How much of its root's length an element of a web may lose at its top. At 1 it folds over.
_MOST_SQUEEZE, _EASED_TO = 0.9, 0.75
_PASSES = 30


class WebRoot(NamedTuple):
    """A frame across one plate, between two numbered `corners`.

    `points` lie along its root, and `top` are the vectors from those to the top of its web.
    """

    corners: np.ndarray
    points: np.ndarray
    top: np.ndarray


def inward(points: np.ndarray, mean_normals: np.ndarray, margins: tuple[int, int]) -> np.ndarray:
    """The way up a web for each mm of depth: along the mitre at a fold, and fanning between.

    `margins` count the mesh lines that lie under the longitudinals at the plate's two edges.
    """
    mitres = mean_normals[:, [0, -1]] / (mean_normals[:, [0, -1]] ** 2).sum(axis=2, keepdims=True)
    across = girths(points, 1)
    share = np.interp(across, across[[margins[0] - 1, -margins[1]]], (0, 1))[:, None]
    fan = mitres[:, :1] * (1 - share) + mitres[:, 1:] * share
    return -fan / np.maximum((fan * normals(points)).sum(axis=2, keepdims=True), 0.5)


def depth_shares(roots: Sequence[WebRoot], corners: int) -> np.ndarray:
    """For each corner of the plates, the share of its depth that a web can have without folding.

    It is 1 except where a frame is deeper than a step, or a fine bow, has room for.
    """
    shares = np.ones(corners)
    for _ in range(_PASSES):
        before = shares.copy()
        for root in roots:
            across, steps = girths(root.points[None], 1), np.diff(root.points, axis=0)
            top = root.top * np.interp(across, across[[0, -1]], before[root.corners])[:, None]
            squeeze = (-dot(np.diff(top, axis=0), steps) / dot(steps, steps)).max()
            if squeeze > _MOST_SQUEEZE:
                eased = before[root.corners] * _EASED_TO / squeeze
                shares[root.corners] = np.minimum(shares[root.corners], eased)
        if (shares == before).all():
            break
    return shares


def over_plate(points: np.ndarray, at_corners: np.ndarray) -> np.ndarray:
    """Values (2, 2) at the corners of a grid of points, spread bilinearly over it."""
    u, v = (np.c_[1 - s / s[-1], s / s[-1]] for s in (girths(points, 0), girths(points, 1)))
    return u @ at_corners @ v.T
