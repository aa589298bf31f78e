"""The `garboard` program: settings that suit a process of its own, then the command line."""

import atexit
import ctypes
import errno
import gc
import json
import os
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from garboard.core.lazy import GC_THRESHOLDS
from garboard.geometry.head_start import start_kernel_for

_CLOSED_PIPE = 141  # as a shell reports it
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # from malloc.h
_LARGEST_KEPT_BYTES = 32 << 20


def run() -> int:
    """Run the command line, and give its exit status."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # it would search every package
    gc.set_threshold(*GC_THRESHOLDS)
    _keep_freed_memory()
    ended: list[int] = []
    atexit.register(_leave, ended)  # first, so that it runs after every library's own
    if start_kernel_for(sys.argv[1:]):
        import_module("rich.table")  # for the result, as this process must wait in any case
    from garboard.cli import main  # noqa: PLC0415 - after the settings above

    try:
        status = main()
        sys.stdout.flush()
    except Exception as error:
        status = _CLOSED_PIPE if _is_closed_pipe(error) else _report(error)
    ended.append(status)
    return status


def _keep_freed_memory() -> None:
    """glibc gives each freed array back to the system, which must then clear it for the next."""
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "mallopt"):
        libc.mallopt(_M_MMAP_THRESHOLD, _LARGEST_KEPT_BYTES)
        libc.mallopt(_M_TRIM_THRESHOLD, 2 * _LARGEST_KEPT_BYTES)


def _is_closed_pipe(error: Exception) -> bool:
    """Whether the reader has gone, as `head` does. If so, nothing more is written to it."""
    # Windows calls it an invalid argument.
    invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    if closed := isinstance(error, BrokenPipeError) or (invalid and sys.platform == "win32"):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return closed


def _report(error: Exception) -> int:
    """One message for a fault that no check of the input foresaw."""
    if os.environ.get("GARBOARD_DEBUG"):
        raise error
    where = traceback.extract_tb(error.__traceback__)[-1]
    message = (
        f"Garboard stopped on a fault of its own ({type(error).__name__}: {error}, at "
        f"{Path(where.filename).name}:{where.lineno}). Check the input for an extreme figure. "
        "To report it, run again with GARBOARD_DEBUG=1 set."
    )
    with suppress(OSError):
        print(message, file=sys.stderr)
        if "--json" in sys.argv:
            print(json.dumps({"error": message, "warnings": []}))
    return 2


def _leave(ended: list[int]) -> None:
    """End the process at once: to free numba and scipy first takes a fifth of a short run."""
    if ended:
        with suppress(OSError, ValueError, AttributeError):  # Python's own exit reports these
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(ended[0])


if __name__ == "__main__":
    raise SystemExit(run())
