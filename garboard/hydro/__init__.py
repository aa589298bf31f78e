"""A hull in the water: hydrostatics, loading, stability, damage, resistance and propulsion.

- `upright` gives level hydrostatics, and `trimmed` the booklet's tables at other trims.
- `conditions` turns the tables of `spec` into the `loads` that a boat carries. `weight_sheet`
  reads the items of a spreadsheet, with `weight_columns`, `weight_totals` and `weight_doubts`.
- `flotation` floats a hull under a load, by the compiled `solver` and `waterplane`.
- From that come GZ and KN `curves`, their `angles`, the `limiting` KG, and the still-water loads of
  `strength`. `edges` has the points whose immersion matters.
- `criteria` (ISO 12217), `rules` (IMO, UK and US) and `damage` (with the HSC Code) judge the
  curves. `inclining` finds the lightship from an experiment.
- `form` measures the immersed body for its `particulars`, which feed `resistance`.
- `propeller` and `sailing` balance that resistance against an engine, or against the wind.
"""

from typing import TYPE_CHECKING

from garboard.core.lazy import lazy_exports

if TYPE_CHECKING:
    from garboard.hydro.curves import KnTable, gz_curve, kn_table
    from garboard.hydro.flotation import Equilibrium, GzCurve, equilibrium
    from garboard.hydro.upright import Hydrostatics, hydrostatics

__all__ = [
    "Equilibrium",
    "GzCurve",
    "Hydrostatics",
    "KnTable",
    "equilibrium",
    "gz_curve",
    "hydrostatics",
    "kn_table",
]
__getattr__ = lazy_exports(
    __name__,
    {
        "curves": ["KnTable", "gz_curve", "kn_table"],
        "flotation": ["Equilibrium", "GzCurve", "equilibrium"],
        "upright": ["Hydrostatics", "hydrostatics"],
    },
)
