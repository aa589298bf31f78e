"""The surfaces that look like the hull itself, before the axes are known.

A mast, a deep keel or a sail would mislead each guess at the axes, so those are made without them.
"""

import numpy as np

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
_STICKS_OUT = 0.1  # of the hull's size that way: what reaches further is a keel, rudder or spar


def bulk(part: TriangleSet) -> float:
    """Grows as the volume that a surface wraps, open or not. A sail or a floor has next to none."""
    step = 1 + len(part) // 50_000
    corners = part.vertices[part.triangles[::step].ravel()]
    spread = np.cov(corners.T, aweights=np.repeat(part.areas[::step], 3) + 1e-300, bias=True)
    return float(np.sqrt(abs(np.linalg.det(spread))))


def hull_likeness(part: TriangleSet) -> float:
    """Greatest for a hull, which is bulkier than a spar, longer than a cabin, rounder than
    a sail.
    """
    spread = (part.normals.T * part.areas) @ part.normals / (part.areas.sum() + 1e-300)
    roundness = min((1 - np.linalg.eigvalsh(spread)[-1]) / _HULL_ROUNDNESS, 1.0)
    return bulk(part) * float(part.extent.max()) * roundness**2


def hull_cores(facets: TriangleSet) -> list[TriangleSet]:
    """The most hull-like piece with others like it, such as a second hull; then that piece
    alone.
    """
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
    main = parts[int(likeness.argmax())]
    along, length, least = main.extent.argmax(), main.extent.max(), _PEER_BULK * bulk(main)

    def is_peer(part: TriangleSet, its_likeness: float) -> bool:
        low = np.maximum(part.bounds[0], main.bounds[0])
        shared = np.minimum(part.bounds[1], main.bounds[1]) - low
        return bool(
            shared[along] > _PEER_OVERLAP * length
            and shared.min() > -length
            and part.extent.argmax() == along
            and part.extent.max() < _PEER_LENGTH * length
            and bulk(part) >= least
            and its_likeness >= _PEER_BULK**2 * likeness.max()
        )

    pairs = zip(parts, likeness, strict=True)
    return [main, *(part for part, own in pairs if part is not main and is_peer(part, own))]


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
    parts = [outward.take(patch == number) for number in largest]
    low, high = TriangleSet.join(_main_and_peers(parts)).bounds
    margin = _STICKS_OUT * (high - low)
    beyond = [
        number
        for number, part in zip(largest, parts, strict=True)
        if (part.bounds[0] < low - margin).any() or (part.bounds[1] > high + margin).any()
    ]
    if not beyond:
        return piece
    return outward.take(~np.isin(patch, beyond))
