"""Progress of long steps. Silent unless a front end listens."""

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
