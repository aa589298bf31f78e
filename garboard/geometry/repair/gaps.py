"""Find the gaps between surfaces that were too wide to stitch."""

import math
from dataclasses import dataclass

import numpy as np

from garboard.core.libraries import scipy
from garboard.core.phrases import place
from garboard.geometry.arrays import connected_groups, dot, expand_counts, least_of_each, unit
from garboard.geometry.repair.sheets import open_loops
from garboard.geometry.repair.triangle_set import TriangleSet

_WIDEST = 0.006  # of the length: a wider opening is a hole
_SLENDERNESS = 12  # length over width: a stubbier opening is a hole too
_FACING = 0.6  # cosine: the far edge lies ahead of the surface, within 53°, and not above it
_PARALLEL = 0.95  # cosine: the two edges of a gap run within 18° of each other
_ATHWARTSHIPS = 0.9  # of its width: such a gap over the centreline is a slot for a keel
_SIDE_NORMAL_Z = 0.7  # a surface steeper than 45° is a side
_BOTTOM_HEIGHT = 0.3  # of the depth; it only names the place in the message
_WET_HEIGHT = 0.5  # of the depth: a gap below it may be under water, and is refused


@dataclass(frozen=True)
class Gap:
    """A gap between two edges. It is `serious` where it lies low, or parts the side in two."""

    width_m: float
    length_m: float
    at_m: np.ndarray
    where: str
    serious: bool

    def __str__(self) -> str:
        width_mm = 1000 * self.width_m
        step = 10 ** math.floor(math.log10(1.1 * width_mm))
        enough = step * math.ceil(1.1 * width_mm / step)
        return (
            f"the {self.where} has a {float(f'{width_mm:.2g}'):g} mm gap, "
            f"{self.length_m:.2g} m long, near {place(self.at_m)}. Join the surfaces there, or "
            f"pass --gap {enough:g} to close gaps of up to {enough:g} mm."
        )


def find_gap(
    sheets: TriangleSet, centre_y: float, length: float, least: float, own: int | None = None
) -> Gap | None:
    """The worst place where two open edges run side by side, more than `least` apart.

    One of the two must be on the first `own` triangles, if that is given.
    """
    # A lost triangle or two is a hole, however thin.
    loops = [
        loop
        for loop in open_loops(sheets)
        if len(loop) > 4 or np.count_nonzero(sheets.piece == sheets.piece[loop[0] // 3]) <= 2
    ]
    if not loops:
        return None
    edges, reach = np.concatenate(loops), _WIDEST * length
    tail, head = sheets.vertices[sheets.ends(edges).T]
    lengths = np.linalg.norm(head - tail, axis=1)
    counts = np.ceil(lengths / max(reach / 3, lengths.sum() / 1e5)).astype(int)
    edge, step = expand_counts(counts)
    points = tail[edge] + ((step + 0.5) / counts[edge])[:, None] * (head - tail)[edge]
    along, outward = unit(head - tail)[edge], sheets.outwards(edges)[edge]
    triangle = edges[edge] // 3
    piece = sheets.piece[triangle]

    a, b = scipy.spatial.KDTree(points).query_pairs(reach, output_type="ndarray").T
    a, b = np.r_[a, b], np.r_[b, a]
    offset = points[b] - points[a]
    slip = dot(offset, along[b])
    offset -= slip[:, None] * along[b]
    width = np.linalg.norm(offset, axis=1)
    ahead = np.array([dot(unit(offset), outward[a]), -dot(unit(offset), outward[b])])
    apart = piece[a] != piece[b]
    facing = np.where(apart, np.abs(ahead), ahead).max(axis=0) > _FACING
    parallel = (
        np.where(apart, np.abs(dot(along[a], along[b])), -dot(along[a], along[b])) > _PARALLEL
    )
    astride = (points[a, 1] - centre_y) * (points[b, 1] - centre_y) < 0
    astride &= np.abs(offset[:, 1]) > _ATHWARTSHIPS * width
    facing &= np.minimum(triangle[a], triangle[b]) < (own or len(sheets))
    found = np.flatnonzero(facing & parallel & ~astride & (np.abs(slip) < reach / 4))
    found = found[least_of_each(a[found], width[found])]
    found = found[width[found] > least / 2]
    a, b, width = a[found], b[found], width[found]

    steep = np.abs(sheets.normals[:, 2]) < _SIDE_NORMAL_Z
    run = connected_groups(
        len(a), *scipy.spatial.KDTree(points[a]).query_pairs(reach, output_type="ndarray").T
    )
    gaps = []
    for number in np.unique(run):
        mine, widest = a[run == number], float(width[run == number].max())
        long = float((lengths / np.maximum(counts, 1))[edge[mine]].sum() / 2)
        if widest > least and long > _SLENDERNESS * widest:
            at = points[
                mine[np.linalg.norm(points[mine] - points[mine].mean(axis=0), axis=1).argmin()]
            ]
            height = (points[mine, 2].min() - sheets.bounds[0, 2]) / max(sheets.extent[2], 1e-300)
            other = b[run == number]
            parted = (piece[mine] != piece[other]) & steep[triangle[mine]] & steep[triangle[other]]
            where = (
                "bottom"
                if height < _BOTTOM_HEIGHT
                else "side"
                if steep[triangle[mine]].all()
                else "deck"
            )
            gaps.append(Gap(widest, long, at, where, height < _WET_HEIGHT or parted.mean() > 0.5))
    return max(gaps, key=lambda gap: (gap.serious, gap.width_m), default=None)
