"""The plywood skiff, from its table of offsets to its cutting files.

Its verdicts are tested with those of the other examples.
"""

import pytest

import garboard
from garboard.cli import main

INCH_M = 0.0254


@pytest.fixture(scope="module")
def skiff(tmp_path_factory):
    folder = tmp_path_factory.mktemp("skiff")
    assert main(["init", "skiff", "-o", str(folder)]) == 0
    return folder / "boat.toml"


def test_it_has_the_size_that_its_table_gives(skiff):
    found = garboard.run_study("inspect", garboard.load_boat(skiff))
    assert found["length_hull_m"] == pytest.approx(192 * INCH_M)
    # The table has 68 in. The loft fairs the sheer out there by a sixteenth, on each side.
    assert found["beam_hull_m"] == pytest.approx(68.125 * INCH_M, rel=1e-3)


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
