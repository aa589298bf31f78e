"""Takes the skin as triangles, and numbers the smooth regions that lie between its folds.

The hull's `parts.lines` are traced at a few stations, which is too coarse to cut plate by. Here
every fold is followed along the mesh's own edges, so that two plates share their seam exactly.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from garboard.geometry.arrays import connected_groups, dot, least_of_each, unit
from garboard.geometry.repair.triangle_set import TriangleSet

_SHALLOW_DEG = 5.0  # a lesser fold is lost among the facets of a curved surface
_STANDS_OUT = 4.0  # times the folds beside it: a shallow chine does, and a round bilge does not
_LONG_FOLD = 0.1  # of the hull's length: a shorter fold that ends in the open is a flaw of the mesh
_CHINE_SHARE = 0.2  # of the border of two surfaces: if so much is a fold, they meet at a chine
_STRAIGHT_ON = np.cos(np.radians(20))  # a fading chine is carried on by edges that turn less
_NARROWEST_M = 0.002  # mean width: a narrower region is a sliver of the mesh, and no plate
# A scrap is a facet or two of a coarse mesh, where it rounds a stem. It has less than this share of
# the skin's area, and meets a neighbour on its own side at less than this angle.
_SCRAP, _SCRAP_FOLD_DEG = 5e-4, 45.0
# Where such a mesh twists into a forefoot, its single facets fold in and out as sharply as chines.
# Such a facet is a scrap up to this share.
_LONE_FACET = 3e-3


def smooth_regions(
    skin: TriangleSet, role: np.ndarray, surface: np.ndarray, crease_deg: float, shallow: bool
) -> np.ndarray:
    """For each triangle, the number of its region.

    Parameters
    ----------
    skin
        The triangles.
    role, surface
        For each triangle, a number for its role and for the surface that it was drawn on.
    crease_deg
        A fold at least this sharp parts two regions.
    shallow
        Whether a lesser fold does too, where it stands out from the surface beside it.
    """
    pairs = skin.paired_edges
    first, second = (pairs // 3).T
    ends = skin.ends(pairs[:, 0])
    lengths = skin.edge_lengths(pairs[:, 0])
    folds = np.degrees(np.arccos(dot(skin.normals[first], skin.normals[second]).clip(-1, 1)))
    folds[np.minimum(skin.areas[first], skin.areas[second]) < 1e-6 * lengths] = 0
    parted = (folds >= crease_deg) | (role[first] != role[second])
    if shallow:
        beside = np.zeros(len(skin.vertices))
        np.maximum.at(beside, ends[~parted], folds[~parted, None])
        opposite = skin.tails[pairs - pairs % 3 + (pairs + 2) % 3]
        parted |= (folds >= _SHALLOW_DEG) & (folds > _STANDS_OUT * beside[opposite].max(axis=1))
    # Two surfaces that meet at a chine are parted all along it, also where it fades out.
    low, high = np.sort([surface[first], surface[second]], axis=0)
    border = np.unique(low * (surface.max() + 1) + high, return_inverse=True)[1]
    sharp_m = np.bincount(border, lengths * parted)
    parted |= (low != high) & (sharp_m > _CHINE_SHARE * np.bincount(border, lengths))[border]
    parted |= _carried_on(skin, ends, lengths, parted)
    region = connected_groups(len(skin), first[~parted], second[~parted])
    return _without_slivers(skin, region, lengths, folds, low == high)


def _carried_on(
    skin: TriangleSet, ends: np.ndarray, lengths: np.ndarray, parted: np.ndarray
) -> np.ndarray:
    """The edges that lead straight on from where a long fold fades out, to the next fold or rim."""
    count, added = len(skin.vertices), np.zeros(len(ends), dtype=bool)
    meeting = np.bincount(ends[parted].ravel(), minlength=count)
    meeting[skin.ends(skin.open_edges)] += 2
    loose = np.flatnonzero(parted & (meeting[ends] == 1).any(axis=1))
    if not len(loose):
        return added
    inner = parted & (meeting[ends] <= 2).all(axis=1)
    chain = connected_groups(count, *ends[inner].T)
    chain_m = np.bincount(chain[ends[inner, 0]], lengths[inner], minlength=count)
    leaving = defaultdict(list)
    for edge, (a, b) in enumerate(ends.tolist()):
        leaving[a].append((edge, b))
        leaving[b].append((edge, a))
    for edge in loose.tolist():
        behind, at = ends[edge] if meeting[ends[edge, 1]] == 1 else ends[edge, ::-1]
        if meeting[at] != 1 or max(chain_m[chain[at]], lengths[edge]) < _LONG_FOLD * skin.extent[0]:
            continue
        path: list[int] = []
        while not path or not meeting[at]:
            edges, ahead = np.transpose(leaving[at])
            here = skin.vertices[at]
            straight = unit(skin.vertices[ahead] - here) @ unit(here - skin.vertices[behind])
            best = straight.argmax()
            if straight[best] < _STRAIGHT_ON or edges[best] in path:
                break
            path.append(edges[best])
            behind, at = at, ahead[best]
        else:
            added[path] = True
            meeting[ends[path]] += 2
    return added


def _without_slivers(
    skin: TriangleSet,
    region: np.ndarray,
    lengths: np.ndarray,
    folds: np.ndarray,
    one_surface: np.ndarray,
) -> np.ndarray:
    """Each sliver and scrap joins the neighbour with the longest, flattest border."""
    sides = skin.paired_edges // 3
    aside = skin.vertices[skin.ends(skin.paired_edges[:, 0]), 1] - skin.bounds[:, 1].mean()
    on_centreline = np.abs(aside).max(axis=1) < _NARROWEST_M
    # A facet that lies in the centreplane, as a loft leaves at a forefoot, still has a side.
    in_plane = np.abs(skin.vertices[skin.triangles, 1] - skin.bounds[:, 1].mean()) < _NARROWEST_M
    on_centreline &= ~in_plane.all(axis=1)[sides].any(axis=1)
    may_join = one_surface & ~on_centreline & (folds > 0) & (folds < _SCRAP_FOLD_DEG)
    while True:
        own, other = np.r_[region[sides], region[sides[:, ::-1]]].T
        border = own != other
        areas = np.bincount(region, skin.areas)
        perimeters = np.bincount(own, np.tile(lengths, 2) * border, len(areas))
        narrow = border & (2 * areas < _NARROWEST_M * perimeters)[own]
        small = areas < np.where(np.bincount(region) <= 3, _LONE_FACET, _SCRAP) * areas.sum()
        scrap = small[own] & np.tile(may_join, 2)
        narrow |= border & scrap
        if not narrow.any():
            return region
        joins, join = np.unique(np.c_[own, other][narrow], axis=0, return_inverse=True)
        merit = np.bincount(join.ravel(), np.tile(lengths * (181 - folds), 2)[narrow])
        best = joins[least_of_each(joins[:, 0], -merit)]
        region = connected_groups(len(areas), *best.T)[region]
