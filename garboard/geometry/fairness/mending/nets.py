"""The control nets of several faces, and linear equations for the moves of their points.

A point of a face moves by a fixed blend of its control points' moves. So a wish that it should
move so far, stay still, or keep with the face beside it is a linear equation. All are solved
together by least squares.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import dot, unit
from garboard.geometry.fairness.patches import Patch, Spline
from garboard.geometry.fairness.seams import REACH, Seams

_HELD = 1e4  # the weight of an edge that must not move, against a batten's
_TIED = 30.0  # of two edges that must move as one. With more, unlike nets would lock each other
_LEAST_INFLUENCE = 0.05  # a control point that weighs less at the defect would have to move too far
_DAMPING = 1e-4  # keeps still a control point that no equation speaks of
_INSIDE = 1e-4  # of the hull's length: how far from an edge its slope is taken


@dataclass(eq=False)
class Nets:
    """Equations for the faces that have `splines`. Any other of the `patches` stays still."""

    patches: Sequence[Patch]
    splines: Mapping[int, Spline]
    _rows: list[Any] = field(default_factory=list)
    _wanted: list[np.ndarray] = field(default_factory=list)
    _free: list[Any] = field(default_factory=list)

    @cached_property
    def _starts(self) -> np.ndarray:
        return np.cumsum([0, *(spline.poles.size // 4 for spline in self.splines.values())])

    def on_face(self, face: int, rows: Any) -> Any:
        """Sparse `rows` over one face's control points, as rows over those of every face."""
        rows, start = rows.tocsr(), self._starts[list(self.splines).index(face)]
        shape = rows.shape[0], self._starts[-1]
        return scipy.sparse.csr_array((rows.data, rows.indices + start, rows.indptr), shape)

    def blend(self, patch: np.ndarray, uv: np.ndarray) -> Any:
        """Sparse (points, control points): the share of each in the point at `uv` on `patch`."""
        faces = np.array([each.face for each in self.patches])[patch]
        still = np.flatnonzero(~np.isin(faces, list(self.splines)))
        order, blocks = [still], [scipy.sparse.csr_array((len(still), self._starts[-1]))]
        for face, spline in self.splines.items():
            if len(own := np.flatnonzero(faces == face)):
                order.append(own)
                blocks.append(self.on_face(face, basis_of(spline, uv[own])))
        return scipy.sparse.vstack(blocks).tocsr()[np.argsort(np.concatenate(order))]

    def want_along(self, blend: Any, ways: np.ndarray, moves_m: Any, weights: Any) -> None:
        """Each blend should move so far along its unit vector of `ways`."""
        weights = np.broadcast_to(weights, len(ways))
        scaled = ways * weights[:, None]
        self._rows.append(scipy.sparse.hstack([blend * scaled[:, [k]] for k in range(3)]))
        self._wanted.append(weights * moves_m)

    def want(self, blend: Any, moves_m: Any, weights: Any) -> None:
        """Each blend should move by its vector of `moves_m`, which may be a plain 0."""
        moves_m = np.broadcast_to(moves_m, (blend.shape[0], 3))
        for axis, way in enumerate(np.eye(3)):
            self.want_along(blend, np.broadcast_to(way, moves_m.shape), moves_m[:, axis], weights)

    def stiffen(self, weight: float) -> None:
        """Neighbouring control points move alike, also where they are closer than the samples."""
        for face, spline in self.splines.items():
            self.want(self.on_face(face, _net_bending(spline.poles.shape[:2])), 0, weight)

    def free(self, blend: Any) -> None:
        """The control points that weigh in this blend may move. No others do."""
        self._free.append(blend)

    def hold_edges(self, seams: Seams, loose: np.ndarray, size_m: float) -> None:
        """Every edge stays where it is, but at the `loose` samples of the seams."""
        if loose.any():
            along = _INSIDE * size_m * seams.tangents[loose]
            _, _, edge, rise = self._side(seams.patch[loose], seams.uv[loose], along)
            # The two rows that set an edge and its slope may weigh little anywhere else.
            self.free(edge)
            self.free(rise / np.maximum(rise.max(axis=1).toarray().reshape(-1, 1), 1e-300))
        for index, patch in enumerate(self.patches):
            own = np.flatnonzero(seams.patch == index)
            if patch.face in self.splines and len(own):
                uv = edge_points(patch)
                nearest = own[scipy.spatial.KDTree(seams.points[own]).query(patch.points(uv))[1]]
                held = uv[~loose[nearest]]
                self.want(self.blend(np.full(len(held), index), held), 0, _HELD)

    def tie_seams(
        self, seams: Seams, smooth: np.ndarray, closed: np.ndarray, size_m: float
    ) -> None:
        """Edges that meet move as one, and so do their slopes at the `smooth` samples.

        At the `closed` samples they also take up their gap; and if smooth, their angle.
        """
        met = np.flatnonzero(np.isfinite(seams.gap_m))
        tangents, inside = seams.tangents[met], _INSIDE * size_m
        points, normals, edge, rise = self._side(seams.patch[met], seams.uv[met], inside * tangents)
        others, _, mate, mate_rise = self._side(
            seams.mate_patch[met], seams.mate_uv[met], -inside * tangents
        )
        gaps = others - points
        gaps -= dot(gaps, tangents)[:, None] * tangents
        self.want(edge - mate, gaps * closed[met, None], _TIED)
        # A convex angle closes as both faces rise from the seam.
        angles = np.radians(seams.angle_deg) * np.where(seams.convex, 1, -1) * closed
        weights = _TIED * REACH / _INSIDE * smooth[met]
        self.want_along(rise + mate_rise, normals, inside * angles[met], weights)

    def match_curvatures(self, seams: Seams, chosen: np.ndarray, size_m: float) -> None:
        """The faces come to bend alike across the `chosen` samples of the seams."""
        if not chosen.any():
            return
        inside, bends = _INSIDE * size_m, []
        for patch, uv, way in ((seams.patch, seams.uv, 1), (seams.mate_patch, seams.mate_uv, -1)):
            along = way * inside * seams.tangents[chosen]
            _, normals, _, rise = self._side(patch[chosen], uv[chosen], along)
            bends.append(self._side(patch[chosen], uv[chosen], 2 * along)[3] - 2 * rise)
        steps = inside**2 * (seams.curvatures[chosen] @ (1, -1))
        self.want_along(bends[0] - bends[1], normals, steps, (REACH / _INSIDE) ** 2 / 2)

    def _side(
        self, patch: np.ndarray, uv: np.ndarray, along: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, Any, Any]:
        """An edge's points, normals and blend; and the blend's change `|along|` into the face."""
        points, normals, inner = np.empty((len(uv), 3)), np.empty((len(uv), 3)), uv.copy()
        for index in np.unique(patch):
            own = patch == index
            forms = self.patches[index].forms(uv[own])
            points[own], normals[own] = self.patches[index].points(uv[own]), forms.normals
            inward = np.cross(forms.normals, along[own])
            to_uv = np.linalg.pinv(np.stack([forms.su, forms.sv], axis=2))
            inner[own] += np.einsum("nij,nj->ni", to_uv, inward)
        edge = self.blend(patch, uv)
        return points, unit(normals), edge, self.blend(patch, inner) - edge

    def solve(self) -> dict[int, np.ndarray]:
        """The move (n, m, 3) of the control points of each face that moves."""
        count, influence = self._starts[-1], scipy.sparse.vstack(self._free).max(axis=0)
        free = np.flatnonzero(np.tile(influence.toarray().ravel() > _LEAST_INFLUENCE, 3))
        rows, moves = scipy.sparse.vstack(self._rows).tocsr()[:, free], np.zeros(3 * count)
        if len(free):
            normal = rows.T @ rows + _DAMPING**2 * scipy.sparse.eye_array(len(free))
            wanted = rows.T @ np.concatenate(self._wanted)
            moves[free] = scipy.sparse.linalg.spsolve(normal.tocsc(), wanted, "MMD_AT_PLUS_A")
        by_face = np.split(moves.reshape(3, count).T, self._starts[1:-1])
        return {
            face: own.reshape(*spline.poles.shape[:2], 3)
            for (face, spline), own in zip(self.splines.items(), by_face, strict=True)
            if own.any()
        }


