"""`garboard concept`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from garboard.boat.boat import Boat, load_boat
from garboard.boat.writing import toml_text
from garboard.cli.brief import boat_data, concept_of, warn_of_other_mass
from garboard.cli.options import Json
from garboard.core.files import named_from, write_text
from garboard.errors import OutputError, collect_warnings
from garboard.geometry.load import load_hull
from garboard.geometry.write import write_hull
from garboard.output import console

_SHEETS = (".csv", ".txt", ".tsv", ".xlsx")


def concept(
    brief: Annotated[Path, Parameter(help="A boat file with a [fastcraft] or [catamaran] table.")],
    /,
    *,
    output: Annotated[Path, Parameter(name=["--output", "-o"], help="The folder to write.")],
    overwrite: Annotated[bool, Parameter(help="Replace an earlier concept.", negative=())] = False,
    json: Json = False,
) -> None:
    """Size a boat from a brief, and write its boat.toml and hull.step."""
    boat_file, hull_file = output / "boat.toml", output / "hull.step"
    for path in (boat_file, hull_file):
        if path.resolve() == brief.resolve():
            raise OutputError(f"{path}: this is the brief itself. Choose another folder.")
        if path.exists() and not overwrite:
            raise OutputError(
                f"{path}: this file exists. Pass --overwrite, or choose another folder."
            )
    with console.show_progress(), collect_warnings() as warnings:
        source = load_boat(brief)
        made = concept_of(source)
        data, hull = boat_data(source.data, made, hull_file.name), load_hull(form=made.form)
        warn_of_other_mass(Boat(data, brief, hull), made)
        write_hull(hull, hull_file)
        write_text(boat_file, toml_text(_moved(data, source, output)))
    found = {"boat_file": str(boat_file), "hull_file": str(hull_file), "form": made.form}
    if json:
        mass = {"displacement_kg": made.form["displacement_kg"]}
        console.show_json(found | mass | {"warnings": [*source.warnings, *warnings]})
    else:
        console.show_warnings([*source.warnings, *warnings])
        print(f"{made.summary}\nWrote {boat_file}. Next: garboard report {boat_file} -o out")


def _moved(value: Any, brief: Boat, folder: Path, key: str = "") -> Any:
    """The brief's tables, with each file that they name as seen from the new folder."""
    if isinstance(value, Mapping):
        return {name: _moved(item, brief, folder, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_moved(item, brief, folder) for item in value]
    if isinstance(value, str) and (key == "solid" or value.lower().endswith(_SHEETS)):
        return named_from(folder, brief.path(value))
    return value
