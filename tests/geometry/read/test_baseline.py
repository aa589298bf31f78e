"""The baseline is the lowest point of the surfaces, whichever way up the file is."""

import cadquery as cq
import pytest

import garboard

RADIUS = 0.7


def round_hull(tmp_path, turn_deg):
    """A barrel whose axis is 1 m up, turned so that its bottom is on no seam of the mesh."""
    barrel = cq.Solid.makeCylinder(RADIUS, 6, (0, 0, 0), (1, 0, 0))
    barrel = barrel.rotate((0, 0, 0), (1, 0, 0), 37).translate((0, 0, 1)).toNURBS()
    barrel.rotate((0, 0, 0), (1, 0, 0), turn_deg).exportBrep(str(path := tmp_path / "b.brep"))
    return path


@pytest.mark.parametrize(("turn_deg", "up"), [(0, "+z"), (-90, "+y"), (180, "-z"), (90, "-y")])
def test_it_is_exact_where_the_mesh_is_not(turn_deg, up, tmp_path):
    hull = garboard.load_hull(round_hull(tmp_path, turn_deg), units="m", up=up, bow="+x")
    assert hull.baseline_z_m == pytest.approx(1 - RADIUS, abs=1e-6)
    assert abs(hull.mesh.bounds[0, 2] - (1 - RADIUS)) > 1e-6


def test_a_face_that_is_no_part_of_the_hull_does_not_set_it(tmp_path):
    barrel = cq.Shape.importBrep(str(round_hull(tmp_path, 0)))
    ground = cq.Face.makePlane(3, 7, (3, 0, -0.5))
    cq.Compound.makeCompound([barrel, ground]).exportBrep(str(path := tmp_path / "yard.brep"))
    with pytest.warns(garboard.GarboardWarning, match="standing clear"):
        hull = garboard.load_hull(path, units="m", up="+z", bow="+x")
    assert hull.baseline_z_m == pytest.approx(1 - RADIUS, abs=1e-6)
