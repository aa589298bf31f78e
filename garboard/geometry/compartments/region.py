"""A region of the boat file as a solid, in either kernel: meshes or OpenCascade."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from garboard.errors import InputError
from garboard.geometry.compartments.spec import RegionSpec
from garboard.geometry.hull import Hull
from garboard.geometry.load import load_hull
from garboard.geometry.read.formats import STATE_A_UNIT, kind_by_name


class Kernel(Protocol):
    """The boolean operations that a region needs."""

    def box(self, low: np.ndarray, high: np.ndarray) -> Any:
        """A box between two corners."""

    def trim(self, solid: Any, through: np.ndarray, keep: np.ndarray) -> Any:
        """The part of a solid on the side of a plane that `keep` points to."""

    def body(self, body: Hull) -> Any:
        """A hull as a solid."""

    def common(self, first: Any, second: Any) -> Any:
        """What lies in both."""

    def join(self, first: Any, second: Any) -> Any:
        """What lies in either."""

    def cut(self, first: Any, second: Any) -> Any:
        """What lies in the first and not the second."""


def region_solid(
    kernel: Kernel, hull: Hull, region: RegionSpec | str, locate: Callable[[str], Path]
) -> Any:
    """The region before the hull cuts it. Where it is unbounded, it ends well outside the hull."""
    if isinstance(region, str):
        raise InputError(
            f'"{region}": only a compartment can add or subtract by name. Give its ranges instead.'
        )
    solid = kernel.box(*_corners(hull, region))
    for plane in region.planes:
        keep = np.array(plane.keep) / np.linalg.norm(plane.keep)
        solid = kernel.trim(solid, np.array(plane.through_m), keep)
    if region.solid is not None:
        body = _read_solid(locate(region.solid), region, hull)
        solid = kernel.common(solid, kernel.body(body))
    for part in region.add:
        solid = kernel.join(solid, region_solid(kernel, hull, part, locate))
    for part in region.subtract:
        solid = kernel.cut(solid, region_solid(kernel, hull, part, locate))
    return solid


def _read_solid(path: Path, region: RegionSpec, hull: Hull) -> Hull:
    """The file's closed body as it stands, turned as the hull's own file was."""
    record = hull.record
    return load_hull(
        path,
        units=region.solid_units or (None if kind_by_name(path) in STATE_A_UNIT else record.units),
        up=record.up,
        bow=record.bow,
        scale=region.solid_scale or 1.0,
        mirror=False,
        cockpit_floods=True,
    )


def _corners(hull: Hull, region: RegionSpec) -> np.ndarray:
    """A bound at the hull's very end is moved clear of it, since coincident faces cut badly."""
    bounds, size = hull.mesh.bounds, hull.length_m
    outer = bounds + size * np.array([[-0.1], [0.1]])
    spans = [span or (-np.inf, np.inf) for span in (region.x_m, region.y_m, region.z_m)]
    corners = np.transpose(spans).astype(float)
    corners = np.where(corners <= bounds[0] + 1e-9 * size, outer[0], corners)
    corners = np.where(corners >= bounds[1] - 1e-9 * size, outer[1], corners)
    # A range wholly off the hull stays a box, and stays off it.
    return corners + 0.01 * size * np.array([[-1], [1]]) * (corners[0] == corners[1])
