"""A `Result` as people and other programs read it.

`text` formats figures for the `console` and the `report`, and `plots` renders figures, with
`quick_ticks` and `webp`.
`documents` writes the PDFs.
`us_units` puts a result into feet and pounds, and `parts_picture` draws the boat coloured by role.
`result_files` writes CSV, xlsx and VTU files, and `junit` writes checks for a build server. `scene`
holds what the report's 3D pictures and the pyvista `viewer` share.
"""

from typing import TYPE_CHECKING

from garboard.core.lazy import lazy_exports

if TYPE_CHECKING:
    from garboard.output.viewer.painter import to_pyvista

__all__ = ["to_pyvista"]
__getattr__ = lazy_exports(__name__, {"viewer.painter": ["to_pyvista"]})
