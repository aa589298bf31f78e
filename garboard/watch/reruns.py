"""Each study's result and pictures, kept from save to save until something that it read changes.

Once nothing is `stale`, the `assessment` is that of a fresh run.
"""

from __future__ import annotations

import tempfile
import time
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from garboard.boat import registry
from garboard.boat.assessment import Assessment, Attempt, assessment_of, attempt
from garboard.boat.boat import Boat
from garboard.core.checks import Check
from garboard.core.results import Document, Figure, Result, Table, json_ready
from garboard.errors import collect_warnings
from garboard.output import result_files, scene, us_units
from garboard.output.report.embedding import Downloads
from garboard.output.report.page import Embedded, embed
from garboard.watch.inputs import Inputs
from garboard.watch.moves import HEADLINE_STUDIES
from garboard.watch.reads import Carried, Reads, TracedBoat, recording

_QUICK_S = 0.3  # a study that took longer waits until the first verdicts are shown


class Superseded(BaseException):
    """A file was saved during the work. It is no `Exception`, so that no study catches it."""


@dataclass
class _Kept:
    """`embedded` is of an earlier result until this one `is_drawn`."""

    boat: TracedBoat
    attempt: Attempt
    warnings: list[str]
    reads: Reads
    named: list[Path]
    seconds: float
    embedded: Embedded
    is_drawn: bool = False


