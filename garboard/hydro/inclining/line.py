"""The straight line of an inclining experiment, and the readings that lie off it."""

from typing import NamedTuple

import numpy as np

READING_M = 0.001  # the standard error of a pendulum's deflection
# A reading is bad if it misses the line of the others by this many of their standard errors. With
# some twenty readings, a good experiment does that about once in a hundred.
_BAD_ERRORS = 4.5
_LEAST_KEPT = 0.75  # if more than a quarter lie off the line, there is no line


class Line(NamedTuple):
    """y = slope x + intercept, with the standard errors of both."""

    slope: float
    intercept: float
    slope_error: float
    intercept_error: float


def fit_line(x: np.ndarray, y: np.ndarray, errors: np.ndarray) -> Line:
    """Weighted least squares. The `errors` of y grow if the points scatter more than they say."""
    design = np.column_stack([x, np.ones(len(x))]) / errors[:, None]
    found = np.linalg.lstsq(design, y / errors)[0]
    misses = y / errors - design @ found
    scatter = max(float(misses @ misses) / max(len(x) - 2, 1), 1.0)
    deviations = np.sqrt(scatter * np.diag(np.linalg.pinv(design.T @ design)))
    return Line(*found.tolist(), *deviations.tolist())


def good_readings(x: np.ndarray, y: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """Whether each point lies on the line of the others.

    The line starts as Theil and Sen's median slope, which a few bad points cannot pull aside.
    """
    first, second = np.triu_indices(len(x), 1)
    apart = np.abs(x[first] - x[second]) > 0.1 * np.ptp(x)
    slope = np.median((y[first] - y[second])[apart] / (x[first] - x[second])[apart])
    misses = (y - slope * x - np.median(y - slope * x)) / errors
    # The median miss of normal errors is 0.6745 of their standard error.
    suspect = np.abs(misses) > 0.5 * _BAD_ERRORS * max(np.median(np.abs(misses)) / 0.6745, 1.0)
    if suspect.mean() > 1 - _LEAST_KEPT or np.ptp(x[~suspect]) == 0:
        suspect = np.abs(misses) >= np.abs(misses).max()
    line = fit_line(x[~suspect], y[~suspect], errors[~suspect])
    misses = (y - line.slope * x - line.intercept) / errors
    scatter = np.sqrt(misses[~suspect] @ misses[~suspect] / max((~suspect).sum() - 2, 1))
    return np.abs(misses) <= _BAD_ERRORS * max(scatter, 1.0)
