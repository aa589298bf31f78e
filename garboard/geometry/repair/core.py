"""The surfaces that look like the hull itself, before the axes are known.

A mast, a deep keel or a sail would mislead each guess at the axes, so those are made without them.
"""

import numpy as np

from garboard.geometry.arrays import bounds_of
from garboard.geometry.repair.creases import (
    close_roots,
    crease_patches,
)
from garboard.geometry.repair.sheets import facing_alike
from garboard.geometry.repair.triangle_set import TriangleSet

_MOST_PIECES = 40  # the largest by area are looked at
# The share of a surface that does not face its main way: even a scow has this, and a jib far less.
_HULL_ROUNDNESS = 0.15
_PEER_BULK = 0.05  # of the main hull's: a trimaran's float has more, and a fin has less
_PEER_OVERLAP = 0.4  # of the main hull's length
_PEER_LENGTH = 1.3  # of the main hull's length, at most
_ALIKE = 0.01  # of the length: the boxes of a pair of hulls differ by less
_STRAKE = 0.85  # of the length: a narrowboat's cabin is shorter
_ROOTS = 0.2  # of a closed hull's area, at most, are the roots of its cabin, keel and mast
_SLENDER = 30  # length over width: a mast has more, and a racing shell less
_STICKS_OUT = 0.1  # of the hull's size that way: what reaches further is a keel, rudder or spar


def bulk(part: TriangleSet) -> float:
    """Grows as the volume that a surface wraps, open or not. A sail or a floor has next to none."""
    step = 1 + len(part) // 50_000
    corners = part.vertices[part.triangles[::step].ravel()]
    spread = np.cov(corners.T, aweights=np.repeat(part.areas[::step], 3) + 1e-300, bias=True)
    return float(np.sqrt(abs(np.linalg.det(spread))))


def hull_likeness(part: TriangleSet) -> float:
    """Greatest for a hull: bulkier than a spar, longer than a cabin and rounder than a sail."""
    return bulk(part) * (float(part.extent.max()) * _roundness(part)) ** 2


def _roundness(part: TriangleSet) -> float:
    spread = (part.normals.T * part.areas) @ part.normals / (part.areas.sum() + 1e-300)
    return float(min((1 - np.linalg.eigvalsh(spread)[-1]) / _HULL_ROUNDNESS, 1.0))


def hull_cores(facets: TriangleSet) -> list[TriangleSet]:
    """The most hull-like piece with any like it, such as a second hull; then that piece alone."""
    if facets.piece.any():
        largest = np.argsort(-np.bincount(facets.piece, facets.areas))[:_MOST_PIECES]
        pieces = [_without_protrusions(facets.take(facets.piece == each)) for each in largest]
    else:
        pieces = [_without_protrusions(facets)]
    main, *peers = _main_and_peers(pieces)
    return [TriangleSet.join([main, *peers]), main] if peers else [main]


def _main_and_peers(parts: list[TriangleSet]) -> list[TriangleSet]:
    if len(parts) == 1:
        return parts
    likeness = np.array([hull_likeness(part) for part in parts])
    while _is_sail(parts[int(likeness.argmax())], parts) and np.count_nonzero(likeness) > 1:
        likeness[likeness.argmax()] = 0
    main = parts[int(likeness.argmax())]
    along, length, least = main.extent.argmax(), main.extent.max(), _PEER_BULK * bulk(main)

    def is_peer(part: TriangleSet) -> bool:
        """A twin hull, one of a pair of floats, or a strake from end to end; never a cabin."""
        low = np.maximum(part.bounds[0], main.bounds[0])
        shared = np.minimum(part.bounds[1], main.bounds[1]) - low
        alike = (np.abs(part.extent - each.extent).max() < _ALIKE * length for each in parts)
        is_strake = part.extent[along] > _STRAKE * length
        return bool(
            shared[along] > _PEER_OVERLAP * length
            and shared.min() > -length
            and part.extent.argmax() == along
            and part.extent.max() < _PEER_LENGTH * length
            and (is_strake or sum(alike) > 1)
            and bulk(part) >= least
        )

    return [main, *(part for part in parts if part is not main and is_peer(part))]


def _is_sail(part: TriangleSet, parts: list[TriangleSet]) -> bool:
    """Whether an open surface, such as a spinnaker, stands across a likelier hull."""
    along, length = part.extent.argmax(), part.extent.max()
    long = [each for each in parts if each.extent.max() > length / 2]
    rivals = [
        e
        for e in long
        if e.extent.argmax() != along
        and hull_likeness(e) > _PEER_BULK**2 * hull_likeness(part)
        and _roundness(e) == 1
    ]
    masts = [e for e in long if e.extent[along] > _SLENDER * np.median(e.extent)]
    return bool(
        not _is_all_but_closed(part)
        and any(masts or _is_all_but_closed(e) for e in rivals if not _is_slender(e))
    )


def _is_all_but_closed(part: TriangleSet) -> bool:
    return bool(np.linalg.norm(part.area_vectors.sum(axis=0)) < _ROOTS * part.areas.sum())


def _is_slender(part: TriangleSet) -> bool:
    return bool(part.extent.max() > _SLENDER * np.median(part.extent))


def _without_protrusions(piece: TriangleSet) -> TriangleSet:
    """The piece less whatever grows from a hollow crease and reaches well beyond the rest."""
    outward = facing_alike(piece)
    outward = outward.flipped() if outward.volume < 0 else outward
    outward, hollow = close_roots(outward, float(np.median(piece.extent)))
    if not hollow.any():
        return piece
    patch = crease_patches(outward, hollow)
    if not patch.any():
        return piece
    largest = np.argsort(-np.bincount(patch, outward.areas))[:_MOST_PIECES]
    parts = [outward.take(patch == number, measured=False) for number in largest]
    low, high = bounds_of(np.vstack([part.bounds for part in _main_and_peers(parts)]))
    margin = _STICKS_OUT * (high - low)
    beyond = [
        number
        for number, part in zip(largest, parts, strict=True)
        if (part.bounds[0] < low - margin).any() or (part.bounds[1] > high + margin).any()
    ]
    if not beyond:
        return piece
    return outward.take(~np.isin(patch, beyond))