class Reruns:
    """The studies of one boat file, whose files are those `followed`. Call `begin` first."""

    boat: TracedBoat

    def __init__(self, followed: Inputs) -> None:
        self._followed = followed
        self._kept: dict[str, _Kept] = {}
        self._carried: Carried | None = None
        self._opened_inputs: list[Path] = []
        with collect_warnings() as self._warnings:
            self.studies = registry.all_studies()

    def begin(self, boat: Boat) -> None:
        """Go on with this `boat`, which has just been opened."""
        self.boat, self._opened_inputs = TracedBoat.like(boat, self._followed), list(boat.inputs)
        if self._carried:
            self.boat.take_over(self._carried)

    def title(self, name: str) -> str:
        """The heading of the study of this `name`."""
        return self.studies[name].title

    def result(self, name: str) -> Result | None:
        """The study's latest result, which may be stale."""
        return self._kept[name].attempt.result if name in self._kept else None

    @property
    def stale(self) -> list[str]:
        """The studies to run, in order: the headlines, the other quick ones, and then the slow.

        Among the quick and among the slow, those with verdicts come first.
        """

        def turn(name: str) -> tuple[float, ...]:
            if name in HEADLINE_STUDIES:
                return (0, HEADLINE_STUDIES.index(name))
            return (2 - self.is_quick(name), self.has_no_verdict(name), self.seconds(name))

        return sorted((name for name in self.studies if not self._is_current(name)), key=turn)

    def _is_current(self, name: str) -> bool:
        kept = self._kept.get(name)
        return kept is not None and (
            kept.boat is self.boat or kept.reads.hold(kept.boat, self.boat)
        )

    def seconds(self, name: str) -> float:
        """How long the study took last time. 0 if it has not been tried."""
        return self._kept[name].seconds if name in self._kept else 0.0

    def is_quick(self, name: str) -> bool:
        """Whether the study is run before the first verdicts are shown."""
        return name in HEADLINE_STUDIES or bool(
            self.result(name) and self.seconds(name) <= _QUICK_S
        )

    def has_no_verdict(self, name: str) -> bool:
        """Whether the study gave a result last time, but with no check and no headline."""
        result = self.result(name)
        return name not in HEADLINE_STUDIES and bool(result and not result.checks)

    @property
    def undrawn(self) -> list[str]:
        """The studies whose latest result has no pictures yet."""
        return [n for n in self.studies if self.result(n) and not self._kept[n].is_drawn]

    def run(self, name: str) -> None:
        """Run one study. Bad input raises a `GarboardError`."""
        started = time.perf_counter()
        with recording(self.boat) as reads, collect_warnings() as warnings:
            found = attempt(name, self.studies[name], self.boat)
        self.require_unsaved()
        seconds = time.perf_counter() - started
        reads.is_doubtful |= found.broken  # the cause may be outside the boat, as memory is
        earlier = self._kept[name].embedded if name in self._kept else Embedded([], {})
        self._kept[name] = _Kept(
            self.boat, found, warnings, reads, list(reads.named), seconds, earlier
        )
        self._carried = self.boat.to_carry()

    def draw(self, name: str) -> None:
        """Make one study's pictures and documents.

        They may read more of the boat than the study did. If the result is of an earlier save, that
        can make it stale.
        """
        kept = self._kept[name]
        result = kept.attempt.result
        assert result
        try:
            with recording(kept.boat) as reads:
                shown, boat = us_units.for_display(result), kept.boat
                needs_hull = boat.has_hull and any(field.pictures for field in result.fields)
                hull = scene.hull_field(boat.hull) if needs_hull else None
                figures = [replace(f, draw=partial(self._unless_saved, f)) for f in shown.figures]
                embedded = embed(name, replace(shown, figures=figures), hull)
                for table in result.tables:
                    _ask_why_empty(table)
                documents = [_written(document) for document in shown.documents]
            self.require_unsaved()
        finally:
            kept.reads.add(reads)
            # Its boat may now hold values from a file that was being saved.
            saved = self._followed.saved()
            kept.reads.is_doubtful |= any(path in saved for path, _ in reads.files)
        kept.attempt = replace(kept.attempt, result=replace(result, documents=documents))
        kept.embedded, kept.is_drawn = embedded, True

    def _unless_saved(self, figure: Figure, canvas: Any) -> None:
        self.require_unsaved()
        figure.draw(canvas)

    def require_unsaved(self) -> None:
        """Raise `Superseded` if a file has been saved since the boat was opened."""
        if self._followed.saved():
            raise Superseded

    def assessment(self) -> Assessment:
        """Every result. One that is stale says so, and none of its checks counts."""
        stale, attempts, warnings, named = self.stale, {}, list(self._warnings), []
        for name in self.studies:
            if name not in stale:
                attempts[name] = self._kept[name].attempt
                warnings += self._kept[name].warnings
                named += self._kept[name].named
            elif result := self.result(name):
                attempts[name] = Attempt(self.title(name), _marked_stale(result))
        self.boat.inputs[:] = dict.fromkeys([*self._opened_inputs, *named])
        return assessment_of(self.boat, attempts, list(dict.fromkeys(warnings)))

    def embedded(self) -> dict[str, Embedded]:
        """Each result's pictures and files. Until it is drawn, it has the last ones' pictures."""
        found = {}
        for name, kept in self._kept.items():
            if kept.is_drawn:
                found[name] = kept.embedded
            elif result := kept.attempt.result:
                stems = (result_files.file_stem(name, table.name) for table in result.tables)
                images = [
                    (replace(figure, title=f"Stale: {figure.title}"), image)
                    for figure, image in kept.embedded.images
                ]
                found[name] = Embedded(images, dict.fromkeys(stems, Downloads("", "")))
        return found

    @property
    def files(self) -> set[Path]:
        """The files that the kept results rest on."""
        read = (path for kept in self._kept.values() for path, _ in kept.reads.files)
        return {self.boat.source, *read}


def _ask_why_empty(table: Table) -> None:
    """The page will ask for these reasons, and a study may find them from the boat."""
    for key, column in table.columns.items() if callable(table.why_empty) else ():
        for row, cell in enumerate(json_ready(column)):
            if cell is None:
                table.reason(key, row)


def _written(document: Document) -> Document:
    """The same document, which is now only copied."""
    with tempfile.TemporaryDirectory(prefix=".garboard-") as folder:
        document.write(path := Path(folder, Path(document.file_name).name))
        return replace(document, write=partial(_copy, path.read_bytes()))


def _copy(content: bytes, path: Path) -> None:
    path.write_bytes(content)


def _marked_stale(result: Result) -> Result:
    title = f"{result.title} (stale)"
    waiting = Check.not_assessed(title, "Its inputs have changed, and it is being run again.")
    return replace(
        result,
        title=title,
        summary=f"Stale, from before the last save: {result.summary}",
        checks=[waiting] if result.checks else [],
        warnings=(),
        fields=[replace(field, title=f"Stale: {field.title}") for field in result.fields],
    )
