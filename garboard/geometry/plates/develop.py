"""Takes a hull, and gives its plates: each one's flat outline, strain and edges.

A plate keeps its length at the middle of its thickness when it is bent, so that is the surface
which is flattened. Its edges are cut square.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from garboard.core import progress
from garboard.core.libraries import shapely
from garboard.errors import HullError, warn
from garboard.geometry.arrays import area_vectors, dot, unit
from garboard.geometry.hull import Hull
from garboard.geometry.plates.divide import Plating, divide_skin
from garboard.geometry.plates.flatten import Membrane
from garboard.geometry.plates.offset import near, offset_surface
from garboard.geometry.plates.outlines import largest_piece, lengthwise_turn, moved, points_of
from garboard.geometry.plates.spec import SHARE_INSIDE, PlatesSpec
from garboard.geometry.plates.strain import plate_strains, twist_strains
from garboard.geometry.repair.triangle_set import TriangleSet

AREA_TOLERANCE = 5e-4
EDGE_TOLERANCE = 1e-4  # 0.5 mm in 5 m
_LEAST_EDGE_M = 2.0  # a shorter edge is held to the tolerance of this length: no one cuts finer
DEVELOPABLE_STRAIN = 3e-4  # the facets of a truly developable surface show up to half of this
_FEWEST_TRIANGLES = 400  # with fewer, a plate is too stiff to find its least strain
_MOST_OVERLAP = 0.005  # of the area: with more folded or lapped over, there is no flat shape
_LEAST_SHARE = 0.03  # of its main thickness's area: less is only the edge of the next panel
_WORTH_A_SEAM = 0.005  # of the skin's area: a smaller plate, such as a stem's face, is left whole
_CORNER = np.cos(np.radians(30))  # an outline that turns more starts a new edge
_OUTLINE_M = 2e-6  # points within this of a straight line are left out of the outline

# From points (n, 3) on the skin and their zone, to the skin's thickness at each in metres.
Thickness = Callable[[np.ndarray, str], np.ndarray]


class Edge(NamedTuple):
    """A stretch of a plate's outline between corners, and the plate that it `meets`, if any.

    `ends` are its first and last vertex in the whole skin, which the other plate shares.
    """

    meets: str | None
    length_m: float
    flat_length_m: float
    ends: tuple[int, int]
    start_m: np.ndarray

    @property
    def error_m(self) -> float:
        """How much longer it is flat than on the boat."""
        return self.flat_length_m - self.length_m

    @property
    def tolerance_m(self) -> float:
        """The error that a developable plate keeps within."""
        return EDGE_TOLERANCE * max(self.length_m, _LEAST_EDGE_M)


@dataclass(frozen=True, eq=False)
class Plate:
    """One plate, on the boat and flat.

    `surface` is the middle of its thickness, and `drawn_m` are the same points on the hull as
    drawn. `flat_m` gives each point's flat place, seen from outside, as x + iy. `strains` are at
    the points. `outline` is a shapely polygon, in metres.
    """

    name: str
    zone: str
    thickness_m: float
    surface: Membrane
    drawn_m: np.ndarray
    flat_m: np.ndarray
    strains: np.ndarray
    outline: Any
    edges: tuple[Edge, ...]

    @property
    def area_m2(self) -> float:
        """Its area on the boat."""
        return float(self.surface.areas.sum())

    @property
    def strain(self) -> float:
        """The greatest strain, of either sign."""
        return float(np.abs(self.strains).max())

    @property
    def strain_at_m(self) -> np.ndarray:
        """Where on the boat that is."""
        return self.drawn_m[np.abs(self.strains).argmax()]

    @property
    def is_developable(self) -> bool:
        """Whether it takes its shape by bending alone."""
        return (
            self.strain <= DEVELOPABLE_STRAIN
            and abs(self.outline.area / self.area_m2 - 1) <= AREA_TOLERANCE
            and all(abs(edge.error_m) <= edge.tolerance_m for edge in self.edges)
        )


class LostPlate(NamedTuple):
    """A plate that has no flat shape. `reason` gives the place, the cause and the cure."""

    name: str
    reason: str


def develop_plates(
    hull: Hull, spec: PlatesSpec, thickness: Thickness, open_transom: bool = False
) -> list[Plate | LostPlate]:
    """Every plate of the hull's skin. A boat with an `open_transom` has none there.

    A plate of the shell that runs across a keel stays whole only if it is developable so.
    """
    plating = divide_skin(hull, spec.seams, spec.crease_deg, open_transom)
    outward = 0.5 - SHARE_INSIDE[spec.side or "inside"]
    for demihull in hull.parts.demihulls:
        which = np.zeros(len(plating.zones), dtype=bool)
        for number, zone in enumerate(plating.zones):
            skin = plating.skin
            aside = skin.vertices[skin.triangles[skin.face == number], 1] - demihull.y_m
            across = min(aside.max(), -aside.min()) > 0.25 * np.ptp(aside)
            if across and zone in ("bottom", "side", "shell"):
                whole = _plate(plating, number, defaultdict(str), thickness, outward)
                which[number] = not (isinstance(whole, Plate) and whole.is_developable)
        if which.any():
            plating = plating.cut(lambda points, y=demihull.y_m: points[:, 1] - y, which)  # type: ignore[misc]
    names = plating.names()
    for number, name in names.items():
        _warn_if_mixed(plating, number, name, thickness)
    return [
        _plate(plating, number, names, thickness, outward)
        for number in progress.track(list(names), "Flattening plates")
    ]


def _thicknesses(plating: Plating, number: int, thickness: Thickness) -> dict[float, np.ndarray]:
    """Each thickness that is given to a fair share of a plate, with the places that have it."""
    own = plating.skin.face == number
    centres, areas = plating.skin.centres[own], plating.skin.areas[own]
    given = thickness(centres, plating.zones[number])
    shares = {float(each): areas @ (given == each) for each in np.unique(given)}
    least = _LEAST_SHARE * max(shares.values())
    return {each: centres[given == each] for each in shares if shares[each] >= least}


def _warn_if_mixed(plating: Plating, number: int, name: str, thickness: Thickness) -> None:
    places = _thicknesses(plating, number, thickness)
    areas = plating.skin.areas
    if len(places) > 1 and areas[plating.skin.face == number].sum() > _WORTH_A_SEAM * areas.sum():
        thin, thick = min(places), max(places)
        warn(
            f'The plate "{name}" is {1000 * thick:g} mm thick throughout, though [structure] and '
            f"the frames have {1000 * thin:g} mm {near(np.median(places[thin], axis=0))}. Add a "
            "seam in [plates] where the laminate changes."
        )


def _plate(
    plating: Plating, number: int, names: dict[int, str], thickness: Thickness, outward: float
) -> Plate | LostPlate:
    skin, zone, name = plating.skin, plating.zones[number], names[number]
    own = skin.face == number
    used, triangles = np.unique(skin.triangles[own], return_inverse=True)
    drawn = Membrane(skin.vertices[used], triangles.reshape(-1, 3))
    # A plate has one thickness, and no part of it may be thinner than the structure has it.
    thickness_m = max(_thicknesses(plating, number, thickness))
    twist = twist_strains(drawn)
    try:
        surface = offset_surface(drawn, outward * thickness_m)
        while len(surface.triangles) < _FEWEST_TRIANGLES:
            surface, drawn = surface.quartered(), drawn.quartered()
        rings = [(np.searchsorted(used, ring), beyond) for ring, beyond in _rings(skin, number)]
        flat, outline = _flat_shape(surface, [ring for ring, _ in rings])
    except HullError as error:
        return LostPlate(name, str(error))
    turn = lengthwise_turn(outline)
    aim = surface.slopes(flat * turn, drawn.points).T @ surface.areas
    # The bow is to the right; or, on a plate that stands across the boat, the top is up.
    ahead, up = aim[0].real, aim[2].imag
    turn *= -1 if (ahead if 2 * abs(ahead) > abs(up) else up) < 0 else 1
    corners = points_of(outline) * turn
    shift = -complex(corners.real.min(), corners.imag.min())
    flat, outline = flat * turn + shift, moved(outline, turn, shift)
    edges = [
        edge._replace(ends=(int(used[edge.ends[0]]), int(used[edge.ends[1]])))
        for ring, beyond in rings
        for edge in _edges(surface.points, drawn.points, flat, ring, beyond, names)
    ]
    strains = plate_strains(surface, flat, outline, twist)
    return Plate(name, zone, thickness_m, surface, drawn.points, flat, strains, outline, (*edges,))


def _rings(skin: TriangleSet, number: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each closed border of a plate: its vertices, and the plate beyond the edge from each."""
    beyond = np.full(3 * len(skin), -1)
    beyond[skin.paired_edges] = skin.face[skin.paired_edges[:, ::-1] // 3]
    border = np.flatnonzero((np.repeat(skin.face, 3) == number) & (beyond != number))
    leaving = defaultdict(list)
    for (tail, head), other in zip(skin.ends(border).tolist(), beyond[border], strict=True):
        leaving[tail].append((head, other))
    for start in list(leaving):
        at, ring = start, []
        while leaving[at]:
            head, other = leaving[at].pop()
            ring.append((at, other))
            at = head
        if len(ring) > 2:
            yield np.array(ring)[:, 0], np.array(ring)[:, 1]


def _flat_shape(surface: Membrane, rings: list[np.ndarray]) -> tuple[np.ndarray, Any]:
    place, cure = surface.points.mean(axis=0), "Divide it with a seam in [plates]."
    if not rings:
        raise HullError(f"{near(place)} it closes on itself, with no edge. {cure}")
    try:
        flat = surface.flattened()
    except RuntimeError:  # SuperLU's word for a singular matrix
        flat = np.full(len(surface.points), np.nan, dtype=complex)
    if not np.isfinite(flat).all():
        raise HullError(f"{near(place)} its mesh is too poor to flatten. Export it more finely.")
    xy = np.c_[flat.real, flat.imag]
    outer, *holes = sorted((xy[ring] for ring in rings), key=lambda r: -shapely.Polygon(r).area)
    outline = largest_piece(shapely.Polygon(outer, holes))
    laid_m2 = np.abs(area_vectors(np.c_[xy, 0 * xy[:, 0]], surface.triangles)[:, 2]).sum()
    if max(surface.folded_share(flat), 1 - outline.area / laid_m2) > _MOST_OVERLAP:
        place = surface.points[np.abs(surface.strains(flat, 0.0)).argmax()]
        raise HullError(f"{near(place)} it would fold or lap over itself when flat. {cure}")
    return flat, shapely.orient_polygons(outline.simplify(_OUTLINE_M))


def _edges(
    points: np.ndarray,
    drawn: np.ndarray,
    flat: np.ndarray,
    ring: np.ndarray,
    beyond: np.ndarray,
    names: dict[int, str],
) -> Iterator[Edge]:
    """A ring, parted at its corners and wherever the plate beyond it changes."""
    ahead = np.roll(ring, -1)
    along = unit(drawn[ahead] - drawn[ring])
    corner = (dot(along, np.roll(along, 1, axis=0)) < _CORNER) | (beyond != np.roll(beyond, 1))
    starts = np.flatnonzero(corner).tolist() or [int(ring.argmin())]
    for first, last in pairwise([*starts, starts[0] + len(ring)]):
        run = ring[np.arange(first, last + 1) % len(ring)]
        yield Edge(
            names[beyond[first]] if beyond[first] >= 0 else None,
            float(np.linalg.norm(np.diff(points[run], axis=0), axis=1).sum()),
            float(np.abs(np.diff(flat[run])).sum()),
            (run[0], run[-1]),
            np.array([flat[run[0]].real, flat[run[0]].imag]),
        )


def mismatch_m(plate: Plate, edge: Edge, plates: dict[str, Plate]) -> float | None:
    """How much too long an edge is for the one that it meets; None if it meets none of `plates`."""
    others = plates[edge.meets].edges if edge.meets in plates else ()
    mates = [each for each in others if each.meets == plate.name and each.ends == edge.ends[::-1]]
    return edge.error_m - mates[0].error_m if mates else None
