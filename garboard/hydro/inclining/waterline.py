"""The waterplane that best fits the measured freeboards, by least squares."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from garboard.errors import InputError
from garboard.geometry.hull import Hull
from garboard.hydro.inclining.spec import FreeboardSpec

READING_M = 0.003  # the standard error of a freeboard read with a tape in still water


class Waterline(NamedTuple):
    """The water's surface as z = a + b x + c y, in the hull's axes.

    `plane` is (a, b, c). Each column of `errors` is an independent standard error of it.
    `residuals_m` has a row for each station: port, then starboard.
    """

    plane: np.ndarray
    errors: np.ndarray
    residuals_m: np.ndarray


def normal_and_offset(plane: np.ndarray) -> tuple[np.ndarray, float]:
    """The plane (a, b, c) as true up in the boat's axes, and the water's offset along that."""
    up = np.array([-plane[1], -plane[2], 1.0])
    size = float(np.linalg.norm(up))
    return up / size, float(plane[0]) / size


def fit_waterline(hull: Hull, freeboards: Sequence[FreeboardSpec]) -> Waterline:
    """The plane through the points at which the water meets the sides."""
    (aft, fwd), rows, levels = hull.parts.box_m[:, 0].tolist(), [], []
    for each in freeboards:
        if not aft - 0.01 <= each.x_m <= fwd + 0.01:
            raise InputError(
                f"inclining.freeboards: x_m = {each.x_m:g} is off the hull, which runs from "
                f"{aft:.2f} to {fwd:.2f} m. Give it in metres, in the hull's own axes."
            )
        edges = sorted((line.at(each.x_m) for line in hull.parts.sheers), key=lambda yz: yz[0])
        for (y, z), freeboard in ((edges[-1], each.port_m), (edges[0], each.starboard_m)):
            rows.append((1.0, each.x_m, y))
            levels.append((z if each.z_m is None else each.z_m) - freeboard)
    design = np.array(rows)
    if np.ptp(design[:, 2]) < 0.1 * hull.beam_hull_m:
        raise InputError(
            "inclining.freeboards: read only at the ends, they show no list. Add one amidships."
        )
    plane = np.linalg.lstsq(design, np.array(levels))[0]
    residuals = levels - design @ plane
    scatter = max(float(np.sqrt(residuals @ residuals / (len(levels) - 3))), READING_M)
    errors = scatter * np.linalg.cholesky(np.linalg.inv(design.T @ design))
    return Waterline(plane, errors, residuals.reshape(-1, 2))
