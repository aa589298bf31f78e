"""Gaps, breaks and creases where faces meet.

Faces are matched by where their edges lie, since a file's own topology may be missing or loose.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.arrays import dot, unit
from garboard.geometry.fairness.findings import Crease, Defect, Kind, Limits, groups, place
from garboard.geometry.fairness.patches import Patch

# Each of these is a share of the hull's length.
_WIDEST_GAP = 1 / 250  # edges further apart bound an opening
_SHORTEST = 1 / 60  # a fault over less is an artefact of a corner
REACH = 1 / 60  # a break is sized by how far the faces have parted at this distance from the seam
RADIUS = 1 / 10  # the edge of a tighter radius than this is drawn on purpose
_NEIGHBOURS = 16
_HALVINGS = 7  # a seam's figure that passes is found to within 1 % of its limit
_LENGTHWISE = 0.7  # cosine: a seam within 45° of the x axis runs fore and aft
_SAME_LINE = 0.85  # cosine: samples that turn by over 30° have gone round a corner
_OPPOSED = -0.9  # cosine: the two edges of a seam run opposite ways, within 25°
_CLOSER_MATE = 3  # an edge is taken if its own mate is this many times nearer
_MOST_OPEN = 0.2  # of a gap's length: with more of it wide open, it is the start of an opening
_NEARLY_ALL = 0.9  # of a seam on the centreline, or of a curvature lost where a curve meets a flat

Fault = tuple[Defect, np.ndarray]  # with the samples of the seam that have it


@dataclass(frozen=True, eq=False)
class Seams:
    """Samples along every edge of every patch, so each seam appears once from either side.

    Where no other edge is near, `gap_m` is infinite. `curvatures` (n, 2) run across the seam.
    Each sample is at `uv` on `patch`, and faces `mate_uv` on `mate_patch`.
    """

    points: np.ndarray
    tangents: np.ndarray
    lengths_m: np.ndarray
    patch: np.ndarray
    uv: np.ndarray
    mate_patch: np.ndarray
    mate_uv: np.ndarray
    gap_m: np.ndarray
    angle_deg: np.ndarray
    convex: np.ndarray
    curvatures: np.ndarray
    step_m: float

    def runs(self, chosen: np.ndarray) -> list[np.ndarray]:
        """The chosen samples, gathered into unbroken lines."""
        index = np.flatnonzero(chosen)
        lines = lines_of(self.points[index], self.tangents[index], 1.5 * self.step_m)
        return [index[line] for line in lines]

    def panels(self, count: int, crease_deg: float) -> np.ndarray:
        """A number for each of `count` patches, the same for those that no crease parts."""
        met = np.isfinite(self.gap_m)
        pairs, pair = np.unique(
            np.c_[self.patch, self.mate_patch][met], axis=0, return_inverse=True
        )
        pair = pair.ravel()  # numpy 2.0.0 gives a column
        sharp = np.bincount(pair, self.angle_deg[met] > crease_deg / 2) / np.bincount(pair)
        numbers = np.zeros(count, dtype=int)
        for number, own in enumerate(groups(count, pairs[sharp < 1 - _NEARLY_ALL])):
            numbers[own] = number
        return numbers

    def is_lengthwise(self, run: np.ndarray) -> bool:
        """Whether a line of samples runs fore and aft."""
        return bool(np.abs(self.tangents[run, 0]).mean() > _LENGTHWISE)

    def length_m(self, run: np.ndarray) -> float:
        """The length of seam that a line of samples covers."""
        return float(self.lengths_m[run].sum() / 2)


def lines_of(
    points: np.ndarray, tangents: np.ndarray, link_m: float, linked: np.ndarray | None = None
) -> list[np.ndarray]:
    """Samples gathered into lines that turn no corner. `linked` (n, 2) are joined however far."""
    pairs = scipy.spatial.KDTree(points).query_pairs(link_m, output_type="ndarray")
    pairs = pairs[np.abs(dot(*tangents[pairs.T])) > _SAME_LINE]
    return groups(len(points), pairs if linked is None else np.vstack([pairs, linked]))


def match_seams(patches: Sequence[Patch], size_m: float) -> Seams:
    """Find the edge that each edge meets, and the gap, angle and curvatures between them."""
    uv = np.vstack([patch.rim for patch in patches])
    ends = np.vstack([patch.points(patch.rim) for patch in patches])
    owner = np.repeat(np.arange(len(patches)), [len(patch.rim) for patch in patches])
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    real = lengths > 1e-6 * size_m
    uv, ends, owner, lengths = uv[real], ends[real], owner[real], lengths[real]
    tangents = unit(ends[:, 1] - ends[:, 0])
    mate, share, apart = _mates(ends, tangents, lengths, _WIDEST_GAP * size_m)
    feet = uv[mate, 0] + share[:, None] * (uv[mate, 1] - uv[mate, 0])
    points, normals, curvatures = _on_edges(patches, owner, uv.mean(axis=1), tangents)
    others, other_normals, other_curvatures = _on_edges(patches, owner[mate], feet, tangents)
    gaps = np.linalg.norm(np.cross(others - points, tangents), axis=1)
    angles = np.arctan2(
        dot(np.cross(normals, other_normals), tangents), dot(normals, other_normals)
    )
    return Seams(
        points,
        tangents,
        lengths,
        owner,
        uv.mean(axis=1),
        owner[mate],
        feet,
        np.where(np.isfinite(apart), gaps, np.inf),
        np.degrees(np.abs(angles)),
        angles > 0,
        np.c_[curvatures, other_curvatures],
        max(patch.step_m for patch in patches),
    )


def _mates(
    ends: np.ndarray, tangents: np.ndarray, lengths: np.ndarray, widest_m: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The nearest segment that runs the other way, the place along it, and its distance."""
    middles, rows = ends.mean(axis=1), np.arange(len(ends))
    near = scipy.spatial.KDTree(middles).query(middles, k=min(_NEIGHBOURS, len(ends)))[1]
    offsets = middles[:, None] - ends[near, 0]
    along = np.clip(dot(offsets, tangents[near]), 0, lengths[near])
    apart = np.linalg.norm(offsets - along[..., None] * tangents[near], axis=2)
    apart[(dot(tangents[:, None], tangents[near]) > _OPPOSED) | (apart > widest_m)] = np.inf
    best = apart.argmin(axis=1)
    mate, apart = near[rows, best], apart[rows, best]
    # An edge that has a much closer mate of its own is not this one's.
    taken = apart > _CLOSER_MATE * apart[mate] + 0.05 * widest_m
    return mate, along[rows, best] / lengths[mate], np.where(taken, np.inf, apart)


