"""The bodies that were drawn apart from the hull: what each is, and whether it floats the boat."""

from dataclasses import dataclass, field, replace

import numpy as np

from garboard.core.phrases import counted, place
from garboard.geometry.arrays import unit
from garboard.geometry.parts.bare import BareHull
from garboard.geometry.parts.by_shape import role_by_shape, wrapped_volume
from garboard.geometry.parts.declared import declared_role, settle_role
from garboard.geometry.parts.roles import APPENDAGES, FOILS, OUTFIT, PLATED, SKIN
from garboard.geometry.repair.bodies import Body, are_hidden, combine, touches
from garboard.geometry.repair.creases import (
    crease_patches,
    hollow_edges,
)
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.triangle_set import TriangleSet

_CLEARANCE = 0.01  # of the length: a deckhouse or sponson may be drawn so far from the hull
_HUNG = 0.03  # of the length: a rudder may hang so far from it, on its pintles
_NEARBY = 0.25  # of the length: outfit lies within this of the hull's plan
_WORTH_CUTTING = 2e-3  # of the hull's surface: a smaller body is judged whole, buried part and all
_WORTH_A_WARNING = 0.005  # of the hull's surface
_BOARD_HOUSED = 0.4  # of the depth: a board reaches so far up into its case, and a keel does not
_BOARD_THICKNESS = 0.1  # of its chord
_FLAT = 0.999  # of a surface's area, seen square on: one side of a true foil shows less
_PLATE_THICKNESS = 2e-5  # of the length: more than the welding tolerance, and too thin to float
_MOST_CUTS = 40  # the largest bodies are cut to what shows


@dataclass
class LooseBodies:
    """The bodies that are not hulls, each with its role, by what becomes of them.

    `plated` join the canoe body, and `appendages` the hull. The `outfit` floats nothing. Of that,
    `sheets` and `detached` would float the boat if they were solid and fixed to it.
    """

    plated: list[Body] = field(default_factory=list)
    appendages: list[Body] = field(default_factory=list)
    outfit: list[TriangleSet] = field(default_factory=list)
    inner: list[Body] = field(default_factory=list)
    sheets: list[Body] = field(default_factory=list)
    detached: list[Body] = field(default_factory=list)


def sort_loose(
    bodies: list[Body], hull: Body, bare: BareHull, floats: tuple[str, ...], log: RepairLog
) -> LooseBodies:
    """Give each body a role. Those whose role `floats` must be solid, and fixed to the `hull`."""
    found, waiting = LooseBodies(), {}
    bodies = sorted(bodies, key=lambda body: -body.sheet.areas.sum())
    for rank, (body, hidden) in enumerate(zip(bodies, are_hidden([hull], bodies), strict=True)):
        if hidden:
            found.inner.append(body)
            continue
        role, found_by = _role(body, hull, bare, rank < _MOST_CUTS, log)
        if role == "ignored" and found_by == "shape":
            found.detached.append(body)
        elif role not in floats or (role in ("rail", "beam", "superstructure") and body.is_sheet):
            found.outfit.append(_labelled(body.sheet, role, found_by, log))
        elif body.is_sheet and role in FOILS and (plate := _thin_plate(body.sheet, bare)):
            waiting[Body(plate, log.with_role(plate, role, found_by))] = role
            log.repairs.append(
                f"Took the {role} of no thickness in {log.names(plate)} as a thin plate that is "
                "wetted on both sides."
            )
        elif body.is_sheet:
            found.sheets.append(body)
            role = role if role in FOILS else "ignored"
            found.outfit.append(log.with_role(body.sheet, role, found_by))
        else:
            closed = _labelled(body.closed, role, found_by, log)
            if role in ("keel", "board"):
                closed = _with_bulb(closed, bare, log)
            waiting[Body(body.sheet, closed)] = role
    fixed = [hull]
    for support in fixed:  # grows as it goes, so that a bulb follows its fin
        for body, role in list(waiting.items()):
            if touches(support, body, (_HUNG if role in FOILS else _CLEARANCE) * bare.length_m):
                fixed.append(body)
                (found.appendages if role in APPENDAGES else found.plated).append(body)
                del waiting[body]
    for body, role in waiting.items():
        if role in ("rail", "superstructure"):  # a handrail, or a hardtop on its posts
            found.outfit.append(log.with_role(body.sheet, "fitting", "shape"))
        else:
            found.detached.append(body)
    found.outfit += [log.with_role(body.sheet, "ignored", "shape") for body in found.detached]
    return found


