"""Fairness as numbers and pictures.

`study` takes the options. `findings` gives the defects and checks, `maps` the curvature, `against`
the distance from another hull, and `fix` the mended one.
"""

from garboard.studies.fairness.study import fairness

__all__ = ["fairness"]
