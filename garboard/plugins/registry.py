"""Kept for programs that import it. The home of these names is `garboard.boat`."""

from garboard.boat import lacks_hull, lacks_load

__all__ = ["lacks_hull", "lacks_load"]