def _thin_plate(sheet: TriangleSet, bare: BareHull) -> TriangleSet | None:
    """A flat surface as a solid with next to no volume. None if it is not flat."""
    across = sheet.area_vectors.sum(axis=0)
    if np.linalg.norm(across) < _FLAT * sheet.areas.sum() or len(sheet.crowded_edges):
        return None
    half, count = unit(across) * _PLATE_THICKNESS * bare.length_m / 2, len(sheet.vertices)
    sides = [sheet.moved(sheet.vertices + half), sheet.moved(sheet.vertices - half).flipped()]
    tail, head = sheet.ends(sheet.open_edges).T
    rim = np.vstack([np.c_[head, tail, tail + count], np.c_[head, tail + count, head + count]])
    plate = TriangleSet.join(sides).extended(rim, np.tile(sheet.face[sheet.open_edges // 3], 2))
    return replace(plate, turned=np.zeros(len(plate), dtype=bool))


def _labelled(part: TriangleSet, role: str, found_by: str, log: RepairLog) -> TriangleSet:
    """With this role, but for faces that were given another of the same kind, as a bulb is."""
    if role in SKIN and found_by != "file":
        return log.with_role(part, "", "")
    kin = next(roles for roles in (PLATED, APPENDAGES, OUTFIT) if role in roles)
    keeps = log.has_role(part, kin) & (found_by != "shape")
    return log.with_role(part, role, found_by, ~keeps)


def _role(body: Body, hull: Body, bare: BareHull, cut: bool, log: RepairLog) -> tuple[str, str]:
    declared = declared_role(body.sheet, log)
    if declared[1] == "file":
        return declared
    shows, volume = (body.sheet, 0.0) if body.is_sheet else (body.closed, body.closed.volume)
    margin = _NEARBY * bare.length_m
    low, high = bare.skin.bounds[:, :2] + [[-margin], [margin]]
    is_near = (shows.bounds[0, :2] < high).all() and (shows.bounds[1, :2] > low).all()
    if not is_near or shows.extent[:2].min() > bare.length_m:  # the ground, or the sea
        return declared if declared[0] in OUTFIT else ("ignored", "shape")
    overlaps = (shows.bounds[0] < hull.closed.bounds[1]).all()
    if volume and cut and overlaps and shows.areas.sum() > _WORTH_CUTTING * bare.skin.areas.sum():
        outside = combine(shows.on_faces(np.zeros_like(shows.face) - 1), hull.closed, "Subtract")
        if (outside.face < 0).any():
            shows, volume = outside.take(outside.face < 0), outside.volume
    role, sure = role_by_shape(shows, bare, volume)
    # The walls of a deckhouse are often drawn with no floor, and its roof apart.
    if not volume and role_by_shape(body.closed, bare, body.closed.volume).role == "superstructure":
        role = "superstructure"
    housed = (
        body.closed.bounds[1, 2] - bare.bottom_m(shows.middle[0]) > _BOARD_HOUSED * bare.depth_m
    )
    if role == "keel" and housed and shows.extent[1] < _BOARD_THICKNESS * shows.extent[0]:
        role = "board"
    return settle_role(body.sheet, role, sure, log)


def _with_bulb(keel: TriangleSet, bare: BareHull, log: RepairLog) -> TriangleSet:
    """A keel that was drawn in one piece with its bulb, with the two told apart."""
    patch = crease_patches(keel, hollow_edges(keel))
    top = patch[keel.vertices[keel.triangles, 2].max(axis=1).argmax()]
    if (patch != top).any() and not log.has_role(keel, ["bulb"]).any():
        foot = keel.take(patch != top)
        if role_by_shape(foot, bare, wrapped_volume(foot)).role == "bulb":
            return log.with_role(keel, "bulb", "shape", patch != top)
    return keel


def report_loose(found: LooseBodies, hull: TriangleSet, log: RepairLog) -> None:
    """Log what was left out, and warn where that is much."""

    def named(bodies: list[Body], noun: str) -> str:
        names = log.names(TriangleSet.join([body.sheet for body in bodies]))
        return f"{counted(len(bodies), noun)} ({names})"

    cure = "Give it a role under [hull.parts], or choose the hull with --layer or --object."
    if found.inner:
        log.repairs.append(f"Left out {named(found.inner, 'part')} inside the outer skin.")
    for bodies, noun, reason in (
        (found.sheets, "loose surface", "not joined to the hull"),
        (found.detached, "object", "standing clear of the hull"),
    ):
        if bodies:
            log.repairs.append(f"Left out {named(bodies, noun)} {reason}.")
            largest = max(bodies, key=lambda body: body.sheet.areas.sum()).sheet
            if largest.areas.sum() > _WORTH_A_WARNING * hull.areas.sum():
                log.warnings.append(
                    f"{named(bodies, noun)} {reason} counted for nothing; the largest is "
                    f"{largest.extent.max():.3g} m long, near "
                    f"{place(largest.bounds.mean(axis=0))}. {cure}"
                )
