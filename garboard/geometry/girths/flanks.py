"""Each side of each hull at any station, from its keel up to its sheer or wet deck."""

from collections.abc import Iterator, Sequence

import numpy as np

from garboard.geometry.girths.outline import StationOutline, cut_outlines
from garboard.geometry.girths.segments import GirthSegment
from garboard.geometry.mesh import Mesh
from garboard.geometry.slices import END_INSET

CORNER_REACH = 0.015  # of the beam, and half that for a multihull: about a moulded chine's radius
_TO_THE_MIDDLE = 0.02  # a slope that chooses the middle of a flat bottom as its keel
_HAUNCH_SLOPE = 0.8  # the wet deck starts where the tunnel's side is flatter than this


class Flanks:
    """Cuts the stations of a canoe body on demand.

    Hulls are numbered from the centreline, positive to port; a catamaran has no hull 0.
    """

    def __init__(
        self, mesh: Mesh, kinds: np.ndarray, on_deck: np.ndarray, keels_y_m: Sequence[float]
    ) -> None:
        """`kinds` and `on_deck` describe each triangle, as in `StationOutline`."""
        self._mesh, self._kinds, self._on_deck = mesh, kinds, on_deck
        self._outlines: dict[float, list[StationOutline]] = {}
        corners_x = mesh.vertices[:, 0][mesh.triangles.T]
        self._aft_x_m, self._fore_x_m = corners_x.min(axis=0), corners_x.max(axis=0)
        (aft, starboard, _), (fore, port, _) = mesh.bounds.tolist()
        self.ends_x_m = aft + END_INSET * (fore - aft), fore - END_INSET * (fore - aft)
        self.reach = CORNER_REACH * (port - starboard) / min(len(keels_y_m), 2)
        self.keels_y_m = dict(zip(hull_numbers(len(keels_y_m)), keels_y_m, strict=True))

    def outlines(self, x_m: float) -> list[StationOutline]:
        """The loops of this station, largest first."""
        if x_m not in self._outlines:
            x = float(np.clip(x_m, *self.ends_x_m))
            near = (self._aft_x_m <= x) & (x <= self._fore_x_m)
            loops = cut_outlines(self._mesh, self._kinds, self._on_deck, near, x, self.reach)
            self._outlines[x_m] = sorted(loops, key=lambda outline: -outline.area)
        return self._outlines[x_m]

    def at(self, x_m: float) -> Iterator[tuple[int, int, GirthSegment]]:
        """Each hull's number, its side (1 is port), and that flank."""
        keels = {hull: found for hull in self.keels_y_m if (found := self._keel(x_m, hull))}
        for hull, (outline, keel) in keels.items():
            for side in (1, -1):
                mates = [
                    side * (side * (girth - keel) % outline.perimeter)
                    for other, (loop, girth) in keels.items()
                    if loop is outline and side * (other - hull) > 0
                ]
                if mates:
                    top = _tunnel_edge(outline, keel, keel + min(mates, key=abs))
                else:
                    top = _deck_edge(outline, keel, side)
                yield hull, side, GirthSegment(outline, keel, top)

    def _keel(self, x_m: float, hull: int) -> tuple[StationOutline, float] | None:
        """The loop that holds this hull, and the girth at its keel."""
        middle = self.keels_y_m[hull]
        gaps = [abs(middle - other) for other in self.keels_y_m.values() if other != middle]
        for outline in self.outlines(x_m):
            under = outline.underside(middle)
            if not gaps:
                if under is not None:
                    return outline, under
                continue
            girths = np.r_[outline.girths[:-1], [] if under is None else [under]]
            y_m, z_m = outline.at(girths).T
            aside = np.abs(y_m - middle)
            depth = np.where(aside < min(gaps) / 2, z_m + _TO_THE_MIDDLE * aside, np.inf)
            tunnel = outline.underside(middle - np.sign(hull or 1) * min(gaps) / 2)
            roof = np.inf if tunnel is None else outline.at(tunnel)[1] - self.reach
            if depth.min() < roof:
                return outline, float(girths[depth.argmin()])
        return None


def hull_numbers(count: int) -> list[int]:
    """The numbers of so many hulls, from starboard to port."""
    numbers = np.arange(count) - count // 2
    return list((numbers + ((count % 2 == 0) & (numbers >= 0))).tolist())


def _deck_edge(outline: StationOutline, keel: float, side: int) -> float:
    """The girth at which the deck starts, going up from the keel; or else the highest point."""
    inside, girths = outline.between(keel, keel + side * outline.perimeter * (1 - 1e-6))
    top = outline.on_deck[inside if side > 0 else inside - 1].copy()
    top[outline.points[inside, 1].argmax()] = True
    return float(girths[top.argmax()])


def _tunnel_edge(outline: StationOutline, keel: float, other_keel: float) -> float:
    """The girth at which a hull's inner side meets the wet deck."""
    inside, girths = outline.between(keel, other_keel)
    y_m, z_m = outline.points[inside].T
    aside = np.abs(y_m - outline.at(keel)[0])
    half_gap = abs(outline.at(other_keel)[0] - outline.at(keel)[0]) / 2
    clear = z_m > (z_m.min() + z_m.max()) / 2
    return float(
        girths[np.where(clear & (aside <= half_gap), z_m - _HAUNCH_SLOPE * aside, -np.inf).argmax()]
    )
