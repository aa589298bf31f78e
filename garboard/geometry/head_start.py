"""Load OpenCascade on a second core while the command itself is still starting.

That takes a second, and is needed for a NURBS file that is not yet in the cache, or for a study of
its surfaces. A wrong guess here costs only time. This module imports nothing slow.
"""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from garboard.core.files import read_text
from garboard.core.lazy import LazyModule
from garboard.core.libraries import tomllib
from garboard.errors import GarboardError
from garboard.geometry import cache_keys
from garboard.geometry.read import formats

child_process = LazyModule("garboard.geometry.child_process")
_ON_THE_SURFACES = ("report", "fairness")  # these read the NURBS of a cached hull too
_FOR_A_REPORT = "garboard.geometry.fairness.faces", "garboard.geometry.compartments.exact"
_LARGEST_BOAT_FILE_BYTES = 200_000  # a larger one is not worth reading twice


def start_kernel_for(words: Sequence[str]) -> bool:
    """Start the child process if a command line, without the program's name, will need it.

    Says whether it did.
    """
    with suppress(GarboardError, OSError, ValueError, LookupError, TypeError, RuntimeError):
        if words[0] == "demo" or _needs_kernel(words[0], Path(words[1])):
            child_process.start_child(_FOR_A_REPORT if words[0] in ("report", "demo") else ())
            return True
    return False


def _needs_kernel(command: str, path: Path) -> bool:
    if path.suffix.lower() == ".toml":
        hull = tomllib.loads(read_text(path, _LARGEST_BOAT_FILE_BYTES))["hull"]
        if "form" in hull:
            return command in _ON_THE_SURFACES
        path = path.parent / hull["file"]
    if formats.kind_by_name(path) in (None, *formats.MESHES) or not path.is_file():
        return False
    return command in _ON_THE_SURFACES or not cache_keys.is_known(formats.identify(path)[1])
