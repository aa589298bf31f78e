"""Takes a plate and its flat shape, and gives the strain that the builder will meet.

A mesh can both make up strain and hide it, and both are put right here.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.arrays import dot
from garboard.geometry.plates.flatten import THINNEST_FACET_M, Membrane
from garboard.geometry.repair.triangle_set import TriangleSet

_GAUGE = 0.02  # of the plate's mean width: strain is read over this, and not on single facets
# A tail narrower than this twists to any hull by hand, and shows only the roughness of its mesh.
_FEATHER_M = 0.03


def plate_strains(
    surface: Membrane, flat: np.ndarray, outline: Any, twist: np.ndarray
) -> np.ndarray:
    """The strain at each point of the `surface`. `twist` is what `twist_strains` gave."""
    strains = surface.strains(flat, _GAUGE * 2 * outline.area / outline.length)
    twist = np.pad(twist, (0, len(strains) - len(twist)))
    strains = np.where(twist > np.abs(strains), twist, strains)
    body = outline.buffer(-_FEATHER_M / 2).buffer(_FEATHER_M)
    if (wide := shapely.contains_xy(body, flat.real, flat.imag)).any():
        most = np.abs(strains[wide]).max()
        strains = np.where(wide, strains, strains.clip(-0.99 * most, 0.99 * most))
    return strains


def twist_strains(drawn: Membrane) -> np.ndarray:
    """At each point, the strain that a mesh hides where one triangle spans the plate's width.

    Such a strip always unfolds exactly, but if it is twisted its folds go in and out by turns,
    by the angle φ through which it twists in one width. The smooth plate that it stands for is
    stretched along its edges by φ²/12, as any twisted strip is.
    """
    facets = TriangleSet.of(drawn.points, drawn.triangles)
    pairs, folds = facets.paired_edges, np.zeros(3 * len(facets))
    first, second = (pairs // 3).T
    ends = facets.ends(pairs[:, 0])
    lengths = facets.edge_lengths(pairs[:, 0])
    spans = np.isin(ends, facets.ends(facets.open_edges)).all(axis=1)
    spans &= 2 * np.minimum(facets.areas[first], facets.areas[second]) > THINNEST_FACET_M * lengths
    folds[pairs] = (spans * dot(facets.normals[second], facets.outwards(pairs[:, 0])))[:, None]
    sides = folds.reshape(-1, 3)
    twist = np.minimum(sides.max(axis=1), -sides.min(axis=1)).clip(0)
    strains = np.zeros(len(drawn.points))
    np.maximum.at(strains, drawn.triangles, twist[:, None] ** 2 / 12)
    return strains
