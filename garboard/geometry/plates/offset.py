"""Takes a plate on the hull as drawn, and gives the surface at the middle of its thickness."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from garboard.core.phrases import place
from garboard.errors import HullError
from garboard.geometry.arrays import area_vectors, connected_groups, dot, unit, vertex_area_vectors
from garboard.geometry.plates.flatten import Membrane
from garboard.geometry.repair.triangle_set import TriangleSet

# A sliver beside any fold of a mesh is turned over by an offset. A bend is truly too tight only if
# the stretch that is turned over goes round by twice this angle.
_HALF_BEND = np.cos(np.radians(22))


def vertex_normals(surface: Membrane) -> np.ndarray:
    """The outward normal at each point."""
    return unit(vertex_area_vectors(surface.points, surface.triangles))


def offset_surface(drawn: Membrane, outward_m: float) -> Membrane:
    """The surface moved along its normal. A `HullError` says where, if that crosses itself."""
    if not outward_m:
        return drawn
    facets = TriangleSet.of(drawn.points, drawn.triangles)
    moved = area_vectors(drawn.points + outward_m * vertex_normals(drawn), drawn.triangles)
    crossed = dot(facets.normals, moved) < 0
    sides = facets.paired_edges // 3
    stretch = connected_groups(len(facets), *sides[crossed[sides].all(axis=1)].T)
    areas = np.bincount(stretch, facets.areas * crossed)
    for number in np.flatnonzero(areas > (2 * outward_m) ** 2):
        own = stretch == number
        agreement = facets.normals[own] @ unit(facets.area_vectors[own].sum(axis=0))
        if facets.areas[own] @ (agreement < _HALF_BEND) > areas[number] / 4:
            raise HullError(
                f"near {place(facets.centres[own][agreement.argmax()])} it bends more tightly "
                f"than its thickness of {2000 * abs(outward_m):g} mm allows, so its offset crosses "
                "itself. Ease the curve, put a seam there, or use thinner plate."
            )
    # Normals that are spread over the thickness turn no sliver over.
    normals = unit(drawn.averaged(facets.normals, 2 * abs(outward_m)))
    return replace(drawn, points=drawn.points + outward_m * normals)
