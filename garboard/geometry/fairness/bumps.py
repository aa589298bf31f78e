"""From the deviations of single battens to one finding for each unfair place.

Neighbouring battens that show the same bump over a like span are gathered. What they leave in a
worse place's shoulders, or see of it over another span, is dropped.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from garboard.core.libraries import scipy
from garboard.geometry.fairness.battens import LINE_NAMES, SPACING, Battens
from garboard.geometry.fairness.deviations import MOST_DOUBT, Deviations, crowns, reversals
from garboard.geometry.fairness.findings import Defect, Kind, Limits, groups, place

_CREST = 0.6  # of a bump's size
_CLEAR_DOUBT = 0.22  # no shoulder is so like a bump as this
_LEAST_LINES = 3  # a true dent has breadth, so that several battens cross it
_LIKE_SPAN = 1.5  # spans that differ by a greater factor measure different things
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
        apart = apart[self.normals @ other.normals[0] > 0].min(initial=np.inf)
        is_narrower = _LIKE_SPAN * lesser.length_m < own.length_m
        if lesser.kind != "inflection" and (is_narrower or other.doubt < _CLEAR_DOUBT):
            # A dent may lie on the slope of a long wave, or beside another.
            same_place = apart < min(own.length_m, lesser.length_m) / 2
            return bool(same_place and (own.kind == lesser.kind or not is_narrower))
        return bool(apart < _SHOULDER_REACH * max(own.length_m, lesser.length_m))


def find_bumps(battens: Battens, limits: Limits) -> list[UnfairPlace]:
    """The unfair places that the skin's battens show, down to a quarter of the limit."""
    found = gather_crowns(crowns(battens, limits), battens, limits, LINE_NAMES)
    found += _gather("inflection", reversals(battens, limits), battens, limits, LINE_NAMES)
    return distinct([each for each in found if each.lines >= _LEAST_LINES])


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
        lines = list(dict.fromkeys(names[k] for k in np.unique(battens.family[hits.sample[group]])))
        defect = Defect(
            kind,
            place(points[top]),
            float(1000 * sizes[0]),
            float(1000 * limits.allowed_m(hits.span_m[best])),
            float(hits.span_m[best]),
            " and ".join(filter(None, [", ".join(lines[:-1]), lines[-1]])),
        )
        crest = np.r_[top, crest]
        # Lines that show it under the limit still witness it.
        about = np.linalg.norm(points - points[top], axis=1) < hits.span_m[best] / 2
        count = len(np.unique(battens.run[hits.sample[about]]))
        doubt = float(hits.doubt[best])
        found.append(UnfairPlace(defect, points[crest], normals[crest], doubt, count))
    return found
