"""The `garboard` program: settings that suit a process of its own, then the command line."""

import atexit
import gc
import os
import sys
from contextlib import suppress


def run() -> int:
    """Run the command line, and give its exit status."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small
    # Imports make many objects and no garbage: looking through them takes a fifth of a short run.
    gc.set_threshold(200_000, 2, 5)
    ended: list[int] = []
    atexit.register(_leave, ended)  # first, so that it runs after every library's own
    from garboard.cli import main  # noqa: PLC0415 - after the settings above

    ended.append(main())
    return ended[0]


def _leave(ended: list[int]) -> None:
    """End the process at once. Freeing numba and scipy, object by object, takes a fifth of a short
    run.
    """
    if ended:
        with suppress(OSError, ValueError, AttributeError):  # Python's own exit reports these
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(ended[0])


if __name__ == "__main__":
    raise SystemExit(run())
