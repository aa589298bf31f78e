"""Offsets faired within their own rounding, as a loftsman springs a batten past his marks.

A table in eighths of an inch is up to 1.6 mm out at every offset, which on a dinghy is more than
the fairness check allows. No offset is moved by over half of the table's last figure, so one that
is wrong stays wrong, and shows.
"""

from __future__ import annotations

import numpy as np

from garboard.core.libraries import scipy

# Of the length. Coarser figures were chosen round, and are exact; finer rounding does no harm.
_COARSEST, _FINEST = 1 / 450, 1 / 10_000
_FEWEST = 9  # stations: between fewer, the spans are so long that rounding makes no bump
_FLAT = 3  # equal offsets: two may lie to either side of a crown
_FAITH = 0.02  # what a move costs, against a fourth difference of the same size
_WRONG = 2.0  # steps: rounding puts no offset so far from the batten through its neighbours
_ALONE = 0.45  # of a wave: an offset whose error leaves less than this unexplained has made it


def rounding_of(x: np.ndarray, offsets: np.ndarray) -> float:
    """The step of which all offsets are multiples, if it is worth fairing within; else 0."""
    figures = np.unique(np.r_[0, offsets[~np.isnan(offsets)]])
    gaps, length = np.diff(figures), float(np.ptp(x))
    gaps = gaps[gaps > 1e-9 * length]
    if len(x) < _FEWEST or not len(gaps):
        return 0.0
    for parts in range(1, 11):
        step = float(gaps.min()) / parts
        if np.abs(figures / step - np.round(figures / step)).max() < 1e-4:
            return step if _FINEST < step / length < _COARSEST else 0.0
    return 0.0


def faired(x: np.ndarray, offsets: np.ndarray, step: float) -> np.ndarray:
    """Lines of `offsets` (line, station), each with its bend changing as evenly as `step` allows.

    These stay as they are: a line's ends, its noughts, a flat at its greatest or least, and any
    stretch that it shares with another line.
    """
    same = offsets[:, None] == offsets
    same &= ~(same | np.isnan(offsets)).all(axis=2, keepdims=True)
    shared = (same[..., 1:] & same[..., :-1]).any(axis=1)
    fixed = np.pad(shared, ((0, 0), (1, 0))) | np.pad(shared, ((0, 0), (0, 1)))
    found = offsets.copy()
    for line, own in zip(found, fixed, strict=True):
        on_hull = ~np.isnan(line) & (line != 0)
        for first, end in np.flatnonzero(np.diff(np.r_[False, on_hull, False])).reshape(-1, 2):
            # A single nought is where the line touches the base or the centreline, and is on it.
            first -= first > 0 and line[first - 1] == 0 and (first < 2 or line[first - 2] != 0)
            end += end < len(line) and line[end] == 0 and not (line[end + 1 : end + 2] == 0).any()
            line[first:end] += _moves(x[first:end], line[first:end], own[first:end], step)
    return found


def _moves(x: np.ndarray, line: np.ndarray, fixed: np.ndarray, step: float) -> np.ndarray:
    moves = np.zeros(len(x))
    free = ~fixed & (line != 0)
    for extreme in (line == line.min(), line == line.max()):
        free &= ~extreme | (extreme.sum() < _FLAT)
    free[[0, -1]] = False
    if len(x) < 5 or not free.any():
        return moves
    waves = fourth_differences(x)
    # A wrong offset is let go meanwhile, so that it draws no neighbour after it.
    line, wrong = line.copy(), np.zeros(len(x), dtype=bool)
    for at in np.flatnonzero(free):
        pattern = waves[:, at]
        seen = np.where(pattern != 0, waves @ line, 0)
        error = pattern @ seen / (pattern @ pattern)
        is_alone = np.linalg.norm(seen - error * pattern) < _ALONE * np.linalg.norm(seen)
        if abs(error) > _WRONG * step and is_alone and np.count_nonzero(pattern) > 2:
            line[at], wrong[at] = line[at] - error, True
    # Rounding makes no more than half a step of this, so that a greater wave is drawn.
    waves /= np.maximum(1, np.abs(waves @ line) / (step / 2))[:, None] ** 2
    rows = np.vstack([waves, _FAITH * np.diag(~wrong)])[:, free]
    wanted = np.r_[-waves @ line / step, np.zeros(len(x))]
    most = np.where(wrong, _WRONG, 0.5)[free]
    moves[free] = step * scipy.optimize.lsq_linear(rows, wanted, (-most, most), method="bvls").x
    return moves * ~wrong


def fourth_differences(x: np.ndarray) -> np.ndarray:
    """A row for each five stations, which is (1, -4, 6, -4, 1) / 16 if they are evenly spaced."""
    rows = np.eye(len(x))
    for order in (1, 2, 3, 4):
        rows = np.diff(rows, axis=0) / (x[order:] - x[:-order])[:, None]
    return rows / np.abs(rows).sum(axis=1, keepdims=True)
