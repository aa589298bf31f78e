"""Takes a hull, and gives its plates: each one's flat outline, strain and edges.

A plate keeps its length at the middle of its thickness when it is bent, so that is the surface
which is flattened. Its edges are cut square, and set back where they meet another plate.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from garboard.core import progress
from garboard.core.libraries import shapely
from garboard.core.phrases import place
from garboard.errors import HullError, collect_warnings, warn
from garboard.geometry.arrays import area_vectors
from garboard.geometry.hull import Hull
from garboard.geometry.plates.closures import Closure
from garboard.geometry.plates.divide import Plating, divide_skin
from garboard.geometry.plates.edges import Edge, Ring
from garboard.geometry.plates.flatten import Membrane
from garboard.geometry.plates.joints import Joints, cut_back
from garboard.geometry.plates.offset import offset_surface
from garboard.geometry.plates.outlines import (
    enclosed,
    largest_piece,
    lengthwise_turn,
    moved,
    pieces_of,
    points_of,
)
from garboard.geometry.plates.spec import SHARE_INSIDE, SHELL_ZONES, PlatesSpec
from garboard.geometry.plates.strain import plate_strains, twist_strains

AREA_TOLERANCE = 5e-4
DEVELOPABLE_STRAIN = 3e-4  # the facets of a truly developable surface show up to half of this
_FEWEST_TRIANGLES = 400  # with fewer, a plate is too stiff to find its least strain
_MOST_OVERLAP = 0.005  # of the area: with more folded or lapped over, there is no flat shape
_LEAST_SHARE = 0.03  # of its main thickness's area: less is only the edge of the next panel
_WORTH_A_SEAM = 0.005  # of the skin's area: a smaller plate, such as a stem's face, is left whole
_LONGEST_TAIL_M = 0.5  # a point that is cut back by less leaves a gap that the joint's filler takes
_ON_OUTLINE_M = 1e-4
_OUTLINE_M = 2e-6  # points within this of a straight line are left out of the outline

# From points (n, 3) on the skin and their zone, to the skin's thickness at each in metres.
Thickness = Callable[[np.ndarray, str], np.ndarray]


@dataclass(frozen=True, eq=False)
class Plate:
    """One plate, on the boat and flat.

    `surface` is the middle of its thickness, and `drawn_m` are the same points on the hull as
    drawn. `flat_m` gives each point's flat place, seen from outside, as x + iy. `strains` are at
    the points. `outline` is the line to cut, as a shapely polygon in metres, and `area_m2` is what
    that covers on the boat. An `assumed` plate closes what was not drawn.
    """

    name: str
    zone: str
    assumed: bool
    thickness_m: float
    area_m2: float
    surface: Membrane
    drawn_m: np.ndarray
    flat_m: np.ndarray
    strains: np.ndarray
    outline: Any
    edges: tuple[Edge, ...]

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
    hull: Hull, spec: PlatesSpec, thickness: Thickness, closures: Sequence[Closure] = ()
) -> list[Plate | LostPlate]:
    """Every plate of the hull's skin, and of the `closures` that stand for what was not drawn.

    A plate of the shell that runs across a keel stays whole only if it is developable so.
    """
    plating = divide_skin(hull, spec.seams, spec.crease_deg, closures)
    for demihull in hull.parts.demihulls:
        skin, which = plating.skin, np.zeros(len(plating.zones), dtype=bool)
        for number, zone in enumerate(plating.zones):
            aside = skin.vertices[skin.triangles[skin.face == number], 1] - demihull.y_m
            across = min(aside.max(), -aside.min()) > 0.25 * np.ptp(aside)
            which[number] = across and zone in SHELL_ZONES
        if which.any():
            joints = _joints(plating, spec, thickness)
            for number in np.flatnonzero(which).tolist():
                with collect_warnings():  # it is only a trial
                    whole = _plate(plating, joints, number, defaultdict(str))
                which[number] = not (isinstance(whole, Plate) and whole.is_developable)
        if which.any():
            plating = plating.cut(lambda points, y=demihull.y_m: points[:, 1] - y, which)  # type: ignore[misc]
    names, joints = plating.names(), _joints(plating, spec, thickness)
    for number, name in names.items():
        _warn_if_mixed(plating, number, name, thickness)
    return [
        _plate(plating, joints, number, names)
        for number in progress.track(list(names), "Flattening plates")
    ]


def _joints(plating: Plating, spec: PlatesSpec, thickness: Thickness) -> Joints:
    # A plate has one thickness, and no part of it may be thinner than the structure has it.
    thickness_m = [max(_thicknesses(plating, n, thickness)) for n in range(len(plating.zones))]
    on_sheer = plating.assumed & (np.array(plating.zones) == "deck")
    inside = np.where(on_sheer, 0.0, SHARE_INSIDE[spec.side or "inside"])
    return Joints(plating.skin, np.array(thickness_m), inside, spec.joint or "corner")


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
            f"the frames have {1000 * thin:g} mm near {place(np.median(places[thin], axis=0))}. "
            "Add a seam in [plates] where the laminate changes."
        )


def _plate(
    plating: Plating, joints: Joints, number: int, names: dict[int, str]
) -> Plate | LostPlate:
    skin, name, middle_m = plating.skin, names[number], float(joints.middle_m[number])
    used, triangles = np.unique(skin.triangles[skin.face == number], return_inverse=True)
    drawn = Membrane(skin.vertices[used], triangles.reshape(-1, 3))
    twist, borders = twist_strains(drawn), joints.borders(number)
    rings = [np.searchsorted(used, border.tails) for border in borders]
    try:
        surface = offset_surface(drawn, middle_m)
        while len(surface.triangles) < _FEWEST_TRIANGLES:
            surface, drawn = surface.quartered(), drawn.quartered()
        surface, flat, whole = _flat_shape(surface, rings)
    except HullError as error:
        return LostPlate(name, str(error))
    strains = plate_strains(surface, flat, whole, twist)
    runs = [
        Ring(border, drawn.points[ring], surface.points[ring], flat[ring])
        for border, ring in zip(borders, rings, strict=True)
    ]
    outline, steps = _cut_to_fit(name, runs, whole)
    turn = lengthwise_turn(outline)
    aim = surface.slopes(flat * turn, drawn.points).T @ surface.areas
    # The bow is to the right; or, on a plate that stands across the boat, the top is up.
    ahead, up = aim[0].real, aim[2].imag
    turn *= -1 if (ahead if 2 * abs(ahead) > abs(up) else up) < 0 else 1
    corners = points_of(outline) * turn
    shift = -complex(corners.real.min(), corners.imag.min())
    edges = (
        edge
        for run, ends in zip(runs, steps, strict=True)
        for edge in run.edges(ends * turn + shift, names)
    )
    return Plate(
        name=name,
        zone=plating.zones[number],
        assumed=bool(plating.assumed[number]),
        thickness_m=float(joints.thickness_m[number]),
        area_m2=float(surface.areas.sum() - whole.area + outline.area),
        surface=surface,
        drawn_m=drawn.points,
        flat_m=flat * turn + shift,
        strains=strains,
        outline=moved(outline, turn, shift),
        edges=tuple(edges),
    )


def _flat_shape(surface: Membrane, rings: list[np.ndarray]) -> tuple[Membrane, np.ndarray, Any]:
    at, cure = surface.points.mean(axis=0), "Divide it with a seam in [plates]."
    if not rings:
        raise HullError(f"near {place(at)} it closes on itself, with no edge. {cure}")
    try:
        surface, flat = surface.folded_or_opened()
    except RuntimeError:  # SuperLU's word for a singular matrix
        flat = np.full(len(surface.points), np.nan, dtype=complex)
    if not np.isfinite(flat).all():
        raise HullError(f"near {place(at)} its mesh is too poor to flatten. Export it more finely.")
    xy = np.c_[flat.real, flat.imag]
    outline = _polygon([flat[ring] for ring in rings])
    laid_m2 = np.abs(area_vectors(np.c_[xy, 0 * xy[:, 0]], surface.triangles)[:, 2]).sum()
    if max(surface.folded_share(flat), 1 - outline.area / laid_m2) > _MOST_OVERLAP:
        at = surface.points[np.abs(surface.strains(flat, 0.0)).argmax()]
        raise HullError(f"near {place(at)} it would fold or lap over itself when flat. {cure}")
    return surface, flat, outline


def _cut_to_fit(name: str, rings: list[Ring], whole: Any) -> tuple[Any, list[np.ndarray]]:
    """The line to cut; and for each ring, its steps on that line as `cut_back` gives them."""
    setbacks = [ring.setbacks_m() for ring in rings]
    steps = [cut_back(ring.flat_m, own) for ring, own in zip(rings, setbacks, strict=True)]
    kept = [ends[np.isfinite(ends)] for ends in steps]
    outline = _polygon(kept) if all(map(len, kept)) else shapely.Polygon()
    drawn_m = np.vstack([ring.drawn_m for ring in rings])
    lengths = np.concatenate([np.abs(np.roll(ring.flat_m, -1) - ring.flat_m) for ring in rings])
    least_m2 = whole.area - lengths @ np.vstack(setbacks).max(axis=1).clip(0)
    if least_m2 <= 0 or outline.area < (1 - _MOST_OVERLAP) * least_m2:
        warn(
            f'The plate "{name}", near {place(drawn_m.mean(axis=0))}, is too narrow to be cut '
            "back for the plates beside it, so it is given as drawn. Fit it on the boat."
        )
        return whole, [np.c_[ring.flat_m, np.roll(ring.flat_m, -1)] for ring in rings]
    around = outline.buffer(_ON_OUTLINE_M, quad_segs=1)
    for ends in steps:
        middles = np.nan_to_num(ends.mean(axis=1))
        ends[~shapely.contains_xy(around, middles.real, middles.imag)] = np.nan
    lost = np.isnan(np.vstack(steps)[:, 0])
    middles = np.concatenate([ring.flat_m for ring in rings])[lost]
    beyond = shapely.distance(outline, shapely.points(middles.real, middles.imag))
    if beyond.max(initial=0) > _LONGEST_TAIL_M:
        warn(
            f'The plate "{name}" loses a strip {beyond.max():.1f} m long that ends '
            f"near {place(drawn_m[lost][beyond.argmax()])}, being narrower there than the plates "
            "beside it are thick. Trim those to each other on the boat."
        )
    return outline, steps


def _polygon(rings: list[np.ndarray]) -> Any:
    """The largest piece inside the largest of some flat rings, and outside the others."""
    inside = (largest_piece(enclosed(np.c_[ring.real, ring.imag])) for ring in rings)
    outline, *holes = sorted((shapely.Polygon(p.exterior) for p in inside), key=lambda p: -p.area)
    if holes:
        outline = largest_piece(pieces_of(outline - shapely.union_all(holes)))
    return shapely.orient_polygons(outline.simplify(_OUTLINE_M))


def mismatch_m(plate: Plate, edge: Edge, plates: dict[str, Plate]) -> float | None:
    """How much too long an edge is for the one that it meets, over the stretch where they touch.

    None if it meets none of `plates`.
    """
    others = plates[edge.meets].edges if edge.meets in plates else ()
    mates = [each for each in others if each.meets == plate.name and each.ends == edge.ends[::-1]]
    return edge.error_m - mates[0].error_m if mates else None
