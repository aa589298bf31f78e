"""`--against`: the distance from another revision of the hull, or from a scan."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from garboard.boat.boat import Boat, load_boat
from garboard.core.checks import Check
from garboard.core.libraries import scipy
from garboard.core.results import Field, Figure, Result, Table
from garboard.errors import InputError, assume, collect_warnings, warn
from garboard.geometry.fairness.distance import Distances, Skin, best_fit, distances
from garboard.geometry.fairness.findings import place
from garboard.geometry.fairness.pictures import Pictures
from garboard.geometry.fairness.survey import FairnessSurvey
from garboard.geometry.hull import Hull
from garboard.geometry.load import load_hull
from garboard.geometry.spec import HullOptions
from garboard.studies.fairness.findings import where

_LEAST_COMPARED = 0.98  # of the area under the decks: with less, a small distance is no pass
_OTHER_SIZE = 1.5  # lengths that differ by a greater factor are in different units
_ELSEWHERE = 5  # times the limit: a mean distance over this suggests another origin


def other_hull(boat: Boat, path: Path) -> Hull:
    """The hull in a boat file or a hull file. One in the boat's own format takes its options."""
    hull, messages = _read(boat, path)
    # A scan that lies askew is not symmetric, so it may have been taken for a half, and doubled.
    if path.suffix.lower() != ".toml" and _width_m(hull) > _OTHER_SIZE * _width_m(boat.hull):
        whole, its_messages = _read(boat, path, mirror=False)
        if _width_m(whole) < _OTHER_SIZE * _width_m(boat.hull):
            hull, messages = whole, its_messages
    for message in messages:
        warn(message)
    lengths = hull.length_m, boat.hull.length_m
    if max(lengths) > _OTHER_SIZE * min(lengths):
        raise InputError(
            f"--against {path}: that hull is {lengths[0]:.4g} m long, and this one "
            f"{lengths[1]:.4g} m. Name a boat file instead, whose [hull] gives its units or scale."
        )
    return hull


def _read(boat: Boat, path: Path, **overrides: bool) -> tuple[Hull, list[str]]:
    """The other hull, and the warnings from reading it."""
    own = boat.spec.hull
    with collect_warnings() as messages:
        if own and own.file and Path(own.file).suffix.lower() == path.suffix.lower():
            options = own.model_dump(include=set(HullOptions.model_fields), exclude_unset=True)
            return load_hull(path, **(options | overrides)), messages
        hull = load_boat(path, **overrides).hull
    # Its units are settled by its length. --units would not reach it.
    return hull, [message for message in messages if "--units" not in message]


def _width_m(hull: Hull) -> float:
    return float(np.ptp(hull.mesh.bounds[:, 1]))


def with_distances(
    result: Result, hull: Hull, survey: FairnessSurvey, other: Hull, align: bool
) -> Result:
    """The result with a map and a check of the distance from the `other` hull."""
    limit = survey.limits.against_mm
    new, old, fit = Skin.of(hull, survey.limits), Skin.of(other, survey.limits), {}
    if align:
        turn, shift = best_fit(new, old)
        middle, old = old.mesh.bounds.mean(axis=0), old.moved(turn, shift)
        fit = {
            "shift_mm": 1000 * float(np.linalg.norm(turn @ middle + shift - middle)),
            "turn_deg": np.degrees(scipy.spatial.transform.Rotation.from_matrix(turn).magnitude()),
        }
    else:
        assume(f"{other.name} has the same origin as this hull. Pass --align if it has not.")
    found = distances(new, old)
    outside, weights = 1000 * found.outside_m, found.weights + 1e-300
    known = np.nan_to_num(outside)
    figures = {
        "greatest_distance_mm": 1000 * abs(found.greatest_m),
        "mean_distance_mm": float(np.average(known, weights=weights)),
        "rms_distance_mm": float(np.sqrt(np.average(known**2, weights=weights))),
        "within_limit_pct": 100 * float(np.average(np.abs(known) <= limit, weights=weights)),
        "compared_pct": 100 * found.compared,
        **fit,
    }
    if figures["rms_distance_mm"] > _ELSEWHERE * limit:
        cure = "If its origin differs, pass --align."
        if align:
            cure = (
                "--align found no close fit. If it is the same boat, see with `garboard inspect` "
                "that it is read whole, upright and bow forward."
            )
        warn(f"{other.name} is far from this hull all over. {cure}")
    side = "outside" if found.greatest_m > 0 else "inside"
    worst = (
        f"{float(f'{1000 * abs(found.greatest_m):.3g}'):g} mm {side} {other.name} at most, "
        f"at x, y, z = {where(found.at_m.tolist())} m"
    )
    reach = max(float(np.abs(known).max()), limit / 10)
    title = f"Distance from {other.name}: red is outside it, blue is inside"
    pictures = Pictures(survey, found.mesh, side_y_m=float(found.at_m[1]))
    draw = partial(
        pictures.colour_map, values=outside, label="Distance (mm)", limits=(-reach, reach)
    )
    field = Field(
        "distance",
        title,
        found.mesh.vertices,
        found.mesh.triangles[np.isfinite(outside)[found.mesh.triangles].all(axis=1)],
        {"distance_mm": known},
        limits={"distance_mm": (-reach, reach)},
    )
    return replace(
        result,
        summary=f"{result.summary} It lies {worst}.",
        values={**result.values, **figures, "greatest_distance_at_m": place(found.at_m)},
        tables=[*result.tables, Table.from_values("against", f"Against {other.name}", figures)],
        figures=[*result.figures, Figure("distance", title, draw, pictures.size_in)],
        fields=[*result.fields, field],
        checks=[*result.checks, _check(found, limit, worst)],
    )


def _check(found: Distances, limit_mm: float, worst: str) -> Check:
    name, greatest = "Distance from the other hull", 1000 * abs(found.greatest_m)
    if greatest <= limit_mm and found.compared < _LEAST_COMPARED:
        reason = (
            f"Only {100 * found.compared:.0f} % could be compared, as one hull has an opening "
            f"where the other has skin. There, this one lies {worst}."
        )
        return Check.at_most(name, None, limit_mm, unit="mm", note=reason)
    advice = "See the map of distances. If the change is meant, raise fairness.against_mm."
    note = f"This hull lies {worst}."
    return Check.at_most(name, greatest, limit_mm, unit="mm", note=note, advice=advice)
