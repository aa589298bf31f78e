"""`garboard export`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from garboard.boat.boat import Boat
from garboard.boat.bodies import boat_compartment_bodies, boat_structure_bodies
from garboard.boat.lofting import cut_structure
from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json, Source
from garboard.core.phrases import counted
from garboard.errors import OutputError, collect_warnings
from garboard.geometry.bodies import Body, designers_axes
from garboard.geometry.child_process import run_in_child
from garboard.geometry.write import SURFACE_ENDINGS, write_hull
from garboard.geometry.write_bodies import write_bodies
from garboard.output import console

Switch = Annotated[bool, Parameter(negative="")]


def export(
    source: Source,
    /,
    *,
    output: Annotated[Path, Parameter(name=["--output", "-o"])],
    structure: Switch = False,
    compartments: Switch = False,
    json: Json = False,
    hull_options: HullOptions = DETECT,
) -> None:
    """Write the hull, repaired and in the boat's axes; or its structure and compartments.

    Parameters
    ----------
    output
        A .step, .iges, .brep, .stl or .obj file. A .3dm file takes all that the boat has.
    structure
        Write the panels and stiffeners, as STEP or .3dm, in the hull file's own axes and units.
    compartments
        Write the compartments and tanks, in the same way.
    """
    boat = hull_options.open(source)
    with console.show_progress(), collect_warnings() as warnings:
        hull, ending = boat.hull, output.suffix.lower()
        bodies = _bodies(boat, structure, compartments, everything=ending == ".3dm")
        if output.resolve() in {path.resolve() for path in boat.inputs}:
            raise OutputError(f"{output}: this is the hull's own file. Choose another name.")
        if bodies:
            axes = designers_axes(hull, boat.spec.hull.scale if boat.spec.hull else 1.0)
            job = bodies, output, axes, hull.record.units
            if ending in (".step", ".stp"):
                run_in_child(str(source), write_bodies, *job)
            else:
                write_bodies(*job)
        elif hull.brep and ending in SURFACE_ENDINGS:
            run_in_child(str(source), write_hull, hull, output)
        else:
            write_hull(hull, output)
    if json:
        facts = {"file": str(output), "volume_m3": hull.volume_m3, "warnings": warnings}
        listed = [{"name": body.name, "layer": body.layer} for body in bodies]
        console.show_json(
            facts | ({"units": hull.record.units, "bodies": listed} if bodies else {})
        )
    else:
        console.show_warnings(warnings)
        what = f"{counted(len(bodies), 'object')}, in {hull.record.units}"
        print(f"Wrote {output}: {what if bodies else f'a hull of {hull.volume_m3:.5g} m³'}.")


def _bodies(boat: Boat, structure: bool, compartments: bool, everything: bool) -> list[Body]:
    """Those that were asked for; or, if none was, either `everything` that the boat has or none."""
    bodies = []
    if everything and not (structure or compartments):
        bodies.append(Body(boat.hull.name, "Hull", mesh=boat.hull.mesh))
        structure = cut_structure(boat) is not None
        compartments = bool(boat.spec.compartments or boat.spec.tanks)
    bodies += boat_structure_bodies(boat) if structure else []
    return bodies + (boat_compartment_bodies(boat) if compartments else [])
