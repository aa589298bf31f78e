"""How the plates of some bays join: shared corners and edges, and what supports each edge."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import KDTree

from garboard.fem.layout.builder import Plate
from garboard.fem.layout.cut import Layout
from garboard.fem.mesh.seams import JOIN_M, with_seams
from garboard.fem.shell.solve import MeshError
from garboard.geometry.arrays import connected_groups, mirrored

AFT, FORE, FIRST, LAST = SIDES = range(4)


def from_side(array: np.ndarray, side: int) -> np.ndarray:
    """A view of a plate's grid as (along that side, away from it)."""
    view = array.swapaxes(0, 1) if side in (AFT, FORE) else array
    return view[:, ::-1] if side in (FORE, LAST) else view


@dataclass(eq=False)
class Edge:
    """An edge that one or two plates share.

    `users` are (plate, side). It is `clamped`, `held` in place, on a stiffener, or a fold.
    """

    users: list[tuple[int, int]] = field(default_factory=list)
    clamped: bool = False
    held: bool = False
    unsized: bool = False
    section: str | None = None
    stiffener: str = ""


@dataclass(frozen=True, eq=False)
class Network:
    """Plates, and how they join.

    `corners` (plates, 2, 2) number the plates' corners, and `edges[plate][side]` are shared.
    """

    plates: list[Plate]
    corners: np.ndarray
    edges: list[list[Edge]]

    def strips(self) -> list[list[int]]:
        """The plates, grouped into runs from aft to forward."""
        pairs = [[plate for plate, _ in edges[AFT].users] for edges in self.edges]
        groups = connected_groups(len(pairs), *np.array([(pair[0], pair[-1]) for pair in pairs]).T)
        return [np.flatnonzero(groups == group).tolist() for group in range(groups.max() + 1)]


def join_plates(layout: Layout, bays: range, zones: Collection[str]) -> Network:
    """Join the plates of these zones, on both sides of the hull, over bays numbered from 1."""
    chosen = [p for p in layout.plates if p.bay in bays and p.panel.zone in zones]
    chosen.sort(key=lambda plate: plate.panel.zone != "bottom")
    plates = [copy for plate in chosen for copy in _both_sides(plate, layout.centreline_y_m)]
    if missing := set(bays) - {plate.bay for plate in plates}:
        raise MeshError(f"bay {min(missing)} has no {' or '.join(zones)} panels")
    plates = with_seams(plates)
    points = np.array([plate.grid_m[[0, -1]][:, [0, -1]] for plate in plates]).reshape(-1, 3)
    close = KDTree(points).query_pairs(JOIN_M, output_type="ndarray")
    corners = connected_groups(len(points), *close.T).reshape(-1, 2, 2)
    shared: dict[frozenset[int], Edge] = defaultdict(Edge)
    edges = []
    for index, (plate, own) in enumerate(zip(plates, corners, strict=True)):
        ends = np.array(layout.stations_x_m[plate.bay - 1 : plate.bay + 1])[:, None]
        if len(np.unique(own)) < 4 or np.abs(plate.grid_m[[0, -1], :, 0] - ends).max() > JOIN_M:
            raise MeshError(f"panel {plate.panel.name} does not run from frame to frame")
        edges.append([shared[frozenset(from_side(own, side)[:, 0].tolist())] for side in SIDES])
        for side, edge in enumerate(edges[-1]):
            edge.users.append((index, side))
    for edge in shared.values():
        _support(edge, plates, layout, bays)
    return Network(plates, corners, edges)


def _both_sides(plate: Plate, centreline_y_m: float) -> Iterator[Plate]:
    yield plate
    if plate.panel.count == 2:
        grid = mirrored(plate.grid_m[:, ::-1], centreline_y_m)
        yield replace(plate, grid_m=grid, edges=plate.edges[::-1])


def _support(edge: Edge, plates: list[Plate], layout: Layout, bays: range) -> None:
    index, side = edge.users[0]
    plate, lone = plates[index], len(edge.users) == 1
    if side in (AFT, FORE):
        station = plate.bay - (side == AFT)
        edge.clamped = station in (bays[0] - 1, bays[-1])
        if lone and not edge.clamped:
            raise MeshError(
                f"the edges of panel {plate.panel.name} do not carry on past the frame at "
                f"x = {layout.stations_x_m[station]:.2f} m"
            )
        edge.held = layout.stations_x_m[station] in layout.bulkheads_x_m
        names = [plates[user].frame or "" for user, at in edge.users if at == FORE]
    else:
        given = [plates[user].edges[at - FIRST] for user, at in edge.users]
        edge.clamped = lone and (plate.panel.zone == "bottom" or None in given)
        names = [] if None in given else [name or "" for name in given]
    if edge.clamped or edge.held or not names:
        return
    edge.section = next(filter(None, names), None)
    edge.held = edge.unsized = edge.section is None
    if edge.section:
        line = from_side(plate.grid_m, side)[:, 0]
        edge.stiffener = _stiffener_on(layout, line[len(line) // 2], side in (AFT, FORE))


def _stiffener_on(layout: Layout, point: np.ndarray, transverse: bool) -> str:
    """The name of the stiffener that passes nearest to a point, or to its mirror image."""
    images = np.array([point, mirrored(point, layout.centreline_y_m)])[:, None]
    gaps = {
        stiffener.name: np.linalg.norm(stiffener.line_m - images[: stiffener.count], axis=2).min()
        for stiffener in layout.stiffeners
        if stiffener.transverse == transverse and stiffener.line_m is not None
    }
    return min(gaps, key=gaps.__getitem__, default="stiffener")
