"""Steps, fine bows and longitudinals that end, all of which must mesh."""

import pytest

from garboard.boat.structure import boat_scantlings
from garboard.fem.mesh.panel import panel_model
from garboard.studies.fem.study import fem
from tests import shapes
from tests.fem.elements import boats, lofts

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")


def test_a_frame_tapers_through_a_gunwale_that_is_narrower_than_it_is_deep():
    half = [(0, 0), (1.4, 0.25), (1.7, 1.5), (1.82, 1.5), (1.82, 1.62), (0, 1.62)]
    zone = boats.ALLOY | {"longitudinals": 1}
    boat = boats.boat(lofts.loft(lambda x: half, (0, 5, 10)), bottom=zone, side=zone)
    result = fem(boat, level="slice", x_m=[4, 6], mesh_size_mm=150)
    assert result["reaction_imbalance"] < 1e-8
    assert {"S5.F1", "S5.F2", "S5.F3"} <= {each["name"] for each in result["stiffeners"]}
    assert any(text.startswith("S5.F2, S5.F3: the hull's shape") for text in result.warnings)


def test_every_panel_of_a_fine_bow_meshes():
    def section(x):
        """A stem that is raked by 0.3 m, and comes to a point at the sheer."""
        width, keel = 1.3 * max(1 - (x / 10) ** 4, 1e-4), 1.499 * max(0, (x - 9.7) / 0.3)
        return [(0, keel), (0.8 * width, keel + 0.25 * (1.5 - keel)), (width, 1.5), (0, 1.5)]

    zone = boats.ALLOY | {"longitudinals": 3}
    hull = lofts.loft(section, (0, 3, 5, 7, 8, 9, 9.7, 10))
    found = boat_scantlings(boats.boat(hull, bottom=zone, side=zone, deck=zone))
    bow = [outcome for outcome in found.panels.values() if outcome.member.centre_m[0] > 9]
    assert len(bow) > 4
    for outcome in bow:
        assert panel_model(outcome.member, outcome.laminate, 1).elements.weights.min() > 0


def test_a_seam_beyond_a_longitudinal_s_end_supports_nothing():
    """The supports are rigid, so a panel is between clamped and simply supported, as before."""
    plain = {"laminate": "plate", "longitudinals": 1}
    more = plain | {"exceptions": [{"x_m": [6, 10], "longitudinals": 3}]}
    whole, divided = (
        fem(boats.boat(shapes.box(), bottom=zone), level="bottom", x_m=[3, 7], mesh_size_mm=70)
        for zone in (plain, more)
    )
    before, after = (next(p for p in r["panels"] if p["name"] == "B4.1") for r in (whole, divided))
    for key in ("deflection_mm", "stress_mpa"):
        assert after[key] == pytest.approx(before[key], rel=0.03)
    assert len(divided["panels"]) == len(whole["panels"]) + 2
