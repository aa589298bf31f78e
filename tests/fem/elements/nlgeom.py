"""A typed metal panel in CalculiX with large deflections, on its true curved surface."""

import subprocess
from typing import NamedTuple

import numpy as np

from garboard.fem.mesh.lines import graded
from garboard.fem.mesh.surface import panel_surface
from tests.fem.elements.test_calculix import surface_stresses
from tests.outside import program


class Found(NamedTuple):
    """`path` (n, 2) has the share of the pressure and the deflection, after each increment."""

    deflection_mm: float
    stress_mpa: float
    path: np.ndarray


def nlgeom(rule, counts, folder, first_step, longest_step=1.0):
    """The whole panel, clamped, in `counts` eight-node shells along and across it."""
    lines = [graded(count, 0.7) for count in counts]
    u, v = (np.interp(np.arange(2 * len(x) - 1) / 2, range(len(x)), x) for x in lines)
    points = panel_surface(rule.member).at(u, v)
    ids = 1 + np.arange(len(u) * len(v)).reshape(len(u), len(v))
    ring = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)])
    cells = [ids[tuple((ring + 2 * np.array(at)).T)] for at in np.ndindex(*counts)]
    (ply,) = rule.laminate.plies
    deck = ["*NODE, NSET=NALL"]
    deck += [
        "{},{:.9f},{:.9f},{:.9f}".format(n, *points.reshape(-1, 3)[n - 1]) for n in np.unique(cells)
    ]
    deck += ["*ELEMENT, TYPE=S8R, ELSET=EALL"]
    deck += [",".join(map(str, (n, *cell))) for n, cell in enumerate(cells, 1)]
    deck += ["*MATERIAL, NAME=M", "*ELASTIC", f"{ply.material.e1_mpa},{ply.material.nu12}"]
    deck += ["*SHELL SECTION, ELSET=EALL, MATERIAL=M", str(ply.thickness_mm), "*BOUNDARY"]
    deck += [f"{n},1,6" for n in np.setdiff1d(ids, ids[1:-1, 1:-1])]
    deck += ["*STEP, NLGEOM, INC=200", "*STATIC", f"{first_step},1,1e-5,{longest_step}"]
    deck += ["*DLOAD", f"EALL,P,{-rule.pressure_kpa / 1000}", "*NODE PRINT, NSET=NALL", "U"]
    deck += ["*EL FILE", "S", "*END STEP\n"]
    (folder / "job.inp").write_text("\n".join(deck))
    done = subprocess.run([program("ccx"), "job"], cwd=folder, capture_output=True, text=True)
    path = []
    for block in (folder / "job.dat").read_text().split("and time")[1:]:
        share, *rows = block.split("displacements")[0].strip().splitlines()
        path.append((float(share), np.linalg.norm(np.loadtxt(rows)[:, 1:], axis=1).max()))
    if "Job finished" not in done.stdout:  # it could not get past the limit
        return Found(np.nan, np.nan, np.array(path))
    return Found(
        path[-1][1], np.abs(surface_stresses(folder)[1][:, [0, 1], [0, 1]]).max(), np.array(path)
    )
