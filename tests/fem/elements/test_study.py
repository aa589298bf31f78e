"""The fem study, from the boat file to its files."""

import meshio
import numpy as np
import pytest
import tomli_w

from garboard.boat.structure import boat_scantlings
from garboard.errors import GarboardError, InputError, collect_assumptions
from garboard.fem.comparison import analysis
from garboard.fem.comparison.analysis import analyse_panel, stiffened_mesher
from garboard.fem.mesh.surface import panel_surface
from garboard.fem.shell.solve import MeshError
from garboard.output.result_files import write_result
from garboard.studies.fem.study import fem
from tests import shapes
from tests.fem.elements import boats, lofts

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
ONE = {"longitudinals": 1}


@pytest.mark.parametrize(
    ("aspect", "sag", "moment"),
    [(1, 0.001265, 0.0513), (1.5, 0.002197, 0.0757), (2, 0.002533, 0.0829), (10, 1 / 384, 1 / 12)],
)
def test_clamped_plate_against_theory(aspect, sag, moment):
    """Timoshenko and Woinowsky-Krieger (1959). The plate is thin, as their theory assumes."""
    result = fem(boats.typed({"length_mm": 1000 * aspect, "width_mm": 1000, "pressure_kpa": 1}))
    panel, rigidity = result["panels"][0], 70_000 * 6**3 / 12 / 0.91
    assert panel["deflection_mm"] == pytest.approx(sag * 1e9 / rigidity, rel=0.01)
    assert panel["stress_mpa"] == pytest.approx(moment * 1000 / 6, rel=0.03)
    assert panel["rule_stress_mpa"] == pytest.approx(panel["stress_mpa"], rel=0.03)
    assert panel["failure_index"] == pytest.approx(panel["stress_mpa"] / 125, rel=1e-3)
    assert (
        abs(panel["deflection_mm"] * rigidity / sag / 1e9 - 1) < panel["deflection_error_pct"] / 100
    )
    assert not panel["rule_unsafe"] and result["reaction_imbalance"] < 1e-8


@pytest.mark.parametrize(("pressure_kpa", "warns"), [(20, False), (3000, True)])
def test_a_stocky_panel_is_a_warning_only_if_its_stress_matters(pressure_kpa, warns):
    result = fem(boats.typed({"length_mm": 200, "width_mm": 50, "pressure_kpa": pressure_kpa}))
    assert (result["panels"][0]["utilisation"] > 0.5) == warns
    said = ["under 10 times" in " ".join(texts) for texts in (result.warnings, result.notes)]
    assert said == [warns, not warns]


