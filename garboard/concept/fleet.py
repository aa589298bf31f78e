"""Least-squares fits to a fleet of similar boats."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Model = Literal["linear", "power"]
LEAST_BOATS = 4
USABLE_R2 = 0.5  # a trend that explains under half of the fleet's variance is no guide
_ROUNDING = 0.003  # of a figure that is shown to three digits


@dataclass(frozen=True, eq=False)
class Fit:
    """y = a + b x, or y = a x^b fitted on logarithms, as its `r2` and `scatter` then are."""

    model: Model
    x: np.ndarray
    y: np.ndarray
    a: float
    b: float
    r2: float
    scatter: float

    def __call__(self, x: ArrayLike) -> np.ndarray:
        x = np.asarray(x, dtype=float)
        return self.a + self.b * x if self.model == "linear" else self.a * x**self.b

    def deviations(self, x: float, y: float) -> float:
        """How far a design lies from the line, in standard deviations of the fleet about it."""
        gap = y - self(x) if self.model == "linear" else np.log(y / self(x))
        return float(gap / self.scatter) if self.scatter > 1e-12 else float("nan")

    @property
    def equation(self) -> str:
        """The fit as text."""
        if self.model == "power":
            return f"y = {self.a:.4g} x^{self.b:.4g}"
        return f"y = {self.a:.4g} {'-' if self.b < 0 else '+'} {abs(self.b):.4g} x"

    @property
    def grade(self) -> str:
        """How closely the fleet follows the fit, in words, by R²."""
        grades = ((0.9, "very close"), (0.7, "close"), (USABLE_R2, "usable"))
        return next((name for least, name in grades if self.r2 >= least), "no usable trend")


def fit(x: np.ndarray, y: np.ndarray, model: Model) -> Fit | None:
    """Fit y against x.

    Boats with a blank are left out. None if too few are left, or they are all alike.
    """
    kept = np.isfinite(x) & np.isfinite(y) & ((model == "linear") | ((x > 0) & (y > 0)))
    x, y = x[kept], y[kept]
    if len(x) < LEAST_BOATS or not (np.ptp(x) and np.ptp(y)):
        return None
    u, v = (x, y) if model == "linear" else (np.log(x), np.log(y))
    slope = float(np.cov(u, v)[0, 1] / u.var(ddof=1))
    intercept = v.mean() - slope * u.mean()
    residual = float(((v - intercept - slope * u) ** 2).sum())
    a = float(intercept if model == "linear" else np.exp(intercept))
    return Fit(
        model, x, y, a, slope, 1 - residual / (len(v) * v.var()), (residual / (len(v) - 2)) ** 0.5
    )


def summary_rows(figures: np.ndarray) -> list[int]:
    """Which of the last rows of (boat, quantity) are the sum or the mean of all those above."""
    for first in range(max(LEAST_BOATS, len(figures) - 2), len(figures)):
        boats = np.ma.masked_invalid(figures[:first])
        summaries = [each.filled(np.nan) for each in (boats.sum(axis=0), boats.mean(axis=0))]
        found = [
            row
            for row in range(first, len(figures))
            if (known := np.isfinite(figures[row])).sum() > 1
            and any(np.allclose(figures[row, known], s[known], _ROUNDING) for s in summaries)
        ]
        if first in found:
            return found
    return []
