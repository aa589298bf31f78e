"""Counts, lists of names and positions, as they are worded in messages."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike


def place(point: ArrayLike) -> str:
    """A point in metres, as in "x = 3.20, y = 0.41, z = 0.12 m"."""
    x, y, z = np.round(np.asarray(point), 2) + 0.0
    return f"x = {x:.2f}, y = {y:.2f}, z = {z:.2f} m"


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 face" and "1,200 faces"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: Sequence[str], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
