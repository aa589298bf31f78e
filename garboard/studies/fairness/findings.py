"""A survey's defects and creases as tables and checks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from garboard.core.checks import Check
from garboard.core.phrases import counted
from garboard.core.results import Figure, Result, Table
from garboard.geometry.fairness.curves import NAMES
from garboard.geometry.fairness.facets import SHARP_DEG
from garboard.geometry.fairness.findings import Crease, Defect, place
from garboard.geometry.fairness.pictures import Pictures
from garboard.geometry.fairness.seams import seam_limits_mm
from garboard.geometry.fairness.surfaces import role_at
from garboard.geometry.fairness.survey import FairnessSurvey
from garboard.geometry.hull import Hull

_MOST_ROWS = 40
_FIX = "or run `garboard fairness --fix OUT.step`."
_SMOOTH = f"Refair the surface there, {_FIX}"


class _Requirement(NamedTuple):
    """A check fails on these `kinds` of defect, in this key of `FairnessSurvey.measured`."""

    name: str
    where: str
    kinds: tuple[str, ...]
    cure: str


_REQUIREMENTS = (
    _Requirement("Bumps and hollows", "skin", ("bump", "hollow"), _SMOOTH),
    _Requirement("Stray inflections", "skin", ("inflection",), _SMOOTH),
    _Requirement("Gaps between faces", "seams", ("gap",), f"Match the two edges, {_FIX}"),
    _Requirement(
        "Tangent breaks",
        "seams",
        ("tangent_break",),
        f"Match the faces for tangency, {_FIX} If it is a knuckle, lower fairness.crease_deg.",
    ),
    _Requirement(
        "Curvature breaks",
        "seams",
        ("curvature_break",),
        "Match the faces for curvature. If it is meant, raise fairness.curvature_per_m.",
    ),
    _Requirement(
        "Sheer, chine and keel lines",
        "lines",
        ("bump", "hollow"),
        "Refair that curve, and rebuild the faces that end on it.",
    ),
    _Requirement(
        "Offsets",
        "offsets",
        ("bump", "hollow", "inflection"),
        "Check the table there: that offset, or for an inflection one beside it, is off its line.",
    ),
    _Requirement("Foils", "foils", ("bump", "hollow", "inflection"), _SMOOTH),
)


def findings(hull: Hull, survey: FairnessSurvey) -> Result:
    """What the survey of a hull found."""
    defects = survey.defects
    creases = [_crease_row(each) for each in sorted(survey.creases, key=lambda c: -c.length_m)]
    tables = [_listing("defects", "Defects, worst first", [asdict(each) for each in defects])]
    tables.append(_listing("creases", "Creases and radii, taken as designed", creases))
    mesh = hull.mesh if survey.curvature is None else survey.curvature.mesh
    pictures = Pictures(survey, mesh, defects)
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
            _check(each, hull, survey)
            for each in _REQUIREMENTS
            if each.where in (*survey.measured, "seams")
        ],
        notes=_notes(survey),
    )


def _crease_row(crease: Crease) -> dict[str, Any]:
    start, end = map(place, crease.ends_m)
    sizes = {"length_m": crease.length_m, "angle_deg": crease.angle_deg}
    return {"kind": crease.kind, "from_m": start, "to_m": end, **sizes}


def _listing(name: str, title: str, rows: Sequence[dict[str, Any]]) -> Table:
    def cell(value: Any) -> Any:
        return where(value) if isinstance(value, tuple) else value

    shown = [
        {"number": number, **{key: cell(value) for key, value in row.items()}}
        for number, row in enumerate(rows[:_MOST_ROWS], 1)
    ]
    more = len(rows) - len(shown)
    return Table.from_rows(name, title, shown, f"The JSON lists {more} more." if more else "")


def where(point: Sequence[float]) -> str:
    """A point's x, y and z, to the millimetre."""
    return ", ".join(f"{round(value, 3) + 0.0:.3f}" for value in point)


