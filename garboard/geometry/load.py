"""From a hull file, shape or form to a prepared hull."""

import json
from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from garboard.core import progress
from garboard.core.lazy import LazyModule
from garboard.core.spec import validate
from garboard.errors import warn
from garboard.geometry import cache
from garboard.geometry.cache_keys import key_of
from garboard.geometry.child_process import start_child, started_in_child
from garboard.geometry.hull import Hull
from garboard.geometry.read import formats
from garboard.geometry.read.shapes import serialise
from garboard.geometry.spec import HullOptions, HullSpec, ReadOptions

# A hull that is in the cache needs no reader and no repair.
preparing: Any = LazyModule("garboard.geometry.prepare")


def load_hull(source: Any = None, **options: Any) -> Hull:
    """Read, repair and close a hull, or take it from the cache.

    Parameters
    ----------
    source
        The path of a hull file; or a CadQuery shape, workplane or assembly; or None with `form`.
    options
        Keys of the boat file's [hull], such as `units="mm"`.
    """
    if source is None or isinstance(source, str | PathLike):
        file = {} if source is None else {"file": str(Path(source))}
        return hull_from_spec(validate(HullSpec, file | options, "load_hull"), Path)
    settings = validate(HullOptions, options, "load_hull")
    names, shapes = serialise(source)
    job = {"place": "shape", "format": "shapes", "names": names}
    return _load(job, shapes, settings, "hull")


def hull_from_spec(spec: HullSpec, locate: Callable[[str], Path]) -> Hull:
    """The hull that a [hull] table describes. `locate` gives the path of its file."""
    if spec.form is not None:
        form = spec.form.model_dump(mode="json", by_alias=True, exclude_unset=True)
        return _load({"place": "[hull.form]", "format": "form", "form": form}, [], spec, "hull")
    path = locate(spec.file or "")
    kind, content = formats.identify(path)
    job = {"place": str(path), "format": kind}
    return _load(job, [content], spec, path.stem, lambda: formats.identify(path)[1] == content)


def _load(
    job: dict[str, Any],
    content: list[bytes],
    options: HullOptions,
    name: str,
    is_unchanged: Callable[[], bool] = lambda: True,
) -> Hull:
    job["options"] = options.model_dump(mode="json", include=set(ReadOptions.model_fields))
    if options.parts.boxes:  # they are in the hull's own axes, which are scaled last
        job["scale"] = options.scale
    key = key_of(json.dumps(job | {"place": ""}, sort_keys=True).encode(), *content)
    hull = cache.fetch(key)
    if hull is None:
        progress.report("Opening the hull")
        if job["format"] != "shapes":
            content.clear()  # a file is read again by its reader, and may be large
        hull = _prepare(job, content)
        if is_unchanged():  # or a file saved meanwhile would be kept under its older content
            cache.store(key, hull)
    hull = hull.scaled(options.scale)
    warnings = tuple(f"{job['place']}: {message}" for message in hull.record.warnings)
    for message in warnings:
        warn(message)
    return replace(
        hull,
        name=name,
        record=replace(hull.record, warnings=warnings),
        baseline_z_m=hull.baseline_z_m if options.baseline_z_m is None else options.baseline_z_m,
        perpendiculars_x_m=options.perpendiculars_x_m,
    )


def _prepare(job: dict[str, Any], shapes: list[bytes]) -> Hull:
    if job["format"] in formats.MESHES:
        return preparing.prepare(job)
    start_child()
    return preparing.prepare(job | {"shapes": shapes}, started_in_child)
