"""Fairness as numbers and pictures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.checks import Check
from garboard.core.results import Field, Figure, Result, Table
from garboard.core.spec import validate
from garboard.core.units import label
from garboard.errors import InputError, warn
from garboard.geometry.fairness.curvature import CurvatureMap
from garboard.geometry.fairness.facets import SHARP_DEG
from garboard.geometry.fairness.findings import Crease, Defect, place
from garboard.geometry.fairness.pictures import Pictures
from garboard.geometry.fairness.smoothing import smooth_hull
from garboard.geometry.fairness.spec import FairnessSpec
from garboard.geometry.fairness.survey import FairnessSurvey, survey_hull
from garboard.geometry.hull import Hull
from garboard.geometry.write import write_shape

_MOST_ROWS = 40
_SMOOTH = "Refair the surface there, or run `garboard fairness --fix OUT.step`."
# Each check: the kinds of defect that fail it, and the cure.
_BATTEN_CHECKS: dict[str, tuple[tuple[str, ...], str]] = {
    "Bumps and hollows": (("bump", "hollow"), _SMOOTH),
    "Stray inflections": (("inflection",), _SMOOTH),
}
_SEAM_CHECKS = {
    "Gaps between faces": (("gap",), "Match the two edges."),
    "Tangent breaks": (
        ("tangent_break",),
        "Match the faces for tangency. If it is a knuckle, lower fairness.crease_deg.",
    ),
    "Curvature breaks": (
        ("curvature_break",),
        "Match the faces for curvature. If it is meant, raise fairness.curvature_per_m.",
    ),
}


@study("Fairness", order=130, lacks=lacks_hull, gate=True)
def fairness(
    boat: Boat,
    *,
    batten_mm: float | None = None,
    gap_mm: float | None = None,
    tangent_deg: float | None = None,
    crease_deg: float | None = None,
    curvature_per_m: float | None = None,
    fix: Path | None = None,
    max_move_mm: float | None = None,
) -> Result:
    """Bumps, hollows and bad seams, each with its place and size; curvature maps.

    Parameters
    ----------
    batten_mm
        The greatest bump or hollow that passes. Default: length / 6000.
    gap_mm
        The greatest gap between faces that passes. Default: length / 9000.
    tangent_deg
        The greatest angle at a smooth seam. Default: 1.
    crease_deg
        A seam this sharp is a crease; fore and aft, half as sharp. Default: 10.
    curvature_per_m
        The greatest step in curvature across a seam. Default: 1 / length.
    fix
        Write the hull, with bumps and hollows smoothed out, to this STEP or IGES file.
    max_move_mm
        How far --fix may move the surface. Default: length / 1000.
    """
    options = {
        "batten_mm": batten_mm,
        "gap_mm": gap_mm,
        "tangent_deg": tangent_deg,
        "crease_deg": crease_deg,
        "curvature_per_m": curvature_per_m,
        "max_move_mm": max_move_mm,
    }
    given = {key: value for key, value in options.items() if value is not None}
    spec = validate(FairnessSpec, boat.spec.fairness.model_dump() | given, "fairness")
    if fix is not None and fix.suffix.lower() not in (".step", ".stp", ".igs", ".iges"):
        raise InputError(f"--fix {fix}: the smoothed hull is NURBS. Name a .step or .igs file.")
    survey = survey_hull(boat.hull, spec)
    result = _findings(boat.hull, survey)
    if survey.curvature is not None:
        result = _with_maps(result, survey, survey.curvature)
    return result if fix is None else _with_fix(result, boat.hull, survey, fix)


def _findings(hull: Hull, survey: FairnessSurvey) -> Result:
    defects = survey.defects
    creases = [_crease_row(each) for each in sorted(survey.creases, key=lambda c: -c.length_m)]
    tables = [_listing("defects", "Defects, worst first", [asdict(each) for each in defects])]
    tables.append(_listing("creases", "Creases and radii, taken as designed", creases))
    pictures = Pictures(survey, hull.mesh if survey.curvature is None else survey.curvature.mesh)
    return Result(
        summary=_summary(survey),
        values={
            "defects": [asdict(defect) for defect in defects],
            "creases": creases,
            "limits": asdict(survey.limits),
            "defect_count": len(defects),
            "largest_defect_mm": max((defect.size_mm for defect in defects), default=0.0),
            "assessed_pct": 100 * survey.assessed,
        },
        tables=[table for table in tables if table.columns],
        figures=[Figure("defects", "Defects and creases", pictures.findings, pictures.size_in)]
        * bool(defects),
        checks=[
            _check(name, kinds, cure, survey)
            for name, (kinds, cure) in (_BATTEN_CHECKS | _SEAM_CHECKS).items()
        ],
        notes=_notes(survey),
    )


def _crease_row(crease: Crease) -> dict[str, Any]:
    start, end = map(place, crease.ends_m)
    sizes = {"length_m": crease.length_m, "angle_deg": crease.angle_deg}
    return {"kind": crease.kind, "from_m": start, "to_m": end, **sizes}


def _listing(name: str, title: str, rows: Sequence[dict[str, Any]]) -> Table:
    def cell(value: Any) -> Any:
        return _where(value) if isinstance(value, tuple) else value

    shown = [
        {"number": number, **{key: cell(value) for key, value in row.items()}}
        for number, row in enumerate(rows[:_MOST_ROWS], 1)
    ]
    more = len(rows) - len(shown)
    return Table.from_rows(name, title, shown, f"The JSON lists {more} more." if more else "")


def _where(point: Sequence[float]) -> str:
    return ", ".join(f"{round(value, 3) + 0.0:.3f}" for value in point)


def _described(defect: Defect) -> str:
    kind = defect.kind.replace("_", " ")
    return f"the {kind} of {defect.size_mm:.3g} mm at x, y, z = {_where(defect.at_m)} m"


def _summary(survey: FairnessSurvey) -> str:
    count = len(survey.defects)
    if count:
        found = f"{count} defect{'s' * (count > 1)}. The worst is {_described(survey.defects[0])}."
    elif survey.seams is not None and survey.assessed == 1:
        found = "The hull is fair: no bump, hollow, stray inflection or bad seam is over its limit."
    else:
        found = "No defect was found in what could be assessed."
    if survey.seams is None:
        found += (
            f" The hull is a mesh: battens could be laid on {int(100 * survey.assessed)} % of it, "
            "and its curvature and seams are not assessed."
        )
    return found


def _check(name: str, kinds: Sequence[str], cure: str, survey: FairnessSurvey) -> Check:
    if defects := [defect for defect in survey.defects if defect.kind in kinds]:
        worst = defects[0]
        note, advice = f"{len(defects)} found.", f"Start with {_described(worst)}. {cure}"
        return Check.at_most(
            name, worst.size_mm, worst.limit_mm, unit="mm", note=note, advice=advice
        )
    if survey.seams is None and (name in _SEAM_CHECKS or survey.assessed < 1):
        lack = "has no seams" if name in _SEAM_CHECKS else "is too coarse in places for a batten"
        return Check.not_assessed(name, f"The mesh {lack}. Export the hull as NURBS.")
    if survey.assessed < 1:
        return Check.not_assessed(name, "Some faces could not be evaluated. Rebuild them.")
    return Check.holds(name, True)


def _notes(survey: FairnessSurvey) -> list[str]:
    limits = survey.limits
    battens = (
        f"Battens lie along sections, buttocks and waterlines. The limit is {limits.batten_mm:.3g} "
        f"mm over spans of up to {limits.batten_m:.3g} m, and grows as a longer span's square. "
        "A bump needs fair surface on both sides of it along one line at least, so one that runs "
        "into a corner may be missed. The limits are Garboard's own, and not a standard's."
    )
    if survey.seams is None:
        sharp = max(SHARP_DEG, limits.crease_deg)
        return [battens, f"On a mesh, only edges of over {sharp:g}° can be told from facets."]
    seams = (
        f"Seams may have a gap of {limits.gap_mm:.3g} mm, an angle of {limits.tangent_deg:g}° and "
        f"a step in curvature of {limits.curvature_per_m:.3g} /m. A break's size is how far the "
        f"faces have parted {limits.size_m / 60:.3g} m from the seam."
    )
    return [battens, seams]


def _with_maps(result: Result, survey: FairnessSurvey, found: CurvatureMap) -> Result:
    limits, pictures = survey.limits, Pictures(survey, found.mesh)
    strain = found.plate_strain_pct(limits.plate_width_m)
    developable = 100 * np.average(strain <= limits.plate_strain_pct, weights=found.areas_m2)
    arrays = {
        "longitudinal_curvature_per_m": found.longitudinal_per_m,
        "transverse_curvature_per_m": found.transverse_per_m,
        "gaussian_curvature_per_m2": found.gaussian_per_m2,
    }
    ranges = {}
    for (key, values), power in zip(arrays.items(), (1, 1, 2), strict=True):
        reach = max(found.usual_size(values), (0.1 / limits.size_m) ** power)
        ranges[key] = (-reach, reach)
    arrays["plate_strain_pct"], ranges["plate_strain_pct"] = (
        strain,
        (0, 2 * limits.plate_strain_pct),
    )
    titles = {
        "longitudinal": "Longitudinal curvature: red is convex, blue is hollow",
        "transverse": "Transverse curvature: red is convex, blue is hollow",
        "gaussian": "Gaussian curvature: red is a dome, blue is a saddle",
        "developable": f"Developable plate, in green: {developable:.0f} % of the skin, "
        f"in strips {limits.plate_width_m:.2g} m wide",
    }
    maps = [
        Figure(
            name,
            title,
            partial(pictures.colour_map, values=arrays[key], label=label(key), limits=ranges[key]),
            pictures.size_in,
        )
        for (name, title), key in zip(titles.items(), arrays, strict=True)
    ]
    zebra = partial(pictures.zebra, normals=found.normals)
    mesh = found.mesh
    field = Field("curvature", "Curvature", mesh.vertices, mesh.triangles, arrays, limits=ranges)
    return replace(
        result,
        values={**result.values, "developable_pct": developable},
        figures=[
            *result.figures,
            *maps,
            Figure("zebra", "Zebra stripes", zebra, pictures.size_in),
            Figure("combs", "Curvature combs", pictures.combs, (9, 8)),
        ],
        fields=[replace(field, layer="curvature")],
    )


def _with_fix(result: Result, hull: Hull, survey: FairnessSurvey, path: Path) -> Result:
    smoothed = smooth_hull(hull, survey)
    write_shape(smoothed.shape, path)
    left = smoothed.after.defects
    figures = {
        "allowed_move_mm": survey.limits.max_move_mm,
        "greatest_move_mm": smoothed.greatest_move_mm,
        "edge_move_mm": round(smoothed.edge_move_mm, 6),
        "displacement_change_pct": smoothed.volume_change_pct,
    }
    if left:
        cure = "Edges and seams are held, so mend it in CAD."
        if smoothed.held_back:
            cure = "Smoothing stopped at its limit of movement or displacement: see --max-move-mm."
        warn(f"{path} is not yet fair. The worst left is {_described(left[0])}. {cure}")
    return replace(
        result,
        summary=f"{result.summary} The surface was moved by {smoothed.greatest_move_mm:.2f} mm at "
        f"most and written to {path}, which has {len(left) or 'no'} "
        f"defect{'s' * (len(left) != 1)} left.",
        values={**result.values, **figures, "defects_left": [asdict(each) for each in left]},
        tables=[*result.tables, Table.from_values("fix", "Smoothing", figures)],
    )
