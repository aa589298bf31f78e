"""Make a whole boat from a half. Each piece is judged alone, as files mix halves and wholes."""

from dataclasses import replace

import numpy as np

from garboard.geometry.arrays import mirrored
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.sheets import smooth_surfaces
from garboard.geometry.repair.size import group_boxes
from garboard.geometry.repair.stitch import stitch, weld_near
from garboard.geometry.repair.triangle_set import TriangleSet

_OVERSHOOT = 0.2  # of its breadth: an untrimmed half may cross the centreplane by this much
_LEAST_CUT = 0.3  # of its length: a half has so much open edge on the centreplane
_SAME_PLACE = 10  # gaps: how near the box of a surface is to that of its twin's image


def mirror_halves(
    facets: TriangleSet, centre_y: float, side: int, gap: float, log: RepairLog, rejoin: bool = True
) -> TriangleSet:
    """Add the mirror image of whatever lacks one.

    `side` is that on which a half hull lies, or 0 for a whole one. With a whole hull, only pieces
    that are cut open at the centreplane are halves. With `rejoin`, the images are stitched to the
    rest.
    """
    if not (side or len(facets.open_edges)):
        return facets
    is_cut = _is_cut(facets, centre_y, gap)
    low, high = (group_boxes(facets, facets.piece)[:, :, 1] - centre_y).T
    is_mixed = is_cut & (np.minimum(-low, high) > _OVERSHOOT * np.maximum(-low, high)) & bool(side)
    group = facets.piece
    if is_mixed.any():
        divided = np.where(is_mixed[group], smooth_surfaces(facets), -1 - group)
        group = np.unique(divided, return_inverse=True)[1]
    boxes = group_boxes(facets, group)
    low, high = (boxes[:, :, 1] - centre_y).T
    one_sided = np.minimum(-low, high) <= _OVERSHOOT * np.maximum(-low, high)
    sides = np.where(one_sided & (high - low > 0), np.where(high > -low, 1, -1), 0)
    chosen = sides == side if side else (sides != 0) & is_cut
    for number in np.flatnonzero(chosen):
        image = np.sort(mirrored(boxes[number], centre_y), axis=0)
        twins = np.abs(boxes - image).max(axis=(1, 2)) < _SAME_PLACE * gap
        chosen[number] = not (twins & (sides == -sides[number])).any()
    if not chosen.any():
        return facets
    half = chosen[group]
    both = _with_image(facets.take(half), sides[group[half]], centre_y, gap, log)
    what = "the half hull" if side else f"the half of {log.names(facets.take(half))}"
    log.repairs.append(f"Mirrored {what} about y = {round(centre_y, 4):g} m.")
    if half.all():
        return both
    rest = facets.take(~half)
    whole = TriangleSet.join([both, rest])
    if not (rejoin and len(rest.open_edges)):
        return whole
    return stitch(weld_near(whole, gap / 100), gap)[0]


def _is_cut(facets: TriangleSet, centre_y: float, gap: float) -> np.ndarray:
    """For each piece, whether it has a long open edge on the centreplane."""
    edges = facets.open_edges
    ends = facets.vertices[facets.ends(edges)]
    on_plane = (np.abs(ends[:, :, 1] - centre_y) < gap).all(axis=1)
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) * on_plane
    sizes = np.ptp(group_boxes(facets, facets.piece), axis=1).max(axis=1)
    return np.bincount(facets.piece[edges // 3], lengths, len(sizes)) > _LEAST_CUT * sizes


def _with_image(
    half: TriangleSet, sides: np.ndarray, centre_y: float, gap: float, log: RepairLog
) -> TriangleSet:
    """The half and its image, joined on the centreplane. `sides` are those of its triangles."""
    side = np.zeros(len(half.vertices))
    side[half.triangles] = sides[:, None]
    offset = side * (half.vertices[:, 1] - centre_y)
    loose = np.zeros(len(offset), dtype=bool)
    loose[half.ends(half.open_edges)] = True
    # What overshoots the centreplane is flattened on to it, and dropped with any face there.
    on_plane = offset < np.where(loose, gap / 2, gap / 500)
    vertices = half.vertices.copy()
    vertices[on_plane, 1] = centre_y
    half = half.moved(vertices).take(~on_plane[half.triangles].all(axis=1))

    image = half.moved(mirrored(half.vertices, centre_y))
    image = replace(image, triangles=image.triangles[:, ::-1], face=image.face + len(log.faces))
    log.faces += [replace(face, mirrored=True) for face in log.faces]
    count = len(half.vertices)
    seam = np.unique(half.ends(half.open_edges))
    seam = seam[half.vertices[seam, 1] == centre_y]
    into = np.arange(2 * count)
    into[seam + count] = seam
    return TriangleSet.join([half, image]).merged(into)
