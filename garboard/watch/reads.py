"""What a study reads: keys at the top of the boat file, files, and values that studies share.

A `TracedBoat` is a `Boat` that notes each of these as it is used, so no study has to declare its
inputs. Whatever cannot be told apart, such as `boat.data`, counts as the whole boat file.
"""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, Self, TypeVar

from garboard.boat.boat import Boat
from garboard.boat.boat_file import BoatFile
from garboard.watch.inputs import Inputs, is_beside, is_hashing

T = TypeVar("T")
_WHOLE_FILE, _TYPED_KEYS = "the whole file", "which keys are typed"
_IN_EVERY_RESULT = "the user's names and the file's warnings"
_KEY_OF_ATTRIBUTE = {
    **{key: key for key in BoatFile.model_fields},
    "__dict__": _WHOLE_FILE,  # pydantic dumps, compares and pickles a model through this
    "__pydantic_fields_set__": _TYPED_KEYS,
}
# These go from one save to the next while their reads hold. Another shared value may have been
# made from figures that its first user had read beforehand, and which are not among its own reads.
_CARRIED = ("hull", "compartments", "tanks")
_MOST_OBJECTS = 20_000  # a shared value of more is not searched, and is taken to hold the boat


@dataclass(eq=False)
class Reads:
    """What some work has read.

    Parameters
    ----------
    keys
        Keys at the top of the boat file.
    files
        Each file's path, with the hash that it had.
    named
        Those of the files that were asked for through `boat.path`, in order.
    unfinished
        The reads of each shared value that it used and that still holds the boat. Such a value may
        read more at any time, and keep what it finds for its next user.
    is_doubtful
        Whether it read something that cannot be followed.
    """

    keys: set[str] = field(default_factory=set)
    files: set[tuple[Path, str]] = field(default_factory=set)
    named: dict[Path, None] = field(default_factory=dict)
    unfinished: set[Reads] = field(default_factory=set)
    is_doubtful: bool = False

    def add(self, other: Reads) -> None:
        """Count the `other`'s reads among these."""
        self.keys |= other.keys
        self.files |= other.files
        self.named |= other.named
        self.unfinished |= other.unfinished
        self.is_doubtful |= other.is_doubtful

    def hold(self, then: TracedBoat, now: TracedBoat) -> bool:
        """Whether all that was read of the boat `then` is the same `now`."""
        return (
            not self.is_doubtful
            and all(then.contents[k] == now.contents[k] for k in (*self.keys, _IN_EVERY_RESULT))
            and all(now.followed.digest(path) == digest for path, digest in self.files)
        )


# The work in hand, innermost last. It is not a ContextVar, which a study's own threads would miss.
_in_hand: list[tuple[Reads, TracedBoat]] = []


def _note_key(key: str) -> None:
    if _in_hand:
        _in_hand[-1][0].keys.add(key)


@contextmanager
def _apart(boat: TracedBoat) -> Iterator[Reads]:
    """The reads within the block, which the work around it does not get."""
    _in_hand.append((reads := Reads(), boat))
    try:
        yield reads
    finally:
        _in_hand.pop()


@contextmanager
def recording(boat: TracedBoat) -> Iterator[Reads]:
    """All that the block reads of this `boat`."""
    _listen_for_opened_files()
    with _apart(boat) as reads:
        try:
            yield reads
        finally:
            # It cannot be told which reads an unfinished value made, so each is given them all.
            for shared in reads.unfinished.copy():
                reads.add(shared)
            for shared in reads.unfinished:
                shared.add(reads)


class _TracedFile(BoatFile):
    def __getattribute__(self, name: str) -> Any:
        if key := _KEY_OF_ATTRIBUTE.get(name):
            _note_key(key)
        return object.__getattribute__(self, name)

    def model_copy(self, **options: Any) -> Self:  # type: ignore[override]
        """The copy is traced too, so to make it is no read."""
        if not _in_hand:
            return super().model_copy(**options)
        with _apart(_in_hand[-1][1]):
            return super().model_copy(**options)


