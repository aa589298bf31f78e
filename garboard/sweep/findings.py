"""What a finished sweep says: the best trade-offs, and the chance of earning a category."""

from __future__ import annotations

import math
import re
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from garboard.core.results import Figure
from garboard.core.units import label
from garboard.errors import suggest, warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

Rows = Iterable[Mapping[str, str]]
_CATEGORIES = "ABCD"
_LESS_IS_BETTER = r"cost|mass|resistance|power|fuel|payback|utilisation|stress|wetted|deflection"
_MORE_IS_BETTER = r"speed|range|stix|gz|gm|vanishing|npv|income|factor|margin|freeboard"


class Goal(NamedTuple):
    """A column, with +1 if more is better, -1 if less is, and 0 if that is not known."""

    column: str
    sense: int


def pareto(scores: np.ndarray) -> np.ndarray:
    """The rows of (n, 2) that no other row beats in both columns, more being better."""
    order = np.lexsort((-scores[:, 1], -scores[:, 0]))
    second = scores[order, 1]
    return order[second > np.r_[-np.inf, np.maximum.accumulate(second)[:-1]]]


def wilson_interval(hits: int, trials: int, z: float = 1.96) -> tuple[float, float]:
    """The 95 % interval of a proportion, which stays honest near 0 and 1."""
    centre = (hits + z * z / 2) / (trials + z * z)
    half = z * math.sqrt(hits * (trials - hits) / trials + z * z / 4) / (trials + z * z)
    return max(0.0, centre - half), min(1.0, centre + half)


def category_chances(rows: Rows, column: str) -> dict[str, dict[str, float]]:
    """For each category, the share that earns it or better. A failed variant earns none."""
    counts = Counter(row[column] for row in rows)
    chances, hits = {}, 0
    for category in _CATEGORIES:
        hits += counts[category]
        low, high = wilson_interval(hits, counts.total())
        chances[category] = {"chance": hits / counts.total(), "low": low, "high": high}
    return chances


def undecided(rows: Rows, column: str) -> int:
    """How many could earn a better category than they do, given the inputs that they lack."""
    provisional = f"{column.removesuffix('category')}provisional_category"
    return sum(row.get(provisional, "") not in ("", row[column]) for row in rows)


def is_unchecked(row: Mapping[str, str]) -> bool:
    """Whether a row has any check that is not assessed."""
    return _number(row.get("checks_not_assessed") or "0") > 0


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan


def choose_goals(rows: Rows, keys: Sequence[str], given: Sequence[Goal]) -> list[Goal]:
    """Those given, made up to two from the columns that vary: known senses first."""
    first = list(islice((row for row in rows if not row["error"]), 2000))
    columns = [column for column in first[0] if column != "variant"] if first else []
    for goal in given:
        if columns and goal.column not in columns:
            warn(f'The sweep has no column "{goal.column}". {suggest(goal.column, columns)}')
    varying = [
        Goal(column, _sense(column))
        for column in columns
        if len({value for row in first if math.isfinite(value := _number(row[column]))}) > 1
    ]
    found = [goal for goal in varying if goal.column not in keys]
    found = sorted(found, key=lambda goal: goal.sense == 0)
    opposed = [goal for goal in found[1:] if goal.sense * found[0].sense < 0]
    varied = [goal for goal in varying if goal.column in keys]
    goals: dict[str, Goal] = {}
    for goal in [*given, *found[:1], *opposed[:1], *varied, *found]:
        if goal.column in columns:
            goals.setdefault(goal.column, goal)
    return list(goals.values())[:2]


def _sense(column: str) -> int:
    name = column.rpartition(".")[2]
    return -1 if re.search(_LESS_IS_BETTER, name) else int(bool(re.search(_MORE_IS_BETTER, name)))


def trade_offs(rows: Rows, goals: Sequence[Goal]) -> tuple[list[int], Figure]:
    """The best variants among those with no failed check, and a plot of all."""
    up, across = [*goals, Goal("variant", 0), Goal("variant", 0)][:2]
    flat = array("d")
    for row in rows:
        failed = _number(row.get("checks_failed") or "0")
        flat.extend([int(row["variant"]), _number(row[across.column]), _number(row[up.column])])
        flat.append(failed)
    table = np.reshape(flat, (-1, 4))
    table = table[np.isfinite(table).all(axis=1)]
    sound, failing = table[table[:, 3] == 0], table[table[:, 3] > 0]
    best = sound[:0]
    if len(sound) and (up.sense or across.sense):
        best = sound[pareto(sound[:, 1:3] * (across.sense, up.sense))]

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        size = 22 if len(table) < 300 else 5
        for group, name, colour in (
            (failing, "a check fails", "#d9a29f"),
            (sound, "no check fails", "#7fa6c6"),
        ):
            if len(group):
                axes.scatter(group[:, 1], group[:, 2], s=size, color=colour, lw=0, label=name)
        if len(best):
            axes.plot(*best[:, 1:3].T, "o-", color="#d1642a", ms=4, label="best trade-offs")
            for number, x, y, _ in best[:: 1 + len(best) // 10]:
                axes.annotate(f"{number:.0f}", (x, y), (4, 4), textcoords="offset points", size=8)
        hint = {1: ": more is better", -1: ": less is better", 0: ""}
        axes.set_xlabel(label(across.column) + hint[across.sense])
        axes.set_ylabel(label(up.column) + hint[up.sense])
        if len(table):
            axes.legend()

    return best[:, 0].astype(int).tolist(), Figure("trade_offs", "Trade-offs", draw, (7, 4.5))
