"""Numbers and checks as people read them, for the console and the report alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from garboard.core.checks import Check
from garboard.core.results import Table
from garboard.core.units import label

STATUS_WORDS = {"pass": "pass", "fail": "FAIL", "not_assessed": "not assessed"}
# For a column in this unit that reaches this size: no boat is built truer than a millimetre, nor
# is a large angle known to better than a tenth of a degree.
_ENOUGH_DECIMALS = {"(m)": (0.3, 3), "(°)": (10, 1)}


def _decimals(size: float) -> int:
    return 0 if size == 0 else min(7, max(0, 3 - math.floor(math.log10(size))))


def cell(value: Any, decimals: int | None = None) -> str:
    """A value to about four significant figures."""
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        if not math.isfinite(value):
            return "–" if math.isnan(value) else f"{value:g}".replace("inf", "∞")
        if abs(value) >= 1e9:
            return f"{value:.3e}"
        text = f"{value:.{_decimals(abs(value)) if decimals is None else decimals}f}"
        if decimals is None and "." in text:
            text = text.rstrip("0").rstrip(".")
        return text.lstrip("-") if float(text) == 0 else text
    if isinstance(value, list | tuple):
        return ", ".join(cell(item) for item in value)
    return str(value)


def _cells(key: str, values: Sequence[Any]) -> list[str]:
    """A column with its points in line, if its values are of one kind and of like size."""
    numbers = [abs(v) for v in values if isinstance(v, float) and math.isfinite(v)]
    largest = max(numbers, default=0.0)
    sizes = sorted(size for size in numbers if size > 1e-7 * max(largest, 1))
    if key == "value" or (sizes and largest > 300 * sizes[len(sizes) // 4]):
        return [cell(value) for value in values]
    whole = all(size == round(size) for size in sizes)
    decimals = 0 if whole else _decimals(max(largest, 1e-7))
    if sizes and not whole:  # small values keep two figures, but for a stray one next to zero
        decimals = max(decimals, min(decimals + 2, _decimals(sizes[len(sizes) // 8]) - 2))
    while decimals > 3 and all(round(size, decimals - 1) == size for size in sizes):
        decimals -= 1
    for unit, (least, most) in _ENOUGH_DECIMALS.items():
        if label(key).endswith(unit) and largest >= least:
            decimals = min(decimals, most)
    return [cell(value, decimals) for value in values]


@dataclass(frozen=True)
class Column:
    """A table's column as text. A `numeric` one is set flush right."""

    heading: str
    cells: list[str]
    numeric: bool

    @property
    def letters(self) -> int:
        """The width that it needs if its heading and any long text wrap."""
        return min(36, max(len(word) for word in [*self.heading.split(), *self.cells, " "]))


def blocks(table: Table, letters: int) -> list[list[Column]]:
    """The table's columns, split into blocks at most `letters` wide.

    Each repeats the first column.
    """
    columns = [
        Column(label(key), _cells(key, values), not any(isinstance(v, str) for v in values))
        for key, values in zip(table.columns, zip(*table.rows, strict=True), strict=False)
    ]
    dealt = [columns[:2]] if columns else []
    for column in columns[2:]:
        if sum(each.letters + 3 for each in [*dealt[-1], column]) > letters:
            dealt.append(columns[:1])
        dealt[-1].append(column)
    return dealt


def requirement(check: Check) -> tuple[str, str]:
    """The actual and the required value, with enough figures to tell them apart."""
    actual, required = cell(check.actual), cell(check.required)
    if actual == required and check.actual != check.required:
        actual, required = f"{check.actual:.7g}", f"{check.required:.7g}"
    unit = check.unit if check.unit in ("", "°") else f" {check.unit}"
    sign = {">=": "≥ ", "<=": "≤ ", "": ""}[check.sense]
    return (
        "" if check.actual is None else actual + unit,
        "" if check.required is None else sign + required + unit,
    )
