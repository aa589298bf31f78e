"""Each bundled example gives a full report."""

import pytest

import garboard

STUDIES = {
    "planing": {"stability", "resistance", "scantlings", "fem", "compartments"},
    "carbon": {"scantlings", "fem"},
    "keelboat": {"stability", "resistance"},
    "catamaran": {"catamaran", "scantlings", "variants", "economics"},
    "fastcraft": {"fastcraft", "damage", "floodable", "powering", "scantlings"},
    "skiff": {"plates", "frames", "rules", "resistance", "powering", "scantlings", "fem"},
}
CATEGORIES = {"planing": "B", "keelboat": "D"}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", STUDIES)
def test_an_example_gives_a_full_report(name, tmp_path, cli_json):
    boat = cli_json("init", name, "-o", tmp_path)["file"]
    found = cli_json("report", boat, "-o", tmp_path / "out")
    assert not [message for message in found["warnings"] if "could not be drawn" in message]
    results = garboard.load_results(tmp_path / "out" / "results.json")
    assert not results.broken
    assert STUDIES[name] <= {key for key, each in results.results.items() if each.tables}
    caution = "has not been built" if name == "skiff" else "look-alike"
    assert caution in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    failing = {study for study, check in results.checks if check.status == "fail"}
    assert failing == ({"damage", "floodable"} if name == "fastcraft" else set())
    if name in CATEGORIES:
        assert results["stability"]["category"] == CATEGORIES[name]


def test_init_never_replaces_the_user_s_work(barge, cli):
    before = barge.read_bytes()
    status, _, err = cli("init", "planing", "-o", barge.parent)
    assert (status, barge.read_bytes()) == (2, before) and "exists" in err
