"""The midship section: plating, stiffeners and their scantlings, to scale."""

import numpy as np

from garboard.errors import InputError
from garboard.fem.materials.laminate import Section
from garboard.fem.members import UPRIGHT_ZONES, Member
from garboard.fem.structure import Structure
from garboard.geometry.arrays import unit
from garboard.geometry.drawings.drawing import Drawing, Pen
from garboard.geometry.slices import slice_mesh

PENS = {
    "hull": Pen("#8a949e", 0.4),
    "plating": Pen(width_pt=0.9),
    "longitudinals": Pen("#b3261e", 0.9),
    "frames": Pen("#1f6fb2", 0.5),
    "waterline": Pen("#3aa0c8", 0.4),
    "leaders": Pen("#8a949e", 0.25),
}


def midship_section(structure: Structure) -> Drawing:
    """Draw the section in the middle of the frame bay at half the waterline, seen from ahead."""
    layout, afloat = structure.layout, structure.afloat
    if layout is None or afloat is None:
        raise InputError("A midship section needs a hull. Add [hull] and the zones of [structure].")
    stations = np.array(layout.stations_x_m)
    bay = int(np.clip(np.searchsorted(stations, afloat.midship_x_m), 1, len(stations) - 1))
    x_m, sheet = float(stations[bay - 1 : bay + 1].mean()), _Sheet(structure)
    for loop in slice_mesh(afloat.hull.mesh, (1, 0, 0), x_m):
        sheet.drawing.line("hull", loop[:, 1:])
    for plate in layout.plates:
        if plate.bay == bay and (line := line_at_station(plate.grid_m, x_m)) is not None:
            sheet.add_plating(plate.panel, line)
    for stiffener in layout.stiffeners:
        section, root = structure.section_of(stiffener), stiffener.line_m
        if section is None or root is None or stiffener.zone in UPRIGHT_ZONES:
            continue
        if stiffener.transverse and np.allclose(root[:, 0], stations[bay]):
            sheet.add_frame(stiffener, section, root[:, 1:])
        elif (
            not stiffener.transverse and (point := line_at_station(root[:, None], x_m)) is not None
        ):
            sheet.add_longitudinal(stiffener, section, point[0])
    sheet.finish(f"Section at x = {x_m:.3f} m", afloat.z_m(x_m, 0))
    return sheet.drawing


def line_at_station(grid: np.ndarray, x_m: float) -> np.ndarray | None:
    """The (y, z) of each fore-and-aft line of a grid, if all reach this station."""
    if not (grid[0, :, 0].max() <= x_m <= grid[-1, :, 0].min()):
        return None
    lines = grid.transpose(1, 0, 2)
    return np.array([[np.interp(x_m, line[:, 0], line[:, i]) for i in (1, 2)] for line in lines])


def _normals(line: np.ndarray) -> np.ndarray:
    """The unit normal to the right of a (y, z) line, at each of its points."""
    return unit(np.gradient(line, axis=0))[:, ::-1] * (1, -1)


class _Sheet:
    """Plating is drawn first, since stiffeners stand on it."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.drawing = structure, Drawing(PENS)
        self.middle_y_m = structure.layout.centreline_y_m if structure.layout else 0.0
        self.points: list[np.ndarray] = []
        self.inwards: list[np.ndarray] = []
        self.callouts: dict[str, np.ndarray] = {}

    def add_plating(self, panel: Member, line: np.ndarray) -> None:
        laminate = self.structure.laminates[panel.laminate]
        inward = _normals(line)  # with the grid's first axis forward, these point into the hull
        inside = line + inward * laminate.thickness_mm / 1000
        self.points += list(line)
        self.inwards += list(inward)
        self._draw("plating", panel, np.vstack([line, inside[::-1], line[:1]]))
        self._call_out(panel, str(laminate), line[len(line) // 2])

    def add_longitudinal(self, member: Member, section: Section, point: np.ndarray) -> None:
        inward = self._inward(point)
        on_keel = member.count == 1 and abs(point[0] - self.middle_y_m) < 1e-3
        inward = np.array([0.0, np.sign(inward[1])]) if on_keel else inward
        root = point + inward * self.structure.laminates[member.laminate].thickness_mm / 1000
        axes = np.array([(inward[1], -inward[0]), inward]) / 1000
        outline = np.array([*section.outline_mm, section.outline_mm[0]])
        self._draw("longitudinals", member, root + outline @ axes)
        self._call_out(member, f"longitudinals {section.name}, {section}", root)

    def add_frame(self, member: Member, section: Section, root: np.ndarray) -> None:
        inward = self._inward(root[len(root) // 2])
        normals = _normals(root)
        normals *= np.sign(normals[len(root) // 2] @ inward)
        depth_mm = section.height_mm + self.structure.laminates[member.laminate].thickness_mm
        crown = root + normals * depth_mm / 1000
        self._draw("frames", member, crown)
        self._call_out(member, f"frames {section.name}, {section}", crown[2 * len(crown) // 3])

    def finish(self, title: str, waterline_z_m: float) -> None:
        low, high = self.drawing.bounds
        size = float((high - low).max()) / 55
        self.drawing.line(
            "waterline", [(low[0] - size, waterline_z_m), (high[0] + size, waterline_z_m)]
        )
        self.drawing.label(title, (low[0], high[1] + 3 * size), 1.3 * size)
        for row, (text, point) in enumerate(self.callouts.items(), start=1):
            self.drawing.label(
                f"{row}  {text}",
                (low[0], low[1] - (2 + 1.8 * row) * size),
                size * min(1, 75 / len(text)),
            )
            tag = point + self._inward(point) * size * (4 + 2 * (row % 2))
            self.drawing.line("leaders", [point, tag])
            self.drawing.label(str(row), (tag[0], tag[1]), size, centred=True)

    def _inward(self, point: np.ndarray) -> np.ndarray:
        if not self.points:
            return np.array([0.0, 1.0])
        return self.inwards[int(np.linalg.norm(np.array(self.points) - point, axis=1).argmin())]

    def _draw(self, layer: str, member: Member, points: np.ndarray) -> None:
        self.drawing.line(layer, points)
        if member.count == 2:
            self.drawing.line(layer, points * (-1, 1) + (2 * self.middle_y_m, 0))

    def _call_out(self, member: Member, text: str, point: np.ndarray) -> None:
        self.callouts.setdefault(f"{member.zone.replace('_', ' ').capitalize()}: {text}", point)
