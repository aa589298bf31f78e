"""A child process for OpenCascade, so that its hangs and crashes become messages.

It is started by `subprocess`, which works on Windows, under a script with no main guard, and
inside a daemonic worker. It stays for a while, as loading OpenCascade takes seconds. It reports
in lines of JSON; a call and its value go through a file in a private folder.
"""

from __future__ import annotations

import atexit
import faulthandler
import gc
import json
import math
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from garboard.core import progress
from garboard.core.lazy import GC_THRESHOLDS
from garboard.errors import GarboardError, InputError, KernelError, collect_warnings, warn

T = TypeVar("T")
TIMEOUT_S = 120.0  # with no sign of progress
_IDLE_S = 30.0
_START_S = 300.0
_GLANCE_S = 0.2  # Ctrl-C is seen within this time
_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from garboard.geometry.child_process import serve; serve(sys.argv[2:])"
)


class _Child:
    def __init__(self, modules: Sequence[str] = ()) -> None:
        paths = [str(Path(entry).absolute()) for entry in sys.path if entry]
        self.process = subprocess.Popen(
            [
                sys.executable,
                "-P",
                "-c",
                _START,
                json.dumps([*paths, str(Path(__file__).parents[2])]),
                *modules,
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,  # a buffer's lock, held by the listening thread, would outlive a fork
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.parent, self.last_used, self.hung = os.getpid(), time.monotonic(), False
        self._answers: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()
        self._is_loaded = False

    @property
    def is_ready(self) -> bool:
        fresh = time.monotonic() - self.last_used < _IDLE_S
        return self.parent == os.getpid() and fresh and self.process.poll() is None

    def send(self, job: dict[str, Any]) -> None:
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.write(json.dumps(job).encode() + b"\n")
            self.process.stdin.flush()

    def last_answer(self, timeout_s: float) -> tuple[dict[str, Any], str]:
        """That to the job, which is empty if the child died, and the step that it had reached."""
        if not self._is_loaded:
            self._answer(_START_S)
            self._is_loaded = True
        step = "Starting"
        while "progress" in (answer := self._answer(timeout_s)):
            step = answer["progress"][0]
            progress.report(*answer["progress"])
        return answer, step

    def keep(self) -> None:
        """An empty line is no job, but the child's wait for one starts again."""
        assert self.process.stdin
        if self.is_ready:
            with suppress(OSError, ValueError):
                self.process.stdin.write(b"\n")
                self.last_used = time.monotonic()

    def _listen(self) -> None:
        """In a thread, since on Windows Ctrl-C does not interrupt the reading of a pipe."""
        assert self.process.stdout
        with suppress(OSError, ValueError), self.process.stdout as lines:
            for line in lines:
                with suppress(ValueError):  # start-up scripts may print too
                    if isinstance(answer := json.loads(line), dict):
                        self.last_used = time.monotonic()
                        self._answers.put(answer)
        self._answers.put({})

    def _answer(self, timeout_s: float) -> dict[str, Any]:
        deadline = time.monotonic() + timeout_s
        while (left_s := deadline - time.monotonic()) > 0:
            with suppress(queue.Empty):
                if not (answer := self._answers.get(timeout=min(left_s, _GLANCE_S))):
                    self._answers.put({})  # it has died, and stays so
                return answer
        self.hung = True
        self.process.kill()
        return {}

    def stop(self) -> None:
        if self.parent == os.getpid():
            self.process.kill()
            assert self.process.stdin
            with suppress(OSError):
                self.process.stdin.close()
            self.process.wait()


_idle: list[_Child] = []


@atexit.register
def stop_children() -> None:
    """End the child processes that are waiting for work."""
    while _idle:
        _idle.pop().stop()


def _take_child(modules: Sequence[str] = ()) -> _Child:
    with suppress(IndexError):
        while not (child := _idle.pop()).is_ready:
            child.stop()
        return child
    return _Child(modules)


def start_child(modules: Sequence[str] = ()) -> None:
    """Have a child ready, or loading OpenCascade on another core, for a call that will come.

    A new child then imports the `modules` of such calls.
    """
    _idle.append(_take_child(modules))


def keep_children() -> None:
    """Have the children that wait for work stay on. Call it every few seconds, from any thread."""
    for child in _idle.copy():
        child.keep()


def run_in_child(place: str, function: Callable[..., T], *arguments: Any) -> T:
    """`function(*arguments)` in a child process, with its progress, warnings and errors."""
    with started_in_child(place, function, *arguments) as outcome:
        return outcome()


@contextmanager
def started_in_child(
    place: str, function: Callable[..., T], *arguments: Any
) -> Iterator[Callable[[], T]]:
    """As `run_in_child`, while the block does other work. Call what it gives once, to wait."""
    timeout_s, is_done = _timeout(), False

    def outcome() -> T:
        nonlocal is_done
        answer, step = child.last_answer(timeout_s)
        if not (is_done := bool(answer)):
            raise KernelError(f"{place}: {_fault(child.hung, timeout_s, step)}")
        value, warnings = pickle.loads(call.read_bytes())
        for message in warnings:
            warn(message)
        if isinstance(value, Exception):
            raise value
        return value

    with tempfile.TemporaryDirectory(prefix="garboard-", ignore_cleanup_errors=True) as scratch:
        call = Path(scratch, "call")
        call.write_bytes(pickle.dumps((function, arguments)))
        child = _take_child()
        try:
            child.send({"call": str(call), "cwd": str(Path.cwd()), "timeout_s": timeout_s})
            yield outcome
        finally:
            if is_done:
                _idle.append(child)
            else:
                child.stop()


def _fault(hung: bool, timeout_s: float, step: str) -> str:
    fault, cure = "crashed", ""
    if hung:
        fault = f"made no progress for {timeout_s:g} s"
        cure = " To wait longer, set GARBOARD_TIMEOUT_S."
    return (
        f"OpenCascade {fault} while {step.lower()}. Export only the hull's surfaces, or export "
        f"them in another format, such as STEP or a fine STL.{cure}"
    )


def _timeout() -> float:
    text = os.environ.get("GARBOARD_TIMEOUT_S") or str(TIMEOUT_S)
    with suppress(ValueError):
        if math.isfinite(seconds := float(text)) and seconds > 0:
            return min(seconds, 86_400)
    raise InputError(f'GARBOARD_TIMEOUT_S: "{text}" is not a time. Give seconds, such as 300.')


def serve(modules: Sequence[str]) -> None:
    """The child's side."""
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # OpenCascade prints as it goes

    def answer(patience_s: float, **message: Any) -> None:
        _end_unless_heard(patience_s)
        print(json.dumps(message), file=answers, flush=True)

    def tell(patience_s: float, *step: Any) -> None:
        answer(patience_s, progress=step)

    missing = None
    gc.disable()  # the imports make very many objects, and no garbage
    try:
        if sys.platform != "win32":  # few of its functions are called, so bind each when it is
            sys.setdlopenflags(os.RTLD_LAZY)
        import OCP  # noqa: F401, PLC0415 - only the child loads it
    except ImportError as error:
        missing = KernelError(
            f"OpenCascade cannot be loaded ({error}). On Debian or Ubuntu, install libgl1; "
            "elsewhere, reinstall cadquery. A hull that is a mesh needs neither."
        )
    for name in modules:
        import_module(name)
    gc.freeze()
    gc.set_threshold(*GC_THRESHOLDS)
    gc.enable()
    answer(_IDLE_S, ready=True)
    for line in sys.stdin.buffer:
        if not line.strip():
            _end_unless_heard(_IDLE_S)
            continue
        job = json.loads(line)
        call, wait_s = Path(job["call"]), job["timeout_s"] + _IDLE_S
        _end_unless_heard(wait_s)
        os.chdir(job["cwd"])
        with collect_warnings() as warnings, progress.listen(partial(tell, wait_s)):
            value = missing or _outcome(call)
        call.write_bytes(pickle.dumps((value, warnings)))
        os.chdir(tempfile.gettempdir())  # Windows cannot delete a folder that a process is in
        answer(_IDLE_S, done=True)


def _end_unless_heard(patience_s: float) -> None:
    """This timer needs no interpreter, so it also ends a hung child whose parent has gone."""
    faulthandler.dump_traceback_later(2 * patience_s, exit=True)


def _outcome(call: Path) -> Any:
    try:
        function, arguments = pickle.loads(call.read_bytes())
        return function(*arguments)
    except GarboardError as error:
        return error
    except Exception:  # OpenCascade's own exceptions cannot be pickled
        return RuntimeError(traceback.format_exc())
