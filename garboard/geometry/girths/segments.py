"""Stretches of a station's outline, and the places on them at which a line crosses."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from garboard.geometry.girths.outline import END_FACE, KINK_DEG, PLATING, StationOutline

_CHINE_DRIFT = 10, 3  # reaches, in y and z: how far a chine strays from where it was expected
CHINE_DEG = 20.0  # a lesser fold may be only the facets of a coarse round bilge


@dataclass(frozen=True)
class GirthSegment:
    """A stretch of a station's outline, from one girth to another.

    A bottom or side runs away from the keel, so `end` may be the less. It is not `whole` where the
    station passes through a raked transom or another end face.
    """

    outline: StationOutline
    start: float
    end: float
    whole: bool = True

    @property
    def girth(self) -> float:
        """Its length, in metres."""
        return abs(self.end - self.start)

    def girths(self, shares: ArrayLike) -> np.ndarray:
        """The outline's girths at these shares of the segment, from 0 to 1."""
        return self.start + np.asarray(shares) * (self.end - self.start)

    def at(self, shares: np.ndarray | float) -> np.ndarray:
        """The (y, z) points at these shares of the segment."""
        return self.outline.at(self.girths(shares))

    def is_plated(self, shares: np.ndarray | float) -> np.ndarray:
        """Whether there is plating, and not an opening or an end face, at these shares."""
        return self.outline.plated[self.outline.segment_at(self.girths(shares))]

    def fold_deg(self, share: float) -> float:
        """How sharply the shell turns here. An open edge is no fold."""
        outline = self.outline
        nearest = outline.apart(outline.girths[:-1], self.girths(share))
        index = nearest.argmin()
        if nearest[index] > outline.reach / 2 or not outline.plated[[index - 1, index]].all():
            return 0.0
        return float(outline.knuckles_deg[index])

    def breaks(self, least_deg: float) -> np.ndarray:
        """The shares of the girth at which the plating folds or stops, clear of the ends."""
        outline = self.outline
        inside, girths = outline.between(self.start, self.end)
        found = outline.plated[inside] != outline.plated[inside - 1]
        found |= np.isin(inside, outline.knuckles(least_deg)) if len(inside) else found
        along = np.abs(girths[found] - self.start)
        clear = np.minimum(along, self.girth - along) > 2 * outline.reach
        return along[clear] / self.girth

    def kink(self, low: float, high: float) -> float | None:
        """The share of the girth at the one sharp point between two shares, if there is one."""
        if (np.abs(self.outline.kinks_deg) >= KINK_DEG).any():
            clear = 0.03 * (high - low)
            inside, girths = self.outline.between(
                *self.girths(np.array([low + clear, high - clear]))
            )
            kinks = np.abs(self.outline.kinks_deg[inside])
            if len(kinks) and kinks.max() >= max(KINK_DEG, kinks.sum() / 2):
                return float((girths[kinks.argmax()] - self.start) / (self.end - self.start))
        return None

    def plated_part(self) -> GirthSegment | None:
        """The segment without any lid or end face at its two ends; None if nothing is left."""
        if self.girth < self.outline.reach / 20:
            return None
        step = self.outline.reach / 100 / self.girth
        kinds = self.outline.kinds[
            self.outline.segment_at(self.girths([-step, step, 1 - step, 1 + step]))
        ]
        if kinds[1] == kinds[2] == PLATING:
            return GirthSegment(self.outline, self.start, self.end, whole=END_FACE not in kinds)
        marks = np.r_[self.start, self.outline.between(self.start, self.end)[1], self.end]
        met = self.outline.kinds[self.outline.segment_at((marks[1:] + marks[:-1]) / 2)]
        kept = np.flatnonzero((met == PLATING) & (np.abs(np.diff(marks)) > 1e-7))
        if not len(kept):
            return None
        part = GirthSegment(
            self.outline, marks[kept[0]], marks[kept[-1] + 1], whole=END_FACE not in met
        )
        return part if part.girth >= self.outline.reach / 20 else None


def onward(outline: StationOutline, start: float, end: float) -> GirthSegment:
    """The segment that runs anticlockwise from one girth to another."""
    return GirthSegment(outline, start, start + (end - start + 1e-7) % outline.perimeter - 1e-7)


def nearest_corner(flank: GirthSegment, expected: np.ndarray) -> float | None:
    """The girth of the convex corner that continues a chine, if one is near."""
    outline = flank.outline
    inside, girths = outline.between(flank.start, flank.end)
    kinks, folds = outline.kinks_deg[inside], outline.folds_deg[inside]
    offsets = np.abs(outline.points[inside] - expected)
    clear = np.minimum(np.abs(girths - flank.start), np.abs(girths - flank.end)) > 1e-6
    near = (offsets < np.multiply(_CHINE_DRIFT, outline.reach)).all(axis=1)
    keel_y = flank.at(0)[0]
    near &= (
        np.abs(outline.points[inside, 0] - keel_y) < abs(expected[0] - keel_y) + 3 * outline.reach
    )
    chosen = clear & near & ((kinks >= KINK_DEG) | (folds >= CHINE_DEG) & (kinks > 1))
    if not chosen.any():
        return None
    cost = np.hypot(*offsets.T) / outline.reach - np.minimum(kinks, 60) / 10
    return float(girths[np.where(chosen, cost, np.inf).argmin()])


def girth_at_height(flank: GirthSegment, z_m: float) -> float:
    """The last girth, going up, at which the flank is below `z_m`."""
    girths = np.r_[flank.start, flank.outline.between(flank.start, flank.end)[1], flank.end]
    heights = flank.outline.at(girths)[:, 1]
    below = np.flatnonzero(heights < z_m)
    if not len(below):
        return flank.start
    last = below[-1]
    return float(np.interp(z_m, heights[last : last + 2], girths[last : last + 2]))
