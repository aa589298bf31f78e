"""The manual's examples run, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import garboard
from garboard.cli import main

ROOT = Path(__file__).parents[2]
PAGES = sorted((ROOT / "docs").glob("*.md"))


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def pages_with(language):
    return [pytest.param(page, id=page.stem) for page in PAGES if blocks(page, language)]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("docs")
    assert main(["init", "planing", "-o", str(folder)]) == 0
    assert main(["export", str(folder / "boat.toml"), "-o", str(folder / "hull.step")]) == 0
    return folder


@pytest.fixture
def folder(files, tmp_path, monkeypatch):
    """What each page takes for granted: boat.toml and hull.step."""
    shutil.copytree(files, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", pages_with("toml"))
def test_each_boat_file_is_valid(page):
    for block in blocks(page, "toml"):
        assert garboard.Boat(tomllib.loads(block)).spec.model_fields_set


@pytest.mark.parametrize("page", pages_with("python"))
def test_the_python_runs(page, folder, monkeypatch):
    (script := folder / "test_page.py").write_text("\n".join(blocks(page, "python")), "utf-8")
    if "def test_" in script.read_text("utf-8"):
        command = [sys.executable, "-m", "pytest", script]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    else:
        monkeypatch.setattr("garboard.boat.criteria._defined", {})  # a page's own stay its own
        runpy.run_path(str(script), run_name="__main__")


@pytest.mark.usefixtures("no_plots")
@pytest.mark.parametrize("page", pages_with("sh"))
def test_the_commands_run(page, folder, cli):
    if page.stem == "tutorial":
        (folder / "boat.toml").write_text(blocks(page, "toml")[0], encoding="utf-8")
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *words = shlex.split(line, comments=True)
        status, _, err = cli(*words)
        assert (program, status) == ("garboard", 0), f"{line}\n{err}"
    if page.stem == "tutorial":
        assert not garboard.load_results("out/results.json").broken


def test_every_link_leads_somewhere_and_every_page_is_listed():
    for page in [ROOT / "README.md", *PAGES]:
        for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
                assert anchor in anchors, f"{page.name}: {name}#{anchor}"
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES if f"docs/{page.name}" not in readme] == []
