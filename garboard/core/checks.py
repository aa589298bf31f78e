"""A check: one requirement, the boat's figure, and the verdict."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self, get_args

from garboard.errors import InputError, suggest

Status = Literal["pass", "fail", "not_assessed"]
WORST_FIRST: tuple[Status, ...] = ("fail", "not_assessed", "pass")


@dataclass(frozen=True, kw_only=True)
class Check:
    """One requirement, the boat's figure and the verdict.

    Build one with `at_least`, `at_most`, `holds` or `not_assessed`.

    Parameters
    ----------
    name
        What is checked, as a reader would say it.
    status
        "pass", "fail" or "not_assessed".
    clause, edition
        Where the requirement comes from.
    required, actual, unit
        The limit and the boat's figure, where the requirement has figures.
    margin
        By how much it passes, in `unit`; negative on a failure.
    sense
        ">=" if `actual` must reach `required`, and "<=" if it must stay within it.
    note
        An explanation, or the reason why it is not assessed.
    advice
        What to change on a failure.
    unconfirmed
        The unconfirmed values that the verdict rests on.
    """

    name: str
    status: Status
    clause: str = ""
    edition: str = ""
    required: float | None = None
    actual: float | None = None
    margin: float | None = None
    sense: Literal[">=", "<=", ""] = ""
    unit: str = ""
    note: str = ""
    advice: str = ""
    unconfirmed: tuple[str, ...] = ()

    @classmethod
    def at_least(cls, name: str, actual: float | None, required: float | None, **more: Any) -> Self:
        """Passes when `actual >= required`. None or NaN on either side is not assessed.

        `more` sets other fields, such as `unit` and `advice`.
        """
        return cls._compare(name, actual, required, ">=", more)

    @classmethod
    def at_most(cls, name: str, actual: float | None, required: float | None, **more: Any) -> Self:
        """Passes when `actual <= required`. None or NaN on either side is not assessed.

        `more` sets other fields, such as `unit` and `advice`.
        """
        return cls._compare(name, actual, required, "<=", more)

    @classmethod
    def holds(cls, name: str, answer: bool | None, **more: Any) -> Self:
        """A yes-or-no requirement.

        An `answer` of None is not assessed; `more` sets other fields.
        """
        if answer is None:
            return cls.not_assessed(name, more.pop("note", "") or "No answer was given.", **more)
        return cls(name=name, status="pass" if answer else "fail", **more)

    @classmethod
    def not_assessed(cls, name: str, reason: str, **more: Any) -> Self:
        """A requirement that applies, but whose data or limit is missing, as `reason` says."""
        return cls(name=name, status="not_assessed", note=reason, **more)

    @classmethod
    def _compare(
        cls,
        name: str,
        actual: float | None,
        required: float | None,
        sense: Literal[">=", "<="],
        more: dict[str, Any],
    ) -> Self:
        actual, required = _known(actual), _known(required)
        more |= {"actual": actual, "required": required, "sense": sense}
        if actual is None or required is None:
            reason = "The limit is not known." if required is None else "The value is not known."
            return cls.not_assessed(name, more.pop("note", "") or reason, **more)
        margin = actual - required if sense == ">=" else required - actual
        return cls(name=name, status="pass" if margin >= 0 else "fail", margin=margin, **more)

    def waits_for(self, for_pass: Iterable[str], for_fail: Iterable[str]) -> tuple[str, ...]:
        """Those of the missing inputs that could overturn this verdict. See `withheld`."""
        status = self.status
        if self.margin is not None:  # it may be withheld already, for another input
            status = "pass" if self.margin >= 0 else "fail"
        keys = [
            *(for_pass if status != "fail" else ()),
            *(for_fail if status != "pass" else ()),
        ]
        return tuple(dict.fromkeys(keys))

    def withheld(
        self,
        for_pass: Iterable[str] = (),
        for_fail: Iterable[str] = (),
        lines: Mapping[str, str] | None = None,
    ) -> Self:
        """This check; or, if a missing input could overturn it, its figures with no verdict.

        Parameters
        ----------
        for_pass
            Missing inputs whose absence flatters the boat, so that only a failure stands.
        for_fail
            Missing inputs for which the worst was taken, so that only a pass stands.
        lines
            By input, the line to add to the boat file.
        """
        if not (missing := self.waits_for(for_pass, for_fail)):
            return self
        cures = [lines[key] for key in missing if key in lines] if lines else []
        note, advice = (
            f"Needs {', '.join(missing)}.",
            f"Add {'; and '.join(cures)}." if cures else "",
        )
        if self.status == "not_assessed" and self.note.startswith("Needs "):
            note = self.note if note in self.note else f"{self.note} {note}"
            advice = self.advice if advice in self.advice else f"{self.advice} {advice}".strip()
        return self.amended(status="not_assessed", note=note, advice=advice)

    def with_pass_withheld(self, reason: str) -> Self:
        """This check; but if it passes and there is a `reason` to doubt that, not assessed."""
        if not reason or self.status != "pass":
            return self
        return self.amended(status="not_assessed", note=f"{self.note} {reason}".strip())

    def amended(self, **changes: Any) -> Self:
        """As `dataclasses.replace`, which is several times slower: one verdict amends some 70."""
        amended = object.__new__(type(self))
        vars(amended).update(vars(self), **changes)
        return amended

    def as_dict(self) -> dict[str, Any]:
        """The check as a JSON object."""
        return dict(vars(self))


def _known(value: float | None) -> float | None:
    return None if value is None or math.isnan(value) else float(value)


def worst_status(statuses: Iterable[Status]) -> Status:
    """One failure fails all. With none at all, or one that is not assessed, there is no pass."""
    return min(statuses, key=WORST_FIRST.index, default="not_assessed")


def overall(checks: Iterable[Check]) -> Status:
    """The worst status of several checks."""
    return worst_status(check.status for check in checks)


def count_statuses(checks: Iterable[Check]) -> dict[Status, int]:
    """How many pass, fail and are not assessed."""
    found = [check.status for check in checks]
    return {status: found.count(status) for status in get_args(Status)}


class UnconfirmedValue(NamedTuple):
    """A rule's value that was recalled, and `what` it is, in words.

    One that a `source` has since supported can still be overridden, but no check flags it.
    """

    value: float
    what: str
    source: str = ""


class UnconfirmedValues:
    """A method's unconfirmed values, with the user's overrides from the table named `place`."""

    def __init__(
        self, defaults: Mapping[str, UnconfirmedValue], overrides: Mapping[str, float], place: str
    ) -> None:
        for key in overrides:
            if key not in defaults:
                raise InputError(f'[{place}]: unknown key "{key}". {suggest(key, defaults)}')
        self._defaults, self._overrides, self._place = defaults, overrides, place

    def __getitem__(self, key: str) -> float:
        return self._overrides.get(key, self._defaults[key].value)

    def notes(self, *keys: str) -> tuple[str, ...]:
        """For `Check.unconfirmed`: those of `keys` with no source that the user has not set."""
        return tuple(
            f"{self._defaults[key].what} = {self[key]:g} (set {self._place}.{key} to override)"
            for key in keys
            if key not in self._overrides and not self._defaults[key].source
        )
