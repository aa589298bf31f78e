"""The lids that close an open model: which stand for a deck or transom, and their camber.

Most hulls are exported without a deck, and many without a transom. Each was closed with a lid on
import. Where [structure] gives that zone a laminate, the lid is plated as if it had been drawn.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from garboard.geometry.girths.flanks import Flanks
from garboard.geometry.girths.outline import END_FACE, PLATING, StationOutline
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.geometry.parts.ends import RAKED
from garboard.geometry.repair.triangle_set import TriangleSet

OPEN_DECK = END_FACE + 1  # a further kind of triangle: a deck's lid, which is to be plated
_CROWN = np.linspace(0, 1, 65)[:-1]  # so many facets leave under 1 % of a narrow panel's camber


@dataclass(frozen=True, eq=False)
class Lid:
    """One connected lid, in a `zone`. `triangles` index the canoe body's mesh.

    A `hatch` closes an opening within a deck that was drawn. It is never plated.
    """

    zone: str
    triangles: np.ndarray
    hatch: bool = False


def find_lids(hull: Hull, surface: TriangleSet) -> Iterator[Lid]:
    """Every lid of a canoe body, whose triangles are `surface`."""
    if hull.is_skin.all():
        return
    on_deck, is_transom = (
        hull.has_role("deck", "superstructure", "recess"),
        hull.has_role("transom"),
    )
    edges = surface.paired_edges
    pairs = edges // 3
    lengths = np.linalg.norm(np.diff(surface.vertices[surface.ends(edges[:, 0])], axis=1), axis=2)
    beside_deck = (on_deck & hull.is_skin)[pairs].any(axis=1)
    zones = {"deck": on_deck, "transom": is_transom, "side": ~on_deck & ~is_transom}
    for zone, among in zones.items():
        group = surface.groups(among & ~hull.is_skin)
        for number in np.unique(group[group >= 0]):
            rim = (group[pairs] == number).sum(axis=1) == 1
            hatch = zone == "deck" and lengths[rim & beside_deck].sum() > lengths[rim].sum() / 2
            own = np.flatnonzero(group == number)
            # A side's lid is a pram bow, or else only the place where an appendage was cut off.
            facing = abs(surface.area_vectors[own, 0].sum()) > RAKED * surface.areas[own].sum()
            if zone != "side" or facing:
                yield Lid(zone, own, bool(hatch))


class CrownedFlanks(Flanks):
    """Stations whose `OPEN_DECK` is plating, with every beam cut from one parabolic mould."""

    def __init__(
        self,
        mesh: Mesh,
        kinds: np.ndarray,
        on_deck: np.ndarray,
        keels_y_m: Sequence[float],
        camber_m: float,
    ) -> None:
        """As `Flanks`. `camber_m` is the crown where the open deck is widest."""
        super().__init__(mesh, kinds, on_deck, keels_y_m)
        # A lid is ruled from sheer to sheer, so its widest triangle is as wide as the deck.
        breadths = np.ptp(mesh.vertices[:, 1][mesh.triangles[kinds == OPEN_DECK]], axis=1)
        self._curvature = 4 * camber_m / breadths.max() ** 2 if len(breadths) else 0.0
        self._crowned: dict[float, list[StationOutline]] = {}

    def outlines(self, x_m: float) -> list[StationOutline]:
        """The loops of this station, largest first."""
        if x_m not in self._crowned:
            self._crowned[x_m] = [_crowned(o, self._curvature) for o in super().outlines(x_m)]
        return self._crowned[x_m]


def _crowned(outline: StationOutline, curvature: float) -> StationOutline:
    is_open = outline.kinds == OPEN_DECK
    if not is_open.any():
        return outline
    # Each run of lid becomes one edge, from sheer to sheer, which is then raised to the mould.
    inside = is_open & np.roll(is_open, 1)
    ruled = outline if inside.all() else outline.through(~inside)
    is_open = ruled.kinds == OPEN_DECK
    counts = np.where(is_open & (curvature > 0), len(_CROWN), 1)
    edge = np.repeat(np.arange(len(counts)), counts)
    shares = np.concatenate([_CROWN[:count] for count in counts])
    points = ruled.points[edge] + shares[:, None] * ruled.steps[edge]
    points[:, 1] += curvature * ruled.steps[edge, 0] ** 2 * shares * (1 - shares)
    kinds = np.where(is_open, PLATING, ruled.kinds)
    return StationOutline(points, kinds[edge], ruled.on_deck[edge], ruled.reach)
