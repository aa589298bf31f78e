"""Closed bodies: which of them are hulls, which lie inside or touch another, and their union."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from garboard.core.libraries import manifold3d
from garboard.core.phrases import place
from garboard.errors import HullError
from garboard.geometry.arrays import mirrored
from garboard.geometry.repair.core import hull_likeness
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet

_CENTRAL, _NAMED, _SHEET = 2.0, 5.0, 0.01  # factors on a body's claim to be the hull
_THINNEST = 1e-4  # of its area to the power 1.5: a flatter body is a sheet
_MOST_LID = 1.75  # closed area over drawn: an open hull has under 1.6, and a sail nearly 2
_LOWER_HULL = 0.3  # of the main body's volume, and twice that of its length and beam
_FLOAT_LENGTH = 0.3  # of the main hull: a trimaran's float is longer
_FLOAT_VOLUME = 0.02  # of the main hull: a float has more, and a rail less
_OFF_CENTRE = 0.4  # of its own beam: a twin hull lies clear of the centreline
_MIRRORED = 0.01  # of the length: how near a twin is to the other's image
_SLACK = 2e-4  # of the length: a liner or frame may show through a coarse skin by this much


@dataclass(eq=False)
class Body:
    """A sheet as it was read, and the closed form of it."""

    sheet: TriangleSet
    closed: TriangleSet

    @cached_property
    def manifold(self) -> Any:
        """The closed body, for booleans."""
        return _to_manifold(self.closed, 0)

    @cached_property
    def is_sheet(self) -> bool:
        """Whether it is so flat, so open or so tangled that it is no solid."""
        if not self.closed.is_closed:
            return True
        skin = self.sheet.areas.sum()
        thin = self.closed.volume < _THINNEST * skin**1.5
        return bool(thin or self.closed.areas.sum() > _MOST_LID * skin)


def choose_hulls(bodies: list[Body], centre_y: float, log: RepairLog) -> list[Body]:
    """The body that is most like a hull, and any twin or floats of it."""
    main = max(bodies, key=lambda body: _claim(body, centre_y, log))
    others = [body for body in bodies if body is not main]
    hulls = [main, *_other_hulls(main, others, centre_y)]
    return hulls + [body for body in others if body not in hulls and _lies_under(body, main)]


def _lies_under(body: Body, main: Body) -> bool:
    """Whether it is the hull that the bulkier body rests on, as a RIB's is under its tubes."""
    own, other = body.closed, main.closed
    return bool(
        own.volume > _LOWER_HULL * other.volume
        and (own.extent[:2] > 2 * _LOWER_HULL * other.extent[:2]).all()
        and own.bounds[0, 2] < other.bounds[0, 2]
        and not body.is_sheet
        and touches(main, body, _SLACK * other.extent[0])
    )


def _claim(body: Body, centre_y: float, log: RepairLog) -> float:
    """Likeness to a hull, raised for a body on the centreline or named as the hull."""
    low, high = body.closed.bounds[:, 1]
    central = _CENTRAL if low <= centre_y <= high else 1
    named = _NAMED if "hull" in log.faces[body.sheet.face[0]].name.lower() else 1
    is_sail = body.is_sheet or body.closed.extent[2] > body.closed.extent[0]
    return hull_likeness(body.closed) * central * named * (_SHEET if is_sail else 1)


def _other_hulls(main: Body, others: list[Body], centre_y: float) -> list[Body]:
    """Long bodies beside the main one that come in mirrored pairs."""
    length, (_, _, top) = main.closed.extent[0], main.closed.bounds[1]
    long = [
        body
        for body in others
        if body.closed.extent[0] > _FLOAT_LENGTH * length
        and body.closed.volume > _FLOAT_VOLUME * main.closed.volume
        and body.closed.bounds[0, 2] < top
        and np.abs(body.closed.bounds.mean(axis=0) - main.closed.bounds.mean(axis=0)).max() < length
    ]

    def paired(body: Body, other: Body) -> bool:
        image = np.sort(mirrored(body.closed.bounds, centre_y), axis=0)
        apart = (
            abs(body.closed.bounds[:, 1].mean() - centre_y) > _OFF_CENTRE * body.closed.extent[1]
        )
        return bool(apart and np.abs(image - other.closed.bounds).max() < _MIRRORED * length)

    twins = [body for body in long if paired(body, main)]
    long = [body for body in long if body not in twins and not body.is_sheet]
    floats = [body for body in long if any(paired(body, other) for other in long)]
    low, high = main.closed.bounds[:, 1]
    beside = [body for body in floats if not low < body.closed.bounds[:, 1].mean() < high]
    # Under a platform, the pair that is bulkier than a pair of keels could be is the hulls.
    under = [
        b
        for b in floats
        if b.closed.bounds[0, 2] < main.closed.bounds[0, 2]
        and b.closed.volume > _LOWER_HULL * main.closed.volume
    ]
    return twins + list(dict.fromkeys(beside + under))


def are_hidden(hulls: list[Body], others: list[Body]) -> list[bool]:
    """Whether each of the others lies within a hull, or all but."""
    if not others:
        return []
    hull = TriangleSet.join([body.closed for body in hulls])
    slack = _SLACK * hull.extent[0]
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


def touches(first: Body, second: Body, reach: float) -> bool:
    """Whether two bodies come within `reach` of each other."""
    a, b = first.closed.bounds, second.closed.bounds
    if (a[0] > b[1] + reach).any() or (b[0] > a[1] + reach).any():
        return False
    return bool(first.manifold.min_gap(second.manifold, reach) < reach)


def unite(bodies: list[TriangleSet]) -> TriangleSet:
    """The outer surface of all these closed bodies."""
    if len(bodies) == 1:
        return bodies[0]
    united = _boolean(bodies, "Add")
    # Spaces that the bodies shut in between them are inside the envelope too.
    return united.take(
        (np.bincount(united.piece, united.volumes) > 1e-9 * united.volume)[united.piece]
    )


def combine(first: TriangleSet, second: TriangleSet, operation: str) -> TriangleSet:
    """Two closed bodies after "Subtract" or "Intersect". Each triangle keeps its face."""
    return _boolean([first, second], operation)


def _boolean(bodies: list[TriangleSet], operation: str) -> TriangleSet:
    whole = TriangleSet.join(bodies)
    starts = np.cumsum([0, *map(len, bodies[:-1])])
    solids = [_to_manifold(body, start) for body, start in zip(bodies, starts, strict=True)]
    kind = getattr(manifold3d.OpType, operation)
    mesh = manifold3d.Manifold.batch_boolean(solids, kind).to_mesh64()
    source = np.asarray(mesh.face_id, dtype=np.int64)
    return TriangleSet(
        np.array(mesh.vert_properties)[:, :3],
        np.asarray(mesh.tri_verts, dtype=np.int64).reshape(-1, 3),
        whole.face[source],
        whole.turned[source],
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
