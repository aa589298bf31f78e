"""The element and solver against patch tests and published benchmarks."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from garboard.fem.shell.element import Quads
from garboard.fem.shell.layup import layup_of
from garboard.fem.shell.recovery import nodal_strains
from garboard.fem.shell.solve import MeshError, solve
from tests.fem.elements.models import Sheet, pagano, plate, sandwich

ALL = slice(None)
# The five distorted elements of MacNeal and Harder (1985). The first four nodes are the border.
PATCH_NODES = np.array(
    [(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12),
     (0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)]
)  # fmt: skip
PATCH_QUADS = np.array([(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)])


def moved(sheet):
    return solve(sheet.model()).displacements.reshape(sheet.held.shape)


@pytest.mark.parametrize("laminate", [plate(0.001, 1e6, 0.25), pagano(0.001, [30, -45, 0])])
@pytest.mark.parametrize("state", ["membrane", "bending"])
def test_patch_of_distorted_elements_gives_constant_strain(laminate, state):
    x, y = PATCH_NODES.T
    exact = np.zeros((8, 6))
    if state == "membrane":
        exact[:, 0], exact[:, 1], strains = x + y / 2, y + x / 2, [1, 1, 1, 0, 0, 0, 0, 0]
    else:
        exact[:, 2], exact[:, 3], exact[:, 4] = (x * x + x * y + y * y) / 2, y + x / 2, -x - y / 2
        strains = [0, 0, 0, -1, -1, -1, 0, 0]
    turn = Rotation.from_euler("xyz", (20, 35, 50), degrees=True).as_matrix()
    points = np.c_[PATCH_NODES, np.zeros(8)] @ turn.T
    exact = (exact.reshape(-1, 3) @ turn.T).ravel()
    quads = Quads.of(points[PATCH_QUADS], np.tile(turn[:, 0], (5, 1)))
    whole = np.zeros((48, 48))
    sections = np.tile(layup_of(laminate).stiffness, (5, 1, 1))
    for nodes, matrix in zip(PATCH_QUADS, quads.stiffness(sections), strict=True):
        rows = (6 * nodes[:, None] + np.arange(6)).ravel()
        whole[np.ix_(rows, rows)] += matrix
    found = np.r_[exact[:24], np.linalg.solve(whole[24:, 24:], -whole[24:, :24] @ exact[:24])]
    assert found == pytest.approx(exact, abs=1e-7)
    assert quads.strains(found.reshape(8, 6)[PATCH_QUADS]) == pytest.approx(
        np.tile(strains, (5, 1)), abs=1e-6
    )


def test_a_warped_element_has_six_rigid_motions_and_no_other_free_mode():
    corners = np.array([(0, 0, 0), (11, 1, 1), (9, 8, -1), (-1, 10, 2)], dtype=float)
    quads = Quads.of(corners[None], np.array([[1.0, 0, 0]]))
    matrix = quads.stiffness(layup_of(plate(1)).stiffness[None])[0]
    values = np.linalg.eigvalsh(matrix)
    assert (values < 1e-10 * values[-1]).sum() == 6
    spin = np.array([0.3, -0.5, 0.8])
    rigid = np.hstack([np.cross(spin, corners), np.tile(spin, (4, 1))]).ravel()
    assert np.abs(matrix @ rigid).max() < 1e-9 * values[-1]


def test_scordelis_lo_roof():
    angle = np.radians(40)
    sheet = Sheet(
        lambda u, v: (25 * u, 25 * np.sin(angle * v), 25 * np.cos(angle * v)),
        (16, 16),
        plate(0.25, 4.32e8, 0),
    )
    sheet.hold((0, ALL), "vwx")
    sheet.hold((-1, ALL), "uyz")
    sheet.hold((ALL, 0), "vxz")
    sheet.forces[..., 2] = -90 * sheet.areas()
    assert -moved(sheet)[-1, -1, 2] == pytest.approx(0.3024, rel=0.01)


def test_pinched_cylinder():
    sheet = Sheet(
        lambda u, v: (300 * u, 300 * np.sin(np.pi / 2 * v), 300 * np.cos(np.pi / 2 * v)),
        (32, 32),
        plate(3, 3e6, 0.3),
    )
    sheet.hold((0, ALL), "vwx")
    sheet.hold((-1, ALL), "uyz")
    sheet.hold((ALL, 0), "vxz")
    sheet.hold((ALL, -1), "wxy")
    sheet.forces[-1, 0, 2] = -0.25
    assert -moved(sheet)[-1, 0, 2] == pytest.approx(1.8248e-5, rel=0.02)


def test_pinched_hemisphere():
    def dome(u, v):
        round_, up = np.pi / 2 * u, np.radians(72) * v
        return 10 * np.cos(up) * np.cos(round_), 10 * np.cos(up) * np.sin(round_), 10 * np.sin(up)

    sheet = Sheet(dome, (16, 16), plate(0.04, 6.825e7, 0.3), axis=(0, 0, 1))
    sheet.hold((0, ALL), "vxz")
    sheet.hold((-1, ALL), "uyz")
    sheet.hold((8, 0), "w")
    sheet.forces[0, 0, 0], sheet.forces[-1, 0, 1] = 1, -1
    assert moved(sheet)[0, 0, 0] == pytest.approx(0.094, rel=0.02)


@pytest.mark.parametrize(("direction", "expected"), [(2, 0.005424), (1, 0.001754)])
def test_twisted_beam(direction, expected):
    def strip(u, v):
        return (
            12 * u,
            1.1 * (v - 0.5) * np.cos(np.pi / 2 * u),
            1.1 * (v - 0.5) * np.sin(np.pi / 2 * u),
        )

    sheet = Sheet(strip, (24, 4), plate(0.32, 29e6, 0.22))
    sheet.hold((0, ALL), "uvwxyz")
    sheet.forces[-1, :, direction] = np.array([1, 2, 2, 2, 1]) / 8
    assert moved(sheet)[-1, 2, direction] == pytest.approx(expected, rel=0.01)


def test_cross_ply_plate_against_elasticity():
    """Pagano and Hatfield (1972): 0/90/90/0, simply supported, under a sine load."""
    side, laminate = 100.0, pagano(1, [0, 90, 90, 0])
    sheet = Sheet(lambda u, v: (side * u, side * v, 0), (32, 32), laminate)
    for end in (0, -1):
        sheet.hold((end, ALL), "vwx")
        sheet.hold((ALL, end), "uwy")
    sheet.forces[..., 2] = np.sin(np.pi * sheet.points[..., :2] / side).prod(axis=2) * sheet.areas()
    solution = solve(sheet.model())
    assert solution.displacements[:, 2].max() * 1e5 / side**4 == pytest.approx(0.4347, 0.01)
    middle = nodal_strains(sheet.points, solution.strains)[16, 16:17]
    fibres = layup_of(laminate).ply_stresses(middle)[0, :, 1, 0] / side**2
    assert fibres[[3, 2]] == pytest.approx([0.539, 0.271], rel=0.01)


def test_shear_stiffness_and_stress_have_their_closed_forms():
    solid, cored = layup_of(plate(6, 70_000, 0.25)), layup_of(sandwich(1, 25))
    assert solid.stiffness[6, 6] == pytest.approx(5 / 6 * 28_000 * 6)
    assert cored.stiffness[7, 7] == pytest.approx(50 * 26**2 / 25, rel=0.005)
    unit_force = np.eye(8)[6:7] / solid.stiffness[6, 6]
    assert solid.transverse_shear(unit_force)[0, 0] == pytest.approx(1.5 / 6)
    unit_force = np.eye(8)[6:7] / cored.stiffness[6, 6]
    assert cored.transverse_shear(unit_force)[0, 1] == pytest.approx(1 / 26, rel=0.01)


@pytest.mark.parametrize(
    ("held", "forces", "coefficient"),
    [("uvw", (-1, 0, 0), 4.0), ("uvwxyz", (-1, 0, 0), 10.07), ("uvw", (0, 0, 1), 9.34)],
)
def test_buckling_of_a_square_plate(held, forces, coefficient):
    """Timoshenko and Gere (1961)."""
    sheet = Sheet(lambda u, v: (1000 * u, 1000 * v, 0), (32, 32), plate(2))
    for end in (0, -1):
        sheet.hold((end, ALL), held + "x")
        sheet.hold((ALL, end), held + "y")
    solution = solve(sheet.model())
    expected = coefficient * np.pi**2 * 70_000 * 8 / (12 * 0.91) / 1e6
    assert solution.buckling_factor(np.tile(forces, (1024, 1))) == pytest.approx(expected, 0.015)
    assert solution.buckling_factor(np.tile((1.0, 0, 0), (1024, 1))) is None


def test_reactions_balance_the_load():
    sheet = Sheet(lambda u, v: (800 * u, 500 * v, 90 * u * v), (9, 7), plate(5), pressure_kpa=40)
    sheet.hold((0, ALL), "uvwxyz")
    solution = solve(sheet.model())
    assert solution.reactions[:, 2].sum() == pytest.approx(0.04 * 800 * 500)
    assert solution.imbalance < 1e-8


@pytest.mark.parametrize(("held", "ways"), [("", 6), ("w", 4), ("uvw", 1)])
def test_an_unsupported_model_is_refused(held, ways):
    sheet = Sheet(lambda u, v: (800 * u, 500 * v, 0), (4, 4), plate(5), pressure_kpa=40)
    sheet.hold((0, ALL), held)
    with pytest.raises(MeshError, match=f"not supported.*{ways} of 6 ways.*Clamp"):
        solve(sheet.model())
