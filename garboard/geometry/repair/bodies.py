"""Choose the bodies that make the hull from all that a file holds, and unite them."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from garboard.core.libraries import manifold3d
from garboard.core.phrases import counted, place
from garboard.errors import HullError
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet

_CLEARANCE = 0.01  # of the length: a rudder may hang this far from the hull


@dataclass(eq=False)
class Body:
    """A sheet as it was read, and the closed form of it."""

    sheet: TriangleSet
    closed: TriangleSet

    @cached_property
    def manifold(self) -> Any:
        """The closed body, for booleans."""
        return _to_manifold(self.closed, 0)

    @property
    def is_sheet(self) -> bool:
        """Whether it is so flat, or so open, that it is no solid."""
        skin = self.sheet.areas.sum()
        thin = self.closed.volume < 1e-4 * skin**1.5
        return bool(thin or self.closed.areas.sum() > 1.75 * skin)


@dataclass
class BodySelection:
    """The bodies that make the hull, and those left out, by the reason."""

    kept: list[Body]
    inner: list[Body] = field(default_factory=list)
    sheets: list[Body] = field(default_factory=list)
    fittings: list[Body] = field(default_factory=list)
    detached: list[Body] = field(default_factory=list)


def choose_bodies(bodies: list[Body], centre_y: float, log: RepairLog) -> BodySelection:
    """The bulkiest body, any twin of it, and what is fixed to them and shows from outside."""
    main = max(bodies, key=lambda body: _claim(body, centre_y, log))
    others = [body for body in bodies if body is not main]
    hulls = [main, *_other_hulls(main, others, centre_y)]
    selection = BodySelection(hulls)
    others = [body for body in others if body not in hulls]
    hidden = _hidden(hulls, others)
    waiting = []
    for body, inside in zip(others, hidden, strict=True):
        if inside:
            selection.inner.append(body)
        elif body.is_sheet:
            selection.sheets.append(body)
        elif _is_fitting(body.closed, main.closed):
            selection.fittings.append(body)
        else:
            waiting.append(body)
    reach = _CLEARANCE * main.closed.extent[0]
    for fixed in selection.kept:  # grows as it goes, so that a bulb follows its fin
        touching = [body for body in waiting if _touches(fixed, body, reach)]
        selection.kept += touching
        waiting = [body for body in waiting if body not in touching]
    selection.detached = waiting
    return selection


def _claim(body: Body, centre_y: float, log: RepairLog) -> float:
    """Volume, with the benefit of the doubt for a body on the centreline or named as the hull."""
    low, high = body.closed.bounds[:, 1]
    central = low <= centre_y <= high
    named = "hull" in log.faces[body.sheet.face[0]].name.lower()
    return body.closed.volume * (1 + central) * (1 + 4 * named) * (0.3 if body.is_sheet else 1)


def _other_hulls(main: Body, others: list[Body], centre_y: float) -> list[Body]:
    """Long bodies beside the main one that come in mirrored pairs."""
    length, (_, _, top) = main.closed.extent[0], main.closed.bounds[1]
    long = [
        body
        for body in others
        if body.closed.extent[0] > 0.3 * length
        and body.closed.volume > 0.02 * main.closed.volume
        and body.closed.bounds[0, 2] < top
        and np.abs(body.closed.bounds.mean(axis=0) - main.closed.bounds.mean(axis=0)).max() < length
    ]

    def paired(body: Body, other: Body) -> bool:
        image = np.sort(body.closed.bounds * [1, -1, 1] + [0, 2 * centre_y, 0], axis=0)
        apart = abs(body.closed.bounds[:, 1].mean() - centre_y) > 0.4 * body.closed.extent[1]
        return bool(apart and np.abs(image - other.closed.bounds).max() < 0.01 * length)

    twins = [body for body in long if paired(body, main)]
    long = [body for body in long if body not in twins and not body.is_sheet]
    floats = [body for body in long if any(paired(body, other) for other in long)]
    low, high = main.closed.bounds[:, 1]
    return twins + [body for body in floats if not low < body.closed.bounds[:, 1].mean() < high]


def _hidden(hulls: list[Body], others: list[Body]) -> list[bool]:
    """Whether each of the others lies within a hull, or all but."""
    if not others:
        return []
    hull = TriangleSet.join([body.closed for body in hulls])
    slack = 2e-4 * hull.extent[0]
    solids = [body.manifold for body in hulls]

    def inside(points: np.ndarray) -> np.ndarray:
        return np.any([np.asarray(solid.winding_number(points)) != 0 for solid in solids], axis=0)

    def hidden(sheet: TriangleSet) -> bool:
        if (sheet.bounds[0] < hull.bounds[0] - 10 * slack).any():
            return False
        if (sheet.bounds[1] > hull.bounds[1] + 10 * slack).any():
            return False
        points = np.vstack([a[:: 1 + len(a) // 150] for a in (sheet.vertices, sheet.centres)])
        points = points[~inside(points)]
        for nudge in slack * np.array(np.meshgrid(*[[-1, 1]] * 3)).reshape(3, -1).T:
            if len(points):
                points = points[~inside(points + nudge)]
        return not len(points)

    return [hidden(body.sheet) for body in others]


def _is_fitting(body: TriangleSet, hull: TriangleSet) -> bool:
    """A spar, rail or cleat: high up, and too slight to float anything."""
    high = (
        body.bounds[0, 2] > hull.bounds[:, 2].mean()
        or body.bounds[1, 2] > hull.bounds[1, 2] + hull.extent[2]
    )
    plan = np.abs(body.area_vectors[:, 2]).sum() / np.abs(hull.area_vectors[:, 2]).sum()
    return bool(high and plan < 0.02)


def _touches(first: Body, second: Body, reach: float) -> bool:
    a, b = first.closed.bounds, second.closed.bounds
    if (a[0] > b[1] + reach).any() or (b[0] > a[1] + reach).any():
        return False
    return bool(first.manifold.min_gap(second.manifold, reach) < reach)


def report_selection(selection: BodySelection, log: RepairLog) -> None:
    """Log what was left out, and warn where that is much."""

    def named(bodies: list[Body], noun: str) -> str:
        names = log.names(TriangleSet.join([body.sheet for body in bodies]))
        return f"{counted(len(bodies), noun)} ({names})"

    hull = selection.kept[0].closed
    cure = "Choose what belongs to the hull with --layer or --object."
    if selection.inner:
        log.repairs.append(f"Left out {named(selection.inner, 'part')} inside the outer skin.")
    if selection.fittings:
        log.repairs.append(
            f"Left out {named(selection.fittings, 'spar or fitting')}.".replace(
                "spar or fittings", "spars or fittings"
            )
        )
    for bodies, noun, reason in (
        (selection.sheets, "loose surface", "not joined to the hull"),
        (selection.detached, "object", "standing clear of the hull"),
    ):
        if bodies:
            log.repairs.append(f"Left out {named(bodies, noun)} {reason}.")
            largest = max(bodies, key=lambda body: body.sheet.areas.sum()).sheet
            if largest.areas.sum() > 0.005 * hull.areas.sum():
                log.warnings.append(
                    f"{named(bodies, noun)} {reason} counted for nothing; the largest is "
                    f"{largest.extent.max():.3g} m long, near "
                    f"{place(largest.bounds.mean(axis=0))}. {cure}"
                )


def unite(bodies: list[TriangleSet]) -> TriangleSet:
    """The outer surface of all these closed bodies."""
    if len(bodies) == 1:
        return bodies[0]
    whole = TriangleSet.join(bodies)
    starts = np.cumsum([0, *map(len, bodies[:-1])])
    solids = [_to_manifold(body, start) for body, start in zip(bodies, starts, strict=True)]
    mesh = manifold3d.Manifold.batch_boolean(solids, manifold3d.OpType.Add).to_mesh64()
    source = np.asarray(mesh.face_id, dtype=np.int64)
    united = TriangleSet(
        np.array(mesh.vert_properties)[:, :3],
        np.asarray(mesh.tri_verts, dtype=np.int64),
        whole.face[source],
        whole.turned[source],
    )
    # Spaces that the bodies shut in between them are inside the envelope too.
    return united.take(
        (np.bincount(united.piece, united.volumes) > 1e-9 * united.volume)[united.piece]
    )


def _to_manifold(body: TriangleSet, first_id: int) -> Any:
    ids = np.arange(first_id, first_id + len(body), dtype=np.uint64)
    triangles = np.ascontiguousarray(body.triangles, dtype=np.uint64)
    mesh = manifold3d.Mesh64(np.array(body.vertices, order="C"), triangles, face_id=ids)
    try:
        return manifold3d.Manifold(mesh)
    except manifold3d.ManifoldError:
        raise HullError(
            f"the surfaces near {place(body.bounds.mean(axis=0))} cannot be closed into a solid. "
            "Remove doubled or crossing faces, or leave that object out with --layer or --object."
        ) from None
