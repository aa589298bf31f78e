import compileall
import gc
import json
import os

import pytest

import garboard
from garboard.core.lazy import GC_THRESHOLDS
from garboard.geometry.child_process import keep_children
from tests import shapes
from tests.product.boats import BARGE
from tests.shapes import box, save


def pytest_configure():
    gc.set_threshold(*GC_THRESHOLDS)
    # As pip does for an installed package. Where Python is told to write no bytecode, each of the
    # many child processes would otherwise compile the package again.
    compileall.compile_dir(garboard.__path__[0], quiet=2)


def pytest_collection_finish():
    gc.freeze()  # all that is loaded by now stays, so the collector need not look through it


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keep prepared hulls out of the user's cache, and share them between test workers."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    os.environ.setdefault("GARBOARD_CACHE", str(shared / "cache"))


@pytest.fixture(autouse=True)
def waiting_child():
    """OpenCascade's child process stays from test to test, as it takes over a second to start."""
    keep_children()


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: gives (exit status, stdout, stderr)."""
    from garboard.cli import main

    def run(*words):
        capsys.readouterr()
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def no_plots(monkeypatch):
    """For a test that never looks at a report's plots, which take most of its time."""
    monkeypatch.setattr("garboard.output.report.page._image", lambda figure: None)


@pytest.fixture
def cli_json(cli):
    """The JSON object of a command that must not refuse its input."""

    def run(*words):
        status, out, err = cli(*words, "--json")
        assert status in (0, 1), err
        return json.loads(out)

    return run


# 12 m³ under a box of 10 by 3 m: a draught of 0.4 m, and a GM of 0.2 + 1.875 - 0.8 m.
LOADED_BARGE = """
name = "Barge"
craft = "motor"
category = "C"

[hull]
file = "barge.stl"

[[conditions]]
name = "loaded"
items = [{ name = "all", mass_kg = 12300, at_m = [5, 0, 0.8] }]
"""


@pytest.fixture
def barge_file(tmp_path):
    """Writes the barge's boat file, with any more tables."""
    shapes.save(shapes.box(), tmp_path / "barge.stl")

    def write(more=""):
        (path := tmp_path / "barge.toml").write_text(LOADED_BARGE + more, encoding="utf-8")
        return path

    return write


@pytest.fixture
def barge(tmp_path):
    """A boat file beside its hull, a box: a report that takes a second or two."""
    save(box(), tmp_path / "box.stl")
    (path := tmp_path / "boat.toml").write_text(BARGE, encoding="utf-8")
    return path
