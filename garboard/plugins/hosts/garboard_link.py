"""Runs the Garboard command line for a CAD host. Standard library only; Python 3.9 or later."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

# If the hull is misread, settle it here, as in ["--up=+z", "--bow=-x", "--gap=20"].
HULL_OPTIONS: list[str] = []

METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
SETTING = Path(__file__).with_name("garboard_python.txt")
_TIMEOUT_S = 600
_MOST_LISTED = 10
_FIGURES = {
    "volume_m3": "Volume {:.4g} m³",
    "wetted_area_m2": "Wetted area {:.4g} m²",
    "waterplane_area_m2": "Waterplane area {:.4g} m²",
    "lcb_m": "LCB {:.3f} m from the origin, towards the bow",
    "kb_m": "KB {:.3f} m",
    "kmt_m": "KMt {:.3f} m",
}
# The host's own Python and libraries must not leak into Garboard's.
_HOST_VARIABLES = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


class LinkError(Exception):
    """A message for the user."""


class Marker(NamedTuple):
    """A fairness defect, in the document's own axes and units."""

    point: tuple[float, ...]
    text: str


def _program() -> list[str]:
    if SETTING.exists():
        return [SETTING.read_text(encoding="utf-8-sig").strip().strip('"'), "-m", "garboard"]
    found = shutil.which("garboard")
    if found is None:
        raise LinkError(f"Garboard was not found. Put the path of its Python in {SETTING}.")
    return [found]


def run(*words: str) -> dict[str, Any]:
    """One command's JSON object."""
    try:
        done = subprocess.run(
            [*_program(), *words, "--json"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env={key: value for key, value in os.environ.items() if key not in _HOST_VARIABLES},
            timeout=_TIMEOUT_S,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise LinkError(
            f"Garboard had not finished after {_TIMEOUT_S} s. Select the hull alone."
        ) from None
    except (OSError, ValueError) as error:
        raise LinkError(f"Garboard did not run: {error}. Check the path in {SETTING}.") from None
    try:
        found = json.loads(done.stdout)
    except ValueError:
        said = done.stderr.strip()[-600:]
        raise LinkError(f"Garboard stopped: {said}\nCheck the path in {SETTING}.") from None
    if "error" in found:
        raise LinkError(found["error"])
    return found


def to_document(point_m: list[float], read: dict[str, Any]) -> tuple[float, ...]:
    """A point in the boat's axes, back in the axes and units that `inspect` reported."""
    bow, up = (
        [(-1 if axis[0] == "-" else 1) * (axis[-1] == name) for name in "xyz"]
        for axis in (read["bow"], read["up"])
    )
    port = [up[i - 2] * bow[i - 1] - up[i - 1] * bow[i - 2] for i in range(3)]
    x, y, z = (value / METRES_PER_UNIT[read["units"]] for value in point_m)
    return tuple(x * bow[i] + y * port[i] + z * up[i] for i in range(3))


def analyse(path: Path, units: str, draft_m: float | None) -> tuple[str, list[Marker]]:
    """What to show the user, and where to mark the hull."""
    source = [str(path), "--units", units, *HULL_OPTIONS]
    try:
        read = run("inspect", *source)
        afloat = run("hydrostatics", *source, *([f"--draft={draft_m}"] if draft_m else []))
        fairness = run("fairness", *source)
    except LinkError as error:
        raise LinkError(_own_words(str(error), path)) from None
    markers = [
        Marker(
            to_document(defect["at_m"], read),
            f"{defect['kind'].replace('_', ' ')} {defect['size_mm']:.3g} mm"
            + ", on both sides" * defect.get("mirrored", False),
        )
        for defect in fairness["defects"]
    ]
    warnings = dict.fromkeys(read["warnings"] + afloat["warnings"] + fairness["warnings"])
    lines = [
        read["summary"],
        *(f"Repair: {repair}" for repair in read["repairs"]),
        "",
        afloat["summary"],
        *(f"  {words.format(afloat[key])}" for key, words in _FIGURES.items()),
        "",
        fairness["summary"],
        *(
            f"  {marker.text} at {', '.join(f'{value:.5g}' for value in marker.point)} {units}"
            for marker in markers[:_MOST_LISTED]
        ),
        *(
            f"  Not assessed: {check['name']}. {check['note']}"
            for check in fairness["checks"]
            if check["status"] == "not_assessed"
        ),
        *(f"Warning: {warning}" for warning in warnings),
    ]
    return _own_words("\n".join(lines), path), markers


def _own_words(text: str, path: Path) -> str:
    """The user never saw the exported file, and has no command line to pass options on."""
    text = text.replace(str(path), "The selection")
    text = text.replace("Pass --draft to set it.", "Run this again with a draught.")
    return text + f"\nOptions go in HULL_OPTIONS, in {__file__}." * (" --" in text)
