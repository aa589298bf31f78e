"""The libraries that are slow to load. Each is imported when it is first used.

Import them from here, at the top of a file, and use them by their full names:

    from garboard.core.libraries import scipy

    tree = scipy.spatial.KDTree(points)

OpenCascade has `geometry/occ.py` for the same purpose.
"""

from typing import Any

from garboard.core.lazy import LazyModule

cadquery: Any = LazyModule("cadquery")
collada: Any = LazyModule("collada")
contourpy: Any = LazyModule("contourpy")
ezdxf: Any = LazyModule("ezdxf")
jinja2: Any = LazyModule("jinja2")
manifold3d: Any = LazyModule("manifold3d")
matplotlib: Any = LazyModule("matplotlib")
openpyxl: Any = LazyModule("openpyxl")
platformdirs: Any = LazyModule("platformdirs")
pydantic: Any = LazyModule("pydantic")
pyvista: Any = LazyModule("pyvista")
rhino3dm: Any = LazyModule("rhino3dm")
rich: Any = LazyModule("rich")
scipy: Any = LazyModule("scipy")
shapely: Any = LazyModule("shapely")
tomllib: Any = LazyModule("tomllib")
trimesh: Any = LazyModule("trimesh")
typst: Any = LazyModule("typst")
xlsxwriter: Any = LazyModule("xlsxwriter")
