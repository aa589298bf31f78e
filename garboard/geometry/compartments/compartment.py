"""A closed space inside the hull, cut from its mesh."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from garboard.core.libraries import manifold3d
from garboard.errors import InputError
from garboard.geometry.compartments.region import region_solid
from garboard.geometry.compartments.spec import CompartmentSpec
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh

_SLIVER = 1e-9  # of the hull's volume
_TOUCHING = 1e-6  # of the smaller compartment: what rounding leaves at a shared bulkhead


@dataclass(frozen=True, eq=False)
class Compartment:
    """A closed space inside the hull.

    `mesh` is closed and gives the gross volume. Water can fill `permeability` of it.
    """

    name: str
    mesh: Mesh
    permeability: float


class Overlap(NamedTuple):
    """The space that two compartments share."""

    first: str
    second: str
    volume_m3: float
    centroid_m: np.ndarray


class _MeshKernel:
    def box(self, low: np.ndarray, high: np.ndarray) -> Any:
        # Placed by corner, not by size, so that neighbours share their bulkhead to the last bit.
        return manifold3d.Manifold.cube((1, 1, 1)).warp_batch(
            lambda unit: np.where(unit > 0.5, high, low)
        )

    def trim(self, solid: Any, through: np.ndarray, keep: np.ndarray) -> Any:
        return solid.trim_by_plane(keep, float(keep @ through))

    def body(self, body: Hull) -> Any:
        return body.mesh.to_manifold()

    def common(self, first: Any, second: Any) -> Any:
        return first ^ second

    def join(self, first: Any, second: Any) -> Any:
        return first + second

    def cut(self, first: Any, second: Any) -> Any:
        return first - second


@lru_cache(maxsize=1)
def _hull_solid(mesh: Mesh) -> Any:
    return mesh.to_manifold()


def cut_compartment(
    hull: Hull, spec: CompartmentSpec, locate: Callable[[str], Path] = Path
) -> Compartment:
    """The part of the hull's mesh inside the compartment's bounds."""
    solid = _hull_solid(hull.mesh) ^ region_solid(_MeshKernel(), hull, spec, locate)
    if solid.volume() <= _SLIVER * hull.volume_m3:
        extent = ", ".join(
            f"{axis} = {low:.3f} to {high:.3f}"
            for axis, (low, high) in zip("xyz", hull.mesh.bounds.T, strict=True)
        )
        raise InputError(
            f'"{spec.name}" lies outside the hull, or nothing is left of it. '
            f"Check its bounds: the hull spans {extent} m."
        )
    return Compartment(spec.name, Mesh.from_manifold(solid), spec.permeability)


def find_overlaps(compartments: Sequence[Compartment]) -> list[Overlap]:
    """Each pair of compartments that share more than a bulkhead."""
    solid = lru_cache(maxsize=None)(lambda compartment: compartment.mesh.to_manifold())
    overlaps = []
    for first, second in combinations(compartments, 2):
        (low, high), (other_low, other_high) = first.mesh.bounds, second.mesh.bounds
        sides = np.minimum(high, other_high) - np.maximum(low, other_low)
        least = _TOUCHING * min(first.mesh.volume, second.mesh.volume)
        if (
            np.prod(sides.clip(0)) > least
            and (both := solid(first) ^ solid(second)).volume() > least
        ):
            shared = Mesh.from_manifold(both)
            overlaps.append(Overlap(first.name, second.name, shared.volume, shared.centroid))
    return overlaps


def joint_volume_m3(compartments: Sequence[Compartment]) -> float:
    """What the compartments take up together, with any overlap counted once."""
    return manifold3d.Manifold.batch_boolean(
        [compartment.mesh.to_manifold() for compartment in compartments], manifold3d.OpType.Add
    ).volume()
