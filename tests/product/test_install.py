"""A built wheel, and a git URL, install the whole package. `.ci/run` runs the demo from each."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.outside import program, require

ROOT = Path(__file__).resolve().parents[2]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index", "--quiet"]


def run(*words, **more):
    done = subprocess.run([*map(str, words)], capture_output=True, text=True, **more)
    assert done.returncode == 0, done.stderr
    return done.stdout


def files_in(folder):
    found = (path.relative_to(folder) for path in (folder / "garboard").rglob("*.*"))
    return {
        path.as_posix()
        for path in found
        if "__pycache__" not in path.parts and not path.name.startswith(".")
    }


@pytest.mark.parametrize("how", ["wheel", "git"])
def test_every_file_is_installed_and_the_program_runs_outside_the_checkout(how, tmp_path):
    pip, target = [sys.executable, "-m", "pip"], tmp_path / "site packages"
    if how == "wheel":
        run(*pip, "wheel", *OFFLINE, "--wheel-dir", tmp_path, ROOT)
        (source,) = tmp_path.glob("*.whl")
        expected = files_in(ROOT)
    else:
        require(program("git") and (ROOT / ".git").exists(), "a git checkout")
        source = f"git+{ROOT.as_uri()}"
        committed = run("git", "ls-tree", "-r", "--name-only", "HEAD", "garboard", cwd=ROOT)
        expected = set(committed.splitlines())
    run(*pip, "install", *OFFLINE, "--no-compile", "--target", target, source)
    assert files_in(target) == expected
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    where = run(sys.executable, "-c", "import garboard; print(garboard.__file__)", **outside)
    assert where.startswith(str(target))
    (script,) = target.glob("bin/garboard*")
    run(script, "init", "planing", "-o", "my boat", **outside)
    assert (tmp_path / "my boat" / "boat.toml").exists()
