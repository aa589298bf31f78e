"""Named errors, warnings and assumptions. Each message gives the place, the cause and the cure."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class GarboardError(Exception):
    """Something that the user can put right. The command line exits with status 2."""


class InputError(GarboardError, ValueError):
    """A value, option or file that cannot be used."""


class BoatFileError(InputError):
    """A boat file that cannot be read, or that contradicts itself."""


class UnknownKeyError(BoatFileError):
    """A key that no table has."""


class SheetError(InputError):
    """A CSV or xlsx sheet that cannot be read."""


class HullError(InputError):
    """A hull that cannot be read, closed or built."""


class KernelError(HullError):
    """OpenCascade hung, crashed or cannot be loaded."""


class LimitError(InputError):
    """An input beyond a stated limit of size."""


class MissingDataError(InputError):
    """A study was asked for without the data that it needs."""


class CannotFloatError(InputError):
    """A load heavier than the whole hull displaces."""


class ConvergenceError(GarboardError):
    """An iteration that did not settle. The message gives its last figures."""


class OutputError(GarboardError):
    """A file or picture that cannot be written."""


class WorkerError(GarboardError):
    """A sweep's workers or scheduler cannot be reached, or have failed."""


class GarboardWarning(UserWarning):
    """A result stands, but rests on a guess or lies outside a method's range."""


_collected: ContextVar[list[str] | None] = ContextVar("warnings", default=None)


def warn(message: str) -> None:
    """Attach a warning to the running study's result, or issue a Python warning outside one.

    Parameters
    ----------
    message
        What is uncertain about this boat, and what to do about it.
    """
    collected = _collected.get()
    if collected is None:
        warnings.warn(message, GarboardWarning, stacklevel=3)
    elif message not in collected:
        collected.append(message)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Gather each distinct `warn` message given inside the block."""
    collected: list[str] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)


_assumed: ContextVar[list[str] | None] = ContextVar("assumptions", default=None)


def assume(text: str) -> None:
    """List a default under the running study's `assumptions`. Outside a study it does nothing.

    Parameters
    ----------
    text
        What was taken in place of a missing input, and the key that would replace it.
    """
    assumed = _assumed.get()
    if assumed is not None and text not in assumed:
        assumed.append(text)


@contextmanager
def collect_assumptions() -> Iterator[list[str]]:
    """Gather each distinct `assume` text given inside the block."""
    assumed: list[str] = []
    token = _assumed.set(assumed)
    try:
        yield assumed
    finally:
        _assumed.reset(token)


def suggest(name: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the choices."""
    choices = {choice.lower(): choice for choice in known}
    nearest = difflib.get_close_matches(name.lower(), choices, n=1, cutoff=0.5)
    if nearest:
        return f'Did you mean "{choices[nearest[0]]}"?'
    if not choices:
        return "None is defined: add it first."
    return f"Use one of: {', '.join(list(choices.values())[:30])}."
