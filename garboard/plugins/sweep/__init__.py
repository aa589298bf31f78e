"""Kept for programs that import from it. Sweeps are in `garboard.sweep`."""
