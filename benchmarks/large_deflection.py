"""One panel that snaps through, beside CalculiX with NLGEOM. The target is 5 times as fast.

Each takes its coarsest mesh that is within 2.5 % of a solid model, in deflection and in stress.
Times are of CPU. Run it from the project's folder, as it uses the tests' CalculiX deck.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from garboard.boat.structure import boat_scantlings
from garboard.fem.comparison.stresses import PatchStresses
from garboard.fem.mesh.panel import panel_model
from garboard.fem.rules.outcome import PanelOutcome
from garboard.fem.shell.load_path import follow_path
from tests.fem.elements.nlgeom import nlgeom
from tests.fem.elements.test_large_deflection import crowned

PRESSURE_KPA = 22.0
SOLID = np.array([12.23, 203.0])  # mm and MPa: CalculiX's twenty-node bricks, model-computed
WITHIN = 0.025


def report(name: str, deflection_mm: float, stress_mpa: float, seconds: float) -> bool:
    errors = np.array([deflection_mm, stress_mpa]) / SOLID - 1
    print(f"{name}: deflection {errors[0]:+.1%}, stress {errors[1]:+.1%}, {seconds:.2f} s")
    return bool(np.abs(errors).max() < WITHIN)


def ours(rule: PanelOutcome, coarse: bool) -> tuple[bool, float]:
    start = time.process_time()
    model = panel_model(rule.member, rule.laminate, PRESSURE_KPA, coarse=coarse)
    path = follow_path(model, 1.0)
    assert path.at_design and path.limit_factor
    stress = PatchStresses.of(path.at_design, model.patches[0], slice(None), [None]).stress_mpa
    seconds = time.process_time() - start
    name = (
        f"Garboard, {len(model.quads)} elements, limit {PRESSURE_KPA * path.limit_factor:.1f} kPa"
    )
    return report(name, path.at_design.deflection_mm, stress.max(), seconds), seconds


def theirs(rule: PanelOutcome, counts: tuple[int, int], step: float) -> tuple[bool, float]:
    with tempfile.TemporaryDirectory() as folder:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        found = nlgeom(rule, counts, Path(folder), step, step)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    jump = np.diff(found.path[:, 1]).argmax()
    low, high = PRESSURE_KPA * found.path[[jump, jump + 1], 0]
    name = f"CalculiX, {np.prod(counts)} S8R, limit {low:.1f} to {high:.1f} kPa"
    return report(name, found.deflection_mm, found.stress_mpa, seconds), seconds


if __name__ == "__main__":
    rule = boat_scantlings(crowned(8, PRESSURE_KPA)).panels["P1"]
    runs = [ours(rule, coarse) for coarse in (True, True, False)][1:]  # the first warms up
    fast = next(seconds for close, seconds in runs if close)
    for purpose, step in (("the final state", 0.25), ("the limit to 5 % too", 0.05)):
        meshes = (theirs(rule, counts, step) for counts in ((8, 6), (12, 8), (16, 12)))
        slow = next(seconds for close, seconds in meshes if close)
        print(f"For {purpose}, Garboard is {slow / fast:.1f} times as fast.")
