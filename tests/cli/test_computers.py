"""Ordinary computers: locks, read-only folders, legacy consoles, closed pipes and fonts."""

import io
import os
import runpy
import stat
import subprocess
import sys
from pathlib import Path
from unittest.mock import MagicMock

import numba
import pytest

from garboard import __main__ as program
from garboard.core import folders
from garboard.core.results import Figure
from garboard.errors import InputError, collect_warnings
from garboard.geometry import compiling
from garboard.hydro.loads import Loading
from garboard.output import console, plots

BOAT = '[masses]\nitems = [{ name = "Топливо", mass_kg = 900, at_m = [4, 0, 1] }]\n'
SWEEP = ["--vary", "masses.items.Топливо.mass_lb=100,200", "--study", "loading", "--workers", "1"]


def test_a_sweep_is_refused_while_another_has_its_file_and_marks_foreign_names(cli, tmp_path):
    (boat := tmp_path / "a.toml").write_text(BOAT, encoding="utf-8")
    with folders.only_writer(rows := tmp_path / "s.csv"):
        status, _, err = cli("sweep", boat, *SWEEP, "-o", rows)
    assert status == 2 and "another run" in err and not rows.exists()
    for _ in range(2):  # the second resumes
        assert cli("sweep", boat, *SWEEP, "-o", rows)[0] == 0
        text = rows.read_text(encoding="utf-8")
        assert text.startswith("\ufeffvariant,") and "90.718474" in text
    assert not [*tmp_path.glob(".*"), *tmp_path.glob("*.old*")]


def test_a_file_that_excel_holds_is_waited_for(tmp_path, monkeypatch):
    (path := tmp_path / "s.csv").touch()
    opening = MagicMock(side_effect=[PermissionError, PermissionError, io.BytesIO()])
    monkeypatch.setattr(Path, "open", opening)
    monkeypatch.setattr(folders.time, "sleep", lambda seconds: None)
    folders.wait_until_closed(path)
    assert opening.call_count == 3


def test_a_scratch_folder_has_the_usual_rights(tmp_path):
    (usual := tmp_path / "usual").mkdir()
    with folders.scratch_folder(tmp_path) as scratch:
        assert stat.S_IMODE(scratch.stat().st_mode) == stat.S_IMODE(usual.stat().st_mode)
    assert not scratch.exists()


@pytest.mark.parametrize("home_is_writable", [True, False])
def test_kernels_compile_in_a_read_only_install(tmp_path, monkeypatch, home_is_writable):
    monkeypatch.setenv("GARBOARD_CACHE", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(compiling, "_kept_in", compiling._kept_in.__wrapped__)
    monkeypatch.setattr(
        compiling, "is_writable", lambda f: home_is_writable and tmp_path in f.parents
    )
    assert compiling.compiled(lambda x: 2 * x)(4) == 8
    assert bool(list(tmp_path.rglob("*.nbi"))) == home_is_writable
    assert numba.config.CACHE_DIR == ""


def test_a_legacy_console_spells_out_what_it_lacks(monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    console.prepare_streams()
    print("≥ 25 kN·m, ≤ 3 m⁴, 满", end="", flush=True)
    assert stream.buffer.getvalue().decode("cp1252") == ">= 25 kN·m, <= 3 m4, \\u6ee1"


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_closed_pipe_ends_quietly(tmp_path, flags):
    (boat := tmp_path / "a.toml").write_text(BOAT, encoding="utf-8")
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "garboard", "loading", boat, *flags]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert done.returncode == 141
    assert all(line.startswith("...") for line in done.stderr.splitlines())


def test_an_unforeseen_fault_is_one_message(monkeypatch, capsys):
    monkeypatch.delenv("GARBOARD_DEBUG", raising=False)
    monkeypatch.setattr("garboard.cli.main", lambda: [][1])
    monkeypatch.setattr(program, "atexit", MagicMock())
    monkeypatch.setattr(program, "gc", MagicMock())
    assert program.run() == 2
    assert capsys.readouterr().err.count("\n") == 1


def test_letters_come_from_another_font_or_are_named(monkeypatch):
    fonts = Path(plots.matplotlib.get_data_path(), "fonts", "ttf")
    monkeypatch.setattr(
        plots.matplotlib.font_manager, "findSystemFonts", lambda: [str(fonts / "STIXGeneral.ttf")]
    )
    monkeypatch.setattr(plots, "_fonts_with", plots._fonts_with.__wrapped__)
    for title, lacking in [("Ⓐ", ""), ("Ⓐ 满", '"满"')]:
        with collect_warnings() as warnings:
            plots.render(Figure("a", "A", lambda canvas, t=title: canvas.suptitle(t)), "png")
        assert [lacking in message for message in warnings] == [True] * bool(lacking)


@pytest.mark.parametrize("host", ["rhino", "freecad"])
def test_an_edit_to_a_script_counts_and_is_never_overwritten(cli, tmp_path, monkeypatch, host):
    assert [cli("init", host, "-o", tmp_path)[0] for _ in range(2)] == [0, 0]
    monkeypatch.setattr(sys, "path", sys.path.copy())
    for name in ("rhinoscriptsyntax", "scriptcontext", "FreeCAD", "Part", "garboard_link"):
        monkeypatch.setitem(sys.modules, name, MagicMock())
    link, script = tmp_path / "garboard_link.py", str(tmp_path / f"garboard_{host}.py")
    assert runpy.run_path(script)["link"].HULL_OPTIONS == []
    link.write_bytes(edited := link.read_bytes() + b'HULL_OPTIONS = ["--up=y"]\n')
    assert runpy.run_path(script)["link"].HULL_OPTIONS == ["--up=y"]
    assert cli("init", host, "-o", tmp_path)[0] == 2
    assert link.read_bytes() == edited


def test_a_load_of_next_to_nothing_is_one_message():
    with pytest.raises(InputError, match="a gram"):
        Loading.point(1e-9, (3, 0, 1))
