"""The files that are followed: what each held when a run began, and whether it still does.

They are asked for their size and times, and not waited for as events. There are only a few, and so
it makes no difference how a program saves one, whether its folder exists yet, or whether it is a
link or on a network drive.
"""

from __future__ import annotations

import hashlib
import stat
import sys
import threading
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from garboard.core.folders import cache_folder

GLANCE_S = 0.04  # between two looks at the files
_QUIET_S = 0.08  # a save is over when nothing has changed for this long
_RENAMING_S = 1.0  # how long a file may be missing or empty in the middle of a save
_CLOCK_TICK_S = 2.5  # FAT and some network drives give two saves within 2 s the same time
_CODE_ENDINGS = (".py", ".pyc", ".nbi", ".nbc")

Stamp = tuple[int, int, int, int]  # size, two times, and the number that a renaming changes
_hashing = threading.local()


def _stamp_of(path: Path) -> Stamp | None:
    """What a save changes, short of the content. None if there is no such file."""
    with suppress(OSError, ValueError):
        if stat.S_ISREG((found := path.stat()).st_mode):
            return found.st_size, found.st_mtime_ns, found.st_ctime_ns, found.st_ino
    return None


def is_beside(path: Path, inputs: Collection[Path]) -> bool:
    """Whether a file is in or below the folder of one of the `inputs`, and could be the user's.

    Code, caches and hidden files are not, though a home folder holds them.
    """
    if path.suffix in _CODE_ENDINGS:
        return False
    path = path.absolute()
    installed = (sys.prefix, sys.base_prefix, Path(__file__).parents[1], cache_folder().absolute())
    for folder in {each.absolute().parent for each in inputs}:
        if path.is_relative_to(folder):
            is_hidden = any(p[0] == "." and p != ".." for p in path.relative_to(folder).parts)
            below = (each for each in installed if not folder.is_relative_to(each))
            if not is_hidden and not any(map(path.is_relative_to, below)):
                return True
    return False


def is_hashing() -> bool:
    """Whether this thread has a file open only to hash it."""
    return getattr(_hashing, "now", False)


def _digest(path: Path) -> str:
    if _stamp_of(path) is None:
        return "missing"
    _hashing.now = True
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:  # on Windows, while the program that saves it still has it open
        return "locked"
    finally:
        _hashing.now = False


@dataclass
class _Seen:
    """It `is_sure` once the content has been seen again, a tick of the file's clock later."""

    stamp: Stamp | None
    digest: str
    at_s: float
    is_sure: bool = False

    @classmethod
    def now(cls, path: Path) -> _Seen:
        return cls(_stamp_of(path), _digest(path), time.monotonic())

    def holds(self, path: Path) -> bool:
        if _stamp_of(path) != self.stamp:
            return False
        if not self.is_sure and time.monotonic() > self.at_s + _CLOCK_TICK_S:
            if _digest(path) != self.digest:
                return False
            self.is_sure = self.digest != "locked"
        return True


class Inputs:
    """The followed files, as they were at the last `look`. `saved` may be asked from any thread."""

    def __init__(self) -> None:
        self._seen: dict[Path, _Seen] = {}
        self._looked_at_ns = time.time_ns()

    @property
    def paths(self) -> list[Path]:
        """The files that are followed."""
        return list(self._seen)

    def digest(self, path: Path) -> str:
        """The hash of a file's content, which is followed from now on. Ask before reading it."""
        if path not in self._seen:
            self._seen[path] = _Seen.now(path)
        return self._seen[path].digest

    def is_new(self, path: Path) -> bool:
        """Whether a file that is not followed has been written since the last `look`."""
        stamp = None if path in self._seen else _stamp_of(path)
        return stamp is not None and self._looked_at_ns < stamp[1] <= time.time_ns()

    def forget(self, paths: Collection[Path]) -> None:
        """Follow these files no longer."""
        for path in paths:
            self._seen.pop(path, None)

    def saved(self) -> list[Path]:
        """The files that have been saved, replaced or removed since the last `look`."""
        return [path for path, seen in self._seen.copy().items() if not seen.holds(path)]

    def look(self) -> None:
        """Take the files as they are now."""
        self._looked_at_ns = time.time_ns()
        self._seen = {
            path: seen if seen.is_sure and seen.holds(path) else _Seen.now(path)
            for path, seen in self._seen.items()
        }

    def wait_for_quiet(self) -> None:
        """Return when a save seems to be over.

        Editors, Excel and Rhino save in several steps, between which the file is missing or empty.
        """
        stamps, since_s = None, 0.0
        while True:
            if (now := {path: _stamp_of(path) for path in self._seen}) != stamps:
                stamps, since_s = now, time.monotonic()
            is_between_steps = any(
                stamp != self._seen[path].stamp and not (stamp and stamp[0])
                for path, stamp in now.items()
            )
            if time.monotonic() - since_s >= (_RENAMING_S if is_between_steps else _QUIET_S):
                return
            time.sleep(GLANCE_S)
