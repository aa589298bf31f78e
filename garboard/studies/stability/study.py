"""The ISO 12217 design category."""

from collections.abc import Collection
from dataclasses import replace

from garboard.boat.boat import Boat
from garboard.boat.criteria import find_criterion
from garboard.boat.registry import lacks_load, study
from garboard.boat.stability import iso_design, unconfirmed_loads
from garboard.core.checks import Check
from garboard.core.results import Result
from garboard.hydro.criteria.category import assess_category
from garboard.studies.stability import plots, tables, words


def _lacks(boat: Boat) -> str | None:
    if boat.spec.stability.curves or not (reason := lacks_load(boat)):
        return None
    return f"{reason} Or give GZ tables as [[stability.curves]]."


def _resting_on(check: Check, notes: Collection[str]) -> Check:
    return replace(check, unconfirmed=(*check.unconfirmed, *notes)) if notes else check


def _is_required(boat: Boat) -> bool:
    return bool(boat.spec.category or boat.spec.stability.criteria)


@study("Design category", order=240, lacks=_lacks, required=_is_required)
def stability(boat: Boat, *, criteria: list[str] | None = None) -> Result:
    """The ISO 12217 design category, and what stands between the boat and the next.

    Parameters
    ----------
    criteria
        Also check this installed criterion; repeatable.
    """
    names = dict.fromkeys([*boat.spec.stability.criteria, *(criteria or ())])
    extra = [find_criterion(name) for name in names]
    design, target = iso_design(boat), boat.spec.category
    verdict = assess_category(design)
    shown = verdict.shown(target)
    unconfirmed = unconfirmed_loads(boat)
    own = [
        _resting_on(
            check, [note for name, note in unconfirmed.items() if check.name.endswith(name)]
        )
        for check in (shown.checks if shown else [])
    ]
    if target:
        own.insert(
            0, _resting_on(words.overall_check(design, verdict, target), unconfirmed.values())
        )
    checks = [
        *own,
        *([verdict.out_of_scope.check] if verdict.out_of_scope else []),
        *(check for criterion in extra for check in criterion(boat)),
    ]
    return Result(
        summary=words.summary(design, verdict, target),
        values=tables.values(design, verdict, shown),
        tables=tables.Deferred(lambda: tables.tables(design, verdict, shown)),
        figures=plots.figures(design, verdict, shown),
        checks=checks,
        notes=words.notes(design),
    )
