"""The repair, step by step: from triangles in the file's axes to the closed hull in the boat's."""

from dataclasses import dataclass

import numpy as np

from garboard.core.phrases import counted, place
from garboard.core.units import METRES_PER_UNIT
from garboard.errors import HullError, LimitError
from garboard.geometry.model import CadModel
from garboard.geometry.repair import lids
from garboard.geometry.repair.axes import Frame, find_frame
from garboard.geometry.repair.bodies import (
    Body,
    BodySelection,
    choose_bodies,
    report_selection,
    unite,
)
from garboard.geometry.repair.gaps import find_gap
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.mirror import mirror_half
from garboard.geometry.repair.rays import doubly_counted_volume
from garboard.geometry.repair.recesses import cover_recesses, is_plating
from garboard.geometry.repair.sheets import separate
from garboard.geometry.repair.size import choose_units, main_extent, piece_boxes
from garboard.geometry.repair.stitch import drop_repeats, stitch, weld_near
from garboard.geometry.repair.triangle_set import TriangleSet
from garboard.geometry.spec import ReadOptions

MAX_PIECES = 20_000
_WELD = 2e-6  # of the length
_GAP = 5e-4  # of the length, unless the user sets it
_LARGEST_HOLE = 0.08  # of the surface


@dataclass(frozen=True)
class Envelope:
    """The closed `bodies` make `united`, which with its recesses covered is the `hull`."""

    hull: TriangleSet
    united: TriangleSet
    bodies: list[TriangleSet]
    units: str
    frame: Frame
    open_edges: np.ndarray


def find_envelope(
    facets: TriangleSet, model: CadModel, options: ReadOptions, log: RepairLog
) -> Envelope:
    """Close the triangles of a model into one outer surface, in metres and the boat's axes."""
    facets, units, gap = _joined(facets, model, options, log)
    frame = find_frame(
        facets, options.up or model.up, options.bow or model.bow, options.mirror, log
    )
    facets = facets.moved(facets.vertices @ frame.rotation.T)
    if frame.side:
        facets = mirror_half(facets, frame.centre_y, frame.side, gap, log)
    selection = _closed_bodies(separate(facets), frame.centre_y, gap, log)
    bodies = [body.closed for body in selection.kept]
    hull = united = unite(bodies)
    _check_gaps(selection, hull, frame.centre_y, gap, log)
    _report_turned(TriangleSet.join(bodies), log)
    report_selection(selection, log)
    if (overlap := sum(body.volume for body in bodies) - hull.volume) > 1e-7 * hull.volume:
        log.repairs.append(f"United {len(bodies)} bodies, which overlap by {overlap:.3g} m³.")
    if not options.cockpit_floods:
        hull = cover_recesses(hull, frame.centre_y, gap, log)
    _report_covers(hull, log)
    _warn_of_suspect_shape(hull, selection, log)
    if options.mirror is None:
        _report_demihull(hull, frame.centre_y, log)
    edges = [body.sheet.vertices[body.sheet.ends(body.sheet.open_edges)] for body in selection.kept]
    return Envelope(hull, united, bodies, units, frame, np.vstack(edges))


def _joined(
    facets: TriangleSet, model: CadModel, options: ReadOptions, log: RepairLog
) -> tuple[TriangleSet, str, float]:
    """In metres, welded and stitched; with the unit and the widest gap that may be closed."""
    if not facets.areas.sum() > 0:
        raise HullError("its faces have no area. Export the hull's surfaces again.")
    length = float(main_extent(piece_boxes(facets)).max())
    welded = weld_near(facets, _WELD * length)
    if welded is not facets:
        length = float(main_extent(piece_boxes(welded)).max())
        if all(face.shape is None for face in log.faces):
            count = len(facets.vertices) - len(welded.vertices)
            log.repairs.append(f"Welded {count:,} vertices to their neighbours.")
    units = choose_units(length, options.units, model.units, log)
    metres = METRES_PER_UNIT[units]
    gap = options.gap_mm / 1000 if options.gap_mm else _GAP * length * metres
    if gap > 0.05 * length * metres:
        raise HullError(
            f"a gap of {1000 * gap:g} mm is over a twentieth of the hull's length. "
            "Pass a smaller --gap."
        )
    single = drop_repeats(welded)
    if len(single) < len(welded):
        log.repairs.append(f"Removed {counted(len(welded) - len(single), 'repeated triangle')}.")
    facets = single.moved(single.vertices * metres)
    stitched, widest = stitch(facets, gap)
    if len(stitched.open_edges) < len(facets.open_edges):
        width = f" of up to {1000 * widest:.2g} mm" if widest > 1e-5 else ""
        log.repairs.append(f"Stitched open edges together across cracks{width}.")
    if not len(stitched):
        raise HullError("its faces are all slivers. Export the hull's surfaces again.")
    return stitched if stitched is facets else drop_repeats(stitched), units, gap


