"""Power, engines, the propeller, top speed, fuel and range.

`plant` puts an engine on a flat efficiency or a propeller. `checks` judges it, `propeller` names
the propeller's figures, `plots` draws them, and `study` puts the result together.
"""

from garboard.studies.powering.study import powering

__all__ = ["powering"]
