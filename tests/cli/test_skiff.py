"""The plywood skiff, from its table of offsets to its cutting files."""

import pytest

import garboard
from garboard.cli import main

INCH_M = 0.0254


@pytest.fixture(scope="module")
def skiff(tmp_path_factory):
    folder = tmp_path_factory.mktemp("skiff")
    assert main(["init", "skiff", "-o", str(folder)]) == 0
    return folder / "boat.toml"


def test_all_passes_but_the_category_for_which_there_is_no_rule(skiff):
    found = garboard.assess(garboard.load_boat(skiff))
    assert not found.warnings and not found.broken
    left = {(study, check.status) for study, check in found.checks if check.status != "pass"}
    assert left == {("stability", "not_assessed")}
    assert found["inspect"]["length_hull_m"] == pytest.approx(192 * INCH_M)
    assert found["inspect"]["beam_hull_m"] == pytest.approx(68 * INCH_M, rel=1e-3)


def test_it_gives_files_to_cut_from(skiff, tmp_path, cli_json):
    areas = {
        p["name"]: p["flat_area_m2"] for p in cli_json("plates", skiff, "-o", tmp_path)["plates"]
    }
    assert len(areas) == 5
    for zone in ("bottom", "side"):
        assert areas[f"{zone} port"] == pytest.approx(areas[f"{zone} starboard"], rel=1e-4)
    frames = cli_json("frames", skiff, "-o", tmp_path)["frames"]
    assert [len(frame["notches"]) for frame in frames] == [5] * 7  # keelson, battens and inwales
    assert {"sheets.dxf", "frames.dxf", "frames.pdf"} <= {path.name for path in tmp_path.iterdir()}
