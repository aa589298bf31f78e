"""The shell expansion, deck plan and end faces."""

import pytest
import shapely
from matplotlib.figure import Figure

from garboard.boat.structure import boat_scantlings
from garboard.studies.scantlings.panel_plans import panel_plans
from tests.fem.elements import boats, lofts

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
ZONES = dict.fromkeys(("bottom", "side", "deck", "transom", "bulkhead"), boats.ALLOY)


@pytest.mark.parametrize("hull", [lofts.round_bilge, lofts.catamaran])
def test_every_panel_is_named_and_a_prism_unrolls_to_its_own_area(hull):
    found = boat_scantlings(boats.boat(hull(), bulkheads_x_m=[3], wet_deck=boats.ALLOY, **ZONES))
    names = set()
    for figure in panel_plans(found):
        figure.draw(canvas := Figure())
        names |= {text.get_text() for axes in canvas.axes for text in axes.texts}
    assert names == set(found.panels)
    plates = [plate for plate in found.structure.layout.plates if plate.region.side]
    flat = shapely.union_all([shapely.Polygon(plate.expanded_m) for plate in plates])
    assert flat.area == pytest.approx(sum(plate.panel.area_m2 for plate in plates), rel=0.002)
