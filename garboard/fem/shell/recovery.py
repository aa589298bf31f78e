"""Strains at a patch's nodes, its edges included, from those at the elements' centres."""

import numpy as np


def girths(points: np.ndarray, axis: int) -> np.ndarray:
    """The mean distance of each of a grid's lines from the first, along one axis."""
    steps = np.linalg.norm(np.diff(points, axis=axis), axis=2).mean(axis=1 - axis)
    return np.r_[0, steps.cumsum()]


def nodal_strains(points: np.ndarray, strains: np.ndarray) -> np.ndarray:
    """The strains (i, j, 8) at a grid of points (i, j, 3), from those of its elements.

    An element's strain is the mean over its length, so the running sum is exact at the nodes and
    its slope is the strain there. The edge value is exact for a moment that varies as a parabola.
    """
    values = strains.reshape(points.shape[0] - 1, points.shape[1] - 1, -1)
    for axis in (0, 1):
        places = girths(points, axis)
        running = np.tri(len(places), len(places) - 1, -1) * np.diff(places)
        weights = _slopes(places) @ running
        values = np.moveaxis(np.tensordot(weights, values, (1, axis)), 0, axis)
    return values


def _slopes(places: np.ndarray) -> np.ndarray:
    """The matrix that differentiates, by the mean of two cubics through each node."""
    count, size = len(places), min(len(places), 4)
    nodes = np.arange(count)[:, None]
    weights = np.zeros((count, count))
    for behind in (1, 2):
        window = np.clip(nodes - behind, 0, count - size) + np.arange(size)
        powers = (places[window] - places[nodes])[:, None] ** np.arange(size)[:, None]
        weights[nodes, window] += np.linalg.inv(powers)[:, :, 1] / 2
    return weights


def resampled(values: np.ndarray, points: np.ndarray, onto: np.ndarray) -> np.ndarray:
    """Values on one grid of a patch, interpolated linearly onto another."""
    for axis in (0, 1):
        old, new = girths(points, axis), girths(onto, axis)
        place = np.interp(new / new[-1], old / old[-1], np.arange(len(old)))
        weights = np.maximum(1 - np.abs(place[:, None] - np.arange(len(old))), 0)
        values = np.moveaxis(np.tensordot(weights, values, (1, axis)), 0, axis)
    return values
