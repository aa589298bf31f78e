"""Takes a hull and its skin's thickness, and gives the shape inside the skin at any station.

The skin is measured along its true normal. Where the hull narrows, a station cuts it aslant and
loses more than its thickness. So the skin is built in the round, as a prism under each triangle and
a mitre under each edge, and its cut is taken from the hull's. Where the skins of two sides meet,
nothing is left: so the outline never loops.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from garboard.core.libraries import shapely
from garboard.geometry.arrays import dot
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.plates.outlines import enclosed, pieces_of
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.geometry.slices import slice_mesh, slice_segments

_LONGEST_MITRE = 3.0  # times the thickness: at a sharper corner the prisms overlap anyway
_CRACK_M = 2e-4  # half the width of what rounding leaves between prisms, and no saw could leave
_OUTLINE_M = 1e-5  # points within this of a straight line are left out


@dataclass(frozen=True, eq=False)
class Section:
    """The hull at the station `x_m`, as shapely shapes in (y, z).

    `drawn` is the whole section and `inside` is what the skin leaves. `segments` (n, 2, 2) run
    round `drawn`, each with its outward normal (n, 3) and whether it `is_skin`, and not a lid.
    """

    x_m: float
    drawn: Any
    inside: Any
    segments: np.ndarray
    normals: np.ndarray
    is_skin: np.ndarray

    @cached_property
    def _tree(self) -> Any:
        return shapely.STRtree(shapely.linestrings(self.segments))

    @cached_property
    def _edge(self) -> Any:
        return self.inside.boundary

    @cached_property
    def open_edges(self) -> np.ndarray:
        """(n, 2): the points where the skin ends, as at the sheer of an open boat."""
        skin, lids = (self.segments[k].reshape(-1, 2) for k in (self.is_skin, ~self.is_skin))
        return lids[(np.linalg.norm(lids[:, None] - skin, axis=2) < _CRACK_M).any(axis=1)]

    def on_edge(self, point: np.ndarray) -> np.ndarray:
        """The point on the inside of the skin that is nearest to a (y, z)."""
        return shapely.get_coordinates(shapely.shortest_line(self._edge, shapely.Point(point)))[0]

    def nearest(self, points: np.ndarray) -> np.ndarray:
        """The segment nearest to each of the (y, z) points."""
        return self._tree.nearest(shapely.points(points))


class InnerSkin:
    """The inside of a hull's skin."""

    def __init__(
        self,
        body: Hull,
        thickness_m: np.ndarray,
        is_skin: np.ndarray,
        decks: Sequence[TriangleSet] = (),
    ) -> None:
        """`thickness_m` is how far the skin reaches in from each triangle that `is_skin`.

        `decks` are laid on the sheer, over the lids of the `body` that their `face` numbers.
        """
        self._body, self._is_skin, self._decks = body, is_skin, decks
        self._is_decked = np.zeros_like(is_skin)
        for deck in decks:
            self._is_decked[deck.face] = True
        self._facets = facets = TriangleSet.of(body.mesh.vertices, body.mesh.triangles)
        thickness_m = thickness_m * is_skin
        inward, corners = -facets.normals * thickness_m[:, None], body.mesh.corners
        prisms = np.concatenate([corners, corners + inward[:, None]], axis=1)[thickness_m > 0]

        first, second = (facets.paired_edges // 3).T
        cosine = dot(facets.normals[first], facets.normals[second])
        thicker = np.maximum(thickness_m[first], thickness_m[second])
        # The mitre's corner lies on the inner faces of both triangles.
        mitre = -sum(
            facets.normals[own] * (thickness_m[own] - cosine * thickness_m[other])[:, None]
            for own, other in ((first, second), (second, first))
        ) / np.maximum(1 - cosine**2, 1e-12)[:, None]  # fmt: skip
        mitre[np.linalg.norm(mitre, axis=1) > _LONGEST_MITRE * thicker] = 0
        steps = np.stack([0 * mitre, inward[first], inward[second], mitre], axis=1)
        ends = facets.vertices[facets.ends(facets.paired_edges[:, 0])]
        folded = np.linalg.norm(inward[first] - inward[second], axis=1) > _CRACK_M / 4
        mitres = (ends[folded, :, None] + steps[folded, None]).reshape(-1, 8, 3)
        self._blocks = [(b, b[..., 0].min(axis=1), b[..., 0].max(axis=1)) for b in (prisms, mitres)]

    def at(self, x_m: float) -> Section:
        """The section at a station."""
        mesh = self._body.mesh
        drawn = shapely.Polygon()
        for ring in slice_mesh(mesh, (1, 0, 0), x_m):
            if len(ring) > 3:
                drawn ^= shapely.MultiPolygon(enclosed(ring[:, 1:]))
        segments, crossed, _ = slice_segments(mesh, (1, 0, 0), x_m)
        segments, crossed = segments[~self._is_decked[crossed]], crossed[~self._is_decked[crossed]]
        normals, is_skin = self._facets.normals[crossed], self._is_skin[crossed]
        for deck in self._decks:
            beam, crossed, _ = slice_segments(Mesh(deck.vertices, deck.triangles), (1, 0, 0), x_m)
            segments, normals = np.r_[segments, beam], np.r_[normals, deck.normals[crossed]]
            is_skin = np.r_[is_skin, np.ones(len(beam), dtype=bool)]
            crown = shapely.multipoints(beam[..., 1:].reshape(-1, 2)).convex_hull
            if crown.area > _CRACK_M * crown.length:
                drawn = (drawn | crown).buffer(_CRACK_M).buffer(-_CRACK_M, join_style="mitre")
        cuts = [
            _cut(blocks[(aft < x_m) & (fore >= x_m)], x_m) for blocks, aft, fore in self._blocks
        ]
        # A little more is taken and then given back, which closes the cracks and keeps the corners.
        skin = shapely.union_all(shapely.buffer(np.concatenate(cuts), _CRACK_M, quad_segs=4))
        inside = drawn
        if not skin.is_empty:
            inside = (drawn.buffer(-_CRACK_M) - skin).buffer(_CRACK_M, join_style="mitre") & drawn
        inside = shapely.MultiPolygon(pieces_of(inside.simplify(_OUTLINE_M)))
        real = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1) > 1e-9
        return Section(x_m, drawn, inside, segments[real, :, 1:], normals[real], is_skin[real])


def _cut(blocks: np.ndarray, x_m: float) -> np.ndarray:
    """The sections of convex blocks, given by their corners (n, k, 3), that cross a station."""
    if not len(blocks):
        return np.empty(0, dtype=object)
    ahead = blocks[..., 0] - x_m
    block, aft, fore = np.nonzero((ahead[:, :, None] < 0) & (ahead[:, None, :] >= 0))
    share = (ahead[block, aft] / (ahead[block, aft] - ahead[block, fore]))[:, None]
    points = (1 - share) * blocks[block, aft, 1:] + share * blocks[block, fore, 1:]
    return shapely.convex_hull(shapely.multipoints(points, indices=block))
