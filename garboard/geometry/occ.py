"""OpenCascade's classes by name, as in `occ.BRep_Tool`. It loads, in seconds, on first use.

Every name starts with that of its package, so `occ.gp_Pnt` is `OCP.gp.gp_Pnt`.
"""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    if name.startswith("_"):  # tools that inspect a module must not load OpenCascade
        raise AttributeError(name)
    value = globals()[name] = getattr(import_module(f"OCP.{name.partition('_')[0]}"), name)
    return value
