"""Progress of long steps. Silent unless a front end listens."""

import signal
import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str, int, int], None]
_listener: ContextVar[Listener | None] = ContextVar("progress", default=None)


def report(what: str, done: int = 0, total: int = 0) -> None:
    """Say what runs now; a `total` of 0 means a step of unknown length."""
    if listener := _listener.get():
        listener(what, done, total)


def track(items: Collection[T], what: str) -> Iterator[T]:
    """Yield `items`, reporting each."""
    for done, item in enumerate(items):
        report(what, done, len(items))
        yield item
    report(what, len(items), len(items))


@contextmanager
def listen(listener: Listener) -> Iterator[None]:
    """Within the block, send each report to `listener(what, done, total)`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def also(action: Callable[[], None]) -> Iterator[None]:
    """Within the block, each report is a chance for `action` too."""
    listener = _listener.get()

    def both(what: str, done: int, total: int) -> None:
        action()
        if listener:
            listener(what, done, total)

    with listen(both):
        yield


@contextmanager
def heeding_ctrl_c() -> Iterator[None]:
    """Within the block, a Ctrl-C that was swallowed is raised again at the next report.

    trimesh swallows one while it loads, and Python does so while it forks.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    was_pressed = False

    def pressed(*_: object) -> None:
        nonlocal was_pressed
        was_pressed = True
        stop_if_pressed()

    def stop_if_pressed() -> None:
        if was_pressed:
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, pressed)
    try:
        with also(stop_if_pressed):
            yield
        stop_if_pressed()
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
