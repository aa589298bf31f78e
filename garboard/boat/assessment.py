"""Every study that a boat has data for, and its stored form, results.json."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from garboard.boat import registry
from garboard.boat.boat import Boat
from garboard.core.checks import Check
from garboard.core.files import read_text
from garboard.core.results import Result
from garboard.core.second_core import SecondCore
from garboard.core.version import __version__
from garboard.errors import (
    ConvergenceError,
    GarboardError,
    InputError,
    MissingDataError,
    collect_warnings,
)

FORMAT = 1
_MAX_RESULTS_BYTES = 500_000_000
# The second opens the hull and cuts the panels, which both cores would otherwise do.
_SLOWEST, _BEFORE_THE_SLOWEST = "fem", "scantlings"


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """Results by study name.

    `not_run` gives the title of each study that lacks data, and what it lacks. `broken` names the
    studies that stopped on a fault of their own; each has a result that says so. `inputs` holds
    each input file's SHA-256.
    """

    name: str
    results: Mapping[str, Result]
    not_run: Mapping[str, str] = field(default_factory=dict)
    broken: Sequence[str] = ()
    inputs: Mapping[str, str] = field(default_factory=dict)
    version: str = __version__
    general_warnings: Sequence[str] = ()

    def __getitem__(self, study: str) -> Result:
        return self.results[study]

    @property
    def checks(self) -> list[tuple[str, Check]]:
        """Each check, after the name of its study."""
        return [(name, check) for name, result in self.results.items() for check in result.checks]

    @property
    def warnings(self) -> list[str]:
        """The warnings of the run and of every study, each once."""
        of_studies = (message for result in self.results.values() for message in result.warnings)
        return list(dict.fromkeys([*self.general_warnings, *of_studies]))

    @property
    def assumptions(self) -> list[str]:
        """The defaults that the studies rest on, each once."""
        texts = (text for result in self.results.values() for text in result.assumptions)
        return list(dict.fromkeys(texts))

    def as_dict(self) -> dict[str, Any]:
        """The content of results.json."""
        about = {
            "name": self.name,
            "version": self.version,
            "inputs": dict(self.inputs),
            "not_run": dict(self.not_run),
            "broken": list(self.broken),
            "warnings": list(self.general_warnings),
        }
        studies = {name: result.as_dict() for name, result in self.results.items()}
        return {"format": FORMAT, "about": about, **studies}

    def _repr_html_(self) -> str:
        notes = [f"{title} was not run: {reason}" for title, reason in self.not_run.items()]
        rest = Result(notes=notes, warnings=self.general_warnings)
        return "".join(result._repr_html_() for result in [*self.results.values(), rest])


def assess(boat: Boat, only: Collection[str] = (), without: Collection[str] = ()) -> Assessment:
    """Run every study that the boat has data for. Bad input raises a `GarboardError`.

    Parameters
    ----------
    boat
        The boat.
    only
        Run just the studies of these names. Missing data is then an error.
    without
        Leave out the studies of these names.
    """
    with collect_warnings() as warnings:
        studies = {name: registry.find_study(name) for name in only} or registry.all_studies()
        attempts = {
            name: attempt(name, study, boat, insist=bool(only))
            for name, study in studies.items()
            if name not in without
        }
    return assessment_of(boat, attempts, warnings)


def assess_on_two_cores(
    boat: Boat, jobs: SecondCore, then: Callable[[str, Result | None], None] = lambda *_: None
) -> Assessment:
    """As `assess`, with the finite elements on the second core while the other studies run.

    `then` is given each study's name and any result, as soon as it has run.
    """
    found: dict[str, Attempt] = {}

    def keep(name: str, made: Attempt) -> None:
        found[name] = made
        then(name, made.result)

    with collect_warnings() as warnings:
        studies, awaited = registry.all_studies(), None
        runs = {name: partial(attempt, name, study, boat) for name, study in studies.items()}
        if {_SLOWEST, _BEFORE_THE_SLOWEST} <= runs.keys():
            first = runs.pop(_BEFORE_THE_SLOWEST)()
            if first.result:
                awaited = jobs.start(runs.pop(_SLOWEST), studies[_SLOWEST].title)
            keep(_BEFORE_THE_SLOWEST, first)
        for name, run in runs.items():
            keep(name, run())
        if awaited:
            keep(_SLOWEST, awaited())
    return assessment_of(boat, {name: found[name] for name in studies}, warnings)


@dataclass(frozen=True)
class Attempt:
    """What came of one study, whose heading is `title`.

    It has no `result` if it is not wanted, or if it `lacks` data and the boat file does not ask
    for its verdict. It is `broken` if it stopped on a fault of its own.
    """

    title: str
    result: Result | None = None
    lacks: str | None = None
    broken: bool = False


def attempt(name: str, study: registry.Study, boat: Boat, insist: bool = False) -> Attempt:
    """Run a study if the boat has data for it. To `insist` makes missing data an error."""
    title = study.title
    if not insist and study.wanted and not study.wanted(boat):
        return Attempt(title)
    try:
        if insist or not (reason := study.lacks(boat)):
            return Attempt(title, study(boat))
        if study.required and study.required(boat):
            cause = f'The boat file asks for the study "{title}", but {reason}'
            return Attempt(title, _not_assessed(title, cause), reason)
        return Attempt(title, lacks=reason)
    except (MissingDataError, ConvergenceError) as error:
        if insist:
            raise
        return Attempt(title, _not_assessed(title, str(error)))
    except GarboardError:
        raise
    except Exception as error:  # one study's own fault must not cost the others
        cause = (
            f"The study stopped on a fault of its own ({type(error).__name__}: {error}). "
            f"Run `garboard {name}` for the details, and report it."
        )
        return Attempt(title, _not_assessed(title, cause), broken=True)


def assessment_of(
    boat: Boat, attempts: Mapping[str, Attempt], warnings: Sequence[str]
) -> Assessment:
    """The `attempts` by study name, gathered with the `warnings` that belong to no study."""
    if not any(each.result and not each.lacks for each in attempts.values()):
        raise MissingDataError(
            f"{boat.source}: no study has the data that it needs. Add a [hull] table, or start "
            "from an example with `garboard init`."
        )
    return Assessment(
        name=boat.name,
        results={name: each.result for name, each in attempts.items() if each.result},
        not_run={each.title: each.lacks for each in attempts.values() if each.lacks},
        broken=[name for name, each in attempts.items() if each.broken],
        inputs=_hashes(boat),
        general_warnings=warnings,
    )


def _not_assessed(title: str, reason: str) -> Result:
    checks = [Check.not_assessed(title, reason)]
    return Result(title=title, summary="Not assessed.", checks=checks, warnings=[reason])


def _hashes(boat: Boat) -> dict[str, str]:
    hashes = {}
    for path in filter(Path.is_file, boat.inputs):
        inside = path.is_relative_to(boat.source.parent)
        name = path.relative_to(boat.source.parent).as_posix() if inside else path.name
        with path.open("rb") as stream:
            hashes[name] = hashlib.file_digest(stream, "sha256").hexdigest()
    return hashes


def load_results(source: str | Path) -> Assessment:
    """Read the results.json at `source`. It holds all of each result but its pictures."""
    path = Path(source)
    text = read_text(path, _MAX_RESULTS_BYTES)
    try:
        data = json.loads(text)
        version = data.pop("format")
        if version > FORMAT:
            raise InputError(
                f"{path}: the results have format {version}, and this Garboard reads up to "
                f"format {FORMAT}. Upgrade Garboard."
            )
        about = data.pop("about")
        return Assessment(
            name=str(about["name"]),
            results={name: Result.from_dict(stored) for name, stored in data.items()},
            not_run=dict(about["not_run"]),
            broken=list(about["broken"]),
            inputs=dict(about["inputs"]),
            version=str(about["version"]),
            general_warnings=[str(message) for message in about["warnings"]],
        )
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise InputError(
            f"{path}: this is not a whole results.json ({type(error).__name__}: "
            f"{str(error)[:200]}). Run `garboard report` again."
        ) from None
