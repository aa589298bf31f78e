"""The share of a first open that goes on finding the parts, and how that time grows."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import trimesh
from timing import HULLS, garboard

from garboard.geometry import envelope
from garboard.geometry.prepare import prepare
from garboard.geometry.read.formats import identify

STEPS = ("cut_bulwarks", "mark_parts", "sort_loose", "mark_canoe", "list_parts")
FILES = "sysser01.igs rc_yacht.stp catamaran.step planing.wrl vessel23_zdown.stl dragger.wrl"
spent_s = [0.0]


def timed(step: Callable[..., Any]) -> Callable[..., Any]:
    def run(*arguments: Any) -> Any:
        start = time.perf_counter()
        found = step(*arguments)
        spent_s[0] += time.perf_counter() - start
        return found

    return run


def measure(path: Path, name: str) -> None:
    with tempfile.TemporaryDirectory() as cache:
        whole_s = garboard("inspect", path, env={"GARBOARD_CACHE": cache})[0]
    spent_s[0] = 0.0
    prepare({"place": str(path), "format": identify(path)[0], "options": {}})
    added = 100 * spent_s[0] / (whole_s - spent_s[0])
    print(f"{name:24} {spent_s[0]:6.2f} s of {whole_s:5.1f} s: adds {added:.0f} %", flush=True)


if __name__ == "__main__":
    prepare({"place": str(HULLS / "planing.wrl"), "format": "VRML", "options": {}})  # the imports
    for step in STEPS:
        setattr(envelope, step, timed(getattr(envelope, step)))
    for name in FILES.split():
        measure(HULLS / name, name)
    with tempfile.TemporaryDirectory() as folder:
        mesh = trimesh.load_mesh(HULLS / "dtmb5415.stl").subdivide()
        for _ in range(4):
            mesh = mesh.subdivide() if len(mesh.faces) < 8e5 else mesh.subdivide(range(440_000))
            mesh.export(path := Path(folder, "hull.stl"))
            measure(path, f"{len(mesh.faces):,} triangles")
