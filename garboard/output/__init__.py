"""A `Result` as people and other programs read it.

`text` formats figures for the `console`, the `report` and the PDF `documents`, and `us_units` puts
them into feet and pounds. `plots` renders figures, with `quick_ticks` and `webp`. `afloat` draws
the boat on her waterline, and `parts_picture` draws her coloured by role. `result_files` writes
CSV, xlsx and `vtu` files, and `junit` writes checks for a build server. `scene` holds what the 3D
pictures and the pyvista `viewer` share. `strain_map` shows the strain of flat plates.
"""

from typing import TYPE_CHECKING

from garboard.core.lazy import lazy_exports

if TYPE_CHECKING:
    from garboard.output.viewer.painter import to_pyvista

__all__ = ["to_pyvista"]
__getattr__ = lazy_exports(__name__, {"viewer.painter": ["to_pyvista"]})