def _net_bending(counts: tuple[int, int]) -> Any:
    """Second differences over the control net, both ways."""

    def second(count: int) -> Any:
        return scipy.sparse.csr_array(np.diff(np.eye(count), 2, axis=0))

    n, m = counts
    ways = [
        scipy.sparse.kron(second(n), scipy.sparse.eye_array(m)),
        scipy.sparse.kron(scipy.sparse.eye_array(n), second(m)),
    ]
    return scipy.sparse.vstack(ways).tocsr()


def edge_points(patch: Patch) -> np.ndarray:
    """The (u, v) of close points round a patch's edges."""
    start, end = patch.rim[:, 0], patch.rim[:, 1]
    return np.vstack([start + share * (end - start) for share in (0, 0.25, 0.5, 0.75)])


def basis_of(spline: Spline, uv: np.ndarray) -> Any:
    """Sparse (points, control points): each control point's share in each point."""
    along_u, along_v = (
        scipy.interpolate.BSpline.design_matrix(
            uv[:, axis], spline.knots[axis], spline.degrees[axis], extrapolate=True
        )
        for axis in (0, 1)
    )
    count, width = len(uv), spline.poles.shape[1]
    columns = along_u.indices.reshape(count, -1, 1) * width + along_v.indices.reshape(count, 1, -1)
    shares = along_u.data.reshape(count, -1, 1) * along_v.data.reshape(count, 1, -1)
    shares = shares * spline.poles[..., 3].ravel()[columns]
    shares /= shares.sum(axis=(1, 2), keepdims=True)
    starts = np.arange(count + 1) * shares[0].size
    return scipy.sparse.csr_array(
        (shares.ravel(), columns.ravel(), starts), (count, spline.poles.size // 4)
    )
