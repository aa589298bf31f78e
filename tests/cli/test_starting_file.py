"""`garboard init HULL_FILE`: the file opens, its lines work as it says, and it earns nothing."""

import re
import tomllib

import pytest

import garboard
from garboard.cli.starting_file import starting_file
from tests import shapes
from tests.outside import shared_hull

# What a designer might type for each "?", by the stem of its key.
ANSWERS = {
    "craft": '"motor"', "category": '"C"', "name": '"vent"', "deck": '"enclosed"',
    "material": '"5083-H111"', "limit": "2", "shafts": "1", "longitudinals": "2",
    "efficiency": "0.5", "speed_kn": "8", "mass": "900", "thickness": "6", "height": "80",
    "frame_spacing": "2", "installed": "50", "breadth": "1", "main": "9", "jib": "6", "p": "6",
    "i": "6", "boom_height": "1", "profile_area": "15", "centre_z": "4", "sail_area": "15",
    "designer": '"Design office"', "revision": '"A"',
}  # fmt: skip


def filled_in(text):
    """Each line with one # uncommented, and each ? replaced."""

    def answer(match):
        stem = re.sub(r"_(m|ft|m2|ft2|mm|in|kg|lb|kw|hp)$", "", match[1])
        return f"{match[1]} = {ANSWERS.get(stem, 'true')}"

    text = re.sub(r"(?m)^# ", "", text)
    text = text.replace("[?, ?], [?, ?], [?, ?], [?, ?]", "[3, 1], [5, 1], [5, 2], [3, 2]")
    text = text.replace("[?, ?, ?]", "[2, 1, 1.4]").replace("[?, ?]", "[1, 1.4]")
    return re.sub(r"(\w+) = \?", answer, re.sub(r"\[\?, (\S+), \?\]", r"[4, \1, 0.6]", text))


@pytest.fixture
def hull_file(tmp_path):
    return shapes.save(shapes.chine_prism(), tmp_path / "my hull.stl")


@pytest.fixture
def started(hull_file, tmp_path, cli_json):
    path = tmp_path / "design" / "boat.toml"
    assert cli_json("init", hull_file, "-o", path.parent)["file"] == str(path)
    return path


def test_only_the_hull_is_in_force_and_it_is_measured(started, cli_json):
    text = started.read_text(encoding="utf-8")
    tables = tomllib.loads(text)
    assert set(tables) == {"format", "name", "display_units", "todo", "hull"}
    assert (tables["name"], tables["hull"]) == ("my hull", {"file": "../my hull.stl"})
    assert "LH 10 m, BH 3 m" in text and "x_m = [0, 10]" in text
    assert cli_json("hydrostatics", started, "--draft", 0.5)["lwl_m"] == pytest.approx(10)


def test_it_fails_a_strict_check_until_the_todo_list_is_empty(started, cli, cli_json):
    assert [cli("check", started, *flags)[0] for flags in ([], ["--strict"])] == [0, 1]
    listed = tomllib.loads(started.read_text(encoding="utf-8"))["todo"]
    found = [(check["name"], check["status"]) for check in cli_json("todo", started)["checks"]]
    assert found == [(entry, "not_assessed") for entry in listed] and found
    done = garboard.load_boat(started).changed({"todo": []})
    assert not garboard.run_study("todo", done).checks


def test_uncommenting_alone_gives_the_boat_nothing_made_up(started):
    for line in started.read_text(encoding="utf-8").splitlines():
        if re.match(r"# .*=", line) and "?" not in line:
            assert re.match(r"# (units|up|bow|items) = ", line)


def test_filled_in_as_told_it_has_the_data_for_each_study(started):
    started.write_text(filled_in(started.read_text(encoding="utf-8")), encoding="utf-8")
    boat = garboard.load_boat(started)
    assert boat.condition("maximum").mass_kg == 4 * 900 + 2 * 75
    for name in ("stability", "powering", "scantlings"):
        result = garboard.run_study(name, boat)
        assert {check.status for check in result.checks} & {"pass", "fail"}, name


def test_options_are_kept_and_feet_give_feet_and_pounds(hull_file, tmp_path, cli_json):
    path = tmp_path / "small.toml"
    cli_json("init", hull_file, "-o", path, "--units", "ft", "--bow=-x")
    text = path.read_text(encoding="utf-8")
    assert tomllib.loads(text)["hull"] == {"file": "my hull.stl", "units": "ft", "bow": "-x"}
    assert "x_ft = [-10, 0]" in text
    spec = garboard.Boat(tomllib.loads(filled_in(text))).spec
    assert spec.display_units == "us"
    assert spec.masses.items[0].x_m == pytest.approx((-3.048, 0))


def test_names_stay_text():
    name = 'a "b"\n[windage]'
    tables = tomllib.loads(starting_file(name, shapes.hull(shapes.box()), {"file": name}))
    assert tables["name"] == tables["hull"]["file"] == name and "windage" not in tables


def test_bad_input_writes_nothing(started, hull_file, tmp_path, cli):
    started.write_text("edited", encoding="utf-8")
    for words, cause in [
        ([hull_file], "exists"),
        ([tmp_path / "absent.stl"], "no such file"),
        ([started], "names a boat file"),
        (["skif"], '"skiff"'),
        (["skiff", "--units", "mm"], "HULL_FILE"),
        (["skiff"], "exists"),
    ]:
        status, _, err = cli("init", *words, "-o", started.parent)
        assert status == 2 and cause in err
    assert [path.read_text(encoding="utf-8") for path in started.parent.iterdir()] == ["edited"]


@pytest.mark.parametrize("name", ["cartopper.csv", "sailboat30.wrl", "vessel23_zdown.stl"])
def test_a_real_hull_keeps_its_shape_and_its_warnings(name, tmp_path, cli_json):
    made = cli_json("init", shared_hull(name), "-o", tmp_path)
    before = cli_json("inspect", made["file"])
    first, again = ([text.split(name)[-1] for text in each["warnings"]] for each in (made, before))
    assert first == again
    path = tmp_path / "boat.toml"
    path.write_text(filled_in(path.read_text(encoding="utf-8")), encoding="utf-8")
    assert garboard.load_boat(path).hull.volume_m3 == pytest.approx(before["volume_m3"])