def _on_edges(
    patches: Sequence[Patch], owner: np.ndarray, uv: np.ndarray, tangents: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    points, normals, curvatures = np.empty((len(uv), 3)), np.empty((len(uv), 3)), np.empty(len(uv))
    for index in np.unique(owner):
        rows = np.flatnonzero(owner == index)
        forms = patches[index].forms(uv[rows])
        points[rows], normals[rows] = patches[index].points(uv[rows]), forms.normals
        curvatures[rows] = forms.curvature(unit(np.cross(forms.normals, tangents[rows])))
    return points, normals, curvatures


@dataclass(frozen=True, eq=False)
class SeamFindings:
    """What `judge_seams` found.

    `faults` pairs each defect with its samples. `passing` has, for each kind with no defect, the
    worst stretch of seam, if any can be measured. `creases` are taken as designed.
    """

    faults: list[Fault]
    passing: list[Defect]
    creases: list[Crease]


def judge_seams(
    seams: Seams, on_foil: np.ndarray, dented: np.ndarray, limits: Limits, centreline_y_m: float
) -> SeamFindings:
    """Judge the seams. Those `on_foil` may change curvature at will, as a nose or a fillet does.

    The curvature of `dented` samples is the dent's, and says nothing of the seam.
    """
    met = np.isfinite(seams.gap_m)
    central = np.abs(seams.points[:, 1] - centreline_y_m) < 1e-3 * limits.size_m
    central &= np.abs(seams.tangents[:, 1]) < 0.1
    kinked = met & (seams.angle_deg > limits.tangent_deg)
    breaks, creases = _kinks(seams, kinked, central, limits)
    steps, radii = _curvature_steps(seams, met & ~kinked & ~on_foil, dented, limits, 1)
    gaps = _gaps(seams, limits, 1)
    smooth = met & ~kinked & ~central

    def slight_kinks(share: float) -> list[Fault]:
        chosen = smooth & (seams.angle_deg > share * limits.tangent_deg)
        return [_tangent_break(seams, run, limits) for run in _long_runs(seams, chosen, limits)]

    searches: list[tuple[list[Fault], Callable[[float], list[Fault]]]] = [
        (gaps, lambda share: _gaps(seams, limits, share)),
        (breaks, slight_kinks),
        (steps, lambda share: _curvature_steps(seams, smooth & ~on_foil, dented, limits, share)[0]),
    ]
    passing = [each for faults, search in searches if not faults for each in _worst_passing(search)]
    return SeamFindings([*gaps, *breaks, *steps], passing, [*creases, *radii])


def seam_limits_mm(limits: Limits) -> dict[str, float]:
    """The greatest size of each kind of fault: how far the faces may have parted at `REACH`."""
    reach = REACH * limits.size_m
    return {
        "gap": limits.gap_mm,
        "tangent_break": 1000 * reach * float(np.radians(limits.tangent_deg)),
        "curvature_break": 1000 * limits.curvature_per_m * reach**2 / 2,
    }


def _worst_passing(search: Callable[[float], list[Fault]]) -> list[Defect]:
    """The first fault to appear as the limit is lowered, with that limit as its size."""
    passes, fails, worst = 1.0, 0.0, []
    for _ in range(_HALVINGS):
        share = (passes + fails) / 2
        if found := search(share):
            fails, worst = share, [replace(found[0][0], size_mm=share * found[0][0].limit_mm)]
        else:
            passes = share
    return worst


def _long_runs(seams: Seams, chosen: np.ndarray, limits: Limits) -> list[np.ndarray]:
    return [run for run in seams.runs(chosen) if seams.length_m(run) > _SHORTEST * limits.size_m]


def _defect(
    kind: Kind, seams: Seams, run: np.ndarray, sizes_m: np.ndarray, limits: Limits
) -> Fault:
    """Placed in the middle of the worst stretch. One wild sample at a corner sets nothing."""
    size = np.quantile(sizes_m[run], 0.95, method="lower")
    worst = seams.points[run[sizes_m[run] >= 0.95 * size]]
    at = worst[np.linalg.norm(worst - worst.mean(axis=0), axis=1).argmin()]
    sizes_mm = float(1000 * size), seam_limits_mm(limits)[kind]
    return Defect(kind, place(at), *sizes_mm, seams.length_m(run), "seam"), run


def _tangent_break(seams: Seams, run: np.ndarray, limits: Limits) -> Fault:
    sizes = REACH * limits.size_m * np.radians(seams.angle_deg)
    return _defect("tangent_break", seams, run, sizes, limits)


def _gaps(seams: Seams, limits: Limits, share: float) -> list[Fault]:
    """Edges that part for good, as the sheers do at the stem, bound an opening and not a gap."""
    limit = limits.gap_mm / 1000
    return [
        _defect("gap", seams, run[np.isfinite(seams.gap_m[run])], seams.gap_m, limits)
        for run in _long_runs(seams, seams.gap_m > share * limit, limits)
        if seams.length_m(run[np.isinf(seams.gap_m[run])]) < _MOST_OPEN * seams.length_m(run)
    ]


def _kinks(
    seams: Seams, kinked: np.ndarray, central: np.ndarray, limits: Limits
) -> tuple[list[Fault], list[Crease]]:
    """A line is judged whole, so that a chine may fade out."""
    defects, creases = [], []
    # The two edges of a chine flat run side by side, and turn opposite ways.
    ways = (kinked & seams.convex, kinked & ~seams.convex)
    for run in (run for way in ways for run in _long_runs(seams, way, limits)):
        angle = float(np.quantile(seams.angle_deg[run], 0.95))
        sharp = angle >= limits.crease_deg / (2 if seams.is_lengthwise(run) else 1)
        if sharp or central[run].mean() > _NEARLY_ALL:
            creases.append(Crease("crease", seams.points[run], seams.length_m(run), angle))
        else:
            defects.append(_tangent_break(seams, run, limits))
    return defects, creases


def _curvature_steps(
    seams: Seams, tangent: np.ndarray, dented: np.ndarray, limits: Limits, share: float
) -> tuple[list[Fault], list[Crease]]:
    step = np.abs(seams.curvatures[:, 0] - seams.curvatures[:, 1])
    greater = np.abs(seams.curvatures).max(axis=1)
    parting = (REACH * limits.size_m) ** 2 / 2
    defects, radii = [], []
    stepped = tangent & (step > share * limits.curvature_per_m) & (step > greater / 2)
    # A line is followed through a dent, or a piece of a designed edge would be judged alone.
    for whole in _long_runs(seams, stepped | (tangent & dented), limits):
        if seams.length_m(run := whole[~dented[whole]]) <= _SHORTEST * limits.size_m:
            continue
        tight = np.quantile(greater[run], 0.75) * RADIUS * limits.size_m > 1
        off_a_flat = np.median(step[run] / greater[run]) > _NEARLY_ALL and seams.is_lengthwise(run)
        if tight or off_a_flat:
            radii.append(Crease("radius", seams.points[run], seams.length_m(run), 0.0))
        else:
            defects.append(_defect("curvature_break", seams, run, step * parting, limits))
    return defects, radii
