"""The names under which prepared hulls are kept. This module imports nothing that is slow."""

import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from garboard.core.folders import cache_folder

ENDING = ".hull.npz"
_CODE = (
    "geometry/read/*.py geometry/repair/*.py geometry/build/**/*.py geometry/offsets/**/*.py "
    "geometry/parts/*.py geometry/girths/*.py geometry/envelope.py geometry/breadths.py "
    "geometry/splines.py geometry/mesh.py geometry/meshing.py geometry/spec.py "
    "geometry/cache.py geometry/kernel.py geometry/prepare.py geometry/sections.py "
    "geometry/slices.py geometry/stations.py geometry/arrays.py geometry/polygons.py "
    "geometry/model.py geometry/hull.py geometry/size_limits.py geometry/baseline.py "
    "geometry/trims.py core/files.py core/grids.py core/headings.py core/units.py core/phrases.py"
)


def key_of(options: bytes, *content: bytes) -> str:
    """A hash of a hull's content and this code, and then one of its options."""
    return f"{_content_key(*content)}-{hashlib.sha256(options).hexdigest()[:32]}"


def is_known(content: bytes) -> bool:
    """Whether a hull of this content is kept, with any options."""
    return any(cache_folder().glob(f"{_content_key(content)}-*{ENDING}"))


def _content_key(*content: bytes) -> str:
    digest = hashlib.sha256(_code_digest())
    for part in content:
        digest.update(hashlib.sha256(part).digest())
    return digest.hexdigest()[:32]


@cache
def _code_digest() -> bytes:
    """Of the code that prepares hulls. A library is known by the date of its installation."""
    root, digest = Path(__file__).parents[1], hashlib.sha256()
    for pattern in _CODE.split():
        for path in sorted(root.glob(pattern)):
            digest.update(path.read_bytes())
    for library in ("OCP", "manifold3d", "rhino3dm"):
        if (found := find_spec(library)) and found.origin:
            digest.update(str(Path(found.origin).stat().st_mtime_ns).encode())
    return digest.digest()
