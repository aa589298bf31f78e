"""How the kernels are compiled by numba, and where it keeps them."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from garboard.core.folders import cache_folder, is_writable


def _load_numba() -> Any:
    """It would load yaml, which Dask brings, for a file of settings that is seldom there."""
    if "yaml" in sys.modules or Path(".numba_config.yaml").exists():
        return import_module("numba")
    sys.modules["yaml"] = None  # type: ignore[assignment]
    try:
        return import_module("numba")
    finally:
        del sys.modules["yaml"]


numba = _load_numba()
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
        kernel = numba.njit(cache=folder is not None, nogil=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = theirs
    _load_without_the_compiler(kernel)
    return kernel


def _load_without_the_compiler(kernel: Any) -> None:
    """Before numba loads kept code, it readies its whole compiler: a third of a short command.

    These kernels call nothing that it supplies. With a numba that is arranged otherwise, or code
    that does not load, they take the usual way.
    """
    kept: Any = getattr(kernel, "_cache", None)
    if hasattr(kept, "_load_overload"):
        usual = kept.load_overload

        def load(signature: Any, target: Any) -> Any:
            with suppress(Exception):
                return kept._load_overload(signature, target)
            return usual(signature, target)

        kept.load_overload = load
