import json
import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs the command line where it can see the example package."""
    target = tmp_path_factory.mktemp("site")
    offline = ["--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check"]
    package = Path(__file__).with_name("example_package")
    pip = [sys.executable, "-m", "pip", "install", "-q", *offline, "--target", target, package]
    subprocess.run(pip, check=True)

    def run(*words):
        return subprocess.run(
            [sys.executable, "-m", "garboard", *words],
            env=os.environ | {"PYTHONPATH": str(target), "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )

    return run


def test_the_study_becomes_a_command_with_its_own_option(installed, barge_file):
    assert "How many coats go on" in installed("antifouling", "--help").stdout
    found = json.loads(installed("antifouling", barge_file(), "--coats", "3", "--json").stdout)
    assert found["paint_l"] == pytest.approx(3 * (30 + 26 * 0.4) / 10)


def test_check_runs_the_study_and_the_criterion(installed, barge_file):
    done = installed("check", barge_file('[stability]\ncriteria = ["stiff_enough"]'), "--json")
    checks = {(c["study"], c["name"].split(",")[0]): c for c in json.loads(done.stdout)["checks"]}
    assert checks["antifouling", "Paint from one drum"]["actual"] == pytest.approx(8.08)
    criterion = checks["stability", "Yard's least GM"]
    assert (criterion["status"], criterion["actual"]) == ("pass", pytest.approx(1.275, rel=1e-3))


def test_without_the_package_both_are_unknown(cli, barge_file):
    boat = barge_file('[stability]\ncriteria = ["stiff_enough"]')
    for command, words in ("antifouling", "no command"), ("stability", "no criterion"):
        status, _, err = cli(command, boat)
        assert status == 2
        assert words in err
