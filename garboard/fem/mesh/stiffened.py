"""Plating with its stiffeners' webs and flanges as shells, all joined node to node.

Above each plating node stands a column of nodes, one at each level that any stiffener needs. Webs
and flanges are sheets of that lattice, so whatever crosses shares its nodes.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from garboard.core.phrases import listed
from garboard.errors import warn
from garboard.fem.materials.laminate import Laminate, Section
from garboard.fem.mesh.lines import Span, nearest, onto_creases, pairs_in, require_size, through
from garboard.fem.mesh.network import AFT, FIRST, FORE, LAST, Edge, Network, from_side
from garboard.fem.mesh.panel import grid_axis
from garboard.fem.mesh.surface import fitted_surface, normals
from garboard.fem.mesh.webs import WebRoot, depth_shares, inward, over_plate
from garboard.fem.shell.model import Model, Patch
from garboard.fem.shell.solve import MeshError

LEAST_PAIRS = 4
USUAL_ELEMENTS = 12_000  # of plating, within the fewest and most across a typical panel
FEWEST_ACROSS, MOST_ACROSS = 12, 20
ELONGATION = 1.5  # unless a size is given


@dataclass(frozen=True)
class StiffenerHalf:
    """The part of a stiffener that stands on one plate. Offsets are in mm from the plate's edge.

    `depth` is between mid-surfaces. A top hat's webs lean in by `taper` of their offset.
    """

    name: str
    section: Section
    depth: float
    webs: tuple[float, ...]
    flange: float
    taper: float = 0.0


@dataclass(eq=False)
class PlateMesh:
    """One plate's mesh. By side: its `halves`, and the `margins` of lines that they need."""

    points: np.ndarray
    halves: list[StiffenerHalf | None]
    margins: list[np.ndarray]
    breaks: tuple[list[int], list[int]]
    nodes: np.ndarray


