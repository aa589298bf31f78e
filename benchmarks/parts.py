"""What finding the parts adds to a first open, and how that time grows.

The release finds no parts, so the whole of `inspect` is timed beside it. The time that goes on
the parts is then measured in this process.
"""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import trimesh
from release import released_python, turn_about
from timing import HULLS, whole_process

from garboard.geometry import envelope
from garboard.geometry.prepare import prepare
from garboard.geometry.read.formats import identify
from garboard.geometry.repair import axes

STEPS = ("cut_bulwarks", "mark_parts", "sort_loose", "mark_canoe", "list_parts")
FILES = "sysser01.igs rc_yacht.stp catamaran.step planing.wrl vessel23_zdown.stl"
spent_s = [0.0]


def timed(step: Callable[..., Any]) -> Callable[..., Any]:
    def run(*arguments: Any) -> Any:
        start = time.perf_counter()
        found = step(*arguments)
        spent_s[0] += time.perf_counter() - start
        return found

    return run


def first_open(path: Path, python: Path) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as cache:
        words = "-m", "garboard", "inspect", path
        return whole_process(*words, env={"GARBOARD_CACHE": cache}, python=python)


def measure(path: Path, name: str, released: Path, rounds: int) -> None:
    turn_about(name, partial(first_open, path), released, rounds)
    spent_s[0] = 0.0
    prepare({"place": str(path), "format": identify(path)[0], "options": {}})
    print(f"{'':28} of which the parts take {spent_s[0]:.2f} s", flush=True)


if __name__ == "__main__":
    prepare({"place": str(HULLS / "planing.wrl"), "format": "VRML", "options": {}})  # the imports
    for step in STEPS:
        setattr(envelope, step, timed(getattr(envelope, step)))
    axes.hull_cores = timed(axes.hull_cores)  # the search for the bare hull, to judge the axes by
    with released_python() as released, tempfile.TemporaryDirectory() as folder:
        for name in FILES.split():
            measure(HULLS / name, name, released, 3)
        mesh = trimesh.load_mesh(HULLS / "dtmb5415.stl").subdivide()
        for rounds in (3, 3, 1, 1):
            mesh = mesh.subdivide() if len(mesh.faces) < 8e5 else mesh.subdivide(range(440_000))
            mesh.export(path := Path(folder, "hull.stl"))
            measure(path, f"{len(mesh.faces):,} triangles", released, rounds)
