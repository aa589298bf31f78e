"""Kept for programs that import it. The home of this name is `garboard.sweep`."""

from garboard.sweep import run_sweep

__all__ = ["run_sweep"]
