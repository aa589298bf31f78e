"""Checks that are repeated over many cases, such as every damage in every condition."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from garboard.core.checks import Check
from garboard.core.results import Table
from garboard.hydro.criteria.worksheet import severity


def worst_of(cases: Mapping[str, Iterable[Check]]) -> list[Check]:
    """For each criterion, the case that comes off worst, with a count of those that fail."""
    by_name: dict[str, list[tuple[str, Check]]] = {}
    for case, checks in cases.items():
        for check in checks:
            by_name.setdefault(check.name, []).append((case, check))
    worst = []
    for found in by_name.values():
        case, check = min(found, key=lambda each: severity(each[1]))
        failing = sum(each.status == "fail" for _, each in found)
        count = f" It fails in {failing} of {len(found)} cases." if failing else ""
        worst.append(replace(check, note=f"{check.note} Worst: {case}.{count}".strip()))
    return worst


def every_check(cases: Mapping[str, Iterable[Check]]) -> Table:
    """A table of each criterion in each case."""
    keys = ("status", "actual", "required", "margin", "unit")
    rows = [
        {"case": case, "criterion": check.name, **{key: getattr(check, key) for key in keys}}
        for case, checks in cases.items()
        for check in checks
    ]

    def why_empty(key: str, row: int) -> str:
        if key == "unit":
            return "none"
        return "not known" if rows[row]["status"] == "not_assessed" else "yes or no"

    return Table.from_rows("criteria", "Every criterion in every case", rows).explained(why_empty)
