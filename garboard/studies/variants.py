"""Named variants of one boat, side by side."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from garboard.boat import registry
from garboard.boat.assessment import Assessment, assess
from garboard.boat.boat import Boat
from garboard.boat.dotted_keys import REMOVED
from garboard.concept.spec import VariantSpec, dotted
from garboard.core import progress
from garboard.core.libraries import matplotlib
from garboard.core.results import Figure, Result, Table
from garboard.core.units import label
from garboard.errors import BoatFileError, GarboardError, warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LACKS = "there are none. Add [[variants]] tables."
_BASE = "as designed"
# Each column, and the study and key that fill it.
_COLUMNS = {
    "mass_kg": ("loading", "mass_kg"),
    "structure_mass_kg": ("scantlings", "structure_mass_kg"),
    "build_cost": ("economics", "build_cost"),
    "category": ("stability", "category"),
    "provisional_category": ("stability", "provisional_category"),
    "speed_kn": ("powering", "top_speed_kn"),
}
# A brief knows nothing of a hull or its loads, so its figures stand only where there is no hull.
_FROM_BRIEFS = {
    ("fastcraft", "displacement_kg"): "mass_kg",
    ("catamaran", "loaded_mass_kg"): "mass_kg",
    ("catamaran", "speed_with_jib_kn"): "sailing_speed_kn",
}
_NOTES = {
    "build_cost": "An estimated cost follows length and mass alone, whatever the material.",
    "provisional_category": "A provisional category is the best that no computed test fails.",
    "speed_kn": "Speed is the top speed under power.",
}
_COLOURS = {"no check fails": "#14578c", "less is checked": "#b8bec4", "a check fails": "#d9a29f"}
# These decide nothing, or take long; all other studies run for every variant.
_LEFT_OUT = {"variants", "inspect", "hydrostatics", "lines", "areas", "kn", "gz", "similar"}
_SLOW = {"fairness", "compartments", "sizing", "fem"}


@registry.study("Variants", order=540, lacks=lambda boat: None if boat.spec.variants else _LACKS)
def variants(boat: Boat, *, full: bool = False) -> Result:
    """Mass, cost, category, speed and failed checks of each named variant.

    Parameters
    ----------
    full
        Also run fairness, compartments, sizing and FEM on each.
    """
    skipped = _LEFT_OUT if full else _LEFT_OUT | _SLOW
    boats = {_BASE: boat} | {spec.name: varied(boat, spec) for spec in boat.spec.variants}
    rows, base = [], assess(boat, without=skipped)
    for name in progress.track(boats, "Variants"):
        try:
            found = base if name == _BASE else assess(boats[name], without=skipped)
        except GarboardError as error:
            warn(f'The variant "{name}" cannot be assessed: {error}')
            rows.append({"name": name, "error": str(error)})
        else:
            figures = _figures(found, boats[name].has_hull)
            rows.append({"name": name, **figures, **_checks(found, base)})
    keys = [
        key
        for key in (*_COLUMNS, "sailing_speed_kn")
        if any(row.get(key) is not None for row in rows)
        or (key == "category" and "stability" in base.results)
    ]
    counts = ("checks_failed", "checks_not_assessed")
    shown = [{key: row.get(key) for key in ("name", *keys, *counts)} for row in rows]
    faults = [
        {"variant": row["name"], "result": result, "checks": row[key]}
        for row in rows
        for key, result in (("failed", "fail"), ("unchecked", "not assessed"), ("error", "error"))
        if row.get(key)
    ]
    own_warnings = [
        {"variant": row["name"], "warning": message}
        for row in rows[1:]
        for message in row.get("warnings", ())
        if message not in rows[0].get("warnings", ())
    ]
    plotted = [key for key in keys if "category" not in key]
    size = (9, 1.4 + 0.35 * len(rows))
    figure = Figure("bars", "Variants", lambda canvas: _bars(canvas, rows, plotted), size)

    def why_empty(key: str, row: int) -> str:
        if rows[row].get("error"):
            return "not run"
        return "none earned" if "category" in key else "not found"

    return Result(
        summary=_summary(rows),
        values={"variants": rows},
        tables=[
            Table.from_rows("comparison", "Side by side", shown).explained(why_empty),
            *(
                [Table.from_rows("faults", "What fails, or is not checked", faults)]
                if faults
                else []
            ),
            *(
                [Table.from_rows("warnings", "Warnings that only a variant has", own_warnings)]
                if own_warnings
                else []
            ),
        ],
        figures=[figure] if plotted else [],
        notes=[
            "A variant's failures do not count against the boat as designed."
            + ("" if full else " Fairness, sizing and FEM are left out: pass --full for them."),
            *(note for key, note in _NOTES.items() if key in keys),
        ],
    )


def varied(boat: Boat, spec: VariantSpec) -> Boat:
    """The boat as this variant has it."""
    changes = dict.fromkeys(spec.remove, REMOVED) | dict(dotted(spec.set)) | {"variants": []}
    try:
        if spec.name == _BASE:
            raise BoatFileError("that is the name of the boat itself. Rename it.")
        return boat.changed(changes)
    except GarboardError as error:
        cause = str(error).removeprefix(f"{boat.source}: ")
        raise BoatFileError(f'{boat.source}: variants["{spec.name}"]: {cause}') from None


def _figures(found: Assessment, has_hull: bool) -> dict[str, Any]:
    def value(study: str, key: str) -> Any:
        return found[study].values.get(key) if study in found.results else None

    row = {column: value(*source) for column, source in _COLUMNS.items()}
    for source, column in () if has_hull else _FROM_BRIEFS.items():
        row[column] = row.get(column) or value(*source)
    return row


def _checks(found: Assessment, base: Assessment) -> dict[str, Any]:
    """`unchecked` keeps a variant from looking better only because less of it is assessed."""
    failed = [check.name for _, check in found.checks if check.status == "fail"]
    unknown, unknown_in_base = (
        [(study, check.name) for study, check in each.checks if check.status == "not_assessed"]
        for each in (found, base)
    )
    unchecked = [name for study, name in unknown if (study, name) not in unknown_in_base]
    unchecked += [
        result.title
        for study, result in base.results.items()
        if result.checks and study not in found.results
    ]
    return {
        "checks_failed": len(failed),
        "checks_not_assessed": len(unknown),
        "failed": "; ".join(failed),
        "unchecked": "; ".join(unchecked),
        "warnings": found.warnings,
    }


def _standing(row: Mapping[str, Any]) -> str:
    if row.get("failed"):
        return "a check fails"
    return "less is checked" if row.get("unchecked") or "error" in row else "no check fails"


def _summary(rows: list[dict[str, Any]]) -> str:
    groups = {s: [row["name"] for row in rows if _standing(row) == s] for s in _COLOURS}
    return " ".join(
        f"{s.capitalize()}: {', '.join(names)}." for s, names in groups.items() if names
    )


def _bars(canvas: Canvas, rows: list[dict[str, Any]], keys: list[str]) -> None:
    panes = canvas.subplots(1, len(keys), sharey=True, squeeze=False)[0]
    standings = [_standing(row) for row in rows]
    for axes, key in zip(panes, keys, strict=True):
        values = [row.get(key) for row in rows]
        bars = axes.barh(
            [row["name"] for row in rows],
            [value or 0 for value in values],
            color=[_COLOURS[standing] for standing in standings],
        )
        texts = ["unknown" if v is None else f"{v:,.{int(v < 100)}f}" for v in values]
        axes.bar_label(bars, texts, padding=2, size=8)
        axes.set(xlabel=label(key), xticks=[], xmargin=0.35)
        axes.grid(False)
    panes[0].invert_yaxis()
    shown = [
        matplotlib.patches.Patch(color=c, label=name)
        for name, c in _COLOURS.items()
        if name in standings
    ]
    canvas.legend(handles=shown, loc="outside lower center", ncols=3)
