"""Takes a plate's border, on the boat and flat, and gives its edges with their lengths."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from garboard.geometry.arrays import dot, unit
from garboard.geometry.plates.joints import Border

EDGE_TOLERANCE = 1e-4  # 0.5 mm in 5 m
_LEAST_EDGE_M = 2.0  # a shorter edge is held to the tolerance of this length: no one cuts finer
_CORNER = np.cos(np.radians(30))  # an outline that turns more starts a new edge


class Edge(NamedTuple):
    """A stretch of a plate's outline between corners, and the plate that it `meets`, if any.

    `length_m` is on the boat, at the middle of the thickness. `joint_length_m` is that of the flat
    edge once it is bent, along the line where it touches the other plate. `setbacks_m` and
    `angles_deg` are the least and greatest along it, as in `Border`. `ends` are its first and last
    vertex in the whole skin, which the other plate shares. `path_m` is its flat line, as x + iy.
    """

    meets: str | None
    length_m: float
    flat_length_m: float
    joint_length_m: float
    setbacks_m: tuple[float, float]
    angles_deg: tuple[float, float]
    ends: tuple[int, int]
    path_m: np.ndarray

    @property
    def error_m(self) -> float:
        """How much longer it is flat than on the boat."""
        return self.flat_length_m - self.length_m

    @property
    def tolerance_m(self) -> float:
        """The error that a developable plate keeps within."""
        return EDGE_TOLERANCE * max(self.length_m, _LEAST_EDGE_M)


class Ring(NamedTuple):
    """A `border`'s points: as drawn, at the middle of the plate's thickness, and flat."""

    border: Border
    drawn_m: np.ndarray
    middle_m: np.ndarray
    flat_m: np.ndarray

    def setbacks_m(self) -> np.ndarray:
        """The border's setbacks, as measured from the flat points.

        Those points were moved off the hull along the normals of the facets, which differ a little
        from the true normal at an edge. That is put right here.
        """
        normals, moves = self.border.normals, self.middle_m - self.drawn_m
        aside = np.cross(unit(_steps(self.drawn_m))[:, None], normals)
        strayed = np.stack([moves, np.roll(moves, -1, axis=0)], axis=1)
        return self.border.setbacks_m + (strayed * aside).sum(axis=2)

    def edges(self, cut_m: np.ndarray, names: Mapping[int, str]) -> Iterator[Edge]:
        """Parted at corners, and where the plate beyond changes. `cut_m` is from `cut_back`."""
        border, count, along = self.border, len(self.flat_m), unit(_steps(self.drawn_m))
        uncut = np.abs(_steps(self.flat_m))
        errors = uncut - np.linalg.norm(_steps(self.middle_m), axis=1)
        lengths = np.abs(cut_m[:, 1] - cut_m[:, 0])
        # Bending stretches one face of a plate and shortens the other.
        bends = dot(border.normals[:, 1] - border.normals[:, 0], along)
        gains = bends * border.touch_m.mean(axis=1) * (lengths / (uncut + 1e-12)).clip(max=2)
        corner = dot(along, np.roll(along, 1, axis=0)) < _CORNER
        corner |= border.beyond != np.roll(border.beyond, 1)
        starts = np.flatnonzero(corner).tolist() or [int(border.tails.argmin())]
        for first, last in pairwise([*starts, starts[0] + count]):
            run = np.arange(first, last) % count
            if not len(kept := run[np.isfinite(lengths[run])]):
                continue
            flat_m, setbacks = float(lengths[kept].sum()), border.setbacks_m[kept]
            angles = np.degrees(border.angles_rad[kept])
            yield Edge(
                names[border.beyond[first]] if border.beyond[first] >= 0 else None,
                flat_m - float(errors[kept].sum()),
                flat_m,
                flat_m + float(gains[kept].sum()),
                (float(setbacks.min()), float(setbacks.max())),
                (float(angles.min()), float(angles.max())),
                (int(border.tails[first]), int(border.tails[last % count])),
                np.r_[cut_m[kept, 0], cut_m[kept[-1], 1]],
            )


def _steps(ring: np.ndarray) -> np.ndarray:
    return np.roll(ring, -1, axis=0) - ring