class StiffenedMesher:
    """Meshes plates with their stiffeners. `laminates` and `pressures_kpa` are by panel name."""

    def __init__(
        self,
        name: str,
        network: Network,
        laminates: Mapping[str, Laminate],
        pressures_kpa: Mapping[str, float],
        sections: Mapping[str, Section],
        size_mm: float | None = None,
    ) -> None:
        self.name, self.network = name, network
        self._laminates, self._pressures, self._sections = laminates, pressures_kpa, sections
        self.surfaces = [fitted_surface(plate.grid_m) for plate in network.plates]
        self._girths = np.array([surface.girths_mm() for surface in self.surfaces])
        self.size_mm = size_mm or self._usual_size_mm()
        self._sizes = (size_mm or ELONGATION * self.size_mm, self.size_mm)
        self._depth_shares: np.ndarray | None = None
        self._halves = [
            [self._half(edge, (index, side)) for side, edge in enumerate(edges)]
            for index, edges in enumerate(network.edges)
        ]

    def model(self, coarse: bool = False) -> Model:
        """The model, with its supports and pressures. A `coarse` one is half as fine."""
        fineness = 1 if coarse else 2
        require_size(
            self.name, self._girths.prod(axis=1).sum() / np.prod(self._sizes), self.size_mm
        )
        sheets = self._sheets(fineness)
        depths = {half.depth for halves in self._halves for half in halves if half}
        levels = through(depths, min([self.size_mm, *(depth / 3 for depth in depths)]), fineness)
        points = self._lattice(sheets, levels)
        held = np.zeros((*points.shape[:2], 6), dtype=bool)
        patches: list[Patch] = []
        for index, sheet in enumerate(sheets):
            patches += self._plating(index, sheet, len(levels))
            for side, edge in enumerate(self.network.edges[index]):
                patches += _stiffener(sheet, side, levels)
                line = from_side(sheet.nodes, side)[:, 0]
                held[line] |= edge.clamped
                held[line, 0, :3] |= edge.held
        require_size(self.name, sum(patch.count for patch in patches), self.size_mm)
        used = np.unique(np.concatenate([patch.nodes.ravel() for patch in patches]))
        patches = [replace(patch, nodes=np.searchsorted(used, patch.nodes)) for patch in patches]
        return Model(
            self.name, points.reshape(-1, 3)[used], tuple(patches), held.reshape(-1, 6)[used]
        )

    def _usual_size_mm(self) -> float:
        width, area = np.median(self._girths.min(axis=1)), self._girths.prod(axis=1).sum()
        size = np.sqrt(area / USUAL_ELEMENTS / ELONGATION)
        return float(np.clip(size, width / MOST_ACROSS, width / FEWEST_ACROSS))

    def _half(self, edge: Edge, user: tuple[int, int]) -> StiffenerHalf | None:
        if edge.section is None:
            return None
        section = self._sections[edge.section]
        plating = self._laminates[self.network.plates[edge.users[0][0]].panel.name]
        crown = section.flange.thickness_mm if section.flange else 0.0
        depth = section.height_mm + (plating.thickness_mm + crown) / 2
        lone, owns = len(edge.users) == 1, user == max(edge.users, key=self._outboard)
        if section.shape == "top_hat":
            webs = (0.0, section.base_mm) if lone else (section.base_mm / 2,)
            taper = 1 - section.flange_mm / section.base_mm
            return StiffenerHalf(edge.stiffener, section, depth, webs, webs[-1], taper)
        flange = section.flange_mm / 2 if section.shape == "tee" and not lone else 0.0
        flange = flange or section.flange_mm * owns
        return StiffenerHalf(edge.stiffener, section, depth, (0.0,) if owns else (), flange)

    def _outboard(self, user: tuple[int, int]) -> float:
        """Greater for the plate to which an angle's flange points: forward, outboard or up."""
        x, y, z = self.network.plates[user[0]].panel.centre_m or (0, 0, 0)
        return x if user[1] in (AFT, FORE) else abs(y) + z

    def _span(self, plates: list[int], axis: int, fineness: int) -> Span:
        """The lines that a bay's plates share along it, or a strip's plates across it."""
        low, high = (
            through(
                {
                    mark
                    for plate in plates
                    if (half := self._halves[plate][side])
                    for mark in (*half.webs, half.flange)
                },
                self.size_mm,
                fineness,
            )
            for side in ((AFT, FORE), (FIRST, LAST))[axis]
        )
        clear = self._girths[plates, axis].mean() - low[-1] - high[-1]
        return Span((low, high), fineness * pairs_in(clear, self._sizes[axis], LEAST_PAIRS))

    def _sheets(self, fineness: int) -> list[PlateMesh]:
        plates = self.network.plates
        bays = [
            [i for i, p in enumerate(plates) if p.bay == bay] for bay in {p.bay for p in plates}
        ]
        spans: list[list[Span]] = [[] for _ in plates]
        for axis, groups in enumerate((bays, self.network.strips())):
            for group in groups:
                span = self._span(group, axis, fineness)
                for index in group:
                    spans[index].append(span)
        sheets = [self._sheet(index, pair) for index, pair in enumerate(spans)]
        self._number(sheets)
        return sheets

    def _sheet(self, index: int, spans: list[Span]) -> PlateMesh:
        surface, halves = self.surfaces[index], self._halves[index]
        margins = [margin for span in spans for margin in span.margins]
        insets = [
            nearest(margin, max(half.webs, default=0) if half else 0)
            for margin, half in zip(margins, halves, strict=True)
        ]
        found = []
        for axis, span in enumerate(spans):
            shares = span.shares(self._girths[index, axis])
            if shares is None:
                raise MeshError(
                    f"{self.name}: the stiffeners of panel {self.network.plates[index].panel.name} "
                    "are as wide as it is. Analyse other bays, or use narrower sections."
                )
            first, last = len(span.margins[0]) - 1, len(shares) - len(span.margins[1])
            shares, breaks = onto_creases(shares, surface.creases[axis], first, last)
            bounds = [insets[2 * axis], *breaks[1:-1], len(shares) - 1 - insets[2 * axis + 1]]
            found.append((shares, bounds))
        (u, rows), (v, columns) = found
        nodes = np.empty((len(u), len(v)), dtype=np.int64)
        return PlateMesh(surface.at(u, v), halves, margins, (rows, columns), nodes)

    def _number(self, sheets: list[PlateMesh]) -> None:
        """Give the plating its node numbers: the same along every shared edge."""
        corners = self.network.corners
        count = corners.max() + 1
        numbered: dict[Edge, np.ndarray] = {}
        for sheet, own, edges in zip(sheets, corners, self.network.edges, strict=True):
            sheet.nodes[:] = count + np.arange(sheet.nodes.size).reshape(sheet.nodes.shape)
            count += sheet.nodes.size
            sheet.nodes[np.ix_([0, -1], [0, -1])] = own
            for side, edge in enumerate(edges):
                line = from_side(sheet.nodes, side)[:, 0]
                earlier = numbered.setdefault(edge, line)
                line[:] = earlier if earlier[0] == line[0] else earlier[::-1]

    def _lattice(self, sheets: list[PlateMesh], levels: np.ndarray) -> np.ndarray:
        """(plating nodes, levels, 3)."""
        count = max(sheet.nodes.max() for sheet in sheets) + 1
        sums, uses = np.zeros((count, 6)), np.zeros((count, 1))
        for sheet in sheets:
            sums[sheet.nodes] += np.dstack([sheet.points, normals(sheet.points)])
            uses[sheet.nodes] += 1
        means = sums / np.maximum(uses, 1)
        lattice = np.zeros((count, len(levels), 3))
        ways = [
            inward(s.points, means[s.nodes, 3:], (len(s.margins[FIRST]), len(s.margins[LAST])))
            for s in sheets
        ]
        if self._depth_shares is None:  # found once, so that both meshes are of one structure
            self._depth_shares = self._fit_webs(sheets, ways)
        for sheet, way, corners in zip(sheets, ways, self.network.corners, strict=True):
            points = means[sheet.nodes, :3]
            up = way * over_plate(points, self._depth_shares[corners])[..., None]
            columns = points[:, :, None] + up[:, :, None] * levels[:, None]
            for side, half in enumerate(sheet.halves):
                if half and half.taper:
                    under = from_side(points, side)[
                        :, : nearest(sheet.margins[side], half.flange) + 1
                    ]
                    lean = half.taper * np.minimum(levels / half.depth, 1)[:, None]
                    shift = (under[:, :1] - under)[:, :, None] * lean
                    from_side(columns, side)[:, : under.shape[1]] += shift
            lattice[sheet.nodes] = columns
        return lattice

    def _fit_webs(self, sheets: list[PlateMesh], ways: list[np.ndarray]) -> np.ndarray:
        """The share of their depth that the webs have at each corner of the plates."""
        roots = [
            (half.name, WebRoot(corners[end], sheet.points[end], half.depth * way[end]))
            for sheet, way, corners in zip(sheets, ways, self.network.corners, strict=True)
            for end, half in zip((0, -1), sheet.halves[:2], strict=True)
            if half
        ]
        shares = depth_shares([root for _, root in roots], self.network.corners.max() + 1)
        if cut := list(dict.fromkeys(n for n, root in roots if shares[root.corners].min() < 1)):
            warn(
                f"{listed(cut)}: the hull's shape has no room for the whole web, so the model "
                f"tapers it to as little as {shares.min():.0%} of its depth. Stresses there are "
                "overstated if the boat has a knee or floor in its place."
            )
        return shares

    def _plating(self, index: int, sheet: PlateMesh, levels: int) -> Iterator[Patch]:
        """The panel between the webs, and the plating under any top hats."""
        name, seams = self.network.plates[index].panel.name, self.network.plates[index].seams
        rows, columns = sheet.breaks
        for top, bottom in _pieces(rows, sheet.nodes.shape[0]):
            for left, right in _pieces(columns, sheet.nodes.shape[1]):
                inside = rows[0] <= top < rows[-1] and columns[0] <= left < columns[-1]
                yield Patch(
                    member=name,
                    laminate=self._laminates[name],
                    nodes=levels * sheet.nodes[top : bottom + 1, left : right + 1],
                    axis=grid_axis(sheet.points),
                    pressure_kpa=self._pressures[name],
                    part="panel" if inside else "joint",
                    seams=(seams[0] and left == 0, seams[1] and right == columns[-1]),
                )


