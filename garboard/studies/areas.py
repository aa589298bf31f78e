"""Areas of each surface, and the windage silhouette."""

from __future__ import annotations

from dataclasses import asdict, astuple
from typing import TYPE_CHECKING, Any

import numpy as np

from garboard.boat.assumptions import assume_afloat
from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.libraries import matplotlib
from garboard.core.results import Figure, Result, Table
from garboard.errors import InputError, assume
from garboard.geometry.areas import (
    SideProfile,
    SurfaceAreas,
    boat_profile,
    role_areas,
    side_outline,
    surface_areas,
)
from garboard.geometry.hull import Hull
from garboard.geometry.surface_names import surface_names
from garboard.hydro.upright import guessed_draft_m

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MOST_ROWS = 40


@study("Areas", order=150, lacks=lacks_hull)
def areas(boat: Boat, *, draft: float | None = None, condition: str | None = None) -> Result:
    """True and projected areas of each surface, above and below water; the windage silhouette.

    Parameters
    ----------
    draft
        A level waterline, in m above the baseline.
    condition
        Float in this loading condition. Default: the heaviest.
    """
    hull = boat.hull
    assume_afloat(boat)
    normal, offset, where = _waterplane(boat, draft, condition)
    above, below = profile = boat_profile(hull, normal, offset)
    rows = _by_name(hull, surface_areas(hull, normal, offset))
    skin = sum((row for (_, lid), row in rows.items() if not lid), np.zeros((2, 4)))
    values = {
        "skin_area_m2": skin[:, 0].sum(),
        "wetted_area_m2": skin[1, 0],
        "windage_area_m2": above.area_m2,
        "windage_x_m": above.centroid_xz_m[0],
        "windage_height_m": above.height_m,
        "lateral_area_m2": below.area_m2,
        "lateral_x_m": below.centroid_xz_m[0],
        "lateral_depth_m": -below.height_m,
    }
    surfaces = [
        {"name": name, "lid": lid, "above": _named(row[0]), "below": _named(row[1])}
        for (name, lid), row in rows.items()
    ]
    title, size = f"Silhouette {where}", (9, min(8 * hull.depth_m / hull.length_m + 1.2, 8))
    return Result(
        summary=f"The skin has {values['skin_area_m2']:.4g} m², of which {skin[1, 0]:.4g} m² is "
        f"wet {where}. From abeam the hull shows {above.area_m2:.4g} m² to the wind.",
        values=values | {"surfaces": surfaces},
        tables=[
            Table.from_values("silhouette", "Skin and silhouette", values),
            Table.from_rows(
                "roles",
                "Areas below water, by part",
                [
                    {"role": role, **_named(row)}
                    for role, row in role_areas(hull, normal, offset).items()
                    if row[0]
                ],
            ),
            *(_table(side, rows, skin) for side in (0, 1)),
        ],
        figures=[Figure("silhouette", title, lambda c: _draw(c, hull, normal, profile), size)],
        notes=[
            "Side, front and plan areas are projections that count every layer, so port and "
            "starboard add up. The silhouette counts what overlaps once, and is of all that was "
            "modelled but sails; its height and depth are its centroids' from the waterline."
        ],
    )


def _waterplane(
    boat: Boat, draft: float | None, condition: str | None
) -> tuple[np.ndarray, float, str]:
    hull = boat.hull
    if draft is not None and condition is not None:
        raise InputError("--draft and --condition each set the waterline. Give only one.")
    if condition is not None or (draft is None and boat.conditions):
        state = boat.floating(condition)
        return state.normal, state.offset_m, f'in the condition "{boat.condition(condition).name}"'
    lowest, highest = (hull.mesh.bounds[:, 2] - hull.baseline_z_m).tolist()
    if draft is None and (draft := boat.design_draft_m) is None:
        draft = guessed_draft_m(hull)
        assume(f"A draught of {draft:.3f} m, as there is no load. Add [[conditions]].")
    if not lowest <= draft <= highest:
        raise InputError(
            f"--draft: {draft:g} m is off the hull. Keep between {lowest:.4g} and {highest:.4g} m."
        )
    return np.array([0, 0, 1.0]), hull.baseline_z_m + draft, f"at a draught of {draft:.3f} m"


def _by_name(
    hull: Hull, found: list[tuple[SurfaceAreas, SurfaceAreas]]
) -> dict[tuple[str, bool], np.ndarray]:
    """Faces of one name are one surface: (2, 4) areas, above and below."""
    rows: dict[tuple[str, bool], np.ndarray] = {}
    for surface, name, pair in zip(hull.surfaces, surface_names(hull), found, strict=True):
        key = name, surface.lid
        rows[key] = rows.get(key, 0) + np.array([astuple(each) for each in pair])
    return rows


def _named(row: np.ndarray) -> dict[str, float]:
    return asdict(SurfaceAreas(*np.round(row, 9).tolist()))


def _table(side: int, rows: dict[tuple[str, bool], np.ndarray], skin: np.ndarray) -> Table:
    present = [(key, row[side]) for key, row in rows.items() if row[side, 0] > 0]
    present.sort(key=lambda entry: (entry[0][1], -entry[1][0]))
    lines: list[dict[str, Any]] = [
        {"surface": f"{name} (open: not skin)" if lid else name, **_named(row)}
        for (name, lid), row in present[:_MOST_ROWS]
    ]
    lines.append({"surface": "All skin", **_named(skin[side])})
    more, name = len(present) - _MOST_ROWS, ("above", "below")[side]
    note = f"The JSON lists {more} more." if more > 0 else ""
    return Table.from_rows(name, f"Areas {name} water", lines, note)


def _draw(canvas: Canvas, hull: Hull, normal: np.ndarray, profile: SideProfile) -> None:
    axes = canvas.subplots()
    loops = [matplotlib.path.Path(loop, closed=True) for loop in side_outline(hull)]
    axes.add_patch(
        matplotlib.patches.PathPatch(
            matplotlib.path.Path.make_compound_path(*loops), fc="#dbe6ef", ec="#1c2733", lw=0.8
        )
    )
    up = normal[::2] / np.hypot(*normal[::2])
    afloat = np.array(profile.below.centroid_xz_m) - profile.below.height_m * up
    axes.axline(tuple(afloat), tuple(afloat + np.array([up[1], -up[0]])), lw=1)
    for patch in (each for each in profile if each.area_m2):
        axes.plot(*patch.centroid_xz_m, "+", color="#b3332f", ms=9)
        text = f"{patch.area_m2:.3g} m²"
        axes.annotate(text, patch.centroid_xz_m, (8, -3), textcoords="offset points")
    axes.set(xlabel="x (m)", ylabel="z (m)", aspect="equal")
