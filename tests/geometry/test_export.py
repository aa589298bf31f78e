import json

import pytest

from garboard.errors import InputError
from garboard.geometry.hull import Hull
from garboard.geometry.load import load_hull
from garboard.geometry.write import write_hull
from tests.geometry.test_build import FORMS
from tests.outside import shared_hull


@pytest.fixture(scope="module")
def planing():
    return load_hull(form=FORMS["planing"])


@pytest.mark.parametrize("ending", ["step", "igs", "brep", "stl", "obj"])
def test_a_built_hull_reads_back_the_same_and_nothing_is_printed(planing, ending, tmp_path, capfd):
    write_hull(planing, tmp_path / f"out.{ending}")
    assert capfd.readouterr().out == ""
    again = load_hull(tmp_path / f"out.{ending}")
    assert again.volume_m3 == pytest.approx(planing.volume_m3, rel=5e-4)
    assert again.mesh.bounds == pytest.approx(planing.mesh.bounds, abs=0.002)


@pytest.mark.parametrize(("name", "ending"), [("wigley.igs", "step"), ("cartopper.csv", "iges")])
def test_an_open_half_hull_reads_back_the_same(name, ending, tmp_path, cli):
    status, out, err = cli("export", shared_hull(name), "-o", tmp_path / f"a.{ending}", "--json")
    assert status == 0, err
    again = load_hull(tmp_path / f"a.{ending}")
    assert again.volume_m3 == pytest.approx(json.loads(out)["volume_m3"], rel=5e-4)


@pytest.mark.parametrize(("name", "words"), [("a.step", "is a mesh"), ("a.dwg", "unknown kind")])
def test_what_cannot_be_written_leaves_no_file(planing, name, words, tmp_path):
    with pytest.raises(InputError, match=words):
        write_hull(Hull.from_mesh(planing.mesh), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_the_source_is_not_overwritten(planing, tmp_path, cli):
    write_hull(planing, path := tmp_path / "a.stl")
    status, _, err = cli("export", path, "-o", path)
    assert status == 2
    assert "own file" in err
