"""Kept for programs that import it. The home of this name is `garboard.output`."""

from garboard.output import to_pyvista

__all__ = ["to_pyvista"]
