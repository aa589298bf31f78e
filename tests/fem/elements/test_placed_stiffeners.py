"""Longitudinals placed by offset, height, girth and curve; girders; and partial bulkheads."""

import numpy as np
import pytest

from garboard.boat.structure import boat_scantlings
from garboard.core.libraries import rhino3dm
from garboard.errors import BoatFileError, HullError, InputError, collect_warnings
from garboard.geometry import occ
from garboard.geometry.hull import ImportRecord
from garboard.geometry.read.curves import layer_curves
from tests import shapes
from tests.fem.elements import boats, lofts
from tests.fem.elements.test_layout import GIRTH, ZONE, area, cut, named

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")
COS, SIN = np.cos(np.radians(20)), np.sin(np.radians(20))


def placed(*entries, **keys):
    return ZONE | {"longitudinals": 0, "longitudinals_at": list(entries)} | keys


def widths(layout, bay):
    own = (p for p in layout.panels if p.name.startswith(f"{bay}."))
    return [p.length_mm if p.length_angle_deg else p.width_mm for p in own]


def test_offset_height_and_girth_each_place_a_longitudinal():
    entries = {"girth_m": 1.1}, {"offset_m": 0.3 * COS}, {"height_m": 0.7 * SIN, "section": "big"}
    layout = cut(shapes.chine_prism(), bottom=placed(*entries))
    assert widths(layout, "B3") == pytest.approx([300, 400, 400, GIRTH - 1100])
    stringers = [named(layout)[f"B3.L{n}"] for n in (1, 2, 3)]
    assert [s.section for s in stringers] == ["l", "big", "l"]
    assert stringers[0].spacing_mm == pytest.approx(350)
    assert [set(p.edges) for p in layout.plates[:2]] == [{None, "l"}, {"l", "big"}]


def test_a_deck_and_transom_get_one_on_each_side():
    zone = placed({"offset_m": 0.4}, {"offset_m": 0})
    layout = cut(shapes.box(), deck=placed({"girth_m": 0.4}), transom=zone)
    assert widths(layout, "D2") == pytest.approx([1100, 800])
    assert [p.width_mm for p in layout.panels[-2:]] == pytest.approx([400, 1100], abs=1)


def test_a_longitudinal_supports_only_the_bays_that_it_spans():
    layout = cut(shapes.chine_prism(), bottom=placed({"offset_m": 0.6, "x_m": [1.25, 4.9]}))
    assert [len(widths(layout, f"B{bay}")) for bay in range(1, 6)] == [1, 2, 2, 1, 1]
    bow = cut(lofts.planing(rails=False), bottom=placed({"offset_m": 0.9}))
    assert [len(widths(bow, f"B{bay}")) for bay in (6, 7, 8)] == [2, 1, 1]  # it runs out in bay 7


def test_one_that_misses_its_zone_is_a_warning():
    with collect_warnings() as warnings:
        cut(shapes.chine_prism(), bottom=placed({"offset_m": 0.6}, {"offset_m": 450}))
    (warning,) = warnings
    assert warning.startswith("structure.bottom.longitudinals_at[1] runs from frame to frame in no")


def test_longitudinals_end_where_they_crowd():
    keys = {"bottom": ZONE | {"longitudinals": 3}, "frame_spacing_m": 0.4}
    hull = lofts.planing(rails=False)
    ended, crowded = cut(hull, **keys), cut(hull, least_spacing_m=0, **keys)
    assert widths(ended, "B5") == widths(crowded, "B5")
    assert len(widths(crowded, "B24")) == 4 and max(widths(crowded, "B24")) < 100
    assert len(widths(ended, "B24")) < 4 and min(p.width_mm for p in ended.panels) > 130
    counts = [len(widths(ended, f"B{bay}")) for bay in range(1, 25)]
    assert counts == sorted(counts, reverse=True)
    assert area(ended, "bottom") == pytest.approx(area(crowded, "bottom"), rel=1e-3)


def test_a_girder_takes_the_place_of_the_longitudinal_beside_it():
    girders = [{"offset_m": 0.62, "x_m": [0, 2.5], "section": "bed"}]
    layout = cut(shapes.chine_prism(), bottom=ZONE, girders=girders)
    members = named(layout)
    assert widths(layout, "B2") == pytest.approx([620 / COS, 680 / COS])
    assert (members["B2.G1"].section, members["B2.G1"].is_primary) == ("bed", True)
    assert "B2.L1" not in members and "B3.L1" in members and "B3.G1" not in members


def test_a_frame_carries_on_round_a_partial_bulkhead():
    parts = [{"x_m": 3.0, "y_m": [0.9, 2]}]
    layout = cut(shapes.box(), bottom=ZONE, side=ZONE, bulkhead=ZONE, partial_bulkheads=parts)
    members = named(layout)
    assert 3.0 in layout.stations_x_m and "S3.F1" not in members and "S4.F1" in members
    assert members["B3.F1"].span_mm == pytest.approx(900, abs=4) and "B3.F2" not in members
    assert area(layout, "bulkhead") == pytest.approx(2 * 0.6 * 1.5, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "error", "words"),
    [
        ({"bottom": placed({"offset_m": 1, "girth_m": 1})}, BoatFileError, "has one place"),
        ({"bottom": placed({"section": "l"})}, BoatFileError, "has one place"),
        ({"transom": placed({"height_m": 1})}, BoatFileError, "stand upright"),
        ({"side": ZONE | {"camber_mm": 5}}, BoatFileError, "only for a deck"),
        ({"girders": [{"offset_m": 1, "section": "l"}]}, BoatFileError, "Add bottom"),
        ({"partial_bulkheads": [{"x_m": 2}]}, BoatFileError, "no edge"),
        ({"partial_bulkheads": [{"x_m": 20, "z_m": [0, 1]}]}, InputError, "outside the hull"),
        ({"partial_bulkheads": [{"x_m": 2, "z_m": [5, 6]}]}, InputError, "misses the hull"),
    ],
)
def test_bad_places_are_refused(keys, error, words):
    with pytest.raises(error, match=words):
        cut(shapes.box(), deck=ZONE, **keys)


