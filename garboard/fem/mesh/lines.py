"""Where the mesh's lines go across one span."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from garboard.errors import LimitError
from garboard.fem.shell.model import MAX_ELEMENTS

GRADING = 0.4  # elements at a support are this much smaller than the mean
NEAR_MM = 2.0  # lines closer than this are one
_CLEAR_OF_EDGE = 0.01  # of the width: a crease nearer to an edge would leave a sliver of an element


def pairs_in(length_mm: float, size_mm: float, least: int = 1) -> int:
    """How many pairs of elements span a length. Pairs make the coarse mesh exactly half as fine."""
    return max(least, math.ceil(length_mm / (2 * size_mm) - 1e-6))


def require_size(name: str, elements: float, size_mm: float) -> None:
    """Refuse a mesh with more elements than the limit."""
    if elements > MAX_ELEMENTS:
        raise LimitError(
            f"{name}: a mesh of {size_mm:.3g} mm needs about {elements:,.0f} elements, and the "
            f"limit is {MAX_ELEMENTS:,}. Raise mesh_size_mm, or analyse fewer bays."
        )


def graded(count: int, grading: float = GRADING) -> np.ndarray:
    """The places of `count` + 1 mesh lines from 0 to 1, closer together at both ends."""
    even = np.linspace(0, 1, count + 1)
    return even - grading * np.sin(2 * np.pi * even) / (2 * np.pi)


def through(marks_mm: Iterable[float], size_mm: float, fineness: int) -> np.ndarray:
    """Lines from 0 that pass through every mark."""
    kept = [0.0]
    for mark in sorted(marks_mm):
        kept += [mark] if mark - kept[-1] > NEAR_MM else []
    pieces = (
        np.linspace(low, high, fineness * pairs_in(high - low, size_mm) + 1)[1:]
        for low, high in pairwise(kept)
    )
    return np.concatenate([[0.0], *pieces])


def nearest(lines_mm: np.ndarray, mark_mm: float) -> int:
    """The index of the mesh line nearest to a mark."""
    return int(np.abs(lines_mm - mark_mm).argmin())


def onto_creases(
    shares: np.ndarray, creases: Iterable[float], first: int, last: int
) -> tuple[np.ndarray, list[int]]:
    """Move a mesh line between `first` and `last` onto each crease.

    Also gives where patches break.
    """
    shares, breaks = shares.copy(), [first, last]
    for crease in creases:
        if shares[first] + _CLEAR_OF_EDGE < crease < shares[last] - _CLEAR_OF_EDGE:
            index = first + 1 + nearest(shares[first + 1 : last], crease)
            shares[index] = crease
            breaks.append(index)
    return shares, sorted(set(breaks))


@dataclass(frozen=True, eq=False)
class Span:
    """The mesh lines across one span.

    `margins` are the lines that stiffeners need, in mm from each end. `count` fills the rest.
    """

    margins: tuple[np.ndarray, np.ndarray]
    count: int

    @property
    def lines(self) -> int:
        """How many lines there are."""
        return len(self.margins[0]) + len(self.margins[1]) + self.count - 1

    def shares(self, length_mm: float) -> np.ndarray | None:
        """The lines' places from 0 to 1, or None if the stiffeners leave no space between them."""
        low, high = self.margins[0] / length_mm, 1 - self.margins[1][::-1] / length_mm
        if high[0] - low[-1] < 0.05:
            return None
        return np.r_[low[:-1], low[-1] + graded(self.count) * (high[0] - low[-1]), high[1:]]
