"""One closed loop of a hull's section, measured by girth, with its corners."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from garboard.geometry.mesh import Mesh
from garboard.geometry.slices import slice_segments

KINK_DEG = 8.0
PLATING, LID, END_FACE = range(3)
_LOCAL_TURN = 0.6  # of the turn over three reaches: a knuckle has most of it in one, a bilge not
_SPIKE_DEG = 170  # a turn so sharp doubles back on itself


@dataclass(frozen=True, eq=False)
class StationOutline:
    """One closed loop of a station: points (y, z), anticlockwise from ahead.

    `kinds[i]` says whether the edge that leaves point i is plating, a lid or an end face, and
    `on_deck[i]` whether it is beyond the sheer. `reach` is the girth, each way, within which a
    tight bend counts as one corner.
    """

    points: np.ndarray
    kinds: np.ndarray
    on_deck: np.ndarray
    reach: float

    @cached_property
    def plated(self) -> np.ndarray:
        """Whether each edge is plating."""
        return self.kinds == PLATING

    def through(self, kept: np.ndarray) -> StationOutline:
        """The loop through only these points."""
        return StationOutline(self.points[kept], self.kinds[kept], self.on_deck[kept], self.reach)

    @cached_property
    def closed(self) -> np.ndarray:
        """The points, with the first repeated at the end."""
        return np.concatenate([self.points, self.points[:1]])

    @cached_property
    def steps(self) -> np.ndarray:
        """The vector from each point to the next."""
        return self.closed[1:] - self.points

    @cached_property
    def girths(self) -> np.ndarray:
        """The distance round the loop to each point, and then the whole perimeter."""
        return np.concatenate([[0.0], np.hypot(*self.steps.T).cumsum()])

    @cached_property
    def perimeter(self) -> float:
        """The distance all the way round."""
        return float(self.girths[-1])

    @property
    def area(self) -> float:
        """The area enclosed; negative for a hole."""
        return (
            float(self.points[:, 0] @ self.steps[:, 1] - self.points[:, 1] @ self.steps[:, 0]) / 2
        )

    @cached_property
    def kinks_deg(self) -> np.ndarray:
        """The turn at each point; positive where convex."""
        heading = np.degrees(np.arctan2(self.steps[:, 1], self.steps[:, 0]))
        return (heading - heading[np.arange(-1, len(heading) - 1)] + 180) % 360 - 180

    @cached_property
    def folds_deg(self) -> np.ndarray:
        """The whole turn within `reach` of each point."""
        return self._turns_within(self.reach)

    @cached_property
    def knuckles_deg(self) -> np.ndarray:
        """How sharp a corner each point is. A tight bilge, which goes on turning, is none."""
        folds = np.abs(self.folds_deg)
        local = folds >= _LOCAL_TURN * np.abs(self._turns_within(3 * self.reach))
        return np.maximum(folds * local, np.abs(self.kinks_deg))

    def _turns_within(self, reach: float) -> np.ndarray:
        girths, turned = self.girths[:-1], np.concatenate([[0.0], self.kinks_deg.cumsum()])
        laps, ends = np.divmod([girths - reach, girths + reach], self.perimeter)
        before, after = laps * turned[-1] + turned[np.searchsorted(girths, ends)]
        return after - before

    def at(self, girths: ArrayLike) -> np.ndarray:
        """The (y, z) points at these girths, which wrap round."""
        found = np.interp(np.mod(girths, self.perimeter), self.girths, self._as_complex)
        return np.asarray(found)[..., None].view(float)

    @cached_property
    def _as_complex(self) -> np.ndarray:
        """Each point as y + iz, so that one interpolation gives both. A layout needs thousands."""
        return self.closed @ [1, 1j]

    def segment_at(self, girths: ArrayLike) -> np.ndarray:
        """The index of the edge that each girth lies on."""
        wrapped = np.mod(girths, self.perimeter)
        return np.searchsorted(self.girths[:-1], wrapped, side="right") - 1

    def between(self, start: float, end: float) -> tuple[np.ndarray, np.ndarray]:
        """The points from one girth to another, in that order: indices, and unwrapped girths."""
        sense = 1 if end >= start else -1
        along = (sense * (self.girths[:-1] - start) + 1e-9) % self.perimeter - 1e-9
        inside = np.flatnonzero(along <= abs(end - start) + 1e-9)
        inside = inside[np.argsort(along[inside])]
        return inside, start + sense * along[inside]

    def corners(self, least_deg: float) -> np.ndarray:
        """The index of one point for each fold of at least this angle, convex or concave."""
        sharp = np.flatnonzero(np.abs(self.folds_deg) >= least_deg)
        strength = np.abs(self.folds_deg[sharp]) + 2 * np.abs(self.kinks_deg[sharp])
        # Of a step's two corners the convex one is taken, and not whichever rounding favours.
        strength += 1e-3 * np.sign(self.kinks_deg[sharp])
        found: list[int] = []
        while len(sharp):
            found.append(sharp[strength.argmax()])
            apart = self.apart(self.girths[sharp], self.girths[found[-1]]) > 2 * self.reach
            sharp, strength = sharp[apart], strength[apart]
        return np.sort(np.array(found, dtype=int))

    def knuckles(self, least_deg: float) -> np.ndarray:
        """The corners of at least this angle that are sharp, and not a tight bilge."""
        corners = self.corners(least_deg)
        return corners[self.knuckles_deg[corners] >= least_deg]

    def apart(self, first: ArrayLike, second: ArrayLike) -> np.ndarray:
        """The girth between two places, the short way round."""
        half = self.perimeter / 2
        return np.abs((np.subtract(first, second) + half) % self.perimeter - half)

    def underside(self, y_m: float) -> float | None:
        """The girth at which the vertical through `y_m` first meets the loop from below."""
        offsets = self.closed[:, 0] - y_m
        crossed = np.flatnonzero((offsets[:-1] <= 0) & (offsets[1:] > 0))
        if not len(crossed):
            return None
        share = -offsets[crossed] / self.steps[crossed, 0]
        girths = self.girths[crossed] + share * np.diff(self.girths)[crossed]
        return float(girths[self.at(girths)[:, 1].argmin()])


def cut_outlines(
    mesh: Mesh, kinds: np.ndarray, on_deck: np.ndarray, near: np.ndarray, x_m: float, reach: float
) -> list[StationOutline]:
    """Outer loops at a station. The arrays say what each triangle is, and whether to cut it."""
    segments, triangles, keys = slice_segments(mesh, (1, 0, 0), x_m, near)
    starts, ends = keys.T.tolist()
    leaving = {key: index for index, key in enumerate(starts)}
    long_enough = np.abs(segments[:, 1] - segments[:, 0]).max(axis=1) > 1e-3 * reach
    outlines = []
    while leaving:
        chain = [leaving.popitem()[1]]
        while (following := leaving.pop(ends[chain[-1]], None)) is not None:
            chain.append(following)
        kept = np.array(chain)[long_enough[chain]]
        cut = triangles[kept]
        outline = StationOutline(segments[kept, 0, 1:], kinds[cut], on_deck[cut], reach)
        if len(kept) > 2 and outline.area > 0:
            outlines.append(_without_spikes(outline))
    return outlines


def _without_spikes(outline: StationOutline) -> StationOutline:
    """Where a rough mesh doubles back for a moment, a hollow corner would pass for a convex one."""
    lengths = np.diff(outline.girths)
    short = np.minimum(lengths, np.roll(lengths, 1)) < outline.reach / 2
    sound = ~(short & (np.abs(outline.kinks_deg) > _SPIKE_DEG))
    return outline if sound.all() or sound.sum() < 3 else outline.through(sound)
