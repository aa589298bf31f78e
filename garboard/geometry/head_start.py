"""Load OpenCascade on a second core while the command itself is still starting.

That takes a second, and only a NURBS file that is not yet in the cache needs it. A wrong guess
here costs only time. This module imports nothing that is slow.
"""

import tomllib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from garboard.core.files import read_text
from garboard.core.lazy import LazyModule
from garboard.errors import GarboardError
from garboard.geometry import cache_keys
from garboard.geometry.read import formats

child_process = LazyModule("garboard.geometry.child_process")
_LARGEST_BOAT_FILE_BYTES = 200_000  # a larger one is not worth reading twice


def start_kernel_for(words: Sequence[str]) -> None:
    """Start the child process, if the first word names a new NURBS hull or a boat that has one."""
    with suppress(GarboardError, OSError, ValueError, LookupError, TypeError, RuntimeError):
        path = Path(words[0])
        if path.suffix.lower() == ".toml":
            tables = tomllib.loads(read_text(path, _LARGEST_BOAT_FILE_BYTES))
            path = path.parent / tables["hull"]["file"]
        is_nurbs = formats.kind_by_name(path) not in (None, *formats.MESHES) and path.is_file()
        if is_nurbs and not cache_keys.is_known(formats.identify(path)[1]):
            child_process.start_child()
