"""Folders and locks that behave alike on Windows, where `tempfile` hangs in a folder that may not
be written and makes folders that only their owner can read.
"""

import errno
import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from garboard.core import progress
from garboard.core.libraries import platformdirs
from garboard.errors import OutputError

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_PATIENCE_S = 3600  # for a spreadsheet to let go of a file


def cache_folder() -> Path:
    """Where Garboard keeps what it can make again: GARBOARD_CACHE, or the user's cache folder."""
    if chosen := os.environ.get("GARBOARD_CACHE"):
        return Path(chosen)
    return platformdirs.user_cache_path("garboard", appauthor=False)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A new folder in `parent`, with the same rights, which is removed after the block."""
    folder = parent / f".garboard-{secrets.token_hex(4)}"
    folder.mkdir(parents=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def is_writable(folder: Path) -> bool:
    """Whether files can be made in a folder. It is made if it is not there."""
    with suppress(OSError), scratch_folder(folder):
        return True
    return False


@contextmanager
def only_writer(path: Path) -> Iterator[None]:
    """Refuse to go on while another run holds `path`. A run that dies lets go of it."""
    lock = path.with_name(f".{path.name}.lock")
    lock.parent.mkdir(parents=True, exist_ok=True)
    with lock.open("ab") as stream:
        if not _take(stream.fileno(), lock):
            raise OutputError(
                f"{path}: another run is writing this file. Wait for it to end, or choose another."
            )
        try:
            yield
        finally:
            if sys.platform == "win32":  # it cannot delete a file that is open
                stream.close()
            with suppress(OSError):
                lock.unlink()


def _take(descriptor: int, lock: Path) -> bool:
    try:
        if sys.platform == "win32":
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        # The last holder may have deleted the file between our opening it and locking it.
        return os.path.samestat(os.fstat(descriptor), lock.stat())
    except OSError as error:
        # Any other error is from a network drive that has no locks, and must not stop the work.
        return error.errno not in (errno.EACCES, errno.EAGAIN, errno.EDEADLK, errno.ENOENT)


def wait_until_closed(path: Path) -> None:
    """Wait while a program keeps others from writing a file, as Excel does on Windows."""
    deadline = time.monotonic() + _PATIENCE_S
    while os.access(path, os.W_OK) and time.monotonic() < deadline:
        try:
            path.open("ab").close()
            return
        except PermissionError:
            progress.report(f"Waiting for you to close {path.name}")
            time.sleep(0.5)
