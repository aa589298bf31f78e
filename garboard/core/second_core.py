"""Jobs that a copy of this process does on another core, while this one goes on with its own.

The copy is forked, so a job may be any function, and only its value must be picklable. That is safe
only on Linux: elsewhere, or with one core, every job is done here. So is any that fails in the
copy, so that it raises its error as usual. A job must therefore be safe to do twice.
"""

import gc
import io
import mmap
import os
import pickle
import signal
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, Self, TypeVar

from garboard.core import progress
from garboard.errors import collect_warnings, warn

T = TypeVar("T")
_MOST_SHARED = 100_000  # jobs; any more are done here
_PATIENCE_S = 60.0  # with no progress in the copy's last job, which is then done here
_GLANCE_S = 0.005


def _has_second_core() -> bool:
    return sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


class SecondCore:
    """Within a `with` block: `add` jobs, `share` them out now and then, and at last `finish`."""

    def __init__(self, libraries: Sequence[str] = ()) -> None:
        """The jobs use these slow `libraries`, which are loaded once here, and not by each copy."""
        self._libraries = libraries
        self._jobs: list[Callable[[], Any]] = []
        self._done: dict[int, tuple[Any, list[str]]] = {}
        self._is_taken = mmap.mmap(-1, _MOST_SHARED)  # a byte a job, which both processes see
        self._steps = mmap.mmap(-1, 1)  # it changes whenever the copy reports progress
        self._folder = tempfile.TemporaryDirectory(prefix="garboard-", ignore_cleanup_errors=True)
        self._copy = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end_copy(patience_s=0)
        self._is_taken.close()
        self._steps.close()
        self._folder.cleanup()

    def add(self, job: Callable[[], T]) -> Callable[[], T]:
        """Queue a job. After `finish`, what this gives will give its value and its warnings."""
        number = len(self._jobs)
        self._jobs.append(job)

        def outcome() -> T:
            value, messages = self._done[number]
            for message in messages:
                warn(message)
            return value

        return outcome

    def start(self, job: Callable[[], T], what: str) -> Callable[[], T]:
        """Set a long job going now. It needs none of the libraries.

        What this gives will give its value, and does other jobs while it waits for that.
        """
        number, outcome = len(self._jobs), self.add(job)
        if self._can_share():
            self._fork()

        def awaited() -> T:
            progress.report(what)
            self._load_libraries()
            while self._copy_is_running() and not self._path(number).exists():
                if not (waiting := self._waiting()):
                    self._end_copy(_PATIENCE_S)
                else:
                    self._take(waiting[-1])
            self._gather(number)
            return outcome()

        return awaited

    def share(self) -> None:
        """Start a copy on the jobs that are waiting, unless one is still at work."""
        if self._can_share():
            self._load_libraries()
            self._fork()

    def finish(self, what: str) -> None:
        """Do the jobs that are left, last first, and gather all. `what` is for the progress."""
        while waiting := self._waiting():
            progress.report(what, len(self._jobs) - len(waiting), len(self._jobs))
            self._take(waiting[-1])
        self._end_copy(_PATIENCE_S)
        for number in range(len(self._jobs)):
            self._gather(number)

    def _can_share(self) -> bool:
        return _has_second_core() and not self._copy_is_running() and bool(self._waiting())

    def _load_libraries(self) -> None:
        for name in self._libraries:
            import_module(name)

    def _fork(self) -> None:
        # Python warns of a fork beside threads. Ours hold no lock that the copy takes.
        with suppress(OSError), warnings.catch_warnings(action="ignore"):
            self._copy = os.fork()
            if not self._copy:
                self._work_as_copy()

    def _take(self, number: int) -> None:
        self._is_taken[number] = 1
        self.share()
        self._done[number] = self._do(number)

    def _gather(self, number: int) -> None:
        """Keep the copy's value of a job, or do it here if there is none."""
        if number not in self._done:
            self._is_taken[number], path = 1, self._path(number)
            self._done[number] = (
                pickle.loads(path.read_bytes()) if path.exists() else self._do(number)
            )

    def _path(self, number: int) -> Path:
        return Path(self._folder.name, str(number))

    def _waiting(self) -> list[int]:
        return [
            number for number, taken in enumerate(self._is_taken[: len(self._jobs)]) if not taken
        ]

    def _do(self, number: int) -> tuple[Any, list[str]]:
        with collect_warnings() as messages:
            return self._jobs[number](), messages

    def _work_as_copy(self) -> None:
        try:
            sys.stdout = sys.stderr = io.StringIO()
            gc.freeze()  # to look through the parent's objects would copy its memory
            with progress.listen(self._show_life):
                while waiting := self._waiting():
                    self._is_taken[number := waiting[0]] = 1
                    with suppress(Exception):
                        (scratch := Path(self._folder.name, "part")).write_bytes(
                            pickle.dumps(self._do(number))
                        )
                        scratch.replace(self._path(number))
        finally:
            os._exit(0)

    def _show_life(self, *_: object) -> None:
        self._steps[0] = (self._steps[0] + 1) % 256

    def _copy_is_running(self) -> bool:
        try:
            if self._copy and os.waitpid(self._copy, os.WNOHANG)[0]:
                self._copy = 0
        except ChildProcessError:  # the program that called us gathers its children itself
            self._copy = 0
        return bool(self._copy)

    def _end_copy(self, patience_s: float) -> None:
        steps, deadline = None, 0.0
        while self._copy_is_running():
            if steps != self._steps[0]:
                steps, deadline = self._steps[0], time.monotonic() + patience_s
            if time.monotonic() >= deadline:
                os.kill(self._copy, signal.SIGKILL)
            time.sleep(_GLANCE_S)
