"""Damage cases from the extents of the HSC Code 2000, as Chrysaidos (2011) gives them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from garboard.geometry.compartments.compartment import Compartment
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh

RAKING_DRAFT_SHARE = 0.7  # raking damage reaches this far up the canoe body's draught
_SLICES = 200  # along a compartment, to find where it lies within the zone of damage


@dataclass(frozen=True)
class Extents:
    """The size of side and raking damage, in metres. `raking_anywhere_m` is unconfirmed."""

    side_length_m: float
    side_penetration_m: float
    raking_from_bow_m: float
    raking_anywhere_m: float
    raking_penetration_m: float
    raking_girth_m: float

    @classmethod
    def of(cls, volume_m3: float, length_m: float) -> Extents:
        """The extents for a craft of this displaced volume and waterline length."""
        size = volume_m3 ** (1 / 3)
        return cls(
            side_length_m=min(0.75 * size, 3 + 0.225 * size, 11),
            side_penetration_m=0.2 * size,
            raking_from_bow_m=0.55 * length_m,
            raking_anywhere_m=length_m * (length_m / 2 + 10 if length_m < 50 else 35) / 100,
            raking_penetration_m=min(0.04 * size, 0.5),
            raking_girth_m=0.1 * size,
        )


def generate_cases(
    hull: Hull,
    compartments: Mapping[str, Compartment],
    extents: Extents,
    kinds: Collection[str],
    raking_top_z_m: float,
    waterline_fwd_x_m: float,
) -> dict[str, tuple[str, ...]]:
    """Each distinct set of compartments that one damage, or a shorter one, can open.

    Raking damage is taken across the whole bottom below `raking_top_z_m`, and also on each side.
    """
    solid, solids = (
        hull.mesh.to_manifold(),
        {n: r.mesh.to_manifold() for n, r in compartments.items()},
    )
    found: dict[tuple[str, ...], str] = {}

    def add(kind: str, zone: Any, length_m: float, aft_x_m: float = -np.inf) -> None:
        spans = _spans(zone, solids, hull)
        ahead = {name: (max(a, aft_x_m), f) for name, (a, f) in spans.items() if f > aft_x_m}
        for opened in _opened(ahead, length_m):
            found.setdefault(opened, kind)

    for side in (1, -1):
        if "side" in kinds:
            skin = solid - solid.translate((0, -side * extents.side_penetration_m, 0))
            add("side", _outboard(skin, hull, side), extents.side_length_m)
    if "raking" in kinds:
        depth = extents.raking_penetration_m
        shifts = [(0, 0, depth), (0, depth, 0), (0, -depth, 0)]
        core = solid.translate(shifts[0]) ^ solid.translate(shifts[1]) ^ solid.translate(shifts[2])
        bottom = (solid - core).trim_by_plane((0, 0, -1), -raking_top_z_m)
        for zone in (bottom, _outboard(bottom, hull, 1), _outboard(bottom, hull, -1)):
            add("raking", zone, extents.raking_anywhere_m)
            add("raking", zone, np.inf, waterline_fwd_x_m - extents.raking_from_bow_m)
    return {f"{kind}: {', '.join(names)}": names for names, kind in found.items()}


def _outboard(zone: Any, hull: Hull, side: int) -> Any:
    """The part to port (1) or starboard (-1), clear of a bulkhead on the centreline."""
    return zone.trim_by_plane((0, side, 0), side * hull.centreline_y_m + 1e-4 * hull.beam_m)


def _spans(zone: Any, solids: Mapping[str, Any], hull: Hull) -> dict[str, tuple[float, float]]:
    """The length of each compartment that lies in the zone."""
    spans = {}
    for name, compartment in solids.items():
        if (common := zone ^ compartment).volume() > 1e-7 * hull.volume_m3:
            # By volume, as a boolean may leave a film along the skin.
            tree = (mesh := Mesh.from_manifold(common)).tree
            x = np.linspace(mesh.bounds[0, 0], mesh.bounds[1, 0], _SLICES + 1)
            slabs = np.diff([tree.cut((1, 0, 0), at).volume for at in x])
            inside = np.flatnonzero(slabs > 1e-6 * mesh.volume / _SLICES)
            spans[name] = float(x[inside[0]]), float(x[inside[-1] + 1])
    return spans


def _opened(spans: Mapping[str, tuple[float, float]], length_m: float) -> Iterator[tuple[str, ...]]:
    ends = np.unique(np.round([end for span in spans.values() for end in span], 6))
    middles = (ends[1:] + ends[:-1]) / 2
    for first in range(len(middles)):
        for last in range(first, len(middles)):
            # The shortest hole that reaches both stretches.
            if last == first or ends[last] - ends[first + 1] < length_m:
                names = [
                    n for n, (a, f) in spans.items() if a < middles[last] and f > middles[first]
                ]
                if names:
                    yield tuple(names)