def _closed_bodies(
    sheets: TriangleSet, centre_y: float, gap: float, log: RepairLog
) -> BodySelection:
    areas = np.bincount(sheets.piece, sheets.areas)
    large = areas > 1e-6 * areas.max()
    if large.sum() > MAX_PIECES:
        raise LimitError(
            f"it holds {large.sum():,} separate pieces, and the limit is {MAX_PIECES:,}. "
            "Export the hull alone, or pass a larger --gap if they belong together."
        )
    if not large.all():
        sheets = sheets.take(large[sheets.piece])
    parts = sheets.split_by(sheets.piece) if large.sum() > 1 else [sheets]
    bodies = [Body(part, lids.close_sheet(part, centre_y, gap, log)) for part in parts]
    if max(body.closed.volume for body in bodies) <= 1e-5 * areas.max() ** 1.5:
        cause = find_gap(sheets, centre_y, sheets.extent[0], gap)
        raise HullError(
            str(
                cause or "its surfaces enclose no volume. Export the whole hull, or one half of it."
            )
        )
    return choose_bodies(bodies, centre_y, log)


def _check_gaps(
    selection: BodySelection, hull: TriangleSet, centre_y: float, gap: float, log: RepairLog
) -> None:
    """Refuse a hull whose skin is parted or largely missing."""
    length = hull.extent[0]
    sheets = [body.sheet for body in selection.kept if len(body.sheet.open_edges)]
    if not sheets:
        return
    sheets += [body.sheet for body in selection.sheets if body.sheet.extent.max() < 1.2 * length]
    if found := find_gap(TriangleSet.join(sheets), centre_y, length, gap):
        if found.serious:
            raise HullError(str(found))
        log.warnings.append(str(found))
    holes = _holes(hull, log)
    if holes and sum(hole.areas.sum() for hole in holes) > _LARGEST_HOLE * hull.areas.sum():
        raise HullError(
            f"{holes[0].areas.sum():.3g} m² of the skin is missing near "
            f"{place(holes[0].bounds.mean(axis=0))}. Add the surface there and join it to the "
            "rest, or pass --up if that opening is the deck."
        )


def _holes(hull: TriangleSet, log: RepairLog) -> list[TriangleSet]:
    """The patches over holes in the skin, largest first."""
    is_hole = np.array([face.patch and face.name == lids.HOLE_PATCH for face in log.faces])
    patches = hull.take(is_hole[hull.face])
    holes = patches.split_by(patches.face) if len(patches) else []
    return sorted(holes, key=lambda hole: -hole.areas.sum())


def _report_turned(bodies: TriangleSet, log: RepairLog) -> None:
    own = bodies.areas * ~log.added(bodies)
    if (share := own[bodies.turned].sum() / own.sum()) > 0.9999:
        log.repairs.append("Flipped the normals, as the hull was inside out.")
    elif share > 0:
        log.repairs.append(f"Flipped inward normals on {100 * share:.2g} % of the surface.")


def _report_covers(hull: TriangleSet, log: RepairLog) -> None:
    areas = np.bincount(hull.face, hull.areas, len(log.faces))
    for name, what in (
        (lids.DECK_LID, "the open deck with a lid"),
        (lids.TRANSOM_LID, "the open transom with a lid"),
        (lids.BOW_LID, "the open bow with a lid"),
        (lids.CENTRELINE_PATCH, "the slot along the centreline with a strip"),
    ):
        area = areas[[face.name == name and (face.lid or face.patch) for face in log.faces]].sum()
        if area > 1e-5 * areas.sum():
            log.repairs.append(f"Closed {what} of {area:.3g} m².")
    if holes := _holes(hull, log):
        total, largest = sum(hole.areas.sum() for hole in holes), holes[0]
        what = f"{counted(len(holes), 'hole')} in the skin, {total:.3g} m² in all"
        log.repairs.append(f"Patched {what}.")
        if total > 1e-4 * areas.sum():
            log.warnings.append(
                f"flat patches cover {what}; the largest is near "
                f"{place(largest.bounds.mean(axis=0))}. Add the missing surface if it is not flat."
            )


def _report_demihull(hull: TriangleSet, centre_y: float, log: RepairLog) -> None:
    length, beam, _ = hull.extent
    if length > 4 * beam and beam / 2 < abs(centre_y) < length / 2:
        log.warnings.append(
            f"this slender hull lies {abs(centre_y):.3g} m off the origin, and was taken as a "
            "whole boat. If it is one hull of a catamaran, set mirror = true in [hull]; if not, "
            "set mirror = false."
        )


def _warn_of_suspect_shape(hull: TriangleSet, selection: BodySelection, log: RepairLog) -> None:
    if (twice := doubly_counted_volume(hull)) > 0.001 * hull.volume:
        log.warnings.append(
            f"its surfaces cross each other, so the volume may be wrong by {twice:.2g} m³. "
            "Trim them where they meet, or export overlapping bodies as separate closed solids."
        )
    if is_plating(hull):
        log.warnings.append(
            f"it encloses only {hull.volume:.3g} m³, so this may be the hull's plating and not its "
            "outside. Export the outer surface alone."
        )
    is_lid = np.array([face.lid and face.name == lids.DECK_LID for face in log.faces])[hull.face]
    opening = hull.area_vectors[is_lid, 2].sum()
    for body in selection.inner:
        sheet = body.sheet
        high = sheet.bounds[0, 2] > hull.bounds[:, 2].mean()
        if (
            high
            and np.abs(sheet.area_vectors[:, 2]).sum() > 0.5 * opening > 0.05 * hull.areas.sum()
        ):
            log.warnings.append(
                f"a deck ({log.names(sheet)}) lies below the open sheer, and the hull counts as "
                "buoyant up to that sheer. If the sides above the deck are bulwarks, trim them off."
            )