def described(defect: Defect) -> str:
    """A defect's kind, size and place, in words."""
    kind = defect.kind.replace("_", " ")
    part = defect.found_on if defect.found_on in (*NAMES.values(), "offsets") else defect.surface
    sides = ", on both sides" * defect.mirrored
    return (
        f"the {kind} of {defect.size_mm:.3g} mm in the {part} at x, y, z = "
        f"{where(defect.at_m)} m{sides}"
    )


def _summary(survey: FairnessSurvey) -> str:
    count = len(survey.defects)
    if count:
        found = f"{counted(count, 'defect')}. The worst is {described(survey.defects[0])}."
    elif survey.seams is not None and survey.assessed == 1:
        found = "The hull is fair: no bump, hollow, stray inflection or bad seam is over its limit."
    else:
        found = "No defect was found in what could be assessed."
    if survey.seams is None:
        found += (
            f" The hull is a mesh: battens could be laid on {int(100 * survey.assessed)} % of it, "
            "and its curvature, seams and lines are not assessed."
        )
    return found


def _check(required: _Requirement, hull: Hull, survey: FairnessSurvey) -> Check:
    """The worst that was measured, against its limit."""
    name, found = required.name, survey.measured.get(required.where, [])
    found = [each for each in found if each.kind in required.kinds]
    if not any(each.utilisation > 1 for each in found) and (reason := _lack(required, survey)):
        limit = _limit_mm(required, survey)
        return Check.at_most(name, None, limit, unit="mm", note=reason)
    checked = f"Checked: {', '.join(survey.lines)}. " * (required.where == "lines")
    if "offsets" in survey.measured and required.where in ("skin", "lines"):
        checked += "Judged apart from any wrong offset, and short of where lines meet the stem. "
    if not found:
        least = "1 %" if required.where == "seams" else "a quarter"
        note = f"{checked}None reaches {least} of the limit."
        return Check.at_most(name, 0, _limit_mm(required, survey), unit="mm", note=note)
    worst = found[0]
    # The list of defects knows which are mirrored, and has those to port.
    listed = [each for each in survey.defects if each.size_mm in {own.size_mm for own in found}]
    # The worst may be missing from it, as part of a dent in the skin that is listed instead.
    shown = next((each for each in listed if each.size_mm == worst.size_mm), None)
    count = len(listed) + (shown is None)
    shown = shown or replace(worst, surface=role_at(hull, worst.at_m))
    if worst.utilisation > 1:
        words = {
            "note": f"{checked}{count} found.",
            "advice": f"Start with {described(shown)}. {required.cure}",
        }
    else:
        words = {"note": f"{checked}The worst is {described(shown)}."}
    return Check.at_most(name, worst.size_mm, worst.limit_mm, unit="mm", **words)


def _lack(required: _Requirement, survey: FairnessSurvey) -> str:
    """Why finding nothing is no pass; "" if it is one."""
    if survey.seams is None and required.where == "seams":
        return "The mesh has no seams. Export the hull as NURBS."
    if survey.assessed == 1:
        return ""
    if survey.seams is None:
        return "The mesh is too coarse in places for a batten. Export the hull as NURBS."
    return "Some faces could not be evaluated. Rebuild them."


def _limit_mm(required: _Requirement, survey: FairnessSurvey) -> float:
    if required.where == "seams":
        return seam_limits_mm(survey.limits)[required.kinds[0]]
    if required.where == "foils":
        return min(each.limits.batten_mm for each in survey.surfaces if each.is_foil)
    return survey.limits.batten_mm


def _notes(survey: FairnessSurvey) -> list[str]:
    limits = survey.limits
    battens = (
        f"Battens lie along sections, buttocks, waterlines, diagonals and isocurves. The limit is "
        f"{limits.batten_mm:.3g} mm over spans of up to {limits.batten_m:.3g} m, and grows as a "
        "longer span's square. "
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
    table = (
        "A line of a table meets the stem or the keel somewhere between two stations, so the table "
        "does not give the shape there. Only its offsets are judged there, and not the loft."
    )
    return [battens, seams, *[table] * ("offsets" in survey.measured)]
