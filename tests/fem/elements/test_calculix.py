"""The exported decks, and a solid model, run in CalculiX."""

import subprocess

import numpy as np
import pytest
from scipy.spatial import KDTree

from garboard.boat.structure import boat_scantlings
from garboard.fem.comparison.analysis import analyse_panel, analyse_stiffened, stiffened_mesher
from garboard.fem.decks.calculix import calculix_deck
from garboard.fem.mesh.surface import normals
from garboard.fem.shell.solve import solve
from garboard.studies.fem.study import fem
from tests.fem.elements import boats
from tests.outside import program

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")


def run(deck, folder):
    """The displacements that the deck prints."""
    (folder / "job.inp").write_text(deck)
    done = subprocess.run([program("ccx"), "job"], cwd=folder, capture_output=True, text=True)
    assert "Job finished" in done.stdout and "*ERROR" not in done.stdout, done.stdout[-2000:]
    return np.loadtxt(folder / "job.dat", skiprows=3, ndmin=2)[:, 1:]


def surface_stresses(folder):
    """The points of CalculiX's expanded solid, and the stress tensor at each."""
    text = (folder / "job.frd").read_text()

    def block(start, columns):
        lines = text[text.rindex(start) :].split("\n -3")[0].splitlines()
        rows = (line for line in lines if line.startswith(" -1"))
        return {
            r[3:13]: [float(r[13 + 12 * k : 25 + 12 * k]) for k in range(columns)] for r in rows
        }

    points, stresses = block("    2C", 3), block(" -4  STRESS", 6)
    tensors = np.array(list(stresses.values()))[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    return KDTree([points[node] for node in stresses]), tensors


def peak_on_faces(peaks, tree, tensors):
    """CalculiX's counterpart of `stress_mpa`, over the same nodes."""
    found = 0.0
    for stressed in peaks.patches:
        clear = stressed.clear_of_corners(peaks.radius_mm)
        points, normal = stressed.points_mm[clear], normals(stressed.points_mm)[clear]
        across = np.cross(normal, stressed.patch.axis)
        for face in (-0.5, 0.5):
            at = tensors[
                tree.query(points + face * stressed.patch.laminate.thickness_mm * normal)[1]
            ]
            for axis in (across, np.cross(across, normal)):
                found = max(found, np.abs(np.einsum("ni,nij,nj->n", axis, at, axis)).max())
    return found


def test_stiffened_bottom_agrees(tmp_path):
    program("ccx")
    scantlings = boat_scantlings(boats.boat(bottom=boats.ALLOY | {"longitudinals": 1}))
    analysis = analyse_stiffened(scantlings, stiffened_mesher(scantlings, "bottom", (4, 6)))
    theirs = run(calculix_deck(analysis.model), tmp_path)
    tree, tensors = surface_stresses(tmp_path)
    assert len(analysis.panels) == 4
    for finding in analysis.panels:
        nodes = np.concatenate([p.patch.nodes.ravel() for p in finding.fine.patches])
        deflection, stress = (
            np.linalg.norm(theirs[nodes], axis=1).max(),
            peak_on_faces(finding.fine, tree, tensors),
        )
        assert finding.fine.deflection_mm == pytest.approx(deflection, rel=0.03)
        assert finding.fine.stress_mpa == pytest.approx(stress, rel=0.05)


def test_a_curved_panel_of_unbalanced_plies_agrees_at_every_node(tmp_path):
    """A wrong sign of angle, order of plies or direction of load would each show."""
    tape = {"e_across_mpa": 6000, "tension_across_mpa": 40, "compression_across_mpa": 100}
    boat = boats.typed(
        {"laminate": "skew", "camber_width_mm": 10},
        materials=boats.MATERIALS | {"tape": boats.MATERIALS["cloth"] | tape},
        laminates=boats.LAMINATES
        | {
            "skew": [
                {"material": "tape", "angle_deg": a, "count": 1, "thickness_mm": 3}
                for a in (30, 80)
            ]
        },
    )
    analysis = analyse_panel(boat_scantlings(boat), "P1")
    ours = solve(analysis.model).displacements[:, :3]  # linear, as the deck is
    theirs = run(calculix_deck(analysis.model), tmp_path)[: len(ours)]
    assert np.abs(ours - theirs).max() < 0.03 * np.abs(theirs).max()


def test_a_sandwich_bottom_on_top_hats_agrees(tmp_path):
    program("ccx")
    scantlings = boat_scantlings(boats.boat(bottom=boats.CARBON))
    analysis = analyse_stiffened(scantlings, stiffened_mesher(scantlings, "bottom", (4, 6), 65))
    theirs = run(calculix_deck(analysis.model), tmp_path)
    for finding in analysis.panels:
        nodes = np.concatenate([p.patch.nodes.ravel() for p in finding.fine.patches])
        deflection = np.linalg.norm(theirs[nodes], axis=1).max()
        assert finding.fine.deflection_mm == pytest.approx(deflection, rel=0.03)


def test_an_exported_sandwich_panel_keeps_its_core_shear(tmp_path):
    panel = {"laminate": "cored", "camber_width_mm": 15}
    analysis = analyse_panel(boat_scantlings(boats.typed(panel)), "P1")
    deflection = np.abs(run(calculix_deck(analysis.model), tmp_path)).max()
    assert analysis.panels[0].fine.deflection_mm == pytest.approx(deflection, rel=0.03)


def solid_sandwich(length, width, skin, core, pressure_mpa):
    """A quarter of a clamped panel in twenty-node bricks, finer towards the clamped edges."""

    def doubled(lines):
        return np.interp(np.arange(2 * len(lines) - 1) / 2, range(len(lines)), lines)

    x, y = (doubled(side / 2 * np.linspace(0, 1, 13) ** 2) for side in (length, width))
    z = doubled(np.cumsum([0, skin, core / 2, core / 2, skin]))
    ids = 1 + np.arange(len(x) * len(y) * len(z)).reshape(len(x), len(y), len(z))
    corners, sides = [(0, 0), (2, 0), (2, 2), (0, 2)], [(1, 0), (2, 1), (1, 2), (0, 1)]
    rings = [(corners, 0), (corners, 2), (sides, 0), (sides, 2), (corners, 1)]
    offsets = np.array([(i, j, k) for ring, k in rings for i, j in ring])
    layers = [
        [ids[tuple((offsets + 2 * np.array([i, j, k])).T)] for i, j in np.ndindex(12, 12)]
        for k in range(4)
    ]
    used = np.isin(ids, layers)
    lines = [
        "*NODE",
        *(f"{ids[i, j, k]},{x[i]:.6f},{y[j]:.6f},{z[k]}" for i, j, k in np.argwhere(used)),
    ]
    for k, bricks in enumerate(layers):
        lines += [f"*ELEMENT,TYPE=C3D20R,ELSET=L{k}"]
        for n, brick in enumerate(bricks, start=144 * k + 1):
            lines += [f"{n},{','.join(map(str, brick[:15]))},", ",".join(map(str, brick[15:]))]
    lines += [
        "*MATERIAL,NAME=SKIN",
        "*ELASTIC",
        "40000,0.3",
        "*MATERIAL,NAME=CORE",
        "*ELASTIC",
        "130,0.3",
    ]
    lines += [
        f"*SOLID SECTION,ELSET=L{k},MATERIAL={m}"
        for k, m in enumerate(["SKIN", "CORE", "CORE", "SKIN"])
    ]
    lines += ["*NSET,NSET=MIDDLE", str(ids[-1, -1, 4]), "*BOUNDARY"]
    for face, freedoms in (
        (np.s_[0], "1,3"),
        (np.s_[:, 0], "1,3"),
        (np.s_[-1], "1,1"),
        (np.s_[:, -1], "2,2"),
    ):
        lines += [f"{node},{freedoms}" for node in ids[face][used[face]]]
    lines += ["*STEP", "*STATIC", "*DLOAD", f"L3,P2,{pressure_mpa}", "*NODE PRINT,NSET=MIDDLE", "U"]
    return "\n".join([*lines, "*END STEP\n"])


def sandwich(skin, core):
    ply = boats.MATERIALS["cloth"] | {"e_mpa": 40_000, "g_mpa": 40_000 / 2.6, "poisson": 0.3}
    foam = boats.MATERIALS["foam"] | {"e_mpa": 130}
    return fem(
        boats.typed(
            {"laminate": "cored"},
            materials=boats.MATERIALS | {"cloth": ply | {"thickness_mm": skin}, "foam": foam},
            laminates=boats.LAMINATES
            | {"cored": ["cloth", {"material": "foam", "thickness_mm": core}, "cloth"]},
        )
    )


def test_thin_skinned_sandwich_agrees_with_a_solid_model(tmp_path):
    solid = abs(run(solid_sandwich(1000, 500, 1.0, 25.0, 0.02), tmp_path)[0, 2])
    result = sandwich(1.0, 25.0)
    assert result["panels"][0]["deflection_mm"] == pytest.approx(solid, rel=0.03)
    assert not any("skins are thick" in warning for warning in (*result.warnings, *result.notes))


def test_the_warning_for_thick_skins_gives_the_true_error(tmp_path):
    solid = abs(run(solid_sandwich(1000, 500, 3.6, 9.5, 0.02), tmp_path)[0, 2])
    result = sandwich(3.6, 9.5)
    (warning,) = (text for text in (*result.warnings, *result.notes) if "skins are thick" in text)
    stated = float(warning.split("by about ")[1].split("%")[0]) / 100
    assert result["panels"][0]["deflection_mm"] / solid - 1 == pytest.approx(stated, abs=0.04)
