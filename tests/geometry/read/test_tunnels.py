"""A thruster's tunnel stays open from side to side, and a drain is plugged whole."""

import cadquery as cq
import numpy as np
import pytest

import garboard
from garboard.geometry.write import write_shape


@pytest.mark.parametrize(("bore_m", "plugs"), [(0.09, 1), (0.112, 0), (0.16, 0)])
def test_a_tunnel_in_an_iges_file(bore_m, plugs, tmp_path):
    plan = cq.Workplane().polyline([(0, -1.5), (5, -1.5), (9, 0), (5, 1.5), (0, 1.5)]).close()
    tunnel = cq.Solid.makeCylinder(bore_m / 2, 4, (7, -2, 0.4), (0, 1, 0))
    write_shape(plan.extrude(1.2).cut(tunnel).val().wrapped, path := tmp_path / "hull.igs")
    hull = garboard.load_hull(path)
    assert sum("Plugged" in each for each in hull.record.repairs) == plugs
    assert not hull.record.warnings
    cut = hull.tree.cut((1, 0, 0), 7.0)
    assert cut.area == pytest.approx(1.5 * (1.2 - (0 if plugs else bore_m)), abs=0.002)
    through_m3 = np.pi / 4 * bore_m**2 * 1.5
    assert hull.volume_m3 == pytest.approx(25.2 - (0 if plugs else through_m3), abs=0.001)
