"""The MacNeal-Harder and NAFEMS cases.

The results are as Altair's OptiStruct verification manual gives them, and for LE6 and R0031/1 as
the Abaqus benchmarks manual does. Most dimensions are the customary ones, from memory.
"""

import numpy as np
import pytest

from garboard.fem.materials.laminate import Laminate, Ply
from garboard.fem.materials.material import Material, Strengths
from garboard.fem.shell.layup import layup_of
from garboard.fem.shell.model import Model, Patch
from garboard.fem.shell.recovery import nodal_strains
from garboard.fem.shell.solve import solve
from tests.fem.elements.models import Sheet, plate

ALL = slice(None)


def orthotropic(e1, e2, g12, nu, g13, g23, kind="ply"):
    return Material(
        name=kind, kind=kind, e1_mpa=e1, e2_mpa=e2, g12_mpa=g12, nu12=nu, g13_mpa=g13, g23_mpa=g23,
        strengths=Strengths.even(1, 1, 1),
    )  # fmt: skip


def solved(sheet):
    """The displacements and strains at the sheet's nodes."""
    solution = solve(sheet.model())
    strains = nodal_strains(sheet.points, solution.strains)
    return solution.displacements.reshape(sheet.held.shape), strains


def stresses(sheet, strains):
    """(plies, 2 faces, 3), in the shell's axes."""
    return layup_of(sheet.patch.laminate).shell_stresses(strains[None])[0]


def tip_movement(sheet, freedom):
    """Under a unit load spread over the free end of a cantilever."""
    count = sheet.points.shape[1] - 1
    shares = np.r_[0.5, np.ones(count - 1), 0.5] / count
    sheet.hold((0, ALL), "uvwxyz")
    sheet.forces[-1, :, freedom] = shares
    return solved(sheet)[0][-1, :, freedom] @ shares


@pytest.mark.parametrize("shape", ["rectangles", "parallelograms", "trapezoids"])
@pytest.mark.parametrize(
    ("freedom", "published"), [(0, 3e-5), (1, 0.1081), (2, 0.4321), (3, 0.03208)]
)
def test_straight_cantilever(shape, freedom, published):
    leans = {"rectangles": [0] * 5, "parallelograms": [1] * 5, "trapezoids": [1, -1, 1, -1, 1]}

    def beam(u, v):
        lean = np.interp(6 * u, range(7), [0, *leans[shape], 0])
        return 6 * u + 0.2 * (v - 0.5) * lean, 0.2 * v, 0

    sheet = Sheet(beam, (24, 4), plate(0.1, 1e7, 0.3))
    if freedom < 3:
        assert tip_movement(sheet, freedom) == pytest.approx(published, rel=0.02)
    else:
        sheet.hold((0, ALL), "uvwxyz")
        sheet.forces[-1, [0, -1], 2] = -5, 5
        tip = solved(sheet)[0][-1, :, 2]
        assert (tip[-1] - tip[0]) / 0.2 == pytest.approx(published, rel=0.03)


@pytest.mark.parametrize(("freedom", "published"), [(1, 0.08734), (2, 0.5022)])
def test_curved_cantilever(freedom, published):
    def arc(u, v):
        return (4.32 - 0.2 * v) * np.cos(np.pi / 2 * u), (4.32 - 0.2 * v) * np.sin(np.pi / 2 * u), 0

    sheet = Sheet(arc, (24, 4), plate(0.1, 1e7, 0.25))
    assert tip_movement(sheet, freedom) == pytest.approx(published, rel=0.03)


def test_nafems_le5_z_section_in_torsion():
    section = np.array([(-1000, -1000), (-1000, 0), (1000, 0), (1000, 1000)])
    across = np.column_stack([np.interp(np.arange(13) / 4, range(4), axis) for axis in section.T])
    points = np.array([[(x, y, z) for y, z in across] for x in np.linspace(0, 10_000, 33)])
    nodes, laminate = np.arange(33 * 13).reshape(33, 13), plate(100, 210_000, 0.3)
    patches = tuple(
        Patch(member="z", laminate=laminate, nodes=nodes[:, k : k + 5], axis=(1, 0, 0))
        for k in (0, 4, 8)
    )
    held, forces = np.zeros((33, 13, 6), dtype=bool), np.zeros((33, 13, 6))
    held[0, :, :3] = True
    shear = 0.6e6 * np.array([0.5, 1, 1, 1, 0.5]) / 4
    forces[-1, :5, 2], forces[-1, 8:, 2] = -shear, shear
    model = Model("z", points.reshape(-1, 3), patches, held.reshape(-1, 6), forces.reshape(-1, 6))
    strains = nodal_strains(points[:, 8:], solve(model).strains[-128:])[8, -1]
    axial = layup_of(laminate).shell_stresses(strains[None])[0, 0, :, 0].mean()
    assert axial == pytest.approx(-108, rel=0.03)


def test_nafems_le6_skew_plate():
    def rhombus(u, v):
        return 1000 * (u + v * np.cos(np.pi / 6)), 500 * v, 0

    sheet = Sheet(rhombus, (48, 48), plate(10, 210_000, 0.3), pressure_kpa=0.7)
    for edge in ((0, ALL), (-1, ALL), (ALL, 0), (ALL, -1)):
        sheet.hold(edge, "uvw")
    xx, yy, xy = stresses(sheet, solved(sheet)[1][24, 24])[0, 0]
    assert (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy) == pytest.approx(0.802, rel=0.02)


def test_nafems_r0031_1_laminated_strip():
    tape = orthotropic(1e5, 5e3, 3e3, 0.4, 3e3, 2e3)
    plies = [Ply(tape, 0.4 if n == 3 else 0.1, 90 * (n % 2)) for n in range(7)]
    sheet = Sheet(lambda u, v: (25 * u, 5 * v, 0), (25, 4), Laminate("strip", tuple(plies)))
    sheet.hold((0, ALL), "uyz")
    sheet.hold((ALL, 0), "vxz")
    sheet.hold((15, ALL), "w")
    sheet.forces[0, :, 2] = -5 * 1.25 * np.array([0.5, 1, 1, 1, 0.5])
    moved, strains = solved(sheet)
    assert -moved[0, 0, 2] == pytest.approx(1.06, rel=0.01)
    assert stresses(sheet, strains[0, 0])[0, 0, 0] == pytest.approx(684, rel=0.01)
    interlaminar = layup_of(sheet.patch.laminate).transverse_shear(strains[7, :1])[0, 0]
    assert interlaminar == pytest.approx(4.1, rel=0.03)


def test_nafems_r0031_3_sandwich_plate():
    """In inches and psi. The published results are those of 100 psi, where the page says 200."""
    skin = Ply(orthotropic(1e7, 4e6, 1.875e6, 0.3, 1.875e6, 1.875e6), 0.028)
    core = Ply(orthotropic(10, 10, 10, 0, 3e4, 1.2e4, "core"), 0.75)
    laminate = Laminate("sandwich", (skin, core, skin))
    sheet = Sheet(lambda u, v: (10 * u, 10 * v, 0), (32, 32), laminate, pressure_kpa=100e3)
    for end in (0, -1):
        sheet.hold((end, ALL), "uvwx")
        sheet.hold((ALL, end), "uvwy")
    moved, strains = solved(sheet)
    assert -moved[16, 16, 2] == pytest.approx(0.123, rel=0.01)
    middle, quarter = (stresses(sheet, strains[n, n])[0].mean(axis=0) for n in (16, 8))
    assert [*middle[:2], abs(quarter[2])] == pytest.approx([34_449, 13_390, 5067.5], rel=0.01)