def test_a_long_cambered_panel_works_as_an_arch_and_buckles_like_one():
    """A clamped arch of half-angle 30° buckles at (k² - 1) D / R³, with k = 8.621 (Timoshenko)."""
    camber = 1000 * (1 - np.cos(np.radians(30)))
    laminates = boats.LAMINATES | {"thin": [{"material": "alloy", "thickness_mm": 3}]}
    panel = {"laminate": "thin", "length_mm": 40_000, "width_mm": 1000, "camber_width_mm": camber}
    analysis = analyse_panel(boat_scantlings(boats.typed(panel, laminates=laminates)), "P1")
    strains = analysis.patches[0].strains
    middle = strains[len(strains) // 2, strains.shape[1] // 2]
    assert middle[1] * 70_000 / 0.91 == pytest.approx(-0.02 * 1000 / 3, rel=0.02)
    critical = (8.621**2 - 1) * 70_000 * 27 / 12 / 0.91 / 1e9
    assert 1 < analysis.buckling_factor / (critical / 0.02) < 1.1  # its ends add to it


def test_facets_put_no_false_bending_into_a_curved_panel():
    found = []
    for facets in (24, 200):
        boat = boats.boat(lofts.round_bilge(facets=facets), bottom={"laminate": "plate", **ONE})
        found.append(fem(boat, panels="B4.1")["panels"][0])
        points = panel_surface(boat_scantlings(boat).panels["B4.1"].member).at(
            *[np.linspace(0, 1, 9)] * 2
        )
        assert np.hypot(points[..., 1], points[..., 2] - 1200) == pytest.approx(1200, abs=1)
    assert found[0]["stress_mpa"] == pytest.approx(found[1]["stress_mpa"], rel=0.1)
    assert found[1]["stress_ratio"] < 0.5


def test_a_chine_flat_keeps_its_kink():
    scantlings = boat_scantlings(boats.boat(lofts.planing(), bottom={"laminate": "plate", **ONE}))
    inboard, flat = sorted(analyse_panel(scantlings, "B3.2").patches, key=lambda p: -p.patch.count)
    assert flat.points_mm[..., 2] == pytest.approx(450, abs=0.01)
    assert inboard.points_mm[..., 2] == pytest.approx(0.36 * inboard.points_mm[..., 1], abs=0.01)


def test_the_fibres_follow_the_panel_as_typed():
    tape = {"e_across_mpa": 6000, "tension_across_mpa": 40, "compression_across_mpa": 100}
    boat = boats.typed(
        {"laminate": "tape"},
        {"laminate": "tape", "length_mm": 500, "width_mm": 1000},
        materials=boats.MATERIALS | {"tape": boats.MATERIALS["cloth"] | tape},
        laminates=boats.LAMINATES | {"tape": [{"material": "tape", "thickness_mm": 10}]},
    )
    along, across = fem(boat)["panels"]
    assert along["deflection_mm"] > 3 * across["deflection_mm"]
    assert [along["stress_ratio"], across["stress_ratio"]] == pytest.approx([1, 1], abs=0.05)


def test_core_shear_and_its_deflection():
    """With stiff skins the panel is a membrane in shear: 0.1139 p b² / S, and 0.465 p b."""
    skin = boats.MATERIALS["cloth"] | {"e_mpa": 1e7, "g_mpa": 4e6, "thickness_mm": 0.1}
    boat = boats.typed(
        {"laminate": "cored"},
        materials=boats.MATERIALS | {"cloth": skin, "foam": boats.MATERIALS["foam"] | {"g_mpa": 1}},
    )
    panel = fem(boat)["panels"][0]
    assert panel["deflection_mm"] == pytest.approx(
        0.1139 * 0.02 * 500**2 / (20.2**2 / 20), rel=0.01
    )
    assert panel["core_shear_mpa"] == pytest.approx(0.465 * 0.02 * 500 / 20.2, rel=0.01)


def test_an_overloaded_panel_fails_with_advice_that_is_enough():
    check = fem(boats.typed({"pressure_kpa": 60})).checks[0]
    assert check.status == "fail"
    thickness = float(check.advice.split("at least ")[1].split()[0])
    laminates = boats.LAMINATES | {"plate": [{"material": "alloy", "thickness_mm": thickness}]}
    assert fem(boats.typed({"pressure_kpa": 60}, laminates=laminates)).checks[0].actual <= 1.001


def test_the_flag_rises_where_the_rule_credits_curvature_that_is_not_there():
    result = fem(boats.typed({}, {"curvature_factor": 0.7}))
    assert [panel["rule_unsafe"] for panel in result["panels"]] == [False, True]
    assert "unsafe side in P2" in result.summary


def test_the_flag_stays_down_where_the_margin_does_not_matter():
    result = fem(boats.typed({"curvature_factor": 0.7, "pressure_kpa": 4}))
    assert result["panels"][0]["stress_ratio"] > 1.4 and "unsafe" not in result.summary
    assert any("fem.mesh_size_mm" in text for text in result.assumptions)


def test_a_panel_with_no_pressure_is_not_assessed():
    result = fem(boats.typed({"zone": "wet_deck", "pressure_kpa": None}, craft="motor"))
    assert result["panels"] == [] and [check.status for check in result.checks] == ["not_assessed"]


@pytest.mark.parametrize(
    ("hull", "zone"),
    [
        (lofts.planing, boats.CARBON),
        (lofts.round_bilge, boats.ALLOY | ONE | {"longitudinal": "angle"}),
    ],
)
def test_a_slice_is_one_symmetric_piece_that_carries_its_load(hull, zone):
    boat = boats.boat(hull(), bottom=zone, side=zone, deck=zone)
    model = stiffened_mesher(boat_scantlings(boat), "slice", (2, 4), 90).model()
    assert len(np.unique(model.nodes_mm.round(1), axis=0)) == len(model.nodes_mm)
    assert {patch.part for patch in model.patches} >= {"panel", "web", "flange"}
    result = fem(boat, level="slice", x_m=[2, 4], mesh_size_mm=90)
    field = result.fields[0]
    assert result["reaction_imbalance"] < 1e-8 and result["stiffeners"]
    sideways = field.point_data["displacement_mm"][:, 1]
    assert sideways.max() == pytest.approx(-sideways.min(), rel=0.02)


def test_the_middle_of_many_equal_panels_behaves_as_if_clamped():
    boat = boats.boat(bottom={"laminate": "plate", "longitudinals": 2})
    result = fem(boat, level="bottom", x_m=[6, 9])
    alone = fem(boat, panels="B8.2")["panels"][0]
    middle = next(panel for panel in result["panels"] if panel["name"] == "B8.2")
    assert middle["stress_mpa"] == pytest.approx(alone["stress_mpa"], rel=0.03)
    assert any("rigid supports" in warning for warning in result.warnings)


def test_a_web_and_flange_bend_as_a_beam():
    """A long, stiff T under a narrow strip of plating: p s L⁴ / 384 EI, and the web's shear."""
    zone = {"laminate": "plate", "longitudinals": 11, "longitudinal": "tee"}
    boat = boats.boat(shapes.box(y=(-3, 3)), bottom=zone, frame_spacing_m=2.5)
    result = fem(boat, level="bottom", x_m=[2.5, 5], mesh_size_mm=100)
    parts = np.array([(250 * 6 / 0.91, 0, 0), (146 * 6, 73, 6 * 146**3 / 12), (70 * 6, 146, 0)])
    areas, heights, own = parts.T
    inertia = own.sum() + areas @ (heights - areas @ heights / areas.sum()) ** 2
    load = result["panels"][0]["pressure_kpa"] / 1000 * 250
    expected = load * 2500**4 / (384 * 70_000 * inertia) + load * 2500**2 / (8 * 26_923 * 146 * 6)
    keel = next(s for s in result["stiffeners"] if s["name"] == "B2.L1")
    assert keel["deflection_mm"] == pytest.approx(expected, rel=0.03)


def test_meshes_read_back_equal_in_every_format(tmp_path):
    boat = boats.boat(bottom=boats.ALLOY, side=boats.CARBON)
    result = fem(boat, level="bottom", x_m=[4, 6], mesh_size_mm=120)
    write_result("fem", result, tmp_path)
    for field in result.fields:
        mesh = meshio.read(tmp_path / f"fem_{field.name}.vtu")
        assert np.array_equal(mesh.points, field.points_m)
        assert np.array_equal(mesh.cells_dict["quad"], field.cells)
        assert all(np.array_equal(mesh.point_data[k], v) for k, v in field.point_data.items())
    cored = fem(boat, panels="S3.1").fields[0].point_data
    assert {"ply_5_along_mpa", "displacement_mm", "core_shear_mpa"} <= cored.keys()
    assert set(result.fields[1].point_data["by_elements"]) == {0, 1}
    model = stiffened_mesher(boat_scantlings(boat), "bottom", (4, 6), 120).model()
    for ending, kind in (("inp", "quad8"), ("bdf", "quad")):
        mesh = meshio.read(tmp_path / f"fem_bottom.{ending}")
        assert mesh.points[: len(model.nodes_mm)] == pytest.approx(model.nodes_mm, abs=1e-5)
        assert np.array_equal(mesh.cells_dict[kind][:, :4], model.quads)


def test_the_command_writes_decks_in_which_names_stay_text(tmp_path, cli_json):
    boat = boats.typed({"name": "a\n*STEP, ä/../b"}, {"name": "P*"}, {"name": "P?"})
    (tmp_path / "boat.toml").write_text(tomli_w.dumps(boat.data), encoding="utf-8")
    found = cli_json(
        "fem",
        tmp_path / "boat.toml",
        "--export",
        "all",
        "--mesh-size-mm",
        60,
        "-o",
        tmp_path / "out",
    )
    assert {"name", "deflection_mm", "stress_mpa", "rule_stress_mpa"} <= found["panels"][0].keys()
    decks = [path.read_text() for path in (tmp_path / "out").glob("*.inp")]
    assert [deck.count("*STEP") for deck in decks] == [1, 1, 1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"panels": "botom"}, 'Did you mean "bottom"'),
        ({"mesh_size_mm": 1.0}, "limit is"),
        ({"mesh_size_mm": 1.0, "level": "bottom"}, "limit is"),
        ({"mesh_size_mm": -5.0}, "mesh_size_mm"),
        ({"x_m": [40, 50]}, "Widen or move"),
        ({"x_m": [40, 50], "level": "slice"}, "holds no frame bay"),
        ({"x_m": [-1, 3], "level": "bottom"}, "cannot be joined node to node"),
    ],
)
def test_bad_options_get_one_message(options, words):
    with pytest.raises(GarboardError, match=words):
        fem(boats.boat(lofts.raked(shapes.chine_prism(), 25), bottom=boats.ALLOY), **options)


