"""`garboard view`."""

from pathlib import Path

from garboard.cli.hull_options import DETECT, HullOptions
from garboard.cli.options import Json, Source
from garboard.output import console
from garboard.output.viewer.display import require_opengl
from garboard.output.viewer.window import Viewer, check_picture_name


def view(
    source: Source,
    /,
    *,
    layers: str | None = None,
    array: str | None = None,
    condition: str | None = None,
    heel: float | None = None,
    deform: float = 0.0,
    screenshot: Path | None = None,
    json: Json = False,
    hull_options: HullOptions = DETECT,
) -> None:
    """Show the boat in a pyvista window.

    It opens with the hull, the stations and the waterplane, which needs a loading condition and
    gives heel, trim and GZ. The parts layer colours the boat by role. Curvature marks the 40 worst
    fairness defects, and its maps need NURBS. Compartments and tanks show their gross volumes.
    Stresses colours the panels by finite elements or by the rule. Warnings go to the terminal.
    Where the display or OpenGL is missing, the exit status is 2.

    Parameters
    ----------
    layers
        Those to show at first, with commas between: hull, parts, stations, curvature,
        compartments, waterplane, stresses.
    array
        The values to colour by, such as utilisation or ply_1_along_mpa. --json lists them.
    condition
        The loading condition of the waterplane. Default: the heaviest.
    heel
        Where the heel slider starts, in degrees. Default: as the boat floats.
    deform
        Show the deformed shape, with deflections this many times their size.
    screenshot
        Write this PNG file, of 1280 by 800 pixels, and open no window.
    """
    if screenshot:
        check_picture_name(screenshot)
    boat = hull_options.open(source)
    require_opengl(window=screenshot is None)
    with console.show_progress():
        viewer = Viewer(
            boat,
            [name.strip() for name in layers.split(",")] if layers else None,
            array=array,
            condition=condition,
            heel_deg=heel,
            deform=deform,
            tell=lambda message: console.show_warnings([message]),
        )
    if screenshot:
        viewer.screenshot(screenshot)
    if json:
        found = {"layers": viewer.shown, "arrays": list(viewer.arrays)}
        console.show_json(found | {"warnings": viewer.layers.warnings})
    if not screenshot:
        viewer.show()
