"""Snap-through and membrane action, against solid models, Levy's series and CalculiX."""

import numpy as np
import pytest

from garboard.boat.structure import boat_scantlings
from garboard.fem.comparison.analysis import analyse_panel
from garboard.fem.members import Panel
from garboard.fem.mesh.panel import panel_model
from garboard.fem.shell import load_path
from garboard.fem.shell.large_deflection import NonlinearShell
from garboard.fem.shell.load_path import follow_path
from garboard.fem.shell.solve import solve
from garboard.studies.fem.study import fem
from tests.fem.elements import boats, lofts
from tests.fem.elements.models import pagano, plate
from tests.fem.elements.nlgeom import nlgeom

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
TABLES = {
    "materials": boats.MATERIALS | {"alloy": boats.MATERIALS["alloy"] | {"poisson": 0.33}},
    "laminates": boats.LAMINATES | {"plate": [{"material": "alloy", "thickness_mm": 4}]},
}


def crowned(crown_mm, pressure_kpa, **tables):
    panel = {"length_mm": 1500, "camber_width_mm": crown_mm, "pressure_kpa": pressure_kpa}
    return boats.typed(panel, **TABLES, **tables)


def model(laminate, pressure_kpa, length_mm=1500, coarse=True, **cambers):
    panel = Panel(name="P", zone="deck", laminate="", length_mm=length_mm, width_mm=500, **cambers)
    return panel_model(panel, laminate, pressure_kpa, coarse=coarse)


def statuses(result):
    return {check.name.split()[1]: check.status for check in result.checks}


@pytest.mark.parametrize(
    ("crown", "pressure", "limit", "deflection", "stress"),
    [(6, 14.3, 12.8, 7.58, 122.5), (8, 22, 20.4, 12.23, 203)],
)
def test_a_lightly_crowned_panel_snaps_through(crown, pressure, limit, deflection, stress):
    """Model-computed: the limit by a Ritz arch, and the rest by CalculiX's solids."""
    result = fem(crowned(crown, pressure))
    (panel,) = result["panels"]
    found = panel["limit_pressure_kpa"], panel["deflection_mm"], panel["stress_mpa"]
    assert found == pytest.approx((limit, deflection, stress), rel=0.05)
    assert panel["linear_buckling_factor"] > 2 and result["least_buckling_factor"] < 1
    assert statuses(result) == {"stress": "fail", "buckling": "pass", "snap-through": "fail"}


@pytest.mark.parametrize(("crown", "limit"), [(10, 30.7), (12, 42.7)])
def test_deeper_crowns_snap_where_a_ritz_arch_does(crown, limit):
    path = follow_path(model(plate(4, nu=0.33), limit, coarse=False, camber_width_mm=crown), 1.2)
    assert path.limit_factor == pytest.approx(1, rel=0.05)


def test_a_snap_above_the_design_pressure_passes_only_if_it_is_harmless():
    assert statuses(fem(crowned(8, 15)))["snap-through"] == "fail"  # 200 MPa after it
    strong = {"alloy": TABLES["materials"]["alloy"] | {"yield_mpa": 300, "ultimate_mpa": 450}}
    panel = {"length_mm": 1500, "camber_width_mm": 8, "pressure_kpa": 15}
    tables = TABLES | {"materials": boats.MATERIALS | strong}
    assert statuses(fem(boats.typed(panel, **tables)))["snap-through"] == "pass"
    assert set(statuses(fem(crowned(8, 8))).values()) == {"pass"}


def test_a_path_that_is_lost_is_no_pass(monkeypatch):
    monkeypatch.setattr(load_path, "MOST_STEPS", 1)
    found = statuses(fem(crowned(8, 8)))
    assert (found["stress"], found["snap-through"]) == ("not_assessed", "not_assessed")


def test_a_stiffened_bottom_is_tried_for_snap_through_too():
    shares = np.linspace(0, 1, 41)
    half = [*zip(1.0 * shares, 0.25 * shares + 0.128 * shares * (shares - 1) / 2, strict=True)]
    hull = lofts.loft(lambda x: [*half, (1.2, 1.5), (0, 1.5)], (0, 5, 10))
    thin = boats.boat(hull, bottom={"laminate": "plate", "longitudinals": 1})
    laminates = boats.LAMINATES | {"plate": [{"material": "alloy", "thickness_mm": 2}]}
    boat = type(thin)(thin.data | {"laminates": laminates}, hull=thin.hull)
    result = fem(boat, level="bottom", x_m=[6, 7], mesh_size_mm=100)
    assert statuses(result)["snap-through"] == "fail"


def test_a_flat_plate_stiffens_as_levy_found_but_is_judged_without_that():
    """Levy (NACA TN 847), from memory: clamped and square, at p a⁴ / E t⁴ = 402, w / t = 1.902."""
    pressure = 402 * 70_000 * (4 / 1000) ** 4 * 1000
    square = {"length_mm": 1000, "width_mm": 1000, "pressure_kpa": pressure}
    (panel,) = fem(boats.typed(square, **TABLES))["panels"]
    assert panel["large_deflection_mm"] / 4 == pytest.approx(1.902, rel=0.03)
    assert panel["solution"] == "linear" and panel["deflection_mm"] > 20


@pytest.mark.parametrize("seed", range(3))
def test_the_tangent_is_the_slope_of_the_forces_and_small_loads_are_linear(seed):
    random = np.random.default_rng(seed)
    cambers = dict(
        zip(("camber_width_mm", "camber_length_mm"), random.uniform(0, 30, 2), strict=True)
    )
    light = model(pagano(5, random.uniform(0, 180, 3)), 1e-4, 700, **cambers)
    linear = solve(light).displacements
    assert follow_path(light, 0).at_design.displacements == pytest.approx(
        linear, abs=1e-3 * np.abs(linear).max()
    )
    shell = NonlinearShell(light)
    state = shell.state(linear * 0.5 / np.abs(linear).max())
    step = 1e-6 * shell.free(state) * random.random(len(state.load))
    after, level = shell.moved(state, step), 1e3
    change = after.internal - state.internal - level * (after.load - state.load)
    found = shell.factors(state, level).solve(change)
    assert found == pytest.approx(step, abs=1e-4 * np.abs(step).max())


def test_a_doubly_curved_panel_near_its_limit_agrees_with_calculix(tmp_path):
    panel = {"camber_width_mm": 8, "camber_length_mm": 10, "length_mm": 750, "pressure_kpa": 30}
    (finding,) = analyse_panel(boat_scantlings(boats.typed(panel, **TABLES)), "P1").panels
    theirs = nlgeom(finding.rule, (12, 10), tmp_path, first_step=0.5)
    assert finding.is_large_deflection and finding.large.gain > 1.1
    assert finding.fine.deflection_mm == pytest.approx(theirs.deflection_mm, rel=0.05)
    assert finding.fine.stress_mpa == pytest.approx(theirs.stress_mpa, rel=0.05)
