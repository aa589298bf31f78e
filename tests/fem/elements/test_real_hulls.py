"""Layout and finite elements on NURBS hulls."""

from dataclasses import replace

import numpy as np
import pytest

from garboard.boat.boat import Boat
from garboard.boat.structure import boat_scantlings
from garboard.fem.comparison.analysis import analyse_panel
from garboard.fem.shell.solve import solve
from garboard.studies.fem.study import fem
from tests.fem.elements import boats
from tests.outside import manifest, shared_hull

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
BARE = {"laminate": "plate", "longitudinals": 2}


@pytest.fixture(scope="module")
def sysser():
    hull = {"file": str(shared_hull("sysser01.igs")), "scale": 6.25}
    particulars = {"draft_m": 6.25 * manifest("sysser01.igs")["draught_m"]}
    structure = {"frame_spacing_m": 0.8, "bottom": BARE, "side": BARE, "transom": BARE}
    tables = {"hull": hull, "particulars": particulars, "structure": structure}
    return Boat({"craft": "sail", "category": "A", **boats.TABLES, **tables})


def test_a_round_bilge_bottom_is_the_wetted_area(sysser):
    layout = boat_scantlings(sysser).structure.layout
    wetted = manifest("sysser01.igs")["computed"]["wetted_area_m2"] * 6.25**2
    assert layout.zone_areas_m2["bottom"] == pytest.approx(wetted, rel=0.005)
    assert layout.covered_share == pytest.approx(1, abs=0.005)


def onto_nurbs(shape, points_mm):
    from OCP.BRep import BRep_Tool
    from OCP.gp import gp_Pnt
    from OCP.ShapeAnalysis import ShapeAnalysis_Surface

    cadquery = pytest.importorskip("cadquery")
    faces = cadquery.Shape.cast(shape).Faces()
    surfaces = [ShapeAnalysis_Surface(BRep_Tool.Surface_s(face.wrapped)) for face in faces]

    def onto(surface, point):
        return 1000 * np.array(
            surface.Value(surface.ValueOfUV(gp_Pnt(*point / 1000), 1e-7)).Coord()
        )

    middle = points_mm[len(points_mm) // 2]
    nearest = min(surfaces, key=lambda surface: np.linalg.norm(onto(surface, middle) - middle))
    # Each search starts from the last point found, which is far quicker than from nowhere.
    uv, found = nearest.ValueOfUV(gp_Pnt(*points_mm[0] / 1000), 1e-7), []
    for point in points_mm:
        uv = nearest.NextValueOfUV(uv, gp_Pnt(*point / 1000), 1e-7)
        found.append(nearest.Value(uv).Coord())
    return 1000 * np.array(found)


@pytest.mark.parametrize("name", ["B6.1", "B8.3", "B12.2"])
def test_the_fitted_panel_behaves_as_the_nurbs_surface_does(sysser, name):
    analysis = analyse_panel(boat_scantlings(sysser), name)
    exact = onto_nurbs(sysser.hull.shape, analysis.model.nodes_mm)
    assert np.linalg.norm(exact - analysis.model.nodes_mm, axis=1).max() < 0.5
    on_fit, on_nurbs = (
        np.linalg.norm(solve(model).displacements[:, :3], axis=1).max()
        for model in (analysis.model, replace(analysis.model, nodes_mm=exact))
    )
    assert on_fit == pytest.approx(on_nurbs, rel=0.03)
    # Both are linear. The study gives more where a crown softens as it flattens.
    assert analysis.panels[0].fine.deflection_mm > 0.97 * on_nurbs


def test_an_open_hull_makes_a_slice(sysser):
    result = fem(sysser, level="slice", mesh_size_mm=100)
    assert {panel["zone"] for panel in result["panels"]} == {"bottom", "side"}
    assert result["reaction_imbalance"] < 1e-8
