"""Names, sides, units and blocks in GHS, Rhino and STEP files. Volumes are closed forms."""

import math

import cadquery as cq
import numpy as np
import pytest
import rhino3dm

from garboard import load_hull
from garboard.geometry import occ
from garboard.geometry.offsets.read import read_offsets
from garboard.geometry.read import rhino
from garboard.geometry.read.step import read_step
from garboard.geometry.spec import ReadOptions

FT3 = 0.3048**3


def shape(name, half_breadths, inner=0, shell="0,0,0"):
    sections = (f"{x},4\n{inner},0\n{y},0\n{y},4\n{inner},4\n" for x, y in half_breadths.items())
    return f"*\n{name}\n{len(half_breadths)}\n{''.join(sections)}{shell}\n"


def component(name, of, side=0, y=0):
    return f"**\n{name}\n{side}\n1\n0,{y},0\n{of}\n"


def part(name, kind, *members):
    return f"***\n{name}\nSEA WATER\n{kind}\n1.025\n0,0,0\n{len(members)}\n" + "\n".join(members)


GHS = {
    "a tank's component has the hull's name": (
        [shape("H", {-30: 5, 0: 5}), component("C", "H"), part("HULL", 1, "C\n"),
         shape("T", {-20: 3, -9: 3}), component("C", "T"), part("FUEL", 4, "C\n")],
        1200,
    ),
    "the shift is not mirrored": (
        [shape("D", {-30: 1.5, 0: 1.5}, -1.5), component("S", "D", 1, 6),
         component("P", "D", -1, -6), part("HULL", 1, "S", "P\n")],
        720,
    ),
    "flat between sections": (
        [shape("H", {-30: 0.01, -20: 5, 0: 5}), component("C", "H"), part("HULL", 1, "C\n")],
        1000.4,
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", GHS)
def test_ghs(tmp_path, case):
    (path := tmp_path / "a.gf").write_text(f"Barge\nP:F\n{''.join(GHS[case][0])}****\n")
    hull = load_hull(path)
    assert hull.mesh.volume == pytest.approx(GHS[case][1] * FT3, rel=3e-4)
    assert ("FUEL" in " ".join(hull.record.repairs)) == ("tank" in case)


def test_a_ghs_shell_thickness_is_named(tmp_path):
    (path := tmp_path / "a.gf").write_text(f"A\n{shape('H', {-30: 5, 0: 5}, 0, '0.1,0,0')}****\n")
    assert "shell thickness" in read_offsets(path).warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z\nm,mm,mm\n"
        + "".join(f"{x},{y},{z}\n" for x in (0, 9) for y, z in [(0, 0), (1500, 0), (1500, 1000)]),
        "x,keel height,chine height,chine half-breadth,sheer height,sheer half-breadth\n"
        "m,mm,mm,mm,mm,mm\n0,0,0,1500,1000,1500\n4.5,0,0,1500,1000,1500\n9,0,0,1500,1000,1500\n",
    ],
)
def test_offsets_with_a_row_of_units(tmp_path, text):
    (path := tmp_path / "a.csv").write_text(text)
    assert load_hull(path).mesh.volume == pytest.approx(27)


def volume(model):
    occ.BRepGProp.VolumeProperties_s(model.parts[0].shape, found := occ.GProp_GProps(), 1e-6)
    return found.Mass()


@pytest.mark.parametrize(("unit", "metres"), [("Decimeters", 0.1), ("Yards", 0.9144)])
@pytest.mark.parametrize("stretch", [(3, 1, 0.5), (3, -1, 0.5)])
def test_a_stretched_ball_in_any_unit(tmp_path, unit, metres, stretch):
    document = rhino3dm.File3dm()
    document.Settings.ModelUnitSystem = getattr(rhino3dm.UnitSystem, unit)
    origin = rhino3dm.Point3d(0, 0, 0)
    ball = (rhino3dm.Sphere(origin, 1).ToBrep(),), (rhino3dm.ObjectAttributes(),)
    index = document.InstanceDefinitions.Add("bulb", "", "", "", origin, *ball)
    move = rhino3dm.Transform.Identity()
    move.M00, move.M11, move.M22 = stretch
    block = document.InstanceDefinitions[index]
    document.Objects.AddInstanceObject(rhino3dm.InstanceReference(block.Id, move))
    document.Write(str(path := tmp_path / "a.3dm"))
    model = rhino.read_rhino(path, ReadOptions())
    assert model.units == "m"
    assert volume(model) == pytest.approx(4 / 3 * math.pi * 1.5 * metres**3, rel=2e-3)


def test_each_step_placement_has_its_own_name(tmp_path):
    box, boat = cq.Workplane().box(5, 1, 1).val(), cq.Assembly(name="boat")
    for name, y in (("port", 2), ("stbd", -2)):
        boat.add(box, name=name, loc=cq.Location((0, y, 0)))
    boat.export(str(path := tmp_path / "a.step"))
    parts = read_step(path, 99).parts
    assert [each.name for each in parts] == ["port", "stbd"]
    assert np.sign([cq.Shape.cast(p.shape).Center().y for p in parts]).tolist() == [1, -1]
