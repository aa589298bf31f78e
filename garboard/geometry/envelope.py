"""From triangles in the file's axes to the closed hull in the boat's, with its parts told apart.

This runs the steps of `repair` and of `parts`, which have to take turns: the rig must be known
before the hull is united, and the bow can be judged only once the rudder is off.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from garboard.core.phrases import counted
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import HullError, LimitError
from garboard.geometry.model import CadModel
from garboard.geometry.parts import declared
from garboard.geometry.parts.assemble import (
    LabelledBoat,
    bare_hull,
    list_parts,
    mark_canoe,
    mark_parts,
)
from garboard.geometry.parts.bulwarks import cut_bulwarks, is_deck
from garboard.geometry.parts.loose import report_loose, sort_loose
from garboard.geometry.parts.model import Parts, Sill
from garboard.geometry.parts.roles import APPENDAGES, OUTFIT, PLATED, SKIN
from garboard.geometry.repair import findings, lids
from garboard.geometry.repair.axes import Frame, find_frame
from garboard.geometry.repair.bodies import Body, choose_hulls, touches, unite
from garboard.geometry.repair.bow import BowEvidence, judge_bow
from garboard.geometry.repair.gaps import find_gap
from garboard.geometry.repair.lining import is_plating, outside_only, plug_bores
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.mirror import mirror_halves
from garboard.geometry.repair.outer_skin import is_outer_skin, is_tangled
from garboard.geometry.repair.recesses import cover_recesses
from garboard.geometry.repair.roots import cut_off
from garboard.geometry.repair.sheets import separate, unpinned
from garboard.geometry.repair.size import choose_units, group_boxes, main_extent, report_units
from garboard.geometry.repair.stitch import drop_repeats, stitch, weld_near
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.geometry.spec import ReadOptions

MAX_PIECES = 20_000
_WELD = 2e-6  # of the length: about the rounding of a single-precision STL
_GAP = 5e-4  # of the length, unless the user sets it
_WIDEST_GAP = 0.05  # of the length: stitching so far would fold up a keel or a stem
_SPECK = 1e-6  # of the largest piece's area
_FLAT = 1e-5  # of its area to the power 1.5: a body with less volume encloses nothing
_LEAST_PLANK = 0.1  # of the length or beam: a smaller solid does not help to hold the water out


@dataclass(frozen=True)
class Envelope:
    """A closed `hull` with its `parts`. It was made from the closed `bodies`."""

    hull: TriangleSet
    bodies: list[TriangleSet]
    units: str
    frame: Frame
    open_edges: np.ndarray
    parts: Parts
    open_sheer: np.ndarray


@dataclass(frozen=True)
class _Closed:
    """A boat as one guess at its axes makes it. `slots` are points on top of any board case."""

    boat: LabelledBoat
    bodies: list[Body]
    slots: np.ndarray


def find_envelope(
    facets: TriangleSet, model: CadModel, options: ReadOptions, scale: float, log: RepairLog
) -> Envelope:
    """Close the triangles of a model into one outer surface, in metres and the boat's axes.

    `scale` is what the hull will be enlarged by, and so places the boxes of [hull.parts].
    """
    declared.label_faces(options.parts, model.names_are_parts, log)
    loose, facets, units, gap = _joined(facets, model, options, log)
    up, bow = options.up or model.up, options.bow or model.bow
    frame = find_frame(
        declared.hull_surfaces(facets, log), up, bow, options.mirror, model.usual_up, log
    )
    before = log.copy()

    def attempt(frame: Frame, skin_first: bool) -> _Closed:
        vars(log).update(vars(before.copy()))
        sheets = _sheets(loose if skin_first else facets, skin_first, frame, options, gap, log)
        return _close(sheets, frame, options, scale, gap, log)

    skin_first = is_tangled(facets) and len(loose.open_edges) > 0
    if skin_first:
        with suppress(HullError):
            closed = attempt(frame, False)
            skin_first = not findings.is_sound(closed.boat.hull, log)
        closed = attempt(frame, True) if skin_first else closed
    else:
        closed = attempt(frame, False)
    if bow is None:
        evidence = judge_bow(closed.boat.bare.skin)
        if evidence.sign < 0 or (evidence.sign == 0 and frame.bow.startswith("-")):
            frame = frame.end_for_end()
            closed = attempt(frame, skin_first)
        _report_bow(frame, evidence, log)
    hull, bare = closed.boat.hull, closed.boat.bare
    if options.units is None:
        report_units(bare.length_m, bare.beam_m, units, model.units, log)
    findings.report_covers(closed.boat.canoe, log)
    findings.warn_of_suspect_shape(hull, log)
    if options.mirror is None:
        findings.report_demihull(bare.skin, frame.centre_y, log)
    parts, open_sheer = list_parts(closed.boat, log)
    # A board case lets water in only if it ends inside an open boat.
    slots = closed.slots[closed.slots[:, 2] < open_sheer[:, 2].min(initial=np.inf)]
    if len(slots) and len(open_sheer):
        open_sheer = np.vstack([open_sheer, slots])
        parts = replace(
            parts, sills=(*parts.sills, Sill("board case", slots[slots[:, 2].argmin()]))
        )
    sheets = [body.sheet for body in closed.bodies]
    edges = np.vstack([sheet.vertices[sheet.ends(sheet.open_edges)] for sheet in sheets])
    bodies = [log.as_drawn(body.closed) for body in closed.bodies]
    return Envelope(log.as_drawn(hull), bodies, units, frame, edges, parts, open_sheer)


def _report_bow(frame: Frame, evidence: BowEvidence, log: RepairLog) -> None:
    log.guesses.append(f"The bow is at {frame.bow}: {evidence.reason}.")
    if not evidence.sure:
        log.warnings.append(
            f"the bow was taken to be at {frame.bow}, but the two ends are much alike. "
            f"Pass --bow={frame.bow} or --bow={frame.end_for_end().bow} to settle it."
        )


def _joined(
    facets: TriangleSet, model: CadModel, options: ReadOptions, log: RepairLog
) -> tuple[TriangleSet, TriangleSet, str, float]:
    """The triangles in metres: welded, and also stitched. Then the unit, and the gap to close."""
    if not facets.areas.sum() > 0:
        raise HullError("its faces have no area. Export the hull's surfaces again.")
    length = float(main_extent(group_boxes(facets, facets.piece)).max())
    welded = weld_near(facets, _WELD * length)
    if welded is not facets:
        length = float(main_extent(group_boxes(welded, welded.piece)).max())
        if all(face.shape is None for face in log.faces):
            count = len(facets.vertices) - len(welded.vertices)
            log.repairs.append(f"Welded {count:,} vertices to their neighbours.")
    units = choose_units(length, options.units, model.units)
    metres = METRES_PER_UNIT[units]
    gap = options.gap_mm / 1000 if options.gap_mm else _GAP * length * metres
    if gap > _WIDEST_GAP * length * metres:
        raise HullError(
            f"a gap of {1000 * gap:g} mm is over a twentieth of the hull's length. "
            "Pass a smaller --gap."
        )
    single = drop_repeats(welded)
    if len(single) < len(welded):
        log.repairs.append(f"Removed {counted(len(welded) - len(single), 'repeated triangle')}.")
    facets = single.transformed(metres * np.eye(3))
    stitched, widest = stitch(facets, gap)
    if len(stitched.open_edges) < len(facets.open_edges):
        width = f" of up to {1000 * widest:.2g} mm" if widest > 1e-5 else ""
        log.repairs.append(f"Stitched open edges together across cracks{width}.")
    if not len(stitched):
        raise HullError("its faces are all slivers. Export the hull's surfaces again.")
    return facets, stitched if stitched is facets else drop_repeats(stitched), units, gap


def _sheets(
    facets: TriangleSet,
    skin_first: bool,
    frame: Frame,
    options: ReadOptions,
    gap: float,
    log: RepairLog,
) -> TriangleSet:
    """Both sides of the boat in its own axes, as sheets.

    With `skin_first`, the triangles are not yet stitched, and only the outer skin will be.
    """

    def whole(half: TriangleSet, rejoin: bool = True) -> TriangleSet:
        if options.mirror is False:
            return separate(half)
        return separate(mirror_halves(half, frame.centre_y, frame.side, gap, log, rejoin))

    facets = facets.transformed(frame.rotation)
    if not skin_first:
        return whole(facets)
    outer = is_outer_skin(facets, frame.centre_y, frame.side, gap)
    rest = facets.take(~outer)
    # The rest stay apart, face by face: they are judged, but never closed into the hull.
    pairs = rest.paired_edges
    rest = unpinned(rest, pairs[np.diff(rest.face[pairs // 3])[:, 0] == 0]) if len(rest) else rest
    groups = [drop_repeats(stitch(facets.take(outer), gap)[0]), rest]
    sheets = TriangleSet.join([whole(group, group is not rest) for group in groups if len(group)])
    log.repairs[:] = dict.fromkeys(log.repairs)
    return sheets


def _close(
    sheets: TriangleSet,
    frame: Frame,
    options: ReadOptions,
    scale: float,
    gap: float,
    log: RepairLog,
) -> _Closed:
    """Close and label the boat, as it lies in this `frame`."""
    declared.require_boxes_used(sheets, options.parts, scale)
    bodies = _closed_bodies(sheets, options, scale, frame.centre_y, gap, log)
    hulls = _hull_bodies(bodies, frame.centre_y, gap, log)
    others = [body for body in bodies if body not in hulls]

    hull, slots = plug_bores(unite([body.closed for body in hulls]), log)
    if is_plating(hull) or not options.cockpit_floods:
        hull, standing = outside_only(hull, frame.centre_y, gap, log)
        others += [Body(part, part) for part in standing]
    unclosed = [body for body in others if len(body.sheet.open_edges)]
    hull, bulwarks = cut_bulwarks(hull, [body.sheet for body in unclosed], log)
    if bulwarks is not None:  # the deck that was loose is now the hull's own
        others = [body for body in others if not (body.is_sheet and is_deck(body.sheet, hull))]
    hull, bare = mark_parts(hull, log)

    floods = ["superstructure"] if options.superstructure_floods else []
    floats = tuple(role for role in (*APPENDAGES, *PLATED) if role not in floods)
    is_outfit = ~log.has_role(hull, ["", *floats])
    outfit = [part for part in (hull.take(is_outfit), bulwarks) if part]
    hull = cut_off(hull, is_outfit)
    loose = sort_loose(others, Body(hull, hull), bare, floats, log)
    kept = [*hulls, *loose.plated, *loose.appendages]
    strays = [body.sheet for body in loose.sheets]
    skins = [*hulls, *(b for b in loose.plated if log.has_role(b.closed, ["", *SKIN]).all())]
    findings.check_gaps([body.sheet for body in skins], strays, hull, frame.centre_y, gap, log)
    findings.report_turned(TriangleSet.join([body.closed for body in kept]), log)
    report_loose(loose, hull, log)

    if loose.plated:
        hull = unite([hull, *(body.closed for body in loose.plated)])
        if not all(log.has_role(b.closed, ["superstructure"]).all() for b in loose.plated):
            bare = bare_hull(hull, log)
    hull, recesses = cover_recesses(hull, options.cockpit_floods, log)
    hull, canoe = mark_canoe(hull, log)
    hull = unite([hull, *(body.closed for body in loose.appendages)])
    if len(kept) > len(hulls):
        log.repairs.append(f"United {len(kept)} bodies, so that what overlaps counts once.")
    return _Closed(
        LabelledBoat(hull, canoe, bare, [*outfit, *loose.outfit, *recesses]), kept, slots
    )


def _closed_bodies(
    sheets: TriangleSet,
    options: ReadOptions,
    scale: float,
    centre_y: float,
    gap: float,
    log: RepairLog,
) -> list[Body]:
    """Each sheet with lids on its openings, and with the roles that boxes give it."""
    areas = np.bincount(sheets.piece, sheets.areas)
    large = areas > _SPECK * areas.max()
    if large.sum() > MAX_PIECES:
        raise LimitError(
            f"it holds {large.sum():,} separate pieces, and the limit is {MAX_PIECES:,}. "
            "Export the hull alone, or pass a larger --gap if they belong together."
        )
    if not large.all():
        sheets = sheets.take(large[sheets.piece])
    sheets = _bulwarks_apart(declared.label_boxes(sheets, options.parts, scale, log), log)
    parts = sheets.split_by(sheets.piece) if sheets.piece.any() else [sheets]
    bodies = [Body(part, lids.close_sheet(part, centre_y, gap, log)) for part in parts]
    if max(body.closed.volume for body in bodies) <= _FLAT * areas.max() ** 1.5:
        cause = find_gap(sheets, centre_y, sheets.extent[0], gap)
        raise HullError(
            str(
                cause or "its surfaces enclose no volume. Export the whole hull, or one half of it."
            )
        )
    return bodies


def _bulwarks_apart(sheets: TriangleSet, log: RepairLog) -> TriangleSet:
    """Part outfit that has a free edge from the hull, so that the lid goes below it."""
    is_outfit = log.has_role(sheets, OUTFIT)
    if not is_outfit.any():
        return sheets
    group = sheets.groups(is_outfit)
    is_free = is_outfit & np.isin(group, group[sheets.open_edges // 3])
    pairs = sheets.paired_edges
    return unpinned(sheets, pairs[is_free[pairs[:, 0] // 3] == is_free[pairs[:, 1] // 3]])


def _hull_bodies(bodies: list[Body], centre_y: float, gap: float, log: RepairLog) -> list[Body]:
    """The hulls; and, if they are only plating, the other planks and panels that touch them."""

    def may_be_hull(body: Body) -> bool:
        return declared.declared_role(body.sheet, log)[0] in ("", *SKIN)

    hulls = choose_hulls(list(filter(may_be_hull, bodies)) or bodies, centre_y, log)
    main = hulls[0].closed
    if is_plating(main):
        beside = TriangleSet.join([body.closed for body in hulls])
        margin = beside.extent * [_LEAST_PLANK, np.inf, 1]
        planks = [
            body
            for body in bodies
            if body not in hulls
            and may_be_hull(body)
            and not body.is_sheet
            and (body.closed.extent[:2] > _LEAST_PLANK * main.extent[:2]).any()
            and (body.closed.bounds[0] > beside.bounds[0] - margin).all()
            and (body.closed.bounds[1] < beside.bounds[1] + margin).all()
        ]
        for fixed in hulls:  # grows as it goes
            hulls += [body for body in planks if body not in hulls and touches(fixed, body, gap)]
    return hulls
