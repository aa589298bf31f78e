"""The loop of `garboard watch`: wait for a save, bring the report up to date, and tell of it."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from garboard.boat.assessment import Assessment
from garboard.boat.boat import Boat, load_boat
from garboard.boat.principal import principal_particulars
from garboard.core import progress
from garboard.core.folders import is_writable, only_writer
from garboard.core.phrases import listed
from garboard.errors import GarboardError, MissingDataError, OutputError, collect_warnings
from garboard.geometry.child_process import keep_children, start_child
from garboard.output import console, scene, us_units
from garboard.output.report.folder import require_folder, write_assessment
from garboard.output.report.page import report_html
from garboard.watch.inputs import GLANCE_S, Inputs
from garboard.watch.live_page import STARTING, STATUS_FILE, Banner, LivePage, State
from garboard.watch.moves import moves, standing
from garboard.watch.reruns import Reruns, Superseded

_PAGE_EVERY_S = 3.0  # while slow studies run; each new page makes the browser load it again
_KEEP_CHILD_EVERY_S = 5.0
_LONGEST_HEADLINE = "scantlings"  # it takes more than all other quick verdicts, which go before it
_SAVED = Banner("stale", "A file has been saved. All of this is from before that.")


@dataclass(frozen=True)
class News:
    """One thing that the watch has to tell.

    Parameters
    ----------
    state
        The report's: "current", "stale" while it is worked on, or "out_of_date" after bad input.
    summary
        How things stand; empty if there are only `moved` lines or `warnings`.
    moved
        A line for each figure, defect and verdict that has changed.
    warnings
        Those that the last results did not have.
    ran, stale
        The studies that have been run since the last save, and those still to be, by name.
    """

    state: State
    summary: str = ""
    moved: Sequence[str] = ()
    warnings: Sequence[str] = ()
    ran: Sequence[str] = ()
    stale: Sequence[str] = ()


def _what_became_of(changed: Sequence[Path]) -> str:
    names: dict[str, list[str]] = {}
    for path in changed:
        is_there = os.path.exists(path)  # noqa: PTH110, as Path's raises in a locked folder
        names.setdefault("Saved" if is_there else "Gone", []).append(path.name)
    return " ".join(f"{word}: {listed(own)}." for word, own in names.items())


class Session:
    """Keeps the report in `folder` true to the boat at `source`.

    Parameters
    ----------
    source
        A boat file or a hull file.
    folder
        The report's.
    tell
        Is given each piece of `News`.
    open_boat
        Opens the source.
    """

    def __init__(
        self,
        source: Path,
        folder: Path,
        tell: Callable[[News], None],
        open_boat: Callable[[Path], Boat] = load_boat,
    ) -> None:
        require_folder(folder)
        if not is_writable(folder):
            raise OutputError(f"{folder}: it cannot be written. Choose another folder.")
        self._source, self._folder, self._tell, self._open_boat = source, folder, tell, open_boat
        self.inputs, self.page = Inputs(), LivePage(folder)
        self.inputs.digest(source)
        self.reruns = Reruns(self.inputs)
        self._ran: list[str] = []
        self._warned: set[str] = set()
        self._refusal = ""  # the last one told since a save
        self._needs_child = False
        self._is_saved = False  # since the update began

    def follow(self, stop: threading.Event) -> None:
        """Update the report after each save, until Ctrl-C or until `stop` is set."""
        with only_writer(self.page.path), self._marking_saves():
            while not stop.is_set():
                beside = self._names_beside_inputs()
                self.update()
                # For the next hull. The last came from the cache, or a save ended the child's job.
                if self._needs_child:
                    start_child()
                if saved := self._wait_for_save(stop, beside):
                    self.page.show(_SAVED)
                    self._refusal = ""
                self.inputs.wait_for_quiet()
                if saved:  # only now, as a save by renaming takes the file away for a moment
                    self._tell(News("stale", f"{time.strftime('%X')} {_what_became_of(saved)}"))

    def _wait_for_save(self, stop: threading.Event, beside: set[Path]) -> list[Path]:
        """The files that were saved; none if there is another reason to try again, or to stop.

        `beside` is what the inputs' folders held before the last update.
        """
        while not self.inputs.saved() and not stop.wait(GLANCE_S):
            # A file that was moved away and back again leaves only the page's mark.
            if self.page.banner.state == "stale":
                break
            # What was missing may be a file that only the hull names, as a glTF does.
            if self.page.banner.state == "out_of_date" and self._names_beside_inputs() - beside:
                break
        return self.inputs.saved()

    def _names_beside_inputs(self) -> set[Path]:
        names = set[Path]()
        for folder in {path.parent for path in self.inputs.paths}:
            with suppress(OSError):
                names |= {path for path in folder.iterdir() if path.name[0] != "."}
        return names - {self.page.path, self.page.path.with_name(STATUS_FILE)}

    @contextmanager
    def _marking_saves(self) -> Iterator[None]:
        """A thread marks the page at once, however long a study keeps the main one."""
        ended = threading.Event()

        def mark() -> None:
            kept_s = time.monotonic()
            while not ended.wait(2 * GLANCE_S):
                with self.page.lock:
                    self._is_saved |= bool(self.inputs.saved())
                    self.page.show(_SAVED if self._is_saved else self.page.banner)
                if time.monotonic() > kept_s + _KEEP_CHILD_EVERY_S:
                    kept_s = time.monotonic()
                    keep_children()

        (thread := threading.Thread(target=mark, daemon=True)).start()
        try:
            yield
        finally:
            ended.set()
            thread.join()
            banner, ending = self.page.banner, "The files are no longer watched."
            if banner.state == "stale" or self.inputs.saved():
                words = "The watch was stopped before the last save had been worked through."
                self.page.show(Banner("out_of_date", words), self.page.last_good)
            else:
                self.page.show(replace(banner, words=f"{banner.words} {ending}"))

    def update(self) -> None:
        """Bring the report up to date, unless a file is bad or is saved meanwhile."""
        with self.page.lock:
            self.page.show(STARTING if self.page.banner == STARTING else _SAVED)
            self.inputs.look()
            self._ran, self._is_saved = [], False
        with suppress(Superseded), progress.listen(self._drop_if_saved):
            try:
                with collect_warnings() as warnings:
                    self.reruns.begin(self._open_boat(self._source))
                    self._run_studies()
                    self._finish(warnings)
            except GarboardError as error:
                self._refuse(str(error))
            except BrokenPipeError:  # no one is reading the news
                raise
            except Exception as error:  # the next save may well not meet it
                self._refuse(
                    f"Garboard stopped on a fault of its own ({type(error).__name__}: {error}). "
                    "Run `garboard report` for the details."
                )

    def _drop_if_saved(self, *step: object) -> None:
        """Each report of progress is a chance to drop work that a save has made useless."""
        if self._is_saved:
            raise Superseded

    def _run_studies(self) -> None:
        reruns, stale = self.reruns, self.reruns.stale
        quick = [name for name in stale if reruns.is_quick(name)]
        verdicts = [name for name in quick if not reruns.has_no_verdict(name)]
        first = [name for name in verdicts if name != _LONGEST_HEADLINE]
        for names in (first, [name for name in verdicts if name not in first]):
            has_results = [self._run(name) for name in names]
            if any(has_results):
                self._tell_standing()
        for name in quick[len(verdicts) :]:
            self._run(name)
        shown_s, is_shown = self._show_so_far(), True
        for name in stale[len(quick) :]:
            if not is_shown and time.monotonic() + reruns.seconds(name) > shown_s + _PAGE_EVERY_S:
                shown_s, is_shown = self._show_so_far(), True
            is_shown &= not self._run(name)
        if not is_shown:
            self._show_so_far()

    def _run(self, name: str) -> bool:
        """Run a study and tell what moved. True if the page would now differ."""
        old = self.reruns.result(name)
        self.reruns.run(name)
        new = self.reruns.result(name)
        self._ran += [name] * bool(new)
        warnings = self._unheard(us_units.for_display(new).warnings if new else ())
        if (moved := moves(name, old, new)) or warnings:
            self._tell(News("stale", "", moved, warnings, list(self._ran), self._stale_results()))
        return bool(old or new)

    def _unheard(self, warnings: Sequence[str]) -> list[str]:
        new = [message for message in warnings if message not in self._warned]
        self._warned.update(new)
        return new

    def _stale_results(self) -> list[str]:
        return [name for name in self.reruns.stale if self.reruns.result(name)]

    def _titles(self, names: Sequence[str]) -> str:
        return "; ".join(map(self.reruns.title, names))

    def _tell_standing(self) -> None:
        reruns, stale = self.reruns, self.reruns.stale
        results = {n: r for n in reruns.studies if n not in stale and (r := reruns.result(n))}
        tally = console.tally(check for each in results.values() for check in each.checks)
        words = f"{standing(results)}\nSo far: {tally}".lstrip()
        if waiting := self._stale_results():
            words += f" Stale: {self._titles(waiting)}."
        self._tell(News("stale", words, ran=list(self._ran), stale=waiting))

    def _html(self, assessment: Assessment) -> str:
        boat = self.reruns.boat
        hull = scene.hull_field(boat.hull) if boat.has_hull else None
        self._needs_child = bool(hull and boat.hull.brep)
        particulars = principal_particulars(boat)
        embedded = self.reruns.embedded()
        return report_html(assessment, hull, boat.spec.description, particulars, embedded)

    def _show(self, banner: Banner, report: str | None = None) -> None:
        with self.page.lock:
            self.reruns.require_unsaved()
            self.page.show(banner, report)

    def _show_so_far(self) -> float:
        """Show the results that there are, and give the time."""
        stale, undrawn = self._stale_results(), self.reruns.undrawn
        if stale:
            words = f"Still to be run again: {self._titles(stale)}. The other figures are current."
        elif self.reruns.stale:
            words = "More studies are being run. The figures that are here are current."
        else:
            words = "The pictures are being drawn. Every figure and verdict is current."
        # Until the last study has been tried, it is not known that none has its data.
        with suppress(MissingDataError):
            if stale or undrawn:
                report = self._html(self.reruns.assessment())
                self._show(Banner("stale", words, stale, undrawn, is_whole_page=False), report)
        return time.monotonic()

    def _finish(self, own_warnings: list[str]) -> None:
        reruns = self.reruns
        while waiting := reruns.stale or reruns.undrawn:
            (self._run if reruns.stale else reruns.draw)(waiting[0])
        assessment = reruns.assessment()
        report = self._html(assessment)
        self.inputs.forget(set(self.inputs.paths) - reruns.files)
        words = f"As the files were at {time.strftime('%X on %d %B %Y')}."
        writing = "Every figure is current. The files beside this page are being written."
        self._show(Banner("stale", writing, is_whole_page=False), report)
        self.page.last_good = report
        try:
            write_assessment(reruns.boat, assessment, self._folder, self.page.text)
        except OutputError as error:  # as when Excel has one of the tables open
            own_warnings.append(f"{error} Then save again.")
            words += f" But the files beside this page are out of date. {error}"
        finally:
            self.page.write(again=True)
        self._show(Banner("current", words))
        of_studies = us_units.assessment_for_display(assessment).warnings
        warnings = self._unheard([*of_studies, *own_warnings])
        self._warned = set(of_studies)
        ran = f"Studies run: {len(self._ran)} of {len(assessment.results)}."
        summary = f"Current: {console.tally(check for _, check in assessment.checks)} {ran}"
        self._tell(News("current", summary, warnings=warnings, ran=list(self._ran)))

    def _refuse(self, message: str) -> None:
        """Keep the last good report, unless the fault came of a save that was under way."""
        self._show(Banner("out_of_date", message), self.page.last_good)
        summary = f"{message}\nThe report is marked as out of date until this is put right."
        if message != self._refusal:
            self._refusal = message
            self._tell(News("out_of_date", summary))
