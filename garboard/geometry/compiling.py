"""How the kernels are compiled by numba, and where it keeps them."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba

from garboard.core.folders import cache_folder, is_writable

# With no reference counts and no checks for division by zero, kernels compile and run far faster.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
inlined = numba.njit(no_cpython_wrapper=True, **_OPTIONS)


@cache
def _kept_in() -> str | None:
    """The folder for compiled code: "" for beside the source, and None if there is no place.

    numba's own search fails where nothing can be written, and on Windows it hangs.
    """
    if numba.config.CACHE_DIR and is_writable(Path(numba.config.CACHE_DIR)):
        return str(numba.config.CACHE_DIR)
    if is_writable(Path(__file__).with_name("__pycache__")):
        return ""
    own = cache_folder() / "compiled"
    return str(own) if is_writable(own) else None


def compiled(function: Callable[..., Any]) -> Any:
    """A decorator for a kernel that Python calls. It is kept for later runs, where it can be."""
    folder, theirs = _kept_in(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder or ""  # only for now: the user's own kernels keep their place
    try:
        return numba.njit(cache=folder is not None, nogil=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = theirs
