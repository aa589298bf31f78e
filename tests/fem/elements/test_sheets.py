"""The finite elements judge as one sheet what the rule does."""

import pytest

from garboard.boat.boat import Boat
from garboard.boat.structure import boat_scantlings
from garboard.fem.comparison.analysis import analyse_panel
from tests.fem.rules.boats import criteria, launch, panel

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
GLASS = ["glass_woven_800", "glass_csm_450"] * 3
VENEERS = [{"material": "hardwood_513", "thickness_mm": 4, "angle_deg": a} for a in (45, -45) * 2]


def planks(angle_deg):
    return [{"material": "softwood_368", "thickness_mm": 20, "angle_deg": angle_deg}]


def solved(plies, **keys):
    sizes = {"length_mm": 2400, "width_mm": 400, "pressure_kpa": 20}
    boat = Boat(launch(laminates={"plate": plies}, panels=[panel(**sizes | keys)]))
    return analyse_panel(boat_scantlings(boat), "P").panels[0]


@pytest.mark.parametrize("plies", [GLASS, VENEERS, planks(0), planks(90)])
def test_a_long_panel_is_used_as_much_as_the_rule_says(plies):
    """Both have the moment of a clamped strip, p b² / 12."""
    finding = solved(plies)
    bending = criteria(finding.rule)["bending stress"]
    assert finding.fine.utilisation == pytest.approx(1 / bending.factor, rel=0.08)
    assert not finding.rule_unsafe


def test_an_arch_of_glass_gets_no_flexural_strength_for_its_thrust():
    finding = solved(GLASS, camber_width_mm=80)
    sheet = finding.rule.sheet
    thrust_mpa = 0.020 * 290 / sheet.thickness_mm  # p R / t
    assert sheet.direct_mpa < 0.6 * sheet.bending.tension_1
    assert finding.fine.utilisation > thrust_mpa / sheet.direct_mpa