def test_a_slice_needs_a_hull():
    with pytest.raises(GarboardError, match=r"Add \[hull\]"):
        fem(boats.typed({}), level="slice")


def test_the_usual_bays_leave_out_a_sliver_at_the_bow():
    """Only the last whole bay is thin, so it has the highest utilisation."""
    thin = {"x_m": [8.9, 9.9], "laminate": "web"}
    boat = boats.boat(bottom=boats.ALLOY | {"exceptions": [thin]}, first_frame_x_m=0.9)
    assert not stiffened_mesher(boat_scantlings(boat), "bottom").name.endswith("to 10.00 m")


def test_it_is_said_when_the_usual_bays_miss_the_worst_panel(monkeypatch):
    def only_aft(layout, bays, zones, real=analysis.join_plates):
        if bays[0] > 1:
            raise MeshError("the chines differ")
        return real(layout, bays, zones)

    thin = {"x_m": [6, 7], "laminate": "web"}
    scantlings = boat_scantlings(boats.boat(bottom=boats.ALLOY | {"exceptions": [thin]}))
    with collect_assumptions() as assumed:
        stiffened_mesher(scantlings, "bottom")
        monkeypatch.setattr(analysis, "join_plates", only_aft)
        stiffened_mesher(scantlings, "bottom")
    assert ["is left out" in text for text in assumed] == [False, True]


def test_a_frame_spacing_in_millimetres_is_named():
    with pytest.raises(InputError, match="frame_spacing_m: 800 m is far longer"):
        boat_scantlings(boats.boat(bottom=boats.ALLOY, frame_spacing_m=800))


@pytest.mark.parametrize(
    ("speed", "status"), [({"speed_kn": 6}, "pass"), ({}, "not_assessed")], ids=["known", "unknown"]
)
def test_nothing_passes_under_a_pressure_that_may_be_too_low(speed, status):
    crowned = {"pressure_kpa": None, "x_m": 5, "length_mm": 600, "width_mm": 300}
    particulars = {"length_waterline_m": 8, "mass_kg": 3000, "draft_m": 0.5}
    boat = boats.typed(
        crowned | {"camber_width_mm": 10}, craft="motor", particulars=particulars, **speed
    )
    checks = {check.name: check.status for check in fem(boat).checks}
    assert "FE buckling factor" in checks and set(checks.values()) == {status}
