"""The study itself: its options, and the defaults that it rests on."""

from __future__ import annotations

from pathlib import Path

from garboard.boat.boat import Boat
from garboard.boat.registry import lacks_hull, study
from garboard.core.results import Result
from garboard.core.spec import validate
from garboard.errors import InputError, assume, warn
from garboard.geometry.fairness.spec import FairnessSpec
from garboard.geometry.fairness.survey import FairnessSurvey, survey_hull
from garboard.geometry.read import formats
from garboard.studies.fairness.against import other_hull, with_distances
from garboard.studies.fairness.findings import findings
from garboard.studies.fairness.fix import with_fix
from garboard.studies.fairness.maps import with_maps

# What each key of [fairness] limits, with a place for its value.
_DEFAULTS = {
    "batten_mm": "A bump or hollow may be {:.3g} mm, which is the length / 6000",
    "crease_deg": "A seam of {:g}° or more is a designed crease",
    "gap_mm": "A gap between faces may be {:.3g} mm, which is the length / 9000",
    "tangent_deg": "A smooth seam may have an angle of {:g}°",
    "curvature_per_m": "Curvature may step by {:.3g} /m across a seam, which is 1 / length",
    "plate_width_m": "Plates are {:.3g} m wide, for the developable map",
    "plate_strain_pct": "A plate stretches by {:g} % without being formed",
    "max_move_mm": "Smoothing may move the surface by {:.3g} mm, which is the length / 1000",
    "against_mm": "The two hulls may be {:.3g} mm apart, which is the length / 1000",
}
_OF_A_MESH = ("batten_mm", "crease_deg", "against_mm")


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
    foil_mm: float | None = None,
    against: Path | None = None,
    against_mm: float | None = None,
    align: bool = False,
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
        Write the hull, with its bumps, gaps and tangent breaks mended, to this STEP or IGES file.
    max_move_mm
        How far --fix may move the surface. Default: length / 1000.
    foil_mm
        The greatest bump or hollow on a keel, board or rudder. Default: its chord / 1000.
    against
        Map the distance from the hull in this file: an earlier revision, or a scan.
    against_mm
        The greatest distance from it that passes. Default: length / 1000.
    align
        First shift and turn that hull to fit this one best, as a scan needs.
    """
    options = {
        "batten_mm": batten_mm,
        "gap_mm": gap_mm,
        "tangent_deg": tangent_deg,
        "crease_deg": crease_deg,
        "curvature_per_m": curvature_per_m,
        "max_move_mm": max_move_mm,
        "foil_mm": foil_mm,
        "against_mm": against_mm,
    }
    given = {key: value for key, value in options.items() if value is not None}
    typed = boat.spec.fairness.model_dump(exclude_unset=True, exclude_none=True)
    spec = validate(FairnessSpec, typed | given, "fairness")
    if fix is not None and fix.suffix.lower() not in (".step", ".stp", ".igs", ".iges"):
        raise InputError(f"--fix {fix}: the smoothed hull is NURBS. Name a .step or .igs file.")
    own = boat.spec.hull
    source = boat.path(own.file) if own and own.file else None
    if fix is not None:
        _refuse_to_replace(fix, [source, against])
    if against is None and (align or against_mm is not None):
        raise InputError("--align and --against-mm need a second hull. Name it with --against.")
    other = None if against is None else other_hull(boat, Path(against))
    survey = survey_hull(boat.hull, spec)
    unused = {key for key, use in (("max_move_mm", fix), ("against_mm", against)) if use is None}
    _assume_defaults(spec, survey, unused)
    in_loft = any(defect.found_on != "offsets" for defect in survey.defects)
    if in_loft and source and formats.identify(source)[0] in formats.OFFSETS:
        warn(
            f"{source.name}: defects that name no offset are in the surface that Garboard lofted "
            "through the table. Coarse figures, or too few of them round a hard bend, make bumps "
            "that the designer's lines may not have. Judge the CAD file if there is one."
        )
    result = findings(boat.hull, survey)
    if survey.curvature is not None:
        result = with_maps(result, survey, survey.curvature)
    if other is not None:
        result = with_distances(result, boat.hull, survey, other, align)
    return result if fix is None else with_fix(result, boat.hull, survey, fix)


def _refuse_to_replace(fix: Path, inputs: list[Path | None]) -> None:
    """The smoothed file has only the faces, in other axes: it is no stand-in for the original."""
    if fix.exists() and any(each and Path(each).exists() and fix.samefile(each) for each in inputs):
        raise InputError(f"--fix {fix}: that would replace a hull being read. Name a new file.")


def _assume_defaults(spec: FairnessSpec, survey: FairnessSurvey, unused: set[str]) -> None:
    for key, words in _DEFAULTS.items():
        if key not in spec.model_fields_set | unused and (survey.surfaces or key in _OF_A_MESH):
            assume(f"{words.format(getattr(survey.limits, key))} (fairness.{key}).")
    if "foils" in survey.measured and spec.foil_mm is None:
        assume("A bump on a foil may be its mean chord / 1000 (fairness.foil_mm).")
