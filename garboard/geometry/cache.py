"""Prepared hulls on disk, by content. Whatever goes wrong here, the hull is prepared again."""

import json
import os
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from garboard.core.files import atomic
from garboard.core.folders import cache_folder
from garboard.errors import OutputError
from garboard.geometry.cache_keys import ENDING
from garboard.geometry.hull import Hull, ImportRecord, Surface
from garboard.geometry.mesh import Mesh
from garboard.geometry.parts.model import Parts
from garboard.geometry.stations import Stations

MAX_CACHE_BYTES = 1_000_000_000


def fetch(key: str) -> Hull | None:
    """The hull that was stored under this key; None if it is absent or damaged."""
    try:
        path = cache_folder() / (key + ENDING)
        hull = _read(path, key)
    except Exception:  # damage shows as almost any error of zipfile, numpy or json
        return None
    with suppress(OSError):
        os.utime(path)
    return hull


def store(key: str, hull: Hull) -> None:
    """Keep a hull under this key, if the disk allows."""
    with suppress(OSError, OutputError, RuntimeError):
        with atomic(cache_folder() / (key + ENDING)) as scratch:
            _write(scratch, hull, key)
        _trim()


def _trim() -> None:
    """Remove the hulls that were used longest ago."""
    entries = [(path.stat(), path) for path in cache_folder().glob("*" + ENDING)]
    total = 0
    for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime_ns):
        if total and total + status.st_size > MAX_CACHE_BYTES:
            path.unlink(missing_ok=True)
        total += status.st_size


def _write(path: Path, hull: Hull, key: str) -> None:
    parts, part_arrays = hull.parts.stored()
    facts = {
        "key": key,
        "parts": parts,
        "surfaces": [(surface.name, surface.lid) for surface in hull.surfaces],
        "baseline_z_m": hull.baseline_z_m,
        "centreline_y_m": hull.centreline_y_m,
        "record": asdict(hull.record),
    }
    arrays: dict[str, Any] = {
        "facts": np.frombuffer(json.dumps(facts).encode(), dtype=np.uint8),
        "brep": np.frombuffer(hull.brep or b"", dtype=np.uint8),
        "vertices": hull.mesh.vertices,
        "triangles": hull.mesh.triangles.astype(np.int32),
        "surface_index": hull.surface_index.astype(np.int32),
        "open_sheer": hull.open_sheer,
        "open_edges": hull.open_edges,
    }
    with path.open("wb") as stream:
        np.savez(stream, **(arrays | part_arrays), **vars(hull.stations))


def _read(path: Path, key: str) -> Hull:
    """The archive's checksums reveal any damage. Nothing in it is ever run."""
    with path.open("rb") as stream, np.load(stream, allow_pickle=False) as stored:
        facts = json.loads(stored["facts"].tobytes())
        if facts["key"] != key:
            raise ValueError("this file holds another hull")
        record = {k: v if isinstance(v, str) else tuple(v) for k, v in facts["record"].items()}
        return Hull(
            name="hull",
            mesh=Mesh(stored["vertices"], stored["triangles"]),
            surfaces=tuple(Surface(*surface) for surface in facts["surfaces"]),
            surface_index=stored["surface_index"].astype(np.int64),
            baseline_z_m=facts["baseline_z_m"],
            centreline_y_m=facts["centreline_y_m"],
            open_sheer=stored["open_sheer"],
            record=ImportRecord(**record),  # type: ignore[arg-type]
            brep=stored["brep"].tobytes() or None,
            open_edges=stored["open_edges"],
            known_parts=Parts.from_stored(facts["parts"], stored),
            known_stations=Stations(*(stored[name] for name in Stations.__dataclass_fields__)),
        )
