"""Bad input gets one message and exit status 2, and costs nothing that was there."""

import codecs
import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import garboard
from garboard.errors import GarboardError, OutputError, collect_warnings
from garboard.output.report.folder import write_report
from tests.product.boats import BARGE, STORED

FAULTS = {
    "empty": ("", "the file is empty"),
    "truncated": (BARGE[:-20], "not valid TOML"),
    "unknown key": (BARGE.replace("x_m", "xm"), 'unknown key "xm". Did you mean "x_m"?'),
    "too heavy": (BARGE.replace("12300", "60000"), "cannot float"),
    "no hull file": (BARGE.replace("box.stl", "gone.stl"), "gone.stl: there is no such file"),
    "newer": (BARGE.replace("format = 1", "format = 2\nnew = 1"), "Upgrade Garboard"),
    "decimal comma": (BARGE.replace("12300", "12300,5"), "decimals with a point"),
    "number as text": (BARGE.replace("12300", '"12.300"'), 'items["boat"].mass_kg'),
    "not a number": (BARGE.replace("12300", "nan"), 'items["boat"].mass_kg'),
    "too large": (BARGE + "#" * 2_000_001, "the limit is 2 MB"),
    "too long": (BARGE + f"[resistance]\nspeeds_kn = {[9] * 10_001}", "over 10,000 entries"),
}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.usefixtures("no_plots")
def test_each_fault_gets_one_message_and_leaves_the_earlier_report_whole(barge, cli):
    out = barge.parent / "out"
    assert cli("report", barge, "-o", out)[0] == 0
    before = contents(out)
    for name, (text, words) in FAULTS.items():
        barge.write_text(text, encoding="utf-8")
        status, printed, err = cli("report", barge, "-o", out)
        lines = [line for line in err.splitlines() if not line.startswith("...")]
        assert (status, printed, len(lines)) == (2, "", 1), name
        assert words in err, name
        assert contents(out) == before, name


@pytest.mark.usefixtures("no_plots")
def test_a_locked_file_leaves_the_earlier_report_whole(barge, monkeypatch):
    out = barge.parent / "out"
    write_report(garboard.load_boat(barge), out)
    before, replace = contents(out), Path.replace

    def locked(path, target):
        if path == out / "results.json":
            raise PermissionError(13, "in use", str(path))
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(OutputError, match=r"results\.json.*Close any program"):
        write_report(garboard.load_boat(barge).changed({"name": "Another"}), out)
    assert contents(out) == before


@pytest.mark.parametrize(
    "words",
    [
        ["hydrostatic"],
        ["gz", "BOAT", "--heels", "0:90:0"],
        ["gz", "BOAT", "--heels", "0:90:1e-9"],
        ["gz", "BOAT", "--mass", "9000"],
        ["gz", "BOAT", "--condition", "lodaed"],
        ["inspect", "BOAT", "--units", "furlong"],
        ["inspect", "BOAT", "--colour"],
        ["scantlings", "BOAT"],
        ["report"],
    ],
)
def test_a_bad_command_is_one_message_in_json_too(words, barge, cli):
    status, out, err = cli(*(barge if word == "BOAT" else word for word in words), "--json")
    assert status == 2 and json.loads(out) == {"error": err.strip(), "warnings": []}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_boat_file_reads_the_same_as_windows_saves_it(encoding, barge):
    expected = garboard.load_boat(barge).spec
    barge.write_bytes(codecs.encode(BARGE.replace("\n", "\r\n"), encoding))
    boat = garboard.load_boat(barge)
    assert boat.spec == expected
    assert bool(boat.warnings) == (encoding == "cp1252")


def test_output_survives_a_console_without_unicode(barge):
    barge.write_text(BARGE.replace("box.stl", r".\\box.stl").replace("hold", "трюм"), "utf-8")
    command = [sys.executable, "-m", "garboard", "compartments", barge]
    env = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(command, capture_output=True, env=env, check=True)
    assert b"13.5" in done.stdout and b"leaked" not in done.stderr


def places(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from places(value)


SCALARS = st.floats() | st.integers() | st.booleans() | st.text(max_size=5) | st.dates()
VALUES = SCALARS | st.lists(SCALARS, max_size=3) | st.dictionaries(st.text(max_size=3), SCALARS)
BOATS = [
    path.read_text(encoding="utf-8")
    for path in sorted([STORED / "format1.toml", *Path(garboard.__path__[0]).rglob("*.toml")])
]


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(BOATS), st.integers(0, 10_000), VALUES)
def test_any_value_anywhere_gives_a_boat_or_a_named_error(text, index, value):
    data = tomllib.loads(text)
    found = list(places(data))
    table, key = found[index % len(found)]
    table[key] = value
    try:
        with collect_warnings():
            assert garboard.Boat(data).spec.format == 1
    except GarboardError as error:
        assert str(error).startswith("boat.toml: ")
