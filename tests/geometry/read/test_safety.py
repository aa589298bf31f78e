"""Broken files, the cache, and OpenCascade's own failures."""

import subprocess
import sys

import cadquery as cq
import numpy as np
import pytest

import garboard
from garboard.errors import GarboardError, HullError, LimitError, collect_warnings
from garboard.geometry import size_limits
from garboard.geometry.write import write_shape
from tests.faults import broken_kernel
from tests.shapes import box, save

VRML = """#VRML V2.0 utf8
Transform { translation 5 0 0 children [ Shape { geometry IndexedFaceSet {
  coord Coordinate { point [ -5 -1.5 0, 5 -1.5 0, 5 1.5 0, -5 1.5 0,
                             -5 -1.5 1.5, 5 -1.5 1.5, 5 1.5 1.5, -5 1.5 1.5 ] }
  coordIndex [ 0 3 2 1 -1 4 5 6 7 -1 0 1 5 4 -1 1 2 6 5 -1 2 3 7 6 -1 3 0 4 7 -1 ] } } ] }
"""
ENDINGS = [".step", ".igs", ".brep", ".stl", ".obj", ".ply", ".wrl"]


def box_file(folder, ending, length_m=10):
    path = folder / f"box{ending}"
    if ending == ".wrl":
        path.write_text(VRML)
    elif ending in (".stl", ".obj", ".ply"):
        save(box(x=(0, length_m)), path)
    else:
        write_shape(cq.Solid.makeBox(length_m, 3, 1.5, (0, -1.5, 0)).wrapped, path)
    return path


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_missing_empty_or_truncated_file_gets_one_message(ending, tmp_path, cli, cli_json):
    path = box_file(tmp_path, ending)
    whole = path.read_bytes()
    assert cli_json("inspect", path)["volume_m3"] == pytest.approx(45)
    for content in (whole[: len(whole) // 2], b"", None):
        path.unlink() if content is None else path.write_bytes(content)
        status, out, err = cli("inspect", path)
        assert (status, out, len(err.splitlines())) == (2, "", 1)
        assert err.startswith(str(path))


@pytest.mark.parametrize("ending", [".stl", ".obj", ".ply", ".wrl", ".igs", ".step"])
def test_any_damage_gives_a_hull_or_a_named_error(ending, tmp_path, monkeypatch):
    monkeypatch.setenv("GARBOARD_CACHE", str(tmp_path))
    path, random = box_file(tmp_path, ending), np.random.default_rng(7)
    whole, refused = path.read_bytes(), 0
    for _ in range(8 if ending in (".igs", ".step") else 40):
        at, size = random.integers(len(whole)), random.integers(1, 30)
        junk = random.choice([b"", b"nan", b"-1", b"1e999", b"9" * 12, b"[", random.bytes(size)])
        path.write_bytes(whole[:at] + bytes(junk) + whole[at + size :])
        try:
            with collect_warnings():
                assert 0 < garboard.load_hull(path).volume_m3 < np.inf
        except GarboardError as error:
            refused += 1
            assert str(error).startswith(str(path))
    assert refused


def test_a_mesh_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_TRIANGLES", 11)
    with pytest.raises(LimitError, match="12 triangles, and the limit is 11"):
        garboard.load_hull(box_file(tmp_path, ".stl", 10.1))


def test_too_many_faces_are_refused_before_any_is_read(tmp_path):
    path = box_file(tmp_path, ".step")
    path.write_text(path.read_text().replace("ADVANCED_FACE", "ADVANCED_FACE" * 1000))
    with pytest.raises(LimitError, match="6,000 faces, and the limit is 5,000"):
        garboard.load_hull(path)


def test_the_cache_follows_content_and_survives_damage(tmp_path, monkeypatch):
    monkeypatch.setenv("GARBOARD_CACHE", str(tmp_path / "cache"))
    assert garboard.load_hull(box_file(tmp_path, ".stl", 12)).volume_m3 == pytest.approx(54)
    (other,) = (tmp_path / "cache").iterdir()
    path = box_file(tmp_path, ".stl", 10)
    assert garboard.load_hull(path).volume_m3 == pytest.approx(45)
    (stored,) = set((tmp_path / "cache").iterdir()) - {other}
    whole = stored.read_bytes()
    changed = whole.replace(np.float64(10).tobytes(), np.float64(11).tobytes())
    for content in (b"", whole[: len(whole) // 2], changed, other.read_bytes()):
        stored.write_bytes(content)
        assert garboard.load_hull(path).volume_m3 == pytest.approx(45)
        assert stored.read_bytes() != content


def test_a_cache_that_cannot_be_written_costs_nothing(tmp_path, monkeypatch):
    path = box_file(tmp_path, ".stl")
    monkeypatch.setenv("GARBOARD_CACHE", str(path / "not a folder"))
    assert garboard.load_hull(path).volume_m3 == pytest.approx(45)


def test_a_second_run_does_not_load_opencascade(tmp_path, cli_json):
    path = box_file(tmp_path, ".step")
    cli_json("inspect", path)
    script = (
        "import sys; from garboard.cli import main; from garboard.geometry import child_process;"
        "child_process._take_child = None;"
        f"assert main(['hydrostatics', {str(path)!r}, '--draft', '0.4', '--scale', '2']) == 0;"
        f"assert main(['export', {str(path)!r}, '-o', {str(tmp_path / 'out.stl')!r}]) == 0;"
        "assert not {'OCP', 'cadquery', 'vtkmodules'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


@pytest.mark.parametrize(
    ("fault", "words"), [("os.abort()", "crashed"), ("time.sleep(60)", "no progress for 3 s")]
)
def test_a_crash_or_hang_in_opencascade_is_a_message(fault, words, tmp_path, monkeypatch):
    path = box_file(tmp_path, ".step", 10.2)
    monkeypatch.setenv("GARBOARD_TIMEOUT_S", "3" if "sleep" in fault else "60")
    patch = f"import garboard.geometry.meshing as p; p._triangles = lambda *_: {fault}"
    with broken_kernel(patch), pytest.raises(HullError, match=f"box.step: .*{words} while"):
        garboard.load_hull(path)


def test_a_machine_that_cannot_load_opencascade_is_told_what_to_install(tmp_path):
    path = box_file(tmp_path, ".step", 10.3)
    with broken_kernel("sys.modules['OCP'] = None"), pytest.raises(HullError, match="libgl1"):
        garboard.load_hull(path)
