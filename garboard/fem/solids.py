"""Takes the structure that was cut from a hull, and gives each member as a body for CAD.

A panel is a surface on the hull as it was drawn. A stiffener is a bar of its true section, which
stands square on the inside of the plating. Bars are not trimmed where they cross.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from garboard.core.libraries import shapely, trimesh
from garboard.fem.materials.laminate import Section
from garboard.fem.members import Member, Stiffener
from garboard.fem.structure import Structure
from garboard.geometry.arrays import dot, mirrored, unit
from garboard.geometry.bodies import Body, Net
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh

_SEARCH_M = 0.1  # a member's line lies well within this of the hull's mesh
_BESIDE_M = 0.002  # triangles so nearly as close as the closest share a fold, such as the keel


def both_sides(
    member: Member, points: np.ndarray, centreline_y_m: float
) -> list[tuple[str, np.ndarray]]:
    """A member's name and points; twice, if it stands for both sides of the boat."""
    if member.count != 2:
        return [(member.name, points)]
    image = mirrored(points, centreline_y_m)[::-1]
    return [(f"{member.name} port", points), (f"{member.name} starboard", image)]


def section_outline_m(section: Section) -> np.ndarray:
    """A section's `outline_mm` as (n, 2) in metres: anticlockwise, and with no corner twice."""
    outline = shapely.orient_polygons(shapely.Polygon(section.outline_mm).simplify(0))
    return shapely.get_coordinates(outline)[:-1] / 1000


def structure_bodies(structure: Structure, share_inside: float = 1.0) -> Iterator[Body]:
    """Every panel and stiffener that was cut from the hull, on both sides.

    `share_inside` is how much of the plating's thickness lies inside the hull as it was drawn.
    """
    if not ((layout := structure.layout) and structure.afloat):
        return
    body = structure.afloat.hull.canoe_body
    centre, mesh = layout.centreline_y_m, body.mesh
    corners = mesh.corners
    boxes = corners.min(axis=1) - _SEARCH_M, corners.max(axis=1) + _SEARCH_M
    for panel in layout.panels:
        assert panel.grid_m is not None
        for name, grid in both_sides(panel, panel.grid_m, centre):
            yield Body(name, f"Plating::{panel.zone}", Net.through(grid))
    shares = {"bulkhead": 0.5}
    if not (body.has_role("deck") & body.is_skin).any():
        shares["deck"] = 0.0  # one that was not drawn lies on the sheer
    for member in layout.stiffeners:
        if (section := structure.section_of(member)) is None or member.line_m is None:
            continue
        line = member.line_m
        line = line[np.r_[True, np.linalg.norm(np.diff(line, axis=0), axis=1) > 1e-6]]
        if len(line) < 2:
            continue
        share = shares.get(member.zone, share_inside)
        skin_m = share * structure.laminates[member.laminate].thickness_mm / 1000
        rings = _swept(section, line, _inward(member, line, mesh, boxes), skin_m)
        kind = "Frames" if member.transverse else "Stiffeners"
        for name, own in both_sides(member, rings, centre):
            net = Net.through(own[::-1], straight_across=True)
            yield Body(name, f"{kind}::{member.zone}", net, is_bar=True)
    yield from _keels(structure, body, share_inside)


def _keels(structure: Structure, body: Hull, share_inside: float) -> Iterator[Body]:
    """The backbone of each hull, which stands upright on the inside of the bottom."""
    details = structure.spec.details
    bottom = [panel.laminate for panel in structure.panels if panel.zone == "bottom"]
    if not (details.keel_section and bottom):
        return
    skin_m = share_inside * max(structure.laminates[name].thickness_mm for name in bottom) / 1000
    lines = [line.points_m for line in body.parts.lines if line.kind == "fairbody"]
    for number, line in enumerate(lines, start=1):
        upright = np.tile([0.0, 0, 1], (len(line), 1))
        rings = _swept(structure.sections[details.keel_section], line, upright, skin_m)
        name = f"keel section {number}" if len(lines) > 1 else "keel section"
        yield Body(name, "Stiffeners::keel", Net.through(rings[::-1], True), is_bar=True)


def _swept(section: Section, line: np.ndarray, inward: np.ndarray, skin_m: float) -> np.ndarray:
    """A ring round the section at each point of a line, standing `skin_m` in from it."""
    along = unit(np.gradient(line, axis=0))
    inward = unit(inward - dot(inward, along)[:, None] * along)
    outline = section_outline_m(section) + np.array([0, skin_m])
    across, up = outline[np.r_[: len(outline), 0]].T[..., None]
    return line[:, None] + across * np.cross(inward, along)[:, None] + up * inward[:, None]


def _inward(
    member: Stiffener, line: np.ndarray, mesh: Mesh, boxes: tuple[np.ndarray, np.ndarray]
) -> np.ndarray:
    """At each point of a member's line, the way that its web stands. A frame's is athwartships."""
    if member.zone == "bulkhead":
        return np.tile([1.0, 0, 0], (len(line), 1))
    near = np.flatnonzero(
        ((boxes[0] <= line.max(axis=0)) & (boxes[1] >= line.min(axis=0))).all(axis=1)
    )
    normals = []
    # A line's ends lie on folds, where the normal is in doubt; the middles of its steps do not.
    for point in (line[:-1] + line[1:]) / 2:
        own = near[((boxes[0][near] <= point) & (boxes[1][near] >= point)).all(axis=1)]
        own = own if len(own) else np.arange(len(mesh.triangles))
        own = own[mesh.areas[own] > 1e-12]
        corners = mesh.vertices[mesh.triangles[own]]
        feet = trimesh.triangles.closest_point(corners, np.tile(point, (len(own), 1)))
        apart = np.linalg.norm(feet - point, axis=1)
        beside = unit(mesh.area_vectors[own[apart <= apart.min() + _BESIDE_M]])
        # Halfway between the extremes, so that the side with more triangles counts for no more.
        normals.append(-(beside.min(axis=0) + beside.max(axis=0)) / 2)
    steps = unit(np.array(normals) * (member.level or not member.transverse, 1, 1))
    return unit(np.r_[steps[:1], steps] + np.r_[steps, steps[-1:]])
