"""The surfaces that the sea would touch, among many that meet three and four on an edge.

A whole boat drawn as loose surfaces has decks, bulkheads, ramps and rails that all share edges with
its sides. Stitched together they have no one inside. Stitched alone, the sides and bottom do.
"""

import numpy as np

from garboard.geometry.arrays import mirrored
from garboard.geometry.repair.rays import cast_rays
from garboard.geometry.repair.sheets import smooth_surfaces
from garboard.geometry.repair.stitch import stitch
from garboard.geometry.repair.triangle_set import TriangleSet

_RAYS = 300
_SHOWS = 0.5  # of a surface, seen square on: rails and a keel hide less of the skin than this
_APART = 0.05  # of all the surface: a piece with less, and not level, is no part of the tangle
_NARROW = 0.01  # of the length: the width of a rail or a capping
_LOOSE = 0.3  # of its border: one long edge of a strip is more than this
_TRIM_FACES = 4  # a rail of square section comes off one face at a time
_TANGLED = 0.5  # of the length: so much edge with three surfaces on it is a deck or a rail


def is_tangled(facets: TriangleSet) -> bool:
    """Whether three surfaces or more meet along much of a stitched set."""
    ends = facets.vertices[np.unique(np.sort(facets.ends(facets.crowded_edges)), axis=0)]
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    return bool(lengths.sum() > _TANGLED * facets.extent.max())


def is_outer_skin(facets: TriangleSet, centre_y: float, side: int, gap: float) -> np.ndarray:
    """Whether each triangle's surface shows from below, abeam, ahead or astern.

    The set is in the boat's axes, and not yet stitched. `side` is that of a half, or 0.
    """
    surface = smooth_surfaces(facets)
    count, whole = surface.max() + 1, facets
    if side:
        image = facets.moved(mirrored(facets.vertices, centre_y))
        whole = TriangleSet.join([facets, image])
    # Rays are spent on the hull, and not on its masts and booms.
    reach = np.quantile(
        whole.centres, [0.02, 0.9], axis=0, weights=whole.areas, method="inverted_cdf"
    )
    bounds = np.clip(reach + np.outer([-1, 1], np.ptp(reach, axis=0)), *whole.bounds)
    seen, crossed = np.zeros((2, 3, count))
    for axis in range(3):
        hits = cast_rays(whole, axis, _RAYS, bounds)
        own = surface[hits.triangle % len(facets)]
        outermost = hits.first if axis == 2 else np.union1d(hits.first, hits.last)
        seen[axis], crossed[axis] = (
            np.bincount(each, minlength=count) for each in (own[outermost], own)
        )
    facing = np.array([np.bincount(surface, each, count) for each in np.abs(facets.area_vectors.T)])
    square_on = facing.argmax(axis=0), np.arange(count)
    outer = seen[square_on] >= _SHOWS * crossed[square_on]
    # A mast or a gantry that was drawn apart stays whole.
    piece = facets.piece
    plans, areas = (
        np.bincount(piece, each) for each in (np.abs(facets.area_vectors[:, 2]), facets.areas)
    )
    stands_apart = (plans < _SHOWS * areas) & (areas < _APART * areas.sum())
    outer[surface[stands_apart[piece]]] = True
    stitched = stitch(facets.on_faces(surface).take(outer[surface]), gap)[0]
    return np.asarray(outer & ~_is_trim(stitched, count, centre_y, gap))[surface]


def _is_trim(skin: TriangleSet, count: int, centre_y: float, gap: float) -> np.ndarray:
    """Which faces are narrow strips that hang on the skin, as rails and cappings do.

    A chine flat is narrow too, but each of its edges joins one other surface.
    """
    is_trim = np.zeros(count, dtype=bool)
    for _ in range(_TRIM_FACES):
        is_paired, ends = skin.mates >= 0, skin.vertices[np.c_[skin.tails, skin.heads]]
        lengths, face = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), np.repeat(skin.face, 3)
        is_loose = ~is_paired & (np.abs(ends[:, :, 1] - centre_y) > gap).any(axis=1)
        is_border = ~is_paired | (face != face[skin.mates])
        border, loose = (np.bincount(face, lengths * each, count) for each in (is_border, is_loose))
        narrow = 2 * np.bincount(skin.face, skin.areas, count) < _NARROW * skin.extent[0] * border
        joined = np.bincount(face, lengths * (is_border & is_paired), count)
        if not (found := narrow & ((loose > _LOOSE * border) | (joined < _LOOSE * border))).any():
            break
        is_trim |= found
        skin = skin.take(~found[skin.face])
    return is_trim
