"""Frames, bulkheads and station moulds, as parts to cut."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.lofting import Lofting, doubt_unit, with_options
from garboard.boat.registry import lacks_hull, study
from garboard.core import progress
from garboard.core.results import Document, Figure, Result, Table
from garboard.errors import InputError, assume, warn
from garboard.geometry.drawings.drawing import Drawing
from garboard.geometry.drawings.frames import frame_drawing, side_by_side
from garboard.geometry.drawings.tiles import write_tiles
from garboard.geometry.frames.cut import Frame, cut_frame
from garboard.geometry.frames.notches import along_line, cut_notches
from garboard.geometry.frames.section import InnerSkin
from garboard.geometry.frames.spec import FramesSpec, Paper
from garboard.geometry.plates.closures import crowned_decks
from garboard.geometry.plates.outlines import outline_and_holes
from garboard.geometry.plates.spec import SHARE_INSIDE, PlatesSpec, Side

_AT_END_M = 1e-5  # a station at the hull's very end is cut so far inside it
_SHALLOWEST_MM, _LEAST_NOTCH_MM = 10.0, 3.0  # less was most likely meant in metres or inches
_ADDED_LONGITUDINALS = (
    "[structure] takes the keel line, the bottom's upper edge and the sheer as supports. Wherever "
    "one is not a sharp fold it has a longitudinal, so some frames may have notches there that you "
    "did not ask for."
)


@study("Frames", order=126, lacks=lacks_hull, wanted=lambda boat: boat.spec.frames is not None)
def frames(
    boat: Boat,
    *,
    stations: Sequence[float] | None = None,
    thickness: float | None = None,
    side: Side | None = None,
    depth: float | None = None,
    paper: Paper | None = None,
) -> Result:
    """Frames, bulkheads and moulds to cut, with the skin deducted, notches and bevels.

    Parameters
    ----------
    stations
        Their x, in m. Default: the structure's frames and bulkheads, or else nine moulds.
    thickness
        Of the skin, in mm. Default: that in the boat file, or else none.
    side
        Where the skin lies, from the surface that was drawn. Default: inside.
    depth
        Of ring frames, in mm. Default: that of their section, or else they are solid.
    paper
        Of the full-size PDF. Default: A4.
    """
    spec = with_options(boat.spec.frames, FramesSpec, x_m=stations, depth_mm=depth, paper=paper)
    skin = with_options(boat.spec.plates, PlatesSpec, thickness_mm=thickness, side=side)
    lofting = Lofting(boat, skin)
    lofting.assume_skin()
    doubt_unit("--depth or frames.depth_mm", spec.depth_mm, _SHALLOWEST_MM)
    for number, notch in enumerate(spec.notches):
        doubt_unit(f"frames.notches[{number}].width_mm", notch.width_mm, _LEAST_NOTCH_MM)
        doubt_unit(f"frames.notches[{number}].depth_mm", notch.depth_mm, _LEAST_NOTCH_MM)
    cut = _cut(lofting, spec)
    pieces = [piece for own in cut.values() for piece in own]
    values = {"frames": [_facts(piece) | _details(piece) for piece in pieces]}
    if not pieces:
        return Result(summary="No station has room for a frame.", values=values)
    levels = lofting.waterlines_z_m()

    @cache
    def drawings() -> dict[str, Drawing]:
        return {
            name: frame_drawing(own, boat.hull.centreline_y_m, levels) for name, own in cut.items()
        }

    def write_dxf(name: str | None, path: Path) -> None:
        drawing = drawings()[name] if name else side_by_side(list(drawings().values()))
        drawing.write_dxf(path, "mm")

    def write_pdf(path: Path) -> None:
        write_tiles(drawings(), spec.paper, path)

    return Result(
        summary=f"{len(pieces)} parts at {len(cut)} stations.",
        values=values,
        tables=[Table.from_rows("frames", "Frames", map(_row, pieces))],
        figures=[
            Figure(
                "frames", "Frames", lambda c: side_by_side([*drawings().values()]).draw(c), (10, 10)
            )
        ],
        documents=[
            Document("frames.dxf", "All the frames", partial(write_dxf, None)),
            Document("frames.pdf", f"Full size, on {spec.paper} pages", write_pdf),
            *(Document(f"frame_{name}.dxf", name, partial(write_dxf, name)) for name in cut),
        ],
        notes=[
            "Each outline is that of the face on the station, seen from ahead. Where a bevel is "
            "positive the hull narrows forward: stand the part forward of its station, and plane "
            "the bevel off its forward edge. Where it is negative, do the same aft.",
            *[_ADDED_LONGITUDINALS] * bool(lofting.structure),
        ],
    )


def _cut(lofting: Lofting, spec: FramesSpec) -> dict[str, list[Frame]]:
    """The pieces at each station that has any, by its name."""
    body = lofting.boat.hull.canoe_body
    aft, fore = body.mesh.bounds[:, 0]
    stations = lofting.stations(spec.x_m)
    for _, x in stations.values():
        if not aft - 1e-4 * (fore - aft) <= x <= fore + 1e-4 * (fore - aft):
            raise InputError(
                f"--stations or frames.x_m: {x:g} m is off the hull. Keep between {aft:.4g} and "
                f"{fore:.4g} m."
            )
    is_skin, decks = body.is_skin.copy(), []
    for closure in lofting.closures:
        is_skin[closure.triangles] = closure.zone != "deck"
    if "deck" in lofting.boat.spec.structure_or_default.zones:
        decks = crowned_decks(body, lofting.closures)
    if decks:
        assume("The deck was not drawn. It lies on the sheer, and the beams reach its underside.")
    thickness, centres = np.zeros(len(body.mesh.triangles)), body.mesh.corners.mean(axis=1)
    for role in dict.fromkeys(part.role for part in body.parts.listed):
        if (own := body.has_role(role) & is_skin).any():
            thickness[own] = lofting.thickness_m(centres[own], role)
    thickness *= SHARE_INSIDE[lofting.spec.side or "inside"]
    inner = InnerSkin(body, thickness, is_skin, decks)
    transom_m = thickness[body.has_role("transom")].max(initial=0.0)
    longitudinals = list(lofting.longitudinals())
    for notch in spec.notches:
        typed = list(along_line(body, notch.line, notch.width_mm / 1000, notch.depth_mm / 1000))
        if not typed:
            warn(
                f"frames.notches: the hull has no {notch.line}, so it has no notch. Remove that "
                "entry."
            )
        longitudinals += typed
    cut, has_ring = {}, False
    for name, (kind, x) in progress.track(list(stations.items()), "Cutting frames"):
        section = inner.at(float(np.clip(x, aft + _AT_END_M, fore - _AT_END_M)))
        if section.inside.is_empty and section.drawn.area > transom_m**2 and x < aft + transom_m:
            warn(
                f"{name}, x = {x:.3f} m lies within the transom's skin, so there is no part. For a "
                f"frame against the transom, move it to {aft + transom_m + 0.001:.3f} m. The "
                "transom itself is in `garboard plates`."
            )
            continue
        depths = None if kind == "bulkhead" else lofting.frame_depths(x, spec.depth_mm)
        notches = cut_notches(section, longitudinals, spec.clearance_mm / 1000, depths)
        cut[name] = cut_frame(name, kind, x, section, notches, depths)
        has_ring |= depths is not None
    if has_ring and not decks and any(each.zone == "deck" for each in lofting.closures):
        assume(
            "The deck was not drawn, so the frames end at the sheer and have no beams. For beams, "
            'add [structure.deck]. For an open boat, set structure.open = ["deck"].'
        )
    if halved := [k for k, own in cut.items() if any(n.halved for p in own for n in p.notches)]:
        warn(
            f"{', '.join(halved)}: longitudinals are as deep as the frame, so their notches go "
            "half through it. Notch the longitudinals to match, or make the frames deeper."
        )
    return {name: pieces for name, pieces in cut.items() if pieces}


def _facts(frame: Frame) -> dict[str, Any]:
    left, foot, right, top = frame.shape.bounds
    size = {"breadth_m": right - left, "height_m": top - foot, "area_m2": frame.shape.area}
    return {"name": frame.name, "kind": frame.kind, "x_m": frame.x_m, **size}


def _row(frame: Frame) -> dict[str, Any]:
    bevel = max((each.angle_deg for each in frame.bevels), key=abs, default=0.0)
    return _facts(frame) | {"notches": len(frame.notches), "greatest_bevel_deg": round(bevel, 1)}


def _details(frame: Frame) -> dict[str, Any]:
    return outline_and_holes(frame.shape) | {
        "notches": [
            {
                "at_m": each.at_m,
                "width_mm": 1000 * each.width_m,
                "depth_mm": 1000 * each.depth_m,
                "halved": each.halved,
            }
            for each in frame.notches
        ],
        "bevels": [{"at_m": each.at_m, "angle_deg": each.angle_deg} for each in frame.bevels],
    }