def test_an_unknown_section_is_named_with_its_place():
    with pytest.raises(BoatFileError, match=r"girders\[0\].section: there is no section"):
        boats.boat(bottom=boats.ALLOY, girders=[{"offset_m": 1, "section": "tea"}])


# A stringer on the prism's starboard bottom, in mm, drawn in two pieces and from forward.
KNOTS = np.array([(x, -g * COS, g * SIN) for x, g in [(7500, 900), (3000, 660), (0, 500)]])
LINES = [("Stringers", KNOTS[:2]), ("Stringers", KNOTS[1:]), ("Other", KNOTS[:2] + 300)]


def write_rhino(path):
    document = rhino3dm.File3dm()
    document.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Millimeters
    for name, ends in LINES:
        layer, attributes = rhino3dm.Layer(), rhino3dm.ObjectAttributes()
        layer.Name = name
        known = [each.Index for each in document.Layers if each.Name == name]
        attributes.LayerIndex = known[0] if known else document.Layers.Add(layer)
        document.Objects.AddLine(*(rhino3dm.Point3d(*end) for end in ends), attributes)
    document.Write(str(path), 7)


def write_exchange(path):
    """With OpenCascade's own writer of layers. In IGES they become levels 1 and 2."""
    document = occ.TDocStd_Document(occ.TCollection_ExtendedString("XmlOcaf"))
    tool = occ.XCAFDoc_DocumentTool
    for name, ends in LINES:
        edge = occ.BRepBuilderAPI_MakeEdge(*(occ.gp_Pnt(*end) for end in ends)).Edge()
        label = tool.ShapeTool_s(document.Main()).AddShape(edge, False)
        text = name if path.suffix == ".step" else "12"[name == "Other"]
        tool.LayerTool_s(document.Main()).SetLayer(label, occ.TCollection_ExtendedString(text))
    writer = occ.STEPCAFControl_Writer() if path.suffix == ".step" else occ.IGESCAFControl_Writer()
    assert writer.Perform(document, str(path))


@pytest.mark.parametrize(
    ("name", "layer", "write"),
    [
        ("a.3dm", "stringers", write_rhino),
        ("a.step", "String*", write_exchange),
        ("a.igs", "1", write_exchange),
    ],
)
def test_curves_on_a_layer_place_longitudinals(tmp_path, name, layer, write):
    write(tmp_path / name)
    entry = {"layer": layer, "file": str(tmp_path / name)}
    zone = boats.ALLOY | {"longitudinals": 0, "longitudinals_at": [entry]}
    layout = boat_scantlings(boats.boat(bottom=zone)).structure.layout
    assert [len(widths(layout, f"B{bay}")) for bay in range(1, 11)] == [2] * 7 + [1] * 3
    girths = np.hypot(*named(layout)["B4.L1"].line_m[[0, -1], 1:].T)
    assert girths == pytest.approx([0.66, 0.66 + 0.24 / 4.5], abs=1e-4)


def test_curves_are_turned_and_scaled_as_the_hull_was(tmp_path):
    write_rhino(tmp_path / "a.3dm")
    record = ImportRecord(units="cm", up="+y", bow="-x")
    (curve,) = layer_curves(tmp_path / "a.3dm", "Stringers", record, scale=0.5)
    assert curve[0] == pytest.approx(np.array([-7500, 900 * SIN, -900 * COS]) / 200)
    with pytest.raises(HullError, match=r'no layer "Stringer" with a curve\. Did you mean'):
        layer_curves(tmp_path / "a.3dm", "Stringer", record)


@pytest.mark.parametrize(
    ("system", "hull_units", "is_hull_file", "metres"),
    [("Decimeters", "m", True, 0.1), ("CustomUnits", "mm", False, 0.001)],
)
def test_curves_in_an_unusual_unit_are_read_as_a_hull_is(
    tmp_path, system, hull_units, is_hull_file, metres
):
    write_rhino(path := tmp_path / "a.3dm")
    document = rhino3dm.File3dm.Read(str(path))
    document.Settings.ModelUnitSystem = getattr(rhino3dm.UnitSystem, system)
    document.Write(str(path), 7)
    (curve,) = layer_curves(path, "Stringers", ImportRecord(hull_units), is_hull_file=is_hull_file)
    assert curve[-1, 0] == pytest.approx(7500 * metres)


@pytest.mark.parametrize("name", ["a.3dm", "a.step", "a.igs", "a.stl"])
def test_a_file_with_no_curves_to_read_gets_one_message(tmp_path, name):
    (tmp_path / name).write_text("nothing of the kind")
    with pytest.raises(HullError, match=name):
        layer_curves(tmp_path / name, "Stringers", ImportRecord())
