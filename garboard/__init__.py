"""Hydrostatics, stability, powering and structure of boats up to 24 m, from one file.

The names exported here are the public interface. The packages, each of which imports only from
those listed before it:

- `errors`: the named errors and warnings.
- `core`: checks, results, units, sheets and files. It knows no boat.
- `geometry`: from a CAD file to a closed `Hull`, and what is cut or measured from that.
- `hydro`: hydrostatics, loading, stability, damage, criteria, resistance and propulsion.
- `fem`: materials, panel layout, scantling rules and finite elements.
- `concept`: first estimates from a brief.
- `boat`: the boat file, `Boat`, and the registries of studies and criteria.
- `output`: a `Result` to the console, sheets, plots, the report and the viewer.
- `studies`: a `Boat` in, a `Result` out.
- `sweep`: many boats, locally or on Dask.
- `watch`: the report, kept up to date as files are saved.
- `cli`: the commands.
- `plugins`: CadQuery, Rhino and FreeCAD.
"""

from typing import TYPE_CHECKING

from garboard.core import notebook
from garboard.core.lazy import lazy_exports
from garboard.core.version import __version__ as __version__

if TYPE_CHECKING:
    from garboard.boat.assessment import Assessment, assess, load_results
    from garboard.boat.boat import Boat, load_boat
    from garboard.boat.criteria import criterion
    from garboard.boat.registry import run_study, study
    from garboard.core.checks import Check
    from garboard.core.results import Field, Figure, Result, Table
    from garboard.errors import GarboardError, GarboardWarning
    from garboard.geometry.hull import Hull
    from garboard.geometry.load import load_hull

__all__ = [
    "Assessment",
    "Boat",
    "Check",
    "Field",
    "Figure",
    "GarboardError",
    "GarboardWarning",
    "Hull",
    "Result",
    "Table",
    "assess",
    "criterion",
    "load_boat",
    "load_hull",
    "load_results",
    "run_study",
    "study",
]
__getattr__ = lazy_exports(
    __name__,
    {
        "boat.boat": ["Boat", "load_boat"],
        "core.checks": ["Check"],
        "errors": ["GarboardError", "GarboardWarning"],
        "geometry.hull": ["Hull"],
        "geometry.load": ["load_hull"],
        "boat.assessment": ["Assessment", "assess", "load_results"],
        "boat.criteria": ["criterion"],
        "boat.registry": ["run_study", "study"],
        "core.results": ["Field", "Figure", "Result", "Table"],
    },
)


def _notebook_html(result: "Result") -> str:
    from garboard.output.report.page import notebook_html  # noqa: PLC0415 - only Jupyter needs it

    return notebook_html(result)


notebook.render = _notebook_html
