"""What a whole-boat method gives, and how its verdicts are earned."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from garboard.core.checks import WORST_FIRST, Check
from garboard.core.results import Table
from garboard.errors import warn

PART_6 = "ISO 12215-6:2008"
ESTIMATE = "engineering estimate"
AGREEMENT = 0.95  # a typed figure within 5 % of the measured one is no cause for a warning


@dataclass
class Findings:
    """Checks, the tables of their working, figures for the JSON, and notes on what is left out."""

    checks: list[Check] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def earned(check: Check, missing: Sequence[str] = (), caveat: str = "") -> Check:
    """The check, with no verdict that its inputs cannot bear.

    It cannot fail on the worst plausible values of the `missing` keys, nor pass under a `caveat`.
    """
    if check.status == "pass":
        return replace(check, advice="").with_pass_withheld(caveat)
    if check.status == "fail" and missing:
        reason = f"It does not pass on the worst plausible data. Give {', '.join(missing)}."
        return replace(check, status="not_assessed", note=f"{check.note} {reason}".strip())
    return check


def greater_of(key: str, typed: float | None, measured: float, source: str) -> float:
    """What is typed under `key` or what `source` gives, whichever makes the greater load."""
    if typed and typed < AGREEMENT * measured:
        warn(
            f"{key} is {typed:g}, but {source} gives {measured:.4g}, which is used. "
            "Correct one of them."
        )
    return max(typed or 0, measured)


def worst_of(checks: Sequence[Check]) -> Check:
    """Of like checks, the one that comes off worst."""

    def severity(check: Check) -> tuple[int, float]:
        share = (check.margin or 0) / (check.required or 1)
        return WORST_FIRST.index(check.status), share

    return min(checks, key=severity)
