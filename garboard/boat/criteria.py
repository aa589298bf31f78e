"""Users' own stability criteria, and the entry points through which they are found."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from garboard.boat.boat import Boat
from garboard.boat.registry import load_entry
from garboard.boat.stability import every_condition
from garboard.core.checks import Check
from garboard.errors import GarboardError, InputError, suggest
from garboard.hydro.criteria.condition import Condition, Sides
from garboard.hydro.criteria.worksheet import severity

GROUP = "garboard.criteria"
_defined: dict[str, Criterion] = {}


@dataclass(frozen=True)
class Criterion:
    """A function from one condition to its checks. Call it with a boat to get them all."""

    function: Callable[[Condition], Check | Iterable[Check] | None]

    def __call__(self, boat: Boat) -> list[Check]:
        """Each check in each of the boat's conditions, towards the worse side."""
        return self.over(every_condition(boat))

    def over(self, conditions: Iterable[Sides]) -> list[Check]:
        """Each check in each of these conditions, towards the worse side."""
        found: list[Check] = []
        for sides in conditions:
            worst: dict[tuple[str, int], Check] = {}
            for side in sides:
                for index, check in enumerate(self.checks(side)):
                    named, key = (
                        replace(check, name=f"{check.name}, {side.title}"),
                        (check.name, index),
                    )
                    worst[key] = min(worst.get(key, named), named, key=severity)
            found += worst.values()
        return found

    def checks(self, side: Condition) -> list[Check]:
        """The checks of one condition, heeled to one side."""
        place = f'The criterion "{self.function.__name__}", in the condition "{side.name}"'
        try:
            result = self.function(side)
            checks = list(result) if isinstance(result, Iterable) else [result]
        except GarboardError:
            raise
        except Exception as error:  # the user's code may fail in any way
            raise InputError(
                f"{place}, stopped on {type(error).__name__}: {error}. Correct its code."
            ) from error
        if result is not None and not all(isinstance(check, Check) for check in checks):
            raise InputError(f"{place}, gave no Check. Return Check.at_least(...) or its like.")
        return [check for check in checks if check is not None]


def criterion(function: Callable[[Condition], Check | Iterable[Check] | None]) -> Criterion:
    """Make a criterion of `function(condition)`, which gives a check, several, or None.

    In this process, a boat file may then name it by the function's name.
    """
    _defined[function.__name__] = made = Criterion(function)
    return made


@cache
def _entries() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=GROUP)}


def criterion_names() -> list[str]:
    """The names of the criteria that are defined in this process, or installed."""
    return [*_defined, *_entries()]


def find_criterion(name: str) -> Criterion:
    """The criterion of this name, defined in this process or installed.

    A name is only ever looked up, never imported, so that a boat file runs no code.
    """
    if name in _defined:
        return _defined[name]
    if name not in _entries():
        known = criterion_names()
        cure = suggest(name, known) if known else "Install the package that brings it."
        raise InputError(f'There is no criterion "{name}" installed. {cure}')
    entry = _entries()[name]
    found = load_entry(entry, "criterion")
    if not isinstance(found, Criterion):
        raise InputError(f"{entry.value} is not a criterion. Decorate it with @garboard.criterion.")
    return found
