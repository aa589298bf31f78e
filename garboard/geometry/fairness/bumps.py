"""From the deviations of single battens to one finding for each unfair place.

Dents are found whole, and knocked out. Then neighbouring battens that show the same bump over a
like span are gathered. What they leave in a worse place's shoulders, or see of it over another
span, is dropped.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.fairness.battens import LINE_NAMES, SPACING, Battens
from garboard.geometry.fairness.dents import Dents, find_dents, without_dents
from garboard.geometry.fairness.deviations import MOST_DOUBT, Deviations, possible_crowns, reversals
from garboard.geometry.fairness.findings import Defect, Kind, Limits, groups, place

_CREST = 0.6  # of a bump's size
_CROWN = 0.22  # of a dent's span: so far from its middle, it is still as high as that
_CLEAR_DOUBT = 0.22  # no shoulder is so like a bump as this
_FAIRLY_CLEAR = 0.27  # enough for one that is too narrow to be a wider one's shoulder
_LEAST_LINES = 3  # a true dent has breadth, so that several battens cross it
_ON_EDGE = 0.01  # of a bump's span
_LIKE_SPAN = 1.5  # spans that differ by a greater factor measure different things
_UNSURE = 0.15  # of a dent's size: how far from the truth knocking it out may leave the battens
_REMAINS = 0.5  # of a dent's size: a lesser finding within its reach is what its bell left over
_SHOULDER_REACH = 0.8  # of the wider span: within it, a lesser defect is the worse one's shoulder


@dataclass(frozen=True, eq=False)
class UnfairPlace:
    """A bump, hollow or inflection, over its limit or not.

    `crest` and `normals` (n, 3) are where it is highest. `doubt` is that of the clearest of the
    `lines` that show it.
    """

    defect: Defect
    crest: np.ndarray
    normals: np.ndarray
    doubt: float
    lines: int

    @property
    def balls_m(self) -> np.ndarray:
        """Rows of (x, y, z, radius) that cover it."""
        return np.c_[self.crest, np.full(len(self.crest), self.defect.length_m / 2)]

    def reaches(self, other: Defect) -> bool:
        """Whether another finding's worst point lies within this one's span, on any side."""
        apart = np.linalg.norm(self.crest - other.at_m, axis=1).min()
        return bool(apart < self.defect.length_m / 2)

    def explains(self, other: UnfairPlace) -> bool:
        """Whether a lesser finding is only this one's shoulder, or this one over another span."""
        own, lesser = self.defect, other.defect
        apart = np.linalg.norm(self.crest - lesser.at_m, axis=1)
        # The two faces of a sharp keel are apart, except on its very edge.
        same_side = (self.normals @ other.normals[0] > 0) | (apart < _ON_EDGE * own.length_m)
        apart = apart[same_side].min(initial=np.inf)
        is_narrower = _LIKE_SPAN * lesser.length_m < own.length_m
        if lesser.kind != "inflection" and other.doubt < (
            _FAIRLY_CLEAR if is_narrower else _CLEAR_DOUBT
        ):
            # A dent may lie on the slope of a long wave, or beside another.
            same_place = apart < min(own.length_m, lesser.length_m) / 2
            return bool(same_place and (own.kind == lesser.kind or not is_narrower))
        return bool(apart < _SHOULDER_REACH * max(own.length_m, lesser.length_m))


def within_balls(points: np.ndarray, balls_m: np.ndarray) -> np.ndarray:
    """Whether each point lies in any of these rows of (x, y, z, radius)."""
    inside = np.zeros(len(points), dtype=bool)
    for near in scipy.spatial.KDTree(points).query_ball_point(balls_m[:, :3], balls_m[:, 3]):
        inside[near] = True
    return inside


def find_bumps(battens: Battens, panel: np.ndarray, limits: Limits) -> list[UnfairPlace]:
    """The unfair places that the skin's battens show, down to a quarter of the limit.

    No crease parts the samples that have one number in `panel`. Dents are found first and knocked
    out, so that they neither hide nor distort what lies round them.
    """
    hits = possible_crowns(battens, limits)
    dents = find_dents(battens, panel, hits, limits)
    dented = [_dent_place(dents, index, battens, limits) for index in range(len(dents.at))]
    if dented:
        battens = without_dents(battens, dents)
        hits = possible_crowns(battens, limits)
    found = gather_crowns(hits.where(hits.doubt < MOST_DOUBT), battens, limits, LINE_NAMES)
    found += _gather("inflection", reversals(battens, limits), battens, limits, LINE_NAMES)
    found = distinct([each for each in found if each.lines >= _LEAST_LINES])
    return dented + [each for each in found if not any(_is_left_by(d, each) for d in dented)]