class TracedBoat(Boat):
    """A boat that notes what is read of it. Make one with `like`."""

    followed: Inputs
    written: set[Path]  # by the studies themselves, and so no inputs

    def __init__(self, *arguments: Any) -> None:
        """The arguments are those of `Boat`."""
        super().__init__(*arguments)
        object.__setattr__(self.spec, "__class__", _TracedFile)
        self._reads_of: dict[str, Reads] = {}

    @classmethod
    def like(cls, boat: Boat, followed: Inputs) -> TracedBoat:
        """The same as a `boat` that has just been opened. Its files join those `followed`."""
        traced = cls(boat.data, boat.source)
        traced.inputs, traced.warnings = list(boat.inputs), boat.warnings
        traced.followed, traced.written = followed, set()
        return traced

    @property
    def data(self) -> Mapping[str, Any]:
        """The tables as they are typed."""
        _note_key(_WHOLE_FILE)
        return self._data

    @data.setter
    def data(self, data: Mapping[str, Any]) -> None:
        self._data = data

    @property
    def own_names(self) -> list[str]:
        """As a `Boat`'s. Every result holds them, so they are always compared."""
        with _apart(self):
            return super().own_names

    @cached_property
    def contents(self) -> dict[str, str]:
        """By key, a text that differs whenever a study could find a difference.

        The typed form counts too, since a default that is typed is no longer an assumption.
        """
        with _apart(self):
            return {
                **{
                    key: repr((getattr(self.spec, key), self.data.get(about.alias or key)))
                    for key, about in BoatFile.model_fields.items()
                },
                _WHOLE_FILE: repr(self.data),
                _TYPED_KEYS: repr(sorted(self.spec.model_fields_set)),
                _IN_EVERY_RESULT: repr((self.own_names, self.warnings)),
            }

    def path(self, name: str) -> Path:
        """As a `Boat`'s. The file is followed from now on."""
        path = super().path(name)
        digest = self.followed.digest(path)
        if _in_hand:
            _in_hand[-1][0].add(Reads(files={(path, digest)}, named={path: None}))
        return path

    def once(self, key: str, find: Callable[[], T]) -> T:
        """As a `Boat`'s. What `find` read counts for every study that uses the value."""

        def traced() -> T:
            with _apart(self) as reads:
                self._reads_of[key] = reads
                value = find()
            if _holds_a_boat(value):
                reads.unfinished.add(reads)
            return value

        try:
            return super().once(key, traced)
        finally:  # an error follows from what was read, too
            if _in_hand and key in self._reads_of:
                _in_hand[-1][0].add(self._reads_of[key])

    def changed(self, changes: Mapping[str, Any]) -> Boat:
        """As a `Boat`'s. The copy is traced too."""
        boat = super().changed(changes)
        assert isinstance(boat, TracedBoat)
        boat.followed, boat.written = self.followed, self.written
        boat._reads_of = {key: self._reads_of[key] for key in boat._found}
        return boat

    def to_carry(self) -> Carried:
        """The shared values found so far that a later save may use again."""
        found = [key for key in _CARRIED if key in self._found]
        return Carried(self, {key: (self._found[key], self._reads_of[key]) for key in found})

    def take_over(self, carried: Carried) -> None:
        """Start with each `carried` value whose reads hold, and with its warnings."""
        for key, (found, reads) in carried.values.items():
            if not reads.unfinished and reads.hold(carried.boat, self):
                self._found[key], self._reads_of[key] = found, reads
                self.inputs += [path for path in reads.named if path not in self.inputs]


@dataclass(frozen=True)
class Carried:
    """Shared `values` of a `boat` by key, each with what it read."""

    boat: TracedBoat
    values: Mapping[str, tuple[Any, Reads]]


def _holds_a_boat(value: object) -> bool:
    """Whether a boat or its whole file can be reached from the value, as through a closure."""
    seen, waiting = set[int](), [value]
    while waiting:
        kind = type(each := waiting.pop())
        if issubclass(kind, Boat) or BoatFile in kind.__mro__ or len(seen) > _MOST_OBJECTS:
            return True
        if issubclass(kind, type | ModuleType) or (number := id(each)) in seen:
            continue
        seen.add(number)
        if isinstance(each, FunctionType):  # but not its module's globals
            waiting += [each.__closure__, each.__defaults__, each.__kwdefaults__, each.__dict__]
        else:
            waiting += filter(gc.is_tracked, gc.get_referents(each))
    return False


@cache
def _listen_for_opened_files() -> None:
    """For files that are opened without `boat.path`: a glTF's points, or an outside study's own."""

    def listen(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not is_hashing() and not isinstance(arguments[0], int):
            path, flags = Path(os.fsdecode(arguments[0])), arguments[2]
            for reads, boat in _in_hand[-1:]:
                _note_opened(reads, boat, path, bool(flags & (os.O_WRONLY | os.O_RDWR)))

    sys.addaudithook(listen)


def _note_opened(reads: Reads, boat: TracedBoat, path: Path, for_writing: bool) -> None:
    followed = boat.followed
    if path in boat.written or not is_beside(path, [boat.source, *boat.inputs]):
        return
    if for_writing:
        boat.written.add(path)
        followed.forget({path} - {boat.source, *boat.inputs})
    elif followed.is_new(path):
        reads.is_doubtful = True  # another program may be writing it for the study
    else:
        reads.files.add((path, followed.digest(path)))
