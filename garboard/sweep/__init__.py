"""Studies over many variants of a boat, one CSV row each.

A `plan` numbers the variants. A `job` holds all that a worker needs to turn a number into a row,
and `workers` run it on this machine or on Dask. `rows` saves each row as it comes, so that a sweep
can resume, and `findings` sums them up. `run` does all this in order.
"""

from typing import TYPE_CHECKING

from garboard.core.lazy import lazy_exports

if TYPE_CHECKING:
    from garboard.sweep.plan import Plan
    from garboard.sweep.run import run_sweep

__all__ = ["Plan", "run_sweep"]
__getattr__ = lazy_exports(__name__, {"plan": ["Plan"], "run": ["run_sweep"]})
