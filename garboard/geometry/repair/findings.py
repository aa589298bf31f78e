"""What a closed hull shows of its repair: gaps that refuse it, and what to log or warn of."""

import numpy as np

from garboard.core.phrases import counted, place
from garboard.errors import HullError
from garboard.geometry.repair import lids
from garboard.geometry.repair.gaps import find_gap
from garboard.geometry.repair.lining import is_plating
from garboard.geometry.repair.log import RepairLog
from garboard.geometry.repair.rays import doubly_counted_volume
from garboard.geometry.repair.triangle_set import TriangleSet

_LARGEST_HOLE = 0.08  # of the surface: no flat patch can stand for more
_LONGEST_STRAY = 1.2  # of the length: a longer surface is the ground or the sea
_WORTH_A_WARNING = 1e-4  # of the surface: a few lost triangles are less
_SLENDER = 4  # length over beam: a demihull has more, and few monohulls under 24 m do
_MOST_CROSSING = 0.001  # of the volume: untidy trims stay under this


def check_gaps(
    sheets: list[TriangleSet],
    strays: list[TriangleSet],
    hull: TriangleSet,
    centre_y: float,
    gap: float,
    log: RepairLog,
) -> None:
    """Refuse a hull that lacks much skin, or has a gap beside its `sheets` or to its `strays`."""
    length = hull.extent[0]
    sheets = [sheet for sheet in sheets if len(sheet.open_edges)]
    if not sheets:
        return
    own = sum(map(len, sheets))
    sheets += [sheet for sheet in strays if sheet.extent.max() < _LONGEST_STRAY * length]
    if found := find_gap(TriangleSet.join(sheets), centre_y, length, gap, own):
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
    patches = log.as_drawn(hull.take(is_hole[hull.face]))
    holes = patches.split_by(patches.face) if len(patches) else []
    return sorted(holes, key=lambda hole: -hole.areas.sum())


def report_turned(bodies: TriangleSet, log: RepairLog) -> None:
    """Log how much of the surface faced inward."""
    own = bodies.areas * ~log.added(bodies)
    if (share := own[bodies.turned].sum() / own.sum()) > 0.9999:
        log.repairs.append("Flipped the normals, as the hull was inside out.")
    elif share > 0:
        log.repairs.append(f"Flipped inward normals on {100 * share:.2g} % of the surface.")


def report_covers(hull: TriangleSet, log: RepairLog) -> None:
    """Log each lid and patch, and warn if the patches are large."""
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
        if total > _WORTH_A_WARNING * areas.sum():
            log.warnings.append(
                f"flat patches cover {what}; the largest is near "
                f"{place(largest.bounds.mean(axis=0))}. Add the missing surface if it is not flat."
            )


def report_demihull(hull: TriangleSet, centre_y: float, log: RepairLog) -> None:
    """Warn of a lone slender hull that lies beside the origin."""
    length, beam, _ = hull.extent
    if length > _SLENDER * beam and beam / 2 < abs(centre_y) < length / 2:
        log.warnings.append(
            f"this slender hull lies {abs(centre_y):.3g} m off the origin, and was taken as a "
            "whole boat. If it is one hull of a catamaran, set mirror = true in [hull]; if not, "
            "set mirror = false."
        )


def warn_of_suspect_shape(hull: TriangleSet, log: RepairLog) -> None:
    """Warn of a surface that crosses itself, or that encloses only the planking."""
    if (twice := doubly_counted_volume(hull)) > _MOST_CROSSING * hull.volume:
        log.warnings.append(
            f"its surfaces cross each other, so the volume may be wrong by {twice:.2g} m³. "
            "Trim them where they meet, or export overlapping bodies as separate closed solids."
        )
    if is_plating(hull):
        log.warnings.append(
            f"it encloses only {hull.volume:.3g} m³, so this may be the hull's plating and not its "
            "outside. Export the outer surface alone."
        )


def is_sound(hull: TriangleSet, log: RepairLog) -> bool:
    """Whether a closed hull needed no large patch, and does not cross itself."""
    patched = sum(hole.areas.sum() for hole in _holes(hull, log))
    crossed = doubly_counted_volume(hull) > _MOST_CROSSING * hull.volume
    return bool(patched <= _WORTH_A_WARNING * hull.areas.sum() and not crossed)