def _dent_place(dents: Dents, index: int, battens: Battens, limits: Limits) -> UnfairPlace:
    at, span_m, height = dents.at[index], 2 * dents.radius_m[index], dents.terms_m[index, 0]
    normal = battens.normals[dents.sample[index]]
    crest = np.linalg.norm(battens.points - at, axis=1) < _CROWN * span_m
    crest = np.r_[dents.sample[index], np.flatnonzero(crest & (battens.normals @ normal > 0))]
    defect = Defect(
        "bump" if height > 0 else "hollow",
        place(at),
        float(1000 * abs(height)),
        float(1000 * limits.allowed_m(span_m)),
        float(span_m),
        _line_names(battens.family[crest], LINE_NAMES),
    )
    lines = len(np.unique(battens.run[crest]))
    doubt = float(dents.doubt[index])
    return UnfairPlace(defect, battens.points[crest], battens.normals[crest], doubt, lines)


def _is_left_by(dent: UnfairPlace, other: UnfairPlace) -> bool:
    """Whether a finding is only what remains of a dent that was not quite the shape of a bell."""
    own, left = dent.defect, other.defect
    apart = float(np.linalg.norm(np.subtract(own.at_m, left.at_m)))
    if dent.normals[0] @ other.normals[0] < 0:
        return False
    if left.size_mm - left.limit_mm < _UNSURE * own.size_mm and apart < _LIKE_SPAN * own.length_m:
        return True
    if apart > _SHOULDER_REACH * own.length_m:
        return False
    is_alike = left.kind == own.kind and left.length_m < _LIKE_SPAN * own.length_m
    return left.size_mm < _REMAINS * own.size_mm or (is_alike and apart < own.length_m / 2)


def _line_names(families: np.ndarray, names: Sequence[str]) -> str:
    lines = list(dict.fromkeys(names[k] for k in np.unique(families)))
    return " and ".join(filter(None, [", ".join(lines[:-1]), lines[-1]]))


def gather_crowns(
    hits: Deviations, battens: Battens, limits: Limits, names: Sequence[str]
) -> list[UnfairPlace]:
    """The bumps and hollows that these crowns make. `names` are those of the battens' families."""
    return [
        *_gather("bump", hits.where(hits.size_m > 0), battens, limits, names),
        *_gather("hollow", hits.where(hits.size_m < 0), battens, limits, names),
    ]


def distinct(found: Sequence[UnfairPlace]) -> list[UnfairPlace]:
    """Without those that a worse or clearer one explains. One under its limit hides no defect."""

    def rank(each: UnfairPlace) -> tuple[bool, bool, float]:
        defect = each.defect
        clarity = _clarity(defect.utilisation, each.doubt)
        return defect.utilisation <= 1, defect.kind == "inflection", -float(clarity)

    kept: list[UnfairPlace] = []
    for each in sorted(found, key=rank):
        if not any(worse.explains(each) for worse in kept):
            kept.append(each)
    return kept


def _clarity(utilisation: np.ndarray | float, doubt: np.ndarray | float) -> np.ndarray:
    """Size against the limit, discounted as the shape departs from a bump's."""
    return np.asarray(utilisation * (1.5 - doubt / MOST_DOUBT))


def _gather(
    kind: Kind, hits: Deviations, battens: Battens, limits: Limits, names: Sequence[str]
) -> list[UnfairPlace]:
    """Each group of neighbouring hits as one place."""
    utilisation = np.abs(hits.size_m) / limits.allowed_m(hits.span_m)
    order = np.lexsort((-_clarity(utilisation, hits.doubt), utilisation <= 1))
    hits, utilisation = hits.where(order), utilisation[order]
    points, normals = battens.points[hits.sample], battens.normals[hits.sample]
    link = 2 * SPACING * limits.size_m
    # The normal and the span count as more coordinates. So the two faces of a thin keel stay
    # apart, and so do a small dent and a long wave; and slight ripples join no defect to another.
    scale = np.log(hits.span_m) / np.log(_LIKE_SPAN)
    where = np.c_[points / link, 4 * normals / 3, scale, 2 * (utilisation > 1)]
    pairs = scipy.spatial.KDTree(where).query_pairs(1, output_type="ndarray")
    found = []
    for group in groups(len(where), pairs):
        best, sizes = group[0], np.abs(hits.size_m[group])
        crest = group[sizes > _CREST * sizes[0]]
        # Each batten has its own crown, so the bump's is in the middle of theirs.
        near = crest[np.linalg.norm(points[crest] - points[best], axis=1) < hits.span_m[best] / 2]
        middle = np.average(points[near], axis=0, weights=hits.size_m[near] ** 2)
        top = near[np.linalg.norm(points[near] - middle, axis=1).argmin()]
        defect = Defect(
            kind,
            place(points[top]),
            float(1000 * sizes[0]),
            float(1000 * limits.allowed_m(hits.span_m[best])),
            float(hits.span_m[best]),
            _line_names(battens.family[hits.sample[group]], names),
        )
        crest = np.r_[top, crest]
        # Lines that show it under the limit still witness it, but not those of a different span.
        about = np.linalg.norm(points - points[top], axis=1) < hits.span_m[best] / 2
        about &= np.abs(scale - scale[best]) <= 1
        count = len(np.unique(battens.run[hits.sample[about]]))
        doubt = float(hits.doubt[best])
        found.append(UnfairPlace(defect, points[crest], normals[crest], doubt, count))
    return found
