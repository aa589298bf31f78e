"""`garboard init`."""

import sys
from importlib.resources import files
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.cli.options import Json
from garboard.core.files import write_text
from garboard.errors import InputError, OutputError, suggest
from garboard.output import console

EXAMPLES = {
    "planing": "a 10.4 m planing boat: ISO 12217-1 category B, Royce and Savitsky",
    "carbon": "a 12.25 m carbon-sandwich fast boat: ISO 12215-5 and FEM",
    "keelboat": "a 6.2 m keelboat: ISO 12217-2 and Delft",
    "catamaran": "a 15 m aluminium charter catamaran: sizing, scantlings, variants and economics",
    "fastcraft": "a 23 m aluminium fast craft: weights, damage, powering and scantlings",
}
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
    _copy({path: _bundled("cli/examples", f"{name}.toml")})
    return path


def _copy_script(host: str, folder: Path) -> Path:
    names = ("garboard_link.py", f"garboard_{host}.py")
    scripts = {folder / name: _bundled("plugins/hosts", name) for name in names}
    _copy(scripts | {folder / "garboard_python.txt": sys.executable + "\n"})
    return folder / names[1]


def init(
    name: str | None = None,
    /,
    *,
    output: Annotated[Path, Parameter(name=["--output", "-o"])] = Path(),
    json: Json = False,
) -> None:
    """Copy an example boat file or a CAD script. With no NAME, list them.

    Parameters
    ----------
    name
        planing, carbon, keelboat, catamaran or fastcraft; or rhino or freecad.
    output
        The folder to write to, or the name of a .toml file.
    """
    choices = EXAMPLES | HOSTS
    found: dict[str, object]
    if name is None:
        found = {"examples": EXAMPLES, "scripts": HOSTS}
        words = "\n".join(f"garboard init {key:10} {about}" for key, about in choices.items())
    elif name in EXAMPLES:
        path = copy_example(name, output if output.suffix == ".toml" else output / "boat.toml")
        found, words = {"file": str(path)}, f"Wrote {path}. Next: garboard report {path} -o out"
    elif name in HOSTS:
        path = _copy_script(name, output)
        found, words = {"file": str(path)}, f"Wrote {path}, {HOSTS[name]}."
    else:
        raise InputError(f'There is no example "{name}". {suggest(name, choices)}')
    if json:
        console.show_json({**found, "warnings": []})
    else:
        print(words)
