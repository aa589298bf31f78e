"""A slice of a stiffened aluminium hull: time and memory, beside CalculiX on the same mesh.

Run from the project's root. `python benchmarks/fem.py 15000` runs one size only.
"""

import multiprocessing
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import trimesh

from garboard.boat.boat import Boat
from garboard.boat.structure import boat_scantlings
from garboard.fem.comparison.analysis import stiffened_mesher
from garboard.fem.decks.calculix import calculix_deck
from garboard.fem.shell.solve import solve
from garboard.geometry.hull import Hull
from garboard.geometry.mesh import Mesh
from garboard.studies.fem.study import fem

LARGEST_FOR_CALCULIX = 40_000
ALLOY = {"material": "alloy", "thickness_mm": 6}
ZONE = {"laminate": "plate", "longitudinals": 1, "longitudinal": "bar", "frame": "tee"}
BOAT = {
    "craft": "motor",
    "category": "B",
    "speed_kn": 20,
    "conditions": [
        {"name": "full", "items": [{"name": "a", "mass_kg": 6000, "at_m": [5, 0, 0.7]}]}
    ],
    "materials": {
        "alloy": {"kind": "metal", "e_mpa": 70_000, "yield_mpa": 125, "ultimate_mpa": 270}
    },
    "laminates": {"plate": [ALLOY]},
    "sections": {
        "bar": {"shape": "flat_bar", "height_mm": 80, **ALLOY},
        "tee": {"shape": "tee", "height_mm": 140, "flange_mm": 70, **ALLOY},
    },
    "structure": {"frame_spacing_m": 1.0, "bottom": ZONE, "side": ZONE, "deck": ZONE},
}


def make_boat() -> Boat:
    section = [(0, 0), (1.3, 0.47), (1.5, 1.5), (-1.5, 1.5), (-1.3, 0.47)]
    made = trimesh.convex.convex_hull([(x, y, z) for x in (0, 10) for y, z in section])
    return Boat(BOAT, hull=Hull.from_mesh(Mesh(made.vertices, made.faces)))


def size_for(boat: Boat, elements: int) -> float:
    """The coarsest mesh size that gives at least this many elements."""
    size = 62 * (15_000 / elements) ** 0.5
    while (
        len(stiffened_mesher(boat_scantlings(boat), "slice", None, size).model().quads) < elements
    ):
        size *= 0.99
    return size


def peak_gb(who: int) -> float:
    return resource.getrusage(who).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)


def run_calculix(deck: str, nodes: int) -> tuple[float, float]:
    """Seconds, on every core, and the greatest deflection."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "slice.inp").write_text(deck)
        threads = {"OMP_NUM_THREADS": str(os.cpu_count())}
        start = time.perf_counter()
        subprocess.run(
            ["ccx", "slice"], cwd=folder, check=True, capture_output=True, env=os.environ | threads
        )
        seconds = time.perf_counter() - start
        moved = np.loadtxt(Path(folder, "slice.dat"), skiprows=3, max_rows=nodes)[:, 1:]
    return seconds, float(np.linalg.norm(moved, axis=1).max())


def measure(elements: int) -> None:
    warnings.simplefilter("ignore")
    boat = make_boat()
    size = size_for(boat, elements)
    start = time.perf_counter()
    result = fem(boat, level="slice", mesh_size_mm=size)
    whole = time.perf_counter() - start
    print(
        f"{result['elements']:,} elements: {whole:.1f} s and {peak_gb(resource.RUSAGE_SELF):.2f} "
        "GB for the study, with its coarse mesh and buckling"
    )
    if elements > LARGEST_FOR_CALCULIX or not shutil.which("ccx"):
        return
    model = stiffened_mesher(boat_scantlings(boat), "slice", None, size).model()
    start = time.perf_counter()
    solution = solve(model)
    assert solution.strains.any()
    ours = time.perf_counter() - start
    deflection = np.linalg.norm(solution.displacements[:, :3], axis=1).max()
    print(f"  static solution alone: {ours:.1f} s, deflection {deflection:.3f} mm")
    for kind, quadratic in (("S4", False), ("S8R", True)):
        seconds, deflection = run_calculix(calculix_deck(model, quadratic), len(model.nodes_mm))
        print(
            f"  CalculiX {kind}: {seconds:.1f} s and {peak_gb(resource.RUSAGE_CHILDREN):.2f} GB, "
            f"deflection {deflection:.3f} mm; {seconds / ours:.1f} times the static solution's "
            f"time, and {seconds / whole:.1f} times the study's"
        )


if __name__ == "__main__":
    for count in map(int, sys.argv[1:] or (15_000, 150_000)):
        # A process for each size, so that its peak memory is its own.
        process = multiprocessing.get_context("spawn").Process(target=measure, args=(count,))
        process.start()
        process.join()
