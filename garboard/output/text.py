"""Numbers and checks as people read them, for the console and the report alike."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from garboard.core.checks import Check
from garboard.core.results import Table
from garboard.core.units import label

STATUS_WORDS = {"pass": "pass", "fail": "FAIL", "not_assessed": "not assessed"}
NO_REASON = "–"  # in an empty cell that its study does not explain
# The end of a heading, a size that its column reaches, and the decimals that are then enough. No
# boat is built truer than a millimetre, nor is a large angle known to a tenth of a degree.
_ENOUGH_DECIMALS = (
    ("(m)", 0.1, 3), ("(ft)", 0.01, 3), ("(ft)", 3, 2), ("(°)", 0.1, 2), ("(°)", 10, 1),
    ("(kn)", 1, 2), ("tilisation", 0.01, 3), ("Camber (mm)", 0, 1),
)  # fmt: skip
# Keys keep their released spelling. These are the words that people read for them.
_REWORDED = {
    r"\b([Dd])raft\b": r"\1raught",
    r"\bfwd\b": "forward",
    r"^(Length|Beam) (hull|waterline)\b": r"\1 of \2",
    r"^Area to 27 ": "Area to 27° ",
}
_MOST_NAMING_COLUMNS = 3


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
        if abs(value) >= 1e7:
            return f"{value:.3e}"
        text = f"{value:.{_decimals(abs(value)) if decimals is None else decimals}f}"
        if decimals is None and "." in text:
            text = text.rstrip("0").rstrip(".")
        return text.lstrip("-") if float(text) == 0 else text
    if isinstance(value, list | tuple):
        return ", ".join(cell(item) for item in value)
    return str(value)


def _cells(heading: str, values: Sequence[Any]) -> list[str]:
    """A column with its points in line, if its values are of like size."""
    numbers = [abs(v) for v in values if isinstance(v, float) and math.isfinite(v)]
    largest = max(numbers, default=0.0)
    sizes = sorted(size for size in numbers if size > 1e-7 * max(largest, 1))
    if sizes and largest > 300 * sizes[len(sizes) // 4]:
        return [_by_itself(heading, value) for value in values]
    whole = all(size == round(size) for size in sizes)
    decimals = 0 if whole else _decimals(max(largest, 1e-7))
    if sizes and not whole:  # small values keep two figures, but for a stray one next to zero
        decimals = max(decimals, min(decimals + 2, _decimals(sizes[len(sizes) // 8]) - 2))
    while decimals > 3 and all(round(size, decimals - 1) == size for size in sizes):
        decimals -= 1
    return [cell(value, min([decimals, *_enough(heading, largest)])) for value in values]


def _enough(heading: str, size: float) -> list[int]:
    return [
        most for end, least, most in _ENOUGH_DECIMALS if heading.endswith(end) and size >= least
    ]


def _by_itself(heading: str, value: Any) -> str:
    """A cell whose neighbours are other quantities, or of other sizes."""
    if isinstance(value, float) and (enough := _enough(heading, abs(value))):
        value = round(value, min(enough))
    return cell(value)


def _reworded(words: str) -> str:
    for pattern, wording in _REWORDED.items():
        words = re.sub(pattern, wording, words)
    return words


@dataclass(frozen=True)
class Column:
    """A table's column as text. A `numeric` one is set flush right.

    `gaps` are the rows that have no value, and whose cells say why.
    """

    heading: str
    cells: list[str]
    numeric: bool
    gaps: frozenset[int] = frozenset()

    @property
    def letters(self) -> int:
        """The width that it needs if its heading and any long text wrap."""
        return min(36, max(len(word) for word in [*self.heading.split(), *self.cells, " "]))


def _column(table: Table, key: str, values: Sequence[Any]) -> Column:
    # A symbol such as k2 or δf keeps its case, as in the formulas.
    heading = key if re.fullmatch(r"k\d[bl]?|[^\W_]?[δσ][^\W_]?", key) else _reworded(label(key))
    if key == "quantity":
        cells = [_reworded(cell(value)) for value in values]
    elif "quantity" in table.columns or key == "value":
        names = table.columns.get("quantity", [""] * len(values))
        cells = [_by_itself(str(n), value) for n, value in zip(names, values, strict=True)]
    elif "unit" in table.columns:
        units = table.columns["unit"]
        cells = [_by_itself(f"({u})", value) for u, value in zip(units, values, strict=True)]
    else:  # offsets give their unit in the title
        cells = _cells(heading + " (m)" * (" in m," in table.title), values)
    if key.startswith(("status", "result")):
        cells = [STATUS_WORDS.get(each, each) for each in cells]
    gaps = {
        row: reason
        for row, value in enumerate(values)
        if value is None or value == ""
        if (reason := table.reason(key, row) or NO_REASON * (value is None))
    }
    return Column(
        heading,
        [gaps.get(row, each) for row, each in enumerate(cells)],
        not any(isinstance(value, str) for value in values),
        frozenset(gaps),
    )


def _naming(columns: list[Column]) -> list[Column]:
    """The first columns, as many as tell the rows apart: a damage and its condition, say."""
    for count in range(1, _MOST_NAMING_COLUMNS + 1):
        names = list(zip(*(column.cells for column in columns[:count]), strict=True))
        if len(set(names)) == len(names):
            return columns[:count]
    return columns[:1]


def blocks(table: Table, letters: int) -> list[list[Column]]:
    """The table's columns, split into blocks that are at most `letters` wide, and alike in width.

    Each repeats the columns that name the rows.
    """
    by_column = zip(table.columns, zip(*table.rows, strict=True), strict=False)
    if not (columns := [_column(table, key, values) for key, values in by_column]):
        return []
    naming = _naming(columns)

    def deal(room: int) -> list[list[Column]]:
        dealt = [columns[: len(naming) + 1]]
        for column in columns[len(naming) + 1 :]:
            if sum(each.letters + 3 for each in [*dealt[-1], column]) > room:
                dealt.append([*naming])
            dealt[-1].append(column)
        return dealt

    dealt = deal(letters)
    while len(dealt) > 1 and letters > 0 and len(evener := deal(letters)) == len(dealt):
        dealt, letters = evener, letters - 4
    return dealt


def requirement(check: Check) -> tuple[str, str]:
    """The actual and the required value, with enough figures to tell them apart."""
    actual, required = cell(check.actual), cell(check.required)
    if actual == required and check.actual != check.required:
        actual, required = f"{check.actual:.7g}", f"{check.required:.7g}"
    sign = {">=": "≥ ", "<=": "≤ ", "": ""}[check.sense]
    return (
        "" if check.actual is None else actual + _unit(check),
        "" if check.required is None else sign + required + _unit(check),
    )


def _unit(check: Check) -> str:
    return check.unit if check.unit in ("", "°") else f" {check.unit}"


class CheckFigures(NamedTuple):
    """A check's three figures as text; or else `why_none`, which is set across all three."""

    actual: str = ""
    required: str = ""
    margin: str = ""
    why_none: str = ""


def check_figures(check: Check) -> CheckFigures:
    """The actual and required values and the margin, with a reason in place of any it lacks."""
    actual, required = requirement(check)
    if not (actual or required):
        words = {"pass": "met", "fail": "not met"}.get(check.status)
        return CheckFigures(
            why_none=f"{words} (no figures apply)" if words else "no figures to judge"
        )
    margin = "not known"
    if check.margin is not None and math.isfinite(check.margin):
        # A difference has no more decimals than its terms, unless it would then read as zero.
        size = max(abs(check.actual or 0), abs(check.required or 0))
        rounded = round(check.margin, _decimals(size)) or float(f"{check.margin:.2g}")
        margin = cell(rounded) + _unit(check)
    elif check.margin is not None:
        margin = cell(check.margin)
    return CheckFigures(actual or "not known", required or "not known", margin)


def source(check: Check) -> str:
    """Where the requirement comes from, as in "ISO 12217-1:2015, § 6.2"."""
    clause = f"§ {check.clause}" if check.clause[:1].isdigit() else check.clause
    return ", ".join(filter(None, [check.edition, clause]))
