"""A cross-section of the hull as a beam: its neutral axis and stiffness, from the layout.

Plating and longitudinals count, each with its own modulus along the hull. Cores, and a deckhouse
shorter than half the hull, do not (ISO 12215-6:2008, Annex D).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from garboard.fem.materials.laminate import Laminate
from garboard.fem.members import Panel
from garboard.fem.midship import line_at_station
from garboard.fem.rules.beam import Beam
from garboard.fem.structure import Structure

LEAST_HOUSE_SHARE = 0.5  # of the hull's length


class PanelCut(NamedTuple):
    """A panel where the section cuts it. `top_mm` is the z of its highest point there."""

    panel: Panel
    top_mm: float
    girth_mm: float


@dataclass(frozen=True)
class GirderSection:
    """The section at `x_m`. `axis_mm` is the z of its neutral axis, and EI is in N·mm²."""

    x_m: float
    axis_mm: float
    stiffness: float
    strakes: tuple[PanelCut, ...]
    breadth_mm: float

    @property
    def decked_share(self) -> float:
        """How much of its breadth the deck covers."""
        return sum(s.girth_mm for s in self.strakes if s.panel.zone == "deck") / self.breadth_mm

    def strain(self, moment_nm: float, z_mm: float) -> float:
        """The compressive strain at a height, under a sagging moment."""
        return 1000 * moment_nm * (z_mm - self.axis_mm) / self.stiffness


@lru_cache(maxsize=64)
def axial_stiffness(laminate: Laminate) -> float:
    """The sum of E t along the hull, in N/mm."""
    skins = (ply for ply in laminate.plies if not ply.is_core)
    return sum(p.material.in_plane.e_along(p.angle_deg) * p.thickness_mm for p in skins)


def girder_section(structure: Structure, x_m: float, opening_m: float) -> GirderSection | None:
    """The section at a station, less a deck opening on the centreline. None if it has no depth."""
    assert structure.layout
    house = _short_house(structure)
    pieces, strakes = [*_longitudinals(structure, x_m, opening_m)], []  # (EA, z, rise) in N and mm
    breadth_mm = 1.0
    for plate in structure.layout.plates:
        panel = plate.panel
        if (line := line_at_station(plate.grid_m, x_m)) is None or _is_within(panel, house):
            continue
        stretch = panel.count * axial_stiffness(structure.laminates[panel.laminate])
        gap_m = opening_m if panel.zone == "deck" else 0.0
        girth_mm = 0.0
        for start, end in pairwise(line - (structure.layout.centreline_y_m, 0)):
            length_mm = 1000 * float(np.hypot(*(end - start))) * _outside(start[0], end[0], gap_m)
            pieces += [(stretch * length_mm, 500 * (start[1] + end[1]), 1000 * (end[1] - start[1]))]
            girth_mm += length_mm
        reach_m = float(np.abs(line[:, 0] - structure.layout.centreline_y_m).max())
        breadth_mm = max(breadth_mm, 2000 * reach_m)
        if girth_mm:
            strakes.append(PanelCut(panel, 1000 * float(line[:, 1].max()), panel.count * girth_mm))
    if not strakes:
        return None
    stretches, heights, rises = np.array(pieces).T
    axis = float(np.average(heights, weights=stretches))
    stiffness = float(stretches @ ((heights - axis) ** 2 + rises**2 / 12))
    return (
        GirderSection(x_m, axis, stiffness, tuple(strakes), breadth_mm) if stiffness > 0 else None
    )


def _longitudinals(
    structure: Structure, x_m: float, opening_m: float
) -> Iterator[tuple[float, float, float]]:
    assert structure.layout
    for member in structure.stiffeners:
        section, root = structure.section_of(member), member.line_m
        if section is None or root is None or member.plating_angle_deg:
            continue
        if (points := line_at_station(root[:, None], x_m)) is None:
            continue
        y_m, z_m = points[0]
        if member.zone == "deck" and abs(y_m - structure.layout.centreline_y_m) < opening_m / 2:
            continue
        bare = Beam(section, structure.laminates[member.laminate], 0.0)
        inward = {"bottom": 1, "deck": -1}.get(member.zone, 0)
        stretch = sum(part.moment(0, 0) for part in bare.parts)
        yield member.count * stretch, 1000 * z_m + inward * bare.axis_mm, 0.0


def _outside(start_m: float, end_m: float, gap_m: float) -> float:
    """The share of a stretch of deck that lies outside an opening this wide."""
    low, high = sorted((start_m, end_m))
    if high - low < 1e-9:
        return float(abs(low) >= gap_m / 2)
    return 1 - max(min(high, gap_m / 2) - max(low, -gap_m / 2), 0) / (high - low)


def _short_house(structure: Structure) -> np.ndarray | None:
    """The box of a superstructure that is too short to bend with the hull."""
    assert structure.afloat
    hull = structure.afloat.hull
    points = hull.surface_of("superstructure").reshape(-1, 3)
    if not len(points) or np.ptp(points[:, 0]) >= LEAST_HOUSE_SHARE * hull.length_hull_m:
        return None
    return np.array([points.min(axis=0), points.max(axis=0)])


def _is_within(panel: Panel, box: np.ndarray | None) -> bool:
    margin_m = 0.005  # a house's flat top and sides lie on its box
    if box is None or panel.centre_m is None or panel.zone == "bottom":
        return False
    return bool(
        ((box[0] - margin_m <= panel.centre_m) & (panel.centre_m <= box[1] + margin_m)).all()
    )
