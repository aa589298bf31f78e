"""Runs the Garboard command line for a CAD host. Standard library only; Python 3.9 or later."""

from __future__ import annotations

import json
import os
import secrets
import shutil
import subprocess
from collections.abc import Callable, Collection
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
    text = text.replace(
        "Add [[conditions]] to a boat file, or pass --draft to one study.",
        "Run this again with a draught.",
    )
    return text + f"\nOptions go in HULL_OPTIONS, in {__file__}." * (" --" in text)


class Feed:
    """Exports a hull to `path`, the file that a boat file names, for `garboard watch` to pick up.

    `endings` are those of the formats that the host can write.
    """

    def __init__(self, boat_file: Path, endings: Collection[str]) -> None:
        self.boat_file = boat_file
        self.path = self._ask()
        if self.path.suffix.lower() not in endings:
            raise LinkError(
                f"{boat_file} names the hull {self.path.name}, and this script writes "
                f"{', '.join(endings)}. Change [hull] file to one of those."
            )

    def _ask(self) -> Path:
        asked_of = self._content()
        found = run("watch", str(self.boat_file), "--hull-file")
        self._asked_of, self._typed_units = asked_of, found["units"]
        return Path(found["file"])

    def _content(self) -> bytes:
        try:
            return self.boat_file.read_bytes()
        except OSError as error:
            raise LinkError(f"{self.boat_file}: {error.strerror}. Choose it again.") from None

    def refuse_document(self, document: str | None) -> None:
        """An export of the hull alone must never take the place of the whole model."""
        both_exist = document and self.path.exists() and Path(document).exists()
        if document and both_exist and self.path.samefile(document):
            raise LinkError(
                f"{self.boat_file} names this document itself, so `garboard watch` follows "
                "its saves already. To export the hull alone, name another file."
            )

    def send(self, export: Callable[[Path], None], units: str, document: str | None) -> None:
        """Have `export` write a scratch file in these `units`, which then replaces the hull's.

        `document` is the path of the host's own file.
        """
        if self._content() != self._asked_of and self._ask() != self.path:
            self._asked_of = b""
            raise LinkError(f"{self.boat_file} now names another hull. Run the script again.")
        if self._typed_units not in (None, units):
            raise LinkError(
                f'{self.boat_file} has units = "{self._typed_units}", and the hull would be '
                f"exported in {units}. Correct the boat file."
            )
        self.refuse_document(document)
        scratch = self.path.with_name(f".{secrets.token_hex(4)}.{self.path.name}")
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            export(scratch)
            scratch.replace(self.path)
        except OSError as error:
            raise LinkError(f"{self.path} cannot be written: {error.strerror or error}.") from None
        finally:
            scratch.unlink(missing_ok=True)
