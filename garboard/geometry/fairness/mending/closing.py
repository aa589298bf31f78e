"""What closes a gap or a tangent break: both faces bend, as gently as they can, until they meet.

The least bending that takes an angle θ out of a seam, within a reach r to each side, is a parabolic
fillet, which moves the seam by θ r / 4. A gap moves each face by half of its width.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.fairness.findings import Limits
from garboard.geometry.fairness.mending.nets import Nets
from garboard.geometry.fairness.patches import Patch
from garboard.geometry.fairness.seams import REACH, Seams
from garboard.geometry.fairness.survey import FairnessSurvey

_LONGEST_REACH = 1 / 12  # of the hull's length
_SHORTEST_REACH = 1 / 100  # a tighter fillet would only hide the break
_OF_ALLOWED = 0.8  # of `max_move_mm`: a fillet is planned for so much, as the net cannot be exact
_KNOTS_IN_REACH = 5
_STIFFNESS = 0.3  # of the nets: about 1 % of the weight of the surface's own bending


@dataclass(frozen=True, eq=False)
class Closings:
    """The samples of `seams` that are to be closed, and how far the faces may bend from each.

    `reach_m` is 0 at any other sample. `kinked` marks the tangent breaks.
    """

    seams: Seams
    reach_m: np.ndarray
    kinked: np.ndarray

    @classmethod
    def of(cls, survey: FairnessSurvey, seams: Seams) -> Closings:
        """A survey's gaps and tangent breaks, if they can be closed within the allowed move."""
        size, allowed = survey.limits.size_m, survey.limits.max_move_mm / 1000
        reach, kinked = np.zeros(len(seams.points)), np.zeros(len(seams.points), bool)
        for defect, run in sorted(survey.faults, key=lambda fault: fault[0].kind):
            if defect.kind == "gap" and defect.size_mm / 2000 < allowed:
                reach[run] = _LONGEST_REACH * size
            elif defect.kind == "tangent_break":
                fillet = 4 * _OF_ALLOWED * allowed / np.radians(seams.angle_deg[run].max())
                if fillet > _SHORTEST_REACH * size:
                    reach[run], kinked[run] = min(fillet, _LONGEST_REACH * size), True
        return cls(seams, reach, kinked)

    def reach_at(self, points: np.ndarray) -> np.ndarray:
        """The reach of the nearest sample to be closed, at each point; 0 beyond that reach."""
        chosen = self.reach_m > 0
        apart, nearest = scipy.spatial.KDTree(self.seams.points[chosen]).query(points)
        reach = self.reach_m[chosen][nearest]
        return np.where(apart < reach, reach, 0)

    def knots(self, patches: list[Patch]) -> dict[int, list[np.ndarray]]:
        """For each face within reach, the knots in u and v that let it bend there alone."""
        found: dict[int, list[np.ndarray]] = {}
        for patch in patches:
            if (reach := self.reach_at(patch.grid_points)).any():
                known = found.setdefault(patch.face, [np.empty(0), np.empty(0)])
                for axis in (0, 1):
                    known[axis] = _with_knots(known[axis], patch, axis, reach)
        return found

    def moves(self, nets: Nets, limits: Limits) -> dict[int, np.ndarray]:
        """The control points' moves that close the seams."""
        seams = self.seams
        for index, patch in enumerate(nets.patches):
            if patch.face in nets.splines:
                uv = patch.grid.reshape(-1, 2)
                blend = nets.blend(np.full(len(uv), index), uv)
                inside = self.reach_at(patch.grid_points).ravel() > 0
                nets.want(blend[~inside], 0, 1.0)
                nets.want(_bending(patch) @ blend, 0, (REACH * limits.size_m) ** 2)
                nets.free(blend[inside])
        loose = self.reach_at(seams.points) > 0
        smooth = self.kinked | (seams.angle_deg <= limits.tangent_deg)
        # Beyond its ends a fault fades under its limit, and that part is closed with it.
        closed = (self.reach_m > 0) | (loose & (seams.gap_m <= limits.gap_mm / 1000))
        nets.stiffen(_STIFFNESS)
        nets.hold_edges(seams, loose, limits.size_m)
        nets.tie_seams(seams, smooth, closed, limits.size_m)
        return nets.solve()


def _with_knots(known: np.ndarray, patch: Patch, axis: int, reach_m: np.ndarray) -> np.ndarray:
    """The `known` new knots, and more where the patch's are too far apart for its grid's reach."""
    steps = np.moveaxis(patch.grid, axis, 0)[:, 0, axis]
    lengths = np.linalg.norm(np.diff(np.moveaxis(patch.grid_points, axis, 0), axis=0), axis=2)
    per_m = np.moveaxis(_KNOTS_IN_REACH / np.where(reach_m > 0, reach_m, np.inf), axis, 0)
    counts = (lengths * np.maximum(per_m[1:], per_m[:-1])).max(axis=1)
    cells = np.r_[0, np.cumsum(counts + 1e-12)]
    if not counts.any():
        return known
    places = np.linspace(1e-6, cells[-1] - 1e-6, int(cells[-1]) + 2)
    existing = np.interp(np.r_[patch.spline.knots[axis], known], steps, cells)
    own = np.r_[patch.spline.knots[axis], known]
    wanted = np.interp(places, cells, steps)
    # A knot beside another would let the face kink. Beyond the reach, no cells are counted.
    beside = np.abs(places[:, None] - existing) < 0.4
    beside &= np.abs(wanted[:, None] - own) < 0.4 * np.abs(np.gradient(wanted))[:, None]
    return np.r_[known, wanted[~beside.any(axis=1)]]


def _bending(patch: Patch) -> Any:
    """Sparse: the second derivatives, per metre, of values on a patch's grid, both ways."""
    index, rows = np.arange(patch.grid.size // 2).reshape(patch.grid.shape[:2]), []
    for axis in (0, 1):
        points, at = np.moveaxis(patch.grid_points, axis, 0), np.moveaxis(index, axis, 0)
        lengths = np.linalg.norm(np.diff(points, axis=0), axis=2).clip(patch.step_m / 10)
        before, after = 1 / lengths[:-1], 1 / lengths[1:]
        shares = np.stack([before, -before - after, after], axis=-1)
        shares *= (2 / (lengths[:-1] + lengths[1:]))[..., None]
        columns = np.stack([at[:-2], at[1:-1], at[2:]], axis=-1).ravel()
        starts = np.arange(0, len(columns) + 1, 3)
        shape = len(starts) - 1, index.size
        rows.append(scipy.sparse.csr_array((shares.ravel(), columns, starts), shape))
    return scipy.sparse.vstack(rows).tocsr()
