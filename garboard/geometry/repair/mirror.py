"""Make a whole hull from a half."""

from dataclasses import replace

import numpy as np

from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.size import piece_boxes
from garboard.geometry.repair.triangle_set import TriangleSet


def mirror_half(
    facets: TriangleSet, centre_y: float, side: int, gap: float, log: RepairLog
) -> TriangleSet:
    """Add the mirror image of a half hull that lies to this `side` of the centreplane.

    Pieces that already reach to both sides, such as a whole keel, are kept as they are.
    """
    low, high = np.sort(side * (piece_boxes(facets)[:, :, 1] - centre_y), axis=1).T
    whole = (low < -0.2 * high)[facets.piece]
    half = facets.take(~whole)
    offset = side * (half.vertices[:, 1] - centre_y)
    loose = np.zeros(len(offset), dtype=bool)
    loose[half.ends(half.open_edges)] = True
    # What overshoots the centreplane is flattened on to it, and dropped with any face there.
    on_plane = offset < np.where(loose, gap / 2, gap / 500)
    vertices = half.vertices.copy()
    vertices[on_plane, 1] = centre_y
    half = half.moved(vertices).take(~on_plane[half.triangles].all(axis=1))

    image = half.moved(half.vertices * [1, -1, 1] + [0, 2 * centre_y, 0])
    image = replace(image, triangles=image.triangles[:, ::-1], face=image.face + len(log.faces))
    log.faces += [replace(face, mirrored=True) for face in log.faces]
    count = len(half.vertices)
    seam = np.unique(half.ends(half.open_edges))
    seam = seam[half.vertices[seam, 1] == centre_y]
    into = np.arange(2 * count)
    into[seam + count] = seam
    both = TriangleSet.join([half, image]).merged(into)
    log.repairs.append(f"Mirrored the half hull about y = {round(centre_y, 4):g} m.")
    return TriangleSet.join([both, facets.take(whole)]) if whole.any() else both
