"""Studies, and the entry points through which all of them, ours included, are found."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any, get_type_hints

from garboard.boat.boat import Boat
from garboard.core import progress
from garboard.core.results import Result
from garboard.errors import (
    InputError,
    MissingDataError,
    collect_assumptions,
    collect_warnings,
    suggest,
    warn,
)

GROUP = "garboard.studies"


@dataclass(frozen=True)
class Study:
    """A function from a boat to a result, as `study` makes it.

    Its keyword-only arguments are its command's options.
    """

    function: Callable[..., Result]
    title: str
    order: int
    lacks: Callable[[Boat], str | None]
    gate: bool = False
    wanted: Callable[[Boat], bool] | None = None
    required: Callable[[Boat], bool] | None = None

    @property
    def options(self) -> list[inspect.Parameter]:
        """The keyword-only arguments, with their types resolved."""
        return [
            parameter.replace(annotation=_resolve(parameter.annotation, self.function))
            for parameter in inspect.signature(self.function).parameters.values()
            if parameter.kind is parameter.KEYWORD_ONLY
        ]

    def __call__(self, boat: Boat, **options: Any) -> Result:
        # Options may stand in for missing data, so the study itself decides then.
        if not options and (reason := self.lacks(boat)):
            raise MissingDataError(f"{boat.source}: {reason}")
        progress.report(self.title)
        with collect_warnings() as warnings, collect_assumptions() as assumed:
            result = self.function(boat, **options)
        return replace(
            result,
            title=result.title or self.title,
            display_units=boat.spec.display_units,
            own_names=boat.own_names,
            warnings=tuple(dict.fromkeys([*boat.warnings, *warnings, *result.warnings])),
            assumptions=tuple(dict.fromkeys([*assumed, *result.assumptions])),
        )


def _resolve(annotation: Any, function: Callable[..., Any]) -> Any:
    """One annotation alone, as the boat's and the result's may be imported only for typing."""
    if annotation is inspect.Parameter.empty:
        return str
    holder = type("Holder", (), {"__annotations__": {"value": annotation}})
    return get_type_hints(holder, function.__globals__, include_extras=True)["value"]


def is_list(option: inspect.Parameter) -> bool:
    """Whether the option is typed as `a,b,c` or `start:stop:step`."""
    return option.annotation in (Sequence[float], Sequence[float] | None)


def study(
    title: str,
    *,
    order: int = 1000,
    lacks: Callable[[Boat], str | None] = lambda boat: None,
    gate: bool = False,
    wanted: Callable[[Boat], bool] | None = None,
    required: Callable[[Boat], bool] | None = None,
) -> Callable[[Callable[..., Result]], Study]:
    """A decorator that makes a study of `function(boat, *, options) -> Result`.

    Parameters
    ----------
    title
        Its heading.
    order
        Its place in the report.
    lacks
        Says what a boat is missing and how to add it, or gives None when the study can run with no
        options.
    gate
        Whether the study's own command exits with status 1 when a check fails.
    wanted
        For a study that joins `report` and `check` only on request: whether this boat asks for it.
    required
        Whether this boat's file asks for the study's verdict. If the study then lacks data, `check`
        and `report` give a check that is not assessed, where they would only list it as not run.
    """
    return lambda function: Study(function, title, order, lacks, gate, wanted, required)


def lacks_hull(boat: Boat) -> str | None:
    """For `study(lacks=...)`: what to add if the boat has no hull, or else None."""
    return None if boat.has_hull else 'there is no hull. Add [hull] file = "...".'


def lacks_load(boat: Boat) -> str | None:
    """For `study(lacks=...)`: what to add if the boat has no hull or no load, or else None."""
    if reason := lacks_hull(boat):
        return reason
    return None if boat.conditions else "there is no load. Add a [[conditions]] table."


@cache
def _entries() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group=GROUP)}


def study_names() -> Iterable[str]:
    """The names of the installed studies, none of which is loaded for this."""
    return _entries().keys()


def load_entry(entry: EntryPoint, what: str) -> object:
    """That which an entry point names. `what` it is, a study or a criterion, is for the message."""
    try:
        return entry.load()
    except Exception as error:  # an outside package may fail in any way
        raise InputError(
            f'The {what} "{entry.name}" cannot be loaded from {entry.value}: {error}. '
            "Reinstall or remove the package that brings it."
        ) from error


def find_study(name: str) -> Study:
    """The installed study of this name."""
    if name not in _entries():
        raise InputError(f'There is no study "{name}". {suggest(name, _entries())}')
    entry = _entries()[name]
    found = load_entry(entry, "study")
    if not isinstance(found, Study):
        raise InputError(f"{entry.value} is not a study. Decorate it with @garboard.study(title).")
    return found


def all_studies() -> dict[str, Study]:
    """Every installed study, in report order. One that cannot be loaded is a warning."""
    found = {}
    for name in study_names():
        try:
            found[name] = find_study(name)
        except InputError as error:
            warn(str(error))
    return dict(sorted(found.items(), key=lambda entry: (entry[1].order, entry[0])))


def run_study(name: str, boat: Boat, **options: Any) -> Result:
    """Run one study, as its command does.

    Parameters
    ----------
    name
        The study's command, such as "stability".
    boat
        The boat.
    options
        The command's options, such as `draft=0.6`.
    """
    return find_study(name)(boat, **options)
