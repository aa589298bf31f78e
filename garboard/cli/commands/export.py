"""`garboard export`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json, Source
from garboard.errors import OutputError, collect_warnings
from garboard.geometry.child_process import run_in_child
from garboard.geometry.write import SURFACE_ENDINGS, write_hull
from garboard.output import console


def export(
    source: Source,
    /,
    *,
    output: Annotated[Path, Parameter(name=["--output", "-o"])],
    json: Json = False,
    hull_options: HullOptions = DETECT,
) -> None:
    """Write the hull, repaired and in the boat's axes.

    Parameters
    ----------
    output
        A .step, .iges, .brep, .stl or .obj file.
    """
    boat = hull_options.open(source)
    with console.show_progress(), collect_warnings() as warnings:
        hull = boat.hull
        if output.resolve() in {path.resolve() for path in boat.inputs}:
            raise OutputError(f"{output}: this is the hull's own file. Choose another name.")
        if hull.brep and output.suffix.lower() in SURFACE_ENDINGS:
            run_in_child(str(source), write_hull, hull, output)
        else:
            write_hull(hull, output)
    if json:
        console.show_json({"file": str(output), "volume_m3": hull.volume_m3, "warnings": warnings})
    else:
        console.show_warnings(warnings)
        print(f"Wrote {output}: a hull of {hull.volume_m3:.5g} m³.")