def _pieces(breaks: list[int], lines: int) -> Iterator[tuple[int, int]]:
    return pairwise(sorted({0, *breaks, lines - 1}))


def _stiffener(sheet: PlateMesh, side: int, levels: np.ndarray) -> Iterator[Patch]:
    """A half's webs and flange. What lies inside a crossing top hat is a joint."""
    if (half := sheet.halves[side]) is None:
        return
    nodes, margin = len(levels) * from_side(sheet.nodes, side), sheet.margins[side]
    top, breaks = nearest(levels, half.depth), sheet.breaks[side in (AFT, FORE)]
    parts: list[tuple[Literal["web", "flange"], Laminate, np.ndarray]] = [
        ("web", half.section.web, nodes[:, [nearest(margin, web)]] + np.arange(top + 1))
        for web in half.webs
    ]
    if half.section.flange and (width := nearest(margin, half.flange)):
        parts.append(("flange", half.section.flange, nodes[:, : width + 1] + top))
    for start, end in _pieces(breaks, len(nodes)):
        axis = grid_axis(from_side(sheet.points, side)[start : end + 1, :1])
        for part, laminate, grid in parts:
            yield Patch(
                member=half.name,
                laminate=laminate,
                nodes=grid[start : end + 1],
                axis=axis,
                part=part if breaks[0] <= start < breaks[-1] else "joint",
            )
