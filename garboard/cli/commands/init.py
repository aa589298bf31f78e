"""`garboard init`."""

import sys
from importlib.resources import files
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json
from garboard.cli.starting_file import starting_file
from garboard.core.files import named_from, write_text
from garboard.errors import InputError, OutputError, collect_warnings, suggest
from garboard.output import console

EXAMPLES = {
    "planing": "a 10.4 m planing boat: ISO 12217-1 category B, powering and scantlings",
    "carbon": "a 12.25 m carbon-sandwich fast boat: ISO 12215-5 and FEM",
    "keelboat": "a 6.2 m keelboat: ISO 12217-2, polar, keel bolts and rudder",
    "catamaran": "a 15 m aluminium charter catamaran: sizing, propeller, scantlings and economics",
    "fastcraft": "a 23 m aluminium fast craft: weights, damage, jets, scantlings and plates",
    "skiff": "a 16 ft plywood skiff in feet and pounds: offsets, 33 CFR 183 and cutting files",
}
# The files that an example's boat file names, which go beside it.
_BESIDE = {"skiff": ("skiff-offsets.csv",)}
HOSTS = {"rhino": "the script for Rhino 8", "freecad": "the macro for FreeCAD"}


def _bundled(folder: str, name: str) -> str:
    return (files("garboard") / folder / name).read_text(encoding="utf-8")


def _copy(texts: dict[Path, str]) -> None:
    """Write all of these files or none, and never over one that differs: it may be edited."""
    for path, text in texts.items():
        if path.is_file() and path.read_bytes().replace(b"\r\n", b"\n") != text.encode():
            raise OutputError(
                f"{path}: this file exists. Move it, or choose another place with -o."
            )
    for path, text in texts.items():
        write_text(path, text)


def copy_example(name: str, path: Path) -> Path:
    """Copy a bundled example to `path`, unless a file that differs is there."""
    beside = {path.parent / each: _bundled("cli/examples", each) for each in _BESIDE.get(name, ())}
    _copy({path: _bundled("cli/examples", f"{name}.toml")} | beside)
    return path


def _start_from(source: Path, path: Path, options: HullOptions) -> list[str]:
    """Write a boat file at `path` for the hull in `source`. Gives the warnings of reading it."""
    if source.suffix.lower() == ".toml":
        raise InputError(
            f"{source}: this names a boat file. Give the hull's file or an example's name, and "
            "name the boat file to write with -o."
        )
    boat = options.open(source)
    with collect_warnings() as warnings:
        hull = boat.hull
    table = boat.data["hull"] | {"file": named_from(path.parent, source)}
    _copy({path: starting_file(source.stem, hull, table)})
    return warnings


def _copy_script(host: str, folder: Path) -> Path:
    names = ("garboard_link.py", f"garboard_{host}.py", f"garboard_{host}_feed.py")
    scripts = {folder / name: _bundled("plugins/hosts", name) for name in names}
    _copy(scripts | {folder / "garboard_python.txt": sys.executable + "\n"})
    return folder / names[1]


def init(
    name: str | None = None,
    /,
    *,
    output: Annotated[Path, Parameter(name=["--output", "-o"])] = Path(),
    json: Json = False,
    hull_options: HullOptions = DETECT,
) -> None:
    """Start a boat file for your own hull, or copy an example or a CAD script.

    With no NAME, list them. A file that is there already and differs is never replaced. With a
    hull file, the hull options go into [hull].

    Parameters
    ----------
    name
        A hull file; or planing, carbon, keelboat, catamaran, fastcraft or skiff; or rhino or
        freecad.
    output
        The folder to write to, or the name of a .toml file.
    """
    choices = EXAMPLES | HOSTS
    found: dict[str, object]
    warnings: list[str] = []
    path = output if output.suffix == ".toml" else output / "boat.toml"
    if hull_options != DETECT and (name is None or name in choices):
        raise InputError("Hull options are for `garboard init HULL_FILE`. Leave them out.")
    if name is None:
        found = {"examples": EXAMPLES, "scripts": HOSTS}
        listed = {"HULL_FILE": "a boat file to fill in, for your own hull"} | choices
        words = "\n".join(f"garboard init {key:10} {about}" for key, about in listed.items())
    elif name in EXAMPLES:
        copy_example(name, path)
        found, words = {"file": str(path)}, f"Wrote {path}. Next: garboard report {path} -o out"
    elif name in HOSTS:
        path = _copy_script(name, output)
        found, words = {"file": str(path)}, f"Wrote {path}, {HOSTS[name]}."
    elif Path(name).suffix:  # a hull's format is known by its ending
        warnings = _start_from(Path(name), path, hull_options)
        found = {"file": str(path)}
        words = f"Wrote {path}. Fill in what it marks with ?, then: garboard check {path}"
    else:
        raise InputError(f'There is no example "{name}". {suggest(name, choices)}')
    if json:
        console.show_json({**found, "warnings": warnings})
    else:
        print(console.printable(words))
        console.show_warnings(warnings)
