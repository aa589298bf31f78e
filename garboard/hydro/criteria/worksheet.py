"""One check in the making, with the inputs that it lacks and the unconfirmed values it uses."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from garboard.core.checks import Check
from garboard.hydro.criteria.condition import Condition, Sides
from garboard.hydro.criteria.curve import RightingCurve
from garboard.hydro.criteria.design import Design
from garboard.hydro.criteria.formulas.common import Category, Edition
from garboard.hydro.criteria.wanted import earned

_SEVERITY = {"fail": 0, "not_assessed": 1, "pass": 2}


class Diagram(NamedTuple):
    """What to plot for a check: a heeling moment on a curve, named areas, and named heels."""

    mass_kg: float
    curve: RightingCurve
    heeling_nm: float = 0.0
    cosine_power: float = 0.0
    areas_deg: Mapping[str, tuple[float, float]] = {}
    marks_deg: Mapping[str, float] = {}


class Finding(NamedTuple):
    """A check, the boat-file keys that it waits for, and the figures behind it."""

    check: Check
    missing: tuple[str, ...] = ()
    workings: Mapping[str, float] = {}
    diagram: Diagram | None = None


Test = Callable[[Design, Category], Iterable[Finding]]


class Worksheet:
    """One check in the making. No verdict leaves it if an input that it lacks could overturn it."""

    def __init__(
        self,
        design: Design,
        name: str,
        clause: str,
        condition: Condition | None = None,
        edition: Edition = 2015,
    ) -> None:
        self.name = f"{name}, {condition.title}" if condition else name
        self.clause, self.design = clause, design
        self.edition = f"ISO 12217-{design.part}:{edition}"
        self.workings: dict[str, float] = {}
        self.diagram: Diagram | None = None
        self._lacking: dict[str, list[str]] = {"pass": [], "fail": []}
        self._unconfirmed: dict[str, None] = {}
        if condition:
            self.withhold_pass(design.missing.deckhouse)

    def need(self, value: float | None, key: str) -> float:
        """The value, or NaN with `key` noted as missing."""
        if value is not None and not math.isnan(value):
            return value
        self.withhold_pass([key])
        self.withhold_fail([key])
        return math.nan

    def measured(self, condition: Condition, key: str) -> float:
        """A figure that a hull would give, and that must otherwise be typed with the curve."""
        return self.need(getattr(condition, key), f"stability.curves.{key}")

    def withhold_pass(self, keys: Iterable[str]) -> None:
        """Note missing inputs whose absence flatters the boat, so that only a failure stands."""
        self._lacking["pass"] += keys

    def withhold_fail(self, keys: Iterable[str]) -> None:
        """Note missing inputs for which the worst was assumed, so that only a pass stands."""
        self._lacking["fail"] += keys

    def reaches(self, condition: Condition, value: float) -> float:
        """A figure read from a curve, which is NaN if the curve ends too soon."""
        return self.need(value, longer_curve(condition))

    def unconfirmed(self, key: str) -> float:
        """One of the standard's unconfirmed values, which the check will then name."""
        self._unconfirmed[key] = None
        return self.need(self.design.unconfirmed[key], f"stability.overrides.{key}")

    def at_least(self, actual: float, required: float, unit: str = "", **more: str) -> Finding:
        """Finish with a figure that must reach a limit."""
        check = Check.at_least(self.name, actual, required, unit=unit, **self._about(more))
        return self._finish(check)

    def at_most(self, actual: float, required: float, unit: str = "", **more: str) -> Finding:
        """Finish with a figure that must stay within a limit."""
        check = Check.at_most(self.name, actual, required, unit=unit, **self._about(more))
        return self._finish(check)

    def holds(self, answer: bool, **more: str) -> Finding:
        """Finish with a yes or no."""
        return self._finish(Check.holds(self.name, answer, **self._about(more)))

    def answered(self, answers: Mapping[str, bool | None], **more: str) -> Finding:
        """Finish with a pass if the answer under every key is yes."""
        self.withhold_pass(key for key, answer in answers.items() if answer is None)
        if denied := [key for key, answer in answers.items() if answer is False]:
            more["note"] = f"Answered no: {', '.join(denied)}."
        return self.holds(not denied, **more)

    def declared(self, *keys: str, **more: str) -> Finding:
        """Finish with a pass if each of these keys of [stability.declared] is true."""
        declared = self.design.spec.declared
        answers = {f"stability.declared.{key}": getattr(declared, key) for key in keys}
        return self.answered(answers, **more)

    def not_assessed(self, reason: str, missing: Sequence[str] = ()) -> Finding:
        """Finish with no verdict, for this reason."""
        check = Check.not_assessed(self.name, reason, **self._about({}))
        check = check.amended(advice=earned(check, missing).advice)
        return Finding(check, tuple(missing), self.workings, self.diagram)

    def _about(self, more: Mapping[str, str]) -> dict[str, Any]:
        unconfirmed = self.design.unconfirmed.notes(*self._unconfirmed) if self._unconfirmed else ()
        return {"clause": self.clause, "edition": self.edition, "unconfirmed": unconfirmed, **more}

    def _finish(self, check: Check) -> Finding:
        passing, failing = self._lacking["pass"], self._lacking["fail"]
        missing = check.waits_for(passing, failing) if passing or failing else ()
        if missing:
            check = earned(check, passing, failing)
        elif check.status == "pass" and check.advice:
            check = check.amended(advice="")
        return Finding(check, missing, self.workings, self.diagram)


def longer_curve(condition: Condition) -> str:
    """The missing input, in words, where a GZ curve ends too soon."""
    return f'GZ of "{condition.name}" beyond {condition.curve.end_deg:g}°'


def severity(check: Check) -> tuple[int, float]:
    """A sort key that puts the worst check first."""
    return _SEVERITY[check.status], math.inf if check.margin is None else check.margin


def worst(findings: Iterable[Finding]) -> Finding:
    """The finding with the worst status, and then the least margin."""
    return min(findings, key=lambda finding: severity(finding.check))


def best(findings: Iterable[Finding]) -> Finding:
    """The first with the best status, where the standard allows any of several ways."""
    return max(findings, key=lambda finding: _SEVERITY[finding.check.status])


def on_worse_side(sides: Sides, test: Callable[[Condition], Finding]) -> list[Finding]:
    """One finding for each loading: that of the side which comes off worse."""
    names = dict.fromkeys(side.name for side in sides)
    return [worst(test(side) for side in sides if side.name == name) for name in names]
