import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from garboard import Boat, Check, Result, assess, load_boat, study
from garboard.boat import registry
from tests import shapes

PASSES = Check.at_least("GM", 1.2, 0.35, unit="m", unconfirmed=("least GM = 0.35",))
FAILS = Check.at_most("Heel", 14, 10, unit="°", advice="Widen her.", clause="6.2")
UNKNOWN = Check.not_assessed("Freeboard", "No openings are given.")
PANEL = """
[laminates]
plate = [{{ material = "5083-H111", thickness_mm = {thickness_mm} }}]

[[panels]]
name = {name}
zone = "bottom"
laminate = "plate"
length_mm = 1000
width_mm = 500
pressure_kpa = 40
"""


@pytest.fixture
def check(cli, tmp_path):
    """Gives the exit status and the XML's root."""

    def run(*words):
        status, _, err = cli("check", *words, "--junit", tmp_path / "out" / "checks.xml")
        assert status in (0, 1), err
        return status, ElementTree.parse(tmp_path / "out" / "checks.xml").getroot()

    return run


@pytest.fixture
def installed(monkeypatch):
    """Puts studies that give these checks, or raise this error, in place of Garboard's own."""

    def one(outcome):
        def run(boat):
            if isinstance(outcome, Exception):
                raise outcome
            return Result(checks=outcome, warnings=["Outside the range."])

        return study("Mine")(run)

    def install(**outcomes):
        studies = {name: one(outcome) for name, outcome in outcomes.items()}
        monkeypatch.setattr(registry, "all_studies", lambda: studies)

    return install


def totals(element):
    return [int(element.get(key)) for key in ("tests", "failures", "errors", "skipped")]


@pytest.mark.parametrize(
    ("outcome", "flags", "status", "counts"),
    [
        ([PASSES], [], 0, [1, 0, 0, 0]),
        ([PASSES], ["--strict"], 0, [1, 0, 0, 0]),
        ([PASSES, UNKNOWN], [], 0, [2, 0, 0, 1]),
        ([PASSES, UNKNOWN], ["--strict"], 1, [2, 1, 0, 0]),
        ([PASSES, FAILS, UNKNOWN], [], 1, [3, 1, 0, 1]),
        ([], [], 0, [1, 0, 0, 1]),
        ([], ["--strict"], 1, [1, 1, 0, 0]),
        (ZeroDivisionError(), [], 1, [1, 0, 1, 0]),
    ],
)
def test_exit_status_and_xml_agree(check, installed, barge_file, outcome, flags, status, counts):
    installed(mine=outcome)
    found, root = check(barge_file(), *flags)
    assert (found, totals(root), totals(root[0])) == (status, counts, counts)


def test_a_case_tells_the_figures_the_cure_and_the_doubts(check, installed, barge_file):
    installed(first=[PASSES], second=[FAILS, UNKNOWN])
    _, root = check(barge_file())
    assert (root.get("name"), [s.get("name") for s in root]) == ("Barge", ["first", "second"])
    assert root.find(".//failure").get("message") == "14°, needs ≤ 10°. Widen her. (6.2)"
    assert root.find(".//skipped").get("message") == "No openings are given."
    assert "Unconfirmed: least GM = 0.35" in root.findtext(".//testcase[@name='GM']/system-out")
    assert root[0].findtext("system-err") == "Outside the range."


def test_no_two_cases_share_a_name(check, installed, barge_file):
    installed(mine=[Check.holds(name, True) for name in ("A", "A (2)", "A", "A", "\0", "\udc80")])
    names = [case.get("name") for case in check(barge_file())[1].iter("testcase")]
    assert len(set(names)) == 6


@pytest.mark.parametrize(("thickness_mm", "status"), [(12, 0), (2, 1)])
def test_a_real_panel_whose_name_stays_text(check, barge_file, thickness_mm, status):
    name = """<b>&amp; "Åsa's" ]]> <!-- 船"""
    boat = barge_file(PANEL.format(name=json.dumps(name), thickness_mm=thickness_mm))
    found, root = check(boat, "--study", "scantlings")
    assert (found, totals(root)[1] > 0) == (status, bool(status))
    assert name in "".join(root.itertext())
    assert root.find(".//b") is None


def test_stored_results_are_checked_without_the_boat(check, cli, installed, barge_file, tmp_path):
    installed(good=[PASSES], bad=[FAILS])
    stored = tmp_path / "results.json"
    stored.write_text(json.dumps(assess(load_boat(barge_file())).as_dict()))
    assert check(stored)[0] == 1
    assert check(stored, "--study", "good")[0] == 0
    status, _, err = cli("check", stored, "--study", "god")
    assert (status, 'Did you mean "good"' in err) == (2, True)


def test_bad_input_is_status_2_and_writes_nothing(cli, barge_file, tmp_path):
    xml = tmp_path / "checks.xml"
    assert cli("check", barge_file("[hul]"), "--junit", xml)[0] == 2
    assert cli("check", barge_file(), "--study", "scantlings", "--junit", xml)[0] == 2
    assert not xml.exists()
    status, _, err = cli("check", barge_file(), "--study", "inspect", "--junit", tmp_path)
    assert (status, "this is a folder" in err) == (2, True)


def test_the_manuals_pytest_example_passes_a_fair_hull_and_no_mesh(cli, tmp_path):
    page = Path(__file__).parents[2] / "docs" / "version-control.md"
    exec(page.read_text(encoding="utf-8").split("```python")[1].split("```")[0], names := {})
    cli("init", "planing", "-o", tmp_path)
    boat = load_boat(tmp_path / "boat.toml")
    names["test_the_hull_is_fair"](boat)
    names["test_she_is_stiff_in_every_condition"](boat)
    with pytest.raises(AssertionError, match="mesh"):
        names["test_the_hull_is_fair"](Boat({}, hull=shapes.hull(shapes.box())))


@pytest.mark.parametrize(
    ("asked", "name"),
    [
        ({"category": "B"}, "stability"),
        ({"stability": {"rule_sets": ["mgn280"]}}, "rules"),
        ({"hsc": {}}, "hsc"),
        ({"hsc": {"generate": ["side"]}}, "damage"),
        ({"floodable_length": {}}, "floodable"),
        ({"powering": {"installed_kw": 50}}, "powering"),
        ({"structure": {"frame_spacing_m": 1}}, "scantlings"),
    ],
)
def test_a_verdict_that_is_asked_for_and_lacks_its_data_is_not_assessed(asked, name):
    hull, others = shapes.hull(shapes.box()), set(registry.study_names()) - {"inspect", name}
    assert not assess(Boat({}, hull=hull), without=others).checks
    ((study_name, check),) = assess(Boat(asked, hull=hull), without=others).checks
    assert (study_name, check.status) == (name, "not_assessed") and "Add " in check.note


def test_a_category_with_no_load_does_not_pass_a_strict_check(cli, tmp_path):
    text = 'craft = "motor"\n' + PANEL.format(name='"B1"', thickness_mm=10)
    for heading, status in (("", 0), ('category = "B"\n', 1)):
        (path := tmp_path / "boat.toml").write_text(heading + text, encoding="utf-8")
        assert cli("check", path, "--strict")[0] == status
