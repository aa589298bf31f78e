"""A result says what it leaves out, and where two parts of the boat file disagree."""

import pytest
import trimesh

import garboard
from garboard.geometry.drawings.drawing import Drawing
from garboard.geometry.drawings.frames import side_by_side
from tests.geometry.parts import boats
from tests.geometry.plates.hulls import STRUCTURE, boat_of

pytestmark = pytest.mark.filterwarnings("ignore::garboard.errors.GarboardWarning")


def undecked(folder, structure=(), **tables):
    """A skiff with no deck drawn, and none in its structure unless `structure` gives one."""
    skiff = boats.skiff()
    mesh = trimesh.Trimesh(skiff.vertices, skiff.faces[skiff.face_normals[:, 2] < 0.9])
    own = {key: value for key, value in STRUCTURE["structure"].items() if key != "deck"}
    mesh.export(folder / "hull.stl")
    tables |= {"hull": {"file": "hull.stl", "units": "m"}, "structure": own | dict(structure)}
    return garboard.Boat(STRUCTURE | tables, folder / "boat.toml")


@pytest.mark.parametrize(
    ("structure", "is_told"),
    [({}, True), ({"open": ["deck"]}, False), ({"deck": STRUCTURE["structure"]["deck"]}, False)],
)
def test_a_deck_with_no_beams_and_no_plating_is_named(structure, is_told, tmp_path):
    stock = {"plates": ["5083-H111"], "plate_thicknesses_mm": [8]}
    boat = undecked(tmp_path, structure | {"stock": stock})
    frames, sizing = (garboard.run_study(name, boat) for name in ("frames", "sizing"))
    assert any("have no beams" in each for each in frames.assumptions) == is_told
    assert ("m² of the deck" in sizing.summary) == is_told
    assert all(row["governing"] for row in sizing["sections"])


@pytest.mark.parametrize("study", ["plates", "frames"])
def test_cutting_for_a_thinner_skin_than_was_checked_is_a_warning(study):
    boat = boat_of(boats.skiff(), **STRUCTURE)
    for thickness, is_told in ((5, True), (8, False), (0, False)):
        warnings = garboard.run_study(study, boat, thickness=thickness).warnings
        assert any("checked with 8 mm" in each for each in warnings) == is_told


@pytest.mark.parametrize(("deck", "words"), [("open", "first enters"), ("enclosed", "watertight")])
def test_water_is_not_said_to_enter_an_enclosed_deck(deck, words, tmp_path):
    tables = garboard.run_study("inspect", undecked(tmp_path, stability={"deck": deck})).tables
    assert words in next(table.title for table in tables if table.name == "sills")


@pytest.mark.parametrize(("speed_kn", "is_told"), [(6, True), (9, False)])
def test_a_top_speed_that_is_held_by_the_revolutions_says_so(speed_kn, is_told, tmp_path):
    hull = {"length_waterline_m": 14, "beam_waterline_m": 4, "draft_m": 1.3, "mass_kg": 36000}
    propeller = {"diameter_m": 0.75, "gear_ratio": 3, "pitch_ratio": 0.6 if is_told else 0.8}
    tables = {
        "speed_kn": speed_kn,
        "particulars": hull | {"cp": 0.62, "cwp": 0.78, "lcb_m": 6.8},
        "powering": {"installed_kw": 110, "rated_rpm": 2400, "propeller": propeller},
    }
    result = garboard.run_study("powering", garboard.Boat(tables, tmp_path / "boat.toml"))
    assert ("at its rated revolutions" in result.summary) == is_told


def test_a_small_frame_s_title_is_as_large_as_the_others():
    drawings = [Drawing({}), Drawing({})]
    for size, drawing in zip((2.4, 0.4), drawings, strict=True):
        drawing.line("cut", [(0, 0), (size, size)])
        drawing.label("title", (0, size), size / 50)
    assert [label.height_m for label in side_by_side(drawings).labels] == [2.4 / 50] * 2
