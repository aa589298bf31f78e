"""From a CAD file to a closed `Hull`, and what is cut or measured from that.

1. `load` takes the options of `spec`, and looks in the `cache`, by its `cache_keys`. Otherwise
`prepare` does the next two steps. For NURBS, `meshing` runs in a `child_process`, which a command
gives a `head_start`.
2. `read`, `offsets` or `build` give a `model`: the objects as drawn, within the `size_limits`.
3. `envelope` has `repair` close them into one `mesh`, and `parts` say what each piece is. With
its `stations` and `baseline`, that makes the `hull`.
4. From a hull come plane `cuts` (volumes), `slices` (outlines), `breadths` and `girths`, `areas`,
`compartments`, `fairness` and `drawings`, and the `plates` and `frames` to cut. Results call its
surfaces by their `surface_names`. `write` exports it, and `write_bodies` exports named `bodies` for
CAD.

OpenCascade is reached through `occ`, with the chores of `kernel`, `splines`, `trims` and
`sections`. `compiling` has numba compile the cuts, and the `painting` of a picture's `pixels`.
`arrays` and `polygons` are small shared routines.
"""

from typing import TYPE_CHECKING

from garboard.core.lazy import lazy_exports

if TYPE_CHECKING:
    from garboard.geometry.areas import side_profile
    from garboard.geometry.build.solids import build_shape
    from garboard.geometry.fairness.findings import Defect
    from garboard.geometry.fairness.survey import find_defects
    from garboard.geometry.write import write_hull, write_shape

__all__ = ["Defect", "build_shape", "find_defects", "side_profile", "write_hull", "write_shape"]
__getattr__ = lazy_exports(
    __name__,
    {
        "areas": ["side_profile"],
        "build.solids": ["build_shape"],
        "fairness.findings": ["Defect"],
        "fairness.survey": ["find_defects"],
        "write": ["write_hull", "write_shape"],
    },
)
